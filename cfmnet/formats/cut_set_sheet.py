"""A table of cut sets under its header, with the rows that state totals set apart and checked."""

import math
import os
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.figures import figure
from ..core.names import key, listed
from ..core.notes import Note, Topic
from ..core.numbers import loose_number
from ..core.sheet import Sheet
from .table_reader import as_sheet, read_grids, top_cells, with_header

_AMOUNTS = ("probability", "frequency", "prob./freq.", "prob/freq", "prob", "freq")
_HINTS = {*_AMOUNTS, "events", "event", "cut_set", "cut_sets", "cutset", "basic_events", "basic_event"}
_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(total|sum)s?( (cdf|lerf|risk|frequency|probability|core damage frequency))?( \(.*\))?:?"
    r"|(cdf|lerf) total|displaying\s+\d.*",
    re.IGNORECASE,
)
_ROUNDING = 0.005
"""Of figures with three digits."""


class StatedTotal(NamedTuple):
    """A row that says that it is a total."""

    row: Any
    label: str
    numbers: list[float]


def cut_set_sheet(source: Any) -> tuple[Sheet, list[StatedTotal]]:
    """From a path or a DataFrame."""
    if not isinstance(source, str | os.PathLike):
        data, totals = _without_totals(Sheet.from_frame(source))
        return as_sheet(source.iloc[data], _HINTS, amounts=_AMOUNTS), totals
    if not (grids := read_grids(source, _HINTS)):
        raise InputError("the table is empty.", "It needs a header row, and rows below it.", subject=source)
    best = max(grids, key=lambda name: len(_HINTS.intersection(map(key, top_cells(grids[name])))))
    data, totals = _without_totals(grids[best])
    sheet = with_header(_with_saphire_header(grids[best].take(data)), _HINTS, _AMOUNTS)
    if others := [name for name in grids if name != best]:
        note = Note(Topic.INPUT, f"Read the sheet '{best}' alone, and not: {listed(others)}.")
        sheet = replace(sheet, notes=(*sheet.notes, note))
    return sheet, totals


def _without_totals(grid: Sheet) -> tuple[np.ndarray, list[StatedTotal]]:
    """The other rows, and the totals."""
    totals: dict[int, StatedTotal] = {}
    for column in grid.columns:
        codes = [code for code, text in enumerate(column.texts) if _TOTAL.fullmatch(text)]
        for row in np.flatnonzero(np.isin(column.codes, codes)).tolist():
            if numbers := [number for number in map(loose_number, grid.cells(row)) if not math.isnan(number)]:
                totals[row] = StatedTotal(grid.rows[row], column.cell(row), numbers)
    return np.delete(np.arange(len(grid)), list(totals)), [totals[row] for row in sorted(totals)]


def _with_saphire_header(grid: Sheet) -> Sheet:
    """In SAPHIRE's report, the header stands one column to the right of the data, and the names run past its end."""
    header = ["fault_tree/cs#", "prob./freq.", "total_%", "cut_sets"]
    for row in range(min(len(grid) - 1, 40)):
        if list(filter(None, map(key, grid.cells(row))))[1:] == header[1:]:
            first = next(i for i, cell in enumerate(grid.cells(row + 1)) if cell)
            names = (
                [""] * first + ["#", "Prob./Freq.", "Total %"] + [f"event {i + 1}" for i in range(len(grid.columns))]
            )
            is_header = np.arange(len(grid)) == row
            columns = [
                column._replace(texts=[*column.texts, name], codes=np.where(is_header, len(column.texts), column.codes))
                for column, name in zip(grid.columns, names, strict=False)
            ]
            return replace(grid, columns=columns)
    return grid


def checked_totals(totals: list[StatedTotal], origin: str, rows: np.ndarray, values: np.ndarray) -> list[Note]:
    """A note on each total, which must add up all the cut sets or the block on one side. `rows` has their rows."""
    notes, whole = [], float(values.sum())
    blocks = [whole] * (len(totals) + 1)
    if totals and rows.dtype.kind in "iu":
        ends = np.sort([total.row for total in totals])
        blocks = np.bincount(np.searchsorted(ends, rows), values, len(totals) + 1).tolist()
    for i, total in enumerate(totals):
        sums = (whole, blocks[i], blocks[i + 1])
        place = f"{origin}, row {total.row}"
        if any(math.isclose(number, added, rel_tol=_ROUNDING) for number in total.numbers for added in sums):
            notes.append(Note(Topic.INPUT, f"Left out row {total.row}, which is a total."))
        elif total.label.lower().startswith("displaying"):
            added = figure(blocks[i + 1])
            problem = f"The cut sets add up to {added}, and the report's summary says {figure(total.numbers[0])}."
            notes.append(Note(Topic.CUT_SETS, problem, "Export all of them, if some are missing.", (place,)))
        else:
            raise InputError(
                f"the row says '{total.label}', but the cut sets add up to {whole:.6g}.",
                "If it is a summary, remove it; if it is a cut set, give it another name.",
                subject=place,
            )
    if (lists := sum(total.label.lower().startswith("displaying") for total in totals)) > 1:
        problem = f"The report has {lists} lists of cut sets, which were added up."
        notes.append(Note(Topic.CUT_SETS, problem, "If they do not add up, export only the one that is meant."))
    return notes
