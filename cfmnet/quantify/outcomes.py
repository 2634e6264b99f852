"""The failures and trials in a user's table."""

from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, first_true
from ..core.names import Names, nearly, yes_or_no
from ..core.sheet import Sheet

HEADERS = ("failures", "trials", "failed")


class Outcomes(NamedTuple):
    """Each row's counts, and the columns that remain."""

    failures: np.ndarray
    trials: np.ndarray
    rest: Sheet


def read_outcomes(sheet: Sheet, target: tuple[str, Names, int] | None = None) -> Outcomes:
    """From `failures` and `trials`, or from one row a trial. `target` is a node, its states and its failure."""
    failures, trials = sheet.find("failures"), sheet.find("trials")
    own = sheet.find(target[0]) if target else None
    failed = sheet.find("failed")
    flags = list({column.name: column for column in (own, failed) if column}.values())
    if len(flags) + bool(failures or trials) > 1:
        raise InputError(
            f"{sheet.origin}: the outcome is given twice. Keep either 'failures' and 'trials', or '{flags[0].name}'."
        )
    if not flags and not (failures and trials):
        near = [
            f" Is '{c.name}' a misspelling?"
            for c in sheet.without([failures, trials]).columns
            if nearly(c.name, HEADERS)
        ]
        raise InputError(
            f"{sheet.origin}: the table needs the columns 'failures' and 'trials', or one row a trial with a yes/no "
            f"column '{target[0] if target else 'failed'}'.{''.join(near[:1])}"
        )
    if not len(sheet):
        raise InputError(f"{sheet.origin}: the table is empty. Add rows below the header.")
    if failures and trials:
        k, n = sheet.counts(failures), sheet.counts(trials)
        if (row := first_true(k > n)) is not None:
            raise InputError(
                f"{sheet.place(row, failures)}: {k[row]} failures are more than the {n[row]} trials. Correct one."
            )
        if not n.any():
            raise InputError(f"{sheet.origin}: the table counts no trial. Check the column '{trials.name}'.")
        return Outcomes(k, n, sheet.without([failures, trials]))

    def read(text: str) -> bool:
        if target and own and (state := target[1].find(text)) is not None:
            return state == target[2]
        if (answer := yes_or_no(text)) is None or (target and own and target[1].find("yes") is not None):
            states = target[1].names if target and own else ("yes", "no")
            raise InputError(f"'{text[:60]}' does not say whether the crew failed. Write {' or '.join(states)}.")
        return answer == "yes"

    return Outcomes(sheet.convert(flags[0], read, np.int64), np.ones(len(sheet), dtype=np.int64), sheet.without(flags))
