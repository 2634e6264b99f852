"""Long work says how far it is, and a page that cannot wait may break it off."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str], None]
PATIENCE = 2.0
"""The seconds from which a piece of work counts as long."""
_LISTENER = ContextVar[Listener | None]("listener", default=None)
_DEADLINE = ContextVar("deadline", default=math.inf)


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


@contextmanager
def until(deadline: float) -> Iterator[None]:
    """Inside, work is broken off at its first `checkpoint` after this time of `time.monotonic`."""
    token = _DEADLINE.set(deadline)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def checkpoint() -> None:
    """For work that has just kept a new figure."""
    if time.monotonic() > _DEADLINE.get():
        raise OutOfTime
