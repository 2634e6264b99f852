"""Crew-to-crew variability, and planning the runs that would show it."""

from collections.abc import Callable, Sequence

from .constructors import load
from .core.errors import InputError
from .core.names import name_list
from .core.wording import option, warn
from .formats.files import FilePath, protect
from .formats.table_reader import as_sheet
from .inference.uncertainty import check_sampling
from .model import Failure, Model, Rows, Table
from .quantify import outcomes
from .quantify.variability import planning
from .quantify.variability.analysis import analyse, with_population
from .quantify.variability.families import prior_of
from .quantify.variability.groups import read_groups
from .results.crews import CampaignPlan, Variability

Bounds = tuple[float, float] | None


def variability(
    counts: Table,
    family: str = "beta",
    *,
    by: Sequence[str] | None = None,
    ignore: Sequence[str] = (),
    rows: Rows = None,
    failure: Failure = None,
    location_bounds: Bounds = None,
    spread_bounds: Bounds = None,
    truncate: float | None = None,
    model: Model | FilePath | None = None,
    parameter: str | None = None,
    seed: int = 0,
    output: FilePath | None = None,
    plot: FilePath | None = None,
) -> Variability:
    """The HEP of a new crew group: `mean`, `p05`, `p50`, `p95`, `error_factor`, and the same for each of `groups`.

    With `model` and `parameter`, the result's `model` has this distribution as that parameter.

    >>> import cfmnet, pandas
    >>> counts = pandas.DataFrame({"failures": [0, 0, 1, 2, 8, 3, 1], "trials": [1, 6, 2, 4, 9, 3, 2]})
    >>> round(cfmnet.variability(counts).p05, 4)
    0.0503
    """
    check_sampling(1, seed)
    protect([counts], output, plot)
    if (model is None) != (parameter is None) or (output and model is None):
        raise InputError(f"To put the result into a model, give both {option('model')} and {option('parameter')}.")
    prior = prior_of(family, location_bounds, spread_bounds, truncate)
    sheet = as_sheet(counts, outcomes.HEADERS, rows)
    groups = read_groups(sheet, None if by is None else name_list(by), name_list(ignore), failure)
    analysis, changed = analyse(groups, prior, seed), None
    if model is not None and parameter is not None:
        given = model if isinstance(model, Model) else load(model)
        changed = given._changed(with_population(given._compiled, parameter, analysis, groups))
    result = Variability(
        **vars(analysis.result),
        model=changed,
        _notes=groups.notes,
        _warnings=analysis.warnings,
        _prior=prior,
        _check=analysis.check,
    )
    files = {output: changed._content(output)} if changed and output else {}
    result = result._writing(files | result._picture(plot))
    warn([*groups.notes, *result.warnings])
    return result


def plan_campaign(
    *,
    median: float,
    error_factor: float,
    within: float,
    repetitions: Sequence[int] = (5, 10, 20),
    location_bounds: Bounds = None,
    spread_bounds: Bounds = None,
    seed: int = 0,
    plot: FilePath | None = None,
    progress: Callable[[str], object] = str,
) -> CampaignPlan:
    """How many tasks to simulate, as `cfmnet variability --plan` gives it. `progress` is told of each step."""
    check_sampling(1, seed)
    if not all(isinstance(figure, int | float) for figure in (median, error_factor, within)):
        raise InputError("The median, the error factor and the wanted factor must be numbers.")
    counts = [int(text) if text.isdecimal() and len(text) < 9 else 0 for text in name_list(repetitions)]
    truth, prior = planning.Assumed(median, error_factor, within), prior_of("lognormal", location_bounds, spread_bounds)
    plans = planning.plans(truth, list(dict.fromkeys(counts)), prior, seed, progress)
    notes = [
        f"Each figure is the median of {planning.CAMPAIGNS} simulated campaigns, so half of all campaigns do worse. "
        f"Prior: {prior}."
    ]
    if not truth.reachable:
        notes.append(
            f"Tasks truly differ by a factor of {error_factor:g}, so no campaign pins a new task's HEP closer than "
            "that."
        )
    result = CampaignPlan(_notes=notes, _truth=truth, _plans=plans)
    return result._writing(result._picture(plot))
