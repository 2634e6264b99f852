"""`contexts`: a HEP for each context seen, fitted to counts. docs/methods/fitting.md explains both forms.

A hidden node has a state for each context seen and one for all others, so the tables grow with the data
and not with the product of the factors' states.
"""

from collections.abc import Iterable
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..core.errors import InputError, KeyedError, first_true
from ..core.figures import count, figure
from ..core.kind import Basis, ExactFigure, Item, Kind, Listing
from ..core.limits import check_table_size
from ..core.names import counted
from ..core.notes import Note
from ..core.records import Records, distinct_rows, read_records
from ..core.schema import Counts, Positive, Text
from ..core.tables import Table, hep_table
from .bare import Bare
from .equations import by_context
from .fitted.counts import ContextCounts

UNSEEN = "unseen"
_VANISHING = 1e-15


class ContextKeys(Counts):
    """A HEP for each context seen, as `cfmnet fit` writes it."""

    prior: Literal["effects", "pooled", "flat"]
    prior_hep: Annotated[float, Field(gt=0, lt=1)] | None = None
    experience: Positive | None = None
    """How many trials the prior is worth. The prior `effects` estimates this and the HEP, and takes neither."""
    digest: Text | None = None
    """A hash of the table that was fitted, so that it is not learned a second time."""
    independent: bool = False
    """Take the factors as independent, instead of weighing the contexts by their trials."""


class Factor(Bare):
    """A column of the counts, which also tell how often its states occur."""

    independent = False
    trials: np.ndarray
    """By state."""

    def numbers(self) -> int:
        return 0

    def describe(self) -> Listing:
        if not self.independent:
            return Listing("Frequencies: as in the counts.")
        total = f"({count(self.trials.sum())} + {len(self.trials)} × 0.5)"
        steps = [
            f"{state} ({count(trials)} + 0.5) / {total} = {figure((trials + 0.5) / (self.trials + 0.5).sum(), 4)}"
            for state, trials in zip(self.node.states, self.trials, strict=True)
        ]
        return Listing(f"Frequencies: as in the counts, with half a trial more for each state: {'; '.join(steps)}.")

    def questions(self) -> Iterable[Item]:
        return super().questions() if self.independent else ()


class Contexts(Kind):
    """The table of the target, and those of the factors and the hidden nodes. `fitted` has the counts."""

    fields = {"contexts": (ContextKeys, "Counts by context, as `cfmnet fit` writes them.")}
    stage = 1
    lost_in_export = "the counts behind the numbers"
    data: ContextKeys
    fitted: ContextCounts

    def build(self) -> Table:
        failure, counts, hidden = self.two_state_target(), self._read_counts(), self._free_name("context")
        self.site.causes[self.name] = counts.nodes
        self.fitted = ContextCounts(self.site, counts, self.data.digest, hidden, independent=self.data.independent)
        self._add_factors()
        with_effects = self.data.prior == "effects"
        shared = with_effects or any(batch.unseen_contexts for batch in self.site.spec.learned)
        heps = self.fitted.add_parameters(self.data.prior, *self._prior(counts), share_with_unseen=shared)
        if with_effects:
            self.fitted.add_effects(self.name, failure)
        return hep_table((hidden,), self.fitted.positions, heps, failure)

    def _prior(self, counts: Records) -> tuple[float, float]:
        """The HEP and the experience. With effects they only stand in, until the draws are there."""
        given = [word for word in ("prior_hep", "experience") if getattr(self.data, word)]
        if self.data.prior != "effects":
            if len(given) < 2:
                raise InputError(f"A {self.data.prior} prior needs 'prior_hep' and 'experience'.", "Add them.")
            return self.data.prior_hep or 0, self.data.experience or 0
        if given:
            raise KeyedError(
                f"The prior 'effects' estimates '{given[0]}' from the counts.", "Remove it.", path=(given[0],)
            )
        return (counts.failures.sum() + 0.5) / (counts.trials.sum() + 1), 1.0

    def _read_counts(self) -> Records:
        counts = read_records(self.data, self.site.words)
        if not counts.nodes or not counts.trials.sum():
            raise InputError("'contexts' needs at least one column and one trial.")
        if self.name in counts.nodes:
            raise KeyedError("The target and what follows from it cannot be among the columns.", path=("columns",))
        if (row := first_true(~counts.complete)) is not None:
            raise KeyedError("A fitted context must give a state for every column.", path=("rows", row))
        first, group = distinct_rows(list(counts.codes.T), len(counts.trials))
        if (row := first_true(first[group] != np.arange(len(group)))) is not None:
            raise KeyedError(
                f"This context repeats row {first[group[row]] + 1}.", "Add up their counts.", path=("rows", row)
            )
        return counts

    def _add_factors(self) -> None:
        """The tables of the factors and of the hidden nodes."""
        site = self.site
        site.states[self.fitted.hidden] = _hidden_states(len(self.fitted.seen.trials))
        for j, factor in enumerate(self.fitted.seen.nodes):
            if factor in site.tables and not self.data.independent:
                raise InputError(
                    f"The contexts are weighed as seen, so the numbers of {factor} would have no effect.",
                    "Remove them, or set 'independent: true' under the target's contexts.",
                )
            if factor not in site.tables:
                site.kinds[factor] = kind = Factor(factor, site)
                kind.independent, kind.trials = self.data.independent, self.fitted.trials_by_state[j]
                site.tables[factor], site.causes[factor] = self._factor_table(j), ()
        if self.data.independent:
            self._add_chain()
        else:
            site.tables[self.fitted.hidden] = Table(
                (), np.append(self.fitted.seen.trials / self.fitted.seen.trials.sum(), _VANISHING)
            )

    def _factor_table(self, column: int) -> Table:
        factor, codes = self.fitted.seen.nodes[column], self.fitted.seen.codes[:, column]
        size = self.site.words.size(factor)
        if self.data.independent:
            return Table((), self.fitted.frequencies[column])
        check_table_size(factor, (len(codes) + 1, size))
        return Table(
            (self.fitted.hidden,), np.vstack([codes[:, None] == np.arange(size), self.fitted.frequencies[column]])
        )

    def _add_chain(self) -> None:
        """Hidden nodes that read one factor each, and keep track of the seen contexts that still match."""
        contexts, factors = len(self.fitted.seen.trials), self.fitted.seen.nodes
        before, width, previous = np.zeros(contexts, dtype=int), 1, None
        for j, (factor, codes) in enumerate(zip(factors, self.fitted.seen.codes.T, strict=True)):
            last = j == len(factors) - 1
            name = self.fitted.hidden if last else self._free_name(f"context_{j + 1}")
            after = np.arange(contexts) if last else distinct_rows([before, codes], contexts)[1]
            size = int(after.max()) + 2
            check_table_size(name, (width, self.site.words.size(factor), size))
            step = np.full((width, self.site.words.size(factor)), size - 1)
            step[before, codes] = after
            values = (step[..., None] == np.arange(size)).astype(float)
            self.site.tables[name] = Table((previous, factor), values) if previous else Table((factor,), values[0])
            self.site.states[name] = _hidden_states(size - 1)
            before, width, previous = after, size, name

    def _free_name(self, name: str) -> str:
        while self.site.words.nodes.find(name) is not None:
            name += "_seen"
        return name

    def numbers(self) -> int:
        return len(self.data.rows)

    def describe(self) -> Listing:
        form = "The factors are independent." if self.data.independent else "Contexts are weighed by their trials."
        prior = "a prior that follows the factors' effects"
        if self.data.prior != "effects":
            prior = (
                f"a {self.data.prior} prior with HEP {self.data.prior_hep:g} that is worth {self.data.experience:g} "
                "trials"
            )
        return Listing(f"Counts in {counted(len(self.data.rows), 'context')}, on {prior}. {form}")

    def short_name(self, parameter: str) -> str:
        return by_context.short_name(self, parameter)

    def parameter_remark(self) -> str:
        return by_context.SHORT_NAMES

    def notes(self, basis: Basis) -> list[Note]:
        return self.fitted.notes(basis)

    def exact_figures(self, basis: Basis) -> list[ExactFigure]:
        is_weighed = np.any(basis.dependence.exact_columns.get(self.fitted.hidden, False))
        return [ExactFigure("frequencies", "the contexts in the counts")] if is_weighed else []


def _hidden_states(contexts: int) -> tuple[str, ...]:
    return (*(f"c{i + 1}" for i in range(contexts)), UNSEEN)
