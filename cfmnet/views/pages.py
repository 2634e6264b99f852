"""What the report and the worksheet share: templates that escape all text, and the log scale."""

import json
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from .. import __version__
from ..core.figures import figure, interval, percent
from ..core.names import spelled
from ..core.notes import Note
from .describe import by_group, effect_of, label

if TYPE_CHECKING:
    from ..inference.uncertainty import Uncertainty

FOLDER = Path(__file__).parent
_PAGES = {"upright": (504, 680), "tight": (549, 680), "sideways": (750, 440)}
_LEAST_SCALE = 7.05 / 7.5
_WORDING: ContextVar[Callable[[Note], Note]] = ContextVar("wording")


class Scale(NamedTuple):
    """Places on a log axis that ends at 1, in per cent of its length."""

    ticks: list[tuple[float, str]]
    mark: float
    band: tuple[float, float] | None


def _figure(value: float | None, digits: int = 3) -> str:
    """Two ways to one figure differ in the last bits, which must not decide how a final 5 is rounded."""
    return figure(value and float(f"{value:.13g}"), digits)


def log_scale(value: float, spread: "Uncertainty") -> Scale:
    """Six decades, so that a change of the HEP shows as a move; more where the HEP needs them."""
    decades = min(max(6, math.ceil(-math.log10(value or 1) + 0.5)), 15)

    def place(p: float) -> float:
        return round(100 * max(1 + math.log10(max(p, 1e-300)) / decades, 0), 2)

    ticks = [
        (place(10.0**-i), f"1e-{i}" if i > 2 else f"{10.0**-i:g}") for i in range(0, decades + 1, 1 + decades // 9)
    ]
    return Scale(ticks, place(value), None if spread.p05 is None else (place(spread.p05), place(spread.p95 or 0)))


def on_paper(width: float, height: float) -> tuple[str, float]:
    """The A4 page on which a picture keeps its text at 7 points or more, if there is one, and its width there."""
    for page, (room_across, room_down) in _PAGES.items():
        if (scale := min(room_across / width, room_down / height, 1.1)) >= _LEAST_SCALE:
            return page, round(scale * width, 1)
    return "screen", width


def _answer_in_words(answer: str | Mapping[str, float]) -> str:
    text = answer if isinstance(answer, str) else ", ".join(f"{state} {100 * p:.4g} %" for state, p in answer.items())
    return text.replace("_", " ")


@contextmanager
def notes_worded_by(wording: Callable[[Note], Note]) -> Iterator[None]:
    """Inside, every note that a template prints goes through `wording`."""
    token = _WORDING.set(wording)
    try:
        yield
    finally:
        _WORDING.reset(token)


def _printed(value: object) -> object:
    return wording(value) if isinstance(value, Note) and (wording := _WORDING.get(None)) else value


@cache
def _environment() -> Environment:
    loader = FileSystemLoader([FOLDER / "templates", FOLDER / "static"])
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=_printed,
    )
    environment.filters |= {
        "figure": _figure,
        "from_json": json.loads,
        "percent": percent,
        "spelled": spelled,
        "state": _answer_in_words,
    }
    environment.globals |= {
        "interval": interval,
        "log_scale": log_scale,
        "label": label,
        "effect_of": effect_of,
        "by_group": by_group,
        "on_paper": on_paper,
        "version": __version__,
    }
    return environment


def render(template: str, **values: Any) -> str:
    """A page, or a part of one."""
    return _environment().get_template(template).render(values)
