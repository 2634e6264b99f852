"""Everything that the report on a study says, worked out. The desk shows a task from the same record."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..core.kind import Listing
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..inference import assessing, queries
from ..inference.diagnosis import Cause
from ..inference.sensitivity import Carrier, carriers
from ..risk.cut_sets import Requantified
from ..risk.joint_heps import Joint
from ..risk.ties import dependence_warnings
from ..study import hand_calculation
from ..study.chances import chance_in_words
from ..study.checked import CheckedStudy
from ..study.evaluation import Evaluation, TaskResult
from ..study.events import EventResult, causes_of
from ..study.schema import TaskSpec
from ..study.task_types.task_type import TaskType
from ..study.tasks import Task
from .events import StudyResult
from .listings import ModelNumbers, learned_listing, model_numbers
from .record import AnswerSheet, answer_sheet
from .subject import Subject
from .totals import importance_caption, total_rows
from .verification import Verification, notes_by_event

_MOST_CAUSES = 8


class ModelWorking(NamedTuple):
    """The way from a task's answers to its model's HEP."""

    sheet: AnswerSheet
    alone: float
    """The HEP without what other tasks' answers say of the shared nodes."""
    arithmetic: list[tuple[str, str]]
    carriers: list[Carrier]
    learned: Listing


class TaskRecord(NamedTuple):
    """One task, with each step to its HEP."""

    spec: TaskSpec
    type: TaskType
    result: TaskResult
    facts: list[tuple[str, str]]
    earlier: float | None
    """The HEP of the task on which it depends."""
    recovery: tuple[str, str] | None
    """Its key in the file, and the figure as it is given there."""
    model: Subject | None
    working: ModelWorking | None


class EventRecord(NamedTuple):
    """One event, with each step from its tasks to its mean."""

    result: EventResult
    tasks: list[str]
    """Those in its own gates."""
    gates: list[hand_calculation.WorkedGate]
    excesses: list[hand_calculation.Excess]
    causes: list[Cause]
    """The states that the event makes most likely, apart from its tasks' failures."""
    is_at_a_figure: bool


class StudyRecord(NamedTuple):
    """A whole study."""

    title: str
    study: CheckedStudy
    definitions: list[str]
    """For each shared node, a sentence that says who defines it."""
    events: dict[str, EventRecord]
    tasks: dict[str, TaskRecord]
    other_tasks: list[str]
    """Those that stand in no event."""
    combinations: dict[str, Joint]
    cut_sets: Requantified | None
    total_rows: list[tuple[str, str]]
    importance_caption: str
    what_ifs: list[Note]
    notes: Sequence[Note]
    warnings: Sequence[Note]
    models: list[ModelNumbers]
    """Each model once."""
    verified: Mapping[str, Verification]
    """By event; empty if no second opinion was asked for."""
    verification_notes: list[Note]


def study_record(result: StudyResult, models: Mapping[str, Subject]) -> StudyRecord:
    """From the result for the whole study. `models` has the model of each task that has one."""
    evaluation, study = result._evaluation, result._evaluation.study
    events = {name: _event_record(evaluation, name) for name in steps("The report's events", list(study.spec.events))}
    in_events = {task for event in events.values() for task in event.tasks}
    verification_notes = notes_by_event(result._verified or {})
    notes = [note for note in dict.fromkeys(result._notes) if note not in verification_notes]
    return StudyRecord(
        title=result._title,
        study=study,
        definitions=study.definitions_in_words(),
        events=events,
        tasks={name: task_record(evaluation, name, models.get(name)) for name in study.tasks},
        other_tasks=[name for name in study.tasks if name not in in_events],
        combinations=result._combinations,
        cut_sets=result._cut_sets,
        total_rows=total_rows(result._cut_sets) if result._cut_sets else [],
        importance_caption=importance_caption(result._cut_sets) if result._cut_sets else "",
        what_ifs=[note for note in notes if note.topic is Topic.WHAT_IF],
        notes=[*notes, *dependence_warnings(study, result._events)],
        warnings=list(dict.fromkeys(result._warnings)),
        models=[model_numbers(model) for model in {id(model.engine): model for model in models.values()}.values()],
        verified=result._verified or {},
        verification_notes=verification_notes,
    )


def task_record(evaluation: Evaluation, name: str, model: Subject | None) -> TaskRecord:
    """What a page says of one task."""
    task, recovery = evaluation.study.tasks[name], evaluation.study.tasks[name].recovery
    return TaskRecord(
        spec=task.spec,
        type=task.type,
        result=evaluation.task(name),
        facts=task.type.facts(),
        earlier=evaluation.task(task.earlier).hep if task.earlier else None,
        recovery=(recovery.word, chance_in_words(getattr(task.spec, recovery.word))) if recovery else None,
        model=model,
        working=_model_working(task, model) if model else None,
    )


def _model_working(task: Task, model: Subject) -> ModelWorking:
    alone = queries.hep(model.engine, task.answers)
    arithmetic = assessing.arithmetic(model.network, task.answers, alone)
    known = {**model.network.assumed, **task.answers}
    is_open = not all(isinstance(known.get(node), int) for node in model.network.parents[model.network.failure[0]])
    return ModelWorking(
        sheet=answer_sheet(model, task.answers, task.justifications),
        alone=alone,
        arithmetic=arithmetic,
        carriers=carriers(model.engine, task.answers) if is_open or not arithmetic else [],
        learned=learned_listing(model, task.answers),
    )


def _event_record(evaluation: Evaluation, name: str) -> EventRecord:
    study, result = evaluation.study, evaluation.event(name)
    gates = hand_calculation.worked_gates(study, name)
    causes = causes_of(study, name).causes if result.hep and name not in study.figures else []
    is_sampled = bool(result.mean_error)
    return EventRecord(
        result=result,
        tasks=list(dict.fromkeys(member for gate in gates for member in gate.members if member in study.tasks)),
        gates=gates,
        excesses=hand_calculation.excesses(study, name, evaluation.samples, evaluation.seed) if is_sampled else [],
        causes=[cause for cause in causes if cause.raised and cause.node not in result.shares][:_MOST_CAUSES],
        is_at_a_figure=name in study.figures,
    )
