"""Where random numbers come from, so that a draw follows from the seed and the parameter, and not from the query."""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

Stream = tuple[int, ...]
"""Names a sequence of random numbers. It starts with the position of a parameter."""
POSTERIOR, QUANTILE = 1, 2
"""After that position: they tell a joint posterior's stream, and that of shared ranks, from the parameter's own."""


def number_of(name: str) -> int:
    """A name as a part of a stream, the same in every process."""
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])


class Source(NamedTuple):
    """The random numbers of one parameter."""

    seed: int
    stream: Stream
    race: Stream = ()
    """Experts with one name are one expert within a race. The models of a study all run in the same one."""

    def generator(self) -> np.random.Generator:
        """At the start of the stream."""
        return np.random.default_rng((self.seed, *self.stream))

    def variates(self, experts: Iterable[str], samples: int) -> np.ndarray:
        """One row of standard exponential variates for each expert. It follows from their name, in any panel."""
        seeds = [(self.seed, number_of(expert), *self.race) for expert in experts]
        return np.array([np.random.default_rng(seed).standard_exponential(samples) for seed in seeds])


def finishing_times(variates: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Variate over weight. An expert has the least of these with a probability that is their share of the weight."""
    return np.asarray(np.where(weights > 0, variates / np.maximum(weights, 1e-300), np.inf))
