"""What a reviewer would find in a study."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..core.names import counted, listed
from ..study.findings import Finding, FindingTopic
from ..views.text import Block, Lines
from .result import Result

HEADINGS = {
    FindingTopic.UNFINISHED: "Unfinished",
    FindingTopic.INFEASIBLE: "Not feasible in the time",
    FindingTopic.ZERO: "A HEP of 0",
    FindingTopic.INCONSISTENT: "Inconsistent",
    FindingTopic.UNSHARED: "Context that is not shared",
    FindingTopic.OPEN_COMBINATION: "Open combinations that could matter",
    FindingTopic.SIGNIFICANT_BUT_TYPED: "Significant, but typed without a source",
    FindingTopic.STALE_REVIEW: "Stale reviews",
    FindingTopic.UNANSWERED: "Unanswered",
    FindingTopic.UNJUSTIFIED: "Unjustified",
    FindingTopic.UNREVIEWED: "Not reviewed",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Findings(Result):
    """What a reviewer would find in a study.

    `Study.check` returns it. `print` gives the command's text, and `to_dict` its JSON.

    Attributes:
        findings: A list with a dict for each: its `topic`, `subject` and `text`, and the `events` that it concerns.
        notes: What could not be checked.
    """

    _title: str
    _findings: list[Finding]

    @property
    def findings(self) -> list[dict[str, Any]]:
        """The JSON key `findings`. It is empty if there is nothing to find."""
        return [
            {"topic": str(finding.topic), "subject": finding.subject, "text": finding.text, "events": [*finding.events]}
            for finding in self._findings
        ]

    def _keys(self) -> dict[str, Any]:
        return {"findings": self.findings}

    def _blocks(self) -> Iterator[Block]:
        yield f"{self._title}: {counted(len(self._findings), 'finding') if self._findings else 'no findings'}"
        for topic, findings in by_topic(self._findings).items():
            lines = [f"{subjects}: {text}" for subjects, text in alike_together(findings)]
            yield Lines([f"{HEADINGS[topic]} ({len(findings)})", Lines(lines, indented=True)])


def by_topic(findings: list[Finding]) -> dict[FindingTopic, list[Finding]]:
    """Of findings that are in order."""
    return {topic: list(group) for topic, group in itertools.groupby(findings, lambda finding: finding.topic)}


def alike_together(findings: list[Finding]) -> list[tuple[str, str]]:
    """Each text once, with all the subjects that have it."""
    subjects: dict[str, list[str]] = {}
    for finding in findings:
        subjects.setdefault(finding.text, []).append(finding.subject)
    return [(listed(names, len(names)), text) for text, names in subjects.items()]
