"""The cells of an xlsx workbook, as text. A cell that cannot be taken at its word is marked, with the reason."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from ..core.errors import InputError
from ..core.limits import TABLE_BYTES, TABLE_COLUMNS
from ..core.names import as_text
from ..core.sheet import FAULT, CellFault, column_letter
from .files import FilePath

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c ([^>]*+)(?<!/)>\s*<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*+</[^>]*>)\s*(<(?:\w+:)?v\b[^>]*+>([^<]*+))?"
)
_ERROR = re.compile(rb"""<(?:\w+:)?c ((?=[^>]*\bt=["']e["'])[^>]*+)>""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col) ((?=[^>]*\bhidden=["'](?:1|true))[^>]*+)>""")
_STRICT = re.compile(rb"""(=["'])http://purl\.oclc\.org/ooxml/(\w+)/""")
_UNPLACED = re.compile(rb"<(?:\w+:)?(?:row|c)(?=[\s/>])(?![^>]*\br=)")
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])(?=([^>]*+))")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


class Worksheet(NamedTuple):
    """One visible sheet."""

    name: str
    rows: Iterator[list[str]]
    hidden: frozenset[int | str]
    """The numbers of its hidden rows, and the letters of its hidden columns."""


def read_workbook(content: bytes, path: FilePath) -> Iterator[Worksheet]:
    """Each sheet's rows must be read before the next sheet is asked for."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > 2 * TABLE_BYTES:
            raise InputError(
                f"unpacked, the workbook passes {2 * TABLE_BYTES // 10**6} MB.", "Save it as CSV.", subject=path
            )
        if any(_STRICT.search(archive.read(n)) for n in archive.namelist() if n.endswith("workbook.xml")):
            content = _transitional(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it drops.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        uncalculated = any(
            _TO_BE_CALCULATED.search(archive.read(n)) for n in archive.namelist() if n.endswith("workbook.xml")
        )
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                xml = _with_references(archive.read(sheet._worksheet_path))
                yield Worksheet(sheet.title, _rows(sheet, xml, uncalculated, path), _hidden(xml))
    except InputError:
        raise
    except Exception as error:
        raise _damaged(path) from error


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """A Strict Open XML workbook under the usual namespaces, which are the only ones that openpyxl knows."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as usual:
        for name in dict.fromkeys(archive.namelist()):
            usual.writestr(name, _STRICT.sub(rb"\1http://schemas.openxmlformats.org/\2/2006/", archive.read(name)))
    return copy.getvalue()


def _with_references(xml: bytes) -> bytes:
    """A sheet in which every row and cell says where it is. One that does not say follows the one before it."""
    row = column = 0

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = _attribute(tag[2], "r")
        if tag[1] == b"row":
            row, column = int(given or row + 1), 0
            reference = str(row)
        else:
            column = coordinate_to_tuple(given)[1] if given else column + 1
            reference = f"{column_letter(column - 1)}{row}"
        return tag[0] if given else tag[0] + f' r="{reference}"'.encode()

    return _ROW_OR_CELL.sub(placed, xml) if _UNPLACED.search(xml) else xml


def _rows(sheet: Any, xml: bytes, uncalculated: bool, path: FilePath) -> Iterator[list[str]]:
    try:
        faults, ranges = _faults(xml, uncalculated), dict[int, list[tuple[int, ...]]]()
        for reference in _MERGED.findall(xml):
            left, top, right, bottom = range_boundaries(reference.decode())
            ranges.setdefault(top, []).append((left - 1, min(right, TABLE_COLUMNS), bottom))
        merged: list[tuple[int, int, int, str]] = []
        sheet.reset_dimensions()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                cells = list(map(as_text, values))
                while cells and not cells[-1]:
                    cells.pop()
                for column, why in faults.get(number, ()):
                    _put(cells, column, f"{_get(cells, column)}{FAULT}{why}")
                merged = [span for span in merged if span[2] >= number]
                for left, _, _, text in merged:
                    _put(cells, left, text if FAULT in text else f"{text}{FAULT}{CellFault.MERGED_DOWN}")
                merged += [
                    (left, right, bottom, text)
                    for left, right, bottom in ranges.get(number, ())
                    if (text := _get(cells, left))
                ]
                for left, right, _, _ in merged:
                    for column in range(left + 1, min(right, len(cells))):
                        cells[column] = f"{FAULT}{CellFault.MERGED_ACROSS}"
                    if len(cells) > 1:  # A title or a remark is alone in its row, and may be wider than the table.
                        cells += [f"{FAULT}{CellFault.MERGED_ACROSS}"] * (right - len(cells))
                yield cells
    except Exception as error:
        raise _damaged(path) from error


def _get(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _put(cells: list[str], column: int, text: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def _attribute(attributes: bytes, name: str) -> str:
    match = re.search(rf"""\b{name}=["']([^"']*)""", attributes.decode(errors="replace"))
    return match[1] if match else ""


def _faults(xml: bytes, uncalculated: bool) -> dict[int, list[tuple[int, CellFault]]]:
    """By row: the column of each cell whose value is not known, and why.

    Programs that write formulas without calculating them store nothing or a zero, and ask for a calculation on opening.
    """
    by_cell = {_attribute(cell, "r"): CellFault.ERROR for cell in _ERROR.findall(xml)}
    for attributes, stored, value in _FORMULA.findall(xml):
        is_empty_text = stored and _attribute(attributes, "t") == "str" and not uncalculated
        if (not value and not is_empty_text) or (uncalculated and value == b"0"):
            by_cell[_attribute(attributes, "r")] = CellFault.NO_RESULT
    faults: dict[int, list[tuple[int, CellFault]]] = {}
    for cell, why in by_cell.items():
        row, column = coordinate_to_tuple(cell)
        faults.setdefault(row, []).append((column - 1, why))
    return faults


def _hidden(xml: bytes) -> frozenset[int | str]:
    hidden: set[int | str] = set()
    for tag, attributes in _HIDDEN.findall(xml) if b"hidden" in xml else ():
        if tag == b"row":
            hidden.add(int(_attribute(attributes, "r") or 0))
        else:
            first, last = (min(int(_attribute(attributes, end)), TABLE_COLUMNS) for end in ("min", "max"))
            hidden.update(map(column_letter, range(first - 1, last)))
    return frozenset(hidden)


def _damaged(path: FilePath) -> InputError:
    return InputError("this is not an xlsx workbook, or it is damaged.", "Save it again as .xlsx or CSV.", subject=path)
