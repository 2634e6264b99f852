"""Crew-to-crew variability, and planning the runs that would show it."""

from collections.abc import Callable, Sequence

from .constructors import load
from .core.errors import InputError
from .core.names import name_list
from .core.notes import Note, Topic
from .core.wording import option, warn
from .formats.files import FilePath, protect
from .formats.table_reader import as_sheet
from .inference.uncertainty import check_sampling
from .model import Model
from .opened.arguments import Failure, Rows, UserTable
from .quantify import outcomes
from .quantify.variability import planning
from .quantify.variability.analysis import Bounds, analyse, chosen_prior, with_population
from .quantify.variability.families import prior_of
from .quantify.variability.groups import read_groups
from .results.crews import CampaignPlan, Variability


def variability(
    counts: UserTable,
    family: str | None = None,
    *,
    by: Sequence[str] | None = None,
    adjust: Sequence[str] = (),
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
    """How much the HEP varies from crew to crew, by the hierarchical model of Greco et al. (2021).

    Args:
        counts: A DataFrame, or a CSV or xlsx file, with one row a crew, or with failures and trials for each group.
        family: The distribution of the HEP among groups: "beta", "lognormal" or "logistic-normal". By default
            beta; lognormal if under a tenth of the trials failed and no bounds or `truncate` are given; and
            logistic-normal with `adjust`.
        by: The columns whose values make a group. By default, all but those of `adjust`.
        adjust: The columns within which the groups are compared, such as the scenario. Each group's HEP, and a new
            group's, is then for the whole table's mix of them.
        ignore: The columns to leave out.
        rows: The rows that are data, by their numbers in the file, as "2-7,9". By default, all.
        failure: The column of outcomes and its word for failure, as "grade=UNSAT". Needed only where the table leaves
            that in doubt.
        location_bounds: The prior's lowest and highest value of the mean or median HEP.
        spread_bounds: The prior's lowest and highest value of the beta's concentration, or of sigma.
        truncate: Cut the beta family to the range from this probability to 1 minus it.
        model: A model, or its name or file, that is to get the result as a parameter.
        parameter: The name of that parameter.
        seed: The seed of the draws. The same seed gives the same figures.
        output: A file to save that model in.
        plot: A PNG, SVG or PDF file for a picture of each group's HEP beside that of a new group.

    Returns:
        A `Variability` with the `mean`, `p05`, `p50`, `p95` and `error_factor` of a new group's HEP, and the same for
        each of its `groups`. With `model` and `parameter`, its `model` is the changed one. With `adjust`, each
        group has a `ratio`, `ratio_p05` and `ratio_p95`: its HEP over the average group's, shrunken towards 1.

    Example:
        >>> import cfmnet, pandas
        >>> counts = pandas.DataFrame({"failures": [0, 0, 1, 2, 8, 3, 1], "trials": [1, 6, 2, 4, 9, 3, 2]})
        >>> round(cfmnet.variability(counts).p05, 4)
        0.0503
    """
    check_sampling(1, seed)
    protect([counts], output, plot)
    if (model is None) != (parameter is None) or (output and model is None):
        raise InputError(f"To put the result into a model, give both {option('model')} and {option('parameter')}.")
    sheet = as_sheet(counts, outcomes.HEADERS, rows)
    groups = read_groups(
        sheet, None if by is None else name_list(by), name_list(ignore), failure, name_list(adjust or ())
    )
    prior, prior_notes = chosen_prior(groups, family, location_bounds, spread_bounds, truncate)
    analysis, changed = analyse(groups, prior, seed), None
    if model is not None and parameter is not None:
        given = (model if isinstance(model, Model) else load(model))._opened
        changed = given.changed(with_population(given.compiled, parameter, analysis, groups))
    result = Variability(
        **vars(analysis.result),
        model=Model(changed) if changed else None,
        _notes=[*groups.notes, *prior_notes, *analysis.notes],
        _warnings=analysis.warnings,
        _prior=prior,
        _adjusted_prior=analysis.prior if groups.adjusted else None,
        _check=analysis.check,
    )
    files = {output: changed.content(output)} if changed and output else {}
    result = result._writing(files | result._picture(plot))
    warn([*groups.notes, *result._warnings])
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
    """How many tasks to simulate to know a HEP within a factor, as `cfmnet variability --plan` gives it.

    Args:
        median: The median HEP that is assumed to be true.
        error_factor: How much the HEP is assumed to vary between tasks, as an error factor.
        within: The factor within which the HEP should be known.
        repetitions: The numbers of runs of each task to try.
        location_bounds: The prior's lowest and highest median HEP.
        spread_bounds: The prior's lowest and highest sigma.
        seed: The seed of the simulated campaigns.
        plot: A PNG, SVG or PDF file for a picture of how the error factors fall as tasks are added.
        progress: A function that is given a line of text at each step, such as `print`.

    Returns:
        A `CampaignPlan`, with the tasks that are needed for each number of repetitions.
    """
    check_sampling(1, seed)
    if not all(isinstance(figure, int | float) for figure in (median, error_factor, within)):
        raise InputError("The median, the error factor and the wanted factor must be numbers.")
    counts = [int(text) if text.isdecimal() and len(text) < 9 else 0 for text in name_list(repetitions)]
    truth, prior = planning.Assumed(median, error_factor, within), prior_of("lognormal", location_bounds, spread_bounds)
    plans = planning.plans(truth, list(dict.fromkeys(counts)), prior, seed, progress)
    typical = (
        f"Each figure is the median of {planning.CAMPAIGNS} simulated campaigns, so half of all campaigns do worse."
    )
    notes = [Note(Topic.METHOD, f"{typical} Prior: {prior}.")]
    if not truth.reachable:
        floor = f"Tasks truly differ by a factor of {error_factor:g}"
        notes.append(Note(Topic.METHOD, f"{floor}, so no campaign pins a new task's HEP closer than that."))
    result = CampaignPlan(_notes=notes, _truth=truth, _plans=plans)
    return result._writing(result._picture(plot))
