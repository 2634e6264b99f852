"""A scene on a matplotlib figure, and a figure as the content of a file."""

import io
import warnings
from collections.abc import Callable
from typing import Any, Literal

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon
from matplotlib.path import Path

from ..core.notes import Note, Topic
from ..formats.files import FilePath, suffix
from ..formats.model_writer import Content
from .layout import ARROW
from .scene import FONT, MUTED, Scene

PICTURES = (".png", ".svg", ".pdf")
_ALIGN: dict[str, Literal["left", "center", "right"]] = {"start": "left", "middle": "center", "end": "right"}
_MOST_PIXELS = 60e6


def new_axes(new_figure: Callable[..., Figure], scene: Scene) -> Axes:
    """A figure of the scene's size. One unit of its axes is one point, so text has the size that it was measured at."""
    return new_figure(figsize=(scene.width / 72, scene.height / 72)).add_axes((0, 0, 1, 1))


def draw_on(axes: Axes, scene: Scene) -> Axes:
    """In axes of another size, the text and the lines are scaled with the shapes."""
    room = axes.get_window_extent()
    scale = 72 / axes.figure.dpi * min(room.width / scene.width, room.height / scene.height)
    axes.set_aspect("equal")
    axes.set(xlim=(0, scene.width), ylim=(scene.height, 0))
    axes.set_axis_off()
    if scene.curves:
        codes = [Path.MOVETO, Path.CURVE4, Path.CURVE4, Path.CURVE4] * len(scene.curves)
        path = Path([point for curve in scene.curves for point in curve], codes)
        axes.add_artist(PathPatch(path, fill=False, edgecolor=MUTED, linewidth=0.8 * scale))
    for x, y in scene.arrows:
        axes.add_artist(Polygon([(x, y), (x - ARROW, y - 2.6), (x - ARROW, y + 2.6)], color=MUTED, linewidth=0))
    for box in scene.boxes:
        shape = FancyBboxPatch(
            (box.x, box.y),
            box.width,
            box.height,
            f"round,pad=0,rounding_size={box.radius}" if box.radius else "square,pad=0",
        )
        shape.set(
            facecolor=box.fill,
            edgecolor=box.stroke,
            linewidth=box.line * scale,
            linestyle="--" if box.dashed else "-",
            label=box.node,
        )
        axes.add_artist(shape)
    for label in filter(lambda label: label.text, scene.labels):
        axes.text(
            label.x,
            label.y,
            label.text,
            size=label.size * scale,
            family=FONT,
            weight="bold" if label.bold else "normal",
            color=label.colour,
            ha=_ALIGN[label.anchor],
            parse_math=False,
        )
    return axes


def picture_content(figure: Any, path: FilePath) -> Content:
    """The figure in the format that the path names, without a date in it, and a warning of missing letters."""
    kind, out = suffix(path, PICTURES)[1:], io.BytesIO()
    width, height = figure.get_size_inches()
    dpi = min(200, (_MOST_PIXELS / (width * height)) ** 0.5, 60_000 / max(width, height))
    undated = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[kind]
    with (
        warnings.catch_warnings(record=True) as caught,
        rc_context({"svg.hashsalt": "cfmnet", "svg.fonttype": "none", "pdf.fonttype": 42}),
    ):
        warnings.simplefilter("always")
        figure.savefig(out, format=kind, dpi=dpi, metadata=undated)
    if kind != "svg" and any("missing from font" in str(warning.message) for warning in caught):
        lacking = Note(
            Topic.EXPORT,
            "The font lacks some letters of the labels.",
            "Write an .svg file, which uses the viewer's fonts.",
        )
        return Content(out.getvalue(), warnings=(lacking,))
    return Content(out.getvalue())
