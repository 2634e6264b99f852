"""The command for whole human failure events."""

from typing import Annotated

from typer import Argument, Option

import cfmnet

from ..core.limits import STUDY_SAMPLES
from . import options as o
from .output import emit


def study(
    file: Annotated[str, Argument(metavar="FILE", help="A study file, or a bundled study's name.")],
    evidence: Annotated[
        list[str] | None, Argument(metavar="[NODE=STATE]...", help="What if: answers in place of the file's.")
    ] = None,
    event: Annotated[list[str] | None, Option(metavar="NAMES", help="The events to give; by default all.")] = None,
    output: Annotated[
        str | None, Option("-o", "--output", metavar="FILE", help="Write events and combinations as CSV or xlsx.")
    ] = None,
    open_psa: Annotated[str | None, Option(metavar="FILE", help="Write them as Open-PSA basic events.")] = None,
    cut_sets: o.CutSets = None,
    screening: o.Screening = None,
    hardware: o.Hardware = None,
    top: o.Top = None,
    skeleton: Annotated[
        str | None, Option(metavar="FILE", help="Write the combinations that are not assessed, as YAML to fill in.")
    ] = None,
    samples: o.Samples = STUDY_SAMPLES,
    seed: o.Seed = 0,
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
        hardware=o.names(hardware),
        top=o.names(top),
        skeleton=skeleton,
    )
    emit(result, json)
