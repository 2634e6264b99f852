"""Uncertain columns of a node with more than two states: a Dirichlet distribution, as a chain of betas.

The first beta is the first state's probability, the second is the second state's share of what is left, and so on.
"""

from collections.abc import Sequence

import numpy as np

from ..core.distributions import Beta, Point
from ..core.kind import Kind
from ..core.tables import Computed, Table


def with_dirichlets(kind: Kind, table: Table, owner: np.ndarray, labels: Sequence[str]) -> Table:
    """Each row with experience becomes uncertain. `owner` has the row of each column, and `labels` their names."""
    assert table.experience is not None
    size = table.values.shape[-1]
    positions = np.full((len(labels), size - 1), -1)
    rows, first = np.unique(owner, return_index=True)
    for row, column in zip(rows.tolist(), first.tolist(), strict=True):
        counts = table.values.reshape(-1, size)[column] * table.experience.flat[column]
        for state in range(size - 1) if counts.any() else ():
            count, later = float(counts[state]), float(counts[state + 1 :].sum())
            share = Beta.of(count, later) if count and later else Point(float(count > 0))
            positions[row, state] = kind.site.parameters.add(f"{labels[row]}: {kind.node.states[state]}", share)
    kind.site.parameters.dirichlets += [tuple(shares) for shares in positions.tolist() if shares[0] >= 0]
    constants = np.concatenate([table.values, table.experience[..., None]], axis=-1)
    return table._replace(link=Computed(positions[owner], constants, _column, multilinear=True))


def _column(shares: np.ndarray, constants: np.ndarray) -> np.ndarray:
    ones = np.ones_like(shares[:1])
    drawn = np.concatenate([shares, ones]) * np.concatenate([ones, np.cumprod(1 - shares, axis=0)])
    return np.where(constants[-1] > 0, drawn, constants[:-1])
