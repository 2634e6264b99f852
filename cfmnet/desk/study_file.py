"""The desk's only store: the study's file, as it is on the disk now, and the changes that can be undone."""

import os
import secrets
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.limits import MODEL_BYTES
from ..core.notes import Note
from ..core.schema import FORMAT
from ..core.validation import plain_data
from ..core.wording import option
from ..formats.files import Snapshot, suffix, write_whole
from ..formats.model_file import YAML, read_document
from ..formats.yaml_patch import patched_document
from ..formats.yaml_reader import Document, parse_yaml
from ..formats.yaml_writer import dump_yaml
from ..opened.study import BLOCK_DEPTH, OpenStudy

_MOST_EDITS = 200


class NotNowError(InputError):
    """The change may be fine, but the file cannot take it at present. The page keeps it, and tries again."""


class Edit(NamedTuple):
    """One change."""

    label: str
    before: str
    after: str
    typing: Hashable
    """Changes in a row that have the same here are one edit. None never joins another."""


class StudyFile:
    """`study` is the last version that could be read. `problem` says so if the file has become unreadable since."""

    def __init__(self, path: Path, *, new: bool) -> None:
        suffix(path, YAML)
        if new and os.path.lexists(path):
            raise InputError("the file exists.", f"To go on with it, drop {option('new', True)}.", subject=path)
        if new:
            write_whole({path: dump_yaml({"format": FORMAT, "study": path.stem, "tasks": {}, "events": {}})})
        self._origin, self.path = str(path), path.absolute()
        self.study = self._opened(read_document(self.path, self._origin), None)
        self.problem: Note | None = None
        self.undone: list[Edit] = []
        self.done: list[Edit] = []
        self.touch()

    @property
    def data(self) -> Any:
        """The file's keys, with every scalar as text."""
        return self.study.document.data

    def draft(self) -> Any:
        """A copy to change. Unlike a deep copy, it parts what a YAML alias has joined."""
        return plain_data(self.data)

    def touch(self) -> None:
        """Let every page know that it is out of date."""
        self.version = secrets.token_hex(6)

    def refresh(self) -> None:
        """Take in what an editor or another server has done to the file, or to a model that it names."""
        old = self.study
        if not self.problem and old.is_current():
            return
        try:
            self.study, problem = self._opened(read_document(self.path, self._origin), old), None
        except InputError as error:
            problem = error.note
        if self.study.document.text != old.document.text:
            self.done, self.undone = [], []  # To undo one of ours would write over the other's change.
        if self.study is not old or problem != self.problem:
            self.touch()
        self.problem = problem

    def change(self, data: Mapping[str, Any], label: str, typing: Hashable = None) -> None:
        """Save the study with other data, whole or not at all."""
        if data == self.data:
            return
        before = self._text
        self._save(patched_document(self.study.document, data, BLOCK_DEPTH))
        if typing is not None and self.done and self.done[-1].typing == typing and not self.undone:
            before = self.done.pop().before
        self.done = [*self.done[1 - _MOST_EDITS :], Edit(label, before, self._text, typing)]
        self.undone = []

    def undo(self) -> None:
        """Take the last change back."""
        if self.done:
            self._save(parse_yaml(self.done[-1].before, self._origin))
            self.undone.append(self.done.pop()._replace(typing=None))

    def redo(self) -> None:
        """Make it again."""
        if self.undone:
            self._save(parse_yaml(self.undone[-1].after, self._origin))
            self.done.append(self.undone.pop())

    def restore(self) -> None:
        """Write a file that was deleted again, as it last was."""
        if not os.path.lexists(self.path):
            write_whole({self.path: self._text})
        self.refresh()

    def require_readable(self) -> None:
        """No change is made to a file that cannot be read."""
        if self.problem:
            raise NotNowError(f"The file cannot be read. {self.problem}")

    def for_the_page(self, note: Note) -> Note:
        """On the page, the study's file and a line of it say nothing."""
        places = [subject for subject in note.subjects[:1] if subject.partition(", line ")[0] == self._origin]
        return note.within(places[0]) if places else note

    @property
    def _text(self) -> str:
        return self.study.document.text or ""

    def _opened(self, document: Document, earlier: OpenStudy | None) -> OpenStudy:
        return OpenStudy(document, self.path.parent, self._origin, {}, earlier)

    def _save(self, document: Document) -> None:
        read, text = self.study.document.snapshot, document.text or ""
        content = read.saved_alike(text) if read else text.encode(errors="replace")
        if len(content) > MODEL_BYTES:
            raise InputError(f"The study would pass the limit of {MODEL_BYTES // 10**6} MB.", "Split it.")
        study = self._opened(replace(document, snapshot=Snapshot(self.path, content)), self.study)
        try:
            write_whole({self.path: content}, [read] if read else [])
        except InputError as error:
            raise NotNowError(error.note.within(str(self.path))) from None
        self.study = study
        self.touch()
