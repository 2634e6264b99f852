"""The form of each type of task that has no model. Its controls are in the template desk_task_KEY.html."""

import json
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from ..core.errors import InputError
from ..study.timing import is_by_steps
from .figures import CHANCES, TIMES, from_boxes, parsed, to_boxes
from .study_data import Data, put


class TaskForm(ABC):
    """`task` is a task's keys in the file, and `inner` is the path of a field under the type's key."""

    label: str
    """In the list of the ways to a HEP."""
    figures: str
    """Completes "Its ... will be dropped"."""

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
        return {"unit": "minutes", "required": {"act": None}}

    def read(self, name: str, task: Data, inner: list[str]) -> str:
        if not isinstance(time := task.get("time"), dict):
            raise InputError("The task is no longer a time analysis.")
        steps = _steps_of(time)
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
        return {"steps": _steps_of(task.get("time") or {})}

    @staticmethod
    def add_step(task: Data, step: str) -> None:
        """One more time that is required. A time that stood alone becomes the first step."""
        time = task["time"]
        if (steps := _steps_of(time)) is None:
            steps = time["required"] = {"first_step": time["required"]} if time.get("required") else {}
        if not step or step in steps or not is_by_steps({step: None}):
            raise InputError("Give the step a name of its own, such as travel.")
        steps[step] = None

    @staticmethod
    def remove_step(task: Data, step: str) -> None:
        """Nothing depends on a step."""
        (_steps_of(task["time"]) or {}).pop(step, None)


def _steps_of(time: Data) -> Data | None:
    """The times required by step; None where the file gives one time for all."""
    required = time.get("required")
    return required if is_by_steps(required) else None


FORMS: Mapping[str, TaskForm] = {"hep": HepForm(), "time": TimeForm()}
"""By the key of the type of task."""
