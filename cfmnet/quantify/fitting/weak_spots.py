"""What to train next: the states and contexts of a fit that stand out. docs/methods/fitting.md has the rules."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...core.distributions import Beta, Distribution
from ...core.names import spelled
from ...core.network import Network
from ...core.records import Records
from .pooling import pooled_prior

STATE_KEYS = ("node", "state", "failures", "trials", "ratio", "p05", "p95")
CONTEXT_KEYS = ("name", "context", "failures", "trials", "hep", "p05", "p95")
_MOST_CONTEXTS = 20
Entry = dict[str, Any]


def weakest_states(network: Network, effects: Sequence[Mapping[str, Any]]) -> list[Entry]:
    """The states whose ratio is clearly above 1, by the lower end of its interval."""
    assert network.fitted
    contexts, entries = network.fitted.records, []
    for effect in sorted((effect for effect in effects if effect["p05"] > 1), key=lambda effect: -effect["p05"]):
        node = effect["node"]
        rows = contexts.codes[:, contexts.nodes.index(node)] == network.states[node].index(effect["state"])
        counts = {"failures": int(contexts.failures[rows].sum()), "trials": int(contexts.trials[rows].sum())}
        if counts["failures"]:
            entries.append({word: {**effect, **counts}[word] for word in STATE_KEYS})
    return entries


def weakest_contexts(network: Network) -> list[Entry]:
    """The contexts whose HEP is clearly above the overall rate, by the lower end of its interval."""
    from scipy.special import betaincinv

    assert network.fitted
    contexts = network.fitted.records
    overall = contexts.failures.sum() / contexts.trials.sum()
    heps = _heps(network, contexts)
    rows = [row for row in np.flatnonzero(contexts.failures).tolist() if heps[row].mean > overall]
    if not rows:
        return []

    # Exact quantiles take draws for each context, so a beta with the same moments chooses the candidates.
    alpha, beta = np.array([heps[row].shapes for row in rows]).T
    candidates = np.array(rows)[np.argsort(-betaincinv(alpha, beta, 0.05), kind="stable")[: 3 * _MOST_CONTEXTS]]
    entries: list[Entry] = []
    for row in candidates.tolist():
        low, high = heps[row].quantiles([0.05, 0.95]).tolist()
        if low > overall:
            codes = zip(contexts.nodes, contexts.codes[row], strict=True)
            context = {node: network.states[node][code] for node, code in codes}
            counts = int(contexts.failures[row]), int(contexts.trials[row])
            values = spelled(context), context, *counts, heps[row].mean, low, high
            entries.append(dict(zip(CONTEXT_KEYS, values, strict=True)))
    return sorted(entries, key=lambda entry: (-entry["p05"], entry["name"]))[:_MOST_CONTEXTS]


def _heps(network: Network, contexts: Records) -> list[Distribution]:
    """Each context's HEP. A prior that the user chose may be so weak that 1 of 1 is certain, so none is used."""
    assert network.fitted
    if network.joint_prior:
        return [network.parameters.distributions[i] for i in network.fitted.counts_by_parameter()]
    hep, experience = pooled_prior(contexts.failures, contexts.trials, None, None)
    alpha = hep * experience + contexts.failures
    beta = (1 - hep) * experience + contexts.trials - contexts.failures
    return list(map(Beta.of, alpha.tolist(), beta.tolist()))
