"""Exact probabilities for one case, for many cases, or for many draws of the parameters.

Every query takes in the ancestors of all its evidence, so a conflict is found wherever it lies.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.graphs import reach
from ..core.limits import DRAWN_CELLS
from ..core.names import spelled
from ..core.network import Evidence, Network
from ..core.records import distinct_rows
from .elimination import BATCH, Plan, Scope

_TINY = 1e-200
_CHUNK_CELLS = 2**17
_FEWEST_IN_CHUNK = 32
_WORTH_MERGING = 3e6


class ImpossibleError(InputError):
    """Evidence that the model rules out. `answers` is a smallest part of it that is already in conflict."""

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        if len(answers) == 1:
            super().__init__(f"The model gives {spelled(answers)} a probability of zero. Change or drop that answer.")
        else:
            super().__init__(f"These answers cannot hold together: {spelled(answers)}. Change or drop one of them.")


class Draws(NamedTuple):
    """A distribution for each draw of the parameters, draws last; all zero where the evidence is impossible."""

    values: np.ndarray
    different: int
    """How many of the draws differ in every parameter. A sampled posterior has only so many, and repeats them."""


def row_evidence(codes: Mapping[str, np.ndarray], row: int) -> dict[str, int]:
    """The evidence of one case."""
    return {node: int(column[row]) for node, column in codes.items() if column[row] >= 0}


class Engine:
    """Keeps the plans of one network."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._sizes = {node: len(states) for node, states in network.states.items()}
        self._scopes = {node: (*table.parents, node) for node, table in network.tables.items()}
        self._plan = lru_cache(maxsize=256)(lambda scopes, keep: Plan.best(scopes, self._sizes, keep))
        self._prepared = lru_cache(maxsize=256)(self._prepare)
        self._built = lru_cache(maxsize=8)(lambda known, nodes: Engine(network.given(dict(known), nodes)))

    def given(self, evidence: Evidence, nodes: Iterable[str]) -> "Engine":
        """The engine for a query about these nodes, with every table that it needs built for this evidence."""
        if not self.network.formulas:
            return self
        needed = reach(self.network.parents, [*nodes, *evidence])
        formulas = {node: formula for node, formula in self.network.formulas.items() if node in needed}
        known = tuple((p, evidence[p]) for formula in formulas.values() for p in formula.parents if p in evidence)
        return self._built(known, tuple(formulas)) if formulas else self

    def posterior(self, query: Scope, evidence: Evidence) -> np.ndarray:
        """The joint distribution of the query's nodes, given the evidence."""
        joint = self._joint(query, evidence)
        total = joint.sum()
        if not total > 0:
            raise self.conflict(evidence)
        return np.asarray(joint / total)

    def families(self, evidence: Evidence, nodes: Iterable[str]) -> dict[str, np.ndarray]:
        """For these nodes and their ancestors, the posterior of each node together with its parents."""
        nodes = list(nodes)
        if (built := self.given(evidence, nodes)) is not self:
            return built.families(evidence, nodes)
        relevant, plan = self._prepared((), frozenset(reach(self.network.parents, [*nodes, *evidence])))
        beliefs = plan.beliefs(self._observed(relevant, evidence))
        if beliefs is None:
            raise self.conflict(evidence)
        return dict(zip(relevant, beliefs, strict=True))

    def marginals(self, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
        """The posterior of each node."""
        families = self.families(evidence, nodes)
        return {node: families[node].reshape(-1, self._sizes[node]).sum(axis=0) for node in nodes}

    def conflict(self, evidence: Evidence) -> ImpossibleError:
        """The error for impossible evidence: drop each answer in turn, and keep it only if the conflict needs it."""
        needed = dict(evidence)
        for node in evidence:
            fewer = {other: state for other, state in needed.items() if other != node}
            if not self._joint((), fewer).sum() > 0:
                needed = fewer
        return ImpossibleError(self.network.spell(needed))

    def cases(
        self, query: Scope, codes: Mapping[str, np.ndarray], count: int, roots: Mapping[str, np.ndarray] | None = None
    ) -> np.ndarray:
        """The posterior of the query for each case, cases last; all zero for a case that is impossible.

        `codes` has each case's state by node, -1 where unknown. `roots` has each case's own marginal (states by
        cases) for some nodes without parents.
        """
        roots = roots or {}
        known = {node: column for node, column in codes.items() if count and column.max() >= 0}
        relevant = self._ancestors([*query, *known, *roots])
        if any(node in self.network.formulas for node in relevant):
            return self._cases_with_formulas(query, known, count, roots)
        fixed = [node for node in relevant if node not in roots]
        scopes = (*(self._scopes[node] for node in fixed), *((node, BATCH) for node in (*known, *roots)))
        plan = self._plan(scopes, query)
        back = None
        if plan.cost > _WORTH_MERGING and not roots:
            first, back = distinct_rows(list(known.values()), count)
            known, count = {node: column[first] for node, column in known.items()}, len(first)
        tables = [self.network.tables[node].values for node in fixed]

        def factors(part: slice) -> list[np.ndarray]:
            flags = [
                ((column[part] == np.arange(self._sizes[node])[:, None]) | (column[part] < 0)).astype(float)
                for node, column in known.items()
            ]
            return [*tables, *flags, *(marginal[:, part] for marginal in roots.values())]

        result = self._batched(plan, factors, query, count)
        return result if back is None else result[..., back]

    def _cases_with_formulas(
        self, query: Scope, known: Mapping[str, np.ndarray], count: int, roots: Mapping[str, np.ndarray]
    ) -> np.ndarray:
        """Cases that answer all parents of a formula come straight from it. Any other gets a table of its own."""
        network = self.network
        result, direct = np.zeros((*(self._sizes[node] for node in query), count)), np.zeros(count, dtype=bool)
        formula = network.formulas.get(query[0]) if len(query) == 1 and not roots else None
        behind = reach(network.parents, known)
        if formula and known.keys() >= set(formula.parents) and behind.isdisjoint(network.formulas):
            codes = [known[parent] for parent in formula.parents]
            direct = np.logical_and.reduce([column >= 0 for column in codes])
            codes = codes if direct.all() else [column[direct] for column in codes]
            result[:, direct] = formula.recipe.columns(codes, network.parameters.mean[formula.offset :])
            if not all(network.tables[node].values.all() for node in behind):
                result *= self.cases((), known, count)
        rest = np.flatnonzero(~direct)
        first, group = distinct_rows([column[rest] for column in known.values()], len(rest))
        if roots:
            first = group = np.arange(len(rest))
        distinct = np.empty((*result.shape[:-1], len(first)))
        for i, row in enumerate(rest[first].tolist()):
            evidence = row_evidence(known, row)
            own = {node: np.array([state]) for node, state in evidence.items()}
            own_roots = {node: marginal[:, [row]] for node, marginal in roots.items()}
            distinct[..., i] = self.given(evidence, query).cases(query, own, 1, own_roots)[..., 0]
        result[..., rest] = distinct[..., group]
        return result

    def draws(self, node: str, evidence: Evidence, samples: int, seed: int) -> Draws:
        """The posterior of a node for each draw of the parameters. A shared parameter is drawn once."""
        if (built := self.given(evidence, [node])) is not self:
            return built.draws(node, evidence, samples, seed)
        relevant, parameters = self._ancestors([node, *evidence]), self.network.parameters
        cuts = {name: tuple(evidence.get(v, slice(None)) for v in self._scopes[name]) for name in relevant}
        links = {
            name: link
            for name in relevant
            if (link := self.network.tables[name].link) and parameters.uncertain[link.used(cuts[name])].any()
        }
        which = np.unique(np.concatenate([[-1], *(link.used(cuts[name]) for name, link in links.items())]))[1:]
        samples = min(samples, DRAWN_CELLS // (len(which) + 1))
        different = int(min([samples, *(parameters.distributions[i].most_draws for i in which.tolist())]))
        theta = parameters.draw(which.tolist(), samples, seed)
        if links.keys() == {node} and node not in reach(self.network.parents, evidence):
            # The usual case: the result is a weighted sum of the node's own parameters, and one matrix product.
            position, hit, miss = (
                links[node].parameter[cuts[node][:-1]],
                *(part[cuts[node]] for part in links[node][1:]),
            )
            chance = self.posterior(tuple(v for v in self.network.parents[node] if v not in evidence), evidence)
            slopes = np.zeros((len(which), self._sizes[node]))
            np.add.at(slopes, np.searchsorted(which, position), chance[..., None] * (hit - miss))
            return Draws(slopes.T @ theta + np.tensordot(chance, miss, chance.ndim)[:, None], different)
        scopes = tuple(
            tuple(v for v in self._scopes[name] if v not in evidence) + ((BATCH,) if name in links else ())
            for name in relevant
        )
        tables = {name: np.asarray(self.network.tables[name].values[cuts[name]]) for name in relevant}

        def factors(part: slice) -> list[np.ndarray]:
            def values(positions: np.ndarray) -> np.ndarray:
                # A column without a parameter gets the first row, which cannot move it.
                return theta[:, part][np.searchsorted(which, positions)]

            return list((tables | {name: link.at(values, cuts[name]) for name, link in links.items()}).values())

        return Draws(self._batched(self._plan(scopes, (node,)), factors, (node,), samples), different)

    def _batched(
        self, plan: Plan, factors: Callable[[slice], list[np.ndarray]], query: Scope, count: int
    ) -> np.ndarray:
        """Run a plan in chunks that fit the processor's cache, and normalise each case."""
        result = np.empty((*(self._sizes[node] for node in query), count))
        axes = tuple(range(len(query)))
        step = max(_CHUNK_CELLS // plan.width, min(_FEWEST_IN_CHUNK, 2**24 // plan.width), 1)
        for start in range(0, count, step):
            part = slice(start, start + step)
            for rescale in (False, True):
                joint = plan.run(factors(part), rescale=rescale)
                joint = joint if joint.ndim > len(query) else joint[..., None]
                total = joint.sum(axis=axes)
                if total.min() > _TINY:
                    break
            result[..., part] = joint / np.where(total > 0, total, 1)
        return result

    def _joint(self, query: Scope, evidence: Evidence) -> np.ndarray:
        if (built := self.given(evidence, query)) is not self:
            return built._joint(query, evidence)
        relevant, plan = self._prepared(query, frozenset(reach(self.network.parents, [*query, *evidence])))
        factors = self._observed(relevant, evidence)
        joint = plan.run(factors)
        return joint if joint.sum() > _TINY else plan.run(factors, rescale=True)

    def _prepare(self, query: Scope, nodes: frozenset[str]) -> tuple[list[str], Plan]:
        relevant = [node for node in self.network.tables if node in nodes]
        return relevant, Plan([self._scopes[node] for node in relevant], self._sizes, query)

    def _ancestors(self, nodes: Iterable[str]) -> list[str]:
        ancestors = reach(self.network.parents, nodes)
        return [node for node in self.network.parents if node in ancestors]

    def _observed(self, nodes: Sequence[str], evidence: Evidence) -> list[np.ndarray]:
        """The tables, with zeros for the states that the evidence rules out. One plan then serves any evidence."""
        tables = self.network.tables
        return [
            tables[node].values * _only(self._sizes[node], evidence[node]) if node in evidence else tables[node].values
            for node in nodes
        ]


@lru_cache(maxsize=1024)
def _only(size: int, state: int) -> np.ndarray:
    return (np.arange(size) == state).astype(float)
