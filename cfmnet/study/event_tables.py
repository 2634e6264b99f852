"""An event as plain tables that need no evidence, for a model's file and for other tools."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.graphs import causal_order, children_of
from ..core.network import Network
from ..core.node_removal import remove
from ..core.tables import Table
from ..inference.engine import Engine
from ..inference.mean_tables import with_mean_cells
from ..inference.unsure import settle
from ..kinds.compiler import Compiled
from ..kinds.writing import plain_table, without_table
from ..reduction.arc_reversal import Diagram
from ..reduction.structure import diagram_of
from .network import Subnetwork

_MOST_MEMBERS = 8
"""A gate with more members stays a chain of small tables."""


class EventTables(NamedTuple):
    """The nodes as a model's file has them."""

    nodes: dict[str, dict[str, Any]]
    left_out: list[str]
    """The questions at whose answers an equation's table is cut down."""
    certain: list[str]
    """The nodes whose table gives their answer a probability of 1."""


def event_tables(event: Compiled, subnetwork: Subnetwork, keep_open: Collection[str]) -> EventTables:
    """The joint distribution given the answers and the assumed states, but for those of the nodes to `keep_open`."""
    answers = {**event.network.assumed, **subnetwork.answers}
    given = {node: answer for node, answer in answers.items() if node not in keep_open}
    engine, known = settle(Engine(event.network), given)
    network = _at_means(engine.network.given(known, whole=True))
    diagram = diagram_of(network)
    equations = [name for name, origin in subnetwork.origins.items() if origin.kind.equation]
    large = [*equations, *event.network.formulas]
    for node in large:
        _cut_down(diagram, node, known)
    for node, state in known.items():
        _make_certain(diagram, node, state)
    asked = {parent for node in large for parent in event.network.parents[node]}
    children = children_of(diagram.parents)
    left_out = [node for node in known if node in asked and not children[node]]
    remove(diagram, [*left_out, *network.unsure, *_small_helpers(event, diagram)])
    nodes = {}
    for name in causal_order(diagram.parents):
        if name in event.spec.nodes:
            nodes[name] = without_table(event.spec.nodes[name].model_dump(exclude_defaults=True))
        else:
            nodes[name] = {"role": "error_cause", "states": list(network.states[name])}
        nodes[name].pop("parents", None)
        if name in network.missing and name in keep_open:
            continue
        nodes[name].pop("assume", None)
        table = diagram.tables[name]
        nodes[name] |= plain_table(name, Table(table.parents, table.values), network.states)
        if name in known:
            nodes[name]["source"] = "The study's answer, or the state that it assumes."
        elif name in network.missing:
            nodes[name]["source"] = "Where its model has no number, a stand-in that does not bear on the event."
    return EventTables(nodes, left_out, [node for node in known if node in nodes])


def with_cognitive_paths(event: Compiled, nodes: Mapping[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """The nodes, with the cognitive nodes that have no numbers between them."""
    unquantified = event.network.unquantified
    expanded = {name: dict(keys) for name, keys in nodes.items()}
    for name, causes in event.causes.items():
        if name in unquantified:
            expanded[name] = without_table(event.spec.nodes[name].model_dump(exclude_defaults=True))
        if name in expanded and name not in event.network.events:
            expanded[name]["parents"] = [cause for cause in causes if cause in nodes or cause in unquantified]
    return expanded


def _at_means(network: Network) -> Network:
    return with_mean_cells(Engine(network), network.tables) if network.learned else network


def _cut_down(diagram: Diagram, node: str, known: Mapping[str, int]) -> None:
    """Keep those columns of a table that the answers leave possible."""
    table = diagram.tables[node]
    columns = table.values[tuple(known.get(parent, slice(None)) for parent in table.parents)]
    diagram.parents[node] = tuple(parent for parent in table.parents if parent not in known)
    diagram.tables[node] = Table(diagram.parents[node], columns)


def _make_certain(diagram: Diagram, node: str, state: int) -> None:
    """Reversing the arcs into a node first leaves what its answer says of its causes in their tables."""
    while above := diagram.parents[node]:
        diagram.reverse(max(above, key=causal_order(diagram.parents).index), node)
    diagram.tables[node] = Table((), np.eye(diagram.sizes[node])[state])


def _small_helpers(event: Compiled, diagram: Diagram) -> list[str]:
    """The hidden nodes of tasks and gates that their tables can take in: chances, floors and the steps of a chain."""
    network, helpers = event.network, []
    for name, causes in event.causes.items():
        waiting = [name] if name in network.events and len(causes) <= _MOST_MEMBERS else []
        while waiting:
            hidden = [parent for parent in network.parents[waiting.pop()] if parent in network.helpers]
            helpers += hidden
            waiting += hidden
    return [node for node in helpers if node in diagram.parents]
