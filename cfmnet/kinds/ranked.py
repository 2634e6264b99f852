"""`ranked`: a node that lies near the weighted mean of its parents (Fenton, Neil and Caballero 2007)."""

import numpy as np

from ..core.distributions import Domain
from ..core.errors import KeyedError
from ..core.schema import Amount, Name, Part
from .equations.ordered import OrderedEquation, check_weights, weighted_mean
from .equations.panel import with_experts
from .equations.slots import ONE_NUMBER, Slot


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
