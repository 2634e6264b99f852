"""What to find out next, what to improve, and how far each can move the HEP. docs/methods/advice.md has the rules."""

import functools
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers, is_unsure
from ..core.figures import figure
from ..core.graphs import children_of, reach
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import as_typed
from ..core.network import Network
from ..core.parameters import Parameters
from ..core.schema import Spec
from . import queries
from .cases import Cases, heps_of
from .diagnosis import computable
from .draws import drawn_parameters, posterior_draws
from .engine import Engine
from .unsure import settle
from .variance_shares import SAME, Driver


class OpenQuestion(NamedTuple):
    """An open question: the HEP under each possible answer, and how far the answer is expected to move it."""

    node: str
    heps: dict[str, float]
    probabilities: dict[str, float] | None
    """None where the node has no frequencies; every answer then counts alike."""
    expected_change: float


class Improvement(NamedTuple):
    """One answer changed for a better one, and the HEP after it."""

    node: str
    state: str
    hep: float
    before: str


def answerable_nodes(spec: Spec, network: Network) -> list[str]:
    """The nodes that describe the context, as opposed to the failure and what follows from it."""
    roles = ("question", "pif", "cognitive")
    return [n for n in network.visible if n != network.failure[0] and spec.nodes[n].role in roles]


def askable(spec: Spec, network: Network) -> list[str]:
    """The questions, and the PIFs that no question specifies."""
    nodes = [node for node in answerable_nodes(spec, network) if spec.nodes[node].role != "cognitive"]
    asked = [node for node in nodes if spec.nodes[node].role == "question"]
    specified = reach(children_of(network.parents), asked).difference(asked)
    return [node for node in nodes if node not in specified]


def alternatives(engine: Engine, answers: Answers, nodes: Sequence[str]) -> dict[str, np.ndarray]:
    """For each node, the HEP with each of its states in place of its answer; NaN where that is impossible."""
    ends = np.cumsum([0, *(len(engine.network.states[node]) for node in nodes)]).tolist()
    spans = {node: slice(start, end) for node, (start, end) in zip(nodes, itertools.pairwise(ends), strict=True)}
    cases = Cases.alike(dict.fromkeys(nodes, -1) | dict(answers), ends[-1])
    for node, span in spans.items():
        cases.codes[node][span] = range(span.stop - span.start)
    heps = heps_of(engine, cases)
    return {node: heps[span] for node, span in spans.items()}


def questions(engine: Engine, spec: Spec, answers: Answers) -> list[OpenQuestion]:
    """The open and unsure questions, ranked by the expected absolute change in the HEP."""
    network = engine.network
    hep, full = queries.hep(engine, answers), queries.with_defaults(network, answers)
    unsure = [node for node, answer in answers.items() if is_unsure(answer)]
    nodes = unsure + [node for node in askable(spec, network) if node not in answers]
    # Another answer can lead to a table without numbers, or to a question that the present answers skip.
    any_state = {node: (1.0,) * len(network.states[node]) for node in nodes}
    nodes = [n for n in nodes if not queries.lacking(network, network.failure[:1], {**full, n: any_state[n]})]
    settled, evidence = settle(engine, full)
    chances = settled.marginals(
        evidence, computable(settled.network, [n for n in nodes if n not in evidence], evidence)
    )
    ranked = []
    for node, heps in alternatives(engine, full, nodes).items():
        possible = np.flatnonzero(~np.isnan(heps))
        by_state = {network.states[node][i]: float(heps[i]) for i in possible}
        weights = chances[node][possible] if node in chances else None
        if can_be_answered(by_state, weights):
            ranked.append(question(node, by_state, weights, hep))
    return by_change(ranked)


def can_be_answered(heps: Mapping[str, float], weights: np.ndarray | None) -> bool:
    """False for a question whose every answer would contradict an unsure one. That one is the question to settle."""
    return bool(heps) and (weights is None or bool(weights.any()))


def question(node: str, heps: dict[str, float], weights: np.ndarray | None, hep: float) -> OpenQuestion:
    """From the HEP and the probability of each answer, and the HEP as it is now."""
    changes = abs(np.array(list(heps.values())) - hep)
    expected = float(np.average(np.where(changes > SAME * hep, changes, 0), weights=weights))
    return OpenQuestion(
        node, heps, None if weights is None else dict(zip(heps, weights.tolist(), strict=True)), expected
    )


def by_change(questions: Iterable[OpenQuestion]) -> list[OpenQuestion]:
    """The largest expected change first. Those that differ only by rounding keep their order."""
    return sorted(questions, key=lambda question: -float(f"{question.expected_change:.10g}"))


def improvements(engine: Engine, spec: Spec, answers: Answers) -> list[Improvement]:
    """The changes of one answer that lower the HEP, best first. An unsure answer counts by its worst state."""
    network = engine.network
    if network.fitted:
        return []
    hep, full = queries.hep(engine, answers), queries.with_defaults(network, answers)
    nodes = [node for node in answerable_nodes(spec, network) if node in full]
    badness, changes = _badness(engine, spec, full, nodes), []
    for node, heps in alternatives(engine, full, nodes).items():
        answer, before = full[node], as_typed(network.spell({node: full[node]})[node])
        present = badness[node][np.flatnonzero(answer) if isinstance(answer, tuple) else [answer]].max()
        for state in np.flatnonzero((heps < hep * (1 - SAME)) & (badness[node] < present)).tolist():
            if not queries.lacking(network, network.failure[:1], {**full, node: state}):
                changes.append(Improvement(node, network.states[node][state], float(heps[state]), before))
    return sorted(changes, key=lambda change: change.hep)


def _badness(engine: Engine, spec: Spec, answers: Answers, nodes: Sequence[str]) -> Mapping[str, np.ndarray]:
    """How bad each state is: by the node's ranking, else by the target's own table, else by the HEP with it alone."""
    network = engine.network
    badness = ranked_states(spec, network)
    needed = {node: answers[node] for node in network.missing if node in answers}
    return alternatives(engine, needed, [node for node in nodes if node not in badness]) | badness


def ranked_states(spec: Spec, network: Network) -> dict[str, np.ndarray]:
    """For each node whose states have a stated order: a number for each, higher for a worse one."""
    rankings = {node: keys.ranking for node, keys in spec.nodes.items() if keys.ranking}
    ranks = {
        node: np.argsort(list(map(network.vocabulary.states[node].index, ranking)))
        for node, ranking in rankings.items()
    }
    equation = network.kinds[network.failure[0]].equation
    return {**(equation.badness() if equation else {}), **ranks}


class Swing(NamedTuple):
    """One bar of a tornado: how low and how high the HEP goes with one thing changed, and what gets it there."""

    name: str
    low: float
    high: float
    ends: tuple[str, str]


def swing(name: str, heps: Mapping[str, float]) -> Swing:
    """From the HEP under each setting."""
    low, high = min(heps, key=heps.__getitem__), max(heps, key=heps.__getitem__)
    return Swing(name, heps[low], heps[high], (low, high))


def answer_swings(engine: Engine, spec: Spec, answers: Answers) -> list[Swing]:
    """Each question and each answered node, over all its states."""
    network, swings = engine.network, []
    full = queries.with_defaults(network, answers)
    nodes = list(dict.fromkeys([*answers, *askable(spec, network)]))
    for node, heps in alternatives(engine, full, nodes).items():
        states = [
            i
            for i in np.flatnonzero(~np.isnan(heps)).tolist()
            if not queries.lacking(network, network.failure[:1], {**full, node: i})
        ]
        if states:
            swings.append(swing(network.kinds[node].label, {network.states[node][i]: float(heps[i]) for i in states}))
    return swings


def parameter_swings(engine: Engine, answers: Answers, drivers: Sequence[Driver]) -> list[Swing]:
    """Each parameter from its 5th to its 95th percentile, and each panel from expert to expert, one at a time."""
    engine, evidence = queries.situation(engine, answers)
    network, all_parameters = engine.network, engine.network.parameters

    @functools.cache
    def drawn_heps() -> np.ndarray:
        target, failure = network.failure
        return np.asarray(posterior_draws(engine, target, evidence, DEFAULT_SAMPLES, 0).values[failure])

    def between(name: str, settings: Mapping[str, Mapping[int, float]]) -> Swing:
        if network.learned:
            drawn = drawn_parameters(engine, evidence)
            return swing(name, {end: _mean_near(drawn_heps(), drawn, values) for end, values in settings.items()})
        heps = {}
        for end, values in settings.items():
            theta = all_parameters.mean.copy()
            theta[list(values)] = list(values.values())
            heps[end] = float(heps_of(Engine(network.at(theta)), Cases.alike(evidence, 1))[0])
        return swing(name, heps)

    def ends(driver: Driver) -> dict[str, dict[int, float]]:
        if not driver.is_panel:
            (i,) = driver.positions
            return {figure(value): {i: value} for value in all_parameters.quantiles(i, (0.05, 0.95))}
        settings = {}
        for draw in np.unique(all_parameters.draw(driver.positions, DEFAULT_SAMPLES, 0), axis=1).T.tolist():
            values = dict(zip(driver.positions, draw, strict=True))
            settings[", ".join(dict.fromkeys(all_parameters.experts[i] for i in values if values[i]))] = values
        return settings

    return [between(driver.name, ends(driver)) for driver in drivers]


def _mean_near(heps: np.ndarray, parameters: Parameters, values: Mapping[int, float]) -> float:
    """The mean HEP of the draws in which these parameters are nearest to these values.

    Records tie figures together, so that none can be moved while the others stay at their means.
    """
    theta = parameters.draw(list(values), len(heps), 0)
    distance = abs(theta - np.array(list(values.values()))[:, None]).sum(axis=0)
    nearest = distance == 0 if (distance == 0).sum() > 100 else distance <= np.quantile(distance, 0.04)
    return float(heps[nearest].mean())
