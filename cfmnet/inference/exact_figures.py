"""The point figures that bear on a HEP, which its interval takes as exact."""

from collections.abc import Sequence

import numpy as np

from ..core.answers import Answers, allowed_states
from ..core.graphs import requisite
from ..core.kind import Basis, Dependence
from ..core.names import counted, listed
from ..core.network import Evidence, Network
from ..core.notes import Note, Topic
from ..core.tables import Linear, Table
from .engine import Engine

_LIST_LENGTH = 200
"""In characters. A longer list of names is cut short."""
_MOST_LISTS = 6


def exact_note(basis: Basis) -> list[Note]:
    """The one note that names them, whatever kinds of table they stand in."""
    by_heading: dict[str, list[str]] = {}
    for name, kind in basis.network.kinds.items():
        for heading, figure in kind.exact_figures(basis) if name in basis.dependence.nodes else ():
            by_heading.setdefault(heading, []).append(figure)
    if not by_heading:
        return []
    lists = [f"{heading} ({_readable(figures)})" for heading, figures in by_heading.items()]
    more = f"; and figures of {counted(len(lists) - _MOST_LISTS, 'more table')}" if len(lists) > _MOST_LISTS else ""
    return [Note(Topic.INTERVAL, f"The interval takes as exact: {'; '.join(lists[:_MOST_LISTS])}{more}.")]


def _readable(names: Sequence[str]) -> str:
    fitting = int((np.cumsum([len(name) + 2 for name in names]) <= _LIST_LENGTH).sum())
    return listed(names, max(fitting, 1))


def dependence_of(model: Network, built: Engine, answers: Answers, evidence: Evidence) -> Dependence:
    """How a model's HEP depends on its tables. `built` and `evidence` are the situation of these answers."""
    network = built.network
    # An unsure answer holds whatever lies behind it, just as a sure one does.
    needed = requisite(model.parents, model.failure[:1], answers)
    owner = {name: name.partition("#")[0] for name in requisite(network.parents, model.failure[:1], evidence)}
    tables = {name: network.tables[name] for name, node in owner.items() if node in needed}
    exact = {name: _exact_columns(table, network) for name, table in tables.items()}
    worked_out = {name for name, kind in model.kinds.items() if kind.equation and kind.equation.learns_figures}
    asked = [name for name in tables if exact[name].any() or owner[name] in worked_out]
    moving = _moving_columns(built, evidence, asked)
    # A factor that is summed out within its child's table has left the network.
    for name in needed.intersection(model.tables).difference(network.tables):
        moving[name], exact[name] = np.array(True), _exact_columns(model.tables[name], model)

    def possible(node: str) -> np.ndarray:
        if node in answers:
            return allowed_states(answers[node], len(model.states[node]))
        chances = built.posterior((node,), evidence) if model.parents[node] else model.tables[node].values
        return np.asarray(chances > 0)

    nodes = {name.partition("#")[0] for name, columns in moving.items() if columns.any()}
    if model.outcome and nodes & model.helpers:
        nodes.add(model.outcome)
    return Dependence(nodes, {name: columns & exact[name] for name, columns in moving.items()}, possible)


def _exact_columns(table: Table, network: Network) -> np.ndarray:
    """The columns that are the same in every draw. Those of a rule hold by definition, and are no figures."""
    is_estimate = table.values.max(axis=-1) < 1
    if table.link is None:
        return np.asarray(is_estimate)
    positions = table.link.parameter
    if isinstance(table.link, Linear):
        return np.where(positions >= 0, ~network.parameters.uncertain[positions], is_estimate)
    return np.asarray(is_estimate & ~(network.parameters.uncertain[positions] & (positions >= 0)).any(axis=-1))


def _moving_columns(engine: Engine, evidence: Evidence, nodes: Sequence[str]) -> dict[str, np.ndarray]:
    """The columns that the HEP moves with.

    Its derivative by a cell is in proportion to how far a failure shifts that cell's probability, over the cell's
    value. A column adds up to 1, so it moves the HEP only where that differs between its cells.
    """
    target, failure = engine.network.failure
    if not nodes:
        return {}
    before = engine.families(evidence, nodes)
    can_fail = engine.posterior((target,), evidence)[failure] > 0
    after = engine.families({**evidence, target: failure}, nodes) if can_fail else before
    moving = {}
    for node in nodes:
        values, shift, size = engine.network.tables[node].values, after[node] - before[node], after[node] + before[node]
        uneven = shift - values * shift.sum(axis=-1, keepdims=True)
        rounding = 1e-9 * (size + values * size.sum(axis=-1, keepdims=True)) + 1e-13
        moving[node] = (abs(uneven) > rounding).any(axis=-1)
        if node == target:  # A HEP of 0 or 1 is a figure too, though a failure shifts nothing within its column.
            moving[node] = before[node].sum(axis=-1) > 1e-13
    return moving
