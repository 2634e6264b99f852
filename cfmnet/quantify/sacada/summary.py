"""Tables 2 to 4 of Nelson et al. (2018), for any workbook."""

from typing import Any

import numpy as np

from .models import Analysed


def paper_tables(workbook: Analysed) -> dict[str, list[dict[str, Any]]]:
    """Each table as rows by cognitive type."""
    counts = workbook.counts
    picks: dict[int | str, np.ndarray] = {kind: counts.kind == kind for kind in range(5)}
    picks["total"] = np.ones(len(counts.kind), dtype=bool)
    tables: dict[str, list[dict[str, Any]]] = {"table_2": [], "table_3": [], "table_4": []}
    for kind, rows in picks.items():
        unsat, delta, trials = counts.unsat[rows], counts.sat_delta[rows], int(counts.trials[rows].sum())
        totals = {
            "unsat": int(unsat.sum()),
            "sat_delta": int(delta.sum()),
            "unsat_and_sat_delta": int((unsat + delta).sum()),
        }
        having = {"unsat": unsat, "sat_delta": delta, "both": np.minimum(unsat, delta), "either": unsat + delta}
        by_row = {f"rows_with_{name}": int(np.count_nonzero(values)) for name, values in having.items()}
        tables["table_2"].append({"type": kind, "rows": len(unsat), **by_row, **totals})
        percent = 100 * totals["unsat"] / trials if trials else None
        tables["table_4"].append({"type": kind, "trials": trials, **totals, "unsat_percent": percent})
    for kind, function in workbook.functions.items():
        row = {"type": kind, "trials": function.fitted.trials}
        for overarching, ending in ((True, ""), (False, "_without_overarching")):
            by_context = function.trials_by_context[overarching]
            row |= {f"contexts{ending}": len(by_context), f"most_trials{ending}": int(by_context.max())}
        tables["table_3"].append(row)
    return tables
