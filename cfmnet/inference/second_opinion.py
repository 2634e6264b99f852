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
from ..core.graphs import reach, requisite
from ..core.names import listed
from ..core.network import Evidence, Network
from ..core.pgmpy_bridge import pgmpy_joint
from ..core.tables import Table
from .engine import Engine
from .posterior_mean import treatment, uncertain_parameters

MOST_CELLS = 2**23
"""Of one table that is written, or that pgmpy forms. It holds several copies at a time."""
MOST_WORK = 2**26
"""The cells of all the tables that it forms for one query."""
MOST_NODES = 1500
"""pgmpy's time grows with the square of their number."""
_MOST_AXES = 31
"""What every release of NumPy allows an array."""
_UNSURE = "#unsure"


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
    network = _built(replace(network, tables={**network.tables, **roots}), [node, *answers], sure, weighed)
    network = _at_posterior_mean(network, [node, *weighed], sure, weighed)
    joint = _joint(network, [*weighed, node], sure)
    # Jeffrey's rule: the probability given each combination of states, times that combination's stated probability.
    total = joint.sum(axis=-1)
    conditional = np.divide(joint[..., state], total, out=np.zeros_like(total), where=total > 0)
    for name in reversed(weighed):
        conditional = conditional @ stated[name]
    return float(conditional)


def _built(network: Network, nodes: Sequence[str], sure: Evidence, weighed: Sequence[str]) -> Network:
    """With a table for each formula behind these nodes. No parent is summed out on the way: that is pgmpy's work."""
    behind = reach(network.parents, nodes)
    formulas = {node: formula for node, formula in network.formulas.items() if node in behind}
    known = {}
    for node, (parents, recipe, _) in formulas.items():
        if recipe.factorises:
            continue
        known |= {parent: sure[parent] for parent in parents if parent in sure}
        unanswered = [parent for parent in parents if parent not in sure]
        cells = math.prod(len(network.states[member]) for member in (*unanswered, node))
        if cells > MOST_CELLS and not recipe.bounded:
            raise UnverifiableError(_too_large(node, unanswered))
    if weighed:  # A formula keeps the parents of such a node as its own. No query reaches the node itself.
        marker = Table(tuple(weighed), np.empty(0))
        states, tables = {**network.states, _UNSURE: ()}, {**network.tables, _UNSURE: marker}
        network = replace(network, states=states, tables=tables, unsure={_UNSURE: marker.values})
    try:
        return network.given(known, formulas)
    except InputError:
        node = max(formulas, key=lambda node: sum(parent not in sure for parent in formulas[node].parents))
        raise UnverifiableError(_too_large(node, [p for p in formulas[node].parents if p not in sure])) from None


def _too_large(node: str, unanswered: Sequence[str]) -> str:
    return f"the table of {node} is too large to write out with {len(unanswered)} of its parents open"


def _at_posterior_mean(network: Network, asked: Sequence[str], sure: Evidence, weighed: Sequence[str]) -> Network:
    """A learned network with plain tables that give the posterior mean, where there are such tables."""
    if not network.learned:
        return network
    cuts = {
        node: tuple(sure.get(member, slice(None)) for member in (*network.parents[node], node))
        for node in requisite(network.parents, asked, sure)
    }
    used = {node: uncertain_parameters(network, node, cut) for node, cut in cuts.items() if slice(None) in cut}
    averaged, drawn = treatment(network, used, reach(network.parents, [*sure, *weighed]))
    if drawn:
        raise UnverifiableError(
            f"the HEP is a mean over a learned posterior that plain tables cannot hold: the uncertain numbers of "
            f"{listed(sorted(drawn), 4)} are tied to another table's, or bear on an answer"
        )
    tables, means = dict(network.tables), Engine(network).means
    for node in averaged:
        values = np.array(tables[node].values)
        values[cuts[node]] = means.cells(node, sure)  # The mean of each cell over the draws; nothing is eliminated.
        tables[node] = Table(tables[node].parents, values)
    return replace(network, tables=tables)


def _joint(network: Network, asked: Sequence[str], sure: Evidence) -> np.ndarray:
    """pgmpy's distribution of the asked nodes, with an axis for each."""
    # An answered root that no table has as a parent says nothing of any other node.
    behind = reach(network.parents, [*asked, *(node for node in sure if network.parents[node])])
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
    largest = max(products, key=cells)
    if cells(largest) > MOST_CELLS or len(largest) > _MOST_AXES:
        raise UnverifiableError(f"pgmpy would need too much memory, for a table of {cells(largest):,} cells")
    if (work := sum(map(cells, products))) > MOST_WORK:
        raise UnverifiableError(f"pgmpy would take too long, over tables of {work:,} cells in all")
    return order
