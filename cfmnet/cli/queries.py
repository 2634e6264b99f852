"""The commands that ask a model: hep, diagnose and advise."""

from functools import partial
from typing import Annotated, Any

from typer import Option

import cfmnet

from ..core.errors import InputError
from ..core.limits import DEFAULT_SAMPLES, STUDY_SAMPLES
from . import options as o
from .output import emit


def hep(
    model: o.ModelOrStudy,
    evidence: o.Evidence = None,
    event: o.Event = None,
    cases: Annotated[str | None, Option(metavar="TABLE", help="One HEP for each row of this table.")] = None,
    output: o.MaybeOutput = None,
    ignore: o.Ignore = None,
    rows: o.Rows = None,
    intervals: Annotated[
        bool | None,
        Option("--intervals/--no-intervals", help="Each case's percentiles; by default for a fitted model or plot."),
    ] = None,
    target: o.Target = None,
    samples: Annotated[
        int | None,
        Option(metavar="N", help=f"Draws of the parameters: {DEFAULT_SAMPLES:,}, or {STUDY_SAMPLES:,} for one event."),
    ] = None,
    seed: o.Seed = 0,
    plot: o.Plot = None,
    verify: o.Verify = False,
    json: o.Json = False,
) -> None:
    """The HEP given any partial evidence, with its uncertainty."""
    if not cases and (output or ignore or rows):
        raise InputError(
            "-o, --ignore and --rows go with --cases.", "For one HEP in a file, use --json or 'cfmnet report'."
        )
    opened, answers = o.model_or_event(model, target, event), o.pairs(evidence)
    keys: dict[str, Any] = {"seed": seed, "plot": plot, "verify": verify}
    keys |= {} if samples is None else {"samples": samples}
    if not cases:
        return emit(opened.assess(answers, **keys), json)
    result = opened.assess_cases(
        cases, answers, ignore=o.names(ignore), rows=rows, intervals=intervals, output=output, **keys
    )
    emit(result, json)


def diagnose(
    model: o.ModelOrStudy,
    evidence: o.Evidence = None,
    event: o.Event = None,
    everything: Annotated[bool, Option("--all", help="Also show the states that a failure makes less likely.")] = False,
    intervals: Annotated[
        bool, Option("--intervals", help="Add the 5th and 95th percentile of each posterior.")
    ] = False,
    output: o.MaybeOutput = None,
    plot: o.Plot = None,
    target: o.Target = None,
    samples: o.Samples = DEFAULT_SAMPLES,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> None:
    """What a failure says of its causes, ranked by posterior minus prior."""
    opened = o.model_or_study(model, target, event=event)
    explain = opened.explain if isinstance(opened, cfmnet.Model) else partial(opened.explain, event)
    result = explain(
        o.pairs(evidence), all=everything, intervals=intervals, samples=samples, seed=seed, plot=plot, output=output
    )
    emit(result, json)


def advise(
    model: o.ModelOrStudy,
    evidence: o.Evidence = None,
    event: o.Event = None,
    target: o.Target = None,
    cut_sets: o.CutSets = None,
    screening: o.Screening = None,
    held: o.Held = None,
    hardware: o.Hardware = None,
    top: o.Top = None,
    samples: Annotated[
        int | None,
        Option(
            metavar="N", help=f"Draws of the parameters: {DEFAULT_SAMPLES:,}, or {STUDY_SAMPLES:,} for a whole study."
        ),
    ] = None,
    seed: o.Seed = 0,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """What to find out next, what to improve, and which parameter to drill; or what lowers a plant's risk."""
    opened = o.model_or_study(
        model, target, event=event, cut_sets=cut_sets, screening=screening, held=held, hardware=hardware, top=top
    )
    if isinstance(opened, cfmnet.Model):
        samples = DEFAULT_SAMPLES if samples is None else samples
        return emit(opened.advise(o.pairs(evidence), samples=samples, seed=seed, plot=plot), json)
    advice = opened.advise(
        event,
        o.pairs(evidence),
        samples=samples,
        seed=seed,
        plot=plot,
        cut_sets=cut_sets,
        screening=screening,
        held=held,
        hardware=o.names(hardware),
        top=o.names(top),
    )
    emit(advice, json)
