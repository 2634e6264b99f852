"""Reading a file within a limit, and writing one whole or not at all."""

import codecs
import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..core.errors import InputError

FilePath = str | os.PathLike[str]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read_bytes(path: FilePath, limit: int) -> bytes:
    """The content of a file that is no larger than `limit`."""
    try:
        with open(path, "rb") as file:
            # A pipe or a device reports no size.
            size = os.fstat(file.fileno()).st_size or limit
            content = b"" if size > limit else file.read(size + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({_reason(error)}). Check the path.") from None
    if size > limit or len(content) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit // 10**6} MB. Split it.")
    return content


def decode(content: bytes, origin: object) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    if not encodings and content[:400].count(0) > len(content[:400]) // 4:
        encodings = ["utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    raise InputError(f"{origin}: this is not a text file that can be read. Save it as UTF-8.")


def text_digest(text: str) -> str:
    """The SHA-256 of the text as `write_whole` saves it."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def xml_safe(text: str) -> str:
    """Text without the control characters that XML cannot hold."""
    return _NOT_IN_XML.sub(" ", text)


def write_whole(files: Mapping[FilePath, bytes | str]) -> None:
    """Write each file beside its place, and move them in only when all are complete."""
    ready: dict[Path, Path] = {}
    path: FilePath = ""
    try:
        for path, content in files.items():
            final = Path(path).resolve()
            if final.exists() and not (final.is_file() and os.access(final, os.W_OK)):
                raise OSError(0, "it is a folder, a device or read-only")
            draft = final.with_name(f".{secrets.token_hex(6)}.part")
            with open(draft, "xb") as file:
                ready[draft] = final
                file.write(content.encode(errors="replace") if isinstance(content, str) else content)
            if final.exists():
                shutil.copymode(final, draft)
        for draft, path in ready.items():
            os.replace(draft, path)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be written ({_reason(error)}). Choose another path.") from None
    finally:
        for draft in ready:
            draft.unlink(missing_ok=True)


def suffix(path: FilePath, allowed: tuple[str, ...]) -> str:
    """The ending of an output's name, which decides its format."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file to write, but got {type(path).__name__}.")
    ending = Path(path).suffix.lower()
    if ending not in allowed:
        raise InputError(f"{path}: the name must end in one of {', '.join(allowed)}, which decides the format.")
    return ending


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()


def protect(inputs: Iterable[object], *outputs: FilePath | None) -> None:
    """Refuse to write over an input, or to write two outputs to one file."""
    taken = [path for path in inputs if isinstance(path, str | os.PathLike) and os.path.exists(path)]
    for output in filter(None, outputs):
        if os.path.realpath(output) in map(os.path.realpath, taken):
            raise InputError(
                f"{output}: this file is already in use here, and cfmnet will not write over it. Choose another name."
            )
        taken.append(output)
