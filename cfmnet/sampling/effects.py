"""Draws of the factors' effects, given counts by context. docs/methods/fitting.md has the model and the sampler.

    HEP of a context ~ Beta(e m, e (1 - m)),   logit m = mu + the effects of its states

Many chains run side by side. They move by Gibbs steps on a normal stand-in for the likelihood, and a Metropolis test
with the exact one keeps them true to the posterior. Few contexts leave two accounts open, large effects or much
scatter, and no one normal stands in for both. There the chains also leap.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.progress import steps, told_to
from .leaps import Leaps, Points
from .stopping import Budget, Sweep, run_chains

SCALES, SCALE_CHANCES = np.array([0.15, 0.4, 1.0, 2.5]), np.array([0.6, 0.15, 0.15, 0.1])
"""A factor does little, some, much or very much: the standard deviation of its effects, and the prior of each."""
BASE, LOG_SHAPE = (-4.0, 4.0), (2.5, 1.5)
"""The mean and standard deviation of the normal priors on the average context's logit m and ln(e m (1 - m))."""
MOST_STATES = 40
"""A column with more is an identifier, and gets no effects."""
SEED = 0
_WARM_UP, _BLOCKS, _MOST_JOINT, _WATCHED, _MANY_CONTEXTS = 20, 3, 120, 50, 2_000
_LEAST_LOG_EXPERIENCE, _MOST_LOG_EXPERIENCE = -7, 20
"""Further out, the gamma functions would lose their digits."""
_FEW_CONTEXTS, _FEW_WEIGHTS, _LEAPS = 40, 30, 3


class OpenRecords(NamedTuple):
    """Records that may belong to several contexts. Each has a row of candidates, padded with weights of zero."""

    contexts: np.ndarray
    weights: np.ndarray
    failures: np.ndarray
    trials: np.ndarray


class Campaign(NamedTuple):
    """Counts by context. `design` has a column for each state of each factor, with 1 where a context has it."""

    design: np.ndarray
    sizes: Sequence[int]
    failures: np.ndarray
    trials: np.ndarray
    open: OpenRecords | None = None


class EffectDraws(NamedTuple):
    """Draws are the last axis."""

    base: np.ndarray
    effects: np.ndarray
    """On the logit scale, one row a state. Those of one factor add up to zero."""
    experience: np.ndarray
    shared_to: np.ndarray
    shared: np.ndarray
    """The contexts that open records may belong to, and the failures and the trials that those add to each."""
    error: np.ndarray
    """The largest relative standard error of a watched context's HEP."""

    def centres(self, design: np.ndarray) -> np.ndarray:
        """The mean m of the prior of these contexts."""
        return expit(self.base + design @ self.effects)

    def take(self, columns: np.ndarray) -> "EffectDraws":
        """Some of the draws."""
        return self._replace(
            base=self.base[columns],
            effects=self.effects[:, columns],
            experience=self.experience[columns],
            shared=self.shared[..., columns],
        )


def expit(logit: np.ndarray) -> np.ndarray:
    """A probability that is never quite 0 or 1."""
    return np.asarray(1 / (1 + np.exp(-np.clip(logit, -200, 30))))


def effect_sizes(sizes: Sequence[int]) -> list[int]:
    """How many effects each factor has."""
    return [size if size <= MOST_STATES else 0 for size in sizes]


def one_hot(codes: np.ndarray, sizes: Sequence[int]) -> np.ndarray:
    """The design of contexts that are given as the positions of their states."""
    return np.hstack([column[:, None] == np.arange(size) for column, size in zip(codes.T, sizes, strict=True)]) * 1.0


def sample(campaign: Campaign) -> EffectDraws:
    """The same counts always give the same draws. Few contexts make a sweep cheap, and get more chains."""
    contexts = len(campaign.design)
    if _has_few_contexts(campaign) and not campaign.open:
        # Leaps make these draws nearly independent, so a longer run that is thinned would gain nothing.
        return _run(campaign, 1024 if contexts <= 6 else 512, 16, 16)
    size = 64 if contexts <= _MANY_CONTEXTS else 32
    # Sharing open records out slows the chains down.
    return _run(campaign, size, size, size * (6 if campaign.open else 2))


def _has_few_contexts(campaign: Campaign) -> bool:
    return len(campaign.design) <= _FEW_CONTEXTS and sum(size - 1 for size in campaign.sizes if size) < _FEW_WEIGHTS


def _run(campaign: Campaign, chain_count: int, sweeps: int, most: int) -> EffectDraws:
    """The run goes on to the `most` sweeps while its HEPs are rough."""
    chains = _EffectChains(campaign, chain_count)
    chains.warm_up()
    watched = np.unique(np.linspace(0, len(campaign.design) - 1, _WATCHED).astype(int))

    def sweep() -> Sweep:
        chains.sweep()
        logits, shared = chains.basis @ chains.weights.T, chains.shared.T.reshape(-1, chain_count)
        return Sweep(np.vstack([np.exp(chains.log_experience), logits, shared]), chains.heps(watched).T)

    posterior = run_chains(sweep, Budget(sweeps, most, chain_count * sweeps), "Sampling the effects")
    # Laid out as the cache returns them, the draws give the same last digit either way.
    draws = np.ascontiguousarray(posterior.draws)
    (experience,), (base,), effects, shared = np.split(draws, [1, 2, 1 + len(chains.basis)])
    shared = shared.reshape(2, len(chains.shared_to), len(base))
    return EffectDraws(base, effects, experience, chains.shared_to, shared, np.array(posterior.error))


def quick_sample(campaign: Campaign) -> EffectDraws:
    """Enough draws for a prediction in cross-validation."""
    with told_to(None):
        return _run(campaign, 16, 12, 12)


def _contrasts(size: int) -> np.ndarray:
    """Helmert's: an orthonormal basis of the effects that add up to zero."""
    state, step = np.arange(size)[:, None], np.arange(1, size)
    return np.asarray(((state < step) - step * (state == step)) / np.sqrt(step * (step + 1)))


class _EffectChains:
    """Chains are the first axis. Each has `weights`: the base, then each factor's contrasts."""

    def __init__(self, campaign: Campaign, count: int) -> None:
        from scipy.linalg import block_diag

        self.campaign, self.count, self.rng = campaign, count, np.random.default_rng(SEED)
        contrasts = [_contrasts(size) for size in campaign.sizes if size]
        self.basis = block_diag(1.0, *contrasts)
        # Measured from the average context, the base hardly moves with the effects.
        self.basis[0, 1:] = -np.average(campaign.design, 0, campaign.trials + 1e-9) @ self.basis[1:, 1:]
        self.x = self.basis[0] + campaign.design @ self.basis[1:]
        ends = np.cumsum([1, *(basis.shape[1] for basis in contrasts)]).tolist()
        self.parts = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False) if end > start]
        self.prior_mean = np.append(BASE[0], np.zeros(ends[-1] - 1))
        self.scales = np.tile(np.append(BASE[1], np.full(ends[-1] - 1, 0.5)), (count, 1))
        self.shared_to = np.unique(campaign.open.contexts) if campaign.open else np.zeros(0, dtype=int)
        self.shared = np.zeros((count, len(self.shared_to), 2))
        self.failures, self.trials = campaign.failures[None] * 1.0, campaign.trials[None] * 1.0
        self.failing = np.union1d(np.flatnonzero(campaign.failures), self.shared_to)
        self.sizes, self.times = np.unique(campaign.trials, return_counts=True)
        self.steps = np.array([1.5, 1 / np.sqrt(campaign.failures.sum() + 1)])
        self._start()

    def heps(self, contexts: np.ndarray) -> np.ndarray:
        """The mean HEPs of these contexts where each chain stands. Their priors' means stand for any unseen ones."""
        experience, centre = np.exp(self.log_experience)[:, None], expit(self.weights @ self.x[contexts].T)
        seen = (experience * centre + self.failures[:, contexts]) / (experience + self.trials[:, contexts])
        all_are_seen = np.count_nonzero(self.campaign.trials) == math.prod(self.campaign.sizes)
        return np.asarray(seen) if all_are_seen else np.hstack([seen, centre])

    # The likelihood

    def _terms(self, logits: np.ndarray, log_experience: np.ndarray) -> np.ndarray:
        """Each context's beta-binomial, less what depends on e alone."""
        from scipy.special import gammaln

        experience, centre, failing = np.exp(log_experience)[:, None], expit(logits), self.failing
        alpha, beta = experience * centre[:, failing], experience * (1 - centre)
        terms = gammaln(beta + (self.trials - self.failures)) - gammaln(beta)
        terms[:, failing] += gammaln(alpha + self.failures[:, failing]) - gammaln(alpha)
        return np.asarray(terms)

    def _fit(self, weights: np.ndarray, log_experience: np.ndarray) -> np.ndarray:
        """The log likelihood, with the prior on e, which depends on the base."""
        from scipy.special import gammaln

        experience = np.exp(log_experience)[:, None]
        trials, times = (self.trials, 1) if self.campaign.open else (self.sizes, self.times)
        rest = ((gammaln(experience + trials) - gammaln(experience)) * times).sum(axis=1)
        terms = self._terms(weights @ self.x.T, log_experience)
        return np.asarray(terms.sum(axis=1) - rest + _log_prior_of_experience(log_experience, weights[:, 0]))

    def _normal(self, weights: np.ndarray, log_experience: float) -> tuple[np.ndarray, np.ndarray]:
        """Near these weights, `_fit` is about `slope` w - w' `curvature` w / 2."""
        logits, step = (self.x @ weights)[None], 0.02
        kept = self.failures, self.trials
        self.failures, self.trials = self.typical
        low, middle, high = (self._terms(logits + d, np.array([log_experience]))[0] for d in (-step, 0, step))
        self.failures, self.trials = kept
        curvature = (self.x.T * np.maximum((2 * middle - low - high) / step**2, 0)) @ self.x
        gradient = self.x.T @ (high - low) / (2 * step)
        low, middle, high = _log_prior_of_experience(log_experience, weights[0] + np.array([-step, 0, step]))
        gradient[0] += (high - low) / (2 * step)
        curvature[0, 0] += max((2 * middle - low - high) / step**2, 0)
        return gradient + curvature @ weights, curvature

    def _log_priors(self, weights: np.ndarray) -> np.ndarray:
        """Of each factor's effects together with each scale: scales by factors by chains."""
        factors = self.parts[1:]
        members = np.array([[part.start <= j < part.stop for j in range(weights.shape[1])] for part in factors], float)
        members, scales = members.reshape(len(factors), weights.shape[1]), SCALES[:, None, None]
        constant = np.log(SCALE_CHANCES)[:, None, None] - members.sum(axis=1, keepdims=True) * np.log(scales)
        return np.asarray(constant - members @ weights.T**2 / (2 * scales**2))

    def _log_prior(self, weights: np.ndarray) -> np.ndarray:
        """With the scales summed out."""
        logs = self._log_priors(weights)
        most = logs.max(axis=0)
        by_factor = most + np.log(np.exp(logs - most).sum(axis=0))
        return np.asarray(by_factor.sum(axis=0) + _log_normal(weights[:, 0], *BASE))

    # Starting

    def _start(self) -> None:
        """Newton's method finds a mode, around which the chains are scattered."""
        self.typical = self.failures, self.trials
        rate = (self.failures.sum() + 0.5) / (self.trials.sum() + 1)
        mode = np.append(np.log(rate / (1 - rate)), self.prior_mean[1:])
        grid = np.linspace(-3, 12, 31)
        for round_ in range(12):
            if round_ % 3 == 0:
                fit = self._fit(np.tile(mode, (len(grid), 1)), grid)
            mode, _ = self._newton_step(mode, grid[fit.argmax()], self.scales[0])
        self.centre, self.normals = mode, dict[float, tuple[np.ndarray, np.ndarray]]()
        chances = np.exp(fit - fit.max())
        self.log_experience = self.rng.choice(grid, self.count, p=chances / chances.sum())
        self.weights = np.tile(mode, (self.count, 1))
        self.leaps = self._first_leaps() if _has_few_contexts(self.campaign) else None
        if self.leaps:
            self.weights, self.log_experience = self.leaps.adapt(
                lambda points: self._fit(*points) + self._log_prior(points.others), self.count
            )
            self._draw_scales()
        self.fit = self._fit(self.weights, self.log_experience)

    def _newton_step(
        self, weights: np.ndarray, log_experience: float, scales: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Weights that are nearer to the mode, and the posterior's precision."""
        slope, curvature = self._normal(weights, log_experience)
        precision = curvature + np.diag(scales**-2)
        change = np.linalg.solve(precision, slope + self.prior_mean / scales**2) - weights
        return weights + change / max(1.0, abs(self.x @ change).max() / 1.5), precision

    def _first_leaps(self) -> Leaps:
        """Laplace's approximation at each ln e, each begun from the one below."""
        scales = np.append(BASE[1], np.full(len(self.centre) - 1, 1.5))
        mode, modes, precisions = self.centre, [], []
        for log_experience in np.arange(_LEAST_LOG_EXPERIENCE, _MOST_LOG_EXPERIENCE) + 0.5:
            for _ in range(3):
                mode, precision = self._newton_step(mode, log_experience, scales)
            modes.append(mode)
            precisions.append(precision)
        return Leaps(_LEAST_LOG_EXPERIENCE, np.array(modes), np.linalg.inv(precisions), self.rng)

    def warm_up(self) -> None:
        """Tune the steps, and fit the stand-in to where the chains have gone."""
        begun_well = self.leaps and not self.campaign.open
        for sweep in steps("Warming up", range(_WARM_UP // 5 if begun_well else _WARM_UP)):
            self.steps *= np.exp(2 * (self.sweep() - 0.4))
            if sweep % 6 == 0:
                self.centre, self.normals = self.weights.mean(axis=0), {}
                self.typical = self.failures.mean(axis=0)[None], self.trials.mean(axis=0)[None]

    # Moving

    def sweep(self) -> np.ndarray:
        """Move everything once. Returns how often the random steps of e and of the base were taken."""
        if self.campaign.open:
            self._share_out(self.campaign.open)
        if self.leaps:
            self._leap(self.leaps)
        levels, level_of = np.unique(np.round(self.log_experience * 2) / 2, return_inverse=True)
        for level in set(levels.tolist()) - self.normals.keys():
            self.normals[level] = self._normal(self.centre, level)
        slope, curvature = (
            np.array(part)[level_of] for part in zip(*map(self.normals.get, levels.tolist()), strict=True)
        )
        # In a random order the moves are reversible, as the Metropolis test needs.
        for moves in np.array_split(self.rng.permutation(len(self.parts) + 1), _BLOCKS):
            weights, scales = self.weights.copy(), self.scales.copy()
            for move in moves.tolist():
                if move < len(self.parts):
                    self._move_part(self.parts[move], weights, scales, slope, curvature)
                elif weights.shape[1] <= _MOST_JOINT:
                    weights = self._move_all(scales, slope, curvature)
            old, new = ((w * (slope - (curvature @ w[..., None])[..., 0] / 2)).sum(1) for w in (self.weights, weights))
            taken = self._try(weights, self.log_experience, old - new)
            self.scales[taken] = scales[taken]
        return np.array([self._step_experience(), self._step_base()])

    def _leap(self, leaps: Leaps) -> None:
        """Try new weights and a new e at once, with the scales summed out, and then draw scales to suit."""
        here = self._log_prior(self.weights) - leaps.log_density(Points(self.weights, self.log_experience))
        for _ in range(_LEAPS):
            points = leaps.draw(self.count)
            there = self._log_prior(points.others) - leaps.log_density(points)
            here = np.where(self._try(*points, there - here), there, here)
        self._draw_scales()

    def _draw_scales(self) -> None:
        logs = self._log_priors(self.weights)
        drawn = SCALES[(logs + self.rng.gumbel(size=logs.shape)).argmax(axis=0)]
        for part, scales in zip(self.parts[1:], drawn, strict=True):
            self.scales[:, part] = scales[:, None]

    def _move_part(
        self, part: slice, weights: np.ndarray, scales: np.ndarray, slope: np.ndarray, curvature: np.ndarray
    ) -> None:
        """One factor's scale with its effects integrated out, and then those effects."""
        weights[:, part] = self.prior_mean[part]
        pull = slope[:, part] - (curvature[:, part] @ weights[..., None])[..., 0]
        strength, axes = np.linalg.eigh(curvature[:, part, part])
        pull, strength = (pull[:, None] @ axes)[:, 0], np.maximum(strength, 0)
        if part.start:
            variance = SCALES[:, None, None] ** 2
            evidence = (pull**2 / (strength + 1 / variance) - np.log1p(variance * strength)).sum(axis=2) / 2
            score = evidence + np.log(SCALE_CHANCES)[:, None] + self.rng.gumbel(size=evidence.shape)
            scales[:, part] = SCALES[score.argmax(axis=0), None]
        precision = strength + scales[:, part] ** -2
        drawn = pull / precision + self.rng.standard_normal(pull.shape) / np.sqrt(precision)
        weights[:, part] += (axes @ drawn[..., None])[..., 0]

    def _move_all(self, scales: np.ndarray, slope: np.ndarray, curvature: np.ndarray) -> np.ndarray:
        """All effects at once, so that factors which go together do not hold each other back."""
        precision = curvature + np.eye(scales.shape[1]) / scales[:, None] ** 2
        noise = np.linalg.cholesky(precision) @ self.rng.standard_normal((*scales.shape, 1))
        return np.linalg.solve(precision, (slope + self.prior_mean / scales**2)[..., None] + noise)[..., 0]

    def _step_experience(self) -> float:
        new = self.log_experience + self.steps[0] * self.rng.standard_normal(self.count)
        inside = np.clip(new, _LEAST_LOG_EXPERIENCE, _MOST_LOG_EXPERIENCE)
        return float(self._try(self.weights, inside, np.where(inside == new, 0, -np.inf)).mean())

    def _step_base(self) -> float:
        """With few failures the likelihood has a long tail, which the stand-in would seldom visit."""
        weights = self.weights.copy()
        weights[:, 0] += self.steps[1] * self.rng.standard_normal(self.count)
        gain = _log_normal(weights[:, 0], *BASE) - _log_normal(self.weights[:, 0], *BASE)
        return float(self._try(weights, self.log_experience, gain).mean())

    def _try(self, weights: np.ndarray, log_experience: np.ndarray, gain: np.ndarray) -> np.ndarray:
        """The Metropolis test. `gain` is the part of its logarithm that `_fit` lacks."""
        fit = self._fit(weights, log_experience)
        taken = fit - self.fit + gain > -self.rng.standard_exponential(self.count)
        self.weights = np.where(taken[:, None], weights, self.weights)
        self.log_experience = np.where(taken, log_experience, self.log_experience)
        self.fit = np.where(taken, fit, self.fit)
        return np.asarray(taken)

    def _share_out(self, records: OpenRecords) -> None:
        """Draw the contexts' HEPs, and deal each open record's failures and successes out by them."""
        contexts, experience = self.shared_to, np.exp(self.log_experience)[:, None]
        centre = expit(self.weights @ self.x[contexts].T)
        failures, trials = self.failures[:, contexts], self.trials[:, contexts]
        heps = self.rng.beta(experience * centre + failures, experience * (1 - centre) + (trials - failures))
        place = np.searchsorted(contexts, records.contexts)
        heps, bins = np.clip(heps, 1e-200, 1 - 1e-16)[:, place], np.arange(self.count)[:, None, None] * len(contexts)
        dealt = []
        for chance, counts in ((heps, records.failures), (1 - heps, records.trials - records.failures)):
            share = chance * records.weights
            drawn = self.rng.multinomial(counts, share / share.sum(axis=2, keepdims=True))
            dealt.append(np.bincount((bins + place).ravel(), drawn.ravel()).reshape(self.count, -1))
        self.shared = np.stack([dealt[0], dealt[0] + dealt[1]], axis=-1)
        self.failures, self.trials = (
            np.tile(counts * 1.0, (self.count, 1)) for counts in (self.campaign.failures, self.campaign.trials)
        )
        self.failures[:, contexts] += self.shared[..., 0]
        self.trials[:, contexts] += self.shared[..., 1]
        self.fit = self._fit(self.weights, self.log_experience)


def _log_prior_of_experience(log_experience: np.ndarray | float, base: np.ndarray) -> np.ndarray:
    return _log_normal(log_experience - np.logaddexp(0, base) - np.logaddexp(0, -base), *LOG_SHAPE)


def _log_normal(x: np.ndarray, mean: float, sd: float) -> np.ndarray:
    return -0.5 * ((x - mean) / sd) ** 2
