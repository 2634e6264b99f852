"""Each task's model, copied into the study's network under the task's name. Shared nodes are copied once."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..core.answers import Unsure, by_name
from ..core.distributions import Point
from ..core.errors import InputError, KeyedError, KeyPath, under
from ..core.estimates import from_estimate
from ..core.graphs import reach
from ..core.names import Names, as_typed, key, listed
from ..core.network import Network
from ..core.parameters import ParameterList, Parameters
from ..core.schema import Estimate
from ..core.tables import Formula, Table, hep_table
from ..inference import queries
from ..reduction.arc_reversal import Diagram
from .schema import StudySpec, Task

YES_NO = ("yes", "no")


class Placed(NamedTuple):
    """A task's model within the study."""

    model: Network
    names: dict[str, str]
    """The study's name for each of the model's nodes."""


@dataclass
class Parts:
    """The study's network, while it is put together."""

    states: dict[str, tuple[str, ...]] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    formulas: dict[str, Formula] = field(default_factory=dict)
    parameters: ParameterList = field(default_factory=ParameterList)
    helpers: set[str] = field(default_factory=set)
    missing: set[str] = field(default_factory=set)
    assumed: dict[str, int] = field(default_factory=dict)
    evidence: dict[str, int | Unsure] = field(default_factory=dict)
    given_at: dict[str, KeyPath] = field(default_factory=dict)
    """Where each answer stands in the file."""
    placed: dict[str, Placed] = field(default_factory=dict)
    _offsets: dict[Parameters, int] = field(default_factory=dict)
    """Where each model's parameters start. A model that several tasks use is there once."""
    _owners: dict[str, tuple[str, Network]] = field(default_factory=dict)

    def add(self, name: str, table: Table | Formula, states: tuple[str, ...] = YES_NO, *, hidden: bool = False) -> None:
        """Take in a node whose name is still free."""
        if name in self.states:
            raise InputError(f"The name {name} is used twice among the tasks, events and shared nodes. Rename one.")
        self.states[name] = states
        if isinstance(table, Formula):
            self.formulas[name] = table
        else:
            self.tables[name] = table
        if hidden:
            self.helpers.add(name)

    def failure_of(self, name: str, task: Task, model: Network | None, shared: set[str]) -> tuple[str, int]:
        """Add a task's own nodes, and return the node and state of its failure before dependence and recovery."""
        if model is None:
            return self._plain(name, task), 0
        target, failure = model.failure
        offset = self._offset(str(task.model), model.parameters)
        names = {node: node if node in shared else f"{name}.{node}" for node in model.parents}
        for node, above in model.parents.items():
            if node in shared and self._is_there(node, name, model):
                continue
            parents = tuple(map(names.__getitem__, above))
            own: Table | Formula
            if node in model.formulas:
                own = Formula(parents, model.formulas[node].recipe, offset)
            else:
                table = model.tables[node]
                own = table._replace(parents=parents, link=table.link and table.link.moved(offset))
            self.add(names[node], own, model.states[node], hidden=node in model.helpers or node == target)
            if node in model.missing:
                self.missing.add(names[node])
            if node in model.assumed:
                self.assumed[names[node]] = model.assumed[node]
        self.placed[name] = Placed(model, names)
        for typed, state in task.evidence.items():
            with under("evidence", typed):
                for node, position in queries.read_evidence(model, {typed: state}).items():
                    self._answer(node == target, names[node], position, ("tasks", name, "evidence", typed))
        return names[target], failure

    def _plain(self, name: str, task: Task) -> str:
        if task.hep is None or task.evidence or task.target:
            raise InputError(f"Give {name} either a 'model', with its 'evidence', or a 'hep'.")
        with under("error_factor"):
            if task.family and not task.error_factor:
                raise InputError(f"{name} has a 'family' but no 'error_factor'. Add one.")
            said = Estimate(mean=task.hep, error_factor=task.error_factor, family=task.family)
            fit = from_estimate(said) if task.error_factor and 0 < task.hep < 1 else Point(task.hep)
        offset = self.parameters.add(f"{name}: hep", fit)
        self.add(f"{name}.failed", hep_table((), np.array(offset), np.array(task.hep), 0), hidden=True)
        return f"{name}.failed"

    def _offset(self, label: str, parameters: Parameters) -> int:
        if parameters not in self._offsets:
            self._offsets[parameters] = self.parameters.include(label, parameters)
        return self._offsets[parameters]

    def _answer(self, is_target: bool, node: str, position: int | Unsure, path: KeyPath) -> None:
        if is_target:
            raise InputError("The target cannot be evidence. Remove it.")
        if self.evidence.setdefault(node, position) != position:
            states = self.states[node]
            raise InputError(
                f"{node} is {as_typed(by_name(position, states))} here, but "
                f"{as_typed(by_name(self.evidence[node], states))} in the task "
                f"{self.given_at[node][1]}. A shared node has one state for all tasks: change one, or do not share it."
            )
        self.given_at.setdefault(node, path)

    def _is_there(self, node: str, task: str, model: Network) -> bool:
        """Whether an earlier task brought this shared node, which must then mean the same in both."""
        first, other = self._owners.setdefault(node, (task, model))
        if first != task and other is not model and (difference := _difference(node, other, model)):
            raise KeyedError(
                f"The models of {first} and {task} give the shared node {node} different {difference}. "
                "Define it alike in both, or do not share it.",
                ("model",),
            )
        return first != task


def _difference(node: str, one: Network, other: Network) -> str | None:
    mine, theirs = (model.given({}, [node], whole=True).tables[node] for model in (one, other))
    if one.states[node] != other.states[node]:
        return "states"
    if set(mine.parents) != set(theirs.parents):
        return "parents"
    aligned = theirs.values.transpose([*map(theirs.parents.index, mine.parents), len(mine.parents)])
    same = aligned.shape == mine.values.shape and np.allclose(mine.values, aligned, rtol=1e-9, atol=0)
    alike = (node in one.missing, one.assumed.get(node)) == (node in other.missing, other.assumed.get(node))
    return None if same and alike else "numbers"


def with_shareable_factors(spec: StudySpec, models: Mapping[str, Network]) -> dict[str, Network]:
    """A node that hangs on a hidden one, as a fitted model's factors do, is freed by arc reversal to be shared."""
    turned = {}
    for model in dict.fromkeys(models.values()):
        shared = [node for node in model.visible if key(node) in map(key, spec.shared)]
        arcs = [(parent, node) for node in shared for parent in model.parents[node] if parent in model.helpers]
        if arcs:
            diagram = Diagram(dict(model.parents), {n: len(own) for n, own in model.states.items()}, dict(model.tables))
            for hidden, node in arcs:
                if not model.parents[hidden] and model.parents[node] == (hidden,):
                    diagram.reverse(hidden, node)
            turned[model] = replace(model, tables=diagram.tables)
    return {task: turned.get(model, model) for task, model in models.items()}


def shared_nodes(spec: StudySpec, models: Mapping[str, Network]) -> dict[str, set[str]]:
    """For each task, the nodes of its model that are shared: those listed, and all that lie behind them."""
    known = Names(
        list(dict.fromkeys(n for model in models.values() for n in model.visible)),
        "a quantified node of any task's model",
    )
    shared: dict[str, set[str]] = {task: set() for task in models}
    for i, typed in enumerate(spec.shared):
        with under("shared", i):
            node = known.name(typed)
            for task, model in models.items():
                behind = reach(model.parents, [node]) if node in model.parents else set()
                if model.failure[0] in behind:
                    raise InputError(
                        f"{node} is the failure of {task}, or follows from it. Use one task in both places."
                    )
                if node in model.unquantified:
                    raise InputError(f"{node} has no numbers in the model of {task}, so it cannot be shared.")
                shared[task] |= behind
    everywhere = set().union(*shared.values())
    for task, model in models.items():
        if apart := [node for node in model.visible if node in everywhere - shared[task]]:
            raise KeyedError(
                f"{listed(apart)} lies behind a shared node in another model, but not in the model of {task}. "
                "List it under 'shared' too, or rename it.",
                ("shared",),
            )
    return shared
