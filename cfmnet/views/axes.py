"""What all plots share: a journal's sizes of figure and text, and the one choice of scale for probabilities."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from .scene import text_width, wrapped

NewFigure = Callable[..., Figure]
"""Makes the figure: pyplot's function for a notebook, or the plain class for a file."""
COLUMN = 3.5
"""The width of a column in inches. A plot is made at its printed size, so its text has the size that is set here."""
TEXT, SMALL_TEXT = 8.0, 7.0
"""In points: titles and the names of axes; ticks, legends and remarks."""
_ROW_LABEL = 105.0
_RARE = 0.02
_DECADES_BEYOND = 3


def column_figure(new_figure: NewFigure, height: float, width: float = COLUMN) -> Figure:
    """An empty figure of this size in inches, which makes room for its own labels."""
    return new_figure(figsize=(width, height), layout="constrained")


def tidy(axes: Axes, grid: str) -> None:
    """Text of a journal's size, light lines across the axis `grid` ("x" or "y"), and no box."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(which="both", labelsize=SMALL_TEXT)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_fontsize(TEXT)
    getattr(axes, f"{grid}axis").grid(color="#e2e6eb")
    axes.set_axisbelow(True)


def legend_below(figure: Figure | SubFigure, columns: int = 2) -> None:
    """One legend for all panels, with each label once, in as many of the `columns` as fit."""
    handles = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    widths = sorted((text_width(label, SMALL_TEXT) for label in handles), reverse=True)
    while columns > 1 and sum(widths[:columns]) + 20 * columns > 72 * figure.bbox.width / figure.dpi:
        columns -= 1
    figure.legend(
        handles.values(),
        handles.keys(),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=SMALL_TEXT,
        columnspacing=1,
        handlelength=1.4,
        handletextpad=0.4,
    )


def headline(figure: Figure | SubFigure, text: str) -> None:
    """A title across the whole figure, since the axes beside long labels are too narrow for one."""
    lines = wrapped(text, TEXT, 72 * figure.bbox.width / figure.dpi - 10)
    figure.suptitle("\n".join(lines), x=0.015, ha="left", size=TEXT, parse_math=False)


def label_rows(axes: Axes, labels: Sequence[str]) -> None:
    """Row 0 stands on top. The labels are wrapped, and leave half of a column to the axes."""
    axes.set_yticks(range(len(labels)), ["\n".join(_row_lines(label)) for label in labels], parse_math=False)
    axes.set_ylim(max(len(labels), 1) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)


def label_striped_rows(axes: Axes, labels: Sequence[str]) -> None:
    """The same, with every other row shaded."""
    label_rows(axes, labels)
    for row in range(0, len(labels), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f3f5f8", zorder=0, linewidth=0)


def row_height(labels: Sequence[str], least: float) -> float:
    """In inches: what the longest of these labels needs in `label_rows`."""
    return max([least, *((1.2 * len(_row_lines(label)) + 0.6) * SMALL_TEXT / 72 for label in labels)])


def _row_lines(label: str) -> list[str]:
    return wrapped(label, SMALL_TEXT, _ROW_LABEL if len(label) < 90 else 1.3 * _ROW_LABEL)


def probability_axis(axes: Axes, values: ArrayLike, which: Literal["x", "y"] = "x", *, ends: ArrayLike = ()) -> None:
    """Set the scale, limits and ticks of an axis so that it shows all `values`, 0 and 1 included.

    It is logit where some are near 1, logarithmic where some are small, and linear otherwise. The `ends` of intervals
    count too, but one that lies many decades beyond the values runs off the axis.
    """
    shown = _shown(values, ends)
    inner = shown[(shown > 0) & (shown < 1)]
    least, most = inner.min(initial=0.5), inner.max(initial=0)
    set_scale, set_limits = getattr(axes, f"set_{which}scale"), getattr(axes, f"set_{which}lim")
    axis = getattr(axes, f"{which}axis")
    if least >= _RARE and most <= 1 - _RARE:
        set_scale("linear")
        top = min(1.15 * shown.max(initial=0), 1) or 1
        set_limits(-0.03 * top, 1.03 * top)
        axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
    else:
        near_one = shown.max() > 0.9
        # No logarithm reaches 0 or 1. Each gets a place a decade beyond the value that is nearest to it.
        below = least / 10 if shown.min() == 0 else 0
        above = math.inf if not near_one else (1 - max(most, 0.5)) / 10 if shown.max() == 1 else 0
        if below or 0 < above < math.inf:
            set_scale("function", functions=(partial(_stretch, below, above), partial(_unstretch, below, above)))
        else:
            set_scale("logit" if near_one else "log")
        low, high = _stretch(below, above, np.array([shown.min(), shown.max()]))
        margin = max(0.05 * (high - low), 0.4)
        set_limits(*_unstretch(below, above, np.array([low - margin, high + margin])))
        axis.set_major_locator(_RoundProbabilities())
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(_tick_label))


def _shown(values: ArrayLike, ends: ArrayLike) -> np.ndarray:
    """The values, and the ends as far as the axis follows them."""
    points, tips = (np.array(numbers, dtype=float).ravel() for numbers in (values, ends))
    points, tips = (numbers[~np.isnan(numbers)].clip(0, 1) for numbers in (points, tips))
    points = np.where(points > 1 - 1e-12, 1, np.where(points < 1e-100, 0, points))
    if not (inner := points[(points > 0) & (points < 1)]).size:
        return np.concatenate([points, tips])
    tips = tips[~np.isin(tips, points)]
    reach = _DECADES_BEYOND * math.log(10)
    return np.concatenate([points, tips.clip(expit(logit(inner.min()) - reach), expit(logit(inner.max()) + reach))])


def _stretch(below: float, above: float, p: np.ndarray) -> np.ndarray:
    """The logit between -`below` and 1 + `above`; the logarithm if `above` is infinite."""
    upper = 1 if math.isinf(above) else np.maximum(1 - p + above, 1e-300)
    return np.log(np.maximum(p + below, 1e-300)) - np.log(upper)


def _unstretch(below: float, above: float, place: np.ndarray) -> np.ndarray:
    return (np.exp(place) if math.isinf(above) else (1 + below + above) * expit(place)) - below


class _RoundProbabilities(Locator):
    """As many round probabilities as have room for their labels, the roundest first."""

    def __call__(self) -> Sequence[float]:
        axis = self.axis
        assert isinstance(axis, Axis)
        low, high = sorted(axis.get_view_interval())
        place = axis.get_transform().transform
        box, is_across = axis.axes.bbox, axis is axis.axes.xaxis
        length = (box.width if is_across else box.height) * 72 / axis.axes.figure.dpi
        gap = np.ptp(place(np.array([low, high]))) * (26 if is_across else 14) / length
        ticks: list[float] = []
        for candidates in _round_probabilities(low, high, math.ceil(gap / math.log(10))):
            for tick in candidates:
                if low <= tick <= high and (abs(place(np.array(ticks)) - place(np.array([tick]))) >= gap).all():
                    ticks.append(tick)
            if len(ticks) >= 3 or high > 1000 * low > 0 and len(ticks) == 2:
                break
        return sorted(ticks)


def _round_probabilities(low: float, high: float, stride: int) -> Iterator[list[float]]:
    """Every `stride`th decade towards 0 and towards 1; then, for a short axis, what lies between the decades."""
    small = [10.0**-power for power in range(1, 101)]
    decades = small[stride - 1 :: stride]
    yield [0.0, 1.0, *([0.5] if high > 0.9 else []), *decades, *(1 - p for p in decades if p > 1e-13)]
    for factors in ((1, 5, 2), (3, 4, 6, 8)):
        between = [factor * p for factor in factors for p in small]
        yield [*between, *(1 - p for p in between if p > 1e-13)]


def _tick_label(p: float, _position: Any) -> str:
    if 0 < p < 0.00099:
        return f"${_power(p)}$"
    return f"$1{{-}}{_power(1 - p)}$" if 0.99991 < p < 1 else f"{p:.6g}"


def _power(p: float) -> str:
    factor, power = f"{p:.0e}".split("e")
    return ("" if factor == "1" else rf"{factor}{{\times}}") + f"10^{{{int(power)}}}"
