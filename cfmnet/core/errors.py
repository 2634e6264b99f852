"""The one error that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .notes import Note, Topic

KeyPath = tuple[str | int, ...]


class InputError(ValueError):
    """Bad input. The message names the place and the fix.

    >>> import cfmnet
    >>> try:
    ...     cfmnet.load("critical-data-misperceived").hep({"hsi": "pour"})
    ... except cfmnet.InputError as error:
    ...     print(error)
    'pour' is not a state of hsi. Did you mean 'poor'?
    """

    def __init__(self, problem: str | Note = "", fix: str = "", *, subject: object = "") -> None:
        """An error is a note that stops the work. It is made from its parts, or from another error's `note`."""
        note = problem if isinstance(problem, Note) else Note(Topic.INPUT, str(problem), fix)
        self.note = note.about(str(subject)) if subject else note
        super().__init__(str(self.note))


class KeyedError(InputError):
    """An error at a key of a model or study. The reader of the file turns the key into a line."""

    def __init__(self, problem: str | Note, fix: str = "", *, subject: object = "", path: KeyPath = ()) -> None:
        super().__init__(problem, fix, subject=subject)
        self.path = path


class PlacedError(InputError):
    """An error that already names its own file and place, so that the reader of another file adds none."""


@contextmanager
def under(*keys: str | int) -> Iterator[None]:
    """Place any input error raised inside under these keys."""
    try:
        yield
    except InputError as error:
        raise KeyedError(error.note, path=keys + getattr(error, "path", ())) from None


@contextmanager
def at(place: str) -> Iterator[None]:
    """Start the message of any input error raised inside with this place."""
    try:
        yield
    except InputError as error:
        raise InputError(error.note, subject=place) from None


def first_true(flags: Any) -> int | None:
    """The position of the first true entry of an array, such as the first row at fault; None if there is none."""
    return int(flags.argmax()) if flags.any() else None
