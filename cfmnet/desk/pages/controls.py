"""From a finding to the controls at which it can be settled."""

import json
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...core.errors import KeyPath
from ...core.figures import words
from ...core.names import listed
from ...study.checked import CheckedStudy
from ...study.findings import Finding, FindingTopic
from ..risk.set_views import set_view

_TAGS = {
    FindingTopic.INFEASIBLE: ("not feasible",) * 2,
    FindingTopic.ZERO: ("HEP of 0", "HEPs of 0"),
    FindingTopic.UNSHARED: ("unshared context", "unshared contexts"),
    FindingTopic.OPEN_COMBINATION: ("open combination", "open combinations"),
    FindingTopic.SIGNIFICANT_BUT_TYPED: ("without a source",) * 2,
    FindingTopic.STALE_REVIEW: ("stale review", "stale reviews"),
}
"""What follows a count of one and of more, where that is not the topic itself."""
_SECTIONS = {
    "hep": ("HEP", "own-hep"),
    "time": ("Times", "times"),
    "recovery": ("Recovery", "recovery"),
    "non_recovery": ("Recovery", "recovery"),
}
"""By a task's key: the title and the id of the part of its page."""


class Control(NamedTuple):
    """Where on the desk something is entered."""

    label: str
    view: dict[str, str]
    """With the key `focus`: an element's id, or a field's path."""


class Tag(NamedTuple):
    """How much of one topic is still to do. It leads to the first control."""

    topic: FindingTopic
    size: int
    view: dict[str, str]

    @property
    def words(self) -> str:
        """Such as "2 unjustified"."""
        return f"{self.size} {_TAGS.get(self.topic, (self.topic,) * 2)[self.size > 1]}"


def controls(study: CheckedStudy, finding: Finding, event: str | None = None) -> list[Control]:
    """Each once. With an event they are on its page, where they can be."""
    own: Collection[str] = study.behind([event]) if event else ()
    places = [place for place in finding.places if place[0] == "tasks" and place[1] in own] or finding.places
    by_meaning: dict[object, Control] = {}
    for place in places:
        is_answer = place[0] == "tasks" and place[2:3] == ("answers",)
        shared = is_answer and study.sharers[str(place[1])].names.get(str(place[3]))
        if (shared or place) not in by_meaning:  # A shared question is one, whichever task asks it.
            by_meaning[shared or place] = control(study, place, [event] if event else finding.events)
    return list(by_meaning.values())


def tags(study: CheckedStudy, findings: Iterable[Finding], event: str | None = None) -> list[Tag]:
    """A question counts by itself, and any other finding once."""
    by_topic: dict[FindingTopic, Tag] = {}
    for finding in findings:
        leads = controls(study, finding, event)
        count = len(leads) if finding.topic in (FindingTopic.UNANSWERED, FindingTopic.UNJUSTIFIED) else 1
        tag = by_topic.get(finding.topic) or Tag(finding.topic, 0, leads[0].view)
        by_topic[finding.topic] = tag._replace(size=tag.size + count)
    return list(by_topic.values())


def control(study: CheckedStudy, place: KeyPath, events: Iterable[str] = ()) -> Control:
    """For a key of the study. A task is shown within the first of the `events` that has it."""
    match path := list(map(str, place)):
        case ["tasks", task, *keys]:
            within = next((event for event in events if task in study.members(event)), None)
            label, focus = _in_task(study, task, keys)
            return Control(label, ({"event": within} if within else {}) | {"task": task, "focus": focus})
        case ["events", event, "any"]:
            return Control("Add a task", {"event": event, "focus": "add-task"})
        case ["events", event, "review"]:
            return Control("Sign off", {"event": event, "focus": "review"})
        case ["events", event, word]:
            return Control({"floor": "Least HEP"}.get(word, word.capitalize()), {"event": event, "focus": _field(path)})
        case ["events", event]:
            return Control("Its tasks", {"event": event, "focus": "tasks"})
        case ["shared", *_]:
            return Control("Shared PIFs", {"page": "shared", "focus": "suggestions"})
        case ["combinations", name, *keys]:
            label, focus = _in_combination(study, name, keys)
            return Control(label, {"combination": name, "focus": focus})
        case ["risk_model", "open", *members]:
            return Control(f"Assess {listed(members, 3)}", set_view(members) | {"focus": "assess"})
        case ["risk_model", *_]:
            return Control("Cut sets", {"page": "risk", "focus": "cut-sets"})
    return Control("Add an event", {"focus": "add-event"})


def _in_task(study: CheckedStudy, name: str, keys: list[str]) -> tuple[str, str]:
    match keys:
        case ["answers", node, _]:
            is_elsewhere = study.tasks[name].spec.assessment
            return words(node), "assessment" if is_elsewhere else _field(["tasks", name, *keys])
        case ["model"]:
            return f"Where the HEP of {name} comes from", "set-kind"
        case [word] if word in _SECTIONS:
            title, section = _SECTIONS[word]
            return f"{title} of {name}", section
        case [word]:
            return f"{word.capitalize()} of {name}", _field(["tasks", name, word])
    return f"Task {name}", "task-title"


def _in_combination(study: CheckedStudy, name: str, keys: list[str]) -> tuple[str, str]:
    combination = study.combinations[name]
    if keys == ["levels"]:
        keys = ["levels", str(next((i for i, link in enumerate(combination.links) if link.level is None), 0))]
    match keys:
        case ["levels", index]:
            return f"Dependence of {combination.events[int(index) + 1]}", _field(["combinations", name, *keys])
        case [word]:
            return word.capitalize(), _field(["combinations", name, word])
    return "Order of the events", "sequence"


def _field(path: list[str]) -> str:
    return json.dumps(path)
