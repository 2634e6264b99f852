"""Basic events in MAR-D, SAPHIRE's exchange format: their figures in a .BEI file, and their texts in a .BED."""

import contextlib
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import mode

from ..core.errors import InputError
from ..core.limits import TABLE_BYTES
from ..core.names import INVISIBLE, listed
from ..core.notes import Note, Topic
from ..core.numbers import number
from ..study.spread import Spread, error_factor_of
from .basic_event import BasicEvent, BasicEventList, event_list
from .files import FilePath, decode, read_bytes, unzipped
from .model_writer import Content
from .open_psa import misfit

SHORT_NAME = 24
"""The longest name in version 7."""
LONG_NAME = 48
"""The width of a name in the files of version 8."""
_LONGEST_TEXT = 120
_NAME = re.compile(r"[^\s,*+=/^][^,*+=]*(?<![\s.])")
_FIELDS = ("name", "calc", "udC", "udT", "udV", "prob", "lambda", "tau", "mission", "init", "flag", "udV2")
_VERSION_8_FIELDS = ("calc_prob", "freq", "analysis", "phase", "project")
_FAMILIES = {"L": "lognormal", "B": "beta", "O": "cni", "": ""}


def bed_beside(bei: FilePath) -> Path:
    """The .bed that goes with a .bei, in the same letter case."""
    path = Path(bei)
    return path.with_suffix(".BED" if path.suffix.isupper() else ".bed")


def can_spell(name: str, longest: int = LONG_NAME) -> bool:
    """Whether the name fits, and has none of the signs that part fields and cut sets."""
    return len(name) <= longest and name.isprintable() and bool(_NAME.fullmatch(name))


def project_name(title: str) -> str:
    """What stands in the first line of each file: the title up to any colon, in capitals."""
    return "-".join(re.findall(r"[A-Z0-9_]+", title.partition(":")[0].upper()))[:SHORT_NAME].rstrip("-") or "CFMNET"


def read_bei(path: FilePath) -> BasicEventList:
    """With the texts of the .bed beside it, if there is one."""
    rows = list(_rows(path))
    bed = _existing_bed(path)
    texts = dict(_texts(bed)) if bed else {}
    width = mode(len(fields) for _, _, fields in rows) if rows else 0
    entries: list[tuple[str, BasicEvent | Note]] = []
    for place, _, fields in rows:
        if not fields[0] or not _FIELDS.index("prob") < len(fields) <= len(_FIELDS) + len(_VERSION_8_FIELDS):
            raise InputError(
                f"This is not a basic event's line, which has the fields {', '.join(_FIELDS)}.",
                "Export the file again.",
                subject=place,
            )
        row = dict(zip((*_FIELDS, *_VERSION_8_FIELDS), map(str.strip, fields), strict=False))
        name = row["name"]
        try:
            if len(fields) != width and max(len(fields), width) > len(_FIELDS):
                raise InputError(
                    f"Its line has {len(fields)} fields, and most have {width}.",
                    "Look for a decimal comma, or a line that is cut short.",
                )
            family = _FAMILIES.get(row["udT"].upper(), f"type {row['udT']}")
            if family and row["calc"] != "1":
                family += " of a rate"
            spread = number(row["udV"]) if family in ("lognormal", "beta") else None
            event = BasicEvent(_probability(row), texts.get(name.casefold(), ""), family, spread, row["udC"], place)
            entries.append((name, event))
        except InputError as error:
            entries.append((name, error.note.about(name).about(place)))
    why = f"{bed.name} has none of its names" if bed else f"No {bed_beside(path).name} lies beside it"
    missing = Note(Topic.INPUT, f"{why}, so the events have no texts.", subjects=(str(path),))
    listing = event_list(entries, [] if any(name.casefold() in texts for name, _ in entries) else [missing])
    return listing._replace(project=rows[0][1] if rows else "")


def _existing_bed(bei: FilePath) -> Path | None:
    wanted = bed_beside(bei)
    with contextlib.suppress(OSError):
        alike = [path for path in wanted.parent.iterdir() if path.name.lower() == wanted.name.lower()]
        return wanted if wanted in alike else min(alike, default=None)
    return None


def _rows(path: FilePath) -> Iterator[tuple[str, str, list[str]]]:
    """Each line of data: its place, its project, and its fields with their padding."""
    project = ""
    text = decode(unzipped(read_bytes(path, TABLE_BYTES), TABLE_BYTES, path), path)
    for count, padded in enumerate(text.translate(INVISIBLE).split("\n"), 1):
        line = padded.strip()
        if not line or line.startswith("*") or line.upper() == "^EOS":
            continue
        if line.endswith("=") and "," not in line:
            project = line[:-1].strip()
        else:
            yield f"{path}, line {count}", project, line.split(",")


def _texts(bed: FilePath) -> Iterator[tuple[str, str]]:
    for _, project, (name, *rest) in _rows(bed):
        # Version 8 ends each line with the project. Any other comma is part of the text.
        if len(rest) > 1 and rest[-1].strip().casefold() == project.casefold():
            rest.pop()
        yield name.strip().casefold(), " ".join(",".join(rest).split())


def _probability(row: Mapping[str, str]) -> float:
    """SAPHIRE's own result, which version 8 writes. Under most types of calculation, `prob` is only a leftover."""
    calculation = row["calc"].upper()
    if row.get("calc_prob"):
        value = number(row["calc_prob"], "a probability")
        if calculation == "1" and not math.isclose(typed := number(row["prob"], "a probability"), value, rel_tol=1e-3):
            raise InputError(f"Its 'Prob' is {typed:g}, and its 'Calc. Prob' is {value:g}.", "Make them agree.")
    elif calculation in ("1", "N"):
        value = number(row["prob"], "a probability")
    elif calculation == "3" and (exposure := number(row.get("lambda") or "0") * number(row.get("mission") or "0")) > 0:
        value = -math.expm1(-exposure)
    else:
        raise InputError(
            f"Its type of calculation is '{calculation[:20]}', and the file has no 'Calc. Prob' for it.",
            "Export it from SAPHIRE 8, or give it type 1 and a probability.",
        )
    if value < 0:
        raise InputError(f"{value:g} is not a probability.", "Give a number from 0 to 1.")
    return value


def bei_and_bed(path: FilePath, title: str, events: Mapping[str, tuple[str, Spread]]) -> dict[FilePath, Content]:
    """Both files in the layout of version 7, for events with their texts."""
    if unspelt := [name for name in events if not can_spell(name)]:
        raise InputError(
            f"SAPHIRE's files cannot hold these names: {listed(map(repr, unspelt), 4)}.",
            f"Give each event a 'basic_event' of {SHORT_NAME} characters at most, without , * + = or a leading /.",
            subject=path,
        )
    spellings: dict[str, str] = {}
    for name in events:
        if (first := spellings.setdefault(name.upper(), name)) != name:
            raise InputError(f"{first} and {name} differ only in letter case.", "Rename one.", subject=path)
    project = project_name(title)
    figures, descriptions = [f"{project} =", f"* {', '.join(_FIELDS)}"], [f"{project} =", "* name, description"]
    shortened = []
    for name, (text, spread) in events.items():
        family, value = _uncertainty(spread)
        fields = ["1", "", family, _number(value), _number(spread.mean), *[_number(0)] * 3, "", "", _number(0)]
        figures.append(", ".join([name.ljust(SHORT_NAME), *fields]))
        # The format has no quotes, so a comma would start another field.
        line = " ".join("".join(sign if sign.isprintable() else " " for sign in text).replace(",", ";").split())
        if len(line) > _LONGEST_TEXT:
            shortened.append(name)
            line = f"{line[: _LONGEST_TEXT - 3]}..."
        descriptions.append(f"{name.ljust(SHORT_NAME)}, {line or name}")
    notes = [
        Note(
            Topic.EXPORT,
            f"The MAR-D files name the project {project}.",
            "For another, start the title with it and a colon.",
        )
    ]
    if shortened:
        notes.append(
            Note(Topic.EXPORT, f"The .bed cuts these texts to {_LONGEST_TEXT} characters: {listed(shortened)}.")
        )
    long = [name for name in events if len(name) > SHORT_NAME]
    warning = Note(
        Topic.EXPORT,
        f"These names pass the {SHORT_NAME} characters of SAPHIRE 7, and are written whole: {listed(long)}.",
        "For that version, give each a shorter 'basic_event'.",
    )
    return {
        path: Content("\n".join([*figures, ""]), tuple(notes), (warning,) if long else ()),
        bed_beside(path): Content("\n".join([*descriptions, ""])),
    }


def _uncertainty(spread: Spread) -> tuple[str, float]:
    """`udT` and `udV` of the better fit. A lognormal with a tail past 1 would lose its mean where that is cut off."""
    forms = []
    if (lognormal := spread.lognormal) and lognormal.mu + 3 * lognormal.sigma < 0:
        forms.append((misfit(spread, lognormal), "L", error_factor_of(lognormal)))
    if beta := spread.beta:
        forms.append((misfit(spread, beta), "B", beta.beta))
    return min(forms)[1:] if forms else ("", 0.0)


def _number(value: float) -> str:
    return f"{value:.9E}"
