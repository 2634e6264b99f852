"""The page that picks a study's events from a risk model's basic events."""

from typing import Any

from ...formats.basic_events import read_event_list
from ...formats.started_study import suggested_patterns
from ...results.result import attempt
from ..risk import neighbours
from ..risk.picked_events import patterns_in, picked
from .shown import Shown, View

_MOST_ROWS = 500
_EXAMPLES = 5


def start_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_basic_events.html. Until patterns are typed, it takes those that look like human events'."""
    folder, name = shown.file.path.parent, view.get("file")
    values = {"risk": {"event_files": neighbours.basic_event_files(folder)}, "file": name}
    listing, problem = attempt(lambda: read_event_list(neighbours.chosen(folder, name))) if name else (None, None)
    if not (name and listing):
        return values | {"listing": None, "problem": problem}
    suggested = suggested_patterns(listing.events)
    match = view.get("match", ", ".join(suggested.patterns) if suggested.look_human else "")
    events, problem = attempt(lambda: picked(shown.checked, listing, folder / name, match))
    return values | {
        "listing": listing,
        "examples": list(listing.events)[:_EXAMPLES],
        "suggested": suggested,
        "match": match,
        "patterns": patterns_in(match),
        "problem": problem,
        "picked": events,
        "names": list(events.started.data["events"])[:_MOST_ROWS] if events else [],
        "remarks": list(dict.fromkeys(events.remarks)) if events else [],
    }
