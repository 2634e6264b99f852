"""Which changes moved a study's figures: each is undone in the new revision. See docs/methods/revisions.md."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from typing import TypeVar

from ..core.errors import InputError
from ..results.differences import Difference
from ..results.revisions import Move
from ..risk.set_heps import SetHeps
from ..study.evaluation import Evaluation
from .study_changes import Revisions
from .undoing import Undoing

T = TypeVar("T")
Undone = frozenset[Difference]
NOISE = 4
"""Two sampled means that differ by fewer standard errors are not told apart."""


def is_same(first: float | None, second: float | None) -> bool:
    """But for rounding."""
    return first == second if first is None or second is None else math.isclose(first, second, rel_tol=1e-9)


def causes_among(
    changes: Sequence[Difference], without: Callable[[Undone], T | None], are_same: Callable[[T, T], bool]
) -> list[Difference]:
    """The changes that move a figure. `without` gives it with some undone, or None where that leaves no valid study."""

    def moves(undone: Undone, base: Undone = frozenset()) -> bool | None:
        first, second = without(base), without(base | undone)
        return None if first is None or second is None else not are_same(first, second)

    alone = {change: moves(frozenset([change])) for change in changes}
    idle, tied = (frozenset(change for change in changes if alone[change] is verdict) for verdict in (False, None))
    causes = {change for change in changes if alone[change]}
    if tied and moves(tied) is not False and moves(tied | idle) is not False:
        causes |= tied
    if len(idle) > 1 and moves(idle):  # They hide each other, as two answers do of which each makes failure certain.
        causes |= {change for change in idle if moves(frozenset([change]), idle - {change})} or idle
    return [change for change in changes if change in causes]


class EventHep:
    """An event in one version of a study."""

    def __init__(self, evaluation: Evaluation, name: str) -> None:
        self._evaluation, self._name = evaluation, name
        self.mean: float | None = None
        self.problem: InputError | None = None
        """Why an event that is there has no mean."""
        try:
            self.mean = evaluation.mean(name) if name in evaluation.study.spec.events else None
        except InputError as error:
            self.problem = error

    def is_same(self, other: "EventHep") -> bool:
        """The HEP at the parameters' means is exact. If that is the same, the means must differ by more than noise."""
        if self.mean is None or other.mean is None or is_same(self.mean, other.mean):
            return is_same(self.mean, other.mean)
        if not is_same(*(side._evaluation.at_means([side._name]) for side in (self, other))):
            return False
        errors = (side._evaluation.event(side._name).mean_error for side in (self, other))
        return abs(self.mean - other.mean) <= NOISE * math.hypot(*errors)


class Moves:
    """Events and combinations go by their new names."""

    def __init__(self, revisions: Revisions, old: Evaluation, new: Evaluation, evidence: Mapping[str, str]) -> None:
        self._revisions, self._new = revisions, new
        self._undoing = Undoing(revisions, (old.study, new.study), evidence)
        self.old_heps = {revisions.old.names[name]: EventHep(old, name) for name in old.study.spec.events}
        self.new_heps = {name: EventHep(new, name) for name in new.study.spec.events}
        self.by_slot = {slot: change for change, slot in revisions.slots.items()}
        self.event = cache(self._event)
        self._event_without = cache(self._work_out_event)
        self._set_heps = cache(lambda: SetHeps(new))

    def _event(self, name: str) -> Move:
        old, new = self.old_heps.get(name), self.new_heps.get(name)
        if not (old and new):
            return Move(old.mean if old else None, new.mean if new else None, {self.by_slot["events", name]: None})
        if is_same(old.mean, new.mean):  # Changes that cancel, as one figure in another form does, moved nothing.
            return Move(old.mean, new.mean, {})
        changes = self._undoing.changes_behind([name])
        causes = causes_among(changes, lambda undone: self._event_without(name, undone), EventHep.is_same)
        heps = {change: self._event_without(name, frozenset([change])) for change in causes}
        return Move(old.mean, new.mean, {change: hep.mean if hep else None for change, hep in heps.items()})

    def _work_out_event(self, name: str, undone: Undone) -> EventHep | None:
        if not undone:
            return self.new_heps[name]
        if name in self.old_heps and undone.issuperset(self._undoing.changes_behind([name])):
            return self.old_heps[name]
        try:
            return EventHep(self._new.of(self._undoing.study([name], undone)), name)
        except InputError:
            return None

    def joint_causes(self, events: Sequence[str], scaled: Collection[str] = ()) -> dict[Difference, float | None]:
        """The changes that move the joint HEP of some events, each with what it would be without that change.

        Cut sets that hold the `scaled` events at their means follow those means, so these are divided out.
        """
        undoing, present = self._undoing, {event: self._new.mean(event) for event in events}
        of_events = {event: frozenset(self.event(event).causes) for event in events if event in self.old_heps}
        changes = [change for event in of_events for change in self.event(event).causes]
        of_dependence = undoing.changes_of_dependence(events) if len(events) > 1 else []
        are_tied = any(self._new.are_tied([event], events[i + 1 :]) for i, event in enumerate(events[:-1]))
        behind = undoing.changes_behind(events) if len(events) > 1 else []
        # A change may tie the events or untie them, and move neither.
        needs_tasks = behind and (are_tied or undoing.has_answers_as_level(events) or undoing.were_tied(events))
        joint = self._set_heps().of(events).joint

        @cache
        def in_part(undone: Undone) -> SetHeps:
            return SetHeps(self._new.of(undoing.study(events, undone)))

        @cache
        def without(undone: Undone) -> float | None:
            # Only an event's own causes give it another mean, so no sampling noise comes in.
            heps = {event: self._event_without(event, undone & causes) for event, causes in of_events.items()}
            means = present | {event: hep.mean for event, hep in heps.items() if hep and hep.mean is not None}
            if not all(hep and hep.mean is not None for hep in heps.values()):
                return None
            try:
                if undone and (needs_tasks or not undone.isdisjoint(of_dependence)):
                    moved, unmoved = in_part(undone).of(events, means), in_part(frozenset()).of(events, present)
                    value = joint * moved.joint / unmoved.joint if unmoved.joint else moved.joint
                else:
                    value = self._set_heps().of(events, means).joint
            except InputError:
                return None
            return value * math.prod(present[e] / means[e] for e in events if e in scaled and means[e])

        candidates = list(dict.fromkeys([*changes, *(behind if needs_tasks else ()), *of_dependence]))
        return {change: without(frozenset([change])) for change in causes_among(candidates, without, is_same)}
