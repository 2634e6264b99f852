"""The draws over which a posterior mean is taken. They depend on neither `samples` nor `seed`."""

import functools
from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from ..core.distributions import Beta, Choice, Distribution, Domain, Sampled
from ..core.limits import BATCHES
from ..core.parameters import Parameters
from ..core.streams import Stream
from ..core.tables import Values

DRAWS = 20_000
_MOST_CELLS = 50_000_000
"""Of one table or one step of an elimination, over all its draws."""
_MOST_STRATIFIED = 500
"""More parameters than this get plain random draws, since their quantiles would take too long."""
_KNOTS = np.linspace(-11, 11, 881)
"""The logits of the levels at which a beta's quantiles are worked out. They span the strata of all draws."""


def affordable_draws(cells: int) -> int:
    """All draws, or for a large table an equal share of each batch."""
    return max(min(DRAWS, _MOST_CELLS // cells) // BATCHES, 1) * BATCHES


def experts_by_stream(parameters: Parameters) -> dict[Stream, list[Hashable]]:
    """The experts whom each stream may follow. Streams with an expert in common are not independent."""
    experts: dict[Stream, list[Hashable]] = {}
    for i, expert in parameters.experts.items():
        stream = parameters.stream(i)
        experts.setdefault(stream, []).append((expert, parameters.races.get(stream[0])))
    return experts


class FixedDraws:
    """Draws of some parameters, in independent batches: a sampled posterior's own, and else stratified quantiles.

    Streams are numbered among these parameters alone, so a model gets the same draws inside a study as outside.
    """

    def __init__(self, parameters: Parameters, positions: Sequence[int], count: int) -> None:
        self._parameters, self.count = parameters, count
        streams = sorted({parameters.source(i) for i in positions})
        number = {stream: k for k, stream in enumerate(streams)}
        self._stream_of = {i: number[parameters.source(i)] for i in positions}
        experts = {stream: names for stream, names in experts_by_stream(parameters).items() if stream in number}
        # An expert who sits on several panels is followed in all of them at once, as in the draws of an interval.
        seats = Counter(name for names in experts.values() for name in names)
        self._on_several_panels = {stream for stream, names in experts.items() if any(seats[n] > 1 for n in names)}
        self._positions = np.sort(positions)
        self.identity = tuple(self._stream_of.items()), count
        """Equal for equal draws of one network's parameters."""

    def values(self, chunk: slice) -> Values:
        """What a table's link needs for some of the draws. Any other parameter is at its mean."""

        def values_at(positions: np.ndarray) -> np.ndarray:
            if not len(self._positions):
                return np.multiply.outer(self._parameters.mean[positions], np.ones(self.count)[chunk])
            rows = np.minimum(np.searchsorted(self._positions, positions), len(self._positions) - 1)
            is_drawn = np.asarray(self._positions[rows] == positions)[..., None]
            return np.where(is_drawn, self._rows[rows, chunk], np.asarray(self._parameters.mean[positions])[..., None])

        return values_at

    @functools.cached_property
    def _rows(self) -> np.ndarray:
        parameters, positions = self._parameters, self._positions.tolist()
        if len(positions) > _MOST_STRATIFIED:
            return parameters.draw(positions, self.count, 0)
        return np.array(
            [
                parameters.draw([i], self.count, 0)[0]
                if parameters.stream(i) in self._on_several_panels
                else _draws(parameters.distributions[i], self._stream_of[i], self.count)
                for i in positions
            ]
        )


@functools.lru_cache(maxsize=256)
def _draws(distribution: Distribution, stream: int, count: int) -> np.ndarray:
    rng = np.random.default_rng(stream)
    if isinstance(distribution, Sampled):
        # Two posteriors may come from one seed, so each stream has its own order. A draw stays in its batch.
        order = rng.permuted(np.arange(count).reshape(BATCHES, -1), axis=1).ravel()
        return np.asarray(distribution.draws[order * len(distribution.draws) // count])
    levels = (rng.permutation(count) + 0.5) / count
    if isinstance(distribution, Choice):
        return distribution.at(levels)
    if isinstance(distribution, Beta):  # Its quantiles are slow, and nearly straight on logit scales.
        logit, knots = Domain.PROBABILITY.unbounded, Domain.PROBABILITY.bounded(_KNOTS)
        return Domain.PROBABILITY.bounded(np.interp(logit(levels), _KNOTS, logit(distribution.quantiles(knots))))
    return distribution.quantiles(levels)
