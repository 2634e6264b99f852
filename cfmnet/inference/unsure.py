"""Unsure answers, by Jeffrey's rule: the stated probabilities hold, independently, whatever else is answered."""

import functools
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.graphs import children_of, reach
from ..core.limits import TABLE_CELLS
from ..core.names import listed
from ..core.network import Evidence, Network
from ..core.tables import Table
from .engine import Engine, ImpossibleError


class Situation(NamedTuple):
    """Sure evidence, and the engine of a network that has the unsure answers built in."""

    engine: Engine
    evidence: Evidence


def settle(engine: Engine, answers: Answers, later: Collection[str] = ()) -> Situation:
    """`later` names evidence, such as a failure, that comes after the answers and so may move the unsure ones."""
    sure = {node: answer for node, answer in answers.items() if not isinstance(answer, tuple)}
    if len(sure) == len(answers):
        return Situation(engine, sure)
    before = {node: answer for node, answer in answers.items() if node not in later or node not in sure}
    built = engine.remembered(tuple(before.items()), lambda: Engine(_with_unsure(engine.network, before)))
    return Situation(built, sure | dict.fromkeys(built.network.unsure, 0))


def standing_alone(network: Network, nodes: Iterable[str], answered: Iterable[str]) -> list[str]:
    """Those of the nodes that no other answer says anything of. Their own tables can simply be replaced."""
    behind = reach(network.parents, [parent for node in answered for parent in network.parents[node]])
    return [node for node in nodes if not network.parents[node] and node not in behind]


def _with_unsure(network: Network, answers: Answers) -> Network:
    """Unsure nodes that hang together with other answers get a hidden, observed child that weighs their states."""
    stated = {node: np.array(answer) for node, answer in answers.items() if isinstance(answer, tuple)}
    sure = {node: answer for node, answer in answers.items() if not isinstance(answer, tuple)}
    roots = {node: Table((), chances) for node, chances in stated.items() if not network.parents[node]}
    for node in roots:
        if len(ruled_out := np.flatnonzero((stated[node] > 0) & (network.tables[node].values == 0))):
            raise ImpossibleError(network.spell({node: int(ruled_out[0])}))
    network = replace(
        network,
        tables={**network.tables, **roots},
        missing=network.missing.difference(roots),
        defaults={node: state for node, state in network.defaults.items() if node not in roots},
    )
    alone = standing_alone(network, stated, answers)
    engine, tables, unsure = Engine(network), dict(network.tables), {}
    for group in _groups(network, [node for node in stated if node not in alone], answers):
        if np.prod([len(stated[node]) for node in group], dtype=float) > TABLE_CELLS / 2:
            raise InputError(f"Too many unsure answers depend on each other: {listed(group)}.", "Settle some of them.")
        wanted = functools.reduce(np.multiply.outer, map(stated.__getitem__, group))
        modelled = engine.posterior(group, sure)
        if len(impossible := np.argwhere((wanted > 0) & (modelled == 0))):
            raise engine.conflict(sure | dict(zip(group, impossible[0].tolist(), strict=True)))
        weight = np.divide(wanted, modelled, out=np.zeros_like(wanted), where=wanted > 0)
        weight /= weight.max()
        tables[name := f"{group[0]}#unsure"] = Table(group, np.stack([weight, 1 - weight], axis=-1))
        unsure[name] = wanted
    states = {**network.states, **dict.fromkeys(unsure, ("yes", "no"))}
    return replace(network, states=states, tables=tables, helpers=network.helpers.union(unsure), unsure=unsure)


def _groups(network: Network, nodes: list[str], answered: Iterable[str]) -> Iterable[tuple[str, ...]]:
    """The nodes, split into sets that the answers leave independent of each other."""
    behind = {node: network.parents[node] for node in reach(network.parents, answered)}
    below = children_of(behind)
    linked = {node: (*behind[node], *below[node]) for node in behind}
    while nodes:
        connected = reach(linked, nodes[:1])
        yield tuple(node for node in nodes if node in connected)
        nodes = [node for node in nodes if node not in connected]
