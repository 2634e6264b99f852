"""What a study says, as plain data that does not depend on how its file is spelt.

Saved sign-offs hold hashes of `behind_event`, so what that returns for a released study must never change.
"""

import json
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ..core.answers import by_name
from ..core.graphs import reach
from ..core.schema import RULE_MARK, Part
from ..formats.bundled import bundled
from ..formats.files import text_digest
from ..study.checked import CheckedStudy
from ..study.task_types.with_model import ModelKeys
from .model import OpenModel
from .shelf import UsedModel

Data = dict[str, Any]


class Contents:
    """Names are spelt as they are declared, figures are numbers, and a key that is empty or as by default is absent."""

    def __init__(self, study: CheckedStudy, models: Mapping[str, UsedModel]) -> None:
        self._study, self._models = study, models

    def event(self, name: str) -> Data:
        """Its keys, without its review."""
        keys = _given(self._study.spec.events[name], {"any", "all", "review"})
        return self._gate(name) | keys | {"basic_event": self._study.basic_events[name]}

    def task(self, name: str) -> Data:
        """Its keys, with its answers in one place. The state of a shared node is under `shared`."""
        task = self._study.tasks[name]
        keys = _given(task.spec, set(ModelKeys.model_fields))
        if task.earlier:
            keys["depends_on"]["task"] = task.earlier
        if not task.model:
            return keys
        own = [node for node in task.answers if node not in self._study.sharers[name].nodes]
        answers = {node: {"state": self._state(name, node)} for node in own}
        for node, why in task.type.justifications.items():
            answers.setdefault(node, {})["justification"] = why.strip()
        return self._model(name) | _without_empty({"answers": answers}) | keys

    def shared(self, name: str) -> Data:
        """Who defines a shared node, if `shared` names it, and its state, if a task answers it."""
        study, definition = self._study, self._study.definitions.by_name[name]
        keys: Data = {}
        if name in study.definitions.places:
            keys["definition"] = self._definition(name)
        if place := study.given_at.get(name):
            task = str(place[1])
            keys["state"] = self._state(task, study.sharers[task].node_called[name])
        return {} if definition.node in definition.network.helpers else keys

    def behind_event(self, name: str) -> Data:
        """All that a reviewer of one event has looked at."""
        study, behind = self._study, self._study.behind([name])
        tasks = [task for task in behind if task in study.tasks]
        with_model = [task for task in tasks if task in study.sharers]
        informants, models = self._informants(with_model), {self._models[task].model for task in with_model}
        shared = {node for task in (*with_model, *informants) for node in self._shared_by(task, informants.get(task))}
        parts = {
            "event": self.event(name),
            "members": {event: self.event(event) for event in behind if event in study.spec.events and event != name},
            "tasks": {task: self.task(task) for task in tasks},
            "justifications": _without_empty({task: self._borrowed_justifications(task) for task in with_model}),
            "shared": _without_empty({node: self.shared(node) for node in shared}),
            "informants": {task: self._telling(task, nodes) for task, nodes in informants.items()},
            "independent_tasks": "yes" if study.spec.independent_tasks and len(models) < len(with_model) else "",
        }
        return _without_empty(parts)

    def _gate(self, name: str) -> Data:
        gate, events = self._study.gates[name], self._study.spec.events
        is_inner = {member: member in self._study.gates and member not in events for member in gate.members}
        members = [self._gate(member) if is_inner[member] else member for member in gate.members]
        return {gate.kind if len(members) > 1 else "any": sorted(members, key=str)}

    def _state(self, task: str, node: str) -> str | dict[str, float]:
        return by_name(self._study.tasks[task].answers[node], self._study.sharers[task].network.states[node])

    def _model(self, task: str) -> Data:
        """The model of a task, what is asked of it, and the nodes that follow shared ones."""
        model, definitions = self._models[task].model, self._study.definitions
        network, links = model.compiled.network, {}
        for node, link in definitions.links[task].items():
            states = (network.states[node][position] for position in link.states)
            pairs = zip(definitions.by_name[link.shared].states, states, strict=True)
            links[node] = {"node": link.shared, "states": dict(pairs)}
        node, failure = network.failure
        target = "" if (node, failure) == (network.outcome, network.method.failure) else network.states[node][failure]
        return _without_empty({"model": model_identity(model), "target": target and f"{node}={target}", "links": links})

    def _definition(self, name: str) -> Data | str:
        study, definition = self._study, self._study.definitions.by_name[name]
        if definition.is_alike:
            return "as its models define it"
        if definition.task:
            return {"from": definition.task, **self._model(definition.task)}
        assert isinstance(study.spec.shared, dict)
        keys = definition.network.kinds[name].node.model_dump(exclude_unset=True)
        keys = {word.removeprefix(RULE_MARK): value for word, value in keys.items()}
        return {word: value for word, value in keys.items() if word in (study.spec.shared[name] or {})}

    def _borrowed_justifications(self, name: str) -> dict[str, str]:
        """Those that other tasks give for its shared nodes."""
        task = self._study.tasks[name]
        return {node: why.strip() for node, why in task.justifications.items() if node not in task.type.justifications}

    def _shared_by(self, task: str, nodes: frozenset[str] | None) -> set[str]:
        """The shared nodes of a task, or those among some of its nodes."""
        return {name for node, name in self._study.sharers[task].names.items() if nodes is None or node in nodes}

    def _informants(self, tasks: list[str]) -> dict[str, frozenset[str]]:
        """The other tasks whose answers say something of these tasks' open shared nodes, each with those answers."""
        study = self._study
        unknown = {study.name_of(task, node) for task in tasks for node in study.open_shared(task)}
        found: dict[str, frozenset[str]] = {}
        while True:
            before = len(unknown)
            for task in (task for task in study.informants if unknown and task not in tasks):
                parents, is_open = study.sharers[task].network.parents, study.open_shared(task)
                for node in study.informants[task].intersection(study.tasks[task].answers):
                    behind = reach(parents, [node])
                    if not unknown.isdisjoint(names := {study.name_of(task, cause) for cause in behind & is_open}):
                        found[task] = found.get(task, frozenset()) | behind
                        unknown |= names
            if len(unknown) == before:
                return found

    def _telling(self, task: str, nodes: frozenset[str]) -> Data:
        """What an informant contributes."""
        answers = {node: self._state(task, node) for node in self._study.tasks[task].answers if node in nodes}
        return {"answers": answers, **self._model(task)}


@lru_cache(maxsize=64)
def model_identity(model: OpenModel) -> str:
    """A bundled model's name, which outlasts a release that rewords it. For any other, a hash of its keys."""
    snapshot = model.document.snapshot
    for name, path in bundled("model").items():
        if snapshot and snapshot.path == path.resolve() and model.document.text:
            return name
    return data_digest(model.compiled.spec.plain())


def data_digest(data: Any) -> str:
    """The SHA-256 of plain data, in any order of its keys, and however an editor encodes an accent or a space."""
    text = json.dumps(data, sort_keys=True, ensure_ascii=False).replace("\u00a0", " ")
    return text_digest(unicodedata.normalize("NFC", text))


def _given(part: Part, apart_from: set[str]) -> Data:
    keys = part.model_dump(exclude_defaults=True, exclude=apart_from)
    return _without_empty({word: value.strip() if isinstance(value, str) else value for word, value in keys.items()})


def _without_empty(keys: Data) -> Data:
    """A figure of 0 is not empty, and neither is a key that says no."""
    return {word: value for word, value in keys.items() if value not in (None, "", [], {})}
