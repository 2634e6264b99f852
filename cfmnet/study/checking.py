"""From a study's keys to a `CheckedStudy`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..core.errors import InputError, KeyedError, under
from ..core.graphs import causal_order, find_cycle
from ..core.names import Names, key
from ..core.notes import Note, Topic
from .checked import CheckedStudy, Gate, study_names, with_shared_answers
from .definitions import Definitions
from .kept import Kept, Same
from .levels import check_combinations
from .schema import GateSpec, StudySpec
from .sharing import Sharer, refuse_unused, sharers
from .task_types.task_type import TaskModel
from .tasks import Task, check_task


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
    study = with_shared_answers(CheckedStudy(spec, tasks, sharing, gates, {}, {}, definitions, models), kept)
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


def _gates(spec: StudySpec) -> dict[str, Gate]:
    known = study_names(spec)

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
