"""The consistency check: what is rated no better must not come out with a lower HEP."""

import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.figures import figure
from ..core.names import counted, listed
from ..core.notes import Note, Topic
from ..inference import advice
from ..inference.engine import Engine
from .checked import CheckedStudy
from .events import EventResult
from .findings import Finding, FindingTopic, Inspection
from .kept import Same
from .task_types.task_type import TaskModel

_LOWER = 1 - 1e-6
_MOST_PAIRINGS = 1000
Pairing = Mapping[str, str]
"""For each task of the event with the higher HEP, the task of the other event that is rated no better."""


def inconsistencies(inspection: Inspection, events: Iterable[str]) -> Iterator[Finding]:
    """For each of these events, one finding at most, which names the event or task that passes it by most.

    Another event is worked out only if its ratings can be compared.
    """
    study, results = inspection.study, {event: result for event in events if (result := inspection.result(event))}
    members = inspection.evaluation.kept.latest("members", Same(study.gates), lambda: _members(study))
    no_better_than = _no_better_than(study, {task for event in results for task in members[event]})
    containing: dict[str, list[str]] = {}
    for event, tasks in members.items():
        for task in tasks:
            containing.setdefault(task, []).append(event)

    def counts(task: str) -> bool:
        return any(map(inspection.result, containing.get(task, ())))

    for event in results:
        note = _on_events(inspection, event, members, no_better_than)
        if note := note or _on_tasks(inspection, members[event], no_better_than, counts):
            yield Finding(FindingTopic.INCONSISTENT, event, note, (("events", event),), (event,))


def _members(study: CheckedStudy) -> dict[str, list[str]]:
    return {event: study.members(event) for event in study.spec.events}


def _passing(
    inspection: Inspection, event: str, members: Mapping[str, list[str]], no_better_than: Mapping[str, set[str]]
) -> list[tuple[str, EventResult, Pairing]]:
    """The events that are rated as well or better and yet have a higher HEP, the highest first."""
    study, result, passing = inspection.study, inspection.result(event), []
    if not (result and _is_in_series(study, event)):
        return []
    matched = set().union(*(no_better_than[task] for task in members[event]))
    for other in (other for other, tasks in members.items() if matched.issuperset(tasks)):
        pairing = _pairing(study, members[event], members[other], no_better_than)
        theirs = inspection.result(other) if pairing and _is_in_series(study, other) else None
        if pairing and theirs and result.spread.mean < _LOWER * theirs.spread.mean and result.hep < _LOWER * theirs.hep:
            passing.append((other, theirs, pairing))
    return sorted(passing, key=lambda entry: -entry[1].spread.mean)


def _is_in_series(study: CheckedStudy, event: str) -> bool:
    """Whether it happens as soon as any one task fails."""
    gates = [study.gates[name] for name in study.behind([event]) if name in study.gates]
    return all(gate.figure is None and (gate.kind == "any" or len(gate.members) == 1) for gate in gates)


def _pairing(
    study: CheckedStudy, tasks: Sequence[str], others: Sequence[str], no_better_than: Mapping[str, set[str]]
) -> Pairing | None:
    """Each of the `others` with a task of its own. Any tasks that are left over can only raise the HEP."""
    choices = itertools.product(*([task for task in tasks if other in no_better_than[task]] for other in others))
    distinct = (choice for choice in itertools.islice(choices, _MOST_PAIRINGS) if len(set(choice)) == len(others))
    choice = next(distinct, None) if any(other in study.sharers for other in others) else None
    return dict(zip(others, choice, strict=True)) if choice else None


def _on_events(
    inspection: Inspection, event: str, members: Mapping[str, list[str]], no_better_than: Mapping[str, set[str]]
) -> Note | None:
    if not (passing := _passing(inspection, event, members, no_better_than)):
        return None
    (other, theirs, pairing), *more = passing
    study, mean = inspection.study, inspection.evaluation.event(event).spread.mean
    models = dict.fromkeys(model.name for task in pairing if (model := study.tasks[task].model))
    problem = (
        f"It is rated no better than {other} on every question of {listed(models)}, yet has the lower HEP: "
        f"{figure(mean)} against {figure(theirs.spread.mean)}. "
        + "".join(f"{reason} " for reason in _reasons(inspection, other, pairing))
        + (f"The same holds against {listed((name for name, *_ in more), 3)}." if more else "")
    )
    return Note(Topic.METHOD, problem.strip(), "Check that this is meant.")


def _reasons(inspection: Inspection, other: str, pairing: Pairing) -> Iterator[str]:
    for better, worse in pairing.items():
        high, low = inspection.evaluation.task(better), inspection.evaluation.task(worse)
        if low.own < _LOWER * high.own:
            yield f"The model itself gives {worse} less than {better}."
        if low.non_recovery < high.non_recovery:
            yield f"{worse} has more credit for recovery than {better}."
        if (earlier := inspection.study.tasks[better].earlier) and better != worse:
            yield f"{better} depends on {earlier}."
    if inspection.evaluation.event(other).floored:
        yield f"A floor lifts {other}."


def _on_tasks(
    inspection: Inspection, tasks: Sequence[str], no_better_than: Mapping[str, set[str]], counts: Callable[[str], bool]
) -> Note | None:
    """Events of different make-up cannot be compared, but their tasks can, before recovery and dependence."""
    for task in tasks:
        own = inspection.evaluation.task(task).own
        answers = inspection.study.tasks[task].answers
        # The same model gives the same answers the same HEP, unless they leave a shared node to other tasks.
        alike = () if inspection.study.open_shared(task) else (answers,)
        others = (other for other in sorted(no_better_than[task]) if inspection.study.tasks[other].answers not in alike)
        heps = {other: inspection.evaluation.task(other).own for other in others if counts(other)}
        if higher := [other for other, hep in heps.items() if own < _LOWER * hep]:
            other = max(higher, key=heps.__getitem__)
            problem = (
                f"Its task {task} is rated no better than {other} on every question, yet their model gives it the "
                f"lower HEP: {figure(own)} against {figure(heps[other])}."
                + (f" The same holds against {counted(len(higher) - 1, 'more task')}." if higher[1:] else "")
            )
            return Note(Topic.METHOD, problem, "Check that this is meant.")
    return None


def _no_better_than(study: CheckedStudy, tasks: Collection[str]) -> dict[str, set[str]]:
    """For each task: itself, and the tasks of its model that are rated as well or better on every question."""
    by_model: dict[Engine, list[str]] = {}
    for name, task in study.tasks.items():
        if task.model:
            by_model.setdefault(task.model.engine, []).append(name)
    result = {name: {name} for name in tasks}
    for names in by_model.values():
        if len(names) > 1 and not result.keys().isdisjoint(names) and (model := study.tasks[names[0]].model):
            ratings = _ratings(model, [study.tasks[name].answers for name in names])
            is_open = np.isnan(ratings)
            # An open question is as bad as the best answer at least, and as the worst at most.
            at_least, at_most = np.where(is_open, 0, ratings), np.where(is_open, 1, ratings)
            for i, name in enumerate(names):
                if name in result:
                    holds = ((at_least[i] >= at_most - 1e-12) | (is_open[i] & is_open)).all(axis=1)
                    result[name].update(itertools.compress(names, holds))
    return result


def _ratings(model: TaskModel, answer_sets: Sequence[Answers]) -> np.ndarray:
    """A row for each set: for each question and each of its levels, the chance of that level or worse; NaN if open."""
    network, columns = model.engine.network, [np.zeros((len(answer_sets), 0))]
    ranked = advice.ranked_states(model.spec, network)
    for node in dict.fromkeys(node for answers in answer_sets for node in answers):
        given = [answers.get(node, network.assumed.get(node)) for answers in answer_sets]
        if len(set(given)) > 1:
            size = len(network.states[node])
            sure, unknown = np.eye(size), np.full(size, np.nan)
            chances = [unknown if each is None else sure[each] if isinstance(each, int) else each for each in given]
            badness = ranked[node] if node in ranked else _heps_with(model.engine, node)
            columns.append(np.array(chances) @ _levels(badness))
    return np.hstack(columns)


@lru_cache(maxsize=4096)
def _heps_with(engine: Engine, node: str) -> np.ndarray:
    """Orders the states of a node without a ranking: the HEP with each as the only answer; NaN where there is none."""
    try:
        return advice.alternatives(engine, {}, [node])[node]
    except InputError:
        return np.full(len(engine.network.states[node]), np.nan)


def _levels(badness: np.ndarray) -> np.ndarray:
    """A column for each level but the best, with 1 for the states that are that bad or worse."""
    badness = np.array([float(f"{value:.9g}") for value in badness])
    levels = np.unique(badness)[1:]
    if np.isnan(badness).any() or not levels.size:
        return np.eye(len(badness))  # Without an order, only equal answers can be compared.
    return (badness[:, None] >= levels).astype(float)
