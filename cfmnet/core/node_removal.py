"""Removing nodes in an order that keeps the tables small."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from .arcs import Arcs
from .graphs import causal_order, children_of


def remove(diagram: Arcs, nodes: Iterable[Any], prefer: Sequence[Any] = ()) -> None:
    """Make each node barren by reversing its arcs, then drop it.

    The next node is the one whose removal leaves the fewest cells in the tables. Where a node's children could
    end up in either order, `prefer` decides.
    """
    wanted = set(nodes)
    while wanted:
        order = causal_order(diagram.parents, prefer)
        rank = {node: i for i, node in enumerate(order)}
        children = {n: sorted(below, key=rank.__getitem__) for n, below in children_of(diagram.parents).items()}
        node = min(wanted, key=lambda n: (bool(children[n]), _growth(diagram, n, children[n]), -rank[n]))
        # The earliest child cannot be reached through another, so no reversal here makes a cycle.
        for child in children[node]:
            diagram.reverse(node, child)
        diagram.drop(node)
        wanted.remove(node)


def _growth(diagram: Arcs, node: Any, children: Sequence[Any]) -> int:
    """How many cells the tables gain if this node goes next."""

    def cells(family: Iterable[Any]) -> int:
        return math.prod(diagram.sizes[member] for member in family)

    inherited = set(diagram.parents[node])
    growth = -cells([*inherited, node])
    for child in children:
        inherited |= {*diagram.parents[child], child} - {node}
        growth += cells(inherited) - cells([*diagram.parents[child], child])
    return growth
