"""The address of a set of events. Commas part their names, as in a row of CSV."""

import csv
import io
from collections.abc import Mapping, Sequence


def set_view(events: Sequence[str]) -> dict[str, str]:
    """The view of these events, whether or not the study has a combination of them."""
    csv.writer(row := io.StringIO()).writerow(events)
    return {"page": "set", "events": row.getvalue().removesuffix("\r\n")}


def events_in(view: Mapping[str, str]) -> list[str]:
    """Each once."""
    row = io.StringIO(view.get("events", "")[: csv.field_size_limit()], newline="")
    return list(dict.fromkeys(next(csv.reader(row), [])))
