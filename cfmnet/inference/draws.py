"""One query for many draws of the parameters. A parameter that several tables share is drawn once."""

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.graphs import connected, reach
from ..core.limits import BATCHES, DRAWN_CELLS
from ..core.network import Evidence
from ..core.parameters import Parameters
from ..core.streams import QUANTILE, Stream
from ..core.tables import Linear, Link, values_of
from ..sampling.accuracy import relative_error
from .elimination import BATCH, Scope
from .engine import Engine
from .together import put_in_step, sources_of_error


class Draws(NamedTuple):
    """A distribution for each draw of the parameters, draws last; all zero where the evidence is impossible."""

    values: np.ndarray
    different: int
    """How many of the draws differ in every parameter. A sampled posterior has only so many, and repeats them."""
    together: np.ndarray | None = None
    """The same where all parameters that no record has touched err in one direction, if that was asked for."""


class _Response(NamedTuple):
    """How a node's posterior follows the parameters."""

    positions: np.ndarray
    """Of the parameters that it depends on, in rising order."""
    posterior: Callable[[np.ndarray], np.ndarray]
    """From their draws, one row a parameter, to the posterior in each draw."""
    cells: int = 0
    """Of the largest table that is worked out anew for each draw."""
    slopes: np.ndarray | None = None
    """Where the posterior is linear in the parameters: how fast each state's probability rises with each."""


def posterior_draws(
    engine: Engine, node: str, evidence: Evidence, samples: int, seed: int, *, together_for: int | None = None
) -> Draws:
    """The posterior of a node for each draw. There are fewer than `samples` if so many would not fit in memory.

    `together_for` is the state whose probability the errors are to move in one direction.
    """
    engine = engine.given(evidence, [node])
    parameters = drawn_parameters(engine, evidence)
    response = _response(engine, node, evidence)
    positions = response.positions.tolist()
    samples = min(samples, max(DRAWN_CELLS // (max(len(positions), response.cells) + 1), 1))
    different = int(min([samples, *(parameters.distributions[i].most_draws for i in positions)]))
    theta = parameters.draw(positions, samples, seed)
    values = response.posterior(theta)
    if together_for is None:
        return Draws(values, different)
    sources = sources_of_error(parameters, positions)
    if len(sources) < 2:
        return Draws(values, different, values)
    slopes = None if response.slopes is None else response.slopes[:, together_for]
    put_in_step(
        theta,
        engine.network.parameters.mean[positions],
        sources,
        lambda at: response.posterior(at)[together_for],
        slopes,
    )
    return Draws(values, different, response.posterior(theta))


def drawn_parameters(engine: Engine, evidence: Evidence) -> Parameters:
    """The network's parameters, as every query with this evidence draws them.

    The contexts that one table averages lie at one quantile. Where several tables use one method, as a study's tasks
    do, those that have no context in common stay independent.
    """
    parameters = engine.network.parameters
    tables = engine.network.tables if parameters.methods else {}
    links = {node: table.link for node, table in tables.items() if isinstance(table.link, Linear)}
    of_methods = [node for node, link in links.items() if _is_of_a_method(parameters, link)]
    if len(of_methods) < 2:
        return parameters
    contexts = []
    for node in of_methods:
        positions = np.asarray(links[node].parameter[engine.cut(node, evidence)[:-1]])
        if open_parents := tuple(parent for parent in tables[node].parents if parent not in evidence):
            positions = positions[engine.posterior(open_parents, evidence) > 0]
        contexts.append([i for i in positions.ravel().tolist() if parameters.quantile_stream(i)])
    # A context may be a parameter more than once, with one stream.
    streams = [set(map(parameters.stream, positions)) for positions in contexts]
    followed: dict[int, Stream | None] = {}
    for group in connected(streams):
        tied = set().union(*(streams[k] for k in group))
        followed |= dict.fromkeys(
            (i for k in group for i in contexts[k]), (*min(tied), QUANTILE) if len(tied) > 1 else None
        )
    return replace(parameters, quantile_streams=followed)


def _is_of_a_method(parameters: Parameters, link: Linear) -> bool:
    first = parameters.stream(int(link.parameter.flat[0]))[0]
    return any(first in contexts for contexts in parameters.methods)


def sampling_error(engine: Engine, event: tuple[str, int], evidence: Evidence) -> float:
    """The relative standard error of a probability that rests on a sampled posterior; otherwise 0."""
    engine = engine.given(evidence, event[:1])
    parameters = engine.network.parameters
    if not parameters.apart:
        return 0.0
    response = _response(engine, event[0], evidence)
    by_batch = [parameters.distributions[i].batch_means() for i in response.positions.tolist()]
    if all(means is None for means in by_batch):
        return 0.0
    theta = np.repeat(parameters.mean[response.positions, None], BATCHES, axis=1)
    for row, means in enumerate(by_batch):
        if means is not None:
            theta[row] = means
    return relative_error(response.posterior(theta)[event[1]])


def _response(engine: Engine, node: str, evidence: Evidence) -> _Response:
    network, parameters = engine.network, engine.network.parameters
    # A table that the evidence fixes wholly scales every state alike, and so cannot move the result.
    scopes = {
        name: scope for name in engine.ancestors([node, *evidence]) if (scope := engine.open_scope(name, evidence))
    }
    links = {
        name: link
        for name in scopes
        if (link := network.tables[name].link) and parameters.uncertain[link.used(engine.cut(name, evidence))].any()
    }
    only_link = links.get(node) if len(links) == 1 else None
    if isinstance(only_link, Linear) and node not in reach(network.parents, evidence):
        return _by_weighted_sum(engine, node, evidence, only_link)
    computed = [name for name, link in links.items() if not isinstance(link, Linear)]
    cells = max((math.prod(engine.shape(scopes[name])) for name in computed), default=0)
    return _by_elimination(engine, node, evidence, scopes, links)._replace(cells=cells)


def _by_weighted_sum(engine: Engine, node: str, evidence: Evidence, link: Linear) -> _Response:
    """The usual case, one matrix product: only the node's own table is uncertain, and it is linear."""
    cut, chance = engine.cut(node, evidence), engine.posterior(engine.open_scope(node, evidence)[:-1], evidence)
    hit, miss, parameter = link.hit[cut], link.miss[cut], np.asarray(link.parameter[cut[:-1]])
    weighed = (chance > 0) & (parameter >= 0)
    positions, row = np.unique(parameter[weighed], return_inverse=True)
    slopes = np.zeros((len(positions), engine.sizes[node]))
    np.add.at(slopes, row, (chance[..., None] * (hit - miss))[weighed])
    at_zero = np.tensordot(chance, miss, chance.ndim)[:, None]
    return _Response(positions, lambda theta: slopes.T @ theta + at_zero, slopes=slopes)


def _by_elimination(
    engine: Engine, node: str, evidence: Evidence, scopes: Mapping[str, Scope], links: Mapping[str, Link]
) -> _Response:
    """Any other case: one elimination, in which the uncertain tables, the `links`, have an axis for the draws."""
    network = engine.network
    cuts = {name: engine.cut(name, evidence) for name in scopes}
    used = [link.used(cuts[name]) for name, link in links.items()]
    positions = np.unique(np.concatenate(used)) if used else np.empty(0, dtype=int)
    tables = {name: np.asarray(network.tables[name].values[cuts[name]]) for name in scopes}
    # Unsure answers keep their stated probabilities in each draw, so those that a draw could move are kept apart.
    movable = not reach(network.parents, evidence).isdisjoint(links)
    held = [name for name in network.unsure if name in scopes and movable]
    keep = (*(parent for name in held for parent in network.parents[name]), node)
    plan = engine.plan(tuple((*scope, BATCH) if name in links else scope for name, scope in scopes.items()), keep)
    stated = functools.reduce(np.multiply.outer, (network.unsure[name] for name in held), np.ones(()))

    def posterior(theta: np.ndarray) -> np.ndarray:
        def factors(chunk: slice) -> list[np.ndarray]:
            values = values_of(positions, theta[:, chunk])
            return list((tables | {name: link.at(values, cuts[name]) for name, link in links.items()}).values())

        joint = plan.run_batch(factors, theta.shape[1])
        if not held:
            return joint
        total = joint.sum(axis=-2, keepdims=True)
        mixed = np.tensordot(stated, joint / np.where(total > 0, total, 1), stated.ndim)
        return np.asarray(mixed / np.maximum(mixed.sum(axis=0), 1e-300))

    return _Response(positions, posterior)
