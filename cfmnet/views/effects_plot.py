"""The factors' effects: each state's ratio, with its interval."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from .axes import NewFigure, column_figure, headline, label_rows, legend_below, row_height, tidy
from .labels import in_words
from .scene import ACCENT, INK, MUTED

Effect = Mapping[str, Any]
"""An entry of the JSON key `effects`."""
_MOST_HEIGHT = 8.0
"""Of all rows together, in inches."""


def effects_plot(new_figure: NewFigure, effects: Sequence[Effect]) -> Figure:
    """One row a state. The clearest factors stand on top, and as many follow as fit on a page."""
    factors = _clearest_factors(effects)
    shown = [effect for states in factors for effect in states]
    figure = column_figure(new_figure, 1.3 + _height(shown))
    everything = len({effect["node"] for effect in effects})
    cut = f". The clearest {len(factors)} of {everything} factors" if len(factors) < everything else ""
    headline(figure, f"Each state's odds of failure over its factor's average, standardised and shrunken{cut}")

    axes = figure.add_subplot()
    axes.axvline(1, color=MUTED, linestyle=":")
    for label, marker, colour, rows in (
        ("Raises the HEP", ">", ACCENT, [i for i, effect in enumerate(shown) if effect["p05"] > 1]),
        ("Lowers it", "<", INK, [i for i, effect in enumerate(shown) if effect["p95"] < 1]),
        ("Cannot tell", "o", MUTED, [i for i, effect in enumerate(shown) if effect["p05"] <= 1 <= effect["p95"]]),
    ):
        if rows:
            ratios, lows, highs = ([shown[i][word] for i in rows] for word in ("ratio", "p05", "p95"))
            axes.hlines(rows, lows, highs, color=colour, linewidth=1)
            face = "white" if marker == "o" else colour
            axes.plot(ratios, rows, marker, color=colour, markerfacecolor=face, markersize=4, label=label)
    top = -0.5
    for number, states in enumerate(factors):
        if number % 2:
            axes.axhspan(top, top + len(states), color="#f3f5f7", linewidth=0, zorder=0)
        top += len(states)

    reach = 1.15 * max(2, *(max(effect["p95"], effect["ratio"], 1 / effect["p05"]) for effect in shown))
    axes.set(xscale="log", xlim=(1 / reach, reach), xlabel="Ratio, and 5 to 95 %")
    axes.xaxis.set_major_locator(FixedLocator(_ticks(reach)))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda ratio, _: f"{ratio:g}" if ratio >= 1 else f"1/{1 / ratio:g}"))
    label_rows(axes, list(map(_label, shown)))
    tidy(axes, "x")
    legend_below(figure, 3)
    return figure


def _label(effect: Effect) -> str:
    return in_words(f"{effect['node']}={effect['state']}", {})


def _height(effects: Sequence[Effect]) -> float:
    return len(effects) * row_height(list(map(_label, effects)), 0.15)


def _clearest_factors(effects: Sequence[Effect]) -> list[list[Effect]]:
    """Each factor's states, the worst first. A factor is as clear as one of its intervals is far from 1."""
    by_factor: dict[str, list[Effect]] = {}
    for effect in sorted(effects, key=lambda effect: -effect["ratio"]):
        by_factor.setdefault(effect["node"], []).append(effect)
    factors = sorted(by_factor.values(), key=lambda states: -max(max(s["p05"], 1 / s["p95"]) for s in states))
    while len(factors) > 1 and _height([effect for states in factors for effect in states]) > _MOST_HEIGHT:
        factors.pop()
    return factors


def _ticks(reach: float) -> list[float]:
    """At most two round ratios on either side of 1."""
    step = next((step for step in (2, 3, 5, 10, 100) if step**3 > reach), 1000)
    return [float(step) ** power for power in range(-2, 3)]
