"""The cut sets in SAPHIRE's .FTC, which names their events and leaves the figures to a .BEI."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from ..core.errors import InputError
from ..core.limits import MODEL_BYTES
from ..core.names import key
from ..core.wording import option
from .cut_set_names import CutSetNames
from .cut_set_stream import Listed, Listing, text_pieces
from .files import FilePath, PipedFile

FTC_START = re.compile(r"(\s*\*.*[\r\n])*+\s*([^=,<\r\n]+=\s*)?[^=,<\r\n]+,[^=,\r\n]+,[ \t]*\d+\s*=")
"""Comments, and then `project, tree, 1 =`."""


def bei_beside(path: FilePath) -> Path | None:
    """The .BEI of the same name in the same folder, in capitals or not."""
    if isinstance(path, PipedFile):
        return None
    plain = Path(re.sub(r"(?i)\.gz$", "", str(path)))
    return next(filter(Path.is_file, map(plain.with_suffix, (".BEI", ".bei", ".Bei"))), None)


def ftc_cut_sets(path: FilePath, listing: Listing, names: CutSetNames, values: Mapping[str, float]) -> Iterator[Listed]:
    """Each cut set with the product of its events' values, from the .BEI beside the file or else from `values`."""
    if bei := bei_beside(path):
        from .basic_events import read_basic_events

        values = {**values, **{name: event.probability for name, event in read_basic_events(bei).items()}}
    by_key = {key(name): value for name, value in values.items()}

    @cache
    def factor(literal: str) -> float:
        name = literal.removeprefix("/").strip()
        if not name or (len(name.split()) > 1 and key(name) not in by_key):
            raise InputError(f"'{literal[:80]}' is not one name.", "Put * between events, and + between cut sets.")
        if (value := values.get(name, by_key.get(key(name)))) is None:
            value = values.get(names.event(name) or "")
        if value is None:
            raise InputError(
                f"{name} has no value{f' in {bei.name}' if bei else ', and an .FTC holds none'}.",
                f"Put a .BEI of the same name beside the file, or give the basic events with {option('held')}.",
            )
        if literal.startswith("/") and value > 1:
            raise InputError(f"{name} is a frequency, {value:g}, and so has no success.", "Remove the / before it.")
        listing.values[name] = value
        return 1 - value if literal.startswith("/") else value

    for text, line in _terms(path, listing):
        literals = list(dict.fromkeys(map(str.strip, text.split("*"))))
        try:
            yield literals, math.prod(map(factor, literals)), line
        except InputError as error:
            raise InputError(error.note, subject=listing.place(line)) from None


def _terms(path: FilePath, listing: Listing) -> Iterator[tuple[str, int]]:
    """The text of each cut set that is asked for, and the line on which it ends."""
    pending, in_tree, is_read, number = "", False, False, 0
    for number, line in enumerate(map(str.strip, _lines(path)), 1):
        if line.startswith("*") and in_tree and pending.strip() and not pending.rstrip().endswith("*"):
            raise InputError(
                "the line starts with *, so it could be a comment or the rest of a cut set.",
                "Move the * to the end of the line above, or remove the comment.",
                subject=listing.place(number),
            )
        if not line or line.startswith("*"):
            continue
        if line.upper() == "^EOS":
            if pending.strip():
                break
            in_tree = False
            continue
        if not in_tree:
            header, equals, line = f"{pending} {line}".partition("=")
            pending, fields = "" if equals else header, header.split(",")
            if len(pending) > 1_000:
                break
            if not equals or len(fields) < 2:  # The file may start with the project's name alone.
                if line.strip():
                    raise InputError(
                        "the cut sets have no heading.",
                        "Start with 'project, tree, 1 ='.",
                        subject=listing.place(number),
                    )
                continue
            in_tree, is_read = True, listing.reads(fields[1].strip())
        *terms, pending = f"{pending} {line}".split("+")
        if pending.endswith("."):
            if terms or pending[:-1].strip():
                terms.append(pending[:-1])
            pending, in_tree = "", False
        if is_read:
            yield from zip(terms, itertools.repeat(number))
    if in_tree or pending.strip():
        raise InputError(
            "the cut sets do not stand between 'project, tree, 1 =' and a full stop, so some may be missing.",
            "Export the file again.",
            subject=listing.place(number),
        )


def _lines(path: FilePath) -> Iterator[str]:
    rest = ""
    for piece in text_pieces(path):
        *lines, rest = (rest + piece).split("\n")
        if len(rest) > MODEL_BYTES:
            raise InputError("a line is too long.", "Give each cut set a line of its own.", subject=path)
        yield from lines
    yield rest
