"""An event's floor. It scales the event up, so it is no cause of its own and takes no uncertainty away."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..core.distributions import Distribution, Point
from ..core.graphs import reach
from ..core.parameters import ParameterList
from ..core.tables import hep_table
from ..inference.engine import Engine, ImpossibleError
from ..inference.uncertainty import Uncertainty
from ..inference.unsure import Situation
from .network import FAILS, HOLDS, Subnetwork, chance, floor_node


@dataclass(slots=True, eq=False)
class _Lift(Distribution):
    """For each draw of the other parameters: the extra chance that scales the event to its floor."""

    mean: float
    draws: np.ndarray
    family: ClassVar[str] = "floor"

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return np.asarray(np.quantile(self.draws, np.asarray(levels)))

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        return np.resize(self.draws, samples)


def floored(subnetwork: Subnetwork) -> dict[str, float]:
    """The floor of each event that has one, members first."""
    return {name: floor for name in subnetwork.gates if (floor := subnetwork.study.gates[name].floor)}


def at_means(subnetwork: Subnetwork) -> tuple[Situation, dict[str, float]]:
    """The network with every floor in force, and for each event that is lifted its probability before that."""
    (engine, known), before = subnetwork.settled(), {}
    for event, floor in floored(subnetwork).items():
        if (p := float(engine.posterior((event,), known)[FAILS])) < floor:
            tables = {**engine.network.tables, floor_node(event): chance((floor - p) / (1 - p))}
            engine, before[event] = Engine(replace(engine.network, tables=tables)), p
    return Situation(engine, known), before


def scaled(draws: np.ndarray, mean: float, wanted: float) -> np.ndarray:
    """Draws with this mean, times the factor that gives them another. None passes 1."""
    if not (len(draws) and mean > 0):
        return np.empty(0)
    goal, factor = draws.mean() * wanted / mean, wanted / mean
    for _ in range(50):  # What the cap takes off, a larger factor makes good.
        lifted = np.minimum(draws * factor, 1)
        if lifted.mean() >= goal * (1 - 1e-6):
            break
        factor *= goal / lifted.mean()
    return np.asarray(lifted)


def lifted(engine: Engine, event: str, spread: Uncertainty, floor: float) -> Engine:
    """The engine in which the events above see this one scaled to its floor, draw by draw."""
    mean, draws = (floor - spread.mean) / (1 - spread.mean), scaled(spread.samples, spread.mean, floor)
    extra = (draws - spread.samples) / np.maximum(1 - spread.samples, 1e-300) if len(draws) else draws
    parameters = ParameterList(engine.network.parameters)
    position = parameters.add(f"{event}: floor", _Lift(mean, extra) if len(extra) else Point(mean))
    tables = {**engine.network.tables, floor_node(event): hep_table((), np.array(position), np.array(mean), FAILS)}
    return Engine(replace(engine.network, tables=tables, parameters=parameters.finish()))


def given_event(
    situation: Situation, event: str, nodes: Sequence[str], lifted_events: Sequence[str]
) -> dict[str, np.ndarray]:
    """The posterior of these nodes. What a floor adds to an event is put down to that event's own causes."""
    engine, known = situation
    behind = reach(engine.network.parents, [event]) - {event}
    below = [other for other in lifted_events if other in behind]
    evidence = {**known, event: FAILS} | ({floor_node(event): HOLDS} if event in lifted_events else {})
    try:
        after = engine.marginals(evidence, [*nodes, *map(floor_node, below)])
    except ImpossibleError:  # The floor is all that the event has.
        return engine.marginals(known, nodes)
    before = engine.marginals(known, nodes) if below else {}
    for other in below:
        given_other, weight = given_event(situation, other, nodes, below), after[floor_node(other)][FAILS]
        after |= {node: after[node] + weight * (given_other[node] - before[node]) for node in nodes}
    bounded = {node: np.clip(after[node], 0, 1) for node in nodes}
    return {node: p / p.sum() if below else p for node, p in bounded.items()}
