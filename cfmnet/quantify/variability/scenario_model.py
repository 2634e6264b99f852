"""Groups on like scenarios: the logit of a HEP is the scenario's difficulty plus the group's random effect.

For each sigma on a grid, Laplace's approximation gives its weight and a first set of draws. A few rounds of Hamiltonian
Monte Carlo then give those draws the skew that few failures cause.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.special import expit, logit, softmax

from .groups import Cells

DRAWS = 4_000
_SIGMAS = 40
_SCENARIO_SD, _COMMON_SD = 3.0, 5.0
"""The prior on the logit scale: of a scenario about all scenarios, and of those about the lumped rate."""
_ROUNDS, _LEAPS = 6, 3
_NEW_GROUPS = 50


class AdjustedHeps(NamedTuple):
    """Draws of the HEP on the table's whole mix of scenarios."""

    groups: np.ndarray
    """One row a group."""
    new_group: np.ndarray
    sigma: np.ndarray

    def hep(self, levels: Sequence[float]) -> tuple[float, list[float]]:
        """The mean and quantiles of a new group."""
        return float(self.new_group.mean()), np.quantile(self.new_group, levels).tolist()

    def ratios(self, levels: Sequence[float]) -> np.ndarray:
        """For each group, the quantiles of its HEP over the average of the groups' HEPs."""
        return np.asarray(np.quantile(self.groups / self.groups.mean(axis=0), levels, axis=1).T)


def adjusted_heps(cells: Cells, spread: tuple[float, float], seed: int, draws: int = DRAWS) -> AdjustedHeps:
    """What each group, and a new one, would do on all the table's runs. Sigma is uniform between the bounds."""
    rng, model = np.random.default_rng(seed), _Regression(cells)
    edges = spread[0] + (spread[1] - spread[0]) * np.linspace(0, 1, _SIGMAS + 1) ** 2
    sigmas, modes, log_weights = (edges[1:] + edges[:-1]) / 2, [], []
    mode = np.zeros((model.size, 1))
    for sigma in sigmas:
        mode = model.mode(mode, sigma)
        log_volume = -np.log(np.diag(model.curvature(mode, sigma))).sum() - model.groups * np.log(sigma)
        modes.append(mode)
        log_weights.append(model.log_density(mode, sigma)[0] + log_volume)
    shares = np.cumsum(softmax(log_weights + np.log(np.diff(edges))))
    counts = np.diff(np.round(draws * shares).astype(int), prepend=0)
    parts = [model.draw(*each, rng) for each in zip(modes, sigmas, counts, strict=True) if each[2]]
    difficulty, effects = np.split(np.hstack(parts), [model.scenarios])
    mix = np.bincount(cells.scenario, cells.trials) / cells.trials.sum()

    def on_the_mix(effects: np.ndarray) -> np.ndarray:
        return np.array([mix @ expit(model.lumped + difficulty + effect) for effect in effects])

    drawn = np.repeat(sigmas, counts)
    return AdjustedHeps(on_the_mix(effects), on_the_mix(drawn * rng.standard_normal((_NEW_GROUPS, draws))), drawn)


class _Regression:
    """The parameters are the scenarios' difficulties and then the groups' effects, with one column for each draw."""

    def __init__(self, cells: Cells) -> None:
        self.scenarios, self.groups = int(cells.scenario.max()) + 1, int(cells.group.max()) + 1
        self.size = self.scenarios + self.groups
        self.lumped = logit((cells.failures.sum() + 0.5) / (cells.trials.sum() + 1))
        self._failures, self._trials = cells.failures[:, None], cells.trials[:, None]
        rows = np.tile(np.arange(len(cells.trials)), 2)
        columns = np.concatenate([cells.scenario, self.scenarios + cells.group])
        self._design = sparse.csr_array((np.ones(len(rows)), (rows, columns)))
        self._transposed = self._design.T.tocsr()
        self._scenario_precision = np.linalg.inv(_SCENARIO_SD**2 * np.eye(self.scenarios) + _COMMON_SD**2)

    def log_density(self, x: np.ndarray, sigma: float) -> np.ndarray:
        logits = self.lumped + self._design @ x
        likelihood = self._failures * logits - self._trials * np.logaddexp(0, logits)
        return np.asarray(likelihood.sum(axis=0) - (x * self._prior_pull(x, sigma)).sum(axis=0) / 2)

    def curvature(self, x: np.ndarray, sigma: float) -> np.ndarray:
        """The upper Cholesky factor of minus the log density's Hessian, at one point."""
        heps = self._heps(x)
        information = (self._transposed @ self._design.multiply(self._trials * heps * (1 - heps))).toarray()
        return np.asarray(linalg.cholesky(information + self._prior_pull(np.eye(self.size), sigma)))

    def mode(self, x: np.ndarray, sigma: float) -> np.ndarray:
        """Newton's method from `x`. The density is log-concave, and a step that overshoots is halved."""
        for _ in range(100):
            slope = self._slope(x, sigma)
            step = linalg.cho_solve((self.curvature(x, sigma), False), slope)
            if (step * slope).sum() < 1e-3:
                break
            height = self.log_density(x, sigma)[0]
            while self.log_density(x + step, sigma)[0] < height:
                step /= 2
            x = x + step
        return x

    def draw(self, mode: np.ndarray, sigma: float, count: int, rng: np.random.Generator) -> np.ndarray:
        """Each draw is a chain of its own, which moves in coordinates where Laplace's normal is a standard one."""
        scale = linalg.solve_triangular(self.curvature(mode, sigma), np.eye(self.size))
        x = mode + scale @ rng.standard_normal((self.size, count))
        for _ in range(_ROUNDS):
            momentum, step = rng.standard_normal(x.shape), rng.uniform(0.3, 1.0, count) / self.size**0.25
            before = self.log_density(x, sigma) - (momentum**2).sum(axis=0) / 2
            moved = x
            for _ in range(_LEAPS):
                moved = moved + step / 2 * (scale @ momentum)
                momentum = momentum + step * (scale.T @ self._slope(moved, sigma))
                moved = moved + step / 2 * (scale @ momentum)
            after = self.log_density(moved, sigma) - (momentum**2).sum(axis=0) / 2
            x = np.where(rng.exponential(size=count) > before - after, moved, x)
        return np.asarray(x)

    def _heps(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(expit(self.lumped + self._design @ x))

    def _slope(self, x: np.ndarray, sigma: float) -> np.ndarray:
        residuals = self._failures - self._trials * self._heps(x)
        return np.asarray(self._transposed @ residuals - self._prior_pull(x, sigma))

    def _prior_pull(self, x: np.ndarray, sigma: float) -> np.ndarray:
        """The prior's precision matrix times `x`."""
        return np.vstack([self._scenario_precision @ x[: self.scenarios], x[self.scenarios :] / sigma**2])
