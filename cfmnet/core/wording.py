"""A message names flags on the command line, arguments in Python, and boxes on a form."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from .notes import Note, as_texts

_ON_COMMAND_LINE = ContextVar("on_command_line", default=False)
_BOXES: ContextVar[Mapping[str, str]] = ContextVar("boxes")
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


@contextmanager
def command_line() -> Iterator[None]:
    """Inside, messages are for someone who typed a command."""
    token = _ON_COMMAND_LINE.set(True)
    try:
        yield
    finally:
        _ON_COMMAND_LINE.reset(token)


@contextmanager
def on_a_form(boxes: Mapping[str, str]) -> Iterator[None]:
    """Inside, these options and keys go by the labels of their boxes."""
    token = _BOXES.set(boxes)
    try:
        yield
    finally:
        _BOXES.reset(token)


def either(for_command: str, for_python: str) -> str:
    """The wording that suits the reader."""
    return for_command if _ON_COMMAND_LINE.get() else for_python


def for_forms(on_a_page: str, elsewhere: str) -> str:
    """The wording that suits a reader who sees boxes, and not a file."""
    return elsewhere if _BOXES.get(None) is None else on_a_page


def box(key: str) -> str:
    """What a page calls the value under a key of the file, at the start of a sentence."""
    label = _BOXES.get({}).get(key)
    return f"“{label}”" if label else f"The {key.replace('_', ' ')}"


def option(name: str, value: object = None) -> str:
    """`--ignore crew`, or `ignore=['crew']`. True makes it a switch, and None names the option alone."""
    if label := _BOXES.get({}).get(name):
        return f"the box “{label}”"
    flag = f"--{name.replace('_', '-')}"
    if value is None:
        return either(flag, f"the argument '{name}'")
    if value is True:
        return either(flag, f"{name}=True")
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    return either(f"{flag} '{text}'" if " " in text else f"{flag} {text}", f"{name}={value!r}")


def command(name: str, switch: str = "") -> str:
    """`'cfmnet learn --frequencies'`, or `learn(frequencies=True)`."""
    given = option(switch, True) if switch else ""
    return either(f"'cfmnet {name} {given}'" if given else f"'cfmnet {name}'", f"{name}({given})")


def warn(notes: Iterable[Note]) -> None:
    """Raise Python warnings at the caller's line. A command prints its result's notes instead."""
    if _ON_COMMAND_LINE.get():
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    for message in as_texts(notes):
        warnings.warn(message, stacklevel=level)
