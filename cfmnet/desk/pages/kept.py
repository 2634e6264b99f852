"""What outlasts a reply: the figures of the study as it is now, and how its total last moved."""

import contextvars
import os
from collections.abc import Hashable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any
from weakref import WeakKeyDictionary

from ...core.progress import told_to
from ...opened.risk_model import OpenRiskModel
from ..study_file import StudyFile
from .total_trail import TotalTrail


class Reading:
    """Cut sets are read beside the server's one thread, since a large file takes many seconds.

    That shares nothing with the server but the cache of their sums, from which the server then has them.
    """

    def __init__(self, risk_model: OpenRiskModel) -> None:
        self.step = ""
        """How far it is, once it has taken long."""
        self.cut_sets: Future[object] = Future()
        _ = risk_model.names  # These come from the study, whose caches are not for two threads.
        Thread(target=contextvars.copy_context().run, args=(self._read, risk_model), daemon=True).start()

    def ends_within(self, seconds: float | None) -> bool:
        """Wait for it, with None as long as it takes."""
        return bool(wait([self.cut_sets], seconds).done)

    def _read(self, risk_model: OpenRiskModel) -> None:
        try:
            with told_to(lambda step: setattr(self, "step", step)):
                self.cut_sets.set_result(risk_model.cut_sets)
        except Exception as error:
            self.cut_sets.set_exception(error)


class Kept:
    """One for each open file."""

    def __init__(self) -> None:
        self.figures: dict[Hashable, Any] = {}
        """Of the present state alone."""
        self.trail = TotalTrail()
        self.reading: Reading | None = None
        """The last that was started, perhaps for an earlier state."""
        self.listed: dict[Hashable, list[str]] = {}
        """By order and filter: the events as they last stood in the list."""
        self.has_replied = False
        self._state: tuple[str, Hashable] | None = None

    def follow(self, file: StudyFile) -> None:
        """Drop the figures if the study has changed, or a file of its risk model has."""
        risk_model = file.study.risk_model()
        state = file.version, tuple(map(_stamp, risk_model.files if risk_model else ()))
        if self._state and state != self._state:
            self.figures = {}
            if file.version == self._state[0]:
                self.trail.note_change("a change of the cut sets on the disk")
            else:
                self.trail.note_change(file.last_label, is_prose=file.last_was_prose)
        self._state = state


_BY_FILE = WeakKeyDictionary[StudyFile, Kept]()


def kept_for(file: StudyFile) -> Kept:
    """With no figure of an earlier state."""
    kept = _BY_FILE.get(file) or _BY_FILE.setdefault(file, Kept())
    kept.follow(file)
    return kept


def _stamp(path: str | os.PathLike[str]) -> Hashable:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_size, status.st_ino, status.st_ctime_ns, status.st_mtime_ns
