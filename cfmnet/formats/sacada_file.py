"""Finding the two sheets of a SACADA workbook, whatever they are called."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..core.errors import InputError
from ..core.names import key, listed, suggestion
from ..core.sheet import Sheet
from ..quantify.sacada import columns
from .files import FilePath
from .table_reader import as_sheet, read_grids, top_cells, with_header

_SHEETS = {"CharSATSummaryReport": ("char", "cognitive_type"), "DebriefSATSummaryReport": ("debrief", "rating")}


def read_sacada(path: FilePath, column_map: Any, ignore: Sequence[str]) -> list[columns.SacadaSheet]:
    """The sheet of contexts, then the debrief."""
    given = columns.read_column_map(as_sheet(column_map, columns.MAP_HEADERS)) if column_map is not None else {}
    given |= dict.fromkeys(ignore, columns.IGNORED)
    given_uses = {key(header): use for header, use in given.items()}
    grids = read_grids(path, set())
    uses = {
        name: {key(cell): given_uses.get(key(cell)) or columns.use_of(cell) for cell in top_cells(grid)}
        for name, grid in grids.items()
    }
    sheets: list[Sheet] = []
    for title, (word, telling) in _SHEETS.items():
        name = _pick(path, title, word, telling, uses)
        sheet_uses = uses.pop(name)
        counts = [cell for cell, use in sheet_uses.items() if use in ("trials", *columns.GRADES)]
        sheets.append(with_header(grids[name], {cell for cell, use in sheet_uses.items() if use}, counts))
    headers = [column.name for sheet in sheets for column in sheet.columns]
    for header in given:
        if key(header) not in map(key, headers):
            named_in = column_map if header not in ignore and isinstance(column_map, str) else path
            raise InputError(f"the workbook has no column '{header}'.", suggestion(header, headers), subject=named_in)
    return [
        columns.with_uses(*pair, given)
        for pair in zip(sheets, (columns.CONTEXT_USES, columns.DEBRIEF_USES), strict=True)
    ]


def _pick(path: FilePath, title: str, word: str, telling: str, uses: Mapping[str, Mapping[str, str | None]]) -> str:
    """By its usual name, else by a word of that name, else by a column that only it has."""
    for candidates in (
        [name for name in uses if columns.plain(name) == title.lower()],
        [name for name in uses if word in name.lower() and "toe" in uses[name].values()],
        [name for name in uses if name and telling in uses[name].values()],
    ):
        if len(candidates) > 1:
            raise InputError(
                f"the sheets {listed(candidates)} could each be {title}.",
                "Give that name to the right one.",
                subject=path,
            )
        if candidates:
            return candidates[0]
    raise InputError(
        f"the sheet {title} is missing or empty.",
        f"A SACADA workbook is an .xlsx file with the sheets {' and '.join(_SHEETS)}.",
        subject=path,
    )
