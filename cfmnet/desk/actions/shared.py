"""Sharing a PIF, defining it, and linking a task's question to it."""

from collections.abc import Mapping, Sequence

from ...core.errors import InputError
from ...core.names import Names, key, listed
from ...study.definitions import define_alike
from ...study.events import all_happen
from ...study.sharing import Sharer
from ...study.unshared import suggested_sharing
from ..preview import moved_means
from ..shared_forms import link_keys, read_frequencies
from ..shared_upkeep import ask_for_states, entries_of, keep_shared, put_entries, spelt
from ..study_data import Data, item, key_of, one_line, put
from .base import Editing


class SharedActions(Editing):
    """What can move the HEPs of tasks that are not on the page first says how far."""

    def share(self, node: str, task: str = "") -> str:
        """All tasks that have the PIF get one state of it. Their models define it if they agree, or else `task`'s."""
        checked, models = self._study.checked, self._study.checked.models
        having = [name for name, sharer in checked.sharers.items() if _has(sharer, node) and node not in sharer.links]
        if not having:
            raise InputError(f"No task has {node}." if node else "Choose a PIF first.")
        definer = task if task in having else having[0]
        distinct = {models[name].engine.network: models[name] for name in having}
        agree = all(define_alike(node, models[definer], model) for model in distinct.values())
        is_named_alike = all(node in network.visible for network in distinct)
        self._share({node: None if agree and is_named_alike else {"from": definer}})
        return f"sharing {node}"

    def share_suggested(self, event: str) -> str:
        """The PIFs that an event's tasks leave open and unshared."""
        item(self._data, "events", event)
        if not (sources := suggested_sharing(self._study.checked, event, lambda study: all_happen(study, [event]))):
            raise InputError(f"The tasks of {event} no longer leave a PIF open and unshared.")
        self._share({node: {"from": task} for node, task in sources.items()})
        return f"sharing {listed(sources)}"

    def define_shared(
        self, task: str, node: str, name: str, states: list[str], frequencies: list[str], linked: list[str]
    ) -> str:
        """A new shared PIF, with its first link. The lists are the rows of a table, some of which may be empty."""
        name, sharer = self._free(name), self._sharer(task)
        rows = [row for row in zip(map(one_line, states), frequencies, linked, strict=True) if row[0] or row[1]]
        names = [state for state, _, _ in rows]
        if len(names) < 2 or not all(names) or len(set(map(key, names))) < len(names):
            raise InputError("Give two states or more, each with a name of its own.")
        self._require_unshared(name)
        definition: Data = {"states": names}
        put(definition, "probabilities", read_frequencies({state: frequency for state, frequency, _ in rows}))
        put_entries(self._data, entries_of(self._data) | {name: definition})
        link = link_keys(name, names, [state for _, _, state in rows])
        if name != node or any(shared != own for shared, own in link["states"].items()):
            self._put_link(task, node, link)
        self._settle()
        having = [other for other, model in self._study.checked.sharers.items() if other == task or _has(model, name)]
        if (details := self._on_answer(task, node, name, sharer)) or having[1:]:
            self._confirm(f"Define {name}?", "Define", details, having)
        self.view = {"page": "shared", "focus": f"pif-{name}"} if "page" in self.view else self._at_question(node)
        return f"defining {name}"

    def give_frequencies(self, name: str, frequencies: list[str]) -> str:
        """The study defines the PIF itself, with the states that it has."""
        typed = spelt(entries := entries_of(self._data), name)
        states = self._study.checked.definitions.by_name[name].states
        if not (given := read_frequencies(dict(zip(states, frequencies, strict=True)))):
            raise InputError("Give the frequencies first.")
        words = {word: text for word, text in (entries[typed] or {}).items() if word in ("label", "text", "guidance")}
        put_entries(self._data, entries | {typed: {"states": list(states), **words, "probabilities": given}})
        self._settle()
        self._confirm(f"Define {name} by these frequencies?", "Define")
        return f"defining {name} by its frequencies"

    def take_definition(self, name: str, task: str) -> str:
        """As a task's model defines it, with all that lies behind it."""
        typed = spelt(entries := entries_of(self._data), name)
        model = self._sharer(task).model
        states = model.states[Names(model.visible, f"a PIF of {task}").name(name)]
        put_entries(self._data, entries | {typed: {"from": task}})
        if set(states) != set(self._study.checked.definitions.by_name[name].states):
            self._link_again(name, states)
        self._settle()
        self._confirm(f"Define {name} as the model of {task} does?", "Define")
        return f"taking the definition of {name} from {task}"

    def stop_sharing(self, name: str) -> str:
        """Its links go. Each task keeps the answer that held for it, as its own."""
        entries, definitions = entries_of(self._data), self._study.checked.definitions
        del entries[spelt(entries, name)]
        own = {other: definition for other, definition in definitions.by_name.items() if not definition.task}
        if resting := [other for other, definition in own.items() if name in definition.parents]:
            raise InputError(f"The definition of {listed(resting)} rests on {name}.", "Stop sharing that first.")
        put_entries(self._data, entries)
        for task, node in self._linked_to(name):
            self._put_link(task, node, None)
        self._settle()
        details = ["Each task then has a state of its own, and keeps the answer that it has."]
        self._confirm(f"Stop sharing {name}?", "Stop sharing", details)
        return f"no longer sharing {name}"

    def link(self, task: str, node: str, shared: str, states: list[str]) -> str:
        """`states` are the question's, one for each state of the shared PIF."""
        sharer = self._sharer(task)
        spelt(entries_of(self._data), shared)
        self._put_link(task, node, link_keys(shared, self._study.checked.definitions.by_name[shared].states, states))
        self._settle()
        if details := self._on_answer(task, node, shared, sharer):
            self._confirm(f"Link {node} to {shared}?", "Link", details)
        self.view = self._at_question(node)
        return f"linking {node} to {shared}"

    def unlink(self, task: str, node: str) -> str:
        """A shared PIF goes with the last task that follows it."""
        link = self._sharer(task).links.get(node)
        self._put_link(task, node, None)
        self._settle()
        if link and key(link.shared) not in map(key, entries_of(self._data)):
            details = [f"No other task follows {link.shared}, so it is no longer a shared PIF."]
            self._confirm(f"Remove the link of {node}?", "Remove", details)
        return f"removing the link of {node}"

    def choose_follower(self, task: str, node: str = "") -> str:
        """The question that a new shared PIF will first be linked to. The study stays as it is."""
        self.view = {"page": "shared", "follower": task, **({"node": node} if node else {}), "focus": "new-pif"}
        return ""

    def _share(self, entries: Mapping[str, Data | None]) -> None:
        for node in entries:
            self._require_unshared(node)
        put_entries(self._data, entries_of(self._data) | dict(entries))
        self._settle()
        having = [task for task, sharer in self._study.checked.sharers.items() if any(_has(sharer, n) for n in entries)]
        details = [
            f"{node} will be as the model of {keys['from']} defines it." for node, keys in entries.items() if keys
        ]
        self._confirm(f"Share {listed(entries)}?", "Share", details, having)

    def _require_unshared(self, name: str) -> None:
        if key(name) in map(key, entries_of(self._data)):
            raise InputError(f"{name} is a shared PIF already.")

    def _sharer(self, task: str) -> Sharer:
        item(self._data, "tasks", task)
        if task not in self._study.checked.sharers:
            raise InputError(f"{task} no longer has a model.")
        return self._study.checked.sharers[task]

    def _linked_to(self, name: str) -> list[tuple[str, str]]:
        """Each task and question whose link the file holds."""
        links = self._study.checked.definitions.links
        return [(task, node) for task in links for node, link in links[task].items() if link.shared == name]

    def _link_again(self, name: str, shared_states: Sequence[str]) -> None:
        """To a PIF that gets other states. A question of the same name follows it without a link, if it can."""
        for task, node in self._linked_to(name):
            link, states = None, self._sharer(task).model.states[node]
            if key(node) != key(name):
                chosen = ask_for_states(self._ask, f"{node} in {task}", states, name, shared_states)
                link = link_keys(name, shared_states, chosen)
            self._put_link(task, node, link)

    def _put_link(self, task: str, node: str, link: Data | None) -> None:
        keys, model = self._data["tasks"][task], self._sharer(task).model
        links = keys.get("links") or {}
        put(links, key_of(node, links, model), link)
        put(keys, "links", links)

    def _at_question(self, node: str) -> dict[str, str]:
        return {word: name for word, name in self.view.items() if word != "link"} | {"focus": f"sharing-{node}"}

    def _on_answer(self, task: str, node: str, shared: str, sharer: Sharer) -> list[str]:
        if node not in self._study.checked.tasks[task].answers or node in sharer.links:
            return []
        return [f"{node} has an answer, which then tells the state of {shared} to every task that follows it."]

    def _settle(self) -> None:
        keep_shared(self._study, self._data, self._ask)

    def _confirm(self, question: str, verb: str, details: Sequence[str] = (), having: Sequence[str] = ()) -> None:
        """With the events' means before and after. `having` are the tasks that come to have one state."""
        tasks = [f"These tasks then have one state of it, and one answer: {listed(having)}."] if having[1:] else []
        self._word_question(question, verb, [*tasks, *details, *moved_means(self._study, self._data)], always=True)


def _has(sharer: Sharer, node: str) -> bool:
    return Names(sharer.model.visible, "").find(node) is not None
