"""`contexts`: a HEP for each context seen, fitted to counts. docs/methods/fitting.md explains both forms.

A hidden node has a state for each context seen and one for all others, so the tables grow with the data
and not with the product of the factors' states.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..core.answers import Answers
from ..core.distributions import Beta
from ..core.errors import InputError, KeyedError, first_true
from ..core.figures import percent
from ..core.kind import Basis, Entries, Item, Kind, Listing, Support
from ..core.limits import check_table_size
from ..core.names import counted, listed, spelled
from ..core.network import Network
from ..core.parameters import Parameters
from ..core.records import RecordError, Records, distinct_rows, matches_any, read_records, stacked
from ..core.schema import Counts, Positive, Text
from ..core.tables import Table, hep_table
from ..core.wording import option
from .bare import Bare
from .equations import by_context
from .fitted.effects import FactorEffects, Fitted
from .fitted.open_records import Beyond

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

    def numbers(self) -> int:
        return 0

    def describe(self) -> Listing:
        return Listing("Frequencies: as in the counts.")

    def questions(self) -> Iterable[Item]:
        return super().questions() if self.independent else ()


class Contexts(Kind):
    """Count learning in each context (Nelson et al. 2018, Eq. 1), and the prior for all that are unseen."""

    fields = {"contexts": (ContextKeys, "Counts by context, as `cfmnet fit` writes them.")}
    stage = 1
    lost_in_export = "the counts behind the numbers"
    no_improvements = "in observed counts, a difference between contexts is not an effect"
    data: ContextKeys
    counts: Records
    """One row a context: the fitted counts, with those of all complete records that were learned since."""
    hidden: str
    """The name of the hidden node."""

    def build(self) -> Table:
        failure, fitted = self.two_state_target(), self._read_counts()
        self.site.causes[self.name] = fitted.nodes
        self._add_factors()
        prior_hep, experience = self._prior(fitted)
        alpha = prior_hep * experience + np.append(fitted.failures, 0)
        beta = (1 - prior_hep) * experience + np.append(fitted.trials - fitted.failures, 0)
        hep = alpha / (alpha + beta)
        names = list(map(self._spelled, fitted.codes.tolist()))
        priors = list(map(Beta, hep.tolist(), alpha.tolist(), beta.tolist()))
        self._positions = self.site.parameters.extend([*names, "unseen contexts"], priors)
        self.site.parameters.apart.update(self._positions[:-1].tolist())
        self._fitted = fitted
        beside = [f"unseen contexts beside {self._spelled(codes)}" for codes in self._beyond.beside]
        self._beyond_positions = self.site.parameters.extend(beside, [priors[-1]] * len(beside))
        if self.samples_itself:
            contexts = Fitted(fitted, self._frequencies, self._positions, self._beyond.states, self._beyond_positions)
            self._effects = FactorEffects(self, contexts, self.hidden, self.data.independent)
        return hep_table((self.hidden,), self._positions, hep, failure)

    def _prior(self, fitted: Records) -> tuple[float, float]:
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
        self.samples_itself = True
        return (fitted.failures.sum() + 0.5) / (fitted.trials.sum() + 1), 1.0

    def _spelled(self, codes: Sequence[int]) -> str:
        return spelled({node: self.site.states[node][i] for node, i in zip(self.counts.nodes, codes, strict=True)})

    def _read_counts(self) -> Records:
        """The fitted counts. Contexts that only learned records have come last, without a trial."""
        own = read_records(self.data, self.site.words)
        if not own.nodes or not own.trials.sum():
            raise InputError("'contexts' needs at least one column and one trial.")
        if self.name in own.nodes:
            raise KeyedError("The target and what follows from it cannot be among the columns.", path=("columns",))
        if (row := first_true(~own.complete)) is not None:
            raise KeyedError("A fitted context must give a state for every column.", path=("rows", row))
        first, group = distinct_rows(list(own.codes.T), len(own.trials))
        if (row := first_true(first[group] != np.arange(len(group)))) is not None:
            raise KeyedError(
                f"This context repeats row {first[group[row]] + 1}.", "Add up their counts.", path=("rows", row)
            )
        later = stacked([own.take(np.arange(0)), *self.site.records], own.nodes)
        total, first = stacked([own, later.take(later.complete).merged()[0]], own.nodes).merged()
        self.counts = total.take(np.argsort(first))
        self._open_trials = int(later.trials[~later.complete].sum())
        # Half a trial more for each state keeps the unseen ones possible.
        sizes = map(self.site.words.size, own.nodes)
        trials = [
            np.bincount(c, self.counts.trials, size) + 0.5 for c, size in zip(self.counts.codes.T, sizes, strict=True)
        ]
        self._frequencies = [by_state / by_state.sum() for by_state in trials]
        shared = self.data.prior == "effects" or any(batch.unseen_contexts for batch in self.site.spec.learned)
        self._beyond = Beyond(later.take(~later.complete & shared), self.counts, self._frequencies)
        new = (0, len(total.trials) - len(own.trials))
        return self.counts._replace(failures=np.pad(own.failures, new), trials=np.pad(own.trials, new))

    def _add_factors(self) -> None:
        """The tables of the factors and of the hidden nodes."""
        site, count = self.site, len(self.counts.trials)
        self.hidden = self._free_name("context")
        site.states[self.hidden] = _hidden_states(count)
        for j, factor in enumerate(self.counts.nodes):
            if factor in site.tables and not self.data.independent:
                raise InputError(
                    f"The contexts are weighed as seen, so the numbers of {factor} would have no effect.",
                    "Remove them, or set 'independent: true' under the target's contexts.",
                )
            if factor not in site.tables:
                site.kinds[factor] = kind = Factor(factor, site)
                kind.independent = self.data.independent
                site.tables[factor], site.causes[factor] = self._factor_table(j), ()
        if self.data.independent:
            self._add_chain()
        else:
            site.tables[self.hidden] = Table((), np.append(self.counts.trials / self.counts.trials.sum(), _VANISHING))

    def _factor_table(self, column: int) -> Table:
        factor, codes = self.counts.nodes[column], self.counts.codes[:, column]
        size = self.site.words.size(factor)
        if self.data.independent:
            return Table((), self._frequencies[column])
        check_table_size(factor, (len(codes) + 1, size))
        return Table((self.hidden,), np.vstack([codes[:, None] == np.arange(size), self._frequencies[column]]))

    def _add_chain(self) -> None:
        """Hidden nodes that read one factor each, and keep track of the seen contexts that still match."""
        count, factors = len(self.counts.trials), self.counts.nodes
        before, width, previous = np.zeros(count, dtype=int), 1, None
        for j, (factor, codes) in enumerate(zip(factors, self.counts.codes.T, strict=True)):
            last = j == len(factors) - 1
            name = self.hidden if last else self._free_name(f"context_{j + 1}")
            after = np.arange(count) if last else distinct_rows([before, codes], count)[1]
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
        if not self.samples_itself:
            prior = (
                f"a {self.data.prior} prior with HEP {self.data.prior_hep:g} that is worth {self.data.experience:g} "
                "trials"
            )
        return Listing(f"Counts in {counted(len(self.data.rows), 'context')}, on {prior}. {form}")

    def short_name(self, parameter: str) -> str:
        return by_context.short_name(self, parameter)

    def own_counts(self) -> Mapping[int, tuple[int, int]]:
        counts = zip([*self._fitted.failures.tolist(), 0], [*self._fitted.trials.tolist(), 0], strict=True)
        return dict(zip(self._positions.tolist(), counts, strict=True))

    def parameter_remark(self) -> str:
        return by_context.SHORT_NAMES

    def matching(self, answers: Answers) -> np.ndarray:
        """Which contexts with trials the answers allow."""
        match = self.counts.trials > 0
        for factor, column in zip(self.counts.nodes, self.counts.codes.T, strict=True):
            if (answer := answers.get(factor)) is not None:
                match &= np.array(answer)[column] > 0 if isinstance(answer, tuple) else column == answer
        return np.asarray(match)

    def support(self, answers: Answers, state: int | None) -> Support:
        match = self.matching(answers)
        return Support(int(match.sum()), int(self.counts.failures[match].sum()), int(self.counts.trials[match].sum()))

    def notes(self, basis: Basis) -> list[str]:
        notes = []
        prior = "what their factors suggest" if self.samples_itself else "the prior"
        if not self.matching(basis.answers).any():
            hep = "what its factors suggest" if self.samples_itself else "the prior's"
            notes.append(f"This context is unseen: no trial matches the evidence, so the HEP is {hep}.")
        elif basis.share.any() and (unseen := 1 - np.nansum(basis.share[self._positions[:-1]])) >= 0.005:
            notes.append(f"{percent(unseen).capitalize()} of this HEP comes from unseen contexts, which get {prior}.")
        if self._open_trials:
            notes.append(
                f"The model has also learned from {counted(self._open_trials, 'trial')} with an unknown factor, "
                "which the matching counts leave out."
            )
        if basis.interval and not self.samples_itself and (wider := self._widening(basis)) >= 1.25:
            notes.append(
                "The interval takes the contexts' common prior as known. That prior rests on "
                f"{counted(self.counts.failures.sum(), 'failure')}, and its own uncertainty would make the interval "
                f"about {wider:.1f} times as wide."
            )
        return notes

    def _widening(self, basis: Basis) -> float:
        """To first order. An error in the prior's mean moves all contexts together, and does not average out."""
        parameters = basis.network.parameters
        size = np.array([sum(parameters.distributions[i].shapes or ()) for i in self._positions.tolist()])
        mean = parameters.mean[self._positions]
        weight = basis.share[self._positions] / mean
        variance = float(weight**2 @ (mean * (1 - mean) / (size + 1)))
        if not variance:
            return 1.0
        moved = float(weight @ np.minimum(size[-1] / size, 1)) * mean[-1]
        return float(np.sqrt(1 + moved**2 * (1 - mean[-1]) / (self.counts.failures.sum() + 0.5) / variance))

    def effects(self) -> Mapping[tuple[str, str], int]:
        return self._effects.ratios if self.samples_itself else {}

    def estimated_prior(self, parameters: Parameters) -> dict[str, float]:
        if not self.samples_itself:
            return {}
        (experience,) = parameters.quantiles(self._effects.experience, [0.5])
        return {"prior_hep": float(parameters.mean[self._positions[-1]]), "experience": experience}

    def sample(self, counts: np.ndarray, records: Records, entries: Entries) -> dict[str, np.ndarray]:
        return self._effects.sample(counts, records, entries)

    def sampled(self, network: Network, arrays: Mapping[str, np.ndarray]) -> Network:
        return self._effects.sampled(network, arrays)

    def fitted_table(self) -> tuple[str | None, Records]:
        return self.data.digest, self._fitted

    def share_out(self, records: Records, entries: Entries) -> Entries:
        unseen = int(self._positions[-1]) if self.data.independent else None
        return self._beyond.share_out(records, entries, self._beyond_positions, unseen)

    def place_records(self, records: Records) -> Mapping[str, np.ndarray]:
        """A record with open factors is shared among the contexts that match it, so one must."""
        own = records.widened(self.counts.nodes)
        if (row := first_true(~matches_any(own.codes, self.counts.codes))) is not None:
            raise RecordError(
                row,
                "this record matches no context seen, and is too incomplete to be a new one.",
                f"Fill in: {listed(np.array(own.nodes)[own.codes[row] < 0])}.",
            )
        number = {tuple(row): i for i, row in enumerate(self.counts.codes.tolist())}
        return {self.hidden: np.array([number.get(tuple(row), -1) for row in own.codes.tolist()], dtype=int)}

    def check_learning(self, records: Records, frequencies: bool) -> None:
        if records.unsure:
            raise InputError("A fitted model cannot learn from unsure answers.", "Write the state, or ? for unknown.")
        if frequencies:
            raise InputError(
                "A fitted model already takes its frequencies from its counts.", f"Drop {option('frequencies', True)}."
            )


def _hidden_states(count: int) -> tuple[str, ...]:
    return (*(f"c{i + 1}" for i in range(count)), UNSEEN)
