"""One step in a study's history: what it changed, in words and by place, and the texts that it dropped."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from ...formats.files import text_digest
from ...formats.yaml_patch import comments_in
from ...formats.yaml_reader import Document
from ...opened.study import OpenStudy
from ...opened.study_changes import study_changes
from ...results.differences import Difference, rows_of
from ...results.result import attempt
from .changed_values import ChangedValue, ValueType, as_prose, changed_values, dropped_texts
from .renames import Rename, renames_between, with_renames

_MOST_ROWS = 200


class Stack(StrEnum):
    """Which of its tab's buttons takes a step back."""

    UNDO = "undo"
    REDO = "redo"
    NEITHER = ""


@dataclass
class Step:
    """`before` and `after` are the hashes of the file's text."""

    label: str
    """Such as `removing refill`. An undo or a redo has that of the step which it reverses."""
    before: str | None
    after: str
    tab: str | None = None
    """None for a version that the desk did not write."""
    id: int = 0
    time: float = 0.0
    reverses: Stack = Stack.NEITHER
    """The button that made it, if it is an undo or a redo."""
    stack: Stack = Stack.NEITHER
    is_readable: bool = True
    rows: list[list[str]] = field(default_factory=list)
    """Each a place and what changed there, as `diff` says it."""
    places: list[list[str]] = field(default_factory=list)
    renames: list[Rename] = field(default_factory=list)
    typed: list[str] | None = None
    """The path of the one text that it changed, if it was typed."""
    typed_over: str = ""
    """What stood there when the typing began."""
    notice: str = ""
    """What an editor's save dropped, until the analyst has taken note."""

    @property
    def title(self) -> str:
        """What made the version."""
        return {Stack.UNDO: "undoing ", Stack.REDO: "redoing "}.get(self.reverses, "") + self.label

    @property
    def is_prose(self) -> bool:
        """Whether it only typed a text."""
        return self.typed is not None


DroppedText = tuple[Sequence[str], str, str]
"""A path, which is empty for what stands under no key, the text, and what became of it."""


def described(
    label: str, old: Document, new: OpenStudy, old_study: OpenStudy | None, known: Sequence[Rename] = ()
) -> tuple[Step, list[ChangedValue], list[DroppedText]]:
    """The step between two versions. The old one has no `old_study` if its models are gone."""
    before, after = old.text or "", new.document.text or ""
    renames = renames_between(old.data, new.document.data, known)
    changes = changed_values(with_renames(old.data, renames), new.document.data)
    step = Step(label, text_digest(before), text_digest(after), renames=renames)
    step.places = [list(change.path) for change in changes]
    step.rows = _rows(changes, old_study, new)
    texts: list[DroppedText] = [
        (change.path, as_prose(change.old), "replaced" if change.new else "deleted")
        for change in dropped_texts(changes)
    ]
    if "#" in before and (gone := _lines_without_copy(before, after)) and any("#" in line for line in gone):
        texts += [((), comment, "a comment, deleted") for _, comment in comments_in(before) if comment not in after]
    return step, changes, texts


def unreadable(text: str, last_readable: str) -> tuple[Step, list[DroppedText]]:
    """A version that is no study. Its new lines are kept as a text, since its texts cannot be told apart."""
    step = Step("an editor's save that cannot be read", None, text_digest(text), is_readable=False)
    lines = "\n".join(_lines_without_copy(text, last_readable))
    return step, [((), lines, "lines of a file that could not be read")] if lines.strip() else []


def has_grown(old: str, new: str) -> bool:
    """Whether something was typed at one point of a text, and nothing taken away."""
    start = len(os.path.commonprefix([old, new]))
    return len(new) > len(old) and new.endswith(old[start:])


def text_row(path: Sequence[str], old: str, new: str) -> list[list[str]]:
    """The words for a text that was typed."""
    return list(rows_of([Difference(tuple(path), old or None, new or None, is_text=True)]))


def _rows(changes: list[ChangedValue], old: OpenStudy | None, new: OpenStudy) -> list[list[str]]:
    """One text or one answer, which is nearly every step, is worded without comparing the whole studies."""
    is_simple = len(changes) == 1 and changes[0].type in (ValueType.TEXT, ValueType.ANSWER)
    differences = attempt(lambda: study_changes(old, new))[0] if old and not is_simple else None
    rows = list(rows_of(map(_as_difference, changes) if differences is None else differences))
    return rows if len(rows) <= _MOST_ROWS else [*rows[:_MOST_ROWS], ["…", f"and {len(rows) - _MOST_ROWS} more"]]


def _as_difference(change: ChangedValue) -> Difference:
    path = change.path
    if change.type is ValueType.ANSWER and path[0] == "tasks":
        path = (*path[:2], "answers", path[3])
    return Difference(path, change.old, change.new, change.type is ValueType.TEXT)


def _lines_without_copy(text: str, other: str) -> list[str]:
    others = set(other.split("\n"))
    return [line for line in text.split("\n") if line not in others]
