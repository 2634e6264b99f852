"""The posterior of the two hyper-parameters as weighted points, and the HEPs that follow from it.

The posterior can be a thousand times narrower than the prior, and is funnel-shaped. So the range of the spread is
found first, and then for each spread the range of the location.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp

from .families import BetaFamily, Prior

_PROBES = np.linspace(0, 1, 17)
_DROP = 20.0
_CHUNK = 20_000
_LEAST_SPREAD = 1e-9
_LOWEST = -680.0
_GOLDEN = 0.6180339887


class Points(NamedTuple):
    """A quadrature rule for the hyper-posterior. The weights add up to 1."""

    prior: Prior
    location: np.ndarray
    spread: np.ndarray
    weight: np.ndarray
    piles: dict[str, float]
    """The density at each bound: for the spread relative to its prior, for the location relative to the peak."""

    def hep(self, levels: Sequence[float], failures: int = 0, trials: int = 0) -> tuple[float, list[float]]:
        """The mean and quantiles of a group whose counts are among the data; without counts, of a new group."""
        family = self.prior.family
        given = family(self.location, self.spread, np.asarray(float(failures)), np.asarray(float(trials)))
        known = {x: float(self.weight @ given.cdf(x)) for x in (_LOWEST, family.top)}
        mean = float(self.weight @ given.mean())

        def below(x: float) -> float:
            if x not in known:
                known[x] = float(self.weight @ given.cdf(x))
            return known[x]

        def quantile(level: float) -> float:
            if not known[_LOWEST] < level < known[family.top]:
                return float(level > known[_LOWEST])
            low = max(x for x in known if known[x] < level)
            high = min(x for x in known if known[x] >= level and x > low)
            return float(family.unscale(brentq(lambda x: below(x) - level, low, high, xtol=1e-5)))

        centre = family.scale(min(max(mean, 1e-200), 1.0))
        for x in (centre - 3, centre, min(centre + 3, family.top)):
            below(x)
        return min(mean, 1.0), list(map(quantile, levels))


class _Span(NamedTuple):
    """Where a density lies, for each of several densities."""

    low: np.ndarray
    high: np.ndarray
    mode: np.ndarray
    sd: np.ndarray
    log_mass: np.ndarray

    def rule(self, count: int, jitter: np.ndarray | float = 0.5) -> tuple[np.ndarray, np.ndarray]:
        """Gauss-Legendre nodes, dense at the mode and sparse in the tails, and their weights."""
        nodes, weights = np.polynomial.legendre.leggauss(count)
        centre, width = self.mode + self.sd * (jitter - 0.5), self.sd * (1 + jitter)
        start, end = (np.arcsinh((edge - centre) / width)[:, None] for edge in (self.low, self.high))
        u = start + (end - start) * (nodes + 1) / 2
        return centre[:, None] + width[:, None] * np.sinh(u), weights * (end - start) / 2 * width[:, None] * np.cosh(u)


def _span(x: np.ndarray, log_density: np.ndarray) -> _Span:
    """From densities on even grids, one a row."""
    rows, step = np.arange(len(x)), x[:, 1] - x[:, 0]
    top = log_density.max(axis=1, keepdims=True)
    kept = log_density > top - _DROP
    first = np.maximum(kept.argmax(axis=1) - 1, 0)
    last = np.minimum(x.shape[1] - kept[:, ::-1].argmax(axis=1), x.shape[1] - 1)
    mass = np.exp(log_density - top)
    mode = x[rows, log_density.argmax(axis=1)]
    sd = np.sqrt((mass * (x - mode[:, None]) ** 2).sum(axis=1) / mass.sum(axis=1))
    return _Span(
        x[rows, first], x[rows, last], mode, np.maximum(sd, step / 2), top[:, 0] + np.log(mass.sum(axis=1) * step)
    )


class HyperPosterior:
    """The posterior of the location and the logarithm of the spread, given every group's counts."""

    def __init__(self, prior: Prior, failures: np.ndarray, trials: np.ndarray, times: np.ndarray | None = None) -> None:
        """`times` says how many groups have each pair of counts."""
        self.prior = prior
        self._counts, same = np.unique(np.array([failures, trials], dtype=float), axis=1, return_inverse=True)
        self._times = np.bincount(same.ravel(), times)
        self.bounds = tuple(map(prior.family.scale, prior.location))
        low, high = self._ends = np.log([max(prior.spread[0], _LEAST_SPREAD), prior.spread[1]])
        self._rows: tuple[np.ndarray, _Span] | None = None
        for _ in range(12):
            t = low + (high - low) * _PROBES
            rows = self._locations(t)
            self._rows, self._spreads = (t, rows), _span(t[None], rows.log_mass[None])
            if self._spreads.high[0] - self._spreads.low[0] > 0.6 * (high - low):
                break
            low, high = self._spreads.low[0], self._spreads.high[0]
        self._cliff = False
        self._find_cliffs(t, rows.log_mass)

    def _find_cliffs(self, t: np.ndarray, log_mass: np.ndarray) -> None:
        """Where a ridge of locations runs into a bound, the spread's density ends abruptly. The rule must end there."""
        top = log_mass.max()
        for side in ("low", "high"):
            x, mass = t, log_mass
            for _ in range(3):
                kept = np.flatnonzero(mass > top - _DROP)
                inside, outside = (kept[0], kept[0] - 1) if side == "low" else (kept[-1], kept[-1] + 1)
                if not 0 <= outside < len(x):
                    break
                self._spreads = self._spreads._replace(**{side: x[[outside]]})
                if mass[outside] > top - 3 * _DROP:
                    break
                x = np.linspace(x[min(inside, outside)], x[max(inside, outside)], 7)
                mass, self._cliff = self._locations(x).log_mass, True

    def points(self, count: int) -> Points:
        """A rule with at least `count` spreads, and as many locations for each."""
        t, outer = (part[0] for part in self._spreads.rule(count * (3 if self._cliff else 1)))
        rows = self._locations(t)
        # Where groups hardly differ, a new group's distribution is the location's own, and needs finer steps.
        between_groups = np.exp(t) if not issubclass(self.prior.family, BetaFamily) else 2 * np.exp(-t / 2)
        mass = np.exp(rows.log_mass - rows.log_mass.max()) * outer
        sharp = np.average(np.minimum(rows.sd / between_groups, 30), weights=mass)
        x, inner = rows.rule(int(count * max(1.2, sharp / 2)), np.arange(len(t)) * _GOLDEN % 1)
        log_weight = self.log_density(x, t[:, None]) + np.log(inner * outer[:, None])
        total = logsumexp(log_weight)
        kept = log_weight - total > np.log(1e-11)
        spread = np.exp(np.broadcast_to(t[:, None], x.shape))
        piles = self._piles(t, outer, rows, total)
        return Points(self.prior, x[kept], spread[kept], np.exp(log_weight - total)[kept], piles)

    def _piles(self, t: np.ndarray, outer: np.ndarray, rows: _Span, total: float) -> dict[str, float]:
        # Rare failures can favour a concentration far past the bound, with no sign of it at the bound itself.
        beyond = self._ends[1] + np.log([10, 1e3, 1e5] if issubclass(self.prior.family, BetaFamily) else [])
        ends = np.array([*self._ends, *beyond[beyond < np.log(1e10)]])
        spread = self._locations(ends).log_mass - ends - total + np.log(self.prior.spread[1] - self.prior.spread[0])
        spread = np.exp(np.minimum(spread, 100))
        x = np.array([*self.bounds, *np.quantile(rows.mode, [0.25, 0.5, 0.75]), rows.mode[rows.log_mass.argmax()]])
        location = logsumexp(self.log_density(x[None], t[:, None]), b=outer[:, None], axis=0)
        low, high = np.exp(location - location.max())[:2]
        return {"spread low": spread[0], "spread high": spread[1:].max(), "location low": low, "location high": high}

    def log_density(self, location: np.ndarray, log_spread: np.ndarray) -> np.ndarray:
        """Up to a constant. The spread is uniform, so its logarithm has the density e^t."""
        x, t = np.broadcast_arrays(location, log_spread)
        total = (self.prior.family.log_prior(x) + t).ravel()
        step = max(_CHUNK // x.size, 1)
        for start in range(0, len(self._times), step):
            k, n = self._counts[:, start : start + step, None]
            given = self.prior.family(x.ravel(), np.exp(t.ravel()), k, n)
            total = total + self._times[start : start + step] @ given.log_evidence
        return np.asarray(total.reshape(x.shape))

    def _locations(self, t: np.ndarray) -> _Span:
        """For each spread, narrow a grid of locations until the density fills it; widen it if that runs over."""
        low, high = (np.full(len(t), bound) for bound in self.bounds)
        if self._rows:
            known, rows = self._rows
            after = np.clip(np.searchsorted(known, t), 1, len(known) - 1)
            low, high = (
                np.minimum(rows.low[after - 1], rows.low[after]),
                np.maximum(rows.high[after - 1], rows.high[after]),
            )
        spans = np.zeros((len(_Span._fields), len(t)))
        active = np.arange(len(t))
        for _ in range(30):
            width = (high - low)[active]
            x = low[active, None] + width[:, None] * _PROBES
            density = self.log_density(x, t[active, None])
            spans[:, active] = span = _span(x, density)
            spills = density[:, [0, -1]] > density.max(axis=1, keepdims=True) - 0.75 * _DROP
            left, right = spills[:, 0] & (low[active] > self.bounds[0]), spills[:, 1] & (high[active] < self.bounds[1])
            low[active] = np.maximum(span.low - 4 * width * left, self.bounds[0])
            high[active] = np.minimum(span.high + 4 * width * right, self.bounds[1])
            active = active[left | right | (span.high - span.low < 0.45 * width)]
            if not len(active):
                break
        return _Span(*spans)
