"""An open model as a file, a picture or a report. `Model` documents each."""

import contextlib
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.names import as_typed
from ..core.notes import Note
from ..core.wording import option, warn
from ..formats import model_writer
from ..formats.assessment import Assessment
from ..formats.files import FilePath, suffix
from ..formats.model_file import YAML, read_document
from ..formats.model_writer import Content
from ..inference import assessing
from ..results.probabilities import node_probabilities
from ..results.record import model_record
from ..results.result import Written
from .arguments import GivenEvidence
from .model import OpenModel
from .verifying import verified_record

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def save(model: OpenModel, path: FilePath, evidence: GivenEvidence, keep_open: Sequence[str]) -> Written:
    if (evidence or keep_open) and suffix(path, model_writer.ENDINGS) in YAML:
        raise InputError("a YAML file holds the whole model.", f"Drop the answers and {option('open')}.", subject=path)
    content = model.content(path, evidence, keep_open)
    result = Written(_notes=model.document.notes)._writing({path: content})
    warn([*content.warnings, *content.notes])
    return result


def draw(
    model: OpenModel, evidence: GivenEvidence, *, reduced: bool, bars: bool, ax: "Axes | None", output: FilePath | None
) -> "Axes | Written":
    from matplotlib.figure import Figure

    from ..views.drawing import PICTURES, draw_on, new_axes, picture_content
    from ..views.network_picture import network_scene

    if output:
        suffix(output, PICTURES)
    answers = model.read(evidence) if evidence is not None or bars else None
    probabilities = None if answers is None else node_probabilities(model.subject, answers, reduced=reduced)
    scene = network_scene(model.subject, probabilities, reduced=reduced)
    if not output:
        from matplotlib import pyplot

        return draw_on(ax or new_axes(pyplot.figure, scene), scene)
    notes = list(model.document.notes)
    if answers is not None:
        with contextlib.suppress(InputError):  # Without a HEP, the picture shows none that needs a note.
            answers.pop(model.posterior.failure[0], None)
            notes += assessing.notes(model.engine, answers, interval=False)
    figure = draw_on(ax or new_axes(Figure, scene), scene).figure
    return Written(_notes=notes)._writing({output: picture_content(figure, output)})


def report(
    model: OpenModel,
    path: FilePath,
    evidence: GivenEvidence,
    *,
    assessment: FilePath | None,
    samples: int,
    seed: int,
    analyst: str | None,
    verify: bool = False,
) -> Written:
    suffix(path, (".html", ".htm"))
    network, saved = model.posterior, Assessment({})
    if assessment:
        saved = model.read_assessment(read_document(Path(assessment), str(assessment)))
    answers = [*network.spell(saved.evidence).items(), *network.spell(model.read(evidence)).items()]
    saved = saved._replace(evidence=model.read(answers), analyst=analyst or saved.analyst)
    page, notes = report_page(model, saved, samples, seed, verify=verify)
    warn(saved.warnings)
    return Written(_notes=notes, _warnings=saved.warnings)._writing({path: Content(page)})


def report_page(
    model: OpenModel, assessment: Assessment, samples: int, seed: int, *, verify: bool = False
) -> tuple[str, list[Note]]:
    """The report as HTML, and the notes on its HEP."""
    from ..views.report import Provenance, model_report

    target = ["--target", model.typed_target] if model.typed_target else []
    answers = [f"{node}={as_typed(state)}" for node, state in model.posterior.spell(assessment.evidence).items()]
    arguments = ["hep", model.name or "SAVED-MODEL.yaml", *target, *answers]
    provenance = Provenance(arguments, samples, seed, [("Model's SHA-256", model.digest)], assessment.analyst)
    record = model_record(model.subject, assessment, samples, seed)
    if verify:
        record = verified_record(model, record)
    return model_report(record, provenance), record.notes
