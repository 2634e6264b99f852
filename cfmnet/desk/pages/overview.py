"""The first page: the total, and the list of events in the order and with the filter that the address has."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ...core.names import key
from ...core.notes import Note
from ...results.findings import HEADINGS, by_topic
from ...results.totals import importance_caption
from ...risk.importance import Importance
from ...study.events import EventResult
from ...study.findings import Finding, FindingTopic
from ...study.reviews import ReviewState
from ...study.schema import EventSpec
from . import risk
from .controls import Tag
from .shown import WAITING, Shown, View

_OF_REVIEWS = (FindingTopic.UNREVIEWED, FindingTopic.STALE_REVIEW)
"""These have a column of their own."""


class Row(NamedTuple):
    """An event in the list. What is None may be still to come."""

    name: str
    spec: EventSpec
    mean: float | None
    problem: Note | None
    result: EventResult | None
    importance: Importance | None
    review: ReviewState | None
    to_do: list[Tag]


class Column(NamedTuple):
    """One by which the list can be sorted."""

    title: str
    value: Callable[[Row], Any]
    """An event with None comes last, in either direction."""
    is_figure: bool = False
    highest_first: bool = True


class Filter(NamedTuple):
    """One way to narrow the list."""

    title: str
    keeps: Callable[[Row], bool]


COLUMNS = {
    "name": Column("Event", lambda row: _in_natural_order(row.name), highest_first=False),
    "mean": Column("Mean HEP", lambda row: row.mean, is_figure=True),
    "interval": Column("5 to 95 %", lambda row: row.result and row.result.spread.p95, is_figure=True),
    "fussell_vesely": Column("Fussell-Vesely", lambda row: row.importance and row.importance.fussell_vesely, True),
    "raw": Column("RAW", lambda row: row.importance and row.importance.raw, is_figure=True),
    "kind": Column("Kind", lambda row: row.spec.kind, highest_first=False),
    "review": Column("Review", lambda row: row.review and ["reviewed", "unreviewed", "stale"].index(row.review.state)),
    "to_do": Column("Still to do", lambda row: sum(tag.size for tag in row.to_do)),
}
FILTERS = {
    "significant": Filter("Significant", lambda row: bool(row.importance and row.importance.significant)),
    "findings": Filter("With findings", lambda row: bool(row.to_do)),
    "unreviewed": Filter("To review", lambda row: not (row.review and row.review.state == "reviewed")),
}
_WITH_CUT_SETS = ("fussell_vesely", "raw", "significant")


def overview(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_study.html. They are asked for in the order in which they fill in."""
    checked, events = shown.checked, shown.study.spec.events
    means, total = {name: shown.mean(name) for name in events}, shown.total
    results = {name: shown.result(name)[0] for name in events}
    (totals, why_no_totals), findings = shown.totals, shown.findings
    importance = {row.event: row for row in totals.importance} if totals else {}
    of_event = _by_event(findings)
    rows = {
        name: Row(
            name,
            events[name],
            *means[name],
            results[name],
            importance.get(name),
            shown.review(name),
            shown.to_do(of_event.get(name, ()), name),
        )
        for name in importance or events
    }
    has_importance = bool(totals) or why_no_totals is WAITING
    columns = {name: column for name, column in COLUMNS.items() if has_importance or name not in _WITH_CUT_SETS}
    filters = {name: only for name, only in FILTERS.items() if has_importance or name not in _WITH_CUT_SETS}
    sort = view["sort"] if view.get("sort", "").removeprefix("-") in columns else "" if has_importance else "mean"
    only = [name for name in view.get("only", "").split(",") if name in filters]
    in_events = {member for gate in checked.gates.values() for member in gate.members}
    return {
        "total": total,
        "rows": [row for row in _listed(shown, rows, sort, only) if _has_words(shown, row, view.get("find", ""))],
        "columns": columns,
        "filters": filters,
        "sort": sort,
        "only": only,
        "waiting": WAITING,
        "is_waiting": shown.more,
        "significance": importance_caption(totals) if totals else "",
        "topics": [(topic, HEADINGS[topic], len(alike)) for topic, alike in by_topic(findings).items()],
        "unused": [name for name in checked.tasks if name not in in_events],
        **risk.on_first_page(shown),
    }


def _by_event(findings: list[Finding]) -> dict[str, list[Finding]]:
    by_event: dict[str, list[Finding]] = {}
    for finding in findings:
        for event in () if finding.topic in _OF_REVIEWS else finding.events:
            by_event.setdefault(event, []).append(finding)
    return by_event


def _listed(shown: Shown, rows: Mapping[str, Row], sort: str, only: list[str]) -> list[Row]:
    """Until all the figures are there, the events stay as they last stood, so that the list does not jump about."""
    listed, choice = shown.memory.listed, (sort, *only)
    if shown.more and choice in listed:
        newcomers = () if only else shown.study.spec.events
        return [rows[name] for name in dict.fromkeys([*listed[choice], *newcomers]) if name in rows]
    column, is_reversed = COLUMNS.get(sort.removeprefix("-")), sort.startswith("-")
    if shown.more:
        unfiltered = [rows[name] for name in shown.study.spec.events]
        is_filled = column and all(column.value(row) is not None for row in unfiltered)
        return _sorted(unfiltered, column if is_filled else None, is_reversed=is_reversed)
    chosen = [row for row in rows.values() if all(FILTERS[name].keeps(row) for name in only)]
    chosen = _sorted(chosen, column, is_reversed=is_reversed)
    listed[choice] = [row.name for row in chosen]
    return chosen


def _sorted(rows: list[Row], column: Column | None, *, is_reversed: bool) -> list[Row]:
    if not column:
        return rows
    known = [row for row in rows if column.value(row) is not None]
    known.sort(key=column.value, reverse=column.highest_first != is_reversed)
    return known + [row for row in rows if column.value(row) is None]


def _in_natural_order(name: str) -> list[str | int]:
    """So that step_2 comes before step_10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split("([0-9]{1,30})", name.casefold()))]


def _has_words(shown: Shown, row: Row, words: str) -> bool:
    """Each word must stand in the event's names or texts, or in the name of one of its tasks."""
    if not words.split():
        return True
    spec = row.spec
    texts = [row.name, spec.basic_event, spec.text, spec.cue, spec.procedure, spec.crew, spec.place, spec.analyst]
    texts += [spec.kind, spec.reviewer, spec.review.by if spec.review else None, *shown.checked.members(row.name)]
    searched = key(" ".join(filter(None, texts)))
    return all(key(word) in searched for word in words.split())
