"""Which parameters and branches a HEP passes through."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..core.graphs import requisite
from ..core.names import spelled
from ..core.network import Evidence
from ..core.tables import Linear
from . import queries
from .engine import Engine


class Carrier(NamedTuple):
    """One of the target's parameters, and how much of the HEP passes through it."""

    name: str
    chance: float
    """The probability of its branches, given the evidence."""
    hep: float
    share: float


def carriers(engine: Engine, evidence: Evidence) -> list[Carrier]:
    """The branches that the evidence leaves possible, with those that carry most of the HEP first."""
    (target, failure), full = engine.network.failure, queries.with_defaults(engine.network, evidence)
    engine = engine.given(full, [target])
    network = engine.network
    table, family = network.tables[target], engine.families(full, [target])[target]
    link = table.link
    parameter = link.parameter.ravel() if isinstance(link, Linear) and (link.parameter >= 0).all() else None
    groups = np.arange(family[..., 0].size) if parameter is None else parameter
    chance, failed = (np.bincount(groups, part.ravel()) for part in (family.sum(axis=-1), family[..., failure]))

    def name(group: int) -> str:
        if parameter is not None:
            return network.method.short_name(network.parameters.names[group])
        states = map(int, np.unravel_index(group, family.shape[:-1]))
        return spelled(network.spell(dict(zip(table.parents, states, strict=True))))

    order = [i for i in np.argsort(-failed, kind="stable").tolist() if chance[i] > 1e-12]
    return [Carrier(name(i), chance[i], failed[i] / chance[i], failed[i] / (failed.sum() or 1)) for i in order]


def shares(engine: Engine, event: tuple[str, int], evidence: Evidence) -> np.ndarray:
    """For each parameter, the share of an event's probability that passes through a column that uses it.

    With several uncertain tables the shares add up to more than 1; a parameter counts by its largest.
    The engine must be the one that is `given` this evidence.
    """
    network = engine.network
    share = np.zeros(len(network.parameters))
    if not len(share) or not engine.posterior((event[0],), evidence)[event[1]]:
        return share
    needed = requisite(network.parents, [event[0]], evidence)
    links = {node: link for node, table in network.tables.items() if node in needed and (link := table.link)}
    for node, family in engine.families({**evidence, event[0]: event[1]}, list(links)).items():
        chance, positions = family.sum(axis=-1), links[node].parameter
        chance = np.broadcast_to(chance if positions.ndim == chance.ndim else chance[..., None], positions.shape)
        share = np.maximum(share, np.bincount(positions[positions >= 0], chance[positions >= 0], len(share)))
    return share


def cases_that_lean_on(engine: Engine, parameter: int, codes: Mapping[str, np.ndarray], count: int) -> np.ndarray:
    """Which cases' HEPs move with a parameter."""
    network = engine.network
    (target, failure), mean = network.failure, network.parameters.mean
    ends = [np.where(np.arange(len(mean)) == parameter, value, mean) for value in (0.25, 0.75)]
    low, high = (Engine(network.at(theta)).cases((target,), codes, count)[failure] for theta in ends)
    return ~np.isclose(low, high, rtol=1e-12, atol=0)
