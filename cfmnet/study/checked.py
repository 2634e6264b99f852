"""A whole study, checked: its tasks with the answers that they share, its gates and its combinations."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from operator import attrgetter
from typing import NamedTuple

from ..core.answers import Answers, Unsure, by_name
from ..core.errors import KeyedError, KeyPath, under
from ..core.graphs import children_of, reach
from ..core.names import Names, as_typed
from .definitions import Definitions
from .kept import Kept
from .levels import Combination
from .schema import StudySpec
from .sharing import Sharer, sharers
from .task_types.task_type import TaskModel, TaskType
from .tasks import Task

_NOT_BEHIND_AN_EVENT = {
    "study",
    "text",
    "source",
    "limits",
    "assumptions",
    "minimum_joint_hep",
    "dependence",
    "risk_model",
    "tasks",
    "events",
    "combinations",
}
"""The keys of a study that move no event's figures, or that `fingerprint` takes one entry at a time."""
EVENT_PROSE = {"text", "source", "cue", "procedure", "analyst", "reviewer"}
EVENT_PROSE |= {"success_criteria", "justification", "assumptions", "review"}
_EVENT_IN_CUT_SETS = {"basic_event", "kind", "at", "crew", "place", "own_cue"}
_MOVES_NO_HEP = EVENT_PROSE | _EVENT_IN_CUT_SETS
_OPEN_CONTEXT = "#shared"


class Gate(NamedTuple):
    """An event, or a gate within one."""

    kind: str
    """`any` or `all`."""
    members: tuple[str, ...]
    floor: float
    event: str
    """The event in which it stands."""
    figure: float | None = None
    """The probability at which a what-if puts it, whatever its members and its floor are."""


@dataclass(frozen=True, eq=False)
class CheckedStudy:
    """A shared node goes by its own name, and any other by `task.node`."""

    spec: StudySpec
    tasks: Mapping[str, Task]
    """Each with the shared answers of all tasks among its own."""
    sharers: Mapping[str, Sharer]
    gates: Mapping[str, Gate]
    """Members come first."""
    combinations: Mapping[str, Combination]
    given_at: Mapping[str, KeyPath]
    """Where each answer stands in the file."""
    definitions: Definitions
    models: Mapping[str, TaskModel]
    """Each task's model as it is without the study."""

    def name_of(self, task: str, node: str) -> str:
        """The study's name for a node of a task's model."""
        return self.sharers[task].names.get(node) or f"{task}.{node}"

    def definitions_in_words(self) -> list[str]:
        """For each node under `shared`, a sentence that says who defines it."""
        return list(self.definitions.in_words())

    def events_of(self, name: str) -> tuple[str, ...]:
        """Those that a name in a cut set stands for: a combination's events, or else the event itself."""
        return self.combinations[name].events if name in self.combinations else (name,)

    @cached_property
    def basic_events(self) -> dict[str, str]:
        """Each event's name in the risk model."""
        return {name: event.basic_event or name for name, event in self.spec.events.items()}

    def holders(self, task: str, node: str) -> dict[str, str]:
        """The tasks that have this very node of a task, each with its own name for it."""
        if (name := self.sharers[task].names.get(node)) is None:
            return {task: node}
        return {other: sharer.node_called[name] for other, sharer in self.sharers.items() if name in sharer.node_called}

    def behind(self, names: Iterable[str]) -> list[str]:
        """These tasks or gates and all that they rest on: the tasks first, and members before their gates."""
        return sorted(reach(self.rests_on, names), key=self._rank.__getitem__)

    def resting_on(self, name: str) -> set[str]:
        """A task or a gate, and all that rest on it."""
        return reach(self._supports, [name])

    def members(self, event: str) -> list[str]:
        """The tasks of an event, at any depth, without those on which they only depend."""
        tasks, gates, seen = set(), [self.gates[event]], set[str]()
        while gates:
            if (gate := gates.pop()).figure is None:
                tasks |= {member for member in gate.members if member in self.tasks}
                gates += [self.gates[member] for member in gate.members if member in self.gates and member not in seen]
                seen.update(gate.members)
        return sorted(tasks, key=self._rank.__getitem__)

    def ties(self, name: str) -> set[str]:
        """Two tasks or gates are independent, at the parameters' means, if these sets have nothing in common."""
        behind = self.behind([name])
        return {*behind, *([_OPEN_CONTEXT] if any(map(self.open_shared, behind)) else [])}

    def by_type(self, tasks: Iterable[str]) -> dict[type[TaskType], list[str]]:
        """These tasks, grouped by their type."""
        groups: dict[type[TaskType], list[str]] = {}
        for name in tasks:
            groups.setdefault(type(self.tasks[name].type), []).append(name)
        return groups

    def open_shared(self, task: str) -> set[str]:
        """The shared nodes of a task that are neither answered for sure nor assumed."""
        if task not in self.sharers:
            return set()
        network, nodes = self.sharers[task].network, self.sharers[task].nodes
        answers = self.tasks[task].answers
        return {node for node in nodes if not isinstance(answers.get(node, network.assumed.get(node)), int)}

    @cached_property
    def names(self) -> Names:
        """Finds a task or an event however it is typed."""
        return study_names(self.spec)

    @cached_property
    def is_uncertain(self) -> bool:
        """Whether any task has an uncertain figure."""
        chances = [task.type.hep for task in self.tasks.values() if task.type.hep]
        chances += [task.recovery.chance for task in self.tasks.values() if task.recovery]
        models = {sharer.network for sharer in self.sharers.values()}
        return any(chance.uncertain for chance in chances) or any(model.parameters.uncertain.any() for model in models)

    @cached_property
    def informants(self) -> dict[str, frozenset[str]]:
        """By task: its nodes whose answers say something of the shared nodes, with all that lies behind those."""
        informants, shared_so_far = {}, set[str]()
        for task, sharer in self.sharers.items():
            network, shared = sharer.network, sharer.nodes
            answered = [node for node in self.tasks[task].answers if shared and network.parents[node]]
            telling = [node for node in answered if not shared.isdisjoint(reach(network.parents, [node]))]
            nodes = reach(network.parents, telling)
            names = {sharer.names[node] for node in nodes & shared}
            if names - shared_so_far or nodes - shared:
                informants[task] = frozenset(nodes)
                shared_so_far |= names
        return informants

    def require(self, tasks: Iterable[str], events: Sequence[str], combinations: Iterable[str]) -> None:
        """Refuse what is not filled in, before any long work starts."""
        if not events:
            raise KeyedError("The study has no events yet.", "Add one under 'events'.", path=("events",))
        for name in tasks:
            with under("tasks", name):
                self.tasks[name].require_numbers()
        for name in combinations:
            with under("combinations", name):
                self.combinations[name].levels()

    def fingerprint(self, name: str) -> Hashable:
        """Equal for two studies in which this task or event has the same figures."""
        if name not in self._fingerprints:
            behind, events = self.behind([name]), self.spec.events
            tasks = [part for part in behind if part in self.tasks]
            if any(map(self.open_shared, tasks)):
                tasks += self.informants
            self._fingerprints[name] = (
                self._behind_every_event,
                tuple(events[part].model_dump_json(exclude=_MOVES_NO_HEP) for part in behind if part in events),
                tuple((self.tasks[task].fingerprint, self.sharers.get(task)) for task in tasks),
                tuple((part, self.gates[part]) for part in behind if part in self.gates),
            )
        return self._fingerprints[name]

    @cached_property
    def circumstances(self) -> dict[str, Hashable]:
        """By event: its keys that only count where it stands in a cut set."""
        keys = attrgetter(*_EVENT_IN_CUT_SETS)
        return {name: keys(event) for name, event in self.spec.events.items()}

    def with_answers(self, changes: Mapping[tuple[str, str], int | Unsure | None]) -> "CheckedStudy":
        """The study with other answers, each by its task and node. None withdraws one. Their justifications go."""
        tasks, given_at = dict(self.tasks), dict(self.given_at)
        for (task, node), answer in changes.items():
            given_at.pop(self.name_of(task, node), None)
            for name, held in self.holders(task, node).items():
                answers = {**tasks[name].answers, held: answer}
                tasks[name] = replace(
                    tasks[name],
                    answers={other: given for other, given in answers.items() if given is not None},
                    justifications={other: why for other, why in tasks[name].justifications.items() if other != held},
                )
        changed = replace(self, tasks=tasks, given_at=given_at)
        changed.__dict__.update(rests_on=self.rests_on, _rank=self._rank)
        return changed

    def with_figures(self, figures: Mapping[str, float | None]) -> "CheckedStudy":
        """The study with these events at these probabilities. None gives an event back to its tasks."""
        gates = dict(self.gates)
        for event, figure in figures.items():
            floor = self.spec.events[event].floor if figure is None else 0.0
            gates[event] = gates[event]._replace(figure=figure, floor=floor)
        return replace(self, gates=gates)

    def also_sharing(self, event: str, sources: Mapping[str, str]) -> "CheckedStudy":
        """What lies behind one event, with these nodes shared too, each as one task's model defines it."""
        behind, named = self.behind([event]), self.definitions.by_name
        informants = list(self.informants) if any(map(self.open_shared, behind)) else []
        definers = [definition.task for definition in named.values() if definition.task]
        tasks = {name: self.tasks[name] for name in (*behind, *informants, *definers) if name in self.tasks}
        models = {name: self.models[name] for name in tasks if name in self.models}
        used = {name for task in models for name in self.sharers[task].definitions}
        entries = {name: keys for name, keys in self.definitions.entries().items() if name in used}
        entries |= {node: {"from": task} for node, task in sources.items()}
        definitions = Definitions(entries, models, {name: tasks[name].spec.links for name in models})
        sharing = sharers(definitions, models)
        for name, sharer in sharing.items():
            tasks[name] = replace(tasks[name], model=sharer.followed(models[name]), sharer=sharer)
        gates = {name: self.gates[name] for name in behind if name in self.gates}
        return with_shared_answers(CheckedStudy(self.spec, tasks, sharing, gates, {}, {}, definitions, models), Kept())

    @cached_property
    def figures(self) -> dict[str, float]:
        """The events that a what-if puts at a figure."""
        return {name: gate.figure for name, gate in self.gates.items() if gate.figure is not None}

    @cached_property
    def rests_on(self) -> dict[str, tuple[str, ...]]:
        """A gate's members, and the task on which a task depends."""
        earlier = {name: (task.earlier,) if task.earlier else () for name, task in self.tasks.items()}
        return earlier | {name: gate.members for name, gate in self.gates.items()}

    @cached_property
    def _rank(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.rests_on)}

    @cached_property
    def _supports(self) -> dict[str, list[str]]:
        return children_of(self.rests_on)

    @cached_property
    def _fingerprints(self) -> dict[str, Hashable]:
        return {}

    @cached_property
    def _behind_every_event(self) -> str:
        return self.spec.model_dump_json(exclude=_NOT_BEHIND_AN_EVENT)


def with_shared_answers(study: CheckedStudy, kept: Kept) -> CheckedStudy:
    """An answer to a shared node, from any task, holds for all, and so does its justification."""
    shared: dict[str, int | Unsure] = {}
    reasons: dict[str, str] = {}
    given_at: dict[str, KeyPath] = {}
    for name, sharer in study.sharers.items():
        task = study.tasks[name]
        for node, answer in task.answers.items():
            path, called = ("tasks", name, *task.type.given_at.get(node, ())), study.name_of(name, node)
            if node in sharer.nodes and shared.setdefault(called, answer) != answer:
                states = sharer.network.states[node]
                here, there = (as_typed(by_name(given, states)) for given in (answer, shared[called]))
                raise KeyedError(
                    f"{called} is {here} here, but {there} in the task {given_at[called][1]}.",
                    "A shared node has one state for all tasks: change one, or do not share it.",
                    path=path,
                )
            given_at.setdefault(called, path)
        reasons = {sharer.names[n]: why for n, why in task.justifications.items() if n in sharer.nodes} | reasons
    tasks = dict(study.tasks)
    for name, sharer in study.sharers.items():
        if not (nodes := sharer.node_called):
            continue
        answers: Answers = {nodes[called]: answer for called, answer in shared.items() if called in nodes}
        own_reasons = {nodes[called]: why for called, why in reasons.items() if called in nodes}
        if answers or own_reasons:
            behind = tasks[name], *answers.items(), None, *own_reasons.items()
            tasks[name] = kept.latest(("with shared", name), behind, partial(_also, tasks[name], answers, own_reasons))
    return replace(study, tasks=tasks, given_at=given_at)


def _also(task: Task, answers: Answers, reasons: Mapping[str, str]) -> Task:
    return replace(task, answers={**task.answers, **answers}, justifications={**reasons, **task.justifications})


def study_names(spec: StudySpec) -> Names:
    """Finds a task or an event however it is typed."""
    return Names([*spec.tasks, *spec.events], "a task or an event of the study")
