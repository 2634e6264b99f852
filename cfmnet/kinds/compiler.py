"""From a model as written to its causal graph and its network."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

from ..core.arcs import Arcs
from ..core.bins import number_or_nan
from ..core.distributions import Domain
from ..core.errors import InputError, KeyedError, under
from ..core.graphs import causal_order, find_cycle
from ..core.kind import Kind, Site
from ..core.limits import MODEL_CELLS
from ..core.names import UNKNOWN, UNSPECIFIED, Vocabulary, answer_pair, listed
from ..core.network import Network
from ..core.node_removal import remove
from ..core.parameters import ParameterList
from ..core.records import Records, read_records
from ..core.schema import Node, Spec
from ..core.tables import Formula, Table, uniform
from . import KINDS
from .bare import Bare
from .equations.equation import Equation


class Compiled(NamedTuple):
    """A checked model, before it learns from its records."""

    spec: Spec
    causes: dict[str, tuple[str, ...]]
    """The expanded structure, as each node's parents."""
    network: Network
    records: list[Records]
    """One entry for each batch under `learned`."""


def compile_spec(spec: Spec) -> Compiled:
    """Check what a model means, and build its tables."""
    states = {name: tuple(node.states) for name, node in spec.nodes.items()}
    site = Site(spec, Vocabulary(states), ParameterList(), states)
    for name in spec.nodes:
        with under("nodes", name):
            _check_node(site, name)
            site.kinds[name] = _kind_of(site, name)
    site.open_parents = _open_parents(site)
    site.parameters.declare(spec.parameters, _named_domains(site))
    for i, batch in enumerate(spec.learned):
        with under("learned", i):
            site.records.append(read_records(batch, site.words))
    _build_tables(site)
    causes = {name: _causes(site, name) for name in spec.nodes}
    _check_acyclic(causes, "The nodes")
    network = _network(site, causes)
    _check_acyclic(network.parents, "The tables")
    return Compiled(spec, causes, replace(network, target=target_of(spec, network)), site.records)


def target_of(spec: Spec, network: Network) -> tuple[str, int] | None:
    """What a model is asked about: its key `target`, or else the failure of the node with that role."""
    if spec.target is None:
        failure = network.method.failure
        return (network.outcome, failure) if network.outcome and failure is not None else None
    with under("target"):
        node, state = network.vocabulary.pair(*answer_pair(spec.target))
        if node in network.unquantified:
            raise InputError(
                f"{node} is a cognitive node without numbers, so it cannot be asked about.", "Pick another."
            )
    return node, state


def _check_node(site: Site, name: str) -> None:
    node, states = site.spec.nodes[name], site.words.states[name]
    if len(set(node.states)) < len(node.states) or UNKNOWN in node.states:
        raise KeyedError(f"The states of {name} must differ from each other and from '{UNKNOWN}'.", path=("states",))
    _check_bins(name, node)
    if node.ranking:
        with under("ranking"):
            if sorted(map(states.index, node.ranking)) != list(range(len(node.states))):
                raise InputError(f"The ranking must list each state of {name} once: {listed(node.states)}.")
    if node.role == "target":
        if site.outcome:
            raise KeyedError(f"Both {site.outcome[0]} and {name} are the target.", "Keep one.", path=("role",))
        if len(node.states) < 2 or (node.failure is None and states.find("yes") is None):
            raise InputError(f"The target needs two states or more, and 'failure: {node.states[0]}' or the like.")
        with under("failure"):
            site.outcome = name, states.index(node.failure or "yes")
    elif node.failure:
        raise KeyedError("Only the target has a 'failure' state.", f"Give {name} 'role: target'.", path=("failure",))


def _check_bins(name: str, node: Node) -> None:
    if node.measured_range and not (node.cut_points and node.measured_range[0] < node.measured_range[1]):
        raise KeyedError(
            f"The measured range of {name} needs 'cut_points', and its lowest number first.", path=("measured_range",)
        )
    if not node.cut_points:
        return
    with under("cut_points"):
        if any(low >= high for low, high in itertools.pairwise(node.cut_points)):
            raise InputError(f"The cut points of {name} must rise.", "Write decimals with a point, as [4.5, 6].")
        bins = node.states[:-1] if node.states[-1] == UNSPECIFIED else node.states
        if len(bins) != len(node.cut_points) + 1:
            raise InputError(
                f"The cut points of {name} make {len(node.cut_points) + 1} bins, but its states are {listed(bins)}.",
                f"Give one state for each bin, from the lowest numbers to the highest. Only {UNSPECIFIED} may follow.",
            )
    if numbers := [state for state in node.states if not math.isnan(number_or_nan(state))]:
        raise KeyedError(
            f"{name} has cut points, so the answer {numbers[0]} could be a measurement or the state of that name.",
            "Give the states names that are no numbers.",
            path=("states",),
        )


def _kind_of(site: Site, name: str) -> Kind:
    node = site.spec.nodes[name]
    given = [kind for kind in KINDS if kind.given(node)]
    if len(given) > 1:
        raise InputError(
            f"{name} has more than one table: {listed(kind.key() or 'rules' for kind in given)}.", "Keep one."
        )
    for kind in KINDS:
        if kind not in given and (stray := [word for word in kind.fields if getattr(node, word)]):
            raise KeyedError(f"{name} has '{stray[0]}' but no '{kind.key()}'.", "Remove them.", path=(stray[0],))
    return (given[0] if given else Bare)(name, site)


def _open_parents(site: Site) -> dict[str, tuple[str, ...]]:
    """A table that names no parent gets those that the reduction gives its node while it has no table at all."""
    nodes = site.spec.nodes
    if not (empty := {name: kind for name, kind in site.kinds.items() if kind.leaves_parents_open()}):
        return {}
    if all(kind.written or kind.node.role != "cognitive" for kind in site.kinds.values()):
        return {name: _causes(site, name) for name in empty}
    # As a PIF, a cognitive node whose own table is empty stays in the network.
    emptied = {
        name: kind.node.model_copy(
            update={kind.key(): None, "role": "pif" if kind.node.role == "cognitive" else kind.node.role}
        )
        for name, kind in empty.items()
    }
    bare = compile_spec(site.spec.model_copy(update={"nodes": nodes | emptied, "target": None}))
    arcs = Arcs(dict(bare.causes), {name: len(node.states) for name, node in nodes.items()})
    remove(arcs, bare.network.unquantified, causal_order(bare.network.parents))
    return {name: arcs.parents[name] for name in empty}


def _named_domains(site: Site) -> list[tuple[str, Domain]]:
    """A parameter that the file lists by name is a probability, unless an equation takes it as something else."""
    domains: list[tuple[str, Domain]] = []
    for name, kind in site.kinds.items():
        if isinstance(kind, Equation):
            with under("nodes", name, kind.key()):
                domains += kind.named_domains()
    return domains


def _build_tables(site: Site) -> None:
    cells = 0
    for name, kind in sorted(site.kinds.items(), key=lambda item: item[1].stage):
        with under("nodes", name, *filter(None, [kind.key()])):
            if table := kind.build():
                site.tables[name] = table
                cells += table.values.size if isinstance(table, Table) else 0
            if cells > MODEL_CELLS:
                raise InputError(f"The tables pass the limit of {MODEL_CELLS:,} cells here.", "Split the model.")


def _causes(site: Site, name: str) -> tuple[str, ...]:
    written = site.spec.nodes[name].parents
    if name in site.causes:
        return site.causes[name]
    if written is None:
        return site.tables[name].parents if name in site.tables else ()
    parents: list[str] = []
    for i, typed in enumerate(written):
        with under("nodes", name, "parents", i):
            if (parent := site.words.nodes.name(typed)) in parents:
                raise InputError(f"{parent} is listed twice among the parents.", "Remove one.")
        parents.append(parent)
    return tuple(parents)


def _network(site: Site, causes: dict[str, tuple[str, ...]]) -> Network:
    """A node without a table gets a stand-in, unless it is a cognitive node that the reduction can remove."""
    nodes = site.spec.nodes
    used = {parent for table in site.tables.values() for parent in table.parents}
    bare = [name for name in nodes if name not in site.tables]
    unquantified = frozenset(name for name in bare if nodes[name].role == "cognitive" and name not in used)
    stand_ins = {name: uniform((), (len(site.states[name]),)) for name in bare if name not in unquantified}
    tables, missing = site.tables | stand_ins, site.missing | stand_ins.keys()
    return Network(
        states=site.states,
        tables={name: table for name in site.states if isinstance(table := tables.get(name), Table)},
        formulas={name: table for name, table in tables.items() if isinstance(table, Formula)},
        parameters=site.parameters.finish(),
        kinds=site.kinds,
        outcome=site.outcome[0] if site.outcome else None,
        missing=frozenset(missing),
        defaults={name: state for name, state in _assumed(site, causes).items() if name in missing},
        helpers=frozenset(site.states.keys() - nodes.keys()),
        unquantified=unquantified,
    )


def _assumed(site: Site, causes: dict[str, tuple[str, ...]]) -> dict[str, int]:
    assumed = {}
    for name, node in site.spec.nodes.items():
        if node.assume is not None:
            with under("nodes", name, "assume"):
                assumed[name] = site.words.states[name].index(node.assume)
                if causes[name] or node.role == "target":
                    raise InputError(
                        "Only a question or PIF without parents can be assumed.", f"Remove it from {name}."
                    )
    return assumed


def _check_acyclic(parents: dict[str, tuple[str, ...]], what: str) -> None:
    if cycle := find_cycle(parents):
        raise KeyedError(
            f"{what} form a cycle: {' -> '.join(cycle)}.", "Remove one of these arcs.", path=("nodes", cycle[0])
        )
