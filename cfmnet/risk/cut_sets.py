"""A risk model's cut sets, with the dependence between their human failure events put in."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.figures import figure
from ..core.names import UNKNOWN, counted, listed
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.wording import option
from ..study.schema import RiskModel
from .importance import Importance, at_percentiles, importances
from .total import Events, RiskTotal

_MOST_REMARKS = 3


class CutSetCombination(NamedTuple):
    """A set of events that stands in some cut sets."""

    events: tuple[str, ...]
    """In the order that holds; where nothing says one, in the study's."""
    cut_sets: int
    basis: str
    """`assessed`, `derived` or `open`."""
    how: str
    """How the joint HEP came about."""
    combination: str | None
    joint: float
    total: float
    """Of its cut sets, with the joint HEP."""
    would_add: float
    """The most that complete dependence could add to the total."""
    notes: Sequence[Note]
    warnings: Sequence[Note]

    @property
    def assessed(self) -> bool:
        """Whether the study has a combination with exactly these events, and all its levels."""
        return self.basis == "assessed"


class Requantified(NamedTuple):
    """The totals, the events by importance, and the combinations."""

    name: str
    """What the risk model calls its total."""
    unit: str
    size: int
    before: float
    at_means: float
    after: float
    all_p05: float
    all_p95: float
    means: Mapping[str, float]
    held: Mapping[str, float]
    importance: list[Importance]
    thresholds: RiskModel
    combinations: list[CutSetCombination]
    """First the open ones, by what they could add; then the others, by their total."""
    digests: Mapping[str, str]
    """The SHA-256 of each file that was read."""
    notes: list[Note]
    warnings: list[Note]
    risk: RiskTotal
    """The total as a function of the HEPs."""

    @property
    def open(self) -> list[CutSetCombination]:
        """The combinations in which some event has no level, by what they could add."""
        return [combination for combination in self.combinations if combination.basis == "open"]

    @property
    def settled(self) -> list[CutSetCombination]:
        """Those that are assessed or derived, by their total."""
        return [combination for combination in self.combinations if combination.basis != "open"]

    def share(self, combination: CutSetCombination) -> float:
        """Of the total after."""
        return combination.total / self.after if self.after else 0.0

    def skeleton(self, taken: Sequence[str], most: int | None = None) -> dict[str, dict[str, object]]:
        """What to fill in under `combinations`, with names that are not `taken`."""
        names, entries = set(taken), dict[str, dict[str, object]]()
        for combination in [combination for combination in self.open if not combination.combination][:most]:
            name = "_and_".join(combination.events)[:200]
            while name in names:
                name += "_"
            names.add(name)
            levels = [UNKNOWN] * (len(combination.events) - 1)
            entries[name] = {"events": list(combination.events), "levels": levels, "justification": ""}
        return entries


def requantify(risk: RiskTotal, risk_model: RiskModel) -> Requantified:
    """Everything that the sums of the cut sets say. `risk_model` has the total's name, and the thresholds."""
    cut_sets = risk.cut_sets
    sets = [events for events in risk.hardware if len(events) > 1]
    combinations = sorted(
        (combination_of(risk, events) for events in steps("Combinations in cut sets", sets)), key=rank
    )
    all_p05, all_p95 = map(risk.total, at_percentiles(risk.evaluation, risk.events))
    return Requantified(
        name=risk_model.name or cut_sets.name or "Total",
        unit=risk_model.unit or cut_sets.unit,
        size=sum(risk.sizes.values()),
        before=math.fsum(group.total for group in cut_sets.by_names.values()),
        at_means=math.fsum(part * math.prod(map(risk.means.__getitem__, s)) for s, part in risk.hardware.items()),
        after=risk.total(),
        all_p05=all_p05,
        all_p95=all_p95,
        means=risk.means,
        held=risk.held,
        importance=importances(risk, risk_model),
        thresholds=risk_model,
        combinations=combinations,
        digests=cut_sets.digests,
        notes=[*cut_sets.notes, *_notes(risk), *_remarks(combinations, "note")],
        warnings=[
            *cut_sets.warnings,
            *_none_held(risk),
            *_still_open(combinations),
            *_remarks(combinations, "warning"),
        ],
        risk=risk,
    )


def combination_of(risk: RiskTotal, events: Events) -> CutSetCombination:
    """One of the sets in the cut sets."""
    what = "combination", risk.hardware[events], risk.sizes[events]
    return risk.set_heps.kept(events, what, lambda: _combination(risk, events))


def _combination(risk: RiskTotal, events: Events) -> CutSetCombination:
    found, hardware = risk.set_heps.of(events), risk.hardware[events]
    is_timed = all(risk.evaluation.study.spec.events[event].at is not None for event in events)
    has_order = is_timed or found.combination or any(found.levels)
    return CutSetCombination(
        events=found.events if has_order else events,
        cut_sets=risk.sizes[events],
        basis=found.basis,
        how=found.how,
        combination=found.combination,
        joint=found.joint,
        total=hardware * found.joint,
        would_add=hardware * max(found.bound - found.joint, 0.0),
        notes=found.notes,
        warnings=found.warnings,
    )


def rank(combination: CutSetCombination) -> tuple[bool, float, float]:
    """Its place in `Requantified.combinations`."""
    is_open = combination.basis == "open"
    return not is_open, -(combination.would_add if is_open else combination.total), -combination.total


def _notes(risk: RiskTotal) -> Iterator[Note]:
    yield Note(Topic.CUT_SETS, "Totals are plain sums.")
    if risk.containing:
        yield Note(
            Topic.CUT_SETS,
            f"These events are members of others in the cut sets: {listed(risk.containing)}. Their RAW counts that, "
            "and their Fussell-Vesely only the cut sets that name them.",
        )


def _remarks(combinations: list[CutSetCombination], kind: str) -> Iterator[Note]:
    """The notes or the warnings of the combinations that weigh most, and how many more there are."""
    by_weight = sorted(combinations, key=lambda combination: -combination.total)
    said = (combination.notes if kind == "note" else combination.warnings for combination in by_weight)
    remarks = list(dict.fromkeys(remark for remarks in said for remark in remarks))
    yield from remarks[:_MOST_REMARKS]
    if more := len(remarks[_MOST_REMARKS:]):
        problem = f"The lesser combinations have {counted(more, f'more {kind}')}."
        yield Note(
            Topic.CUT_SETS,
            problem,
            f"The study's result lists them all with {option('ranking')}.",
            page_fix="Each set's page has its own, and the exported ranking has them all.",
        )


def _none_held(risk: RiskTotal) -> Iterator[Note]:
    if not risk.events:
        yield Note(Topic.CUT_SETS, "No cut set holds any event of the study.", "Check that the names agree.")


def _still_open(combinations: list[CutSetCombination]) -> Iterator[Note]:
    if still_open := [combination for combination in combinations if combination.basis == "open"]:
        added = math.fsum(combination.would_add for combination in still_open)
        yield Note(
            Topic.UNFINISHED,
            f"Not assessed yet: {counted(len(still_open), 'combination')} of events. Complete dependence in them would "
            f"add up to {figure(added)} to the total.",
        )
