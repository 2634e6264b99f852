"""The first page."""

from typing import Any

from ...results.findings import HEADINGS, alike_together, by_topic
from . import risk
from .shown import Shown, View


def overview(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_study.html."""
    checked = shown.checked
    in_events = {member for gate in checked.gates.values() for member in gate.members}
    return {
        "findings": {HEADINGS[topic]: alike_together(alike) for topic, alike in by_topic(shown.findings).items()},
        "rows": list(map(shown.row, checked.spec.events)),
        "unused": [name for name in checked.tasks if name not in in_events],
        **risk.on_first_page(shown),
    }
