"""Cutting a column of numbers into bins, for `fit`."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.bins import Bins, number_or_nan
from ...core.errors import InputError
from ...core.names import UNKNOWN, UNSPECIFIED, as_text, counted, key, listed, slug
from ...core.notes import Note, Topic
from ...core.sheet import Column, Sheet
from ...core.wording import either, option

CutPoints = tuple[float, ...] | None
"""None asks for thirds."""
_MOST_CODES = 8
"""Up to so many different numbers in a column are taken as codes, each a state."""
_UNEVEN = 0.1
"""Thirds are called uneven when a bin's share of the trials is further than this from a third."""


class BinnedColumn(NamedTuple):
    """A column of numbers as states: the bins, and then `unspecified` if any cell is empty."""

    bins: Bins
    states: list[str]
    codes: np.ndarray
    """Each row's position among the states, -1 for unknown."""
    note: Note
    warnings: list[Note]


def read_bins(given: Any) -> list[tuple[str, CutPoints]]:
    """The columns and their cut points, from `workload`, `workload=4,6`, a list of such texts, or a mapping."""
    if isinstance(given, Mapping):
        return [(str(column), _cut_points(str(column), points)) for column, points in given.items()]
    texts = [] if given is None else list(given) if _is_list(given) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise InputError("The bins name no column.", "Give 'workload', 'workload=4,6' or {'workload': [4, 6]}.")
    parts = [text.rsplit("=", 1) for text in texts]
    return [(column.strip(), _cut_points(column, points[0]) if points else None) for column, *points in parts]


def _is_list(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str)


def _cut_points(column: str, given: Any) -> CutPoints:
    if given is None:
        return None
    texts = list(map(as_text, given)) if _is_list(given) else as_text(given).split(",")
    points = tuple(map(number_or_nan, texts))
    if not points or any(map(math.isnan, points)) or any(low >= high for low, high in itertools.pairwise(points)):
        raise InputError(
            f"The cut points of {column}, '{listed(texts, between=',')}', are not numbers in rising order.",
            f"Write decimals with a point, and commas between the numbers, as {option('bins', f'{column}=4.5,6')}.",
        )
    return points


def cut_column(sheet: Sheet, column: Column, cut_points: CutPoints, trials: np.ndarray) -> BinnedColumn:
    """The column cut at these points, or else into thirds of its trials."""
    name, values = slug(column.name), sheet.measurements(column)
    is_number = ~np.isnan(values)
    is_blank = sheet.convert_rows(column, ~is_number, _is_blank, bool)
    tried = is_number & (trials > 0)
    distinct, which = np.unique(values[tried], return_inverse=True)
    if len(distinct) < 2:
        raise InputError(
            f"the column '{column.name}' has fewer than two different numbers, so it cannot be cut into bins.",
            f"Leave it out with {option('ignore', [column.name])}.",
            subject=sheet.origin,
        )
    points = cut_points or thirds(distinct, np.bincount(which, trials[tried]))
    bins = Bins(points, bin_names(points), (float(distinct[0]), float(distinct[-1])))
    codes = bins.positions(values).astype(np.int32)
    codes[~is_number] = np.where(is_blank, len(bins.states), -1)
    in_bins = np.bincount(codes[tried], trials[tried], len(bins.states))
    return BinnedColumn(
        bins,
        [*bins.states, *([UNSPECIFIED] if is_blank.any() else [])],
        codes,
        _how_cut(name, bins, in_bins, as_thirds=cut_points is None),
        _empty_bins(name, bins, in_bins),
    )


def _is_blank(text: str) -> bool:
    """Whether a cell that holds no number is empty, and not unknown. Anything else is refused."""
    if text != UNKNOWN and text and key(text) != UNSPECIFIED:
        raise InputError(
            f"'{text[:60]}' is not a number.", f"Write it in digits alone, or write {UNKNOWN} if it is not known."
        )
    return text != UNKNOWN


def thirds(distinct: np.ndarray, trials: np.ndarray) -> tuple[float, ...]:
    """The cut points that share the trials of these rising numbers most evenly: with the least sum of squares."""
    if len(distinct) == 2:
        return (_round_between(*distinct.tolist()),)
    # A gap lies between two neighbouring numbers, so equal numbers stay together.
    below, total = np.cumsum(trials, dtype=float)[:-1], trials.sum()
    first = np.arange(len(below) - 1)
    # After a first cut, the best second one is on either side of the middle of the trials that remain.
    middle = np.searchsorted(below, (below[first] + total) / 2)
    first = np.tile(first, 2)
    second = np.clip(np.concatenate([middle - 1, middle]), first + 1, len(below) - 1)
    best = np.argmin(below[first] ** 2 + (below[second] - below[first]) ** 2 + (total - below[second]) ** 2)
    return tuple(_round_between(*distinct[gap : gap + 2].tolist()) for gap in (first[best], second[best]))


def _round_between(lower: float, upper: float) -> float:
    """The middle of two numbers, with as few digits as keep it between them."""
    rounded = (float(f"{lower / 2 + upper / 2:.{digits}g}") for digits in range(1, 18))
    return next((point for point in rounded if lower < point < upper), upper)


def bin_names(cut_points: tuple[float, ...]) -> tuple[str, ...]:
    """`below_4`, `from_4_to_6` and `from_6_up`, which need no quotes in a shell or in YAML."""
    # Names are matched with `-` and `_` alike, so a minus sign is spelt out.
    points = [as_text(point + 0.0).replace("-", "minus_").replace("+", "") for point in cut_points]
    between = (f"from_{low}_to_{high}" for low, high in itertools.pairwise(points))
    return (f"below_{points[0]}", *between, f"from_{points[-1]}_up")


def _how_cut(name: str, bins: Bins, trials: np.ndarray, *, as_thirds: bool) -> Note:
    shares = listed(f"{state} ({counted(count, 'trial')})" for state, count in zip(bins.states, trials, strict=True))
    problem = f"{name} is cut into {shares}. A number on a cut point belongs to the bin above it."
    if as_thirds and len(bins.states) == 2:
        problem += " It has only two different numbers, so there are two bins."
    elif as_thirds and np.abs(trials / trials.sum() - 1 / 3).max() > _UNEVEN:
        problem += " The thirds are uneven, since trials with the same number stay in one bin."
    return Note(Topic.INPUT, problem)


def _empty_bins(name: str, bins: Bins, trials: np.ndarray) -> list[Note]:
    if not (empty := [state for state, count in zip(bins.states, trials, strict=True) if not count]):
        return []
    lowest, highest = bins.measured_range
    problem = f"No trial has {name} in {listed(empty)}, so the counts say nothing of the HEP there."
    return [Note(Topic.DATA, problem, f"Its numbers run from {lowest:.6g} to {highest:.6g}: move the cut points.")]


def looks_measured(column: Column) -> bool:
    """Whether a column holds mostly numbers, and more different ones than codes would be."""
    texts = [column.texts[code] for code in np.unique(column.codes)[:1000].tolist()]
    numbers = [value for value in map(number_or_nan, texts) if not math.isnan(value)]
    return len(set(numbers)) > _MOST_CODES and 2 * len(numbers) > len(texts)


def bins_advice(names: list[str]) -> Note:
    """What to do with columns that look measured, and were not cut."""
    bins = either(" ".join(option("bins", name) for name in names), option("bins", names))
    return Note(
        Topic.DATA,
        f"{listed(names)} {'holds' if len(names) == 1 else 'hold'} many different numbers. Each is taken as a state of "
        "its own, which splits the contexts into tiny ones.",
        f"Cut a measured factor into thirds with {bins}, or leave an identifier out with {option('ignore', names)}.",
    )
