"""What a reviewer reads first in a study's report: the events, the findings, the assumptions and the uncertainty."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..core.notes import Note, Topic
from ..risk.importance import Importance
from ..study.checked import CheckedStudy
from ..study.findings import Finding
from ..study.hand_calculation import UncertainParameters
from ..study.reviews import NO_SIGNATURE, ReviewState
from ..study.spread import Spread
from .events import StudyResult
from .findings import HEADINGS, by_topic

OPENING_TOPICS = {Topic.WHAT_IF, Topic.UNANSWERED, Topic.SOURCE, Topic.INTERVAL, Topic.ACCURACY}
"""Notes on these stand in the opening."""


class EventRow(NamedTuple):
    """One event in the first table."""

    name: str
    spread: Spread
    importance: Importance | None
    margins: dict[str, str]
    """By task: the time margin, with its unit."""
    review: ReviewState


class Remark(NamedTuple):
    """One text, and all of which it is said."""

    subjects: list[str]
    text: str


class Remarks(NamedTuple):
    """Those under one heading."""

    key: str
    title: str
    remarks: list[Remark]

    @property
    def size(self) -> int:
        """A text counts once for each of its subjects."""
        return sum(len(remark.subjects) or 1 for remark in self.remarks)


class Drawn(NamedTuple):
    """Uncertain parameters, and the events whose intervals come from them."""

    owner: str
    names: list[str]
    has_more: bool
    events: list[str]


class Opening(NamedTuple):
    """Wherever events are listed, the most important come first."""

    events: list[EventRow]
    findings: list[Remarks]
    warnings: list[Note]
    """Those that no finding repeats."""
    assumptions: list[Remarks]
    drawn: list[Drawn]
    point_values: list[str]
    """The events without an interval."""
    doubts: list[Remarks]
    no_signature: str = NO_SIGNATURE


def opening(
    result: StudyResult,
    notes: Sequence[Note],
    findings: Sequence[Finding],
    reviews: Mapping[str, ReviewState],
    parameters: Mapping[str, Sequence[UncertainParameters]],
) -> Opening:
    """`parameters` has those of each event."""
    study, events = result._evaluation.study, result._events
    importance = {row.event: row for row in result._cut_sets.importance} if result._cut_sets else {}
    ranked = list(importance) or sorted(events, key=lambda name: -events[name].spread.mean)
    rank = {name: i for i, event in reversed(list(enumerate(ranked))) for name in study.members(event)}
    rank |= {event: i for i, event in enumerate(ranked)}

    def remarks(key: str, title: str, said: Iterable[tuple[str, str]]) -> Remarks:
        by_text: dict[str, list[str]] = {}
        for subject, text in sorted(dict.fromkeys(said), key=lambda pair: rank.get(pair[0], len(ranked))):
            by_text.setdefault(text, []).extend(filter(None, [subject]))
        return Remarks(key, title, [Remark(subjects, text) for text, subjects in by_text.items()])

    def noted(*topics: Topic) -> list[tuple[str, str]]:
        return [(": ".join(note.subjects), note.problem) for note in notes if note.topic in topics]

    found = [
        remarks(topic, HEADINGS[topic], [(finding.subject, finding.text) for finding in of_topic])
        for topic, of_topic in by_topic(list(findings)).items()
    ]
    of_events = [(name, text) for name in ranked for text in study.spec.events[name].assumptions]
    assumptions = [
        remarks("study", "Of the study", [("", text) for text in study.spec.assumptions]),
        remarks("events", "Of the events", of_events),
        remarks("answers", "Answers", noted(Topic.UNANSWERED)),
    ]
    doubts = [
        remarks("placeholders", "Placeholders and doubts", noted(Topic.SOURCE)),
        remarks("left_out", "Left out of an interval", noted(Topic.INTERVAL)),
        remarks("sampling", "Sampling", noted(Topic.ACCURACY)),
    ]
    in_findings = {finding.note.problem for finding in findings}
    return Opening(
        events=[
            EventRow(name, events[name].spread, importance.get(name), _margins(study, name), reviews[name])
            for name in ranked
        ],
        findings=found,
        warnings=[warning for warning in dict.fromkeys(result._warnings) if warning.problem not in in_findings],
        assumptions=[group for group in assumptions if group.remarks],
        drawn=_drawn({name: parameters[name] for name in ranked}),
        point_values=[name for name in ranked if not events[name].spread.varies],
        doubts=[group for group in doubts if group.remarks],
    )


def _margins(study: CheckedStudy, event: str) -> dict[str, str]:
    keys = {task: study.tasks[task].type.json_keys() for task in study.members(event)}
    return {task: f"{own['margin']:.4g} {own['time']['unit']}".strip() for task, own in keys.items() if "margin" in own}


def _drawn(parameters: Mapping[str, Sequence[UncertainParameters]]) -> list[Drawn]:
    """One for each model, and one for all the figures that tasks give themselves."""
    by_owner: dict[str, list[tuple[str, UncertainParameters]]] = {}
    for event, owners in parameters.items():
        for own in owners:
            by_owner.setdefault(own.owner if own.is_of_a_model else "The tasks' own figures", []).append((event, own))
    drawn = []
    for owner, uses in by_owner.items():
        names = (name if own.is_of_a_model else f"{own.owner}.{name}" for _, own in uses for name in own.names)
        has_more = any(own.number > len(own.names) for _, own in uses)
        drawn.append(Drawn(owner, list(dict.fromkeys(names)), has_more, list(dict(uses))))
    return drawn
