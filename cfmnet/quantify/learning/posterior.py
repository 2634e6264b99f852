"""A model's priors, updated with the records that its file holds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from ...core.distributions import Distribution, Sampled, matching_shapes
from ...core.errors import InputError, KeyedError
from ...core.graphs import reach
from ...core.limits import JOINT_PARAMETERS
from ...core.network import Network
from ...core.parameters import Parameters, Stream
from ...core.records import RecordError, Records, stacked
from ...core.wording import option
from ...inference.engine import Engine
from ...kinds.compiler import Compiled
from ...sampling import ridge
from ...sampling.accuracy import model_accuracy_notes
from ...sampling.stopping import Posterior
from .branch_weights import Weights, weigh
from .figure_learning import Likelihood, learners, sample_figures
from .frequencies import with_frequencies, with_marginals

T = TypeVar("T")


class Lessons(NamedTuple):
    """All that the records teach, as arrays that can be kept. Working it out can take seconds."""

    marginals: dict[str, np.ndarray]
    """The frequencies that were learned."""
    touched: np.ndarray
    """The positions of the parameters that records speak of."""
    counts: np.ndarray
    """Their failures and their successes, from the records that need no sampling."""
    joint: list[tuple[np.ndarray, Posterior]]
    """Each group of parameters that open records tie together, with its draws."""
    of_joint_prior: dict[str, np.ndarray] = {}
    """In place of the last three, the draws of a joint prior."""


def lessons_of(model: Compiled) -> Lessons:
    """They depend on the records alone, and not on how those were split into batches."""
    batches = list(zip(model.records, model.spec.learned, strict=True))
    network = with_frequencies(
        for_learning(model.network), [records for records, batch in batches if batch.frequencies]
    )
    marginals = {
        node: table.values for node, table in network.tables.items() if table is not model.network.tables[node]
    }
    if nodes := learners(network, model.records):
        likelihood = _saved(lambda: Likelihood(network, together(network, model.records), nodes))
        posterior = sample_figures(likelihood, as_priors(network.parameters, likelihood.used))
        return Lessons(marginals, np.zeros(0, dtype=int), np.zeros((2, 0)), [posterior])
    engine, size = Engine(network), len(network.parameters)
    by_prior, exact = (
        together(network, [records for records, batch in batches if batch.weights == rule])
        for rule in ("prior", "posterior")
    )
    prior_weights, weights = _saved(lambda: (weigh(engine, by_prior), weigh(engine, exact)))
    is_open = weights.is_open(len(exact.trials))[weights.record]
    touched = np.union1d(prior_weights.parameter, weights.parameter)
    _check_unshared(network, touched)
    counts = np.zeros((2, size))
    for records, shares in ((by_prior, prior_weights), (exact, weights.where(~is_open))):
        counts += [shares.spread(records.failures, size), shares.spread(records.trials - records.failures, size)]
    if network.joint_prior:
        draws = network.joint_prior.sample(counts, exact, weights.where(is_open))
        return Lessons(marginals, touched[:0], counts[:, :0], [], draws)
    updated = _with_counts(network.parameters, touched, counts[:, touched])
    return Lessons(marginals, touched, counts[:, touched], list(_sample(updated, exact, weights.where(is_open))))


def posterior_network(prior: Network, lessons: Lessons) -> Network:
    """The network after learning."""
    if prior.joint_prior:
        return prior.joint_prior.sampled(prior, lessons.of_joint_prior)
    parameters = _with_counts(prior.parameters, lessons.touched, lessons.counts)
    sampled: dict[int, Distribution] = {}
    streams: dict[int, Stream] = {}
    for group, posterior in lessons.joint:
        for row, i in enumerate(group.tolist()):
            domain = parameters.distributions[i].domain
            sampled[i] = Sampled(float(posterior.mean[row]), posterior.draws[row], domain, posterior.batch_means[row])
        streams |= dict.fromkeys(group.tolist(), (int(group[0]),))
    network = with_marginals(prior, lessons.marginals).with_parameters(
        parameters.replaced(sampled, streams, [*lessons.touched.tolist(), *sampled])
    )
    error = max((posterior.error for _, posterior in lessons.joint), default=0)
    return replace(network, learned=frozenset(network.parents), notes=model_accuracy_notes(error))


def as_priors(parameters: Parameters, which: np.ndarray) -> Parameters:
    """The parameters, with these in the form in which they learn."""
    return parameters.replaced(
        {i: parameters.distributions[i].as_prior() or parameters.distributions[i] for i in which.tolist()}
    )


def for_learning(network: Network) -> Network:
    """Records speak of the node whose role is target, whatever the model is asked about."""
    failure = network.method.failure
    return replace(network, target=(network.outcome, failure) if network.outcome and failure is not None else None)


def _with_counts(parameters: Parameters, which: np.ndarray, counts: np.ndarray) -> Parameters:
    priors = as_priors(parameters, which)
    pairs = zip(which.tolist(), counts.T.tolist(), strict=True)
    return priors.replaced({i: priors.distributions[i].updated(*outcomes) for i, outcomes in pairs})


def _check_unshared(network: Network, touched: np.ndarray) -> None:
    for node, table in network.tables.items():
        if node != network.outcome and table.link and np.isin(table.link.used(), touched).any():
            raise KeyedError(
                f"To learn, {network.outcome} needs parameters that {node} does not share.", path=("nodes", node)
            )


def together(network: Network, batches: Sequence[Records]) -> Records:
    """Several batches as one, with equal records added up."""
    nodes = [node for node in network.parents if any(node in batch.nodes for batch in batches)]
    none = Records((), np.zeros((0, 0), dtype=np.int32), np.zeros((0, 0)), np.zeros(0, int), np.zeros(0, int))
    records = stacked([none, *batches], nodes).merged()[0]
    return records.take(records.trials > 0)


def _saved(work: Callable[[], T]) -> T:
    try:
        return work()
    except RecordError as error:
        raise KeyedError(
            f"A learned record no longer fits the model. {error.note.problem}", error.note.fix, path=("learned",)
        ) from None


def _sample(parameters: Parameters, records: Records, weights: Weights) -> Iterator[tuple[np.ndarray, Posterior]]:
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
