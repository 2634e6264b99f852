"""Questions to an event. The study works each figure out, and it comes back as a model's result."""

from collections.abc import Iterable, Sequence
from dataclasses import fields

import numpy as np

from ..core.errors import at
from ..core.names import counted, listed, name_list
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..inference.cases import Cases, evidence_columns
from ..inference.queries import evidence_pairs
from ..inference.uncertainty import Uncertainty, uncertainty
from ..results import causes, heps
from ..results.verification import Verification
from ..study import floors
from ..study.events import for_draws
from ..study.network import FAILS
from .arguments import GivenEvidence, Rows, UserTable
from .asking import sheet_of_cases
from .event_model import OpenEvent
from .verifying import verified

_SPREAD = ("mean", "p05", "p50", "p95", "error_factor", "p95_over_median")


def spread_of(event: OpenEvent, samples: int, seed: int) -> Uncertainty:
    """The study's figures. A study keeps no draws, so the same ones are drawn again."""
    kept = event.result(samples, seed)._events[event.event]
    engine, known = for_draws(event.subnetwork, samples, seed, up_to=event.event)
    draws, mean = uncertainty(engine, (event.event, FAILS), known, samples, seed).samples, kept.unlifted[1]
    keys = {field.name: getattr(kept.spread, field.name) for field in fields(Uncertainty)}
    keys["samples"] = floors.scaled(draws, mean, kept.spread.mean) if mean < kept.spread.mean else draws
    return Uncertainty(**keys)


def assess(event: OpenEvent, samples: int, seed: int, *, verify: bool) -> heps.HepResult:
    result, network, answers = event.result(samples, seed), event.subnetwork.network, event.subnetwork.answers
    if verify:
        result = verified(result)
    return heps.HepResult(
        **vars(spread_of(event, samples, seed)),
        hep=result._events[event.event].hep,
        evidence=network.spell(answers),
        assumed=network.assumptions(answers),
        _notes=result._notes,
        _warnings=result._warnings,
        _title=event.title,
        _data=None,
        _arithmetic=[],
        _of_event=True,
        _verification=result._verified[event.event] if result._verified else None,
    )


def explain(event: OpenEvent, options: causes.DiagnosisOptions) -> causes.Diagnosis:
    basis = event.result()
    return causes.diagnose_event(event.what_if.study, event.event, basis._notes, basis._warnings, options)


def assess_cases(
    event: OpenEvent,
    table: UserTable,
    evidence: GivenEvidence,
    *,
    ignore: Sequence[str],
    rows: Rows,
    intervals: bool,
    samples: int,
    seed: int,
    verify: bool,
) -> heps.CasesResult:
    """Each case is a what-if of its own, since a floor follows the answers."""
    common = event.given(evidence)
    network = common.posterior
    sheet = sheet_of_cases(common, table, rows)
    columns, on_columns = evidence_columns(network, sheet, name_list(ignore))
    cases = Cases.alike({}, len(sheet)).read(network, sheet, columns)
    first, group = cases.distinct()
    figures, notes, warnings = [], list[list[Note]](), list[list[Note]]()
    verifications: list[Verification] = []
    for row in steps("Working out the cases", first):
        with at(sheet.place(row)):
            case = event.given([*evidence_pairs(evidence), *network.spell(cases.answers(row)).items()])
            basis = case.result(samples, seed)
            verifications += (verified(basis)._verified or {}).values() if verify else ()
        result = basis._events[event.event]
        figures.append([result.hep, *(getattr(result.spread, name) for name in _SPREAD)])
        left_out = (Topic.WHAT_IF, *(() if intervals else (Topic.INTERVAL, Topic.ACCURACY)))
        notes.append([note for note in basis._notes if note.topic not in left_out])
        warnings.append(list(basis._warnings))
    by_column = np.array(figures, dtype=object)[group].T
    added = dict(zip(["hep", *(_SPREAD if intervals else ())], by_column, strict=False))
    on_table = [*common.what_if.notes, *sheet.notes]
    if common.subnetwork.answers.keys() & columns.keys():
        on_table.append(Note(Topic.WHAT_IF, "A cell takes the place of the study's answer, and a blank one leaves it."))
    all_notes = [*on_table, *on_columns, *_by_rows(notes, group, sheet.rows)]
    table_result = heps.cases_result(
        event.title, network, sheet, columns, added, all_notes, _by_rows(warnings, group, sheet.rows)
    )
    return heps.with_verification(table_result, _of_table(verifications, group)) if verify else table_result


def _of_table(verifications: Sequence[Verification], group: np.ndarray) -> Verification:
    """From that of each distinct case."""
    by_row = [hep if isinstance(hep := verifications[case].hep, float) else None for case in group]
    reason = next((verification.reason for verification in verifications if verification.reason), "")
    if not (count := len(by_row) - by_row.count(None)):
        return Verification.impossible("the HEPs", reason)
    return Verification.agreed(f"the HEP of {counted(count, 'case')}", by_row, reason)


def _by_rows(notes: Sequence[Iterable[Note]], group: np.ndarray, rows: np.ndarray) -> list[Note]:
    """Each of the cases' notes once, with the rows that it holds for unless that is all of them."""
    having: dict[Note, list[str]] = {}
    for row, case in zip(rows, group, strict=True):
        for note in dict.fromkeys(notes[case]):
            having.setdefault(note, []).append(f"row {row}")
    return [note if len(named) == len(rows) else note.about(listed(named, 4)) for note, named in having.items()]
