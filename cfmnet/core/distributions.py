"""What a parameter can be: any distribution that gives a mean, draws and quantiles."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError


class Distribution(ABC):
    """What is known of one number."""

    __slots__ = ()
    mean: float
    uncertain: ClassVar[bool] = True

    @abstractmethod
    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        """The values below which these shares of the distribution lie."""

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        """Independent draws."""
        return self.quantiles(rng.random(samples))

    @property
    def shapes(self) -> tuple[float, float] | None:
        """Alpha and beta, where a beta distribution describes it."""
        return None

    @property
    def most_draws(self) -> float:
        """How many different draws it can give."""
        return math.inf

    def as_prior(self) -> "Distribution | None":
        """The distribution that counts can update; None where they must not."""
        return None

    def updated(self, failures: float, successes: float) -> "Distribution":
        """The posterior of a prior after these counts."""
        raise NotImplementedError


@dataclass(slots=True)
class Point(Distribution):
    """A number without uncertainty."""

    mean: float
    uncertain: ClassVar[bool] = False

    @property
    def variance(self) -> float:
        """None at all."""
        return 0.0

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return np.full(np.shape(levels), self.mean)

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return np.full(samples, self.mean)

    def as_prior(self) -> Distribution:
        """A point value could never move, so one between 0 and 1 becomes the mean of a CNI prior."""
        return cni(self.mean) if self.mean < 1 else self

    def updated(self, failures: float, successes: float) -> Distribution:
        return self


@dataclass(slots=True)
class Beta(Distribution):
    """A beta distribution. The mean is kept as it was given, so that it comes back digit for digit."""

    mean: float
    alpha: float
    beta: float

    @classmethod
    def of(cls, alpha: float, beta: float, mean: float | None = None) -> "Beta":
        """The distribution with these shapes."""
        if not (1e-300 < alpha < 1e300 and 1e-300 < beta < 1e300):
            raise InputError("No beta distribution has such extreme figures. Check them, or give a point value.")
        return cls(alpha / (alpha + beta) if mean is None else mean, alpha, beta)

    @property
    def variance(self) -> float:
        """The square of the standard deviation."""
        return self.mean * (1 - self.mean) / (self.alpha + self.beta + 1)

    @property
    def shapes(self) -> tuple[float, float]:
        return self.alpha, self.beta

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        from scipy.special import betaincinv

        return np.asarray(betaincinv(self.alpha, self.beta, levels))

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return rng.beta(self.alpha, self.beta, samples)

    def as_prior(self) -> Distribution:
        return self

    def updated(self, failures: float, successes: float) -> Distribution:
        return Beta.of(self.alpha + failures, self.beta + successes)


@dataclass(slots=True, eq=False)
class Population(Distribution):
    """How a HEP varies between crews, as quantiles. Pooled counts would erase that, so it does not learn."""

    mean: float
    levels: np.ndarray
    values: np.ndarray

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        """Interpolated on logit scales, where the tails are nearly straight."""
        logits = np.interp(_logit(np.asarray(levels)), _logit(self.levels), _logit(self.values))
        return np.asarray(np.exp(-np.logaddexp(0, -logits)))


@dataclass(slots=True, eq=False)
class Sampled(Distribution):
    """One parameter's row of a joint posterior's draws. Rows that share a random stream stay together."""

    mean: float
    draws: np.ndarray

    @property
    def shapes(self) -> tuple[float, float]:
        """Of the beta with the same mean and variance."""
        size = max(self.mean * (1 - self.mean) / max(float(self.draws.var()), 1e-300) - 1, 1e-6)
        return self.mean * size, (1 - self.mean) * size

    @property
    def most_draws(self) -> float:
        return len(self.draws)

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return np.asarray(np.quantile(self.draws, np.asarray(levels)))

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return self.draws[np.resize(rng.permutation(len(self.draws)), samples)]

    def as_prior(self) -> Distribution:
        return self


def cni(mean: float) -> Beta | Point:
    """The constrained non-informative prior (Groth et al. 2014, Eq. 6 and Table 3). A mean of 0 stays a point."""
    if mean <= 1e-300:
        return Point(mean)
    rest = 1 - mean if mean < 1 else 1e-5
    return Beta(mean, 0.5, 0.5 * rest / mean) if mean <= 0.5 else Beta(mean, 0.5 * mean / rest, 0.5)


def _logit(p: np.ndarray) -> np.ndarray:
    inside = np.clip(p, 1e-300, 1 - 1e-16)
    return np.asarray(np.log(inside) - np.log1p(-inside))
