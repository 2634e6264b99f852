"""How much each event matters to a risk model's total, with the dependence in."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ..study.evaluation import Evaluation
from ..study.schema import RiskModel
from .total import RiskTotal


class Importance(NamedTuple):
    """Of one event."""

    event: str
    fussell_vesely: float
    """The share of the total that comes from cut sets with the event."""
    raw: float | None
    """Risk achievement worth: the total with the event's HEP at 1, over the total. None where the total is 0."""
    significant: bool


def importances(risk: RiskTotal, thresholds: RiskModel, events: Iterable[str] | None = None) -> list[Importance]:
    """Of these events, or else of all the study's: the significant ones first, and then by Fussell-Vesely."""
    total, ranked = risk.total(), []
    for event in risk.evaluation.study.spec.events if events is None else events:
        part = math.fsum(risk.terms[members] for members in risk.sets_with.get(event, ()))
        share, if_failed = part / total if total else 0.0, risk.total(means_if_certain(risk, event))
        significant = share > thresholds.significant_fussell_vesely or if_failed > thresholds.significant_raw * total
        raw = if_failed / total if total and math.isfinite(if_failed / total) else None
        ranked.append(Importance(event, share, raw, significant))
    return sorted(ranked, key=lambda row: (not row.significant, -row.fussell_vesely, -(row.raw or 0)))


def means_if_certain(risk: RiskTotal, event: str) -> dict[str, float]:
    """The event at 1, and the means of the events in the cut sets that contain it."""
    if not (containing := risk.containing.get(event)):
        return {event: 1.0}
    certain = risk.evaluation.with_figures({event: 1.0})
    return {event: 1.0} | {other: certain.mean(other) for other in containing}


def at_percentiles(evaluation: Evaluation, events: Iterable[str]) -> tuple[dict[str, float], dict[str, float]]:
    """The 5th percentiles of these events, and the 95th. An event without uncertainty has neither."""
    spreads = {event: evaluation.event(event).spread for event in events}
    low = {event: spread.p05 for event, spread in spreads.items() if spread.p05 is not None}
    high = {event: spread.p95 for event, spread in spreads.items() if spread.p95 is not None}
    return low, high
