"""Intervals at the width of a column: what learning did, what experts said, and how crews differ."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from ..core.distributions import Domain
from ..core.figures import ACROSS_INTERVAL, count
from .axes import (
    NewFigure,
    column_figure,
    headline,
    label_striped_rows,
    legend_below,
    probability_axis,
    row_height,
    tidy,
)
from .labels import in_words
from .scene import ACCENT, ALERT, INK, MUTED

if TYPE_CHECKING:
    from ..quantify.elicitation.filled_survey import Elicited
    from ..quantify.learning.covered_contexts import CoveredContext, HepInterval
    from ..quantify.variability.analysis import NewGroup
    from ..quantify.variability.planning import Assumed, TasksNeeded

MOST_ROWS = 30
MOST_CONTEXTS = 15
MOST_GROUPS = 40
_DECADES_BELOW = 6
_EXPERT_MARKERS = "os^v<>ph"


def _whiskers(axes: Axes, at: Sequence[float], values: Sequence[Sequence[float]], upright: bool, **style: str) -> None:
    """Each row of `values` is a mean, a 5th and a 95th percentile. The mean may lie outside the two."""
    mean, low, high = np.array(values, dtype=float).reshape(-1, 3).T
    (axes.vlines if upright else axes.hlines)(at, low, high, color=style["color"], linewidth=1.0)
    for ends in (low, high):
        axes.plot(*((at, ends) if upright else (ends, at)), "_" if upright else "|", color=style["color"], markersize=3)
    axes.plot(*((at, mean) if upright else (mean, at)), linestyle="none", markersize=3.5, **style)  # type: ignore[arg-type]


def _log_range(values: Sequence[Sequence[float]]) -> tuple[float, float]:
    """Limits that show every mean. A percentile many decades below runs off the axis."""
    mean, low, high = np.array(values, dtype=float).reshape(-1, 3).T
    least = mean[mean > 0].min(initial=1.0)
    return max(min(low.min(), least), least * 10.0**-_DECADES_BELOW) / 1.6, max(high.max(), mean.max(), least) * 1.6


def _means_and_ends(values: Sequence[Sequence[float]]) -> tuple[np.ndarray, np.ndarray]:
    figures = np.array(values, dtype=float).reshape(-1, 3)
    return figures[:, 0], figures[:, 1:]


def learning_plot(
    new_figure: NewFigure, contexts: "Sequence[CoveredContext]", covered: int, labels: Mapping[str, str]
) -> Figure:
    """The HEP before and after, and the rate that was seen, for some of the `covered` contexts."""
    rows = [
        in_words(context.label, labels)
        + (f" ({count(context.failures)} of {count(context.trials)})" if context.trials else "")
        for context in contexts
    ]
    cut = f": the {MOST_CONTEXTS} of {covered:,} contexts with the most trials" if covered > MOST_CONTEXTS else ""
    figure = column_figure(new_figure, 1.1 + len(rows) * row_height(rows, 0.26))
    headline(figure, f"Before and after the records{cut}")
    axes = figure.add_subplot()
    label_striped_rows(axes, rows)
    before, after = (_by_row([getattr(context, when) for context in contexts]) for when in ("before", "after"))
    rates = {row: context.failures / context.trials for row, context in enumerate(contexts) if context.failures}
    if before:
        at = [row - 0.17 for row in before]
        _whiskers(axes, at, [*before.values()], False, color=MUTED, marker="o", markerfacecolor="white", label="Before")
    _whiskers(axes, [row + 0.17 for row in after], [*after.values()], False, color=ACCENT, marker="o", label="After")
    axes.plot([*rates.values()], [*rates], "x", color=ALERT, markersize=4, label="Failures / trials, if not 0")
    means, ends = _means_and_ends([*before.values(), *after.values()])
    probability_axis(axes, [*means, *rates.values()], ends=ends)
    axes.set_xlabel("HEP, and 5 to 95 %")
    tidy(axes, "x")
    legend_below(figure, 3)
    return figure


def _by_row(heps: "Sequence[HepInterval]") -> dict[int, Sequence[float]]:
    """The rows that have a HEP. One without an interval is drawn as a point."""
    return {
        row: (hep, hep if low is None else low, hep if high is None else high)
        for row, (hep, low, high) in enumerate(heps)
        if hep is not None
    }


def elicitation_plot(new_figure: NewFigure, results: "Sequence[Elicited]", labels: Mapping[str, str]) -> Figure:
    """Each expert's figure or fitted beta, and the pooled one below them. Probabilities have a panel of their own."""
    shown = results[:MOST_ROWS]
    experts = list(dict.fromkeys(expert for question in shown for expert in question.answers))
    panels: dict[Domain, list[Elicited]] = {}
    for question in shown:
        panels.setdefault(question.pooled.domain, []).append(question)
    rows = [[in_words(question.label, labels) for question in questions] for questions in panels.values()]
    heights = [len(names) * row_height(names, min(0.06 * (len(experts) + 2), 0.6)) for names in rows]
    figure = column_figure(new_figure, 0.5 + 0.45 * len(panels) + 0.15 * (len(experts) // 3) + sum(heights))
    cut = f": the first {MOST_ROWS} of {len(results):,} questions" if len(results) > MOST_ROWS else ""
    headline(figure, f"The experts, and their pool{cut}")
    all_axes = figure.subplots(len(panels), squeeze=False, height_ratios=heights)[:, 0]
    for axes, names, (domain, questions) in zip(all_axes, rows, panels.items(), strict=True):
        label_striped_rows(axes, names)
        values = _opinions(axes, questions, experts)
        if domain is Domain.PROBABILITY:
            means, ends = _means_and_ends(values)
            probability_axis(axes, means, ends=ends)
        elif domain is not Domain.REAL:
            axes.set(xscale="log", xlim=_log_range(values))
            _plain_log_ticks(axes.xaxis)
        axes.set_xlabel("Mean, and 5 to 95 %")
        tidy(axes, "x")
    legend_below(figure, 4)
    return figure


def _opinions(axes: Axes, questions: "Sequence[Elicited]", experts: Sequence[str]) -> list[Sequence[float]]:
    """Draw one row a question, and return all means with their percentiles."""
    everything: list[Sequence[float]] = []
    for j, expert in enumerate(experts):
        rows = [i for i, question in enumerate(questions) if expert in question.answers]
        fits = {(i, fit.expert): fit.distribution.quantiles([0.05, 0.95]) for i in rows for fit in questions[i].fits}
        values = [(mean := questions[i].answers[expert], *fits.get((i, expert), (mean, mean))) for i in rows]
        at = [i - 0.32 + 0.64 * j / len(experts) for i in rows]
        marker, name = _EXPERT_MARKERS[j % len(_EXPERT_MARKERS)], expert.replace("_", " ").replace("$", r"\$")
        _whiskers(axes, at, values, False, color=f"C{j % 10}", marker=marker, label=name)
        everything += values
    pooled = [(question.pooled.mean, *question.pooled.quantiles([0.05, 0.95])) for question in questions]
    _whiskers(axes, [i + 0.32 for i in range(len(questions))], pooled, False, color=INK, marker="D", label="Pooled")
    return [*everything, *pooled]


def _plain_log_ticks(axis: Axis) -> None:
    """2 and 30, not 2 x 10^0 and 3 x 10^1."""
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if np.ptp(np.log10(axis.get_view_interval())) < 2 else (1,)))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


def variability_plot(new_figure: NewFigure, result: "NewGroup") -> Figure:
    """The groups by name, the highest HEP first, below the models for all crews. After Greco et al. (2021), Fig. 5."""
    groups = sorted(result.groups, key=lambda group: -group.mean)
    is_adjusted = groups[0].ratio is not None
    rate = sum(group.failures for group in groups) / sum(group.trials for group in groups)
    title = "The groups on the same mix of runs" if is_adjusted else "The groups, on the runs that each had"
    if len(groups) > MOST_GROUPS:
        title += f": the {MOST_GROUPS // 2} highest and {MOST_GROUPS // 2} lowest of {len(groups):,}"
        groups = groups[: MOST_GROUPS // 2] + groups[-MOST_GROUPS // 2 :]
    overall = {"A new group": result, "Lumped": result.lumped}
    if not is_adjusted:
        overall["No aggregation"] = result.no_aggregation
    rows = [*overall, *(f"{in_words(group.name, {})} ({group.failures:,} of {group.trials:,})" for group in groups)]
    heps = [(hep.mean, hep.p05 or 0, hep.p95 or 0) for hep in (*overall.values(), *groups)]
    figure = column_figure(new_figure, 1.1 + len(rows) * row_height(rows, 0.17))
    headline(figure, title)
    axes, first = figure.add_subplot(), len(overall)
    label_striped_rows(axes, rows)
    _whiskers(axes, range(first), heps[:first], False, color=ACCENT, marker="s", label="All crews")
    _whiskers(axes, range(first, len(rows)), heps[first:], False, color=INK, marker="o", label="Each group, shrunken")
    if rate:
        axes.axvline(rate, color=MUTED, linestyle=":", label="All failures / trials")
    means, ends = _means_and_ends(heps)
    probability_axis(axes, [*means, rate or math.nan], ends=ends)
    axes.set_xlabel("HEP: mean, and 5 to 95 %")
    tidy(axes, "x")
    legend_below(figure, 3)
    return figure


def planning_plot(new_figure: NewFigure, truth: "Assumed", plans: "Sequence[TasksNeeded]") -> Figure:
    """How the error factors fall as tasks are added."""
    figure = column_figure(new_figure, 2.6 + 0.15 * len(plans))
    axes = figure.add_subplot()
    for i, plan in enumerate(plans):
        tasks, new, median = zip(*plan.steps, strict=True)
        axes.plot(tasks, new, "o-", markersize=3.5, color=f"C{i}", label=f"A new task, {plan.repetitions} repetitions")
        axes.plot(tasks, median, ".--", color=f"C{i}", label=f"The median, {plan.repetitions} repetitions")
    axes.axhline(truth.within, color=ALERT, linestyle=":", label="Wanted")
    axes.set(xscale="log", yscale="log", xlabel="Tasks simulated", ylabel=f"Error factor, {ACROSS_INTERVAL}")
    _plain_log_ticks(axes.xaxis)
    _plain_log_ticks(axes.yaxis)
    tidy(axes, "y")
    legend_below(figure)
    return figure
