"""Long work says how far it is. Only the command line listens."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str], None]
_LISTENER = ContextVar[Listener | None]("listener", default=None)


@contextmanager
def told_to(listener: Listener | None) -> Iterator[None]:
    """Inside, this function hears of each step."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def steps(doing: str, items: Sequence[T]) -> Iterator[T]:
    """The items, one by one, with a word to the listener before each."""
    listener = _LISTENER.get()
    for number, item in enumerate(items, 1):
        if listener:
            listener(f"{doing}: {number:,} of {len(items):,}")
        yield item
