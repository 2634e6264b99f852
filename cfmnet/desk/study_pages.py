"""What the desk shows of a study. The page itself only asks for this and puts it in place."""

import json
import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, TypeVar

from ..constructors import catalogue
from ..core.errors import InputError
from ..core.limits import MODEL_BYTES, STUDY_SAMPLES
from ..core.names import as_typed
from ..formats.bundled import method_of
from ..formats.files import read_bytes
from ..formats.model_file import FOREIGN, YAML
from ..risk.joint_heps import REASONS, joint_hep
from ..study.evaluation import Evaluation
from ..study.tasks import DEPENDENCE
from ..views.pages import attempt, render
from ..views.study_report import task_parts
from . import fields, figures, to_do, worksheet
from .loaded_cut_sets import BOXES, LoadedCutSets
from .study_file import StudyFile

T = TypeVar("T")
_MOST_FILES = 200


class Pages:
    """A view names an event, a task, both, or a combination. With none, it is the whole study."""

    def __init__(self, file: StudyFile, cut_sets: LoadedCutSets | None) -> None:
        self._file, self._cut_sets = file, cut_sets
        self._study, self._checked = file.study, file.study._checked
        self._evaluation = Evaluation(self._checked, STUDY_SAMPLES, 0, self._study._kept)

    def nearest(self, view: Mapping[str, str]) -> dict[str, str]:
        """The view without what the study does not have, and with an event's first task open."""
        spec = self._study._spec
        if view.get("combination") in spec.combinations:
            return {"combination": view["combination"]}
        found = {word: view[word] for word in ("event", "task") if view.get(word) in getattr(spec, f"{word}s")}
        tasks = self._checked.members(found["event"]) if "event" in found else []
        return found if "task" in found or not tasks else found | {"task": tasks[0]}

    def html(self, view: Mapping[str, str]) -> str:
        """All below the page's header."""
        if self._file.problem:
            return render("desk_unreadable.html", problem=self._file.problem, is_gone=not self._file.path.exists())
        common = {"spec": self._study._spec, "checked": self._checked, "view": view, "field": self._field}
        if "combination" in view:
            joint, problem = self._attempt(lambda: joint_hep(self._evaluation, view["combination"]))
            own = {"joint": joint, "problem": problem, "reasons": REASONS, "levels": list(DEPENDENCE)}
            return render("desk_combination.html", **common, **own, name=view["combination"])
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
        gaps += [f"The task {name}: {words}" for name in checked.tasks if (words := self._lacks(name))]
        lacking = (name for name, one in checked.combinations.items() if not one.is_assessed)
        return gaps + [f"The combination {name} lacks a level of dependence." for name in lacking]

    def _field(self, *path: object) -> dict[str, str]:
        """The attributes that tie a control to its place in the study."""
        words = list(map(str, path))
        value = fields.read(self._study, words)
        return {"data-field": json.dumps(words), "data-was": value, "data-label": fields.label(words)}

    def _attempt(self, work: Callable[[], T]) -> tuple[T | None, str]:
        found, problem = attempt(work)
        return found, self._file.without_place(problem)

    def _row(self, event: str) -> dict[str, Any]:
        behind = self._checked.behind([event])
        tasks = [self._checked.tasks[name] for name in behind if name in self._checked.tasks]
        problem = "" if self._checked.gates[event].members else "The event has no task yet."
        problem = problem or next((f"{task.name}: {words}" for task in tasks if (words := self._lacks(task.name))), "")
        result, problem = (None, problem) if problem else self._attempt(lambda: self._evaluation.event(event))
        warnings = [warning for task in tasks for warning in task.warnings()]
        said = (result.warnings, result.notes) if result else ([], [])
        own_warnings, notes = ([note.within(event) for note in some] for some in said)
        return {
            "name": event,
            "result": result,
            "problem": problem,
            "warnings": [*warnings, *own_warnings],
            "notes": notes,
            "to_do": to_do.of_tasks(tasks),
        }

    def _lacks(self, name: str) -> str:
        """In the desk's words, where the file's would speak of keys."""
        task = self._checked.tasks[name]
        if task.model:
            return worksheet.for_a_form(attempt(task.require_numbers)[1])
        return "" if task.type.hep else task.type.lacking

    def _overview(self) -> dict[str, Any]:
        checked = self._checked
        used = {member for gate in checked.gates.values() for member in gate.members}
        found, problem = (
            self._attempt(partial(self._cut_sets.requantified, self._study, self._evaluation))
            if self._cut_sets
            else (None, "")
        )
        return {
            "rows": list(map(self._row, checked.spec.events)),
            "joints": {
                name: self._attempt(partial(joint_hep, self._evaluation, name))[0] for name in checked.combinations
            },
            "reasons": REASONS,
            "unused": [name for name in checked.tasks if name not in used],
            "loaded": self._cut_sets,
            "cut_set_boxes": BOXES,
            "cut_sets": found,
            "cut_set_problem": problem,
        }

    def _event(self, name: str) -> dict[str, Any]:
        checked, members = self._checked, {}
        for member in checked.behind([name]):
            if member in checked.tasks:
                result = attempt(partial(self._evaluation.task, member))[0]
                members[member] = {"hep": result and result.hep, "to_do": to_do.of_tasks([checked.tasks[member]])}
            elif member != name and member in checked.spec.events:
                row = self._row(member)
                members[member] = {"hep": row["result"] and row["result"].spread.mean, "to_do": row["to_do"]}
        direct = checked.gates[name].members
        events = [other for other in checked.spec.events if name not in checked.behind([other])]
        others = {"Tasks": list(checked.tasks), "Events": events}
        return self._row(name) | {
            "members": members,
            "others": {what: [one for one in names if one not in direct] for what, names in others.items()},
        }

    def _task(self, name: str) -> dict[str, Any]:
        checked, task, opened = self._checked, self._checked.tasks[name], self._study._opened.get(name)
        model, keys = opened.model._subject if opened else None, self._file.data["tasks"][name]
        problem = self._lacks(name)
        parts, problem = (
            (None, problem) if problem else self._attempt(lambda: task_parts(self._evaluation, name, model))
        )
        notes = self._evaluation.notes_on_task(name) if parts else []
        word = next((word for word in ("assessment", "model", "time", "hep") if word in keys), "")
        own = {
            "name": name,
            "spec": task.spec,
            "kind": f"{word}:{keys[word]}" if word in ("assessment", "model") else word,
            "model": model,
            "parts": parts,
            "problem": problem,
            "notes": notes,
            "events": list(dict.fromkeys(gate.event for gate in checked.gates.values() if name in gate.members)),
            "earlier": [other for other in checked.tasks if name not in checked.behind([other])],
            "levels": list(DEPENDENCE),
            "steps": fields.steps_of(keys["time"]) if task.spec.time else None,
        }
        if not model:
            return own
        return own | {
            "groups": worksheet.groups(model),
            "answers": {node: as_typed(answer) for node, answer in model.network.spell(task.answers).items()},
            "impossible": worksheet.impossible(model, task.answers),
            "can_conflict": worksheet.can_conflict(model),
            "fields": partial(self._field, "tasks", name, "answers"),
            "remarks": dict.fromkeys(checked.sharers[name].nodes, "shared by all tasks"),
        }

    def _kinds(self) -> dict[str, dict[str, str]]:
        """The ways to a task's HEP, in groups: what each is called in a request, and its label."""
        kinds = {"Without a model": {"hep": "A HEP of its own", "time": "A time analysis"}}
        for name, title in _bundled().items():
            kinds.setdefault(method_of(name), {})[f"model:{name}"] = title
        tasks = self._study._spec.tasks.values()
        used = [
            f"assessment:{task.assessment}" if task.assessment else f"model:{task.model}"
            for task in tasks
            if task.assessment or task.model
        ]
        near = sorted(path for path in self._file.path.parent.glob("*") if path.suffix.lower() in (*YAML, *FOREIGN))
        files = [f"{word}:{path.name}" for path in near[:_MOST_FILES] if (word := _holds(path))]
        own = [kind for kind in dict.fromkeys([*used, *files]) if kind.removeprefix("model:") not in _bundled()]
        return kinds | {"Your files": {kind: "{2} ({0})".format(*kind.partition(":")) for kind in own}}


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
    found = re.search(rb"(?m)^(nodes|answers):", read_bytes(path, MODEL_BYTES))
    return "" if not found else "model" if found[1] == b"nodes" else "assessment"
