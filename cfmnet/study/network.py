"""A study as one network: tasks with their dependence and recovery, and the gates above them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError, KeyedError, under
from ..core.graphs import causal_order, find_cycle
from ..core.names import Names, spelled
from ..core.network import Network
from ..core.tables import Table
from ..inference import queries
from ..inference.engine import Engine, ImpossibleError
from ..inference.unsure import settle
from .schema import Gate, StudySpec, Task
from .tasks import Parts, Placed, shared_nodes, with_shareable_factors

FAILS = 0
"""The position of yes, in every task and event."""
_DEPENDENCE = {"zero": 0.0, "low": 1 / 20, "moderate": 1 / 7, "high": 1 / 2, "complete": 1.0}


class StudyNetwork(NamedTuple):
    """A checked study. Each task and event is a yes/no node of the network."""

    spec: StudySpec
    network: Network
    evidence: Answers
    gates: dict[str, tuple[str, list[str]]]
    """`any` or `all` and the members, for each event and each gate within one; members come first."""
    placed: Mapping[str, Placed]

    @property
    def known(self) -> Answers:
        """The answers, and the defaults of the nodes without one."""
        return {**self.network.assumed, **self.evidence}

    def task_evidence(self, task: str) -> Answers:
        """The answers that a task's model gets, shared ones included, under the model's own names."""
        return {node: self.evidence[name] for node, name in self.placed[task].names.items() if name in self.evidence}


def floor_node(event: str) -> str:
    """The node that makes an event happen for no modelled reason, as often as its floor needs."""
    return f"{event}#floor"


def chance(p: np.ndarray | float, parents: tuple[str, ...] = ()) -> Table:
    """The table of a yes/no node, from its probability of yes."""
    return Table(parents, np.stack([np.asarray(p, dtype=float), 1 - np.asarray(p, dtype=float)], axis=-1))


def build_study(spec: StudySpec, models: Mapping[str, Network]) -> StudyNetwork:
    """`models` has the network of each task that names a model. Tasks with one model share its parameters."""
    models = with_shareable_factors(spec, models)
    parts, shared = Parts(), shared_nodes(spec, models)
    tasks = Names(list(spec.tasks), "a task of the study")
    earlier: dict[str, list[str]] = {}
    for name, task in spec.tasks.items():
        with under("tasks", name):
            if task.model and (task.hep is not None or task.error_factor or task.family):
                raise InputError(f"{name} has both a model and a HEP of its own. Keep one.")
            with under("depends_on", "task"):
                earlier[name] = [tasks.name(task.depends_on.task)] if task.depends_on else []
            node, failure = parts.failure_of(name, task, models.get(name), shared.get(name, set()))
            parts.add(name, _task_table(task, node, np.arange(len(parts.states[node])) == failure, earlier[name]))
    if cycle := find_cycle(earlier):
        raise KeyedError(
            f"The tasks depend on each other in a loop: {' -> '.join(cycle)}. Break it.",
            ("tasks", cycle[0], "depends_on"),
        )
    gates = _gates(spec)
    for name, (kind, members) in gates.items():
        with under("events", name):
            _add_gate(parts, name, kind, members, spec)
    network = Network(
        parts.states,
        parts.tables,
        parts.parameters.finish(),
        parts.formulas,
        missing=frozenset(parts.missing),
        defaults=parts.assumed,
        helpers=frozenset(parts.helpers),
    )
    study = StudyNetwork(spec, network, parts.evidence, gates, parts.placed)
    try:
        _check_possible(study)
    except ImpossibleError as error:
        raise KeyedError(
            str(error), [path for node, path in parts.given_at.items() if node in error.answers][-1]
        ) from None
    return study


def answered(study: StudyNetwork, more: Answers) -> StudyNetwork:
    """The study with further answers."""
    for node, state in more.items():
        if node in study.spec.tasks or node in study.gates:
            raise InputError(
                f"{node} is a task or an event, so it cannot be evidence. Answer shared nodes, or task.node."
            )
        if study.evidence.get(node, state) != state:
            raise InputError(
                f"The study already has {spelled(study.network.spell({node: study.evidence[node]}))}. Change it there."
            )
    study = study._replace(evidence={**study.evidence, **more})
    if more:
        _check_possible(study)
    return study


def _check_possible(study: StudyNetwork) -> None:
    engine, evidence = settle(Engine(study.network), study.known)
    engine.posterior((), evidence)


def require_answers(study: StudyNetwork) -> None:
    """Refuse a task whose HEP would need a number that its model lacks."""
    for task, placed in study.placed.items():
        with under("tasks", task):
            queries.with_defaults(placed.model, study.task_evidence(task))


def _task_table(task: Task, node: str, fails: np.ndarray, earlier: list[str]) -> Table:
    """THERP's (1 + 19p) / 20 and its like are p + (1 - p) d: after the earlier failure, a success is lost with d."""
    p = fails.astype(float)
    if task.depends_on:
        p = np.stack([np.where(fails, 1, _DEPENDENCE[task.depends_on.level]), p], axis=-1)
    return chance(p * (1 - task.recovery), (node, *earlier))


def _gates(spec: StudySpec) -> dict[str, tuple[str, list[str]]]:
    known = Names([*spec.tasks, *spec.events], "a task or an event of the study")

    def opened(name: str, gate: Gate) -> Iterator[tuple[str, tuple[str, list[str]]]]:
        if bool(gate.any) == bool(gate.all):
            raise InputError("Write an event as {any: [a, b]} or {all: [a, b]}.")
        kind, members = "any" if gate.any else "all", []
        for i, member in enumerate(gate.any or gate.all or ()):
            with under(kind, i):
                if isinstance(member, str):
                    members.append(known.name(member))
                else:
                    members.append(f"{name}#{i + 1}")
                    yield from opened(members[-1], member)
        yield name, (kind, list(dict.fromkeys(members)))

    gates: dict[str, tuple[str, list[str]]] = {}
    for name, event in spec.events.items():
        with under("events", name):
            if name in spec.tasks:
                raise InputError(f"{name} is both a task and an event. Rename one.")
            gates |= opened(name, event)
    below = {name: [member for member in members if member in gates] for name, (_, members) in gates.items()}
    if cycle := [name for name in find_cycle(below) or () if name in spec.events]:
        raise KeyedError(
            f"The events contain each other in a loop: {' -> '.join(cycle)}. Break it.", ("events", cycle[0])
        )
    return {name: gates[name] for name in causal_order(below)}


def _add_gate(parts: Parts, name: str, kind: str, members: list[str], spec: StudySpec) -> None:
    """A chain of gates with two inputs each, so that the tables grow with the members and not with 2^n."""
    steps = [(kind, member) for member in members[1:]]
    if name in spec.events and spec.events[name].floor:
        parts.add(floor_node(name), chance(0.0), hidden=True)
        steps.append(("any", floor_node(name)))
    last = members[0]
    for i, (how, member) in enumerate(steps):
        both = np.array([[1, how == "any"], [how == "any", 0]])
        parts.add(link := f"{name}#step{i}", chance(both, (last, member)), hidden=True)
        last = link
    parts.add(name, chance(np.array([1, 0]), (last,)), hidden=name not in spec.events)
