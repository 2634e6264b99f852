"""The sums of large files of cut sets, kept in the user's cache folder so that a file is read only once.

The cache only saves time. An entry is found by a hash of all that goes into it, and one that is not whole is
worked out anew.
"""

import contextlib
import hashlib
import json
import os
import time
from collections.abc import Callable
from dataclasses import astuple
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.limits import CUT_SET_BYTES
from ..core.notes import Note, Topic
from ..core.progress import when_long
from ..risk.cut_set_sums import CutSetGroup, CutSets
from .cut_set_stream import opened
from .files import FilePath, Upload, write_whole
from .posterior_cache import cache_folder, code_digest

_SMALL_BYTES = 50_000
"""A file of this size is read as fast as its entry would be."""
_SETTLED_SECONDS = 2
"""Some file systems count time so coarsely that a younger file could change again and keep its time."""
_MOST_BYTES = 100_000_000
_IN_MEMORY = 4
_latest: dict[str, CutSets] = {}


def stamp(path: FilePath) -> tuple[int, ...]:
    """What changes when a file does: its size first, and the time of its last change last."""
    if isinstance(path, Upload):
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
    is_kept = size > _SMALL_BYTES and not isinstance(path, Upload) and time.time() - changed / 1e9 > _SETTLED_SECONDS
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


def kept_sums(inputs: object, size: int, read: Callable[[], CutSets]) -> CutSets:
    """What `read` gives for these inputs, whose files have `size` bytes."""
    if size <= _SMALL_BYTES:
        return read()
    key = _key(inputs, code_digest(Path(__file__).parents[1]))
    if (sums := _latest.get(key)) is None:
        if entry := _read(key):
            sums = _from_entry(entry)
        else:
            _write(key, _as_entry(sums := read()))
        if len(_latest) >= _IN_MEMORY:
            _latest.clear()
        _latest[key] = sums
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
        entry[part] = [Note(Topic(topic), problem, fix, tuple(about)) for topic, problem, fix, about in entry[part]]
    return CutSets(**entry)


def _key(*inputs: object) -> str:
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).hexdigest().encode()


def _read(key: str) -> Any:
    try:
        checksum, _, content = (cache_folder() / f"{key}.cut-sets").read_bytes().partition(b"\n")
    except OSError:
        return None
    return json.loads(content) if checksum == _checksum(key, content) else None


def _write(key: str, entry: object) -> None:
    folder, content = cache_folder(), json.dumps(entry).encode()
    with contextlib.suppress(OSError, InputError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole({folder / f"{key}.cut-sets": _checksum(key, content) + b"\n" + content})
        size = 0
        for path in sorted(folder.glob(f"{'[0-9a-f]' * 64}.cut-sets"), key=os.path.getmtime, reverse=True):
            size += max(path.stat().st_size, _SMALL_BYTES)
            if size > _MOST_BYTES:
                path.unlink()
