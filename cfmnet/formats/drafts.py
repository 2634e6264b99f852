"""The hidden file in which an output is written, and the removal of those that a killed run has left."""

import contextlib
import hashlib
import os
import platform
import re
import secrets
import stat
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

_NAME = re.compile(r"\.cfmnet-([0-9a-f]{8})-[0-9a-f]{12}\.part")
_MACHINE = hashlib.sha256(os.fsencode(platform.node())).hexdigest()[:8]
_DAY = 24 * 3600
_HAS_LOCKS = sys.platform != "win32"


@contextlib.contextmanager
def new_draft(folder: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """An empty file, which stays locked even once it is closed. At the end it is removed, unless it was moved."""
    draft = folder / f".cfmnet-{_MACHINE}-{secrets.token_hex(6)}.part"
    with contextlib.ExitStack() as stack:
        file = open(draft, "xb")  # noqa: SIM115 - it must be closed before it is removed.
        stack.callback(draft.unlink, missing_ok=True)
        stack.enter_context(file)
        if _HAS_LOCKS:
            with contextlib.suppress(OSError):
                stack.callback(os.close, handle := os.dup(file.fileno()))
                _lock(handle)
        yield draft, file


def remove_abandoned(folder: Path) -> None:
    """Remove the drafts whose writers have gone. Any doubt or failure leaves a file where it is."""
    with contextlib.suppress(OSError):
        for name in os.listdir(folder):
            if match := _NAME.fullmatch(name):
                with contextlib.suppress(OSError):
                    if _is_abandoned(folder / name, is_from_here=match[1] == _MACHINE):
                        (folder / name).unlink()


def _is_abandoned(draft: Path, *, is_from_here: bool) -> bool:
    """A writer locks its draft before the first byte, and the system lets go when the writer dies.

    So only age tells for a draft that is empty, or from a machine whose locks this one may not see.
    """
    status = draft.lstat()
    is_old = time.time() - status.st_mtime > _DAY
    if not stat.S_ISREG(status.st_mode) or not (is_old or (_HAS_LOCKS and is_from_here and status.st_size)):
        return False
    if _HAS_LOCKS:
        with open(draft, "r+b") as file:
            _lock(file.fileno())
    return True


def _lock(handle: int) -> None:
    """Raises `OSError` if another holds the lock, or the file system has none."""
    import fcntl

    fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
