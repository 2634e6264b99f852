"""Intervals on a log axis: what learning did, what experts said, and how crews differ."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..core.distributions import Domain
from ..core.figures import count
from .scene import ACCENT, ALERT, INK, MUTED, wrapped

if TYPE_CHECKING:
    from ..quantify.elicitation.filled_survey import Elicited
    from ..quantify.learning.covered_contexts import CoveredContext, HepInterval
    from ..quantify.variability.analysis import NewGroup
    from ..quantify.variability.planning import Assumed, TasksNeeded

NewFigure = Callable[..., Figure]
"""Makes the figure: pyplot's function for a notebook, or the plain class for a file."""
MOST_ROWS = 30
MOST_CONTEXTS = 15
_DECADES_BELOW = 6


def _whiskers(axes: Axes, at: Sequence[float], values: Sequence[Sequence[float]], upright: bool, **style: str) -> None:
    """Each row of `values` is a mean, a 5th and a 95th percentile. The mean may lie outside the two."""
    figures = np.array(values, dtype=float).reshape(-1, 3).T
    mean, low, high = np.where(figures == 0, 1e-300, figures)
    (axes.vlines if upright else axes.hlines)(at, low, high, color=style["color"], linewidth=1.4)
    for ends in (low, high):
        axes.plot(*((at, ends) if upright else (ends, at)), "_" if upright else "|", color=style["color"])
    axes.plot(*((at, mean) if upright else (mean, at)), linestyle="none", **style)  # type: ignore[arg-type]


def _log_range(values: Sequence[Sequence[float]]) -> tuple[float, float]:
    """Limits that show every mean. A percentile many decades below runs off the axis."""
    mean, low, high = np.array(values, dtype=float).reshape(-1, 3).T
    least = mean[mean > 0].min(initial=1.0)
    return max(min(low.min(), least), least * 10.0**-_DECADES_BELOW) / 1.6, max(high.max(), mean.max(), least) * 1.6


def _row_axes(new_figure: NewFigure, labels: Sequence[str], title: str) -> tuple[Figure, Axes]:
    lines = [wrapped(label, 8, 250) for label in labels]
    figure = new_figure(
        figsize=(8.5, 1.4 + len(lines) * max(0.42, 0.15 * max(map(len, lines)) + 0.1)), layout="constrained"
    )
    axes = figure.add_subplot()
    axes.set_yticks(range(len(lines)), ["\n".join(label_lines) for label_lines in lines], size=8, parse_math=False)
    axes.set(xscale="log", ylim=(len(lines) - 0.5, -0.5), xlabel="Mean, and 5 to 95 %")
    axes.set_title(title, size=10, loc="left")
    for row in range(0, len(lines), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f3f5f8", zorder=0, linewidth=0)
    tidy(axes, "x")
    return figure, axes


def tidy(axes: Axes, grid: str) -> None:
    """Light lines across one axis, and no box."""
    axes.spines[["top", "right"]].set_visible(False)
    getattr(axes, f"{grid}axis").grid(color="#e2e6eb")
    axes.set_axisbelow(True)


def learning_plot(new_figure: NewFigure, contexts: "Sequence[CoveredContext]", covered: int) -> Figure:
    """The HEP before and after, and the rate that was seen, for some of the `covered` contexts."""
    labels = [
        context.label + (f" ({count(context.failures)} of {count(context.trials)})" if context.trials else "")
        for context in contexts
    ]
    cut = f": the {MOST_CONTEXTS} of {covered:,} contexts with the most trials" if covered > MOST_CONTEXTS else ""
    figure, axes = _row_axes(new_figure, labels, f"Before and after the records{cut}")
    before, after = (_by_row([getattr(context, when) for context in contexts]) for when in ("before", "after"))
    rates = {row: context.failures / context.trials for row, context in enumerate(contexts) if context.failures}
    if before:
        at = [row - 0.17 for row in before]
        _whiskers(axes, at, [*before.values()], False, color=MUTED, marker="o", markerfacecolor="white", label="Before")
    _whiskers(axes, [row + 0.17 for row in after], [*after.values()], False, color=ACCENT, marker="o", label="After")
    axes.plot([*rates.values()], [*rates], "x", color=ALERT, label="Failures / trials, if not 0")
    if shown := [*before.values(), *after.values(), *([rate] * 3 for rate in rates.values())]:
        axes.set_xlim(_log_range(shown))
    axes.set_xlabel("HEP, and 5 to 95 %")
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure


def _by_row(heps: "Sequence[HepInterval]") -> dict[int, Sequence[float]]:
    """The rows that have a HEP. One without an interval is drawn as a point."""
    return {
        row: (hep, hep if low is None else low, hep if high is None else high)
        for row, (hep, low, high) in enumerate(heps)
        if hep is not None
    }


def elicitation_plot(new_figure: NewFigure, results: "Sequence[Elicited]") -> Figure:
    """Each expert's figure or fitted beta, and the pooled one below them."""
    results = results[:MOST_ROWS]
    figure, axes = _row_axes(new_figure, [question.label for question in results], "The experts, and their pool")
    experts = list(dict.fromkeys(expert for question in results for expert in question.answers))
    pooled = [(question.pooled.mean, *question.pooled.quantiles([0.05, 0.95])) for question in results]
    everything = list(pooled)
    for j, expert in enumerate(experts):
        rows = [i for i, question in enumerate(results) if expert in question.answers]
        fits = {(i, fit.expert): fit.distribution.quantiles([0.05, 0.95]) for i in rows for fit in results[i].fits}
        values = [(mean := results[i].answers[expert], *fits.get((i, expert), (mean, mean))) for i in rows]
        at = [i - 0.35 + 0.7 * j / len(experts) for i in rows]
        _whiskers(axes, at, values, False, color=f"C{j % 10}", marker=".", label=expert.lstrip("_").replace("$", r"\$"))
        everything += values
    _whiskers(axes, [i + 0.35 for i in range(len(results))], pooled, False, color=INK, marker="D", label="Pooled")
    low, high = _log_range(everything)
    if np.min(everything) < 0:
        axes.set(xscale="linear")
    elif low < 0.02 or not all(question.pooled.domain is Domain.PROBABILITY for question in results):
        axes.set(xlim=(low, high))
    else:
        axes.set(xscale="linear", xlim=(0, 1.02))
    figure.legend(loc="outside lower center", ncols=min(len(experts) + 1, 5), frameon=False, fontsize=9)
    return figure


def variability_plot(new_figure: NewFigure, result: "NewGroup") -> Figure:
    """Fig. 5 of Greco et al. (2021)."""
    groups = result.groups
    models = [
        (spread.mean, spread.p05 or 0, spread.p95 or 0)
        for spread in (result.lumped, result.no_aggregation, result, *groups)
    ]
    figure = new_figure(figsize=(min(4.6 + 0.5 * len(groups), 14), 4.4), layout="constrained")
    axes = figure.add_subplot()
    step = min(0.55, 10 / len(groups))
    at = [0, 1, 2, *(3 + step * i for i in range(len(groups)))]
    _whiskers(axes, at[:3], models[:3], True, color=ACCENT, marker="s", label="All crews")
    _whiskers(axes, at[3:], models[3:], True, color=INK, marker="o" if len(groups) < 50 else ".", label="Each group")
    if rate := sum(group.failures for group in groups) / sum(group.trials for group in groups):
        axes.axhline(rate, color=MUTED, linestyle=":", label="Failures / trials")
    names = ["Lumped", "No\naggregation", f"{len(groups)} groups"]
    names += [
        f"{i}\n{g.failures}/{g.trials}" if len(groups) < 15 and g.trials < 1000 else str(i)
        for i, g in enumerate(groups, 1)
    ]
    ticks = [0, 1, 2, *range(3, len(at), max(1, len(groups) // 15))]
    axes.set_xticks([at[i] for i in ticks], [names[i] for i in ticks], size=9)
    axes.set(yscale="log", ylim=_log_range(models), xlim=(-0.5, at[-1] + 0.4), ylabel="HEP: mean, and 5 to 95 %")
    tidy(axes, "y")
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure


def planning_plot(new_figure: NewFigure, truth: "Assumed", plans: "Sequence[TasksNeeded]") -> Figure:
    """How the error factors fall as tasks are added."""
    figure = new_figure(figsize=(7.5, 4.6), layout="constrained")
    axes = figure.add_subplot()
    for i, plan in enumerate(plans):
        tasks, new, median = zip(*plan.steps, strict=True)
        axes.plot(tasks, new, "o-", color=f"C{i}", label=f"A new task, {plan.repetitions} repetitions")
        axes.plot(tasks, median, ".--", color=f"C{i}", label=f"The median, {plan.repetitions} repetitions")
    axes.axhline(truth.within, color=ALERT, linestyle=":", label="Wanted")
    axes.set(xscale="log", yscale="log", xlabel="Tasks simulated", ylabel="Error factor of the HEP")
    tidy(axes, "y")
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure
