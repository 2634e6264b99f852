"""What the buttons do with the risk model's events and cut sets."""

import csv
import io
import re
from collections import Counter

from ...core.errors import InputError, at
from ...core.names import counted, key, yes_or_no
from ...core.notes import Note
from ...core.validation import plain_data
from ...formats.basic_event import BasicEvent
from ...formats.basic_events import read_event_list
from .. import fields
from ..risk import neighbours
from ..risk.picked_events import picked
from ..study_data import item
from .base import Editing

CIRCUMSTANCES = {"kind": "Kind", "at": "Time of its cue", "crew": "Crew", "place": "Place", "own_cue": "Own cue"}
"""An event's keys from which levels are derived, as the columns of their table."""
_HEADER = re.compile(r"\W?(?:event|name|basic[ _]event)\W?([\t,;])", re.IGNORECASE)


class RiskActions(Editing):
    """The buttons of the basic events, of the table of times, and of the cut sets."""

    def unload(self) -> str:
        """The files of cut sets stay where they are."""
        self._word_question("Unload the cut sets?", "Unload")
        self._data.pop("risk_model", None)
        return "unloading the cut sets"

    def add_basic_events(self, file: str, match: str) -> str:
        """Those that fit the patterns and that the study lacks, each with one task at its figure."""
        path, data = neighbours.chosen(self._study.shelf.folder, file), self._data
        listing = read_event_list(path)
        events = picked(self._study.checked, listing, path, match)
        if not events.missing:
            raise InputError("The study has all these events already.")
        if not data["events"]:
            data.setdefault("source", file)
        taken = set(map(key, self._names()))

        def unused(name: str) -> str:
            """`_unused` goes through all names, which is too slow for a thousand events."""
            taken.add(key(name := self._unused(name) if key(name) in taken else name))
            return name

        for basic_event, keys in events.missing.items():
            task = unused(keys["any"][0])
            data["tasks"][task] = plain_data(events.started.data["tasks"][keys["any"][0]])
            data["events"][name := unused(basic_event)] = keys | {"any": [task]}
            self._hold(name, listing.events[basic_event])
        self.view = {}
        return f"adding {counted(len(events.missing), 'event')} from {file}"

    def paste_circumstances(self, events: list[str], column: str, text: str) -> str:
        """Cells from a spreadsheet, from this column on, with a row for each of these events.

        Rows under a header that starts with `event` name their own events and columns.
        """
        columns, header = list(CIRCUMSTANCES)[list(CIRCUMSTANCES).index(column) :], _HEADER.match(text)
        rows = _cells(text, header[1] if header else "\t")
        if header:
            columns, rows = list(map(_column, rows[0][1:])), [row for row in rows[1:] if any(row)]
            events, rows = [self._event_called(row[0]) for row in rows], [row[1:] for row in rows]
            if twice := [event for event, count in Counter(events).items() if count > 1]:
                raise InputError(f"{twice[0]} has more than one row.", "Keep one.")
        if len(rows) > len(events) or any(len(row) > len(columns) for row in rows):
            raise InputError(
                f"The cells do not fit: from here there are {counted(len(events), 'row')} and "
                f"{counted(len(columns), 'column')}.",
                "Paste them further up or to the left.",
            )
        for event, row in zip(events, rows, strict=False):
            item(self._data, "events", event)
            for word, cell in zip(columns, row, strict=False):
                with at(f"{event}, {CIRCUMSTANCES[word].lower()}"):
                    fields.write(self._study, self._data, ["events", event, word], _as_chosen(word, cell))
        self._word_question("Paste over what the table has?", "Paste")
        return f"pasting {counted(len(rows), 'row')}"

    def _event_called(self, typed: str) -> str:
        by_key = {key(basic_event): name for name, basic_event in self._study.checked.basic_events.items()}
        if not (name := (by_key | {key(name): name for name in self._data["events"]}).get(key(typed))):
            raise InputError(f"The study has no event {typed}.", "Leave its row out, or add the event first.")
        return name

    def _hold(self, name: str, event: BasicEvent | Note) -> None:
        """Attached cut sets hold a new event at the risk model's figure, and not at whatever it is given later."""
        risk_model = self._data.get("risk_model")
        if risk_model and isinstance(event, BasicEvent) and isinstance(held := risk_model.get("held") or {}, dict):
            risk_model["held"] = {**held, name: repr(event.probability)}


def _cells(text: str, separator: str) -> list[list[str]]:
    """An empty line within is a row with one empty cell."""
    try:
        rows = csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter=separator)
        return [[cell.strip() for cell in row] or [""] for row in rows]
    except csv.Error:
        raise InputError("These are not the cells of a table.", "Copy them again.") from None


def _column(header: str) -> str:
    known = {key(spelling): word for word, title in CIRCUMSTANCES.items() for spelling in (word, title)}
    if not (word := (known | {"time": "at"}).get(key(header))):
        raise InputError(f"The table has no column {header}.", f"It has: {', '.join(CIRCUMSTANCES.values())}.")
    return word


def _as_chosen(word: str, cell: str) -> str:
    """A cell's text as the value of the column's list, if it has one."""
    if word == "kind":
        if (kind := key(cell or "post").removesuffix("_initiator")) not in ("pre", "post"):
            raise InputError(f"{cell} is neither pre-initiator nor post-initiator.")
        return f"{kind}-initiator"
    if word == "own_cue" and cell:
        if not (answer := yes_or_no(cell)):
            raise InputError(f"{cell} is neither yes nor no.")
        return answer
    return cell
