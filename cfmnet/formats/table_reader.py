"""The one reader of users' tables: CSV, TSV and xlsx, as people really save them."""

import csv
import io
import itertools
import os
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, first_true
from ..core.limits import TABLE_BYTES, TABLE_COLUMNS, TABLE_VALUES
from ..core.names import INVISIBLE, key, listed
from ..core.notes import Note, Topic
from ..core.progress import when_long
from ..core.sheet import FAULT, Column, Sheet, column_letter, with_faults
from .files import FilePath, decode, read_bytes, unzipped
from .table_roles import data_rows, in_runs, named_rows
from .table_writer import GUARDED

NO_OPTION = object()
_COUNTS = ("failures", "trials")
_CHUNK = 5_000
_HEAD = 40


def as_sheet(
    table: Any, hints: Iterable[str] = (), rows: object = NO_OPTION, amounts: Collection[str] = _COUNTS
) -> Sheet:
    """The data in a file or a DataFrame, with a note on each row that has another role.

    `hints` are headers to expect; they help to find the header row and the sheet. `rows` is the user's option of that
    name, where the command has one. `amounts` has the keys of the headers of what a total would add up.
    """
    wanted = set(map(key, hints))
    if not isinstance(table, str | os.PathLike):
        return _data(Sheet.from_frame(table), wanted, amounts, rows)
    grids = read_grids(table, wanted)
    if not grids:
        raise InputError("the table is empty.", "It needs a header row, and rows below it.", subject=table)
    best = max(grids, key=lambda name: max(_matches(row, wanted) for row in _head(grids[name]).values()))
    sheet = with_header(grids[best], wanted, amounts, rows)
    if others := [name for name in grids if name != best]:
        return replace(
            sheet, notes=(*sheet.notes, Note(Topic.INPUT, f"Read the sheet '{best}' alone, and not: {listed(others)}."))
        )
    return sheet


def read_grids(path: FilePath, wanted: set[str]) -> dict[str, Sheet]:
    """Each sheet that has any content, before its header is known. A text file has one, without a name."""
    content = unzipped(read_bytes(path, TABLE_BYTES), TABLE_BYTES, path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls workbook, or has a password.", "Save it as plain .xlsx or CSV.", subject=path
        )
    if content.startswith(b"PK\x03\x04"):
        from .workbook import read_workbook

        grids = {
            worksheet.name: replace(
                _grid(worksheet.rows, f"{path}, sheet '{worksheet.name}'", True), hidden=worksheet.hidden
            )
            for worksheet in read_workbook(content, path)
        }
    else:
        text = decode(content, path)
        stated = re.match(r'"?sep=(.)"?.*', text)
        delimiter = stated[1] if stated else _delimiter(text[:100_000], wanted)
        grid = _grid(_records(text[stated.end() :] if stated else text, delimiter, path), str(path), False)
        grids = {"": replace(grid, thousands="," if delimiter == "," else "")}
    return {name: replace(grid, name=Path(path).name) for name, grid in grids.items() if len(grid)}


def with_header(grid: Sheet, wanted: set[str], amounts: Collection[str], rows: object = NO_OPTION) -> Sheet:
    """The data below the header. `amounts` has the keys of the headers of counts."""
    head = _head(grid)
    filled = {row: len(set(cells) - {""}) for row, cells in head.items()}
    widest = max(filled.values())
    plausible = [row for row in head if filled[row] > widest / 2] if widest > 2 else []
    top = max(head, key=lambda row: (_matches(head[row], wanted), row in plausible or filled[row] == widest))
    if top and any(key(above) in wanted and not name for above, name in zip(head[top - 1], head[top], strict=True)):
        top -= 1  # The header has two rows, which `_data` joins.
    names = [" ".join(name.split()) for name in head[top]]
    same = [
        np.isin(c.codes, [c.codes[top], *(code for code in c.faults if c.texts[code] == c.cell(top))])
        for c in grid.columns
    ]
    repeats, below = np.logical_and.reduce(same), np.arange(len(grid)) > top
    notes = (
        [Note(Topic.INPUT, f"Left out what stands above the header, in row {in_runs(grid.rows[:top])}.")] if top else []
    )
    if (repeats & below).any():
        notes.append(
            Note(
                Topic.INPUT, f"Left out the header where it is repeated, in row {in_runs(grid.rows[repeats & below])}."
            )
        )
    columns = [column._replace(name=name) for column, name in zip(grid.columns, names, strict=True)]
    body = replace(grid, columns=columns, notes=tuple(notes)).take(np.flatnonzero(~repeats & below))
    body = _data(body, wanted, amounts, rows)
    last = max(i for i, column in enumerate(body.columns) if column.name)
    columns = []
    for i, column in enumerate(body.columns):
        has_text = np.array(list(map(bool, column.texts)))[column.codes] if not column.name else column.codes[:0]
        if i > last and (row := first_true(has_text)) is not None:
            raise InputError(
                f"'{column.cell(row)[:40]}' stands beyond the last header.",
                "Give its column a header, or put a cell that holds the separator in quotes.",
                subject=body.place(row),
            )
        if column.name or has_text.any():
            columns.append(column._replace(name=column.name or f"column {i + 1}"))
    return _with_hidden(replace(body, columns=columns).checked())


def _data(body: Sheet, wanted: set[str], amounts: Collection[str], rows: object) -> Sheet:
    """The one step that gives each row its role, for files and DataFrames alike."""
    if len(body) and _continues_header(body, wanted):
        columns = [column._replace(name=" ".join(column.cell(0).split()) or column.name) for column in body.columns]
        note = Note(
            Topic.INPUT,
            f"Row {body.rows[0]} continues the header, so the columns are: "
            f"{listed(filter(None, (c.name for c in columns)), 20)}.",
        )
        body = replace(body, columns=columns, notes=(*body.notes, note)).take(np.arange(1, len(body)))
    if rows is not None and rows is not NO_OPTION:
        return named_rows(body, rows)
    return data_rows(body, amounts, can_name_rows=rows is None)


def _continues_header(body: Sheet, wanted: set[str]) -> bool:
    """Whether the first row is the header's second line.

    It must supply an expected header to a column that lacks one, and hold no data under the expected headers.
    """
    pairs = [(key(column.name), key(column.cell(0))) for column in body.columns]
    named = [cell for name, cell in pairs if name in wanted]
    new = [cell for name, cell in pairs if name not in wanted and cell in wanted]
    return (
        bool(new)
        and all(not cell or cell in wanted for cell in named)
        and any(not cell or not name or name == cell or name.startswith("unnamed") for name, cell in pairs)
    )


def _with_hidden(sheet: Sheet) -> Sheet:
    """Hidden cells count, as they do in a spreadsheet's own sums. But the user may not know that they are there."""
    hidden_rows = [row for row in sheet.hidden if isinstance(row, int)]
    rows = sheet.rows[np.isin(sheet.rows, hidden_rows)] if hidden_rows else []
    columns = [f"'{column.name}'" for column in sheet.columns if column.letter in sheet.hidden]
    hidden = [f"row {in_runs(np.asarray(rows))}"] if len(rows) else []
    if columns:
        hidden.append(f"column {listed(columns)}")
    if not hidden:
        return sheet
    note = Note(
        Topic.INPUT,
        f"Hidden in the workbook, but read like the rest: {' and '.join(hidden)}.",
        "Delete what should not count.",
    )
    return replace(sheet, notes=(*sheet.notes, note))


def top_cells(grid: Sheet) -> set[str]:
    """The texts in the rows among which the header is looked for."""
    return {cell for cells in _head(grid).values() for cell in cells if cell}


def _head(grid: Sheet) -> dict[int, list[str]]:
    return {row: grid.cells(row) for row in range(min(len(grid), _HEAD))}


def _matches(cells: Sequence[str], wanted: set[str]) -> int:
    return len(wanted.intersection(map(key, cells)))


def _delimiter(sample: str, wanted: set[str]) -> str:
    """The separator that reveals most of the expected headers, or else splits most rows alike."""

    def score(delimiter: str) -> tuple[int, int, int]:
        try:
            rows = list(itertools.islice(filter(None, csv.reader(io.StringIO(sample), delimiter=delimiter)), _HEAD))
        except csv.Error:
            return 0, 0, 0
        width, alike = next(iter(Counter(len(row) for row in rows if len(row) > 1).most_common(1)), (0, 0))
        return max((_matches(row, wanted) for row in rows), default=0), alike, width

    return max("\t;,|", key=score)


def _records(text: str, delimiter: str, path: FilePath) -> Iterator[list[str]]:
    lines = (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    # Spaces after a closing quote would fail the strict mode that catches a quote left open.
    tidy = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        (tidy.sub('"', line) for line in lines) if '" ' in text else lines,
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    count = 0
    try:
        for row in reader:
            count += 1
            yield row
    except csv.Error as error:
        raise InputError(
            f"the row cannot be read ({error}).", "Check its quotes.", subject=f"{path}, row {count + 1}"
        ) from None


def _grid(rows: Iterator[Sequence[str]], origin: str, lettered: bool) -> Sheet:
    """Columns as codes, a chunk at a time, so that a million rows never exist as strings."""
    seen: list[dict[str, int]] = []
    parts: list[list[np.ndarray]] = []
    count, tell = 0, when_long()
    while chunk := list(itertools.islice(rows, _CHUNK)):
        tell(f"Reading the table: {count + len(chunk):,} rows")
        width = max(len(seen), *map(len, chunk))
        if width > TABLE_COLUMNS or width * (count + len(chunk)) > TABLE_VALUES:
            raise InputError(
                f"the table passes the limit of {TABLE_COLUMNS:,} columns or {TABLE_VALUES:,} cells.",
                "Split it.",
                subject=origin,
            )
        for _ in range(width - len(seen)):
            seen.append(defaultdict(itertools.count(1).__next__, {"": 0}))
            parts.append([np.zeros(count, dtype=np.int32)])
        cells = itertools.chain(itertools.zip_longest(*chunk, fillvalue=""), itertools.repeat([""] * len(chunk)))
        for known, part, column in zip(seen, parts, cells, strict=False):
            part.append(np.fromiter(map(known.__getitem__, column), np.int32, len(chunk)))
        count += len(chunk)
    columns = []
    for i, (known, part) in enumerate(zip(seen, parts, strict=True)):
        cleaned = _cleaned(list(known), np.concatenate(part), lettered)
        columns.append(cleaned._replace(letter=column_letter(i) if lettered else ""))
    used = np.logical_or.reduce([column.codes > 0 for column in columns]) if columns else np.zeros(0, dtype=bool)
    return Sheet(origin, columns, np.arange(1, count + 1)).take(np.flatnonzero(used))


def _cleaned(texts: list[str], codes: np.ndarray, from_workbook: bool) -> Column:
    """A column without stray spaces and invisible signs, and without the apostrophe that keeps text from a formula."""
    joined = "".join(texts)
    if joined.isascii() and not any(sign in joined for sign in f"'#{FAULT}") and texts == list(map(str.strip, texts)):
        return Column("", texts, codes)
    number: dict[str, int] = {}
    tidy = (text.translate(INVISIBLE).strip() for text in texts)
    plain = tidy if from_workbook else (text[1:] if GUARDED.match(text) else text for text in tidy)
    new = np.array([number.setdefault(text, len(number)) for text in plain], np.int32)
    return with_faults(Column("", list(number), new[codes]))
