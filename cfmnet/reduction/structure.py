"""The link between a model's expanded structure and the network that its numbers describe."""

from collections.abc import Collection
from dataclasses import replace

from ..core.errors import KeyedError
from ..core.graphs import causal_order, find_cycle
from ..core.names import listed
from ..core.network import Network
from ..core.node_removal import remove
from ..core.tables import Table, uniform
from ..kinds.compiler import Compiled
from .arc_reversal import Diagram


def diagram_of(network: Network) -> Diagram:
    """The network's tables, each written out in full, ready for reduction."""
    network = network.given({}, whole=True)
    sizes = {node: len(states) for node, states in network.states.items()}
    return Diagram(dict(network.parents), sizes, dict(network.tables))


def reduced_structure(model: Compiled) -> Diagram:
    """The expanded structure without its unquantified nodes, checked against the tables.

    The tables' graph must be this one, or become it by arc reversal. Otherwise a table ignores a cause, or
    depends on something that the structure says it does not.
    """
    network = model.network
    sizes = {node: len(states) for node, states in network.states.items()}
    # Hidden nodes stand between a table and its causes, so the two graphs cannot be compared.
    if not network.unquantified and (network.helpers or network.parents == model.causes):
        return Diagram(dict(model.causes), sizes)
    faults = []
    for prefer in (causal_order(network.parents), []):
        reduced = Diagram(dict(model.causes), sizes)
        remove(reduced, network.unquantified, prefer)
        fault = None if network.helpers else _mismatch(model, reduced)
        if fault is None:
            return reduced
        faults.append(fault)
    raise faults[0]


def _mismatch(model: Compiled, reduced: Diagram) -> KeyedError | None:
    written = {
        node: model.network.parents[node] if model.network.kinds[node].written else reduced.parents[node]
        for node in reduced.parents
    }
    if not find_cycle(written):
        tables = Diagram(dict(written), reduced.sizes)
        tables.align(causal_order(reduced.parents, causal_order(written)))
        if all(set(tables.parents[node]) == set(above) for node, above in reduced.parents.items()):
            return None
    wrong = [node for node, above in reduced.parents.items() if set(written[node]) != set(above)]

    def on_reversed_arc(node: str) -> bool:
        return any(node in written[cause] for cause in reduced.parents[node]) or any(
            node in reduced.parents[parent] for parent in written[node]
        )

    # A node at either end of a reversed arc differs for a good reason; blame another if there is one.
    node = min(wrong, key=on_reversed_arc)
    return KeyedError(
        f"The numbers of {node} depend on {listed(written[node]) or 'nothing'}, but the structure, without its "
        f"unquantified cognitive nodes, makes it depend on {listed(reduced.parents[node]) or 'nothing'}, and no arc "
        "reversal leads there.",
        "Correct the table or the parents.",
        path=("nodes", node),
    )


def causal_tables(network: Network, reduced: Diagram, compact: Collection[str] = ()) -> dict[str, Table]:
    """The network's tables with every arc in its causal direction, as other tools get them.

    The `compact` nodes need not be written out, unless an arc of theirs is reversed. Their values are then stand-ins.
    """
    bare = [node for node in network.missing if not network.kinds[node].written and reduced.parents[node]]
    kept = {
        n: tuple(p for p in above if p not in network.fixed)
        for n, above in reduced.parents.items()
        if n not in network.fixed
    }
    stand_ins = {node: network.stand_in(node, reduced.parents[node]) for node in bare}
    large = {node: formula.parents for node, formula in network.formulas.items() if node in compact}
    large = {
        node: parents
        for node, parents in large.items()
        if set(parents) == set(reduced.parents[node]) and len(parents) > 16
    }
    stand_ins |= {n: uniform(above, tuple(len(network.states[m]) for m in (*above, n))) for n, above in large.items()}
    formulas = {node: formula for node, formula in network.formulas.items() if node not in large}
    diagram = diagram_of(replace(network, tables={**network.tables, **stand_ins}, formulas=formulas))
    if not network.helpers:
        diagram.align(causal_order(kept, causal_order(diagram.parents)))
        return diagram.tables
    # The arcs to and from hidden nodes stay as they are, which keeps the tables small.
    for node, causes in kept.items():
        for cause in causes:
            if node in diagram.parents[cause]:
                diagram.reverse(node, cause)
    return diagram.tables
