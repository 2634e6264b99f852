"""A learned model as plain tables, with each cell at its posterior mean: for many cases at once, and for exports."""

import contextlib
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from ..core.figures import figure
from ..core.graphs import reach
from ..core.names import spelled
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.records import distinct_rows
from .elimination import TooDenseError
from .engine import Engine, ImpossibleError
from .fixed_draws import DRAWS, affordable_draws
from .posterior_mean import treatment, uncertain_parameters

_MOST_PROBES = 60
_NOTABLE = 1e-4
"""An export that is off by a smaller share than this needs no note."""


def with_mean_cells(engine: Engine, nodes: Iterable[str]) -> Network:
    """The network with each cell of these tables at its own posterior mean."""
    network, tables = engine.network, dict(engine.network.tables)
    for node in nodes:
        if treatment(network, {node: uncertain_parameters(network, node)}, ()).averaged:
            tables[node] = tables[node]._replace(values=engine.means.cells(node, {}))
    return replace(network, tables=tables)


def plain_engine(engine: Engine) -> Engine:
    """An engine that takes no mean itself, on the mean cells of all tables that are small enough."""

    def make() -> Engine:
        small = [node for node, table in engine.network.tables.items() if _has_all_draws(table.values.size)]
        return Engine(replace(with_mean_cells(engine, small), learned=frozenset()))

    return engine.remembered("plain", make)


def plain_cases(network: Network, codes: Mapping[str, np.ndarray], count: int) -> np.ndarray:
    """Flags the cases to which `plain_engine` gives the posterior mean of the target."""
    nodes = reach(network.parents, [network.failure[0], *codes])
    used = {node: positions for node in nodes if (positions := uncertain_parameters(network, node))}
    formulas = [network.formulas[node] for node in nodes if node in network.learned and node in network.formulas]
    # What a formula is tied to shows only once it is built.
    may_be_tied = any(i in network.parameters.streams for positions in used.values() for i in positions)
    if formulas and (may_be_tied or not all(formula.recipe.linear for formula in formulas)):
        return np.zeros(count, dtype=bool)

    def is_plain(answered: Collection[str], sure: Collection[str]) -> bool:
        bearing = {node: used[node] for node in used if any(v not in sure for v in (node, *network.parents[node]))}
        above = reach(network.parents, [node for node in answered if network.parents[node]])
        averaged, drawn = treatment(network, bearing, above)
        return not drawn and all(_has_all_draws(network.tables[node].values.size) for node in averaged)

    if is_plain(codes, ()):
        return np.ones(count, dtype=bool)
    # 0 for an unsure answer, 1 for none, and 2 for a state.
    kinds = {node: np.clip(column, -2, 0) + 2 for node, column in codes.items()}
    first, group = distinct_rows(list(kinds.values()), count)
    by_pattern = [
        is_plain({node for node in kinds if kinds[node][row] != 1}, {node for node in kinds if kinds[node][row] == 2})
        for row in first.tolist()
    ]
    return np.asarray(np.array(by_pattern, dtype=bool)[group])


def for_export(network: Network) -> Network:
    """The tables as another tool gets them, with a note if they cannot give the posterior mean.

    A large table that factorises stays a formula, at its parameters' means.
    """
    if not network.learned:
        return network
    whole = [
        node
        for node, (parents, recipe, _) in network.formulas.items()
        if not recipe.linear
        and (not recipe.factorises or _has_all_draws(math.prod(len(network.states[v]) for v in (*parents, node))))
    ]
    engine = Engine(network.given({}, whole, whole=True))
    exported = with_mean_cells(engine, engine.network.tables)
    note = _difference(Engine(network), Engine(replace(exported, learned=frozenset())))
    return replace(exported, notes=(*exported.notes, *note))


def _difference(model: Engine, exported: Engine) -> list[Note]:
    """The note on the largest difference between their HEPs, among some answers that are tried."""
    network = model.network
    target, failure = network.failure
    differences = []
    for answers in _probes(network):
        evidence = {node: state for node, state in network.assumed.items() if node in network.parents} | answers
        with contextlib.suppress(ImpossibleError, TooDenseError):
            right, given = (float(engine.posterior((target,), evidence)[failure]) for engine in (model, exported))
            differences.append((abs(given / right - 1) if right else 0.0, given, right, answers))
    share, given, right, answers = max(differences, key=lambda difference: difference[0], default=(0, 0, 0, {}))
    if share < _NOTABLE:
        return []
    problem = (
        "Plain tables cannot hold this model's posterior mean for all answers. Of the "
        f"{len(differences)} sets of answers that were tried, the exported tables are furthest off with "
        f"{spelled(network.spell(answers)) or 'no answer'}: they give a HEP of {figure(given, 4)} for "
        f"{figure(right, 4)}, a difference of {figure(100 * share, 2)} %."
    )
    if answers and not differences[0][3] and differences[0][0] >= _NOTABLE:
        problem += f" With no answer they give {figure(differences[0][1], 4)} for {figure(differences[0][2], 4)}."
    return [Note(Topic.EXPORT, problem, "For a HEP that you will quote, ask the YAML file.")]


def _probes(network: Network) -> list[dict[str, int]]:
    """No answer; the target's parents all in their first and all in their last state; and single answers."""
    target = network.failure[0]
    parents = [node for node in network.parents[target] if node not in network.helpers]
    ends = [dict.fromkeys(parents, 0), {node: len(network.states[node]) - 1 for node in parents}] if parents else []
    # An answer below an uncertain table is the likeliest to differ.
    nodes = sorted((node for node in network.visible if node != target), key=lambda node: not network.parents[node])
    single = [{node: state} for node in nodes for state in range(len(network.states[node]))]
    return [{}, *ends, *single][:_MOST_PROBES]


def _has_all_draws(cells: int) -> bool:
    return affordable_draws(cells) == DRAWS
