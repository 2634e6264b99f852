"""What the desk's buttons do to a study's data: add, copy, rename, move and remove."""

import copy
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..core.errors import InputError
from ..core.graphs import reach
from ..core.names import UNKNOWN, key, listed
from ..inference.queries import read_evidence
from ..opened.study import OpenStudy
from ..results.result import attempt
from ..study.schema import TaskSpec
from ..study.task_types import TASK_TYPES
from .fields import levels_of
from .study_data import Data, item, put
from .task_forms import FORMS, TimeForm

_LONGEST_NAME = 100
_KEYS_OF_TYPES = {word for task_type in TASK_TYPES for word in task_type.Keys.model_fields}


class NeedsReply(Exception):
    """The action waits for the analyst: for a yes, or with a `proposal` for a text."""

    def __init__(self, text: str, verb: str, details: list[str] | None = None, proposal: str | None = None) -> None:
        self.keys = {"text": text, "verb": verb, "details": details or [], "proposal": proposal}


class Actions:
    """Each public method changes `data` and returns what the change is called. It may set the `view` to show next."""

    def __init__(self, study: OpenStudy, data: Data, view: dict[str, str], answers: list[str]) -> None:
        """`answers` are those to the questions that this action has asked so far."""
        self._study, self._data, self.view, self._answers = study, data, view, iter(answers)

    def run(self, action: str, arguments: Mapping[str, Any]) -> str:
        """One of the methods below, by its name."""
        method: Callable[..., str] | None = (
            getattr(self, action, None) if action[:1] != "_" and action != "run" else None
        )
        if not callable(method):
            raise InputError("The desk has no such action.", "Load the page again.")
        return method(**arguments)

    # Events, tasks and combinations alike

    def rename(self, part: str, name: str) -> str:
        """Everything that names it follows."""
        item(self._data, part, name)
        new = self._free(self._ask(f"The new name of {name}:", "Rename", proposal=name), name)
        if part != "combinations":
            self._replace(name, new)
        if part == "tasks":
            self._rename_in_levels(name, new)
            self._rename_in_definitions(name, new)
        if part == "events" and new != name:
            self._keep_in_risk_model(name, new)
        self._data[part] = {new if other == name else other: keys for other, keys in self._data[part].items()}
        self.view = {word: new if f"{word}s" == part and shown == name else shown for word, shown in self.view.items()}
        return f"renaming {name}"

    def copy(self, part: str, name: str) -> str:
        """An event's copy gets copies of its tasks. A task's copy joins the event that is open."""
        keys = copy.deepcopy(item(self._data, part, name))
        new = self._free(self._ask(f"The name of the copy of {name}:", "Copy", proposal=self._unused(f"{name}_copy")))
        keys.pop("basic_event", None)  # Two events cannot be one in the risk model.
        self._data[part][new] = keys
        if part == "tasks":
            return self._joined(new, f"copying {name}")
        copies: dict[str, str] = {}
        for members, i in list(_places(keys)):
            if (task := self._meant(members[i])) in self._study.spec.tasks:
                if task not in copies:
                    copies[task] = self._unused(f"{new}_{task}")
                    self._data["tasks"][copies[task]] = copy.deepcopy(self._data["tasks"][task])
                members[i] = copies[task]
        for task, its_copy in copies.items():
            if (earlier := self._study.checked.tasks[task].earlier) in copies:
                self._data["tasks"][its_copy]["depends_on"]["task"] = copies[earlier]
        self.view = {"event": new}
        return f"copying {name}"

    def remove(self, part: str, name: str) -> str:
        """First says what depends on it. An event takes along the tasks that no other event has."""
        item(self._data, part, name)
        checked, gone = self._study.checked, [name]
        if part == "events":
            kept = {member for gate in checked.gates.values() if gate.event != name for member in gate.members}
            members = (member for gate in checked.gates.values() if gate.event == name for member in gate.members)
            gone += [task for task in dict.fromkeys(members) if task in checked.tasks and task not in kept]
        details = [f"Its tasks go too, since no other event has them: {listed(gone[1:])}."] if gone[1:] else []
        details += self._dependents(gone) if part != "combinations" else []
        self._ask(f"Remove {name}?", "Remove", details or ["Nothing depends on it."])
        for removed in gone if part != "combinations" else ():
            self._replace(removed, None)
        del self._data[part][name]
        if isinstance(held := (self._data.get("risk_model") or {}).get("held"), dict):
            held.pop(name, None)
        for task in gone[1:]:
            del self._data["tasks"][task]
        self._drop_unused_shared()
        self.view = {word: shown for word, shown in self.view.items() if shown not in gone}
        return f"removing {name}"

    # Events

    def add_event(self, name: str) -> str:
        """Without tasks."""
        self._data["events"][new := self._free(name)] = {"any": []}
        self.view = {"event": new}
        return f"adding {new}"

    def join(self, member: str) -> str:
        """Put a task or an event of the study into the open event."""
        if member not in (*self._data["tasks"], *self._data["events"]):
            raise InputError("Choose a task or an event first.")
        return self._joined(member, f"adding {member}")

    def take_out(self, event: str, member: str) -> str:
        """The member stays in the study."""
        _replace_member(item(self._data, "events", event), lambda typed: self._meant(typed) == member, None)
        self.view = {word: shown for word, shown in self.view.items() if shown != member}
        return f"taking {member} out of {event}"

    # Tasks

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

    # Combinations

    def add_combination(self, events: list[str]) -> str:
        """With its levels still to be filled in."""
        if len(set(events) - {""}) < max(len(events), 2):
            raise InputError("Choose two different events.")
        new = self._unused("_and_".join(events)[: _LONGEST_NAME - 4])
        self._data.setdefault("combinations", {})[new] = {"events": events, "levels": [UNKNOWN] * (len(events) - 1)}
        self.view = {"combination": new}
        return f"adding {new}"

    def order(self, combination: str, events: list[str]) -> str:
        """Other events, or another order. A level stays where its event follows the same one as before."""
        keys, old = item(self._data, "combinations", combination), self._study.checked.combinations[combination].events
        if "" in events:
            raise InputError("Choose an event first.")
        levels = dict(zip(zip(old, old[1:], strict=False), levels_of(keys), strict=True))
        keys |= {
            "events": events,
            "levels": [levels.get(pair, UNKNOWN) for pair in zip(events, events[1:], strict=False)],
        }
        return f"changing the events of {combination}"

    # The risk model

    def unload(self) -> str:
        """The files of cut sets stay where they are."""
        self._data.pop("risk_model", None)
        return "unloading the cut sets"

    # Their helpers

    def _rename_in_levels(self, task: str, new: str) -> None:
        """A level that is given as answers names them as task.node."""

        def renamed(typed: str) -> str:
            dots = (i for i, sign in enumerate(typed) if sign == "." and key(typed[:i]) == key(task))
            return next((new + typed[dot:] for dot in dots), typed)

        for combination in self._data.get("combinations", {}).values():
            for level in combination.get("levels") or []:
                if isinstance(level, dict) and level.get("answers"):
                    level["answers"] = {renamed(typed): state for typed, state in level["answers"].items()}

    def _rename_in_definitions(self, task: str, new: str) -> None:
        """A shared node may be defined `from` a task."""
        definitions = self._study.checked.definitions
        for name, (_, typed) in definitions.places.items():
            keys = self._data["shared"][typed]
            if isinstance(keys, dict) and "from" in keys and definitions.by_name[name].task == task:
                keys["from"] = new

    def _keep_in_risk_model(self, event: str, new: str) -> None:
        """The cut sets know an event by its old name, and `held` by its new one."""
        if risk_model := self._data.get("risk_model"):
            keys = self._data["events"][event]
            keys["basic_event"] = keys.get("basic_event") or event
            if isinstance(held := risk_model.get("held"), dict):
                risk_model["held"] = {new if key(name) == key(event) else name: value for name, value in held.items()}

    def _ask(self, text: str, verb: str, details: list[str] | None = None, proposal: str | None = None) -> str:
        if (answer := next(self._answers, None)) is None:
            raise NeedsReply(text, verb, details, proposal)
        return answer

    def _names(self) -> list[str]:
        return [name for part in ("tasks", "events", "combinations") for name in self._data.get(part, {})]

    def _free(self, typed: str, old: str | None = None) -> str:
        name = " ".join(typed.split())
        if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable() or set(name) & set("#=,") or name == "<<":
            raise InputError(f"Give a name of {_LONGEST_NAME} signs at most, without #, = or a comma.")
        if key(name) in (key(other) for other in self._names() if other != old):
            raise InputError(f"The study already has something called {name}.", "Choose another name.")
        return name

    def _unused(self, stem: str) -> str:
        taken = set(map(key, self._names()))
        return next(
            name for name in (stem, *(f"{stem}_{i}" for i in range(2, len(taken) + 3))) if key(name) not in taken
        )

    def _meant(self, typed: str) -> str:
        return self._study.checked.names.name(typed)

    def _joined(self, member: str, label: str) -> str:
        if event := self.view.get("event"):
            keys = item(self._data, "events", event)
            kind = self._study.checked.gates[event].kind
            keys[kind] = [*(keys.get(kind) or []), member]
        if member in self._data["tasks"]:
            self.view = {**self.view, "task": member}
        return label

    def _replace(self, name: str, new: str | None) -> None:
        """Wherever a task or an event is named. Without a new name, what cannot do without it goes."""
        checked = self._study.checked
        for keys in self._data["events"].values():
            _replace_member(keys, lambda typed: self._meant(typed) == name, new)
        for task in (task for task, other_task in checked.tasks.items() if other_task.earlier == name):
            keys = self._data["tasks"][task]
            put(keys, "depends_on", new and keys["depends_on"] | {"task": new})
        for other, combination in checked.combinations.items():
            if name in combination.events and new:
                self._data["combinations"][other]["events"][combination.events.index(name)] = new
            elif name in combination.events:
                del self._data["combinations"][other]

    def _dependents(self, gone: list[str]) -> list[str]:
        checked = self._study.checked
        holders = {gate.event: None for gate in checked.gates.values() if set(gate.members) & set(gone)}
        later = [name for name, task in checked.tasks.items() if task.earlier in gone]
        events = [name for name in checked.spec.events if name not in gone and set(checked.behind([name])) & set(gone)]
        combinations = {name: set(combination.events) for name, combination in checked.combinations.items()}
        given_here = [node for node, path in checked.given_at.items() if path[1] in gone]
        sharing = [sharer.node_called for name, sharer in checked.sharers.items() if name not in gone]
        affected = {
            "It is taken out of these events": [name for name in holders if name not in gone],
            "These events change with it": [name for name in events if name not in holders],
            "These tasks lose their dependence": [name for name in later if name not in gone],
            "These combinations go too": [name for name, members in combinations.items() if members & set(gone)],
            "These combinations change": [
                name for name, members in combinations.items() if members & set(events) and not members & set(gone)
            ],
            "Other tasks share these answers, which go too": [
                name for name in given_here if any(name in nodes for nodes in sharing)
            ],
        }
        return [f"{what}: {listed(names)}." for what, names in affected.items() if names]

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

    def _drop_unused_shared(self) -> None:
        """A shared node that no task's model has any more would make the file unreadable."""
        if shared := self._data.get("shared"):
            tasks = list(map(TaskSpec.model_validate, self._data["tasks"].values()))
            models = {used.model for used in map(self._study.shelf.open, tasks) if used}
            nodes = {key(node) for model in models for node in model.posterior.visible}
            nodes |= {key(link.node) for task in tasks for link in task.links.values()}
            parents = {name: definition.parents for name, definition in self._study.checked.definitions.by_name.items()}
            needed = set(map(key, reach(parents, [name for name in parents if key(name) in nodes])))
            kept = [node for node in shared if key(node) in (needed if isinstance(shared, dict) else nodes)]
            put(self._data, "shared", {node: shared[node] for node in kept} if isinstance(shared, dict) else kept)


def _places(gate: Data) -> Iterator[tuple[list[Any], int]]:
    """Each name in an event's gates, as its list and its position."""
    for members in (gate.get("any") or [], gate.get("all") or []):
        for i, member in enumerate(members):
            yield from _places(member) if isinstance(member, dict) else [(members, i)]


def _replace_member(gate: Data, is_it: Callable[[str], bool], new: str | None) -> None:
    """Without a new name the member goes, and so does a gate within that it leaves empty."""
    for kind in (kind for kind in ("any", "all") if gate.get(kind)):
        members: list[Any] = []
        for member in gate[kind]:
            if isinstance(member, dict):
                _replace_member(member, is_it, new)
                members += [member] if any(member.values()) else []
            elif name := new if is_it(member) else member:
                members.append(name)
        gate[kind] = members


def _as_text(value: Any) -> Any:
    return {word: _as_text(inner) for word, inner in value.items()} if isinstance(value, dict) else str(value)
