"""What a parameter can be: any distribution that gives a mean, draws and quantiles."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from statistics import NormalDist
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError
from .streams import Source, finishing_times

Z95 = NormalDist().inv_cdf(0.95)
"""How many standard deviations the 95th percentile of a normal lies above its mean."""
_Z = np.linspace(-6.5, 6.5, 521)


class Domain(Enum):
    """The values that a figure can take. Each member's value is what a message calls such a figure."""

    PROBABILITY = "a probability"
    AMOUNT = "a weight or multiplier"
    """From 0 up."""
    REAL = "a number of either sign"

    def unbounded(self, values: np.ndarray) -> np.ndarray:
        """Values on a scale without ends: their logits, their logarithms, or themselves."""
        if self is Domain.REAL:
            return values
        return _logit(values) if self is Domain.PROBABILITY else np.asarray(np.log(np.maximum(values, 1e-300)))

    def bounded(self, scaled: np.ndarray) -> np.ndarray:
        """The way back from `unbounded`."""
        if self is Domain.REAL:
            return scaled
        scaled = np.clip(scaled, -690, 690)
        return np.asarray(1 / (1 + np.exp(-scaled)) if self is Domain.PROBABILITY else np.exp(scaled))


class Distribution(ABC):
    """What is known of one number."""

    __slots__ = ()
    mean: float
    uncertain: ClassVar[bool] = True
    family: ClassVar[str]

    @property
    def domain(self) -> Domain:
        """The values that the number can take."""
        return Domain.PROBABILITY

    @abstractmethod
    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        """The values below which these shares of the distribution lie."""

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        """Independent draws."""
        return self.quantiles(rng.random(samples))

    def draw_from(self, source: Source, samples: int) -> np.ndarray:
        """The draws of a parameter, which go together with those of others as far as their sources do."""
        return self.draw(source.generator(), samples)

    @property
    def shapes(self) -> tuple[float, float] | None:
        """Alpha and beta, where a beta distribution describes it."""
        return None

    @property
    def most_draws(self) -> float:
        """How many different draws it can give."""
        return math.inf

    def batch_means(self) -> np.ndarray | None:
        """For a sampled posterior: the mean by each of some independent groups of chains."""
        return None

    def as_prior(self) -> "Distribution | None":
        """The distribution that counts can update; None where they must not."""
        return None

    def updated(self, failures: float, successes: float) -> "Distribution":
        """The posterior of a prior after these counts."""
        return Updated.of(self, failures, successes) if failures or successes else self

    def log_density(self, x: np.ndarray) -> np.ndarray:
        """For a prior: the logarithm of its density, up to a constant."""
        raise NotImplementedError


@dataclass(slots=True, unsafe_hash=True)
class Point(Distribution):
    """A number without uncertainty."""

    mean: float
    uncertain: ClassVar[bool] = False
    family: ClassVar[str] = "point"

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


@dataclass(slots=True, unsafe_hash=True)
class Beta(Distribution):
    """A beta distribution. The mean is kept as it was given, so that it comes back digit for digit."""

    mean: float
    alpha: float
    beta: float
    family: ClassVar[str] = "beta"

    @classmethod
    def of(cls, alpha: float, beta: float, mean: float | None = None) -> "Beta":
        """The distribution with these shapes."""
        if not (1e-300 < alpha < 1e300 and 1e-300 < beta < 1e300):
            raise InputError("No beta distribution has such extreme figures.", "Check them, or give a point value.")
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

    def log_density(self, x: np.ndarray) -> np.ndarray:
        scale = math.lgamma(self.alpha + self.beta) - math.lgamma(self.alpha) - math.lgamma(self.beta)
        return np.asarray((self.alpha - 1) * np.log(x) + (self.beta - 1) * np.log1p(-x) + scale)


@dataclass(slots=True, unsafe_hash=True)
class Constant(Point):
    """A point value that records never move."""

    domain: Domain = Domain.AMOUNT

    def as_prior(self) -> Distribution:
        return self


@dataclass(slots=True, unsafe_hash=True)
class Lognormal(Distribution):
    """As in THERP. That of a probability is cut at 1, and scaled up to make good what is cut off."""

    mean: float
    mu: float
    sigma: float
    cut: bool
    family: ClassVar[str] = "lognormal"

    @classmethod
    def of(cls, mu: float, sigma: float, cut: bool) -> "Lognormal":
        """From the mean and the standard deviation of the logarithm, before any cut."""
        log_mean = mu + sigma**2 / 2
        if cut:
            log_mean += _log_phi(-mu / sigma - sigma) - _log_phi(-mu / sigma)
        if not (1e-9 < sigma < 20 and abs(log_mean) < 300):
            raise InputError(
                "No lognormal distribution has such extreme figures.", "Check them, or give a point value."
            )
        return cls(math.exp(log_mean), mu, sigma, cut)

    @property
    def domain(self) -> Domain:
        return Domain.PROBABILITY if self.cut else Domain.AMOUNT

    @property
    def _log_kept(self) -> float:
        return _log_phi(-self.mu / self.sigma) if self.cut else 0.0

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        from scipy.special import ndtri_exp

        with np.errstate(divide="ignore"):
            values = np.exp(self.mu + self.sigma * ndtri_exp(np.log(levels) + self._log_kept))
        return np.asarray(np.minimum(values, 1) if self.cut else values)

    def as_prior(self) -> Distribution:
        return self

    def log_density(self, x: np.ndarray) -> np.ndarray:
        scale = math.log(self.sigma * math.sqrt(2 * math.pi)) + self._log_kept
        return np.asarray(-0.5 * ((np.log(x) - self.mu) / self.sigma) ** 2 - np.log(x) - scale)


@dataclass(slots=True, unsafe_hash=True)
class Normal(Distribution):
    """For a figure of either sign, such as a logistic equation's intercept."""

    mean: float
    sd: float
    family: ClassVar[str] = "normal"

    @property
    def domain(self) -> Domain:
        return Domain.REAL

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        from scipy.special import ndtri

        return np.asarray(self.mean + self.sd * ndtri(levels))

    def as_prior(self) -> Distribution:
        return self

    def log_density(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(-0.5 * ((x - self.mean) / self.sd) ** 2 - math.log(self.sd * math.sqrt(2 * math.pi)))


@dataclass(slots=True, eq=False)
class Mixture(Distribution):
    """Several experts' distributions, each with its weight."""

    mean: float
    parts: Sequence[Distribution]
    weights: np.ndarray
    domain: Domain = Domain.PROBABILITY
    family: ClassVar[str] = "mixture"

    @classmethod
    def of(cls, parts: Sequence[Distribution], weights: Sequence[float], domain: Domain) -> "Mixture":
        """The weights need not add up to 1."""
        shares = np.array(weights) / sum(weights)
        return cls(float(shares @ [part.mean for part in parts]), parts, shares, domain)

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        grid = _from_logit(np.linspace(-28, 28, 2001))
        scale = Domain.REAL if self.domain is Domain.REAL else Domain.AMOUNT  # Probabilities, too, go by logarithms.
        curves = [scale.unbounded(part.quantiles(grid)) for part in self.parts]
        # A point value is a step, which needs a knot just before it.
        before = [curve[:1] - np.maximum(np.spacing(abs(curve[:1])), 1e-12) for curve in curves]
        knots = np.unique(np.concatenate([*curves, *before]))
        below = self.weights @ [np.interp(knots, curve, grid, left=0, right=1) for curve in curves]
        return scale.bounded(np.interp(np.asarray(levels), below, knots))

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        chosen = rng.choice(len(self.parts), samples, p=self.weights)
        return np.array([part.draw(rng, samples) for part in self.parts])[chosen, np.arange(samples)]

    def as_prior(self) -> Distribution | None:
        priors = [part.as_prior() or part for part in self.parts]
        learns = self.domain is not Domain.PROBABILITY or all(prior.uncertain for prior in priors)
        return Mixture(self.mean, priors, self.weights, self.domain) if learns else None

    def log_density(self, x: np.ndarray) -> np.ndarray:
        terms = [math.log(weight) + part.log_density(x) for part, weight in zip(self.parts, self.weights, strict=True)]
        return np.asarray(np.logaddexp.reduce(terms))


@dataclass(slots=True, unsafe_hash=True)
class Choice(Distribution):
    """1 in the draws that follow one expert, and 0 in the others. `core.panels` says how the expert is picked."""

    mean: float
    start: float
    expert: str
    panel: tuple[tuple[str, float], ...]
    """Each expert's name and weight."""
    family: ClassVar[str] = "choice"

    def at(self, u: ArrayLike) -> np.ndarray:
        """Its value where the stream gives these numbers between 0 and 1."""
        return np.asarray((np.asarray(u) >= self.start) & (np.asarray(u) < self.start + self.mean), dtype=float)

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return np.asarray(np.asarray(levels) > 1 - self.mean, dtype=float)

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return self.at(rng.random(samples))

    def draw_from(self, source: Source, samples: int) -> np.ndarray:
        experts, weights = zip(*self.panel, strict=True)
        times = finishing_times(source.variates(experts, samples), np.array(weights)[:, None])
        return np.asarray(times.argmin(axis=0) == experts.index(self.expert), dtype=float)


@dataclass(slots=True, eq=False)
class Tabulated(Distribution):
    """Given by its quantiles, as a HEP's spread between crews is. Pooled counts would erase that: it does not learn."""

    mean: float
    levels: np.ndarray
    values: np.ndarray
    family: ClassVar[str] = "population"

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        """Interpolated on logit scales, where the tails are nearly straight."""
        return _from_logit(np.interp(_logit(np.asarray(levels)), _logit(self.levels), _logit(self.values)))


@dataclass(slots=True, eq=False)
class Updated(Tabulated):
    """A prior that is no beta, after counts. Its mean and quantiles come from numerical integration."""

    prior: Distribution
    failures: float
    successes: float
    family: ClassVar[str] = "posterior"

    @classmethod
    def of(cls, prior: Distribution, failures: float, successes: float) -> "Updated":
        """A grid on the logit scale is narrowed until the posterior fills it."""
        posterior, low, high = cls(0, _Z, _Z, prior, failures, successes), -300.0, 36.0
        for _ in range(4):
            grid = np.linspace(low, high, 8001)
            values = np.minimum(_from_logit(grid), 1 - 1e-16)
            logs = posterior.log_density(values) + np.log(values) + np.log1p(-values)
            kept = np.flatnonzero(logs > logs.max() - 30)
            low, high = grid[max(kept[0] - 1, 0)], grid[min(kept[-1] + 1, len(grid) - 1)]
        mass = np.exp(logs - logs.max())
        mass /= mass.sum()
        return cls(float(mass @ values), np.cumsum(mass) - mass / 2, values, prior, failures, successes)

    def as_prior(self) -> Distribution:
        return self

    def log_density(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.prior.log_density(x) + self.failures * np.log(x) + self.successes * np.log1p(-x))


@dataclass(slots=True, eq=False)
class Sampled(Distribution):
    """One parameter's row of a joint posterior's draws. Rows that share a random stream stay together."""

    mean: float
    draws: np.ndarray
    domain: Domain = Domain.PROBABILITY
    by_batch: np.ndarray | None = None
    columns: Callable[[Source, int], np.ndarray] | None = None
    """Picks the draws to take, where the posterior holds a panel of experts."""
    family: ClassVar[str] = "posterior"

    def batch_means(self) -> np.ndarray | None:
        return self.by_batch

    @property
    def shapes(self) -> tuple[float, float] | None:
        """Of the beta with the same mean and variance."""
        return matching_shapes(self.mean, float(self.draws.var())) if self.domain is Domain.PROBABILITY else None

    @property
    def most_draws(self) -> float:
        return len(self.draws)

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return np.asarray(np.quantile(self.draws, np.asarray(levels)))

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return self.draws[np.resize(rng.permutation(len(self.draws)), samples)]

    def draw_from(self, source: Source, samples: int) -> np.ndarray:
        return self.draws[self.columns(source, samples)] if self.columns else self.draw(source.generator(), samples)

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


def _from_logit(x: np.ndarray) -> np.ndarray:
    return np.asarray(np.exp(-np.logaddexp(0, -x)))


def _log_phi(z: float) -> float:
    """The logarithm of the standard normal distribution function."""
    if z > -30:
        return math.log(0.5 * math.erfc(-z / math.sqrt(2)))
    return -z * z / 2 - math.log(-z * math.sqrt(2 * math.pi)) + math.log1p(-1 / z**2)


def matching_shapes(mean: float, variance: float) -> tuple[float, float]:
    """Alpha and beta of the beta distribution with this mean and variance."""
    size = max(mean * (1 - mean) / max(variance, 1e-300) - 1, 1e-6)
    return mean * size, (1 - mean) * size
