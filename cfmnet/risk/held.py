"""The values at which cut sets hold a study's events. A cut set's value over them is its hardware part."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.errors import PlacedError
from ..core.figures import figure
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.wording import option
from .cut_set_sums import CutSets

_ROUNDING = 0.01
"""Risk models print three digits or more, so values that agree differ by less than this share."""


class StatedValues(NamedTuple):
    """Held values from one source, by the study's names."""

    values: Mapping[str, float]
    source: str
    """Completes "The cut sets are taken to hold each event at"."""
    fix: str = ""
    page_source: str = ""
    """In place of a `source` that names a key of the file."""


class HeldValues(NamedTuple):
    """A value for each event or combination that the cut sets name."""

    values: dict[str, float]
    at_means: list[str]
    """Those whose value is only the mean in the study's file, and so moves with the next edit."""
    notes: list[Note]
    warnings: list[Note]


def held_values(cut_sets: CutSets, stated: StatedValues | None, file_mean: Callable[[str], float]) -> HeldValues:
    """What the user has `stated`; else what the files state; else the means of the study's file, before any what-if."""
    names = list(dict.fromkeys(name for names in cut_sets.by_names for name in names))
    values: dict[str, float] = {}
    notes = []
    for source in filter(None, [stated, StatedValues(cut_sets.values, "the value that their own files state")]):
        if found := {name: source.values[name] for name in names if name in source.values and name not in values}:
            whom = "each event" if len(found) == len(names) else listed(found, 4)
            taken = f"The cut sets are taken to hold {whom} at"
            page_problem = f"{taken} {source.page_source or source.source}."
            notes.append(Note(Topic.CUT_SETS, f"{taken} {source.source}.", source.fix, page_problem=page_problem))
            values |= found
    at_means = [name for name in names if name not in values]
    values |= {name: file_mean(name) for name in at_means}
    return HeldValues(values, at_means, notes, [*_contradicted(cut_sets, values), *_too_large(cut_sets, values)])


def held_product(held: Mapping[str, float], names: Sequence[str]) -> float:
    """What these names contribute to a cut set as it was given."""
    return math.prod(held[name] for name in names)


def _contradicted(cut_sets: CutSets, held: Mapping[str, float]) -> Iterator[Note]:
    differing = [
        f"{name} at {figure(value)} and not {figure(held[name])}"
        for name, value in cut_sets.values.items()
        if name in held and not math.isclose(value, held[name], rel_tol=_ROUNDING)
    ]
    if differing:
        yield Note(
            Topic.CUT_SETS,
            f"The cut sets' own files say that they hold {listed(differing, 3)}. If so, the totals are wrong.",
            "Correct the held values, or give none.",
        )


def _too_large(cut_sets: CutSets, held: Mapping[str, float]) -> list[Note]:
    """Values that the cut sets cannot hold: a warning, or a refusal where nothing can be worked out."""
    warnings = []
    for names, group in cut_sets.by_names.items():
        product = held_product(held, names)
        if group.total and product < 1e-300:
            raise PlacedError(
                f"the cut set cannot hold {listed(names)} at values whose product is 0.",
                f"Give the value that it holds them at with {option('screening')}.",
                subject=group.place,
            )
        if cut_sets.are_probabilities and names and group.largest > (1 + _ROUNDING) * product:
            problem = (
                f"the probability {figure(group.largest)} is more than {listed(names)} alone would give, "
                f"{figure(product)}. So the cut sets hold the events at other values, and the totals are wrong."
            )
            fix = f"Make them again from a new export, or give {option('screening')}."
            warnings.append(Note(Topic.CUT_SETS, problem, fix, (group.place,)))
    return warnings[:1]
