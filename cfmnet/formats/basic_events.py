"""A risk model's basic events, from SAPHIRE's, CAFTA's or Open-PSA's files, or from any table."""

import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.names import key, listed
from ..core.notes import Note
from ..core.numbers import large_number, loose_number, probability
from ..core.sheet import Column, Sheet
from .basic_event import BasicEvent, BasicEventList, event_list, has_human_code
from .files import FilePath
from .mar_d import read_bei
from .model_file import TABLES
from .open_psa_reader import read_open_psa
from .table_reader import as_sheet

_NAME = ("name", "basic event", "event")
_PROBABILITY = ("calc. prob", "calc prob", "probability", "prob", "mean", "hep")
_TEXT = ("text", "description", "desc", "label")
_HEADERS = (*_NAME, *_PROBABILITY, *_TEXT)
_ERROR_FACTOR = ("lognormal error factor", "error factor", "ef", "parm2(ef)")
"""A study's own export has the first two, and only the first is the 95th percentile over the median."""
_FAMILY = ("distribution", "family", "dist")
_FAMILIES = {"l": "lognormal", "log_normal": "lognormal", "p": "", "point": ""}


def read_basic_events(source: Any) -> dict[str, BasicEvent]:
    """The events that have a figure, by name. `source` is a file or a DataFrame."""
    return {name: event for name, event in read_event_list(source).events.items() if isinstance(event, BasicEvent)}


def is_event_list(path: FilePath) -> bool:
    """Whether the file is such a list, and neither a model nor a decision tree's table."""
    ending = _ending(path)
    try:
        if ending in TABLES:
            return _lists_events(as_sheet(path, _HEADERS))
        return ending in (".bei", ".bed", ".opsa") or (ending == ".xml" and bool(read_open_psa(path)))
    except InputError:
        return False


def _lists_events(sheet: Sheet) -> bool:
    """A decision tree may also have `probability`, and a column `name` beside its PIFs."""
    names = sheet.find("name", "basic event")
    if names is None or sheet.find("hep") or not sheet.find(*_PROBABILITY):
        return False
    known = set(map(key, (*_HEADERS, *_ERROR_FACTOR, *_FAMILY, "source")))
    has_pifs = any(key(column.name) not in known for column in sheet.columns)
    return not (sheet.find("probability") and has_pifs) or any(map(has_human_code, names.present()))


def read_event_list(source: Any) -> BasicEventList:
    """The same with the reasons why some have none, and with the reader's notes."""
    is_file = isinstance(source, str | os.PathLike)
    ending = _ending(source) if is_file else ""
    if ending == ".bed":
        raise InputError("a .bed file has only the descriptions.", "Give the .bei file beside it.", subject=source)
    if ending == ".bei":
        listing = read_bei(source)
    elif ending in (".xml", ".opsa"):
        listing = read_open_psa(source)
    else:
        sheet = as_sheet(source, _HEADERS, amounts=_PROBABILITY)
        listing = event_list(_rows(sheet), sheet.notes)
    if not listing.events:
        subject = source if is_file else "the table"
        raise InputError("it holds no basic event.", "Give the risk model's list of them.", subject=subject)
    return listing


def _ending(path: FilePath) -> str:
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


def _rows(sheet: Sheet) -> Iterator[tuple[str, BasicEvent | Note]]:
    names, figures = sheet.find(*_NAME), sheet.find(*_PROBABILITY)
    if names is None or figures is None:
        raise InputError(
            "a table of basic events needs the columns 'name' and 'probability'.",
            f"Rename two of these: {listed(column.name for column in sheet.columns)}.",
            subject=sheet.origin,
        )
    sheet.check(names)
    texts, factors, families = sheet.find(*_TEXT), sheet.find(*_ERROR_FACTOR), sheet.find(*_FAMILY)
    for row, name in enumerate(names.cells()):
        if not name:
            if not math.isnan(loose_number(figures.cell(row))):
                raise InputError("The figure has no name.", "Name its event.", subject=sheet.place(row, names))
            continue
        place = sheet.place(row, figures)
        try:
            if fault := figures.faults.get(int(figures.codes[row])):
                raise InputError(fault)
            figure = _figure(figures.cell(row))
        except InputError as error:
            yield name, error.note.about(name).about(place)
        else:
            family, factor = _uncertainty(_cell(families, row), _cell(factors, row))
            yield name, BasicEvent(figure, _cell(texts, row), family, factor, place=place)


def _cell(column: Column | None, row: int) -> str:
    return column.cell(row) if column else ""


def _figure(text: str) -> float:
    value = probability(text) if text.endswith("%") else large_number(text, "a probability")
    if value < 0:
        raise InputError(f"{text} is not a probability.", "Give a number from 0 to 1.")
    return value


def _uncertainty(distribution: str, error_factor: str) -> tuple[str, float | None]:
    """An error factor alone stands for a lognormal. Beside another family, the column's meaning is not known."""
    family = _FAMILIES.get(key(distribution), key(distribution)) if distribution else "lognormal" * bool(error_factor)
    try:
        return family, large_number(error_factor) if family == "lognormal" else None
    except InputError:
        return family, None
