"""Printing a result: as text that a person can read, or as one JSON object."""

import shutil
import sys
from typing import TYPE_CHECKING

from ..views.text import as_text
from .progress import end_progress

if TYPE_CHECKING:
    from ..results.result import Result


def emit(result: "Result", as_json: bool) -> None:
    """Warnings go to standard error in both forms, so that a redirected result cannot hide them."""
    width = max(shutil.get_terminal_size((120, 0)).columns, 60) if sys.stdout.isatty() else None
    text = result._json() if as_json else as_text(result._shown(), width)
    end_progress()
    print(text, flush=True)
    for warning in result.warnings:
        print(as_text([f"Warning: {warning}"], width), file=sys.stderr)
