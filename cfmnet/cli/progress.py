"""Showing long work on standard error. A terminal gets one line that is written over."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from ..core.progress import told_to

SILENCE = 5.0
"""The seconds after which work that has no steps to count shows that it goes on."""
_CLEAR = "\x1b[K"


class _Display:
    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._start = time.monotonic()
        self._shown_at: float | None = None
        self._ended = threading.Event()
        self._clock = threading.Thread(target=self._show_time, daemon=True)
        self._clock.start()

    def show(self, step: str) -> None:
        pause = 0.2 if self._is_terminal else SILENCE
        if not self._ended.is_set() and self._silent_for(pause):
            self._shown_at = time.monotonic()
            self._write(f"{step}{_CLEAR}\r" if self._is_terminal else f"{step}\n")

    def end(self) -> None:
        self._ended.set()
        self._clock.join()
        if self._is_terminal and self._shown_at is not None:
            self._shown_at = None
            self._write(_CLEAR)

    def _silent_for(self, seconds: float) -> bool:
        return self._shown_at is None or time.monotonic() - self._shown_at >= seconds

    def _show_time(self) -> None:
        while not self._ended.wait(SILENCE):
            # In a log, a step that is just due says more than the time does.
            if self._silent_for(SILENCE / 2 if self._is_terminal else 2 * SILENCE):
                self.show(f"Still working: {time.monotonic() - self._start:,.0f} s")

    @staticmethod
    def _write(text: str) -> None:
        with suppress(OSError):  # Progress that nobody reads is no reason to stop the work.
            print(text, end="", file=sys.stderr, flush=True)


_DISPLAY = ContextVar[_Display | None]("display", default=None)


@contextmanager
def progress_shown() -> Iterator[None]:
    """Inside, long work shows its steps, or else the time that it has taken."""
    token = _DISPLAY.set(display := _Display())
    try:
        with told_to(display.show):
            yield
    finally:
        display.end()
        _DISPLAY.reset(token)


def end_progress() -> None:
    """The work is done: clear its line, before a command prints or waits."""
    if display := _DISPLAY.get():
        display.end()
