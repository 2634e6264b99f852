"""The warning for tasks of one event that leave a like-named node open, and do not share it."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

from ..core.answers import Unsure
from ..core.errors import InputError
from ..core.figures import figure
from ..core.graphs import reach
from ..core.names import key, listed
from ..core.notes import Note, Topic
from ..inference.engine import Engine
from ..inference.queries import situation
from .checked import CheckedStudy
from .sharing import Sharer

_SURE = 1 - 1e-12


def unshared_warnings(
    study: CheckedStudy, event: str, hep: float, hep_in: Callable[[CheckedStudy], float]
) -> Iterator[Note]:
    """`hep_in` gives the event's probability in another study, as `hep` is in this one."""
    tasks = [task for task in study.behind([event]) if task in study.sharers] if study.members(event) else []
    having: dict[str, dict[str, str]] = {}
    for task in tasks if len(tasks) > 1 else ():
        for node in _open_nodes(study.sharers[task], frozenset(study.tasks[task].answers.items())):
            having.setdefault(key(node), {})[task] = node
    if not (alike := [by_task for by_task in having.values() if len(by_task) > 1]):
        return
    sources = {node: task for task, node in (next(iter(by_task.items())) for by_task in alike)}
    behind = {node: reach(study.sharers[task].model.parents, [node]) - {node} for node, task in sources.items()}
    last = [node for node in sources if not any(node in others for others in behind.values())]
    first = [node for node in sources if behind[node].isdisjoint(sources)]
    nodes, outcome = last, ""
    # Sharing a PIF shares its questions too, which the tasks may have answered differently.
    for attempt in dict.fromkeys([tuple(last), tuple(first)]):
        try:
            shared = hep_in(study.also_sharing(event, {node: sources[node] for node in attempt}))
        except InputError as error:
            place = list(getattr(error, "path", []))
            where = f"In {place[1]}: " if place[:1] == ["tasks"] else ""
            outcome = outcome or f"As the tasks stand, sharing has no figure. {where}{error.note.problem}"
        else:
            nodes = list(attempt)
            outcome = f"Sharing gives {figure(shared)} in place of {figure(hep)}, at the parameters' means."
            break
    users = [task for task in tasks if any(task in having[key(node)] for node in nodes)]
    yield Note(
        Topic.DEPENDENCE,
        f"{listed(users, 4)} leave {listed(nodes, 6)} open and unshared, so each task has a state of its own. "
        + outcome,
        f"If they meet one context, write 'shared: {_as_entries({node: sources[node] for node in nodes})}'.",
    ).about(event)


def _as_entries(sources: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{node}: {{from: {task}}}" for node, task in sources.items()) + "}"


@lru_cache(maxsize=1024)
def _open_nodes(sharer: Sharer, answers: frozenset[tuple[str, int | Unsure]]) -> list[str]:
    """A task's own questions and PIFs that bear on its failure, and that its answers do not settle."""
    network = sharer.network
    known = {**network.assumed, **dict(answers)}
    parents = {node: () if node in known else above for node, above in network.parents.items()}
    bearing = reach(parents, network.failure[:1]).difference(known, sharer.nodes, sharer.links, network.failure[:1])
    nodes = [n for n in network.visible if n in bearing and network.kinds[n].node.role in ("pif", "question")]
    settled = [node for node in nodes if not reach(network.parents, [node]).isdisjoint(known)]
    if settled:
        engine, evidence = situation(Engine(network), dict(answers))
        settled = [node for node, chances in engine.marginals(evidence, settled).items() if chances.max() > _SURE]
    return [node for node in nodes if node not in settled]
