"""Cut sets, from SCRAM's report or from a table."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..core.errors import InputError, first_true
from ..core.limits import TABLE_BYTES
from ..core.names import REMARKS, Names, key, listed
from ..core.numbers import number, probability
from ..core.sheet import Column, Sheet
from ..core.wording import option
from ..risk.cut_sets import CutSetGroup, CutSets
from .cut_set_names import CutSetNames
from .files import decode, read_bytes, unzipped
from .foreign import LineError
from .table_reader import as_sheet
from .xml_tree import Reader, read_xml

_VALUES = ("probability", "frequency")
_LISTS = ("events", "cut_set", "cutset", "basic_events")
_PROSE = (*REMARKS, "description")
_SEPARATOR = re.compile(r"[,;|*&\n\u00d7\u00b7]")
Events = tuple[str, ...]


def read_cut_sets(
    sources: Any, names: CutSetNames, tops: Sequence[str] = (), values: Mapping[str, float] | None = None
) -> CutSets:
    """From paths or DataFrames whose totals add up."""
    files = [_read(source, names, tops) for source in (sources if isinstance(sources, list | tuple) else [sources])]
    groups: dict[Events, CutSetGroup] = {}
    for events, group in (item for file in files for item in file.by_names.items()):
        known = groups.get(events, CutSetGroup(0, 0.0, -1.0, ""))
        largest = max(known, group, key=lambda group: group.largest)
        groups[events] = largest._replace(size=known.size + group.size, total=known.total + group.total)
    return files[-1]._replace(by_names=groups)


def _read(source: Any, names: CutSetNames, tops: Sequence[str]) -> CutSets:
    """From a path or a DataFrame. `tops` picks among the top events or sequences of a report that has several."""
    if isinstance(source, str | os.PathLike):
        content = unzipped(read_bytes(source, TABLE_BYTES), TABLE_BYTES, source)
        if re.match(rb"[\s\xef\xbb\xbf\xfe\xff]*<", content[:400].replace(b"\0", b"")):
            return _from_report(decode(content, source), str(source), names, tops)
    if tops:
        raise InputError(f"{option('top')} is for SCRAM's report, and these cut sets are a table.", "Drop it.")
    return _from_table(as_sheet(source, (*_VALUES, *_LISTS), amounts=_VALUES), names)


def _grouped(cut_sets: Iterable[tuple[Events, float, int]], place: Callable[[int], str]) -> dict[Events, CutSetGroup]:
    """From each cut set's events, its value, and its line or row."""
    groups: dict[Events, list[tuple[float, int]]] = {}
    for events, value, at in cut_sets:
        groups.setdefault(events, []).append((value, at))
    return {
        events: CutSetGroup(len(values), sum(value for value, _ in values), max(values)[0], place(max(values)[1]))
        for events, values in groups.items()
    }


class _Report(Reader):
    """The products of each `sum-of-products`."""

    def __init__(self, names: CutSetNames) -> None:
        super().__init__()
        self._names, self._open, self._events, self._value = names, [""], set[str](), (0.0, 0)
        self.tops: dict[str, list[tuple[Events, float, int]]] = {}
        self._products: list[tuple[Events, float, int]] = []

    def startElement(self, name: str, attrs: Any) -> None:
        try:
            if name == "sum-of-products":
                parts = (attrs.get(word) for word in ("initiating-event", "name", "alignment", "phase"))
                self._products = self.tops.setdefault(".".join(filter(None, parts)), [])
            elif name == "product":
                if "probability" not in attrs:
                    raise InputError("The cut sets have no probabilities.", "Run SCRAM with '--probability true'.")
                self._events, self._value = set(), (_frequency(attrs["probability"]), self.line)
            elif name == "basic-event" and self._open[-1] == "product":
                self._events.update(filter(None, [self._names.event(attrs.get("name", ""))]))
        except InputError as error:
            raise LineError(self.line, error.note) from None
        self._open.append(name)

    def endElement(self, name: str) -> None:
        if self._open.pop() == "product":
            self._products.append((tuple(sorted(self._events)), *self._value))


def _from_report(text: str, origin: str, names: CutSetNames, tops: Sequence[str]) -> CutSets:
    try:
        read_xml(text, report := _Report(names))
    except LineError as error:
        raise InputError(error.note, subject=f"{origin}, line {error.line}") from None
    if not any(report.tops.values()):
        raise InputError(
            "the file has no cut sets.", "Give the report that SCRAM writes, and not its input.", subject=origin
        )
    if len(report.tops) > 1 and not tops:
        raise InputError(
            f"the report has cut sets for several top events or sequences: {listed(report.tops)}.",
            f"Name the one that is meant, or those that add up, with {option('top')}.",
            subject=origin,
        )
    known = Names(list(report.tops), f"a top event in {origin}")
    products = (product for top in dict.fromkeys(map(known.name, tops or known.names)) for product in report.tops[top])
    return CutSets(_grouped(products, lambda line: f"{origin}, line {line}"), True, names.notes)


def _from_table(sheet: Sheet, names: CutSetNames) -> CutSets:
    amounts = [column for column in sheet.columns if key(column.name).partition("_(")[0] in _VALUES]
    if len(amounts) != 1:
        raise InputError(
            "a table of cut sets needs one column 'probability' or 'frequency', and has "
            f"{'both' if amounts else 'neither'}.",
            f"Its headers are: {listed(column.name for column in sheet.columns)}.",
            subject=sheet.origin,
        )
    is_probability = key(amounts[0].name).startswith("probability")
    columns = [column for column in sheet.without(amounts).columns if key(column.name) not in _PROSE]
    if not (len(sheet) and columns):
        raise InputError(
            "the table has no cut sets.", "Give each a row, with its names under 'events'.", subject=sheet.origin
        )
    values = sheet.convert(amounts[0], probability if is_probability else _frequency, float)
    named = np.logical_or.reduce([np.array(list(map(bool, column.texts)))[column.codes] for column in columns])
    if (row := first_true(~named)) is not None:
        raise InputError("the cut set has no names.", "Add them, or remove the row.", subject=sheet.place(row))
    cells = [
        sheet.convert(column, partial(_events_in, names, _lists_with_spaces(column, len(columns))))
        for column in columns
    ]
    events = (tuple(sorted(frozenset().union(*row))) for row in zip(*cells, strict=True))
    grouped = _grouped(zip(events, values.tolist(), range(len(sheet)), strict=True), sheet.place)
    return CutSets(grouped, is_probability, [*sheet.notes, *names.notes])


def _lists_with_spaces(column: Column, columns: int) -> bool:
    """Whether the names in a cell are parted by spaces alone."""
    return (columns == 1 or key(column.name) in _LISTS) and not any(map(_SEPARATOR.search, column.texts))


def _events_in(names: CutSetNames, by_spaces: bool, cell: str) -> frozenset[str]:
    parts = [cell] if names.knows(cell) else cell.split() if by_spaces else _SEPARATOR.split(cell)
    bare = (part if names.knows(part) else part.strip("[]{}()'\" ") for part in map(str.strip, parts))
    # A leading slash or tilde marks a success, which is no failure of that event.
    return frozenset(filter(None, (names.event(part) for part in bare if part[:1] not in ("", "/", "~"))))


def _frequency(text: str) -> float:
    if not 0 <= (value := number(text)) <= 1e12:
        raise InputError(f"{text} is no probability or frequency.", "Give a number, 0 or more.")
    return value
