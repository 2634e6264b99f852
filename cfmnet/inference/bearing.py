"""Which of a model's nodes, columns and parameters bear on the HEP for some answers. A report lists only those."""

from typing import NamedTuple

import numpy as np

from ..core.answers import Answers, allowed_states
from ..core.equation import Possible
from ..core.graphs import causal_order, requisite
from ..core.network import Network
from .hand_calculation import deciding_parents


class Bearing(NamedTuple):
    """For one set of answers."""

    tables: set[str]
    """The nodes whose numbers enter the HEP."""
    nodes: set[str]
    """Those, and the nodes whose answers choose among their numbers."""
    possible: Possible
    idle_parameters: set[int]
    """The positions of those that stand only in columns which do not enter."""


def bearing(network: Network, answers: Answers) -> Bearing:
    """A question that a tree skips has no bearing, nor has what lies behind an answered node alone."""
    answers = {**network.assumed, **answers}
    target = network.failure[0]
    parents = dict(network.parents)
    for node in requisite(parents, [target], answers):
        deciding = deciding_parents(network, node, answers)
        parents[node] = tuple(parent for parent in parents[node] if parent in answers or parent in deciding)
    tables = requisite(parents, [target], answers)
    possible = _possible_states(network, answers)
    everything = {node: np.ones_like(flags) for node, flags in possible.items()}
    used = _parameters(network, tables, possible.__getitem__)
    idle = _parameters(network, set(network.parents), everything.__getitem__) - used
    return Bearing(tables, tables.union(*(parents[node] for node in tables)), possible.__getitem__, idle)


def _possible_states(network: Network, answers: Answers) -> dict[str, np.ndarray]:
    """What each node's answer allows, or else what its parents' possible states do."""
    possible: dict[str, np.ndarray] = {}
    for node in causal_order(network.parents):
        size = len(network.states[node])
        if node in answers:
            possible[node] = allowed_states(answers[node], size)
        elif table := network.tables.get(node):
            columns = table.values[np.ix_(*(possible[parent] for parent in table.parents))]
            possible[node] = np.asarray(columns.reshape(-1, size).any(axis=0))
        else:
            possible[node] = np.ones(size, dtype=bool)
    return possible


def _parameters(network: Network, nodes: set[str], possible: Possible) -> set[int]:
    """Those in the possible columns of some tables."""
    positions: set[int] = set()
    for node in nodes:
        equation = network.kinds[node].equation if node in network.kinds else None
        if equation and (figures := equation.parameters_used(possible, network.parameters.mean)):
            positions |= figures
        elif (table := network.tables.get(node)) and table.link:
            positions.update(np.unique(table.link.parameter[np.ix_(*map(possible, table.parents))]).tolist())
    return positions
