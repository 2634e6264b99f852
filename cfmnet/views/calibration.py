"""Failures seen against the HEPs that a model gave."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import betaincinv

from .axes import (
    SMALL_TEXT,
    NewFigure,
    column_figure,
    headline,
    label_rows,
    legend_below,
    probability_axis,
    row_height,
    tidy,
)
from .scene import ACCENT, INK, MUTED

if TYPE_CHECKING:
    from ..quantify.fitting.scoring import Scored

_BINS, _MOST_GROUPS = 8, 15


def calibration_plot(new_figure: NewFigure, scored: "Scored") -> Figure:
    """The trials in bins of like HEPs, and below them the groups, if any."""
    rows = [
        f"{group.name[:60].replace('_', ' ')} ({group.failures:,}/{group.trials:,})"
        for group in scored.groups[:_MOST_GROUPS]
    ]
    heights = [3.3, 0.85 + len(rows) * row_height(rows, 0.18)] if rows else [3.3]
    figure = column_figure(new_figure, sum(heights))
    panels = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    headline(panels[0], "Above the line, the model is too optimistic")
    _bins(panels[0].add_subplot(), scored)
    legend_below(panels[0])
    if rows:
        cut = len(rows) < len(scored.groups)
        which = f"The worst {len(rows)} of {len(scored.groups):,} groups" if cut else "The groups"
        headline(panels[1], f"{which}: failures seen over expected, shrunken towards the ratio of all groups")
        _groups(panels[1].add_subplot(), scored, rows)
    return figure


def _bins(axes: Axes, scored: "Scored") -> None:
    odds = np.log10(np.maximum(scored.heps, 1e-9) / np.maximum(1 - scored.heps, 1e-9))
    bins = ((odds - odds.min()) / max(np.ptp(odds) / (_BINS - 0.01), 0.25)).astype(int)
    totals = np.array(
        [np.bincount(bins, weights) for weights in (scored.failures, scored.trials, scored.trials * scored.heps)]
    )
    failures, trials, expected = totals[:, totals[1] > 0]
    heps, rates = np.minimum(expected / trials, 1), failures / trials
    low, high = (betaincinv(failures + 0.5, trials - failures + 0.5, level) for level in (0.05, 0.95))
    # The interval of a bin without a failure starts at 0, and that of a bin without a success ends at 1.
    low, high = np.where(failures > 0, low, 0), np.where(failures < trials, high, 1)
    for which in ("x", "y"):
        probability_axis(axes, [*heps, *rates, *low, *high], which)
    axes.plot(axes.get_xlim(), axes.get_xlim(), ":", color=MUTED, label="Seen as expected")
    axes.vlines(heps, low, high, color=ACCENT, linewidth=1)
    axes.plot(heps, rates, "o", color=ACCENT, markersize=3.5, label="Failures / trials, and 5 to 95 %")
    for hep, top, k, n in zip(heps, high, failures, trials, strict=True):
        # Upright beside its interval, a count needs no more width than the narrowest bin has.
        upwards = top < np.median([*high, *low])
        axes.annotate(
            f"{k:,.0f}/{n:,.0f}",
            (hep, top),
            (2, 0),
            textcoords="offset points",
            rotation=90,
            va="bottom" if upwards else "top",
            size=SMALL_TEXT,
        )
    axes.set(xlabel="The model's HEP", ylabel="Failure rate seen")
    tidy(axes, "y")


def _groups(axes: Axes, scored: "Scored", labels: list[str]) -> None:
    groups = scored.groups[:_MOST_GROUPS]
    rows = range(len(groups))
    axes.axvline(1, color=MUTED, linestyle=":")
    axes.hlines(rows, [group.p05 for group in groups], [group.p95 for group in groups], color=INK, linewidth=1)
    axes.plot([group.ratio for group in groups], rows, "o", color=INK, markersize=3.5)
    label_rows(axes, labels)
    axes.set(xlim=(0, None), xlabel="Shrunken ratio, and 5 to 95 %")
    tidy(axes, "x")
