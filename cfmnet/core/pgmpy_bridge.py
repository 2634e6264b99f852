"""Between plain tables and pgmpy networks. pgmpy is slow to import, so only these functions do."""

import functools
import importlib.metadata
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError
from .graphs import find_cycle
from .tables import Table


def _classes() -> tuple[Any, Any]:
    with warnings.catch_warnings():
        # When it is imported, pgmpy warns of deprecations within itself, and of progress bars in a notebook.
        warnings.simplefilter("ignore")
        from pgmpy.factors.discrete import TabularCPD
        from pgmpy.models import DiscreteBayesianNetwork
    return DiscreteBayesianNetwork, TabularCPD


def to_pgmpy(
    parents: Mapping[Any, Sequence[Any]], states: Mapping[Any, Sequence[Any]], tables: Mapping[Any, Table]
) -> Any:
    """A DiscreteBayesianNetwork with these arcs, and a CPD for each node that has a table."""
    network_class, cpd_class = _classes()
    network = network_class()
    network.add_nodes_from(list(parents))
    network.add_edges_from([(parent, node) for node, above in parents.items() for parent in above])
    for node, table in tables.items():
        cpd = cpd_class(
            node,
            len(states[node]),
            np.array(table.values).reshape(-1, len(states[node])).T,
            evidence=list(table.parents) or None,
            evidence_card=list(table.values.shape[:-1]) or None,
            state_names={name: list(states[name]) for name in (node, *table.parents)},
        )
        network.add_cpds(cpd)
    return network


@functools.cache
def pgmpy_name() -> str:
    """With its version."""
    return f"pgmpy {importlib.metadata.version('pgmpy')}"


def pgmpy_joint(
    tables: Mapping[str, Table], asked: Sequence[str], evidence: Mapping[str, int], order: Sequence[str]
) -> np.ndarray:
    """The distribution of the asked nodes, with an axis for each, by pgmpy's variable elimination in this order."""
    tables = {node: _without(table, evidence) if node in evidence else table for node, table in tables.items()}
    states = {node: range(table.values.shape[-1]) for node, table in tables.items()}
    network = to_pgmpy({node: table.parents for node, table in tables.items()}, states, tables)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from pgmpy.inference import VariableElimination

        joint = VariableElimination(network).query(
            list(asked), dict(evidence), elimination_order=list(order), show_progress=False
        )
    return np.transpose(np.asarray(joint.values, dtype=float), [joint.variables.index(node) for node in asked])


def _without(table: Table, evidence: Mapping[str, int]) -> Table:
    """The columns that the evidence leaves.

    pgmpy keeps its factors in sets. Two answered nodes with equal tables and a common answered parent would count once.
    """
    cut = tuple(evidence.get(parent, slice(None)) for parent in table.parents)
    return Table(tuple(parent for parent in table.parents if parent not in evidence), table.values[cut])


class Plain(NamedTuple):
    """A pgmpy network's content. Only nodes that some CPD names have states."""

    parents: dict[Any, tuple[Any, ...]]
    states: dict[Any, tuple[Any, ...]]
    tables: dict[Any, Table]


def read_pgmpy(network: Any, *, partial: bool = False) -> Plain:
    """A bare structure has no CPD. Otherwise every node needs one, unless the network may be `partial`."""
    if not hasattr(network, "predecessors"):
        raise InputError(f"Expected a pgmpy DiscreteBayesianNetwork, but got {type(network).__name__}.")
    if hasattr(network, "get_inter_edges"):
        raise InputError(
            "This is a dynamic network, and cfmnet takes static ones.",
            "Unroll it into a DiscreteBayesianNetwork, with a node for each variable and time slice.",
        )
    parents = {node: tuple(network.predecessors(node)) for node in network.nodes}
    if cycle := find_cycle(parents):
        raise InputError(f"The nodes form a cycle: {' -> '.join(map(str, cycle))}.", "Remove one of these arcs.")
    cpds = {cpd.variable: cpd for cpd in getattr(network, "cpds", [])}
    lacking = [node for node in parents if node not in cpds] if cpds and not partial else []
    if faulty := lacking + [node for node, cpd in cpds.items() if not hasattr(cpd, "cardinality")]:
        raise InputError(f"{faulty[0]} has no discrete CPD.", "Give every node a TabularCPD.")
    states = {node: tuple(names) for cpd in cpds.values() for node, names in cpd.state_names.items()}
    states |= {node: tuple(cpd.state_names[node]) for node, cpd in cpds.items()}
    tables = {node: _table(node, cpd, states) for node, cpd in cpds.items()}
    # Beside latent nodes without numbers, a CPD is that of the reduced network, and the model checks it.
    reduced = any(node not in cpds for node in getattr(network, "latents", ()))
    for node, table in tables.items():
        if node not in parents or not parents.keys() >= set(table.parents):
            raise InputError(f"The CPD of {node} names a node that the network lacks.", "Remove or replace that CPD.")
        if set(table.parents) == set(parents[node]):
            parents[node] = table.parents
        elif not reduced:
            raise InputError(
                f"The CPD of {node} depends on {list(table.parents)}, but its arcs come from {list(parents[node])}."
            )
    return Plain(parents, states, tables)


def _table(node: Any, cpd: Any, states: Mapping[Any, Sequence[Any]]) -> Table:
    given = tuple(cpd.variables[1:])
    values = np.moveaxis(np.asarray(cpd.values, dtype=float), 0, -1)
    for axis, parent in enumerate(given):
        # A CPD may list a parent's states in an order of its own.
        cpd_states = list(cpd.state_names[parent])
        if len(cpd_states) != len(states[parent]) or set(cpd_states) != set(states[parent]):
            raise InputError(f"The CPD of {node} gives {parent} the states {cpd_states}, not {list(states[parent])}.")
        values = values.take([cpd_states.index(state) for state in states[parent]], axis)
    totals = values.sum(axis=-1, keepdims=True)
    if not (np.all(values >= 0) and np.allclose(totals, 1, atol=0.01)):
        raise InputError(f"The CPD of {node} has a column that is not a distribution.", "Make each add up to 1.")
    return Table(given, np.where(abs(totals - 1) < 1e-14, values, values / totals))
