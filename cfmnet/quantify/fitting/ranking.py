"""Groups ranked by failures seen over failures expected. docs/methods/scoring.md has the model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_PRIOR_SHAPES = np.geomspace(2, 15, 10)
"""The grid for the gamma's shape, which is how many failures the prior is worth in each group.

At 2 or more, a single failure cannot lift a group far.
"""


class RankedGroup(NamedTuple):
    """One group. `ratio` is seen over expected, drawn towards that of all groups: the posterior median."""

    name: str
    failures: int
    trials: int
    expected: float
    ratio: float
    p05: float
    p95: float


def ranked(names: Sequence[str], failures: np.ndarray, trials: np.ndarray, expected: np.ndarray) -> list[RankedGroup]:
    """The worst first. Failures are Poisson, and the groups' true ratios gamma, with a grid on its mean and shape."""
    from scipy.special import gammaincinv, gammaln

    (k, e), same, times = np.unique([failures, expected], axis=1, return_inverse=True, return_counts=True)
    overall = (failures.sum() + 0.5) / max(expected.sum(), 1e-12)
    width = (1 / len(names) + 1 / (failures.sum() + 0.5)) ** 0.5
    # The steps are fine near the overall ratio, where many failures pin it down, and coarse further out.
    places = np.linspace(-4, 4, 33)
    centres, sizes = overall * np.exp(4 * width * np.sinh(places) / np.sinh(4)), np.cosh(places)
    logs, first, second = [], [], []
    for prior_shape in _PRIOR_SHAPES:
        shape, rate = prior_shape + k, prior_shape / centres[:, None] + e
        fit = (
            gammaln(shape)
            - gammaln(prior_shape)
            + prior_shape * np.log(prior_shape / centres[:, None])
            - shape * np.log(rate)
        )
        logs.append(fit @ times + np.log(sizes) + (0 if failures.any() else 0.5 * np.log(centres)))
        first.append(shape / rate)
        second.append(shape * (shape + 1) / rate**2)
    weight = np.exp(np.array(logs) - np.max(logs))
    mean, square = (np.tensordot(weight / weight.sum(), moment, 2) for moment in (first, second))
    scale = np.maximum(square - mean**2, 1e-14 * mean**2) / mean
    quantiles = (scale * gammaincinv(mean / scale, level) for level in (0.5, 0.05, 0.95))
    columns = [failures.astype(int), trials.astype(int), expected, *(quantile[same.ravel()] for quantile in quantiles)]
    groups = map(RankedGroup._make, zip(names, *(column.tolist() for column in columns), strict=True))
    return sorted(groups, key=lambda group: (-group.ratio, group.name))
