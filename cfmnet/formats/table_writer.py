"""Tables for users. No cell that is written can become a formula."""

import codecs
import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..core.errors import InputError
from .files import FilePath, not_written, suffix, xml_safe

GUARDED = re.compile(r"'+[=+\-@\t\r]")
"""The start of a text to which we add an apostrophe in CSV, and from which the reader takes one again."""
_RISKY = frozenset("=+-@\t\r'")
_NUMBER = re.compile(r"[+-]?\d+([.,]\d+)?([eE][+-]?\d+)?")
_WHOLE = re.compile(r"0|-?[1-9]\d{0,14}")
_CHUNK = 5_000
_XLSX_ROWS = 1_048_575


def table_bytes(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """The table in the format that the path's ending names."""
    kind = suffix(path, (".csv", ".tsv", ".xlsx"))
    if kind == ".xlsx":
        return _workbook(path, header, rows)
    text = b"".join(text_table_chunks(path, header, rows))
    # Excel takes a file for UTF-8 only if it starts with the byte order mark.
    return text if text.isascii() else codecs.BOM_UTF8 + text


def text_table_chunks(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[bytes]:
    """A CSV or TSV file in UTF-8, some thousand rows at a time."""
    delimiter = "\t" if suffix(path, (".csv", ".tsv")) == ".tsv" else ","
    lines = itertools.chain([header], rows)
    while chunk := list(itertools.islice(lines, _CHUNK)):
        writer = csv.writer(out := io.StringIO(), delimiter=delimiter, lineterminator="\n")
        writer.writerows(map(_inert, row) for row in chunk)
        yield out.getvalue().encode(errors="replace")


def _inert(cell: Any) -> Any:
    if isinstance(cell, str) and cell[:1] in _RISKY and GUARDED.match(f"'{cell}") and not _NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell


def _workbook(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    body = list(rows)
    if len(body) > _XLSX_ROWS:
        raise InputError(f"a sheet holds {_XLSX_ROWS:,} rows at most.", "Write a .csv file instead.", subject=path)
    book = Workbook(write_only=True)
    sheet = book.create_sheet("cfmnet")
    sheet.freeze_panes = "A2"
    for i, column in enumerate(zip(header, *body[:200], strict=True), 1):
        sheet.column_dimensions[get_column_letter(i)].width = min(max(10, *(len(str(c)) for c in column)) + 2, 90)

    def cell(value: Any, bold: bool = False) -> Any:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        if _WHOLE.fullmatch(value):
            return int(value)
        made = WriteOnlyCell(sheet, xml_safe(value))
        made.data_type = "s"
        if bold:
            made.font = Font(bold=True)
        return made

    try:
        sheet.append([cell(name, True) for name in header])
        for row in body:
            sheet.append(list(map(cell, row)))
        book.save(out := io.BytesIO())
    except OSError as error:
        # openpyxl streams the sheet to a temporary file. Left open, its streams would fail again, with a traceback.
        for stream in (sheet._rows, getattr(sheet._writer, "xf", None)):
            with contextlib.suppress(Exception):
                stream.close()  # type: ignore[union-attr]
        raise not_written(path, error) from None
    return out.getvalue()
