"""The cut sets: their page, and their summary on the first page."""

from collections import Counter
from typing import Any

from ...core.names import key
from ...results.totals import total_rows
from ..risk import loaded_cut_sets, neighbours
from ..risk.set_views import set_view
from .combination import open_sets
from .combinations import row_of
from .shown import Shown, View

_MOST_OPEN = 3
_MOST_HARDWARE = 1000


def on_first_page(shown: Shown) -> dict[str, Any]:
    """What desk_risk_summary.html and desk_start.html need, under the one name `risk`."""
    totals, problem = shown.totals
    folder, attached = shown.file.path.parent, loaded_cut_sets.attached_files(shown.study)
    still_open = open_sets(shown, totals)
    return {
        "risk": {
            "totals": totals,
            "problem": problem,
            "total_rows": total_rows(totals) if totals else [],
            "warnings": list(dict.fromkeys(totals.warnings)) if totals else [],
            "bases": Counter(combination.basis for combination in totals.combinations) if totals else {},
            "largest_open": [row_of(shown, totals, listed) for listed in totals.open[:_MOST_OPEN]] if totals else [],
            "first_open": set_view(still_open[0]) if still_open else None,
            "attached": attached,
            "cut_set_files": list(dict.fromkeys([*attached, *neighbours.cut_set_files(folder)])),
            "event_files": neighbours.basic_event_files(folder),
            "exports": shown.file.history.exports(),
            "form": loaded_cut_sets,
        }
    }


def risk_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_risk.html."""
    totals, sought = shown.totals[0], key(view.get("find", ""))
    hardware = sorted(totals.risk.cut_sets.hardware, key=str.casefold) if totals else []
    found = [name for name in hardware if sought in key(name)]
    return on_first_page(shown) | {
        "notes": list(dict.fromkeys(totals.notes)) if totals else [],
        "hardware": found[:_MOST_HARDWARE],
        "hardware_found": len(found),
        "hardware_count": len(hardware),
    }
