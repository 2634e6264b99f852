"""The commands for the analyst's desk: report and serve."""

import os
from typing import Annotated, Any

from typer import Argument, Option

import cfmnet

from ..core.errors import InputError
from . import options as o
from .output import emit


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
    json: o.Json = False,
) -> None:
    """Write the record for a reviewer, as one HTML file."""
    from ..formats.assessment import assessment_spec
    from ..formats.bundled import locate

    document, folder = o.read(subject)
    if assessment is None and document.has("answers"):
        spec = assessment_spec(document)
        assessment, target = subject, target or spec.target
        subject = str(folder / spec.model) if os.path.exists(folder / spec.model) else spec.model
        with document.blamed():
            locate(subject, "model")
        document, folder = o.read(subject)
    opened = o.model_or_study(subject, document, folder, target)
    draws: dict[str, Any] = {"seed": seed} if samples is None else {"seed": seed, "samples": samples}
    if isinstance(opened, cfmnet.Model):
        return emit(opened.report(output, o.pairs(evidence), assessment=assessment, **draws), json)
    if assessment:
        raise InputError("An assessment belongs to one model, not to a study. Drop --assessment.")
    emit(opened.report(output, o.pairs(evidence), **draws), json)


def serve(
    models: Annotated[list[str] | None, Argument(metavar="[MODEL]...", help="By default, the bundled models.")] = None,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8765,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Serve the worksheet to a browser on this computer."""
    from json import dumps

    def announce(url: str) -> None:
        text = f"The worksheet is at {url} (Ctrl+C stops it)."
        print(dumps({"url": url, "notes": [], "warnings": []}) if json else text, flush=True)

    cfmnet.serve(
        *(o.open_model(name, target) for name in models or cfmnet.catalogue().models), port=port, announce=announce
    )
