"""Figures at a journal's column width: a HEP's distribution, a table of cases, and a diagnosis."""

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..core.figures import figure as in_figures
from ..core.figures import interval, percent
from .axes import (
    TEXT,
    NewFigure,
    column_figure,
    headline,
    label_striped_rows,
    legend_below,
    probability_axis,
    row_height,
    tidy,
)
from .scene import ACCENT, ALERT, INK, MUTED

if TYPE_CHECKING:
    from ..inference.uncertainty import Uncertainty

MOST_NAMED_CASES = 30
_MOST_DRAWN_CASES = 1000
_MOST_CAUSES = 16
_BINS = 40
_LONGEST_TITLE, _TITLE_LINE, _LONGEST_LABEL = 150, 50, 110
"""In letters."""
_LONG_WORD = re.compile(r"\S{22}(?=\S{3})")
"""Where to break a word that would leave the axes no room."""
_PALE = "#b9d0e6"


class Estimates(NamedTuple):
    """Probabilities, and their 5th and 95th percentiles. Those are NaN where there are none."""

    value: np.ndarray
    p05: np.ndarray
    p95: np.ndarray

    def take(self, rows: np.ndarray) -> "Estimates":
        """Some of them."""
        return Estimates(self.value[rows], self.p05[rows], self.p95[rows])

    @property
    def has_intervals(self) -> bool:
        """Whether any has an interval with a width."""
        return bool((self.p95 > self.p05).any())


def distribution_plot(new_figure: NewFigure, title: str, hep: float, spread: "Uncertainty") -> Figure:
    """A histogram of the HEP's draws, with bars that are equally wide on the axis."""
    draws = spread.samples
    is_spread = len(draws) > 0 and np.ptp(draws) > 1e-9 * min(hep, 1 - hep) + 1e-15 * hep
    figure, axes = _titled(new_figure, title, 2.3 if is_spread else 1.2)
    axes.axvline(hep, color=ALERT, linewidth=1.3, zorder=3, label=f"HEP: {in_figures(hep)}")
    axes.set_xlabel("Human error probability")
    if is_spread:
        probability_axis(axes, [hep], ends=np.quantile(draws, [0.005, 0.995]))
        _histogram(axes, draws)
        axes.axvline(spread.p50 or 0, color=INK, linewidth=1, linestyle="--", label=f"Median: {in_figures(spread.p50)}")
        _band(axes, spread.p05, spread.p95)
    else:
        probability_axis(axes, [hep])
        axes.plot([], [], " ", label="A point value: the draws give it no spread")
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)
    tidy(axes, "y")
    legend_below(figure)
    return figure


def _histogram(axes: Axes, draws: np.ndarray) -> None:
    scale, limits = axes.xaxis.get_transform(), np.array(axes.get_xlim())
    left, right = scale.transform(limits.clip(0, 1))
    edges = scale.inverted().transform(np.linspace(left, right, _BINS + 1))
    edges[[0, -1]] = limits.clip(0, 1)
    axes.stairs(100 * np.histogram(draws, edges)[0] / len(draws), edges, fill=True, color=ACCENT, alpha=0.75, zorder=2)
    axes.set(ylabel="Draws (%)", xlim=limits)
    for side, share in (("left", np.mean(draws < edges[0])), ("right", np.mean(draws > edges[-1]))):
        if share >= 0.01:
            axes.plot([], [], " ", label=f"{percent(share)} lie further {side}")


def _band(axes: Axes, low: float | None, high: float | None) -> None:
    limits = axes.get_xlim()
    ends = np.clip([low or 0, high or 0], *limits)
    axes.axvspan(*ends, color=_PALE, alpha=0.5, linewidth=0, label=f"5 to 95 %: {interval(low, high)}")
    axes.set_xlim(limits)


def cases_plot(new_figure: NewFigure, title: str, labels: Sequence[str], heps: Estimates) -> Figure:
    """A row for each case, in the table's order."""
    figure, axes = _rows(new_figure, title, labels, 0.6)
    probability_axis(axes, heps.value, ends=[heps.p05, heps.p95])
    _dots(axes, heps, "HEP")
    axes.set_xlabel("HEP, and 5 to 95 %" if heps.has_intervals else "HEP")
    tidy(axes, "x")
    return figure


def ranked_cases_plot(new_figure: NewFigure, title: str, heps: Estimates) -> Figure:
    """For more cases than can be named: each at its rank, from the lowest HEP to the highest."""
    count = len(heps.value)
    ranks = np.linspace(0, count - 1, min(count, _MOST_DRAWN_CASES)).round().astype(int)
    shown = heps.take(np.argsort(heps.value, kind="stable")[ranks])
    figure, axes = _titled(new_figure, title, 2.5)
    probability_axis(axes, shown.value, "y", ends=[shown.p05, shown.p95])
    if shown.has_intervals:
        ends = np.clip([shown.p05, shown.p95], *axes.get_ylim())
        axes.vlines(ranks + 1, *ends, color=_PALE, linewidth=np.clip(160 / len(ranks), 0.4, 2), label="5 to 95 %")
    axes.plot(ranks + 1, shown.value, ".", color=ACCENT, markersize=2.5, label="HEP")
    thinned = f" ({len(ranks):,} are drawn)" if len(ranks) < count else ""
    axes.set(xlabel=f"{count:,} cases, ranked by HEP{thinned}", ylabel="Human error probability")
    tidy(axes, "y")
    legend_below(figure)
    return figure


def diagnosis_plot(new_figure: NewFigure, labels: Sequence[str], priors: np.ndarray, posteriors: Estimates) -> Figure:
    """Each cause before and after a failure. Of many, those that the failure moves most."""
    if not labels:
        figure = column_figure(new_figure, 0.6)
        figure.text(0.5, 0.5, "A failure says nothing of any open node.", ha="center", va="center", size=TEXT)
        return figure
    rows = np.sort(np.argsort(-abs(posteriors.value - priors), kind="stable")[:_MOST_CAUSES])
    title = f"The {len(rows)} largest of {len(labels)} changes" if len(rows) < len(labels) else ""
    priors, posteriors = priors[rows], posteriors.take(rows)
    figure, axes = _rows(new_figure, title, [labels[row] for row in rows], 0.8)
    probability_axis(axes, [priors, posteriors.value], ends=[posteriors.p05, posteriors.p95])
    axes.plot(priors, range(len(rows)), "o", color=MUTED, markerfacecolor="white", markersize=5, label="Prior")
    _dots(axes, posteriors, "Given a failure")
    axes.set_xlabel("Probability")
    tidy(axes, "x")
    legend_below(figure, 3)
    return figure


def _dots(axes: Axes, estimates: Estimates, label: str) -> None:
    """One a row, with its interval. An end has a tick, unless it lies beyond the axis."""
    rows = np.arange(len(estimates.value))
    axes.plot(estimates.value, rows, "o", color=ACCENT, markersize=3.5, zorder=4, label=label)
    if estimates.has_intervals:
        ends = np.array([estimates.p05, estimates.p95])
        within = ends.clip(*axes.get_xlim())
        axes.hlines(rows, *within, color=ACCENT, linewidth=1, zorder=3, label="5 to 95 %")
        axes.plot(np.where(within == ends, ends, np.nan).ravel(), np.tile(rows, 2), "|", color=ACCENT, markersize=4)


def _titled(new_figure: NewFigure, title: str, height: float) -> tuple[Figure, Axes]:
    """The title adds to the height, which is in inches."""
    title = _shortened(title.replace("_", " "), _LONGEST_TITLE)
    figure = column_figure(new_figure, height + 0.15 * math.ceil(len(title) / _TITLE_LINE))
    if title:
        headline(figure, title)
    return figure, figure.add_subplot()


def _rows(new_figure: NewFigure, title: str, labels: Sequence[str], margin: float) -> tuple[Figure, Axes]:
    """Axes with a band for each label. `margin` is the height of all else, in inches."""
    labels = [_LONG_WORD.sub(r"\g<0> ", _shortened(label, _LONGEST_LABEL)) for label in labels]
    figure, axes = _titled(new_figure, title, margin + len(labels) * row_height(labels, 0.17))
    label_striped_rows(axes, labels)
    return figure, axes


def _shortened(text: str, longest: int) -> str:
    """A text that is too long loses its middle, since a label's end names the state."""
    return text if len(text) <= longest else f"{text[: longest // 2]} … {text[-longest // 3 :]}"
