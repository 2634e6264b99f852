"""The files that take the study's figures back to the risk model, beyond a single table of events."""

import io
import zipfile
from collections.abc import Iterable
from typing import NamedTuple

from ...core.errors import InputError
from ...core.notes import Note
from ...core.wording import on_a_form
from ...formats.files import FilePath
from ...formats.model_writer import Content
from ...opened.risk_exports import risk_exports
from ...opened.study import OpenStudy
from ...results.result import warnings_of
from ...results.totals import ranking_content
from . import loaded_cut_sets

_ENDINGS = {
    "bei": "-heps.bei",
    "adjusted_csv": "-adjusted-cut-sets.csv",
    "adjusted_ftc": "-adjusted-cut-sets.ftc",
    "ranking": "-ranking.xlsx",
}


class Download(NamedTuple):
    """A file, and what the command would say of it."""

    name: str
    chunks: Iterable[bytes]
    said: list[Note]


def risk_download(study: OpenStudy, what: str, stem: str) -> Download:
    """A .bei comes with its .bed in one zip file. Adjusted cut sets are worked out as their chunks are taken."""
    name, risk_model = stem + _ENDINGS[what], study.risk_model()
    if what != "bei" and not risk_model:
        raise InputError("The study has no cut sets.", "Load them first.")
    files: dict[FilePath, Content]
    with on_a_form(loaded_cut_sets.BOXES):
        result = study.with_totals(study.result(study.what_if()))
        if what == "ranking" and risk_model:
            files = {name: ranking_content(name, study.totals(risk_model, study.evaluation()))}
        elif what == "bei":
            files = risk_exports(study, result, output=name)
        else:
            files = risk_exports(study, result, adjusted=name, cut_sets=risk_model)
    said = [*warnings_of(result), *(note for file in files.values() for note in (*file.warnings, *file.notes))]
    if what != "bei":
        content = files[name].content
        return Download(name, [as_bytes(content)] if isinstance(content, str | bytes) else content, said)
    with zipfile.ZipFile(zipped := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, file in files.items():
            assert isinstance(file.content, str | bytes)
            archive.writestr(str(path), as_bytes(file.content))
    return Download(f"{stem}-saphire.zip", [zipped.getvalue()], said)


def as_bytes(content: str | bytes) -> bytes:
    """A file's content as it is sent."""
    return content.encode(errors="replace") if isinstance(content, str) else content
