"""The models, studies and maps that ship with cfmnet."""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Literal

from ..core.errors import InputError
from ..core.names import key, suggestion
from .files import FilePath

FileKind = Literal["model", "study", "map"]
_PATTERNS = {"model": "*.yaml", "study": "studies/*.yaml", "map": "maps/*.csv"}

_METHODS = {
    "critical-data-": "IDHEAS with cognitive paths",
    "idheas-": "IDHEAS decision trees",
    "idheas-eca-": "IDHEAS-ECA",
    "sacada-": "SACADA",
    "spar-h-": "SPAR-H",
}


@cache
def bundled(kind: FileKind) -> Mapping[str, Path]:
    """The files of one kind by name, with those of one method together."""
    package = Path(__file__).parent.parent
    folder = package / "models" if (package / "models").is_dir() else package.parent / "models"
    paths, methods = folder.glob(_PATTERNS[kind]), [*_METHODS.values(), "Other"]
    return {
        path.stem: path for path in sorted(paths, key=lambda path: (methods.index(method_of(path.stem)), path.stem))
    }


def locate(name: FilePath, *kinds: FileKind, folder: Path = Path()) -> tuple[Path, str]:
    """The file that a name stands for, and what messages call it. A file of that name wins over a bundled one."""
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"Expected a path or the name of a bundled {kinds[0]}, but got {type(name).__name__}.")
    path = folder / os.path.expanduser(name)
    if os.path.exists(path) and not os.path.isdir(path):
        return path, str(path)
    known = {stem: file for kind in kinds for stem, file in bundled(kind).items()}
    for stem, file in known.items():
        if key(stem) == key(name):
            return file, stem
    if path.suffix or len(Path(name).parts) > 1:
        raise InputError("there is no such file.", "Check the path.", subject=path)
    raise InputError(f"'{name}' is neither a file nor a bundled {kinds[0]}.", suggestion(str(name), known))


def method_of(name: str) -> str:
    """The method that a bundled model belongs to, which its name begins with."""
    return next((method for start, method in reversed(_METHODS.items()) if name.startswith(start)), "Other")
