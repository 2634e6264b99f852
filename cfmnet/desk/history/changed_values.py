"""A study's data as single values (an answer, a figure, a text), and which of them differ between two versions."""

from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple

from ...core.names import UNKNOWN
from ...results.differences import Path
from ...study.timing import is_by_steps

_PROSE = {
    *("study", "text", "source", "justification", "limits", "assumptions", "cue", "procedure", "success_criteria"),
    *("analyst", "reviewer", "crew", "place", "label", "guidance", "placeholder", "doubt"),
}


class ValueType(Enum):
    """What an analyst has entered."""

    TEXT = "text"
    ANSWER = "answer"
    LEVEL = "level"
    FIGURE = "figure"
    LINK = "link"
    NAME = "name"
    """Typed, but no more than a word, such as a unit."""
    OTHER = "other"


class ChangedValue(NamedTuple):
    """`old` or `new` is None where that version has no such value."""

    path: Path
    type: ValueType
    old: Any
    new: Any


def value_type(path: Path, value: Any) -> ValueType | None:
    """None for a part of the study that holds several values."""
    match path:
        case ("tasks", _, "evidence", _) | ("tasks", _, "answers", _, "state") | ("events", _, "own_cue"):
            return ValueType.ANSWER
        case ("tasks", _, "depends_on") | ("combinations", _, "levels", _):
            return ValueType.LEVEL
        case ("tasks", _, "links", _):
            return ValueType.LINK
        case ("tasks", _, "time", "required"):
            return None if is_by_steps(value) else ValueType.FIGURE
        case (
            ("tasks", _, "hep" | "error_factor" | "recovery" | "non_recovery")
            | ("tasks", _, "time", "available")
            | ("tasks", _, "time", "required", _)
            | ("events", _, "floor" | "at")
            | ("combinations", _, "minimum")
            | ("minimum_joint_hep",)
            | ("dependence", "close_within")
            | ("risk_model", "held" | "significant_fussell_vesely" | "significant_raw")
        ):
            return ValueType.FIGURE
        case ("events", _, "review"):
            return ValueType.OTHER
        case ("shared", _, word) if word not in ("from", "states", "parents", "group"):
            return ValueType.TEXT if word in _PROSE else ValueType.FIGURE
    if isinstance(value, dict):
        return None
    if path and path[-1] in _PROSE:
        return ValueType.TEXT
    return ValueType.NAME if path and path[-1] in ("unit", "name", "basic_event") else ValueType.OTHER


def changed_values(old: Any, new: Any, path: Path = ()) -> list[ChangedValue]:
    """A level goes by the two events that it stands between, and not by its position."""
    if old == new:
        return []
    if all(isinstance(value, dict) and not value_type(path, value) for value in (old, new)):
        old, new = _parts(path, old), _parts(path, new)
        words = (word for word in old | new if old.get(word) != new.get(word))
        return [change for word in words for change in changed_values(old.get(word), new.get(word), (*path, word))]
    before, after = dict(_values(path, old)), dict(_values(path, new))
    return [
        ChangedValue(place, value_type(place, value) or ValueType.OTHER, before.get(place), after.get(place))
        for place, value in (after | before).items()
        if before.get(place) != after.get(place)
    ]


def as_prose(value: Any) -> str:
    """A text, or a list of texts, as its box shows it."""
    parts = value.values() if isinstance(value, dict) else value
    return "\n".join(map(as_prose, parts)) if isinstance(value, dict | list) else str(value or "").strip()


def dropped_texts(changes: list[ChangedValue]) -> list[ChangedValue]:
    """The texts and names that were replaced or deleted. One that has only grown, or moved, is still there."""
    typed = [change for change in changes if change.type in (ValueType.TEXT, ValueType.NAME)]
    written = {as_prose(change.new) for change in typed}
    return [
        change for change in typed if (old := as_prose(change.old)) not in written and old not in as_prose(change.new)
    ]


def _values(path: Path, value: Any) -> Iterator[tuple[Path, Any]]:
    if isinstance(value, dict) and not value_type(path, value):
        for word, inner in _parts(path, value).items():
            yield from _values((*path, word), inner)
    elif value is not None:
        yield path, value


def _parts(path: Path, keys: dict[str, Any]) -> dict[str, Any]:
    if len(path) != 2 or path[0] != "combinations":
        return keys
    events = keys.get("events") or []
    between = zip(events, events[1:], keys.get("levels") or [], strict=False)
    return keys | {"levels": {f"{later} after {first}": level for first, later, level in between if level != UNKNOWN}}
