"""The weighted mean of more contexts' priors than can be listed, all at one quantile."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.distributions import Distribution, Domain, Tabulated

Prior = Callable[[float], Distribution]

_CONTEXTS = 4096
_LEVELS = Domain.PROBABILITY.bounded(np.linspace(-14, 14, 113))
_KNOTS = np.array([0, 0.003, 0.01, 0.03, *np.linspace(0.05, 0.95, 19), 0.98, 1])
"""A quantile of the prior is nearly straight in the HEP between these."""


def possible_contexts(chances: Sequence[np.ndarray]) -> tuple[list[np.ndarray], np.ndarray]:
    """Each factor's state in all contexts, or in a fixed sample of them, and weights in proportion to their chances."""
    possible = [np.flatnonzero(by_state) for by_state in chances]
    count = math.prod(map(len, possible))
    rng, size = np.random.default_rng(0), min(count, _CONTEXTS)
    codes, chance, flattened, stride = [], np.ones(size), np.ones(size), 1
    for by_state, states in zip(chances, possible, strict=True):
        if len(states) == 1:
            codes.append(np.broadcast_to(states, size))
            continue
        # Half of a sample is taken at flatter chances, so that it holds rare states, whose HEP may be high.
        flatter = np.sqrt(by_state) / np.sqrt(by_state).sum()
        if count == size:
            column = states[np.arange(size) // stride % len(states)]
            stride *= len(states)
        else:
            column = np.concatenate([_in_proportion(shares, size // 2, rng) for shares in (by_state, flatter)])
        codes.append(column)
        chance, flattened = chance * by_state[column], flattened * flatter[column]
    return codes, chance if count == size else chance / (chance + flattened)


def _in_proportion(shares: np.ndarray, size: int, rng: np.random.Generator) -> np.ndarray:
    return np.searchsorted(np.cumsum(shares), (rng.permutation(size) + 0.5) / size)


@functools.cache
def _quantiles_at_knots(prior: Prior) -> np.ndarray:
    return np.array([prior(hep).quantiles(_LEVELS) for hep in _KNOTS.tolist()])


@dataclass(eq=False)
class FoldedPrior(Distribution):
    """Each quantile is the weighted mean of the contexts' quantiles. They are worked out only if they are needed."""

    mean: float
    prior: Prior
    contexts: Callable[[], tuple[np.ndarray, np.ndarray]]
    """Gives their HEPs and weights."""
    family: ClassVar[str] = "mixture"

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return self._curve.quantiles(levels)

    @functools.cached_property
    def _curve(self) -> Distribution:
        heps, weights = self.contexts()
        if not weights @ heps > 0:
            return self.prior(self.mean)
        weights = weights / weights.sum()
        for _ in range(10):  # A sample's mean is a little off the exact one.
            heps = np.minimum(heps * self.mean / (weights @ heps), 1)
        place = np.interp(heps, _KNOTS, np.arange(len(_KNOTS)))
        above = np.maximum(np.ceil(place).astype(int), 1)
        to_above = weights * (place - (above - 1))
        at_knots = np.bincount(above, to_above, len(_KNOTS)) + np.bincount(above - 1, weights - to_above, len(_KNOTS))
        return Tabulated(self.mean, _LEVELS, at_knots @ _quantiles_at_knots(self.prior))
