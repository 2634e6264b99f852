"""Uncertain columns of a node with more than two states: a Dirichlet distribution, as a chain of betas.

The first beta is the first state's probability, the second is the second state's share of what is left, and so on.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..core.distributions import Beta, Point
from ..core.kind import Kind
from ..core.parameters import ParameterList
from ..core.schema import Parameter
from ..core.tables import Computed, Link, Table


def with_dirichlets(
    kind: Kind, table: Table, owner: np.ndarray, labels: Sequence[str], placeholders: Sequence[str | None]
) -> Table:
    """Each row with experience becomes uncertain. `owner` has the row of each column, and the rest goes by row."""
    assert table.experience is not None
    states = kind.node.states
    positions = np.full((len(labels), len(states) - 1), -1)
    rows, first = np.unique(owner, return_index=True)
    for row, column in zip(rows.tolist(), first.tolist(), strict=True):
        if (counts := table.values.reshape(-1, len(states))[column] * table.experience.flat[column]).any():
            names = [f"{labels[row]}: {state}" for state in states]
            positions[row] = _add_shares(kind.site.parameters, counts, names, placeholders[row])
    constants = np.concatenate([table.values, table.experience[..., None]], axis=-1)
    return table._replace(link=Computed(positions[owner], constants, _column, multilinear=True))


def dirichlet_link(
    parameters: ParameterList,
    values: np.ndarray,
    trials: Mapping[tuple[int, ...], float],
    name: Callable[[tuple[int, ...], int], str],
    start: Link | None,
) -> Computed:
    """The link of a table in which these columns are worth so many trials. The others keep what `start` gives them."""
    if isinstance(start, Computed):
        positions, constants = np.array(start.parameter), np.array(start.constants)
    else:
        positions = np.full((*values.shape[:-1], values.shape[-1] - 1), -1)
        constants = np.concatenate([values, np.zeros_like(values[..., :1])], axis=-1)
    for column, worth in trials.items():
        names = [name(column, state) for state in range(values.shape[-1])]
        positions[column], constants[column][-1] = _add_shares(parameters, worth * values[column], names), worth
    return Computed(positions, constants, _column, multilinear=True)


def is_dirichlet(link: Link) -> bool:
    """Whether a link's columns are such chains of betas."""
    return isinstance(link, Computed) and link.column is _column


def _add_shares(
    parameters: ParameterList, counts: np.ndarray, names: Sequence[str], placeholder: str | None = None
) -> list[int]:
    positions = []
    for state in range(len(counts) - 1):
        count, later = float(counts[state]), float(counts[state + 1 :].sum())
        is_uncertain = count > 0 and later > 0
        if placeholder:
            figures = {"alpha": count, "beta": later} if is_uncertain else {"value": float(count > 0)}
            said = Parameter.model_validate({**figures, "placeholder": placeholder})
            positions.append(parameters.add_given(names[state], said))
        else:
            share = Beta.of(count, later) if is_uncertain else Point(float(count > 0))
            positions.append(parameters.add(names[state], share))
    parameters.dirichlets.append(tuple(positions))
    return positions


def _column(shares: np.ndarray, constants: np.ndarray) -> np.ndarray:
    ones = np.ones_like(shares[:1])
    drawn = np.concatenate([shares, ones]) * np.concatenate([ones, np.cumprod(1 - shares, axis=0)])
    return np.where(constants[-1] > 0, drawn, constants[:-1])
