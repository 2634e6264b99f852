"""An answer that is given apart from its task: in a what-if, or as what an earlier failure changes."""

from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.answers import Unsure, by_name
from ..core.errors import InputError
from ..core.names import UNKNOWN, Names, as_typed, suggestion
from ..inference.queries import answerable, read_evidence

if TYPE_CHECKING:
    from .checked import CheckedStudy


class Change(NamedTuple):
    """Another answer to one node of a task's model."""

    task: str
    node: str
    answer: int | Unsure | None
    """None withdraws the file's."""
    name: str
    """The study's name for the node."""
    state: str
    """The answer as it would be typed."""


def read_change(study: "CheckedStudy", typed: str, state: Any) -> Change | None:
    """From a shared node or `task.node`, and its answer. None for an empty answer, which changes nothing."""
    task, node = _find_node(study, typed)
    network, name = study.sharers[task].network, study.name_of(task, node)
    answer = read_evidence(network, {node: state}).get(node)
    if answer is None and not (isinstance(state, str) and state == UNKNOWN):
        return None
    if node == network.failure[0]:
        raise InputError(f"{name} is the failure of {task}, so it cannot be evidence.", "Use diagnose.")
    return Change(
        task, node, answer, name, UNKNOWN if answer is None else as_typed(by_name(answer, network.states[node]))
    )


def bears_on(study: "CheckedStudy", change: Change, event: str) -> bool:
    """Whether an answer can move an event: in one of its tasks, or through a shared node."""
    tasks = [name for name in study.behind([event]) if name in study.sharers]
    if change.node in study.sharers[change.task].cut_off:
        return False
    if change.task in tasks or any(change.name in study.sharers[task].node_called for task in tasks):
        return True
    changed = study.with_answers({(change.task, change.node): change.answer})
    return any(map(study.open_shared, tasks)) and change.node in changed.informants.get(change.task, ())


def _find_node(study: "CheckedStudy", typed: str) -> tuple[str, str]:
    """A task that has the node, and the model's name for it."""
    owners = {
        name: (task, node)
        for task, sharer in study.sharers.items()
        for node, name in sharer.names.items()
        if node not in sharer.network.helpers
    }
    if (shared := Names(list(owners), "")).find(typed) is not None:
        return owners[shared.name(typed)]
    tasks = Names(list(study.sharers), "a task with a model")
    for dot in (i for i, sign in enumerate(typed) if sign == "."):
        if tasks.find(typed[:dot]) is not None:
            task = tasks.name(typed[:dot])
            return task, answerable(study.sharers[task].network, typed[dot + 1 :])
    if study.names.find(typed) is not None:
        raise InputError(
            f"{typed} is a task or an event, so it cannot be evidence.", "Answer shared nodes, or task.node."
        )
    if "." in typed:
        tasks.index(typed.partition(".")[0])
    having = [task for task, sharer in study.sharers.items() if sharer.network.vocabulary.nodes.find(typed) is not None]
    hint = f"Name its task, as in {having[0]}.{typed}." if having else "Write any other node as task.node."
    if owners and not having:
        hint += f" {suggestion(typed, sorted(owners))}"
    raise InputError(f"'{typed[:80]}' is not a shared node of the study.", hint)
