"""A model without some of its nodes, written as a model again."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.graphs import causal_order
from ..core.names import key, listed
from ..core.network import Network
from ..core.node_removal import remove
from ..core.notes import Note, Topic
from ..core.wording import option
from ..kinds.compiler import Compiled
from ..kinds.writing import blank_table, is_table_key, without_table
from .arc_reversal import Diagram
from .carried_records import carry_records
from .reduced_tables import ReducedTables, reduced_tables
from .removal import Removal

_AT_THE_MEAN = (
    "A reduction left only its distribution, and not the records. Several tables share it, so the HEP at its mean may "
    "differ from the posterior mean that the model before the reduction gives."
)


class Reduced(NamedTuple):
    """The reduced model as plain data, and how it came about."""

    data: dict[str, Any]
    steps: list[str]
    warnings: list[Note]


def reduce_model(model: Compiled, network: Network, structure: Diagram, nodes: Collection[str]) -> Reduced:
    """Remove nodes. `network` is the model after learning, and `structure` its checked reduced structure."""
    if targets := [node for node in nodes if node == network.outcome or (network.target and node == network.target[0])]:
        raise InputError(f"{targets[0]} is the target, and cannot be removed.")
    if len(nodes) == len(model.spec.nodes):
        raise InputError("That would remove every node.", "Keep at least one.")
    data = model.spec.plain()
    data["nodes"] = {name: node for name, node in data["nodes"].items() if name not in nodes}
    if not network.unquantified.issuperset(nodes):
        if network.helpers:
            raise InputError(
                "A model that was fitted to counts cannot be reduced.",
                f"Fit it again without those columns ({option('ignore')}), or leave them unanswered.",
            )
        if any(kind.written for kind in network.kinds.values()):
            return _with_numbers(model, network, structure, data, nodes)
    shape = structure
    if set(nodes) != network.unquantified:
        shape = Diagram(dict(model.causes), structure.sizes)
        remove(shape, nodes, causal_order(network.parents))
    for name, node in data["nodes"].items():
        if not network.helpers and (node.get("parents") is not None or shape.parents[name] != model.causes[name]):
            node["parents"] = list(shape.parents[name])
    if network.unquantified.issubset(nodes):
        add_blank_tables(data, network, shape)
    return Reduced(data, shape.steps, [])


def add_blank_tables(data: dict[str, Any], network: Network, reduced: Diagram) -> None:
    """Give each node without a table one that lists the numbers to be found, on its parents after the reduction."""
    for name, node in data["nodes"].items():
        if name in network.missing and not network.kinds[name].written and name not in network.assumed:
            node |= blank_table(name, reduced.parents[name], network)


def numbers_needed(network: Network, parents: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """How many numbers each node needs in a network with these arcs.

    A table that the model has counts by its own kind, unless a cognitive node without numbers is among the parents.
    """
    needed = {}
    for node, above in parents.items():
        count = network.kinds[node].numbers() if network.unquantified.isdisjoint(above) else None
        if count is None:
            above = (
                network.parents[node]
                if network.kinds[node].written and network.unquantified.isdisjoint(above)
                else above
            )
            count = math.prod(len(network.states[parent]) for parent in above) * (len(network.states[node]) - 1)
        needed[node] = count
    return needed


def _with_numbers(
    model: Compiled, network: Network, structure: Diagram, data: dict[str, Any], nodes: Collection[str]
) -> Reduced:
    """Reduce the tables. Unquantified nodes cannot stay, since their place in the new tables is unknown."""
    warnings = []
    if staying := network.unquantified.difference(nodes):
        problem = f"The cognitive nodes without numbers were removed first: {listed(sorted(staying))}."
        warnings.append(Note(Topic.UNFINISHED, problem))
    removal = Removal(model.network, network, frozenset(nodes) - network.unquantified)
    used = {*removal.changed, *(node for node in removal.removed if removal.children[node])}
    bare = {node for node in network.missing if structure.parents[node] and not network.kinds[node].written}
    if lacking := (used & network.missing) | bare:
        raise InputError(
            f"The reduction needs numbers that are missing, for {listed(sorted(lacking))}.", "Fill them in."
        )
    carried = carry_records(model, removal)
    new = reduced_tables(removal, carried.absorbed, carried.still_learning)
    data.pop("learned", None)
    if carried.batches:
        data["learned"] = carried.batches
    shape = removal.shape
    data["nodes"] = {name: node for name, node in data["nodes"].items() if name in shape.parents}
    for name, node in data["nodes"].items():
        if name in new.tables or set(model.causes[name]) != set(shape.parents[name]):
            node.pop("parents", None)
        if name in new.tables:
            data["nodes"][name] = without_table(node) | new.tables[name]
    _declare_parameters(data, model, new)
    losses = [*carried.notes, *new.notes]
    if model.spec.learned and not carried.batches:
        losses += _mark_shared_parameters(data)
    if losses:
        data["limits"] = [*model.spec.limits, *map(str, losses)]
    return Reduced(data, structure.steps + shape.steps, warnings + losses)


def _declare_parameters(data: dict[str, Any], model: Compiled, new: ReducedTables) -> None:
    """Add those that the new tables name, and drop those that only the old ones named."""
    before, after = (set(_names_in_tables(nodes)) for nodes in (model.spec.plain()["nodes"], data["nodes"]))
    declared = data.get("parameters", {}) | new.parameters
    data["parameters"] = {name: keys for name, keys in declared.items() if key(name) not in before - after}
    if not data["parameters"]:
        del data["parameters"]


def _mark_shared_parameters(data: dict[str, Any]) -> list[Note]:
    """Without records the HEP is taken at the parameters' means, which is not its mean if tables share one."""
    by_table = [set(_names_in_tables({name: node})) for name, node in data["nodes"].items()]
    shared = [
        name
        for name, keys in data.get("parameters", {}).items()
        if "value" not in keys and sum(key(name) in names for names in by_table) > 1
    ]
    for name in shared:
        keys = data["parameters"][name]
        keys["doubt"] = f"{keys.get('doubt') or ''} {_AT_THE_MEAN}".strip()
    problem = f"Several tables share {listed(shared)}, so the HEP may differ from the posterior mean."
    return [Note(Topic.METHOD, problem)] if shared else []


def _names_in_tables(nodes: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    """Every text that may be the name of a parameter."""
    waiting = [value for node in nodes.values() for word, value in node.items() if is_table_key(word)]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            yield key(value)
        elif isinstance(value, dict):
            waiting += [part for word, part in value.items() if word != "when"]
        elif isinstance(value, list):
            waiting += value
