"""The advice on a study: for one event, or for the risk model's total."""

from ..core.errors import InputError
from ..core.limits import DEFAULT_SAMPLES, STUDY_SAMPLES
from ..core.names import listed
from ..core.wording import option
from ..results.causes import Advice, advise_on_event
from ..results.risk_advice import advise_on_total
from ..risk.improvements import RiskImprovements
from ..study.advice import EventAdvice
from ..study.what_if import WhatIf
from .risk_model import GivenCutSets
from .study import OpenStudy


def advise_on_study(
    study: OpenStudy, what_if: WhatIf, event: str | None, samples: int | None, seed: int, given: GivenCutSets | None
) -> Advice:
    """On the event that is named; else on the total, if there are cut sets; else on the only event."""
    named = study.events(event)
    if named and given:
        raise InputError(
            f"{option('event')} asks about one event, and the options for cut sets about the risk model's total.",
            "Drop one or the other.",
        )
    if not named and study.risk_model(given):
        # As many draws as a study takes, so that each total is that of its what-if.
        return _advise_on_risk(study, what_if, given, STUDY_SAMPLES if samples is None else samples, seed)
    if not named and len(study.spec.events) > 1:
        raise InputError(
            "The study has several events, and no cut sets.",
            f"Pick one with {option('event')}: {listed(study.spec.events)}. Or, for what would lower the risk model's "
            f"total most, give its cut sets with {option('cut_sets')}, or attach them.",
        )
    name, samples = study.one_event(named), DEFAULT_SAMPLES if samples is None else samples
    basis = study.result(what_if, [name], samples, seed)
    return advise_on_event(EventAdvice(what_if.study, name), samples, seed, basis._notes, basis._warnings)


def _advise_on_risk(study: OpenStudy, what_if: WhatIf, given: GivenCutSets | None, samples: int, seed: int) -> Advice:
    basis = study.with_totals(study.result(what_if, [], samples, seed), given)
    risk, totals = study.risk(what_if, given, samples, seed), basis._cut_sets
    assert risk and totals
    return advise_on_total(what_if.study, RiskImprovements(risk), totals, basis._notes, basis._warnings)
