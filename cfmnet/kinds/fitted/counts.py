"""The counts of a fitted model: the contexts seen, their parameters, and what a result must say of them."""

from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np

from ...core.answers import Answers, allowed_states
from ...core.distributions import Beta
from ...core.errors import InputError, first_true
from ...core.figures import percent
from ...core.fitted import ContextParts, CountsWorking, Entries, FittedCounts, Support
from ...core.kind import Basis, Evidence, Site
from ...core.names import counted, listed, spelled
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.parameters import Parameters
from ...core.records import RecordError, Records, matches_any, stacked
from ...core.wording import option
from .effects import ContextParameters, FactorEffects
from .open_records import UnseenShares
from .working import counts_working


class Debriefed(Protocol):
    """A node whose states the debriefs of failures have counted."""

    after_success: int

    def support(self, answers: Answers, state: int) -> Support | None:
        """The counts that match some answers, for one of its states."""

    def found_in_words(self, context: int) -> str:
        """What a context's own debriefs found; empty if it has none."""

    def share_in_words(self, context: int, state: int) -> str:
        """The step to the share of a context's failures that have this state."""


class ContextCounts(FittedCounts):
    """Each context is a parameter, and so are the unseen ones together."""

    joint_prior: FactorEffects | None = None
    unseen_hep = "the prior's"
    _unseen_get = "the prior"
    prior_name: str
    prior: tuple[float, float]
    """The prior HEP and the experience. With effects they only stand in."""
    positions: np.ndarray
    """Of the seen contexts' parameters, and then of the average unseen one's."""

    def __init__(self, site: Site, fitted: Records, digest: str | None, hidden: str, *, independent: bool) -> None:
        self._outcome = site.outcome and site.outcome[0]
        self._site, self.digest, self.hidden, self.independent = site, digest, hidden, independent
        later = stacked([fitted.take(np.arange(0)), *site.records], fitted.nodes)
        total, first = stacked([fitted, later.take(later.complete).merged()[0]], fitted.nodes).merged()
        self.seen = total.take(np.argsort(first))
        """The fitted counts, with those of all complete records that were learned since."""
        # Contexts that only learned records have come last, without a fitted trial.
        new = (0, len(total.trials) - len(fitted.trials))
        self.records = self.seen._replace(failures=np.pad(fitted.failures, new), trials=np.pad(fitted.trials, new))
        self._open = later.take(~later.complete)

        columns = zip(self.seen.codes.T, map(site.words.size, fitted.nodes), strict=True)
        self.trials_by_state = [np.bincount(codes, self.seen.trials, size) for codes, size in columns]
        # Half a trial more for each state keeps the unseen ones possible.
        self.frequencies = [(trials + 0.5) / (trials + 0.5).sum() for trials in self.trials_by_state]
        self.debriefs: dict[str, Debriefed] = {}

    def add_parameters(
        self, prior_name: str, prior_hep: float, experience: float, *, share_with_unseen: bool
    ) -> np.ndarray:
        """Count learning in each context (Nelson et al. 2018, Eq. 1). Returns the HEPs, the unseen contexts' last."""
        parameters, failures, trials = self._site.parameters, self.records.failures, self.records.trials
        self.prior_name, self.prior = prior_name, (prior_hep, experience)
        alpha = prior_hep * experience + np.append(failures, 0)
        beta = (1 - prior_hep) * experience + np.append(trials - failures, 0)
        heps = alpha / (alpha + beta)
        priors = list(map(Beta, heps.tolist(), alpha.tolist(), beta.tolist()))
        names = list(map(self._spelled, self.records.codes.tolist()))
        self.positions = parameters.extend([*names, "unseen contexts"], priors)
        parameters.apart.update(self.positions[:-1].tolist())

        shared = self._open if share_with_unseen else self._open.take(np.arange(0))
        self._unseen = UnseenShares(shared, self.seen, self.frequencies)
        beside = [f"unseen contexts beside {self._spelled(codes)}" for codes in self._unseen.beside]
        self._beside_positions = parameters.extend(beside, [priors[-1]] * len(beside))
        return heps

    def add_effects(self, node: str, failure: int) -> None:
        """Let the prior follow the factors' effects."""
        contexts = ContextParameters(
            self.records, self.frequencies, self.positions, self._unseen.states, self._beside_positions
        )
        self.joint_prior = FactorEffects(self._site, (node, failure), contexts, self.hidden, self.independent)
        self.unseen_hep, self._unseen_get = "what its factors suggest", "what their factors suggest"

    def _spelled(self, codes: Sequence[int]) -> str:
        return spelled({node: self._site.states[node][i] for node, i in zip(self.seen.nodes, codes, strict=True)})

    # What it adds to a result

    def matching(self, answers: Answers) -> np.ndarray:
        """Which contexts with trials the answers allow."""
        match = self.seen.trials > 0
        for factor, column in zip(self.seen.nodes, self.seen.codes.T, strict=True):
            if (answer := answers.get(factor)) is not None:
                match &= allowed_states(answer, self._site.words.size(factor))[column]
        return np.asarray(match)

    def support(self, answers: Answers, asked: tuple[str, int] | None = None) -> Support:
        if asked and asked[0] in self.debriefs and (debriefed := self.debriefs[asked[0]].support(answers, asked[1])):
            return debriefed
        match = self.matching(answers)
        return Support(int(match.sum()), int(self.seen.failures[match].sum()), int(self.seen.trials[match].sum()))

    def adds_up(self, asked: tuple[str, int], evidence: Evidence) -> bool:
        node, state = asked
        if not all(answered in self.seen.nodes or answered not in self._site.spec.nodes for answered in evidence):
            return False
        return state != self.debriefs[node].after_success if node in self.debriefs else node == self._outcome

    def working(self, network: Network, answers: Answers, parts: ContextParts) -> CountsWorking:
        return counts_working(self, network, answers, parts)

    def fix_for_contradiction(self) -> str:
        return "" if self.joint_prior else f"Fit them again with {option('prior', 'effects')}."

    def counts_by_parameter(self) -> Mapping[int, tuple[int, int]]:
        counts = zip([*self.records.failures.tolist(), 0], [*self.records.trials.tolist(), 0], strict=True)
        return dict(zip(self.positions.tolist(), counts, strict=True))

    def effects(self) -> Mapping[tuple[str, str], int]:
        return self.joint_prior.ratios if self.joint_prior else {}

    def estimated_prior(self, parameters: Parameters) -> dict[str, float]:
        if not self.joint_prior:
            return {}
        (experience,) = parameters.quantiles(self.joint_prior.experience, [0.5])
        return {"prior_hep": float(parameters.mean[self.positions[-1]]), "experience": experience}

    def notes(self, basis: Basis) -> list[Note]:
        """What must be said beside a HEP."""
        notes = []
        if not self.matching(basis.answers).any():
            problem = f"This context is unseen: no trial matches the evidence, so the HEP is {self.unseen_hep}."
            notes.append(Note(Topic.DATA, problem))
        elif basis.share.any() and (unseen := 1 - np.nansum(basis.share[self.positions[:-1]])) >= 0.005:
            share = percent(unseen).capitalize()
            problem = f"{share} of this HEP comes from unseen contexts, which get {self._unseen_get}."
            notes.append(Note(Topic.DATA, problem))
        if open_trials := int(self._open.trials.sum()):
            problem = (
                f"The model has also learned from {counted(open_trials, 'trial')} with an unknown factor, which the "
                "matching counts leave out."
            )
            notes.append(Note(Topic.DATA, problem))
        if basis.interval and not self.joint_prior and (wider := self._widening(basis)) >= 1.25:
            problem = (
                "The interval takes the contexts' common prior as known. That prior rests on "
                f"{counted(self.seen.failures.sum(), 'failure')}, and its own uncertainty would make the interval "
                f"about {wider:.1f} times as wide."
            )
            notes.append(Note(Topic.INTERVAL, problem))
        return notes

    def _widening(self, basis: Basis) -> float:
        """To first order. An error in the prior's mean moves all contexts together, and does not average out."""
        parameters = basis.network.parameters
        size = np.array([sum(parameters.distributions[i].shapes or ()) for i in self.positions.tolist()])
        mean = parameters.mean[self.positions]
        weight = basis.share[self.positions] / mean
        variance = float(weight**2 @ (mean * (1 - mean) / (size + 1)))
        if not variance:
            return 1.0
        moved = float(weight @ np.minimum(size[-1] / size, 1)) * mean[-1]
        return float(np.sqrt(1 + moved**2 * (1 - mean[-1]) / (self.seen.failures.sum() + 0.5) / variance))

    # Learning

    def check_learning(self, records: Records, frequencies: bool) -> None:
        if records.unsure:
            raise InputError("A fitted model cannot learn from unsure answers.", "Write the state, or ? for unknown.")
        if frequencies:
            raise InputError(
                "A fitted model already takes its frequencies from its counts.", f"Drop {option('frequencies', True)}."
            )

    def place_records(self, records: Records) -> Mapping[str, np.ndarray]:
        """A record with open factors is shared among the contexts that match it, so one must."""
        codes = records.widened(self.seen.nodes).codes
        if (row := first_true(~matches_any(codes, self.seen.codes))) is not None:
            raise RecordError(
                row,
                "this record matches no context seen, and is too incomplete to be a new one.",
                f"Fill in: {listed(np.array(self.seen.nodes)[codes[row] < 0])}.",
            )
        number = {tuple(context): i for i, context in enumerate(self.seen.codes.tolist())}
        return {self.hidden: np.array([number.get(tuple(context), -1) for context in codes.tolist()], dtype=int)}

    def share_out(self, records: Records, entries: Entries) -> Entries:
        unseen = int(self.positions[-1]) if self.independent else None
        return self._unseen.share_out(records, entries, self._beside_positions, unseen)
