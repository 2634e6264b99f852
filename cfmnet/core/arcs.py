"""The two moves of Shachter (1986), on a graph alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .errors import InputError
from .graphs import causal_order, reach
from .names import listed


@dataclass
class Arcs:
    """A structure under reduction."""

    parents: dict[Any, tuple[Any, ...]]
    sizes: Mapping[Any, int]
    steps: list[str] = field(default_factory=list, kw_only=True)

    def children(self, node: Any) -> list[Any]:
        """The nodes that have this one as a parent."""
        return [child for child, above in self.parents.items() if node in above]

    def reverse(self, parent: Any, child: Any) -> None:
        """Turn an arc round. Each end inherits the other's parents."""
        if parent not in self.parents[child]:
            raise InputError(f"There is no arc from {parent} to {child}.")
        others = tuple(node for node in self.parents[child] if node != parent)
        for other in others:
            if parent in reach(self.parents, [other]):
                raise InputError(
                    f"Reversing {parent} -> {child} would make a cycle, because another path leads from {parent} "
                    f"through {other} to {child}.",
                    "Reverse an arc on that path first.",
                )
        shared = tuple(dict.fromkeys(others + self.parents[parent]))
        self._turn_tables(parent, child, shared)
        gains = [
            f"{node} inherits {listed(new, 99)}"
            for node in (child, parent)
            if (new := [above for above in shared if above not in self.parents[node]])
        ]
        self.steps.append(f"Reverse {parent} -> {child}: {'; '.join(gains) or 'neither inherits a parent'}.")
        self.parents[child], self.parents[parent] = shared, (*shared, child)

    def drop(self, node: Any) -> None:
        """Remove a node without children, which nothing that remains depends on."""
        del self.parents[node]
        self.steps.append(f"Remove {node}: it has no children, so nothing else changes.")

    def align(self, order: Sequence[Any]) -> None:
        """Reverse arcs until every parent stands before its child in `order`."""
        rank = {node: i for i, node in enumerate(order)}
        if all(rank[parent] < rank[node] for node, above in self.parents.items() for parent in above):
            return
        current = causal_order(self.parents, order)
        # Neighbours in a causal order have no other path between them, so swapping them makes no cycle.
        for i in range(1, len(current)):
            for j in range(i, 0, -1):
                if rank[current[j - 1]] < rank[current[j]]:
                    break
                if current[j - 1] in self.parents[current[j]]:
                    self.reverse(current[j - 1], current[j])
                current[j - 1], current[j] = current[j], current[j - 1]

    def _turn_tables(self, parent: Any, child: Any, shared: tuple[Any, ...]) -> None:
        """For a structure that carries numbers: both ends are about to get the `shared` parents."""
