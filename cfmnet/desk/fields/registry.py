"""The table of fields, to which any module can add."""

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...core.errors import InputError
from ...core.wording import on_a_form
from ...opened.study import OpenStudy
from ..figures import BOXES
from ..study_data import ITEMS, Data, item

_ONE_WORD, _THE_REST = "*", "**"


class Field(NamedTuple):
    """Both functions also get the words that stand for the stars of the field's pattern."""

    read: Callable[..., str]
    """`read(study, *words)` gives the value."""
    write: Callable[..., None]
    """`write(study, data, text, *words)` changes `data`, a copy of the study's."""
    title: str = ""
    """What a message calls it, after those words."""
    is_prose: bool = False
    """Prose moves no figure, so it is saved as it is typed."""
    label: Callable[..., str] | None = None
    """`label(*words)` gives the whole name for a message, where those words would mean nothing to the analyst."""


_FIELDS: dict[tuple[str, ...], Field] = {}


def register(pattern: str, field: Field) -> None:
    """In a pattern such as `events/*/crew`, a star is any one word of a path. Two at the end are all the rest."""
    _FIELDS[tuple(pattern.split("/"))] = field


def read(study: OpenStudy, path: Sequence[str]) -> str:
    """The field's value."""
    field, words = _find(path)
    if path[0] in ITEMS and path[1:]:
        item(study.document.data, path[0], path[1])
    return field.read(study, *words)


def write(study: OpenStudy, data: Data, path: Sequence[str], text: str) -> None:
    """Change `data`, a copy of the study's, for a field that `read` knows."""
    field, words = _find(path)
    with on_a_form({}):
        field.write(study, data, text.replace("\r\n", "\n").strip(), *words)


def label(path: Sequence[str]) -> str:
    """What a message calls a field."""
    field, words = _find(path)
    return field.label(*words) if field.label else " › ".join(filter(None, [*words, field.title]))


def boxes(path: Sequence[str]) -> dict[str, str]:
    """The labels of a field's boxes, by the keys of the file that they fill."""
    title = _find(path)[0].title
    return {path[-1]: title[:1].upper() + title[1:], "non_recovery": "Recovery", **BOXES}


def is_prose(path: Sequence[str]) -> bool:
    """Whether it is saved as it is typed."""
    return _find(path)[0].is_prose


def attributes(study: OpenStudy, *path: object) -> dict[str, str]:
    """What ties a control to its place in the study."""
    words = list(map(str, path))
    return {"data-field": json.dumps(words), "data-was": read(study, words), "data-label": label(words)}


def _find(path: Sequence[str]) -> tuple[Field, list[str]]:
    """The field that fits, and the words that stand for its stars."""
    for pattern, field in _FIELDS.items():
        steps = pattern[:-1] if pattern[-1] == _THE_REST else pattern
        fits = len(path) == len(steps) or (len(path) > len(steps) and steps != pattern)
        if fits and all(step in (word, _ONE_WORD) for step, word in zip(steps, path, strict=False)):
            starred = [word for step, word in zip(steps, path, strict=False) if step == _ONE_WORD]
            return field, [*starred, *path[len(steps) :]]
    raise InputError("The study has no such field.", "Load the page again.")
