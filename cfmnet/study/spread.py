"""What is kept of an event's draws, and the distributions that a risk model can take in their place."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..core.distributions import Z95, Beta, Lognormal, matching_shapes
from ..core.figures import OVER_MEDIAN
from ..inference.uncertainty import ErrorFactor, Uncertainty, from_percentiles

LEVELS = np.array([0, *(1 / (1 + np.exp(-np.linspace(-9, 9, 91)))), 1])


@dataclass(frozen=True, eq=False)
class Spread(Uncertainty):
    """Without the draws themselves, which for a whole plant would fill the memory."""

    draws: int = 0
    sd: float = 0.0
    curve: np.ndarray = field(default_factory=lambda: np.empty(0))
    """The quantiles at `LEVELS`."""

    @classmethod
    def of(cls, spread: Uncertainty) -> "Spread":
        """From a result that still has its draws."""
        draws = spread.samples
        keys: dict[str, Any] = vars(replace(spread, samples=np.empty(0)))
        if not len(draws):
            return cls(**keys)
        return cls(**keys, draws=len(draws), sd=float(draws.std()), curve=np.quantile(np.sort(draws), LEVELS))

    @classmethod
    def around(cls, mean: float, draws: np.ndarray) -> "Spread":
        """From draws, if there are any, and the mean that they stand for."""
        if not len(draws):
            return cls(mean)
        return cls.of(from_percentiles(mean, np.quantile(draws, [0.05, 0.5, 0.95]), samples=draws))

    @property
    def shown_factor(self) -> ErrorFactor:
        """A study feeds a PRA, so it shows the PRA's ratio."""
        return ErrorFactor(self.p95_over_median, OVER_MEDIAN)

    @property
    def varies(self) -> bool:
        """Whether it is more than a point value."""
        return 0 < self.mean < 1 and self.sd > 1e-9 * self.mean

    @property
    def lognormal(self) -> Lognormal | None:
        """The lognormal with this mean, and with the same ratio of the 95th percentile to the median."""
        if not (self.varies and self.p95 and self.p50 and 1 + 1e-6 < self.p95 / self.p50 < 1e12):
            return None
        sigma = math.log(self.p95 / self.p50) / Z95
        return Lognormal(self.mean, math.log(self.mean) - sigma**2 / 2, sigma, cut=False)

    @property
    def beta(self) -> Beta | None:
        """The beta with this mean and this variance."""
        return Beta(self.mean, *matching_shapes(self.mean, self.sd**2)) if self.varies else None


def error_factor_of(lognormal: Lognormal) -> float:
    """The 95th percentile over the median."""
    return math.exp(Z95 * lognormal.sigma)
