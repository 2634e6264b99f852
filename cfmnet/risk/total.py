"""A risk model's total as a function of the study's HEPs."""

import math
from collections.abc import Mapping
from functools import cached_property

from ..study.evaluation import Evaluation
from .cut_set_sums import CutSets
from .held import held_product
from .set_heps import SetHeps

Events = tuple[str, ...]


class RiskTotal:
    """The sum, over the sets of events in the cut sets, of each set's hardware part times its joint HEP."""

    def __init__(self, evaluation: Evaluation, cut_sets: CutSets, held: Mapping[str, float]) -> None:
        self.evaluation, self.cut_sets, self.held, self.set_heps = evaluation, cut_sets, held, SetHeps(evaluation)
        self.hardware: dict[Events, float] = {}
        """By set of events, the empty one included: what its cut sets add up to if those events are certain."""
        self.sizes: dict[Events, int] = {}
        self.names: dict[Events, list[tuple[str, ...]]] = {}
        """The keys of `CutSets.by_names` that stand for each set."""
        position = {event: i for i, event in enumerate(evaluation.study.spec.events)}
        members = {name: evaluation.study.events_of(name) for name in held}
        for names, group in cut_sets.by_names.items():
            events = tuple(sorted({event for name in names for event in members[name]}, key=position.__getitem__))
            part = group.total / held_product(held, names) if group.total else 0.0
            self.hardware[events] = self.hardware.get(events, 0.0) + part
            self.sizes[events] = self.sizes.get(events, 0) + group.size
            self.names.setdefault(events, []).append(names)
        self.sets_with: dict[str, list[Events]] = {}
        for events in self.hardware:
            for event in events:
                self.sets_with.setdefault(event, []).append(events)
        self.events = [event for event in position if event in self.sets_with]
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
            return self.set_heps.of(events, means or None).joint
        return math.prod(means.get(event, self.means[event]) for event in events)

    def under(self, evaluation: Evaluation) -> "RiskTotal":
        """For a study that differs in its figures, and not in its events or their levels."""
        other = RiskTotal(evaluation, self.cut_sets, self.held)
        other.set_heps = self.set_heps.with_answers_of(evaluation)
        return other
