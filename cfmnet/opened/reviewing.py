"""The check of an open study, and the sign-off of its events."""

import datetime
from collections.abc import Sequence
from typing import Any

from ..core.errors import InputError
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.validation import plain_data
from ..core.wording import option
from ..results.findings import Findings
from ..results.result import attempt
from ..study.reviews import NO_SIGNATURE
from .risk_model import GivenCutSets
from .study import OpenStudy


def check(study: OpenStudy, given: GivenCutSets | None, samples: int, seed: int) -> Findings:
    """A study may be unfinished, and its attached cut sets unreadable: those are findings."""
    evaluation, risk_model = study.evaluation(None, samples, seed), study.risk_model(given)
    totals, problem = attempt(lambda: study.totals(risk_model, evaluation)) if risk_model else (None, None)
    if risk_model and given and problem:
        _ = risk_model.cut_sets, risk_model.values  # A file that the command names is bad input, and no finding.
    findings, notes = study.findings(evaluation, totals, problem), []
    if not totals:
        fix = "" if risk_model else f"Attach them, or give {option('cut_sets')}."
        lacking = "the total" if risk_model else "cut sets"
        notes.append(Note(Topic.CUT_SETS, f"Without {lacking}, open combinations and significance are unchecked.", fix))
    if any(event.review for event in study.spec.events.values()):
        notes.append(Note(Topic.METHOD, NO_SIGNATURE))
    return Findings(_title=study.title, _findings=findings, _notes=notes)


def events_to_sign(study: OpenStudy, sign_off: object, by: str | None, has_what_if: bool) -> list[str]:
    """A user's arguments, checked."""
    events = study.events(sign_off)
    if events and not (isinstance(by, str) and by.strip()):
        raise InputError("A sign-off says who looked.", f"Give the reviewer's name with {option('by')}.")
    if by is not None and not events:
        raise InputError(f"{option('by')} goes with {option('sign_off')}.", "Name the event, or drop it.")
    if events and has_what_if:
        raise InputError("A sign-off is for an event as the file has it, and not for a what-if.", "Drop the evidence.")
    return events


def signed(study: OpenStudy, data: Any, events: Sequence[str], by: str) -> dict[str, Any]:
    """The study's data with a review for each of these events. Every scalar is text, as in a document."""
    data, evaluation = plain_data(data), study.evaluation()
    for event in events:
        with study.document.blamed():
            study.checked.require(filter(study.checked.tasks.__contains__, study.checked.behind([event])), [event], [])
            mean = evaluation.event(event).spread.mean
        data["events"][event]["review"] = {
            "by": " ".join(by.split()),
            "date": datetime.date.today().isoformat(),
            "hash": study.review_hash(event),
            "mean": f"{mean:.6g}",
        }
    return dict(data)


def on_signing(events: Sequence[str], by: str) -> tuple[Note, ...]:
    """What the command says of a sign-off."""
    problem = f"{by.strip()} has signed off {listed(events)}. That goes stale when anything behind the event changes."
    return (Note(Topic.METHOD, f"{problem} {NO_SIGNATURE}"),) if events else ()
