"""What lies behind some tasks or events, as one network. It holds nothing else, so its cost is theirs alone."""

import bisect
from collections.abc import Collection, Hashable, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.answers import Unsure
from ..core.distributions import Distribution
from ..core.errors import InputError, KeyedError, under
from ..core.kind import Kind
from ..core.network import Network
from ..core.parameters import ParameterList, Parameters, Stream
from ..core.tables import Formula, Table, hep_table
from ..inference.engine import Engine, ImpossibleError
from ..inference.unsure import Situation, settle
from .checked import CheckedStudy, Gate
from .sharing import moved
from .tasks import DEPENDENCE, Task

FAILS, HOLDS = 0, 1
"""The positions of yes and no, in every task and event."""
_YES_NO = ("yes", "no")


def floor_node(event: str) -> str:
    """The node that makes an event happen as much more often as its floor needs."""
    return f"{event}#floor"


def chance(p: np.ndarray | float, parents: tuple[str, ...] = ()) -> Table:
    """The table of a yes/no node, from its probability of yes."""
    return Table(parents, np.stack([np.asarray(p, dtype=float), 1 - np.asarray(p, dtype=float)], axis=-1))


class Owner(NamedTuple):
    """Whose parameters start at a position."""

    start: int
    identity: Hashable
    """The same in every subnetwork that has these parameters."""
    label: str
    model: Network | None


class Origin(NamedTuple):
    """What a model, or a shared definition, says of one node."""

    kind: Kind
    causes: tuple[str, ...]
    """Under the subnetwork's names."""


class Subnetwork:
    """Each task and event is a yes/no node. Without `uncertain`, only learned models keep their uncertainty."""

    def __init__(
        self, study: CheckedStudy, tops: Iterable[str], *, uncertain: bool = False, above: Mapping[str, Gate] = {}
    ) -> None:
        """`above` has gates that are no part of the study."""
        self.study, self._uncertain = study, uncertain
        behind = study.behind(tops)
        self.tasks = [name for name in behind if name in study.tasks]
        self.gates = [name for name in behind if name in study.gates]
        self.own_failure: dict[str, tuple[str, int]] = {}
        """For each task: the node and the state of its failure before dependence and recovery."""
        self.task_of: dict[str, str] = {}
        """For each node that is one task's alone: that task."""
        self.answers: dict[str, int | Unsure] = {}
        self._states: dict[str, tuple[str, ...]] = {}
        self._tables: dict[str, Table | Formula] = {}
        self._hidden, self._missing, self._assumed = set[str](), set[str](), dict[str, int]()
        self._learned = set[str]()
        self._parameters, self._owners = ParameterList(), list[Owner]()
        for name in self.tasks:
            with under("tasks", name):
                self._add_task(study.tasks[name])
        if any(map(study.open_shared, self.tasks)):
            for name, nodes in study.informants.items():
                self._add_nodes(study.tasks[name], nodes)
        for name in self.gates:
            with under("events", study.gates[name].event):
                self._add_gate(name, study.gates[name])
        for name, gate in above.items():
            self._add_gate(name, gate)
        self.network = Network(
            self._states,
            {node: table for node, table in self._tables.items() if isinstance(table, Table)},
            self._parameters.finish(),
            {node: table for node, table in self._tables.items() if isinstance(table, Formula)},
            missing=frozenset(self._missing),
            defaults=self._assumed,
            learned=frozenset(self._learned),
            events=frozenset([*self.tasks, *self.gates, *map(floor_node, self.gates), *above]),
            helpers=frozenset(self._hidden),
        )

    @cached_property
    def origins(self) -> dict[str, Origin]:
        """For each node of a model or of a shared definition, and each cognitive node without numbers."""
        origins: dict[str, Origin] = {}
        for task in dict.fromkeys([*self.tasks, *self.study.informants]):
            if not (model := self.study.tasks[task].model):
                continue
            network, sharer = model.engine.network, self.study.sharers[task]
            names = {node: self.study.name_of(task, node) for node in model.causes}
            present = {
                node: name
                for node, name in names.items()
                if name in self._states or (task in self.tasks and node in network.unquantified)
            }
            for node, name in present.items():
                causes = tuple(present[cause] for cause in model.causes[node] if cause in present)
                kind, definition = network.kinds[node], sharer.definitions.get(name)
                if definition and not definition.link:
                    kind = definition.network.kinds[definition.node]
                if name not in origins or (definition and definition.task == task):
                    origins[name] = Origin(kind, causes)
        return origins

    def settled(self) -> Situation:
        """The network with its answers and defaults in force. Answers that cannot hold together are refused."""
        try:
            engine, known = settle(Engine(self.network), {**self._assumed, **self.answers})
            engine.posterior((), known)
        except ImpossibleError as error:
            places = [path for node, path in self.study.given_at.items() if node in error.answers]
            raise KeyedError(error.note, path=places[-1] if places else ("tasks", self.tasks[-1])) from None
        return Situation(engine, known)

    def owner(self, stream: Stream) -> tuple[Owner, Stream]:
        """Whose parameter a stream is, and the stream as that owner alone would number it."""
        owner = self._owners[bisect.bisect_right(self._owners, stream[0], key=lambda owner: owner.start) - 1]
        return owner, (stream[0] - owner.start, *stream[1:])

    def parameter_name(self, parameters: Parameters, position: int) -> str:
        """A short name, after that of its model or task. `parameters` may have more than this network had at first."""
        owner, _ = self.owner(parameters.stream(position))
        name = parameters.names[position].removeprefix(f"{owner.label}: ")
        return f"{owner.label}: {owner.model.method.short_name(name) if owner.model else name}"

    def _add(self, name: str, table: Table | Formula, states: tuple[str, ...] = _YES_NO, hidden: bool = True) -> None:
        if name in self._states:
            raise InputError(f"The name {name} is used twice among the tasks, events and shared nodes.", "Rename one.")
        self._states[name], self._tables[name] = states, table
        if hidden:
            self._hidden.add(name)

    def _add_task(self, task: Task) -> None:
        task.require_numbers()
        if hep := task.type.hep:
            node, failure = self._add_chance(task.name, "hep", hep, FAILS), FAILS
        else:
            model = self.study.sharers[task.name].network
            self._add_nodes(task, model.parents)
            node, failure = self.study.name_of(task.name, model.failure[0]), model.failure[1]
        self.own_failure[task.name] = node, failure
        p, parents = (np.arange(len(self._states[node])) == failure).astype(float), [node]
        if task.earlier and task.spec.depends_on:
            p = np.stack([np.maximum(p, DEPENDENCE[task.spec.depends_on.level]), p], axis=-1)
            parents.append(task.earlier)
        if task.recovery:
            state = HOLDS if task.recovery.word == "recovery" else FAILS
            p = np.stack([p, np.zeros_like(p)], axis=-1)
            parents.append(self._add_chance(task.name, task.recovery.word, task.recovery.chance, state))
        self._add(task.name, chance(p, tuple(parents)), hidden=False)

    def _add_chance(self, task: str, word: str, distribution: Distribution, state: int) -> str:
        """A node of its own that is in `state` with this probability."""
        position = self._parameters.add(f"{task}: {word}", distribution)
        self._owners.append(Owner(position, (task, word), task, None))
        self._add(node := f"{task}#{word}", hep_table((), np.array(position), np.array(distribution.mean), state))
        self.task_of[node] = task
        return node

    def _add_nodes(self, task: Task, nodes: Collection[str]) -> None:
        """Copy nodes of a task's model. A shared one is copied once, from its definition."""
        assert task.model
        sharer = self.study.sharers[task.name]
        model = sharer.network
        names = {node: self.study.name_of(task.name, node) for node in model.parents if node in nodes}
        for node, name in names.items():
            if name in self._states and (node in sharer.nodes or self.task_of.get(name) == task.name):
                continue
            if node in sharer.nodes:
                definition = sharer.definitions[name]
                table = self._copied(definition.table, definition.network, definition.task, definition.label)
            else:
                table = model.formulas.get(node) or model.tables[node]
                table = table._replace(parents=tuple(map(names.__getitem__, table.parents)))
                table = self._copied(table, sharer.model, task.name, task.model.name)
                self.task_of[name] = task.name
            self._add(name, table, model.states[node], hidden=node in model.helpers or node == model.failure[0])
            if node in model.learned:
                self._learned.add(name)
            if node in model.missing:
                self._missing.add(name)
            if node in model.assumed:
                self._assumed[name] = model.assumed[node]
            if node in task.answers:
                self.answers[name] = task.answers[node]

    def _copied(self, table: Table | Formula, model: Network, task: str | None, label: str) -> Table | Formula:
        """A table of a task's model, or of the study's own definitions, with its parameters among this network's."""
        if isinstance(table, Table) and not (table.link and (self._uncertain or model.learned)):
            return table._replace(link=None)
        return moved(table, table.parents, self._offset(model, task, label))

    def _offset(self, model: Network, task: str | None, label: str) -> int:
        """Where a model's parameters start. Tasks with one model share them, unless the study says otherwise."""
        apart = self.study.spec.independent_tasks and task is not None
        identity, label = (task, task) if task and apart else (model.parameters, label)
        for owner in self._owners:
            if owner.identity == identity:
                return owner.start
        start = self._parameters.include(label, model.parameters, independent=apart)
        self._owners.append(Owner(start, identity, label, model))
        return start

    def _add_gate(self, name: str, gate: Gate) -> None:
        """A chain of gates with two inputs each, so that the tables grow with the members and not with 2^n."""
        if gate.figure is not None:
            self._add(name, chance(gate.figure), hidden=False)
            return
        if not gate.members:
            raise InputError(f"{gate.event} has a gate without tasks.", "Write it as {any: [a, b]} or {all: [a, b]}.")
        steps = [(gate.kind, member) for member in gate.members[1:]]
        if gate.floor:
            self._add(floor_node(name), chance(0.0))
            steps.append(("any", floor_node(name)))
        last = gate.members[0]
        for i, (how, member) in enumerate(steps):
            both = np.array([[1, how == "any"], [how == "any", 0]])
            self._add(link := f"{name}#step{i}", chance(both, (last, member)))
            last = link
        self._add(name, chance(np.array([1, 0]), (last,)), hidden=name != gate.event)
