"""The commands that build models from counts, and hold them against counts: fit, sacada and score."""

from typing import Annotated

from typer import Argument, Option

import cfmnet

from ..core.errors import InputError
from . import options as o
from .output import emit

Prior = Annotated[
    str | None,
    Option(metavar="effects|pooled|flat", help="By default effects, or pooled with --prior-hep or --experience."),
]
PriorHep = Annotated[float | None, Option(metavar="P", help="The prior HEP of every context.")]
Experience = Annotated[float | None, Option(metavar="N", help="How many trials the prior is worth.")]
Independent = Annotated[bool, Option("--independent", help="Take the factors as independent, as the paper does.")]
Frequencies = Annotated[str | None, Option(metavar="TABLE", help="With --independent: node, state and frequency.")]
Compare = Annotated[bool, Option("--compare", help="Print each prior's log-loss on held-out trials and contexts.")]
Questions = Annotated[str | None, Option(metavar="TABLE", help="Each factor in plain words: node and text.")]
Title = Annotated[str | None, Option(metavar="TEXT", help="The model's title.")]
Source = Annotated[str | None, Option(metavar="TEXT", help="Where the counts come from.")]
Limit = Annotated[list[str] | None, Option(metavar="TEXT", help="A limit to state in the model; may be repeated.")]
Bins = Annotated[
    list[str] | None,
    Option(metavar="COL[=4,6]", help="Cut a column of numbers into thirds, or at these points; may be repeated."),
]


def fit(
    counts: o.TableFile,
    output: o.MaybeOutput = None,
    prior: Prior = None,
    prior_hep: PriorHep = None,
    experience: Experience = None,
    independent: Independent = False,
    frequencies: Frequencies = None,
    compare: Compare = False,
    ignore: o.Ignore = None,
    bins: Bins = None,
    rows: o.Rows = None,
    failure: o.Failure = None,
    questions: Questions = None,
    title: Title = None,
    source: Source = None,
    limit: Limit = None,
    seed: o.Seed = 0,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """Build a model from a table of contexts and counts."""
    if not (output or compare or plot):
        raise InputError("Say where the model goes with -o model.yaml, or only compare the priors with --compare.")
    model = cfmnet.fit(
        counts,
        bins=bins,
        rows=rows,
        failure=failure,
        prior=prior,
        prior_hep=prior_hep,
        experience=experience,
        independent=independent,
        frequencies=frequencies,
        ignore=o.names(ignore),
        questions=questions,
        title=title,
        source=source,
        limit=limit or (),
        compare=compare,
        seed=seed,
        output=output,
        plot=plot,
    )
    emit(model.result, json)


def sacada(
    workbook: Annotated[str, Argument(metavar="WORKBOOK", help="An xlsx file with the contexts and the debrief.")],
    output: Annotated[str, Option("-o", "--output", metavar="DIR", help="The folder for the models.")],
    columns: Annotated[str | None, Option(metavar="TABLE", help="A column map: each header, and its use.")] = None,
    sat_delta: Annotated[bool, Option("--sat-delta", help="Count the grade SAT delta as a failure too.")] = False,
    no_overarching: Annotated[bool, Option("--no-overarching", help="Leave out the overarching factors.")] = False,
    prior: Prior = None,
    prior_hep: PriorHep = None,
    experience: Experience = None,
    independent: Independent = False,
    frequencies: Frequencies = None,
    compare: Compare = False,
    ignore: o.Ignore = None,
    questions: Questions = None,
    title: Title = None,
    source: Source = None,
    limit: Limit = None,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> None:
    """Build one model a cognitive type from a SACADA workbook."""
    result = cfmnet.sacada(
        workbook,
        columns=columns,
        sat_delta=sat_delta,
        no_overarching=no_overarching,
        prior=prior,
        prior_hep=prior_hep,
        experience=experience,
        independent=independent,
        frequencies=frequencies,
        ignore=o.names(ignore),
        questions=questions,
        title=title,
        source=source,
        limit=limit or (),
        compare=compare,
        seed=seed,
        output=output,
    )
    emit(result, json)


def score(
    model: o.Model,
    counts: o.TableFile,
    by: Annotated[list[str] | None, Option(metavar="COLS", help="Rank the groups of these columns.")] = None,
    ignore: o.Ignore = None,
    rows: o.Rows = None,
    failure: o.Failure = None,
    plot: o.Plot = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """How well a model predicts a table of counts."""
    opened = o.open_model(model, target)
    emit(opened.score(counts, by=o.names(by), ignore=o.names(ignore), rows=rows, failure=failure, plot=plot), json)
