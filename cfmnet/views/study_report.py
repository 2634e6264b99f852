"""The record of a whole study: the table of its events, and then the way to each figure."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..core.progress import steps
from ..inference import assessing, queries
from ..inference.sensitivity import carriers
from ..risk.cut_sets import Requantified
from ..risk.joint_heps import REASONS, joint_hep
from ..risk.ties import dependence_warnings
from ..study import hand_calculation
from ..study.chances import chance_in_words
from ..study.evaluation import Evaluation
from ..study.events import causes_of
from .describe import Subject, label, learned_listing
from .network_picture import event_scene, network_scene
from .pages import render
from .report import Provenance, answer_sheet, model_parts

_MOST_CAUSES = 8


def study_report(
    title: str,
    evaluation: Evaluation,
    models: Mapping[str, Subject],
    cut_sets: Requantified | None,
    notes: Sequence[str],
    warnings: Sequence[str],
    provenance: Provenance,
) -> str:
    """`models` has the model of each task that has one."""
    study = evaluation.study
    events = {name: _event(evaluation, name, models) for name in steps("The report's events", list(study.spec.events))}
    distinct = {id(model.engine): model for model in models.values()}.values()
    in_events = {task for event in events.values() for task in event["tasks"]}
    ties = dependence_warnings(study, {name: event["result"] for name, event in events.items()})
    return render(
        "study_report.html",
        title=title,
        spec=study.spec,
        events=events,
        tasks={name: task_parts(evaluation, name, models.get(name)) for name in study.tasks},
        other_tasks=[name for name in study.tasks if name not in in_events],
        failures={*study.tasks, *study.gates},
        combinations={name: joint_hep(evaluation, name) for name in study.combinations},
        reasons=REASONS,
        cut_sets=cut_sets,
        what_ifs=[note for note in notes if note.startswith("What if")],
        notes=[*notes, *ties],
        warnings=warnings,
        models=[model_parts(model) | {"reduced": network_scene(model, reduced=True)} for model in distinct],
        provenance=provenance,
    )


def _event(evaluation: Evaluation, name: str, models: Mapping[str, Subject]) -> dict[str, Any]:
    study, result = evaluation.study, evaluation.event(name)
    gates = hand_calculation.worked_gates(study, name)
    causes = [cause for cause in causes_of(study, name).causes if cause.raised] if result.hep else []
    is_plain = len(gates) == 1 and not gates[0].ties
    return {
        "result": result,
        "tasks": list(dict.fromkeys(member for gate in gates for member in gate.members if member in study.tasks)),
        "gates": gates,
        "excesses": hand_calculation.excesses(study, name, evaluation.samples, evaluation.seed)
        if result.mean_error
        else [],
        "causes": [(_label(cause.node, models), cause) for cause in causes if cause.node not in result.shares][
            :_MOST_CAUSES
        ],
        "picture": None if is_plain else event_scene(study, name),
    }


def _label(node: str, models: Mapping[str, Subject]) -> str:
    task, _, own = node.rpartition(".")
    if task in models and own in models[task].spec.nodes:
        return f"{task}: {label(models[task], own)}"
    return next((label(model, node) for model in models.values() if node in model.spec.nodes), node)


def task_parts(evaluation: Evaluation, name: str, model: Subject | None) -> dict[str, Any]:
    """What a page says of one task."""
    task = evaluation.study.tasks[name]
    parts = {
        "spec": task.spec,
        "result": evaluation.task(name),
        "model": model,
        "earlier": task.earlier and evaluation.task(task.earlier).hep,
        "type": task.type,
        "recovery": task.recovery and (task.recovery.word, chance_in_words(getattr(task.spec, task.recovery.word))),
    }
    if not model:
        return parts
    alone = queries.hep(model.engine, task.answers)
    arithmetic = assessing.arithmetic(model.network, task.answers, alone)
    known = {**model.network.assumed, **task.answers}
    is_open = not all(isinstance(known.get(node), int) for node in model.network.parents[model.network.failure[0]])
    return parts | {
        "sheet": answer_sheet(model, task.answers, task.justifications),
        "alone": alone,
        "arithmetic": arithmetic,
        "carriers": carriers(model.engine, task.answers) if is_open or not arithmetic else [],
        "learned": learned_listing(model, task.answers),
    }
