"""The sums of large files of cut sets, kept in the user's cache folder so that a file is read only once."""

import hashlib
import json
import os
import time
from collections.abc import Callable
from dataclasses import astuple
from typing import Any

from ..core.errors import InputError
from ..core.limits import CUT_SET_BYTES
from ..core.notes import Note, Topic
from ..core.progress import when_long
from ..risk.cut_set_sums import CutSetGroup, CutSets
from .cache import PACKAGE, Cache, code_digest
from .cut_set_stream import opened
from .files import FilePath, PipedFile

_SMALL_BYTES = 50_000
"""A file of this size is read as fast as its entry would be, so its sums are kept only in memory."""
_SETTLED_SECONDS = 2
"""Some file systems count time so coarsely that a younger file could change again and keep its time."""
_CACHE = Cache(".cut-sets", most_bytes=100_000_000, least_entry_bytes=_SMALL_BYTES)
_IN_MEMORY = 8
_latest: dict[str, CutSets] = {}


def stamp(path: FilePath) -> tuple[int, ...]:
    """What changes when a file does: its size first, and the time of its last change last."""
    if isinstance(path, PipedFile):
        return len(path.content), 0
    with opened(path) as file:
        status = os.fstat(file.fileno())
    return status.st_size, status.st_ino, status.st_ctime_ns, status.st_mtime_ns


def file_digest(path: FilePath) -> str:
    """The SHA-256 of a file. A large one is hashed again only when its size or time has changed."""
    size, *_, changed = stamped = stamp(path)
    if size > CUT_SET_BYTES:
        raise InputError(
            f"the file is larger than the limit of {CUT_SET_BYTES // 10**9} GB.", "Split it.", subject=path
        )
    is_kept = size > _SMALL_BYTES and not isinstance(path, PipedFile) and time.time() - changed / 1e9 > _SETTLED_SECONDS
    key = _key(os.path.realpath(path), stamped)
    if is_kept and (kept := _read(key)):
        return str(kept)
    digest, tell = hashlib.sha256(), when_long()
    with opened(path) as file:
        while piece := file.read(2**20):
            digest.update(piece)
            tell(f"Checking the cut sets: {file.tell() // 10**6:,} of {size // 10**6:,} MB")
    if is_kept:
        _write(key, digest.hexdigest())
    return digest.hexdigest()


def kept_sums(
    inputs: object, size: int, read: Callable[[], CutSets], still_hold: Callable[[CutSets], bool] = lambda _: True
) -> CutSets:
    """What `read` gives for these inputs, whose files have `size` bytes. Kept sums serve if they `still_hold`."""
    is_large = size > _SMALL_BYTES
    key = _key(inputs, is_large and code_digest(PACKAGE))
    if (sums := _latest.get(key)) is None and is_large and (entry := _read(key)):
        sums = _from_entry(entry)
    if sums is None or not still_hold(sums):
        sums = read()
        if is_large:
            _write(key, _as_entry(sums))
    _latest.pop(key, None)
    _latest[key] = sums
    for oldest in list(_latest)[:-_IN_MEMORY]:
        _latest.pop(oldest, None)
    return sums._replace(notes=list(sums.notes))


def _as_entry(sums: CutSets) -> dict[str, Any]:
    return sums._asdict() | {
        "by_names": list(sums.by_names.items()),
        "notes": list(map(astuple, sums.notes)),
        "warnings": list(map(astuple, sums.warnings)),
    }


def _from_entry(entry: dict[str, Any]) -> CutSets:
    entry["by_names"] = {tuple(names): CutSetGroup(*group) for names, group in entry["by_names"]}
    for part in ("notes", "warnings"):
        entry[part] = [
            Note(Topic(topic), problem, fix, tuple(about), *on_a_page)
            for topic, problem, fix, about, *on_a_page in entry[part]
        ]
    return CutSets(**entry)


def _key(*inputs: object) -> str:
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def _read(key: str) -> Any:
    content = _CACHE.read(key)
    return None if content is None else json.loads(content)


def _write(key: str, entry: object) -> None:
    _CACHE.write(key, json.dumps(entry).encode())
