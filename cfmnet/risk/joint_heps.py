"""The joint HEP of events that stand in one cut set. docs/methods/combinations.md has the rules."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import under
from ..inference.uncertainty import uncertainty
from ..study import floors
from ..study.evaluation import Evaluation
from ..study.events import ALL, for_draws, with_joint_gate
from ..study.levels import Combination
from ..study.network import FAILS
from ..study.schema import Level
from ..study.spread import Spread
from ..study.tasks import conditional

_REASONS = {"dependence": "the levels", "network": "shared tasks or context", "minimum": "the minimum joint HEP"}
"""In words, the three terms of which the largest decides."""


class Joint(NamedTuple):
    """A combination's figures."""

    combination: Combination
    means: list[float]
    conditional: list[float]
    """For each event after the first."""
    terms: dict[str, float]
    """By the keys of `_REASONS`."""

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
        """Of terms that differ only by rounding, the first."""
        return next(word for word, term in self.terms.items() if term >= max(self.terms.values()) * (1 - 1e-12))

    @property
    def reason(self) -> str:
        """The term that decides, in words."""
        return _REASONS[self.decided_by]

    @property
    def multiplier(self) -> float | None:
        """What a cut set with these events is to be multiplied by."""
        return self.joint / self.independent if self.independent > 1e-300 else None


def joint_hep(evaluation: Evaluation, name: str) -> Joint:
    """Of one of the study's combinations."""
    combination = evaluation.study.combinations[name]
    with under("combinations", name):
        levels = combination.levels()
    means = [evaluation.event(event).spread.mean for event in combination.events]
    later = [conditional(mean, level) for mean, level in zip(means[1:], levels, strict=True)]
    terms = {
        "dependence": means[0] * math.prod(later),
        "network": evaluation.at_means(combination.events),
        "minimum": evaluation.study.spec.minimum_joint_hep,
    }
    return Joint(combination, means, later, terms)


def joint_spread(evaluation: Evaluation, joint: Joint) -> Spread:
    """The draws of the term that decides, or under the minimum those of the larger other, scaled to the joint HEP."""
    study, samples, seed = evaluation.study, evaluation.samples, evaluation.seed
    events = joint.combination.events
    engine, known = for_draws(with_joint_gate(study, events, uncertain=True), samples, seed)
    by_levels = joint.terms["dependence"] >= joint.terms["network"] * (1 - 1e-12)
    spreads = [uncertainty(engine, (name, FAILS), known, samples, seed) for name in (events if by_levels else [ALL])]
    if not (size := min(len(spread.samples) for spread in spreads)):
        return Spread(joint.joint)
    first, *later = (spread.samples[:size] for spread in spreads)
    levels: Sequence[Level] = joint.combination.levels() if by_levels else []
    draws = first * np.prod([conditional(p, level) for p, level in zip(later, levels, strict=True)], axis=0)
    return Spread.around(joint.joint, floors.scaled(draws, float(draws.mean()), joint.joint))
