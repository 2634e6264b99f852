"""A context's HEP from the draws of the factors' effects, and the table in which unseen contexts follow them."""

import itertools
import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.distributions import Distribution, Sampled, matching_shapes
from ...core.names import listed
from ...core.notes import Note, Topic
from ...core.records import Records, distinct_rows, matches_any
from ...core.tables import Joined, Recipe, Request, Table, hep_table
from ...sampling.accuracy import batch_means
from ...sampling.effects import EffectDraws, effect_sizes, expit, one_hot
from .main_effects import MainEffects

_CHUNK_CELLS = 2**22
_COMBINATIONS, _QUERY_CELLS, _EXPORT_CELLS = 32, 2**17, 2**15
_CONTEXTS_A_DRAW = 16
_SPREAD_CONTEXTS = 2**12
_STRIDE = 1583


def in_turn(rng: np.random.Generator, draws: int, samples: int) -> np.ndarray:
    """Which of the effects' draws each sample follows. Parameters on one stream get the same."""
    # The draws are in the order of their chains, and long strides take from all of those.
    return np.asarray((np.arange(samples) * _STRIDE + rng.integers(draws)) % draws)


@dataclass(slots=True, eq=False)
class Ratio(Sampled):
    """A factor's effect, which follows the same draws as the contexts."""

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return np.asarray(self.draws[in_turn(rng, len(self.draws), samples)])


@dataclass(slots=True, eq=False)
class ContextHep(Distribution):
    """A beta for each draw of the effects. All contexts follow those draws together, and then scatter on their own."""

    mean: float
    variance: float
    by_batch: np.ndarray
    shapes_by_draw: Callable[[], tuple[np.ndarray, np.ndarray]]
    context: int
    """Seeds its own scatter."""
    family: ClassVar[str] = "posterior"

    @property
    def shapes(self) -> tuple[float, float]:
        """Of the beta with the same mean and variance."""
        return matching_shapes(self.mean, self.variance)

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        alpha, beta = self.shapes_by_draw()
        turn = in_turn(rng, len(alpha), samples)
        return np.random.default_rng([int(rng.integers(2**32)), self.context]).beta(alpha[turn], beta[turn])

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        draws = np.random.default_rng(self.context).beta(*self.shapes_by_draw())
        return np.asarray(np.quantile(draws, np.asarray(levels)))

    def batch_means(self) -> np.ndarray:
        return self.by_batch

    def as_prior(self) -> Distribution:
        return self


def moments(alpha: np.ndarray, beta: np.ndarray) -> np.ndarray:
    """Of a mixture of betas along the last axis: its mean, its variance, and then its mean in each batch of chains."""
    means = alpha / (alpha + beta)
    variance = (means * (1 - means) / (alpha + beta + 1)).mean(axis=-1) + means.var(axis=-1)
    return np.array([means.mean(axis=-1), variance, *batch_means(means).T])


def chunks_of(rows: int, width: int) -> list[np.ndarray]:
    """The rows in parts that keep memory small."""
    return np.array_split(np.arange(rows), max(math.ceil(rows * width / _CHUNK_CELLS), 1))


@dataclass(eq=False)
class WithUnseen(Recipe):
    """The target's table, in which the unseen contexts follow their factors.

    Its parents are the hidden node and then the factors. Where the open factors are too many, the strongest stay
    parents, and the others are averaged out at their frequencies.
    """

    draws: EffectDraws
    seen: Records
    frequencies: Sequence[np.ndarray]
    positions: np.ndarray
    """Of the seen contexts' parameters, and then of the average unseen context's."""
    failure: int
    independent: bool
    _drawn: dict[tuple[int, bytes], np.ndarray] = field(default_factory=dict, init=False, repr=False)
    bounded = True

    def __post_init__(self) -> None:
        self.averages = not self.independent

    @cached_property
    def _effects(self) -> list[np.ndarray]:
        """For each factor: its states by the draws."""
        sizes = list(map(len, self.frequencies))
        parts = np.split(self.draws.effects, np.cumsum(effect_sizes(sizes))[:-1])
        return [
            part if len(part) else np.broadcast_to(0.0, (size, len(self.draws.base)))
            for part, size in zip(parts, sizes, strict=True)
        ]

    def serves(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        """Where the seen contexts are weighed by their trials, any that matches leaves the unseen no weight."""
        if self.independent:
            return np.zeros(len(codes[0]), dtype=bool)
        return matches_any(np.array(codes[1:]).T, self.seen.codes[self.seen.trials > 0])

    def build(self, request: Request) -> Table:
        known = np.array([-1 if state is None else state for state in request.known[1:]])
        positions, kept, rest = self.positions + request.offset, list[int](), list[int]()
        if request.whole or request.unsure or not self.serves([np.array([state]) for state in (-1, *known)])[0]:
            kept = self._strongest(known, request.unsure, whole=request.whole)
            rest = [factor for factor in np.flatnonzero(known < 0).tolist() if factor not in kept]
            if request.whole and len(kept) < len(known):
                strongest = listed(request.parents[1 + factor] for factor in kept) or "none fits"
                problem = f"In the written table, an unseen context follows only the strongest factors ({strongest})."
                request.notes.append(Note(Topic.EXPORT, problem, "Ask cfmnet for its HEP."))
            shape = [len(self.frequencies[factor]) for factor in kept]
            unseen = np.reshape(self._add_unseen(request, known, kept, rest), (1, *shape))
            seen = np.broadcast_to(positions[:-1].reshape(-1, *[1] * len(kept)), (len(positions) - 1, *shape))
            positions = np.concatenate([seen, unseen])
        used, place = np.unique(positions, return_inverse=True)
        heps = np.array([request.parameters.distributions[i].mean for i in used.tolist()])
        parents = (request.parents[0], *(request.parents[1 + factor] for factor in kept))
        table = hep_table(parents, positions, heps[place].reshape(positions.shape), self.failure)
        return table._replace(averaged_out=tuple(request.parents[1 + factor] for factor in rest))

    @cached_property
    def _main_effects(self) -> MainEffects:
        return MainEffects(self.seen, list(map(len, self.frequencies)))

    def joined(self, possible: Mapping[int, np.ndarray]) -> Joined | None:
        """An unsure answer counts by the worst state that it allows."""
        if len(possible) < 2:
            return None
        main, known = self._main_effects, np.full(len(self.frequencies), -1)
        for position, allowed in possible.items():
            known[position - 1] = np.where(allowed, main.effects[position - 1], -np.inf).argmax()
        worse = {1 + j: state for j, state in enumerate(known.tolist()) if state >= 0 and main.worse[j][state]}
        if len(worse) < 2 or matches_any(known[None], self.seen.codes[self.seen.trials > 0])[0]:
            return None
        logit: np.ndarray | float = main.base
        for factor, (state, effects) in enumerate(zip(known.tolist(), main.effects, strict=True)):
            states = state if state >= 0 else _spread_states(factor, self.frequencies[factor], _SPREAD_CONTEXTS)
            logit = logit + effects[states]
        hep = float(expit(np.asarray(logit)).mean())
        return Joined(worse, hep)

    @cached_property
    def _by_strength(self) -> list[int]:
        return np.argsort([-np.ptp(effects.mean(axis=1)) for effects in self._effects], kind="stable").tolist()

    def _strongest(self, known: np.ndarray, unsure: Sequence[int] = (), *, whole: bool = False) -> list[int]:
        """A factor with an unsure answer must stay, since its frequencies do not hold."""
        room = _EXPORT_CELLS if whole else min(_COMBINATIONS * len(self.positions), _QUERY_CELLS)
        kept = [position - 1 for position in unsure if position and known[position - 1] < 0]
        for factor in self._by_strength:
            cells = len(self.positions) * math.prod(len(self.frequencies[j]) for j in (*kept, factor))
            if known[factor] < 0 and factor not in kept and cells <= room:
                kept.append(factor)
        return sorted(kept)

    def _add_unseen(self, request: Request, known: np.ndarray, kept: list[int], rest: list[int]) -> list[int]:
        """A parameter for each combination of the kept factors' states.

        Each batch of chains has its own sampled contexts, so the scatter of the batches covers that error too.
        """
        chances = [request.roots.get(1 + factor, chances) for factor, chances in enumerate(self.frequencies)]
        others = self._drawn_contexts(rest, chances)[0].copy()
        centres, weights = self._listed(known, kept, chances, others)
        by_batch = batch_means(centres)
        if rest:  # One context a draw tells the combinations apart, and more of them settle the average.
            by_batch *= batch_means(self._sampled_centres(known, chances).mean(axis=0)) / (weights @ by_batch)
        variances = _variance(centres, self.draws.experience)
        added, stream = [], (int(self.positions[0]) + request.offset,)
        for i, states in enumerate(np.ndindex(*(len(chances[factor]) for factor in kept))):
            context = known.copy()
            context[kept] = states
            means = self._without_seen(by_batch[i], context, rest, chances) if self.independent else by_batch[i]
            added.append(
                request.parameters.add("unseen contexts", self._hep(context, means, variances[i], others), stream)
            )
        request.parameters.apart.update(added)
        return added

    def _logit(self, known: np.ndarray) -> np.ndarray:
        answered = (self._effects[factor][state] for factor, state in enumerate(known.tolist()) if state >= 0)
        return np.asarray(sum(answered, self.draws.base))

    def _listed(
        self, known: np.ndarray, factors: list[int], chances: Sequence[np.ndarray], others: np.ndarray | float = 0
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each combination of these factors' states: its centre in each draw, and its probability."""
        logit, weights = self._logit(known) + others, np.ones(())
        for factor in factors:
            logit, weights = logit[..., None, :] + self._effects[factor], weights[..., None] * chances[factor]
        return expit(logit).reshape(weights.size, -1), weights.ravel()

    def _drawn_contexts(self, factors: list[int], chances: Sequence[np.ndarray]) -> np.ndarray:
        """For each draw, the summed effects of these factors in some contexts that follow their frequencies."""
        total = np.zeros((_CONTEXTS_A_DRAW, len(self.draws.base)), dtype=np.float32)
        for factor in factors:
            if (key := (factor, chances[factor].tobytes())) not in self._drawn:
                states = _spread_states(factor, chances[factor], total.size).reshape(total.shape, order="F")
                self._drawn[key] = np.take_along_axis(self._effects[factor], states, axis=0).astype(np.float32, "C")
            total += self._drawn[key]
        return total

    def _sampled_centres(self, known: np.ndarray, chances: Sequence[np.ndarray]) -> np.ndarray:
        """Of some contexts that match the evidence, by the draws."""
        return expit(self._logit(known) + self._drawn_contexts(np.flatnonzero(known < 0).tolist(), chances))

    def _mean(self, known: np.ndarray) -> float:
        """The HEP that the table for this evidence would give an unseen context."""
        if len(kept := self._strongest(known)) < (known < 0).sum():
            return float(self._sampled_centres(known, self.frequencies).mean())
        centres, weights = self._listed(known, kept, self.frequencies)
        return float(weights @ centres.mean(axis=1))

    def _hep(self, context: np.ndarray, by_batch: np.ndarray, variance: float, others: np.ndarray) -> ContextHep:
        mean = float(np.clip(by_batch.mean(), 1e-300, 1))
        return ContextHep(mean, float(variance), by_batch, partial(self._shapes, context, others), seed_of(context))

    def _shapes(self, context: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """`others` has, for each draw, the summed effects of the factors that are averaged out."""
        centres = expit(self._logit(context) + others)
        return self.draws.experience * centres, self.draws.experience * (1 - centres)

    def average(self) -> ContextHep:
        """The HEP of an unseen context of which nothing is known."""
        others = self._drawn_contexts(list(range(len(self.frequencies))), self.frequencies)
        centres = expit(self.draws.base + others)
        variance = float(_variance(centres[0], self.draws.experience))
        return self._hep(np.full(len(self.frequencies), -1), batch_means(centres.mean(axis=0)), variance, others[0])

    def _without_seen(
        self, by_batch: np.ndarray, context: np.ndarray, rest: list[int], chances: Sequence[np.ndarray]
    ) -> np.ndarray:
        """The average over all contexts that match, with the seen ones taken out."""
        if not rest:
            return by_batch
        match = ((self.seen.codes == context) | (context < 0)).all(axis=1)
        weight = np.prod([chances[factor][self.seen.codes[match, factor]] for factor in rest], axis=0)
        if weight.sum() > 0.999:
            return by_batch
        return np.asarray((by_batch - weight @ self._seen_centres[match]) / (1 - weight.sum()))

    @cached_property
    def _seen_centres(self) -> np.ndarray:
        return self._centres_by_batch(self.seen.codes)

    def _centres_by_batch(self, codes: np.ndarray) -> np.ndarray:
        sizes = effect_sizes(list(map(len, self.frequencies)))
        chunks = chunks_of(len(codes), len(self.draws.base))
        return np.concatenate([batch_means(self.draws.centres(one_hot(codes[rows], sizes))) for rows in chunks])

    def columns(self, codes: Sequence[np.ndarray], theta: np.ndarray) -> np.ndarray:
        count, both = len(self.seen.codes), np.vstack([self.seen.codes, np.array(codes[1:]).T])
        first, group = distinct_rows(list(both.T), len(both))
        heps = theta[self.positions[np.minimum(first, count)]]
        is_open = (both[first] < 0).any(axis=1)
        complete = (first >= count) & ~is_open
        if complete.any():
            heps[complete] = self._centres_by_batch(both[first[complete]]).mean(axis=1)
        heps[is_open] = list(map(self._mean, both[first[is_open]]))
        return np.array([heps, 1 - heps] if self.failure == 0 else [1 - heps, heps])[:, group[count:]]


def _variance(centres: np.ndarray, experience: np.ndarray) -> np.ndarray:
    """Of an unseen context's HEP, from its centre in each draw."""
    return np.asarray((centres * (1 - centres)) @ (1 / (experience + 1)) / len(experience) + centres.var(axis=-1))


def _spread_states(factor: int, chances: np.ndarray, count: int) -> np.ndarray:
    """One factor's states in some contexts that follow the frequencies."""
    return np.asarray(np.searchsorted(np.cumsum(chances)[:-1], _evenly(factor, count)))


def _evenly(axis: int, count: int) -> np.ndarray:
    """One coordinate of points that fill the unit cube more evenly than random ones: Richtmyer's sequence."""
    primes = (n for n in itertools.count(2) if all(n % divisor for divisor in range(2, math.isqrt(n) + 1)))
    return np.arange(1, count + 1) * math.sqrt(next(itertools.islice(primes, axis, None))) % 1


def seed_of(context: np.ndarray) -> int:
    """A number that follows from a context's states, and not from its place in a file."""
    return zlib.crc32(context.astype("<i4").tobytes())
