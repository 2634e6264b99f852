"""The one report of accuracy: how far a HEP may be off because its posterior is sampled."""

import math
from dataclasses import replace

import numpy as np

from ..core.limits import BATCHES
from ..core.notes import Note, Topic

GOOD_TO = 0.02
"""A sampled HEP without a note lies this near to the exact one, at two standard errors."""


def batch_means(draws: np.ndarray) -> np.ndarray:
    """Of draws that are in the order of their chains, along the last axis."""
    return np.asarray(draws.reshape(*draws.shape[:-1], BATCHES, -1).mean(axis=-1))


def relative_error(by_batch: np.ndarray) -> float:
    """The standard error of a HEP, over the HEP, from its value in each batch of chains."""
    mean = float(by_batch.mean())
    return float(by_batch.std(ddof=1)) / math.sqrt(len(by_batch)) / mean if mean > 0 else 0.0


def accuracy_notes(error: float, heps: str = "This HEP") -> list[Note]:
    """The note for a relative standard error that is too large to pass in silence."""
    if 2 * error <= GOOD_TO:
        return []
    # Three standard errors, since a rough HEP mostly has a long tail, and a run that misses it understates its error.
    return [
        Note(Topic.ACCURACY, f"{heps} may be off by up to {math.ceil(300 * error)} %, since the posterior is sampled.")
    ]


def model_accuracy_notes(error: float) -> tuple[Note, ...]:
    """The same for a whole model, from the worst HEP that its sampler watched."""
    notes = accuracy_notes(error, "Some HEPs of this model")
    return tuple(replace(note, fix="Ask for one alone, and its result says if it is among them.") for note in notes)
