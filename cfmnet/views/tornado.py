"""A tornado: how far a HEP or a risk model's total swings with each answer, and with each source of uncertainty."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..core.figures import figure
from .axes import (
    COLUMN,
    SMALL_TEXT,
    TEXT,
    NewFigure,
    column_figure,
    headline,
    label_rows,
    probability_axis,
    row_height,
    tidy,
)
from .labels import in_words
from .scene import ACCENT, ALERT, INK, MUTED, wrapped

if TYPE_CHECKING:
    from ..inference.advice import Swing

MOST_BARS = 12
_DECADES = 4
_ROW, _BAR = 0.3, 0.3
_TITLES = (
    "Each answer, from its best state to its worst",
    "Each source of uncertainty: a parameter from 5 to 95 %, a panel from expert to expert",
)


def tornado(
    new_figure: NewFigure,
    hep: float,
    answers: "Sequence[Swing]",
    parameters: "Sequence[Swing]",
    labels: Mapping[str, str] | None = None,
) -> Figure:
    """The widest bars stand on top. A bar that runs many decades down is cut off at the axis."""
    every = [*answers, *parameters]
    highest = max([hep, *(swing.high for swing in every)]) or 1.0
    least = max(min([hep, *(swing.low for swing in every)]), (hep or highest) / 10**_DECADES)
    picture = column_figure(new_figure, 1)
    all_axes = picture.subplots(2, sharex=True)
    shown = [hep, *(end for swing in every for end in (swing.low, swing.high))]
    probability_axis(all_axes[1], np.maximum(shown, least))
    place = all_axes[1].xaxis.get_transform().transform
    heights = []
    for axes, title, swings in zip(all_axes, _TITLES, (answers, parameters), strict=True):
        moving = [swing for swing in swings if swing.high - swing.low > 1e-6 * min(swing.low, 1 - swing.low)]
        moving.sort(key=lambda swing: -np.ptp(place(np.maximum([swing.low, swing.high], least))))
        cut = f" (the {MOST_BARS} widest of {len(moving)})" if len(moving) > MOST_BARS else ""
        rows = [in_words(swing.name, labels or {}) for swing in moving[:MOST_BARS]]
        label_rows(axes, rows)
        _title(axes, title + cut)
        _bars(axes, moving[:MOST_BARS], max(hep, least), least)
        heights.append(max(len(rows), 1) * row_height(rows, _ROW))
    all_axes[1].set_xlabel(f"HEP; the line marks {figure(hep)}")
    all_axes[1].get_gridspec().set_height_ratios(heights)
    picture.set_figheight(1.2 + sum(heights))
    return picture


def risk_tornado(
    new_figure: NewFigure,
    total: float,
    name: str,
    unit: str,
    swings: "Sequence[Swing]",
    answers: int,
    labels: Mapping[str, str] | None = None,
) -> Figure:
    """For the first few of the `answers` that can lower a total.

    Each side has its own scale, since a better state takes off some per cent where a worse one may add decades.
    """
    rows = [in_words(swing.name, labels or {}) for swing in swings]
    picture = column_figure(new_figure, 1.0 + max(len(rows), 1) * row_height(rows, _ROW))
    better, worse = picture.subplots(1, 2, sharey=True, gridspec_kw={"wspace": 0})
    cut = f" (the {len(swings)} best of {answers} answers)" if answers > len(swings) else ""
    present = f"{figure(total)} {unit}".rstrip()
    headline(picture, f"{name}, {present}, with one answer changed{cut}")
    reductions, factors = [100 * (1 - s.low / total) for s in swings], [s.high / total for s in swings]
    better.barh(range(len(swings)), reductions, _BAR, color=ACCENT)
    worse.barh(range(len(swings)), [factor - 1 for factor in factors], _BAR, 1, color=ALERT)
    for row, (swing, factor) in enumerate(zip(swings, factors, strict=True)):
        _label_bar(better, _cut(swing.ends[0], 16), row, "right")
        _label_bar(worse, _cut(swing.ends[1], 16) if factor > 1 else "none is worse", row, "left")
    label_rows(better, rows)
    _shift_rows(better)
    most, widest = max(reductions, default=100), max([2, *factors]) ** 1.1
    better.set(xlim=(1.05 * most, 0), xlabel="Best state:\n% off the total")
    better.locator_params(axis="x", nbins=3)
    worse.set(xscale="log", xlim=(1, widest), xlabel="Worst state:\nfactor on it")
    worse.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if widest < 30 else (1,), numticks=4))
    worse.xaxis.set_major_formatter(FuncFormatter(lambda factor, _: f"{factor:g}" if factor > 1 else ""))
    worse.xaxis.set_minor_formatter(NullFormatter())
    worse.tick_params(axis="y", left=False)
    if not swings:
        better.text(
            0.02, 0.5, "No change\nlowers it.", transform=better.transAxes, va="center", size=SMALL_TEXT, color=MUTED
        )
    tidy(better, "x")
    tidy(worse, "x")
    return picture


def _title(axes: Axes, text: str) -> None:
    """Above the axes and their labels, from the figure's left edge."""
    axes.annotate(
        "\n".join(wrapped(text, TEXT, 72 * COLUMN - 14)),
        (0.015, 1),
        (0, 4),
        xycoords=("figure fraction", "axes fraction"),
        textcoords="offset points",
        va="bottom",
        size=TEXT,
    )


def _shift_rows(axes: Axes) -> None:
    """Make room above the first bar for the names of its ends."""
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, top - 0.2)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _label_bar(axes: Axes, text: str, row: int, side: Literal["left", "right"]) -> None:
    """Above the bar and at one side of the axes, where it has room however long the bar is."""
    axes.text(
        0.02 if side == "left" else 0.98,
        row - 0.6 * _BAR,
        text.replace("_", " "),
        transform=axes.get_yaxis_transform(),
        ha=side,
        va="bottom",
        size=SMALL_TEXT,
        color=MUTED,
        parse_math=False,
        bbox={"facecolor": "white", "linewidth": 0, "pad": 0},
    )


def _bars(axes: Axes, swings: "Sequence[Swing]", hep: float, least: float) -> None:
    _shift_rows(axes)
    for row, swing in enumerate(swings):
        low, high = max(swing.low, least), max(swing.high, least)
        middle = min(max(hep, low), high)
        axes.barh([row, row], [middle - low, high - middle], _BAR, [low, middle], color=[ACCENT, ALERT])
        _label_bar(
            axes,
            " to ".join(_cut(end, 30 - min(len(other), 15)) for end, other in (swing.ends, swing.ends[::-1])),
            row,
            "left",
        )
    if not swings:
        axes.text(
            0.02, 0.5, "None moves this HEP.", transform=axes.transAxes, va="center", size=SMALL_TEXT, color=MUTED
        )
    axes.axvline(hep, color=INK, linewidth=0.7, zorder=0.9)
    tidy(axes, "x")
