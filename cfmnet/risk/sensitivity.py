"""Sensitivity cases: the events, the combinations and the total under other assumptions. See docs/report.md."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..core.errors import InputError
from ..core.names import key
from ..study.checked import CheckedStudy
from ..study.evaluation import Evaluation
from .importance import at_percentiles
from .joint_heps import joint_hep
from .total import Events, RiskTotal


class SensitivityCase(NamedTuple):
    """The study's figures under one other assumption."""

    key: str
    means: Mapping[str, float]
    """Of every event."""
    combinations: Mapping[str, float]
    """The joint HEP of each that the study assesses."""
    joints: Mapping[Events, float]
    """The joint HEP of each set of events in the cut sets."""
    total: float | None
    """None without cut sets."""
    evaluation: Evaluation | None = None
    """Of the changed study, where the case changes one."""
    problem: str = ""
    """Why it has no figures, if it has none."""


def sensitivity_cases(evaluation: Evaluation, risk: RiskTotal | None) -> list[SensitivityCase]:
    """Those that change something in this study."""
    return list(_cases(evaluation, risk))


def _cases(evaluation: Evaluation, risk: RiskTotal | None) -> Iterator[SensitivityCase]:
    study = evaluation.study
    low, high = at_percentiles(evaluation, study.spec.events)
    if low != high:
        yield _case("p05", evaluation, risk, low)
        yield _case("p95", evaluation, risk, high)
    means = {event: evaluation.mean(event) for event in study.spec.events}
    if study.combinations or (risk and any(len(events) > 1 for events in risk.hardware)):
        products = {name: math.prod(map(means.__getitem__, own.events)) for name, own in study.combinations.items()}
        joints = {events: math.prod(map(means.__getitem__, events)) for events in (risk.hardware if risk else ())}
        yield SensitivityCase("independent", means, products, joints, risk.total_of(joints) if risk else None)
    if risk and (bounds := _bounds_of_open_sets(risk)):
        assessed = {name: joint_hep(evaluation, name).joint for name in study.combinations}
        yield SensitivityCase("complete", means, assessed, risk.joints | bounds, risk.total_of(risk.joints | bounds))
    for name, change in _CHANGES.items():
        if changed := change(study):
            try:
                other = evaluation.of(changed)
                yield _case(name, other, risk.under(other) if risk else None, {})._replace(evaluation=other)
            except InputError as error:
                yield SensitivityCase(name, {}, {}, {}, None, problem=error.note.problem)


def _case(name: str, evaluation: Evaluation, risk: RiskTotal | None, moved: Mapping[str, float]) -> SensitivityCase:
    study = evaluation.study
    means = {event: moved.get(event, evaluation.mean(event)) for event in study.spec.events}
    combinations = {combination: joint_hep(evaluation, combination, moved).joint for combination in study.combinations}
    joints = {events: risk.joint(events, means) for events in risk.hardware} if risk else {}
    return SensitivityCase(name, means, combinations, joints, risk.total_of(joints) if risk else None)


def _bounds_of_open_sets(risk: RiskTotal) -> dict[Events, float]:
    sets = {events: risk.set_heps.of(events) for events in risk.hardware if len(events) > 1}
    return {events: set_hep.bound for events, set_hep in sets.items() if set_hep.basis == "open"}


def _without_minimum(study: CheckedStudy) -> CheckedStudy | None:
    if not (study.spec.minimum_joint_hep or any(combination.minimum for combination in study.combinations.values())):
        return None
    combinations = {name: combination._replace(minimum=0.0) for name, combination in study.combinations.items()}
    return replace(study, spec=study.spec.model_copy(update={"minimum_joint_hep": 0.0}), combinations=combinations)


def _without_recovery(study: CheckedStudy) -> CheckedStudy | None:
    """A task's own factor goes, and a model's question called `recovery`, as IDHEAS's trees have it, gets a no."""
    answers = {
        (name, node): states.index("no")
        for name, sharer in study.sharers.items()
        for node, states in sharer.network.states.items()
        if key(node) == "recovery"
        and "no" in states
        and study.tasks[name].answers.get(node, sharer.network.assumed.get(node)) != states.index("no")
    }
    answered, keys = study.with_answers(answers), {"recovery": None, "non_recovery": None}
    tasks = {
        name: replace(task, recovery=None, spec=task.spec.model_copy(update=keys))
        for name, task in answered.tasks.items()
        if task.recovery
    }
    return replace(answered, tasks={**answered.tasks, **tasks}) if answers or tasks else None


def _without_task_dependence(study: CheckedStudy) -> CheckedStudy | None:
    tasks = {
        name: replace(task, earlier=None, spec=task.spec.model_copy(update={"depends_on": None}))
        for name, task in study.tasks.items()
        if task.earlier
    }
    return replace(study, tasks={**study.tasks, **tasks}) if tasks else None


def _without_floors(study: CheckedStudy) -> CheckedStudy | None:
    floored = [name for name, event in study.spec.events.items() if event.floor]
    events = {name: study.spec.events[name].model_copy(update={"floor": 0.0}) for name in floored}
    spec = study.spec.model_copy(update={"events": {**study.spec.events, **events}})
    gates = {name: study.gates[name]._replace(floor=0.0) for name in floored}
    return replace(study, spec=spec, gates={**study.gates, **gates}) if floored else None


_CHANGES: Mapping[str, Callable[[CheckedStudy], CheckedStudy | None]] = {
    "no_minimum": _without_minimum,
    "no_recovery": _without_recovery,
    "no_task_dependence": _without_task_dependence,
    "no_floor": _without_floors,
}
"""Each gives None where the study has nothing of the kind."""
