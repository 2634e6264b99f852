"""What outlasts a reply: the figures of the study as it is now, and how its total last moved."""

import contextvars
from collections.abc import Hashable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any
from weakref import WeakKeyDictionary

from ...core.progress import told_to
from ...opened.risk_model import OpenRiskModel
from ...opened.study import OpenStudy
from ...risk.cut_set_sums import CutSets
from ..study_file import StudyFile
from .total_trail import TotalTrail


class Reading:
    """Cut sets are read beside the server's one thread, since a large file takes many seconds.

    That shares nothing with the server but the cache of their sums, from which the server then has them.
    """

    def __init__(self, risk_model: OpenRiskModel) -> None:
        self.step = ""
        """How far it is, once it has taken long."""
        self.cut_sets: Future[CutSets] = Future()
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


class Memory:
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
        self._study: OpenStudy | None = None

    def follow(self, file: StudyFile) -> None:
        """The study is opened anew with each change of its own file, or of one that it names."""
        earlier, self._study = self._study, file.study
        if earlier is None or earlier is file.study:
            return
        self.figures = {}
        if earlier.document.text == file.study.document.text:
            self.trail.note_change("a change in a file that the study names")
        else:
            self.trail.note_change(file.last_label, is_prose=file.last_was_prose)


_BY_FILE = WeakKeyDictionary[StudyFile, Memory]()


def memory_of(file: StudyFile) -> Memory:
    """With no figure of an earlier state."""
    memory = _BY_FILE.get(file) or _BY_FILE.setdefault(file, Memory())
    memory.follow(file)
    return memory
