"""The one check of what a change would drop anywhere in a study, and its words."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...core.answers import by_name
from ...core.names import counted, key, listed
from ...opened.study import OpenStudy
from ...results.differences import Path
from ..study_data import ITEMS
from .changed_values import ChangedValue, ValueType, as_prose, changed_values, dropped_texts
from .renames import Rename, followed_path, renames_between, with_renames

_LONGEST_QUOTE = 60
_COUNTED = (ValueType.TEXT, ValueType.ANSWER, ValueType.LEVEL, ValueType.FIGURE, ValueType.LINK)
_ONE_FIELD = {"non_recovery": "recovery", "error_factor": "hep", "evidence": "answers"}
_TITLES = {
    "hep": "HEP",
    "at": "time of the cue",
    "study": "title",
    "text": "description",
    "non_recovery": "non-recovery",
    "minimum": "minimum joint HEP",
    "minimum_joint_hep": "minimum joint HEP",
    "close_within": "limit of close in time",
    "held": "values at which the cut sets hold the events",
    "available": "time available",
    "required": "time required",
    "own_cue": "answer on a cue of its own",
    "depends_on": "dependence",
    "significant_raw": "limit of a significant RAW",
    "significant_fussell_vesely": "limit of a significant Fussell-Vesely",
}


class Loss(NamedTuple):
    """One value that a study has, and would not have any more."""

    path: Path
    type: ValueType
    value: Any
    is_shared: bool = False
    """Whether it stands in another task, and only holds for this one."""


def losses(
    old: OpenStudy,
    new: OpenStudy,
    *,
    field: Sequence[str] = (),
    replaced_too: bool = False,
    known: Sequence[Rename] = (),
) -> list[Loss]:
    """A value that moves is not lost. Nor is an answer or a figure that gives way to another, unless `replaced_too`.

    The value of the `field` that is being changed is the analyst's to clear. The `known` renames tell what is
    the same thing in both, although its name and its keys differ.
    """
    renames = renames_between(old.document.data, new.document.data, known)
    changes = changed_values(with_renames(old.document.data, renames), new.document.data)
    lost = dropped(changes, replaced_too=replaced_too)
    if not all(change.new is not None and change.type in _COUNTED[:4] for change in changes):
        named = {_field_of(loss.path) for loss in lost}
        lost += [loss for loss in _no_longer_in_force(old, new, renames) if _field_of(loss.path) not in named]
    own = _field_of(field)
    return [loss for loss in lost if not (own and _field_of(loss.path)[: len(own)] == own) or _holds_answers(loss)]


def dropped(changes: list[ChangedValue], *, replaced_too: bool = False) -> list[Loss]:
    """As far as the data alone tell."""
    texts = {change.path for change in dropped_texts(changes) if change.type is ValueType.TEXT}
    arrived = Counter((change.type, key(change.new)) for change in changes if change.old is None)
    lost = []
    for path, value_type, old, new in changes:
        loss = Loss(path, value_type, old)
        if value_type is ValueType.TEXT:
            lost += [loss] if path in texts else []
        elif old and value_type in _COUNTED:
            if new is None and arrived[value_type, key(old)] and not replaced_too:
                arrived[value_type, key(old)] -= 1
            elif new is None or replaced_too or (_holds_answers(loss) and not isinstance(new, dict)):
                lost.append(loss)
    return lost


def in_words(lost: Iterable[Loss]) -> list[str]:
    """One sentence for each event, task or combination that loses something."""
    by_owner: dict[str, list[str]] = {}
    for loss in lost:
        value = "" if loss.path == ("risk_model", "held") else f" ({_spelt(loss)})"
        shared = ", which it shares with another task" if loss.is_shared else ""
        by_owner.setdefault(_owner(loss.path), []).append(f"the {_title(loss.path)}{value}{shared}")
    return [f"The {owner} loses {'; '.join(values)}." for owner, values in by_owner.items()]


def in_numbers(lost: Iterable[Loss]) -> str:
    """Such as `2 texts, 1 answer`."""
    counts = Counter(loss.type for loss in lost)
    return listed(counted(counts[value_type], value_type.value) for value_type in _COUNTED if counts[value_type])


def place_in_words(path: Sequence[str]) -> str:
    """Such as `the justification for stress of the task open`."""
    return (
        f"the {_title(tuple(path))} of the {_owner(tuple(path))}"
        if path[2:] or not _is_item(path)
        else f"the {_owner(tuple(path))}"
    )


def _no_longer_in_force(old: OpenStudy, new: OpenStudy, renames: list[Rename]) -> Iterator[Loss]:
    """A task also has the answers of its assessment, and those that other tasks give to its shared nodes."""
    for name, task in old.checked.tasks.items():
        if not (task.model and (place := followed_path(["tasks", name], renames))):
            continue
        later, states = new.checked.tasks[place[1]], task.model.engine.network.states
        asked = later.model.engine.network.states if later.model else {}
        for node in {**task.answers, **task.justifications}:
            is_assessed = task.type.given_at.get(node) == ("assessment",)
            if node not in asked and not is_assessed:
                continue
            path = (*place, "answers", node)
            if node in task.answers and node not in later.answers:
                state = by_name(task.answers[node], states[node])
                yield Loss((*path, "state"), ValueType.ANSWER, state, node not in task.type.answers)
            if node in task.justifications and node not in later.justifications:
                is_shared = node not in task.type.justifications
                yield Loss((*path, "justification"), ValueType.TEXT, task.justifications[node], is_shared)


def _holds_answers(loss: Loss) -> bool:
    """A level that is derived from circumstances, or from changed answers, is several answers."""
    return loss.path[0] == "combinations" and isinstance(loss.value, dict)


def _field_of(path: Sequence[str]) -> Path:
    """The same for all the keys that one control writes."""
    match tuple(path):
        case ("combinations", name, "levels", _):
            return "combinations", name, "levels"
        case ("tasks", name, "evidence", node):
            return "tasks", name, "answers", key(node), "state"
        case ("tasks", name, word, *inner):
            return "tasks", name, _ONE_FIELD.get(word, word), *map(key, inner)
    return tuple(path)


def _is_item(path: Sequence[str]) -> bool:
    return len(path) > 1 and path[0] in (*ITEMS, "shared")


def _owner(path: Path) -> str:
    return f"{ITEMS.get(path[0], 'shared PIF')} {path[1]}" if _is_item(path) else "study"


def _title(path: Path) -> str:
    match path[2:] if _is_item(path) else path:
        case ("answers", node, "justification"):
            return f"justification for {node}"
        case ("answers" | "evidence", node, *_):
            return f"answer to {node}"
        case ("links", node):
            return f"link of {node}"
        case ("levels", between):
            return "level" if between.isdecimal() else f"level of {between}"
        case ("time", "required", step):
            return f"time for {step}"
        case ("any" | "all",):
            return "members"
        case (*_, word):
            return _TITLES.get(word, word.replace("_", " "))
    return "contents"


def _spelt(loss: Loss) -> str:
    if loss.type is ValueType.TEXT:
        text = " ".join(as_prose(loss.value).split())
        return f"“{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + '…'}”"
    return plainly(loss.value)


def plainly(value: Any) -> str:
    """A figure or a level without the file's brackets."""
    if isinstance(value, dict):
        return ", ".join(f"{word.replace('_', ' ')} {plainly(inner)}" for word, inner in value.items())
    return ", ".join(map(plainly, value)) if isinstance(value, list) else str(value)
