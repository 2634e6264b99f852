"""On a model that has learned, a probability is its mean over the posterior. docs/methods/inference.md has the rules.

Each table that bears on a query enters it in one of three ways: as it stands, at its parameters' means, where that is
exact; with each cell at its own mean, where it is independent of the others; or draw by draw.
"""

import functools
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.distributions import Sampled
from ..core.graphs import reach, requisite
from ..core.network import Evidence, Network
from ..core.parameters import Parameters
from ..core.progress import steps
from ..core.tables import Computed, Cut, Linear
from ..sampling.accuracy import batch_means, relative_error
from .elimination import BATCH, Scope
from .fixed_draws import FixedDraws, affordable_draws, experts_by_stream

if TYPE_CHECKING:
    from .engine import Engine

_CHUNK_CELLS = 2**19
_KEPT_CELLS = 2**24


class Treatment(NamedTuple):
    """The tables that cannot enter a query as they stand."""

    averaged: list[str]
    """Those that are no linear function of independent parameters, and enter with each cell at its own mean."""
    drawn: list[str]
    """Those that are tied to another table, or lie above an answer, and enter draw by draw."""


def uncertain_parameters(network: Network, node: str, cut: Cut = ()) -> list[int]:
    """The positions of those behind a part of a learned table. Any other table counts as having none."""
    link = network.tables[node].link if node in network.learned and node in network.tables else None
    if link is None:
        return []
    used = np.unique(link.used(cut))
    return list(used[network.parameters.uncertain[used]].tolist())


def treatment(network: Network, used: Mapping[str, list[int]], above_answers: Iterable[str]) -> Treatment:
    """`used` has the uncertain parameters of each table that bears on the query."""
    streams = {node: set(map(network.parameters.stream, used[node])) for node in used if used[node]}
    experts = experts_by_stream(network.parameters)
    sources = {node: {*own, *(name for s in own for name in experts.get(s, ()))} for node, own in streams.items()}
    users, above = Counter(source for own in sources.values() for source in own), set(above_answers)
    drawn = [node for node, own in sources.items() if node in above or any(users[source] > 1 for source in own)]

    def is_exact(node: str) -> bool:
        link = network.tables[node].link
        return not isinstance(link, Computed) or (link.multilinear and len(streams[node]) == len(used[node]))

    return Treatment([node for node in streams if node not in drawn and not is_exact(node)], drawn)


class _Query(NamedTuple):
    """A failure among the evidence is conditioned on after averaging, so it counts as asked about."""

    asked: Scope
    answers: Evidence
    used: dict[str, list[int]]
    """For each table that bears on the result: its uncertain parameters."""
    treatment: Treatment


class PosteriorMean:
    """The means on one engine's network, whose tables are all built."""

    def __init__(self, engine: "Engine") -> None:
        self._engine, self._network = engine, engine.network
        self._kept: dict[Hashable, np.ndarray] = {}

    def is_exact(self, nodes: Iterable[str], evidence: Evidence) -> bool:
        """Whether the tables as they stand give the posterior mean of these nodes."""
        return not any(self._query(nodes, evidence).treatment)

    def of(self, nodes: Scope, evidence: Evidence) -> np.ndarray:
        """The joint distribution of those of the nodes that the evidence leaves open, up to a factor."""
        query = self._query(nodes, evidence)
        total = sum(chunk.sum(axis=-1) for chunk in self._by_draw(query))
        return np.asarray(np.asarray(total)[tuple(evidence.get(node, slice(None)) for node in query.asked)])

    def relative_error(self, event: tuple[str, int], evidence: Evidence) -> float:
        """The standard error of an event's mean, as a share of it, from its value in each batch of draws."""
        query, distributions = self._query(event[:1], evidence), self._network.parameters.distributions
        drawn = [
            node
            for node, used in query.used.items()
            if any(node in nodes for nodes in query.treatment)
            or any(isinstance(distributions[i], Sampled) for i in used)
        ]
        chunks = self._by_draw(query._replace(treatment=Treatment([], drawn)))
        return relative_error(batch_means(np.concatenate([chunk[event[1]] for chunk in chunks])))

    def cells(self, node: str, evidence: Evidence) -> np.ndarray:
        """The part of a table that the evidence leaves, with each cell at its own mean."""
        cut, link = self._engine.cut(node, evidence), self._network.tables[node].link
        assert link
        if (key := (node, repr(cut))) in self._kept:
            return self._kept[key]
        size = self._network.tables[node].values[cut].size
        draws = FixedDraws(self._network.parameters, uncertain_parameters(self._network, node), affordable_draws(size))
        total = sum(link.at(draws.values(chunk), cut).sum(axis=-1) for chunk in _chunks(draws.count, size))
        return self._keep(key, np.asarray(total) / draws.count)

    def _query(self, nodes: Iterable[str], evidence: Evidence) -> _Query:
        engine, network = self._engine, self._network
        answers = {node: state for node, state in evidence.items() if node not in network.failures}
        asked = tuple(node for node in dict.fromkeys([*nodes, *evidence]) if node not in answers)
        # A table that the answers fix wholly scales every state alike.
        bearing = requisite(network.parents, asked, answers)
        used = {
            node: uncertain_parameters(network, node, engine.cut(node, answers))
            for node in network.parents
            if node in bearing and engine.open_scope(node, answers)
        }
        return _Query(asked, answers, used, treatment(network, used, reach(network.parents, answers)))

    def _by_draw(self, query: _Query) -> Iterator[np.ndarray]:
        """The distribution of the asked nodes, for one chunk of draws after another. The draws come last."""
        engine, network, answers = self._engine, self._network, query.answers
        averaged, drawn = query.treatment
        tables = {node: np.asarray(network.tables[node].values[engine.cut(node, answers)]) for node in query.used}
        tables |= {node: self.cells(node, answers) for node in averaged}
        # Unsure answers keep their stated probabilities in each draw, so those that a draw could move are kept apart.
        movable = not reach(network.parents, answers).isdisjoint(drawn)
        held = [node for node in network.unsure if node in tables and movable]
        unsure = tuple(parent for node in held for parent in network.parents[node])
        stated = functools.reduce(np.multiply.outer, (network.unsure[node] for node in held), np.ones(()))
        keep = tuple(dict.fromkeys([*unsure, *query.asked]))
        scopes = tuple(engine.open_scope(node, answers) + ((BATCH,) if node in drawn else ()) for node in tables)
        plan = engine.plan(scopes, keep)
        positions = self._to_draw(query)
        draws = FixedDraws(self._parameters(positions, answers), positions, affordable_draws(plan.width))
        for chunk in _chunks(draws.count if drawn else 1, plan.width):
            factors = tables | {node: self._drawn(node, answers, draws, chunk) for node in drawn}
            joint = plan.run(list(factors.values()))
            joint = joint if drawn else joint[..., None]
            total = joint.sum(axis=tuple(range(len(unsure), len(keep))), keepdims=True)
            joint = (
                joint / np.where(total > 0, total, 1) * stated.reshape(stated.shape + (1,) * (joint.ndim - stated.ndim))
            )
            yield np.einsum(joint, list(range(joint.ndim)), [*map(keep.index, query.asked), len(keep)])

    def _to_draw(self, query: _Query) -> list[int]:
        """The parameters of the drawn tables. One that a single linear table has to itself is exact at its mean."""
        network, parameters = self._network, self._network.parameters
        above = reach(network.parents, query.answers)
        users = Counter(source for used in query.used.values() for source in set(map(parameters.source, used)))

        def is_exact(node: str, i: int) -> bool:
            is_linear = node not in above and isinstance(network.tables[node].link, Linear)
            is_sampled = isinstance(parameters.distributions[i], Sampled)
            return is_linear and users[parameters.source(i)] == 1 and not is_sampled

        return sorted({i for node in query.treatment.drawn for i in query.used[node] if not is_exact(node, i)})

    def _parameters(self, positions: list[int], answers: Evidence) -> Parameters:
        """A method's contexts lie at one quantile, or apart, as they do in the draws of an interval."""
        from .draws import drawn_parameters  # That module needs the engine, which needs this one.

        parameters = self._network.parameters
        return (
            drawn_parameters(self._engine, answers) if any(map(parameters.quantile_stream, positions)) else parameters
        )

    def _drawn(self, node: str, answers: Evidence, draws: FixedDraws, chunk: slice) -> np.ndarray:
        """The part of a table that the answers leave, for each draw of a chunk. The next case mostly needs the same."""
        cut, link = self._engine.cut(node, answers), self._network.tables[node].link
        assert link
        if (key := (node, repr(cut), draws.identity, chunk.start, chunk.stop)) in self._kept:
            return self._kept[key]
        return self._keep(key, link.at(draws.values(chunk), cut))

    def _keep(self, key: Hashable, array: np.ndarray) -> np.ndarray:
        if sum(kept.size for kept in list(self._kept.values())) + array.size > _KEPT_CELLS or len(self._kept) > 1000:
            self._kept = {}
        self._kept = {**self._kept, key: array}
        return array


def _chunks(count: int, cells: int) -> Iterable[slice]:
    """So many draws of so many cells each, in parts that fit the memory."""
    step = max(_CHUNK_CELLS // cells, 1)
    chunks = [slice(start, min(start + step, count)) for start in range(0, count, step)]
    return steps("Averaging over the posterior", chunks)
