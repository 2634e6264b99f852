"""`ranked`: a node that lies near the weighted mean of its parents (Fenton, Neil and Caballero 2007)."""

from collections.abc import Sequence

import numpy as np

from ..core.answers import Answers
from ..core.distributions import Domain
from ..core.equation import Step, printed
from ..core.errors import KeyedError
from ..core.schema import Amount, Name, Part
from .equations.ordered import OrderedEquation, check_weights, weighted_mean, weighted_mean_step
from .equations.panel import with_experts
from .equations.slots import ONE_NUMBER, Slot

_DIGITS = 8
"""A far tail of the normal distribution magnifies what is rounded off."""


class RankedFigures(Part):
    """How much each parent counts, and how far the node strays."""

    weights: dict[Name, Amount | None] | None = None
    variance: Amount | None = None
    """On the scale from 0 to 1, of which each state has an equal part."""


RankedKeys = with_experts(
    RankedFigures, "A normal distribution, cut to [0, 1], around the weighted mean of the parents' midpoints."
)


class RankedTable(OrderedEquation):
    """The figures are the weights, and then the variance."""

    fields = {"ranked": (RankedKeys, "A node that lies near the weighted mean of its parents' ranks.")}
    summary = "A ranked node: a normal distribution, cut to the scale, around the weighted mean of the parents' ranks."

    def read_slots(self) -> list[Slot]:
        weights = self.weight_slots()
        self._midpoints = [(rank + 0.5) / len(rank) for rank in self.ranks]
        self._edges = np.linspace(0, 1, len(self.best_to_worst) + 1)
        question = (
            f"How closely does {self.label} follow these factors? Give 0.001 if almost exactly, 0.02 if it is now and "
            "then one step better or worse than they suggest, 0.2 if only loosely, or a figure between."
        )
        return [*weights, Slot(("variance",), "variance", question, Domain.AMOUNT, ONE_NUMBER)]

    def check(self, means: np.ndarray) -> None:
        check_weights(means[:-1])
        if not means[-1]:
            raise KeyedError("The variance is 0.", "Give a small one, such as 0.001.", path=("variance",))

    def column(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        from scipy.special import ndtr

        centre, spread = weighted_mean(figures[:-1], self._midpoints, states), np.sqrt(np.minimum(figures[-1], 1e6))
        z = np.stack([(edge - centre) / spread for edge in self._edges])
        # Each part is measured from the nearer tail, which keeps the digits of a rare state.
        tail = ndtr(-abs(z))
        parts = np.where(z[:-1] * z[1:] > 0, abs(np.diff(tail, axis=0)), 1 - tail[:-1] - tail[1:])
        return self.in_state_order(parts / parts.sum(axis=0))

    def inputs(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        scale = (
            f"From 0 to 1, in equal parts: {', '.join(self.node.states[state] for state in self.best_to_worst)}. "
            "z is an edge between them in standard deviations, and Φ is the standard normal distribution function."
        )
        return [*super().inputs(answers, theta), self.places_in_words(self._midpoints, answers), ("Scale", scale)]

    def column_steps(self, figures: Sequence[float], states: Sequence[int], wanted: Sequence[int]) -> list[Step]:
        step, centre = weighted_mean_step(figures[:-1], self._midpoints, states, _DIGITS)
        centre, variance = float(printed(centre, _DIGITS)), min(figures[-1], 1e6)
        edges = [float(printed(edge, _DIGITS)) for edge in self._edges]
        z, column = [(edge - centre) / variance**0.5 for edge in edges], self.column_at(figures, states)

        def area(low: float, high: float) -> str:
            low, high = (-high, -low) if low > 0 else (low, high)  # The lower tail keeps its digits.
            return f"(Φ({printed(high, _DIGITS)}) - Φ({printed(low, _DIGITS)}))"

        scores = ", ".join(
            f"({printed(edge, _DIGITS)} - {printed(centre, _DIGITS)}) / sqrt({printed(variance, _DIGITS)}) = "
            f"{printed(score, _DIGITS)}"
            for edge, score in zip(edges, z, strict=True)
        )
        steps = [step, ("z", scores)]
        for state in wanted:
            rank = self.best_to_worst.index(state)
            formula = f"{area(z[rank], z[rank + 1])} / {area(z[0], z[-1])}"
            steps.append((self.node.states[state], f"{formula} = {printed(column[state])}"))
        return steps
