"""`interpolate`: a probability between that of the best context and that of the worst, on a log scale."""

from functools import partial

import numpy as np

from ..core.errors import InputError, KeyedError
from ..core.schema import Amount, Figure, Name, Part, Positive
from .equations.few_numbers import FewNumbers, Slot, Step, check_weights, weighted_mean

_PERCENTILES = ("p05", "p50", "p95")


class InterpolateFigures(Part):
    """The two ends, and how much each parent counts."""

    best: Figure | None = None
    """The probability of the node's worse state where every parent is at its best."""
    worst: Figure | None = None
    """The same where every parent is at its worst."""
    weights: dict[Name, Amount | None] | None = None


class InterpolateOpinion(InterpolateFigures):
    """One expert's figures. Any that is left out is the table's own."""

    weight: Positive = 1.0


class InterpolateKeys(InterpolateFigures):
    """best^(1 - x) * worst^x, where x is the weighted mean of the parents' places in their rankings."""

    experts: dict[Name, InterpolateOpinion] | None = None


class Interpolate(FewNumbers):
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
        weights, outcome = self.weight_slots(), self.state_in_words(self.name, self.own_order[1])
        self._places = [rank / max(len(rank) - 1, 1) for rank in self.ranks]
        ends = []
        for end, pick in (("best", np.argmin), ("worst", np.argmax)):
            context = ", ".join(
                self.state_in_words(p, int(pick(r))) for p, r in zip(self.parents, self.ranks, strict=True)
            )
            question = f"In the {end} case, where {context}: how likely is it that {outcome}?"
            ends.append(Slot((end,), end, question, figures=_PERCENTILES))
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
        return self.in_own_order([1 - worse, worse])

    def steps(self) -> list[Step]:
        """The node is worse with the larger end's probability, and then stays so with one factor for each parent."""
        return [Step(self._start, None), *(Step(partial(self._kept, i), i) for i in range(len(self.parents)))]

    def _start(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        worse = figures[:2].max(axis=0)
        return self.in_own_order([1 - worse, worse])

    def _kept(self, parent: int, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        (best, worst), place = _logs(figures), self._places[parent][states[1]]
        share = figures[2 + parent] / np.maximum(figures[2:].sum(axis=0), 1e-300)
        # A draw may put the best above the worst, and a factor must not pass 1.
        factor = np.exp(share * (best + (worst - best) * place - np.maximum(best, worst)))
        worse = np.minimum(factor, 1) * (states[0] == self.own_order[1])
        return self.in_own_order([1 - worse, worse])


def _logs(figures: np.ndarray) -> np.ndarray:
    return np.asarray(np.log(np.maximum(figures[:2], 1e-300)))
