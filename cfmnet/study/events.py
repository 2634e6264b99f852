"""The probability of one event of a study, and what it rests on."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.figures import figure, percent
from ..core.graphs import reach, requisite
from ..core.names import listed
from ..core.network import Evidence, Network
from ..core.notes import Note, Topic
from ..core.parameters import Stream
from ..core.tables import Linear
from ..core.wording import option
from ..inference import diagnosis
from ..inference.assessing import mean_error
from ..inference.averaged_out import by_bayes
from ..inference.uncertainty import Uncertainty, interval_notes, uncertainty
from ..inference.unsure import Situation
from ..sampling.accuracy import accuracy_notes
from . import floors
from .checked import CheckedStudy, Gate
from .event_caveats import series_notes, zero_task_notes, zero_warning
from .network import FAILS, Subnetwork, floor_node
from .spread import Spread
from .unshared import unshared_warnings

ALL = "#all"
"""The name of the gate that happens if all of some events do."""
NOTABLE_ERROR = 0.02
"""Of a sampled mean, as a share of it."""


class EventResult(NamedTuple):
    """One event. `spread.mean` is over the draws; `hep` is at the means of the parameters that have not learned."""

    hep: float
    spread: Spread
    mean_error: float
    """The standard error of the mean; 0 where it is exact."""
    sum: float
    shares: dict[str, float]
    """For each task, the probability that it has failed, given the event."""
    floored: bool
    """Whether the floor lifts the mean, `hep` or both."""
    unlifted: tuple[float, float]
    """`hep` and the mean before the event's own floor."""
    notes: list[Note]
    warnings: list[Note]
    nodes: list[str]
    """The tasks and the open shared nodes that it depends on."""
    parameters: frozenset[Hashable]
    """The uncertain parameters that it depends on."""
    experts: frozenset[str] = frozenset()
    """Those whom its draws follow, as do those of any other event."""


def evaluate_event(study: CheckedStudy, name: str, samples: int, seed: int) -> EventResult:
    """Only what lies behind the event is looked at."""
    subnetwork, floor = Subnetwork(study, [name], uncertain=True), study.gates[name].floor
    point, before = floors.at_means(subnetwork)
    heps = {
        node: float(p[FAILS])
        for node, p in point.engine.marginals(point.evidence, subnetwork.tasks + subnetwork.gates).items()
    }
    hep = floor if name in before else heps[name]
    drawn = for_draws(subnetwork, samples, seed, up_to=name)
    spread, error = _spread(drawn, name, samples, seed)
    unlifted = before.get(name, hep), spread.mean
    streams = streams_by_node(drawn, name)
    notes = [*interval_notes(spread), *_why_the_mean_differs(subnetwork, streams, *unlifted, error)]
    if not error and drawn.engine.is_averaged([name], drawn.evidence):
        notes += accuracy_notes(mean_error(drawn.engine, (name, FAILS), drawn.evidence), "The mean")
    experts = _experts_by_node(drawn, streams)
    notes += _shared_experts_note(subnetwork, experts, *unlifted, error)
    notes = [note.about(name) for note in notes]
    if spread.mean < floor:
        notes.append(Note(Topic.METHOD, f"The floor bites: it lifts {name} from {spread.mean:.3g} to {floor:g}."))
        kept, error = _scaled(spread, floor), 0.0
    else:
        kept = Spread.of(spread)
        if name in before:
            problem = (
                f"The floor bites: it lifts {name} at the parameters' means from {before[name]:.3g} to {floor:g}. "
                "The mean needs no lift."
            )
            notes.append(Note(Topic.METHOD, problem))
    if error > NOTABLE_ERROR * spread.mean:
        notes.append(_sampling_note(error / spread.mean, kept.draws).about(name))
    tasks = study.members(name)
    given = floors.given_event(point, name, tasks, list(before)) if hep else dict.fromkeys(tasks, np.zeros(2))
    shares = {task: float(given[task][FAILS]) for task in tasks}
    if kept.varies:
        notes += [note.about(name) for note in _point_values(study, shares)]
    warnings = [
        warning
        for task_type, of_type in study.by_type(tasks).items()
        for warning in task_type.event_warnings(study, name, of_type)
    ]
    warnings += unshared_warnings(study, name, hep, lambda sharing: all_happen(sharing, [name]))
    if kept.mean == 0:
        warnings.append(zero_warning(study, name, heps))
    else:
        notes += zero_task_notes(study, name, heps)
    notes += series_notes(subnetwork, point, name)
    no_ties = {*subnetwork.task_of, *subnetwork.gates, *drawn.evidence}
    floor_nodes = set(map(floor_node, subnetwork.gates))
    owners = (subnetwork.owner(stream) for node, used in streams.items() if node not in floor_nodes for stream in used)
    return EventResult(
        hep,
        kept,
        error,
        _plain_sum(subnetwork, name, heps),
        shares,
        min(unlifted) < floor,
        unlifted,
        notes,
        warnings,
        [node for node in subnetwork.network.visible if node in streams and node not in no_ties],
        frozenset((owner.identity, stream) for owner, stream in owners),
        frozenset().union(*experts.values()),
    )


def event_mean(study: CheckedStudy, name: str, samples: int, seed: int) -> float:
    """The mean as `evaluate_event` has it. Nothing is drawn where it is exact."""
    drawn = for_draws(Subnetwork(study, [name], uncertain=True), samples, seed, up_to=name)
    if _mean_is_exact(drawn, name):
        mean = float(drawn.engine.posterior((name,), drawn.evidence)[FAILS])
    else:
        mean = _spread(drawn, name, samples, seed)[0].mean
    return max(mean, study.gates[name].floor)


def for_draws(subnetwork: Subnetwork, samples: int, seed: int, up_to: str | None = None) -> Situation:
    """The network with every table built, and with the floors in force but for that of `up_to`."""
    engine, known = subnetwork.settled()
    engine = engine.given(known, [*subnetwork.tasks, *subnetwork.gates])
    for event, floor in floors.floored(subnetwork).items():
        if event != up_to and (spread := _spread(Situation(engine, known), event, samples, seed)[0]).mean < floor:
            engine = floors.lifted(engine, event, spread, floor)
    return Situation(engine, known)


def _spread(situation: Situation, event: str, samples: int, seed: int) -> tuple[Uncertainty, float]:
    """An event's distribution, and the standard error of its mean."""
    engine, known = situation
    spread = uncertainty(engine, (event, FAILS), known, samples, seed)
    if _mean_is_exact(situation, event):
        return replace(spread, mean=float(engine.posterior((event,), known)[FAILS])), 0.0
    draws = spread.samples
    # A sampled posterior repeats its draws once they run out, and has an error of its own.
    different = min([len(draws), *(part.most_draws for part in engine.network.parameters.distributions)])
    of_posterior = spread.mean * mean_error(engine, (event, FAILS), known)
    return spread, math.hypot(draws.std() / math.sqrt(different), of_posterior) if len(draws) > 1 else spread.mean


def _scaled(spread: Uncertainty, floor: float) -> Spread:
    kept = Spread.around(floor, floors.scaled(spread.samples, spread.mean, floor))
    if not kept.draws:
        return kept
    low, high = (min((p or 0) * floor / spread.mean, 1) for p in (spread.p05_together, spread.p95_together))
    return replace(kept, p05_together=low, p95_together=high)


def streams_by_node(situation: Situation, event: str) -> dict[str, set[Stream]]:
    """For each node that bears on an event: the sources of uncertainty in the columns that the answers leave open."""
    network, known = situation.engine.network, situation.evidence
    return {node: set(open_parameters(network, node, known)) for node in requisite(network.parents, [event], known)}


def open_parameters(network: Network, node: str, known: Evidence) -> dict[Stream, int]:
    """By its stream: the position of each uncertain parameter in those columns of one node."""
    table, parameters = network.tables[node], network.parameters
    if table.link is None:
        return {}
    used = np.unique(table.link.used(tuple(known.get(parent, slice(None)) for parent in table.parents)))
    return {parameters.stream(i): i for i in used[parameters.uncertain[used]].tolist()}


def _mean_is_exact(situation: Situation, event: str) -> bool:
    """Whether the engine gives the mean.

    It averages over learned tables itself. For the others, no product may hold a parameter twice, and none may be in
    the denominator.
    """
    network = situation.engine.network
    behind, by_node = reach(network.parents, situation.evidence), streams_by_node(situation, event)
    seen = {stream for node in network.learned for stream in by_node.pop(node, ())}
    for node, streams in by_node.items():
        if streams & seen or (streams and (node in behind or not isinstance(network.tables[node].link, Linear))):
            return False
        seen |= streams
    return True


def _why_the_mean_differs(
    subnetwork: Subnetwork, streams: Mapping[str, set[Stream]], hep: float, mean: float, error: float
) -> Iterator[Note]:
    users: dict[Stream, set[str]] = {}
    for node, used in streams.items():
        for stream in used if node in subnetwork.task_of else ():
            users.setdefault(stream, set()).add(subnetwork.task_of[node])
    tied = set().union(*(tasks for tasks in users.values() if len(tasks) > 1))
    if tied and (abs(mean - hep) > max(0.05 * hep, 2 * error) or error > NOTABLE_ERROR * mean):
        yield Note(
            Topic.METHOD,
            f"The mean is {figure(mean)}, against {figure(hep)} at the parameters' means, because "
            f"{listed([task for task in subnetwork.tasks if task in tied], 4)} draw the same uncertain parameters of "
            "one model: if its figure is too low for one, it is too low for all.",
            "If they should not share that error, write 'independent_tasks: true'.",
            page_fix="If they should not share that error, let tasks with one model draw its figures apart, on the "
            "first page.",
        )


def _experts_by_node(situation: Situation, streams: Mapping[str, set[Stream]]) -> dict[str, set[str]]:
    parameters = situation.engine.network.parameters
    return {node: set().union(*map(parameters.shared_experts, used)) for node, used in streams.items()}


def _shared_experts_note(
    subnetwork: Subnetwork, experts: Mapping[str, set[str]], hep: float, mean: float, error: float
) -> Iterator[Note]:
    """For tasks of different models. Those of one model share all its parameters, which has a note of its own."""
    users: dict[str, set[str]] = {}
    for node, names in experts.items():
        for expert in names if node in subnetwork.task_of else ():
            users.setdefault(expert, set()).add(subnetwork.task_of[node])
    sharers = subnetwork.study.sharers
    shared = sorted(expert for expert, tasks in users.items() if len({sharers[task].model for task in tasks}) > 1)
    if shared and abs(mean - hep) > max(0.05 * hep, 2 * error):
        tied = [task for task in subnetwork.tasks if any(task in users[expert] for expert in shared)]
        yield Note(
            Topic.METHOD,
            f"The mean is {figure(mean)}, against {figure(hep)} at the parameters' means, because {listed(tied, 4)} "
            f"rest on the same experts ({listed(shared, 4)}): an expert who is right about one is right about all.",
            "If they are different people, give them different names.",
        )


def _sampling_note(error: float, draws: int) -> Note:
    rough = " A few draws carry it, so it may be off by much more, and is most often too low." if error > 0.1 else ""
    return Note(
        Topic.ACCURACY,
        f"The mean is sampled from {draws:,} draws, with a standard error of {percent(error)} of it.{rough}",
        f"Take more with {option('samples')}.",
        page_fix="",
    )


def _point_values(study: CheckedStudy, shares: Mapping[str, float]) -> Iterator[Note]:
    """Of the tasks that matter to an event, those whose type leaves its uncertainty out."""
    for task_type, tasks in study.by_type(task for task, share in shares.items() if share >= 0.05).items():
        if task_type.point_value:
            yield Note(Topic.INTERVAL, f"{task_type.point_value} ({listed(tasks)}) is a point value in its interval.")


def _plain_sum(subnetwork: Subnetwork, event: str, heps: Mapping[str, float]) -> float:
    """The rare-event sum: `any` gates are opened down to distinct tasks and `all` gates, which are added."""
    gates = {name: subnetwork.study.gates[name] for name in subnetwork.gates}
    opened = {
        name: gate.members
        for name, gate in gates.items()
        if gate.figure is None and (gate.kind == "any" or len(gate.members) == 1)
    }
    return math.fsum(heps[name] for name in reach({**dict.fromkeys(heps, ()), **opened}, [event]) if name not in opened)


def causes_of(study: CheckedStudy, event: str) -> diagnosis.RankedCauses:
    """What an event says of the tasks, shared nodes and answers behind it."""
    subnetwork = Subnetwork(study, [event])
    (engine, known), lifted = floors.at_means(subnetwork)
    network = engine.network
    if not (hep := float(engine.posterior((event,), known)[FAILS])):
        raise InputError(f"The study rules {event} out, so it has no causes.")
    behind = reach(network.parents, [event]) - {event}
    unanswered = [
        node for node in network.visible if node in behind and not isinstance(subnetwork.answers.get(node), int)
    ]
    nodes = diagnosis.computable(network, [node for node in unanswered if node not in known], {**known, event: FAILS})
    after = floors.given_event(Situation(engine, known), event, nodes, list(lifted))
    before = engine.marginals(known, nodes)
    if not lifted:
        after |= by_bayes(engine, known, (event, FAILS), before)
    causes = diagnosis.ranked_causes(network, before, after)
    return diagnosis.RankedCauses(hep, causes, [node for node in unanswered if node not in after])


def all_happen(study: CheckedStudy, events: Sequence[str]) -> float:
    """The probability as `EventResult.hep` has it, with the floors in force."""
    (engine, known), _ = floors.at_means(with_joint_gate(study, events, uncertain=False))
    return float(engine.posterior((ALL,), known)[FAILS])


def with_joint_gate(study: CheckedStudy, events: Sequence[str], *, uncertain: bool) -> Subnetwork:
    """What lies behind these events, with the gate `ALL` above them."""
    return Subnetwork(study, events, uncertain=uncertain, above={ALL: Gate("all", tuple(events), 0.0, ALL)})
