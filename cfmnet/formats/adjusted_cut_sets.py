"""Cut sets as a table, or as SAPHIRE's .FTC. Either is made a chunk at a time, while it is written."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from ..core.errors import InputError
from .files import FilePath, suffix
from .mar_d import SHORT_NAME, can_spell, project_name
from .table_writer import text_table_chunks

ENDINGS = (".csv", ".tsv", ".ftc")
_CHUNK = 5_000
_LINE = 80

Row = tuple[Sequence[str], float]
"""A cut set's names, with `/` before a success, and its value."""


def cut_set_chunks(path: FilePath, cut_sets: Iterable[Row], title: str, are_probabilities: bool) -> Iterator[bytes]:
    """The file in the format that the path's ending names."""
    if suffix(path, ENDINGS) == ".ftc":
        return _in_chunks(_ftc_lines(path, cut_sets, title))
    header = ["probability" if are_probabilities else "frequency", "events"]
    return text_table_chunks(path, header, ([value, _joined(names)] for names, value in cut_sets))


def _joined(names: Sequence[str]) -> str:
    """Spaces part the names, unless a name has one."""
    return (" * " if " " in "".join(names) else " ").join(names)


def _in_chunks(lines: Iterator[str]) -> Iterator[bytes]:
    while chunk := list(itertools.islice(lines, _CHUNK)):
        yield "".join(chunk).encode(errors="replace")


def _ftc_lines(path: FilePath, cut_sets: Iterable[Row], title: str) -> Iterator[str]:
    @cache
    def checked(name: str) -> str:
        if not can_spell(name.removeprefix("/")):
            fix = f"Write a .csv file, or use names of {SHORT_NAME} characters at most, without , * + or =."
            raise InputError(f"SAPHIRE's files cannot hold the name {name!r}.", fix, subject=path)
        return name

    yield f"{project_name(title)}, {project_name(Path(path).stem)}, 1 =\n"
    between = ""
    for names, _ in cut_sets:
        if not names:
            raise InputError("an .FTC cannot hold a cut set without events.", "Write a .csv file.", subject=path)
        line = " * ".join(map(checked, names))
        yield between + (line if len(line) < _LINE - 2 else " *\n".join(names))
        between = " +\n"
    yield " .\n^EOS\n"
