"""A combination's levels of dependence, and its own minimum with the justification that it needs."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from ...core.errors import InputError
from ...core.names import UNKNOWN
from ...opened.study import OpenStudy
from ...study.schema import ChangedAnswers, Circumstances
from ..figures import AS_IN_THE_FILE, as_probability, parsed
from ..study_data import Data, put
from .registry import Field, register


def levels_of(combination: Data) -> list[Any]:
    """Its list of levels, filled up to one for each event after the first."""
    levels: list[Any] = combination.setdefault("levels", [])
    levels += [UNKNOWN] * (len(combination["events"]) - 1 - len(levels))
    return levels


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


def _set_level(study: OpenStudy, data: Data, text: str, name: str, index: str) -> None:
    levels = levels_of(data["combinations"][name])
    levels[int(index)] = _level(parsed(text), levels[int(index)])


def _level_label(name: str, index: str) -> str:
    return f"{name} › level between events {int(index) + 1} and {int(index) + 2}"


def _with_reason_for_minimum(word: str, title: str, to_file: Callable[[str], str], fix: str) -> Field:
    def write(study: OpenStudy, data: Data, text: str, name: str) -> None:
        put(keys := data["combinations"][name], word, text and to_file(text))
        if keys.get("minimum") and not (keys.get("justification") or "").strip():
            raise InputError("A combination's own minimum takes the place of the study's, so it needs a reason.", fix)

    def read(study: OpenStudy, name: str) -> str:
        return study.document.data["combinations"][name].get(word) or ""

    return Field(read, write, title, is_prose=word == "justification")


register(
    "combinations/*/minimum",
    _with_reason_for_minimum("minimum", "minimum joint HEP", as_probability, "Write the justification first."),
)
register(
    "combinations/*/justification",
    _with_reason_for_minimum("justification", "justification", str, "Write one, or clear the minimum first."),
)
register(
    "combinations/*/levels/*",
    Field(
        lambda study, name, index: json.dumps(_level_boxes(study, name, int(index))),
        _set_level,
        "level",
        label=_level_label,
    ),
)
