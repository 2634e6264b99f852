"""Exact probabilities for one case, for many cases, or for many draws of the parameters.

Every query takes in the ancestors of all its evidence, so a conflict is found wherever it lies.
"""

import contextlib
import functools
import math
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.graphs import reach
from ..core.limits import DRAWN_CELLS, LISTED_CONTEXTS
from ..core.names import spelled
from ..core.network import Evidence, Network
from ..core.records import distinct_rows
from ..core.tables import Cut, Linear, Link
from .elimination import BATCH, Plan, Scope, TooDenseError

_CHUNK_CELLS = 2**17
_FEWEST_IN_CHUNK = 32
_WORTH_MERGING = 3e6
_FEW_NODES, _CHEAP = 50, 30_000
_MANY_ANSWERS = 30
_DERIVED = 8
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


class Draws(NamedTuple):
    """A distribution for each draw of the parameters, draws last; all zero where the evidence is impossible."""

    values: np.ndarray
    different: int
    """How many of the draws differ in every parameter. A sampled posterior has only so many, and repeats them."""
    together: np.ndarray | None = None
    """The same where all parameters that no record has touched lie at one quantile, if that was asked for."""


class _Problem(NamedTuple):
    """The tables of a query, cut to the evidence, and the plan for them."""

    nodes: Sequence[str]
    factors: list[np.ndarray]
    plan: Plan
    possible: bool
    """False if a table that the evidence fixes wholly gives it no chance. Such tables are not among the factors."""


def row_evidence(codes: Mapping[str, np.ndarray], row: int) -> dict[str, int]:
    """The evidence of one case."""
    return {node: int(column[row]) for node, column in codes.items() if column[row] >= 0}


class Engine:
    """Keeps the plans of one network."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._sizes = {node: len(states) for node, states in network.states.items()}
        self._scopes = {node: (*parents, node) for node, parents in network.parents.items()}
        self._rank = {node: i for i, node in enumerate(self._scopes)}
        self._plan = functools.lru_cache(maxsize=256)(lambda scopes, keep: Plan.best(scopes, self._sizes, keep))
        self._general = functools.lru_cache(maxsize=256)(self._plan_for_any_evidence)
        self._derived: dict[Hashable, Engine] = {}

    def remembered(self, key: Hashable, make: Callable[[], "Engine"]) -> "Engine":
        """An engine that is derived from this one. The last few are kept, since one result asks for each often."""
        if key not in self._derived:
            if len(self._derived) >= _DERIVED:
                del self._derived[next(iter(self._derived))]
            self._derived[key] = make()
        return self._derived[key]

    def given(self, evidence: Evidence, nodes: Iterable[str]) -> "Engine":
        """The engine for a query about these nodes, with every table that it needs built for this evidence."""
        if not self.network.formulas:
            return self
        asked = dict.fromkeys(nodes)
        needed = reach(self.network.parents, [*asked, *evidence])
        formulas = {node: formula for node, formula in self.network.formulas.items() if node in needed}
        if not formulas:
            return self
        parents = [p for formula in formulas.values() if not formula.recipe.factorises for p in formula.parents]
        known = {parent: evidence[parent] for parent in parents if parent in evidence}
        folded = frozenset(self._foldable(evidence, needed)).difference(asked)
        return self.remembered(
            (tuple(formulas), tuple(known.items()), folded),
            lambda: Engine(self.network.given(known, formulas, folded=folded)),
        )

    def _foldable(self, evidence: Evidence, needed: Collection[str]) -> Iterator[str]:
        """The open parents that a formula with many contexts can sum out, since nothing else bears on them."""
        network = self.network
        for node, formula in network.formulas.items():
            open_parents = [p for p in formula.parents if p not in evidence] if formula.recipe.folds else []
            if node in needed and math.prod(map(self._sizes.__getitem__, open_parents)) > LISTED_CONTEXTS:
                elsewhere = {parent for other in needed if other != node for parent in network.parents[other]}
                for parent in (p for p in open_parents if not network.parents[p] and p not in elsewhere):
                    link = network.tables[parent].link
                    if not (link and network.parameters.uncertain[link.used()].any()):
                        yield parent

    # One case

    def posterior(self, query: Scope, evidence: Evidence) -> np.ndarray:
        """The joint distribution of the query's nodes, given the evidence."""
        joint = self._joint(query, evidence)
        total = joint.sum()
        if not total > 0:
            raise self.conflict(evidence)
        return np.asarray(joint / total)

    def families(self, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
        """The posterior of each of these nodes together with its parents, in the shape of its table."""
        if (built := self.given(evidence, nodes)) is not self:
            return built.families(evidence, nodes)
        problem = self._problem((), nodes, evidence)
        position = {node: i for i, node in enumerate(problem.nodes)}
        inside = [node for node in nodes if node in position]
        beliefs = dict(zip(inside, self._beliefs(problem, [position[node] for node in inside], evidence), strict=True))
        return {node: self._widened(beliefs.get(node, np.ones(())), self._scopes[node], evidence) for node in nodes}

    def marginals(self, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
        """The posterior of each node."""
        if self.network.formulas and len(nodes) > 1:
            foldable = set(self._foldable(evidence, reach(self.network.parents, [*nodes, *evidence])))
            if alone := {node: self.posterior((node,), evidence) for node in nodes if node in foldable}:
                found = alone | self.marginals(evidence, [node for node in nodes if node not in alone])
                return {node: found[node] for node in nodes}
        if (built := self.given(evidence, nodes)) is not self:
            return built.marginals(evidence, nodes)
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
                if not self._joint((), fewer).sum() > 0:
                    needed = fewer
        return ImpossibleError(self.network.spell(needed))

    def _near_conflict(self, evidence: Evidence) -> dict[str, int]:
        """Much evidence cuts a network into pieces. These are the answers around a piece that is impossible."""
        nodes = self._ancestors(evidence)
        scopes = {node: tuple(v for v in self._scopes[node] if v not in evidence) for node in nodes}
        linked = {node: list(scope) for node, scope in scopes.items()}
        for node, scope in scopes.items():
            for variable in scope:
                linked[variable].append(node)
        while nodes:
            piece = sorted(reach(linked, nodes[:1]), key=self._rank.__getitem__)
            factors = [np.asarray(self.network.tables[node].values[self._cut(node, evidence)]) for node in piece]
            if not Plan.best([scopes[node] for node in piece], self._sizes, ()).run(factors) > 0:
                near = {variable for node in piece for variable in self._scopes[node]}
                return {node: state for node, state in evidence.items() if node in near}
            nodes = sorted(set(nodes).difference(piece), key=self._rank.__getitem__)
        return dict(evidence)

    def _joint(self, query: Scope, evidence: Evidence) -> np.ndarray:
        """The query's distribution up to a factor."""
        if (built := self.given(evidence, query)) is not self:
            return built._joint(query, evidence)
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
            factors = [tables[node].values[tuple(map(cuts.__getitem__, self._scopes[node]))] for node in ordered]
            return _Problem(ordered, factors, plan, True)
        ordered, factors, scopes, possible = [], [], [], True
        for node in sorted(relevant, key=self._rank.__getitem__):
            values, scope = tables[node].values, self._scopes[node]
            if not evidence.keys().isdisjoint(scope):
                values, scope = values[self._cut(node, evidence)], tuple(v for v in scope if v not in evidence)
            if scope:
                ordered.append(node)
                factors.append(values)
                scopes.append(scope)
            elif not values > 0:
                possible = False
        return _Problem(ordered, factors, self._plan(tuple(scopes), keep), possible)

    def _plan_for_any_evidence(self, keep: Scope, nodes: frozenset[str]) -> tuple[list[str], Plan] | None:
        ordered = sorted(nodes, key=self._rank.__getitem__)
        if sum(self.network.tables[node].values.size for node in ordered) > _CHEAP / 3:
            return None
        with contextlib.suppress(TooDenseError):
            if (plan := self._plan(tuple(self._scopes[node] for node in ordered), keep)).cost <= _CHEAP:
                return ordered, plan
        return None

    def _beliefs(self, problem: _Problem, wanted: Sequence[int], evidence: Evidence) -> list[np.ndarray]:
        beliefs = problem.plan.beliefs(problem.factors, wanted) if problem.possible else None
        if beliefs is None:
            raise self.conflict(evidence)
        return beliefs

    def _widened(self, values: np.ndarray, scope: Scope, evidence: Evidence) -> np.ndarray:
        """An array over the open nodes of a scope, with zeros added for the states that the evidence rules out."""
        whole, cut = np.zeros([self._sizes[node] for node in scope]), tuple(evidence.get(v, _ALL) for v in scope)
        whole[cut] = values.reshape(whole[cut].shape)
        return whole

    def _cut(self, node: str, evidence: Evidence) -> Cut:
        return tuple(evidence.get(variable, _ALL) for variable in self._scopes[node])

    def _ancestors(self, nodes: Iterable[str]) -> list[str]:
        return sorted(reach(self.network.parents, nodes), key=self._rank.__getitem__)

    # Many cases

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
        if formulas := [self.network.formulas[node] for node in relevant if node in self.network.formulas]:
            served, blank = np.ones(count, dtype=bool), np.broadcast_to(-1, count)
            for formula in (formula for formula in formulas if not formula.recipe.factorises):
                codes_of = [known.get(parent, blank) for parent in formula.parents]
                served &= formula.recipe.serves(codes_of) & (not self.network.unsure)
            if all(formula.recipe.factorises for formula in formulas) or (count and served.all()):
                return self.given({}, relevant).cases(query, known, count, roots)
            if not served.any():
                return self._cases_with_formulas(query, known, count, roots)
            result = np.empty((*(self._sizes[node] for node in query), count))
            for rows in (served, ~served):
                own_roots = {node: own[:, rows] for node, own in roots.items()}
                own_codes = {node: own[rows] for node, own in known.items()}
                result[..., rows] = self.cases(query, own_codes, int(rows.sum()), own_roots)
            return result
        always = {node for node, column in known.items() if node not in (*query, *roots) and column.min() >= 0}
        tabled, plans = [node for node in relevant if node not in roots], []
        # Nodes that every case answers can be cut out of the tables, which is often but not always cheaper.
        for fixed in (always, set()) if always else (always,):
            with contextlib.suppress(TooDenseError):
                marked = tuple((node, BATCH) for node in (*known, *roots) if node not in fixed)
                plans.append((self._plan((*(self._batched_scope(n, fixed) for n in tabled), *marked), query), fixed))
        if not plans and count > 1:
            return self._case_by_case(query, known, count, roots)
        if not plans:
            raise TooDenseError
        plan, fixed = min(plans, key=lambda option: option[0].cost)
        back = None
        if plan.cost > _WORTH_MERGING and not roots:
            first, back = distinct_rows(list(known.values()), count)
            known, count = {node: column[first] for node, column in known.items()}, len(first)

        def factors(part: slice) -> list[np.ndarray]:
            states = {node: known[node][part] for node in fixed}
            flags = [
                ((column[part] == np.arange(self._sizes[node])[:, None]) | (column[part] < 0)).astype(float)
                for node, column in known.items()
                if node not in fixed
            ]
            return [
                *(self._gathered(node, states) for node in tabled),
                *flags,
                *(own[:, part] for own in roots.values()),
            ]

        result = self._batched(plan, factors, query, count)
        return result if back is None else result[..., back]

    def _batched_scope(self, node: str, fixed: Collection[str]) -> Scope:
        scope = tuple(variable for variable in self._scopes[node] if variable not in fixed)
        return scope if scope == self._scopes[node] else (*scope, BATCH)

    def _gathered(self, node: str, states: Mapping[str, np.ndarray]) -> np.ndarray:
        """A table at each case's states of some nodes, cases last."""
        scope, values = self._scopes[node], self.network.tables[node].values
        fixed = [i for i, variable in enumerate(scope) if variable in states]
        moved = values.transpose([*(i for i in range(len(scope)) if i not in fixed), *fixed])
        index: Any = (..., *(states[scope[i]] for i in fixed))
        return np.asarray(moved[index])

    def _cases_with_formulas(
        self, query: Scope, known: Mapping[str, np.ndarray], count: int, roots: Mapping[str, np.ndarray]
    ) -> np.ndarray:
        """Cases that answer all parents of a formula come straight from it. Any other gets a table of its own."""
        network = self.network
        formula, behind = network.formulas.get(query[0]) if len(query) == 1 else None, reach(network.parents, known)
        asked = set(formula.parents) - network.helpers if formula else set()
        averages = formula and formula.recipe.averages and known.keys() <= asked and not network.unsure
        if roots or not (formula and (averages or known.keys() >= asked) and behind.isdisjoint(network.formulas)):
            return self._case_by_case(query, known, count, roots)
        codes = [known.get(parent, np.broadcast_to(-(parent in asked), count)) for parent in formula.parents]
        direct = np.ones(count, dtype=bool)
        for column in (column for column in codes if not averages and column.min() < 0):
            direct &= column >= 0
        result = np.empty((self._sizes[query[0]], count))
        if not direct.all():
            codes, rest = [column[direct] for column in codes], {node: own[~direct] for node, own in known.items()}
            result[:, ~direct] = self._case_by_case(query, rest, count - int(direct.sum()), {})
        result[:, direct] = formula.recipe.columns(codes, network.parameters.mean[formula.offset :])
        if not all(network.tables[node].values.all() for node in behind):
            result *= self.cases((), known, count)
        return result

    def _case_by_case(
        self, query: Scope, known: Mapping[str, np.ndarray], count: int, roots: Mapping[str, np.ndarray]
    ) -> np.ndarray:
        first, group = (np.arange(count),) * 2 if roots else distinct_rows(list(known.values()), count)
        result = np.empty((*(self._sizes[node] for node in query), len(first)))
        for i, row in enumerate(first.tolist()):
            evidence = row_evidence(known, row)
            if roots:
                own = {node: np.array([state]) for node, state in evidence.items()}
                own_roots = {node: marginal[:, [row]] for node, marginal in roots.items()}
                result[..., i] = self.given(evidence, (*query, *roots)).cases(query, own, 1, own_roots)[..., 0]
            else:
                joint = self._joint(query, evidence)
                result[..., i] = joint / (joint.sum() or 1)
        return result[..., group]

    # Many draws

    def draws(self, node: str, evidence: Evidence, samples: int, seed: int, *, together: bool = False) -> Draws:
        """The posterior of a node for each draw of the parameters. A shared parameter is drawn once."""
        if (built := self.given(evidence, [node])) is not self:
            return built.draws(node, evidence, samples, seed, together=together)
        parameters = self.network.parameters
        # A table that the evidence fixes wholly scales every state alike, and so cannot move the result.
        open_nodes = {
            name: tuple(v for v in self._scopes[name] if v not in evidence)
            for name in self._ancestors([node, *evidence])
        }
        scopes = {name: scope for name, scope in open_nodes.items() if scope}
        links = {
            name: link
            for name in scopes
            if (link := self.network.tables[name].link)
            and parameters.uncertain[link.used(self._cut(name, evidence))].any()
        }
        own = links.get(node)
        if len(links) == 1 and isinstance(own, Linear) and node not in reach(self.network.parents, evidence):
            which, evaluate = self._weighted_sum(node, evidence, scopes[node], own)
        else:
            used = [link.used(self._cut(name, evidence)) for name, link in links.items()]
            which = np.unique(np.concatenate([[-1], *used]))[1:]
            evaluate = self._evaluator(node, evidence, scopes, links, which)
        computed = [name for name, link in links.items() if not isinstance(link, Linear)]
        cells = max((math.prod(map(self._sizes.__getitem__, scopes[name])) for name in computed), default=0)
        samples = min(samples, max(DRAWN_CELLS // (max(len(which), cells) + 1), 1))
        different = int(min([samples, *(parameters.distributions[i].most_draws for i in which.tolist())]))
        theta = parameters.draw(which.tolist(), samples, seed)
        values = evaluate(theta)
        if not together:
            return Draws(values, different)
        rows = [row for row, i in enumerate(which.tolist()) if parameters.uncertain[i] and i not in parameters.apart]
        if len({parameters.stream(which[row]) for row in rows}) < 2:
            return Draws(values, different, values)
        for row in rows:
            theta[row].sort()
        return Draws(values, different, evaluate(theta))

    def _weighted_sum(
        self, node: str, evidence: Evidence, scope: Scope, link: Linear
    ) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
        """The usual case, one matrix product: the parameters with any weight, and the posterior from their draws."""
        cut, chance = self._cut(node, evidence), self.posterior(scope[:-1], evidence)
        hit, miss, parameter = link.hit[cut], link.miss[cut], np.asarray(link.parameter[cut[:-1]])
        weighed = (chance > 0) & (parameter >= 0)
        which, row = np.unique(parameter[weighed], return_inverse=True)
        slopes = np.zeros((len(which), self._sizes[node]))
        np.add.at(slopes, row, (chance[..., None] * (hit - miss))[weighed])
        return which, lambda theta: slopes.T @ theta + np.tensordot(chance, miss, chance.ndim)[:, None]

    def _evaluator(
        self, node: str, evidence: Evidence, scopes: Mapping[str, Scope], links: Mapping[str, Link], which: np.ndarray
    ) -> Callable[[np.ndarray], np.ndarray]:
        """From draws of the parameters at the positions `which` to the node's posterior."""
        cuts = {name: self._cut(name, evidence) for name in scopes}
        tables = {name: np.asarray(self.network.tables[name].values[cuts[name]]) for name in scopes}
        # Unsure answers keep their stated probabilities in each draw, so those that a draw could move are kept apart.
        movable = not reach(self.network.parents, evidence).isdisjoint(links)
        held = [name for name in self.network.unsure if name in scopes and movable]
        keep = (*(parent for name in held for parent in self.network.parents[name]), node)
        plan = self._plan(tuple((*scope, BATCH) if name in links else scope for name, scope in scopes.items()), keep)
        stated = functools.reduce(np.multiply.outer, (self.network.unsure[name] for name in held), np.ones(()))

        def evaluate(theta: np.ndarray) -> np.ndarray:
            def factors(part: slice) -> list[np.ndarray]:
                def values(positions: np.ndarray) -> np.ndarray:
                    # A column without a parameter gets the first row, which cannot move it.
                    return theta[:, part][np.searchsorted(which, positions)]

                return list((tables | {name: link.at(values, cuts[name]) for name, link in links.items()}).values())

            joint = self._batched(plan, factors, keep, theta.shape[1])
            if not held:
                return joint
            total = joint.sum(axis=-2, keepdims=True)
            mixed = np.tensordot(stated, joint / np.where(total > 0, total, 1), stated.ndim)
            return np.asarray(mixed / np.maximum(mixed.sum(axis=0), 1e-300))

        return evaluate

    def _batched(
        self, plan: Plan, factors: Callable[[slice], list[np.ndarray]], query: Scope, count: int
    ) -> np.ndarray:
        """Run a plan in chunks that fit the processor's cache, and normalise each case."""
        result = np.empty((*(self._sizes[node] for node in query), count))
        step = max(_CHUNK_CELLS // plan.width, min(_FEWEST_IN_CHUNK, 2**24 // plan.width), 1)
        for start in range(0, count, step):
            part = slice(start, start + step)
            joint = plan.run(factors(part))
            joint = joint if joint.ndim > len(query) else joint[..., None]
            total = joint.sum(axis=tuple(range(len(query))))
            result[..., part] = joint / np.where(total > 0, total, 1)
        return result
