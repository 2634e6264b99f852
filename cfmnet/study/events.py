"""The probability of each event of a study, and what it rests on."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.graphs import reach, requisite
from ..core.names import listed
from ..core.network import Evidence, Network
from ..core.parameters import Stream
from ..core.tables import Linear
from ..inference import assessing, diagnosis
from ..inference.engine import Engine
from ..inference.uncertainty import Uncertainty, narrowed_note, uncertainty
from ..inference.unsure import Situation, settle
from .network import FAILS, StudyNetwork, chance, floor_node


class EventResult(NamedTuple):
    """One event. `spread.mean` is over the shared draws; `hep` is at the parameters' means."""

    hep: float
    spread: Uncertainty
    mean_error: float
    """The standard error of the mean; 0 where it is exact."""
    sum: float
    shares: dict[str, float]
    """For each task, the probability that it has failed, given the event."""
    floored: bool
    """Whether the floor lifts the mean, `hep` or both."""


class Results(NamedTuple):
    """Every event and task of a study."""

    events: dict[str, EventResult]
    tasks: dict[str, float]
    """Each task's HEP, after dependence and recovery."""
    engine: Engine
    """The network with the floors in place."""
    known: Evidence
    notes: list[str]


def evaluate(study: StudyNetwork, samples: int, seed: int) -> Results:
    """Events in order, so that a floor reaches the events above it."""
    point, known = _built(study)
    network, drawn = point.network, point
    by_event, notes = {}, _task_notes(study)
    below = {**dict.fromkeys(study.spec.tasks, ()), **{name: gate[1] for name, gate in study.gates.items()}}
    for name in (name for name in study.gates if name in study.spec.events):
        evidence, floor = _bearing(network, known, name), study.spec.events[name].floor
        hep = float(point.posterior((name,), evidence)[FAILS])
        spread = uncertainty(drawn, (name, FAILS), evidence, samples, seed)
        error = float(spread.samples.std() / math.sqrt(len(spread.samples))) if len(spread.samples) else 0.0
        if _mean_is_exact(network, name, evidence):
            spread, error = replace(spread, mean=float(drawn.posterior((name,), evidence)[FAILS])), 0.0
        notes += [f"{name}: {note}" for note in filter(None, [spread.shortfall, *narrowed_note(spread)])]
        floored = min(hep, spread.mean) < floor
        if spread.mean < floor:
            notes.append(f"The floor bites: it lifts {name} from {spread.mean:.3g} to {floor:g}.")
            drawn, error = _with_leak(drawn, name, spread.mean, floor), 0.0
            spread = replace(uncertainty(drawn, (name, FAILS), evidence, samples, seed), mean=floor)
        elif floored:
            notes.append(
                f"The floor bites: it lifts {name} at the parameters' means from {hep:.3g} to {floor:g}. "
                "The mean needs no lift."
            )
        if hep < floor:
            point, hep = _with_leak(point, name, hep, floor), floor
        members = reach(below, [name])
        tasks = [task for task in study.spec.tasks if task in members]
        given = point.marginals({**evidence, name: FAILS}, tasks) if hep else dict.fromkeys(tasks, np.zeros(2))
        by_event[name] = EventResult(
            hep, spread, error, 0.0, {task: float(given[task][FAILS]) for task in tasks}, floored
        )
    heps = {node: float(p[FAILS]) for node, p in point.marginals(known, [*study.spec.tasks, *study.gates]).items()}
    events = {name: by_event[name]._replace(sum=_plain_sum(study, name, heps)) for name in study.spec.events}
    if unused := [task for task in study.spec.tasks if not any(task in event.shares for event in events.values())]:
        notes.append(f"No event contains these tasks: {listed(unused)}.")
    return Results(events, {task: heps[task] for task in study.spec.tasks}, point, known, notes)


def _built(study: StudyNetwork) -> Situation:
    """The study's network with its unsure answers settled, and every table built for its answers."""
    engine, known = settle(Engine(study.network), study.known)
    return Situation(engine.given(known, [*study.spec.tasks, *study.gates]), known)


def _bearing(network: Network, known: Evidence, event: str) -> Evidence:
    """The answers that can affect an event. Without the others, its cost does not grow with the study."""
    needed = requisite(network.parents, [event], known)
    near = needed.union(*map(network.parents.__getitem__, needed))
    return {node: state for node, state in known.items() if node in near}


def _streams(network: Network, node: str, evidence: Evidence) -> set[Stream]:
    """The sources of uncertainty in the columns of a table that the evidence leaves open."""
    table, parameters = network.tables[node], network.parameters
    if table.link is None:
        return set()
    used = np.unique(table.link.used(tuple(evidence.get(parent, slice(None)) for parent in table.parents)))
    return set(map(parameters.stream, used[parameters.uncertain[used]].tolist()))


def _mean_is_exact(network: Network, event: str, evidence: Evidence) -> bool:
    """The mean is the value at the means if no product holds a parameter twice, and none is in the denominator."""
    behind, seen = reach(network.parents, evidence), set[Stream]()
    for node in requisite(network.parents, [event], evidence):
        own = _streams(network, node, evidence)
        if own & seen or (own and (node in behind or not isinstance(network.tables[node].link, Linear))):
            return False
        seen |= own
    return True


def _with_leak(engine: Engine, event: str, p: float, floor: float) -> Engine:
    tables = {**engine.network.tables, floor_node(event): chance((floor - p) / (1 - p))}
    return Engine(replace(engine.network, tables=tables))


def _plain_sum(study: StudyNetwork, event: str, heps: Mapping[str, float]) -> float:
    """The rare-event sum: `any` gates are opened down to distinct tasks and `all` gates, which are added."""
    opened = {name: members for name, (kind, members) in study.gates.items() if kind == "any" or len(members) == 1}
    return math.fsum(heps[name] for name in reach({**dict.fromkeys(heps, ()), **opened}, [event]) if name not in opened)


def _task_notes(study: StudyNetwork) -> list[str]:
    """What each task's model says of its HEP. Tasks with the same note share a line."""
    engines = {model: Engine(model) for model in {placed.model for placed in study.placed.values()}}
    tasks: dict[str, list[str]] = {}
    for task, (model, _) in study.placed.items():
        answers = study.task_evidence(task)
        recovered = model.method.recovery_note({**model.assumed, **answers}) if study.spec.tasks[task].recovery else ""
        for note in filter(None, [*assessing.notes_with_data(engines[model], answers), recovered]):
            tasks.setdefault(note, []).append(task)
    return [f"{listed(names, 4)}: {note}" for note, names in tasks.items()]


def causes_of(study: StudyNetwork, results: Results, event: str) -> diagnosis.Ranked:
    """What an event says of the tasks, shared nodes and answers behind it."""
    if not results.events[event].hep:
        raise InputError(f"The study rules {event} out, so it has no causes.")
    # The engine of the results may have summed unsure answers out, so only its floors are taken over.
    network, known = settle(Engine(study.network), study.known).engine.network, results.known
    floors = {
        node: own for node in map(floor_node, study.spec.events) if (own := results.engine.network.tables.get(node))
    }
    network = replace(network, tables={**network.tables, **floors})
    behind = reach(network.parents, [event]) - {event}
    unanswered = [node for node in network.visible if node in behind and not isinstance(study.evidence.get(node), int)]
    nodes = diagnosis.computable(network, [node for node in unanswered if node not in known], {**known, event: FAILS})
    causes = diagnosis.causes(Engine(network), (event, FAILS), known, nodes)
    ranked = set(nodes)
    return diagnosis.Ranked(results.events[event].hep, causes, [n for n in unanswered if n not in ranked])


def dependence_warnings(study: StudyNetwork, events: Sequence[str]) -> list[str]:
    """The pairs of events that a fault tree would wrongly take as independent."""
    engine, known = _built(study)
    network = engine.network
    nodes = {event: requisite(network.parents, [event], known) for event in events}
    parameters = {event: set().union(*(_streams(network, node, known) for node in nodes[event])) for event in events}
    warnings = []
    for one, other in itertools.combinations(events, 2):
        common = [node for node in network.visible if node in nodes[one] and node in nodes[other] and node not in known]
        named = [node for node in common if node in study.spec.tasks or node in study.spec.shared] or common
        if named or parameters[one] & parameters[other]:
            through = listed(named, 4) or "the uncertain parameters of one model"
            warnings.append(
                f"{one} and {other} depend on each other through {through}, and the fault tree will not know. "
                "Where both stand in one cut set, export an event of this study that combines them."
            )
    return (
        warnings
        if len(warnings) <= 10
        else [*warnings[:10], f"{len(warnings) - 10} more pairs of events depend on each other."]
    )
