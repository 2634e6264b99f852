"""The nodes that have one state for all tasks, and the check that every model defines them alike."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, KeyedError, under
from ..core.graphs import reach
from ..core.names import Names, key, listed
from ..core.network import Network
from ..core.tables import Table
from ..reduction.arc_reversal import Diagram


class Sharer(NamedTuple):
    """A model as its tasks use it."""

    network: Network
    nodes: frozenset[str]
    """Those that are shared: the ones listed, and all that lie behind them."""


def sharers(shared: Sequence[str], models: Mapping[str, Network]) -> dict[str, Sharer]:
    """For each task that has a model."""
    first = {model: task for task, model in reversed(list(models.items()))}
    freed = {model: _with_free_factors(model, frozenset(map(key, shared))) for model in dict.fromkeys(models.values())}
    known = Names(
        list(dict.fromkeys(n for model in freed for n in model.visible)), "a quantified node of any task's model"
    )
    nodes: dict[Network, set[str]] = {model: set() for model in freed}
    for i, typed in enumerate(shared):
        with under("shared", i):
            node = known.name(typed)
            for model, network in freed.items():
                nodes[model] |= _behind(node, network, first[model])
    everywhere, owners = set().union(*nodes.values()), dict[str, Network]()
    for model, network in freed.items():
        if apart := [node for node in model.visible if node in everywhere - nodes[model]]:
            raise KeyedError(
                f"{listed(apart)} lies behind a shared node in another model, but not in the model of {first[model]}.",
                "List it under 'shared' too, or rename it.",
                path=("shared",),
            )
        for node in (node for node in network.parents if node in nodes[model]):
            owner = owners.setdefault(node, model)
            if owner is not model and (difference := _difference(node, freed[owner], network)):
                raise KeyedError(
                    f"The models of {first[owner]} and {first[model]} give the shared node {node} different "
                    f"{difference}.",
                    "Define it alike in both, or do not share it.",
                    path=("tasks", first[model], "model"),
                )
    by_model = {model: Sharer(network, frozenset(nodes[model])) for model, network in freed.items()}
    return {task: by_model[model] for task, model in models.items()}


def _behind(node: str, model: Network, task: str) -> set[str]:
    behind = reach(model.parents, [node]) if node in model.parents else set()
    if model.failure[0] in behind:
        raise InputError(f"{node} is the failure of {task}, or follows from it.", "Use one task in both places.")
    if node in model.unquantified:
        raise InputError(f"{node} has no numbers in the model of {task}, so it cannot be shared.")
    return behind


@lru_cache(maxsize=64)
def _with_free_factors(model: Network, shared: frozenset[str]) -> Network:
    """A node that hangs on a hidden one, as a fitted model's factors do, is freed by arc reversal to be shared."""
    nodes = [node for node in model.visible if key(node) in shared]
    arcs = [(parent, node) for node in nodes for parent in model.parents[node] if parent in model.helpers]
    if not arcs:
        return model
    diagram = Diagram(dict(model.parents), {n: len(states) for n, states in model.states.items()}, dict(model.tables))
    for hidden, node in arcs:
        if not model.parents[hidden] and model.parents[node] == (hidden,):
            diagram.reverse(hidden, node)
    return replace(model, tables=diagram.tables)


@lru_cache(maxsize=256)
def _difference(node: str, first: Network, second: Network) -> str | None:
    if first.states[node] != second.states[node]:
        return "states"
    mine, theirs = _at_levels(node, first), _at_levels(node, second)
    if set(mine[0].parents) != set(theirs[0].parents):
        return "parents"
    if (node in first.missing, first.assumed.get(node)) != (node in second.missing, second.assumed.get(node)):
        return "numbers"
    axes = [*map(theirs[0].parents.index, mine[0].parents), len(mine[0].parents)]
    for what, left, right in zip(("numbers", "uncertainty", "uncertainty"), mine, theirs, strict=True):
        aligned = right.values.transpose(axes)
        if aligned.shape != left.values.shape or not np.allclose(left.values, aligned, rtol=1e-9, atol=0):
            return what
    return None


def _at_levels(node: str, model: Network) -> list[Table]:
    """A node's table with its parameters at their means, at their 5th percentiles, and at their 95th."""
    network = model.given({}, [node], whole=True)
    table, theta = network.tables[node], np.tile(network.parameters.mean, (2, 1))
    for i in np.unique(table.link.used()).tolist() if table.link else ():
        theta[:, i] = network.parameters.span(i)
    return [table, *map(table.at, theta)]
