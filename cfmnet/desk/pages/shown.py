"""The study as all of the desk's pages have it, for one reply."""

import math
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from ...core.errors import KeyPath
from ...core.notes import Note, Topic
from ...core.progress import OutOfTime, broken_off_after
from ...core.wording import on_a_form
from ...results.result import attempt
from ...risk.cut_sets import Requantified
from ...study.events import EventResult
from ...study.findings import Finding, FindingTopic, place_of_lack, what_it_lacks
from ...study.reviews import NO_SIGNATURE, ReviewState
from .. import fields
from ..risk import loaded_cut_sets
from ..study_file import StudyFile
from .controls import Control, Tag, control, controls, tags
from .memory import Reading, memory_of
from .total_trail import Move

T = TypeVar("T")
View = Mapping[str, str]
"""The keys of a page's address."""
WAITING = Note(Topic.UNFINISHED, "It is being worked out…")
"""In place of why there is no figure, if a later reply will have it."""
_MOST_GAPS = 3


class Gap(NamedTuple):
    """One thing that keeps the study from having all its figures."""

    text: str
    place: KeyPath


class Total(NamedTuple):
    """The risk model's total, or why there is none."""

    name: str = "Total"
    unit: str = ""
    value: float | None = None
    move: Move | None = None
    why_not: Note | str | None = ""
    leads_to: View = {"page": "risk"}
    is_waiting: bool = False


class Shown:
    """Each figure is worked out when a page first asks for it, and kept while the study stays as it is.

    A reply works for `patience` seconds, and leaves out what it has not got by then. `more` tells the page to ask
    again. The desk's very first reply works out nothing, so that the names show at once.
    """

    def __init__(self, file: StudyFile, patience: float | None = None) -> None:
        self.file, self.study, self.checked, self.memory = file, file.study, file.study.checked, memory_of(file)
        self.evaluation = self.memory.figures.setdefault("evaluation", file.study.evaluation())
        self.more = False
        self._deadline = math.inf if patience is None else time.monotonic() + patience
        self._has_worked = False
        if patience is not None and not self.memory.has_replied:
            self._deadline, self._has_worked = -math.inf, True
        self.memory.has_replied = True

    def in_time(self, key: Hashable, work: Callable[[], T]) -> T | None:
        """What `work` gives, or None if a later reply will have it. Each reply gets some way."""
        figures: dict[Hashable, T] = self.memory.figures
        if key not in figures and not (self._has_worked and time.monotonic() > self._deadline):
            self._has_worked = True
            try:
                with broken_off_after(self._deadline - time.monotonic()), on_a_form(loaded_cut_sets.BOXES):
                    figures[key] = work()
            except OutOfTime:
                pass
        self.more |= key not in figures
        return figures.get(key)

    def field(self, *path: object) -> dict[str, str]:
        """The attributes that tie a control to its place in the study."""
        return fields.attributes(self.study, *path)

    # An event

    def mean(self, event: str) -> tuple[float | None, Note | None]:
        """Or why there is none. It comes much sooner than the result, which needs draws."""
        return self.in_time(("mean", event), partial(self._if_finished, self.evaluation.mean, event)) or (None, WAITING)

    def result(self, event: str) -> tuple[EventResult | None, Note | None]:
        """Or why there is none."""
        work = partial(self._if_finished, self.evaluation.event, event)
        return self.in_time(("event", event), work) or (None, WAITING)

    def review(self, event: str) -> ReviewState | None:
        """None while it is being worked out."""
        if not self.study.spec.events[event].review:
            return ReviewState(None)
        return self.in_time(("review", event), lambda: self.study.review(event))

    def signing(self, event: str) -> dict[str, Any]:
        """The values for desk_review.html."""
        result, problem = self.result(event)
        seen = self.study.review_hash(event) if result else None
        return {"state": self.review(event), "seen": seen, "is_waiting": problem is WAITING, "caveat": NO_SIGNATURE}

    def lacks(self, name: str) -> Note | None:
        """Why a task has no HEP yet."""
        return what_it_lacks(self.checked.tasks[name])

    def _if_finished(self, work: Callable[[str], T], event: str) -> tuple[T | None, Note | None]:
        if not self.checked.gates[event].members:
            return None, Note(Topic.UNFINISHED, "The event has no task yet.")
        tasks = (name for name in self.checked.behind([event]) if name in self.checked.tasks)
        gap = next((gap.about(name) for name in tasks if (gap := self.lacks(name))), None)
        return (None, gap) if gap else attempt(partial(work, event))

    # The risk model

    @cached_property
    def total(self) -> Total:
        """The total alone, which every page shows."""
        if not (settings := self.study.spec.risk_model):
            self.memory.trail.note_total(None)
            return Total(why_not="No cut sets are attached.")
        total = Total(settings.name or "Total", settings.unit or "")
        if (reading := self._reading) is None:
            step = self.memory.reading.step if self.memory.reading else ""
            return total._replace(why_not=f"{step or 'Reading the cut sets'}…", is_waiting=True)
        cut_sets, problem = attempt(reading.cut_sets.result)
        if cut_sets is None:
            return total._replace(why_not=problem)
        total = total._replace(name=settings.name or cut_sets.name or "Total", unit=settings.unit or cut_sets.unit)
        value, problem = self._of_cut_sets("total", self.study.total)
        if problem is WAITING:
            return total._replace(why_not=WAITING, is_waiting=True)
        if gap := problem and self._gap_in_cut_sets:
            return total._replace(why_not=gap.text, leads_to=self._control(gap).view)
        if problem:
            return total._replace(why_not=problem)
        self.memory.trail.note_total(value)
        return total._replace(value=value, move=self.memory.trail.move)

    @cached_property
    def totals(self) -> tuple[Requantified | None, Note | None]:
        """With the importance of the events, and the combinations. Without cut sets there is no reason either."""
        if not (risk_model := self.study.risk_model()):
            return None, None
        return self._of_cut_sets("totals", lambda: self.study.totals(risk_model, self.evaluation))

    def _of_cut_sets(self, key: str, work: Callable[[], T]) -> tuple[T | None, Note | None]:
        if (reading := self._reading) is None:
            return None, WAITING
        if unread := attempt(reading.cut_sets.result)[1]:
            return None, unread
        value, problem = self.in_time(key, partial(attempt, work)) or (None, WAITING)
        if problem is None or problem is WAITING:
            return value, problem
        gap = self._gap_in_cut_sets
        return None, Note(Topic.UNFINISHED, gap.text) if gap else problem

    @cached_property
    def _reading(self) -> Reading | None:
        """Of the cut sets as they are now, once it has ended. One file is not read twice at a time."""
        memory, risk_model = self.memory, self.study.risk_model()
        if "reading" not in memory.figures and risk_model and (not memory.reading or self._waited_for(memory.reading)):
            with on_a_form(loaded_cut_sets.BOXES):
                memory.figures["reading"] = memory.reading = Reading(risk_model)
        reading: Reading | None = memory.figures.get("reading")
        if reading and self._waited_for(reading):
            return reading
        self.more = True
        return None

    def _waited_for(self, reading: Reading) -> bool:
        return reading.ends_within(None if self._deadline == math.inf else max(self._deadline - time.monotonic(), 0))

    @cached_property
    def _gap_in_cut_sets(self) -> Gap | None:
        """The first unfinished event or task that the total needs. The cut sets must have been read."""
        sets = self._reading.cut_sets.result().by_names if self._reading else ()
        names = {name for names in sets for name in names}
        needed = set(self.checked.behind({event for name in names for event in self.checked.events_of(name)}))
        return next((gap for gap in self._gaps() if needed.intersection(gap.place[1:2])), None)

    # What is still to do

    @cached_property
    def findings(self) -> list[Finding]:
        """All of them. None are given before all are there."""
        totals, problem = self.totals
        if problem is WAITING:
            return []
        return self.in_time("findings", lambda: self.study.findings(self.evaluation, totals, problem)) or []

    def findings_of(self, event: str | None = None, task: str | None = None) -> list[Finding]:
        """Those that concern an event, or stand at a task. They cost far less than all."""
        if self.total.is_waiting:
            return []
        work = partial(self.study.findings_of, [event] if event else [], [task] if task else [])
        return self.in_time(("findings", event, task), work) or []

    def to_do(self, findings: Iterable[Finding], event: str | None = None) -> list[Tag]:
        """For the macro `tags` of desk_findings_parts.html."""
        return tags(self.checked, findings, event)

    def explained(self, finding: Finding, event: str | None = None) -> tuple[str, list[Control]]:
        """A finding's text, and where it can be settled."""
        text = str(self.file.for_the_page(finding.note.within(finding.subject)))
        is_no_total = finding.topic is FindingTopic.UNFINISHED and finding.place == ("risk_model",)
        if is_no_total and "page" not in (view := dict(self.total.leads_to)):
            return text, [Control("Finish it", view)]
        return text, controls(self.checked, finding, event)

    def refusal_of_download(self) -> dict[str, Any] | None:
        """The reply that says what keeps the study from having a report or an export, and where to start on that."""
        if not (gaps := list(islice(self._gaps(), _MOST_GAPS))):
            return None
        return {"refused": " ".join(gap.text for gap in gaps), "leads_to": self._control(gaps[0]).view}

    def _gaps(self) -> Iterator[Gap]:
        checked = self.checked
        if not checked.spec.events:
            yield Gap("The study has no event yet.", ("events",))
        for name in checked.spec.events:
            if not checked.gates[name].members:
                yield Gap(f"The event {name} has no task.", ("events", name, "any"))
        for name, task in checked.tasks.items():
            if lack := self.lacks(name):
                yield Gap(f"The task {name}: {self.file.for_the_page(lack)}", place_of_lack(task))
        for name, combination in checked.combinations.items():
            if not combination.is_assessed:
                yield Gap(f"The combination {name} lacks a level of dependence.", ("combinations", name, "levels"))

    def _control(self, gap: Gap) -> Control:
        return control(self.checked, gap.place, self.checked.spec.events)
