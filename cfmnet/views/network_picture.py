"""A model as a picture: nodes shaded by role, with their probabilities as bars."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.figures import figure, words
from ..core.graphs import reach
from .describe import by_group, label
from .layout import MARGIN, PAGE, Placement, lay_out
from .scene import ACCENT, INK, MUTED, Box, Label, Scene, text_width, wrapped

if TYPE_CHECKING:
    from ..results.probabilities import NodeProbabilities
    from ..results.subject import Subject
    from ..study.checked import CheckedStudy

ROLES = {
    "question": ("Question", "#ffffff"),
    "pif": ("PIF", "#d7e6f5"),
    "cognitive": ("Cognitive", "#ececec"),
    "error_mode": ("Error mode", "#fbe9c4"),
    "target": ("Target", "#f6cfc4"),
    "error_cause": ("Error cause", "#e1eedb"),
    "shared": ("Shared node", "#d7e6f5"),
    "task": ("Task", "#fbe9c4"),
    "event": ("Event", "#f6cfc4"),
}
_STAGES = {"question": 0, "pif": 1, "shared": 1, "cognitive": 2, "error_cause": 3, "error_mode": 4, "task": 4}
"""The order of the columns. Targets and events come last."""
_TITLE, _SMALL, _PAD, _ROW, _BAR, _VALUE = 9.0, 8.0, 4.0, 10.5, 20.0, 37.0
_LINE = 1.25 * _TITLE


class _Card(NamedTuple):
    title: tuple[str, ...]
    states: tuple[tuple[str, ...], ...]
    """The lines of each state's name; none where the node shows no bars."""
    details: tuple[str, ...] = ()
    """Lines of small print, in place of bars."""

    def narrowed(self) -> "_Card":
        """With the title in more lines, four at most, if that saves width."""
        for room in (max(self._replace(title=()).size[0] - 2 * _PAD, 62), 85):
            if len(title := wrapped(" ".join(self.title), _TITLE, room, bool(self.states))) <= 4:
                return self._replace(title=tuple(title))
        return self

    @property
    def size(self) -> tuple[float, float]:
        names = [text_width(line, _SMALL) + _BAR + _VALUE + 5 for lines in self.states for line in lines]
        names += [text_width(line, _SMALL) for line in self.details]
        width = max([40, *(text_width(line, _TITLE, bool(self.states)) for line in self.title), *names])
        return width + 2 * _PAD + 2, 2 * _PAD + _LINE * len(self.title) + _ROW * len(names) + (2 if names else 0)


def network_scene(
    model: "Subject", probabilities: "NodeProbabilities | None" = None, *, reduced: bool = False
) -> Scene:
    """With probabilities, each node that has numbers shows them as bars."""
    network = model.network
    evidence, marginals, fixed = probabilities or ({}, {}, {})
    parents, groups = _with_groups(model, model.structure.parents if reduced else model.compiled.causes, evidence)
    shown = network.parents if probabilities else {}
    cards = {name: _Card(tuple(wrapped(title, _TITLE, 190)), ()) for name, title in groups.items()}
    for name in (name for name in parents if name not in groups):
        states = tuple(
            tuple(wrapped(state.replace("_", " "), _SMALL, 110)) for state in network.states[name] if name in shown
        )
        code = f"{name}: " if model.spec.nodes[name].group else ""
        title = wrapped(code + label(model, name), _TITLE, 125 if states else 85, bool(states))
        cards[name] = _Card(tuple(title), states)
    roles = {
        name: "pif" if name == network.outcome or name in groups else model.spec.nodes[name].role for name in parents
    }
    if network.target:
        roles[network.target[0]] = "target"
    return _scene(parents, cards, roles, network.unquantified, marginals, fixed)


def _with_groups(
    model: "Subject", parents: Mapping[str, tuple[str, ...]], evidence: Answers
) -> tuple[dict[str, tuple[str, ...]], dict[str, str]]:
    """Each group gets a box between its questions and what they lead to. A question that is as assumed gets none."""
    assumed = model.network.assumed
    groups = by_group(model, [node for node in parents if not parents[node]])
    groups.pop("", None)
    box = {node: f"#group {title}" for title, members in groups.items() for node in members}
    drawn = {node: tuple(dict.fromkeys(box.get(p, p) for p in above)) for node, above in parents.items()}
    for node in box:
        if node in assumed and evidence.get(node, assumed[node]) == assumed[node]:
            del drawn[node]
    boxes = {box[members[0]]: tuple(node for node in members if node in drawn) for members in groups.values()}
    return boxes | drawn, {box[members[0]]: title for title, members in groups.items()}


def event_scene(study: "CheckedStudy", event: str) -> Scene:
    """What lies behind an event: the shared nodes, the tasks with their recovery and dependence, and the gates."""
    parents: dict[str, tuple[str, ...]] = {}
    cards, roles = {}, {}
    for name in study.behind([event]):
        followed, title = dict[str, tuple[str, ...]](), words(name)
        if gate := study.gates.get(name):
            kind = "OR: any one fails" if gate.kind == "any" else "AND: all fail"
            details = [kind, *([f"floor {gate.floor:g}"] if gate.floor else [])]
            title = title if name == gate.event else details.pop(0)
        else:
            details, followed = _on_task(study, name), _shared_behind(study, name)
        for shared in (shared for shared in followed if shared in study.definitions.places):
            parents[shared], roles[shared] = followed[shared], "shared"
            cards[shared] = _card(words(shared), _on_shared(study, name, shared))
        parents[name] = (*followed.get(name, ()), *study.rests_on[name])
        cards[name], roles[name] = _card(title, details), "event" if gate else "task"
    return _scene(parents, cards, roles, (), {}, {})


def _card(title: str, details: Sequence[str]) -> _Card:
    lines = tuple(line for detail in details for line in wrapped(detail, _SMALL, 110))
    return _Card(tuple(wrapped(title, _TITLE, 110)), (), lines)


def _shared_behind(study: "CheckedStudy", task: str) -> dict[str, tuple[str, ...]]:
    """Those under `shared` that a task follows, each with the ones that it rests on; and so for the task itself."""
    if not (sharer := study.sharers.get(task)):
        return {}
    named = sorted(name for name in sharer.definitions if name in study.definitions.places)
    causes = {name: definition.parents for name, definition in sharer.definitions.items()}
    own = {name for node, name in sharer.names.items() if node in sharer.model.states}
    own |= {link.shared for link in sharer.links.values()}
    through_unnamed = causes | dict.fromkeys(named, ())
    above = {name: reach(through_unnamed, causes[name]) for name in named} | {task: reach(through_unnamed, own)}
    return {name: tuple(other for other in named if other in reached) for name, reached in above.items()}


def _on_shared(study: "CheckedStudy", task: str, name: str) -> list[str]:
    sharer, answers = study.sharers[task], study.tasks[task].answers
    node = sharer.node_called[name]
    if isinstance(answer := answers.get(node, sharer.network.assumed.get(node)), int):
        return [f"{'is' if node in answers else 'assumed'} {words(sharer.network.states[node][answer])}"]
    return ["not sure" if node in answers else "unanswered"]


def _on_task(study: "CheckedStudy", name: str) -> list[str]:
    task = study.tasks[name]
    links = task.sharer.links if task.sharer else {}
    details = [f"{words(node)} follows {words(link.shared)}" for node, link in links.items()]
    details += [f"{task.spec.depends_on.level} dependence"] if task.spec.depends_on else []
    return details + ([f"non-recovery {task.recovery.factor:.3g}"] if task.recovery else [])


def _scene(
    parents: Mapping[str, tuple[str, ...]],
    cards: Mapping[str, _Card],
    roles: Mapping[str, str],
    dashed: Collection[str],
    marginals: Mapping[str, np.ndarray],
    fixed: Mapping[str, str],
) -> Scene:
    arcs, places = _placed(tuple(parents.items()), tuple(cards.items()), tuple(roles.items()))
    if arcs.width > PAGE + 1:
        cards = {name: card.narrowed() for name, card in cards.items()}
        arcs, places = _placed(tuple(parents.items()), tuple(cards.items()), tuple(roles.items()))
    scene = replace(arcs, boxes=[], labels=[])
    for name, card in cards.items():
        x, y, width = places[name]
        outline = (INK, 2.0) if fixed.get(name) == "given" else (MUTED, 0.8)
        scene.boxes.append(Box(x, y, width, card.size[1], ROLES[roles[name]][1], *outline, 4, name in dashed, name))
        for i, line in enumerate(card.title):
            scene.labels.append(
                Label(x + width / 2, y + _PAD + _LINE * (i + 0.78), line, _TITLE, "middle", bool(card.states))
            )
        below = y + _PAD + _LINE * len(card.title) + 2
        for i, line in enumerate(card.details):
            scene.labels.append(Label(x + width / 2, below + _ROW * (i + 0.72), line, _SMALL, "middle", colour=MUTED))
        _bars(scene, card, (x, below, width), marginals.get(name), fixed.get(name))
    _legend(scene, set(roles.values()), any(name in dashed for name in parents))
    return scene


@lru_cache(maxsize=64)
def _placed(
    parents: tuple[tuple[str, tuple[str, ...]], ...],
    cards: tuple[tuple[str, _Card], ...],
    roles: tuple[tuple[str, str], ...],
) -> Placement:
    stages = {name: _STAGES.get(role, len(_STAGES)) for name, role in roles}
    failures = {name for name, role in roles if role == "error_mode"}
    # An event's tasks and gates have that role too, and only hand on what the modes before them give.
    modes = {name for name, above in parents if name in failures and failures.isdisjoint(above)}
    return lay_out(dict(parents), {name: card.size for name, card in cards}, stages, modes)


def _bars(scene: Scene, card: _Card, place: Sequence[float], marginal: np.ndarray | None, fixed: str | None) -> None:
    x, y, width = place
    start = x + width - _PAD - _VALUE - _BAR - 3
    for i, lines in enumerate(card.states):
        p = None if marginal is None else float(marginal[i])
        value = "?" if p is None else (fixed if p else "") if fixed else _short(p)
        scene.labels += [Label(x + _PAD, y + _ROW * (j + 0.72), line, _SMALL) for j, line in enumerate(lines)]
        scene.labels.append(Label(x + width - _PAD, y + _ROW * 0.72, value, _SMALL, "end"))
        scene.boxes.append(Box(start, y + 2, _BAR, _ROW - 4.5, "#ffffff", "#b6bec9", 0.4))
        if p:
            scene.boxes.append(Box(start, y + 2, _BAR * p, _ROW - 4.5, INK if fixed else ACCENT))
        y += _ROW * len(lines)


def _short(p: float) -> str:
    """A probability in seven signs at most."""
    return "<1e-9" if 0 < p < 1e-9 else ">0.999" if 0.9995 <= p < 1 - 1e-12 else figure(p)


def _legend(scene: Scene, roles: set[str], dashed: bool) -> None:
    x, y = MARGIN, scene.height + 2
    for role in (role for role in ROLES if role in roles):
        (text, fill), dash = ROLES[role], dashed and role == "cognitive"
        text = f"{text}, without numbers" if dash else text
        scene.boxes.append(Box(x, y, 14, 9, fill, MUTED, 0.8, 2, dash))
        scene.labels.append(Label(x + 18, y + 7.4, text, 8, colour=MUTED))
        x += 32 + text_width(text, 8)
    scene.width, scene.height = max(scene.width, x), y + 9 + MARGIN
