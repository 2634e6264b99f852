"""Proposals that owe nothing to where a chain stands, for a posterior whose shape changes along one axis.

That axis is cut into slices of width 1. Each slice has a multivariate t for the other coordinates, fitted by adaptive
importance sampling, so a chain can leap between the wide and the narrow end of a funnel, or to another mode.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

_FREEDOM, _ROUNDS, _TRIES = 5, 4, 192


class Points(NamedTuple):
    """One row a point."""

    others: np.ndarray
    along: np.ndarray


class Leaps:
    """The slices begin at `start`. `means` and `covariances` are first guesses, one for each slice."""

    def __init__(self, start: float, means: np.ndarray, covariances: np.ndarray, rng: np.random.Generator) -> None:
        self.start, self.means, self.rng = start, means, rng
        self.chances = np.full(len(means), 1 / len(means))
        self._spread(covariances)

    def _spread(self, covariances: np.ndarray) -> None:
        self.covariances, self.roots = covariances, np.linalg.cholesky(covariances)
        self.inverse_roots = np.linalg.inv(self.roots)
        self.log_volumes = np.log(np.diagonal(self.roots, axis1=1, axis2=2)).sum(axis=1)

    def adapt(self, log_posterior: Callable[[Points], np.ndarray], count: int) -> Points:
        """Fit each slice, and return `count` points that roughly follow the posterior."""
        slices = np.repeat(np.arange(len(self.means)), _TRIES)
        for _ in range(_ROUNDS):
            points = self._within(slices)
            logs = (log_posterior(points) - self.log_density(points)).reshape(-1, _TRIES)
            self._refit(points.others.reshape(*logs.shape, -1), logs)
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        # The root favours unlikely slices, since a rare mode can hold much of a HEP's mean.
        favoured = np.sqrt(weights.sum(axis=1)) + 1e-4
        self.chances = favoured / favoured.sum()
        picks = self.rng.choice(weights.size, count, p=weights.ravel())
        return Points(points.others[picks], points.along[picks])

    def _refit(self, others: np.ndarray, logs: np.ndarray) -> None:
        """A slice moves towards its weighted moments, as far as its effective draws bear out."""
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        trust = 1 / (1 + others.shape[2] * (weights**2).sum(axis=1, keepdims=True))
        self.means = self.means + trust * ((weights[:, None] @ others)[:, 0] - self.means)
        offsets = others - self.means[:, None]
        covariances = (offsets * weights[..., None]).transpose(0, 2, 1) @ offsets
        self._spread(self.covariances + trust[..., None] * (covariances - self.covariances))

    def draw(self, count: int) -> Points:
        """Independent proposals."""
        return self._within(np.searchsorted(np.cumsum(self.chances)[:-1], self.rng.random(count)))

    def _within(self, slices: np.ndarray) -> Points:
        noise = self.rng.standard_normal((len(slices), self.means.shape[1]))
        noise *= np.sqrt(_FREEDOM / self.rng.chisquare(_FREEDOM, (len(slices), 1)))
        others = self.means[slices] + np.einsum("pij,pj->pi", self.roots[slices], noise)
        return Points(others, self.start + slices + self.rng.random(len(slices)))

    def log_density(self, points: Points) -> np.ndarray:
        """Up to a constant."""
        slices = np.minimum((points.along - self.start).astype(int), len(self.means) - 1)
        noise = np.einsum("pij,pj->pi", self.inverse_roots[slices], points.others - self.means[slices])
        tails = (_FREEDOM + noise.shape[1]) / 2 * np.log1p(np.einsum("pi,pi->p", noise, noise) / _FREEDOM)
        return np.asarray(np.log(self.chances)[slices] - self.log_volumes[slices] - tails)
