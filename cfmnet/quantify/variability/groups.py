"""Crews with the same behaviour pattern, as groups."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.names import UNKNOWN, Names, key, spelled, state_names
from ...core.notes import Note, Topic
from ...core.records import distinct_rows
from ...core.sheet import Column, Sheet
from ...core.wording import option
from ..outcomes import HEADERS, read_outcomes


class Cells(NamedTuple):
    """Counts by group and scenario. A scenario is one combination of the values that are adjusted for."""

    group: np.ndarray
    scenario: np.ndarray
    failures: np.ndarray
    trials: np.ndarray

    def summed(self) -> "Cells":
        """One cell for each pair of a group and a scenario."""
        first, cell = distinct_rows([self.group, self.scenario], len(self.group))
        failures, trials = (np.bincount(cell, counts).astype(np.int64) for counts in (self.failures, self.trials))
        return Cells(self.group[first], self.scenario[first], failures, trials)


class Groups(NamedTuple):
    """Each group's pattern and counts, in the order of the table."""

    origin: str
    source: str
    names: list[str]
    failures: np.ndarray
    trials: np.ndarray
    rows: Cells
    """Each row that has a trial."""
    adjusted: list[str]
    """The columns within which the groups are compared."""
    pooled: dict[str, np.ndarray]
    """For each column that makes neither the groups nor the scenarios, the code of its value in each of `rows`."""
    notes: list[Note]

    @property
    def within(self) -> str:
        """What a message calls one scenario."""
        return self.adjusted[0] if len(self.adjusted) == 1 else f"combination of {' and '.join(self.adjusted)}"


def read_groups(
    sheet: Sheet, by: Sequence[str] | None, ignore: Sequence[str], failure: object, adjust: Sequence[str] = ()
) -> Groups:
    """The columns of `by` make the pattern, or else all but the outcome and `adjust`. With none, a row is a group."""
    ignored, adjusted = sheet.named(ignore), list({column.name: column for column in sheet.named(adjust)}.values())
    failures, trials, rest, outcome_notes = read_outcomes(sheet.without(ignored), failure)
    if by is None:
        rest.without(adjusted).match(Names(HEADERS, "a column"))
    columns = rest.without(adjusted).columns if by is None else rest.named(by)
    free = {column.name for column in rest.without(columns).columns}
    if taken := [column.name for column in adjusted if column.name not in free]:
        raise InputError(
            f"the groups cannot be compared within '{taken[0]}', which is the outcome, is ignored or makes the groups.",
            f"Give {option('adjust')} only what the groups faced, such as the scenario.",
            subject=sheet.origin,
        )
    patterns = [_categories(sheet, column, "The crew's category", "by") for column in columns]
    first, group = distinct_rows([codes for codes, _ in patterns] or [np.arange(len(sheet))], len(sheet))
    k, n = (np.bincount(group, counts).astype(np.int64) for counts in (failures, trials))
    order = [i for i in np.argsort(first).tolist() if n[i]]
    names = [
        spelled({key(c.name): states[codes[row]] for c, (codes, states) in zip(columns, patterns, strict=True)})
        or f"row {sheet.rows[row]}"
        for row in first[order].tolist()
    ]
    notes = [*sheet.notes, *outcome_notes, *sheet.missing_as_state([*columns, *adjusted])]
    left_out = Note(Topic.DATA, "this group has no trial, and was left out.")
    notes += [left_out.about(sheet.place(int(row))) for row in first[n == 0][:5]]

    ran, position = trials > 0, np.zeros(len(n), dtype=np.int64)
    position[order] = np.arange(len(order))
    conditions = [_categories(sheet, column, "The value to adjust for", "adjust")[0][ran] for column in adjusted]
    scenario = distinct_rows(conditions or [np.zeros_like(trials[ran])], int(ran.sum()))[1]
    rows = Cells(position[group[ran]], scenario, failures[ran], trials[ran])
    pooled = {column.name: column.codes[ran] for column in (*rest.without([*columns, *adjusted]).columns, *ignored)}
    return Groups(sheet.origin, sheet.name, names, k[order], n[order], rows, [c.name for c in adjusted], pooled, notes)


def _categories(sheet: Sheet, column: Column, what: str, chosen_with: str) -> tuple[np.ndarray, list[str]]:
    """Each row's position among the column's states, and those states."""

    def category(text: str) -> str:
        if text in ("", UNKNOWN):
            raise InputError(
                f"{what} is missing.", f"Fill it in, or pick the other columns with {option(chosen_with)}."
            )
        return text

    spelt = state_names(sheet.convert(column, category).tolist())
    position = {state: i for i, state in enumerate(dict.fromkeys(spelt.values()))}
    return sheet.convert(column, lambda text: position[spelt[text]], np.int64), list(position)
