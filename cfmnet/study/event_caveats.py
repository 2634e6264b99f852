"""What an event's figure would not tell a reviewer: a HEP of exactly 0, and dependence that does nothing."""

from collections.abc import Iterator, Mapping

from ..core.figures import figure
from ..core.graphs import reach
from ..core.names import listed
from ..core.notes import Note, Topic
from ..inference.unsure import Situation
from .checked import CheckedStudy
from .network import FAILS, HOLDS, Subnetwork
from .tasks import DEPENDENCE


def zero_warning(study: CheckedStudy, event: str, heps: Mapping[str, float]) -> Note:
    """For an event whose mean is 0. `heps` has that of each task behind it."""

    def problem(*, on_a_page: bool) -> str:
        why = _why_tasks_never_fail(study, event, heps, on_a_page=on_a_page) or "its tasks cannot fail together"
        if any(study.figures.get(name) == 0 for name in study.behind([event])):
            why = "of the what-if"
        return (
            f"The HEP is exactly 0, because {why}. No action is that reliable, and a risk model would drop every cut "
            "set that holds it."
        )

    return Note(
        Topic.ZERO,
        problem(on_a_page=False),
        "Give a figure above 0 or an uncertain time, or give the event a 'floor'.",
        page_problem=problem(on_a_page=True),
        page_fix="Give a figure above 0 or an uncertain time, or give the event a least HEP (floor).",
    ).about(event)


def zero_task_notes(study: CheckedStudy, event: str, heps: Mapping[str, float]) -> Iterator[Note]:
    """For an event whose mean is above 0, and which has tasks that add nothing to it."""
    if why := _why_tasks_never_fail(study, event, heps):
        start, on_a_page = (
            "A task's HEP is exactly 0, because",
            _why_tasks_never_fail(study, event, heps, on_a_page=True),
        )
        yield Note(Topic.ZERO, f"{start} {why}.", page_problem=f"{start} {on_a_page}.").about(event)


def _why_tasks_never_fail(
    study: CheckedStudy, event: str, heps: Mapping[str, float], *, on_a_page: bool = False
) -> str:
    never = [study.tasks[name] for name in study.members(event) if heps[name] == 0]
    return listed((f"{task.name} has {task.why_zero(on_a_page=on_a_page)}" for task in never), 4, "; ")


def series_notes(subnetwork: Subnetwork, point: Situation, event: str) -> Iterator[Note]:
    """For a task in series with the one on which it depends. `point` is the network at the parameters' means."""
    study = subnetwork.study
    for name in subnetwork.tasks:
        task = study.tasks[name]
        level = task.spec.depends_on.level if task.spec.depends_on else "zero"
        if level == "zero" or not task.earlier or not _are_in_series(study, event, {task.earlier, name}):
            continue
        joint = point.engine.posterior((task.earlier, name), point.evidence)
        earlier, later_alone = float(joint[FAILS].sum()), float(joint[HOLDS, FAILS])
        therp = earlier + (1 - DEPENDENCE[level]) * later_alone
        yield Note(
            Topic.DEPENDENCE,
            f"{task.earlier} and {name} are in series, where the {level} dependence changes nothing, since it acts "
            f"only after a failure: one or both fail with {figure(earlier + later_alone)}. THERP also credits the "
            f"earlier success, and gives {figure(therp)}.",
            "To take that credit, give the two as one task.",
        ).about(event)


def _are_in_series(study: CheckedStudy, event: str, tasks: set[str]) -> bool:
    """Whether a gate of the event happens as soon as any one of these tasks fails."""
    behind = study.behind([event])
    gates = {name: study.gates[name] for name in behind if name in study.gates}
    opened = dict.fromkeys(behind, tuple[str, ...]()) | {
        name: gate.members
        for name, gate in gates.items()
        if gate.figure is None and (gate.kind == "any" or len(gate.members) == 1)
    }
    return any(tasks <= set(reach(opened, [name])) for name in gates)
