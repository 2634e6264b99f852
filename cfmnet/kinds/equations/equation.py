"""A table from an equation. A figure is a number, a parameter or a parameter's name, and experts may differ on it."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...core.answers import Answers, allowed_states
from ...core.distributions import Constant, Domain
from ...core.equation import Possible, Step, WorkedOut, printed
from ...core.errors import KeyPath, under
from ...core.kind import Basis, ByQuestion, ExactFigure, Item, Kind, Listing
from ...core.notes import Note, Topic
from ...core.schema import Parameter, SignedParameter
from ...core.tables import Formula, Table
from ..columns import figure_in_words
from . import panel
from .chain import Chain, ChainStep
from .slots import FilledSlots, Slot
from .worked import worked_table

Keys = tuple[str, ...]
_CONTEXTS_TRIED = 64


class Equation(WorkedOut, Kind):
    """A subclass says which figures there are, and how a column follows from them. The rest has defaults."""

    lost_in_export = "tables from a few numbers as such"
    summary: str
    parents: tuple[str, ...]
    plain_numbers_are_parameters = True
    """A parameter is listed and asked about in a survey, and on the target a probability learns."""

    def read_slots(self) -> list[Slot]:
        """Set `parents`, and list the figures."""
        raise NotImplementedError

    def column(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        """A row for each of the node's states, from a row for each slot and for each parent. All rows broadcast."""
        raise NotImplementedError

    def column_steps(self, figures: Sequence[float], states: Sequence[int], wanted: Sequence[int]) -> list[Step]:
        """One `column` with its numbers written out, as far as the `wanted` states need it. The reports print this."""
        column = self.column_at(figures, states)
        return [(self.node.states[state], f"{printed(column[state])}, by the equation") for state in wanted]

    def steps(self) -> list[ChainStep]:
        """The same table as a chain, if it factorises."""
        return []

    def check(self, means: np.ndarray) -> None:
        """Refuse one expert's figures that cannot hold together."""

    def lookup(self, opinion: Any, slot: Slot) -> tuple[Any, Keys]:
        """A figure as an opinion gives it, if it does, and the keys that lead to it."""
        return slot.get(dict(opinion)), slot.path

    def put(self, opinion: dict[str, Any], slot: Slot, value: Any, keep: bool = False) -> None:
        """Set a figure in an opinion's plain data, so that `lookup` finds it."""
        slot.put(opinion, value, keep)

    def parameter_name(self, slot: Slot) -> str:
        """What surveys and the list of parameters call a figure."""
        return f"{self.name}: {slot.name}"

    # Its figures

    @functools.cached_property
    def slots(self) -> list[Slot]:
        """The equation's figures, in the order in which `column` gets them."""
        return self.read_slots()

    @functools.cached_property
    def experts(self) -> dict[Keys, Any]:
        """Each expert's figures, by the path that leads to them. Without experts, the table's own."""
        experts = getattr(self.data, "experts", None) or {}
        return {("experts", name): opinion for name, opinion in experts.items()} or {(): self.data}

    @functools.cached_property
    def opinions(self) -> dict[Keys, Any]:
        """The table's own figures, and then each expert's."""
        return {(): self.data, **self.experts}

    def given_by(self, expert: Keys, slot: Slot) -> tuple[Any, Keys]:
        """An expert's own figure, or else the table's; and the keys that lead to it."""
        for path in (expert, ()):
            figure, keys = self.lookup(self.opinions[path], slot)
            if figure is not None:
                return figure, (*path, *keys)
        return None, ()

    def named_domains(self) -> Iterator[tuple[str, Domain]]:
        """The parameters that it names and that are no probabilities."""
        for slot, opinion in itertools.product(self.slots, self.opinions.values()):
            if slot.domain is not Domain.PROBABILITY and isinstance(name := self.lookup(opinion, slot)[0], str):
                yield name, slot.domain

    def figure_paths(self) -> Mapping[str, KeyPath]:
        return self._paths

    def numbers(self) -> int:
        return len(self.slots)

    def _fill(self, expert: Keys) -> FilledSlots:
        positions, numbers = [], []
        for slot in self.slots:
            figure, path = self.given_by(expert, slot)
            if isinstance(figure, float) and not self.plain_numbers_are_parameters:
                positions.append(-1)
                numbers.append(figure)
                continue
            if path not in self._positions:
                with under(*path):
                    self._positions[path] = self._add_parameter(figure, slot, path)
            positions.append(self._positions[path])
            numbers.append(self.site.parameters.distributions[positions[-1]].mean)
        return FilledSlots(np.array(positions), np.array(numbers))

    def _add_parameter(self, figure: float | str | Parameter, slot: Slot, path: Keys) -> int:
        """Plain probabilities can learn only on the target, as a branch's HEP can."""
        parameters = self.site.parameters
        if isinstance(figure, str):
            return parameters.find(figure, slot.domain)
        name = self.parameter_name(slot) + (f" ({path[1]})" if path[0] == "experts" else "")
        said = figure if isinstance(figure, Parameter) else SignedParameter(value=figure)
        said = said.model_copy(update={"source": said.source or self.node.source})
        position = parameters.add_given(name, said, slot.domain)
        if self.failure is None and not parameters.distributions[position].uncertain:
            parameters.distributions[position] = Constant(parameters.distributions[position].mean, slot.domain)
        self._paths[name] = ("nodes", self.name, self.key(), *path)
        return position

    # Its table

    def build(self) -> Table | Formula:
        self._paths: dict[str, KeyPath] = {}
        self._positions: dict[Keys, int] = {}
        self.by_expert: list[FilledSlots] = []
        """Empty while a figure is still to be found."""
        if any(self.given_by(expert, slot)[0] is None for expert in self.experts for slot in self.slots):
            return self._stand_in()
        self.by_expert = list(map(self._fill, self.experts))
        for expert, filled in zip(self.experts, self.by_expert, strict=True):
            with under(*expert):
                self.check(filled.numbers)
        return self.table()

    def table(self) -> Table | Formula:
        """The table, once the figures are read and checked."""
        weights = {path[1]: opinion.weight for path, opinion in self.experts.items() if path}
        self._trust = panel.trust_positions(self.site, self.name, weights)
        positions = [*self._trust, *(position for filled in self.by_expert for position in filled.used)]
        distributions = self.site.parameters.distributions
        self.learns_figures = self.failure is not None or any(distributions[i].uncertain for i in positions)
        sizes, by_expert = list(map(self.site.words.size, self.parents)), [filled.used for filled in self.by_expert]
        chain = Chain(self.steps(), len(self.node.states), sizes, np.array(by_expert), self._trust)
        return worked_table(self, self.parents, positions, self._mean_column, chain.table if chain.steps else None)

    def _mean_column(self, theta: np.ndarray, states: np.ndarray) -> np.ndarray:
        if not (count := len(self._trust)):
            return self.column(self.by_expert[0].with_values(theta), states)
        by_expert = zip(theta[:count], np.split(theta[count:], count), strict=True)
        return np.asarray(sum(trust * self.column(figures, states) for trust, figures in by_expert if trust.any()))

    def column_at(self, figures: Sequence[float], states: Sequence[int]) -> np.ndarray:
        """One column, from one set of figures."""
        return self.column(np.array(figures)[:, None, None], np.array(states)[:, None, None])[:, 0, 0]

    def _stand_in(self) -> Table | Formula:
        self.site.missing.add(self.name)
        even = np.full((len(self.node.states),), 1 / len(self.node.states))
        return worked_table(
            self,
            self.parents,
            [self.site.parameters.add(f"{self.name}: stand-in", Constant(0))],
            lambda figures, _: np.multiply.outer(even, np.ones_like(figures[0])),
            lambda _: Table((), even),
        )

    # Its words

    def describe(self) -> Listing:
        header = ["Figure"]
        for path, opinion in self.experts.items():
            weight = f" (weight {opinion.weight:g})" if path and opinion.weight != 1 else ""
            header.append(path[1] + weight if path else "Given as")
        rows = [
            [slot.name, *(figure_in_words(self.given_by(expert, slot)[0], slot.domain) for expert in self.experts)]
            for slot in self.slots
        ]
        mean = " The table is the mean of the experts' tables." if len(self.experts) > 1 else ""
        return Listing(self.summary + mean, header, rows)

    def rows_used(self, possible: Possible, theta: np.ndarray) -> Iterable[int] | None:
        return self.in_play(possible, theta) if self.by_expert else None

    def parameters_used(self, possible: Possible, theta: np.ndarray) -> set[int]:
        rows = self.in_play(possible, theta) if self.by_expert else []
        return {int(filled.positions[row]) for row in rows for filled in self.by_expert} - {-1}

    def inputs(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        def possible(node: str) -> np.ndarray:
            size = self.site.words.size(node)
            return allowed_states(answers.get(node, (1.0,) * size), size)

        steps, rows = [("Equation", self.summary)], self.in_play(possible, theta)
        for expert, filled in zip(self.experts, self.by_expert, strict=True):
            figures = filled.at(theta)
            text = "; ".join(f"{self.slots[row].name} {printed(figures[row])}" for row in rows)
            steps.append((f"{expert[1]}'s figures" if expert else "Figures", text))
        return steps

    def worked(
        self, context: Mapping[str, int], wanted: Sequence[int], theta: np.ndarray
    ) -> tuple[list[Step], np.ndarray]:
        states = [context[parent] for parent in self.parents]
        by_expert = [filled.at(theta).tolist() for filled in self.by_expert]
        columns = np.array([self.column_at(figures, states) for figures in by_expert])
        if len(by_expert) == 1:
            return self.column_steps(by_expert[0], states, wanted), columns[0]
        steps = [
            (f"{label} ({expert[1]})", text)
            for expert, figures in zip(self.experts, by_expert, strict=True)
            for label, text in self.column_steps(figures, states, wanted)
        ]
        trust = theta[self._trust]
        mean = trust @ columns
        for state in wanted:
            terms = (f"{printed(share)} x {printed(p)}" for share, p in zip(trust, columns[:, state], strict=True))
            steps.append((f"{self.node.states[state]} (mean)", f"{' + '.join(terms)} = {printed(mean[state])}"))
        return steps, mean

    def notes(self, basis: Basis) -> list[Note]:
        """An interval leaves out the error of the equation itself."""
        if self.name not in basis.dependence.nodes or not self.by_expert:
            return []
        positions = self.parameters_used(basis.dependence.possible, basis.network.parameters.mean)
        if not positions & basis.network.parameters.apart:
            return []
        narrowed = (
            f"The records have narrowed this interval through the equation of {self.name}, which it takes as true. "
            "For a context that strays from the equation, it is too narrow."
        )
        return [Note(Topic.INTERVAL, narrowed)]

    def in_play(self, possible: Possible, theta: np.ndarray) -> list[int]:
        """The rows of the figures that move a column which the answers leave possible."""
        states = _contexts([np.flatnonzero(possible(parent)) for parent in self.parents])[..., None]
        count = len(self.slots)
        moves = np.zeros(count, dtype=bool)
        for filled in self.by_expert:
            figures = filled.at(theta)[:, None, None]
            # The first trial has the figures as they are, and each other one has one of them changed.
            trials = np.where(np.eye(count, count + 1, 1, dtype=bool)[:, None], 0.7 * figures + 1e-7, figures)
            columns = self.column(trials, states)
            moves |= ~np.isclose(columns[..., 1:], columns[..., :1], rtol=1e-10, atol=0).all(axis=(0, 1))
        return list(np.flatnonzero(moves).tolist())

    def exact_figures(self, basis: Basis) -> list[ExactFigure]:
        """A figure adds no width if it is a point value, and the experts agree on it."""
        parameters, positions = basis.network.parameters, np.array([filled.positions for filled in self.by_expert])
        figures = np.array([filled.at(parameters.mean) for filled in self.by_expert])
        is_exact = ~(parameters.uncertain[positions] & (positions >= 0)).any(axis=0) & (figures == figures[0]).all(0)
        rows = self.in_play(basis.dependence.possible, parameters.mean) if is_exact.any() else []
        return [ExactFigure(f"figures of {self.name}", self.slots[row].name) for row in rows if is_exact[row]]

    def questions(self) -> Iterator[Item]:
        """A table that has the key `experts` keeps each one's answers together. Any other pools them by figure."""
        for slot in self.slots:
            given, name = self.lookup(self.data, slot)[0], self.parameter_name(slot)
            if isinstance(given, str):  # A named parameter is asked about under its name.
                continue
            item = Item(name, ("nodes", self.name), slot.question, figures=slot.asks, domain=slot.domain)
            if hasattr(self.data, "experts"):
                yield item._replace(take_answers=self._take_answers)
            elif self.plain_numbers_are_parameters or name in self._paths:
                yield item._replace(path=(*item.path, self.key(), *slot.path))

    def _take_answers(self, node: dict[str, Any], answers: ByQuestion, weights: Mapping[str, float]) -> None:
        questions = [(self.parameter_name(slot), slot) for slot in self.slots]
        panel.write_answers(node[self.key()], questions, answers, weights, self.put)


def _contexts(possible: Sequence[np.ndarray]) -> np.ndarray:
    """Combinations of the parents' possible states, a row for each parent. Of many, a sample that has every state."""
    if math.prod(map(len, possible)) <= _CONTEXTS_TRIED:
        return np.array(list(itertools.product(*possible))).T
    generator, count = np.random.default_rng(0), max(_CONTEXTS_TRIED, *map(len, possible))
    return np.array([generator.permutation(np.resize(states, count)) for states in possible])
