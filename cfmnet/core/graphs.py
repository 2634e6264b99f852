"""Walks on a graph that is given as each node's parents.

These stand in for networkx on the path of every command, where importing it would take longer than the query.
"""

import heapq
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def find_cycle(parents: Mapping[N, Sequence[N]]) -> list[N] | None:
    """A cycle from parent to child that ends where it starts, or None."""
    try:
        TopologicalSorter(parents).prepare()
    except CycleError as error:
        return list(error.args[1])
    return None


def children_of(parents: Mapping[N, Sequence[N]]) -> dict[N, list[N]]:
    """The same graph, as each node's children."""
    children: dict[N, list[N]] = {node: [] for node in parents}
    for node, above in parents.items():
        for parent in above:
            children[parent].append(node)
    return children


def causal_order(parents: Mapping[N, Sequence[N]], prefer: Sequence[N] = ()) -> list[N]:
    """Parents before children. Ties follow `prefer`, after the nodes that it does not list."""
    listed = set(prefer)
    ranked = [node for node in parents if node not in listed] + [node for node in prefer if node in parents]
    rank = {node: i for i, node in enumerate(ranked)}
    waiting = {node: len(above) for node, above in parents.items()}
    children = children_of(parents)
    ready = sorted(rank[node] for node, count in waiting.items() if not count)
    order = []
    while ready:
        order.append(ranked[heapq.heappop(ready)])
        for child in children[order[-1]]:
            waiting[child] -= 1
            if not waiting[child]:
                heapq.heappush(ready, rank[child])
    return order


def reach(neighbours: Mapping[N, Sequence[N]], start: Iterable[N]) -> set[N]:
    """The starting nodes and all that lie beyond them: ancestors, if `neighbours` are parents."""
    seen = set(start)
    stack = list(seen)
    while stack:
        for node in neighbours[stack.pop()]:
            if node not in seen:
                seen.add(node)
                stack.append(node)
    return seen


def requisite(parents: Mapping[N, Sequence[N]], query: Iterable[N], observed: Collection[N]) -> set[N]:
    """The nodes whose tables can affect the query: the Bayes ball of Shachter (1998)."""
    children = children_of(parents)
    top: set[N] = set()
    bottom: set[N] = set()
    visits = [(node, True) for node in query]
    while visits:
        node, from_child = visits.pop()
        if from_child != (node in observed) and node not in top:
            top.add(node)
            visits += [(parent, True) for parent in parents[node]]
        if node not in observed and node not in bottom:
            bottom.add(node)
            visits += [(child, False) for child in children[node]]
    return top


def depths(parents: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """The layer of each node: after its parents, and as near to its children as that allows."""
    order, children = causal_order(parents), children_of(parents)
    depth: dict[str, int] = {}
    for node in order:
        depth[node] = max((depth[parent] + 1 for parent in parents[node]), default=0)
    for node in reversed(order):
        if len(children[node]) > len(parents[node]):
            depth[node] = min(depth[child] for child in children[node]) - 1
    return depth


def connected(sets: Sequence[Iterable[Hashable]]) -> list[list[int]]:
    """The positions of these sets, in groups such that no two groups have a member in common."""
    groups: list[tuple[list[int], set[Hashable]]] = []
    for position, members in enumerate(map(set, sets)):
        met = [group for group in groups if not members.isdisjoint(group[1])]
        groups = [group for group in groups if members.isdisjoint(group[1])]
        positions = sorted([position, *(earlier for group in met for earlier in group[0])])
        groups.append((positions, members.union(*(group[1] for group in met))))
    return sorted(positions for positions, _ in groups)
