"""How often the contexts occur, learned from records on request."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...core.graphs import children_of, reach
from ...core.network import Network
from ...core.records import Records, plain_records, stacked
from ...core.tables import Table
from ...inference.engine import Engine
from ...inference.many_cases import case_posteriors

_PRIOR_TRIALS = 1.0
_MOST_STEPS = 500
_TOLERANCE = 1e-8


def with_frequencies(network: Network, batches: Sequence[Records]) -> Network:
    """The network with new marginals for the parentless nodes of which the records say something.

    Expectation-maximisation. The model's own marginal counts as one trial, which keeps unseen states possible.
    """
    if not batches:
        return network
    records = stacked(batches, list(dict.fromkeys(node for batch in batches for node in batch.nodes)))
    answered = [node for node, column in zip(records.nodes, records.codes.T, strict=True) if (column >= 0).any()]
    informed = reach(network.parents, answered)
    below = children_of({node: network.parents[node] for node in informed})
    linked = {node: (*network.parents[node], *below[node]) for node in informed}
    waiting = [node for node in network.parents if node in informed and not network.parents[node]]
    while waiting:
        part = reach(linked, waiting[:1])
        own = records.widened([node for node in answered if node in part])
        own = plain_records(own.nodes, own.codes, own.failures, own.trials).merged()[0]
        network = _fit(network, [root for root in waiting if root in part], own.take(own.codes.max(axis=1) >= 0))
        waiting = [root for root in waiting if root not in part]
    return network


def _fit(network: Network, roots: list[str], records: Records) -> Network:
    codes = dict(zip(records.nodes, records.codes.T, strict=True))
    count = len(records.trials)
    engine = Engine(network)
    current = prior = {root: network.tables[root].values for root in roots}
    for _ in range(_MOST_STEPS):
        marginals = {root: np.broadcast_to(values[:, None], (len(values), count)) for root, values in current.items()}
        counts = {
            r: case_posteriors(engine, (r,), codes, count, marginals) @ records.trials + _PRIOR_TRIALS * prior[r]
            for r in roots
        }
        previous, current = current, {root: trials / trials.sum() for root, trials in counts.items()}
        if max(abs(current[root] - previous[root]).max() for root in roots) < _TOLERANCE:
            break
    return with_marginals(network, current)


def with_marginals(network: Network, marginals: Mapping[str, np.ndarray]) -> Network:
    """The network with these frequencies, which also take the place of any assumed state."""
    return replace(
        network,
        tables={**network.tables, **{root: Table((), values) for root, values in marginals.items()}},
        missing=network.missing.difference(marginals),
        counted=network.counted.union(marginals),
        defaults={node: state for node, state in network.defaults.items() if node not in marginals},
    )
