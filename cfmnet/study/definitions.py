"""Who defines each shared node: the study itself, or one task's model with all that lies behind the node."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError, KeyedError, KeyPath, under
from ..core.graphs import find_cycle, reach
from ..core.names import Names, key, listed
from ..core.network import Network
from ..core.schema import FORMAT
from ..core.tables import Formula, Table
from ..kinds.compiler import compile_spec
from ..kinds.spec import read_spec
from ..reduction.arc_reversal import Diagram
from ..reduction.structure import reduced_structure
from .links import NodeLink, link_by_names, read_links
from .task_types.task_type import TaskModel
from .task_types.with_model import LinkSpec

Entries = list[str] | Mapping[str, Mapping[str, Any] | None]
"""What stands under `shared`. A name without keys is one that all models define alike."""
STUDY = "shared"
"""Stands before the parameters of the study's own definitions, as a model's name does before its own."""


class Definition(NamedTuple):
    """The one table of a shared node."""

    network: Network
    node: str
    """As that network names it."""
    parents: tuple[str, ...]
    """As the study names them."""
    task: str | None = None
    """Whose model defines it; None where the study does."""
    label: str = STUDY
    link: NodeLink | None = None
    """Where that task links the node to another shared one."""
    is_alike: bool = False
    """Whether every model that has the node was found to define it so."""

    @property
    def states(self) -> tuple[str, ...]:
        """In the order of its table."""
        return self.network.states[self.node]

    @property
    def table(self) -> Table | Formula:
        """With the parents as the study names them, and the parameters as its own network numbers them."""
        if self.link:
            return self.link.table(self.link.shared, len(self.states))
        return (self.network.formulas.get(self.node) or self.network.tables[self.node])._replace(parents=self.parents)


class Definitions:
    """All shared nodes of a study, and all links to them, checked."""

    def __init__(
        self, entries: Entries, models: Mapping[str, TaskModel], links: Mapping[str, Mapping[str, LinkSpec]]
    ) -> None:
        self.by_name: dict[str, Definition] = {}
        self.places: dict[str, KeyPath] = {}
        """Where each node that is named under `shared` stands."""
        self._models, self._typed_links = models, links
        self._networks = {task: model.engine.network for task, model in models.items()}
        self._sources: dict[str, str] = {}
        self._written: dict[str, dict[str, Any]] = {}
        self._states: dict[str, tuple[str, ...]] = {}
        self._alike: list[str] = []
        self._behind_alike: dict[Network, set[str]] = {}
        for place, typed, keys in _entries(entries):
            with under(*place):
                self.places.setdefault(self._read_entry(typed, keys or {}, isinstance(entries, list)), place)
        self._named = Names(list(self.places), "a node under 'shared'")
        self.links: dict[str, dict[str, NodeLink]] = {}
        """By task, and by its model's name for the node."""
        for task, network in self._networks.items():
            with under("tasks", task, "links"):
                self.links[task] = read_links(links[task], network, self._states)
        for name, source in self._sources.items():
            for task in self._definers(name) if name in self._alike else [source]:
                self._take(name, task, self._node_in(task, name), name)
        self._refuse_like_named_strangers()
        self._take_written()
        self._refuse_circle()

    def _read_entry(self, typed: str, keys: Mapping[str, Any], may_repeat: bool) -> str:
        """Returns the study's name for the node."""
        if keys and "from" not in keys:
            name, task = typed, None
            self._written[name] = self._with_models_words(name, dict(keys))
            with _as_keys_of_a_node():
                spec = read_spec({"format": FORMAT, "nodes": {name: self._written[name]}})
            states = tuple(spec.nodes[name].states)
        else:
            name, task = self._named_source(typed, keys) if keys else self._first_source(typed)
            self._sources[name], states = task, self._networks[task].states[name]
        if key(name) in map(key, self._states) and not may_repeat:
            raise InputError(f"{name} stands twice under 'shared'.", "Keep one.")
        self._states[name] = states
        return name

    def _named_source(self, typed: str, keys: Mapping[str, Any]) -> tuple[str, str]:
        if others := [word for word in keys if word != "from"]:
            raise KeyedError(
                f"{typed} has both 'from' and '{others[0]}', and a node is defined once.",
                "Keep 'from' alone, or define the node here without it.",
                path=(others[0],),
            )
        with under("from"):
            if not isinstance(keys["from"], str | int):
                raise InputError("'from' takes the name of one task.", f"Write it as {typed}: {{from: task}}.")
            task = Names(list(self._models), "a task with a model").name(keys["from"])
            if not (node := self._node_in(task, typed)):
                having = [other for other in self._models if self._node_in(other, typed)]
                fix = f"Its nodes are {listed(self._networks[task].visible)}."
                raise InputError(
                    f"The model of {task} has no node {typed} with numbers.",
                    f"Take it from a task that has it: {listed(having, 4)}." if having else fix,
                )
        return node, task

    def _first_source(self, typed: str) -> tuple[str, str]:
        nodes = dict.fromkeys(node for network in dict.fromkeys(self._networks.values()) for node in network.visible)
        name = Names(list(nodes), "a quantified node of any task's model").name(typed)
        for task, network in self._networks.items():
            if name in network.unquantified:
                raise InputError(f"{name} has no numbers in the model of {task}, so it cannot be shared.")
        if not (definers := self._definers(name)):
            raise InputError(f"Every task that has {name} links it, so none defines it.", "Define it here.")
        self._alike.append(name)
        return name, definers[0]

    def _definers(self, name: str) -> list[str]:
        """The first task of each model that has a node, and does not link it."""
        first: dict[Network, str] = {}
        for task, network in self._networks.items():
            if name in network.parents and key(name) not in map(key, self._typed_links[task]):
                first.setdefault(network, task)
        return list(first.values())

    def _node_in(self, task: str, name: str) -> str:
        """Empty if the task's model has no such node with numbers."""
        nodes = self._networks[task].visible
        return name if name in nodes else next((node for node in nodes if key(node) == key(name)), "")

    def _with_models_words(self, name: str, keys: dict[str, Any]) -> dict[str, Any]:
        """The states, words and ranking that a definition leaves out are those of the first model with the node."""
        for task in self._definers(name):
            node, states = self._models[task].spec.nodes[name], keys.get("states")
            if states is None or (isinstance(states, list) and set(map(str, states)) == set(node.states)):
                words = node.model_dump(include={"states", "label", "text", "ranking", "group"}, exclude_none=True)
                words |= {"guidance": dict(node.guidance)} if node.guidance else {}
                if states in (None, node.states) and "cut_points" not in keys:
                    words |= node.model_dump(include={"cut_points", "measured_range"}, exclude_none=True)
                return words | ({"role": "question"} if node.role == "question" else {}) | keys
        return keys

    def _take(self, name: str, task: str, node: str, entry: str, link: NodeLink | None = None) -> None:
        """Define a node as a task's model does, with what lies behind it. `entry` is the node under `shared`."""
        model, links = self._networks[task], self.links[task]
        if node == model.failure[0]:
            problem = f"{entry} is the failure of {task}, or follows from it."
            raise KeyedError(problem, "Use one task in both places.", path=self.places[entry])
        network = with_free_factors(model, frozenset(map(key, [*self.places, *links])))
        link, is_alike = link or links.get(node), entry in self._alike
        definition = Definition(network, node, (), task, self._models[task].name, link, is_alike and not link)
        if is_alike:
            self._behind_alike.setdefault(model, set()).add(node)
        first = self.by_name.setdefault(name, definition)
        if first is not definition and first.task == task:
            return
        if link:
            parents: tuple[str, ...] = (link.shared,)
        else:
            parents = tuple(self._take_parent(task, parent, entry) for parent in network.parents[node])
        if first is definition:
            self.by_name[name] = definition._replace(parents=parents)
        else:
            _refuse_difference(name, first, definition, entry)

    def _take_parent(self, task: str, node: str, entry: str) -> str:
        """The study's name for a node behind a shared one. One that `shared` names has its own definition."""
        position = self._named.find(node)
        if position is None:
            self._take(node, task, node, entry)
            return node
        name, states = self._named.names[position], self._networks[task].states[node]
        if self._sources.get(name) == task or not (node in self.links[task] or states != self._states[name]):
            return name
        with under("tasks", task, "model"):
            link = self.links[task].get(node) or link_by_names(node, states, name, self._states[name])
        self._take(f"{task}.{node}", task, node, entry, link)
        return f"{task}.{node}"

    def _refuse_like_named_strangers(self) -> None:
        """A name without keys does not say whose definition holds, so no other node may be taken along unseen."""
        everywhere = set().union(*self._behind_alike.values())
        for task, network in self._networks.items():
            strangers = everywhere.difference(self._behind_alike.get(network, ()), self.links[task], self.places)
            if apart := [node for node in network.visible if node in strangers]:
                raise KeyedError(
                    f"{listed(apart)} lies behind a shared node in another model, but not in the model of {task}.",
                    "List it under 'shared' too, or rename it.",
                    path=("shared",),
                )

    def _take_written(self) -> None:
        """The study's own definitions are one small model, in which the other shared nodes are causes."""
        if not self._written:
            return
        causes = {
            name: {"states": definition.states, "ranking": kind.node.ranking}
            for name, definition in self.by_name.items()
            if (kind := definition.network.kinds.get(definition.node))
        }
        try:
            network = _compiled(json.dumps(causes | self._written, default=str))
        except KeyedError as error:
            raise KeyedError(error.note, path=("shared", *error.path[1:])) from None
        for name in self._written:
            if name == network.outcome or name in network.unquantified:
                raise KeyedError(
                    f"{name} is a target, or a cognitive node without numbers, so it cannot be shared.",
                    "Remove its role.",
                    path=("shared", name, "role"),
                )
        self.by_name |= {
            node: Definition(network, node, parents) for node, parents in network.parents.items() if node not in causes
        }

    def _refuse_circle(self) -> None:
        if cycle := find_cycle({name: definition.parents for name, definition in self.by_name.items()}):
            entry = next(name for name in cycle if name in self.places)
            raise KeyedError(
                f"The definitions form a circle: {' -> '.join(cycle)}.",
                f"Define {entry} without the others, or remove a link that leads back to it.",
                path=self.places[entry],
            )

    def entries(self) -> dict[str, Mapping[str, Any]]:
        """The keys under `shared` that give these same definitions."""
        return {name: self._written.get(name) or {"from": self._sources[name]} for name in self.places}

    def in_words(self) -> Iterator[str]:
        """A sentence for each node under `shared`."""
        parents = {name: definition.parents for name, definition in self.by_name.items()}
        for name in self.places:
            definition = self.by_name[name]
            before = reach(parents, [name]) - {name} - definition.network.helpers
            behind = listed([other for other in parents if other in before], 99)
            if definition.task:
                who = "every model that has it" if definition.is_alike else f"the model of {definition.task}"
                yield f"{name} is as {who} defines it" + (f", with all behind it: {behind}." if behind else ".")
            else:
                keys = {word: value for word, value in self._written[name].items() if word != "guidance"}
                yield f"{name} is defined by the study: {_spelled(keys)}."


def define_alike(name: str, first: TaskModel, second: TaskModel) -> bool:
    """Whether two models that have a node give it, and all behind it, the same tables."""
    if first.engine.network is second.engine.network:
        return True
    try:
        Definitions([name], {"first": first, "second": second}, {"first": {}, "second": {}})
    except InputError:
        return False
    return True


def _entries(entries: Entries) -> Iterator[tuple[KeyPath, str, Mapping[str, Any] | None]]:
    if isinstance(entries, list):
        return ((("shared", i), typed, None) for i, typed in enumerate(entries))
    return ((("shared", typed), typed, keys) for typed, keys in entries.items())


def _spelled(keys: Any) -> str:
    if isinstance(keys, dict):
        return "{" + ", ".join(f"{word}: {_spelled(value)}" for word, value in keys.items()) + "}"
    return f"[{', '.join(map(_spelled, keys))}]" if isinstance(keys, list) else str(keys)


@contextmanager
def _as_keys_of_a_node() -> Iterator[None]:
    """Drop `nodes` and the node's name from the place of an error."""
    try:
        yield
    except KeyedError as error:
        raise KeyedError(error.note, path=error.path[2:]) from None


@lru_cache(maxsize=16)
def _compiled(nodes: str) -> Network:
    """By the nodes' JSON, so that an edited study keeps the figures that rest on unchanged definitions."""
    compiled = compile_spec(read_spec({"format": FORMAT, "nodes": json.loads(nodes)}))
    reduced_structure(compiled)
    return compiled.network


def _refuse_difference(name: str, first: Definition, second: Definition, entry: str) -> None:
    if first.link or second.link:
        difference = None if first.link == second.link else "links"
    elif first.network.parameters is second.network.parameters:
        difference = None
    else:
        difference = _difference(second.node, first.network, second.network)
    if difference:
        node = entry if second.is_alike and first.is_alike else name
        raise KeyedError(
            f"The models of {first.task} and {second.task} give the shared node {name} different {difference}.",
            f"Say whose definition holds, as 'shared: {{{node}: {{from: {first.task}}}}}', or define it there.",
            path=("tasks", str(second.task), "model"),
        )


@lru_cache(maxsize=64)
def with_free_factors(model: Network, shared: frozenset[str]) -> Network:
    """A node that hangs on a hidden one, as a fitted model's factors do, is freed by arc reversal to be shared."""
    nodes = [node for node in model.visible if key(node) in shared]
    arcs = [(parent, node) for node in nodes for parent in model.parents[node] if parent in model.helpers]
    if not arcs:
        return model
    diagram = Diagram(dict(model.parents), {n: len(states) for n, states in model.states.items()}, dict(model.tables))
    for hidden, node in arcs:
        if not model.parents[hidden] and model.parents[node] == (hidden,):
            diagram.reverse(hidden, node)
    return replace(model, tables=diagram.tables)


@lru_cache(maxsize=256)
def _difference(node: str, first: Network, second: Network) -> str | None:
    if first.states[node] != second.states[node]:
        return "states"
    mine, theirs = _at_levels(node, first), _at_levels(node, second)
    if set(mine[0].parents) != set(theirs[0].parents):
        return "parents"
    if (node in first.missing, first.assumed.get(node)) != (node in second.missing, second.assumed.get(node)):
        return "numbers"
    axes = [*map(theirs[0].parents.index, mine[0].parents), len(mine[0].parents)]
    for what, left, right in zip(("numbers", "uncertainty", "uncertainty"), mine, theirs, strict=True):
        aligned = right.values.transpose(axes)
        if aligned.shape != left.values.shape or not np.allclose(left.values, aligned, rtol=1e-9, atol=0):
            return what
    return None


def _at_levels(node: str, model: Network) -> list[Table]:
    """A node's table with its parameters at their means, at their 5th percentiles, and at their 95th."""
    network = model.given({}, [node], whole=True)
    table, theta = network.tables[node], np.tile(network.parameters.mean, (2, 1))
    for i in np.unique(table.link.used()).tolist() if table.link else ():
        theta[:, i] = network.parameters.span(i)
    return [table, *map(table.at, theta)]
