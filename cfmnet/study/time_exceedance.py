"""The probability that a sum of independent times exceeds another. docs/methods/time.md has the method."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

_FAR = 8.5
"""In standard deviations. Beyond it lies 1e-17 of a distribution."""
CELLS = 2**15
_MOST_BANDS = 40


class NormalTime(NamedTuple):
    """With an `sd` of 0, a fixed time."""

    mean: float
    sd: float = 0.0

    def at(self, z: np.ndarray | float) -> np.ndarray:
        """The time that lies `z` standard deviations out."""
        return np.asarray(self.mean + self.sd * z)

    def chance_above(self, edges: np.ndarray) -> np.ndarray:
        """The chance of a longer time, averaged over each cell between these edges."""
        z = (edges - self.mean) / self.sd
        excess = self.sd * (np.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * phi(-z))
        return np.asarray(-np.diff(excess) / np.diff(edges))


class LognormalTime(NamedTuple):
    """By the mean and the standard deviation of its logarithm."""

    mu: float
    sigma: float

    @property
    def mean(self) -> float:
        """Above the median."""
        return math.exp(self.mu + self.sigma**2 / 2)

    def at(self, z: np.ndarray | float) -> np.ndarray:
        """The time that lies `z` standard deviations out."""
        return np.asarray(np.exp(self.mu + self.sigma * z))

    def chance_below(self, times: np.ndarray | float) -> np.ndarray:
        """The distribution function."""
        return phi((np.log(np.maximum(times, 1e-300)) - self.mu) / self.sigma)

    def chance_above(self, edges: np.ndarray) -> np.ndarray:
        """The chance of a longer time, averaged over each cell between these edges."""
        z = (np.log(edges) - self.mu) / self.sigma
        # The two forms differ by a constant. The smaller one loses fewer digits in the differences.
        head = phi(z - self.sigma) if self.mean > edges[-1] else -phi(self.sigma - z)
        return np.asarray(np.diff(self.mean * head + edges * phi(-z)) / np.diff(edges))


TimeDistribution = NormalTime | LognormalTime
"""A length of time."""


def running_out(available: TimeDistribution, required: Sequence[TimeDistribution]) -> float:
    """Pr(the sum of the times required > the time available)."""
    normals = [time for time in required if isinstance(time, NormalTime)]
    mean, variance = math.fsum(time.mean for time in normals), math.fsum(time.sd**2 for time in normals)
    skewed = tuple(time for time in required if isinstance(time, LognormalTime))
    if isinstance(available, LognormalTime):
        return _exceeds(NormalTime(mean, math.sqrt(variance)), skewed, available)
    shortfall = NormalTime(mean - available.mean, math.sqrt(variance + available.sd**2))
    if skewed:
        return _exceeds(shortfall, skewed, None)
    # Times such as 0.1 + 0.2 against 0.3 must not fail by rounding.
    return float(phi(shortfall.mean / shortfall.sd) if shortfall.sd else shortfall.mean > 1e-12 * mean)


@lru_cache(maxsize=4096)
def _exceeds(normal: NormalTime, skewed: tuple[LognormalTime, ...], limit: LognormalTime | None) -> float:
    """The chance that a normal time plus lognormal ones exceeds a lognormal limit, or else 0."""
    parts: list[TimeDistribution] = [normal, *skewed] if normal.sd else list(skewed)
    shortest = float(normal.at(-_FAR) + sum(part.at(-_FAR) for part in skewed))
    limits = limit.at(np.linspace(-_FAR, _FAR, 4001)) if limit else np.zeros(1)
    if limits[-1] <= shortest + 1e-12 * abs(shortest):
        return 1.0
    if limit and not parts:
        return float(limit.chance_below(shortest))
    spare, above = _tail_of_sum(parts, limits[0] - shortest, limits[-1] - shortest)
    if not limit:
        return float(np.interp(-shortest, spare, above))
    times = np.union1d(limits, shortest + spare)
    above, below = np.interp(times, shortest + spare, above), limit.chance_below(times)
    return min(float(above[0] * below[0] + (above[1:] + above[:-1]) @ np.diff(below) / 2), 1.0)


def _tail_of_sum(parts: Sequence[TimeDistribution], low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    """Points from `low` to `high`, and the chance that the sum passes its shortest value by more than each.

    Each band is a quarter as wide as the one before, so the grid is fine at every scale.
    """
    points, chances = list[np.ndarray](), list[np.ndarray]()
    for band in range(_MOST_BANDS):
        step = high / 4**band / (CELLS - 2)
        above = np.zeros(CELLS)
        for part in parts:
            part_above = part.chance_above(part.at(-_FAR) + step * np.arange(CELLS + 1))
            spectrum = np.fft.rfft(-np.diff(part_above, prepend=1), 2 * CELLS) * np.fft.rfft(above, 2 * CELLS)
            above = part_above + np.fft.irfft(spectrum)[:CELLS]
        start = CELLS // 4
        is_last = step * (start + 1) < low or above[start] > 1 - 1e-7 or band == _MOST_BANDS - 1
        kept = slice(0 if is_last else start, None)
        points.insert(0, step * (np.arange(CELLS) + 0.5)[kept])
        chances.insert(0, above[kept])
        if is_last:
            break
    # What lies below 1e-15 is the transform's rounding noise.
    above = np.clip(np.concatenate(chances), 0, 1)
    return np.concatenate(points), np.where(above < 1e-15, 0, above)


def phi(z: np.ndarray | float) -> np.ndarray:
    """The standard normal distribution function."""
    from scipy.special import ndtr

    return np.asarray(ndtr(z))
