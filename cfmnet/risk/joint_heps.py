"""The joint HEP of events that stand in one cut set. docs/methods/combinations.md has the rules."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..inference.uncertainty import uncertainty
from ..study import floors
from ..study.checked import CheckedStudy, Gate
from ..study.events import for_draws
from ..study.levels import Combination
from ..study.network import FAILS, Part
from ..study.schema import Level
from ..study.spread import Spread
from ..study.tasks import conditional

REASONS = {"dependence": "the levels", "network": "shared tasks or context", "minimum": "the minimum joint HEP"}
"""In words, the three terms of which the largest decides."""
_ALL = "#all"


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
        """Of terms that differ only by rounding, the first."""
        return next(word for word, term in self.terms.items() if term >= max(self.terms.values()) * (1 - 1e-12))

    @property
    def multiplier(self) -> float | None:
        """What a cut set with these events is to be multiplied by."""
        return self.joint / self.independent if self.independent > 1e-300 else None


def joint_of(combination: Combination, means: list[float], in_network: float, minimum: float) -> Joint:
    """From the events' means, and the probability that all of them happen in the study's network."""
    later = [conditional(mean, level) for mean, level in zip(means[1:], combination.levels(), strict=True)]
    terms = {"dependence": means[0] * math.prod(later), "network": in_network, "minimum": minimum}
    return Joint(combination, means, later, terms)


def all_happen(study: CheckedStudy, events: Sequence[str]) -> float:
    """The exact probability at the parameters' means, with the floors in force."""
    (engine, known), _ = floors.at_means(_with_gate(study, events, uncertain=False))
    return float(engine.posterior((_ALL,), known)[FAILS])


def spread_of(study: CheckedStudy, joint: Joint, samples: int, seed: int) -> Spread:
    """The draws of the term that decides, or under the minimum those of the larger other, scaled to the joint HEP."""
    events = joint.combination.events
    engine, known = for_draws(_with_gate(study, events, uncertain=True), samples, seed)
    by_levels = joint.terms["dependence"] >= joint.terms["network"] * (1 - 1e-12)
    spreads = [uncertainty(engine, (name, FAILS), known, samples, seed) for name in (events if by_levels else [_ALL])]
    if not (size := min(len(spread.samples) for spread in spreads)):
        return Spread(joint.joint)
    first, *later = (spread.samples[:size] for spread in spreads)
    levels: Sequence[Level] = joint.combination.levels() if by_levels else []
    draws = first * np.prod([conditional(p, level) for p, level in zip(later, levels, strict=True)], axis=0)
    return Spread.around(joint.joint, floors.scaled(draws, float(draws.mean()), joint.joint))


def _with_gate(study: CheckedStudy, events: Sequence[str], *, uncertain: bool) -> Part:
    return Part(study, events, uncertain=uncertain, above={_ALL: Gate("all", tuple(events), 0.0, _ALL)})
