"""A risk model's total as a function of the study's HEPs."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from ..study.evaluation import Evaluation
from ..study.kept import Same
from .cut_set_sums import CutSets
from .held import held_product
from .set_heps import SetHeps

Events = tuple[str, ...]


class _Sets(NamedTuple):
    """The sets of events in the cut sets. No HEP moves any of this."""

    hardware: dict[Events, float]
    sizes: dict[Events, int]
    names: dict[Events, list[tuple[str, ...]]]
    sets_with: dict[str, list[Events]]


def _sets(cut_sets: CutSets, held: Mapping[str, float], order: list[str], members: Mapping[str, Events]) -> _Sets:
    sets, position = _Sets({}, {}, {}, {}), {event: i for i, event in enumerate(order)}
    for names, group in cut_sets.by_names.items():
        events = tuple(sorted({event for name in names for event in members[name]}, key=position.__getitem__))
        part = group.total / held_product(held, names) if group.total else 0.0
        sets.hardware[events] = sets.hardware.get(events, 0.0) + part
        sets.sizes[events] = sets.sizes.get(events, 0) + group.size
        sets.names.setdefault(events, []).append(names)
    for events in sets.hardware:
        for event in events:
            sets.sets_with.setdefault(event, []).append(events)
    return sets


class RiskTotal:
    """The sum, over the sets of events in the cut sets, of each set's hardware part times its joint HEP."""

    def __init__(self, evaluation: Evaluation, cut_sets: CutSets, held: Mapping[str, float]) -> None:
        self.evaluation, self.cut_sets, self.held, self.set_heps = evaluation, cut_sets, held, SetHeps(evaluation)
        order, members = list(evaluation.study.spec.events), {name: evaluation.study.events_of(name) for name in held}
        behind = Same(cut_sets.by_names), dict(held), order, members
        sets = evaluation.kept.latest("sets", behind, lambda: _sets(cut_sets, held, order, members))
        self.hardware = sets.hardware
        """By set of events, the empty one included: what its cut sets add up to if those events are certain."""
        self.sizes = sets.sizes
        self.names = sets.names
        """The keys of `CutSets.by_names` that stand for each set."""
        self.sets_with = sets.sets_with
        self.events = [event for event in order if event in self.sets_with]
        """Those that stand in some cut set."""

    @cached_property
    def means(self) -> dict[str, float]:
        """Of the events that stand in some cut set."""
        return {event: self.evaluation.mean(event) for event in self.events}

    @cached_property
    def containing(self) -> dict[str, list[str]]:
        """For each event that is a member of some event in the cut sets: those events."""
        study, containing = self.evaluation.study, dict[str, list[str]]()
        for event in self.events:
            for member in study.behind([event]):
                if member != event and member in study.spec.events:
                    containing.setdefault(member, []).append(event)
        return containing

    @cached_property
    def joints(self) -> dict[Events, float]:
        """The joint HEP of each set of events."""
        return {events: self.joint(events, {}) for events in self.hardware}

    @cached_property
    def terms(self) -> dict[Events, float]:
        """What each set of events adds to the total."""
        return {events: part * self.joints[events] for events, part in self.hardware.items()}

    def total(self, means: Mapping[str, float] | None = None) -> float:
        """With `means` in place of some events' own, and the dependence worked out again."""
        means = means or {}
        moved = {events for event in means for events in self.sets_with.get(event, ())}
        terms = {events: self.hardware[events] * self.joint(events, means) for events in moved}
        return math.fsum((self.terms | terms).values())

    def total_of(self, joints: Mapping[Events, float]) -> float:
        """With these joint HEPs, one for each set."""
        return math.fsum(part * joints[events] for events, part in self.hardware.items())

    def joint(self, events: Events, means: Mapping[str, float]) -> float:
        """Of one set, with `means` in place of some events' own. It is 1 for the empty set."""
        if len(events) > 1:
            moved = tuple(map(means.get, events)) if means else ()
            return self.set_heps.kept(events, moved, lambda: self.set_heps.of(events, means or None).joint)
        return math.prod(means.get(event, self.means[event]) for event in events)

    def under(self, evaluation: Evaluation) -> "RiskTotal":
        """For a study that differs in its figures, and not in its events."""
        return RiskTotal(evaluation, self.cut_sets, self.held)
