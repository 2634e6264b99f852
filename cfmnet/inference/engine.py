"""Exact probabilities for one case, by variable elimination.

Every query takes in the ancestors of all its evidence, so a conflict is found wherever it lies. `on_demand` chooses
the tables to build for a query; `many_cases` and `draws` run an engine's plans on a whole batch. On a
model that has learned, `posterior`, `families` and `marginals` are means over its posterior; see `posterior_mean`.
"""

import contextlib
import functools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.graphs import reach
from ..core.names import spelled
from ..core.network import Evidence, Network
from ..core.tables import Cut
from .elimination import EliminationPlan, Scope, TooDenseError
from .on_demand import foldable_parents, tables_to_build
from .posterior_mean import PosteriorMean

_FEW_NODES, _CHEAP = 50, 30_000
"""Up to so many nodes, and a plan of this cost, one plan serves any evidence."""
_MANY_ANSWERS = 30
_MOST_DERIVED = 8
_ALL = slice(None)


class ImpossibleError(InputError):
    """Evidence that the model rules out. `answers` is a smallest part of it that is already in conflict."""

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        if len(answers) == 1:
            super().__init__(
                f"The model gives {spelled(answers)} a probability of zero.", "Change or drop that answer."
            )
        else:
            super().__init__(f"These answers cannot hold together: {spelled(answers)}.", "Change or drop one of them.")


class _Problem(NamedTuple):
    """The tables of a query, cut to the evidence, and the plan for them."""

    nodes: Sequence[str]
    factors: list[np.ndarray]
    plan: EliminationPlan
    possible: bool
    """False if a table that the evidence fixes wholly gives it no chance. Such tables are not among the factors."""


class Engine:
    """Eliminates on one network, and keeps its plans for the next query."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.sizes = {node: len(states) for node, states in network.states.items()}
        self.scopes = {node: (*parents, node) for node, parents in network.parents.items()}
        self._rank = {node: i for i, node in enumerate(self.scopes)}
        self.plan = functools.lru_cache(maxsize=256)(
            lambda scopes, keep: EliminationPlan.best(scopes, self.sizes, keep)
        )
        """From the factors' scopes and the nodes to keep, to the plan for them."""
        self._general = functools.lru_cache(maxsize=256)(self._plan_for_any_evidence)
        self._derived: dict[Hashable, Engine] = {}

    @functools.cached_property
    def means(self) -> PosteriorMean:
        """Takes the means over a learned model's posterior."""
        return PosteriorMean(self)

    def is_averaged(self, nodes: Sequence[str], evidence: Evidence) -> bool:
        """Whether a query about these nodes is a mean over draws, which the tables as they stand would not give."""
        if not self.network.learned or all(node in evidence for node in nodes):
            return False
        return not self.given(evidence, nodes).means.is_exact(nodes, evidence)

    def remembered(self, key: Hashable, make: Callable[[], "Engine"]) -> "Engine":
        """An engine that is derived from this one. The last few are kept, since one result asks for each often."""
        if key not in self._derived:
            if len(self._derived) >= _MOST_DERIVED:
                del self._derived[next(iter(self._derived))]
            self._derived[key] = make()
        return self._derived[key]

    def given(self, evidence: Evidence, nodes: Iterable[str]) -> "Engine":
        """The engine for a query about these nodes, with every table that it needs built for this evidence."""
        if not self.network.formulas:
            return self
        tables = tables_to_build(self.network, evidence, list(nodes))
        return self.remembered(tables, lambda: Engine(tables.built(self.network))) if tables else self

    def posterior(self, query: Scope, evidence: Evidence) -> np.ndarray:
        """The joint distribution of the query's nodes, given the evidence."""
        joint = self.joint(query, evidence)
        total = joint.sum()
        if not total > 0:
            raise self.conflict(evidence)
        if self.is_averaged(query, evidence):
            joint = self._widened(self.given(evidence, query).means.of(query, evidence), query, evidence)
            if not (total := joint.sum()) > 0:
                raise ImpossibleError(self.network.spell(evidence))
        return np.asarray(joint / total)

    def families(self, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
        """The posterior of each of these nodes together with its parents, in the shape of its table."""
        if (built := self.given(evidence, nodes)) is not self:
            return built.families(evidence, nodes)
        if self.is_averaged([member for node in nodes for member in self.scopes[node]], evidence):
            return {node: self.posterior(self.scopes[node], evidence) for node in nodes}
        problem = self._problem((), nodes, evidence)
        position = {node: i for i, node in enumerate(problem.nodes)}
        inside = [node for node in nodes if node in position]
        beliefs = dict(zip(inside, self._beliefs(problem, [position[node] for node in inside], evidence), strict=True))
        return {node: self._widened(beliefs.get(node, np.ones(())), self.scopes[node], evidence) for node in nodes}

    def marginals(self, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
        """The posterior of each node."""
        if self.network.formulas and len(nodes) > 1:
            # A parent that is asked about cannot be summed out, so each gets a query in which the others can.
            foldable = foldable_parents(self.network, evidence, nodes)
            if alone := {node: self.posterior((node,), evidence) for node in nodes if node in foldable}:
                by_node = alone | self.marginals(evidence, [node for node in nodes if node not in alone])
                return {node: by_node[node] for node in nodes}
        if (built := self.given(evidence, nodes)) is not self:
            return built.marginals(evidence, nodes)
        if self.is_averaged(nodes, evidence):
            return {node: self.posterior((node,), evidence) for node in nodes}
        try:
            problem = self._problem((), nodes, evidence)
        except TooDenseError:
            if len(nodes) < 2:
                raise
            # Each half needs only its own ancestors, which may be far less dense than all of them together.
            half = len(nodes) // 2
            return self.marginals(evidence, nodes[:half]) | self.marginals(evidence, nodes[half:])
        plan, unknown = problem.plan, [node for node in nodes if node not in evidence]
        homes = list({plan.homes[node] for node in unknown})
        beliefs = dict(zip(homes, self._beliefs(problem, homes, evidence), strict=True))
        marginals = {}
        for node in nodes:
            if node in evidence:
                marginals[node] = self._widened(np.ones(()), (node,), evidence)
            else:
                belief, axis = beliefs[plan.homes[node]], plan.scopes[plan.homes[node]].index(node)
                marginals[node] = belief if belief.ndim == 1 else np.einsum(belief, list(range(belief.ndim)), [axis])
        return marginals

    def conflict(self, evidence: Evidence) -> ImpossibleError:
        """The error for impossible evidence: drop each answer in turn, and keep it only if the conflict needs it."""
        needed = (
            dict(evidence)
            if len(evidence) < _MANY_ANSWERS
            else self.given(evidence, self.network.visible)._near_conflict(evidence)
        )
        for node in list(needed):
            fewer = {other: state for other, state in needed.items() if other != node}
            with contextlib.suppress(TooDenseError):
                if not self.joint((), fewer).sum() > 0:
                    needed = fewer
        return ImpossibleError(self.network.spell(needed))

    def _near_conflict(self, evidence: Evidence) -> dict[str, int]:
        """Much evidence cuts a network into pieces. These are the answers around a piece that is impossible."""
        nodes = self.ancestors(evidence)
        scopes = {node: self.open_scope(node, evidence) for node in nodes}
        linked = {node: list(scope) for node, scope in scopes.items()}
        for node, scope in scopes.items():
            for variable in scope:
                linked[variable].append(node)
        while nodes:
            piece = sorted(reach(linked, nodes[:1]), key=self._rank.__getitem__)
            factors = [np.asarray(self.network.tables[node].values[self.cut(node, evidence)]) for node in piece]
            if not EliminationPlan.best([scopes[node] for node in piece], self.sizes, ()).run(factors) > 0:
                near = {variable for node in piece for variable in self.scopes[node]}
                return {node: state for node, state in evidence.items() if node in near}
            nodes = sorted(set(nodes).difference(piece), key=self._rank.__getitem__)
        return dict(evidence)

    def joint(self, query: Scope, evidence: Evidence) -> np.ndarray:
        """The query's distribution up to a factor, by the tables as they stand."""
        if (built := self.given(evidence, query)) is not self:
            return built.joint(query, evidence)
        unknown = tuple(node for node in query if node not in evidence)
        problem = self._problem(unknown, query, evidence)
        joint = problem.plan.run(problem.factors) * problem.possible
        return joint if unknown == query else self._widened(joint, query, evidence)

    def _problem(self, keep: Scope, nodes: Iterable[str], evidence: Evidence) -> _Problem:
        """Evidence cuts each table down to the states that are known."""
        tables, relevant = self.network.tables, reach(self.network.parents, [*nodes, *evidence])
        if len(relevant) <= _FEW_NODES and (general := self._general(keep, frozenset(relevant))):
            # Known axes stay, with one state each, so that a small network needs no new plan for other evidence.
            ordered, plan = general
            cuts = dict.fromkeys(ordered, _ALL) | {node: slice(state, state + 1) for node, state in evidence.items()}
            factors = [tables[node].values[tuple(map(cuts.__getitem__, self.scopes[node]))] for node in ordered]
            return _Problem(ordered, factors, plan, True)
        ordered, factors, scopes, possible = [], [], [], True
        for node in sorted(relevant, key=self._rank.__getitem__):
            values, scope = tables[node].values, self.scopes[node]
            if not evidence.keys().isdisjoint(scope):
                values, scope = values[self.cut(node, evidence)], self.open_scope(node, evidence)
            if scope:
                ordered.append(node)
                factors.append(values)
                scopes.append(scope)
            elif not values > 0:
                possible = False
        return _Problem(ordered, factors, self.plan(tuple(scopes), keep), possible)

    def _plan_for_any_evidence(self, keep: Scope, nodes: frozenset[str]) -> tuple[list[str], EliminationPlan] | None:
        ordered = sorted(nodes, key=self._rank.__getitem__)
        if sum(self.network.tables[node].values.size for node in ordered) > _CHEAP / 3:
            return None
        with contextlib.suppress(TooDenseError):
            if (plan := self.plan(tuple(self.scopes[node] for node in ordered), keep)).cost <= _CHEAP:
                return ordered, plan
        return None

    def _beliefs(self, problem: _Problem, wanted: Sequence[int], evidence: Evidence) -> list[np.ndarray]:
        beliefs = problem.plan.beliefs(problem.factors, wanted) if problem.possible else None
        if beliefs is None:
            raise self.conflict(evidence)
        return beliefs

    def _widened(self, values: np.ndarray, scope: Scope, evidence: Evidence) -> np.ndarray:
        """An array over the open nodes of a scope, with zeros added for the states that the evidence rules out."""
        whole, cut = np.zeros(self.shape(scope)), tuple(evidence.get(v, _ALL) for v in scope)
        whole[cut] = values.reshape(whole[cut].shape)
        return whole

    # What a batch needs to run the same plans

    def shape(self, scope: Scope) -> tuple[int, ...]:
        """The shape of an array over these nodes."""
        return tuple(self.sizes[node] for node in scope)

    def cut(self, node: str, evidence: Evidence) -> Cut:
        """The index of the part of a node's table that the evidence leaves."""
        return tuple(evidence.get(variable, _ALL) for variable in self.scopes[node])

    def open_scope(self, node: str, evidence: Evidence) -> Scope:
        """The axes of that part."""
        return tuple(variable for variable in self.scopes[node] if variable not in evidence)

    def ancestors(self, nodes: Iterable[str]) -> list[str]:
        """These nodes and all that lead to them, in the network's order."""
        return sorted(reach(self.network.parents, nodes), key=self._rank.__getitem__)
