"""How the HEP varies between groups, given a location and a spread, and what one group's counts add to that.

Every HEP here is on its family's own scale: the logit, or for the lognormal the logarithm.
"""

import functools
import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import betainc, betaln, expit, log_ndtr, logit

from ...core.errors import InputError
from ...core.names import Names
from ...core.wording import option

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)
_DROP = 18.0
_NEAR_ZERO = -1e-300


class Family:
    """The distribution of a group's HEP after its counts, for arrays of locations and spreads."""

    spread_name: ClassVar[str] = "sigma"
    location_name: ClassVar[str] = "median"
    location_bounds: ClassVar[tuple[float, float]] = (1e-5, 1.0)
    spread_bounds: ClassVar[tuple[float, float]] = (0.0, 5.0)
    top: ClassVar[float] = 40.0
    """A HEP of 1, on the family's scale."""
    log_evidence: np.ndarray
    """The log probability of the counts, less the binomial coefficient."""

    def __init__(self, location: np.ndarray, spread: np.ndarray, failures: np.ndarray, trials: np.ndarray) -> None:
        raise NotImplementedError

    def mean(self) -> np.ndarray:
        """The mean HEP, as a probability."""
        raise NotImplementedError

    def cdf(self, x: float) -> np.ndarray:
        """The probability of a HEP below `x`."""
        raise NotImplementedError

    @staticmethod
    def scale(p: float) -> float:
        """A probability on the family's scale."""
        return float(logit(min(p, 1 - 1e-12)))

    @staticmethod
    def unscale(x: np.ndarray) -> np.ndarray:
        """Back to a probability."""
        return np.asarray(expit(x))

    @staticmethod
    def log_prior(location: np.ndarray) -> np.ndarray:
        """The prior density of the location on the family's scale, up to a constant."""
        return np.zeros_like(location)


class BetaFamily(Family):
    """Beta(mean * concentration, (1 - mean) * concentration), which is conjugate."""

    spread_name, location_name, spread_bounds = "concentration", "mean", (0.0, 10.0)

    def __init__(self, location: np.ndarray, spread: np.ndarray, failures: np.ndarray, trials: np.ndarray) -> None:
        a, b = expit(location) * spread, expit(-location) * spread
        self.a, self.b = a + failures, b + (trials - failures)
        self.log_evidence = betaln(self.a, self.b) - betaln(a, b)

    def mean(self) -> np.ndarray:
        return np.asarray(self.a / (self.a + self.b))

    def cdf(self, x: float) -> np.ndarray:
        return np.asarray(betainc(self.a, self.b, expit(x)) if x < 0 else 1 - betainc(self.b, self.a, expit(-x)))

    @staticmethod
    def log_prior(location: np.ndarray) -> np.ndarray:
        # Uniform in the mean itself.
        return np.asarray(-np.logaddexp(0, location) - np.logaddexp(0, -location))


class CutBeta(BetaFamily):
    """A beta that is cut to [cut, 1 - cut] and scaled up again. `cut_beta` makes the class for one cut."""

    cut: ClassVar[float]

    def __init__(self, location: np.ndarray, spread: np.ndarray, failures: np.ndarray, trials: np.ndarray) -> None:
        super().__init__(location, spread, failures, trials)
        self.kept = self._mass(self.a, self.b, 1 - self.cut)
        before = self._mass(expit(location) * spread, expit(-location) * spread, 1 - self.cut)
        self.log_evidence = np.where(before > 1e-250, self.log_evidence + np.log(self.kept / before), -1e250)

    def _mass(self, a: np.ndarray, b: np.ndarray, end: float) -> np.ndarray:
        """Between the cut and `end`, from the tail in which the digits last."""
        below = betainc(a, b, end) - betainc(a, b, self.cut)
        above = betainc(b, a, 1 - self.cut) - betainc(b, a, 1 - end)
        return np.asarray(np.maximum(np.where(a < b, above, below), 1e-300))

    def mean(self) -> np.ndarray:
        mean = super().mean() * self._mass(self.a + 1, self.b, 1 - self.cut) / self.kept
        return np.asarray(np.clip(mean, self.cut, 1 - self.cut))

    def cdf(self, x: float) -> np.ndarray:
        end = float(np.clip(expit(x), self.cut, 1 - self.cut))
        return np.asarray(np.where(end > self.cut, np.minimum(self._mass(self.a, self.b, end) / self.kept, 1), 0))


@functools.cache
def cut_beta(cut: float) -> type[Family]:
    """The beta family with this cut."""
    return type("CutBeta", (CutBeta,), {"cut": cut})


class LogisticNormalFamily(Family):
    """A normal on the family's scale. Times the likelihood it is log-concave: one Gauss rule each side of the mode."""

    location_bounds = (1e-5, 1 - 1e-5)
    _end: ClassVar[float] = math.inf

    def __init__(self, location: np.ndarray, spread: np.ndarray, failures: np.ndarray, trials: np.ndarray) -> None:
        self.mu, self.sigma, self.k, self.n = np.broadcast_arrays(location, spread, failures, trials)
        self.mode = self._find_mode()
        self.peak = self._log_density(self.mode)
        self.low, self.high = self._edge(-1), self._edge(1)
        self.total = self._integral(self.low, self.mode) + self._integral(self.mode, self.high)
        self.log_evidence = self.peak + np.log(self.total / self.sigma) - self._log_mass()

    def mean(self) -> np.ndarray:
        # One more failure in one more trial multiplies the evidence by the mean.
        more = type(self)(self.mu, self.sigma, self.k + 1, self.n + 1)
        return np.asarray(np.exp(more.log_evidence - self.log_evidence))

    def cdf(self, x: float) -> np.ndarray:
        cut = np.clip(x, self.low, self.high)
        left = cut < self.mode
        tail = self._integral(np.where(left, self.low, cut), np.where(left, cut, self.high)) / self.total
        return np.where(left, tail, 1 - tail)

    def _log_mass(self) -> np.ndarray | float:
        return 0.5 * math.log(2 * math.pi)

    def _log_likelihood(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.k * x - self.n * (np.maximum(x, 0) + np.log1p(np.exp(-abs(x)))))

    def _score(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.k - self.n * expit(x))

    def _log_density(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self._log_likelihood(x) - 0.5 * ((x - self.mu) / self.sigma) ** 2)

    def _find_mode(self) -> np.ndarray:
        start = np.minimum(self.mu, self._end)
        pull = np.clip(self._score(start), -1e30, None) * self.sigma**2
        low = np.maximum(start + np.minimum(pull, 0), np.minimum(start, -60))
        high = np.minimum(start + np.maximum(pull, 0), min(self._end, 60))
        for _ in range(80):
            middle = (low + high) / 2
            slope = self._score(middle) - (middle - self.mu) / self.sigma**2
            if (abs(slope) * (high - low)).max() < 0.1:
                break
            low, high = np.where(slope > 0, middle, low), np.where(slope > 0, high, middle)
        return np.asarray(middle)

    def _edge(self, side: int) -> np.ndarray:
        """Where the density has become negligible: the normal alone gets there within 6.5 sigma."""
        distance = 6.5 * self.sigma
        for power in (16, 8, 4, 2, 1, 0.5, 0.25, 0.125):
            nearer = distance * math.exp(-power)
            beyond = self._log_density(np.minimum(self.mode + side * nearer, self._end)) < self.peak - _DROP
            distance = np.where(beyond, nearer, distance)
        return np.asarray(np.minimum(self.mode + side * distance, self._end))

    def _integral(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        half = (high - low) / 2
        x = np.minimum(low + np.multiply.outer(_NODES + 1, half), self._end)
        return np.asarray(half * np.tensordot(_WEIGHTS, np.exp(self._log_density(x) - self.peak), 1))


class LognormalFamily(LogisticNormalFamily):
    """A lognormal that is cut at 1 and scaled up again."""

    location_bounds, top, _end = (1e-5, 1.0), 0.0, _NEAR_ZERO

    def _log_mass(self) -> np.ndarray | float:
        return np.asarray(super()._log_mass() + log_ndtr(-self.mu / self.sigma))

    def _log_likelihood(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.k * x + (self.n - self.k) * np.log(-np.expm1(x)))

    def _score(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.k + (self.n - self.k) * np.exp(x) / np.minimum(np.expm1(x), -1e-100))

    @staticmethod
    def scale(p: float) -> float:
        return math.log(p)

    @staticmethod
    def unscale(x: np.ndarray) -> np.ndarray:
        return np.asarray(np.exp(x))


FAMILIES: dict[str, type[Family]] = {
    "beta": BetaFamily,
    "lognormal": LognormalFamily,
    "logistic-normal": LogisticNormalFamily,
}


@dataclass(frozen=True)
class Prior:
    """A family, with the bounds of the uniform priors on its location (as a probability) and its spread."""

    name: str
    location: tuple[float, float]
    spread: tuple[float, float]
    cut: float | None = None

    @property
    def family(self) -> type[Family]:
        """The class that does the family's arithmetic."""
        return cut_beta(self.cut) if self.cut else FAMILIES[self.name]

    def __str__(self) -> str:
        return (
            f"{self.name}, with {self.family.location_name} {self.location[0]:g} to {self.location[1]:g} "
            f"and {self.family.spread_name} {self.spread[0]:g} to {self.spread[1]:g}"
            + (f", cut {self.cut:g} from either end" if self.cut else "")
        )


def prior_of(
    family: str, location: tuple[float, float] | None, spread: tuple[float, float] | None, cut: float | None = None
) -> Prior:
    """The paper's priors, or the user's."""
    name = Names(list(FAMILIES), "a family").name(family)
    kind = FAMILIES[name]
    try:
        (low, high), (least, widest) = location or kind.location_bounds, spread or kind.spread_bounds
        location, spread = (float(low), float(high)), (float(least), float(widest))
    except (TypeError, ValueError):
        raise InputError("Give each pair of bounds as two numbers, such as (0, 10).") from None
    if not 1e-15 <= location[0] < location[1] <= 1 or location[0] > 1 - 1e-9:
        raise InputError(f"The bounds of the {kind.location_name} must be two rising probabilities, from 1e-15 to 1.")
    most = 1e9 if kind is BetaFamily else 20
    if not 0 <= spread[0] < spread[1] <= most or spread[1] < 0.01:
        raise InputError(
            f"The bounds of the {kind.spread_name} must be two rising numbers, the last from 0.01 to {most:g}."
        )
    if cut is not None and kind is not BetaFamily:
        raise InputError(f"{option('truncate')} is for the beta family.", f"Drop it, or {option('family')}.")
    if cut is not None and not (isinstance(cut, int | float) and 1e-10 <= cut <= 0.1):
        raise InputError(f"{option('truncate')} must be a probability from 1e-10 to 0.1, such as 1e-5.")
    return Prior(name, location, spread, cut)
