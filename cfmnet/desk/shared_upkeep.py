"""After a change of tasks or links: the shared PIFs keep their definitions, and each task its answers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.answers import by_name
from ..core.errors import InputError
from ..core.graphs import reach
from ..core.names import Names, key, listed
from ..core.network import Network
from ..inference.queries import read_evidence
from ..opened.study import OpenStudy
from ..results.result import attempt
from ..study.checked import CheckedStudy
from ..study.definitions import Definitions, define_alike
from ..study.schema import TaskSpec
from ..study.sharing import Sharer, sharers
from ..study.task_types.task_type import TaskModel
from ..study.task_types.with_model import LinkSpec
from .shared_forms import link_keys
from .study_data import Data, answer_as_text, key_of, node_in, put

Ask = Callable[[str, str, list[str] | None, str | None], str]
"""Takes a question, its button, its details and the text that it proposes, and gives the analyst's reply."""
Models = Mapping[str, TaskModel]


def entries_of(data: Data) -> Data:
    """What stands under `shared`, by name. A list of names gives each no keys."""
    shared = data.get("shared") or {}
    return dict(shared) if isinstance(shared, dict) else dict.fromkeys(shared)


def put_entries(data: Data, entries: Data) -> None:
    """The file keeps its list of names for as long as no name has keys."""
    is_list = not isinstance(data.get("shared"), dict) and not any(entries.values())
    put(data, "shared", list(entries) if is_list else entries)


def spelt(entries: Data, name: str) -> str:
    """A shared PIF's name as the file has it."""
    for typed in entries:
        if key(typed) == key(name):
            return typed
    raise InputError(f"{name} is no longer a shared PIF.")


def keep_shared(study: OpenStudy, data: Data, ask: Ask) -> None:
    """`data` is the study's, with tasks, links or shared PIFs added, removed or changed, but none renamed."""
    if not (data.get("shared") or study.spec.shared):
        return
    models = models_of(study, data)
    _drop_unfollowed(study.checked, data, models)
    _keep_definitions(study, data, models, ask)
    _ask_for_links(data, models, ask)
    _keep_answers(study.checked, data, models, sharers(_definitions(data, models), models))


def models_of(study: OpenStudy, data: Data) -> Models:
    """By task, for a changed copy of the study's data."""
    opened = {name: study.shelf.open(TaskSpec.model_validate(keys)) for name, keys in data["tasks"].items()}
    return {name: used.for_task for name, used in opened.items() if used}


def _links(data: Data, task: str) -> dict[str, LinkSpec]:
    return {node: LinkSpec.model_validate(link) for node, link in (data["tasks"][task].get("links") or {}).items()}


def _definitions(data: Data, models: Models) -> Definitions:
    return Definitions(data.get("shared") or {}, models, {task: _links(data, task) for task in models})


def _drop_unfollowed(old: CheckedStudy, data: Data, models: Models) -> None:
    """A study refuses a shared PIF that no task has or links to."""
    followed = {
        key(node) for network in {model.engine.network for model in models.values()} for node in network.visible
    }
    followed |= {key(link.node) for task in models for link in _links(data, task).values()}
    parents = {name: definition.parents for name, definition in old.definitions.by_name.items()}
    followed |= set(map(key, reach(parents, [name for name in parents if key(name) in followed])))
    entries = entries_of(data)
    if len(kept := {name: keys for name, keys in entries.items() if key(name) in followed}) < len(entries):
        put_entries(data, kept)


def _keep_definitions(study: OpenStudy, data: Data, models: Models, ask: Ask) -> None:
    """A PIF that a task's model defined is taken from a task whose model still defines it so."""
    old, before, entries = study.checked, entries_of(study.document.data), entries_of(data)
    for typed, keys in entries.items():
        name = next((name for name in old.definitions.places if key(name) == key(typed)), None)
        if name is None or keys != before.get(typed) or not (definer := old.definitions.by_name[name].task):
            continue
        having = _definers(data, models, name, definer if keys else None)
        by_network = {models[task].engine.network: models[task] for task in having}
        fitting = {network for network, model in by_network.items() if define_alike(name, old.models[definer], model)}
        alike = [task for task in having if models[task].engine.network in fitting]
        if (definer in alike) if keys else (alike and alike == having):
            continue
        if not alike:
            _confirm_other_definition(old, data, models, name, having, ask)
        successor = (alike or having)[0]
        put_entries(data, entries_of(data) | {typed: {"from": successor}})


def _definers(data: Data, models: Models, name: str, named: str | None) -> list[str]:
    """The tasks whose models could define a PIF. Only the one that its `from` names may also link it."""
    having = [task for task, model in models.items() if key(name) in map(key, model.engine.network.visible)]
    return [task for task in having if task == named or key(name) not in map(key, _links(data, task))]


def _confirm_other_definition(
    old: CheckedStudy, data: Data, models: Models, name: str, having: list[str], ask: Ask
) -> None:
    """No model defines the PIF as before. The first that has it may take over, if the links to it still fit."""
    definition = old.definitions.by_name[name]
    offered = models[having[0]].engine.network.states if having else {}
    states = next((states for node, states in offered.items() if key(node) == key(name)), ())
    is_linked = any(key(link.node) == key(name) for task in models for link in _links(data, task).values())
    if not states or (is_linked and set(states) != set(definition.states)):
        raise InputError(
            f"The shared PIF {name} is defined by the model of {definition.task}, and other tasks follow it.",
            "On the page of shared PIFs, first give it frequencies of its own, or stop sharing it.",
        )
    if others := [task for task in models if task != definition.task and _follows(old, task, name)]:
        details = [f"These tasks follow it, and may change with it: {listed(others)}."]
        ask(f"The shared PIF {name} will be as the model of {having[0]} defines it.", "Go on", details, None)


def _follows(study: CheckedStudy, task: str, name: str) -> bool:
    return task in study.sharers and name in study.sharers[task].definitions


def _ask_for_links(data: Data, models: Models, ask: Ask) -> None:
    """A question with a shared PIF's name follows it, so it needs a state for each of that one's."""
    definitions = _definitions(data, models)
    shared = {key(name): name for name in definitions.places}
    replies: dict[tuple[Network, str], list[str]] = {}
    for task, model in models.items():
        network = model.engine.network
        for node in network.visible:
            if key(node) not in shared or node in definitions.links[task] or node == network.failure[0]:
                continue
            name, states = shared[key(node)], network.states[node]
            shared_states = definitions.by_name[name].states
            if set(map(key, shared_states)) <= set(map(key, states)):
                continue
            if (network, node) not in replies:
                replies[network, node] = ask_for_states(ask, f"{node} in {task}", states, name, shared_states)
            data["tasks"][task].setdefault("links", {})[node] = link_keys(name, shared_states, replies[network, node])


def ask_for_states(
    ask: Ask, question: str, states: Sequence[str], name: str, shared_states: Sequence[str]
) -> list[str]:
    """A question's state for each of a shared PIF's: the one of the same name, or else the analyst's choice."""
    known, details = Names(states, f"a state of {question}"), [f"Type one of its states: {listed(states, 99)}."]
    return [
        known.name(ask(f"When the shared {name} is {state}, {question} is:", "Link", details, ""))
        if known.find(state) is None
        else known.name(state)
        for state in shared_states
    ]


class _InForce(NamedTuple):
    """What held for a question of a task because of a shared PIF."""

    node: str
    state: str | Mapping[str, float] | None
    justification: str | None


def _keep_answers(old: CheckedStudy, data: Data, models: Models, new: Mapping[str, Sharer]) -> None:
    """A shared answer stands in one task and holds for all. It is written wherever it would else stop holding."""
    for task in new.keys() & old.sharers.keys():
        _drop_answers(data["tasks"][task], old.sharers[task], new[task].network)
    held = {
        (sharer.names.get(node, (task, node)), word)
        for task, sharer in new.items()
        for node, word in _given(data["tasks"][task], models[task], sharer.network)
    }
    for task in (task for task in new if task in old.sharers):
        keys, network = data["tasks"][task], new[task].network
        for node, state, justification in _in_force(old, task, new[task]):
            if state and attempt(lambda: read_evidence(network, {node: state}))[1]:  # noqa: B023
                continue
            for word, value in (("state", answer_as_text(state)), ("justification", justification)):
                if value and (place := (new[task].names.get(node, (task, node)), word)) not in held:
                    held.add(place)
                    answers = keys.setdefault("answers", {})
                    typed = key_of(node, answers, network)
                    answers[typed] = {**(answers.get(typed) or {}), word: value}


def _in_force(old: CheckedStudy, name: str, new: Sharer) -> Iterator[_InForce]:
    """By the task's questions as they are to be. One whose link goes keeps the state that the link gave it."""
    task, sharer = old.tasks[name], old.sharers[name]
    apart = set(new.network.visible).difference(new.links)
    for node, shared in sharer.names.items():
        state = by_name(task.answers[node], sharer.network.states[node]) if node in task.answers else None
        justification = task.justifications.get(node)
        if question := new.node_called.get(shared) or (node in apart and node):
            yield _InForce(question, state, justification)
        for linked, link in sharer.links.items():
            if state and link.shared == shared and linked in apart and linked not in new.names:
                states = link.by_state(sharer.network.states[node], sharer.network.states[linked])
                yield _InForce(linked, _through(states, state), justification)


def _through(states: Mapping[str, str], answer: str | Mapping[str, float]) -> str | Mapping[str, float]:
    """The answer to a linked question, given that to the shared PIF."""
    if isinstance(answer, str):
        return states[answer]
    chances: dict[str, float] = {}
    for state, chance in answer.items():
        chances[states[state]] = chances.get(states[state], 0) + chance
    return chances


def _drop_answers(keys: Data, old: Sharer, network: Network) -> None:
    """Those to shared PIFs that the task has no more."""
    for part in (part for part in ("evidence", "answers") if keys.get(part)):
        shared = [typed for typed in keys[part] if node_in(old.network, typed) in old.names]
        gone = [typed for typed in shared if not node_in(network, typed)]
        put(keys, part, {typed: given for typed, given in keys[part].items() if typed not in gone})


def _given(keys: Data, model: TaskModel, network: Network) -> Iterator[tuple[str, str]]:
    """Each node for which a task itself has a `state` or a `justification`, and which of the two."""
    entries = [(typed, entry.model_dump()) for typed, entry in model.saved.items()]
    entries += [(typed, {"state": state}) for typed, state in (keys.get("evidence") or {}).items()]
    for typed, entry in [*entries, *(keys.get("answers") or {}).items()]:
        if node := node_in(network, typed):
            yield from ((node, word) for word, value in (entry or {}).items() if value)
