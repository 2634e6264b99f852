"""Reduction of any discrete pgmpy network."""

from collections.abc import Callable, Iterable
from typing import Any

from ..core.errors import InputError
from ..core.names import suggestion
from ..core.pgmpy_bridge import read_pgmpy, to_pgmpy
from .arc_reversal import Diagram
from .node_removal import remove


def reverse_arc(network: Any, parent: Any, child: Any) -> Any:
    """A new pgmpy network with one arc reversed and the same joint distribution. A bare structure works too.

    >>> import cfmnet
    >>> network = cfmnet.load("critical-data-misperceived-tree").network
    >>> sorted(cfmnet.reverse_arc(network, "hsi", "misperceived").get_parents("hsi"))
    ['misperceived', 'training', 'workload']
    """
    return _changed(network, [parent, child], lambda diagram: diagram.reverse(parent, child))


def remove_nodes(network: Any, nodes: Iterable[Any]) -> Any:
    """A new pgmpy network without these nodes, and with the same joint distribution of the others.

    >>> import cfmnet
    >>> network = cfmnet.load("critical-data-misperceived-tree").network
    >>> sorted(cfmnet.remove_nodes(network, ["hsi", "training"]).edges)
    [('workload', 'misperceived')]
    """
    names = [nodes] if isinstance(nodes, str) else list(nodes)
    return _changed(network, names, lambda diagram: remove(diagram, names))


def _changed(network: Any, names: Iterable[Any], change: Callable[[Diagram], None]) -> Any:
    parents, states, tables = read_pgmpy(network)
    for name in names:
        if name not in parents:
            raise InputError(f"'{name}' is not a node of the network.", suggestion(str(name), map(str, parents)))
    diagram = Diagram(parents, {node: len(states.get(node, "01")) for node in parents}, tables)
    change(diagram)
    return to_pgmpy(diagram.parents, states, diagram.tables)
