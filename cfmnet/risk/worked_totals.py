"""The steps from the events' means to a risk model's total and to their importance, for a reviewer to follow."""

import math
from typing import NamedTuple

from .importance import means_if_certain
from .set_heps import SetHep
from .total import Events, RiskTotal

MOST_SETS = 1000
"""Beyond these, the sets that add least are given as one sum."""
_MOST_TERMS = 30


class WorkedSet(NamedTuple):
    """The cut sets that hold the same events of the study."""

    number: int
    """Its rank by what it adds to the total, from 1."""
    events: Events
    cut_sets: int
    as_given: list[tuple[float, list[float]]]
    """For each way in which the cut sets name these events: their sum in the file, and the held values."""
    hardware: float
    joint: float
    set_hep: SetHep | None
    """For two events or more."""

    @property
    def total(self) -> float:
        """What it adds to the risk model's."""
        return self.hardware * self.joint


class WorkedImportance(NamedTuple):
    """The sums behind one event's Fussell-Vesely and RAW."""

    sets: list[WorkedSet]
    """The largest of those that hold the event."""
    other_sets: float
    """What the rest of those add."""
    moved: dict[str, float]
    """The means of the events that contain it, once it is certain."""
    if_certain: list[tuple[WorkedSet, float]]
    """The largest of the sets that then change, each with its new joint HEP."""
    rest_if_certain: float
    """What all other sets then add."""


class WorkedTotals(NamedTuple):
    """A total, set by set."""

    sets: list[WorkedSet]
    unlisted: int
    unlisted_total: float
    importance: dict[str, WorkedImportance]


def worked_totals(risk: RiskTotal) -> WorkedTotals:
    """The sets that add most come first."""
    ranked = sorted(risk.hardware, key=lambda events: -risk.terms[events])
    sets = {
        events: WorkedSet(
            number=number,
            events=events,
            cut_sets=risk.sizes[events],
            as_given=[
                (risk.cut_sets.by_names[names].total, [risk.held[name] for name in names])
                for names in risk.names[events]
            ],
            hardware=risk.hardware[events],
            joint=risk.joints[events],
            set_hep=risk.set_heps.of(events) if len(events) > 1 else None,
        )
        for number, events in enumerate(ranked[:MOST_SETS], 1)
    }
    unlisted = [risk.terms[events] for events in ranked[MOST_SETS:]]
    importance = {event: _importance(risk, sets, event) for event in risk.evaluation.study.spec.events}
    return WorkedTotals(list(sets.values()), len(unlisted), math.fsum(unlisted), importance)


def _importance(risk: RiskTotal, listed: dict[Events, WorkedSet], event: str) -> WorkedImportance:
    holding, means = risk.sets_with.get(event, []), means_if_certain(risk, event)
    joints = {events: risk.joint(events, means) for moved in means for events in risk.sets_with.get(moved, ())}
    terms = risk.terms | {events: risk.hardware[events] * joint for events, joint in joints.items()}
    now = sorted(filter(listed.__contains__, holding), key=lambda events: -risk.terms[events])[:_MOST_TERMS]
    then = sorted(filter(listed.__contains__, joints), key=lambda events: -terms[events])[:_MOST_TERMS]
    for events in then:
        del terms[events]
    return WorkedImportance(
        sets=[listed[events] for events in now],
        other_sets=math.fsum(risk.terms[events] for events in holding if events not in now),
        moved={other: mean for other, mean in means.items() if other != event},
        if_certain=[(listed[events], joints[events]) for events in then],
        rest_if_certain=math.fsum(terms.values()),
    )
