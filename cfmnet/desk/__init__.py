"""In a browser: the worksheet for one model, and the desk for a whole study. Requests in, pages out."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..core.errors import InputError
from ..core.wording import either, option
from ..formats.bundled import bundled, locate
from ..formats.files import FilePath
from ..formats.model_file import read_document
from ..model import Model
from ..opened.model import open_document
from ..studies import Study, opened_study


def serve(
    *models: Model | Study | FilePath,
    port: int = 8765,
    announce: Callable[[str], object] = print,
    new: bool = False,
    target: tuple[str, str] | None = None,
) -> None:
    """Work in a browser on this computer, until interrupted: on the worksheet of a model, or on a whole study.

    Args:
        *models: Models, or their names or files, for the worksheet; or one study's file, for the desk. By default,
            all bundled models.
        port: The port to serve on. 0 takes any free one.
        announce: A function that is given the page's address.
        new: Start a study in the file that is named.
        target: For models: the node and the state that mean failure, as `("failed", "yes")`.
    """
    from . import hosting, server, study_server

    if new and (len(models) != 1 or not isinstance(models[0], str | os.PathLike)):
        raise InputError(f"{option('new', True)} starts one study.", "Give the name of its file, such as plant.yaml.")
    served = [
        Path(given) if new and isinstance(given, str | os.PathLike) else _opened(given, target)
        for given in models or bundled("model")
    ]
    if not (studies := [given for given in served if isinstance(given, Path)]):
        worksheets = [given for given in served if isinstance(given, Model)]
        server.prepare(worksheets)
        return hosting.run(port, lambda port: (server.create_app(worksheets, port), "/"), announce)
    if len(served) > 1 or target:
        raise InputError("A study is served alone.", f"Give {studies[0]} without other files, and without a target.")
    hosting.run(port, lambda port: study_server.start(studies[0], port, new=new), announce)


def _opened(given: Model | Study | FilePath, target: tuple[str, str] | None) -> Model | Path:
    """A model, or the file of a study."""
    if isinstance(given, Model):
        return given.with_target(*target) if target else given
    if isinstance(given, Study):
        if not (name := opened_study(given).name):
            raise InputError("The desk edits a study's file.", "Save the study, and give that path.")
        given = name
    try:
        path, origin = locate(given, "model", "study")
    except InputError as error:
        if not str(given).lower().endswith((".yaml", ".yml")):
            raise
        fixes = [error.note.fix, f"To start a study there, add {option('new', True)}."]
        raise InputError(replace(error.note, fix=" ".join(filter(None, fixes)))) from None
    if not (document := read_document(path, origin)).has("tasks"):
        return Model(open_document(document, os.fspath(given), target))
    if not os.path.isfile(os.path.expanduser(given)):
        how = either(f"'cfmnet convert {origin} plant.yaml'", f"load_study('{origin}').save('plant.yaml')")
        raise InputError(f"{origin} is bundled, and the desk would change it.", f"Serve a copy, which {how} makes.")
    return path
