"""What to find out next, what to improve, and which parameter to drill. docs/methods/advice.md has the rules."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.graphs import children_of, reach
from ..core.network import Evidence, Network
from ..core.schema import Spec
from . import queries
from .diagnosis import computable
from .engine import Engine
from .sensitivity import shares
from .uncertainty import check_sampling, shortfall

_SAME = 1e-9
_MOST_PARAMETERS = 200


class Question(NamedTuple):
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


def alternatives(engine: Engine, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
    """For each node, the HEP with each of its states in place of its answer; NaN where that is impossible."""
    network = engine.network
    target, failure = network.failure
    ends = np.cumsum([0, *(len(network.states[node]) for node in nodes)])
    given = {*nodes, *evidence}
    codes = {node: np.full(ends[-1], evidence.get(node, -1)) for node in network.parents if node in given}
    for node, start, end in zip(nodes, ends, ends[1:], strict=False):
        codes[node][start:end] = range(end - start)
    posteriors = engine.cases((target,), codes, int(ends[-1]))
    heps = np.where(posteriors.any(axis=0), posteriors[failure], np.nan)
    return {node: heps[start:end] for node, start, end in zip(nodes, ends, ends[1:], strict=False)}


def questions(engine: Engine, spec: Spec, evidence: Evidence) -> list[Question]:
    """The open questions, ranked by the expected absolute change in the HEP."""
    network = engine.network
    hep, full = queries.hep(engine, evidence), queries.with_defaults(network, evidence)
    nodes = [node for node in askable(spec, network) if node not in evidence]
    nodes = [node for node in nodes if not queries.lacking(network, [network.failure[0]], {**full, node: slice(None)})]
    chances = engine.marginals(full, computable(network, [node for node in nodes if node not in full], full))
    ranked = []
    for node, heps in alternatives(engine, full, nodes).items():
        possible = np.flatnonzero(~np.isnan(heps))
        states = [network.states[node][i] for i in possible]
        weights = chances[node][possible] if node in chances else None
        changes = np.where(abs(heps[possible] - hep) > _SAME * hep, abs(heps[possible] - hep), 0)
        ranked.append(
            Question(
                node,
                dict(zip(states, heps[possible].tolist(), strict=True)),
                None if weights is None else dict(zip(states, weights.tolist(), strict=True)),
                float(np.average(changes, weights=weights)),
            )
        )
    return sorted(ranked, key=lambda question: -float(f"{question.expected_change:.10g}"))


def improvements(engine: Engine, spec: Spec, evidence: Evidence) -> list[Improvement]:
    """The changes of one answer that lower the HEP, best first."""
    network = engine.network
    if network.method.no_improvements:
        return []
    hep, full = queries.hep(engine, evidence), queries.with_defaults(network, evidence)
    nodes = [node for node in answerable_nodes(spec, network) if node in full]
    badness = _badness(engine, spec, full, nodes)
    changes = [
        Improvement(node, network.states[node][i], float(heps[i]), network.states[node][full[node]])
        for node, heps in alternatives(engine, full, nodes).items()
        for i in np.flatnonzero((heps < hep * (1 - _SAME)) & (badness[node] < badness[node][full[node]]))
        if not queries.lacking(network, network.failure[:1], {**full, node: int(i)})
    ]
    return sorted(changes, key=lambda change: change.hep)


def _badness(engine: Engine, spec: Spec, evidence: Evidence, nodes: Sequence[str]) -> Mapping[str, np.ndarray]:
    """How bad each state is: by the node's ranking, else by the target's own table, else by the HEP with it alone."""
    network = engine.network
    badness = alternatives(engine, {node: evidence[node] for node in network.missing if node in evidence}, nodes)
    badness |= network.kinds[network.failure[0]].badness()
    for node in nodes:
        if ranking := spec.nodes[node].ranking:
            badness[node] = np.argsort(list(map(network.vocabulary.states[node].index, ranking)))
    return badness


def uncertain_parameters(
    engine: Engine, evidence: Evidence, samples: int, seed: int
) -> tuple[list[tuple[str, float]], str]:
    """The share of the HEP's variance that each parameter explains, as a squared correlation; largest first.

    Beside them comes the note on fewer draws than were asked for, if any.
    """
    check_sampling(samples, seed)
    (target, failure), full = engine.network.failure, queries.with_defaults(engine.network, evidence)
    engine = engine.given(full, [target])
    parameters = engine.network.parameters
    share = shares(engine, (target, failure), full) * parameters.uncertain
    drawn, different = engine.draws(target, full, samples, seed)
    possible = drawn.sum(axis=0) > 0
    heps = drawn[failure, possible]
    if not len(heps) or np.ptp(heps) <= _SAME * heps.max():
        return [], ""
    explained = []
    for i in np.argsort(-share)[:_MOST_PARAMETERS].tolist():
        if share[i] > 1e-12 and np.ptp(theta := parameters.draw([i], len(possible), seed)[0, possible]):
            correlation = np.corrcoef(theta / theta.max(), heps / heps.max())[0, 1]
            explained.append((parameters.names[i], float(correlation**2)))
    return sorted(explained, key=lambda pair: -pair[1]), shortfall(samples, len(heps), different)
