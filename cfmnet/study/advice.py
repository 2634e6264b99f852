"""What to find out and what to improve for an event. Each task's model proposes, and the event is worked out again."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..core.errors import InputError
from ..core.limits import DEFAULT_SAMPLES
from ..core.notes import Note
from ..inference import advice, variance_shares
from ..inference.diagnosis import computable
from ..inference.drills import Drill, Drills, named_context, settled_by_runs
from ..inference.engine import Engine
from ..inference.queries import situation
from ..inference.variance_shares import SAME, Driver
from . import floors
from .checked import CheckedStudy
from .events import all_happen
from .network import FAILS, Subnetwork
from .task_types.task_type import TaskModel
from .tasks import Task

_MOST_TASKS = 3
"""Of the tasks that share a source of uncertainty, so many are tried for its runs."""


class Proposal(NamedTuple):
    """A better state for one answer."""

    task: str
    node: str
    """As the task's model names it."""
    name: str
    """As the study names it."""
    state: str
    before: str


def proposed_changes(study: CheckedStudy, tasks: Iterable[str]) -> dict[tuple[str, str], Proposal]:
    """What the models of these tasks advise, by the study's name for the node and by the state."""
    changes = {}
    for task in map(study.tasks.__getitem__, tasks):
        for better in advice.improvements(task.model.engine, task.model.spec, task.answers) if task.model else ():
            name = study.name_of(task.name, better.node)
            changes[name, better.state] = Proposal(task.name, better.node, name, better.state, better.before)
    return changes


class EventAdvice:
    """All figures are at the parameters' means, and nodes go by the study's names for them."""

    def __init__(self, study: CheckedStudy, event: str) -> None:
        if event in study.figures:
            raise InputError(
                f"{event} is put at a figure, so no answer moves it.", f"Leave out {event}={study.figures[event]:g}."
            )
        self._study, self._event = study, event
        self._subnetwork = Subnetwork(study, [event], uncertain=True)
        self._engine = Engine(replace(self._subnetwork.network, target=(event, FAILS)))
        self._tried: dict[tuple[str, str], float | None] = {}
        self.hep = all_happen(study, [event])
        self.is_answered = bool(self._subnetwork.answers)

    def models(self) -> Iterator[tuple[Task, TaskModel]]:
        """The tasks behind the event that have a model."""
        tasks = map(self._study.tasks.__getitem__, self._subnetwork.tasks)
        return ((task, task.model) for task in tasks if task.model)

    def questions(self) -> list[advice.OpenQuestion]:
        """The open and unsure questions of all tasks, ranked by the expected change in the event."""
        (engine, known), _ = floors.at_means(self._subnetwork)
        ranked = {}
        for task, model in self.models():
            for question in advice.questions(model.engine, model.spec, task.answers):
                name = self._study.name_of(task.name, question.node)
                heps = self._heps(task, question.node, list(question.heps))
                states = [engine.network.states[name].index(state) for state in heps]
                has_chances = name not in known and computable(engine.network, [name], known)
                weights = engine.posterior((name,), known)[states] if has_chances else None
                if advice.can_be_answered(heps, weights):
                    ranked[name] = advice.question(name, heps, weights, self.hep)
        return advice.by_change(ranked.values())

    def improvements(self) -> list[advice.Improvement]:
        """The changes of one answer that lower the event, best first."""
        improvements = [
            advice.Improvement(change.name, state, hep, change.before)
            for change in proposed_changes(self._study, self._subnetwork.tasks).values()
            for state, hep in self._heps(self._study.tasks[change.task], change.node, [change.state]).items()
            if hep < self.hep * (1 - SAME)
        ]
        return sorted(improvements, key=lambda improvement: improvement.hep)

    def drivers(self, samples: int, seed: int) -> tuple[list[Driver], Note | None]:
        """What makes the event uncertain. A parameter goes under the name of its model or task."""
        drivers, shortfall = variance_shares.drivers(self._engine, self._subnetwork.answers, samples, seed)
        parameters = situation(self._engine, self._subnetwork.answers).engine.network.parameters
        return [
            driver
            if driver.is_panel
            else driver._replace(name=self._subnetwork.parameter_name(parameters, driver.positions[0]))
            for driver in drivers
        ], shortfall

    def drill(self, driver: Driver) -> Drill:
        """The runs of one task that would tell most about a source, with the nodes as its model names them."""
        parameters = situation(self._engine, self._subnetwork.answers).engine.network.parameters
        first = driver.positions[0]
        theta = parameters.draw([first], DEFAULT_SAMPLES, 0)[0]
        counted_directly = settled_by_runs(theta, theta.clip(0, 1))
        drills = []
        for task, model in self.models():
            network = model.engine.network
            label = task.name if self._study.spec.independent_tasks else model.name
            prefix = f"{label}: "
            names = [
                name.removeprefix(prefix) for i in driver.positions if (name := parameters.names[i]).startswith(prefix)
            ]
            finder = Drills(model.engine, model.spec, task.answers)
            if positions := [i for i, name in enumerate(network.parameters.names) if name in names]:
                drills.append(finder.for_source(positions)._replace(task=task.name))
            elif self._subnetwork.owner(parameters.stream(first))[0].label == label and (
                context := named_context(network, parameters.names[first].removeprefix(prefix))
            ):
                drills.append(
                    finder.in_context(context, counted_directly)._replace(task=task.name, is_own_context=True)
                )
            if len(drills) == _MOST_TASKS:
                break
        if drills:
            return max(drills, key=lambda drill: drill.settled)
        return Drill({}, counted_directly, task=self._subnetwork.owner(parameters.stream(first))[0].label)

    def swings(self, drivers: list[Driver]) -> tuple[list[advice.Swing], list[advice.Swing]]:
        """The bars of a tornado: for the answers, and for these parameters."""
        bars = {}
        for task, model in self.models():
            for node in dict.fromkeys([*task.answers, *advice.askable(model.spec, model.engine.network)]):
                if heps := self._heps(task, node, list(model.engine.network.states[node])):
                    name = self._study.name_of(task.name, node)
                    bars[name] = advice.swing(name, heps)
        floor = self._study.gates[self._event].floor
        parameters = advice.parameter_swings(self._engine, self._subnetwork.answers, drivers)
        return list(bars.values()), [
            swing._replace(low=max(swing.low, floor), high=max(swing.high, floor)) for swing in parameters
        ]

    def _heps(self, task: Task, node: str, states: list[str]) -> dict[str, float]:
        """The event with each of these answers that is possible."""
        name, known = self._study.name_of(task.name, node), self._study.sharers[task.name].network.states[node]
        for state in (state for state in states if (name, state) not in self._tried):
            try:
                changed = self._study.with_answers({(task.name, node): known.index(state)})
                self._tried[name, state] = all_happen(changed, [self._event])
            except InputError:
                self._tried[name, state] = None
        return {state: hep for state in states if (hep := self._tried[name, state]) is not None}
