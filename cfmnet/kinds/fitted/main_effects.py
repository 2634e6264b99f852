"""Plain logistic regression on the counts: what an unseen context would get if its states' effects simply added up."""

from collections.abc import Sequence

import numpy as np

from ...core.records import Records
from ...sampling.effects import effect_sizes, expit, one_hot

_PRIOR_SD = 5.0
"""On the logit scale. It only keeps the effects finite where a state has no failure, or two factors go together."""
_STANDARD_ERRORS = 2.0
_CHANCE = 0.005
_MOST_STEPS = 60


class MainEffects:
    """Unlike the model's own effects, these are not shrunken, and the contexts do not scatter around them."""

    def __init__(self, seen: Records, sizes: Sequence[int]) -> None:
        columns = effect_sizes(sizes)
        design = np.column_stack([np.ones(len(seen.trials)), one_hot(seen.codes, columns)])
        weights, covariance = _regression(design, seen.failures, seen.trials)
        self.base = float(weights[0])
        self.effects = [np.zeros(size) for size in sizes]
        """For each factor: the effect of each state on the logit."""
        self.worse = [np.zeros(size, dtype=bool) for size in sizes]
        """For each factor: the states that are clearly worse than another of its states."""
        for factor, (end, size) in enumerate(zip(1 + np.cumsum(columns), columns, strict=True)):
            if size:
                part = slice(end - size, end)
                effects, block = weights[part], covariance[part, part]
                variance = np.maximum(np.diag(block)[:, None] + np.diag(block) - 2 * block, 0)
                self.effects[factor] = effects
                self.worse[factor] = (effects[:, None] - effects > _STANDARD_ERRORS * np.sqrt(variance)).any(axis=1)
                self.worse[factor] |= _beyond_chance(seen, factor, size) & (effects > effects.min() + 1)


def _regression(design: np.ndarray, failures: np.ndarray, trials: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weights and their covariance, by Newton's method with steps of limited length."""
    weights, precision = np.zeros(design.shape[1]), np.eye(design.shape[1]) / _PRIOR_SD**2
    weights[0] = np.log((failures.sum() + 0.5) / ((trials - failures).sum() + 0.5))
    for _ in range(_MOST_STEPS):
        heps = expit(design @ weights)
        curvature = (design.T * (trials * heps * (1 - heps))) @ design + precision
        step = np.linalg.solve(curvature, design.T @ (failures - trials * heps) - precision @ weights)
        length = abs(design @ step).max()
        weights += step / max(length, 1)
        if length < 1e-6:
            break
    return weights, np.linalg.inv(curvature)


def _beyond_chance(seen: Records, factor: int, size: int) -> np.ndarray:
    """The states with clearly more failures than a state that has none in a context which is otherwise the same.

    A count of zero has no useful standard error on the logit scale.
    """
    from scipy.special import gammaln

    others = np.delete(seen.codes, factor, axis=1)
    group = np.unique(others, axis=0, return_inverse=True)[1].ravel()
    clean = np.bincount(group, seen.trials * (seen.failures == 0))[group]
    # Fisher's exact test: the chance that all the failures fall in this context, and none in those without any.
    total = seen.trials + clean
    log_chance = (
        gammaln(seen.trials + 1)
        - gammaln(seen.trials - seen.failures + 1)
        - gammaln(total + 1)
        + gammaln(total - seen.failures + 1)
    )
    return np.bincount(seen.codes[:, factor], log_chance < np.log(_CHANCE), size) > 0
