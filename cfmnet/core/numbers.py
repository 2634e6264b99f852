"""Numbers as people type them."""

import math
import re

from .errors import InputError
from .limits import COUNT

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.'\u00a0\u202f])\d{3}(\1\d{3})*")
_AS_IN_ASCII = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\uff0d", "-"),
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", ""),
        **dict.fromkeys("\u2044\u2215", "/"),
        "\uff05": "%",
    }
)
_RAISED = str.maketrans("\u207b\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079", "-0123456789")
_POWER = re.compile(
    r"(?:([^ ]+?) ?[x*\u00b7\u00d7] ?)?10(?:\^ ?(-?\d+)|\^\((-?\d+)\)|([\u207b\u2070-\u2079\u00b2\u00b3\u00b9]+))"
)
_FRACTION = re.compile(r"([^/]+?)(?: ?/ ?| in | out of )([^/]+)", re.IGNORECASE)
_MAY_BE_A_DATE = re.compile(r"([0-2]?\d|3[01])/([0-2]?\d|3[01])|(0?\d|1[0-2])/(19|20)\d\d")


def large_number(text: str, what: str = "a number") -> float:
    """A number that may well pass 1,000, so that `1,000` and `2.500` could be read in two ways."""
    if (grouped := GROUPED.fullmatch(text.strip())) and grouped[1] in ",.":
        raise InputError(
            f"'{text}' can be read in two ways.", "Write it without a thousands separator, or with fewer decimals."
        )
    return number(text, what)


def number(text: str, what: str = "a number") -> float:
    """A number with a decimal point or comma."""
    plain = text.strip().replace(",", ".")
    is_number = _NUMBER.fullmatch(plain) or _NUMBER.fullmatch(plain := _with_exponent(_tidy(plain)))
    if not is_number or not math.isfinite(float(plain)):
        fault = f"'{text[:60]}' is not {what}" if text else "The cell is empty"
        raise InputError(f"{fault}.", f"Write {what} in digits.")
    return float(plain)


def _tidy(text: str) -> str:
    """With the spaces and signs of a keyboard, in place of a word processor's."""
    return " ".join(text.translate(_AS_IN_ASCII).split())


def _with_exponent(text: str) -> str:
    """`2e-3` for `2 x 10^-3` and for `2 E -3`."""
    if power := _POWER.fullmatch(text):
        return f"{power[1] or 1}e{power[2] or power[3] or power[4].translate(_RAISED)}"
    return re.sub(r" ?([eE]) ?([+-]?) ?", r"\1\2", text)


def amount(text: str, what: str = "a number") -> float:
    """A number that someone has typed into a box: with spaces between its thousands, or as a fraction."""
    if fraction := _FRACTION.fullmatch(tidy := _tidy(text)):
        part, whole = (_grouped_number(side, text, what) for side in fraction.groups())
        if whole <= 0 or not math.isfinite(part / whole):
            raise InputError(f"'{text[:60]}' is not {what}.", "Divide by a number above 0.")
        return float(f"{part / whole:.15g}")
    return _grouped_number(tidy, text, what)


def _grouped_number(part: str, text: str, what: str) -> float:
    """A part of a text. One comma or point before three digits may set off thousands or decimals."""
    if grouped := GROUPED.fullmatch(part):
        digits = part.replace(grouped[1], "")
        if grouped[1] in ",." and not grouped[2]:
            decimal = part.replace(",", ".").rstrip("0").rstrip(".")
            decimal += "0" * bool(GROUPED.fullmatch(decimal))
            raise InputError(
                f"'{text[:60]}' can be read in two ways.", f"In place of {part}, write {digits} or {decimal}."
            )
        return number(digits, what)
    try:
        return number(part, what)
    except InputError:
        raise InputError(f"'{text[:60]}' is not {what}.", f"Write {what} in digits.") from None


def loose_number(text: str) -> float:
    """The figure in a cell, with any separators or per cent sign, or else NaN. For recognising rows, never as data."""
    plain = re.sub(r"\D", "", text) if GROUPED.fullmatch(text) else text.rstrip("% ").replace(",", ".")
    return float(plain) if _NUMBER.fullmatch(plain) and abs(float(plain)) <= COUNT else math.nan


def probability(text: str, *, may_be_a_date: bool = True) -> float:
    """A number from 0 to 1, a percentage with its sign, `1/1000` or `1 in 1000`.

    A spreadsheet writes dates as `1/2`, so such a fraction is read only where the text cannot be one.
    """
    tidy = text if _NUMBER.fullmatch(text) else _tidy(text)
    if may_be_a_date and _MAY_BE_A_DATE.fullmatch(tidy):
        raise InputError(f"'{text}' may be a date.", f"If it is a fraction, write it as {tidy.replace('/', ' in ')}.")
    if tidy.endswith("%"):
        value = number(tidy.removesuffix("%") or tidy, "a probability") / 100
    else:
        value = (amount if _FRACTION.fullmatch(tidy) else number)(text, "a probability")
    value = float(f"{value:.15g}")
    if not 0 <= value <= 1:
        raise InputError(f"{text} is not a probability.", "Give a number from 0 to 1, or a percentage with its % sign.")
    return value
