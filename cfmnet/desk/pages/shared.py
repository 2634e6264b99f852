"""The page of the shared PIFs, and the controls for them at a task's questions."""

from collections import Counter
from typing import Any

from ...core.answers import by_name
from ...core.graphs import reach
from ...core.names import key
from ...core.network import Network
from ...inference.advice import answerable_nodes
from ...study.checked import CheckedStudy
from ...study.findings import FindingTopic
from ..shared_forms import frequency_boxes
from ..shared_upkeep import entries_of, spelt
from .shown import Shown, View

_GROUPS = {"pif": "PIFs", "question": "Questions"}


def shared_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_shared.html."""
    checked = shown.checked
    event_of = {member: gate.event for gate in reversed(list(checked.gates.values())) for member in gate.members}
    views = {task: {"event": event_of[task]} if task in event_of else {} for task in checked.sharers}
    follower = view.get("follower") if view.get("follower") in checked.sharers else None
    nodes = _free_nodes(checked, follower) if follower else []
    node = view.get("node") if view.get("node") in nodes else None
    return {
        "pifs": [_pif(shown, name) for name in checked.definitions.places],
        "views": {task: event | {"task": task} for task, event in views.items()},
        "suggestions": [finding for finding in shown.findings if finding.topic is FindingTopic.UNSHARED],
        "candidates": _candidates(checked),
        "new": {"task": follower, "nodes": nodes, "node": node},
    }


def at_questions(shown: Shown, task: str, opened: str | None) -> dict[str, Any]:
    """What a task's questions have to do with shared PIFs. Only the `opened` one has the forms to share or link it."""
    checked, sharer = shown.checked, shown.checked.sharers[task]
    named = {name: checked.definitions.by_name[name].states for name in checked.definitions.places}
    values = {
        "named": named,
        "names": sharer.names,
        "links": sharer.links,
        "namesakes": [node for node, link in sharer.links.items() if key(node) == key(link.shared)],
        "states": sharer.network.states,
    }
    if not opened or opened not in _free_nodes(checked, task):
        return values | {"opened": None}
    others = [other for other in checked.sharers if other != task and opened in _free_nodes(checked, other)]
    return values | {"opened": opened, "others": others}


def _pif(shown: Shown, name: str) -> dict[str, Any]:
    checked, entries = shown.checked, entries_of(shown.file.data)
    definitions, keys = checked.definitions, entries[spelt(entries, name)]
    definition = definitions.by_name[name]
    kind = definition.network.kinds[definition.node]
    followers = {task: sharer for task, sharer in checked.sharers.items() if name in sharer.node_called}
    holder = str(checked.given_at[name][1]) if name in checked.given_at else None
    asking = (other for other in followers if not checked.tasks[other].spec.assessment)
    task = checked.tasks[holder or next(asking, None) or next(iter(followers))]
    node = followers[task.name].node_called[name]
    parents = {other: each.parents for other, each in definitions.by_name.items()}
    behind = reach(parents, [name]) - {name} - definition.network.helpers
    return {
        "name": name,
        "node": kind.node,
        "states": definition.states,
        "definer": definition.task if keys else None,
        "definers": _definers(checked, name, definition.task if keys else None, is_alike=not keys),
        "is_own": not definition.task,
        "has_boxes": frequency_boxes(keys, definition.states) is not None,
        "listing": followers[task.name].listing(node) if definition.link else kind.describe(),
        "behind": [other for other in parents if other in behind],
        "asked_at": (task.name, node),
        "answer": by_name(task.answers[node], definition.states) if node in task.answers else None,
        "assumed": kind.node.assume if node in followers[task.name].network.assumed else None,
        "justification": task.justifications.get(node),
        "followers": {
            other: {
                linked: link.by_state(definition.states, sharer.model.states[linked])
                for linked, link in sharer.links.items()
                if link.shared == name
            }
            for other, sharer in followers.items()
        },
    }


def _definers(checked: CheckedStudy, name: str, current: str | None, *, is_alike: bool) -> dict[str, str]:
    """The choices of who defines a PIF: one task for each model that has it. An empty name is the present choice."""
    first: dict[Network, str] = {}
    for task in [*([current] if current else []), *checked.models]:
        first.setdefault(checked.models[task].engine.network, task)
    tasks = [task for network, task in first.items() if key(name) in map(key, network.visible)]
    present = {} if current else {"": "Every model that has it, alike" if is_alike else "This study"}
    return present | {task: f"The model of {task} ({checked.models[task].name})" for task in tasks}


def _free_nodes(checked: CheckedStudy, task: str) -> list[str]:
    """A task's questions that are neither shared nor linked."""
    model, sharer = checked.models[task], checked.sharers[task]
    nodes = answerable_nodes(model.spec, model.engine.network)
    return [node for node in nodes if node not in sharer.names and node not in sharer.links]


def _candidates(checked: CheckedStudy) -> dict[str, dict[str, str]]:
    """What several tasks have and do not share, in groups, each with the words of its choice."""
    users = Counter(checked.sharers.values())
    counts, first = Counter[str](), dict[str, tuple[str, str]]()
    for sharer, task in {sharer: task for task, sharer in checked.sharers.items()}.items():
        for node in _free_nodes(checked, task):
            counts[key(node)] += users[sharer]
            first.setdefault(key(node), (node, checked.models[task].spec.nodes[node].role))
    several = [(*first[name], count) for name, count in sorted(counts.items()) if count > 1]
    return {
        title: {node: f"{node} ({count} tasks)" for node, role, count in several if role == wanted}
        for wanted, title in _GROUPS.items()
    }
