"""Whom the panels of experts follow, before and after learning.

Each expert's name has its own exponential variates, and in each draw a panel follows the expert with the least variate
over weight. So every panel keeps its weights, equal panels always agree, panels that overlap agree in part, and panels
with no name in common are independent.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from .distributions import Sampled
from .graphs import connected
from .parameters import Parameters
from .records import distinct_rows
from .streams import POSTERIOR, Source, finishing_times

_RACES = 50_000
"""Simulated for each expert of each panel, to find how often panels that overlap agree."""


def expert_cases(parameters: Parameters, positions: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
    """The joint cases of whom the panels follow: each one's probability, and its 0 or 1 for each of these positions."""
    probabilities, followed = np.ones(1), [frozenset[int]()]
    for group in _overlapping(parameters, _panels_among(parameters, positions)):
        chances, winners = _joint_winners(parameters, group)
        probabilities = np.outer(probabilities, chances).ravel()
        followed = [earlier.union(case) for earlier in followed for case in winners.tolist()]
    values = np.array([[position in case for position in positions] for case in followed], dtype=float)
    return probabilities, values.reshape(len(followed), len(positions))


def _panels_among(parameters: Parameters, positions: Sequence[int]) -> list[tuple[int, ...]]:
    wanted = set(map(int, positions))
    return [panel for panel in parameters.panels if not wanted.isdisjoint(panel)]


def _overlapping(parameters: Parameters, panels: Sequence[tuple[int, ...]]) -> list[list[tuple[int, ...]]]:
    """The panels, in groups that have no expert in common."""
    groups = connected([[parameters.experts[i] for i in panel] for panel in panels])
    return [[panels[k] for k in group] for group in groups]


def _joint_winners(parameters: Parameters, panels: Sequence[tuple[int, ...]]) -> tuple[np.ndarray, np.ndarray]:
    """Each case's probability, and the position that wins in each panel. Every panel's own weights hold exactly."""
    trust = parameters.mean
    if len(panels) == 1:
        return trust[list(panels[0])], np.array(panels[0])[:, None]
    names = sorted({parameters.experts[i] for panel in panels for i in panel})
    weights = np.zeros((len(panels), len(names), 1))
    position = np.zeros((len(panels), len(names)), dtype=int)
    for k, panel in enumerate(panels):
        rows = [names.index(parameters.experts[i]) for i in panel]
        weights[k, rows, 0], position[k, rows] = trust[list(panel)], panel
    # As many races are run for each winner of each panel, so that an expert of tiny weight has cases too.
    rng, races = np.random.default_rng(0), []
    for k, winner in np.argwhere(weights[..., 0] > 0):
        variates = rng.standard_exponential((len(names), _RACES))
        time, variates[winner] = variates[winner].copy(), 0
        first = finishing_times(variates + weights[k] * time, weights).argmin(axis=1)
        races.append(np.take_along_axis(position, first, axis=1))
    winners = np.hstack(races)
    first_race, case = distinct_rows(list(winners), winners.shape[1])
    cases = winners[:, first_race].T
    chances = np.bincount(case) / (1 / trust[cases]).sum(axis=1)
    for _ in range(200):  # Iterative proportional fitting takes the simulation's error out of the margins.
        for in_panel in cases.T:
            chances *= trust[in_panel] / np.bincount(in_panel, chances)[in_panel]
    return chances, cases


@dataclass(eq=False)
class _Columns:
    """Picks the columns of a joint posterior, so that its panels follow the experts who win the race."""

    experts: Sequence[Sequence[str]]
    """The names in each panel."""
    followed: np.ndarray
    """For each panel and column: which of these names it follows."""
    _last: tuple[Source, int, np.ndarray] | None = field(default=None, repr=False)

    def __call__(self, source: Source, samples: int) -> np.ndarray:
        last = self._last  # Every row of the posterior asks for the same columns.
        if last is None or last[:2] != (source, samples):
            last = self._last = source, samples, self._pick(source, samples)
        return last[2]

    def _pick(self, source: Source, samples: int) -> np.ndarray:
        names = sorted(set().union(*self.experts))
        variates = source.variates(names, samples)
        cases = [(np.arange(samples), source.generator().permutation(self.followed.shape[1]))]
        for experts, followed in zip(self.experts, self.followed, strict=True):
            rows, split = np.array([names.index(expert) for expert in experts]), []
            for draws, columns in cases:
                trust = np.bincount(followed[columns], minlength=len(rows))[:, None] / len(columns)
                times = finishing_times(variates[np.ix_(rows, draws)], trust)
                winner, time = times.argmin(axis=0), times.min(axis=0)
                # What is left of the losers' variates, and the winning time, are exponential again and say nothing of
                # who won. So the next panel can race on them, at its trust given this winner.
                variates[np.ix_(rows, draws)] -= trust * time
                variates[rows[winner], draws] = time
                split += [(draws[winner == k], columns[followed[columns] == k]) for k in np.unique(winner)]
            cases = split
        picked = np.empty(samples, dtype=int)
        for draws, columns in cases:
            picked[draws] = np.resize(columns, len(draws))
        return picked


def with_joint_posterior(
    parameters: Parameters,
    positions: Sequence[int],
    mean: np.ndarray,
    draws: np.ndarray,
    batch_means: np.ndarray,
) -> Parameters:
    """The parameters with these replaced by one joint posterior, which has a row for each and holds panels whole."""
    row_of = {int(position): row for row, position in enumerate(positions)}
    if not row_of:
        return parameters
    columns = None
    if panels := _panels_among(parameters, positions):
        experts = [[parameters.experts[i] for i in panel] for panel in panels]
        columns = _Columns(experts, np.array([draws[[row_of[i] for i in panel]].argmax(axis=0) for panel in panels]))
    sampled = {
        i: Sampled(float(mean[row]), draws[row], parameters.distributions[i].domain, batch_means[row], columns)
        for i, row in row_of.items()
    }
    return parameters.replaced(sampled, dict.fromkeys(sampled, (min(sampled), POSTERIOR)), sampled)
