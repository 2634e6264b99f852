"""The user's cache folder, for results that take long to work out.

The cache only saves time. An entry is found by a hash of all that goes into it, and one that is not whole is
worked out anew.
"""

import contextlib
import functools
import hashlib
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from .files import write_whole

PACKAGE = Path(__file__).parents[1]
_CHECKSUM_BYTES = 32


class Cache(NamedTuple):
    """The entries of one kind. Each key is a SHA-256 in hexadecimal."""

    ending: str
    most_bytes: int
    """Beyond this, the oldest entries go."""
    least_entry_bytes: int = 0
    """What a smaller entry counts as, so that there cannot be very many."""

    def read(self, key: str) -> bytes | None:
        """None if the entry is missing or damaged."""
        path = self._path(key)
        try:
            entry = path.read_bytes()
        except OSError:
            return None
        content, checksum = entry[:-_CHECKSUM_BYTES], entry[-_CHECKSUM_BYTES:]
        return content if checksum == _checksum(path, content) else None

    def write(self, key: str, content: bytes) -> None:
        """A folder that cannot be written is no error."""
        path = self._path(key)
        with contextlib.suppress(OSError, InputError):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_whole({path: content + _checksum(path, content)})
            self._drop_oldest(path.parent)

    def _path(self, key: str) -> Path:
        return _folder() / f"{key}{self.ending}"

    def _drop_oldest(self, folder: Path) -> None:
        size = 0
        for path in sorted(folder.glob(f"{'[0-9a-f]' * 64}{self.ending}"), key=os.path.getmtime, reverse=True):
            size += max(path.stat().st_size, self.least_entry_bytes)
            if size > self.most_bytes:
                path.unlink()


@functools.cache
def code_digest(package: Path) -> bytes:
    """Of every source file, so that no list of them can go stale, and of the library that gives the random numbers."""
    digest = hashlib.sha256(np.__version__.encode())
    for source in sorted(package.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.digest()


def _folder() -> Path:
    if folder := os.environ.get("CFMNET_CACHE"):
        return Path(folder)
    from platformdirs import user_cache_path

    return user_cache_path("cfmnet", appauthor=False)


def _checksum(path: Path, content: bytes) -> bytes:
    """A format's own checks are not enough: zip checks each array, but not its list of them."""
    return hashlib.sha256(path.name.encode() + content).digest()
