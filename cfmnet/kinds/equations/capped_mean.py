"""The exact mean of min(1, base * (1 + the weights' excesses)), over attributes that are independent.

Listing every combination would take 2^n steps. Instead some attributes of one sort form an inner table of sorted sums,
and all others an outer one. For each outer entry the HEP is min(1, a + c x) in the inner sum x, so running totals give
its mean at once. Equal sums are merged as they arise.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.limits import FOLDED_SUMS

Combine = Callable[[np.ndarray, np.ndarray], np.ndarray]


class Chances(NamedTuple):
    """Some values, and the probability of each."""

    values: np.ndarray
    probabilities: np.ndarray


def either_fails(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """1 - (1 - first)(1 - second), without losing the digits of small figures."""
    return np.asarray(first + second - first * second)


def capped_mean(lowest: float, bases: Sequence[Chances], excesses: Sequence[Chances]) -> float:
    """A base of 0 is an absent one. Where all are absent, the base is `lowest`."""
    sizes = [math.prod(np.count_nonzero(node.probabilities) for node in sort) for sort in (bases, excesses)]
    most = min(2 * math.isqrt(math.prod(sizes)), FOLDED_SUMS // 16)
    if sizes[0] > sizes[1]:
        inner, rest = _combined(bases, either_fails, most)
        base, excess = _all_combined(rest, either_fails), _all_combined(excesses, np.add)
    else:
        inner, rest = _combined(excesses, np.add, most)
        base, excess = _all_combined(bases, either_fails), _all_combined(rest, np.add)
    if len(base.values) * len(excess.values) > FOLDED_SUMS:
        raise _too_many()
    b, total = base.values[:, None], 1 + excess.values
    if sizes[0] > sizes[1]:
        heps = _mean_of_line(b * total, (1 - b) * total, inner)
        heps += (b == 0) * inner.probabilities[inner.values == 0].sum() * np.minimum(lowest * total, 1)
    else:
        b = np.where(b > 0, b, lowest)
        heps = _mean_of_line(b * total, b, inner)
    return float(base.probabilities @ heps @ excess.probabilities)


def _mean_of_line(start: np.ndarray, slope: np.ndarray, x: Chances) -> np.ndarray:
    """The mean of min(1, start + slope * x)."""
    below = np.searchsorted(x.values, (1 - start) / np.maximum(slope, 1e-300))
    share, total = (np.concatenate([[0], np.cumsum(terms)]) for terms in (x.probabilities, x.probabilities * x.values))
    capped = np.concatenate([np.cumsum(x.probabilities[::-1])[::-1], [0]])
    return np.asarray(start * share[below] + slope * total[below] + capped[below])


def _combined(parts: Sequence[Chances], combine: Combine, most: int) -> tuple[Chances, Sequence[Chances]]:
    """The sorted outcomes of as many parts as give at most that many, and the parts that are left."""
    so_far = Chances(np.zeros(1), np.ones(1))
    for i, part in enumerate(parts):
        possible = part.probabilities > 0
        if len(so_far.values) * possible.sum() > most:
            return so_far, parts[i:]
        values = combine(so_far.values[:, None], part.values[possible]).ravel()
        # Sums that are equal on paper may differ in their last digits.
        mantissa, exponent = np.frexp(values)
        _, first, same = np.unique(np.ldexp(mantissa.round(13), exponent), return_index=True, return_inverse=True)
        so_far = Chances(
            values[first], np.bincount(same, np.outer(so_far.probabilities, part.probabilities[possible]).ravel())
        )
    return so_far, ()


def _all_combined(parts: Sequence[Chances], combine: Combine) -> Chances:
    combined, rest = _combined(parts, combine, FOLDED_SUMS)
    if rest:
        raise _too_many()
    return combined


def _too_many() -> InputError:
    return InputError(f"The open attributes give over {FOLDED_SUMS:,} different HEPs.", "Settle some of the answers.")
