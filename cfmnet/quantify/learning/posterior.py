"""A model's priors, updated with the records that its file holds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, KeyedError
from ...core.network import Network
from ...core.panels import with_joint_posterior
from ...core.parameters import Parameters
from ...core.records import RecordError, Records, stacked
from ...core.wording import option
from ...inference.engine import Engine
from ...kinds.compiler import Compiled
from ...sampling.accuracy import model_accuracy_notes
from ...sampling.stopping import Posterior
from .branch_posterior import bears_on_branches_alone, branch_posteriors
from .branch_weights import has_branches, weigh
from .frequencies import with_frequency_priors
from .general_posterior import general_posterior
from .likelihood import Likelihood, Observed, as_priors
from .released_frequencies import at_frequencies, released_frequencies, with_uncertainty


class Lessons(NamedTuple):
    """All that the records teach, as arrays that can be kept. Working it out can take seconds."""

    released_frequencies: dict[str, np.ndarray]
    """Of batches that lack `all_contexts`."""
    touched: np.ndarray
    """The positions of the parameters that have counts."""
    counts: np.ndarray
    """Their failures and their successes, from the records that need no sampling."""
    joint: list[tuple[np.ndarray, Posterior]]
    """Each group of parameters that open records tie together, with its draws."""
    of_joint_prior: dict[str, np.ndarray] = {}
    """In place of the last three, the draws of a joint prior."""


def lessons_of(model: Compiled) -> Lessons:
    """They depend on the records alone, and not on how those were split into batches."""
    try:
        return _lessons(model)
    except RecordError as error:
        problem = f"A learned record no longer fits the model. {error.note.problem}"
        raise KeyedError(problem, error.note.fix, path=("learned",)) from None


def _lessons(model: Compiled) -> Lessons:
    network, released = prior_network(model)
    groups: dict[tuple[bool, bool], list[Records]] = {}
    for records, batch in zip(model.records, model.spec.learned, strict=True):
        groups.setdefault((batch.frequencies and not released, batch.weights == "posterior"), []).append(records)
    observed = [Observed(together(network, groups[options]), *options) for options in sorted(groups)]
    counts = _by_the_papers_rule(network, observed)
    if bears_on_branches_alone(network, model.records):
        exact = together(network, [part.records for part in observed if part.outcomes])
        return _of_branches(network, exact, counts)._replace(released_frequencies=released)
    if has_branches(network, model.records) and not all(part.as_prior() for part in network.parameters.distributions):
        weigh(Engine(network), together(network, model.records))  # This refuses a branch that must not learn.
    return _in_general(network, observed, counts)._replace(released_frequencies=released)


def _in_general(network: Network, observed: Sequence[Observed], counts: np.ndarray) -> Lessons:
    """The prior times the likelihood, over every parameter that the records bear on."""
    likelihood = Likelihood(network, [part for part in observed if part.contexts or part.outcomes])
    counts = counts + likelihood.beta_counts
    touched = np.flatnonzero(counts.any(axis=0))
    joint = general_posterior(likelihood, _with_counts(likelihood.priors, touched, counts[:, touched]))
    return Lessons({}, touched, counts[:, touched], joint)


def _of_branches(network: Network, records: Records, counts: np.ndarray) -> Lessons:
    weights = weigh(Engine(network), records)
    is_open = weights.is_open(len(records.trials))[weights.record]
    counts = counts + weights.where(~is_open).outcomes(records, len(network.parameters))
    touched = np.union1d(np.flatnonzero(counts.any(axis=0)), weights.parameter)
    if network.joint_prior:
        draws = network.joint_prior.sample(counts, records, weights.where(is_open))
        return Lessons({}, touched[:0], counts[:, :0], [], draws)
    updated = _with_counts(network.parameters, touched, counts[:, touched])
    return Lessons({}, touched, counts[:, touched], list(branch_posteriors(updated, records, weights.where(is_open))))


def check_papers_rule(network: Network, batches: Sequence[Records]) -> None:
    """Refuse that rule for a model that it does not suit."""
    if not has_branches(network, batches):
        raise InputError(
            "The paper's rule is for a HEP in each branch, and this model learns a few figures.",
            f"Drop {option('weights')}.",
        )


def _by_the_papers_rule(network: Network, observed: Sequence[Observed]) -> np.ndarray:
    """The counts of the records that are shared out whatever their outcome (Zwirgmaier et al. 2017, Eq. 9 and 10)."""
    counts = np.zeros((2, len(network.parameters)))
    if not (batches := [part.records for part in observed if not part.outcomes]):
        return counts
    check_papers_rule(network, batches)
    if answers := [part._replace(outcomes=False) for part in observed if part.contexts]:
        network = _updated(network, _in_general(network, answers, counts))
    records = together(network, batches)
    return weigh(Engine(network), records).outcomes(records, len(network.parameters))


def prior_network(
    model: Compiled, released: dict[str, np.ndarray] | None = None
) -> tuple[Network, dict[str, np.ndarray]]:
    """The network that the records update, and the frequencies that batches without `all_contexts` fix in it."""
    network = for_learning(model.network)
    counted = [records for records, batch in zip(model.records, model.spec.learned, strict=True) if batch.frequencies]
    if any(batch.frequencies and batch.all_contexts for batch in model.spec.learned):
        return with_frequency_priors(network, counted), {}
    released = released_frequencies(network, counted) if released is None else released
    return at_frequencies(network, released) if released else network, released


def posterior_network(model: Compiled, lessons: Lessons) -> Network:
    """The network after learning."""
    if model.network.joint_prior:
        return model.network.joint_prior.sampled(model.network, lessons.of_joint_prior)
    prior, released = prior_network(model, lessons.released_frequencies)
    prior = replace(with_uncertainty(prior, released), target=model.network.target)
    error = max((posterior.error for _, posterior in lessons.joint), default=0)
    # A fitted model's tables are linear in independent parameters, so they give the posterior mean as they stand.
    learned = frozenset(() if prior.fitted else prior.parents)
    return replace(_updated(prior, lessons), learned=learned, notes=model_accuracy_notes(error))


def _updated(prior: Network, lessons: Lessons) -> Network:
    parameters = _with_counts(prior.parameters, lessons.touched, lessons.counts)
    parameters = parameters.replaced({}, apart=lessons.touched.tolist())
    for group, (mean, draws, batch_means, _) in lessons.joint:
        parameters = with_joint_posterior(parameters, group.tolist(), mean, draws, batch_means)
    return prior.with_parameters(parameters)


def for_learning(network: Network) -> Network:
    """Records speak of the node whose role is target, whatever the model is asked about."""
    failure = network.method.failure
    return replace(network, target=(network.outcome, failure) if network.outcome and failure is not None else None)


def _with_counts(parameters: Parameters, which: np.ndarray, counts: np.ndarray) -> Parameters:
    priors = as_priors(parameters, which)
    pairs = zip(which.tolist(), counts.T.tolist(), strict=True)
    return priors.replaced({i: priors.distributions[i].updated(*outcomes) for i, outcomes in pairs})


def together(network: Network, batches: Sequence[Records]) -> Records:
    """Several batches as one, with equal records added up."""
    nodes = [node for node in network.parents if any(node in batch.nodes for batch in batches)]
    none = Records((), np.zeros((0, 0), dtype=np.int32), np.zeros((0, 0)), np.zeros(0, int), np.zeros(0, int))
    records = stacked([none, *batches], nodes).merged()[0]
    return records.take(records.trials > 0)
