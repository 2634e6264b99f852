"""Draws from the posterior of a few parameters with any priors. docs/methods/few-numbers.md describes the sampler.

Each parameter is put on a scale on which its prior is standard normal. A cloud of draws from that prior is then led to
the posterior, by raising the likelihood's power from 0 to 1 in steps (sequential Monte Carlo).
"""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .stopping import Budget, Posterior, Sweep, run_chains

_CLOUD = 1000
_FREEDOM = 10
"""Of the Student distribution that proposes moves. Its heavy tails keep a chain from sticking far out."""
_FIRST_ROUND, _MOST_SWEEPS = 20, 400


class Tempered(NamedTuple):
    """The posterior, and the logarithm of the records' probability under the prior."""

    posterior: Posterior
    log_evidence: float


def sample(
    values: Callable[[np.ndarray], np.ndarray],
    log_likelihood: Callable[[np.ndarray], np.ndarray],
    heps: Callable[[np.ndarray], np.ndarray],
    size: int,
    rng: np.random.Generator,
) -> Tempered:
    """`values` turns normal scores into parameters, which `log_likelihood` and `heps` take. Draws are the last axis."""
    cloud = _Cloud(lambda scores: log_likelihood(values(scores)), size, rng)
    log_evidence = 0.0
    while cloud.power < 1:
        log_evidence += cloud.heat()
        cloud.mix()
    sweeps = itertools.count()

    def sweep() -> Sweep:
        if next(sweeps) % _FIRST_ROUND == 0:
            cloud.adapt()
        theta = values(cloud.move())
        return Sweep(theta, heps(theta))

    return Tempered(run_chains(sweep, Budget(_FIRST_ROUND, _MOST_SWEEPS)), log_evidence)


class _Cloud:
    """Many Metropolis chains. Their moves are shaped by the cloud, and grow to fresh draws where it is normal."""

    def __init__(self, fit_of: Callable[[np.ndarray], np.ndarray], size: int, rng: np.random.Generator) -> None:
        self.fit_of, self.rng, self.power, self.step, self.accepted = fit_of, rng, 0.0, 1.0, 0.0
        self.scores = rng.standard_normal((size, _CLOUD))
        self.fit = fit_of(self.scores)

    def heat(self) -> float:
        """Raise the power as far as keeps half of the cloud in play, and return the gain in log evidence."""

        def weights(rise: float) -> np.ndarray:
            return np.asarray(np.exp(rise * (self.fit - self.fit.max())))

        def in_play(rise: float) -> bool:
            return bool(weights(rise).sum() ** 2 >= _CLOUD / 2 * (weights(rise) ** 2).sum())

        rise = 1 - self.power
        while not in_play(rise):
            rise /= 1.3
        weight, gain = weights(rise), rise * self.fit.max()
        picks = np.searchsorted(np.cumsum(weight), (np.arange(_CLOUD) + self.rng.random()) * weight.sum() / _CLOUD)
        picks = np.minimum(picks, _CLOUD - 1)
        self.scores, self.fit = self.scores[:, picks], self.fit[picks]
        self.power = 1.0 if rise == 1 - self.power else self.power + rise
        return float(gain + np.log(weight.mean()))

    def mix(self) -> None:
        """Move until the copies that heating made have gone their own ways."""
        self.adapt()
        travelled = 0.0
        for _ in range(40):
            self.move()
            if (travelled := travelled + self.accepted * self.step**2) > 1.5:
                break

    def adapt(self) -> None:
        """Shape the moves like the cloud as it is now."""
        self.centre = self.scores.mean(axis=1, keepdims=True)
        self.shape = np.linalg.cholesky(np.atleast_2d(np.cov(self.scores)) + 1e-14 * np.eye(len(self.scores)))
        self.unshape = np.linalg.inv(self.shape)

    def move(self) -> np.ndarray:
        """One Crank-Nicolson step that leaves the fitted Student distribution in place."""
        rng, size = self.rng, len(self.scores)
        old = self.unshape @ (self.scores - self.centre)
        distance = (old**2).sum(axis=0)
        scale = np.sqrt((_FREEDOM + distance) / rng.chisquare(_FREEDOM + size, _CLOUD))
        new = np.sqrt(1 - self.step**2) * old + self.step * scale * rng.standard_normal(old.shape)
        scores = self.centre + self.shape @ new
        fit = self.fit_of(scores)
        gain = self.power * (fit - self.fit) - ((scores**2).sum(axis=0) - (self.scores**2).sum(axis=0)) / 2
        gain += (_FREEDOM + size) / 2 * np.log((_FREEDOM + (new**2).sum(axis=0)) / (_FREEDOM + distance))
        accept = gain > -rng.standard_exponential(_CLOUD)
        self.scores, self.fit = np.where(accept, scores, self.scores), np.where(accept, fit, self.fit)
        self.accepted = float(accept.mean())
        self.step = min(self.step * np.exp(self.accepted - 0.3), 1.0)
        return self.scores
