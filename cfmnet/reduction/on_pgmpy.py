"""Reduction of any discrete pgmpy network."""

from collections.abc import Callable, Iterable
from typing import Any

from ..core.errors import InputError
from ..core.names import suggestion
from ..core.node_removal import remove
from ..core.pgmpy_bridge import read_pgmpy, to_pgmpy
from .arc_reversal import Diagram


def reverse_arc(network: Any, parent: Any, child: Any) -> Any:
    """Reverse one arc of a pgmpy network, and keep its joint distribution (Shachter 1986).

    Each end of the arc inherits the other's parents, and Bayes' rule gives their new tables.

    Args:
        network: A discrete Bayesian network of pgmpy, with a table for every node, or a bare structure with none.
            It is left as it is.
        parent: The node that the arc leaves.
        child: The node that the arc enters.

    Returns:
        A new pgmpy network, in which the arc leads from `child` to `parent`.

    Raises:
        InputError: If there is no such arc, if another path from `parent` to `child` would close a cycle, or if a
            new table would be too large.

    >>> import cfmnet
    >>> network = cfmnet.load("critical-data-misperceived-tree").network
    >>> sorted(cfmnet.reverse_arc(network, "hsi", "misperceived").get_parents("hsi"))
    ['misperceived', 'training', 'workload']
    """
    return _changed(network, [parent, child], lambda diagram: diagram.reverse(parent, child))


def remove_nodes(network: Any, nodes: Iterable[Any]) -> Any:
    """Remove nodes from a pgmpy network, and keep the joint distribution of the others (Shachter 1986).

    The arcs to each node's children are reversed, and the node is then dropped. Those that remain may gain arcs.

    Args:
        network: A discrete Bayesian network of pgmpy, with a table for every node, or a bare structure with none.
            It is left as it is.
        nodes: The names of the nodes to remove, or one name. Their order does not matter: they go in an order that
            keeps the tables small.

    Returns:
        A new pgmpy network without these nodes.

    Raises:
        InputError: If a name is not a node of the network, or if a new table would be too large.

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
