"""`multipliers`: a nominal HEP times one multiplier a factor, as in SPAR-H (Groth et al. 2014, Eq. 7 and 8)."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from ..core.distributions import Point, cni
from ..core.errors import InputError, under
from ..core.kind import Kind, Listing
from ..core.limits import CONTEXTS, PARENTS
from ..core.names import listed
from ..core.schema import Name, Part, Positive, Probability, is_number
from ..core.tables import Formula, Table
from . import by_context

Multiplier = Annotated[
    Annotated[Positive, Tag("<number>")] | Annotated[Literal["certain failure"], Tag("<name>")],
    Discriminator(lambda value: "<number>" if is_number(value) else "<name>"),
]


class MultiplierKeys(Part):
    """A nominal HEP, times one multiplier for each factor, as in SPAR-H."""

    nominal: Annotated[float, Field(gt=0, le=1)]
    adjust_from: Annotated[int, Field(ge=1)] | None = None
    """With this many multipliers above 1, use nominal * product / (nominal * (product - 1) + 1)."""
    floor: Probability = 0.0
    prior: Literal["cni", "none"] = "cni"
    """The uncertainty of each context's HEP."""
    factors: Annotated[dict[Name, dict[Name, Multiplier]], Field(min_length=1)]


class Multipliers(Kind):
    """Each context's HEP is a parameter of its own."""

    fields = {"multipliers": (MultiplierKeys, "A nominal HEP, times one multiplier for each factor.")}
    lost_in_export = "rules and shared parameters as such"
    data: MultiplierKeys

    def build(self) -> Table | Formula:
        self.two_state_target()
        self._levels = self._read_levels()
        factors, prior = tuple(self._levels), cni if self.data.prior == "cni" else Point
        if math.prod(map(len, self._levels.values())) <= CONTEXTS and len(factors) <= PARENTS:
            return by_context.whole_table(self, factors, self._heps, prior)
        return by_context.OnDemand(self, factors, self._heps, prior).formula

    def _read_levels(self) -> dict[str, np.ndarray]:
        """Each factor's multiplier by state. Certain failure is infinite."""
        levels = {}
        for typed, by_state in self.data.factors.items():
            with under("factors", typed):
                if (node := self.site.words.nodes.name(typed)) in levels:
                    raise InputError(f"{node} is named twice here. Remove one.")
                states, given = self.site.words.states[node], {}
                for state, multiplier in by_state.items():
                    with under(state):
                        given[states.name(state)] = math.inf if isinstance(multiplier, str) else multiplier
                if len(given) != len(by_state) or len(given) != len(states.names):
                    raise InputError(f"Give one multiplier for each state of {node}: {listed(states.names)}.")
                levels[node] = np.array([given[state] for state in states.names])
        return levels

    def _heps(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        product, negative, certain = np.ones(()), np.zeros((), dtype=int), np.zeros((), dtype=bool)
        with np.errstate(over="ignore"):
            for levels, states in zip(self._levels.values(), codes, strict=True):
                multiplier = levels[states]
                product = np.minimum(product * np.where(np.isinf(multiplier), 1, multiplier), 1e300)
                negative, certain = negative + (multiplier > 1), certain | np.isinf(multiplier)
        nominal = self.data.nominal
        hep = nominal * product
        if self.data.adjust_from:
            adjusted = hep / np.maximum(nominal * (product - 1) + 1, 1e-300)
            hep = np.where(negative >= self.data.adjust_from, adjusted, hep)
        # Rounding can leave a product that is exactly 1 on paper just below it, and its prior far too sure.
        return np.where(certain | (hep > 1 - 1e-12), 1.0, np.maximum(hep, self.data.floor))

    def numbers(self) -> int:
        return 1 + sum(len(levels) - 1 for levels in self._levels.values())

    def describe(self) -> Listing:
        given = self.data
        adjusted = f"; the adjusted equation from {given.adjust_from} multipliers above 1" if given.adjust_from else ""
        prior = "Each context has a CNI prior." if given.prior == "cni" else "Each context's HEP is a point value."
        rows = [
            [factor, ", ".join(f"{s} {m if isinstance(m, str) else f'{m:g}'}" for s, m in by_state.items())]
            for factor, by_state in given.factors.items()
        ]
        summary = f"Nominal HEP {given.nominal:g}, times the multipliers{adjusted}; at least {given.floor:g}. {prior}"
        return Listing(summary, ["Factor", "Multipliers"], rows)

    def short_name(self, parameter: str) -> str:
        return by_context.short_name(self, parameter)

    def parameter_remark(self) -> str:
        return f"The multipliers give each other context a HEP of its own. {by_context.SHORT_NAMES}"

    def badness(self) -> Mapping[str, np.ndarray]:
        return self._levels
