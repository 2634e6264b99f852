"""Cut sets that an analyst loads are kept beside the study and attached to it, which fixes their held values."""

import itertools
import os
from collections.abc import Mapping
from pathlib import Path

from werkzeug.utils import secure_filename

from ..core.errors import InputError, at
from ..core.numbers import probability
from ..core.wording import on_a_form
from ..formats.files import Snapshot, Upload, write_whole
from ..opened.risk_model import GivenCutSets
from ..opened.study import OpenStudy
from ..risk.cut_sets import Requantified
from ..study.evaluation import Evaluation
from .study_file import StudyFile

BOXES = {"screening": "Screening value", "hardware": "Hardware named like events", "top": "Top events"}


def attach(file: StudyFile, upload: Upload, options: Mapping[str, str]) -> None:
    """If the cut sets cannot be read, nothing is written, and those that were attached stay."""
    with at(BOXES["screening"]):
        screening = probability(text) if (text := options.get("screening", "").strip()) else None
    hardware, top = (
        [name.strip() for name in options.get(word, "").split(",") if name.strip()] for word in ("hardware", "top")
    )
    path = _place_beside(file.path, upload)
    source = Upload(path.name, upload.content)
    risk_model = file.study.risk_model(GivenCutSets([source], screening or None, None, hardware, top))
    assert risk_model
    with on_a_form(BOXES):
        data = risk_model.attached(file.draft(), file.study.evaluation())
    if is_new := not path.exists():
        write_whole({path: upload.content})
    try:
        file.change(data, f"loading {path.name}")
    except InputError:
        if is_new:
            path.unlink()
        raise
    file.touch()


def totals(study: OpenStudy, evaluation: Evaluation) -> Requantified | None:
    """Of the attached cut sets, if there are any."""
    with on_a_form(BOXES):
        return study.totals(risk_model, evaluation) if (risk_model := study.risk_model()) else None


def _place_beside(study: Path, upload: Upload) -> Path:
    """A file of the upload's name with the same content, or else a name that is free."""
    name = secure_filename(upload.name) or "cut-sets"
    stem, dot, endings = name.partition(".")
    names = itertools.chain([name], (f"{stem}-{number}{dot}{endings}" for number in itertools.count(2)))
    paths = (study.parent / name for name in names)
    return next(path for path in paths if not os.path.lexists(path) or Snapshot(path, upload.content).is_there())
