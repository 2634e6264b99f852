"""Renaming, copying and removing an event, a task or a combination."""

import copy
from collections.abc import Iterator
from typing import Any

from ...core.names import key, listed
from ..study_data import Data, item, put
from .base import Editing, replace_member


class NamingActions(Editing):
    """What names the thing follows it."""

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

    def _replace(self, name: str, new: str | None) -> None:
        """Wherever a task or an event is named. Without a new name, what cannot do without it goes."""
        checked = self._study.checked
        for keys in self._data["events"].values():
            replace_member(keys, lambda typed: self._meant(typed) == name, new)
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


def _places(gate: Data) -> Iterator[tuple[list[Any], int]]:
    """Each name in an event's gates, as its list and its position."""
    for members in (gate.get("any") or [], gate.get("all") or []):
        for i, member in enumerate(members):
            yield from _places(member) if isinstance(member, dict) else [(members, i)]
