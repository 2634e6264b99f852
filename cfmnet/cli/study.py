"""The commands for a whole study: its figures, and its check."""

from typing import Annotated

from typer import Argument, Exit, Option

import cfmnet

from ..core.limits import STUDY_SAMPLES
from . import options as o
from .output import emit

_StudyFile = Annotated[str, Argument(metavar="FILE", help="A study file, or a bundled study's name.")]


def study(
    file: _StudyFile,
    evidence: Annotated[
        list[str] | None, Argument(metavar="[NODE=STATE]...", help="What if: answers in place of the file's.")
    ] = None,
    event: Annotated[list[str] | None, Option(metavar="NAMES", help="The events to give; by default all.")] = None,
    output: Annotated[
        str | None, Option("-o", "--output", metavar="FILE", help="Write events and combinations: CSV, xlsx or BEI.")
    ] = None,
    open_psa: Annotated[str | None, Option(metavar="FILE", help="Write them as Open-PSA basic events.")] = None,
    cut_sets: o.CutSets = None,
    screening: o.Screening = None,
    held: o.Held = None,
    hardware: o.Hardware = None,
    top: o.Top = None,
    skeleton: Annotated[
        str | None, Option(metavar="FILE", help="Write the combinations that are not assessed, as YAML to fill in.")
    ] = None,
    attach: Annotated[
        bool, Option("--attach", help="Write the cut sets and their held values into the study's file.")
    ] = False,
    ranking: Annotated[
        str | None, Option(metavar="FILE", help="Write every event's importance and every combination: CSV or xlsx.")
    ] = None,
    adjusted: Annotated[
        str | None, Option(metavar="FILE", help="Write the cut sets with the dependence in: CSV or FTC.")
    ] = None,
    sign_off: Annotated[
        list[str] | None, Option(metavar="EVENT", help="Write a review of this event into the study's file.")
    ] = None,
    by: Annotated[str | None, Option(metavar="NAME", help="With --sign-off: who looked at it.")] = None,
    samples: o.Samples = STUDY_SAMPLES,
    seed: o.Seed = 0,
    verify: o.Verify = False,
    json: o.Json = False,
) -> None:
    """Human failure events from their tasks, with their combinations and cut sets."""
    result = cfmnet.load_study(file).evaluate(
        o.pairs(evidence),
        event=o.names(event),
        samples=samples,
        seed=seed,
        open_psa=open_psa,
        output=output,
        cut_sets=cut_sets,
        screening=screening,
        held=held,
        hardware=o.names(hardware),
        top=o.names(top),
        skeleton=skeleton,
        attach=attach,
        ranking=ranking,
        adjusted=adjusted,
        verify=verify,
        sign_off=o.names(sign_off),
        by=by,
    )
    emit(result, json)


def check(
    file: _StudyFile,
    cut_sets: o.CutSets = None,
    screening: o.Screening = None,
    held: o.Held = None,
    hardware: o.Hardware = None,
    top: o.Top = None,
    samples: o.Samples = STUDY_SAMPLES,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> None:
    """What a reviewer would find in a study. The exit status is 1 if there is anything."""
    result = cfmnet.load_study(file).check(
        samples=samples,
        seed=seed,
        cut_sets=cut_sets,
        screening=screening,
        held=held,
        hardware=o.names(hardware),
        top=o.names(top),
    )
    emit(result, json)
    if result.findings:
        raise Exit(1)
