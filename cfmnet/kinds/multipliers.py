"""`multipliers`: a nominal HEP times one multiplier a factor, as in SPAR-H (Groth et al. 2014, Eq. 7 and 8)."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Discriminator, Field, Tag

from ..core.distributions import Point, cni
from ..core.errors import InputError, KeyedError, KeyPath, under
from ..core.kind import Basis, Item, Kind, Listing
from ..core.limits import CONTEXTS, PARENTS
from ..core.names import listed
from ..core.schema import Figure, Name, Parameter, Part, Positive, Probability, number_name_or_map
from ..core.tables import Formula, Table
from . import by_context
from .columns import figure_in_words
from .worked import by_state, worked_table

CERTAIN = "certain failure"
Multiplier = Annotated[
    Annotated[Positive, Tag("<number>")] | Annotated[str, Tag("<name>")] | Annotated[Parameter, Tag("<map>")],
    Discriminator(number_name_or_map),
]


class _Figure(NamedTuple):
    median: float
    number: int | None
    """Its place among the table's parameters; None for a plain number."""


class MultiplierKeys(Part):
    """A nominal HEP, times one multiplier for each factor, as in SPAR-H."""

    nominal: Figure
    adjust_from: Annotated[int, Field(ge=1)] | None = None
    """With this many multipliers above 1, use nominal * product / (nominal * (product - 1) + 1)."""
    floor: Probability = 0.0
    prior: Literal["cni", "none"] = "cni"
    """The uncertainty of each context's HEP."""
    factors: Annotated[dict[Name, dict[Name, Multiplier]], Field(min_length=1)]


class Multipliers(Kind):
    """With plain numbers, each context's HEP is a parameter of its own. With parameters, it follows from those."""

    fields = {"multipliers": (MultiplierKeys, "A nominal HEP, times one multiplier for each factor.")}
    lost_in_export = "rules and shared parameters as such"
    data: MultiplierKeys

    def amounts(self) -> list[str]:
        figures = [figure for levels in self.data.factors.values() for figure in levels.values()]
        return [figure for figure in figures if isinstance(figure, str) and figure != CERTAIN]

    def build(self) -> Table | Formula:
        self.two_state_target()
        if self.data.nominal == 0:
            raise KeyedError("A nominal HEP of 0 stays 0 whatever multiplies it. Give more than 0.", ("nominal",))
        if self.data.adjust_from:
            self.not_monotone = "one more negative factor can switch to the adjusted equation, and so lower the HEP"
        self._own: dict[str, tuple[int, KeyPath]] = {}
        self._positions = list[int]()
        self._nominal = self._figure(self.data.nominal, "nominal HEP", ("nominal",))
        self._levels = self._read_levels()
        factors = tuple(self._levels)
        if self._positions:
            if self.data.prior == "cni" and "prior" in self.data.model_fields_set:
                raise KeyedError("The parameters give each context its uncertainty. Remove 'prior: cni'.", ("prior",))
            self.learns_figures = True
            return worked_table(self, factors, self._positions, self._column)
        prior = cni if self.data.prior == "cni" else Point
        if math.prod(map(len, self._levels.values())) <= CONTEXTS and len(factors) <= PARENTS:
            return by_context.whole_table(self, factors, self._plain_heps, prior)
        return by_context.OnDemand(self, factors, self._plain_heps, prior).formula

    def _figure(self, given: float | str | Parameter, name: str, path: KeyPath) -> _Figure:
        """Certain failure is an infinite multiplier."""
        if isinstance(given, float) or (given == CERTAIN and len(path) > 1):
            return _Figure(given if isinstance(given, float) else math.inf, None)
        parameters, amount = self.site.parameters, len(path) > 1
        with under(*path):
            if isinstance(given, str):
                position = parameters.find(given, amount)
            else:
                position = parameters.add_given(
                    name, given.model_copy(update={"source": given.source or self.node.source}), amount
                )
                self._own[name] = position, ("nodes", self.name, "multipliers", *path)
        self._positions.append(position)
        distribution = parameters.distributions[position]
        return _Figure(float(distribution.quantiles(0.5)), len(self._positions) - 1)

    def _read_levels(self) -> dict[str, list[_Figure]]:
        """Each factor's multiplier by state."""
        levels = {}
        for typed, given in self.data.factors.items():
            with under("factors", typed):
                if (node := self.site.words.nodes.name(typed)) in levels:
                    raise InputError(f"{node} is named twice here. Remove one.")
                states, keys = self.site.words.states[node], {}
                for state in given:
                    with under(state):
                        keys[states.name(state)] = state
                if len(keys) != len(given) or len(keys) != len(states.names):
                    raise InputError(f"Give one multiplier for each state of {node}: {listed(states.names)}.")
            levels[node] = [
                self._figure(given[keys[state]], f"multiplier of {node}={state}", ("factors", typed, keys[state]))
                for state in states.names
            ]
        return levels

    def _plain_heps(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        multipliers = (levels[states] for levels, states in zip(self.badness().values(), codes, strict=True))
        return self._heps(self._nominal.median, ((multiplier, multiplier) for multiplier in multipliers))

    def _column(self, theta: np.ndarray, codes: np.ndarray) -> np.ndarray:
        def value(figure: _Figure) -> np.ndarray:
            return np.full(theta.shape[1:], figure.median) if figure.number is None else theta[figure.number]

        pairs = (
            (by_state(list(map(value, levels)), states), medians[states])
            for levels, medians, states in zip(self._levels.values(), self.badness().values(), codes, strict=True)
        )
        hep = self._heps(value(self._nominal), pairs)
        return np.stack([1 - hep, hep] if self.failure else [hep, 1 - hep])

    def _heps(self, nominal: Any, multipliers: Iterable[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
        """Each multiplier comes with its median, which says whether it is a negative factor whatever is drawn."""
        product, negative, certain = np.ones(()), np.zeros((), dtype=int), np.zeros((), dtype=bool)
        with np.errstate(over="ignore"):
            for multiplier, median in multipliers:
                product = np.minimum(product * np.where(np.isinf(median), 1, multiplier), 1e300)
                negative, certain = negative + (median > 1 + 1e-12), certain | np.isinf(median)
        hep = nominal * product
        if self.data.adjust_from:
            adjusted = hep / np.maximum(nominal * (product - 1) + 1, 1e-300)
            hep = np.where(negative >= self.data.adjust_from, adjusted, hep)
        # Rounding can leave a product that is exactly 1 on paper just below it, and its prior far too sure.
        return np.where(certain | (hep > 1 - 1e-12), 1.0, np.maximum(hep, self.data.floor))

    def numbers(self) -> int:
        return 1 + sum(len(levels) - 1 for levels in self._levels.values())

    def questions(self) -> Iterator[Item]:
        for name, (_, path) in self._own.items():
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
        return [f"The interval takes the figures for these as exact: {listed(exact, 6)}."] if exact else []

    def describe(self) -> Listing:
        given = self.data
        adjusted = f"; the adjusted equation from {given.adjust_from} multipliers above 1" if given.adjust_from else ""
        prior = "Each context has a CNI prior." if given.prior == "cni" else "Each context's HEP is a point value."
        if self.learns_figures:
            prior = "Each context's uncertainty follows from these figures."
        rows = [
            [factor, ", ".join(f"{state} {figure_in_words(own, amount=True)}" for state, own in levels.items())]
            for factor, levels in given.factors.items()
        ]
        summary = (
            f"Nominal HEP {figure_in_words(given.nominal)}, times the multipliers{adjusted}; at least {given.floor:g}. "
            f"{prior}"
        )
        return Listing(summary, ["Factor", "Multipliers"], rows)

    def short_name(self, parameter: str) -> str:
        return by_context.short_name(self, parameter)

    def parameter_remark(self) -> str:
        if self.learns_figures:
            return ""
        return f"The multipliers give each other context a HEP of its own. {by_context.SHORT_NAMES}"

    def badness(self) -> Mapping[str, np.ndarray]:
        return {node: np.array([own.median for own in levels]) for node, levels in self._levels.items()}
