"""Renaming, copying and removing an event, a task or a combination."""

import copy

from ...core.names import key, listed
from ..history.renames import member_places, rename
from ..shared_upkeep import keep_shared
from ..study_data import item, put
from .base import Editing, remove_member


class NamingActions(Editing):
    """What names the thing follows it."""

    def rename(self, part: str, name: str) -> str:
        """Everything that names it follows."""
        item(self._data, part, name)
        new = self._free(self._ask(f"The new name of {name}:", "Rename", proposal=name), name)
        if part == "events" and new != name:
            self._keep_in_risk_model(name, new)
        rename(self._data, part, name, new)
        self.view = {word: new if f"{word}s" == part and shown == name else shown for word, shown in self.view.items()}
        return f"renaming {name}"

    def copy(self, part: str, name: str) -> str:
        """An event's copy gets copies of its tasks. A task's copy joins the event that is open."""
        keys = copy.deepcopy(item(self._data, part, name))
        new = self._free(self._ask(f"The name of the copy of {name}:", "Copy", proposal=self._unused(f"{name}_copy")))
        keys.pop("basic_event", None)  # Two events cannot be one in the risk model.
        keys.pop("review", None)  # Nobody has looked at the copy.
        self._data[part][new] = keys
        if part == "tasks":
            return self._joined(new, f"copying {name}")
        copies: dict[str, str] = {}
        for members, i in list(member_places(keys)):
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
        self._word_question(f"Remove {name}?", "Remove", details or ["Nothing depends on it."], always=True)
        for removed in gone if part != "combinations" else ():
            self._take_out_everywhere(removed)
        del self._data[part][name]
        if isinstance(held := (self._data.get("risk_model") or {}).get("held"), dict):
            known_as = {key(name), key(checked.basic_events.get(name, name))} if part != "tasks" else set()
            self._data["risk_model"]["held"] = {typed: held[typed] for typed in held if key(typed) not in known_as}
        for task in gone[1:]:
            del self._data["tasks"][task]
        keep_shared(self._study, self._data, self._ask)
        self.view = {word: shown for word, shown in self.view.items() if shown not in gone}
        return f"removing {name}"

    def _keep_in_risk_model(self, event: str, new: str) -> None:
        """The cut sets go on knowing an event by the name that it had when they were attached."""
        if self._data.get("risk_model"):
            keys = self._data["events"][event]
            known_as = keys.get("basic_event") or event
            put(keys, "basic_event", known_as if known_as != new else None)

    def _take_out_everywhere(self, name: str) -> None:
        """Of a task or an event. What cannot do without it goes."""
        checked = self._study.checked
        for keys in self._data["events"].values():
            remove_member(keys, lambda typed: self._meant(typed) == name)
        for task in (task for task, other_task in checked.tasks.items() if other_task.earlier == name):
            del self._data["tasks"][task]["depends_on"]
        for other, combination in checked.combinations.items():
            if name in combination.events:
                del self._data["combinations"][other]

    def _dependents(self, gone: list[str]) -> list[str]:
        checked = self._study.checked
        holders = {gate.event: None for gate in checked.gates.values() if set(gate.members) & set(gone)}
        events = [name for name in checked.spec.events if name not in gone and set(checked.behind([name])) & set(gone)]
        combinations = {name: set(combination.events) for name, combination in checked.combinations.items()}
        affected = {
            "It is taken out of these events": [name for name in holders if name not in gone],
            "These events change with it": [name for name in events if name not in holders],
            "These combinations go too": [name for name, members in combinations.items() if members & set(gone)],
            "These combinations change": [
                name for name, members in combinations.items() if members & set(events) and not members & set(gone)
            ],
        }
        return [f"{what}: {listed(names)}." for what, names in affected.items() if names]
