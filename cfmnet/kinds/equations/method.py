"""For methods such as SPAR-H: while every figure is a plain number, each context's HEP is a parameter of its own."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from ...core.answers import Answers
from ...core.distributions import Point, cni
from ...core.equation import Step, printed
from ...core.errors import KeyedError
from ...core.figures import figure
from ...core.kind import Basis, ExactFigure, Kind
from ...core.limits import PARENTS
from ...core.tables import Formula, Table
from . import by_context
from .equation import Equation
from .slots import Slot


class Method(Equation):
    """An equation for the HEP of a target with two states. Its keys have a `prior`, and no `experts`."""

    lost_in_export = "rules and shared parameters as such"
    plain_numbers_are_parameters = False
    most_listed: int
    """Up to this many contexts, the whole table is held."""

    def heps(self, figures: np.ndarray, states: Sequence[np.ndarray]) -> np.ndarray:
        """The equation. `figures` has a number for each slot, or a row of draws."""
        raise NotImplementedError

    def hep_steps(self, figures: Sequence[float], states: Sequence[int]) -> list[Step]:
        """The equation for one context, with its numbers written out."""
        raise NotImplementedError

    def mean_in_words(self, answers: Answers) -> str:
        """What the HEP is while some factor is open."""
        return "the mean over all combinations of the open factors"

    def fold(self) -> by_context.Fold | None:
        """A way to the mean HEP over independent factors that does not list their contexts."""
        return None

    def column(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        hep = self.heps(figures, list(states))
        return np.stack([1 - hep, hep] if self.failure else [hep, 1 - hep])

    def column_steps(self, figures: Sequence[float], states: Sequence[int], wanted: Sequence[int]) -> list[Step]:
        steps, failure = self.hep_steps(figures, states), self.two_state_target()
        if 1 - failure not in wanted:
            return steps
        hep = self.column_at(figures, states)[failure]
        return [*steps, (self.node.states[1 - failure], f"1 - {printed(hep, 12)} = {printed(1 - hep)}")]

    def inputs(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        return self.terms(answers, theta)

    def arithmetic(self, answers: Answers, theta: np.ndarray, hep: float) -> list[Step]:
        terms, failure = self.terms(answers, theta), self.two_state_target()
        context = {node: state for node in self.parents if isinstance(state := answers.get(node), int)}
        if len(context) < len(self.parents):
            return [*terms, ("Result", f"{figure(hep)}, {self.mean_in_words(answers)}")]
        steps, column = self.worked(context, [failure], theta)
        if np.abs(hep - column).min() > 1e-4 * hep:  # What is asked about may be either state.
            steps.append(("Learned", f"{figure(hep)}, after the records of this context"))
        return [*terms, *steps]

    def table(self) -> Table | Formula:
        if self.by_expert[0].used:
            if self.data.prior == "cni" and "prior" in self.data.model_fields_set:
                raise KeyedError(
                    "The parameters give each context its uncertainty.", "Remove 'prior: cni'.", path=("prior",)
                )
            return super().table()
        heps, prior = functools.partial(self.heps, self.medians), cni if self.data.prior == "cni" else Point
        if math.prod(map(self.site.words.size, self.parents)) <= self.most_listed and len(self.parents) <= PARENTS:
            return by_context.whole_table(self, self.parents, heps, prior)
        return by_context.OnDemand(self, self.parents, heps, prior, self.fold()).formula

    @functools.cached_property
    def medians(self) -> np.ndarray:
        """Of each figure, before any record."""
        [filled], distributions = self.by_expert, self.site.parameters.distributions
        return filled.with_values(np.array([distributions[i].quantiles(0.5) for i in filled.used]))

    def is_plain(self, row: int) -> bool:
        """Whether a figure is a plain number."""
        return bool(self.by_expert[0].positions[row] < 0)

    def parameter_name(self, slot: Slot) -> str:
        return slot.name

    def exact_figures(self, basis: Basis) -> list[ExactFigure]:
        """A context's CNI prior stands for the error of all the plain figures behind it."""
        if self.learns_figures:
            return super().exact_figures(basis)
        return [] if self.data.prior == "cni" else Kind.exact_figures(self, basis)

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
