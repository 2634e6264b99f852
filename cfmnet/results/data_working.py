"""The steps behind the figures that come from data and distributions, and which of those figures are sampled."""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.distributions import Beta, Distribution, Sampled, Updated
from ..core.errors import InputError
from ..core.figures import count, figure, without_empty_columns
from ..core.fitted import ContextParts
from ..core.kind import Listing
from ..core.means import mean_of_beta, operand, shapes_in_words, steps_to_mean
from ..core.network import Evidence
from ..core.parameters import Parameters
from ..inference import queries
from ..inference.assessing import mean_error
from ..inference.engine import Engine
from ..inference.fixed_draws import DRAWS
from ..inference.sensitivity import shares
from ..inference.uncertainty import Uncertainty
from ..quantify.learning.posterior import prior_network
from ..quantify.learning.updates import learned_counts
from .subject import Subject

_MOST_ROWS = 12


class DataWorking(NamedTuple):
    """The way from a model's counts and records to the HEP for some answers."""

    is_sampled: bool
    exactness: str
    """Says that the HEP is exact, or how it is sampled and how well."""
    learned: str
    """What the model has learned from; empty if from nothing."""
    steps: Sequence[tuple[str, str]] = ()
    table: Listing = Listing("")
    has_branches: bool = False
    """Whether the table adds up to the HEP, so that no table of branches is needed."""


def data_working(model: Subject, answers: Answers) -> DataWorking:
    """For a model without counts or records, it only says that the HEP is exact."""
    network, (engine, evidence) = model.network, queries.situation(model.engine, answers)
    share = shares(engine, network.failure, evidence)
    is_sampled, exactness = _exactness(model, engine, evidence, share)
    working = DataWorking(is_sampled, exactness, _learned_in_words(model, answers))
    if network.fitted and (parts := _context_parts(engine, evidence)):
        steps, table = network.fitted.working(network, {**network.assumed, **answers}, parts)
        return working._replace(steps=steps, table=table, has_branches=True)
    return working._replace(table=_updates(model, share)) if model.spec.learned else working


def percentiles_in_words(spread: Uncertainty, seed: int) -> str:
    """Empty where there are no percentiles."""
    if spread.p05 is None:
        return ""
    if not (draws := getattr(spread, "draws", len(spread.samples))):
        return "The percentiles are exact."
    return f"The percentiles are sampled, from {draws:,} draws of the parameters with the seed {seed}."


def ways_to_means(model: Subject, positions: Sequence[int]) -> list[str]:
    """For each parameter: the steps from its given figures to its prior, and from there to its mean after records."""
    parameters, priors = model.network.parameters, _priors(model)

    def way(i: int) -> str:
        prior, now = priors.distributions[i] if i < len(priors) else None, parameters.distributions[i]
        given = steps_to_mean(parameters.about[i], now.domain) if i in parameters.about else ""
        if update := _update(prior, now):
            return f"{given}. With the records: {update}" if given else update
        return given or (mean_of_beta(now) if isinstance(now, Beta) else "")

    return list(map(way, positions))


def intervals_in_words(model: Subject, positions: Sequence[int]) -> str:
    """What the parameters' own percentiles are."""
    distributions = [model.network.parameters.distributions[i] for i in positions]
    if not any(distribution.uncertain for distribution in distributions):
        return ""
    but = "; those of a sampled one come from its draws" if any(map(_is_sampled, distributions)) else ""
    return f"The percentiles are those of each distribution, and exact{but}."


def _is_sampled(distribution: Distribution) -> bool:
    return distribution.batch_means() is not None


def _exactness(model: Subject, engine: Engine, evidence: Evidence, share: np.ndarray) -> tuple[bool, str]:
    network, distributions = model.network, engine.network.parameters.distributions
    sampled = [distributions[i] for i in np.flatnonzero(share).tolist() if _is_sampled(distributions[i])]
    is_averaged = engine.is_averaged(network.failure[:1], evidence)
    if not (sampled or is_averaged):
        if network.learned or network.fitted:
            return False, "It is the mean over the posterior, and exact."
        return False, "It is exact at the parameters' means."
    error = figure(100 * mean_error(engine, network.failure, evidence), 2)
    if not sampled:
        how = f"over at most {DRAWS:,} evenly spread draws of the parameters"
    elif network.joint_prior:
        how = "over the draws of the prior's effects"
    else:
        draws = min(distribution.most_draws for distribution in sampled)
        how = f"over {draws:,.0f} draws that Markov chains take from the prior times the likelihood of the records"
    return True, (
        f"The HEP is sampled: it is the posterior mean, {how}. Its standard error is {error} % of it, by the scatter "
        "between independent batches of draws. The causes rest on the same draws, which no seed changes."
    )


def _context_parts(engine: Engine, evidence: Evidence) -> ContextParts | None:
    """None where the question is no weighted sum of the contexts' HEPs, as when it is about a factor."""
    network = engine.network
    fitted, outcome, failure, (target, state) = network.fitted, network.outcome, network.method.failure, network.failure
    if not (fitted and outcome and failure is not None and fitted.adds_up(network.failure, evidence)):
        return None
    by_outcome = engine.posterior((fitted.hidden, outcome), evidence)
    weights = by_outcome.sum(axis=1)
    heps = by_outcome[:, failure] / np.where(weights > 0, weights, 1)
    return ContextParts(weights, heps, engine.posterior((fitted.hidden, target), evidence)[:, state])


def _learned_in_words(model: Subject, answers: Answers) -> str:
    if not model.spec.learned:
        return ""
    tables = "; ".join(
        f"{batch.source} ({count(records.failures.sum())} failures in {count(records.trials.sum())} trials)"
        for batch, records in zip(model.spec.learned, model.compiled.records, strict=True)
    )
    text = f"This model has learned from records, so its HEPs are no longer its method's alone: {tables}."
    with contextlib.suppress(InputError):
        if not model.network.joint_prior:
            text += f" Before them, these answers gave {figure(queries.hep(Engine(model.compiled.network), answers))}."
    if any(batch.frequencies for batch in model.spec.learned):
        text += " The records also tell how often each state occurs, and an unanswered factor follows them."
    return text


def _priors(model: Subject) -> Parameters:
    """With those of the frequencies that the records teach."""
    is_counted = any(batch.frequencies and batch.all_contexts for batch in model.spec.learned)
    return (prior_network(model.compiled)[0] if is_counted else model.compiled.network).parameters


def _updates(model: Subject, share: np.ndarray) -> Listing:
    """The parameters behind this HEP that the records have moved."""
    parameters, priors = model.network.parameters, _priors(model)
    counts = learned_counts(model.compiled, model.network)
    moved = [
        i
        for i in np.argsort(-share[: len(priors)]).tolist()
        if share[i] != 0 and (counts[1, i] or parameters.mean[i] != priors.mean[i])
    ]
    if not moved:
        return Listing("" if np.isnan(share).any() else "No record has a context that these answers leave possible.")
    rows = [
        [
            model.network.method.short_name(priors.names[i]),
            figure(priors.mean[i]),
            f"{count(counts[0, i])} of {count(counts[1, i])}" if counts[1, i] else "",
            _update(priors.distributions[i], parameters.distributions[i]) or figure(parameters.mean[i], 4),
        ]
        for i in moved[:_MOST_ROWS]
    ]
    summary = ""
    if any(isinstance(parameters.distributions[i], Beta) for i in moved[:_MOST_ROWS]):
        summary = "With a prior beta(α, β), the mean is (α + failures) / (α + β + trials)."
    if not set(moved[:_MOST_ROWS]).isdisjoint(i for chain in parameters.dirichlets for i in chain):
        summary += " A state's figure is its share of what the states before it leave."
    if more := len(moved) - len(rows):
        summary += f" The model's table of parameters has {more} more."
    header = ["Parameter", "Prior mean", "Failures", "Mean now"]
    return Listing(summary.strip(), *without_empty_columns(header, rows))


def _update(prior: Distribution | None, now: Distribution) -> str:
    """The step from a prior to its posterior; empty if the records have left it alone."""
    mean = figure(now.mean, 4)
    if isinstance(now, Sampled):
        return f"{mean}, sampled: the mean by Markov chains, which keep {len(now.draws):,} draws"
    if isinstance(now, Updated):
        likelihood = f"p^{operand(now.failures)} × (1 − p)^{operand(now.successes)}"
        return f"{mean}, the mean of the prior's density times {likelihood}, by numerical integration"
    start = prior.as_prior() if prior else None
    if not (prior and isinstance(start, Beta) and isinstance(now, Beta)) or now.shapes == start.shapes:
        return ""
    failures = round(now.alpha - start.alpha, 6)
    trials = round(failures + now.beta - start.beta, 6)
    alpha, beta = operand(start.alpha), operand(start.beta)
    step = f"({alpha} + {operand(failures)}) / ({alpha} + {beta} + {operand(trials)}) = {mean}"
    return f"from {shapes_in_words(start)}{'' if prior.uncertain else ', the CNI prior with that mean'}, {step}"
