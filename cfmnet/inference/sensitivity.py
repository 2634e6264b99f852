"""Which parameters and branches a HEP passes through."""

import math
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.graphs import requisite
from ..core.limits import WRITTEN_ROWS
from ..core.names import spelled
from ..core.network import Evidence
from ..core.tables import Linear
from . import queries
from .cases import Cases, heps_of
from .engine import Engine
from .unsure import settle


class Carrier(NamedTuple):
    """One of the target's parameters, and how much of the HEP passes through it."""

    name: str
    chance: float
    """The probability of its branches, given the evidence."""
    hep: float
    share: float

    @property
    def part(self) -> float:
        """What it adds to the HEP."""
        return self.chance * self.hep


def carriers(engine: Engine, answers: Answers) -> list[Carrier]:
    """The branches that the evidence leaves possible, with those that carry most of the HEP first.

    There are none where the open branches are too many to list.
    """
    target, failure = engine.network.failure
    engine, evidence = settle(engine, queries.with_defaults(engine.network, answers))
    if formula := engine.network.formulas.get(target):
        whole = not formula.recipe.bounded
        if (
            whole
            and math.prod(len(engine.network.states[p]) for p in formula.parents if p not in evidence) > WRITTEN_ROWS
        ):
            return []
        engine = Engine(engine.network.given(evidence, [target], whole=whole))
    network = engine.network
    table, family = network.tables[target], engine.families(evidence, [target])[target]
    link = table.link
    parameter = link.parameter.ravel() if isinstance(link, Linear) and (link.parameter >= 0).all() else None
    groups = np.arange(family[..., 0].size) if parameter is None else parameter
    chance, failed = (np.bincount(groups, part.ravel()) for part in (family.sum(axis=-1), family[..., failure]))

    def name(group: int) -> str:
        if parameter is not None:
            return network.method.short_name(network.parameters.names[group])
        states = map(int, np.unravel_index(group, family.shape[:-1]))
        return spelled(network.spell(dict(zip(table.parents, states, strict=True)))) or "as answered"

    order = [i for i in np.argsort(-failed, kind="stable").tolist() if chance[i] > 1e-12]
    return [Carrier(name(i), chance[i], failed[i] / chance[i], failed[i] / (failed.sum() or 1)) for i in order]


def shares(engine: Engine, event: tuple[str, int], evidence: Evidence) -> np.ndarray:
    """For each parameter, the share of an event's probability that passes through a column that uses it.

    With several uncertain tables the shares add up to more than 1; a parameter counts by its largest.
    It is NaN for one that a table is worked out from, which has no such share.
    The engine must be the one that is `given` this evidence.
    """
    network = engine.network
    share = np.zeros(len(network.parameters))
    if not len(share) or not engine.posterior((event[0],), evidence)[event[1]]:
        return share
    needed = requisite(network.parents, [event[0]], evidence)
    links = {node: link for node, table in network.tables.items() if node in needed and (link := table.link)}
    linear = [node for node, link in links.items() if isinstance(link, Linear)]
    families = engine.families({**evidence, event[0]: event[1]}, linear)
    for node, link in links.items():
        if isinstance(link, Linear):
            used = link.parameter >= 0
            share = np.maximum(share, np.bincount(link.parameter[used], families[node].sum(axis=-1)[used], len(share)))
        else:
            share[link.used()] = np.nan
    return share


def cases_that_lean_on(engine: Engine, parameter: int, cases: Cases) -> np.ndarray:
    """Which cases' HEPs move with a parameter."""
    low, high = (heps_of(with_value(engine, parameter, value), cases) for value in (0.25, 0.75))
    return ~np.isclose(low, high, rtol=1e-12, atol=0, equal_nan=True)


def with_value(engine: Engine, parameter: int, value: float) -> Engine:
    """The engine with one parameter fixed, and all others at their means."""
    mean = engine.network.parameters.mean
    return Engine(engine.network.at(np.where(np.arange(len(mean)) == parameter, value, mean)))
