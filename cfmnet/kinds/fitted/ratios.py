"""Standardised ratios: how much a state matters, whether its effect or the contexts' own scatter carries it.

In each draw, a factor is set to one state in every seen context, and the HEPs are averaged by those contexts' trials:
a context's own HEP if it was seen, and else the mean of its prior. The ratio is the odds of that average, over their
geometric mean across the factor's states.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.records import distinct_rows
from ...sampling import effects as effects_sampler
from ...sampling.effects import EffectDraws, one_hot
from .unseen import chunks_of

_LEAST_CHANCE = 1e-15


class _Factor:
    """Contexts that differ in this factor alone form a stratum, which weighs as much as their trials."""

    def __init__(self, codes: np.ndarray, trials: np.ndarray, factor: int, size: int) -> None:
        self.states = codes[:, factor]
        others = [np.zeros(len(codes), dtype=int), *np.delete(codes, factor, axis=1).T]
        self.examples, stratum = distinct_rows(others, len(codes))
        by_stratum = np.bincount(stratum, trials + 1e-9)
        weights = by_stratum / by_stratum.sum()
        self.seen_weights = (self.states == np.arange(size)[:, None]) * weights[stratum]
        self.unseen_weights = np.tile(weights.astype(np.float32), (size, 1))
        """For each state: the weights of the strata that lack it."""
        self.unseen_weights[self.states, stratum] = 0

    def ratios(self, heps: np.ndarray, odds: np.ndarray, odds_ratios: np.ndarray) -> np.ndarray:
        """From the seen contexts' own HEPs, the odds of their priors' means, and the effects on those odds."""
        averages = self.seen_weights @ heps
        odds_against = odds_ratios[self.states[self.examples]] / odds[self.examples]  # Without this factor's effect
        for average, weights, odds_ratio in zip(averages, self.unseen_weights, odds_ratios, strict=True):
            average += weights @ (odds_ratio / (odds_ratio + odds_against))
        averages = np.clip(averages, _LEAST_CHANCE, 1 - _LEAST_CHANCE)
        logits = np.log(averages / (1 - averages))
        return np.asarray(np.exp(logits - logits.mean(axis=0)))


def standardised_ratios(
    codes: np.ndarray,
    sizes: Sequence[int],
    trials: np.ndarray,
    draws: EffectDraws,
    shapes: Callable[[EffectDraws], tuple[np.ndarray, np.ndarray]],
) -> np.ndarray:
    """One row a state, as in `draws.effects`. `shapes` gives the beta of each seen context in some of the draws."""
    factors = [_Factor(codes, trials, factor, size) for factor, size in enumerate(sizes) if size]
    rows = np.split(np.arange(sum(sizes)), np.cumsum([size for size in sizes if size])[:-1])
    design, ratios = one_hot(codes, sizes), np.ones(draws.effects.shape)
    rng = np.random.default_rng([effects_sampler.SEED, 1])
    # Small parts stay in the processor's cache.
    for columns in chunks_of(len(draws.base), 8 * len(codes)):
        part = draws.take(columns)
        heps, odds = rng.beta(*shapes(part)), _odds(part.base + design @ part.effects)
        for factor, states in zip(factors, rows, strict=False):
            ratios[np.ix_(states, columns)] = factor.ratios(heps, odds, _odds(part.effects[states]))
    return ratios


def _odds(logits: np.ndarray) -> np.ndarray:
    """Single precision halves the time, and holds any quotient of two of these."""
    return np.asarray(np.exp(np.clip(logits, -40, 40), dtype=np.float32))
