"""The command for whole human failure events."""

from typing import Annotated

from typer import Argument, Option

import cfmnet

from ..core.limits import STUDY_SAMPLES
from . import options as o
from .output import emit


def study(
    file: Annotated[str, Argument(metavar="FILE", help="A study file, or a bundled study's name.")],
    evidence: o.Evidence = None,
    open_psa: Annotated[str | None, Option(metavar="FILE", help="Write the events as Open-PSA basic events.")] = None,
    event: Annotated[list[str] | None, Option(metavar="NAMES", help="The events to give; by default all.")] = None,
    samples: o.Samples = STUDY_SAMPLES,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> None:
    """Human failure events from their tasks."""
    result = cfmnet.load_study(file).evaluate(
        o.pairs(evidence), event=o.names(event), samples=samples, seed=seed, open_psa=open_psa
    )
    emit(result, json)
