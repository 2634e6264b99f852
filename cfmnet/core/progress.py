"""Long work says how far it is, and a page that cannot wait may break it off."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str], None]
PATIENCE = 2.0
"""The seconds from which a piece of work counts as long."""
_LISTENER = ContextVar[Listener | None]("listener", default=None)


@contextmanager
def told_to(listener: Listener | None) -> Iterator[None]:
    """Inside, this function hears of each step."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def when_long() -> Listener:
    """For a piece of work that starts here: a function that passes its steps on, once that work has proved long."""
    listener, start = _LISTENER.get(), time.monotonic()

    def tell(step: str) -> None:
        if listener and time.monotonic() - start >= PATIENCE:
            listener(step)

    return tell


def steps(doing: str, items: Sequence[T]) -> Iterator[T]:
    """The items, one by one, with a word to the listener before each once they have taken long."""
    tell = when_long()
    for number, item in enumerate(items, 1):
        tell(f"{doing}: {number:,} of {len(items):,}")
        yield item


class OutOfTime(Exception):
    """Work was broken off. What it had worked out is kept, so asking again goes on from there."""


@dataclass
class _Allowance:
    seconds: float
    deadline: float | None = None


_ALLOWANCE = ContextVar[_Allowance | None]("allowance", default=None)


@contextmanager
def broken_off_after(seconds: float) -> Iterator[None]:
    """Inside, a `checkpoint` breaks the work off once this time has passed.

    The clock starts at the first one. So work that goes on after a break does not spend it on finding its place again.
    """
    token = _ALLOWANCE.set(_Allowance(seconds))
    try:
        yield
    finally:
        _ALLOWANCE.reset(token)


def checkpoint() -> None:
    """For work that has just kept a new figure."""
    if allowance := _ALLOWANCE.get():
        now = time.monotonic()
        allowance.deadline = allowance.deadline or now + allowance.seconds
        if now >= allowance.deadline:
            raise OutOfTime
