"""A probability by pgmpy's variable elimination. docs/methods/verification.md says what that checks.

cfmnet writes the tables, and does no more. Nothing here may call the engine's queries, its elimination or its handling
of unsure answers: a fault in them would then be in both figures.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.graphs import reach
from ..core.names import listed
from ..core.network import Evidence, Network
from ..core.pgmpy_bridge import pgmpy_joint
from ..core.tables import Cut, Table
from .engine import Engine
from .fixed_draws import DRAWS, FixedDraws
from .on_demand import foldable_parents

MOST_CELLS = 2**23
"""Of one table that is written, or that pgmpy forms. It holds several copies at a time."""
MOST_WORK = 2**26
"""The cells of all the tables that it forms for one query."""
MOST_NODES = 1500
"""pgmpy's time grows with the square of their number."""
_MOST_AXES = 31
"""What every release of NumPy allows an array."""
_MARKER, _DRAW = "#unsure", "#draw"


class UnverifiableError(Exception):
    """pgmpy cannot be asked. The message says why, as a clause that can follow 'because'."""


def probability_by_pgmpy(network: Network, event: tuple[str, int], answers: Answers) -> float:
    """The probability that a node is in a state, given these answers and the defaults of the other nodes."""
    node, state = event
    answers = {**network.assumed, **answers}
    sure = {name: answer for name, answer in answers.items() if not isinstance(answer, tuple)}
    stated = {name: np.array(answer) for name, answer in answers.items() if isinstance(answer, tuple)}
    # A root that no other answer lies below takes its stated probabilities as its table, and needs no more.
    above_answers = reach(network.parents, [parent for name in answers for parent in network.parents[name]])
    weighed = [name for name in stated if network.parents[name] or name in above_answers]
    roots = {name: Table((), chances) for name, chances in stated.items() if not network.parents[name]}
    network = replace(network, tables={**network.tables, **roots})
    if weighed:
        network, sure = _with_marker(network, weighed), {**sure, _MARKER: 0}
    built = _built(network, [node, *sure, *stated], sure)
    if network.learned:
        built = _over_the_posterior(built, node, sure, is_folded=bool(foldable_parents(network, sure, [node])))
    if _DRAW in built.tables:  # A draw keeps its probability whatever is answered, just as an unsure answer does.
        weighed, stated = [_DRAW, *weighed], {_DRAW: built.tables[_DRAW].values, **stated}
    joint = _joint(built, [*weighed, node], sure)
    # Jeffrey's rule: the distribution given each combination of states, times that combination's stated probability.
    total = joint.sum(axis=-1, keepdims=True)
    chances = np.divide(joint, total, out=np.zeros_like(joint), where=total > 0)
    for name in weighed:
        chances = np.tensordot(stated[name], chances, axes=1)
    return float(chances[state] / chances.sum())


def _with_marker(network: Network, weighed: Sequence[str]) -> Network:
    """With an answered child of these nodes that says nothing of them. By it, a table knows that they are answered."""
    shape = [len(network.states[node]) for node in weighed]
    _check_size(math.prod(shape), len(shape))
    marker = Table(tuple(weighed), np.ones((*shape, 1)))
    states, tables = {**network.states, _MARKER: ("yes",)}, {**network.tables, _MARKER: marker}
    return replace(network, states=states, tables=tables, unsure={_MARKER: marker.values})


def _built(network: Network, nodes: Sequence[str], sure: Evidence) -> Network:
    """With a table for each formula behind these nodes. No parent is summed out on the way: that is pgmpy's work."""
    behind = reach(network.parents, nodes)
    formulas = {node: formula for node, formula in network.formulas.items() if node in behind}
    known: dict[str, int] = {}
    for node, (parents, recipe, _) in formulas.items():
        if recipe.factorises:
            continue
        known |= {parent: sure[parent] for parent in parents if parent in sure}
        unanswered = [parent for parent in parents if parent not in sure]
        cells = math.prod(len(network.states[member]) for member in (*unanswered, node))
        if cells > MOST_CELLS and not recipe.bounded:
            raise UnverifiableError(_too_large(node, unanswered))
    try:
        return network.given(known, formulas)
    except InputError:
        node = max(formulas, key=lambda node: sum(parent not in sure for parent in formulas[node].parents))
        raise UnverifiableError(_too_large(node, [p for p in formulas[node].parents if p not in sure])) from None


def _too_large(node: str, unanswered: Sequence[str]) -> str:
    return f"the table of {node} is too large to write out with {len(unanswered)} of its parents open"


def _over_the_posterior(network: Network, asked: str, sure: Evidence, *, is_folded: bool) -> Network:
    """A learned network with plain tables that give the posterior mean.

    Where tables at their means would not, the number of the draw is a node, and a parent of the tables that it moves.
    The draws are those that cfmnet takes, so that the two figures differ by no sampling error.
    """
    means, tables = Engine(network).means, dict(network.tables)
    query = means._query([asked], sure)
    averaged, drawn = query.treatment
    if is_folded and (averaged or drawn):
        raise UnverifiableError(
            "the HEP is a mean over a learned posterior, with too many open factors to write it out"
        )
    for node in averaged:
        values = np.array(tables[node].values)
        values[_cut(tables[node].parents, sure) + _cut([node], sure)] = means.cells(node, sure)
        tables[node] = Table(tables[node].parents, values)
    if not drawn:
        return replace(network, tables=tables)
    positions = means._to_draw(query)
    tied_by_engine = any(map(network.parameters.quantile_stream, positions)) and bool(network.events)
    several_unsure = _MARKER in tables and len(tables[_MARKER].parents) > 1
    too_large = any(tables[node].values[_cut(tables[node].parents, sure)].size * DRAWS > MOST_CELLS for node in drawn)
    if tied_by_engine or several_unsure or too_large:
        raise UnverifiableError(
            "the HEP is a mean over a learned posterior that plain tables cannot hold, and the draws of "
            f"{listed(sorted(drawn), 4)} cannot be written out for these answers"
        )
    draws = FixedDraws(network.parameters, positions, DRAWS).values(slice(None))
    for node in drawn:
        parents, _, link, *_ = tables[node]
        assert link
        by_draw = np.moveaxis(link.at(draws, (*_cut(parents, sure), slice(None))), -1, 0)
        tables[node] = Table((_DRAW, *(parent for parent in parents if parent not in sure)), by_draw)
    tables[_DRAW] = Table((), np.full(DRAWS, 1 / DRAWS))
    return replace(network, states={**network.states, _DRAW: tuple(map(str, range(DRAWS)))}, tables=tables)


def _cut(nodes: Sequence[str], sure: Evidence) -> Cut:
    return tuple(sure.get(node, slice(None)) for node in nodes)


def _joint(network: Network, asked: Sequence[str], sure: Evidence) -> np.ndarray:
    """pgmpy's distribution of the asked nodes, with an axis for each."""
    # An answered root that no table has as a parent says nothing of any other node.
    behind = reach(network.parents, [*asked, *(node for node in sure if network.parents[node] and node != _MARKER)])
    tables = {node: network.tables[node] for node in network.parents if node in behind}
    if len(tables) > MOST_NODES:
        raise UnverifiableError(f"pgmpy would take too long over {len(tables):,} nodes")
    sizes = {node: len(network.states[node]) for node in tables}
    scopes = [{node, *table.parents}.difference(sure) for node, table in tables.items()]
    order = _elimination_order(scopes, sizes, asked)
    return pgmpy_joint(tables, asked, {node: sure[node] for node in tables if node in sure}, order)


def _elimination_order(scopes: Sequence[set[str]], sizes: Mapping[str, int], asked: Collection[str]) -> list[str]:
    """The smallest product first. Choosing the order here tells what pgmpy would need before it is asked."""
    neighbours: dict[str, set[str]] = {node: set() for node in sizes if any(node in scope for scope in scopes)}
    for scope in scopes:
        for node in scope:
            neighbours[node] |= scope

    def cells(nodes: Collection[str]) -> int:
        return math.prod(sizes[node] for node in nodes)

    waiting = {node: cells(near) for node, near in neighbours.items() if node not in asked}
    order, products = [], [set(asked)]
    while waiting:
        order.append(node := min(waiting, key=waiting.__getitem__))
        products.append(product := neighbours.pop(node))
        del waiting[node]
        for other in product - {node}:
            neighbours[other] = (neighbours[other] | product) - {node}
            if other in waiting:
                waiting[other] = cells(neighbours[other])
    for product in products:
        _check_size(cells(product), len(product))
    if (work := sum(map(cells, products))) > MOST_WORK:
        raise UnverifiableError(f"pgmpy would take too long, over tables of {work:,} cells in all")
    return order


def _check_size(cells: int, axes: int) -> None:
    if cells > MOST_CELLS or axes > _MOST_AXES:
        raise UnverifiableError(f"pgmpy would need too much memory, for a table of {cells:,} cells")
