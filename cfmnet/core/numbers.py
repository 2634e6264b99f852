"""Numbers as people type them."""

import math
import re

from .errors import InputError
from .limits import COUNT

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.'\u00a0\u202f])\d{3}(\1\d{3})*")


def large_number(text: str, what: str = "a number") -> float:
    """A number that may well pass 1,000, so that `1,000` and `2.500` could be read in two ways."""
    if (grouped := GROUPED.fullmatch(text.strip())) and grouped[1] in ",.":
        raise InputError(
            f"'{text}' can be read in two ways.", "Write it without a thousands separator, or with fewer decimals."
        )
    return number(text, what)


def number(text: str, what: str = "a number") -> float:
    """A number with a decimal point or comma."""
    plain = text.strip().replace(",", ".").replace("\u2212", "-")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        fault = f"'{text[:60]}' is not {what}" if text else "The cell is empty"
        raise InputError(f"{fault}.", f"Write {what} in digits.")
    return float(plain)


def loose_number(text: str) -> float:
    """The figure in a cell, with any separators or per cent sign, or else NaN. For recognising rows, never as data."""
    plain = re.sub(r"\D", "", text) if GROUPED.fullmatch(text) else text.rstrip("% ").replace(",", ".")
    return float(plain) if _NUMBER.fullmatch(plain) and abs(float(plain)) <= COUNT else math.nan


def probability(text: str) -> float:
    """A number from 0 to 1, or a percentage with its sign."""
    percent = text.endswith("%")
    value = float(f"{number(text.removesuffix('%'), 'a probability') / (100 if percent else 1):.15g}")
    if not 0 <= value <= 1:
        raise InputError(f"{text} is not a probability.", "Give a number from 0 to 1, or a percentage with its % sign.")
    return value
