"""A risk model's cut sets, with the dependence between their human failure events put in."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..core.errors import InputError, PlacedError, under
from ..core.figures import figure
from ..core.names import UNKNOWN, counted, listed
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.wording import option
from ..study.evaluation import Evaluation
from .cut_set_sums import CutSetGroup, CutSets
from .joint_heps import joint_hep


class CutSetCombination(NamedTuple):
    """A set of events that stands in some cut sets."""

    events: tuple[str, ...]
    cut_sets: int
    assessed: bool
    combination: str | None
    joint: float
    total: float
    """Of its cut sets, with the joint HEP."""
    would_add: float
    """To the total, if the dependence were complete."""


class Requantified(NamedTuple):
    """The totals, and the combinations: first those that are not assessed, by what they could add."""

    size: int
    before: float
    at_means: float
    after: float
    combinations: list[CutSetCombination]
    notes: list[Note]
    warnings: list[Note]

    def share(self, combination: CutSetCombination) -> float:
        """Of the total after."""
        return combination.total / self.after if self.after else 0.0

    def skeleton(self, taken: Sequence[str], most: int | None = None) -> dict[str, dict[str, object]]:
        """What to fill in under `combinations`, with names that are not `taken`."""
        names, entries = set(taken), dict[str, dict[str, object]]()
        for combination in [combination for combination in self.combinations if not combination.combination][:most]:
            name = "_and_".join(combination.events)[:200]
            while name in names:
                name += "_"
            names.add(name)
            levels = [UNKNOWN] * (len(combination.events) - 1)
            entries[name] = {"events": list(combination.events), "levels": levels, "justification": ""}
        return entries


def requantify(evaluation: Evaluation, cut_sets: CutSets, screening: float | None) -> Requantified:
    """Each cut set is taken to hold its events at their means, or else at the `screening` value."""
    study, named = evaluation.study, _by_events(evaluation)
    order = {event: i for i, event in enumerate(study.spec.events)}
    present = dict.fromkeys(name for names in cut_sets.by_names for name in names)
    parts = {name: study.combinations[name].events if name in study.combinations else (name,) for name in present}
    mean = {event: evaluation.event(event).spread.mean for members in parts.values() for event in members}
    held = {name: screening or (mean[name] if name in order else joint_hep(evaluation, name).joint) for name in present}
    hardware: dict[tuple[str, ...], list[float]] = {}
    sizes: dict[tuple[str, ...], int] = {}
    too_large = []
    for names, group in cut_sets.by_names.items():
        product = math.prod(map(held.__getitem__, names))
        if group.total and product < 1e-300:
            raise PlacedError(
                f"the cut set cannot hold {listed(names)} at their means, whose product is 0.",
                f"Give the value that it holds them at with {option('screening')}.",
                subject=group.place,
            )
        if cut_sets.are_probabilities and names and group.largest > 1.01 * product:
            too_large.append((group, names, product))
        events = tuple(sorted({event for name in names for event in parts[name]}, key=order.__getitem__))
        hardware.setdefault(events, []).append(group.total / product if group.total else 0.0)
        sizes[events] = sizes.get(events, 0) + group.size
    combinations, at_means, after = [], [], []
    for events in steps("Combinations in the cut sets", list(hardware)):
        rest, means = math.fsum(hardware[events]), [mean[event] for event in events]
        joint = math.prod(means)
        at_means.append(rest * joint)
        if len(events) > 1:
            name = named.get(frozenset(events))
            listed_as = study.combinations[name].events if name else events
            assessed = bool(name and study.combinations[name].is_assessed)
            if name and assessed:
                joint = joint_hep(evaluation, name).joint
            else:
                joint = max(joint, evaluation.at_means(events), study.spec.minimum_joint_hep)
            added = rest * max(min(means) - joint, 0)
            combinations.append(CutSetCombination(listed_as, sizes[events], assessed, name, joint, rest * joint, added))
        after.append(rest * joint)
    combinations.sort(key=_rank)
    before = math.fsum(group.total for group in cut_sets.by_names.values())
    return Requantified(
        sum(sizes.values()),
        before,
        math.fsum(at_means),
        math.fsum(after),
        combinations,
        [*cut_sets.notes, *_notes([event for event in order if event not in mean], screening)],
        list(_warnings(combinations, too_large, bool(mean))),
    )


def _rank(combination: CutSetCombination) -> tuple[bool, float, float]:
    """Those that are not assessed come first, by what they could add; then the others, by their total."""
    weight = combination.total if combination.assessed else combination.would_add
    return combination.assessed, -weight, -combination.total


def _by_events(evaluation: Evaluation) -> dict[frozenset[str], str]:
    names: dict[frozenset[str], str] = {}
    for name, combination in evaluation.study.combinations.items():
        if (first := names.setdefault(frozenset(combination.events), name)) != name:
            with under("combinations", name):
                raise InputError(
                    f"{first} and {name} have the same events, so a cut set could mean either.", "Keep one."
                )
    return names


def _notes(absent: list[str], screening: float | None) -> Iterator[Note]:
    held = (
        f"the screening value {screening:g}"
        if screening
        else f"its present mean. If they were made with a screening value, say so with {option('screening')}"
    )
    yield Note(Topic.CUT_SETS, f"The cut sets are taken to hold each event at {held}. Totals are plain sums.")
    if absent:
        yield Note(Topic.CUT_SETS, f"No cut set holds these events: {listed(absent)}.")


def _warnings(
    combinations: list[CutSetCombination], too_large: list[tuple[CutSetGroup, tuple[str, ...], float]], any_event: bool
) -> Iterator[Note]:
    if not any_event:
        yield Note(Topic.CUT_SETS, "No cut set holds any event of the study.", "Check that the names agree.")
    if too_large:
        group, names, product = too_large[0]
        yield Note(
            Topic.CUT_SETS,
            f"the probability {figure(group.largest)} is more than {listed(names)} alone would give, "
            f"{figure(product)}. So the cut sets hold the events at other values, and the totals are wrong.",
            f"Make them again from a new export, or give {option('screening')}.",
            (group.place,),
        )
    if unassessed := [combination for combination in combinations if not combination.assessed]:
        added = math.fsum(combination.would_add for combination in unassessed)
        yield Note(
            Topic.UNFINISHED,
            f"Not assessed yet: {counted(len(unassessed), 'combination')} of events. Complete dependence in them would "
            f"add {figure(added)} to the total.",
        )
