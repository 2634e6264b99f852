"""Errors that go together: each source's draws are put in the order in which they raise the HEP."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.parameters import Parameters
from ..core.streams import Stream

_CHUNK_CELLS = 2**21


class ErrorSource(NamedTuple):
    """Rows of the draws that err as one: a parameter, a method's contexts, or the shares of a Dirichlet column."""

    rows: list[int]
    is_dirichlet: bool = False


def sources_of_error(parameters: Parameters, positions: Sequence[int]) -> list[ErrorSource]:
    """Among these parameters, leaving out those that keep their own draws."""
    row_of = {i: row for row, i in enumerate(positions) if i not in parameters.apart}
    columns = [shares for shares in parameters.dirichlets if all(i in row_of for i in shares)]
    sources = [
        ErrorSource([row_of.pop(i) for i in shares], is_dirichlet=True)
        for shares in columns
        if any(parameters.distributions[i].uncertain for i in shares)
    ]
    by_source: dict[Stream, list[int]] = {}
    for i, row in row_of.items():
        if parameters.distributions[i].uncertain:
            by_source.setdefault(parameters.source(i), []).append(row)
    return [*sources, *map(ErrorSource, by_source.values())]


def put_in_step(
    theta: np.ndarray,
    means: np.ndarray,
    sources: Sequence[ErrorSource],
    hep: Callable[[np.ndarray], np.ndarray],
    slopes: np.ndarray | None,
) -> None:
    """Reorder the draws in place, from the lowest HEP to the highest that each source gives with the others at means.

    `hep` gives the HEP for columns of parameter values. Its `slopes` save asking it, where it is linear.
    """
    scalars = [source.rows for source in sources if not source.is_dirichlet]
    for rows in scalars:
        for row in rows:
            theta[row].sort()
    if slopes is None:
        ends = (theta.shape[1] // 20, -1 - theta.shape[1] // 20)
        moves = [(rows, theta[rows, end]) for rows in scalars for end in ends]
        low, high = _one_at_a_time(hep, means, moves).reshape(-1, 2).T
        lowers = (high < low * (1 - 1e-12)).tolist()
    else:
        lowers = [slopes[rows].sum() < 0 for rows in scalars]
    for rows, reverse in zip(scalars, lowers, strict=True):
        if reverse:
            theta[rows] = theta[rows, ::-1]
    # A column's draws stay whole, so the order of its states does not matter. The HEP is about linear in the column.
    columns = [source.rows for source in sources if source.is_dirichlet]
    moves = [(rows, shares) for rows in columns for shares in _towards_each_state(means[rows])]
    heps = iter(_one_at_a_time(hep, means, moves))
    for rows in columns:
        by_state = np.fromiter(heps, float, len(rows) + 1)
        theta[rows] = theta[rows][:, np.argsort(by_state @ _probabilities(theta[rows]))]


def _one_at_a_time(
    hep: Callable[[np.ndarray], np.ndarray], means: np.ndarray, moves: Sequence[tuple[list[int], np.ndarray]]
) -> np.ndarray:
    """For each move, the HEP with its rows at its values and all others at their means."""
    step, heps = max(_CHUNK_CELLS // len(means), 1), [np.empty(0)]
    for start in range(0, len(moves), step):
        chunk = moves[start : start + step]
        theta = np.repeat(means[:, None], len(chunk), axis=1)
        for column, (rows, values) in enumerate(chunk):
            theta[rows, column] = values
        heps.append(hep(theta))
    return np.concatenate(heps)


def _probabilities(shares: np.ndarray) -> np.ndarray:
    """From each state's share of what the earlier states leave, draws last."""
    ones = np.ones_like(shares[:1])
    return np.asarray(np.concatenate([shares, ones]) * np.concatenate([ones, np.cumprod(1 - shares, axis=0)]))


def _towards_each_state(shares: np.ndarray) -> np.ndarray:
    """For each state, the shares of the column once a little of its probability is moved to that state."""
    moved = 0.99 * _probabilities(shares) + 0.01 * np.eye(len(shares) + 1)
    left = np.cumsum(moved[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(moved / np.maximum(left, 1e-300))[:, :-1]
