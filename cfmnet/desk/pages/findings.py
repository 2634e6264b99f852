"""The page of what a reviewer would find."""

from typing import Any, NamedTuple

from ...results.findings import HEADINGS, by_topic
from ...study.findings import Finding
from .controls import Control
from .shown import Shown, View

_WHOLES = {"risk_model": "The risk model", "events": "The study"}
"""The subjects that are keys of the file, and no names."""


class Line(NamedTuple):
    """The findings of one topic that have the same text."""

    text: str
    subjects: list[tuple[str, list[Control]]]


def findings_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_findings.html."""
    found = by_topic(shown.findings)
    return {
        "topics": [(topic, HEADINGS[topic], len(alike), _lines(shown, alike)) for topic, alike in found.items()],
        "count": len(shown.findings),
        "is_waiting": shown.more,
        "has_totals": bool(shown.totals[0]),
    }


def _lines(shown: Shown, findings: list[Finding]) -> list[Line]:
    lines: dict[str, Line] = {}
    for finding in findings:
        text, controls = shown.explained(finding)
        is_of_whole = finding.subject == finding.place[0] and not finding.events
        subject = _WHOLES.get(finding.subject, finding.subject) if is_of_whole else finding.subject
        lines.setdefault(text, Line(text, [])).subjects.append((subject, controls))
    return list(lines.values())
