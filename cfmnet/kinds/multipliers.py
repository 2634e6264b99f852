"""`multipliers`: a nominal HEP times one multiplier a factor, as in SPAR-H (Groth et al. 2014, Eq. 7 and 8)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from ..core.answers import Answers
from ..core.errors import InputError, KeyedError, under
from ..core.figures import figure
from ..core.kind import Basis, Item, Listing
from ..core.limits import CONTEXTS
from ..core.names import listed
from ..core.schema import Figure, Name, Parameter, Part, Positive, Probability, number_name_or_map
from ..core.tables import Formula, Table
from .columns import figure_in_words
from .equations import method
from .equations.method import Method, by_level

CERTAIN = "certain failure"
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

    def amounts(self) -> list[str]:
        figures = [own for levels in self.data.factors.values() for own in levels.values()]
        return [own for own in figures if isinstance(own, str) and own != CERTAIN]

    def build(self) -> Table | Formula:
        self.start()
        if self.data.nominal == 0:
            raise KeyedError(
                "A nominal HEP of 0 stays 0 whatever multiplies it.", "Give more than 0.", path=("nominal",)
            )
        if self.data.adjust_from:
            self.not_monotone = "one more negative factor can switch to the adjusted equation, and so lower the HEP"
        self._nominal = self.figure(self.data.nominal, "nominal HEP", ("nominal",), amount=False)
        self._levels = self._read_levels()
        return self.table(tuple(self._levels))

    def _read_levels(self) -> dict[str, list[method.Figure]]:
        """Each factor's multiplier by state."""
        levels = {}
        for typed, given in self.data.factors.items():
            with under("factors", typed):
                if (node := self.site.words.nodes.name(typed)) in levels:
                    raise InputError(f"{node} is named twice here.", "Remove one.")
                states, keys = self.site.words.states[node], {}
                for state in given:
                    with under(state):
                        keys[states.name(state)] = state
                if len(keys) != len(given) or len(keys) != len(states.names):
                    raise InputError(f"Give one multiplier for each state of {node}: {listed(states.names)}.")
            levels[node] = [
                self.figure(
                    math.inf if own == CERTAIN else own,
                    f"multiplier of {node}={state}",
                    ("factors", typed, keys[state]),
                    amount=True,
                )
                for state, own in ((state, given[keys[state]]) for state in states.names)
            ]
        return levels

    def heps(self, theta: np.ndarray | None, codes: Sequence[np.ndarray]) -> np.ndarray:
        """A multiplier's median says whether it is a negative factor, whatever is drawn."""
        nominal = self._nominal.median if theta is None else self._nominal.value(theta)
        product, negative, certain = np.ones(()), np.zeros((), dtype=int), np.zeros((), dtype=bool)
        with np.errstate(over="ignore"):
            for levels, medians, states in zip(self._levels.values(), self.badness().values(), codes, strict=True):
                median = medians[states]
                multiplier = median if theta is None else by_level(levels, theta, states)
                product = np.minimum(product * np.where(np.isinf(median), 1, multiplier), 1e300)
                negative, certain = negative + (median > 1 + 1e-12), certain | np.isinf(median)
        hep = nominal * product
        if self.data.adjust_from:
            adjusted = hep / np.maximum(nominal * (product - 1) + 1, 1e-300)
            hep = np.where(negative >= self.data.adjust_from, adjusted, hep)
        # Rounding can leave a product that is exactly 1 on paper just below it, and its prior far too sure.
        return np.where(certain | (hep > 1 - 1e-12), 1.0, np.maximum(hep, self.data.floor))

    def arithmetic(self, answers: Answers, theta: np.ndarray, hep: float) -> list[tuple[str, str]]:
        nominal = self.mean_of(self._nominal, theta)
        steps, applied, is_open = [("Nominal", f"{nominal:.6g}")], [], False
        for node, levels in self._levels.items():
            answer, states = answers.get(node, (None,) * len(levels)), self.site.states[node]
            if isinstance(answer, tuple):
                chances = [
                    (i, "" if p is None else f", with probability {p:g}") for i, p in enumerate(answer) if p != 0
                ]
                each = "; ".join(f"{self._in_words(levels[i], theta)} if {states[i]}{p}" for i, p in chances)
                steps.append(("Multiplier", f"{node}: {each}"))
                is_open = True
            elif self.mean_of(levels[answer], theta) != 1:
                steps.append(("Multiplier", f"{self._in_words(levels[answer], theta)}: {node}={states[answer]}"))
                applied.append(levels[answer])
        if is_open:
            return [*steps, ("Result", f"{figure(hep)}, the mean over all combinations of the open factors")]
        if any(math.isinf(own.median) for own in applied):
            worked, result = [("Result", "1")], 1.0
        else:
            worked, result = self._worked(nominal, applied, theta)
        learned = [("Learned", f"{figure(hep)}, after the records of this context")]
        return [*steps, *worked, *(learned if abs(hep - result) > 1e-4 * hep else [])]

    def _worked(
        self, nominal: float, applied: list[method.Figure], theta: np.ndarray
    ) -> tuple[list[tuple[str, str]], float]:
        """The equation with its numbers, and its result."""
        factors = [self.mean_of(own, theta) for own in applied]
        product, negative = math.prod(factors), sum(own.median > 1 + 1e-12 for own in applied)
        result, steps = nominal * product, []
        if factors:
            steps.append(("Product", f"{' x '.join(f'{one:.6g}' for one in (nominal, *factors))} = {result:.6g}"))
        if self.data.adjust_from and negative >= self.data.adjust_from:
            result /= nominal * (product - 1) + 1
            equation = f"{nominal:.6g} x {product:.6g} / ({nominal:.6g} x ({product:.6g} - 1) + 1) = {result:.6g}"
            steps.append(("Adjusted", f"{equation}, since {negative} multipliers are above 1"))
        if (bounded := min(max(result, self.data.floor), 1)) != result:
            steps.append(
                ("Result", f"{bounded:g}, the {'least' if bounded > result else 'most'} that the method gives")
            )
        return steps, bounded

    def _in_words(self, own: method.Figure, theta: np.ndarray) -> str:
        return CERTAIN if math.isinf(own.median) else f"{self.mean_of(own, theta):.6g}"

    def effect_of(self, node: str, state: int, theta: np.ndarray) -> str:
        if node not in self._levels:
            return ""
        words = self._in_words(self._levels[node][state], theta)
        return words if words == CERTAIN else f"x {words}"

    def numbers(self) -> int:
        return 1 + sum(len(levels) - 1 for levels in self._levels.values())

    def questions(self) -> Iterator[Item]:
        for name, path in self.own.items():
            if len(path) == 4:
                yield Item(name, path, "Where every factor is nominal, how likely is the crew to fail?")
            else:
                label = self.site.kinds[self.site.words.nodes.name(path[-2])].label
                yield Item(name, path, f"By what factor does the HEP change where {label} is {path[-1]}?", amount=True)

    def notes(self, basis: Basis) -> list[str]:
        if not (self.learns_figures and basis.interval):
            return []
        figures = {"the nominal HEP": self._nominal}
        for node, levels in self._levels.items():
            answer = basis.answers.get(node)
            figures |= {
                f"{node}={self.site.states[node][i]}": own
                for i, own in enumerate(levels)
                if answer == i or not isinstance(answer, int)
            }
        exact = [name for name, own in figures.items() if own.number is None and own.median not in (1, math.inf)]
        said = [f"The interval takes the figures for these as exact: {listed(exact, 6)}."] if exact else []
        return said + basis.equation_note(self.name, (own.number for own in figures.values()))

    def describe(self) -> Listing:
        given = self.data
        adjusted = f"; the adjusted equation from {given.adjust_from} multipliers above 1" if given.adjust_from else ""
        rows = [
            [factor, ", ".join(f"{state} {figure_in_words(own, amount=True)}" for state, own in levels.items())]
            for factor, levels in given.factors.items()
        ]
        summary = (
            f"Nominal HEP {figure_in_words(given.nominal)}, times the multipliers{adjusted}; at least {given.floor:g}. "
            f"{self.prior_in_words}"
        )
        return Listing(summary, ["Factor", "Multipliers"], rows)

    def badness(self) -> Mapping[str, np.ndarray]:
        return {node: np.array([own.median for own in levels]) for node, levels in self._levels.items()}
