"""Failures seen against the HEPs that a model gave."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import betaincinv

from .plots import NewFigure, tidy
from .scene import ACCENT, INK, MUTED

if TYPE_CHECKING:
    from ..quantify.fitting.scoring import Scored

_BINS, _MOST_GROUPS = 8, 15


def calibration_plot(new_figure: NewFigure, scored: "Scored") -> Figure:
    """The trials in bins of like HEPs, and beside them the groups, if any."""
    figure = new_figure(figsize=(11 if scored.groups else 6, 5.6), layout="constrained")
    panels = figure.subplots(1, 2 if scored.groups else 1, squeeze=False)[0]
    _bins(panels[0], scored)
    if scored.groups:
        _groups(panels[1], scored)
    return figure


def _bins(axes: Axes, scored: "Scored") -> None:
    logs = np.log10(np.maximum(scored.heps, 1e-9))
    bins = ((logs - logs.min()) / max(np.ptp(logs) / (_BINS - 0.01), 0.25)).astype(int)
    totals = np.array(
        [np.bincount(bins, weights) for weights in (scored.failures, scored.trials, scored.trials * 10**logs)]
    )
    failures, trials, expected = totals[:, totals[1] > 0]
    heps, rates = expected / trials, failures / trials
    low, high = (betaincinv(failures + 0.5, trials - failures + 0.5, level) for level in (0.05, 0.95))
    ends = min(heps.min(), low[failures > 0].min(initial=1), high.min() / 3) / 2, max(heps.max(), high.max()) * 2
    axes.plot(ends, ends, ":", color=MUTED, label="Seen as expected")
    axes.vlines(heps, np.where(failures > 0, low, ends[0]), high, color=ACCENT)
    axes.plot(heps[failures > 0], rates[failures > 0], "o", color=ACCENT, label="Failures / trials, and 5 to 95 %")
    for hep, top, k, n in zip(heps, high, failures, trials, strict=True):
        axes.annotate(f"{k:,.0f}/{n:,.0f}", (hep, top), (0, 3), textcoords="offset points", ha="center", size=8)
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, xlabel="The model's HEP", ylabel="Failure rate seen")
    axes.set_title("Above the line, the model is too optimistic", size=10, loc="left")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11), ncols=2, frameon=False, fontsize=9)
    tidy(axes, "y")


def _groups(axes: Axes, scored: "Scored") -> None:
    groups = scored.groups[:_MOST_GROUPS]
    rows = range(len(groups))
    axes.axvline(1, color=MUTED, linestyle=":")
    axes.hlines(rows, [group.p05 for group in groups], [group.p95 for group in groups], color=INK)
    axes.plot([group.ratio for group in groups], rows, "o", color=INK)
    labels = [f"{group.name[:30]} ({group.failures:,}/{group.trials:,})" for group in groups]
    axes.set_yticks(rows, labels, size=9, parse_math=False)
    axes.set(xlim=(0, None), ylim=(len(groups) - 0.5, -0.5), xlabel="Seen over expected, and 5 to 95 %")
    cut = f"The worst {len(groups)} of {len(scored.groups):,} groups" if scored.groups[_MOST_GROUPS:] else "The groups"
    axes.set_title(cut, size=10, loc="left")
    tidy(axes, "x")
