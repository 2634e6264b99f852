"""A model's rules and numbers with their sources, as tables of text for `show` and the report."""

import contextlib
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.estimates import given_as
from ..core.figures import count, figure, interval, without_empty_columns
from ..core.kind import Listing
from ..core.names import counted, listed
from ..core.network import Network
from ..core.schema import Spec
from ..inference import queries
from ..inference.engine import Engine
from ..inference.sensitivity import shares
from ..kinds.compiler import Compiled
from ..quantify.learning.updates import learned_counts
from ..reduction.arc_reversal import Diagram

_ON_UNANSWERED = re.compile(r"\bunanswered (factor|attribute) is taken as\b")


class Subject(NamedTuple):
    """What a listing, a picture or a page shows of a model."""

    title: str
    compiled: Compiled
    structure: Diagram
    """The expanded structure without its unquantified nodes, and the steps that lead there."""
    engine: Engine
    """On the network after learning."""
    notes: tuple[str, ...]
    """What the reader said of the model's file."""

    @property
    def spec(self) -> Spec:
        """The model as written."""
        return self.compiled.spec

    @property
    def network(self) -> Network:
        """The tables, after learning."""
        return self.engine.network

    @property
    def limits(self) -> list[str]:
        """The file's limits. What they say of unanswered nodes stops holding once records give those frequencies."""
        assuming = [name for name, node in self.spec.nodes.items() if node.assume]
        freed = [name for name in assuming if name not in self.network.defaults]
        if not (freed and any(batch.frequencies for batch in self.spec.learned)):
            return self.spec.limits
        learned = f"Unanswered, these follow the frequencies in the records: {listed(freed)}."
        if rest := [name for name in assuming if name not in freed]:
            learned += f" These have none, and keep their assumed state: {listed(rest)}."
        return [*(limit for limit in self.spec.limits if not _ON_UNANSWERED.search(limit)), learned]


def label(model: Subject, node: str) -> str:
    """What pages and pictures call a node."""
    return model.network.kinds[node].label


def effect_of(model: Subject, node: str, state: int) -> str:
    """A state's multiplier or weight, where the target's table has an equation."""
    network = model.network
    return network.kinds[network.failure[0]].effect_of(node, state, network.parameters.mean).replace("x ", "× ")


def by_group(model: Subject, nodes: Iterable[str]) -> dict[str, list[str]]:
    """The nodes under each `group`. Those without one stand under an empty name."""
    groups: dict[str, list[str]] = {}
    for node in nodes:
        groups.setdefault(model.spec.nodes[node].group or "", []).append(node)
    return groups


def node_numbers(model: Subject, name: str) -> Listing:
    """How a node gets its probabilities."""
    network, kind = model.network, model.network.kinds[name]
    if name in network.unquantified:
        return Listing("No numbers: the reduction removes it.")
    listing, table = kind.describe(), network.tables.get(name)
    if table is None or table.parents or name == network.outcome or table is model.compiled.network.tables[name]:
        return listing
    marginal = ", ".join(f"{state} {figure(p)}" for state, p in zip(network.states[name], table.values, strict=True))
    learned = f"Learned from the records: {marginal}."
    return listing._replace(summary=f"{listing.summary} {learned}" if kind.written else learned)


def parameter_listing(model: Subject) -> Listing:
    """Every parameter that the file gives or the data touch: its prior, its data, its value now and its source."""
    network, method = model.network, model.network.method
    parameters, prior = network.parameters, model.compiled.network.parameters
    counts = learned_counts(model.compiled, network) if model.spec.learned else np.zeros((2, len(parameters)))
    fitted, effects = network.fitted.counts_by_parameter() if network.fitted else {}, set(network.effects().values())
    for i, own in fitted.items():
        counts[:, i] += own

    def cells(i: int) -> list[str]:
        said, (failures, trials) = parameters.about.get(i), counts[:, i]
        source = (
            [
                said.source,
                said.placeholder and f"PLACEHOLDER: {said.placeholder}",
                said.doubt and f"DOUBTFUL: {said.doubt}",
            ]
            if said
            else []
        )
        return [
            method.short_name(parameters.names[i]),
            given_as(said, not prior.distributions[i].is_probability)
            if said
            else ""
            if i in fitted or i in effects
            else f"mean {figure(prior.mean[i])}",
            f"{count(failures)} of {count(trials)}" if trials else "-",
            figure(parameters.mean[i]),
            interval(*parameters.quantiles(i, (0.05, 0.95))),
            " ".join(filter(None, source)),
        ]

    shown = sorted({*parameters.about, *fitted, *effects, *np.flatnonzero(counts[1]).tolist()})
    header = ["Parameter", "Prior", "Failures", "Mean", "5 to 95 %", "Source"]
    summary = f"{counted(len(shown), 'parameter')}. {method.parameter_remark()}".strip()
    return Listing(summary, *without_empty_columns(header, list(map(cells, shown))))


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


def learned_listing(model: Subject, answers: Answers) -> Listing:
    """What a model has learned from, and the prior and the counts behind the HEP for these answers."""
    if not model.spec.learned:
        return Listing("")
    tables = "; ".join(
        f"{source} ({failures} failures in {trials} trials)"
        for source, failures, trials, *_ in batch_listing(model).rows
    )
    summary = f"This model has learned from records, so its HEPs are no longer its method's alone: {tables}."
    with contextlib.suppress(InputError):
        if not model.network.joint_prior:
            summary += (
                f" Before them, these answers gave {figure(queries.hep(Engine(model.compiled.network), answers))}."
            )
    if any(batch.frequencies for batch in model.spec.learned):
        summary += " The records also tell how often each state occurs, and an unanswered factor follows them."
    engine, evidence = queries.situation(model.engine, answers)
    counts, prior = learned_counts(model.compiled, model.network), model.compiled.network.parameters
    share = shares(engine, engine.network.failure, evidence)[: len(prior)]
    rows = [
        [
            model.network.method.short_name(prior.names[i]),
            f"beta({own[0]:.4g}, {own[1]:.5g})" if (own := prior.distributions[i].shapes) else "",
            figure(prior.mean[i]),
            f"{count(counts[0, i])} of {count(counts[1, i])}",
            figure(model.network.parameters.mean[i]),
        ]
        for i in np.argsort(-share).tolist()[:1000]
        if share[i] != 0 and counts[1, i]
    ]
    if not rows and not np.isnan(share).any() and not model.network.joint_prior:
        summary += " No record has a context that these answers leave possible."
    return Listing(
        summary, *without_empty_columns(["Parameter", "Prior", "Its mean", "Failures", "Mean now"], rows[:8])
    )
