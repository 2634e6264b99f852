"""The page of what a reviewer would find."""

from typing import Any, NamedTuple

from ...results.findings import HEADINGS, by_topic
from ...study.findings import Finding
from .controls import Control, controls, in_page_words
from .shown import Page, Shown, View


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
        text = in_page_words(finding)
        subject = {("risk_model",): "The risk model", ("events",): "The study"}.get(finding.place[:1])
        subject = subject if subject and finding.subject == finding.place[0] else finding.subject
        lines.setdefault(text, Line(text, [])).subjects.append((subject, controls(shown.checked, finding)))
    return list(lines.values())


PAGES = {"findings": Page("desk_findings.html", findings_page)}
