"""A task on the desk. Each type that has no model has a form, whose controls are in the template desk_task_KEY.html."""

import json
from abc import ABC, abstractmethod
from collections.abc import Mapping
from itertools import chain
from typing import Any

from ..core.errors import InputError
from ..core.figures import OVER_MEDIAN
from ..study.open_questions import open_questions
from ..study.tasks import Task
from ..study.timing import is_by_steps
from .figures import CHANCES, Form, Forms, from_boxes, parsed, to_boxes
from .study_data import Data, put

TIMES: Forms = {
    "point": Form("Fixed", ("value",)),
    "lognormal_median": Form(f"Lognormal, by its median; factor = {OVER_MEDIAN}", ("median", "error_factor")),
    "lognormal_mean": Form(f"Lognormal, by its mean; factor = {OVER_MEDIAN}", ("mean", "error_factor")),
    "lognormal_sd": Form("Lognormal, by its mean and standard deviation", ("mean", "sd"), "lognormal"),
    "lognormal_range": Form("Lognormal, by its range", ("p05", "p95")),
    "normal": Form("Normal", ("mean", "sd")),
    "normal_range": Form("Normal, by its range", ("p05", "p95"), "normal"),
}


class TaskForm(ABC):
    """`task` is a task's keys in the file, and `inner` is the path of a field under the type's key."""

    label: str
    """In the list of the ways to a HEP."""
    figures: str
    """What a message calls its fields."""

    @abstractmethod
    def blank(self) -> Any:
        """What a new task has under the type's key."""

    @abstractmethod
    def read(self, name: str, task: Data, inner: list[str]) -> str:
        """A field's value."""

    @abstractmethod
    def write(self, task: Data, inner: list[str], text: str) -> None:
        """Change a field that `read` knows."""

    def shown(self, task: Data) -> dict[str, Any]:
        """What its template needs beside the fields."""
        return {}


class HepForm(TaskForm):
    """One figure."""

    label, figures = "A HEP of its own", "HEP"

    def blank(self) -> None:
        return None

    def read(self, name: str, task: Data, inner: list[str]) -> str:
        if inner:
            raise InputError(f"{name} no longer has this field.")
        return json.dumps(to_boxes(self._given(task), CHANCES))

    def write(self, task: Data, inner: list[str], text: str) -> None:
        task["hep"] = from_boxes(parsed(text), CHANCES, self._given(task))
        for word in ("error_factor", "family"):
            task.pop(word, None)

    @staticmethod
    def _given(task: Data) -> Any:
        """The HEP, with an error factor and a family that stand beside it taken in."""
        if task.get("error_factor"):
            family = {"family": "lognormal"} if (task.get("family") or "beta").lower() != "beta" else {}
            return {"mean": task["hep"], "error_factor": task["error_factor"], **family}
        return task.get("hep")


class TimeForm(TaskForm):
    """The unit, the time available, and the time required: as one, or step by step."""

    label, figures = "A time analysis", "times"

    def blank(self) -> Data:
        return {"unit": "minutes"}

    def read(self, name: str, task: Data, inner: list[str]) -> str:
        if not isinstance(time := task.get("time"), dict):
            raise InputError("The task is no longer a time analysis.")
        steps = steps_of(time)
        match inner:
            case ["unit"]:
                return time.get("unit") or ""
            case ["available" | "required" as word] if word == "available" or steps is None:
                return json.dumps(to_boxes(time.get(word), TIMES))
            case ["required", step] if steps and step in steps:
                return json.dumps(to_boxes(steps[step], TIMES))
        raise InputError(f"{name} no longer has this field.")

    def write(self, task: Data, inner: list[str], text: str) -> None:
        time = task["time"]
        match inner:
            case ["unit"]:
                put(time, "unit", text)
            case [word]:
                put(time, word, from_boxes(parsed(text), TIMES, time.get(word)))
            case ["required", step]:
                time["required"][step] = from_boxes(parsed(text), TIMES, time["required"][step])

    def shown(self, task: Data) -> dict[str, Any]:
        return {"steps": steps_of(task.get("time") or {}), "forms": TIMES}


def steps_of(time: Data) -> Data | None:
    """The times required by step; None where the file gives one time for all."""
    required = time.get("required")
    return required if required and is_by_steps(required) else None


FORMS: Mapping[str, TaskForm] = {"hep": HepForm(), "time": TimeForm()}
"""By the key of the type of task."""


def kind_of(task: Data) -> str:
    """How a task gets its HEP, as a request names it: the key of a form, or model: or assessment: and its name."""
    named = (f"{word}:{task[word]}" for word in ("assessment", "model") if task.get(word))
    given = (word for word in FORMS if task.get(word) is not None)
    return next(chain(named, given, (word for word in FORMS if word in task)), "")


def assumed_answers(task: Task) -> dict[str, str]:
    """The state that is taken for each unanswered question which could move the HEP, where the model takes one."""
    if not task.model:
        return {}
    network = task.model.engine.network
    return {
        node: network.states[node][network.assumed[node]] for node in open_questions(task) if node in network.assumed
    }
