"""A second opinion: pgmpy works a HEP out again from the written tables, and any difference is an error."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.names import counted
from ..core.pgmpy_bridge import pgmpy_name
from ..core.progress import steps
from ..inference.cases import Cases
from ..inference.second_opinion import UnverifiableError, probability_by_pgmpy
from ..results.events import StudyResult
from ..results.record import ModelRecord
from ..results.verification import Verification, notes_by_event
from ..study import floors
from ..study.evaluation import Evaluation
from ..study.network import FAILS, Subnetwork, chance, floor_node
from .model import OpenModel

TOLERANCE = 1e-9
"""As a share of the HEP, so that a tiny one is held to as many digits as a large one."""
MOST_CASES = 50
"""Of the distinct rows of a table."""


class DisagreementError(InputError):
    """cfmnet and pgmpy differ. It stops the work as bad input does, with one message and no file written."""


def verify_hep(model: OpenModel, answers: Answers, hep: float) -> Verification:
    """Check the HEP that cfmnet found for these answers."""
    try:
        again = probability_by_pgmpy(model.posterior, model.posterior.failure, answers)
    except UnverifiableError as reason:
        return Verification.impossible("the HEP", str(reason))
    _compare(hep, again, "the HEP")
    return Verification.agreed("the HEP", again)


def verified_record(model: OpenModel, record: ModelRecord) -> ModelRecord:
    """The record for a model's report, with its HEP checked."""
    verification = verify_hep(model, record.assessment.evidence, record.assessed.hep)
    return record._replace(verification=verification, notes=[*record.notes, verification.note])


def verify_cases(model: OpenModel, cases: Cases, heps: np.ndarray, rows: Sequence[int] | np.ndarray) -> Verification:
    """Check the HEPs of a table, whose rows have these numbers. Of many cases, some from the lowest to the highest."""
    first, group = cases.distinct()
    ranked = np.argsort(heps[first], kind="stable")
    chosen = ranked[np.linspace(0, len(first) - 1, min(len(first), MOST_CASES)).round().astype(int)]
    again, reasons = np.full(len(first), np.nan), []
    for case in steps("Verifying the cases", chosen.tolist()):
        try:
            again[case] = probability_by_pgmpy(model.posterior, model.posterior.failure, cases.answers(first[case]))
        except UnverifiableError as reason:
            reasons.append(str(reason))
            continue
        # Equal rows need not have been given equal HEPs, so the one that is furthest off is compared.
        alike = np.flatnonzero(group == case)
        row = alike[np.argmax(abs(heps[alike] - again[case]))]
        _compare(float(heps[row]), float(again[case]), f"the HEP of row {rows[row]}")
    if not (count := len(chosen) - len(reasons)):
        return Verification.impossible("the table", reasons[0])
    left_out = (
        [f"at most {MOST_CASES} are tried, from the lowest HEP to the highest"] if len(first) > MOST_CASES else []
    )
    left_out += [f"for {len(reasons)}, {reasons[0]}"] if reasons else []
    by_row = [None if math.isnan(hep) else hep for hep in again[group].tolist()]
    what = f"the HEP of {count} of {counted(len(first), 'distinct case')}"
    return Verification.agreed(what, by_row, ", and ".join(left_out))


def verified(result: StudyResult) -> StudyResult:
    """A study's result, with the `hep` of each event and of its tasks checked."""
    verifications: dict[str, Verification] = {}
    checked_tasks: set[str] = set()
    for name in steps("Verifying the events", list(result._events)):
        try:
            verifications[name] = _verify_event(result._evaluation, name, checked_tasks)
        except UnverifiableError as reason:
            verifications[name] = Verification.impossible(name, str(reason))
    return replace(result, _verified=verifications, _notes=[*result._notes, *notes_by_event(verifications)])


def _verify_event(evaluation: Evaluation, name: str, checked_tasks: set[str]) -> Verification:
    """The floors are set from pgmpy's figures too. Its tasks are added to `checked_tasks`."""
    event, subnetwork = evaluation.event(name), Subnetwork(evaluation.study, [name])
    network, answers = subnetwork.network, subnetwork.answers
    for gate, floor in floors.floored(subnetwork).items():
        unlifted = probability_by_pgmpy(network, (gate, FAILS), answers)
        if gate == name:  # A floor that bites would hide any difference below it.
            _compare(event.unlifted[0], unlifted, f"the HEP of {name} before its floor")
        if unlifted < floor:
            lift = chance((floor - unlifted) / (1 - unlifted))
            network = replace(network, tables={**network.tables, floor_node(gate): lift})
    again = probability_by_pgmpy(network, (name, FAILS), answers)
    _compare(event.hep, again, f"the HEP of {name}")
    for task in (task for task in event.shares if task not in checked_tasks):
        alone = Subnetwork(evaluation.study, [task])
        by_pgmpy = probability_by_pgmpy(alone.network, (task, FAILS), alone.answers)
        _compare(evaluation.task(task).hep, by_pgmpy, f"the HEP of the task {task}")
        checked_tasks.add(task)
    return Verification.agreed(name, again)


def _compare(hep: float, again: float, what: str) -> None:
    if not math.isclose(hep, again, rel_tol=TOLERANCE):
        raise DisagreementError(
            f"Verification failed: for {what}, cfmnet gives {hep:.12g} and {pgmpy_name()} gives {again:.12g}.",
            "Use neither figure. This is a fault in one of the two programs: report it, with the file and the answers.",
        )
