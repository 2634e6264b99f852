"""One table of what the levels of dependence are derived from: each event's kind, time, crew, place and cue."""

from collections import Counter
from typing import Any

from ...core.names import key
from ..actions.risk import CIRCUMSTANCES
from .combinations import row_of
from .shown import Shown, View

_UNITS = ("seconds", "minutes", "hours", "days")
_MOST_SETS = 5


def times_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_times.html. The rows keep the study's order, so that none moves while they are filled in."""
    spec, (totals, problem), sought = shown.study.spec, shown.totals, key(view.get("find", ""))
    events, unit = spec.events.values(), spec.dependence and spec.dependence.unit
    return {
        "events": [name for name, event in spec.events.items() if sought in key(f"{name} {event.text or ''}")],
        "columns": CIRCUMSTANCES,
        "units": [("", "not said"), *((name, name) for name in dict.fromkeys([*_UNITS, unit]) if name)],
        "crews": sorted({event.crew for event in events if event.crew}),
        "places": sorted({event.place for event in events if event.place}),
        "totals": totals,
        "no_total": problem,
        "bases": Counter(combination.basis for combination in totals.combinations) if totals else {},
        "open_with": Counter(event for listed in totals.open for event in listed.events) if totals else {},
        "largest": [row_of(shown, totals, listed) for listed in totals.settled[:_MOST_SETS]] if totals else [],
    }
