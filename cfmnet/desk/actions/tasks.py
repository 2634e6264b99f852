"""Adding a task, and changing how it gets its HEP."""

from typing import Any

from ...core.errors import InputError
from ...core.names import listed
from ...inference.queries import read_evidence
from ...results.result import attempt
from ...study.task_types import TASK_TYPES
from ..study_data import Data, item
from ..task_forms import FORMS, TimeForm
from .base import Editing

_KEYS_OF_TYPES = {word for task_type in TASK_TYPES for word in task_type.Keys.model_fields}


class TaskActions(Editing):
    """The buttons of a task."""

    def add_task(self, name: str, kind: str) -> str:
        """In the open event."""
        new = self._free(name)
        self._data["tasks"][new] = self._keys_of(kind)
        return self._joined(new, f"adding {new}")

    def set_kind(self, task: str, kind: str) -> str:
        """Choose a model, or another type of task. Answers that fit the new model stay."""
        keys, new, lost = item(self._data, "tasks", task), self._keys_of(kind), []
        for word in ("evidence", "answers"):
            for node, given in keys.get(word, {}).items():
                if "model" in new and self._fits(new, node, given.get("state") if word == "answers" else given):
                    new.setdefault(word, {})[node] = given
                else:
                    lost.append(node)
        details = [f"These answers do not fit, and go with their justifications: {listed(lost)}."] if lost else []
        links = keys.get("links") or {}
        if kept := {node: link for node, link in links.items() if "model" in new and self._link_fits(new, node, link)}:
            new["links"] = kept
        if unlinked := [node for node in links if node not in kept]:
            details.append(f"These links to shared nodes do not fit, and go: {listed(unlinked)}.")
        if form := FORMS.get(self._study.checked.tasks[task].type.key):
            details.append(f"Its {form.figures} will be dropped.")
        elif keys.get("assessment"):
            details.append("Its assessment will be dropped.")
        if details:
            self._ask(f"Change how {task} gets its HEP?", "Change", details)
        text = {word: keys[word] for word in keys if word == "text"}
        self._data["tasks"][task] = (
            text | new | {word: value for word, value in keys.items() if word not in _KEYS_OF_TYPES}
        )
        self._drop_unused_shared()
        return f"changing the model of {task}"

    def take_in(self, task: str) -> str:
        """Copy the answers of a task's assessment into the study, where they can be changed."""
        keys, used, checked = (
            item(self._data, "tasks", task),
            self._study.models[task],
            self._study.checked.tasks[task],
        )
        states = used.model.posterior.spell(checked.answers)
        entries = {
            node: {"state": states.get(node), "justification": checked.justifications.get(node)}
            for node in checked.type.given_at
        }
        new: Data = {"model": self._study.shelf.name_from_study(used), "target": used.model.typed_target}
        new["answers"] = _as_text({node: {k: v for k, v in value.items() if v} for node, value in entries.items()})
        rest = {word: value for word, value in keys.items() if word not in _KEYS_OF_TYPES}
        self._data["tasks"][task] = {word: value for word, value in new.items() if value} | rest
        return f"copying the assessment of {task}"

    def add_step(self, task: str, name: str) -> str:
        """One more time that is required."""
        TimeForm.add_step(item(self._data, "tasks", task), new := name.strip())
        return f"adding the step {new}"

    def remove_step(self, task: str, name: str) -> str:
        """Nothing depends on a step."""
        TimeForm.remove_step(item(self._data, "tasks", task), name)
        return f"removing the step {name}"

    def _keys_of(self, kind: str) -> Data:
        """`kind` is the key of a form, or model: or assessment: and its name."""
        word, _, name = kind.partition(":")
        if word in FORMS:
            return {word: FORMS[word].blank()}
        if word not in ("model", "assessment") or not name:
            raise InputError("Choose how the task gets its HEP.")
        if word == "model" and self._study.shelf.as_written(name).compiled.network.target is None:
            return {
                word: name,
                "target": self._ask(f"{name} names no failure. Give it as node=state:", "Use it", proposal=""),
            }
        return {word: name}

    def _fits(self, task: Data, node: str, state: Any) -> bool:
        network = self._study.shelf.model(task["model"], task.get("target")).posterior
        return attempt(lambda: read_evidence(network, {node: state}))[0] is not None

    def _link_fits(self, task: Data, node: str, link: Data) -> bool:
        states = (link.get("states") or {}).values()
        return all(self._fits(task, node, state) for state in states or [None])


def _as_text(value: Any) -> Any:
    return {word: _as_text(inner) for word, inner in value.items()} if isinstance(value, dict) else str(value)
