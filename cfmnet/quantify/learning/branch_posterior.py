"""The fast path where the records bear on nothing but the HEPs of the target's branches.

A record's HEP is then a weighted sum of those. Complete records are conjugate, and the ridge sampler takes the others.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...core.distributions import Distribution, matching_shapes
from ...core.errors import InputError
from ...core.graphs import reach
from ...core.limits import JOINT_PARAMETERS
from ...core.network import Network
from ...core.parameters import Parameters
from ...core.records import Records
from ...core.wording import option
from ...sampling import ridge
from ...sampling.stopping import Posterior
from .branch_weights import Weights, has_branches


def bears_on_branches_alone(network: Network, batches: Sequence[Records]) -> bool:
    """Whether every other table behind the records is a fixed number."""
    if network.fitted:
        return True
    if not has_branches(network, batches):
        return False
    target, parameters = network.failure[0], network.parameters
    behind = reach(network.parents, [target, *(node for batch in batches for node in batch.nodes)]) - {target}
    used = [link.used() for node in behind if node in network.tables and (link := network.tables[node].link)]
    link = network.tables[target].link if target in network.tables else None
    of_target = link.used() if link else np.zeros(0, dtype=int)
    return not any(parameters.uncertain[positions].any() or np.isin(positions, of_target).any() for positions in used)


def branch_posteriors(
    parameters: Parameters, records: Records, weights: Weights
) -> Iterator[tuple[np.ndarray, Posterior]]:
    """Sample each group of parameters that open records tie together."""
    free = parameters.uncertain
    offset = weights.gather(np.where(free, 0, parameters.mean), len(records.trials))
    for group, entries in _groups(weights.where(free[weights.parameter])):
        rows, row_of = np.unique(entries.record, return_inverse=True)
        matrix = np.zeros((len(rows), len(group)))
        matrix[row_of, np.searchsorted(group, entries.parameter)] = entries.weight
        # Records that differ only in answers that do not matter have the same weights.
        _, first, same = np.unique(
            np.column_stack([matrix, offset[rows]]).round(12), axis=0, return_index=True, return_inverse=True
        )
        failures, trials = (np.bincount(same.ravel(), counts[rows]) for counts in (records.failures, records.trials))
        priors = [parameters.distributions[i] for i in group.tolist()]
        others = {k: prior for k, prior in enumerate(priors) if not prior.shapes}
        alpha, beta = np.array([prior.shapes or _near_shapes(prior) for prior in priors]).T
        problem = ridge.Problem(alpha, beta, matrix[first], offset[rows[first]], failures, trials, others)
        yield group, ridge.sample(problem, np.random.default_rng(0))


def _near_shapes(prior: Distribution) -> tuple[float, float]:
    return matching_shapes(prior.mean, float(prior.quantiles(np.linspace(0.001, 0.999, 500)).var()))


def _groups(weights: Weights) -> Iterator[tuple[np.ndarray, Weights]]:
    """The parameters that are connected through records, and those records' entries."""
    chained = weights.record[1:] == weights.record[:-1]
    span = int(weights.parameter.max(initial=0)) + 1
    neighbours: dict[int, list[int]] = {i: [] for i in np.unique(weights.parameter).tolist()}
    for pair in np.unique(weights.parameter[:-1][chained] * span + weights.parameter[1:][chained]).tolist():
        one, other = divmod(pair, span)
        neighbours[one].append(other)
        neighbours[other].append(one)
    while neighbours:
        group = np.array(sorted(reach(neighbours, [next(iter(neighbours))])))
        if len(group) > JOINT_PARAMETERS:
            raise InputError(
                f"The open answers tie {len(group):,} HEPs together, and the limit for the true posterior is "
                f"{JOINT_PARAMETERS}.",
                f"Fill in more of the records, or use {option('weights', 'prior')}.",
            )
        for i in group.tolist():
            del neighbours[i]
        yield group, weights.where(np.isin(weights.parameter, group))
