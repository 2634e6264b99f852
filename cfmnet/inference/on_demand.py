"""Which part of a table to build. A formula's whole table may be too large to hold, and a query needs only a part."""

import math
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from ..core.graphs import reach
from ..core.limits import DRAWN_CONTEXTS, LISTED_CONTEXTS
from ..core.network import Evidence, Network


class TablesToBuild(NamedTuple):
    """What one query needs of a network's formulas. Queries with equal needs can share the built network."""

    nodes: tuple[str, ...]
    known: tuple[tuple[str, int], ...]
    """The answered parents and their states. Only those columns are built."""
    folded: frozenset[str]
    """The open parents that are summed out as the table is built."""

    def built(self, network: Network) -> Network:
        """The network with these tables in place of their formulas."""
        return network.given(dict(self.known), self.nodes, folded=self.folded)


def tables_to_build(network: Network, evidence: Evidence, asked: Collection[str]) -> TablesToBuild | None:
    """For a query about the `asked` nodes; None if every table that it needs is there."""
    needed = reach(network.parents, [*asked, *evidence])
    formulas = {node: formula for node, formula in network.formulas.items() if node in needed}
    if not formulas:
        return None
    # A table that factorises is built once for any evidence, so its parents' answers are left out.
    parents = [parent for formula in formulas.values() if not formula.recipe.factorises for parent in formula.parents]
    known = {parent: evidence[parent] for parent in parents if parent in evidence}
    folded = frozenset(_foldable(network, evidence, needed)).difference(asked)
    return TablesToBuild(tuple(formulas), tuple(known.items()), folded)


def foldable_parents(network: Network, evidence: Evidence, asked: Iterable[str]) -> set[str]:
    """The parents that a query could sum out, if it did not ask about them."""
    return set(_foldable(network, evidence, reach(network.parents, [*asked, *evidence])))


def _foldable(network: Network, evidence: Evidence, needed: Collection[str]) -> Iterator[str]:
    """The open parents that a formula with many contexts can sum out, since nothing else bears on them."""
    for node, formula in network.formulas.items():
        if node not in needed or not formula.recipe.folds:
            continue
        open_parents = [parent for parent in formula.parents if parent not in evidence]
        if (contexts := math.prod(len(network.states[parent]) for parent in open_parents)) <= LISTED_CONTEXTS:
            continue
        elsewhere = {parent for other in needed if other != node for parent in network.parents[other]}
        for parent in open_parents:
            # Summing a parent out drops the uncertainty of its frequencies, so that is the last resort.
            keeps_uncertainty = contexts <= DRAWN_CONTEXTS and _is_uncertain(network, parent)
            if not network.parents[parent] and parent not in elsewhere and not keeps_uncertainty:
                yield parent


def _is_uncertain(network: Network, node: str) -> bool:
    link = network.tables[node].link
    return bool(link and network.parameters.uncertain[link.used()].any())
