"""The new revision of a study with some changes undone, cut down to what lies behind a few events."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from ..core.errors import InputError, KeyedError
from ..core.graphs import reach
from ..core.names import as_typed
from ..core.schema import FORMAT
from ..core.validation import validate
from ..results.differences import Difference, Path
from ..study.checked import CheckedStudy
from ..study.checking import check_study
from ..study.schema import StudySpec
from ..study.task_types.task_type import TaskModel
from ..study.what_if import WhatIf
from .contents import Data
from .matching import aligned
from .study_changes import PARTS, Revision, Revisions

Part = tuple[str, str]
"""Such as `("tasks", "act")`."""
_SETTINGS = ("independent_tasks", "minimum_joint_hep", "dependence")
_IN_CUT_SETS = {"kind", "at", "crew", "place", "own_cue"}
"""The keys of an event that move joint HEPs, and not its own."""


class Undoing:
    """`studies` are the old and the new revision with the user's `evidence`, which goes by the new names."""

    def __init__(self, revisions: Revisions, studies: Sequence[CheckedStudy], evidence: Mapping[str, str]) -> None:
        self._revisions, self._evidence = revisions, evidence
        self._old_names = {called: name for name, called in revisions.old.names.items()}
        self._old_ties = cache(studies[0].ties)
        self._needs: dict[Part, list[Part]] = {}
        for revision, study in zip((revisions.old, revisions.new), studies, strict=True):
            for part, needed in _needs(revision, study):
                self._needs.setdefault(part, []).extend(needed)
        self._at: dict[Path, list[Difference]] = {}
        for change, slot in revisions.slots.items():
            self._at.setdefault(slot[:1] if slot[0] in _SETTINGS else slot[:2], []).append(change)
        both = (revisions.new_data, revisions.old_data)
        parts = dict.fromkeys((part, name) for data in both for part in PARTS for name in data[part])
        self._rank = {part: i for i, part in enumerate(parts)}
        self._combinations: dict[str, list[tuple[str, list[str]]]] = {}
        for data in both:
            for name, keys in data["combinations"].items():
                self._combinations.setdefault(keys["events"][0], []).append((name, keys["events"]))

    def changes_behind(self, events: Collection[str]) -> list[Difference]:
        """Those that could move these events' HEPs, or what they have in common."""
        parts: list[Path] = [*self._scope(events), ("independent_tasks",)]
        changes = (change for part in parts if part[0] != "combinations" for change in self._at.get(part, ()))
        return [change for change in changes if not self._is_on(change, {"basic_event", *_IN_CUT_SETS})]

    def changes_of_dependence(self, events: Collection[str]) -> list[Difference]:
        """Those that could move the joint HEP of these events, and none of their own."""
        parts: list[Path] = [("minimum_joint_hep",), ("dependence",)]
        parts += [("combinations", name) for name in self._within(events)]
        of_events = (change for event in events for change in self._at.get(("events", event), ()))
        circumstances = [change for change in of_events if self._is_on(change, _IN_CUT_SETS)]
        return [*(change for part in parts for change in self._at.get(part, ())), *circumstances]

    def has_answers_as_level(self, events: Collection[str]) -> bool:
        """Whether a combination of these events has a level that is given as answers."""
        return any(self._needs["combinations", name] for name in self._within(events))

    def were_tied(self, events: Collection[str]) -> bool:
        """Whether any two of these events had a task or an open shared node in common in the old revision."""
        names = [self._old_names[event] for event in events if event in self._old_names]
        ties = [self._old_ties(name) for name in names]
        return sum(map(len, ties)) > len(set().union(*ties))

    def study(self, events: Collection[str], undone: Collection[Difference]) -> CheckedStudy:
        """It raises an `InputError` where the changes that are left need those that are undone."""
        revisions, scope = self._revisions, self._scope(events)
        new = revisions.new_data
        data = {word: new[word] for word in _SETTINGS if word in new}
        data |= {
            word: {name: new[word][name] for part, name in scope if part == word and name in new[word]}
            for word in PARTS
        }
        old_models = set()
        for slot in (revisions.slots[change] for change in undone):
            if slot[0] == "models":
                old_models.add(slot[1])
            else:
                data = _with(data, slot, _value(revisions.old_data, slot))
        self._restore(data, events)
        states = {name: as_typed(keys["state"]) for name, keys in data["shared"].items() if "state" in keys}
        spec = _spec(data, events)
        models = {name: self._model(keys, old_models) for name, keys in spec["tasks"].items() if "model" in keys}
        study = _checked(spec, models)
        return WhatIf(study, fitting(study, (states | dict(self._evidence)).items())).study

    def _is_on(self, change: Difference, words: Collection[str]) -> bool:
        slot = self._revisions.slots[change]
        return slot[0] == "events" and len(slot) > 2 and slot[2] in words

    def _within(self, events: Collection[str]) -> list[str]:
        starting = (combination for event in events for combination in self._combinations.get(event, ()))
        return list(dict.fromkeys(name for name, members in starting if set(members).issubset(events)))

    def _scope(self, events: Collection[str]) -> list[Part]:
        """In the new revision's order, so that the parameters have the same draws."""
        tops = [*(("events", event) for event in events), *(("combinations", name) for name in self._within(events))]
        return sorted(reach(self._needs, tops), key=lambda part: (self._rank.get(part, -1), part))

    def _restore(self, data: Data, events: Iterable[str]) -> None:
        """A task or an event that only one revision has stays for as long as another part names it."""
        sources = (keys.get("definition") for keys in data["shared"].values())
        waiting = [*events, *(source["from"] for source in sources if isinstance(source, dict) and "from" in source)]
        waiting += [*data["tasks"], *data["events"]]
        seen = set()
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                part = "events" if ("events", name) in self._rank else "tasks"
                either = (side[part].get(name) for side in (data, self._revisions.new_data, self._revisions.old_data))
                keys = data[part][name] = next(keys for keys in either if keys is not None)
                waiting += _members(keys["gate"]) if part == "events" else []
                waiting += [keys["depends_on"]["task"]] if "depends_on" in keys else []

    def _model(self, task: Data, old_models: Collection[str]) -> TaskModel:
        old, new = self._revisions.models[task["model"]]
        is_old = new is None or task["model"] in old_models
        revision, model = (self._revisions.old, old) if is_old else (self._revisions.new, new)
        assert model
        used = revision.used[model]
        asked = revision.study.shelf.model(used.name, task.get("target"), used.folder)
        return used._replace(model=asked, saved={}).for_task


def fitting(study: CheckedStudy, evidence: Iterable[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """The evidence that this study has a place for."""
    pairs = []
    for pair in evidence:
        with suppress(InputError):
            WhatIf(study, [pair])
            pairs.append(pair)
    return pairs


def _needs(revision: Revision, study: CheckedStudy) -> Iterator[tuple[Part, list[Part]]]:
    """For each part of a study, those without which its figures cannot be worked out."""
    names, shared = revision.names, revision.shared_names

    def part(name: str) -> Part:
        return ("tasks", names[name]) if name in study.tasks else ("events", names[study.gates[name].event])

    for name, members in study.rests_on.items():
        yield part(name), list(map(part, members))
    yield ("informants", ""), list(map(part, study.informants))
    for task, sharer in study.sharers.items():
        model = ("models", revision.model_names[revision.model_of[task]])
        yield model, []
        yield part(task), [model, *(("shared", shared[name]) for name in sharer.definitions)]
        yield part(task), [("informants", "")] if study.open_shared(task) else []
    first_users = {name: task for task, sharer in list(study.sharers.items())[::-1] for name in sharer.definitions}
    for name, definition in study.definitions.by_name.items():
        given_at = revision.checked.given_at.get(name)
        tasks = [definition.task or first_users.get(name), given_at and str(given_at[1])]
        causes = [("shared", shared[cause]) for cause in definition.parents]
        yield ("shared", shared[name]), [*causes, *(part(task) for task in tasks if task)]
    for name, combination in study.combinations.items():
        yield ("combinations", names[name]), [part(c.task) for link in combination.links for c in link.changes]


def _value(data: Any, slot: Path) -> Any:
    """Keys match in any spelling, as they did when the change was found."""
    for word in slot:
        keys = data or {}
        data = keys[word] if word in keys else next(old for _, old, _ in aligned(keys, {word: None}))
    return data


def _with(data: Data | None, slot: Path, value: Any) -> Data:
    """A copy with another value at one place. None removes the key."""
    data = data or {}
    word = next((known for known in data if str(known) == slot[0]), slot[0])
    if slot[1:]:
        return data | {word: _with(data.get(word), slot[1:], value)}
    return {known: kept for known, kept in data.items() if known != word} if value is None else data | {word: value}


def _members(gate: Data) -> list[str]:
    return [name for members in gate.values() for m in members for name in ([m] if isinstance(m, str) else _members(m))]


def _spec(data: Data, events: Collection[str]) -> Data:
    """The keys of a study's file."""
    definitions = {name: keys["definition"] for name, keys in data["shared"].items() if "definition" in keys}
    return data | {
        "format": FORMAT,
        "shared": {name: keys if isinstance(keys, dict) else None for name, keys in definitions.items()},
        "events": {
            name: keys["gate"] | {word: keys[word] for word in ("floor", *_IN_CUT_SETS) if word in keys}
            for name, keys in data["events"].items()
        },
        "combinations": {
            name: keys | {"justification": "A minimum needs one."}
            for name, keys in data["combinations"].items()
            if set(keys["events"]).issubset(events)
        },
    }


def _checked(keys: Data, models: Mapping[str, TaskModel]) -> CheckedStudy:
    """A shared definition that none of these tasks follows is left out."""
    try:
        return check_study(validate(StudySpec, keys), models)
    except KeyedError as error:
        if len(error.path) != 2 or error.path[0] != "shared":
            raise
        shared = {name: definition for name, definition in keys["shared"].items() if name != error.path[1]}
        if len(shared) == len(keys["shared"]):
            raise
        return _checked(keys | {"shared": shared}, models)
