"""Parameters on a scale on which their priors are standard normal."""

from collections.abc import Sequence

import numpy as np

from ..core.distributions import Distribution, Domain

_END = 6.5
_SCORES = np.linspace(-_END, _END, 521)


class NormalScores:
    """Rows are parameters, and columns draws.

    Between the ends, a score stands for the value at the same quantile. Beyond them, where quantiles lose their digits,
    the scale goes on as a straight line, and `log_prior` follows the true density along it.
    """

    def __init__(self, priors: Sequence[Distribution]) -> None:
        from scipy.special import ndtr

        self._priors, levels = priors, ndtr(_SCORES)
        curves = np.array([prior.domain.unbounded(prior.quantiles(levels)) for prior in priors])
        self._starts, self._slopes = curves[:, :-1].ravel(), np.diff(curves).ravel()
        self._first_piece = np.arange(len(priors))[:, None] * (len(_SCORES) - 1)
        domains = [prior.domain for prior in priors]
        self._rows = {domain: np.flatnonzero([other is domain for other in domains]) for domain in set(domains)}
        self._ends = self.values(np.tile([-_END, _END], (len(priors), 1)))

    def values(self, scores: np.ndarray) -> np.ndarray:
        """The parameters at these scores."""
        steps = (scores + _END) / (_SCORES[1] - _SCORES[0])
        piece = np.clip(steps.astype(int), 0, len(_SCORES) - 2)
        values = self._starts[self._first_piece + piece] + self._slopes[self._first_piece + piece] * (steps - piece)
        for domain, rows in self._rows.items():
            values[rows] = domain.bounded(values[rows])
        return np.asarray(values)

    def log_prior(self, scores: np.ndarray, values: np.ndarray) -> np.ndarray:
        """The logarithm of the scores' density, up to a constant that is the same for all priors."""
        logs = -(scores**2) / 2
        for row in np.flatnonzero(abs(scores).max(axis=1) > _END).tolist():
            beyond = np.flatnonzero(abs(scores[row]) > _END)
            end = self._ends[row, (scores[row, beyond] > 0).astype(int)]
            gain = _log_density(self._priors[row], values[row, beyond]) - _log_density(self._priors[row], end)
            # Where the scale has run into the last digit of a number, it no longer tells values apart.
            logs[row, beyond] = np.where(np.isfinite(gain) & (gain < -1e-6), gain - _END**2 / 2, logs[row, beyond])
        return np.asarray(logs.sum(axis=0))


def _log_density(prior: Distribution, values: np.ndarray) -> np.ndarray:
    """On the unbounded scale. NaN for a prior that has none, as a pool of point values."""
    with np.errstate(all="ignore"):
        try:
            density = prior.log_density(values)
        except NotImplementedError:
            return np.full(len(values), np.nan)
        if prior.domain is not Domain.REAL:
            density = density + np.log(values)
        if prior.domain is Domain.PROBABILITY:
            density = density + np.log1p(-values)
        return np.where(np.isfinite(density), density, np.nan)
