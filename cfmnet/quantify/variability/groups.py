"""Crews with the same behaviour pattern, as groups."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.names import UNKNOWN, Names, key, spelled, state_names
from ...core.notes import Note, Topic
from ...core.records import distinct_rows
from ...core.sheet import Sheet
from ...core.wording import option
from ..outcomes import HEADERS, read_outcomes


class Groups(NamedTuple):
    """Each group's pattern and counts, in the order of the table."""

    origin: str
    source: str
    names: list[str]
    failures: np.ndarray
    trials: np.ndarray
    rows: tuple[np.ndarray, np.ndarray]
    """The failures and trials of each row."""
    notes: list[Note]


def read_groups(sheet: Sheet, by: Sequence[str] | None, ignore: Sequence[str], failure: object) -> Groups:
    """All columns beside the outcome make the pattern, unless `by` picks some. With none, each row is a group."""
    failures, trials, rest, outcome_notes = read_outcomes(sheet.without(sheet.named(ignore)), failure)
    if by is None:
        rest.match(Names(HEADERS, "a column"))
    columns = rest.columns if by is None else rest.named(by)

    def category(text: str) -> str:
        if text in ("", UNKNOWN):
            raise InputError(
                "The crew's category is missing.", f"Fill it in, or pick the other columns with {option('by')}."
            )
        return text

    codes, spellings = [], []
    for column in columns:
        spelt = state_names(sheet.convert(column, category).tolist())
        position = {state: i for i, state in enumerate(dict.fromkeys(spelt.values()))}
        codes.append(sheet.convert(column, lambda text: position[spelt[text]], np.int64))  # noqa: B023
        spellings.append(list(position))
    first, group = distinct_rows(codes or [np.arange(len(sheet))], len(sheet))
    k, n = (np.bincount(group, counts).astype(np.int64) for counts in (failures, trials))
    order = [i for i in np.argsort(first).tolist() if n[i]]
    names = [
        spelled({key(c.name): states[by_row[row]] for c, states, by_row in zip(columns, spellings, codes, strict=True)})
        or f"row {sheet.rows[row]}"
        for row in first[order].tolist()
    ]
    notes = [*sheet.notes, *outcome_notes, *sheet.missing_as_state(columns)]
    left_out = Note(Topic.DATA, "this group has no trial, and was left out.")
    notes += [left_out.about(sheet.place(int(row))) for row in first[n == 0][:5]]
    return Groups(
        sheet.origin, sheet.name, names, k[order], n[order], (failures[trials > 0], trials[trials > 0]), notes
    )
