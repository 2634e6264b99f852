"""What the change of one answer takes off a risk model's total. docs/methods/advice.md has the rules."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ..core.errors import InputError
from ..core.progress import steps
from ..inference.advice import Swing
from ..inference.variance_shares import SAME
from ..study.advice import Proposal, proposed_changes
from ..study.checked import CheckedStudy
from ..study.evaluation import Evaluation
from .set_heps import SetHeps
from .total import Events, RiskTotal


class RiskImprovement(NamedTuple):
    """One answer changed for a better one, and the risk model's total after it."""

    node: str
    state: str
    hep: float
    """Of `event`, as the advice on that event has it."""
    before: str
    total: float
    reduction: float
    """The share of the present total that the change takes off."""
    event: str
    """The first of `events`."""
    events: dict[str, float]
    """The new mean of each event that it moves. Those whose cut sets lose most come first."""


class _Outcome(NamedTuple):
    """A study with one answer changed."""

    evaluation: Evaluation
    total: float
    events: dict[str, float]


class RiskImprovements:
    """Each change is worked out as a what-if is, but only for the events that it reaches and the sets with them."""

    def __init__(self, risk: RiskTotal) -> None:
        self._risk, self._study = risk, risk.evaluation.study
        self.total = risk.total()
        # The tasks of an event that a what-if puts at a figure can still bear on its joint HEPs.
        study = self._study.with_figures(dict.fromkeys(self._study.figures))
        self._behind = {event: set(study.behind([event])) for event in study.spec.events}
        self.tasks = [name for name in study.behind(risk.events) if name in study.tasks]
        """Those behind the events in the cut sets."""
        self._changes, self._informants = proposed_changes(study, self.tasks), set(study.informants)
        # A change may count only under the answers that an earlier failure brings.
        links = (link for combination in study.combinations.values() for link in combination.links)
        for answers in dict.fromkeys(link.changes for link in links if link.changes):
            after = study.with_answers({(answer.task, answer.node): answer.answer for answer in answers})
            tasks = [name for name in self.tasks if after.tasks[name] is not study.tasks[name]]
            for (name, state), change in proposed_changes(after, tasks).items():
                if all(name != answer.name for answer in answers):
                    self._changes.setdefault((name, state), change)
            self._informants.update(after.informants)

    def ranked(self) -> list[RiskImprovement]:
        """The changes that lower the total, best first."""
        improvements = []
        for change in steps("Changes of an answer", list(self._changes.values())):
            outcome = self._outcome(change, change.state)
            if outcome and outcome.total < self.total * (1 - SAME):
                event = next(iter(outcome.events))
                improvements.append(
                    RiskImprovement(
                        node=change.name,
                        state=change.state,
                        hep=outcome.evaluation.at_means([event]),
                        before=change.before,
                        total=outcome.total,
                        reduction=1 - outcome.total / self.total,
                        event=event,
                        events=outcome.events,
                    )
                )
        return sorted(improvements, key=lambda improvement: improvement.total)

    def is_within_sampling_error(self, improvement: RiskImprovement) -> bool:
        """Whether it moves no event by more than twice the standard error of a difference of two sampled means."""
        present = self._risk.evaluation.event
        return all(
            abs(mean - present(event).spread.mean) < 2 * math.sqrt(2) * present(event).mean_error
            for event, mean in improvement.events.items()
        )

    def swing(self, improvement: RiskImprovement) -> Swing:
        """The total from this improvement to the state of the same node that gives the most."""
        change = self._changes[improvement.node, improvement.state]
        totals = {change.before: self.total}
        for state in self._study.sharers[change.task].network.states[change.node]:
            if state not in (change.before, change.state) and (outcome := self._outcome(change, state)):
                totals[state] = outcome.total
        worst = max(totals, key=totals.__getitem__)
        return Swing(improvement.node, improvement.total, totals[worst], (improvement.state, worst))

    def _outcome(self, change: Proposal, state: str) -> _Outcome | None:
        """None where the other answers rule this state out, or where it leads to a table without numbers."""
        states = self._study.sharers[change.task].network.states[change.node]
        changed = self._study.with_answers({(change.task, change.node): states.index(state)})
        risk, reached = self._risk, self._reached(changed)
        evaluation = risk.evaluation.of(changed)
        sets = dict.fromkeys(events for event in reached for events in risk.sets_with.get(event, ()))
        try:
            means = {event: evaluation.mean(event) for event in reached}
            terms = risk.terms | self._terms_of(evaluation, sets)
        except InputError:
            return None
        added = {
            event: math.fsum(terms[events] - risk.terms[events] for events in risk.sets_with.get(event, ()))
            for event in reached
        }
        moved = [
            event for event in reached if not math.isclose(means[event], risk.evaluation.mean(event), rel_tol=SAME)
        ]
        # Where no mean moves, the change can still lower a joint HEP.
        events = sorted(moved or [event for event in reached if added[event]], key=added.__getitem__)
        return _Outcome(evaluation, math.fsum(terms.values()), {event: means[event] for event in events})

    def _reached(self, changed: CheckedStudy) -> list[str]:
        """The events behind which an answer has changed. One that says something of a shared node reaches them all."""
        study = self._study
        tasks = {name for name, task in changed.tasks.items() if task is not study.tasks[name]}
        if not tasks.isdisjoint(self._informants) or not tasks.isdisjoint(changed.informants):
            tasks |= {name for name, sharer in study.sharers.items() if sharer.nodes}
        return [event for event, behind in self._behind.items() if not tasks.isdisjoint(behind)]

    def _terms_of(self, evaluation: Evaluation, sets: Iterable[Events]) -> dict[Events, float]:
        """What the cut sets with each of these sets of events add to the total."""
        hardware, heps = self._risk.hardware, SetHeps(evaluation)
        return {events: hardware[events] * heps.of(events).joint for events in sets}
