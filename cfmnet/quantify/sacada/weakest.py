"""What to train next: a workbook's training elements, scenarios and crews, ranked by their failures."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.names import UNSPECIFIED, key
from ...core.notes import Note, Topic
from ..fitting.ranking import ranked
from .columns import JOIN, SacadaSheet
from .factors import listed_values, values_in
from .models import Analysed

Group = tuple[str, ...]
Entry = dict[str, Any]


def weakest(
    contexts: SacadaSheet, debrief: SacadaSheet, workbook: Analysed, *, sat_delta: bool
) -> tuple[dict[str, list[Entry]], list[Note]]:
    """Each ranking by its name, and the notes. All rows count, whatever their cognitive type."""
    counts = workbook.counts
    failures = counts.failures(sat_delta=sat_delta)
    failed = workbook.joined.failed(sat_delta=sat_delta)
    rankings, notes = {}, []
    for name, uses in (("elements", JOIN), ("scenarios", JOIN[:1]), ("crews", ("crew",))):
        if all(map(contexts.all, uses)):
            rankings[name] = _ranking(contexts, uses, failures, counts.trials, debrief, failed)
    if "crews" not in rankings and debrief.all("crew") and len(crews := set(_groups(debrief, ["crew"])) - {("",)}) > 1:
        # The debrief has a row only where a crew did not do well, so the trials must be shared out.
        groups = _groups(debrief, ["crew"])
        rows_of = Counter(groups)
        trials = np.array(
            [0 if group == ("",) else counts.trials.sum() / len(crews) / rows_of[group] for group in groups]
        )
        rankings["crews"] = _ranking(debrief, ["crew"], failed.astype(int), trials, debrief, failed)
        notes.append(
            Note(
                Topic.DATA,
                f"Only the debrief names the crews, so each of its {len(crews)} is taken to have run an equal share of "
                f"the trials. A crew that ran more looks worse than it is, and one without a debrief is missing.",
            )
        )
    elif "crews" not in rankings:
        rankings["crews"] = []
        notes.append(Note(Topic.DATA, "No column names several crews, so crews are not ranked."))
    return rankings, notes


def _groups(source: SacadaSheet, uses: Sequence[str]) -> list[Group]:
    """Each row's group."""
    by_use = (source.sheet.convert(source.column(use), lambda text: text and key(text)).tolist() for use in uses)
    return list(zip(*by_use, strict=True))


def _ranking(
    source: SacadaSheet,
    uses: Sequence[str],
    failures: np.ndarray,
    trials: np.ndarray,
    debrief: SacadaSheet,
    failed: np.ndarray,
) -> list[Entry]:
    number: dict[Group, int] = {}
    group_of = np.array([number.setdefault(group, len(number)) for group in _groups(source, uses)])
    first = np.unique(group_of, return_index=True)[1].tolist()
    names = [" / ".join(source.column(use).cell(row) or UNSPECIFIED for use in uses) for row in first]
    k, n = np.bincount(group_of, failures), np.bincount(group_of, trials).round()
    tallies = {use: [Counter[str]() for _ in names] for use in ("error_mode", "error_cause")}
    if all(map(debrief.all, uses)):
        rows = [
            (row, number[group]) for row, group in enumerate(_groups(debrief, uses)) if failed[row] and group in number
        ]
        for use, counters in tallies.items():
            for column in debrief.all(use):
                values = values_in(column)
                for row, group in rows:
                    counters[group].update(listed_values(values, column.codes[[row]]))
    rate, run = max(k[n > 0].sum(), 0.5) / n.sum(), np.flatnonzero(n)
    return [
        {
            "name": names[int(group.name)],
            "failures": group.failures,
            "trials": group.trials,
            "hep": min(rate * group.ratio, 1.0),
            "p05": min(rate * group.p05, 1.0),
            "p95": min(rate * group.p95, 1.0),
            **{f"{use}s": dict(counters[int(group.name)].most_common()) for use, counters in tallies.items()},
        }
        for group in ranked(list(map(str, run)), k[run], n[run], rate * n[run])
    ]
