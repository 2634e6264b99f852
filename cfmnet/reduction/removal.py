"""What the removal of some nodes touches: which tables, and which parameters behind them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.graphs import children_of
from ..core.network import Network
from ..core.node_removal import remove
from .arc_reversal import Diagram


@dataclass(frozen=True, eq=False)
class Removal:
    """A model before and after it learns from its records, and the nodes with numbers that it is to lose."""

    prior: Network
    posterior: Network
    removed: frozenset[str]

    def diagram(self) -> Diagram:
        """The structure before the removal."""
        sizes = {node: len(states) for node, states in self.posterior.states.items()}
        return Diagram(dict(self.posterior.parents), sizes)

    @cached_property
    def shape(self) -> Diagram:
        """The structure after it."""
        diagram = self.diagram()
        remove(diagram, self.removed)
        return diagram

    @cached_property
    def children(self) -> dict[str, list[str]]:
        """Before the removal."""
        return {node: list(below) for node, below in children_of(self.posterior.parents).items()}

    @cached_property
    def changed(self) -> frozenset[str]:
        """The nodes that stay, and lose a parent."""
        return frozenset(child for node in self.removed for child in self.children[node]) - self.removed

    @cached_property
    def touched(self) -> frozenset[str]:
        """The nodes whose tables go or change."""
        return self.removed | self.changed

    @cached_property
    def written_out(self) -> Network:
        """The posterior network, with the touched tables in full."""
        return self.posterior.given({}, sorted(self.touched), whole=True)

    @cached_property
    def learned_parameters(self) -> frozenset[int]:
        """The positions of the parameters that the records moved or added."""
        old, new = self.prior.parameters.distributions, self.posterior.parameters.distributions
        return frozenset(i for i in range(len(new)) if i >= len(old) or new[i] is not old[i])

    @cached_property
    def learned(self) -> frozenset[str]:
        """The nodes whose tables the records moved."""
        if self.posterior is self.prior or not self.posterior.learned:
            return frozenset()
        moved = (node for node in self.posterior.parents if self.parameters_of([node]) & self.learned_parameters)
        old, new = self.prior.tables, self.posterior.tables
        recounted = (node for node in old if not np.array_equal(old[node].values, new[node].values))
        return frozenset([*moved, *recounted, *filter(None, [self.posterior.outcome])])

    def parameters_of(self, nodes: Iterable[str]) -> set[int]:
        """The positions of the parameters behind these nodes' tables, without writing a large one out."""
        network, positions = self.posterior, set[int]()
        for node in nodes:
            link, equation = network.tables[node].link if node in network.tables else None, network.kinds[node].equation
            if node in network.formulas and equation and equation.learns_figures:
                # Every column of an equation has all its figures.
                link = network.formulas[node].recipe.link([np.zeros(1, dtype=int)] * len(network.parents[node]))
            if link:
                positions.update(np.unique(link.used()).tolist())
        return positions
