"""A tornado: how far the HEP swings with each answer, and with each source of uncertainty."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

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


def _bars(axes: Axes, swings: "Sequence[Swing]", hep: float, least: float) -> None:
    axes.set_yticks(
        range(len(swings)), ["\n".join(wrapped(s.name, 8, 190)[:2]) for s in swings], size=8, parse_math=False
    )
    for row, swing in enumerate(swings):
        low, high = max(swing.low, least), max(swing.high, least)
        middle = min(max(hep, low), high)
        axes.barh([row, row], [middle - low, high - middle], 0.6, [low, middle], color=[ACCENT, ALERT])
        for x, text, shift in ((low, swing.ends[0], -4), (high, swing.ends[1], 4)):
            side = "right" if shift < 0 else "left"
            label = (text if len(text) <= 24 else f"{text[:23]}…").replace("_", " ")
            axes.annotate(
                label,
                (x, row),
                (shift, 0),
                textcoords="offset points",
                ha=side,
                va="center",
                size=7.5,
                color=MUTED,
                parse_math=False,
            )
    if not swings:
        axes.text(0.02, 0.5, "None moves this HEP.", transform=axes.transAxes, va="center", size=9, color=MUTED)
    axes.axvline(hep, color=INK, linewidth=1)
    tidy(axes, "x")
