"""An event in the shape of a compiled model, so that it can be shown and drawn as one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..core.figures import words
from ..core.kind import Kind, Listing
from ..core.names import as_typed, listed
from ..core.schema import FORMAT, Node, Spec
from ..kinds.compiler import Compiled
from . import floors
from .chances import chance_in_words
from .checked import CheckedStudy
from .network import FAILS, Subnetwork, floor_node
from .tasks import Task


class EventNode(Kind):
    """Says what a node of an event is. Its table is built by the study, and `origin` is its kind in a task's model."""

    def __init__(self, name: str, node: Node, summary: str = "", origin: Kind | None = None) -> None:
        self.name, self.node, self.label = name, node, node.label or words(name)
        self._summary, self._origin = summary, origin

    @property
    def failure(self) -> int | None:
        return FAILS if self.node.role == "target" else None

    def describe(self) -> Listing:
        listing = self._origin.describe() if self._origin else Listing("")
        return listing._replace(summary=f"{listing.summary} {self._summary}".strip())


class _Described(NamedTuple):
    kind: EventNode
    causes: tuple[str, ...]


def compile_event(subnetwork: Subnetwork, event: str) -> Compiled:
    """The floors are those for the study's answers. The answers themselves are evidence, and in no table."""
    study, network = subnetwork.study, subnetwork.network
    described = [
        *_model_nodes(subnetwork),
        *(_task_node(subnetwork, study.tasks[task]) for task in subnetwork.tasks),
        *(_gate_node(study, gate, event) for gate in subnetwork.gates),
    ]
    kinds: dict[str, Kind] = {kind.name: kind for kind, _ in described}
    (engine, _), lifted = floors.at_means(subnetwork)
    floor_tables = {node: engine.network.tables[node] for node in map(floor_node, lifted)}
    unquantified = {name: tuple(kind.node.states) for name, kind in kinds.items() if name not in network.states}
    network = replace(
        network,
        states={**network.states, **unquantified},
        tables={**network.tables, **floor_tables},
        kinds=kinds,
        target=(event, FAILS),
        outcome=event,
        helpers=frozenset(network.states.keys() - kinds.keys()),
        unquantified=frozenset(unquantified),
    )
    models = [task.model for task in map(study.tasks.__getitem__, subnetwork.tasks) if task.model]
    limits = [*study.spec.limits, *(f"{model.name}: {limit}" for model in models for limit in model.spec.limits)]
    spec = Spec.model_construct(
        format=FORMAT,
        title=f"{study.spec.study}: {event}" if study.spec.study else event,
        text=study.spec.events[event].text,
        source=study.spec.source,
        limits=list(dict.fromkeys(limits)),
        nodes={name: kind.node for name, kind in kinds.items()},
    )
    causes = {kind.name: tuple(cause for cause in above if cause in kinds) for kind, above in described}
    return Compiled(spec, causes, network, [])


def _model_nodes(subnetwork: Subnetwork) -> Iterator[_Described]:
    """A label that several nodes have gets the name of its task."""
    labels = Counter(origin.kind.label for origin in subnetwork.origins.values())
    answers = subnetwork.network.spell(subnetwork.answers)
    for name, origin in subnetwork.origins.items():
        node, label = origin.kind.node, origin.kind.label
        task = next((task for task in subnetwork.tasks if name == f"{task}.{origin.kind.name}"), None)
        keys = {
            "role": "error_mode" if node.role == "target" else node.role,
            "failure": None,
            "label": f"{label} ({words(task)})" if task and labels[label] > 1 and not node.group else label,
            "group": f"{words(task)}: {node.group}" if task and node.group else node.group,
        }
        remarks = [f"The study answers {as_typed(answers[name])}."] if name in answers else []
        if name in subnetwork.network.learned:
            remarks.insert(0, "That is before the records from which its model has learned.")
        kind = EventNode(name, node.model_copy(update=keys), " ".join(remarks), origin.kind)
        yield _Described(kind, tuple(origin.causes))


def _task_node(subnetwork: Subnetwork, task: Task) -> _Described:
    failure, state = subnetwork.own_failure[task.name]
    if task.type.hep:
        summary = f"Its own HEP is {task.type.hep.mean:.3g}."
    else:
        summary = f"It fails if {failure} is {subnetwork.network.states[failure][state]}."
    if task.spec.depends_on:
        summary += f" It has {task.spec.depends_on.level} dependence on {task.earlier}."
    if task.recovery:
        given = chance_in_words(getattr(task.spec, task.recovery.word))
        summary += f" {words(task.recovery.word)}: {given.rstrip('.')}."
    node = Node(role="error_mode", label=words(task.name), text=task.spec.text, source=task.spec.source)
    return _Described(EventNode(task.name, node, summary), subnetwork.network.parents[task.name])


def _gate_node(study: CheckedStudy, name: str, event: str) -> _Described:
    gate, spec = study.gates[name], study.spec.events.get(name)
    node = Node(
        role="target" if name == event else "error_mode",
        label=words(name) if spec else f"{gate.kind.capitalize()} of",
        text=spec.text if spec else None,
        source=spec.source if spec else None,
    )
    if gate.figure is not None:
        return _Described(EventNode(name, node, f"It is put at {gate.figure:g}."), ())
    floor = f" Its floor is {gate.floor:g}." if gate.floor else ""
    summary = f"It happens with {gate.kind} of: {listed(gate.members, len(gate.members))}.{floor}"
    return _Described(EventNode(name, node, summary), gate.members)
