"""A table whose columns are worked out from a few parameters, by a function of the parents' states."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...core.kind import Kind
from ...core.limits import check_table_size
from ...core.tables import Computed, Formula, Link, Recipe, Request, Table

ColumnFunction = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From the parameters' values and the parents' states to the node's probabilities; see `Computed.column`."""
BuildChain = Callable[[Request], Table]
"""Builds the same table from small hidden ones, which take in one parent at a time."""
_FEW_COLUMNS = 128
_MANY_COLUMNS = 2**16


def worked_table(
    kind: Kind,
    parents: tuple[str, ...],
    positions: Sequence[int],
    column: ColumnFunction,
    chain: BuildChain | None = None,
) -> Table | Formula:
    """The whole table if it is small, and otherwise the recipe for it."""
    sizes = list(map(kind.site.words.size, parents))
    recipe = Worked(sizes, len(kind.node.states), np.array(positions), column, chain)
    if math.prod(sizes) > (_FEW_COLUMNS if chain else _MANY_COLUMNS):
        return Formula(parents, recipe)
    return recipe.build(Request(kind.name, parents, [None] * len(parents), kind.site.parameters, 0, whole=True))


class Worked(Recipe):
    """Builds the columns that the evidence leaves open, or else the chain."""

    linear = False

    def __init__(
        self, sizes: list[int], states: int, positions: np.ndarray, column: ColumnFunction, chain: BuildChain | None
    ) -> None:
        self._sizes, self._states, self._positions, self._column, self._chain = sizes, states, positions, column, chain
        self.factorises = chain is not None

    def build(self, request: Request) -> Table:
        if self._chain and not request.whole:
            return self._chain(request)
        shape = [self._sizes[i] for i in request.open]
        check_table_size(request.node, (*shape, self._states))
        codes = np.empty((*shape, len(self._sizes)), dtype=np.int16)
        codes[...] = [state or 0 for state in request.known]
        for i, states in zip(request.open, np.indices(shape, sparse=True), strict=True):
            codes[..., i] = states
        link = Computed.shared(self._positions + request.offset, codes, self._column)
        return link.table(tuple(request.parents[i] for i in request.open), request.parameters)

    def columns(self, codes: Sequence[np.ndarray], theta: np.ndarray) -> np.ndarray:
        return np.asarray(self.link(codes).at(lambda positions: theta[positions][..., None])[..., 0].T)

    def link(self, codes: Sequence[np.ndarray]) -> Link:
        return Computed.shared(self._positions, np.transpose(codes), self._column)


def by_state(figures: np.ndarray, states: np.ndarray) -> np.ndarray:
    """For each column, the figure of its parent's state. `figures` has a number for each state, or a row of draws."""
    return np.asarray(figures[states] if figures.ndim == 1 else figures.reshape(len(figures), -1)[states[..., 0]])
