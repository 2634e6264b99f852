"""One query for many cases at once. Each case takes the fastest road that its answers allow."""

import contextlib
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.answers import row_evidence
from ..core.graphs import reach
from ..core.records import distinct_rows
from .elimination import BATCH, EliminationPlan, Scope, TooDenseError
from .engine import Engine

_WORTH_MERGING = 3e6
"""From a plan of this cost on, finding the cases that are alike takes less time than running them all."""


class _CodedCases(NamedTuple):
    """See `case_posteriors`."""

    codes: Mapping[str, np.ndarray]
    size: int
    roots: Mapping[str, np.ndarray]

    def take(self, rows: np.ndarray) -> "_CodedCases":
        """The cases at these positions."""
        codes = {node: column[rows] for node, column in self.codes.items()}
        return _CodedCases(codes, len(rows), {node: marginal[:, rows] for node, marginal in self.roots.items()})

    def column(self, node: str, unanswered: int = -1) -> np.ndarray:
        """Each case's state of a node."""
        return self.codes[node] if node in self.codes else np.broadcast_to(unanswered, self.size)


def case_posteriors(
    engine: Engine,
    query: Scope,
    codes: Mapping[str, np.ndarray],
    count: int,
    roots: Mapping[str, np.ndarray] | None = None,
) -> np.ndarray:
    """The posterior of the query for each case, cases last; all zero for a case that is impossible.

    `codes` has each case's state by node, -1 where unknown. `roots` has each case's own marginal (states by cases)
    for some nodes without parents.
    """
    answered = {node: column for node, column in codes.items() if count and column.max() >= 0}
    cases, network = _CodedCases(answered, count, roots or {}), engine.network
    relevant = engine.ancestors([*query, *answered, *cases.roots])
    formulas = [network.formulas[node] for node in relevant if node in network.formulas]
    if not formulas:
        return _by_one_plan(engine, query, cases, relevant)
    # A case is served if the tables that are built without evidence can answer it.
    served, unfactorised = np.ones(count, dtype=bool), [f for f in formulas if not f.recipe.factorises]
    for formula in unfactorised:
        served &= formula.recipe.serves(list(map(cases.column, formula.parents))) & (not network.unsure)
    if not unfactorised or (count and served.all()):
        return case_posteriors(engine.given({}, relevant), query, *cases)
    if not served.any():
        return _from_formula(engine, query, cases)
    posteriors = np.empty((*engine.shape(query), count))
    for rows in (np.flatnonzero(served), np.flatnonzero(~served)):
        posteriors[..., rows] = case_posteriors(engine, query, *cases.take(rows))
    return posteriors


def _by_one_plan(engine: Engine, query: Scope, cases: _CodedCases, relevant: Sequence[str]) -> np.ndarray:
    """Where every table is built, one elimination runs with an axis for the cases."""
    tabled = [node for node in relevant if node not in cases.roots]
    try:
        plan, cut_out = _cheapest_plan(engine, query, cases, tabled)
    except TooDenseError:
        if cases.size > 1:
            return _case_by_case(engine, query, cases)
        raise
    group = None
    if plan.cost > _WORTH_MERGING and not cases.roots:
        first, group = distinct_rows(list(cases.codes.values()), cases.size)
        cases = cases.take(first)

    def factors(chunk: slice) -> list[np.ndarray]:
        states = {node: cases.codes[node][chunk] for node in cut_out}
        indicators = [
            ((column[chunk] == np.arange(engine.sizes[node])[:, None]) | (column[chunk] < 0)).astype(float)
            for node, column in cases.codes.items()
            if node not in cut_out
        ]
        marginals = [marginal[:, chunk] for marginal in cases.roots.values()]
        return [*(_table_at(engine, node, states) for node in tabled), *indicators, *marginals]

    posteriors = plan.run_batch(factors, cases.size)
    return posteriors if group is None else posteriors[..., group]


def _cheapest_plan(
    engine: Engine, query: Scope, cases: _CodedCases, tabled: Sequence[str]
) -> tuple[EliminationPlan, set[str]]:
    """Nodes that every case answers can be cut out of the tables, which is often but not always cheaper.

    Beside the plan come the nodes that it cuts out. Any other answer enters as a factor of zeros and ones.
    """
    always_answered = {
        node for node, column in cases.codes.items() if node not in (*query, *cases.roots) and column.min() >= 0
    }
    plans = []
    for cut_out in [always_answered, set()] if always_answered else [always_answered]:
        tables = [_scope_without(engine.scopes[node], cut_out) for node in tabled]
        by_case = [(node, BATCH) for node in (*cases.codes, *cases.roots) if node not in cut_out]
        with contextlib.suppress(TooDenseError):
            plans.append((engine.plan((*tables, *by_case), query), cut_out))
    if not plans:
        raise TooDenseError
    return min(plans, key=lambda option: option[0].cost)


def _scope_without(scope: Scope, cut_out: Collection[str]) -> Scope:
    """A table that loses an axis differs from case to case."""
    kept = tuple(variable for variable in scope if variable not in cut_out)
    return scope if kept == scope else (*kept, BATCH)


def _table_at(engine: Engine, node: str, states: Mapping[str, np.ndarray]) -> np.ndarray:
    """A table at each case's states of some nodes, cases last."""
    scope, values = engine.scopes[node], engine.network.tables[node].values
    fixed = [i for i, variable in enumerate(scope) if variable in states]
    moved = values.transpose([*(i for i in range(len(scope)) if i not in fixed), *fixed])
    index: Any = (..., *(states[scope[i]] for i in fixed))
    return np.asarray(moved[index])


def _from_formula(engine: Engine, query: Scope, cases: _CodedCases) -> np.ndarray:
    """Cases that answer all parents of a formula come straight from it. Any other gets a table of its own."""
    network = engine.network
    formula = network.formulas.get(query[0]) if len(query) == 1 else None
    behind = reach(network.parents, cases.codes)
    if formula is None or cases.roots or not behind.isdisjoint(network.formulas):
        return _case_by_case(engine, query, cases)
    answerable = set(formula.parents) - network.helpers
    averages = formula.recipe.averages and cases.codes.keys() <= answerable and not network.unsure
    if not (averages or cases.codes.keys() >= answerable):
        return _case_by_case(engine, query, cases)
    # Nobody answers a hidden parent, so it must not count as open.
    codes = [cases.column(parent, unanswered=-1 if parent in answerable else 0) for parent in formula.parents]
    direct = np.ones(cases.size, dtype=bool)
    for column in codes:
        if not averages and column.min() < 0:
            direct &= column >= 0
    posteriors = np.empty((*engine.shape(query), cases.size))
    if not direct.all():
        codes = [column[direct] for column in codes]
        posteriors[:, ~direct] = _case_by_case(engine, query, cases.take(np.flatnonzero(~direct)))
    posteriors[:, direct] = formula.recipe.columns(codes, network.parameters.mean[formula.offset :])
    if not all(network.tables[node].values.all() for node in behind):
        # The posterior of no node is 1 for a possible case, and 0 for an impossible one.
        posteriors *= case_posteriors(engine, (), *cases)
    return posteriors


def _case_by_case(engine: Engine, query: Scope, cases: _CodedCases) -> np.ndarray:
    """The slow road that always works: a query for each case that differs from the others."""
    if cases.roots:
        first = group = np.arange(cases.size)
    else:
        first, group = distinct_rows(list(cases.codes.values()), cases.size)
    posteriors = np.empty((*engine.shape(query), len(first)))
    for i, row in enumerate(first.tolist()):
        evidence = row_evidence(cases.codes, row)
        if cases.roots:
            built = engine.given(evidence, (*query, *cases.roots))
            posteriors[..., i] = case_posteriors(built, query, *cases.take(np.array([row])))[..., 0]
        else:
            joint = engine.joint(query, evidence)
            posteriors[..., i] = joint / (joint.sum() or 1)
    return posteriors[..., group]
