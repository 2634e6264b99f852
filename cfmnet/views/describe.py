"""A model's rules and numbers with their sources, as tables of text for `show` and the report."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.estimates import given_as
from ..core.figures import count, figure, interval, without_empty_columns
from ..core.kind import Listing
from ..core.names import counted
from ..core.network import Network
from ..core.schema import Spec
from ..inference.engine import Engine
from ..kinds.compiler import Compiled
from ..quantify.updates import learned_counts
from ..reduction.arc_reversal import Diagram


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


def label(model: Subject, node: str) -> str:
    """What pages and pictures call a node."""
    return model.network.kinds[node].label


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
    fitted, effects = method.own_counts(), set(method.effects().values())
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
