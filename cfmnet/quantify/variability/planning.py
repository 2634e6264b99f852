"""How many simulated tasks it takes to know a HEP within a factor (Podofillini and Dang's slides)."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from ...core.distributions import Z95
from ...core.errors import InputError
from .families import LognormalFamily, Prior

TASKS = (5, 10, 15, 20, 30, 40, 50, 75, 100, 150, 200, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 5000)
CAMPAIGNS = 200
MOST_REPETITIONS = 200
_LOCATIONS, _SPREADS = 300, 100


class CampaignSize(NamedTuple):
    """What a campaign of this size is likely to show: the medians over simulated campaigns."""

    tasks: int
    error_factor: float
    """Of the HEP of a new task, which can never fall below the true variability."""
    median_factor: float
    """Of the median HEP over all tasks."""


class TasksNeeded(NamedTuple):
    """The fewest tasks that reach the wanted factor; None where no campaign that was tried does."""

    repetitions: int
    tasks: int | None
    tasks_for_median: int | None
    steps: list[CampaignSize]


class Assumed(NamedTuple):
    """The truth that the campaigns are simulated from, and the aim."""

    median: float
    error_factor: float
    within: float

    @property
    def reachable(self) -> bool:
        """Whether any campaign can pin a new task's HEP as closely as wanted."""
        return self.within > self.error_factor


def plans(
    truth: Assumed, repetitions: Sequence[int], prior: Prior, seed: int, progress: Callable[[str], object]
) -> list[TasksNeeded]:
    """One plan for each number of repetitions of a task."""
    if not prior.location[0] < truth.median < prior.location[1]:
        raise InputError(
            f"The median must lie between {prior.location[0]:g} and {prior.location[1]:g}, the prior's bounds."
        )
    if not (1 < truth.error_factor < math.exp(Z95 * prior.spread[1]) and 1 < truth.within < math.inf):
        raise InputError("The error factor and the wanted factor must be above 1, and within what the prior allows.")
    if not repetitions or not all(2 <= count <= MOST_REPETITIONS for count in repetitions):
        raise InputError(f"A task needs 2 to {MOST_REPETITIONS} repetitions: one alone says nothing about the spread.")
    grid, planned = _Grid(prior, truth), []
    for count in repetitions:
        steps: list[CampaignSize] = []
        rng, seen = np.random.default_rng([seed, count]), np.zeros((CAMPAIGNS, count + 1))
        for before, tasks in zip((0, *TASKS), TASKS, strict=False):
            progress(f"{count} repetitions, {tasks} tasks")
            # Each campaign grows from the one before, which keeps the curve smooth.
            failures = rng.binomial(count, _true_heps(truth, rng, (CAMPAIGNS, tasks - before)))
            np.add.at(seen, (np.arange(CAMPAIGNS)[:, None], failures), 1)
            steps.append(CampaignSize(tasks, *grid.factors(seen)))
            last = steps[-1]
            if last.median_factor <= truth.within and (last.error_factor <= truth.within or not truth.reachable):
                break
        enough = next((step.tasks for step in steps if step.error_factor <= truth.within and truth.reachable), None)
        for_median = next((step.tasks for step in steps if step.median_factor <= truth.within), None)
        planned.append(TasksNeeded(count, enough, for_median, steps))
    return planned


def _true_heps(truth: Assumed, rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    mu, sigma = math.log(truth.median), math.log(truth.error_factor) / Z95
    return np.asarray(np.minimum(np.exp(mu + sigma * ndtri(rng.random(shape) * ndtr(-mu / sigma))), 1))


class _Grid:
    """One fixed grid, finest around the truth, on which a campaign's posterior is a matrix product."""

    def __init__(self, prior: Prior, truth: Assumed) -> None:
        centre, bounds = math.log(truth.median), np.log(prior.location)
        self._edges = _stretched(bounds[0], bounds[1], centre, 0.3, _LOCATIONS)
        spreads = _stretched(*prior.spread, math.log(truth.error_factor) / Z95, 0.3, _SPREADS)
        middles = ((edges[1:] + edges[:-1]) / 2 for edges in (self._edges, spreads))
        self._mu, self._sigma = (axis.ravel() for axis in np.meshgrid(*middles, indexing="ij"))
        self._log_prior = np.log(np.outer(np.diff(self._edges), np.diff(spreads))).ravel()
        self._x = _stretched(bounds[0] - 4 * prior.spread[1], 0, centre, 2, 120)
        z = (self._x - self._mu[:, None]) / self._sigma[:, None]
        self._cdf = np.exp(log_ndtr(z) - log_ndtr(-self._mu / self._sigma)[:, None])
        self._evidence: dict[tuple[int, int], np.ndarray] = {}

    def factors(self, seen: np.ndarray) -> tuple[float, float]:
        """The two error factors, from each campaign's number of tasks with 0, 1, 2... failures."""
        n, counts = seen.shape[1] - 1, np.flatnonzero(seen.any(axis=0)).tolist()
        for k in counts:
            if (k, n) not in self._evidence:
                self._evidence[k, n] = LognormalFamily(self._mu, self._sigma, np.asarray(k), np.asarray(n)).log_evidence
        log_weight = seen[:, counts] @ np.array([self._evidence[k, n] for k in counts]) + self._log_prior
        weight = np.exp(np.maximum(log_weight - log_weight.max(axis=1, keepdims=True), -60))
        weight /= weight.sum(axis=1, keepdims=True)
        location = np.pad(weight.reshape(len(seen), _LOCATIONS, -1).sum(axis=2).cumsum(axis=1), ((0, 0), (1, 0)))
        return _median_factor(weight @ self._cdf, self._x), _median_factor(location, self._edges)


def _stretched(low: float, high: float, centre: float, width: float, cells: int) -> np.ndarray:
    ends = np.arcsinh((np.array([low, high]) - centre) / width)
    return np.asarray(centre + width * np.sinh(np.linspace(ends[0], ends[1], cells + 1)))


def _median_factor(cdfs: np.ndarray, x: np.ndarray) -> float:
    z = ndtri(np.clip(cdfs, 1e-15, 1 - 1e-15))
    return float(np.exp(np.median([np.diff(np.interp([-Z95, Z95], row, x))[0] for row in z]) / 2))
