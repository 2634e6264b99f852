"""What the desk shows of a study. The page itself only asks for this and puts it in place."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from typing import Any

from ..constructors import catalogue
from ..core.errors import InputError
from ..core.limits import MODEL_BYTES
from ..core.names import as_typed
from ..core.notes import Note, Topic
from ..formats.bundled import method_of
from ..formats.files import read_bytes
from ..formats.model_file import FOREIGN, YAML
from ..results.conflicts import can_conflict, impossible
from ..results.findings import HEADINGS, alike_together, by_topic
from ..results.result import attempt
from ..results.study_record import task_record
from ..results.totals import importance_caption, total_rows
from ..risk.cut_sets import Requantified
from ..risk.joint_heps import joint_hep
from ..study.findings import Finding, FindingTopic, what_it_lacks
from ..study.tasks import DEPENDENCE
from ..views.pages import render
from . import fields, figures, loaded_cut_sets, worksheet
from .study_file import StudyFile
from .task_forms import FORMS

_MOST_FILES = 200


class Pages:
    """A view names an event, a task, both, or a combination. With none, it is the whole study."""

    def __init__(self, file: StudyFile) -> None:
        self._file = file
        self._study, self._checked = file.study, file.study.checked
        self._evaluation = file.study.evaluation()

    def nearest(self, view: Mapping[str, str]) -> dict[str, str]:
        """The view without what the study does not have, and with an event's first task open."""
        spec = self._study.spec
        if view.get("combination") in spec.combinations:
            return {"combination": view["combination"]}
        known = {word: view[word] for word in ("event", "task") if view.get(word) in getattr(spec, f"{word}s")}
        tasks = self._checked.members(known["event"]) if "event" in known else []
        return known if "task" in known or not tasks else known | {"task": tasks[0]}

    def html(self, view: Mapping[str, str]) -> str:
        """All below the page's header."""
        if self._file.problem:
            return render("desk_unreadable.html", problem=self._file.problem, is_gone=not self._file.path.exists())
        common = {"spec": self._study.spec, "checked": self._checked, "view": view, "field": self._field}
        if "combination" in view:
            joint, problem = attempt(lambda: joint_hep(self._evaluation, view["combination"]))
            values = {"joint": joint, "problem": problem, "levels": list(DEPENDENCE)}
            return render("desk_combination.html", **common, **values, name=view["combination"])
        if not view:
            return render("desk_study.html", **common, **self._overview())
        event = self._event(view["event"]) if "event" in view else None
        task = self._task(view["task"]) if "task" in view else None
        return render("desk_event.html", **common, event=event, task=task, kinds=self._kinds(), figures=figures)

    def unfinished(self) -> list[str]:
        """What keeps the study from having all its figures."""
        checked = self._checked
        gaps = [] if checked.spec.events else ["The study has no event yet."]
        gaps += [f"The event {name} has no task." for name in checked.spec.events if not checked.gates[name].members]
        gaps += [f"The task {name}: {gap}" for name in checked.tasks if (gap := self._lacks(name))]
        lacking = (name for name, combination in checked.combinations.items() if not combination.is_assessed)
        return gaps + [f"The combination {name} lacks a level of dependence." for name in lacking]

    @cached_property
    def _totals(self) -> tuple[Requantified | None, Note | None]:
        totals, problem = attempt(partial(loaded_cut_sets.totals, self._study, self._evaluation))
        return totals, problem and self._file.for_the_page(problem)

    @cached_property
    def _findings(self) -> list[Finding]:
        return self._study.findings(self._evaluation, *self._totals)

    def _field(self, *path: object) -> dict[str, str]:
        """The attributes that tie a control to its place in the study."""
        words = list(map(str, path))
        value = fields.read(self._study, words)
        return {"data-field": json.dumps(words), "data-was": value, "data-label": fields.label(words)}

    def _row(self, event: str) -> dict[str, Any]:
        behind = self._checked.behind([event])
        tasks = [self._checked.tasks[name] for name in behind if name in self._checked.tasks]
        gaps = [] if self._checked.gates[event].members else [Note(Topic.UNFINISHED, "The event has no task yet.")]
        gaps += [gap.about(task.name) for task in tasks if (gap := self._lacks(task.name))]
        result, problem = (None, gaps[0]) if gaps else attempt(lambda: self._evaluation.event(event))
        warnings = [warning for task in tasks for warning in task.warnings()]
        warnings += [warning.within(event) for warning in result.warnings] if result else []
        return {
            "name": event,
            "result": result,
            "problem": problem,
            "warnings": warnings,
            "notes": [note.within(event) for note in result.notes] if result else [],
            "to_do": _to_do(finding for finding in self._findings if event in finding.events),
        }

    def _lacks(self, name: str) -> Note | None:
        """In the desk's words, where the file's would speak of keys."""
        problem = what_it_lacks(self._checked.tasks[name])
        return worksheet.for_a_form(problem) if problem else None

    def _overview(self) -> dict[str, Any]:
        checked = self._checked
        in_events = {member for gate in checked.gates.values() for member in gate.members}
        totals, problem = self._totals
        return {
            "findings": {HEADINGS[topic]: alike_together(alike) for topic, alike in by_topic(self._findings).items()},
            "rows": list(map(self._row, checked.spec.events)),
            "joints": {name: attempt(partial(joint_hep, self._evaluation, name))[0] for name in checked.combinations},
            "unused": [name for name in checked.tasks if name not in in_events],
            "cut_set_boxes": loaded_cut_sets.BOXES,
            "cut_sets": totals,
            "cut_set_problem": problem,
            "total_rows": total_rows(totals) if totals else [],
            "importance_caption": importance_caption(totals) if totals else "",
        }

    def _event(self, name: str) -> dict[str, Any]:
        checked, members = self._checked, {}
        for member in checked.behind([name]):
            if member in checked.tasks:
                result = attempt(partial(self._evaluation.task, member))[0]
                findings = (finding for finding in self._findings if finding.place[:2] == ("tasks", member))
                members[member] = {"hep": result and result.hep, "to_do": _to_do(findings)}
            elif member != name and member in checked.spec.events:
                row = self._row(member)
                members[member] = {"hep": row["result"] and row["result"].spread.mean, "to_do": row["to_do"]}
        direct = checked.gates[name].members
        events = [other for other in checked.spec.events if name not in checked.behind([other])]
        others = {"Tasks": list(checked.tasks), "Events": events}
        return self._row(name) | {
            "members": members,
            "others": {what: [other for other in names if other not in direct] for what, names in others.items()},
        }

    def _task(self, name: str) -> dict[str, Any]:
        checked, task, used = self._checked, self._checked.tasks[name], self._study.models.get(name)
        model, keys = self._study.subject(name) if used else None, self._file.data["tasks"][name]
        problem = self._lacks(name)
        record, problem = (None, problem) if problem else attempt(lambda: task_record(self._evaluation, name, model))
        notes = self._evaluation.notes_on_task(name) if record else []
        blank_forms = (word for word, form in FORMS.items() if word in keys and keys[word] == form.blank())
        word = task.type.key or next(blank_forms, "")
        word = "assessment" if task.spec.assessment else word
        values = {
            "name": name,
            "spec": task.spec,
            "kind": f"{word}:{keys[word]}" if word in ("assessment", "model") else word,
            "model": model,
            "record": record,
            "problem": problem,
            "notes": notes,
            "events": list(dict.fromkeys(gate.event for gate in checked.gates.values() if name in gate.members)),
            "earlier": [other for other in checked.tasks if name not in checked.behind([other])],
            "levels": list(DEPENDENCE),
            "form": FORMS[word].shown(keys) if word in FORMS else None,
        }
        if not model:
            return values
        return values | {
            "groups": worksheet.groups(model),
            "answers": {node: as_typed(answer) for node, answer in model.network.spell(task.answers).items()},
            "impossible": impossible(model, task.answers),
            "can_conflict": can_conflict(model),
            "fields": partial(self._field, "tasks", name, "answers"),
            "remarks": {
                **dict.fromkeys(checked.sharers[name].nodes, "shared by all tasks"),
                **dict.fromkeys(checked.sharers[name].cut_off, "no effect beside the shared definition"),
                **{node: f"follows the shared {link.shared}" for node, link in checked.sharers[name].links.items()},
            },
        }

    def _kinds(self) -> dict[str, dict[str, str]]:
        """The ways to a task's HEP, in groups: what each is called in a request, and its label."""
        kinds = {"Without a model": {word: form.label for word, form in FORMS.items()}}
        for name, title in _bundled().items():
            kinds.setdefault(method_of(name), {})[f"model:{name}"] = title
        tasks = self._study.spec.tasks.values()
        used = [
            f"assessment:{task.assessment}" if task.assessment else f"model:{task.model}"
            for task in tasks
            if task.assessment or task.model
        ]
        near = sorted(path for path in self._file.path.parent.glob("*") if path.suffix.lower() in (*YAML, *FOREIGN))
        files = [f"{word}:{path.name}" for path in near[:_MOST_FILES] if (word := _holds(path))]
        others = [kind for kind in dict.fromkeys([*used, *files]) if kind.removeprefix("model:") not in _bundled()]
        return kinds | {"Your files": {kind: "{2} ({0})".format(*kind.partition(":")) for kind in others}}


def _to_do(findings: Iterable[Finding]) -> Counter[FindingTopic]:
    """By topic, at how many places there is something to do."""
    return Counter(finding.topic for finding in findings for _ in finding.places)


@cache
def _bundled() -> dict[str, str]:
    return catalogue().models


def _holds(path: Path) -> str:
    """`model` or `assessment`, if a file beside the study looks like one."""
    try:
        return _kind_of(path, path.stat().st_mtime_ns)
    except (OSError, InputError):
        return ""


@lru_cache(maxsize=4 * _MOST_FILES)
def _kind_of(path: Path, modified: int) -> str:
    if path.suffix.lower() in FOREIGN:
        return "model"
    match = re.search(rb"(?m)^(nodes|answers):", read_bytes(path, MODEL_BYTES))
    return "" if not match else "model" if match[1] == b"nodes" else "assessment"
