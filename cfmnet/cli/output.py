"""Printing a result: as text that a person can read, or as one JSON object."""

import shutil
import sys
import time
from typing import TYPE_CHECKING

from ..views.text import as_text

if TYPE_CHECKING:
    from ..results.result import Result

_CLEAR = "\x1b[K"


def emit(result: "Result", as_json: bool) -> None:
    """Warnings go to standard error in both forms, so that a redirected result cannot hide them."""
    if sys.stderr.isatty():
        print(_CLEAR, end="", file=sys.stderr, flush=True)
    width = max(shutil.get_terminal_size((120, 0)).columns, 60) if sys.stdout.isatty() else None
    print(result._json() if as_json else as_text(result._shown(), width), flush=True)
    for warning in result.warnings:
        print(as_text([f"Warning: {warning}"], width), file=sys.stderr)


class Progress:
    """Shows long work on standard error, from its third second on. A terminal gets one line that is written over."""

    def __init__(self, *, every_step: bool = False) -> None:
        self._every_step, self._next = every_step, time.monotonic() + 2

    def __call__(self, step: str) -> None:
        if self._every_step or time.monotonic() >= self._next:
            terminal = sys.stderr.isatty()
            print(f"{step}{_CLEAR}\r" if terminal else f"{step}\n", end="", file=sys.stderr, flush=True)
            self._next = time.monotonic() + (0.2 if terminal else 5)
