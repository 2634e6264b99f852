"""The command that compares two revisions."""

from typing import Annotated

from typer import Argument, Option

import cfmnet

from ..core.limits import STUDY_SAMPLES
from . import options as o
from .output import emit


def diff(
    old: Annotated[str, Argument(metavar="OLD", help="The earlier study or model: a file, or a bundled name.")],
    new: Annotated[str, Argument(metavar="NEW", help="The later one.")],
    evidence: Annotated[
        list[str] | None, Argument(metavar="[NODE=STATE]...", help="Answers that hold in both.")
    ] = None,
    target: o.Target = None,
    samples: Annotated[int, Option(metavar="N", help="Draws for a study's means that are not exact.")] = STUDY_SAMPLES,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> None:
    """What changed between two studies or two models, and how far it moved the figures."""
    emit(cfmnet.diff(old, new, o.pairs(evidence), target=o.target_pair(target), samples=samples, seed=seed), json)
