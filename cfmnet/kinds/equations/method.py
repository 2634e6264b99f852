"""What `multipliers` and `weighted` share: an equation whose figures are plain numbers, or else parameters.

With plain numbers, each context's HEP is a parameter of its own. With parameters, it follows from those.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.distributions import Point, cni
from ...core.errors import KeyedError, KeyPath, under
from ...core.kind import Kind
from ...core.limits import PARENTS
from ...core.schema import Parameter
from ...core.tables import Formula, Table
from . import by_context
from .worked import by_state, worked_table


class Figure(NamedTuple):
    """One of the equation's figures."""

    median: float
    number: int | None = None
    """Its place among the table's parameters; None for a plain number."""

    def value(self, theta: np.ndarray) -> np.ndarray:
        """For each draw of the table's parameters."""
        return np.full(theta.shape[1:], self.median) if self.number is None else theta[self.number]


def by_level(levels: Sequence[Figure], theta: np.ndarray, states: np.ndarray) -> np.ndarray:
    """For each column and draw, the figure of a factor's state."""
    return by_state([figure.value(theta) for figure in levels], states)


class Method(Kind):
    """A subclass reads its figures with `figure`, and then calls `table`."""

    lost_in_export = "rules and shared parameters as such"
    most_listed: int
    """Up to this many contexts, the whole table is held."""

    def heps(self, theta: np.ndarray | None, codes: Sequence[np.ndarray]) -> np.ndarray:
        """The equation, for these states of the factors. Without `theta`, at the figures' medians."""
        raise NotImplementedError

    def start(self) -> None:
        """Before the first figure."""
        self.two_state_target()
        self.own: dict[str, KeyPath] = {}
        """Where each of the table's own parameters stands in the model's data."""
        self.positions: list[int] = []

    def figure(self, given: float | str | Parameter, name: str, path: KeyPath, amount: bool) -> Figure:
        """A parameter is added to the model's."""
        if isinstance(given, float):
            return Figure(given)
        parameters = self.site.parameters
        with under(*path):
            if isinstance(given, str):
                position = parameters.find(given, amount)
            else:
                said = given.model_copy(update={"source": given.source or self.node.source})
                position = parameters.add_given(name, said, amount)
                self.own[name] = ("nodes", self.name, self.key(), *path)
        self.positions.append(position)
        return Figure(float(parameters.distributions[position].quantiles(0.5)), len(self.positions) - 1)

    def mean_of(self, own: Figure, theta: np.ndarray) -> float:
        """A figure's value, where `theta` has the means of the model's parameters."""
        return own.median if own.number is None else float(theta[self.positions[own.number]])

    def table(self, factors: tuple[str, ...], fold: by_context.Fold | None = None) -> Table | Formula:
        """The table over these factors."""
        if self.positions:
            if self.data.prior == "cni" and "prior" in self.data.model_fields_set:
                raise KeyedError(
                    "The parameters give each context its uncertainty.", "Remove 'prior: cni'.", path=("prior",)
                )
            self.learns_figures = True
            return worked_table(self, factors, self.positions, self._column)
        prior = cni if self.data.prior == "cni" else Point
        if math.prod(map(self.site.words.size, factors)) <= self.most_listed and len(factors) <= PARENTS:
            return by_context.whole_table(self, factors, self._plain_heps, prior)
        return by_context.OnDemand(self, factors, self._plain_heps, prior, fold).formula

    def _plain_heps(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        return self.heps(None, codes)

    def _column(self, theta: np.ndarray, codes: np.ndarray) -> np.ndarray:
        hep = self.heps(theta, list(codes))
        return np.stack([1 - hep, hep] if self.failure else [hep, 1 - hep])

    @property
    def prior_in_words(self) -> str:
        """Where a context's uncertainty comes from."""
        if self.learns_figures:
            return "Each context's uncertainty follows from these figures."
        return "Each context has a CNI prior." if self.data.prior == "cni" else "Each context's HEP is a point value."

    def short_name(self, parameter: str) -> str:
        return by_context.short_name(self, parameter)

    def parameter_remark(self) -> str:
        if self.learns_figures:
            return ""
        return f"The equation gives each other context a HEP of its own. {by_context.SHORT_NAMES}"
