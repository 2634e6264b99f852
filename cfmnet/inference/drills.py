"""The simulator runs that would tell most about a source of uncertainty. docs/methods/advice.md has the rules."""

import operator
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.graphs import reach
from ..core.network import Evidence, Network
from ..core.schema import Spec
from ..core.tables import Linear
from . import queries
from .draws import posterior_draws
from .engine import Engine
from .unsure import settle

RUNS = 100
"""Contexts are compared by what so many runs would tell."""
_DRAWS = 1000
_MOST_TRIED = 80
"""Of the changes, for one source. Every state of every node is tried once, even if those are more."""
_MOST_OBSERVED = 3
"""Of the nodes whose tables share a source."""
_MOST_OPEN = 6
_CLEAR_GAIN = 1.02


class Drill(NamedTuple):
    """Runs that an instructor can set up."""

    context: dict[str, str]
    """The answers to set up. It leaves out what the model assumes, and what makes no difference."""
    settled: float
    """The share of the source's variance that `RUNS` runs are expected to remove."""
    recording: str = ""
    """For a frequency: what the runs must leave to chance, and record."""
    task: str = ""
    """In a study: the task to run."""
    is_own_context: bool = False
    """Whether the source is this context's HEP, and not a figure behind it."""


def settled_by_runs(source: np.ndarray, chances: np.ndarray) -> float:
    """The squared correlation between a source and the rate seen in `RUNS` runs, from draws of it and of the chance."""
    noise = float(np.mean(chances * (1 - chances))) / RUNS
    variances = float(source.var() * (chances.var() + noise))
    return float(np.mean((source - source.mean()) * chances)) ** 2 / variances if variances > 0 else 0.0


def named_context(network: Network, name: str) -> dict[str, int] | None:
    """The context of a parameter that is one context's HEP, and named after it; None for any other."""
    pairs = [part.partition("=")[::2] for part in name.split(", ")]
    if all(node in network.visible and state in network.states[node] for node, state in pairs):
        return {node: network.states[node].index(state) for node, state in pairs}
    return None


class Drills:
    """Finds the runs for the parameters of one model, starting from the answers of an assessment."""

    def __init__(self, engine: Engine, spec: Spec, answers: Answers) -> None:
        self._engine, self._answers = engine, answers
        self._built = queries.situation(engine, answers).engine.network
        network = engine.network
        self._settable = [
            node
            for node in network.visible
            if node != network.failure[0] and spec.nodes[node].role in ("question", "pif")
        ]
        self._drawn: dict[tuple[object, ...], np.ndarray | None] = {}

    def for_source(self, positions: Sequence[int]) -> Drill:
        """The runs for one parameter, or for those of a panel."""
        target, failure = self._built.failure
        theta = self._built.parameters.draw(positions, _DRAWS, 0)
        source = theta[0]
        if len(positions) == 1 and (context := self._own_context(positions[0])) is not None:
            return self.in_context(context, settled_by_runs(source, source))._replace(is_own_context=True)
        if len(positions) > 1 and (chances := self._chances(target, self._answers)) is not None:
            # What matters of a panel is how its experts differ on the HEP that was asked about.
            source = theta.T @ np.linalg.lstsq(theta.T, chances[failure], rcond=None)[0]
        observed = [node for node in (target, *self._settable) if self._uses(node, positions)] or [target]
        drills = [self._search(source / (abs(source).max() or 1), node) for node in observed[:_MOST_OBSERVED]]
        return max(drills, key=lambda drill: drill.settled)

    def in_context(self, context: Evidence, settled: float, recording: str = "") -> Drill:
        """The runs with these answers, by name."""
        network = self._engine.network
        needed = {node: state for node, state in context.items() if network.assumed.get(node) != state}
        return Drill(network.spell(needed), settled, recording)

    def _uses(self, node: str, positions: Sequence[int]) -> bool:
        table = self._built.tables.get(node)
        return bool(table and table.link and np.isin(positions, table.link.used()).any())

    def _own_context(self, position: int) -> dict[str, int] | None:
        """The answers whose HEP a parameter is, if it is one context's or one branch's."""
        network, target = self._engine.network, self._built.failure[0]
        if not (self._uses(target, [position]) and isinstance(self._built.tables[target].link, Linear)):
            return None
        if (context := named_context(network, self._built.parameters.names[position])) is not None:
            return context
        table = network.tables.get(target)
        if not (table and isinstance(table.link, Linear) and set(table.parents) <= set(self._settable)):
            return None
        in_branch = table.link.parameter == position
        answered = [self._answers.get(parent) for parent in table.parents]
        nearest = max(np.argwhere(in_branch).tolist(), key=lambda column: sum(map(operator.eq, column, answered)))
        cut: list[int | slice] = [*nearest]
        # A parent is left out if the branch takes all its states.
        for axis in range(len(cut)):
            if in_branch[(*cut[:axis], slice(None), *cut[axis + 1 :])].all():
                cut[axis] = slice(None)
        return {parent: state for parent, state in zip(table.parents, cut, strict=True) if isinstance(state, int)}

    def _search(self, source: np.ndarray, observed: str) -> Drill:
        """From the present answers, change one answer at a time for as long as the runs would tell clearly more."""
        network, nodes = self._engine.network, self._nearest_settable(observed)
        present = {**network.assumed, **self._answers}
        context = {node: _likeliest(present[node]) for node in nodes if node in present}
        if len(nodes) - len(context) > _MOST_OPEN:
            # Every open node makes each step slower, so the search then starts with them absent.
            context = {node: _absent(network.states[node]) for node in nodes} | context
        changes = [{node: state} for node in nodes for state in range(len(network.states[node]))]
        best = self._settled(source, observed, context)
        for _ in range(max(_MOST_TRIED // (len(changes) or 1), 1)):
            start, scores = context, [self._settled(source, observed, context | change) for change in changes]
            # The best change goes first, since the others may only seem to help for want of it.
            for i in [i for i in np.argsort(scores)[::-1].tolist() if scores[i] > best * _CLEAR_GAIN]:
                if (settled := self._settled(source, observed, context | changes[i])) > best * _CLEAR_GAIN:
                    context, best = context | changes[i], settled
            if context == start:
                break
        recording = "" if observed == network.failure[0] else observed
        return self.in_context({node: context[node] for node in nodes if node in context}, best, recording)

    def _nearest_settable(self, observed: str) -> list[str]:
        """The questions and PIFs that lead to a node, with no other of them in between."""
        parents = self._engine.network.parents
        reached = reach({node: () if node in self._settable else parents[node] for node in parents}, parents[observed])
        return [node for node in self._settable if node in reached]

    def _settled(self, source: np.ndarray, observed: str, context: Evidence) -> float:
        key = (observed, *sorted(context.items()))
        if key not in self._drawn:
            self._drawn[key] = self._chances(observed, context)
        chances = self._drawn[key]
        return 0.0 if chances is None else max(settled_by_runs(source, of_state) for of_state in chances)

    def _chances(self, observed: str, answers: Answers) -> np.ndarray | None:
        """A node's probabilities in each draw; None where the model has none for these answers."""
        assumed = {node: state for node, state in self._engine.network.assumed.items() if node != observed}
        try:
            queries.require_numbers(self._engine.network, [observed], {**assumed, **answers})
            engine, evidence = settle(self._engine, {**assumed, **answers})
            chances = posterior_draws(engine, observed, evidence, _DRAWS, 0).values
        except InputError:
            return None
        return chances if chances.shape[-1] == _DRAWS else None


def _absent(states: Sequence[str]) -> int:
    return states.index("no") if "no" in states else 0


def _likeliest(answer: int | Sequence[float]) -> int:
    return int(np.argmax(answer)) if isinstance(answer, Sequence) else answer
