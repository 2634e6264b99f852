"""Everything that the report on a study says, worked out. The desk shows a task from the same record."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..core.notes import Note, Topic
from ..core.progress import steps
from ..inference.diagnosis import Cause
from ..risk.cut_sets import Requantified
from ..risk.joint_heps import Joint
from ..risk.sensitivity import SensitivityCase, sensitivity_cases
from ..risk.ties import dependence_warnings
from ..risk.worked_totals import WorkedTotals, worked_totals
from ..study import hand_calculation
from ..study.chances import chance_in_words
from ..study.checked import CheckedStudy
from ..study.evaluation import Evaluation, TaskResult
from ..study.events import EventResult, causes_of
from ..study.findings import Finding
from ..study.reviews import ReviewState
from ..study.schema import TaskSpec
from ..study.task_types.task_type import TaskType
from .data_working import percentiles_in_words
from .events import StudyResult
from .listings import ModelNumbers, model_numbers
from .record import ModelWorking, model_working
from .study_opening import OPENING_TOPICS, Opening, opening
from .subject import Subject
from .totals import importance_caption, total_rows
from .verification import Verification, notes_by_event

_MOST_CAUSES = 8
_MOST_TIED_SETS = 20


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
    cases: list[hand_calculation.TaskCase]
    """Where shared nodes move its HEP away from what its own figures give."""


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
    parameters: list[hand_calculation.UncertainParameters]
    percentiles: str
    """How they came about."""


class StudyRecord(NamedTuple):
    """A whole study."""

    title: str
    study: CheckedStudy
    opening: Opening
    cases: list[SensitivityCase]
    definitions: list[str]
    """For each shared node, a sentence that says who defines it."""
    events: dict[str, EventRecord]
    tasks: dict[str, TaskRecord]
    other_tasks: list[str]
    """Those that stand in no event."""
    without_recovery: dict[str, float]
    """The own HEP of each task whose model gives another, once its question on recovery is answered no."""
    combinations: dict[str, Joint]
    tied_combinations: dict[str, hand_calculation.WorkedGate]
    """For those whose events share tasks or context: that all happen."""
    cut_sets: Requantified | None
    worked_totals: WorkedTotals | None
    tied_sets: dict[int, hand_calculation.WorkedGate | None]
    """The same by a set's number, where that decides its joint HEP. Only the largest sets have their steps."""
    total_rows: list[tuple[str, str]]
    importance_caption: str
    what_ifs: list[Note]
    notes: Sequence[Note]
    """Those that neither the opening nor an event's section has."""
    models: list[ModelNumbers]
    """Each model once."""
    verified: Mapping[str, Verification]
    """By event; empty if no second opinion was asked for."""
    verification_notes: list[Note]


def study_record(
    result: StudyResult, models: Mapping[str, Subject], findings: Sequence[Finding], reviews: Mapping[str, ReviewState]
) -> StudyRecord:
    """From the result for the whole study. `models` has the model of each task that has one."""
    evaluation, study, cut_sets = result._evaluation, result._evaluation.study, result._cut_sets
    events = {name: _event_record(evaluation, name) for name in steps("The report's events", list(study.spec.events))}
    in_events = {task for event in events.values() for task in event.tasks}
    verification_notes = notes_by_event(result._verified or {})
    notes = [note for note in dict.fromkeys(result._notes) if note not in verification_notes]
    of_events = {note for event in events.values() for note in event.result.notes}
    other_notes = [note for note in notes if note.topic not in OPENING_TOPICS and note not in of_events]
    cases = sensitivity_cases(evaluation, cut_sets.risk if cut_sets else None)
    unrecovered = next((case.evaluation for case in cases if case.key == "no_recovery"), None) or evaluation
    worked = worked_totals(cut_sets.risk) if cut_sets else None
    parameters = {name: event.parameters for name, event in events.items()}
    return StudyRecord(
        title=result._title,
        study=study,
        opening=opening(result, _task_by_task(evaluation, notes), findings, reviews, parameters),
        cases=cases,
        definitions=study.definitions_in_words(),
        events=events,
        tasks={name: task_record(evaluation, name, models.get(name)) for name in study.tasks},
        other_tasks=[name for name in study.tasks if name not in in_events],
        without_recovery={
            name: unrecovered.task(name).own
            for name in models
            if unrecovered.study.tasks[name].answers != study.tasks[name].answers
        },
        combinations=result._combinations,
        tied_combinations={
            name: hand_calculation.worked_together(study, joint.combination.events)
            for name, joint in result._combinations.items()
            if _are_tied(evaluation, joint.combination.events)
        },
        cut_sets=cut_sets,
        worked_totals=worked,
        tied_sets=_tied_sets(evaluation, worked) if worked else {},
        total_rows=total_rows(cut_sets) if cut_sets else [],
        importance_caption=importance_caption(cut_sets) if cut_sets else "",
        what_ifs=[note for note in notes if note.topic is Topic.WHAT_IF],
        notes=[*other_notes, *dependence_warnings(study, result._events)],
        models=_model_numbers(models, [study, unrecovered.study]),
        verified=result._verified or {},
        verification_notes=verification_notes,
    )


def _task_by_task(evaluation: Evaluation, notes: Sequence[Note]) -> list[Note]:
    """A result gives tasks with the same note one line, which names only a few of them."""
    tasks = evaluation.study.tasks
    shared = set(evaluation.notes_on_tasks(tasks))
    apart = [note.about(task) for task in tasks for note in evaluation.notes_on_task(task)]
    return [*apart, *(note for note in notes if note not in shared)]


def _model_numbers(models: Mapping[str, Subject], studies: Sequence[CheckedStudy]) -> list[ModelNumbers]:
    """Each model once, with the rows that its tasks use in any of these studies."""
    tasks_by_model: dict[int, list[str]] = {}
    for task, model in models.items():
        tasks_by_model.setdefault(id(model.engine), []).append(task)
    return [
        model_numbers(models[tasks[0]], [study.tasks[task].answers for study in studies for task in tasks])
        for tasks in tasks_by_model.values()
    ]


def _are_tied(evaluation: Evaluation, events: Sequence[str]) -> bool:
    return any(evaluation.are_tied([event], events[:i]) for i, event in enumerate(events) if i)


def _tied_sets(evaluation: Evaluation, totals: WorkedTotals) -> dict[int, hand_calculation.WorkedGate | None]:
    """An assessed set has these steps under its combination."""
    tied: dict[int, hand_calculation.WorkedGate | None] = {}
    for row in totals.sets:
        if not row.set_hep or row.set_hep.basis == "assessed" or not _are_tied(evaluation, row.events):
            continue
        groups = row.set_hep.worked
        decided = [[factor.event for factor in group.factors] for group in groups if group.decided_by == "network"]
        if decided[1:] or row.joint > math.prod(group.joint for group in groups) * (1 + 1e-9):
            decided = [list(row.events)]
        if decided:
            has_room = len(tied) < _MOST_TIED_SETS
            tied[row.number] = hand_calculation.worked_together(evaluation.study, decided[0]) if has_room else None
    return tied


def task_record(evaluation: Evaluation, name: str, model: Subject | None) -> TaskRecord:
    """What a page says of one task."""
    study, result = evaluation.study, evaluation.task(name)
    task, recovery = study.tasks[name], study.tasks[name].recovery
    working = model_working(model, task.answers, task.justifications) if model else None
    is_moved = working and not math.isclose(working.hep, result.own, rel_tol=1e-6)
    shares_context = task.earlier and _are_tied_by_context(study, name, task.earlier)
    return TaskRecord(
        spec=task.spec,
        type=task.type,
        result=result,
        facts=task.type.facts(),
        earlier=evaluation.task(task.earlier).hep if task.earlier else None,
        recovery=(recovery.word, chance_in_words(getattr(task.spec, recovery.word))) if recovery else None,
        model=model,
        working=working,
        cases=hand_calculation.task_cases(study, name) if is_moved or shares_context else [],
    )


def _are_tied_by_context(study: CheckedStudy, task: str, earlier: str) -> bool:
    return bool(study.open_shared(task)) and any(map(study.open_shared, study.behind([earlier])))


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
        parameters=hand_calculation.uncertain_parameters(study, name) if result.spread.varies else [],
        percentiles=percentiles_in_words(result.spread, evaluation.seed),
    )
