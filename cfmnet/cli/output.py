"""Printing a result: as text that a person can read, or as one JSON object."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..views.text import as_text

if TYPE_CHECKING:
    from ..results.result import Result


def emit(result: "Result", as_json: bool) -> None:
    """Warnings go to standard error in both forms, so that a redirected result cannot hide them."""
    width = max(shutil.get_terminal_size((120, 0)).columns, 60) if sys.stdout.isatty() else None
    print(result._json() if as_json else as_text(result._shown(), width), flush=True)
    for warning in result.warnings:
        print(as_text([f"Warning: {warning}"], width), file=sys.stderr)


@contextmanager
def progress(verb: str) -> Iterator[Callable[[str], None]]:
    """Gives a function that shows each step of long work on standard error, in one line on a terminal."""
    end = "\r" if sys.stderr.isatty() else "\n"
    yield lambda step: print(f"{verb} {step}".ljust(60), end=end, file=sys.stderr, flush=True)
    if sys.stderr.isatty():
        print(" " * 60, end=end, file=sys.stderr)
