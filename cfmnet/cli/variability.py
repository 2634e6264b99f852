"""The command for crew-to-crew variability, and for planning the runs that would show it."""

from typing import Annotated, Any

from typer import Argument, Option

import cfmnet

from ..core.errors import InputError, at
from ..core.progress import when_long
from . import options as o
from .output import emit


def variability(
    counts: Annotated[
        str | None, Argument(metavar="[TABLE]", help="One row a crew, or failures and trials a group.")
    ] = None,
    by: Annotated[
        list[str] | None, Option(metavar="COLS", help="The columns that make a pattern; by default all.")
    ] = None,
    adjust: Annotated[
        list[str] | None, Option(metavar="COLS", help="Compare the groups within these, such as the scenario.")
    ] = None,
    ignore: o.Ignore = None,
    rows: o.Rows = None,
    failure: o.Failure = None,
    family: Annotated[
        str | None,
        Option(metavar="beta|lognormal|logistic-normal", help="By default beta, or lognormal for rare failures."),
    ] = None,
    location_bounds: Annotated[
        str | None, Option(metavar="LOW,HIGH", help="The prior's bounds on the mean or median HEP.")
    ] = None,
    spread_bounds: Annotated[
        str | None, Option(metavar="LOW,HIGH", help="The prior's bounds on the concentration or sigma.")
    ] = None,
    truncate: Annotated[float | None, Option(metavar="P", help="Cut the beta family to [P, 1 - P].")] = None,
    plot: o.Plot = None,
    model: Annotated[
        str | None, Option(metavar="MODEL", help="With --parameter and -o: save the result in this model.")
    ] = None,
    parameter: Annotated[str | None, Option(metavar="NAME", help="The parameter that gets the result.")] = None,
    output: o.MaybeOutput = None,
    plan: Annotated[
        bool, Option("--plan", help="Plan a campaign, from --median, --error-factor and --within.")
    ] = False,
    median: Annotated[float | None, Option(metavar="P", help="The assumed median HEP.")] = None,
    error_factor: Annotated[float | None, Option(metavar="EF", help="The assumed variability between tasks.")] = None,
    within: Annotated[
        float | None, Option(metavar="EF", help="The factor within which the HEP should be known.")
    ] = None,
    repetitions: Annotated[str, Option(metavar="N,...", help="The repetitions of each task, to try.")] = "5,10,20",
    seed: o.Seed = 0,
    json: o.Json = False,
) -> None:
    """How much the HEP varies from crew to crew, or how many runs would tell."""
    shared: dict[str, Any] = {
        "location_bounds": _bounds("--location-bounds", location_bounds),
        "spread_bounds": _bounds("--spread-bounds", spread_bounds),
        "seed": seed,
        "plot": plot,
    }
    aims = {"median": median, "error_factor": error_factor, "within": within}
    if plan or any(aim is not None for aim in aims.values()):
        if None in aims.values() or counts or output or truncate or adjust or family not in (None, "lognormal"):
            raise InputError(
                "A plan needs --median, --error-factor and --within.",
                "It is lognormal, and takes no table, -o, --adjust or --truncate.",
            )
        shared |= aims | {"repetitions": o.names([repetitions])}
        tell = when_long()
        return emit(cfmnet.plan_campaign(**shared, progress=lambda step: tell(f"Simulating {step}")), json)
    if not counts:
        raise InputError("Give a table of crews, or plan a campaign with --plan.")
    to_save = (model, parameter, output)
    if None in to_save and to_save != (None, None, None):
        raise InputError("To save the result in a model, give all of --model, --parameter and -o.")
    shared |= {
        "by": o.names(by) or None,
        "adjust": o.names(adjust),
        "ignore": o.names(ignore),
        "rows": rows,
        "failure": failure,
        "truncate": truncate,
    }
    emit(cfmnet.variability(counts, family, model=model, parameter=parameter, output=output, **shared), json)


def _bounds(option: str, text: str | None) -> tuple[float, float] | None:
    from ..core.numbers import number

    if text is None:
        return None
    with at(option):
        if len(parts := text.split(",")) != 2:
            raise InputError("Give two numbers with a comma between them, as 0,10.")
        return number(parts[0]), number(parts[1])
