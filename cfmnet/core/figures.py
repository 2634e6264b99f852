"""Numbers as text, the same in every table and page."""

from collections.abc import Sequence

# The two ratios that go by the name of error factor. They are equal for a lognormal, and far apart for a CNI prior.
ACROSS_INTERVAL = "sqrt(95 % / 5 %)"
OVER_MEDIAN = "95 % / median"
_ACRONYMS = ("hsi", "hmi")


def figure(value: float | None, digits: int = 3) -> str:
    """Three significant digits. A probability just below 1 gets as many more as keep it from reading as 1."""
    if value is None:
        return "-"
    if value == 0 or abs(value - 1) < 1e-12:
        return f"{value:.0f}"
    if value < 0:
        return f"-{figure(-value, digits)}"
    if 10**digits - 0.5 <= value < 1e9:
        return f"{float(f'{value:.{digits}g}'):,.0f}"
    if value < 0.001:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}"
    while value < 1 and digits < 12 and float(f"{value:.{digits}g}") == 1:
        digits += 1
    return f"{value:#.{digits}g}".rstrip(".").replace(".e", "e")


def count(value: float) -> str:
    """A count, which is fractional where records were shared out."""
    return f"{value:,.0f}" if abs(value - round(value)) < 1e-9 else f"{value:,.2f}"


def interval(low: float | None, high: float | None) -> str:
    """`0.00198 to 0.0285`."""
    return "-" if low is None or low == high else f"{figure(low)} to {figure(high)}"


def percent(share: float) -> str:
    """A share in whole per cent, which never rounds to none or all."""
    if 0 < share < 0.005:
        return "under 1 %"
    return "over 99 %" if 0.995 <= share < 1 - 1e-9 else f"{100 * share:.0f} %"


def words(name: str) -> str:
    """A node's name as a label."""
    text = " ".join(word.upper() if word in _ACRONYMS else word for word in name.split("_"))
    return text[:1].upper() + text[1:]


def without_empty_columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[list[str], list[list[str]]]:
    """A table without the columns in which no row has anything to say."""
    used = [j for j in range(len(header)) if any(row[j] not in ("", "-") for row in rows)]
    return [header[j] for j in used], [[row[j] for j in used] for row in rows]
