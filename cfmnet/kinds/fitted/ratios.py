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
        example, stratum = distinct_rows(others, len(codes))
        weights = np.bincount(stratum, trials + 1e-9)
        weights /= weights.sum()
        self.seen_weights = (self.states == np.arange(size)[:, None]) * weights[stratum]
        unseen = np.ones((size, len(example)), dtype=bool)
        unseen[self.states, stratum] = False
        self.unseen = [(example[strata], weights[strata]) for strata in unseen]
        """For each state: a seen context from each stratum that lacks the state, and that stratum's weight."""

    def ratios(self, heps: np.ndarray, odds: np.ndarray, odds_ratios: np.ndarray) -> np.ndarray:
        """From the seen contexts' own HEPs, the odds of their priors' means, and the effects on those odds."""
        averages = self.seen_weights @ heps
        for state, (examples, weights) in enumerate(self.unseen):
            moved = odds[examples] * (odds_ratios[state] / odds_ratios)[self.states[examples]]
            averages[state] += weights @ (moved / (1 + moved))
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
        heps, odds = rng.beta(*shapes(part)), np.exp(np.clip(part.base + design @ part.effects, -200, 200))
        for factor, states in zip(factors, rows, strict=False):
            ratios[np.ix_(states, columns)] = factor.ratios(heps, odds, np.exp(part.effects[states]))
    return ratios
