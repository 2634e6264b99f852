"""With `--frequencies`, every context node learns. For that, each of its columns needs a prior."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...core.distributions import Beta
from ...core.graphs import reach
from ...core.names import spelled
from ...core.network import Network
from ...core.parameters import ParameterList
from ...core.records import Records
from ...core.tables import Computed, Linear, Table
from ...kinds.dirichlet import dirichlet_link, is_dirichlet

PRIOR_TRIALS = 1.0
"""What a column of point values is worth."""


def answered_nodes(batches: Iterable[Records]) -> list[str]:
    """Those for which some record has a sure answer."""
    columns = (pair for batch in batches for pair in zip(batch.nodes, batch.codes.T, strict=True))
    return list(dict.fromkeys(node for node, codes in columns if (codes >= 0).any()))


def with_frequency_priors(network: Network, batches: Sequence[Records]) -> Network:
    """A node without frequencies starts from even ones if the records speak of it, and otherwise stays assumed."""
    informed = reach(network.parents, answered_nodes(batches))
    even = {node for node in informed & network.missing if not network.parents[node]}
    context = (informed | reach(network.parents, network.failure[:1])) - (network.missing - even) - {network.outcome}
    return with_dirichlets(network, {node: PRIOR_TRIALS for node in network.tables if node in context})


def with_dirichlets(network: Network, trials: Mapping[str, float]) -> Network:
    """The network in which the point values of these nodes are Dirichlet distributions, worth so many trials."""
    parameters, tables = ParameterList(network.parameters), dict(network.tables)
    for node, worth in trials.items():
        tables[node] = _uncertain(network, node, worth, parameters)
    return replace(
        network,
        tables=tables,
        parameters=parameters.finish(),
        missing=network.missing.difference(trials),
        defaults={node: state for node, state in network.defaults.items() if node not in trials},
    )


def _uncertain(network: Network, node: str, trials: float, parameters: ParameterList) -> Table:
    table, states = network.tables[node], network.states[node]
    link = table.link if table.link and network.parameters.uncertain[table.link.used()].any() else None
    if isinstance(link, Computed) and not is_dirichlet(link):
        return table  # Its figures learn.
    has_prior = np.zeros(table.values.shape[:-1], dtype=bool)
    if link:
        positions = link.parameter.reshape(*has_prior.shape, -1)
        has_prior = np.asarray(((positions >= 0) & network.parameters.uncertain[positions]).any(axis=-1))
    # A column that is certain, as a rule's are, has nothing to learn.
    if not (columns := list(map(tuple, np.argwhere(~has_prior & (table.values.max(axis=-1) < 1)).tolist()))):
        return table

    def name(column: tuple[int, ...], state: int) -> str:
        given = spelled(network.spell(dict(zip(table.parents, column, strict=True))))
        # Beyond the first of three or more states, a parameter is its state's share of what is left.
        among = f" among {', '.join(states[state:])}" if state and len(states) > 2 else ""
        return f"frequency of {node}={states[state]}{among}" + (f" if {given}" if given else "")

    if len(states) > 2:
        by_column = dict.fromkeys(columns, trials)
        return table._replace(link=dirichlet_link(parameters, table.values, by_column, name, link))
    start = link if isinstance(link, Linear) else Linear(np.full(has_prior.shape, -1), table.values, table.values)
    position, hit, miss = (np.array(part) for part in start)
    for column in columns:
        state = _named_state(network, node)
        chance = float(table.values[column][state])
        position[column] = parameters.add(name(column, state), Beta.of(trials * chance, trials * (1 - chance), chance))
        hit[column], miss[column] = np.eye(2)[state], np.eye(2)[1 - state]
    return table._replace(link=Linear(position, hit, miss))


def _named_state(network: Network, node: str) -> int:
    yes = network.vocabulary.states[node].find("yes")
    return 1 if yes is None else yes
