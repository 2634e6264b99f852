"""A risk model's totals and what matters to them: as text, as JSON, and as a table for a file."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..core.figures import figure, percent, without_empty_columns
from ..core.names import counted
from ..core.notes import as_texts
from ..core.wording import option
from ..formats.files import FilePath
from ..formats.model_writer import Content
from ..formats.table_writer import table_bytes
from ..risk.cut_sets import CutSetCombination, Requantified
from ..views.text import Block, Grid, Lines

_MOST_EVENTS = 15
_MOST_COMBINATIONS = 5
_RANKING = ["kind", "events", "hep", "held", "fussell_vesely", "raw", "significant", "combination", "basis", "cut_sets"]
_RANKING += ["total", "share", "would_add", "how", "notes", "warnings"]


def total_rows(totals: Requantified) -> list[tuple[str, str]]:
    """Each total with its label. The first is the answer."""
    rows = [(f"{totals.name} with dependence", f"{figure(totals.after)} {totals.unit}".strip())]
    rows.append((f"As given, in {counted(totals.size, 'cut set')}", figure(totals.before)))
    if abs(totals.at_means - totals.before) > 1e-3 * totals.before:
        rows.append(("With the events at their means, independent", figure(totals.at_means)))
    if totals.all_p05 != totals.all_p95:
        rows.append(("With every event at its 5th percentile", figure(totals.all_p05)))
        rows.append(("With every event at its 95th percentile", figure(totals.all_p95)))
    return rows


def importance_caption(totals: Requantified) -> str:
    """How to read the table of importance."""
    significant, limits = sum(row.significant for row in totals.importance), totals.thresholds
    return (
        f"Significant: {significant} of {counted(len(totals.importance), 'event')}, with a Fussell-Vesely above "
        f"{limits.significant_fussell_vesely:g} or a RAW above {limits.significant_raw:g}. Fussell-Vesely is the share "
        "of the total from cut sets with the event. With dependence, that is not what a perfect action would save. "
        "RAW is the factor on the total if the event is certain."
    )


def total_blocks(totals: Requantified) -> Iterator[Block]:
    """The totals, and the head of each ranking."""
    yield Grid(None, total_rows(totals))
    rows = [
        [row.event, figure(totals.means.get(row.event)), figure(row.fussell_vesely), figure(row.raw)]
        + ["yes" if row.significant else "no"]
        for row in totals.importance[:_MOST_EVENTS]
    ]
    header = ["Event", "Mean", "Fussell-Vesely", "RAW", "Significant"]
    yield Lines([Grid(header, rows), _more(totals.importance, _MOST_EVENTS)])
    yield importance_caption(totals)
    if not totals.combinations:
        yield "No cut set holds more than one event of the study."
    for title, combinations in (("Open combinations", totals.open), ("Largest combinations", totals.settled)):
        if combinations:
            header = [title, "Combination", "Cut sets", "Joint HEP", "Share", "Could add", "How it came about"]
            rows = [_cells(totals, combination) for combination in combinations[:_MOST_COMBINATIONS]]
            yield Lines([Grid(*without_empty_columns(header, rows)), _more(combinations, _MOST_COMBINATIONS)])


def total_keys(totals: Requantified) -> dict[str, Any]:
    """The JSON key `cut_sets`, but for the skeleton."""
    return {
        "name": totals.name,
        "unit": totals.unit,
        "count": totals.size,
        "before": totals.before,
        "at_means": totals.at_means,
        "after": totals.after,
        "all_p05": totals.all_p05,
        "all_p95": totals.all_p95,
        "held": dict(totals.held),
        "importance": [row._asdict() for row in totals.importance],
        "combinations": [_combination_keys(totals, combination) for combination in totals.combinations],
    }


def ranking_content(path: FilePath, totals: Requantified) -> Content:
    """One table: every event by importance, and then every combination."""
    rows: list[dict[str, Any]] = [
        row._asdict()
        | {"kind": "event", "events": row.event, "hep": totals.means.get(row.event), "held": totals.held.get(row.event)}
        | {"significant": "yes" if row.significant else "no"}
        for row in totals.importance
    ]
    for combination in totals.combinations:
        keys = _combination_keys(totals, combination)
        texts = {word: " ".join(keys[word]) for word in ("notes", "warnings")} | {"events": ", ".join(keys["events"])}
        rows.append(keys | texts | {"kind": "combination", "hep": combination.joint})
    return Content(table_bytes(path, _RANKING, ([row.get(column) for column in _RANKING] for row in rows)))


def _combination_keys(totals: Requantified, combination: CutSetCombination) -> dict[str, Any]:
    return combination._asdict() | {
        "events": list(combination.events),
        "assessed": combination.assessed,
        "share": totals.share(combination),
        "notes": as_texts(combination.notes),
        "warnings": as_texts(combination.warnings),
    }


def _cells(totals: Requantified, combination: CutSetCombination) -> list[str]:
    return [
        ", ".join(combination.events),
        combination.combination or "-",
        f"{combination.cut_sets:,}",
        figure(combination.joint),
        percent(totals.share(combination)),
        figure(combination.would_add) if combination.basis == "open" else "-",
        combination.how,
    ]


def _more(ranked: Sequence[object], shown: int) -> str:
    return f"... and {len(ranked) - shown:,} more; {option('ranking')} writes them all." if ranked[shown:] else ""
