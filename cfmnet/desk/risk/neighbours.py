"""The files that lie beside the study: those that a page may choose, and those that come from the browser."""

import contextlib
import filecmp
import itertools
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...core.errors import InputError
from ...core.limits import CUT_SET_BYTES
from ...formats.drafts import new_draft, remove_abandoned
from ...formats.files import not_written

_TABLES = (".csv", ".tsv", ".txt", ".xlsx")
_CUT_SETS = (".xml", ".ftc", *_TABLES)
_BASIC_EVENTS = (".bei", ".xml", ".opsa", *_TABLES)
_START_BYTES = 4096
_MOST_ARRIVING = 50
_LONGEST_NAME = 100


def ending(name: str) -> str:
    """In lower case, and before any `.gz`."""
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def beside(folder: Path, endings: Sequence[str]) -> list[str]:
    """The names of the folder's files that have one of these endings."""
    try:
        names = [name for name in os.listdir(folder) if ending(name) in endings and not name.startswith(".")]
    except OSError:
        return []
    return sorted((name for name in names if (folder / name).is_file()), key=str.casefold)


def cut_set_files(folder: Path) -> list[str]:
    """Those that may hold cut sets."""
    return [name for name in beside(folder, _CUT_SETS) if _xml_root(folder / name) != "opsa-mef"]


def basic_event_files(folder: Path) -> list[str]:
    """Those that may hold basic events."""
    return [name for name in beside(folder, _BASIC_EVENTS) if _xml_root(folder / name) != "report"]


def _xml_root(path: Path) -> str:
    """An Open-PSA model and SCRAM's report have one ending. Empty if the file's start does not tell."""
    if path.suffix.lower() != ".xml":
        return ""
    try:
        with path.open("rb") as file:
            start = file.read(_START_BYTES).decode(errors="replace")
    except OSError:
        return ""
    element = re.search(r"<([\w-]+)", re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", start))
    return element[1] if element else ""


def chosen(folder: Path, name: str) -> Path:
    """A page can name only a file of the study's own folder."""
    if name != Path(name).name or name.startswith(".") or not os.path.isfile(folder / name):
        raise InputError(f"There is no file {name} beside the study.", "Choose another.")
    return folder / name


class _Arriving:
    """A file that is still in a hidden draft."""

    def __init__(self, folder: Path, name: str) -> None:
        plain = re.sub(r"[^\w.()+ -]", "_", re.split(r"[/\\]", name)[-1]).strip(". ")
        self.stem, dot, endings = (plain[-_LONGEST_NAME:].lstrip(". ") or "upload").partition(".")
        self.endings, self.stack = dot + endings, contextlib.ExitStack()
        remove_abandoned(folder)
        self.draft, self.file = self.stack.enter_context(new_draft(folder))


class Uploads:
    """A file comes in pieces, which go straight to the disk. It gets its name only once it is whole."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._arriving = folder, dict[str, _Arriving]()

    def receive(self, upload: str, name: str, offset: int, piece: bytes) -> None:
        """The piece that starts at `offset`. `upload` is the browser's key for the file."""
        try:
            if not offset:
                self.drop([upload, *list(self._arriving)[:-_MOST_ARRIVING]])
                self._arriving[upload] = _Arriving(self._folder, name)
            file = self._known(upload).file
            if offset != file.tell():
                raise InputError(f"A part of {name} did not arrive.", "Load it again.")
            if offset + len(piece) > CUT_SET_BYTES:
                raise InputError(f"{name} is larger than the limit of {CUT_SET_BYTES // 10**9} GB.", "Split it.")
            file.write(piece)
            file.flush()
        except OSError as error:
            self.drop([upload])
            raise not_written(name, error) from None
        except InputError:
            self.drop([upload])
            raise

    def drop(self, uploads: Sequence[str]) -> None:
        """Remove what has arrived of these."""
        for upload in uploads:
            if arriving := self._arriving.pop(upload, None):
                with contextlib.suppress(OSError):
                    arriving.stack.close()

    def keep(self, uploads: Sequence[str], new: list[Path]) -> list[Path]:
        """Their places beside the study. Those that were not there yet are added to `new`.

        No file is written over. Files with one stem, as a .bei and its .bed, keep a stem in common.
        """
        try:
            families, places = defaultdict[str, list[_Arriving]](list), dict[_Arriving, Path]()
            for arriving in (files := list(map(self._known, uploads))):
                os.fsync(arriving.file.fileno())
                arriving.file.close()
                family = families[arriving.stem.casefold()]
                is_namesake = any(other.endings.casefold() == arriving.endings.casefold() for other in family)
                (families[arriving.draft.name] if is_namesake else family).append(arriving)
            for family in families.values():
                places |= self._free_places(family)
                for arriving in family:
                    if not os.path.lexists(places[arriving]):
                        os.replace(arriving.draft, places[arriving])
                        new.append(places[arriving])
            return [places[arriving] for arriving in files]
        except OSError as error:
            raise not_written("The copy beside the study", error) from None
        finally:
            self.drop(uploads)

    def _known(self, upload: str) -> _Arriving:
        if upload not in self._arriving:
            raise InputError("The file did not arrive whole.", "Load it again.")
        return self._arriving[upload]

    def _free_places(self, family: list[_Arriving]) -> dict[_Arriving, Path]:
        """Under the first stem where each has a name that is free, or a file with the same content."""
        marks = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        tried = ({file: self._folder / f"{file.stem}{mark}{file.endings}" for file in family} for mark in marks)
        filecmp.clear_cache()
        return next(
            places
            for places in tried
            if all(
                not os.path.lexists(place) or (place.is_file() and filecmp.cmp(place, file.draft, shallow=False))
                for file, place in places.items()
            )
        )


@contextlib.contextmanager
def removed_on_failure(new: list[Path]) -> Iterator[None]:
    """Copies that turn out to be of no use do not stay."""
    try:
        yield
    except BaseException:
        for path in new:
            path.unlink(missing_ok=True)
        raise
