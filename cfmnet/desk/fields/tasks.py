"""A task's own figures: those of its type, its recovery and its dependence."""

import json

from ...core.errors import InputError
from ...opened.study import OpenStudy
from ..figures import CHANCES, from_boxes, parsed, to_boxes
from ..study_data import Data, put
from ..task_forms import FORMS, TaskForm
from .registry import Field, register


def _recovery_word(task: Data) -> str:
    return "recovery" if task.get("recovery") is not None else "non_recovery"


def _recovery(study: OpenStudy, name: str) -> str:
    task = study.document.data["tasks"][name]
    return json.dumps({"word": _recovery_word(task), **to_boxes(task.get(_recovery_word(task)), CHANCES)})


def _set_recovery(study: OpenStudy, data: Data, text: str, name: str) -> None:
    task, boxes = data["tasks"][name], parsed(text)
    word, other = ("recovery", "non_recovery") if boxes.get("word") == "recovery" else ("non_recovery", "recovery")
    put(task, word, from_boxes(boxes, CHANCES, task.get(_recovery_word(task))))
    task.pop(other, None)


def _dependence(study: OpenStudy, name: str) -> str:
    task = study.checked.tasks[name]
    return json.dumps({"task": task.earlier or "", "level": task.spec.depends_on.level if task.spec.depends_on else ""})


def _set_dependence(study: OpenStudy, data: Data, text: str, name: str) -> None:
    boxes = parsed(text)
    if boxes.get("task") and not boxes.get("level"):
        raise InputError("Choose the level of dependence too.")
    put(data["tasks"][name], "depends_on", boxes.get("task") and {"task": boxes["task"], "level": boxes["level"]})


def _field_of(form: TaskForm) -> Field:
    def read(study: OpenStudy, name: str, *inner: str) -> str:
        return form.read(name, study.document.data["tasks"][name], list(inner))

    def write(study: OpenStudy, data: Data, text: str, name: str, *inner: str) -> None:
        form.write(data["tasks"][name], list(inner), text)

    return Field(read, write, form.figures)


register("tasks/*/recovery", Field(_recovery, _set_recovery, "recovery"))
register("tasks/*/depends_on", Field(_dependence, _set_dependence, "dependence"))
for _word, _form in FORMS.items():
    register(f"tasks/*/{_word}/**", _field_of(_form))
