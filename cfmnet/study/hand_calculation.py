"""The steps from an event's tasks to its mean, for a reviewer to follow by hand."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.distributions import Point
from ..core.graphs import requisite
from ..core.network import Evidence, Network
from ..core.parameters import Stream
from ..inference.assessing import mean_error
from ..inference.engine import Engine
from ..inference.unsure import Situation
from . import floors
from .checked import CheckedStudy, Gate
from .events import ALL, for_draws, open_parameters, streams_by_node, with_joint_gate
from .network import FAILS, Subnetwork
from .tasks import conditional

_MOST_CASES = 36
_MOST_PARAMETERS = 40
_MOST_NAMED = 6
_CONTEXTS = "the HEPs of its contexts"


class Case(NamedTuple):
    """One state of all that a gate's members have in common. In it they are independent."""

    states: dict[str, str]
    chance: float
    members: list[float]
    gate: float


class WorkedGate(NamedTuple):
    """A gate at the parameters' means, before any floor of its own."""

    name: str
    kind: str
    members: dict[str, float]
    value: float
    ties: list[str]
    """The tasks and shared nodes that several members depend on."""
    cases: list[Case]
    """Empty if there are no ties, or too many."""
    shares_posterior: bool = False
    """Whether several members rest on one learned posterior. They are then independent only in each draw of it."""
    error: float = 0.0
    """The relative standard error of a value that is a mean over draws of a posterior."""

    @property
    def if_independent(self) -> float:
        """What the members' own probabilities would give."""
        return _combined(self.kind, list(self.members.values()))


class TaskCase(NamedTuple):
    """One state of the shared nodes behind a task. In it, the task is independent of the one on which it depends."""

    states: dict[str, str]
    chance: float
    own: float
    earlier: float | None
    hep: float
    """Before recovery."""


class UncertainParameters(NamedTuple):
    """Those of one model, or of one task's own figures, that an event's draws follow."""

    owner: str
    is_of_a_model: bool
    number: int
    names: list[str]
    """The first few."""


class Excess(NamedTuple):
    """What one parameter adds to the mean by entering twice: its variance, times half the second derivative."""

    name: str
    mean: float
    sd: float
    weight: float

    @property
    def adds(self) -> float:
        """To the value at the means."""
        return self.weight * self.sd**2


def worked_gates(study: CheckedStudy, event: str) -> list[WorkedGate]:
    """The event's own gates, the innermost first. An event at a figure has that figure as its one member."""
    if (figure := study.gates[event].figure) is not None:
        return [WorkedGate(event, "any", {"the what-if's point value": figure}, figure, [], [])]
    subnetwork = Subnetwork(study, [event])
    situation, lifted = floors.at_means(subnetwork)
    gates = {name: study.gates[name] for name in subnetwork.gates if study.gates[name].event == event}
    return [_worked_gate(subnetwork, situation, name, gate, lifted) for name, gate in gates.items()]


def worked_together(study: CheckedStudy, events: Sequence[str]) -> WorkedGate:
    """That all of these events happen, with the tasks and the context that they share."""
    subnetwork = with_joint_gate(study, events, uncertain=False)
    situation, lifted = floors.at_means(subnetwork)
    return _worked_gate(subnetwork, situation, ALL, Gate("all", tuple(events), 0.0, ALL), lifted)


def _worked_gate(
    subnetwork: Subnetwork, situation: Situation, name: str, gate: Gate, lifted: Mapping[str, float]
) -> WorkedGate:
    (engine, known), ties = situation, _ties(subnetwork, gate)
    members = {member: _fails(engine, member, known) for member in gate.members}
    shares = _share_a_posterior(situation, gate.members)
    cases = []
    for states, chance, evidence in () if shares else _cases(situation, ties):
        given = [_fails(engine, member, evidence) for member in gate.members]
        cases.append(Case(states, chance, given, _combined(gate.kind, given)))
    value = lifted.get(name, _fails(engine, name, known))
    error = mean_error(engine, (name, FAILS), known) if shares else 0.0
    return WorkedGate(name, gate.kind, members, value, ties, cases, shares, error)


def task_cases(study: CheckedStudy, name: str) -> list[TaskCase]:
    """A task's HEP before recovery, as a sum over its open shared nodes. Empty if there are none, or too many."""
    task, subnetwork = study.tasks[name], Subnetwork(study, [name])
    situation, (node, failure) = subnetwork.settled(), subnetwork.own_failure[name]
    cases = []
    for states, chance, evidence in _cases(situation, sorted(_frontier(study, name))):
        hep = own = float(situation.engine.posterior((node,), evidence)[failure])
        earlier = _fails(situation.engine, task.earlier, evidence) if task.earlier else None
        if earlier is not None and task.spec.depends_on:
            hep = earlier * conditional(own, task.spec.depends_on.level) + (1 - earlier) * own
        cases.append(TaskCase(states, chance, own, earlier, hep))
    return cases


def _share_a_posterior(situation: Situation, members: tuple[str, ...]) -> bool:
    if not situation.engine.network.learned:
        return False
    built = Situation(situation.engine.given(situation.evidence, members), situation.evidence)
    learned, users = built.engine.network.learned, Counter[Stream]()
    for member in members:
        users.update(
            {s for node, streams in streams_by_node(built, member).items() if node in learned for s in streams}
        )
    return any(count > 1 for count in users.values())


def _ties(subnetwork: Subnetwork, gate: Gate) -> list[str]:
    study = subnetwork.study
    behind = [study.behind([member]) for member in gate.members]
    users = Counter(name for names in behind for name in names)
    common = [name for name in (*subnetwork.tasks, *subnetwork.gates) if users[name] > 1]
    # What is reached only through another tie is settled by that one.
    others = [gate.members, *(study.rests_on[name] for name in users if name not in common)]
    ties = [name for name in common if any(name in members for members in others)]
    shared = [{node for task in names if task not in common for node in _frontier(study, task)} for names in behind]
    shared.append({node for task in common for node in _frontier(study, task)})
    is_tied = sum(map(bool, shared[:-1])) > (0 if shared[-1] else 1)
    return [*(sorted(set().union(*shared[:-1])) if is_tied else ()), *ties]


def _frontier(study: CheckedStudy, task: str) -> set[str]:
    """The open shared nodes that lead straight to a task's own."""
    if task not in study.sharers:
        return set()
    sharer = study.sharers[task]
    leading = {
        parent for node, parents in sharer.network.parents.items() if node not in sharer.nodes for parent in parents
    }
    return {sharer.names[node] for node in study.open_shared(task) & leading}


def _cases(situation: Situation, ties: list[str]) -> Iterator[tuple[dict[str, str], float, Evidence]]:
    """Each possible state of these nodes, with its probability and the evidence in it. None if they are too many."""
    engine, known = situation
    if not ties or math.prod(len(engine.network.states[node]) for node in ties) > _MOST_CASES:
        return
    chances = engine.posterior(tuple(ties), known)
    for states in itertools.product(*map(range, chances.shape)):
        if chances[states] > 0:
            case = dict(zip(ties, states, strict=True))
            yield engine.network.spell(case), float(chances[states]), {**known, **case}


def _fails(engine: Engine, node: str, known: Evidence) -> float:
    return float(engine.posterior((node,), known)[FAILS])


def _combined(kind: str, chances: list[float]) -> float:
    if kind == "all" or 1 in chances:
        return math.prod(chances) if kind == "all" else 1.0
    return -math.expm1(math.fsum(math.log1p(-min(p, 1 - 1e-16)) for p in chances))


def uncertain_parameters(study: CheckedStudy, event: str) -> list[UncertainParameters]:
    """What is drawn for an event's interval."""
    subnetwork = Subnetwork(study, [event], uncertain=True)
    engine, known = subnetwork.settled()
    engine = engine.given(known, [event])
    network, failures = engine.network, {node for node, _ in subnetwork.own_failure.values()}
    nodes = [node for node in requisite(network.parents, [event], known) if open_parameters(network, node, known)]
    by_owner: dict[tuple[str, bool], dict[Stream | str, tuple[int, str]]] = {}
    for node, family in engine.families(known, nodes).items():
        for position in _in_possible_columns(network, node, family):
            owner, stream = subnetwork.owner(network.parameters.stream(position))
            named = by_owner.setdefault((owner.label, owner.model is not None), {})
            if owner.model and owner.model.fitted and node in failures:
                named[_CONTEXTS] = position, _CONTEXTS
            else:
                name = subnetwork.parameter_name(network.parameters, position)
                named[owner.start, *stream] = position, name.removeprefix(f"{owner.label}: ")
    return [
        UncertainParameters(label, is_of_a_model, len(named), [n for _, n in sorted(named.values())[:_MOST_NAMED]])
        for (label, is_of_a_model), named in by_owner.items()
    ]


def _in_possible_columns(network: Network, node: str, family: np.ndarray) -> list[int]:
    """The uncertain parameters in the columns that can occur, by the posterior of the node and its parents."""
    link = network.tables[node].link
    used = np.unique(link.parameter[family.any(axis=-1)]).tolist() if link else []
    return [position for position in used if position >= 0 and network.parameters.uncertain[position]]


def excesses(study: CheckedStudy, event: str, samples: int, seed: int) -> list[Excess]:
    """Why the mean is not the value at the means, with the largest term first."""
    subnetwork = Subnetwork(study, [event], uncertain=True)
    engine, known = for_draws(subnetwork, samples, seed, up_to=event)
    network, parameters = engine.network, engine.network.parameters
    # The mean over a learned model's parameters is in the value already.
    nodes = [node for node in requisite(network.parents, [event], known) if node not in network.learned]
    used = [open_parameters(network, node, known) for node in nodes]
    users = Counter(stream for positions_by_stream in used for stream in positions_by_stream)
    twice = [stream for stream, count in users.items() if count > 1]
    centre, terms = _fails(engine, event, known), []
    for stream in twice if len(twice) <= _MOST_PARAMETERS else ():
        positions = sorted(
            {positions_by_stream[stream] for positions_by_stream in used if stream in positions_by_stream}
        )
        mean = float(parameters.mean[positions[0]])
        if (parameters.mean[positions] != mean).any() or not (step := 0.01 * min(mean, abs(1 - mean))):
            continue
        moved = (parameters.replaced(dict.fromkeys(positions, Point(mean + sign * step))) for sign in (1, -1))
        up, down = (_fails(Engine(network.with_parameters(other)), event, known) for other in moved)
        sd = float(parameters.draw(positions[:1], samples, seed).std())
        name = subnetwork.parameter_name(parameters, positions[0])
        terms.append(Excess(name, mean, sd, (up + down - 2 * centre) / step**2 / 2))
    return sorted((term for term in terms if abs(term.adds) > 1e-4 * centre), key=lambda term: -abs(term.adds))
