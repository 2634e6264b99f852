"""The study's file as it is on the disk now. Every version that it is seen in, or saved in, goes into its history."""

import contextlib
import os
import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.limits import MODEL_BYTES
from ..core.notes import Note
from ..core.schema import FORMAT
from ..core.wording import option
from ..formats.files import ChangedError, Snapshot, decode, read_bytes, suffix, text_digest, write_whole
from ..formats.model_file import YAML, read_document
from ..formats.yaml_patch import patched_document
from ..formats.yaml_reader import Document, parse_yaml
from ..formats.yaml_writer import dump_yaml
from ..opened.study import BLOCK_DEPTH, OpenStudy
from ..results.result import attempt
from .history.changed_values import ChangedValue, ValueType, as_prose
from .history.journal import History, Intent, Request
from .history.losses import dropped, in_numbers
from .history.renames import Rename
from .history.steps import Stack, Step, described, has_grown, text_row, unreadable

_TRIES_BESIDE_ANOTHER_SERVER = 3


class NotNowError(InputError):
    """The change may be fine, but the file cannot take it at present. The page keeps it, and tries again."""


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
        self._before_clearing: OpenStudy | None = None
        """The study before the last step, if this server made that, and it only took values away."""
        self.history = History(self.path)
        self.request = Request()
        """The request that is being answered."""
        self._last: Step | None = None
        self._take_in("a change made while the desk was closed")
        self.touch()

    @property
    def data(self) -> Any:
        """The file's keys, with every scalar as text."""
        return self.study.document.data

    @property
    def last_label(self) -> str:
        """What made the present version."""
        return self._last.title if self._last else ""

    @property
    def last_was_prose(self) -> bool:
        """Whether that only typed a text."""
        return bool(self._last and self._last.is_prose)

    def draft(self) -> Any:
        """A copy to change. Unlike a deep copy, it parts what a YAML alias has joined."""
        return self.study.document.draft()

    def touch(self) -> None:
        """Let every page know that it is out of date. A version starts with the number of its step."""
        self.version = f"{self._last.id if self._last else 0}-{secrets.token_hex(6)}"

    def refresh(self) -> None:
        """Take in what an editor or another server has done to the file, or to a model that it names."""
        was = self.study, self.problem, self._last, self.history.store.warnings
        self.history.store.try_the_disk()
        if self.problem or not self.study.is_current():
            self._take_in("an editor's save")
        if was != (self.study, self.problem, self._last, self.history.store.warnings):
            self.touch()

    def change(self, data: Mapping[str, Any], label: str) -> None:
        """Save the study with other data, whole or not at all."""
        self.save(self.with_data(data), label)

    def with_data(self, data: Mapping[str, Any]) -> OpenStudy:
        """The study that these data would make, checked and not yet saved."""
        if data == self.data and repr(data) == repr(self.data):  # Time steps may differ in their order alone.
            return self.study
        return self.with_document(patched_document(self.study.document, data, BLOCK_DEPTH))

    def with_field(self, write: Callable[[OpenStudy, Any], None], label: str) -> OpenStudy:
        """As `with_data`. A box that was cleared and is filled again gets its old lines back, comments and all."""
        write(self.study, data := self.draft())
        if (before := self._before_clearing) and self.last_label == label and data != self.data:
            with contextlib.suppress(InputError):
                write(before, refilled := before.document.draft())
                if refilled == data:
                    return self.with_document(patched_document(before.document, refilled, BLOCK_DEPTH))
        return self.with_data(data)

    def with_document(self, document: Document) -> OpenStudy:
        """The study that this text would make, checked and not yet saved."""
        content = self._content(document.text or "")
        if len(content) > MODEL_BYTES:
            raise InputError(f"The study would pass the limit of {MODEL_BYTES // 10**6} MB.", "Split it.")
        return self._opened(replace(document, snapshot=Snapshot(self.path, content)), self.study)

    def parsed(self, text: str) -> Document:
        """Another version of the file."""
        return parse_yaml(text, self._origin, self.study.document)

    def save(
        self,
        study: OpenStudy,
        label: str,
        reply: Mapping[str, Any] | None = None,
        *,
        is_typed: bool = False,
        reverses: Step | None = None,
        known: Sequence[Rename] = (),
    ) -> None:
        """As a step of the tab that asks. `reply` is what the request gets if it comes again.

        A step that goes back may make or reverse the `known` renames.
        """
        if study.document.text == self._text:
            return
        before = self.study
        step, changes, texts = described(label, before.document, study, before, known)
        step.tab, step.stack = self.request.tab, Stack.UNDO
        intent = Intent(step, texts, self.request, reply or {})
        if reverses:
            intent.reverses, step.reverses = reverses.id, reverses.stack
            step.stack = Stack.REDO if reverses.stack is Stack.UNDO else Stack.UNDO
        elif is_typed:
            self._join_typing(intent, changes)
        self._write(study, intent, self.study.document.snapshot)
        self._before_clearing = before if all(change.new is None for change in changes) else None

    def restore(self) -> None:
        """Write the last version that could be read in place of a file that is gone, or broken."""
        if not self.problem:
            return
        content = read_bytes(self.path, MODEL_BYTES) if os.path.lexists(self.path) else None
        if content is not None and not (self._last and self._last.after == text_digest(_as_text(content))):
            raise InputError("The file has just changed.", "Look at it, and try again.")
        if content is not None and not self.history.store.is_on_disk:
            raise InputError("The history cannot keep the file as it is now, so it is not written over.")
        study, problem = attempt(lambda: self.with_document(self.parsed(self._text)))
        if not study:
            raise InputError(f"That version cannot be read any more either. {problem}")
        step = Step("bringing back the last readable version", None, text_digest(self._text), self.request.tab)
        self._write(study, Intent(step, [], self.request), None if content is None else Snapshot(self.path, content))
        self.problem = None

    def require_readable(self) -> None:
        """No change is made to a file that cannot be read."""
        if self.problem:
            raise NotNowError(f"The file cannot be read. {self.problem}")

    def for_the_page(self, note: Note) -> Note:
        """A note as the desk says it: in its page's wording, and without the study's file or folder."""
        subjects = (
            subject.removeprefix(f"{self.path.parent}{os.sep}")
            for subject in note.subjects
            if subject.partition(", line ")[0] != self._origin
        )
        return replace(note.on_a_page(), subjects=tuple(subjects))

    @property
    def _text(self) -> str:
        return self.study.document.text or ""

    def _content(self, text: str) -> bytes:
        read = self.study.document.snapshot
        return read.saved_alike(text) if read else text.encode(errors="replace")

    def _opened(self, document: Document, earlier: OpenStudy | None) -> OpenStudy:
        return OpenStudy(document, self.path.parent, self._origin, {}, earlier)

    def _write(self, study: OpenStudy, intent: Intent, read: Snapshot | None) -> None:
        text = study.document.text or ""
        self.history.announce(intent, self._text, text)
        if intent.texts and not self.history.store.is_on_disk:
            self.history.withdraw(intent.step.after)
            raise NotNowError(
                "This would replace a text, and the history cannot keep its copy.",
                f"Free some space, or make {self.history.store.path.name} and its folder writable.",
            )
        try:
            write_whole({self.path: self._content(text)}, [read] if read else [])
        except InputError as error:
            self.history.withdraw(intent.step.after)
            if isinstance(error, ChangedError):
                raise NotNowError("An editor or another server has just saved the study.", "Try again.") from None
            fix = "Free some space, or make the file and its folder writable."
            raise NotNowError(f"The study's file {error.note.problem}", fix) from None
        self.history.confirm(intent.step.after)
        self.study, self._last = study, self.history.last()
        self.touch()

    def _join_typing(self, intent: Intent, changes: list[ChangedValue]) -> None:
        """Typing in one field is one step for as long as the text only grows."""
        if not changes or any(change.type is not ValueType.TEXT for change in changes):
            return
        step, last = intent.step, self.history.last()
        old, new = as_prose(changes[0].old), as_prose(changes[0].new)
        step.typed, step.typed_over = list(changes[0].path), old
        goes_on = last and (last.tab, last.typed, last.stack) == (step.tab, step.typed, Stack.UNDO)
        if last and goes_on and last.after == step.before and old and has_grown(old, new):
            intent.joins, step.before, step.typed_over = last.id, last.before, last.typed_over
            step.rows = text_row(step.typed, step.typed_over, new)

    def _take_in(self, label: str) -> None:
        """Read the file, and add it to the history unless that ends with it."""
        known = self.study
        for _ in range(_TRIES_BESIDE_ANOTHER_SERVER):
            self._last = self.history.last()  # First, or another server's newer save would seem to be undone.
            if (text := self._read()) is None or self._add_found(text, label, known):
                break
        if self._text != known.document.text:
            self._before_clearing = None

    def _read(self) -> str | None:
        """The file's text, if it has one."""
        try:
            if self.problem or not self.study.is_current():
                self.study, self.problem = self._opened(read_document(self.path, self._origin), self.study), None
        except InputError as error:
            self.problem = error.note
            return attempt(lambda: _as_text(read_bytes(self.path, MODEL_BYTES)))[0]
        return self._text

    def _add_found(self, text: str, label: str, known: OpenStudy) -> bool:
        """Returns False if another server has come between."""
        last, digest = self._last, text_digest(text)
        if last and last.after == digest and (last.is_readable or self.problem):
            return True
        if not self.history.confirm(digest):
            earlier = self._last_readable_text() or known.document.text or ""
            intent = Intent(*unreadable(text, earlier)) if self.problem else self._found(earlier, label, known)
            if not self.history.add(intent, [earlier, text], last):
                return False
        self._last = self.history.last()
        return True

    def _last_readable_text(self) -> str | None:
        steps = [self._last] if self._last and self._last.is_readable else self.history.steps()
        return next((self.history.version(step.after) for step in reversed(steps) if step.is_readable), None)

    def _found(self, earlier: str, label: str, known: OpenStudy) -> Intent:
        """The step from the history's last readable text to the study that the file holds."""
        if earlier == self._text:
            return Intent(Step(label if self._last else "the study as it was found", None, text_digest(earlier)))
        old_study, old = (known, known.document) if known.document.text == earlier else (None, self.parsed(earlier))
        with contextlib.suppress(InputError):
            old_study = old_study or self._opened(old, known)
        step, changes, texts = described(label, old, self.study, old_study, self.history.renames())
        step.notice = self._dropped_by_an_editor(changes)
        return Intent(step, texts)

    def _dropped_by_an_editor(self, changes: list[ChangedValue]) -> str:
        """An editor that saves an older state also writes over what was entered here since its last save."""
        entered: set[tuple[str, ...]] = set()
        for step in (step for step in self.history.steps() if step.is_readable):
            entered = set() if step.tab is None else entered | set(map(tuple, step.places))
        written_over = [change for change in changes if change.path in entered]
        lost = {loss.path: loss for loss in (*dropped(changes), *dropped(written_over, replaced_too=True))}
        is_undone = any(change.type is not ValueType.TEXT for change in written_over)
        return in_numbers(lost.values()) or ("what was entered here" if is_undone else "")


def _as_text(content: bytes) -> str:
    return attempt(lambda: decode(content, ""))[0] or content.decode(errors="replace")
