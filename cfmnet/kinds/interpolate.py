"""`interpolate`: a probability between that of the best context and that of the worst, on a log scale."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..core.answers import Answers
from ..core.equation import Step, printed
from ..core.errors import InputError, KeyedError
from ..core.schema import Amount, Figure, Name, Part
from .equations.chain import ChainStep
from .equations.ordered import OrderedEquation, check_weights, weighted_mean, weighted_mean_step
from .equations.panel import with_experts
from .equations.slots import Slot


class InterpolateFigures(Part):
    """The two ends, and how much each parent counts."""

    best: Figure | None = None
    """The probability of the node's worse state where every parent is at its best."""
    worst: Figure | None = None
    """The same where every parent is at its worst."""
    weights: dict[Name, Amount | None] | None = None


InterpolateKeys = with_experts(
    InterpolateFigures, "best^(1 - x) * worst^x, where x is the weighted mean of the parents' places in their rankings."
)


class Interpolate(OrderedEquation):
    """The figures are the best, the worst, and then the weights."""

    fields = {"interpolate": (InterpolateKeys, "A probability between those of the best and the worst context.")}
    summary = (
        "Interpolated on a log scale between the best and the worst context, by the weighted ranks of the parents."
    )

    def read_slots(self) -> list[Slot]:
        if len(self.node.states) != 2:
            raise InputError(
                "'interpolate' is for a node with two states.", f"Use 'ranked' or 'noisy_max' for {self.name}."
            )
        weights, outcome = self.weight_slots(), self.state_in_words(self.name, self.best_to_worst[1])
        self._places = [rank / max(len(rank) - 1, 1) for rank in self.ranks]
        ends = []
        for end, pick in (("best", np.argmin), ("worst", np.argmax)):
            context = ", ".join(
                self.state_in_words(parent, int(pick(ranks)))
                for parent, ranks in zip(self.parents, self.ranks, strict=True)
            )
            question = f"In the {end} case, where {context}: how likely is it that {outcome}?"
            ends.append(Slot((end,), end, question))
        return [*ends, *weights]

    def check(self, means: np.ndarray) -> None:
        if means[0] > means[1]:
            raise KeyedError(
                f"The best case ({means[0]:.3g}) is above the worst ({means[1]:.3g}).",
                "Swap or correct them.",
                path=("best",),
            )
        if not means[0]:
            raise KeyedError(
                "A best case of 0 has no place on a log scale.", "Give a small probability.", path=("best",)
            )
        check_weights(means[2:])

    def column(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        best, worst = _logs(figures)
        worse = np.exp(best + (worst - best) * weighted_mean(figures[2:], self._places, states))
        return self.in_state_order([1 - worse, worse])

    def inputs(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        return [*super().inputs(answers, theta), self.places_in_words(self._places, answers)]

    def column_steps(self, figures: Sequence[float], states: Sequence[int], wanted: Sequence[int]) -> list[Step]:
        step, place = weighted_mean_step(figures[2:], self._places, states)
        best, worst, column = printed(figures[0]), printed(figures[1]), self.column_at(figures, states)
        worse = f"{best} x ({worst} / {best})^{printed(place)}"
        formulas = dict(zip(self.best_to_worst, (f"1 - {worse}", worse), strict=True))
        return [step, *((self.node.states[i], f"{formulas[i]} = {printed(column[i])}") for i in wanted)]

    def steps(self) -> list[ChainStep]:
        """The node is worse with the larger end's probability, and then stays so with one factor for each parent."""
        return [ChainStep(self._start, None), *(ChainStep(partial(self._kept, i), i) for i in range(len(self.parents)))]

    def _start(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        worse = figures[:2].max(axis=0)
        return self.in_state_order([1 - worse, worse])

    def _kept(self, parent: int, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        (best, worst), place = _logs(figures), self._places[parent][states[1]]
        share = figures[2 + parent] / np.maximum(figures[2:].sum(axis=0), 1e-300)
        # A draw may put the best above the worst, and a factor must not pass 1.
        factor = np.exp(share * (best + (worst - best) * place - np.maximum(best, worst)))
        worse = np.minimum(factor, 1) * (states[0] == self.best_to_worst[1])
        return self.in_state_order([1 - worse, worse])


def _logs(figures: np.ndarray) -> np.ndarray:
    return np.asarray(np.log(np.maximum(figures[:2], 1e-300)))
