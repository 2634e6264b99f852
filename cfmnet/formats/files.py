"""Reading a file within a limit, and writing one whole or not at all."""

import codecs
import contextlib
import errno
import hashlib
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..core.errors import InputError
from .drafts import new_draft, remove_abandoned

FilePath = str | os.PathLike[str]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class PipedFile(os.PathLike[str]):
    """What was read from a pipe, which cannot be read again. The readers take it in place of a path."""

    name: str
    content: bytes

    def __fspath__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return self.name


def read_bytes(path: FilePath, limit: int) -> bytes:
    """The content of a file that is no larger than `limit`."""
    if isinstance(path, PipedFile):
        return path.content
    try:
        with open(path, "rb") as file:
            # A pipe or a device reports no size.
            size = os.fstat(file.fileno()).st_size or limit
            content = b"" if size > limit else file.read(size + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read ({_reason(error)}).", "Check the path.", subject=path) from None
    if size > limit or len(content) > limit:
        raise InputError(f"the file is larger than the limit of {limit // 10**6} MB.", "Split it.", subject=path)
    return content


def unzipped(content: bytes, limit: int, origin: object) -> bytes:
    """The content of a gzipped file, within the same limit. Any other content is returned as it is."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    import gzip
    import zlib

    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limit + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzipped file is damaged or cut short.", "Copy it again.", subject=origin) from None
    if len(content) > limit:
        raise InputError(
            f"unpacked, the file is larger than the limit of {limit // 10**6} MB.", "Split it.", subject=origin
        )
    return content


def decode(content: bytes, origin: object) -> str:
    """Text in UTF-8, UTF-16, the encoding that XML declares, or else Windows-1252, with plain line ends."""
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    if not encodings and content[:400].count(0) > len(content[:400]) // 4:
        encodings = ["utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"]
    declared = _XML_ENCODING.match(content)
    # Editors save as UTF-8 and leave the declaration, and other text is hardly ever valid UTF-8 by chance.
    legacy = declared[1].decode() if declared and not re.fullmatch(rb"(?i)utf.*|iso-8859-1", declared[1]) else "cp1252"
    for encoding in encodings or ["utf-8-sig", legacy]:
        try:
            text = content.decode(encoding)
        except (UnicodeError, LookupError):
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    raise InputError("this is not a text file that can be read.", "Save it as UTF-8.", subject=origin)


def text_digest(text: str) -> str:
    """The SHA-256 of the text as `write_whole` saves it."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def xml_safe(text: str) -> str:
    """Text without the control characters that XML cannot hold."""
    return _NOT_IN_XML.sub(" ", text)


class Snapshot:
    """What a file held when it was last read or written here."""

    def __init__(self, path: FilePath, content: bytes) -> None:
        self.path, self.digest = Path(path).resolve(), hashlib.sha256(content).digest()
        self._has_windows_line_ends = b"\r\n" in content[:10_000]
        self._has_byte_order_mark = content.startswith(codecs.BOM_UTF8)

    def saved_alike(self, text: str) -> bytes:
        """A new text for this file, with the line ends and the byte order mark that its editor gave it."""
        text = text.replace("\n", "\r\n") if self._has_windows_line_ends else text
        return text.encode("utf-8-sig" if self._has_byte_order_mark else "utf-8", errors="replace")

    def is_current(self) -> bool:
        """Whether nobody else has changed the file since. One that is gone cannot be written over."""
        return not self.path.exists() or self.is_there()

    def is_there(self) -> bool:
        """Whether the file can still be read, and holds the same."""
        try:
            return hashlib.sha256(self.path.read_bytes()).digest() == self.digest
        except OSError:
            return False


def write_whole(files: Mapping[FilePath, bytes | str | Iterator[bytes]], read: Iterable[Snapshot] = ()) -> None:
    """Write each file beside its place, and move them in only when all are complete.

    Content that is too large to hold comes as chunks. A file that was `read` to make the new content is not written
    over if it has changed since.
    """
    ready: dict[Path, Path] = {}
    digests: dict[Path, bytes] = {}
    path: FilePath = ""
    drafts = contextlib.ExitStack()
    try:
        for path, content in files.items():
            final = Path(path).resolve()
            if final.exists() and not (final.is_file() and os.access(final, os.W_OK)):
                raise OSError(0, "it is a folder, a device or read-only")
            encoded = content.encode(errors="replace") if isinstance(content, str) else content
            remove_abandoned(final.parent)
            draft, file = drafts.enter_context(new_draft(final.parent))
            with file:
                ready[draft] = final
                if final.exists():
                    shutil.copymode(final, draft)
                digest = hashlib.sha256()
                for chunk in [encoded] if isinstance(encoded, bytes) else encoded:
                    file.write(chunk)
                    digest.update(chunk)
                digests[final] = digest.digest()
                file.flush()
                os.fsync(file.fileno())  # Or a power cut just after the move could leave an empty file.
        with contextlib.ExitStack() as locks:
            replaced = [snapshot for snapshot in read if snapshot.path in digests]
            for folder in sorted({snapshot.path.parent for snapshot in replaced}):
                locks.enter_context(_locked(folder))
            if changed := [snapshot.path.name for snapshot in replaced if not snapshot.is_current()]:
                raise ChangedError(changed[0])
            for draft, path in ready.items():
                os.replace(draft, path)
            for snapshot in replaced:
                snapshot.digest = digests[snapshot.path]
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise not_written(path, error) from None
    finally:
        drafts.close()


class ChangedError(InputError):
    """Another program has written a file since it was read."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"{name} has changed since it was read, perhaps by another run. Nothing was written, so that change is "
            "not lost.",
            "Start again from the file as it is now.",
        )


def not_written(what: object, error: Exception) -> InputError:
    """The one message for an output that fails."""
    full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    fix = "Free some space, or choose another place." if full else "Choose another path."
    return InputError(f"cannot be written ({_reason(error)}).", fix, subject=what)


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keep other runs of cfmnet from checking and replacing a file in this folder, where the system can lock one."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ImportError, OSError):
            import fcntl

            stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def suffix(path: FilePath, allowed: tuple[str, ...]) -> str:
    """The ending of an output's name, which decides its format."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file to write, but got {type(path).__name__}.")
    ending = Path(path).suffix.lower()
    if ending not in allowed:
        raise InputError(f"the name must end in one of {', '.join(allowed)}, which decides the format.", subject=path)
    return ending


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()


def protect(inputs: Iterable[object], *outputs: FilePath | None) -> None:
    """Refuse to write over an input, or to write two outputs to one file."""
    taken = [path for path in inputs if isinstance(path, str | os.PathLike) and os.path.exists(path)]
    for output in filter(None, outputs):
        if os.path.realpath(output) in map(os.path.realpath, taken):
            raise InputError(
                "this file is already in use here, and cfmnet will not write over it.",
                "Choose another name.",
                subject=output,
            )
        taken.append(output)
