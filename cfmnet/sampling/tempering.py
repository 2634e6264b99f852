"""Draws from the posterior under any priors and any likelihood. docs/methods/learning.md describes the sampler.

Each parameter is put on a scale on which its prior is standard normal. A cloud of draws from that prior is then led to
the posterior, by raising the likelihood's power from 0 to 1 in steps (sequential Monte Carlo).
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.distributions import Distribution
from ..core.limits import BATCHES
from ..core.progress import steps
from .normal_scores import NormalScores
from .stopping import Budget, Posterior, Sweep, run_chains

_CLOUD = 1024
_FIRST_ROUND, _MOST_SWEEPS, _MOST_WORK = 20, 400, 1_000_000
_BRIDGE_ROUNDS = 8


class Target(NamedTuple):
    """What to sample. Both functions take the parameters as rows, with the draws as columns."""

    priors: Sequence[Distribution]
    log_likelihood: Callable[[np.ndarray], np.ndarray]
    heps: Callable[[np.ndarray], np.ndarray]
    """What the stopping rule watches."""
    work: int
    """About how many steps of arithmetic one likelihood takes."""


class Tempered(NamedTuple):
    """The posterior, and the logarithm of the records' probability under the prior, by each batch of chains."""

    posterior: Posterior
    log_evidence: np.ndarray


def sample(target: Target, rng: np.random.Generator, *, with_evidence: bool = False) -> Tempered:
    """Without `with_evidence`, the evidence is left at 0."""
    cloud = _Cloud(target, rng)
    for percent in steps("Approaching the posterior", range(1, 101)):
        while cloud.progress < percent / 100:
            cloud.heat()
            cloud.mix()
    sweeps = itertools.count()

    def sweep() -> Sweep:
        if next(sweeps) % _FIRST_ROUND == 0:
            cloud.adapt()
        cloud.move()
        return Sweep(cloud.values, target.heps(cloud.values))

    most = int(np.clip(_MOST_WORK // (target.work + 10 * len(target.priors)), 2 * _FIRST_ROUND, _MOST_SWEEPS))
    posterior = run_chains(sweep, Budget(_FIRST_ROUND, most))
    return Tempered(posterior, cloud.log_evidence() if with_evidence else np.zeros(BATCHES))


class _Student:
    """A distribution that is shaped like the cloud. Its heavy tails keep a chain from sticking far out."""

    def __init__(self, scores: np.ndarray) -> None:
        size, count = scores.shape
        self.freedom = max(10, size)
        centre = scores.mean(axis=1, keepdims=True)
        variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(scores)))
        if size > 20:
            # Along most of many axes the records say nothing, and the cloud differs from the prior only by chance.
            chance = 1.3 * math.sqrt(size / count)
            variances = np.where(abs(np.sqrt(abs(variances)) - 1) < chance, 1, variances)
        scales = np.sqrt(np.maximum(variances, 1e-14))
        self.centre, self.shape, self.unshape = centre, axes * scales, (axes / scales).T
        self.log_constant = (
            math.lgamma((self.freedom + size) / 2)
            - math.lgamma(self.freedom / 2)
            + self.freedom / 2 * math.log(self.freedom)
            + size / 2 * math.log(2)
            - np.log(scales).sum()
        )

    def log_density(self, standard: np.ndarray) -> np.ndarray:
        """On the same footing as `NormalScores.log_prior`."""
        power = (self.freedom + len(standard)) / 2
        return np.asarray(self.log_constant - power * np.log(self.freedom + (standard**2).sum(axis=0)))


class _Cloud:
    """Many Metropolis chains. Their moves are shaped by the cloud, and grow to fresh draws where it is normal."""

    def __init__(self, target: Target, rng: np.random.Generator) -> None:
        self.target, self.rng, self.scale = target, rng, NormalScores(target.priors)
        self.power, self.first_power, self.step, self.accepted = 0.0, 0.0, 1.0, 0.0
        self.scores = rng.standard_normal((len(target.priors), _CLOUD))
        self.values, self.prior, self.fit = self._at(self.scores)

    def _at(self, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        values = self.scale.values(scores)
        return values, self.scale.log_prior(scores, values), self.target.log_likelihood(values)

    @property
    def progress(self) -> float:
        """From 0 to 1. The power grows by about one factor in each step."""
        return self.power if self.power in (0, 1) else 1 - math.log(self.power) / math.log(self.first_power)

    def heat(self) -> None:
        """Raise the power as far as keeps half of the cloud in play."""

        def weights(rise: float) -> np.ndarray:
            return np.asarray(np.exp(rise * (self.fit - self.fit.max())))

        def in_play(rise: float) -> bool:
            return bool(weights(rise).sum() ** 2 >= _CLOUD / 2 * (weights(rise) ** 2).sum())

        rise = 1 - self.power
        while not in_play(rise):
            rise /= 1.3
        weight = weights(rise)
        picks = np.searchsorted(np.cumsum(weight), (np.arange(_CLOUD) + self.rng.random()) * weight.sum() / _CLOUD)
        picks = np.minimum(picks, _CLOUD - 1)
        self.scores, self.values = self.scores[:, picks], self.values[:, picks]
        self.prior, self.fit = self.prior[picks], self.fit[picks]
        self.power = 1.0 if rise == 1 - self.power else self.power + rise
        self.first_power = self.first_power or self.power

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
        self.student = _Student(self.scores)

    def move(self) -> None:
        """One Crank-Nicolson step that leaves the Student distribution in place."""
        rng, student = self.rng, self.student
        old = student.unshape @ (self.scores - student.centre)
        spread = np.sqrt((student.freedom + (old**2).sum(axis=0)) / rng.chisquare(student.freedom + len(old), _CLOUD))
        new = np.sqrt(1 - self.step**2) * old + self.step * spread * rng.standard_normal(old.shape)
        scores = student.centre + student.shape @ new
        values, prior, fit = self._at(scores)
        gain = self.power * (fit - self.fit) + prior - self.prior + student.log_density(old) - student.log_density(new)
        accept = gain > -rng.standard_exponential(_CLOUD)
        self.scores, self.values = np.where(accept, scores, self.scores), np.where(accept, values, self.values)
        self.prior, self.fit = np.where(accept, prior, self.prior), np.where(accept, fit, self.fit)
        self.accepted = float(accept.mean())
        self.step = min(self.step * np.exp(self.accepted - 0.3), 1.0)

    def log_evidence(self) -> np.ndarray:
        """By bridge sampling between the posterior and the Student distribution (Meng and Wong 1996)."""
        self.adapt()
        rng, student, of_posterior, of_student = self.rng, self.student, [], []
        for _ in range(_BRIDGE_ROUNDS):
            self.move()
            standard = student.unshape @ (self.scores - student.centre)
            of_posterior.append(self.prior + self.fit - student.log_density(standard))
            spread = np.sqrt(student.freedom / rng.chisquare(student.freedom, _CLOUD))
            standard = spread * rng.standard_normal(self.scores.shape)
            _, prior, fit = self._at(student.centre + student.shape @ standard)
            of_student.append(prior + fit - student.log_density(standard))
        inside, outside = (np.transpose(ratios).reshape(BATCHES, -1) for ratios in (of_posterior, of_student))
        estimate = np.median(inside, axis=1, keepdims=True)
        for _ in range(30):
            above, below = (np.exp(-np.logaddexp(0, gap)) for gap in (estimate - outside, inside - estimate))
            estimate += np.log(np.maximum(above.mean(axis=1), 1e-300) / below.mean(axis=1))[:, None]
        return np.asarray(estimate[:, 0])
