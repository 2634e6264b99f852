"""The reduced tables as keys of a model file, with the parameters and the placeholders' marks that they inherit.

The same reduction at other values of the parameters shows what each new column follows.
"""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.tables import Table
from ..kinds.writing import by_state, parameter_keys, table_keys
from .arc_reversal import Diagram
from .node_removal import remove
from .structure import diagram_of

UNCERTAINTY_LOST = Note(
    Topic.INTERVAL,
    "The reduced tables mix several uncertain parameters, so this model keeps only their means and gives no "
    "percentiles.",
    "Ask the model before reduction for those.",
)
Columns = dict[str, list[dict[str, Any]]]


class ReducedTables(NamedTuple):
    """The new keys by node, and the parameters that they name; None if only the means could be kept."""

    tables: dict[str, dict[str, Any]]
    parameters: dict[str, Any] | None


def reduced_tables(
    network: Network, reduced: Diagram, removed: Collection[str], changed: Collection[str]
) -> ReducedTables:
    """`changed` has the nodes whose tables must be written anew."""
    names = [name for name in reduced.tables if name in changed]
    columns, parameters = _following_parameters(network, reduced, removed, names)
    if parameters is None:
        names = [name for name in reduced.tables if name in changed or network.tables[name].link]
        columns = {name: by_state(name, reduced.tables[name], network.states) for name in names}
    marks = _inherited_marks(network, reduced, removed, columns)
    tables = {
        name: table_keys(name, reduced.parents[name], network.states, columns[name], marks[name]) for name in names
    }
    return ReducedTables(tables, parameters)


def _reduced_at(network: Network, theta: np.ndarray, removed: Collection[str]) -> Mapping[str, Table]:
    diagram = diagram_of(network.at(theta))
    remove(diagram, removed)
    return diagram.tables


def _moved(table: Table, other: Table) -> list[int]:
    """The numbers of the columns that differ."""
    return np.flatnonzero(~np.isclose(table.values, other.values, rtol=1e-12, atol=0).all(axis=-1)).tolist()


def _following_parameters(
    network: Network, reduced: Diagram, removed: Collection[str], names: Collection[str]
) -> tuple[Columns, dict[str, Any] | None]:
    """The new columns, each a constant or one parameter, and those parameters; None if some column is a mixture."""
    parameters = network.parameters
    arbitrary = np.random.default_rng(0).uniform(0.05, 0.45, len(parameters))
    probe = np.where(parameters.uncertain, arbitrary, parameters.mean)
    probed, by_value = _reduced_at(network, probe, removed), np.argsort(probe)
    columns, kept = {}, {}
    for name in names:
        columns[name] = by_state(name, reduced.tables[name], network.states)
        at_probe = by_state(name, probed[name], network.states)
        for i in _moved(probed[name], reduced.tables[name]):
            state, value = min(at_probe[i].items(), key=lambda item: item[1])
            nearest = int(by_value[min(np.searchsorted(probe, value - 1e-14, sorter=by_value), len(probe) - 1)])
            sampled_jointly = np.isfinite(parameters.distributions[nearest].most_draws)
            if len(at_probe[i]) != 2 or abs(probe[nearest] - value) > 1e-14 or sampled_jointly:
                return {}, None
            label = parameters.names[nearest]
            label = label if label[0].isalpha() else f"p {label}"
            columns[name][i], kept[label] = {state: label}, parameter_keys(parameters, nearest)
    return columns, kept


def _inherited_marks(
    network: Network, reduced: Diagram, removed: Collection[str], columns: Columns
) -> dict[str, dict[int, dict[str, str]]]:
    """By node and column: the mark of plain numbers that a placeholder or a doubtful figure went into."""
    parameters = network.parameters
    marks: dict[str, dict[int, dict[str, str]]] = {name: {} for name in columns}
    by_reason: dict[str, list[int]] = {}
    for i, _, why in parameters.caveats:
        by_reason.setdefault(why, []).append(i)
    for why, which in by_reason.items():
        theta = parameters.mean.copy()
        theta[which] = np.where(theta[which] < 0.5, theta[which] + 0.25, theta[which] - 0.25)
        probed = _reduced_at(network, theta, removed)
        reason = f"It is made in part from {parameters.names[which[0]]}. {why}"
        for name, table in columns.items():
            for i in _moved(probed[name], reduced.tables[name]):
                if not any(isinstance(figure, str) for figure in table[i].values()):
                    mark = marks[name].setdefault(i, {"placeholder": ""})
                    mark["placeholder"] = f"{mark['placeholder']} {reason}".strip()
    return marks
