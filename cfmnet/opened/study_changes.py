"""What changed between two revisions of a study. No figure is worked out, so it is quick enough for every edit."""

import json
import os
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import PurePath
from typing import Any

from ..core.answers import by_name
from ..core.names import key
from ..formats.model_file import YAML
from ..results.differences import Difference, Path
from ..study.checked import EVENT_PROSE
from ..study.schema import Circumstances
from .contents import Data
from .matching import BY_NAME, differing, paired
from .model import OpenModel
from .model_changes import model_changes
from .shelf import UsedModel
from .study import OpenStudy

PARTS = ("shared", "tasks", "events", "combinations")
_PROSE = {"text", "source", "justification", "placeholder", "doubt"}
_PROSE_BY_PART = {
    "events": EVENT_PROSE | _PROSE,
    "combinations": _PROSE,
}
_STUDY_PROSE = {"study", "text", "source", "limits", "assumptions"}
_NAMES = {"basic_event", "crew", "place"}
"""The keys of an event that are compared in any spelling."""


def study_changes(old: OpenStudy, new: OpenStudy) -> list[Difference]:
    """Each with its `path`, and as `str` its wording in one line. A study that is only spelt another way has none."""
    return Revisions(old, new, changes_only=True).changes


class Revision:
    """One revision as plain data. `names` has the name under which the comparison knows each of its parts."""

    def __init__(self, study: OpenStudy) -> None:
        self.study, self.checked, self.spec = study, study.checked, study.spec
        self.contents = study.contents
        self.names: dict[str, str] = {}
        """Of its tasks, events and combinations."""
        self.shared_names = {name: name for name in self.checked.definitions.by_name}
        by_name = {(used.folder, used.name): used for used in study.models.values()}
        files = {where: self._as_written(used) for where, used in by_name.items()}
        self.model_of = {task: files[used.folder, used.name] for task, used in study.models.items()}
        """As its file has it, whatever target the task asks about."""
        self.used: dict[OpenModel, UsedModel] = {files[where]: used for where, used in by_name.items()}
        self.model_names = {model: used.name for model, used in self.used.items()}

    def data(self, shared_in_both: set[str], left_out: Collection[str] = ()) -> Data:
        """The answer to a node that both revisions share stands under `shared`, whichever task gives it."""
        spec, names = self.spec, self.names
        keys = spec.model_dump(exclude_defaults=True, exclude={"format", "risk_model", *PARTS})
        shared = {self.shared_names[name]: self._shared(name, shared_in_both) for name in self.shared_names}
        return _stripped(keys) | {
            "shared": {name: keys for name, keys in shared.items() if keys or name in shared_in_both},
            "tasks": {names[name]: self._task(name, shared_in_both) for name in spec.tasks if name not in left_out},
            "events": {names[name]: self._event(name) for name in spec.events if name not in left_out},
            "combinations": {
                names[name]: self._combination(name) for name in spec.combinations if name not in left_out
            },
            "risk_model": self._risk_model(),
        }

    def node_name(self, name: str) -> str:
        """Of a shared node, or of `task.node`."""
        if name in self.shared_names:
            return self.shared_names[name]
        tasks = (name[:dot] for dot, sign in enumerate(name) if sign == "." and name[:dot] in self.spec.tasks)
        return next((self.names[task] + name[len(task) :] for task in tasks), name)

    def task_without_names(self, name: str) -> str:
        """What a renamed task is known by: its figures, and the events that list it."""
        keys = self._task(name, set(), naming=False)
        keys["answers"] = {node: entry["state"] for node, entry in keys.get("answers", {}).items() if "state" in entry}
        figures = {word: value for word, value in keys.items() if word not in _PROSE}
        return json.dumps([figures, sorted(self._listed_by.get(name, ()))], sort_keys=True, default=str)

    @cached_property
    def _listed_by(self) -> dict[str, set[str]]:
        events: dict[str, set[str]] = {}
        for gate in self.checked.gates.values():
            for member in gate.members:
                events.setdefault(member, set()).add(self.names[gate.event])
        return events

    def _as_written(self, used: UsedModel) -> OpenModel:
        shelf = self.study.shelf
        return shelf.as_written(used.name if used.folder == shelf.folder else shelf.name_from_study(used))

    def _task(self, name: str, shared_in_both: set[str], *, naming: bool = True) -> Data:
        keys, task = self.contents.task(name), self.checked.tasks[name]
        if task.earlier:
            keys["depends_on"] = keys["depends_on"] | {"task": self.names[task.earlier] if naming else ""}
        if task.model and task.sharer:
            answers = dict(keys.get("answers", {}))
            for node, answer in task.type.answers.items():
                if node in task.sharer.nodes and self.shared_names[task.sharer.names[node]] not in shared_in_both:
                    state = by_name(answer, task.sharer.network.states[node])
                    answers[node] = {"state": state} | answers.get(node, {})
            links = {
                node: link | {"node": self.shared_names[link["node"]]} for node, link in keys.get("links", {}).items()
            }
            keys |= {"model": self.model_names[self.model_of[name]], "answers": answers, "links": links}
            # A target that only repeats what the model's file asks about is none.
            asked, own = task.model.engine.network, self.model_of[name].compiled.network
            keys.pop("target", None)
            if asked.target != own.target:
                keys["target"] = f"{asked.failure[0]}={asked.states[asked.failure[0]][asked.failure[1]]}"
        return keys

    def _shared(self, name: str, shared_in_both: set[str]) -> Data:
        keys = self.contents.shared(name)
        if isinstance(definition := keys.get("definition"), dict) and "from" in definition:
            keys["definition"] = {"from": self.names[definition["from"]]}
        if self.shared_names[name] not in shared_in_both:
            keys.pop("state", None)
        return keys

    def _event(self, name: str) -> Data:
        keys, review = self.contents.event(name), self.spec.events[name].review
        gate = self._gate({kind: keys.pop(kind) for kind in ("any", "all") if kind in keys})
        return {"gate": gate, **keys} | ({"review": review.model_dump(exclude_none=True)} if review else {})

    def _gate(self, gate: Data) -> Data:
        return {
            kind: sorted((self.names[m] if isinstance(m, str) else self._gate(m) for m in members), key=str)
            for kind, members in gate.items()
        }

    def _combination(self, name: str) -> Data:
        given, combination = self.spec.combinations[name], self.checked.combinations[name]
        levels: list[Any] = []
        for i, link in enumerate(combination.links):
            if link.changes:
                states = {c: self.checked.sharers[c.task].network.states[c.node] for c in link.changes}
                answers = {self.node_name(c.name): by_name(c.answer or 0, states[c]) for c in link.changes}
                levels.append({"answers": answers})
            elif given.levels[i:] and isinstance(circumstances := given.levels[i], Circumstances):
                levels.append(circumstances.model_dump(exclude_none=True))
            else:
                levels.append(link.level or "?")
        keys = _stripped(given.model_dump(exclude_defaults=True, exclude={"events", "levels"}))
        return {"events": [self.names[event] for event in combination.events], "levels": levels, **keys}

    def _risk_model(self) -> Data | None:
        if not (risk_model := self.spec.risk_model):
            return None
        keys = _stripped(risk_model.model_dump(exclude_defaults=True, exclude={"sha256"}))
        keys |= {word: sorted(keys[word], key=key) for word in ("hardware", "top") if word in keys}
        if isinstance(held := keys.get("held"), dict):
            known = {key(basic_event): name for name, basic_event in self.checked.basic_events.items()}
            known |= {key(name): name for name in (*self.spec.events, *self.spec.combinations)}
            keys["held"] = {self.names.get(known.get(key(name), ""), name): value for name, value in held.items()}
        return keys

    def files(self, word: str) -> dict[str, str]:
        """Those under `cut_sets` or `held`: by its real path, the name that the study has for each."""
        risk_model, named = self.study.risk_model(), getattr(self.spec.risk_model, word, None)
        if not risk_model or not isinstance(named, str | list):
            return {}
        names = [named] if isinstance(named, str) else named
        paths = risk_model.sources if word == "cut_sets" else risk_model.files[-1:]
        return dict(zip(map(os.path.realpath, paths), names, strict=True))


class Revisions:
    """Two revisions with their parts matched. The old one's go by their new names."""

    def __init__(self, old: OpenStudy, new: OpenStudy, *, changes_only: bool = False) -> None:
        """With `changes_only`, the data leave out the parts that the new revision has taken over from the old."""
        self.old, self.new = Revision(old), Revision(new)
        self.slots: dict[Difference, Path] = {}
        """For each change that could move a figure: where it stands in `old_data` and `new_data`."""
        self.models = self._match_models()
        """By its name: a model's old and new version, or None."""
        self._match_names()
        shared = set(self.old.shared_names.values()) & set(self.new.shared_names)
        left_out = self._taken_over() if changes_only else set()
        self.old_data, self.new_data = self.old.data(shared, left_out), self.new.data(shared, left_out)
        self.changes = [*self._renamed(), *self._in_the_study(), *self._in_the_models()]

    def _match_models(self) -> dict[str, tuple[OpenModel | None, OpenModel | None]]:
        """By the file's name, and else by what it holds. Two equal files stay two, since each has its own draws."""
        old, new = self.old.model_names, self.new.model_names
        by_file = (lambda model: PurePath(old[model]).name), (lambda model: PurePath(new[model]).name)
        pairs = paired(old, new, (id, id), (old.__getitem__, new.__getitem__), by_file)
        for model in (model for model in old if model not in pairs):
            free = (other for other in new if other not in pairs.values())
            if same := next((other for other in free if not model_changes(model, other)), None):
                pairs[model] = same
        models: dict[str, tuple[OpenModel | None, OpenModel | None]] = {}
        before = {after: model for model, after in pairs.items()}
        for model in new:
            new[model] = _unused(new[model], models, "another")
            models[new[model]] = before.get(model), model
        for model in old:
            old[model] = new[pairs[model]] if model in pairs else _unused(old[model], models, "old")
            models.setdefault(old[model], (model, None))
        return models

    def _match_names(self) -> None:
        old, new = self.old, self.new
        new.names = {name: name for name in (*new.spec.events, *new.spec.tasks, *new.spec.combinations)}
        old.shared_names |= paired(old.shared_names, new.shared_names, *BY_NAME)

        def match(part: str, *signs: Any) -> None:
            pairs = paired(getattr(old.spec, part), getattr(new.spec, part), *signs)
            for name in getattr(old.spec, part):
                old.names[name] = pairs.get(name) or _unused(name, new.names, "old")

        def basic_event(revision: Revision) -> Any:
            names = revision.checked.basic_events
            return lambda event: key(names[event])

        def members(revision: Revision) -> Any:
            return lambda name: frozenset(revision.names[e] for e in revision.checked.combinations[name].events)

        match("events", (basic_event(old), basic_event(new)), *BY_NAME)
        match("tasks", *BY_NAME, (old.task_without_names, new.task_without_names))
        match("combinations", *BY_NAME, (members(old), members(new)))

    def _taken_over(self) -> set[str]:
        """The parts that are the very same objects in both. After a renaming, those too may read differently."""
        old, new = self.old.checked, self.new.checked
        if any(name != called for name, called in (*self.old.names.items(), *self.old.shared_names.items())):
            return set()
        same = {name for name, task in old.tasks.items() if task is new.tasks.get(name)}
        same |= {name for name, keys in old.combinations.items() if keys is new.combinations.get(name)}
        if old.gates == new.gates:
            same |= {name for name, keys in old.spec.events.items() if keys is new.spec.events.get(name)}
        return same

    def _renamed(self) -> Iterator[Difference]:
        for part in ("tasks", "events", "combinations"):
            for name in getattr(self.old.spec, part):
                if (called := self.old.names[name]) in self.new.names and key(called) != key(name):
                    yield Difference((part, called, "name"), name, called, is_text=True)

    def _in_the_study(self) -> Iterator[Difference]:
        old, new = dict(self.old_data), dict(self.new_data)
        if old["risk_model"] and new["risk_model"]:
            for word in ("cut_sets", "held"):
                if self.old.files(word) and self.new.files(word):
                    before, after = self._files_by_content(word)
                    old["risk_model"] = old["risk_model"] | {word: before}
                    new["risk_model"] = new["risk_model"] | {word: after}
        for found in differing(old, new, (), _is_whole):
            for slot, before, after in _one_by_one(*found):
                if slot[0] == "events" and slot[-1] in _NAMES and before and after and key(before) == key(after):
                    continue
                change = self._as_in_the_file(slot, before, after)
                if not change.is_text:
                    self.slots[change] = slot
                yield change

    def _as_in_the_file(self, slot: Path, old: Any, new: Any) -> Difference:
        path = slot
        if slot[0] == "events" and slot[2:] == ("gate",):
            [kind] = new
            path, old, new = ((*slot[:2], kind), old[kind], new[kind]) if kind in old else ((*slot[:2], kind), old, new)
        elif slot[0] == "events" and len(slot) == 2:
            old, new = (keys and keys["gate"] | {k: v for k, v in keys.items() if k != "gate"} for keys in (old, new))
        elif slot[0] == "tasks" and len(slot) == 2:
            old, new = (keys and {k: v for k, v in keys.items() if v != {}} for keys in (old, new))
        elif slot[0] == "shared" and slot[2:] == ("state",):
            revision = self.old if new is None else self.new
            name = next(own for own, called in revision.shared_names.items() if called == slot[1])
            task = str(revision.checked.given_at[name][1])
            path = ("tasks", revision.names[task], "answers", revision.checked.sharers[task].node_called[name])
        elif slot[0] == "shared":
            path = (*slot[:2], *slot[3:])
            if len(slot) == 2:
                old, new = (keys and keys["definition"] for keys in (old, new))
        elif slot[0] == "tasks" and slot[2] == "answers" and slot[4:] == ("state",):
            path = slot[:4]
        return Difference(path, old, new, _is_prose(slot))

    def _files_by_content(self, word: str) -> tuple[Any, Any]:
        """The old and the new files with their hashes, or nothing if they hold the same, whatever their names."""
        from ..formats.cut_set_cache import file_digest

        old, new = self.old.files(word), self.new.files(word)

        def digests(revision: Revision, files: dict[str, str]) -> list[str]:
            """A file that both name says nothing of the past, so the hash that each has recorded stands for it."""
            recorded = revision.spec.risk_model.sha256 if revision.spec.risk_model else {}
            return [
                recorded.get(name, "")
                if (path in old and path in new) or not os.path.isfile(path)
                else file_digest(path)
                for path, name in files.items()
            ]

        before, after = digests(self.old, old), digests(self.new, new)
        old_hashes = dict(zip(map(os.path.basename, old), before, strict=True))
        new_hashes = dict(zip(map(os.path.basename, new), after, strict=True))
        if all([*before, *after]):
            is_same = sorted(before) == sorted(after)
        else:  # A file without a hash goes by its name.
            is_same = old_hashes.keys() == new_hashes.keys() and all(
                digest == new_hashes[name] for name, digest in old_hashes.items() if digest and new_hashes[name]
            )
        if is_same:
            return None, None
        return ", ".join(map(_with_hash, old.values(), before)), ", ".join(map(_with_hash, new.values(), after))

    def _in_the_models(self) -> Iterator[Difference]:
        """A changed file is one change, which events name as a cause. What changed in it follows."""
        for name, (old, new) in self.models.items():
            if old and new and (changes := model_changes(old, new)):
                path, is_text = ("models", name), all(change.is_text for change in changes)
                file = Difference(path, _with_hash(name, _digest(old)), _with_hash(name, _digest(new)), is_text)
                if not is_text:
                    self.slots[file] = path
                yield file
                for change in changes:
                    table = change.table and (*path, *change.table)
                    yield Difference((*path, *change.path), change.old, change.new, change.is_text, table)


def _is_whole(slot: Path) -> bool:
    """A gate and an unsure answer are each one value."""
    is_answer = (slot[:1], slot[2:]) == (("shared",), ("state",)) or (slot[2:3], slot[4:]) == (("answers",), ("state",))
    return is_answer or (slot[:1], slot[2:]) == (("events",), ("gate",))


def _one_by_one(slot: Path, old: Any, new: Any) -> Iterator[tuple[Path, Any, Any]]:
    """An answer that comes or goes is a change apart from its justification, and from the task's other answers."""
    if (
        slot[0] == "tasks"
        and slot[2:3] in (("answers",), ("links",))
        and len(slot) < (5 if slot[2] == "answers" else 4)
    ):
        for found in differing(old or {}, new or {}, slot, _is_whole):
            yield from _one_by_one(*found)
    else:
        yield slot, old, new


def _is_prose(slot: Path) -> bool:
    part = slot[0]
    if part == "tasks":  # A step of a time analysis may have any name.
        return len(slot) > 2 and slot[-1] in _PROSE and slot[2] != "links" and (slot[2] != "time" or slot[3:] == ())
    if part == "shared":
        return slot[3:4] in (("text",), ("source",), ("label",), ("group",), ("guidance",))
    if part in _PROSE_BY_PART:
        return len(slot) > 2 and slot[2] in _PROSE_BY_PART[part]
    return part in _STUDY_PROSE or slot[1:] in (("name",), ("unit",))


def _stripped(keys: Data) -> Data:
    return {
        word: text for word, value in keys.items() if (text := value.strip() if isinstance(value, str) else value) != ""
    }


def _unused(name: str, taken: Any, word: str) -> str:
    while name in taken:
        name = f"{name} ({word})"
    return name


def _digest(model: OpenModel) -> str:
    """Of another tool's file as it is, since its tables may be too long to write as YAML."""
    snapshot = model.document.snapshot
    return snapshot.digest.hex() if snapshot and snapshot.path.suffix not in YAML else model.digest


def _with_hash(name: str, digest: str) -> str:
    return f"{name} (SHA-256 {digest[:12]})" if digest else name
