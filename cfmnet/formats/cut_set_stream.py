"""What the readers of cut sets share: a file's text in pieces, and what a file says beside its cut sets."""

import contextlib
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, Any

from ..core.errors import InputError
from ..core.limits import CUT_SET_BYTES
from ..core.names import key, listed
from ..core.notes import Note
from ..core.numbers import number
from ..core.progress import when_long
from ..core.wording import option
from .files import FilePath, PipedFile, decode

Listed = tuple[Sequence[str], float, int]
"""A cut set's names, with `/` before a success; its value; and its line or row."""
_PIECE = 2**20


@dataclass
class Listing:
    """What one file says beside its cut sets. Its reader fills this in as it goes."""

    origin: str
    asked_tops: Sequence[str]
    position: str = "line"
    """What the places in the file are called."""
    row_labels: Any = None
    """What a table calls its rows."""
    are_probabilities: bool = False
    notes: list[Note] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)
    """Of the basic events, by their names in the file."""
    tops: dict[str, bool] = field(default_factory=dict)
    """The top events or sequences, and whether each is read."""
    conditions: set[str] = field(default_factory=set)
    """The initiating events and phases whose frequency or share the values leave out; empty text for none."""

    def place(self, at: int) -> str:
        """For a message."""
        return f"{self.origin}, {self.position} {at if self.row_labels is None else self.row_labels[at]}"

    def reads(self, top: str) -> bool:
        """Take note of a top event, and say whether its cut sets are wanted."""
        wanted = key(top) in map(key, self.asked_tops) if self.asked_tops else not self.tops
        return self.tops.setdefault(top, wanted)

    def check_tops(self) -> None:
        """Refuse a file that leaves open which of its top events is meant."""
        read = [top for top, is_read in self.tops.items() if is_read]
        if len(self.tops) > 1 and (not self.asked_tops or len(set(map(key, read))) < len(read)):
            raise InputError(
                f"the report has cut sets for several top events or sequences: {listed(self.tops)}.",
                f"Name the one that is meant, or those that add up, with {option('top')}.",
                subject=self.origin,
            )


def frequency(text: str) -> float:
    """The value of a cut set, which may pass 1."""
    if not 0 <= (value := number(text)) <= 1e12:
        raise InputError(f"{text} is no probability or frequency.", "Give a number, 0 or more.")
    return value


@contextlib.contextmanager
def opened(path: FilePath) -> Iterator[IO[bytes]]:
    """The file as it is stored."""
    try:
        with io.BytesIO(path.content) if isinstance(path, PipedFile) else open(path, "rb") as file:
            yield file
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("the gzipped file is damaged or cut short.", "Copy it again.", subject=path) from None
    except OSError as error:
        reason = str(error.strerror or error).lower()
        raise InputError(f"cannot be read ({reason}).", "Check the path.", subject=path) from None


def first_text(path: FilePath) -> str:
    """Enough of the start to tell the format by, even if it is no text."""
    with opened(path) as file:
        head = _unzipped(file).read(20_000)
    return head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")


def text_pieces(path: FilePath) -> Iterator[str]:
    """The text with plain line ends, unpacked and decoded a piece at a time."""
    with opened(path) as file:
        size, tell, length = file.seek(0, os.SEEK_END), when_long(), 0
        content = _unzipped(file)
        head = content.read(400)
        content.seek(0)
        declaration = declared[0] if (declared := re.match(rb"<\?xml[^>\r\n]*>", head)) else b""
        encoding = "utf-8-sig"
        if head.count(0) > len(head) // 4:
            encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        text = io.TextIOWrapper(content, encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
        while piece := text.read(_PIECE):
            if (length := length + len(piece)) > CUT_SET_BYTES:
                raise InputError(
                    f"the file is larger than the limit of {CUT_SET_BYTES // 10**9} GB.", "Split it.", subject=path
                )
            tell(f"Reading the cut sets: {file.tell() // 10**6:,} of {size // 10**6:,} MB")
            if not piece.isascii():
                piece = decode(declaration + piece.encode(errors="surrogateescape"), path)[len(declaration) :]
            yield piece.rstrip("\x1a")


def _unzipped(file: IO[bytes]) -> Any:
    file.seek(0)
    is_zipped = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    return gzip.GzipFile(fileobj=file) if is_zipped else file
