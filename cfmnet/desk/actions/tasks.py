"""Adding a task, and changing how it gets its HEP."""

from functools import partial
from typing import Any

from ...core.errors import InputError
from ...inference.queries import read_evidence
from ...results.result import attempt
from ...study.task_types import TASK_TYPES
from .. import fields
from ..shared_upkeep import keep_shared
from ..study_data import Data, item
from ..task_forms import FORMS, assumed_answers, kind_of
from .steps import StepActions

_KEYS_OF_TYPES = {word for task_type in TASK_TYPES for word in task_type.Keys.model_fields}


class TaskActions(StepActions):
    """The buttons of a task."""

    def add_task(self, name: str, kind: str) -> str:
        """In the open event."""
        new = self._free(name)
        self._data["tasks"][new] = self._keys_of(kind)
        keep_shared(self._study, self._data, self._ask)
        return self._joined(new, f"adding {new}")

    def set_kind(self, task: str, kind: str) -> str:
        """Choose a model, or another type of task. Answers and links that fit the new model stay."""
        keys = item(self._data, "tasks", task)
        if kind == kind_of(keys):
            return ""
        new = self._keys_of(kind)
        if "model" in new:
            new |= self._fitting(keys, new)
        if kind_of(keys) in FORMS:
            self._drop_words_on_figures(task)
        text = {word: keys[word] for word in keys if word == "text"}
        rest = {word: value for word, value in keys.items() if word not in _KEYS_OF_TYPES}
        self._data["tasks"][task] = text | new | rest
        keep_shared(self._study, self._data, self._ask)
        self._word_question(f"Change how {task} gets its HEP?", "Change")
        return f"changing the model of {task}"

    def take_in(self, task: str) -> str:
        """Copy the answers of a task's assessment into the study, where they can be changed."""
        keys, used, checked = (
            item(self._data, "tasks", task),
            self._study.models[task],
            self._study.checked.tasks[task],
        )
        states = self._study.checked.sharers[task].network.spell(checked.type.answers)
        entries = {
            node: {"state": states.get(node), "justification": checked.type.justifications.get(node)}
            for node in checked.type.given_at
        }
        new: Data = {"model": self._study.shelf.name_from_study(used), "target": used.model.typed_target}
        new["answers"] = _as_text({node: {k: v for k, v in value.items() if v} for node, value in entries.items()})
        new["links"] = keys.get("links")
        rest = {word: value for word, value in keys.items() if word not in _KEYS_OF_TYPES}
        self._data["tasks"][task] = {word: value for word, value in new.items() if value} | rest
        return f"copying the assessment of {task}"

    def confirm_assumed(self, task: str, justification: str) -> str:
        """Each question that is only assumed gets that state as its answer. One with a justification keeps it."""
        item(self._data, "tasks", task)
        checked = self._study.checked.tasks[task]
        if not (assumed := assumed_answers(checked)):
            raise InputError(f"{task} has no assumed answers left.")
        if not justification.strip():
            raise InputError("Say why the assumed answers hold.")
        for node, state in assumed.items():
            path = ["tasks", task, "answers", node]
            fields.write(self._study, self._data, [*path, "state"], state)
            if not checked.justifications.get(node):
                fields.write(self._study, self._data, [*path, "justification"], justification)
        return f"confirming the assumed answers of {task}"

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

    def _fitting(self, old: Data, new: Data) -> Data:
        """A task's answers and links that its new model can take. A justification goes with its answer."""
        network = self._study.shelf.model(new["model"], new.get("target")).posterior

        def fits(node: str, *states: Any) -> bool:
            return all(attempt(partial(read_evidence, network, {node: state}))[1] is None for state in states or [None])

        evidence, answers, links = (old.get(word) or {} for word in ("evidence", "answers", "links"))
        fitting = {
            "evidence": {node: state for node, state in evidence.items() if fits(node, state)},
            "answers": {
                node: entry for node, entry in answers.items() if fits(node, entry.get("state"), evidence.get(node))
            },
            "links": {node: link for node, link in links.items() if fits(node, *(link.get("states") or {}).values())},
        }
        return {word: kept for word, kept in fitting.items() if kept}

    def _drop_words_on_figures(self, task: str) -> None:
        """The source of a typed figure would seem to vouch for what takes its place."""
        keys, checked = self._data["tasks"][task], self._study.checked
        if not checked.tasks[task].type.hep:
            return
        source = keys.pop("source", None)
        for event in (event for event, spec in checked.spec.events.items() if source and spec.source == source):
            if checked.members(event) == [task]:  # As in a study that was started from basic events.
                del self._data["events"][event]["source"]
        if not (checked.tasks[task].recovery or checked.tasks[task].earlier):
            keys.pop("justification", None)


def _as_text(value: Any) -> Any:
    return {word: _as_text(inner) for word, inner in value.items()} if isinstance(value, dict) else str(value)
