"""The way from some answers to the HEP, as a reviewer follows it with a calculator.

The HEP is a sum over cases: each case's probability times its HEP. A case settles just enough open nodes to decide one
column of the target's table. An open node whose own causes reach the target only through it is summed up beforehand,
in the same way, and so enters each case as one number.
"""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers, allowed_states
from ..core.equation import Step, printed
from ..core.graphs import children_of, reach, requisite
from ..core.names import spelled
from ..core.network import Evidence, Network
from ..core.tables import Linear
from . import assessing, queries
from .engine import Engine
from .sensitivity import carriers

_MOST_LISTED = 18
_LISTED_OF_MANY = 10
_MOST_TRIED = 512
_MOST_TERMS = 32
_MOST_NODES = 40


class WorkedCase(NamedTuple):
    """One term of the sum."""

    name: str
    chance: float
    hep: float
    chance_formula: str = ""
    hep_steps: Sequence[Step] = ()
    """From the target's equation; none where the HEP stands in its table."""
    parameter: str = ""
    """The named parameter that gives the HEP, if one does."""

    @property
    def part(self) -> float:
        """What it adds to the HEP."""
        return self.chance * self.hep


class HandCalculation(NamedTuple):
    """The steps come first. Where the answers leave one case, they lead all the way, and there are no `cases`."""

    hep: float
    steps: Sequence[Step]
    cases: Sequence[WorkedCase] = ()
    """The largest part first."""
    is_complete: bool = True
    """False where there are too many cases to list them all."""
    is_inferred: bool = False
    """Whether the cases' figures come from inference on the whole network, and have no steps."""

    @property
    def unlisted(self) -> tuple[float, float]:
        """The probability of the cases that are not listed, and what they add to the HEP."""
        chance, part = sum(case.chance for case in self.cases), sum(case.part for case in self.cases)
        return max(1 - chance, 0), max(self.hep - part, 0)


def hand_calculation(engine: Engine, answers: Answers, hep: float) -> HandCalculation:
    """The steps to `hep`, which is what the engine gives for these answers."""
    network = engine.network
    calculator = _Calculator(engine, {**network.assumed, **answers})
    if calculation := calculator.calculation(hep):
        return calculation
    cases = [WorkedCase(branch.name, branch.chance, branch.hep) for branch in carriers(engine, answers)]
    steps = assessing.arithmetic(network, answers, hep)
    if len(cases) == 1 or not calculator.open_parents(network.failure[0]):
        return HandCalculation(hep, steps, is_inferred=True)
    return HandCalculation(hep, steps, _listed(cases), 0 < len(cases) <= _MOST_LISTED, is_inferred=True)


def deciding_parents(network: Network, node: str, answers: Answers) -> list[str]:
    """The parents without a sure answer that decide the node's column. An equation takes in every parent."""
    parents = [parent for parent in network.parents[node] if not isinstance(answers.get(parent), int)]
    if not parents or node not in network.tables or node not in network.kinds or network.kinds[node].equation:
        return parents
    table = network.tables[node]
    cut = np.ix_(*(_allowed(network, parent, answers) for parent in table.parents))
    parts = [table.values[cut], *([table.link.parameter[cut]] if isinstance(table.link, Linear) else [])]
    return [parent for parent in parents if any(np.ptp(part, table.parents.index(parent)).any() for part in parts)]


def _allowed(network: Network, node: str, answers: Answers) -> np.ndarray:
    size = len(network.states[node])
    return np.flatnonzero(allowed_states(answers[node], size)) if node in answers else np.arange(size)


def _listed(cases: Sequence[WorkedCase]) -> Sequence[WorkedCase]:
    return cases if len(cases) <= _MOST_LISTED else cases[:_LISTED_OF_MANY]


class _Chances(NamedTuple):
    """A node's probability by state, and the steps that lead to it."""

    values: Sequence[float]
    steps: Sequence[Step] = ()


class _Term(NamedTuple):
    """The states of some open nodes, and the factors of their probability."""

    states: Evidence = {}
    factors: tuple[float, ...] = ()
    steps: tuple[Step, ...] = ()

    def times(self, chances: _Chances, state: int) -> "_Term":
        return _Term(self.states, (*self.factors, chances.values[state]), (*self.steps, *chances.steps))

    @property
    def chance(self) -> float:
        return math.prod(self.factors)

    @property
    def formula(self) -> str:
        return " x ".join(printed(factor) for factor in self.factors if factor != 1) or "1"


class _TooManyTermsError(Exception):
    """A sum is too long to write out."""


class _Calculator:
    """Unsure answers hold as stated, so each is a factor of its own, and Bayes' rule applies within each of theirs."""

    def __init__(self, engine: Engine, answers: Answers) -> None:
        self.engine, self.network, self.answers = engine, engine.network, answers
        self.target, self.failure = self.network.failure
        self.needed = requisite(self.network.parents, [self.target], answers)
        self.telling = [node for node in self.network.parents if node in self.needed and node in answers]
        """The answered nodes that say something of their open causes."""
        self._causes = {node: [] if node in answers else self.open_parents(node) for node in self.network.parents}
        self._effects = children_of(self.network.parents)
        self._summed_up = functools.cache(self._sum_up)
        self._stands_alone = functools.cache(self._is_only_way)
        self._chance_of_answers = functools.cache(self._sum_for_answers)

    def open_parents(self, node: str) -> list[str]:
        return [parent for parent in self.network.parents[node] if not isinstance(self.answers.get(parent), int)]

    def calculation(self, hep: float) -> HandCalculation | None:
        """None where the HEP is no such sum of the tables' figures, as for a mean over a posterior, or is too long."""
        if self.network.fitted or self.needed & {*self.network.helpers, *self._effects[self.target]}:
            return None
        if len(self.needed) > _MOST_NODES:
            return None
        terms = list(itertools.islice(self._terms([*self.telling, self.target], self._unsure_causes), _MOST_TRIED + 1))
        is_whole = len(terms) <= _MOST_TRIED
        try:
            weighed = [weighted for term in terms if (weighted := self._given_answers(term))[1]]
        except _TooManyTermsError:
            return None
        if not weighed:
            return None
        heps = self._columns(self.target, [term.states for term, _, _ in weighed])[:, self.failure]
        parts = heps * [chance for _, chance, _ in weighed]
        if not (math.isclose(parts.sum(), hep, rel_tol=1e-9) if is_whole else not self.network.learned):
            return None
        order = np.argsort(-parts, kind="stable").tolist()
        is_complete = is_whole and len(order) <= _MOST_LISTED
        steps, cases = [], []
        for i in order if is_complete else order[:_LISTED_OF_MANY]:
            term, chance, formula = weighed[i]
            steps += term.steps
            cases.append(self._case(term.states, chance, formula, float(heps[i])))
        steps = [*dict.fromkeys(steps), *self._inputs(self.target)]
        if is_complete and len(cases) == 1:
            return HandCalculation(hep, [*steps, *(cases[0].hep_steps or [self._looked_up(weighed[0][0].states)])])
        return HandCalculation(hep, steps, cases, is_complete)

    def _case(self, states: Evidence, chance: float, formula: str, hep: float) -> WorkedCase:
        parameter = self._parameter(states)
        is_named = parameter in self.network.kinds[self.target].site.spec.parameters
        steps = self._equation_steps(self.target, states, [self.failure])
        return WorkedCase(self._name(states), chance, hep, formula, steps, parameter if is_named else "")

    def _looked_up(self, states: Evidence) -> Step:
        parameter, context = self._parameter(states), self._context(self.target, states)
        for parent in reversed(list(context)):
            fewer = {other: state for other, state in context.items() if other != parent}
            if not deciding_parents(self.network, self.target, fewer):
                context = fewer
        case = self._name(context) or "every case"
        is_named = parameter in self.network.kinds[self.target].site.spec.parameters
        hep = printed(self._columns(self.target, [states])[0, self.failure])
        return "From the table", f"{hep}{f' ({parameter})' if is_named else ''}, for {case}"

    def _parameter(self, states: Evidence) -> str:
        table = self.network.tables.get(self.target)
        if table is None or not isinstance(table.link, Linear):
            return ""
        position = table.link.parameter[tuple(self._context(self.target, states).values())]
        return self.network.parameters.names[position] if position >= 0 else ""

    def _name(self, states: Evidence) -> str:
        return spelled(self.network.spell(states))

    # The cases

    def _terms(self, nodes: Sequence[str], first: Sequence[str] = (), so_far: _Term | None = None) -> Iterator[_Term]:
        """The cases that settle the `first` nodes, and decide the columns of `nodes`. Likelier states come first."""
        so_far = so_far or _Term()
        unsettled = (node for node in first if node not in so_far.states)
        deciding = (self._next_to_settle(node, so_far.states) for node in nodes)
        if not (node := next(filter(None, itertools.chain(unsettled, deciding)), None)):
            yield so_far
            return
        chances = self._chances(node, so_far.states)
        for state in sorted(range(len(chances.values)), key=lambda state: -chances.values[state]):
            if chances.values[state]:
                term = so_far.times(chances, state)._replace(states={**so_far.states, node: state})
                yield from self._terms(nodes, first, term)

    def _few_terms(self, nodes: Sequence[str], so_far: _Term | None = None) -> list[_Term]:
        terms = list(itertools.islice(self._terms(nodes, (), so_far), _MOST_TERMS + 1))
        if len(terms) > _MOST_TERMS:
            raise _TooManyTermsError
        return terms

    def _next_to_settle(self, node: str, states: Evidence) -> str | None:
        for parent in deciding_parents(self.network, node, {**self.answers, **states}):
            return parent if self._stands_alone(parent) else self._next_to_settle(parent, states) or parent
        return None

    def _is_only_way(self, node: str) -> bool:
        """Whether a node's open causes bear on the HEP through this node alone."""
        causes = reach(self._causes, self._causes[node])
        if not causes.isdisjoint(self._unsure_causes):
            return False
        return all(
            effect == node or (effect in causes and effect not in self.answers)
            for cause in causes
            for effect in self._effects[cause]
            if effect in self.needed
        )

    def _chances(self, node: str, states: Evidence) -> _Chances:
        if isinstance(answer := self.answers.get(node), tuple):
            return _Chances(answer)
        return self._summed_up(node) if self._stands_alone(node) else self._column(node, states)

    def _sum_up(self, node: str) -> _Chances:
        """The probabilities of a node that stands alone."""
        try:
            terms = self._few_terms([node])
        except _TooManyTermsError:
            causes = reach(self.network.parents, [node])
            given = {other: answer for other, answer in self.answers.items() if other in causes}
            inferred = queries.posterior(self.engine, node, given).tolist()
            text = f"{self._by_state(node, inferred)}, by exact inference: its cases are too many to list"
            return _Chances(inferred, [*self._inputs(node, node), (node, text)])
        if not terms[0].states:
            return self._column(node, {})
        columns = [self._column(node, term.states) for term in terms]
        steps = [step for term in terms for step in term.steps] + [step for column in columns for step in column.steps]
        by_state = [
            [term.times(column, state) for term, column in zip(terms, columns, strict=True) if column.values[state]]
            for state in range(len(self.network.states[node]))
        ]
        values = [math.fsum(term.chance for term in summed) for summed in by_state]
        sums = {state: _sum(summed) for state, summed in enumerate(by_state) if summed}
        # One state can take what the others leave, if that loses no digits.
        rest = max((state for state in sums if values[state] >= 0.1), key=lambda state: len(sums[state]), default=None)
        if rest is not None:
            del sums[rest]
            sums[rest] = " - ".join(["1", *(printed(values[state]) for state in sums)])
        steps += [(self._name({node: state}), _equals(text, values[state])) for state, text in sums.items()]
        return _Chances(values, list(dict.fromkeys(steps)))

    # Bayes' rule, for answers to nodes that have open causes

    @functools.cached_property
    def _unsure_causes(self) -> list[str]:
        """The unsure nodes that are among the `telling` ones, or behind them."""
        behind = reach(self._causes, [cause for node in self.telling for cause in (node, *self.open_parents(node))])
        return [node for node, answer in self.answers.items() if node in behind and isinstance(answer, tuple)]

    def _with_likelihoods(self, term: _Term) -> _Term:
        for node in self.telling:
            term = term.times(self._column(node, term.states), self._state(node, term.states))
        return term

    def _given_answers(self, term: _Term) -> tuple[_Term, float, str]:
        """A case, with its probability given the answers, and the formula for that."""
        if not self.telling:
            return term, term.chance, term.formula
        term = self._with_likelihoods(term)
        [total], steps = self._chance_of_answers(tuple((node, term.states[node]) for node in self._unsure_causes))
        term = term._replace(steps=(*steps, *term.steps))
        return term, term.chance / total if total else 0, f"{term.formula} / {printed(total)}"

    def _sum_for_answers(self, unsure: tuple[tuple[str, int], ...]) -> _Chances:
        terms = list(map(self._with_likelihoods, self._few_terms(self.telling, _Term(dict(unsure)))))
        terms = [term for term in terms if term.chance]
        total, states = math.fsum(term.chance for term in terms), dict(unsure)
        answered = self._name({node: self._state(node, states) for node in self.telling})
        given = self._name({node: state for node, state in unsure if node not in self.telling})
        label = f"Probability of {answered}" + (f", where {given}" if given else "")
        return _Chances([total], [*(s for term in terms for s in term.steps), (label, _equals(_sum(terms), total))])

    # One column of a table

    def _state(self, node: str, states: Evidence) -> int:
        """As the case or the answers have it. A node that is still open does not matter, so any state will do."""
        if isinstance(state := states.get(node, self.answers.get(node)), int):
            return state
        return int(_allowed(self.network, node, self.answers)[0])

    def _context(self, node: str, states: Evidence) -> Evidence:
        return {parent: self._state(parent, states) for parent in self.network.parents[node]}

    def _columns(self, node: str, cases: Sequence[Evidence]) -> np.ndarray:
        """A row for each case."""
        codes = list(np.array([list(self._context(node, states).values()) for states in cases]).T)
        if formula := self.network.formulas.get(node):
            return formula.recipe.columns(codes, self.network.parameters.mean[formula.offset :]).T
        return np.broadcast_to(self.network.tables[node].values[tuple(codes)], (len(cases), self.engine.sizes[node]))

    def _column(self, node: str, states: Evidence) -> _Chances:
        values, kind = self._columns(node, [states])[0].tolist(), self.network.kinds[node]
        where = self._name({parent: states[parent] for parent in self.network.parents[node] if parent in states})
        label = f"{node}, where {where}" if where else node
        if kind.node.rules:
            decided = [] if where else [(node, f"{self.network.states[node][values.index(1)]}, by the answers")]
            return _Chances(values, [(f"Rule of {node}", kind.describe().summary), *decided])
        steps = self._equation_steps(node, states, range(len(values)))
        text = "; ".join(f"{step}: {formula}" for step, formula in steps) or self._by_state(node, values)
        return _Chances(values, [*self._inputs(node, node), (label, text)])

    def _by_state(self, node: str, values: Sequence[float]) -> str:
        return ", ".join(f"{state} {printed(p)}" for state, p in zip(self.network.states[node], values, strict=True))

    def _inputs(self, node: str, of: str = "") -> list[Step]:
        equation = self.network.kinds[node].equation
        steps = equation.inputs(self.answers, self.network.parameters.mean) if equation else []
        return [(f"{label} of {of}" if of else label, text) for label, text in steps]

    def _equation_steps(self, node: str, states: Evidence, wanted: Sequence[int]) -> list[Step]:
        if not (equation := self.network.kinds[node].equation):
            return []
        steps, column = equation.worked(self._context(node, states), wanted, self.network.parameters.mean)
        values = self._columns(node, [states])[0]
        if np.allclose(column, values, rtol=1e-9, atol=1e-12):
            return steps
        learned = printed(values[wanted[0]]) if len(wanted) == 1 else self._by_state(node, values.tolist())
        return [*steps, ("Learned", f"{learned}, after the records of this context")]


def _sum(terms: Sequence[_Term]) -> str:
    return " + ".join(term.formula for term in terms)


def _equals(formula: str, value: float) -> str:
    return formula if formula == printed(value) else f"{formula} = {printed(value)}"
