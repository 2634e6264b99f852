"""Draws from the posterior of HEPs that records share. docs/methods/learning.md describes the sampler.

A record's HEP is a weighted sum of parameters, so many trials pin the sum and leave a thin ridge. Gibbs steps
crawl along it. These moves change one parameter and let others make up for it, and so travel along the ridge.
"""

import heapq
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..core.distributions import Beta, Distribution
from .stopping import Budget, Posterior, Sweep, run_chains

_LOW, _HIGH = 1e-300, 1 - 1e-16
_CHAINS = 500
_BURN_IN = 20
_FIRST_ROUND = 30
_MOST_MOVES = 60_000
_MOST_SWEEPS = 500
_CLUSTERS = 32


class Problem(NamedTuple):
    """Independent priors, and binomial records whose HEP is `weights @ theta + offset`.

    A prior that is no beta stands under `others`, and its alpha and beta only shape the moves.
    """

    alpha: np.ndarray
    beta: np.ndarray
    weights: np.ndarray
    offset: np.ndarray
    failures: np.ndarray
    trials: np.ndarray
    others: Mapping[int, Distribution] = {}

    def beyond_beta(self, i: int, new: np.ndarray, old: np.ndarray) -> np.ndarray | float:
        """What the log prior gains in a move, beyond what its beta would."""
        if i not in self.others:
            return 0.0
        prior, beta = self.others[i], Beta.of(self.alpha[i], self.beta[i])
        return np.asarray(
            prior.log_density(new) - prior.log_density(old) - beta.log_density(new) + beta.log_density(old)
        )

    def heps(self, theta: np.ndarray) -> np.ndarray:
        """Records by draws."""
        return np.asarray(self.weights @ theta + self.offset[:, None])

    def log_likelihood(self, heps: np.ndarray) -> np.ndarray:
        """One value a draw. `heps` is overwritten."""
        np.clip(heps, _LOW, _HIGH, out=heps)
        failed = self.failures > 0
        some = self.failures[failed] @ np.log(heps[failed])
        return np.asarray(some + (self.trials - self.failures) @ np.log(np.subtract(1, heps, out=heps), out=heps))


def sample(problem: Problem, rng: np.random.Generator) -> Posterior:
    """Run many chains on a summary of the records, then weigh the draws by the exact likelihood."""
    start = _centre(problem)
    precision = _precision(problem, start)
    summary = _summarise(problem, start, np.sqrt(np.diag(_inverse(precision))))
    chains = _RidgeChains(summary, start, precision, rng)
    most = int(np.clip(_MOST_MOVES // (3 * len(start)), _FIRST_ROUND, _MOST_SWEEPS))
    for _ in range(_BURN_IN):
        chains.sweep()

    def sweep() -> Sweep:
        theta = chains.sweep()  # Each parameter is a branch's HEP.
        return Sweep(theta, theta, _log_ratio(problem, summary, theta))

    return run_chains(sweep, Budget(_FIRST_ROUND, most, forgets=True))


def _log_ratio(problem: Problem, summary: Problem, theta: np.ndarray) -> np.ndarray:
    if summary is problem:
        return np.zeros(_CHAINS)
    parts = np.array_split(theta, min(_CHAINS, 1 + len(problem.trials) * _CHAINS // 2**16), axis=1)
    exact = np.concatenate([problem.log_likelihood(problem.heps(part)) for part in parts])
    return np.asarray(exact - summary.log_likelihood(summary.heps(theta)))


def _centre(problem: Problem) -> np.ndarray:
    """A point in the bulk of the posterior: share the counts at the current means, and update the means."""
    alpha, beta, weights, offset, failures, trials, _ = problem
    theta = np.clip(alpha / (alpha + beta), 1e-12, 1 - 1e-12)
    for _ in range(300):
        p = np.clip(weights @ theta + offset, 1e-100, _HIGH)
        failed, passed = theta * ((failures / p) @ weights), (1 - theta) * (((trials - failures) / (1 - p)) @ weights)
        theta = np.clip((alpha + failed) / (alpha + beta + failed + passed), 1e-100, 1 - 1e-12)
    return np.asarray(theta)


def _precision(problem: Problem, theta: np.ndarray) -> np.ndarray:
    """The curvature of a normal approximation: the records' information, and the prior's."""
    p = np.clip(problem.weights @ theta + problem.offset, 1e-100, _HIGH)
    size = problem.alpha + problem.beta
    mean = np.maximum(problem.alpha / size, theta)
    prior = (size + 1) / np.maximum(mean * (1 - np.minimum(problem.alpha / size, theta)), 1e-100)
    return np.asarray(problem.weights.T * (problem.trials / (p * (1 - p))) @ problem.weights + np.diag(prior))


def _inverse(precision: np.ndarray) -> np.ndarray:
    scale = np.outer(*[np.diag(precision) ** -0.5] * 2)
    return np.asarray(np.linalg.inv(precision * scale + 1e-12 * np.eye(len(scale))) * scale)


def _summarise(problem: Problem, theta: np.ndarray, sd: np.ndarray) -> Problem:
    """Merge records that say nearly the same, until what is lost is small beside the posterior's width."""
    if len(problem.trials) <= _CLUSTERS:
        return problem
    p = np.clip(problem.weights @ theta + problem.offset, 1e-100, _HIGH)
    mass = problem.trials * p * (1 - p)
    slopes = problem.weights * sd / (p * (1 - p))[:, None]

    def entry(rows: np.ndarray) -> tuple[float, int, np.ndarray, np.ndarray]:
        centred = slopes[rows] - np.average(slopes[rows], axis=0, weights=mass[rows])
        scatter = mass[rows] @ centred**2
        side = centred[:, scatter.argmax()] > 0
        return -float(scatter.sum()) if 0 < side.sum() < len(rows) else 0.0, int(rows[0]), rows, side

    heap = [entry(np.arange(len(p)))]
    lost = -heap[0][0]
    while heap[0][0] < 0 and (len(heap) < _CLUSTERS or lost > 0.25):
        gain, _, rows, side = heapq.heappop(heap)
        for half in (entry(rows[side]), entry(rows[~side])):
            heapq.heappush(heap, half)
            lost -= half[0]
        lost += gain
    if 2 * len(heap) > len(p):
        return problem
    groups = [rows for _, _, rows, _ in heap]
    weights, offset = (
        np.array([np.average(values[rows], axis=0, weights=problem.trials[rows]) for rows in groups])
        for values in (problem.weights, problem.offset)
    )
    failures, trials = (np.array([n[rows].sum() for rows in groups]) for n in (problem.failures, problem.trials))
    return Problem(problem.alpha, problem.beta, weights, offset, failures, trials, problem.others)


class _RidgeChains:
    """Metropolis-Hastings on all chains at once."""

    def __init__(self, problem: Problem, start: np.ndarray, precision: np.ndarray, rng: np.random.Generator) -> None:
        self.problem, self.rng, self.sweeps = problem, rng, 0
        self.theta = np.repeat(start[:, None], _CHAINS, axis=1)
        self.heps = problem.heps(self.theta)
        self.fit = problem.log_likelihood(self.heps.copy())
        self.precision = precision
        covariance = _inverse(precision)
        self.regression = covariance / np.diag(covariance)
        sharpness = np.sqrt(np.diag(precision))
        self.smallest_step = np.log(np.clip(1 / (sharpness * start * (1 - start)), 1e-7, 1))
        self.partners = (precision / np.outer(sharpness, sharpness)) ** 2 + 1e-12
        np.fill_diagonal(self.partners, 0 if len(start) > 1 else 1)
        self.followers = [
            [j for j in np.argsort(-abs(row))[:8].tolist() if j != i and abs(row[j]) > 0.05]
            for i, row in enumerate(covariance / np.sqrt(np.outer(*[np.diag(covariance)] * 2)))
        ]

    def sweep(self) -> np.ndarray:
        """Move every parameter. Returns parameters by chains."""
        self.sweeps += 1
        for i, others in enumerate(self.followers):
            odd = bool((self.sweeps + i) % 2)
            self._move(i, [], np.zeros(0), from_prior=odd or self.smallest_step[i] == 0)
            if others:
                self._move(i, others, self.regression[others, i], from_prior=not odd)
            if others or self.partners[i].max() > 0.01:
                j = self.rng.choice(len(self.theta), p=self.partners[i] / self.partners[i].sum())
                follow = [j] if j != i else []
                self._move(i, follow, -self.precision[follow, i] / self.precision[j, j], self.rng.random() < 0.5)
        self.heps = self.problem.heps(self.theta)
        return self.theta.copy()

    def _move(self, i: int, others: list[int], slopes: np.ndarray, from_prior: bool) -> None:
        """Propose a new value for one parameter, and shift others in proportion, which keeps volume."""
        problem, old = self.problem, self.theta[i]
        if from_prior:
            prior = problem.others.get(i) or Beta.of(problem.alpha[i], problem.beta[i])
            new = np.clip(prior.draw(self.rng, _CHAINS), _LOW, _HIGH)
            gain = np.zeros(_CHAINS)
        else:
            step = np.exp(self.rng.uniform(self.smallest_step[i], 1.2, _CHAINS)) * self.rng.standard_normal(_CHAINS)
            odds = old * np.exp(step)
            new = np.clip(odds / (odds + 1 - old), _LOW, _HIGH)
            gain = problem.alpha[i] * np.log(new / old) + problem.beta[i] * np.log((1 - new) / (1 - old))
            gain += problem.beyond_beta(i, new, old)
        change = new - old
        before = self.theta[others]
        after = before + slopes[:, None] * change
        inside = ((after > 0) & (after < 1)).all(axis=0)
        after = np.where(inside, after, before)
        gain += (problem.alpha[others] - 1) @ np.log(after / before)
        gain += (problem.beta[others] - 1) @ np.log((1 - after) / (1 - before))
        for j, moved, stood in zip(others, after, before, strict=True):
            gain += problem.beyond_beta(j, moved, stood)
        heps = self.heps + np.outer(problem.weights[:, i] + problem.weights[:, others] @ slopes, change)
        fit = problem.log_likelihood(heps.copy())
        accept = inside & (gain + fit - self.fit > -self.rng.standard_exponential(_CHAINS))
        self.theta[i] = np.where(accept, new, old)
        self.theta[others] = np.where(accept, after, before)
        np.copyto(self.heps, heps, where=accept)
        np.copyto(self.fit, fit, where=accept)
