"""The simulator runs that would tell most about a source of uncertainty. docs/methods/advice.md has the rules."""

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

RUNS = 100
"""Contexts are compared by what so many runs would tell."""
_DRAWS = 1000
_MOST_TRIED = 120
"""Of the contexts, for one source."""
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
        self._drawn: dict[tuple[tuple[str, int], ...], np.ndarray | None] = {}

    def for_source(self, positions: Sequence[int]) -> Drill:
        """The runs for one parameter, or for those of a panel."""
        theta = self._built.parameters.draw(positions, _DRAWS, 0)
        if len(positions) == 1 and (drill := self._of_column(positions[0], theta[0])):
            return drill
        source = theta[0]
        if len(positions) > 1 and (heps := self._heps(self._answers)) is not None:
            # What matters of a panel is how its experts differ on the HEP that was asked about.
            source = theta.T @ np.linalg.lstsq(theta.T, heps, rcond=None)[0]
        return self._search(source / (abs(source).max() or 1))

    def in_context(self, context: Evidence, settled: float, recording: str = "") -> Drill:
        """The runs with these answers, by name."""
        network = self._engine.network
        needed = {node: state for node, state in context.items() if network.assumed.get(node) != state}
        return Drill(network.spell(needed), settled, recording)

    def _of_column(self, position: int, theta: np.ndarray) -> Drill | None:
        """The runs that count a parameter directly: a context's HEP, a branch's, or a frequency."""
        network, target = self._built, self._built.failure[0]
        settled = settled_by_runs(theta, np.clip(theta, 0, 1))
        for node in self._settable:
            table = network.tables.get(node)
            if table and table.link and position in table.link.used() and not self._is_equation(node):
                return self.in_context(self._common_states(node, position), settled, node)
        if (context := named_context(network, network.parameters.names[position])) is not None:
            return self.in_context(context, settled)
        table = self._engine.network.tables.get(target)
        is_branch = table and isinstance(table.link, Linear) and position in table.link.used()
        if is_branch and set(network.parents[target]) <= set(self._settable):
            return self.in_context(self._common_states(target, position), settled)
        return None

    def _is_equation(self, node: str) -> bool:
        return node in self._engine.network.formulas

    def _common_states(self, node: str, position: int) -> dict[str, int]:
        """The parents' states in a column that uses a parameter, without the parents whose state does not matter."""
        table = self._built.tables[node]
        assert table.link
        uses = table.link.parameter == position
        uses = uses.reshape(*uses.shape[: len(table.parents)], -1).any(axis=-1)
        columns = np.argwhere(uses).tolist()
        answered = [self._answers.get(parent) for parent in table.parents]
        cut: list[int | slice] = max(
            columns, key=lambda column: sum(a == b for a, b in zip(column, answered, strict=True))
        )
        for axis in range(len(cut)):
            if uses[(*cut[:axis], slice(None), *cut[axis + 1 :])].all():
                cut[axis] = slice(None)
        states = zip(table.parents, cut, strict=True)
        return {parent: state for parent, state in states if isinstance(state, int) and parent in self._settable}

    def _search(self, source: np.ndarray) -> Drill:
        """From the present answers, change one answer at a time for as long as the runs would tell clearly more."""
        network, nodes = self._engine.network, self._nearest_settable()
        present = {**network.assumed, **self._answers}
        context = {node: _likeliest(present[node]) for node in nodes if node in present}
        best, tried, has_moved = self._settled(source, context), 0, True
        while has_moved and tried < _MOST_TRIED:
            has_moved = False
            for node in nodes:
                for state in range(len(network.states[node]) if tried < _MOST_TRIED else 0):
                    tried += 1
                    if (settled := self._settled(source, context | {node: state})) > best * _CLEAR_GAIN:
                        context, best, has_moved = context | {node: state}, settled, True
        return self.in_context({node: context[node] for node in nodes if node in context}, best)

    def _nearest_settable(self) -> list[str]:
        """The questions and PIFs that lead to the target, with no other of them in between."""
        network = self._engine.network
        upward = {node: () if node in self._settable else parents for node, parents in network.parents.items()}
        reached = reach(upward, network.failure[:1])
        return [node for node in self._settable if node in reached]

    def _settled(self, source: np.ndarray, context: Evidence) -> float:
        key = tuple(sorted(context.items()))
        if key not in self._drawn:
            self._drawn[key] = self._heps(context)
        return 0.0 if (heps := self._drawn[key]) is None else settled_by_runs(source, heps)

    def _heps(self, answers: Answers) -> np.ndarray | None:
        """The HEP in each draw; None where the model has none for these answers."""
        target, failure = self._engine.network.failure
        try:
            engine, evidence = queries.situation(self._engine, answers)
            heps = posterior_draws(engine, target, evidence, _DRAWS, 0).values[failure]
        except InputError:
            return None
        return heps if len(heps) == _DRAWS else None


def _likeliest(answer: int | Sequence[float]) -> int:
    return int(np.argmax(answer)) if isinstance(answer, Sequence) else answer
