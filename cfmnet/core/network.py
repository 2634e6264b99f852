"""A compiled model: one table a node, and the parameters behind the tables."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .answers import Answers, by_name
from .distributions import Point
from .errors import InputError
from .fitted import FittedCounts, JointPrior, Support
from .kind import Evidence, Kind
from .limits import check_table_size
from .names import Vocabulary, listed
from .notes import Note, Topic
from .parameters import ParameterList, Parameters
from .tables import Formula, Request, Table, uniform
from .wording import either

__all__ = ["Evidence", "Network"]


@dataclass(frozen=True, eq=False)
class Network:
    """What queries run on."""

    states: Mapping[str, tuple[str, ...]]
    tables: Mapping[str, Table]
    parameters: Parameters
    formulas: Mapping[str, Formula] = field(default_factory=dict)
    """The tables that are built on demand. `given` turns them into `tables`."""
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    """What each node's kind of table has to say."""
    target: tuple[str, int] | None = None
    """The node and the state that are asked about."""
    outcome: str | None = None
    """The node whose role is target, which learns from records. It is `target`, unless the model asks for another."""
    missing: frozenset[str] = frozenset()
    """Nodes whose table is a stand-in."""
    defaults: Evidence = field(default_factory=dict)
    """The state to take for each node without frequencies that names one."""
    learned: frozenset[str] = frozenset()
    """The nodes of a model that has learned from records. What follows from their tables is a posterior mean."""
    events: frozenset[str] = frozenset()
    """In a study's network: the nodes that say whether a task or an event has failed."""
    helpers: frozenset[str] = frozenset()
    """Hidden nodes that a kind of table added, which users neither answer nor see."""
    unquantified: frozenset[str] = frozenset()
    """Cognitive nodes without numbers: part of the model's structure, but not of this network."""
    unsure: Mapping[str, np.ndarray] = field(default_factory=dict)
    """For each hidden node that holds its parents to unsure answers: the joint probabilities that were stated."""
    fixed: Evidence = field(default_factory=dict)
    """In a network that is cut down for another tool: the nodes that were left out, and their states."""
    notes: tuple[Note, ...] = ()
    """What every result from this network must say."""

    @cached_property
    def parents(self) -> dict[str, tuple[str, ...]]:
        """The graph of the tables."""
        tables: dict[str, Table | Formula] = {**self.tables, **self.formulas}
        return {node: tables[node].parents for node in self.states if node in tables}

    @cached_property
    def visible(self) -> list[str]:
        """The nodes that can be answered or asked about."""
        return [node for node in self.parents if node not in self.helpers]

    @cached_property
    def assumed(self) -> Evidence:
        """The default evidence. What is asked about is never assumed."""
        return {node: state for node, state in self.defaults.items() if not self.target or node != self.target[0]}

    @cached_property
    def failures(self) -> frozenset[str]:
        """The nodes whose evidence is an outcome to be diagnosed, and no answer."""
        return self.events.union(self.target[:1] if self.target else ())

    @property
    def labels(self) -> dict[str, str]:
        """What pages and pictures call each node."""
        return {node: kind.label for node, kind in self.kinds.items()}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """Matches typed names to the model's."""
        labels = {node: kind.label for node, kind in self.kinds.items() if kind.node.group}
        states = {node: states for node, states in self.states.items() if node not in self.helpers}
        return Vocabulary(states, labels, {node: kind.node.as_bins() for node, kind in self.kinds.items()})

    @property
    def failure(self) -> tuple[str, int]:
        """The target and its failure state."""
        if self.target is None:
            how = either("as --target node=state", "with load(..., target=(node, state)) or with_target(node, state)")
            raise InputError("The model names no target.", f"Say what failure is, {how}.")
        return self.target

    @property
    def method(self) -> Kind:
        """The kind of the outcome's table, which speaks for the model as a whole."""
        return self.kinds[self.outcome or next(iter(self.kinds))]

    @property
    def fitted(self) -> FittedCounts | None:
        """The counts of a model that is fitted to them."""
        return self.method.fitted

    @property
    def joint_prior(self) -> JointPrior | None:
        """The prior that must be sampled before the parameters mean anything, even without records."""
        return self.fitted.joint_prior if self.fitted else None

    def support(self, answers: Answers) -> Support | None:
        """The counts behind what is asked about, in a model that is fitted to counts."""
        return self.fitted.support(answers, self.target) if self.fitted else None

    def effects(self) -> Mapping[tuple[str, str], int]:
        """For each factor and state whose effect is estimated: the position of that ratio among the parameters."""
        return self.fitted.effects() if self.fitted else {}

    def spell(self, answers: Answers) -> dict[str, Any]:
        """Answers with the states by name."""
        return {node: by_name(answer, self.states[node]) for node, answer in answers.items()}

    def assumptions(self, evidence: Answers) -> dict[str, str]:
        """The default states that are in force beside this evidence, by name."""
        return self.spell({node: state for node, state in self.assumed.items() if node not in evidence})

    def usual(self, node: str) -> int | None:
        """The state that a node names under `assume`, whether or not it has frequencies."""
        if node in self.kinds and (state := self.kinds[node].node.assume):
            return self.vocabulary.states[node].index(state)
        return self.defaults.get(node)

    def stand_in(self, node: str, parents: tuple[str, ...]) -> Table:
        """A uniform table for a node with these parents."""
        shape = tuple(len(self.states[member]) for member in (*parents, node))
        check_table_size(node, shape)
        return uniform(parents, shape)

    def given(
        self,
        evidence: Evidence,
        nodes: Iterable[str] | None = None,
        *,
        whole: bool = False,
        folded: Collection[str] = (),
    ) -> "Network":
        """The network with the formulas of these nodes, or of all, built for what the evidence leaves open.

        The `folded` nodes are summed out in their one child's table, and so leave the network.
        """
        wanted = [node for node in (self.formulas if nodes is None else nodes) if node in self.formulas]
        if not wanted:
            return self
        parameters, tables, states = ParameterList(self.parameters), dict(self.tables), dict(self.states)
        notes, learned = list(self.notes), set(self.learned)
        held = {parent for node in self.unsure for parent in self.parents[node]}
        for node in wanted:
            parents, recipe, offset = self.formulas[node]
            request = Request(node, parents, [evidence.get(parent) for parent in parents], parameters, offset, whole)
            roots = [i for i, parent in enumerate(parents) if parent in tables and not tables[parent].parents]
            request.roots = {i: tables[parents[i]].values for i in roots}
            request.unsure = [i for i, parent in enumerate(parents) if parent in held]
            request.chances = {i: tables.pop(parent).values for i, parent in enumerate(parents) if parent in folded}
            tables[node] = recipe.build(request)
            tables |= request.helpers
            notes += [*request.notes, *self._folded_notes([parent for parent in parents if parent in folded])]
            learned.update(request.helpers if node in learned else ())
            states |= {name: tuple(map(str, range(table.values.shape[-1]))) for name, table in request.helpers.items()}
        return replace(
            self,
            states=states,
            tables=tables,
            parameters=parameters.finish(),
            formulas={node: formula for node, formula in self.formulas.items() if node not in tables},
            notes=tuple(notes),
            learned=frozenset(learned),
            helpers=self.helpers | (states.keys() - self.states.keys()),
        )

    def _folded_notes(self, nodes: list[str]) -> list[Note]:
        links = {node: self.tables[node].link for node in nodes}
        if not (uncertain := [n for n, link in links.items() if link and self.parameters.uncertain[link.used()].any()]):
            return []
        problem = (
            f"So many factors are open that the frequencies of {listed(uncertain, 4)} are taken at their means. The "
            "interval leaves out their uncertainty, and is too narrow."
        )
        return [Note(Topic.INTERVAL, problem, "Answer more of them.")]

    def with_parameters(self, parameters: Parameters) -> "Network":
        """The same network, with its tables at the means of other distributions."""
        moved = parameters.mean != self.parameters.mean
        tables = {
            node: table.at(parameters.mean) if table.link and moved[table.link.used()].any() else table
            for node, table in self.tables.items()
        }
        return replace(self, tables=tables, parameters=parameters)

    def at(self, theta: np.ndarray) -> "Network":
        """The same network, with its tables at these values of the parameters, and no mean taken over a posterior."""
        moved = np.flatnonzero(theta != self.parameters.mean).tolist()
        fixed = self.parameters.replaced({i: Point(float(theta[i])) for i in moved})
        return replace(self.with_parameters(fixed), learned=frozenset())
