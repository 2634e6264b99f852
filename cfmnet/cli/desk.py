"""The commands for the analyst's desk: report and serve."""

import os
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import cfmnet

from ..core.errors import InputError
from . import options as o
from .output import emit
from .progress import end_progress

if TYPE_CHECKING:
    from ..formats.yaml_reader import Document


def report(
    subject: Annotated[str, Argument(metavar="MODEL|STUDY|ASSESSMENT", help="A bundled name, or a file.")],
    output: o.Output,
    evidence: o.Evidence = None,
    assessment: Annotated[
        str | None, Option(metavar="FILE", help="Answers and justifications saved by the worksheet.")
    ] = None,
    target: o.Target = None,
    samples: Annotated[
        int | None, Option(metavar="N", help="Draws of the parameters; by default as in hep or study.")
    ] = None,
    seed: o.Seed = 0,
    analyst: Annotated[str | None, Option(metavar="NAME", help="Who answers for it, if the file does not say.")] = None,
    cut_sets: o.CutSets = None,
    screening: o.Screening = None,
    held: o.Held = None,
    hardware: o.Hardware = None,
    top: o.Top = None,
    verify: o.Verify = False,
    json: o.Json = False,
) -> None:
    """Write the record for a reviewer, as one HTML file."""
    file = o.read(subject)
    if assessment is None and file[0].has("answers"):
        assessment, (subject, saved_target) = subject, _model_of(*file, subject)
        file, target = o.read(subject), target or saved_target
    of_cut_sets: dict[str, Any] = {"cut_sets": cut_sets, "screening": screening, "held": held}
    of_cut_sets |= {"hardware": o.names(hardware), "top": o.names(top)}
    opened = o.model_or_study(subject, target, file, **of_cut_sets)
    keys: dict[str, Any] = {"seed": seed, "analyst": analyst, "verify": verify}
    keys |= {} if samples is None else {"samples": samples}
    if isinstance(opened, cfmnet.Model):
        return emit(opened.report(output, o.pairs(evidence), assessment=assessment, **keys), json)
    if assessment:
        raise InputError("An assessment belongs to one model, not to a study.", "Drop --assessment.")
    emit(opened.report(output, o.pairs(evidence), **keys, **of_cut_sets), json)


def _model_of(assessment: "Document", folder: Path, name: str) -> tuple[str, str | None]:
    """The model that an assessment names, and its target."""
    from ..formats.assessment import assessment_spec
    from ..formats.bundled import locate

    spec = assessment_spec(assessment)
    model = str(folder / spec.model) if os.path.exists(folder / spec.model) else spec.model
    try:
        locate(model, "model")
    except InputError:
        raise InputError(
            f"the model {spec.model} is neither bundled nor beside this file.",
            f"Correct that line, or name the model: cfmnet report MODEL --assessment {shlex.quote(name)} -o "
            "REPORT.html",
            subject=assessment.place(("model",)),
        ) from None
    return model, spec.target


def serve(
    models: Annotated[
        list[str] | None,
        Argument(metavar="[STUDY | MODEL...]", help="A study's file, or models. By default, the bundled models."),
    ] = None,
    new: Annotated[bool, Option("--new", help="Start a study in this file.")] = False,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8765,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Work in a browser on this computer: on a whole study, or on one model."""
    from json import dumps
    from urllib.parse import urlsplit

    def announce(url: str) -> None:
        end_progress()
        text = f"The {'worksheet' if urlsplit(url).path == '/' else 'desk'} is at {url} (Ctrl+C stops it)."
        print(dumps({"url": url, "notes": [], "warnings": []}) if json else text, flush=True)

    cfmnet.serve(*(models or ()), port=port, announce=announce, new=new, target=o.target_pair(target))
