"""The two moves of Shachter (1986), on a graph that may carry numbers."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.arcs import Arcs
from ..core.limits import check_table_size
from ..core.tables import Table


@dataclass
class Diagram(Arcs):
    """A network under reduction. With no `tables`, only the structure changes.

    A table's values may have one more axis, the first, for draws of the parameters.
    """

    tables: dict[Any, Table] = field(default_factory=dict)

    def drop(self, node: Any) -> None:
        super().drop(node)
        self.tables.pop(node, None)

    def _turn_tables(self, parent: Any, child: Any, shared: tuple[Any, ...]) -> None:
        """By Bayes' rule."""
        if not self.tables:
            return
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
