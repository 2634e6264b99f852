"""A tornado: how far a HEP or a risk model's total swings with each answer, and with each source of uncertainty."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..core.figures import figure
from .plots import NewFigure, tidy
from .scene import ACCENT, ALERT, INK, MUTED, wrapped

if TYPE_CHECKING:
    from ..inference.advice import Swing

MOST_BARS = 12
_DECADES = 4


def tornado(new_figure: NewFigure, hep: float, answers: "Sequence[Swing]", parameters: "Sequence[Swing]") -> Figure:
    """The widest bars stand on top. A bar that runs many decades down is cut off at the axis."""
    every = [*answers, *parameters]
    highest = max([hep, *(swing.high for swing in every)]) or 1.0
    least = max(min([hep, *(swing.low for swing in every)]), (hep or highest) / 10**_DECADES)
    panels = {}
    for title, swings in (
        ("Each answer, from its best state to its worst", answers),
        ("Each source of uncertainty: a parameter from 5 to 95 %, a panel from expert to expert", parameters),
    ):
        moving = sorted((s for s in swings if s.high > s.low * (1 + 1e-6)), key=lambda s: max(s.low, least) / s.high)
        cut = f" (the {MOST_BARS} widest of {len(moving)})" if len(moving) > MOST_BARS else ""
        panels[title + cut] = moving[:MOST_BARS]
    heights = [max(len(swings), 1) + 1.2 for swings in panels.values()]
    picture = new_figure(figsize=(8.5, 0.9 + 0.33 * sum(heights)), layout="constrained")
    margin = max((highest / least) ** 0.22, 1.05)
    for axes, (title, swings) in zip(
        picture.subplots(2, sharex=True, height_ratios=heights), panels.items(), strict=True
    ):
        axes.set(xscale="log", xlim=(least / margin, highest * margin), ylim=(max(len(swings), 1) - 0.4, -0.6))
        axes.set_title(title, size=10, loc="left")
        _bars(axes, swings, max(hep, least), least)
    axes.set_xlabel(f"HEP; the line marks the present {figure(hep)}")
    return picture


def risk_tornado(
    new_figure: NewFigure, total: float, name: str, unit: str, swings: "Sequence[Swing]", answers: int
) -> Figure:
    """For the first few of the `answers` that can lower a total.

    Each side has its own scale, since a better state takes off some per cent where a worse one may add decades.
    """
    rows = max(len(swings), 1)
    picture = new_figure(figsize=(9.5, 1.4 + 0.33 * rows), layout="constrained")
    better, worse = picture.subplots(1, 2, sharey=True, width_ratios=[3, 2], gridspec_kw={"wspace": 0})
    cut = f" (the {len(swings)} best of {answers} answers)" if answers > len(swings) else ""
    present = f"{figure(total)} {unit}".rstrip()
    picture.suptitle(f"{name}, {present}, with one answer changed{cut}", size=10, parse_math=False, wrap=True)
    reductions, factors = [100 * (1 - s.low / total) for s in swings], [s.high / total for s in swings]
    better.barh(range(len(swings)), reductions, 0.6, color=ACCENT)
    worse.barh(range(len(swings)), [factor - 1 for factor in factors], 0.6, 1, color=ALERT)
    for row, (swing, reduction, factor) in enumerate(zip(swings, reductions, factors, strict=True)):
        _label_end(better, swing.ends[0], reduction, row, -4)
        _label_end(worse, swing.ends[1] if factor > 1 else "none is worse", factor, row, 4)
    _label_rows(better, swings)
    most, widest = max(reductions, default=100), max([2, *factors]) ** 1.6
    better.set(xlim=(1.4 * most, 0), ylim=(rows - 0.4, -0.6), xlabel="Its best state: per cent off the total")
    better.set_xticks([tick for tick in better.get_xticks() if tick <= min(1.4 * most, 100)])
    worse.set(xscale="log", xlim=(1, widest), xlabel="Its worst state: factor on the total")
    worse.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if widest < 300 else (1,)))
    worse.xaxis.set_major_formatter(FuncFormatter(lambda factor, _: f"{factor:g}" if factor > 1 else ""))
    worse.xaxis.set_minor_formatter(NullFormatter())
    worse.tick_params(axis="y", left=False)
    if not swings:
        better.text(0.02, 0.5, "No change lowers it.", transform=better.transAxes, va="center", size=9, color=MUTED)
    tidy(better, "x")
    tidy(worse, "x")
    return picture


def _label_rows(axes: Axes, swings: "Sequence[Swing]") -> None:
    axes.set_yticks(
        range(len(swings)), ["\n".join(wrapped(s.name, 8, 190)[:2]) for s in swings], size=8, parse_math=False
    )


def _label_end(axes: Axes, text: str, x: float, row: int, shift: int) -> None:
    """`shift` is in points, and negative for the left end of a bar."""
    axes.annotate(
        (text if len(text) <= 24 else f"{text[:23]}…").replace("_", " "),
        (x, row),
        (shift, 0),
        textcoords="offset points",
        ha="right" if shift < 0 else "left",
        va="center",
        size=7.5,
        color=MUTED,
        parse_math=False,
    )


def _bars(axes: Axes, swings: "Sequence[Swing]", hep: float, least: float) -> None:
    _label_rows(axes, swings)
    for row, swing in enumerate(swings):
        low, high = max(swing.low, least), max(swing.high, least)
        middle = min(max(hep, low), high)
        axes.barh([row, row], [middle - low, high - middle], 0.6, [low, middle], color=[ACCENT, ALERT])
        _label_end(axes, swing.ends[0], low, row, -4)
        _label_end(axes, swing.ends[1], high, row, 4)
    if not swings:
        axes.text(0.02, 0.5, "None moves this HEP.", transform=axes.transAxes, va="center", size=9, color=MUTED)
    axes.axvline(hep, color=INK, linewidth=1)
    tidy(axes, "x")
