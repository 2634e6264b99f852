"""The joint HEP of a combination that the study assesses. docs/methods/combinations.md has the rules."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.errors import under
from ..core.figures import figure
from ..core.names import listed
from ..core.notes import Note, Topic
from ..inference.uncertainty import uncertainty
from ..study import floors
from ..study.evaluation import Evaluation
from ..study.events import ALL, for_draws, with_joint_gate
from ..study.levels import Combination, Link
from ..study.network import FAILS
from ..study.spread import Spread
from ..study.tasks import conditional

REASONS = {"dependence": "the levels", "network": "shared tasks or context", "minimum": "the minimum joint HEP"}
"""In words, the three terms of which the largest decides."""


class Joint(NamedTuple):
    """A combination's figures."""

    combination: Combination
    means: list[float]
    conditional: list[float]
    """For each event after the first."""
    terms: dict[str, float]
    """By the keys of `REASONS`."""

    @property
    def independent(self) -> float:
        """What a fault tree would take."""
        return math.prod(self.means)

    @property
    def joint(self) -> float:
        """The largest of the terms."""
        return self.terms[self.decided_by]

    @property
    def decided_by(self) -> str:
        """The key of the largest term."""
        return largest(self.terms)

    @property
    def reason(self) -> str:
        """The term that decides, in words."""
        return REASONS[self.decided_by]

    @property
    def multiplier(self) -> float | None:
        """What a cut set with these events is to be multiplied by."""
        return self.joint / self.independent if self.independent > 1e-300 else None

    @property
    def how(self) -> str:
        """How the joint HEP came about, in a sentence."""
        steps = in_words(self.combination.events, (None, *self.combination.links))
        return f"Assessed: {steps}; decided by {self.reason}."

    @property
    def notes(self) -> list[Note]:
        """What a reader would not expect of it."""
        means = dict(zip(self.combination.events, self.means, strict=True))
        return list(passing_notes(means, self.joint, self.decided_by))


def joint_hep(evaluation: Evaluation, name: str, means: Mapping[str, float] = {}) -> Joint:
    """Of one of the study's combinations. `means` takes the place of some events' means."""
    combination = evaluation.study.combinations[name]
    if not combination.is_assessed:
        with under("combinations", name):
            combination.levels()
    events = combination.events
    heps = [means[event] if event in means else evaluation.mean(event) for event in events]
    with under("combinations", name, "levels"):
        later = [after_failure(evaluation, *step) for step in zip(events[1:], heps[1:], combination.links, strict=True)]
    terms = {
        "dependence": heps[0] * math.prod(later),
        "network": evaluation.at_means(events, means),
        "minimum": combination.minimum,
    }
    return Joint(combination, heps, later, terms)


def after_failure(evaluation: Evaluation, event: str, mean: float, link: Link) -> float:
    """An event's conditional HEP. It is never below `mean`, and that is what it is without a level."""
    if link.level == "answers":
        return max(mean, evaluation.mean_after(event, link.changes))
    return conditional(mean, link.level) if link.level else mean


def largest(terms: Mapping[str, float]) -> str:
    """The key of the largest term; of those that differ only by rounding, the first."""
    least = max(terms.values()) * (1 - 1e-12)
    return next(word for word, term in terms.items() if term >= least)


def in_words(events: Sequence[str], links: Sequence[Link | None], *, on_a_page: bool = False) -> str:
    """Events in their order, each with its level and the reason for it. None stands for the first."""
    steps = []
    for event, link in zip(events, links, strict=True):
        reason = ((on_a_page and link.page_reason) or link.reason) if link else ""
        words = ": ".join(filter(None, [link.level or "no level", reason.rstrip(".")])) if link else ""
        steps.append(f"{event} ({words})" if words else event)
    return ", then ".join(steps)


def passing_notes(means: Mapping[str, float], joint: float, decided_by: str) -> Iterator[Note]:
    """All events together cannot be more likely than one of them, but a rule can make them so."""
    digits = 6 if any(mean < joint < 1.01 * mean for mean in means.values()) else 3
    passed = [f"{event} ({figure(mean, digits)})" for event, mean in means.items() if joint > mean * (1 + 1e-9)]
    if passed and decided_by != "network":
        why = (
            "The minimum joint HEP lifts it there."
            if decided_by == "minimum"
            else "That is THERP's rule: a level raises a later event's HEP, and leaves its own mean as it is."
        )
        problem = f"The joint HEP, {figure(joint, digits)}, is above the mean of {listed(passed, 4)}. {why}"
        yield Note(Topic.DEPENDENCE, problem)


def joint_spread(evaluation: Evaluation, joint: Joint) -> Spread:
    """The draws of the term that decides, or under the minimum those of the larger other, scaled to the joint HEP."""
    study, samples, seed = evaluation.study, evaluation.samples, evaluation.seed
    events = joint.combination.events
    engine, known = for_draws(with_joint_gate(study, events, uncertain=True), samples, seed)
    by_levels = joint.terms["dependence"] >= joint.terms["network"] * (1 - 1e-12)
    spreads = [uncertainty(engine, (name, FAILS), known, samples, seed) for name in (events if by_levels else [ALL])]
    if not (size := min(len(spread.samples) for spread in spreads)):
        return Spread(joint.joint)
    draws, *later = (spread.samples[:size] for spread in spreads)
    for p, level, mean in zip(later, joint.combination.levels(), joint.conditional, strict=False):
        if level != "answers":
            draws = draws * conditional(p, level)
        else:
            draws = draws * (floors.scaled(p, float(p.mean()), mean) if p.any() else mean)
    return Spread.around(joint.joint, floors.scaled(draws, float(draws.mean()), joint.joint))
