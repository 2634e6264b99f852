"""The study as all of the desk's pages have it, for one reply."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from typing import Any, NamedTuple

from ...core.notes import Note, Topic
from ...results.result import attempt
from ...risk.cut_sets import Requantified
from ...study.findings import Finding, FindingTopic, what_it_lacks
from .. import fields, loaded_cut_sets, worksheet
from ..study_file import StudyFile

View = Mapping[str, str]
"""The keys of a page's address."""


class Page(NamedTuple):
    """A template, and the function that gives its values."""

    template: str
    values: Callable[["Shown", View], dict[str, Any]]


class Shown:
    """Each figure is worked out when a page first asks for it."""

    def __init__(self, file: StudyFile, patience: float | None = None) -> None:
        self.file, self.patience, self.more = file, patience, False
        self.study, self.checked = file.study, file.study.checked
        self.evaluation = file.study.evaluation()

    def unfinished(self) -> list[str]:
        """What keeps the study from having all its figures."""
        checked = self.checked
        gaps = [] if checked.spec.events else ["The study has no event yet."]
        gaps += [f"The event {name} has no task." for name in checked.spec.events if not checked.gates[name].members]
        gaps += [f"The task {name}: {gap}" for name in checked.tasks if (gap := self.lacks(name))]
        lacking = (name for name, combination in checked.combinations.items() if not combination.is_assessed)
        return gaps + [f"The combination {name} lacks a level of dependence." for name in lacking]

    @cached_property
    def totals(self) -> tuple[Requantified | None, Note | None]:
        totals, problem = attempt(partial(loaded_cut_sets.totals, self.study, self.evaluation))
        return totals, problem and self.file.for_the_page(problem)

    @cached_property
    def findings(self) -> list[Finding]:
        return self.study.findings(self.evaluation, *self.totals)

    def field(self, *path: object) -> dict[str, str]:
        """The attributes that tie a control to its place in the study."""
        words = list(map(str, path))
        value = fields.read(self.study, words)
        return {"data-field": json.dumps(words), "data-was": value, "data-label": fields.label(words)}

    def row(self, event: str) -> dict[str, Any]:
        behind = self.checked.behind([event])
        tasks = [self.checked.tasks[name] for name in behind if name in self.checked.tasks]
        gaps = [] if self.checked.gates[event].members else [Note(Topic.UNFINISHED, "The event has no task yet.")]
        gaps += [gap.about(task.name) for task in tasks if (gap := self.lacks(task.name))]
        result, problem = (None, gaps[0]) if gaps else attempt(lambda: self.evaluation.event(event))
        warnings = [warning for task in tasks for warning in task.warnings()]
        warnings += [warning.within(event) for warning in result.warnings] if result else []
        return {
            "name": event,
            "result": result,
            "problem": problem,
            "warnings": warnings,
            "notes": [note.within(event) for note in result.notes] if result else [],
            "to_do": to_do(finding for finding in self.findings if event in finding.events),
        }

    def lacks(self, name: str) -> Note | None:
        """In the desk's words, where the file's would speak of keys."""
        problem = what_it_lacks(self.checked.tasks[name])
        return worksheet.for_a_form(problem) if problem else None


def to_do(findings: Iterable[Finding]) -> Counter[FindingTopic]:
    """By topic, at how many places there is something to do."""
    return Counter(finding.topic for finding in findings for _ in finding.places)
