"""The one stopping rule: run the chains until the HEPs that they give are accurate, or the budget is spent."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.limits import BATCHES
from ..core.progress import steps

WANTED_ERROR = 0.007
"""The standard error of each watched HEP's mean, relative to it, at which sampling stops."""
KEPT_DRAWS = 20_000


class Sweep(NamedTuple):
    """Where all chains stand after one sweep. Chains are the last axis."""

    state: np.ndarray
    heps: np.ndarray
    """What users will ask for: the HEPs of some contexts, or figures that they are proportional to."""
    log_weight: np.ndarray | float = 0.0
    """For chains that run on an approximate likelihood: what makes each draw one of the exact posterior."""


class Budget(NamedTuple):
    """How long a sampler may run, in sweeps."""

    first: int
    most: int
    kept_draws: int = KEPT_DRAWS
    forgets: bool = False
    """Whether each further round drops the oldest quarter, for chains that started from one point."""


class Posterior(NamedTuple):
    """One row for each quantity of the chains' state."""

    mean: np.ndarray
    draws: np.ndarray
    """Equally weighted, and in the order of their chains, so that equal parts of them are independent."""
    batch_means: np.ndarray
    """The mean by each of `BATCHES` independent groups of chains. Their scatter gives any HEP's accuracy."""
    error: float
    """The largest relative standard error of a watched HEP, or its drift during the run if that is worse."""


def run_chains(sweep: Callable[[], Sweep], budget: Budget, doing: str = "Sampling the posterior") -> Posterior:
    """Each round is as long as the error so far says that it must be."""
    history: list[Sweep] = []
    done, more = 0, budget.first
    while True:
        history = history[len(history) // 4 :] if budget.forgets else history
        history += [sweep() for _ in steps(doing, range(more))]
        done += more
        weight = _weights(history)
        error = _error(np.stack([part.heps for part in history], axis=-1), weight)
        if error <= WANTED_ERROR or done >= budget.most:
            return _posterior(np.stack([part.state for part in history], axis=-1), weight, budget.kept_draws, error)
        needed = done * ((error / WANTED_ERROR) ** 2 - 0.9)
        more = int(min(max(needed, 5), 4 * done, budget.most - done))


def _weights(history: list[Sweep]) -> np.ndarray:
    """Chains by sweeps, adding up to 1."""
    logs = np.stack([np.broadcast_to(part.log_weight, part.state.shape[-1:]) for part in history], axis=-1)
    weight = np.exp(logs - logs.max())
    return np.asarray(weight / weight.sum())


def _error(heps: np.ndarray, weight: np.ndarray) -> float:
    """The chains are independent, so their scatter gives the error of the mean."""
    mean = np.einsum("hcs,cs->h", heps, weight)
    excess = (heps[mean > 0] / mean[mean > 0, None, None] - 1) * weight
    error = np.sqrt((excess.sum(axis=2) ** 2).sum(axis=1))
    drift = 2 * abs(excess[:, :, : excess.shape[2] // 2].sum(axis=(1, 2)))
    # A few heavy draws would make every chain agree with the mean that they set.
    lumpiness = (weight.sum(axis=1) ** 2).sum()
    is_lumpy = lumpiness > 10 / len(weight)
    return float(max(error.max(initial=0), (drift - 3 * error).max(initial=0), lumpiness if is_lumpy else 0))


def _posterior(states: np.ndarray, weight: np.ndarray, kept: int, error: float) -> Posterior:
    by_chain = np.einsum("qcs,cs->qc", states, weight)
    mean, chain_weight = by_chain.sum(axis=1), weight.sum(axis=1)
    batches = np.array_split(np.arange(len(weight)), BATCHES)
    # To first order, so that a batch with next to no weight adds no scatter of its own.
    excess = [by_chain[:, chains].sum(axis=1) - mean * chain_weight[chains].sum() for chains in batches]
    picks = np.searchsorted(np.cumsum(weight), (np.arange(kept) + 0.5) / kept)
    draws = states.reshape(len(states), -1)[:, picks]
    return Posterior(mean, draws, mean[:, None] + BATCHES * np.transpose(excess), error)
