"""The steps of a time analysis."""

from ...core.errors import InputError
from ...study.timing import is_by_steps
from ..study_data import Data, item, one_line, put
from ..task_forms import steps_of
from .base import LONGEST_NAME, Editing


class StepActions(Editing):
    """Nothing else in a study names a step."""

    def add_step(self, task: str, name: str) -> str:
        """One more time that is required. A time that stood alone becomes the first step."""
        time = self._time(task)
        steps = steps_of(time) or {}
        new = _step_name(name, steps)
        if not steps and time.get("required"):
            typed = self._ask("The time required so far becomes the first step. Its name:", "Add", proposal="")
            steps[_step_name(typed, {new: None})] = time["required"]
        time["required"] = steps | {new: None}
        return f"adding the step {new}"

    def rename_step(self, task: str, name: str) -> str:
        """It keeps its place and its time."""
        steps = self._steps(task, name)
        others = {step: given for step, given in steps.items() if step != name}
        new = _step_name(self._ask(f"The new name of the step {name}:", "Rename", proposal=name), others)
        self._time(task)["required"] = {new if step == name else step: given for step, given in steps.items()}
        return f"renaming the step {name}"

    def move_step(self, task: str, name: str, by: int) -> str:
        """One place earlier, with -1, or later."""
        steps = self._steps(task, name)
        order = [step for step in steps if step != name]
        order.insert(max(list(steps).index(name) + by, 0), name)
        self._time(task)["required"] = {step: steps[step] for step in order}
        return f"moving the step {name}"

    def remove_step(self, task: str, name: str) -> str:
        """After the last one, the time required is one time again."""
        steps = self._steps(task, name)
        put(self._time(task), "required", {step: given for step, given in steps.items() if step != name})
        self._word_question(f"Remove the step {name}?", "Remove")
        return f"removing the step {name}"

    def _time(self, task: str) -> Data:
        if not isinstance(time := item(self._data, "tasks", task).get("time"), dict):
            raise InputError(f"{task} is no longer a time analysis.")
        return time

    def _steps(self, task: str, name: str) -> Data:
        if name not in (steps := steps_of(self._time(task)) or {}):
            raise InputError(f"{task} no longer has the step {name}.")
        return steps


def _step_name(typed: str, taken: Data) -> str:
    name = one_line(typed)
    if not 0 < len(name) <= LONGEST_NAME or name in taken:
        raise InputError("Give the step a name of its own, such as travel.")
    if not is_by_steps({name: None}):
        raise InputError(f"{name} is a figure of a distribution.", "Name the step for what is done, such as travel.")
    return name
