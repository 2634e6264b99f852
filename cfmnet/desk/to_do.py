"""What is still unanswered or unjustified in a study."""

from collections.abc import Iterable
from typing import NamedTuple

from ..core.graphs import requisite
from ..inference.advice import askable
from ..study.tasks import Task


class ToDo(NamedTuple):
    """Counts of questions and figures."""

    unanswered: int = 0
    assumed: int = 0
    """Unanswered too, but with a state that the model takes in that case."""
    unjustified: int = 0


def of_tasks(tasks: Iterable[Task]) -> ToDo:
    """The sum over some tasks."""
    return ToDo(*map(sum, zip(*map(_of_task, tasks), strict=True)))


def _of_task(task: Task) -> ToDo:
    has_own_figures = task.type.hep or task.recovery or task.earlier
    unjustified = int(bool(has_own_figures) and not (task.spec.justification or task.spec.source))
    if not task.model:
        return ToDo(int(not task.type.hep), 0, unjustified)
    network = task.model.engine.network
    # A question behind a PIF that is rated directly can no longer change the HEP.
    bearing = requisite(network.parents, network.failure[:1], task.answers)
    unanswered = [node for node in askable(task.model.spec, network) if node in bearing and node not in task.answers]
    assumed = sum(node in network.assumed for node in unanswered)
    return ToDo(len(unanswered) - assumed, assumed, unjustified + len(task.answers.keys() - task.justifications.keys()))
