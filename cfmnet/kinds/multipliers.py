"""`multipliers`: a nominal HEP times one multiplier a factor, as in SPAR-H (Groth et al. 2014, Eq. 7 and 8)."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from ..core.answers import Answers
from ..core.distributions import Domain
from ..core.equation import Possible, Step
from ..core.errors import InputError, KeyedError, under
from ..core.kind import Listing
from ..core.limits import CONTEXTS
from ..core.names import listed
from ..core.schema import Figure, Name, Parameter, Part, Positive, Probability, number_name_or_map
from .columns import figure_in_words
from .equations.method import Method
from .equations.slots import Slot
from .equations.worked import by_state

CERTAIN = "certain failure"
_NOMINAL = 0
"""The row of the nominal HEP among the figures."""
Multiplier = Annotated[
    Annotated[Positive, Tag("<number>")] | Annotated[str, Tag("<name>")] | Annotated[Parameter, Tag("<map>")],
    Discriminator(number_name_or_map),
]


class MultiplierKeys(Part):
    """A nominal HEP, times one multiplier for each factor, as in SPAR-H."""

    nominal: Figure
    adjust_from: Annotated[int, Field(ge=1)] | None = None
    """With this many multipliers above 1, use nominal * product / (nominal * (product - 1) + 1)."""
    floor: Probability = 0.0
    prior: Literal["cni", "none"] = "cni"
    """The uncertainty of each context's HEP."""
    factors: Annotated[dict[Name, dict[Name, Multiplier]], Field(min_length=1)]


class Multipliers(Method):
    """Certain failure is an infinite multiplier."""

    fields = {"multipliers": (MultiplierKeys, "A nominal HEP, times one multiplier for each factor.")}
    most_listed = CONTEXTS
    data: MultiplierKeys

    def read_slots(self) -> list[Slot]:
        self.two_state_target()
        if self.data.nominal == 0:
            raise KeyedError(
                "A nominal HEP of 0 stays 0 whatever multiplies it.", "Give more than 0.", path=("nominal",)
            )
        if self.data.adjust_from:
            self.not_monotone = "one more negative factor can switch to the adjusted equation, and so lower the HEP"
        slots = [Slot(("nominal",), "nominal HEP", "Where every factor is nominal, how likely is the crew to fail?")]
        self._rows: dict[str, list[int]] = {}
        """For each factor and state, the row of its multiplier among the figures."""
        for typed, given in self.data.factors.items():
            with under("factors", typed):
                if (node := self.site.words.nodes.name(typed)) in self._rows:
                    raise InputError(f"{node} is named twice here.", "Remove one.")
                self._rows[node] = list(range(len(slots), len(slots) + len(given)))
                slots += self._factor_slots(node, typed, given)
        self.parents = tuple(self._rows)
        return slots

    def _factor_slots(self, node: str, typed: str, given: Collection[str]) -> list[Slot]:
        states, keys = self.site.words.states[node], {}
        for state in given:
            with under(state):
                keys[states.name(state)] = state
        if len(keys) != len(given) or len(keys) != len(states.names):
            raise InputError(f"Give one multiplier for each state of {node}: {listed(states.names)}.")
        return [
            Slot(
                ("factors", typed, keys[state]),
                f"multiplier of {node}={state}",
                f"By what factor does the HEP change where {self.site.kinds[node].label} is {keys[state]}?",
                Domain.AMOUNT,
            )
            for state in states.names
        ]

    def lookup(self, opinion: Any, slot: Slot) -> tuple[Any, tuple[str, ...]]:
        given, path = super().lookup(opinion, slot)
        return math.inf if given == CERTAIN and slot.domain is Domain.AMOUNT else given, path

    def heps(self, figures: np.ndarray, states: Sequence[np.ndarray]) -> np.ndarray:
        """A multiplier's median says whether it is a negative factor, whatever is drawn."""
        nominal = figures[_NOMINAL]
        product, negative, certain = np.ones(()), np.zeros((), dtype=int), np.zeros((), dtype=bool)
        with np.errstate(over="ignore"):
            for rows, state in zip(self._rows.values(), states, strict=True):
                median = self.medians[rows][state]
                multiplier = by_state(figures[rows], state) if self.learns_figures else median
                product = np.minimum(product * np.where(np.isinf(median), 1, multiplier), 1e300)
                negative, certain = negative + (median > 1 + 1e-12), certain | np.isinf(median)
        hep = nominal * product
        if self.data.adjust_from:
            adjusted = hep / np.maximum(nominal * (product - 1) + 1, 1e-300)
            hep = np.where(negative >= self.data.adjust_from, adjusted, hep)
        # Rounding can leave a product that is exactly 1 on paper just below it, and its prior far too sure.
        return np.where(certain | (hep > 1 - 1e-12), 1.0, np.maximum(hep, self.data.floor))

    def terms(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        means = self.by_expert[0].at(theta).tolist()
        steps = [("Nominal", f"{means[_NOMINAL]:.6g}")]
        for node, rows in self._rows.items():
            answer, states = answers.get(node, (None,) * len(rows)), self.site.states[node]
            if isinstance(answer, tuple):
                chances = [
                    (i, "" if p is None else f", with probability {p:g}") for i, p in enumerate(answer) if p != 0
                ]
                each = "; ".join(f"{_in_words(means[rows[i]])} if {states[i]}{p}" for i, p in chances)
                steps.append(("Multiplier", f"{node}: {each}"))
            elif means[rows[answer]] != 1:
                steps.append(("Multiplier", f"{_in_words(means[rows[answer]])}: {node}={states[answer]}"))
        return steps

    def hep_steps(self, figures: Sequence[float], states: Sequence[int]) -> list[Step]:
        chosen = [rows[state] for rows, state in zip(self._rows.values(), states, strict=True)]
        applied = [row for row in chosen if figures[row] != 1 or self.medians[row] != 1]
        if any(math.isinf(figures[row]) for row in applied):
            return [("Result", "1")]
        nominal, factors = figures[_NOMINAL], [figures[row] for row in applied]
        product, negative = math.prod(factors), int((self.medians[applied] > 1 + 1e-12).sum())
        result, steps = nominal * product, []
        if factors:
            steps.append(("Product", f"{' x '.join(f'{term:.6g}' for term in (nominal, *factors))} = {result:.6g}"))
        if self.data.adjust_from and negative >= self.data.adjust_from:
            result /= nominal * (product - 1) + 1
            equation = f"{nominal:.6g} x {product:.6g} / ({nominal:.6g} x ({product:.6g} - 1) + 1) = {result:.6g}"
            steps.append(("Adjusted", f"{equation}, since {negative} multipliers are above 1"))
        if (bounded := min(max(result, self.data.floor), 1)) != result:
            steps.append(
                ("Result", f"{bounded:g}, the {'least' if bounded > result else 'most'} that the method gives")
            )
        return steps

    def effect_of(self, node: str, state: int, theta: np.ndarray) -> str:
        if node not in self._rows:
            return ""
        multiplier = self.by_expert[0].at(theta)[self._rows[node][state]]
        return CERTAIN if math.isinf(multiplier) else f"× {multiplier:.6g}"

    def numbers(self) -> int:
        return len(self.slots) - len(self._rows)

    def in_play(self, possible: Possible, theta: np.ndarray) -> list[int]:
        """A plain 1 and certain failure hold by definition, and are no estimates."""
        by_factor = [np.array(rows)[possible(node)] for node, rows in self._rows.items()]
        if any(np.isinf(self.medians[rows]).all() for rows in by_factor):
            return []
        in_play = [_NOMINAL, *np.concatenate(by_factor).tolist()]
        return [row for row in in_play if not (self.is_plain(row) and self.medians[row] in (1, math.inf))]

    def describe(self) -> Listing:
        given = self.data
        adjusted = (
            f" With {given.adjust_from} or more multipliers above 1, the adjusted equation holds: "
            "nominal x product / (nominal x (product - 1) + 1)."
        )
        rows = [
            [factor, ", ".join(f"{state} {figure_in_words(level, Domain.AMOUNT)}" for state, level in levels.items())]
            for factor, levels in given.factors.items()
        ]
        summary = (
            f"Nominal HEP {figure_in_words(given.nominal)}, times the product of the multipliers."
            f"{adjusted if given.adjust_from else ''} The HEP is at least {given.floor:g} and at most 1. "
            f"{self.prior_in_words}"
        )
        return Listing(summary, ["Factor", "Multipliers"], rows)

    def rows_used(self, possible: Possible, theta: np.ndarray) -> None:
        """Each factor has one row, and enters every HEP."""

    def badness(self) -> Mapping[str, np.ndarray]:
        return {node: self.medians[rows] for node, rows in self._rows.items()}


def _in_words(multiplier: float) -> str:
    return CERTAIN if math.isinf(multiplier) else f"{multiplier:.6g}"
