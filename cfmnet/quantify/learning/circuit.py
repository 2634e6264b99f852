"""Sums of products of table cells, to be worked out for many values of the parameters.

Many records share most of their arithmetic. Each term is therefore kept once: a new one is evaluated at a few random
points, and if it is a multiple of an old one there, it is that one.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...core.tables import Link, Values

ONE = 0
"""The term that is the constant 1."""
_POINTS = 3
_DIGITS = 2.0**38


class Multiples(NamedTuple):
    """A list of expressions, each a number times one of the circuit's terms."""

    term: np.ndarray
    coefficient: np.ndarray

    def take(self, rows: np.ndarray) -> "Multiples":
        """Some of them."""
        return Multiples(self.term[rows], self.coefficient[rows])


class Cells(NamedTuple):
    """Terms that are cells of one table."""

    terms: np.ndarray
    link: Link
    """Of a list of columns."""
    column: np.ndarray
    state: np.ndarray

    def keeping(self, rows: np.ndarray) -> "Cells":
        columns, column = np.unique(self.column[rows], return_inverse=True)
        return Cells(self.terms[rows], self.link.columns([columns]), column, self.state[rows])

    def inputs(self) -> np.ndarray:
        return np.zeros(0, dtype=int)

    def renumbered(self, number: np.ndarray) -> "Cells":
        return self._replace(terms=number[self.terms])

    def values(self, known: np.ndarray, parameters: Values) -> np.ndarray:
        return np.asarray(self.link.at(parameters)[self.column, self.state])


class _Products(NamedTuple):
    terms: np.ndarray
    left: np.ndarray
    right: np.ndarray

    def keeping(self, rows: np.ndarray) -> "_Products":
        return _Products(self.terms[rows], self.left[rows], self.right[rows])

    def inputs(self) -> np.ndarray:
        return np.append(self.left, self.right)

    def renumbered(self, number: np.ndarray) -> "_Products":
        return _Products(number[self.terms], number[self.left], number[self.right])

    def values(self, known: np.ndarray, parameters: Values) -> np.ndarray:
        return np.asarray(known[self.left] * known[self.right])


class _Sums(NamedTuple):
    terms: np.ndarray
    weights: Any
    """A sparse matrix, of these terms by all earlier ones."""

    def keeping(self, rows: np.ndarray) -> "_Sums":
        return _Sums(self.terms[rows], self.weights[np.flatnonzero(rows)])

    def inputs(self) -> np.ndarray:
        return np.asarray(self.weights.indices)

    def renumbered(self, number: np.ndarray) -> "_Sums":
        from scipy.sparse import csr_array

        terms, old = number[self.terms], self.weights
        return _Sums(terms, csr_array((old.data, number[old.indices], old.indptr), (len(terms), terms[0])))

    def values(self, known: np.ndarray, parameters: Values) -> np.ndarray:
        return np.asarray(self.weights @ known[: self.weights.shape[1]])


_Layer = Cells | _Products | _Sums


class Program(NamedTuple):
    """The part of a circuit that some of its terms need."""

    layers: list[_Layer]
    size: int
    outputs: np.ndarray

    def __call__(self, parameters: Values, draws: int) -> np.ndarray:
        """The wanted terms by the draws."""
        known = np.empty((self.size, draws))
        known[ONE] = 1
        for layer in self.layers:
            known[layer.terms[0] : layer.terms[-1] + 1] = layer.values(known, parameters)
        return np.asarray(known[self.outputs])

    def parameters(self) -> np.ndarray:
        """The positions of those that it reads."""
        used = [layer.link.used() for layer in self.layers if isinstance(layer, Cells)]
        return np.unique(np.concatenate([np.zeros(0, dtype=int), *used]))


class Circuit:
    """`probes` gives some values of the parameters, which range widely enough to tell any two cells apart."""

    def __init__(self, probes: Values, count: int) -> None:
        self._probes, self._count = probes, count
        # Averages of the probes keep what is true of all of them: that a cell is 0, or that a column adds up to 1.
        self._averages = np.random.default_rng(0).dirichlet(np.ones(count), _POINTS).T
        self._at_points = np.ones((1, _POINTS))
        self._by_shape = {0j: ONE}
        self._layers: list[_Layer] = []

    @property
    def size(self) -> int:
        """How many terms it has."""
        return len(self._at_points)

    @property
    def cell_layers(self) -> list[Cells]:
        """The terms that are single cells."""
        return [layer for layer in self._layers if isinstance(layer, Cells)]

    def cells(self, link: Link, column: np.ndarray, state: np.ndarray) -> Multiples:
        """These cells of a list of columns."""
        table = link.at(self._probes)
        at_points = (np.broadcast_to(table, (*table.shape[:-1], self._count)) @ self._averages)[column, state]
        return self._add(at_points, lambda terms, new: Cells(terms, link, column[new], state[new]))

    def products(self, left: Multiples, right: Multiples) -> Multiples:
        """Entry by entry."""
        term, coefficient = left.term + right.term, left.coefficient * right.coefficient
        both = (left.term != ONE) & (right.term != ONE)
        pairs, which = np.unique(left.term[both] * self.size + right.term[both], return_inverse=True)
        first, second = np.divmod(pairs, self.size)
        at_points = self._at_points[first] * self._at_points[second]
        made = self._add(at_points, lambda terms, new: _Products(terms, first[new], second[new])).take(which)
        term[both], coefficient[both] = made.term, coefficient[both] * made.coefficient
        return Multiples(term, coefficient)

    def sums(self, parts: Multiples, group: np.ndarray, groups: int) -> Multiples:
        """The total of each group of parts."""
        from scipy.sparse import csr_array

        weights = csr_array((parts.coefficient, (group, parts.term)), (groups, self.size))
        return self._add(weights @ self._at_points, lambda terms, new: _Sums(terms, weights[new]))

    def _add(self, at_points: np.ndarray, layer: Callable[[np.ndarray, np.ndarray], _Layer]) -> Multiples:
        """`layer` gets the numbers of the new terms, and which of these expressions they are."""
        is_zero = np.asarray(~(at_points > 0).all(axis=1))
        logs = np.log(np.where(is_zero[:, None], 1, at_points))
        ratios = np.round((logs[:, 1:] - logs[:, :1]) * _DIGITS)
        shapes, first, which = np.unique(ratios[:, 0] + 1j * ratios[:, 1], return_index=True, return_inverse=True)
        terms = np.array([self._by_shape.setdefault(shape, len(self._by_shape)) for shape in shapes.tolist()], int)
        if (is_new := terms >= self.size).any():
            self._layers.append(layer(terms[is_new], first[is_new]))
            self._at_points = np.vstack([self._at_points, at_points[first[is_new]]])
        return Multiples(terms[which], np.where(is_zero, 0, at_points[:, 0] / self._at_points[terms[which], 0]))

    def program(self, wanted: np.ndarray) -> Program:
        """What it takes to work these terms out."""
        needed = np.zeros(self.size, dtype=bool)
        needed[ONE] = needed[wanted] = True
        kept: list[_Layer] = []
        for layer in reversed(self._layers):
            if (rows := needed[layer.terms]).any():
                kept.append(layer.keeping(rows))
                needed[kept[-1].inputs()] = True
        number = np.cumsum(needed) - 1
        return Program([layer.renumbered(number) for layer in reversed(kept)], int(needed.sum()), number[wanted])
