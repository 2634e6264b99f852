"""A whole study, checked: its tasks with the answers that they share, its gates and its combinations."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from operator import attrgetter
from typing import NamedTuple

from ..core.answers import Answers, Unsure, by_name
from ..core.errors import InputError, KeyedError, KeyPath, under
from ..core.graphs import causal_order, children_of, find_cycle, reach
from ..core.names import Names, as_typed, key
from ..core.notes import Note, Topic
from .definitions import Definitions
from .kept import Kept, Same
from .levels import Combination, check_combinations
from .schema import GateSpec, StudySpec
from .sharing import Sharer, refuse_unused, sharers
from .task_types.task_type import TaskModel, TaskType
from .tasks import Task, check_task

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
_EVENT_PROSE = {"text", "source", "cue", "procedure", "analyst", "reviewer"}
_EVENT_PROSE |= {"success_criteria", "justification", "assumptions", "review"}
_EVENT_IN_CUT_SETS = {"basic_event", "kind", "at", "crew", "place", "own_cue"}
_MOVES_NO_HEP = _EVENT_PROSE | _EVENT_IN_CUT_SETS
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
        return _names(self.spec)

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
        return _with_shared_answers(CheckedStudy(self.spec, tasks, sharing, gates, {}, {}, definitions, models), Kept())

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


def check_study(spec: StudySpec, models: Mapping[str, TaskModel], kept: Kept | None = None) -> CheckedStudy:
    """`models` has the model of each task that has one. What is only not filled in yet passes.

    A part that is as it was in the version that `kept` comes from is not checked again, and stays the same object.
    """
    kept = Kept() if kept is None else kept
    links = [(name, repr(task.links)) for name, task in spec.tasks.items() if task.links]
    behind_sharing = repr(spec.shared), links, [(name, *_identity(model)) for name, model in models.items()]
    definitions, sharing = kept.latest("sharing", behind_sharing, partial(_sharing, spec, models))
    tasks = _tasks(spec, models, sharing, kept)
    if cycle := find_cycle({name: [task.earlier] for name, task in tasks.items() if task.earlier}):
        raise KeyedError(
            f"The tasks depend on each other in a loop: {' -> '.join(cycle)}.",
            "Break it.",
            path=("tasks", cycle[0], "depends_on"),
        )
    _check_names(spec, set(definitions.by_name))
    events = list(spec.events), Same(*spec.events.values())
    kept.latest("basic events", (events, list(spec.combinations)), partial(_check_basic_events, spec))
    gates = kept.latest("gates", (events, list(spec.tasks)), partial(_gates, spec))
    study = _with_shared_answers(CheckedStudy(spec, tasks, sharing, gates, {}, {}, definitions, models), kept)
    return replace(study, combinations=check_combinations(study, kept))


def _identity(model: TaskModel) -> tuple[object, ...]:
    """A model whose file has changed has another engine."""
    return model.name, model.engine, *model.saved.items()


def _sharing(spec: StudySpec, models: Mapping[str, TaskModel]) -> tuple[Definitions, dict[str, Sharer]]:
    definitions = Definitions(spec.shared, models, {name: task.links for name, task in spec.tasks.items()})
    sharing = sharers(definitions, models)
    refuse_unused(definitions, sharing)
    return definitions, sharing


def _tasks(
    spec: StudySpec, models: Mapping[str, TaskModel], sharing: Mapping[str, Sharer], kept: Kept
) -> dict[str, Task]:
    """Each with its own answers alone."""
    names, tasks = Names(list(spec.tasks), "a task of the study"), {}

    def checked(name: str) -> Task:
        with under("tasks", name):
            return check_task(name, spec.tasks[name], models.get(name), sharing.get(name), names)

    for name, keys in spec.tasks.items():
        model = models.get(name)
        behind = Same(keys), model and _identity(model), sharing.get(name), keys.depends_on and names.names
        tasks[name] = kept.latest(("task", name), behind, partial(checked, name))
    return tasks


def _check_basic_events(spec: StudySpec) -> None:
    """An event without a `basic_event` goes by its own name in the risk model, and so does a combination."""
    unnamed = [name for name, event in spec.events.items() if not event.basic_event]
    taken = {key(name): name for name in (*spec.combinations, *unnamed)}
    for name, event in spec.events.items():
        if event.basic_event and (other := taken.setdefault(key(event.basic_event), name)) != name:
            raise KeyedError(
                Note(
                    Topic.INPUT,
                    f"{other} and {name} are both {event.basic_event} in the risk model, so a cut set could mean "
                    "either.",
                    "Give each a 'basic_event' of its own, or make them one event.",
                    page_fix="Give each a “Name in the risk model” of its own, or make them one event.",
                ),
                path=("events", name, "basic_event"),
            )


def _check_names(spec: StudySpec, shared: set[str]) -> None:
    taken = dict.fromkeys(shared, "a shared node")
    for part, what in (("tasks", "a task"), ("events", "an event"), ("combinations", "a combination")):
        for name in getattr(spec, part):
            if taken.setdefault(name, what) != what:
                raise KeyedError(f"{name} is both {taken[name]} and {what}.", "Rename one.", path=(part, name))


def _with_shared_answers(study: CheckedStudy, kept: Kept) -> CheckedStudy:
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


def _names(spec: StudySpec) -> Names:
    return Names([*spec.tasks, *spec.events], "a task or an event of the study")


def _gates(spec: StudySpec) -> dict[str, Gate]:
    known = _names(spec)

    def opened(name: str, gate: GateSpec, event: str) -> Iterator[tuple[str, Gate]]:
        if gate.any and gate.all:
            raise InputError("Write an event as {any: [a, b]} or {all: [a, b]}.")
        kind, members = "all" if gate.all is not None and not gate.any else "any", []
        for i, member in enumerate(gate.any or gate.all or ()):
            with under(kind, i):
                if isinstance(member, str):
                    members.append(known.name(member))
                else:
                    members.append(f"{name}#{i + 1}")
                    yield from opened(members[-1], member, event)
        yield name, Gate(kind, tuple(dict.fromkeys(members)), getattr(gate, "floor", 0.0), event)

    gates: dict[str, Gate] = {}
    for name, event in spec.events.items():
        with under("events", name):
            gates |= opened(name, event, name)
    below = {name: [member for member in gate.members if member in gates] for name, gate in gates.items()}
    if cycle := [name for name in find_cycle(below) or () if name in spec.events]:
        raise KeyedError(
            f"The events contain each other in a loop: {' -> '.join(cycle)}.", "Break it.", path=("events", cycle[0])
        )
    return {name: gates[name] for name in causal_order(below)}
