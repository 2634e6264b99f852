"""The levels that hold for a set of events without a combination of its own, and what one would do to the total."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...risk.joint_heps import after_failure
from ...risk.set_heps import SetHep, SetHeps
from ...risk.total import Events, RiskTotal
from ...study.checked import CheckedStudy
from ...study.evaluation import Evaluation
from ...study.levels import Combination, Link


def combination_of(study: CheckedStudy, events: Sequence[str]) -> str | None:
    """The name of the study's combination of these events, in any order."""
    members = set(events)
    return next((name for name, given in study.combinations.items() if members == set(given.events)), None)


def _with_combinations(evaluation: Evaluation, combinations: Mapping[str, Combination]) -> Evaluation:
    return evaluation.of(replace(evaluation.study, combinations=combinations))


def without_own(evaluation: Evaluation, events: Sequence[str]) -> Evaluation:
    """The study without its combination of these events."""
    if not (own := combination_of(evaluation.study, events)):
        return evaluation
    return _with_combinations(evaluation, {n: c for n, c in evaluation.study.combinations.items() if n != own})


def derived(evaluation: Evaluation, events: Sequence[str]) -> SetHep:
    """What holds for these events without a combination of their own."""
    return SetHeps(without_own(evaluation, events)).of(events)


def taken_over(evaluation: Evaluation, set_hep: SetHep) -> Combination:
    """A combination with the order and the levels that hold for a set."""

    def as_answers(event: str) -> Link:
        """From the combination within the set that gives the event the highest HEP in this way."""
        within = (c for c in evaluation.study.combinations.values() if set(c.events) < set(set_hep.events))
        steps = (step for c in within if c.is_assessed for step in zip(c.events[1:], c.links, strict=True))
        links = [link for later, link in steps if later == event and link.changes]
        return max(links, key=lambda link: after_failure(evaluation, event, 0.0, link))

    levels = zip(set_hep.events[1:], set_hep.levels, strict=True)
    links = tuple(as_answers(event) if level == "answers" else Link(level, "") for event, level in levels)
    return Combination(set_hep.events, links, evaluation.study.spec.minimum_joint_hep)


def with_taken_over(evaluation: Evaluation, set_hep: SetHep) -> Evaluation:
    """The study with such a combination."""
    return _with_combinations(evaluation, {**evaluation.study.combinations, "": taken_over(evaluation, set_hep)})


def sets_holding(risk: RiskTotal, events: Sequence[str]) -> list[Events]:
    """The sets of the cut sets that have all these events, their own set included."""
    return [members for members in risk.sets_with.get(events[0], ()) if set(events) <= set(members)]


def total_under(risk: RiskTotal, other: Evaluation, events: Sequence[str]) -> float:
    """For a study that differs only in its combination of these events."""
    set_heps = SetHeps(other)
    moved = {members: risk.hardware[members] * set_heps.of(members).joint for members in sets_holding(risk, events)}
    return math.fsum((risk.terms | moved).values())
