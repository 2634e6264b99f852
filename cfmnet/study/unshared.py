"""The warning for tasks of one event that leave a like-named node open, and do not share it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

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
_MOST_DEFINERS = 3


def unshared_warnings(
    study: CheckedStudy, event: str, hep: float, hep_in: Callable[[CheckedStudy], float]
) -> Iterator[Note]:
    """`hep_in` gives the event's probability in another study, as `hep` is in this one."""
    if not (alike := _left_open(study, event)):
        return
    options = _options(study, event, alike, hep_in)
    sources, shared, outcome = options[0]
    nodes = list(sources)
    if shared is not None:
        outcome = f"Sharing gives {figure(shared)} in place of {figure(hep)}, at the parameters' means."
        if (lowest := min(option.hep for option in options if option.hep is not None)) < 0.99 * shared:
            outcome += f" The models define them differently, and with another's definition it gives {figure(lowest)}."
    users = [task for task in study.behind([event]) if any(task in alike[key(node)] for node in nodes)]
    yield Note(
        Topic.UNSHARED,
        f"{listed(users, 4)} leave {listed(nodes, 6)} open and unshared, so each task has a state of its own. "
        + outcome,
        f"If they meet one context, write 'shared: {_as_entries(sources)}'.",
        page_fix="If they meet one context, share them on the page of shared PIFs.",
    ).about(event)


def suggested_sharing(study: CheckedStudy, event: str, hep_in: Callable[[CheckedStudy], float]) -> dict[str, str]:
    """The nodes that the warning names, each with the task that is to define it."""
    alike = _left_open(study, event)
    return _options(study, event, alike, hep_in)[0].sources if alike else {}


def _left_open(study: CheckedStudy, event: str) -> dict[str, dict[str, str]]:
    """The nodes that several of an event's tasks leave open: by key, each task's name for it."""
    tasks = [task for task in study.behind([event]) if task in study.sharers] if study.members(event) else []
    having: dict[str, dict[str, str]] = {}
    for task in tasks if len(tasks) > 1 else ():
        for node in _open_nodes(study.sharers[task], frozenset(study.tasks[task].answers.items())):
            having.setdefault(key(node), {})[task] = node
    return {name: by_task for name, by_task in having.items() if len(by_task) > 1}


def _options(
    study: CheckedStudy, event: str, alike: Mapping[str, Mapping[str, str]], hep_in: Callable[[CheckedStudy], float]
) -> list["_Option"]:
    """Models may define a node differently, so each is tried as the one that defines it. The highest comes first."""
    definers = {study.sharers[task].model: task for by_task in alike.values() for task in reversed(list(by_task))}
    tasks = sorted(definers.values(), key=study.behind([event]).index)[:_MOST_DEFINERS]
    options = [_sharing(study, event, list(alike.values()), task, hep_in) for task in tasks]
    return sorted(options, key=lambda option: option.hep or 0, reverse=True)


class _Option(NamedTuple):
    """One way to share: the task that defines each node, and the event's probability or why it has none."""

    sources: dict[str, str]
    hep: float | None
    why_not: str = ""


def _sharing(
    study: CheckedStudy,
    event: str,
    alike: Sequence[Mapping[str, str]],
    definer: str,
    hep_in: Callable[[CheckedStudy], float],
) -> _Option:
    """`alike` has each node's name by task. `definer` defines those that it has, and else the first task does."""
    chosen = [definer if definer in by_task else next(iter(by_task)) for by_task in alike]
    sources = {by_task[task]: task for by_task, task in zip(alike, chosen, strict=True)}
    behind = {node: reach(study.sharers[task].model.parents, [node]) - {node} for node, task in sources.items()}
    last = {node: task for node, task in sources.items() if not any(node in others for others in behind.values())}
    first = {node: task for node, task in sources.items() if behind[node].isdisjoint(sources)}
    why_not = ""
    # Sharing a PIF shares its questions too, which the tasks may have answered differently.
    for attempt in [last] if last == first else [last, first]:
        try:
            return _Option(attempt, hep_in(study.also_sharing(event, attempt)))
        except InputError as error:
            place = list(getattr(error, "path", []))
            where = f"In {place[1]}: " if place[:1] == ["tasks"] else ""
            why_not = why_not or f"As the tasks stand, sharing has no figure. {where}{error.note.problem}"
    return _Option(last, None, why_not)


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
