"""A model's rules and numbers with their sources, as tables of text for `show` and the reports."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.estimates import given_as
from ..core.figures import count, figure, interval, without_empty_columns
from ..core.kind import Listing
from ..core.names import counted
from ..inference.bearing import Bearing, bearing
from ..quantify.learning.updates import learned_counts
from .data_working import intervals_in_words, ways_to_means
from .subject import Subject

_PARAMETER_HEADER = ("Parameter", "Prior", "Failures", "Mean", "5 to 95 %", "Source")


class ModelNumbers(NamedTuple):
    """The numbers of a model that bear on some HEPs."""

    model: Subject
    numbers: dict[str, Listing]
    """By node."""
    parameters: Listing
    batches: Listing


def model_numbers(model: Subject, assessments: Iterable[Answers] = ({},)) -> ModelNumbers:
    """What a report lists of a model: the nodes, rows and parameters that bear on the HEP for any of these answers."""
    network = model.network
    distinct = {frozenset(answers.items()): answers for answers in assessments}
    bearings = [bearing(network, answers) for answers in distinct.values()]
    by_node = {}
    for name, node in model.spec.nodes.items():
        if using := [borne for borne in bearings if name in borne.tables]:
            by_node[name] = _rows_used(model, name, using)
        elif not node.group and any(name in borne.nodes for borne in bearings):
            is_bare = name in network.missing and not network.parents[name]
            by_node[name] = node_numbers(model, name) if is_bare else Listing("Answered, so no number of it enters.")
    idle = set.intersection(*(borne.idle_parameters for borne in bearings)) if bearings else set()
    return ModelNumbers(model, by_node, _parameters_used(model, idle), batch_listing(model))


def _rows_used(model: Subject, name: str, bearings: Iterable[Bearing]) -> Listing:
    listing, kind, used = node_numbers(model, name), model.network.kinds[name], set[int]()
    for borne in bearings:
        if (rows := kind.rows_used(borne.possible, model.network.parameters.mean)) is None:
            return listing
        used.update(rows)
    if len(used) == len(listing.rows):
        return listing
    header, kept = without_empty_columns(listing.header, [listing.rows[i] for i in sorted(used)])
    return Listing(f"{listing.summary} {_only_used(len(used), len(listing.rows), 'row')}", header, kept)


def _only_used(used: int, total: int, noun: str) -> str:
    return f"The answers use {used or 'none'} of its {counted(total, noun)}; the others are left out."


def node_numbers(model: Subject, name: str) -> Listing:
    """How a node gets its probabilities."""
    network, kind = model.network, model.network.kinds[name]
    if name in network.unquantified:
        return Listing("No numbers: the reduction removes it.")
    listing, table = kind.describe(), network.tables.get(name)
    if table is None or name == network.outcome or table is model.compiled.network.tables[name]:
        return listing
    if table.parents:
        moved = "That is the prior. The records have moved it, as the parameters show."
        return listing._replace(summary=f"{listing.summary} {moved}")
    chances = model.engine.posterior((name,), {})
    marginal = ", ".join(f"{state} {figure(p)}" for state, p in zip(network.states[name], chances, strict=True))
    learned = f"Learned from the records: {marginal}."
    return listing._replace(summary=f"{listing.summary} {learned}" if kind.written else learned)


def parameter_listing(model: Subject) -> Listing:
    """Every parameter that the file gives or the data touch: its prior, its data, its value now and its source."""
    rows = _parameter_rows(model)
    summary = f"{counted(len(rows), 'parameter')}. {model.network.method.parameter_remark()}".strip()
    return Listing(summary, *without_empty_columns(_PARAMETER_HEADER, list(rows.values())))


def _parameters_used(model: Subject, idle: set[int]) -> Listing:
    """With the way to each mean. The steps to a fitted model's HEP list its contexts and effects themselves."""
    network = model.network
    fitted = {*network.fitted.counts_by_parameter(), *network.effects().values()} if network.fitted else set()
    rows = _parameter_rows(model, {*fitted, *_plain_figures(model)})
    used = [i for i in rows if i not in idle]
    ways = ways_to_means(model, used)
    summary = [
        _only_used(len(used), len(rows), "parameter") if len(used) < len(rows) else "",
        intervals_in_words(model, used),
        network.method.parameter_remark(),
    ]
    header, cells = (
        [*_PARAMETER_HEADER, "Way to the mean"],
        [[*rows[i], way] for i, way in zip(used, ways, strict=True)],
    )
    return Listing(" ".join(filter(None, summary)), *without_empty_columns(header, cells))


def _plain_figures(model: Subject) -> list[int]:
    """The parameters that say nothing but the number which already stands in their node's table."""
    parameters = model.network.parameters
    return [
        i
        for i, given in parameters.about.items()
        if not (parameters.uncertain[i] or parameters.names[i] in model.spec.parameters)
        and not (given.source or given.placeholder or given.doubt)
    ]


def _parameter_rows(model: Subject, left_out: Iterable[int] = ()) -> dict[int, list[str]]:
    network, method = model.network, model.network.method
    parameters, prior = network.parameters, model.compiled.network.parameters
    counts = learned_counts(model.compiled, network) if model.spec.learned else np.zeros((2, len(parameters)))
    fitted, effects = network.fitted.counts_by_parameter() if network.fitted else {}, set(network.effects().values())
    for i, fitted_counts in fitted.items():
        counts[:, i] += fitted_counts

    def prior_in_words(i: int) -> str:
        if i in parameters.about:
            return given_as(parameters.about[i], prior.distributions[i].domain)
        return "" if i in fitted or i in effects or i >= len(prior) else f"mean {figure(prior.mean[i])}"

    def source_in_words(i: int) -> str:
        if not (estimate := parameters.about.get(i)):
            return ""
        placeholder = estimate.placeholder and f"PLACEHOLDER: {estimate.placeholder}"
        doubt = estimate.doubt and f"DOUBTFUL: {estimate.doubt}"
        return " ".join(filter(None, [estimate.source, placeholder, doubt]))

    def cells(i: int) -> list[str]:
        failures, trials = counts[:, i]
        return [
            method.short_name(parameters.names[i]),
            prior_in_words(i),
            f"{count(failures)} of {count(trials)}" if trials else "-",
            figure(parameters.mean[i]),
            interval(*parameters.quantiles(i, (0.05, 0.95))),
            source_in_words(i),
        ]

    frequencies = [i for i in range(len(prior), len(parameters)) if parameters.uncertain[i]]
    known = {*parameters.about, *fitted, *effects, *frequencies, *np.flatnonzero(counts[1]).tolist()}
    return {i: cells(i) for i in sorted(known.difference(left_out))}


def batch_listing(model: Subject) -> Listing:
    """The tables that the model has learned from."""
    rows = [
        [
            batch.source,
            count(records.failures.sum()),
            count(records.trials.sum()),
            batch.weights,
            "yes" if batch.frequencies else "no",
            batch.digest,
        ]
        for batch, records in zip(model.spec.learned, model.compiled.records, strict=True)
    ]
    return Listing("Learned from:", ["Table", "Failures", "Trials", "Weights", "Frequencies", "Hash"], rows)
