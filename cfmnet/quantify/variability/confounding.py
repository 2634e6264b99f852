"""Whether the groups ran like scenarios, so that they can be compared."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import chdtrc

from ...core.errors import InputError
from ...core.names import listed
from ...core.notes import Note, Topic
from ...core.records import distinct_rows
from ...core.wording import option
from .groups import Groups

_SURPRISE = 0.05
_MOST_PARAMETERS, _MOST_TRIALS = 1_500, 10**9


def pooling_warnings(groups: Groups) -> list[Note]:
    """One for each pooled column whose values are spread over the groups more unevenly than by chance."""
    warnings = []
    for name, values in groups.pooled.items():
        if _even_spread_p_value(groups, values) >= _SURPRISE:
            continue
        shared = len(distinct_rows([values, groups.rows.group], len(values))[0]) > len(np.unique(values))
        problem = (
            f"The column '{name}' was pooled, and differs between the groups. If it bears on failure, its effect is "
            "counted as a difference between them."
        )
        fix = (
            f"Compare like with like, with {option('adjust', [*groups.adjusted, name])}."
            if shared
            else "No two groups share a value of it, so these data cannot tell the two apart."
        )
        warnings.append(Note(Topic.DATA, problem, fix))
    return warnings


def _even_spread_p_value(groups: Groups, values: np.ndarray) -> float:
    """Pearson's test on the trials by group and value, summed over the scenarios that are adjusted for."""
    group, scenario, _, trials = groups.rows

    def totals(*codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each row, the trials of all rows like it; and for each scenario, how many kinds of row it has."""
        first, kind = distinct_rows([scenario, *codes], len(trials))
        return np.bincount(kind, trials)[kind], np.bincount(scenario[first])

    (of_group, group_count), (of_value, value_count) = totals(group), totals(values)
    expected = of_group * of_value / totals()[0]
    statistic = (trials * totals(group, values)[0] / expected).sum() - trials.sum()
    freedom = (group_count - 1) @ (value_count - 1)
    return float(chdtrc(freedom, max(statistic, 0))) if freedom else 1.0


def overlap_warnings(groups: Groups) -> list[Note]:
    """Refuse scenarios within which no groups can be compared, and say where only some can."""
    cells, within, count = groups.rows.summed(), groups.within, len(groups.names)
    is_shared = np.bincount(cells.scenario) > 1
    coarser = f"Give {option('adjust')} fewer or coarser columns, such as a score in classes."
    if not is_shared.any():
        raise InputError(
            f"no two groups share a {within}, so a group's effect cannot be told from that of its {within}.",
            coarser,
            subject=groups.origin,
        )
    size = count + len(is_shared)
    if size > _MOST_PARAMETERS or np.bincount(cells.scenario, cells.trials).max() >= _MOST_TRIALS:
        raise InputError(
            f"{option('adjust')} takes up to {_MOST_PARAMETERS:,} groups and scenarios together, and fewer than "
            f"{_MOST_TRIALS:,} trials a scenario.",
            "Use fewer or coarser columns, or fewer rows.",
            subject=groups.origin,
        )
    links = sparse.csr_matrix((cells.trials, (cells.group, count + cells.scenario)), shape=(size, size))
    sets = connected_components(links, directed=False)[1][:count]
    warnings = []
    if apart := [groups.names[i] for i in np.flatnonzero(sets != np.bincount(sets).argmax())]:
        problem = (
            f"No {within} links {listed(apart)} to the other groups. The check does not compare them with those, and "
            "the prior, not the data, decides how their ratios and HEPs stand to the others'."
        )
        warnings.append(Note(Topic.DATA, problem, f"Add runs of a {within} that they share."))
    if (unshared := cells.trials[~is_shared[cells.scenario]].sum()) > cells.trials.sum() / 2:
        problem = f"{unshared:,} of {cells.trials.sum():,} trials have a {within} that only one group ran"
        warnings.append(Note(Topic.DATA, f"{problem}, and say little about how groups differ.", coarser))
    return warnings
