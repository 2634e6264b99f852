"""A model's learned batches, over the nodes that a reduction leaves.

They stay wherever they teach the reduced model exactly what they taught the whole one. A table that they cannot teach
again absorbs its posterior instead.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..core.graphs import causal_order, reach
from ..core.names import listed
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.records import Records, unsure_code
from ..core.tables import Linear
from ..kinds.compiler import Compiled
from .reduced_tables import is_merged
from .removal import Removal

_FREQUENCY_KEYS = ("frequencies", "all_contexts")
_MOST_OPEN = 20
_MOST_CELLS = 20_000_000


class Carried(NamedTuple):
    """What becomes of a model's records."""

    batches: list[dict[str, Any]]
    """The reduced model's `learned`."""
    still_learning: frozenset[str]
    """The tables that keep their priors, and learn from those batches."""
    absorbed: frozenset[str]
    """The tables whose posterior is to be written in place of their prior."""
    notes: list[Note]


def carry_records(model: Compiled, removal: Removal) -> Carried:
    """Keep the batches if that is exact."""
    if not model.spec.learned:
        return Carried([], frozenset(), frozenset(), [])
    heirs = (
        child for group in _groups(removal) if group & removal.learned for n in group for child in removal.children[n]
    )
    learned = removal.learned.union(heirs) - removal.removed
    sources = listed(dict.fromkeys(batch.source for batch in model.spec.learned))
    if _only_restates(model, removal):
        batches = [
            _written(batch.plain(), records, removal)
            for batch, records in zip(model.spec.learned, model.records, strict=True)
        ]
        return Carried(batches, learned, frozenset(), [])
    learning = _still_learning(model, removal)
    restated = [_restated(records, removal, learning) for records in model.records] if learning else [None]
    batches = [
        _written(
            {word: value for word, value in batch.plain().items() if word not in _FREQUENCY_KEYS}, records, removal
        )
        for batch, records in zip(model.spec.learned, restated, strict=False)
        if records is not None
    ]
    if len(batches) < len(model.records):
        # Without records, an equation would be taken at its figures' means, and not averaged over them.
        learned |= _with_uncertain_figures(removal, removal.shape.parents)
        problem = (
            f"The records from {sources} cannot be stated exactly without {listed(sorted(removal.removed))}, so the "
            f"reduced model does not hold them. What they taught is in the numbers of {listed(sorted(learned), 99)}."
        )
        return Carried([], frozenset(), learned, [Note(Topic.DATA, problem, "Do not learn them again.")])
    absorbed = learned - learning
    problem = f"What the records from {sources} taught of {listed(sorted(absorbed), 99)} is in those tables' numbers."
    return Carried(batches, learning, absorbed, [Note(Topic.DATA, problem)] if absorbed else [])


def _written(batch: dict[str, Any], records: Records, removal: Removal) -> dict[str, Any]:
    """A batch without the columns of removed nodes. One that has none stays as it is."""
    if removal.removed.isdisjoint(records.nodes):
        return batch
    kept = records.widened([node for node in records.nodes if node not in removal.removed])
    return batch | kept.merged()[0].written(removal.posterior.vocabulary)


def _only_restates(model: Compiled, removal: Removal) -> bool:
    """Whether the likelihood stays what it is: no table is lost that learns, and no answer that says anything."""
    network, target = removal.posterior, removal.posterior.outcome
    if removal.removed & removal.learned or removal.changed - {target}:
        return False
    if target in removal.changed:
        link = network.tables[target].link if target in network.tables else None
        if not isinstance(link, Linear) or is_merged(removal, target):
            return False
    for records in model.records:
        codes = _codes(records, network)
        kept = {node: column for node, column in codes.items() if node not in removal.removed}
        implied = _with_implied(removal, kept, len(records.trials))
        if any((implied[node][_says_something(records, [node])] < 0).any() for node in removal.removed):
            return False
    return True


def _still_learning(model: Compiled, removal: Removal) -> frozenset[str]:
    """The untouched tables that learn without frequencies; none if what they learn hangs on a table that cannot."""
    network = removal.posterior
    if network.outcome in removal.touched:
        return frozenset()
    from_answers = _with_uncertain_figures(removal, removal.learned)
    if not any(batch.frequencies for batch in model.spec.learned):
        learning, silenced = removal.learned - removal.touched, from_answers & removal.touched
    else:
        learning = frozenset(filter(None, [network.outcome, *from_answers])) - removal.touched
        silenced = set(removal.learned - learning)
    shared = removal.parameters_of(learning) & removal.parameters_of(silenced) & removal.learned_parameters
    return frozenset() if shared else learning


def _with_uncertain_figures(removal: Removal, nodes: Iterable[str]) -> set[str]:
    """Those of these nodes whose tables are equations with figures that any record can teach."""
    equations = {
        node: removal.posterior.kinds[node].equation for node in nodes if node not in removal.posterior.missing
    }
    return {node for node, equation in equations.items() if equation and equation.learns_figures}


def _restated(records: Records, removal: Removal, learning: frozenset[str]) -> Records | None:
    """The records, with what they say of removed nodes moved to those that stay; None if that cannot be exact."""
    network, count = removal.posterior, len(records.trials)
    needed = {member for node in learning for member in (*network.parents[node], node)} - {network.outcome}
    named = needed | removal.changed | set(records.nodes)
    codes, speaks = _codes(records, network), _says_something(records, removal.removed)
    known = _with_implied(removal, codes, count)
    complete = np.ones(count, dtype=bool)
    for node in needed:
        complete &= known[node] >= 0
    # An open record is shared out by the tables above it, so those must be the ones that they were.
    if not complete.all() and removal.learned - learning:
        return None
    if not speaks.any():
        return records
    new = records.widened([node for node in network.parents if node in named])
    column, unsure = dict(zip(new.nodes, new.codes.T, strict=True)), list(records.unsure)
    for node in needed | removal.changed:
        settled = speaks & (column[node] == -1) & (known[node] >= 0)
        column[node][settled] = known[node][settled]
    for group in _groups(removal):
        for row in np.flatnonzero(_says_something(records, group) & ~complete).tolist():
            is_open = {node for node in network.parents if known[node][row] < 0}
            vague = {node for j, node in enumerate(records.nodes) if _is_vague(records, row, j)}
            answered = {node for node in records.nodes if codes[node][row] >= 0} | vague
            receivers = _receivers(removal, group, is_open, answered, vague)
            if receivers is None:
                return None
            states = {node: int(known[node][row]) for node in network.parents if node not in is_open}
            for node in receivers:
                column[node][row] = unsure_code(_chances(removal, group, node, states), unsure)
    new = new._replace(unsure=unsure)
    return new.widened([node for node in new.nodes if node in records.nodes or (column[node] != -1).any()])


def _groups(removal: Removal) -> Iterator[set[str]]:
    """The touched nodes, in groups that arcs from removed nodes join."""
    parents = removal.posterior.parents
    joined = {
        node: [
            *removal.removed.intersection(parents[node]),
            *(removal.children[node] if node in removal.removed else ()),
        ]
        for node in removal.touched
    }
    waiting = set(removal.touched)
    while waiting:
        group = set(reach(joined, [min(waiting)]))
        waiting -= group
        yield group & removal.removed


def _receivers(
    removal: Removal, group: set[str], is_open: set[str], answered: set[str], vague: set[str]
) -> set[str] | None:
    """The node, if any is needed, whose unsure answer says all that a record says of a group of removed nodes.

    None if no single node can: every other way from the group to the rest of the network must be closed by an answer.
    """
    parents, children = removal.posterior.parents, removal.children
    changed = {child for node in group for child in children[node]} - group
    inside = group | changed
    above = {parent for node in inside for parent in parents[node]} - inside
    ways_out = {node for node in above & is_open if parents[node] or not inside.issuperset(children[node])}
    receivers = changed & is_open
    if ways_out or len(receivers) > 1 or vague & (inside | above) or reach(children, receivers) & answered:
        return None
    return receivers if len((inside | above) & is_open) <= _MOST_OPEN else None


def _is_vague(records: Records, row: int, column: int) -> bool:
    return bool(records.codes[row, column] < -1 or records.factors[row, column] != 1)


def _says_something(records: Records, nodes: Collection[str]) -> np.ndarray:
    """Which rows have an answer, an unsure answer or a factor for one of these nodes."""
    part = records.widened(list(nodes))
    return np.asarray(((part.codes != -1) | (part.factors != 1)).any(axis=1))


def _codes(records: Records, network: Network) -> dict[str, np.ndarray]:
    """The sure answers and the assumed ones, by node; -1 where there is neither."""
    codes = {node: np.full(len(records.trials), state) for node, state in network.assumed.items()}
    for node, column in zip(records.nodes, records.codes.T, strict=True):
        codes[node] = np.where(column == -1, network.assumed.get(node, -1), np.maximum(column, -1))
    return codes


def _with_implied(removal: Removal, codes: dict[str, np.ndarray], count: int) -> dict[str, np.ndarray]:
    """The same for all nodes, with the states that the answers above a node leave no doubt of, as by a rule."""
    network, known, possible = removal.written_out, {}, dict[str, np.ndarray]()
    for node in causal_order(network.parents):
        given, size = codes.get(node, np.full(count, -1)), len(network.states[node])
        possible[node] = (given[:, None] < 0) | (given[:, None] == np.arange(size))
        table = network.tables.get(node)
        if table and (given < 0).any() and not table.values.all() and node not in network.missing:
            rows = np.flatnonzero(given < 0)
            for part in np.array_split(rows, len(rows) * table.values.size // _MOST_CELLS + 1):
                reached = np.broadcast_to(table.values > 0, (len(part), *table.values.shape))
                for parent in table.parents:
                    reached = np.einsum("rp...,rp->r...", reached, possible[parent][part])
                possible[node][part] = reached
        known[node] = np.where(possible[node].sum(axis=1) == 1, possible[node].argmax(axis=1), -1)
    return known


def _chances(removal: Removal, group: set[str], receiver: str, known: dict[str, int]) -> tuple[float, ...]:
    """The receiver's probabilities, given the known states in and around a group of removed nodes."""
    network = removal.written_out
    inside = group.union(*(removal.children[node] for node in group))
    open_roots = {parent for node in inside for parent in network.parents[node]} - inside - known.keys()
    axis = {node: i for i, node in enumerate(sorted((inside | open_roots) - known.keys()))}
    factors: list[Any] = []
    for node in sorted(inside | open_roots):
        family = (*network.tables[node].parents, node)
        factors.append(network.tables[node].values[tuple(known.get(member, slice(None)) for member in family)])
        factors.append([axis[member] for member in family if member in axis])
    chances = np.einsum(*factors, [axis[receiver]], optimize="greedy")
    return tuple((chances / chances.sum()).tolist())
