"""The probability of each of many records, as a product of a circuit's terms.

This is variable elimination on tables that list only what each record leaves possible. Where a record leaves one entry
in a table, that entry is a factor of its probability, and is set aside. So a complete record is a product of single
cells, and causes that are open and independent never meet in one sum.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.limits import RECORD_WAYS
from ...core.network import Network
from ...core.records import distinct_rows
from ...core.tables import Linear, Link
from ...inference.ordering import smallest_first
from .circuit import ONE, Circuit, Multiples
from .record_evidence import TOO_OPEN, RecordEvidence


class Factor(NamedTuple):
    """A table with an entry for each record and each set of states that it leaves possible."""

    record: np.ndarray
    states: dict[str, np.ndarray]
    value: Multiples

    def take(self, entries: np.ndarray) -> "Factor":
        """Some of the entries."""
        states = {node: column[entries] for node, column in self.states.items()}
        return Factor(self.record[entries], states, self.value.take(entries))


class RecordChances(NamedTuple):
    """The logarithm of each record's probability is `log_scale`, plus `powers` times those of the terms."""

    powers: Any
    """A sparse matrix, of records by terms."""
    log_scale: np.ndarray
    """Minus infinity for a record that is impossible."""


def record_chances(circuit: Circuit, network: Network, nodes: Sequence[str], evidence: RecordEvidence) -> RecordChances:
    """From the tables of these nodes."""
    elimination = _Elimination(circuit, network, evidence)
    factors = [elimination.table(node) for node in sorted(nodes, key=lambda node: len(network.parents[node]))]
    factors += [elimination.weighing(scope, weights) for scope, weights in evidence.weights.items()]
    return elimination.run(factors)


def column_link(network: Network, node: str, codes: Sequence[np.ndarray]) -> Link | None:
    """How a list of a node's columns follows the parameters, if it does."""
    if node in network.formulas:
        return network.formulas[node].recipe.link(codes)
    link = network.tables[node].link
    if link is None or codes:
        return link and link.columns(codes)
    if isinstance(link, Linear):
        return Linear(*(np.asarray(part)[None] for part in link))
    return link._replace(parameter=link.parameter[None], constants=link.constants[None])


class _Elimination:
    def __init__(self, circuit: Circuit, network: Network, evidence: RecordEvidence) -> None:
        self.circuit, self.network, self.evidence, self.count = circuit, network, evidence, evidence.size
        self.log_scale = np.zeros(self.count)
        self.set_aside: list[tuple[np.ndarray, np.ndarray]] = []

    def _ways(self, scope: Sequence[str]) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        """Each record once for every set of states that its answers allow."""
        record, states = np.arange(self.count), dict[str, np.ndarray]()
        for node in scope:
            size = len(self.network.states[node])
            answer = self.evidence.codes.get(node, np.full(self.count, -1))[record]
            entry, turn = _repeated(np.where(answer < 0, size, 1))
            record, states = record[entry], {other: column[entry] for other, column in states.items()}
            states[node] = np.where(answer[entry] < 0, turn, answer[entry]).astype(np.int16)
        return record, states

    def table(self, node: str) -> Factor:
        network, parents = self.network, self.network.parents[node]
        record, states = self._ways((*parents, node))
        codes, state = [states[parent] for parent in parents], states[node]
        first, column = distinct_rows(codes, len(record))
        if link := column_link(network, node, [parent_states[first] for parent_states in codes]):
            cells, cell = distinct_rows([column, state], len(record))
            value = self.circuit.cells(link, column[cells], state[cells]).take(cell)
        else:
            value = Multiples(np.full(len(record), ONE), network.tables[node].values[(*codes, state)])
        if node in self.evidence.roots:
            stated = self.evidence.roots[node][state, record]
            is_stated = ~np.isnan(stated)
            value = Multiples(np.where(is_stated, ONE, value.term), np.where(is_stated, stated, value.coefficient))
        return Factor(record, states, value)

    def weighing(self, scope: Sequence[str], weights: np.ndarray) -> Factor:
        record, states = self._ways(scope)
        return Factor(record, states, Multiples(np.full(len(record), ONE), weights[(*states.values(), record)]))

    def run(self, factors: list[Factor]) -> RecordChances:
        from scipy.sparse import csr_array

        factors = self._consistent([factor.take(factor.value.coefficient > 0) for factor in factors])
        known = {node for node, codes in self.evidence.codes.items() if codes.min(initial=0) >= 0}
        factors = [self._settled(factor._replace(states=_without(factor.states, known))) for factor in factors]
        weight = {node: round(100 * math.log2(len(states))) for node, states in self.network.states.items()}
        for node in smallest_first([list(factor.states) for factor in factors], weight, ()):
            having = sorted((factor for factor in factors if node in factor.states), key=lambda f: len(f.record))
            factors = [factor for factor in factors if node not in factor.states]
            product = having[0]
            for factor in having[1:]:
                product = self._joined(product, factor)
            factors.append(self._settled(self._summed(product, node)))
        if any(factor.states for factor in factors):
            raise InputError(TOO_OPEN)
        record, term = (np.concatenate([np.zeros(0, int), *(part[i] for part in self.set_aside)]) for i in (0, 1))
        powers = csr_array((np.ones(len(term)), (record, term)), (self.count, self.circuit.size))
        return RecordChances(powers, self.log_scale)

    def _consistent(self, factors: list[Factor]) -> list[Factor]:
        """Without the states that any one table rules out. After a success, no cause of a noisy-MAX has acted."""
        possible = {
            node: np.ones((self.count, len(self.network.states[node])), dtype=bool)
            for factor in factors
            for node in factor.states
        }
        before = -1
        while before != (before := sum(len(factor.record) for factor in factors)):
            for i in [*reversed(range(len(factors))), *range(len(factors))]:
                factor = factors[i]
                allowed = np.logical_and.reduce([possible[n][factor.record, s] for n, s in factor.states.items()])
                factors[i] = factor = factor if allowed.all() else factor.take(allowed)
                for node, states in factor.states.items():
                    possible[node][:] = False
                    possible[node][factor.record, states] = True
        return factors

    def _settled(self, factor: Factor) -> Factor:
        """Set the only entries aside, and scale each record's largest coefficient to 1."""
        term, coefficient = factor.value
        largest = np.zeros(self.count)
        np.maximum.at(largest, factor.record, coefficient)
        with np.errstate(divide="ignore"):
            self.log_scale += np.log(largest)
        alone = (np.bincount(factor.record, minlength=self.count)[factor.record] == 1) & (term != ONE)
        self.set_aside.append((factor.record[alone], term[alone]))
        scaled = coefficient / np.maximum(largest, 1e-300)[factor.record]
        return factor._replace(value=Multiples(np.where(alone, ONE, term), scaled))

    def _joined(self, left: Factor, right: Factor) -> Factor:
        shared = [node for node in left.states if node in right.states]
        columns = [np.append(left.record, right.record), *(np.append(left.states[n], right.states[n]) for n in shared)]
        left_key, right_key = np.split(distinct_rows(columns, len(columns[0]))[1], [len(left.record)])
        order = np.argsort(right_key, kind="stable")
        start, end = np.searchsorted(right_key[order], [left_key, left_key + 1])
        entry, turn = _repeated(end - start)
        left, right = left.take(entry), right.take(order[start[entry] + turn])
        return Factor(left.record, left.states | right.states, self.circuit.products(left.value, right.value))

    def _summed(self, factor: Factor, node: str) -> Factor:
        factor = factor._replace(states=_without(factor.states, {node}))
        first, group = distinct_rows([factor.record, *factor.states.values()], len(factor.record))
        return factor.take(first)._replace(value=self.circuit.sums(factor.value, group, len(first)))


def _without(states: Mapping[str, np.ndarray], nodes: set[str]) -> dict[str, np.ndarray]:
    return {node: column for node, column in states.items() if node not in nodes}


def _repeated(times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each position so many times, and which of its copies each is."""
    if times.sum() > RECORD_WAYS:
        raise InputError(TOO_OPEN)
    entry = np.repeat(np.arange(len(times)), times)
    return entry, np.arange(len(entry)) - (np.cumsum(times) - times)[entry]
