"""Cut sets in which one basic event stands for the human events that depend on each other."""

import hashlib
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache

from ..core.names import key
from ..study.checked import CheckedStudy
from .cut_set_sums import CutSet
from .cut_sets import CutSetCombination, Requantified

_PREFIX = "JHEP-"


def stable_name(basic_events: Iterable[str]) -> str:
    """21 characters that depend on these names alone, in any order and letter case. Risk models keep them."""
    digest = hashlib.sha256("\n".join(sorted(map(key, basic_events))).encode(errors="replace")).hexdigest()
    return f"{_PREFIX}{digest[:16].upper()}"


def is_stable_name(text: str) -> bool:
    """Whether a name is one that `stable_name` gave."""
    return bool(re.fullmatch(rf"{_PREFIX}[0-9A-F]{{16}}", text.upper()))


def needing_a_name(totals: Requantified) -> Iterator[CutSetCombination]:
    """The derived and open combinations for which a fault tree's product would be wrong."""
    for combination in totals.combinations:
        product = math.prod(totals.means[event] for event in combination.events)
        if not combination.assessed and not math.isclose(combination.joint, product, rel_tol=1e-12):
            yield combination


def adjusted_cut_sets(
    cut_sets: Iterable[CutSet],
    study: CheckedStudy,
    totals: Requantified,
    study_name: Callable[[str], str | None],
    exported: Mapping[frozenset[str], str],
) -> Iterator[tuple[list[str], float]]:
    """Each cut set's names and value, with the dependence in.

    `study_name` gives the study's name for one in the file, or None for hardware. `exported` has the name to write for
    each single event, and for each set of events that has a basic event of its own.
    """
    joints = {frozenset(combination.events): combination.joint for combination in totals.combinations}
    successes = {f"/{event}": f"/{exported[frozenset([event])]}" for event in study.spec.events}

    @cache
    def replacement(names: tuple[str, ...]) -> tuple[list[str], float, float]:
        events = frozenset(event for name in names for event in study.events_of(name))
        singles = sorted(exported[frozenset([event])] for event in events)
        joint = joints[events] if len(events) > 1 else math.prod(totals.means[event] for event in events)
        held = math.prod(totals.held[name] for name in names)
        return [exported[events]] if events in exported else singles, held, joint

    @cache
    def kept(text: str) -> str | None:
        """Hardware and successes stay."""
        if not text.startswith("/"):
            return None if study_name(text) else text
        return successes.get(text, text)

    for cut_set in cut_sets:
        human, held, joint = replacement(cut_set.events)
        others = [name for name in map(kept, cut_set.names) if name]
        yield [*others, *human], cut_set.value / held * joint if cut_set.value else 0.0
