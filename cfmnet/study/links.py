"""A node of a task's model that follows a shared node, under another name or with other states."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, under
from ..core.names import Names, listed
from ..core.network import Network
from ..core.tables import Table
from ..inference.queries import answerable
from .task_types.with_model import LinkSpec


class NodeLink(NamedTuple):
    """For each state of a shared node, the position of the state that the task's node then has."""

    shared: str
    states: tuple[int, ...]

    def table(self, parent: str, size: int) -> Table:
        """The table of the task's node, which has `size` states."""
        return Table((parent,), np.eye(size)[list(self.states)])

    def by_state(self, shared_states: tuple[str, ...], states: tuple[str, ...]) -> dict[str, str]:
        """The same by names: for each of the shared node's states, one of the task's node."""
        return {shared: states[i] for shared, i in zip(shared_states, self.states, strict=True)}


def read_links(
    links: Mapping[str, LinkSpec], network: Network, shared: Mapping[str, tuple[str, ...]]
) -> dict[str, NodeLink]:
    """A task's links, by its model's names for the nodes. `shared` has the states of the nodes under that key."""
    checked: dict[str, NodeLink] = {}
    for typed, link in links.items():
        with under(typed):
            node = answerable(network, typed)
            if node == network.failure[0]:
                raise InputError(f"{node} is the task's failure, so it cannot follow a shared node.", "Link a PIF.")
            if node in checked:
                raise InputError(f"{node} is linked twice.", "Keep one.")
            with under("node"):
                if not shared:
                    raise InputError(f"{link.node} is not shared.", "Define it under 'shared'.")
                name = Names(list(shared), "a node under 'shared'").name(link.node)
            with under("states"):
                checked[node] = _by_states(link.states, node, network, name, shared[name])
    return checked


def link_by_names(node: str, states: tuple[str, ...], name: str, shared_states: tuple[str, ...]) -> NodeLink:
    """The link that takes each state of a shared node to the node's state of the same name."""
    positions = list(map(Names(states, "").find, shared_states))
    if lacking := [state for state, position in zip(shared_states, positions, strict=True) if position is None]:
        pairs = ", ".join(f"{state}: {'...' if state in lacking else state}" for state in shared_states)
        raise InputError(
            f"The shared node {name} can be {listed(lacking)}, but in this task's model {node} is one of "
            f"{listed(states)}.",
            f"Say which is which, as 'links: {{{node}: {{node: {name}, states: {{{pairs}}}}}}}'.",
        )
    return NodeLink(name, tuple(position for position in positions if position is not None))


def _by_states(
    given: Mapping[str, str], node: str, network: Network, name: str, shared_states: tuple[str, ...]
) -> NodeLink:
    if not given:
        return link_by_names(node, network.states[node], name, shared_states)
    known, pairs = Names(shared_states, f"a state of the shared node {name}"), dict[str, int]()
    for typed, state in given.items():
        with under(typed):
            if known.name(typed) in pairs:
                raise InputError(f"{known.name(typed)} is given twice.", "Keep one.")
            pairs[known.name(typed)] = network.vocabulary.states[node].index(state)
    if left_out := [state for state in shared_states if state not in pairs]:
        raise InputError(
            f"The link does not say what {node} is when {name} is {listed(left_out)}.",
            f"Add '{left_out[0]}:' under 'states', with one of {listed(network.states[node])}.",
        )
    return NodeLink(name, tuple(map(pairs.__getitem__, shared_states)))
