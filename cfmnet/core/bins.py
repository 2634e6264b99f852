"""A measured factor: the cut points at which its numbers become states."""

import bisect
import math
import re
from typing import NamedTuple

import numpy as np

from .errors import InputError
from .notes import Note, Topic
from .numbers import number

FAR = 0.5
"""A number is far outside the measured range when it passes an end by more than this share of the range's width."""
MAY_BE_THOUSANDS = re.compile(r"[-+\u2212]?[1-9]\d{0,2}[,.]\d{3}")


class Bins(NamedTuple):
    """The bins of a node. A number on a cut point belongs to the bin above it."""

    cut_points: tuple[float, ...]
    states: tuple[str, ...]
    """The state of each bin, from the lowest numbers to the highest."""
    measured_range: tuple[float, ...] = ()
    """The lowest and the highest number behind the model, if it states them."""

    def state(self, value: float) -> str:
        """The state of one number."""
        return self.states[bisect.bisect_right(self.cut_points, value)]

    def positions(self, values: np.ndarray) -> np.ndarray:
        """The bin of each of many numbers."""
        return np.searchsorted(self.cut_points, values, side="right")

    def far_outside(self, node: str, values: np.ndarray) -> list[Note]:
        """A note if any of these numbers is far from all that were measured. NaN is no number."""
        if not self.measured_range:
            return []
        lowest, highest = self.measured_range
        margin = FAR * (highest - lowest)
        far = values[(values < lowest - margin) | (values > highest + margin)]
        if not len(far):
            return []
        first = float(far[0])
        more = f" Rows with such a number: {len(far):,}." if len(far) > 1 else ""
        problem = (
            f"{node}={first:.15g} is far outside the numbers behind the model, {lowest:.6g} to {highest:.6g}. It "
            f"counts as {self.state(first)}, like any other number in that bin.{more}"
        )
        return [Note(Topic.DATA, problem, "Check the number and its unit.")]


def number_or_nan(text: str) -> float:
    """A number with a decimal point or comma; NaN for any other text."""
    try:
        return number(text)
    except InputError:
        return math.nan


def two_readings(text: str) -> InputError:
    """The refusal of a measurement such as `1,200`, whose sign may mark decimals or thousands."""
    whole, decimal = text.replace(",", "").replace(".", ""), text.replace(",", ".")
    return InputError(f"'{text}' can be read in two ways.", f"Write {whole} or {decimal}0, whichever is meant.")
