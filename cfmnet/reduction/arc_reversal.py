"""The two moves of Shachter (1986), on a graph that may carry numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.graphs import causal_order, reach
from ..core.limits import check_table_size
from ..core.names import listed
from ..core.tables import Table


@dataclass
class Diagram:
    """A network under reduction. With no `tables`, only the structure changes.

    A table's values may have one more axis, the first, for draws of the parameters.
    """

    parents: dict[Any, tuple[Any, ...]]
    sizes: Mapping[Any, int]
    tables: dict[Any, Table] = field(default_factory=dict)
    steps: list[str] = field(default_factory=list)

    def children(self, node: Any) -> list[Any]:
        """The nodes that have this one as a parent."""
        return [child for child, above in self.parents.items() if node in above]

    def reverse(self, parent: Any, child: Any) -> None:
        """Turn an arc round. Each end inherits the other's parents, and Bayes' rule gives the new tables."""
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
        if self.tables:
            self._apply_bayes(parent, child, shared)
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
        self.tables.pop(node, None)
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

    def _apply_bayes(self, parent: Any, child: Any, shared: tuple[Any, ...]) -> None:
        axes = (*shared, child, parent)
        check_table_size(parent, (self.sizes[node] for node in axes))
        prior, likelihood = (self._spread(node, axes) for node in (parent, child))
        joint = prior * likelihood
        marginal = joint.sum(axis=-1, keepdims=True)
        # A column that cannot occur may hold any distribution; it keeps the one from before.
        posterior = np.divide(joint, marginal, out=np.broadcast_to(prior, joint.shape).copy(), where=marginal > 0)
        self.tables[child] = Table(shared, marginal[..., 0])
        self.tables[parent] = Table((*shared, child), posterior)

    def _spread(self, node: Any, axes: tuple[Any, ...]) -> np.ndarray:
        """A node's table, arranged to broadcast over these axes."""
        family = (*self.tables[node].parents, node)
        values = self.tables[node].values
        draws = values.shape[: -len(family)]
        order = [len(draws) + family.index(axis) for axis in axes if axis in family]
        values = values.transpose([*range(len(draws)), *order])
        return values.reshape([*draws, *(self.sizes[axis] if axis in family else 1 for axis in axes)])
