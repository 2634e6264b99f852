"""The frequencies of batches that lack `all_contexts`, as releases up to 0.2 saved them. They keep their means.

Only the nodes without parents learn, from the answers alone, and the open records are shared out at these means.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...core.graphs import children_of, reach
from ...core.network import Network
from ...core.records import Records, plain_records, stacked
from ...core.tables import Table
from ...inference.engine import Engine
from ...inference.many_cases import case_posteriors
from .frequencies import PRIOR_TRIALS, answered_nodes, with_dirichlets

_MOST_STEPS = 500
_TOLERANCE = 1e-8


def released_frequencies(network: Network, batches: Sequence[Records]) -> dict[str, np.ndarray]:
    """For the parentless nodes of which the records say something: the trials that each state is worth."""
    answered = answered_nodes(batches)
    informed = reach(network.parents, answered)
    below = children_of({node: network.parents[node] for node in informed})
    linked = {node: (*network.parents[node], *below[node]) for node in informed}
    waiting = [node for node in network.parents if node in informed and not network.parents[node]]
    counts: dict[str, np.ndarray] = {}
    while waiting:
        part = reach(linked, waiting[:1])
        records = stacked(batches, [node for node in answered if node in part])
        records = plain_records(records.nodes, records.codes, records.failures, records.trials).merged()[0]
        counts |= _fit(
            network, [root for root in waiting if root in part], records.take(records.codes.max(axis=1) >= 0)
        )
        waiting = [root for root in waiting if root not in part]
    return counts


def _fit(network: Network, roots: list[str], records: Records) -> dict[str, np.ndarray]:
    """By expectation-maximisation."""
    codes = dict(zip(records.nodes, records.codes.T, strict=True))
    count, engine = len(records.trials), Engine(network)
    current = prior = {root: network.tables[root].values for root in roots}
    for _ in range(_MOST_STEPS):
        marginals = {root: np.broadcast_to(values[:, None], (len(values), count)) for root, values in current.items()}
        states = {root: case_posteriors(engine, (root,), codes, count, marginals) for root in roots}
        counts = {root: states[root] @ records.trials + PRIOR_TRIALS * prior[root] for root in roots}
        previous, current = current, {root: trials / trials.sum() for root, trials in counts.items()}
        if max(abs(current[root] - previous[root]).max() for root in roots) < _TOLERANCE:
            break
    worth = {}
    for root, chances in current.items():
        # A record that only hints at a state is worth the part of the variance that it explains.
        hinted = (
            ((states[root] - chances[:, None]) ** 2).sum(axis=0) @ records.trials / max(1 - chances @ chances, 1e-12)
        )
        answered = records.trials[codes[root] >= 0].sum() if root in codes else 0
        worth[root] = chances * (PRIOR_TRIALS + min(max(answered, hinted), records.trials.sum()))
    return worth


def at_frequencies(network: Network, counts: Mapping[str, np.ndarray]) -> Network:
    """The network with these frequencies as fixed numbers, which also take the place of any assumed state."""
    return replace(
        network,
        tables={**network.tables, **{root: Table((), trials / trials.sum()) for root, trials in counts.items()}},
        missing=network.missing.difference(counts),
        defaults={node: state for node, state in network.defaults.items() if node not in counts},
    )


def with_uncertainty(network: Network, counts: Mapping[str, np.ndarray]) -> Network:
    """That network, with a Dirichlet distribution around each."""
    if not counts:
        return network
    uncertain = with_dirichlets(network, {root: float(trials.sum()) for root, trials in counts.items()})
    added = range(len(network.parameters), len(uncertain.parameters))
    return replace(uncertain, parameters=uncertain.parameters.replaced({}, apart=added))
