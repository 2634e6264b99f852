"""The commands that put numbers into a model: elicit and learn."""

from typing import Annotated, Any

from typer import Argument, Option

from . import options as o
from .output import emit


def elicit(
    model: o.Model,
    output: o.Output,
    answers: Annotated[
        str | None, Argument(metavar="[ANSWERS]", help="The filled survey; without it, a blank one is written.")
    ] = None,
    experts: Annotated[int, Option(metavar="N", min=1, max=100, help="The columns of a blank survey.")] = 3,
    expert_columns: Annotated[list[str] | None, Option(metavar="COLS", help="The columns that are experts.")] = None,
    family: Annotated[
        str | None, Option(metavar="beta|lognormal", help="For figures that name none; by default beta.")
    ] = None,
    plot: o.Plot = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Write a blank survey for experts, or read the filled one into a model."""
    opened = o.open_model(model, target)
    if answers is None:
        blank: Any = opened.survey(output, experts=experts)
        return emit(blank, json)
    emit(
        opened.elicit(answers, expert_columns=o.names(expert_columns), family=family, output=output, plot=plot).result,
        json,
    )


def learn(
    model: o.Model,
    records: o.TableFile,
    output: o.Output,
    weights: Annotated[
        str, Option(metavar="posterior|prior", help="How records with open PIFs are shared out.")
    ] = "posterior",
    indicator_map: Annotated[
        str | None, Option("--map", metavar="FILE", help="Indicator factors, for records in another taxonomy.")
    ] = None,
    with_debrief: Annotated[bool, Option("--with-debrief", help="Use the map's debrief indicators too.")] = False,
    frequencies: Annotated[bool, Option("--frequencies", help="Also learn how often the contexts occur.")] = False,
    again: Annotated[bool, Option("--again", help="Count a table that equals one already learned.")] = False,
    replace: Annotated[
        bool, Option("--replace", help="Take the place of the batch that the table has grown from.")
    ] = False,
    ignore: o.Ignore = None,
    rows: o.Rows = None,
    failure: o.Failure = None,
    plot: o.Plot = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Update a model with simulator records, and show each HEP before and after."""
    learned = o.open_model(model, target).learn(
        records,
        weights=weights,
        map=indicator_map,
        frequencies=frequencies,
        with_debrief=with_debrief,
        ignore=o.names(ignore),
        again=again,
        replace=replace,
        rows=rows,
        failure=failure,
        output=output,
        plot=plot,
    )
    emit(learned.result, json)
