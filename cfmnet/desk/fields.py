"""Each field of the desk's pages: what it shows of a study, and what a new value does to the file's data.

A field is named by a path, mostly that of its key in the file. Its value is one text; that of several boxes is JSON.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ..core.answers import by_name
from ..core.errors import InputError
from ..core.names import UNKNOWN, as_typed, key
from ..inference.queries import answerable, read_evidence
from ..opened.study import OpenStudy
from ..study.schema import ChangedAnswers, Circumstances
from .figures import AS_IN_THE_FILE, CHANCES, as_number, from_boxes, parsed, to_boxes
from .study_data import Data, item, put
from .task_forms import FORMS

_NUMBERS = ("minimum_joint_hep", "floor")
_PLAIN = {
    "": ("study", "text", "source", "minimum_joint_hep"),
    "events": ("text", "cue", "procedure", "analyst", "reviewer", "source", "floor"),
    "tasks": ("text", "source", "justification"),
    "combinations": ("text", "source", "justification"),
}
_LISTS = {"shared": ", ", "limits": "\n"}


def label(path: Sequence[str]) -> str:
    """What a message calls a field."""
    words = [word for word in (path[1:] if len(path) > 1 else path) if word not in ("answers", "state")]
    return " › ".join(words)


def read(study: OpenStudy, path: Sequence[str]) -> str:
    """The field's value."""
    data = study.document.data
    match list(path):
        case [word] if word in _PLAIN[""]:
            return data.get(word) or ""
        case [word] if word in _LISTS:
            return _LISTS[word].join(data.get(word, []))
        case ["independent_tasks"]:
            return "yes" if study.spec.independent_tasks else ""
        case [part, name, word] if word in _PLAIN.get(part, ()):
            return item(data, part, name).get(word) or ""
        case ["events", name, "gate"]:
            item(data, "events", name)
            return study.checked.gates[name].kind
        case ["combinations", name, "levels", index]:
            item(data, "combinations", name)
            return json.dumps(_level_boxes(study, name, int(index)))
        case ["tasks", name, "answers", node, word]:
            item(data, "tasks", name)
            return _answer(study, name, node, word)
        case ["tasks", name, word, *inner] if word in FORMS:
            return FORMS[word].read(name, item(data, "tasks", name), inner)
        case ["tasks", name, *inner]:
            item(data, "tasks", name)
            return json.dumps(_boxes(study, name, inner))
    raise InputError("The study has no such field.", "Load the page again.")


def write(study: OpenStudy, data: Data, path: Sequence[str], text: str) -> None:
    """Change `data`, a copy of the study's, for a field that `read` knows."""
    text = text.replace("\r\n", "\n").strip()
    if path[-1] in _NUMBERS and len(path) <= 3 and text:
        text = as_number(text)
    match list(path):
        case [word] if word in _LISTS:
            parts = [part.strip() for part in text.split(_LISTS[word][0]) if part.strip()]
            if isinstance(defined := data.get(word), dict):  # The names that stay keep their definitions.
                by_key = {key(name): name for name in defined}
                put(data, word, {by_key.get(key(part), part): defined.get(by_key.get(key(part))) for part in parts})
            else:
                put(data, word, parts)
        case [word]:
            put(data, word, text)
        case ["events", name, "gate"]:
            keys, kind = data["events"][name], "all" if text == "all" else "any"
            renamed = {
                kind if word in ("any", "all") else word: value for word, value in keys.items() if value is not None
            }
            data["events"][name] = renamed if kind in renamed else {kind: [], **renamed}
        case [part, name, word] if word in _PLAIN[part]:
            put(data[part][name], word, text)
        case ["combinations", name, "levels", index]:
            levels = levels_of(data["combinations"][name])
            levels[int(index)] = _level(parsed(text), levels[int(index)])
        case ["tasks", name, "answers", node, word]:
            _set_answer(study, data, name, node, word, text)
        case ["tasks", name, word, *inner] if word in FORMS:
            FORMS[word].write(data["tasks"][name], inner, text)
        case ["tasks", name, *inner]:
            _set_boxes(data["tasks"][name], inner, parsed(text))


def levels_of(combination: Data) -> list[Any]:
    """Its list of levels, filled up to one for each event after the first."""
    levels: list[Any] = combination.setdefault("levels", [])
    levels += [UNKNOWN] * (len(combination["events"]) - 1 - len(levels))
    return levels


def _recovery_word(task: Data) -> str:
    return "recovery" if task.get("recovery") is not None else "non_recovery"


def _boxes(study: OpenStudy, name: str, inner: list[str]) -> Mapping[str, str]:
    keys, task = study.document.data["tasks"][name], study.checked.tasks[name]
    match inner:
        case ["recovery"]:
            return {"word": _recovery_word(keys), **to_boxes(keys.get(_recovery_word(keys)), CHANCES)}
        case ["depends_on"]:
            level = task.spec.depends_on.level if task.spec.depends_on else ""
            return {"task": task.earlier or "", "level": level}
    raise InputError(f"{name} no longer has this field.")


def _set_boxes(task: Data, inner: list[str], boxes: Mapping[str, str]) -> None:
    match inner:
        case ["recovery"]:
            word, other = (
                ("recovery", "non_recovery") if boxes.get("word") == "recovery" else ("non_recovery", "recovery")
            )
            put(task, word, from_boxes(boxes, CHANCES, task.get(_recovery_word(task))))
            task.pop(other, None)
        case ["depends_on"]:
            if boxes.get("task") and not boxes.get("level"):
                raise InputError("Choose the level of dependence too.")
            put(task, "depends_on", boxes.get("task") and {"task": boxes["task"], "level": boxes["level"]})


def _level_boxes(study: OpenStudy, name: str, index: int) -> dict[str, str]:
    keys, events = study.spec.combinations[name], study.checked.combinations[name].events
    if not 0 <= index < len(events) - 1:
        raise InputError(f"{name} no longer has this level.")
    given = keys.levels[index] if index < len(keys.levels) else None
    # With the two events in it, a level that was chosen for other events cannot be saved for these.
    boxes = {"between": " and ".join(events[index : index + 2])}
    if isinstance(given, ChangedAnswers):
        return boxes | {"form": AS_IN_THE_FILE}
    if not isinstance(given, Circumstances):
        return boxes | {"form": "" if given in (None, UNKNOWN) else str(given)}
    said = given.model_dump(exclude_none=True)
    return boxes | {"form": "derived"} | {word: "yes" if holds else "no" for word, holds in said.items()}


def _level(boxes: Mapping[str, str], old: Any) -> Any:
    if boxes.get("form") == AS_IN_THE_FILE:
        return old
    if boxes.get("form") == "derived":
        return {word: boxes[word] for word in Circumstances.model_fields if boxes.get(word)}
    return boxes.get("form") or UNKNOWN


def _answer(study: OpenStudy, name: str, node: str, word: str) -> str:
    task = study.checked.tasks[name]
    if not task.model:
        raise InputError(f"{name} no longer has a model.")
    network = task.model.engine.network
    node = answerable(network, node)
    if word == "justification":
        return task.justifications.get(node, "")
    return as_typed(by_name(task.answers[node], network.states[node])) if node in task.answers else ""


def _set_answer(study: OpenStudy, data: Data, name: str, node: str, word: str, text: str) -> None:
    """It is changed where it stands. A shared node's may stand in several tasks, and changes in all."""
    checked = study.checked
    network = checked.sharers[name].network
    value: Any = text
    if word == "state" and text:
        value = network.spell(read_evidence(network, {node: text})).get(node)
        value = {state: f"{chance:.15g}" for state, chance in value.items()} if isinstance(value, dict) else value
    holders = checked.holders(name, node)
    if word == "justification":  # A task that has its own words for it keeps them.
        shown = checked.tasks[name].justifications.get(node)
        holders = {
            other: held for other, held in holders.items() if checked.tasks[other].justifications.get(held) == shown
        }
    places = [place for other, held in holders.items() for place in _stands_in(study, data, other, held, word)]
    if not places and value:
        answers = data["tasks"][name].setdefault("answers", {})
        typed = next((typed for typed in answers if answerable(network, typed) == node), node)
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
