"""The answer to a question of a task's model, and its justification."""

from functools import partial
from typing import Any

from ...core.answers import by_name
from ...core.errors import InputError
from ...core.names import as_typed
from ...inference.queries import answerable, read_evidence
from ...opened.study import OpenStudy
from ..study_data import Data, answer_as_text, key_of, put
from .registry import Field, register


def _answer(word: str, study: OpenStudy, name: str, node: str) -> str:
    task = study.checked.tasks[name]
    if not task.model:
        raise InputError(f"{name} no longer has a model.")
    network = task.model.engine.network
    node = answerable(network, node)
    if word == "justification":
        return task.justifications.get(node, "")
    return as_typed(by_name(task.answers[node], network.states[node])) if node in task.answers else ""


def _set_answer(word: str, study: OpenStudy, data: Data, text: str, name: str, node: str) -> None:
    """It is changed where it stands. A shared node's may stand in several tasks, and changes in all."""
    checked = study.checked
    network = checked.sharers[name].network
    value: Any = text
    if word == "state" and text:
        value = answer_as_text(network.spell(read_evidence(network, {node: text})).get(node))
    holders = checked.holders(name, node)
    if word == "justification":  # A task that has its own words for it keeps them.
        shown = checked.tasks[name].justifications.get(node)
        holders = {
            other: held for other, held in holders.items() if checked.tasks[other].justifications.get(held) == shown
        }
    places = [place for other, held in holders.items() for place in _stands_in(study, data, other, held, word)]
    if not places and value:
        answers = data["tasks"][name].setdefault("answers", {})
        typed = key_of(node, answers, network)
        answers[typed] = {word: value, **answers.get(typed, {})} if word == "state" else answers.get(typed, {})
        places = [(name, "answers", typed)]
    for other, part, typed in places:
        entries = data["tasks"][other][part]
        if part == "answers":
            put(entries[typed], word, value)
        put(entries, typed, entries[typed] if part == "answers" else value)
        put(data["tasks"][other], part, entries)


def _stands_in(study: OpenStudy, data: Data, task: str, node: str, word: str) -> list[tuple[str, str, str]]:
    """Where a task's keys hold a node's state or justification: the task, the key, and the node as it is spelt."""
    network, keys = study.checked.sharers[task].network, data["tasks"][task]
    filled = [("answers", typed) for typed, entry in keys.get("answers", {}).items() if entry.get(word)]
    filled += [("evidence", typed) for typed in keys.get("evidence", {}) if word == "state"]
    return [(task, part, typed) for part, typed in filled if answerable(network, typed) == node]


register("tasks/*/answers/*/state", Field(partial(_answer, "state"), partial(_set_answer, "state")))
register(
    "tasks/*/answers/*/justification",
    Field(partial(_answer, "justification"), partial(_set_answer, "justification"), "justification", is_prose=True),
)
