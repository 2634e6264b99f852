"""Which column of a SACADA sheet is what. Real headers vary, so they are matched loosely."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ...core.errors import InputError, at
from ...core.names import Names, key, listed, nearly
from ...core.sheet import Column, Sheet
from ...core.wording import option

FACTOR, OVERARCHING, IGNORED = "factor", "overarching", "ignore"
MAP_HEADERS = ("column", "use")
JOIN = ("scenario", "malfunction", "toe")
GRADES = ("sat_plus", "sat", "sat_delta", "unsat")
_SPELLINGS = {
    "scenario": "scenario scenarioname scenariotitle scenarioid",
    "malfunction": "malfunction malfunctionname malfunctiondescription malf",
    "toe": "toe toedescription toename trainingobjectiveelement trainingobjectiveelements",
    "year": "year",
    "cycle": "cycle trainingcycle",
    "crew": "crew crewid",
    "cognitive_type": "cognitivetype cogtype cog macrocognitivefunction cognitivefunction mcf",
    "trials": "trials trial crews datapoints",
    "sat_plus": "satplus",
    "sat": "sat satisfactory",
    "sat_delta": "satdelta satd deltasat",
    "unsat": "unsat unsats unsatisfactory",
    "rating": "rating grade result disposition performance performancerating",
    "error_mode": "errormode errormodes mode",
    "error_cause": "errorcause errorcauses cause causes",
}
_USE_OF = {spelling: use for use, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_OVERARCHING = "workload timecriticality communication comm extentofcommunication miscellaneous misc other otherdemands"
_NO_FACTORS = re.compile(r"importance|date|id|row|order|plant|unit|instructor|(comment|note|remark)s?|column\d+")
_FILLERS = re.compile(r"\b(total|number|count|num|no|n|of)\b")
USES = Names([*_SPELLINGS, FACTOR, OVERARCHING, IGNORED], "a use for a column")
CONTEXT_USES = (*JOIN, "cognitive_type", "trials", "sat_delta", "unsat"), ("year", "cycle", "crew", "sat_plus", "sat")
DEBRIEF_USES = (*JOIN, "rating"), ("year", "cycle", "crew", "error_mode", "error_cause")
"""The columns that each sheet must have, and those that it may have."""


class SacadaSheet(NamedTuple):
    """A sheet, and the use of each of its columns."""

    sheet: Sheet
    uses: dict[str, str]

    def all(self, *uses: str) -> list[Column]:
        """The columns with these uses."""
        return [column for column in self.sheet.columns if self.uses[column.name] in uses]

    def column(self, use: str) -> Column:
        """A column that the sheet must have."""
        return self.all(use)[0]


def plain(text: str) -> str:
    """A header or grade in bare letters. Windows-1252 has no delta, so `SAT ?` is what becomes of it."""
    text = re.sub(r"[δ∆△▲?]", "delta", text.casefold().replace("+", "plus")).replace("_", " ")
    return re.sub(r"[\W_]", "", _FILLERS.sub("", text)) or re.sub(r"[\W_]", "", text)


def use_of(header: str) -> str | None:
    """The use that a header stands for, or nearly."""
    for text in (plain(header), plain(re.sub(r"\(.*\)", "", header))):
        if text in _USE_OF:
            return _USE_OF[text]
    return _USE_OF.get(nearly(plain(header), [spelling for spelling in _USE_OF if len(spelling) > 6]) or "")


def read_column_map(sheet: Sheet) -> dict[str, str]:
    """The user's own uses, by header."""
    column, use = map(sheet.find, MAP_HEADERS)
    if not (column and use):
        raise InputError("a column map needs the columns 'column' and 'use'.", subject=sheet.origin)
    uses: dict[str, str] = {}
    for row, (header, meant) in enumerate(zip(column.cells(), sheet.convert(use, USES.name), strict=True)):
        if uses.setdefault(header, meant) != meant:
            raise InputError(f"'{header}' is given two uses.", "Keep one.", subject=sheet.place(row))
    return uses


def with_uses(sheet: Sheet, wanted: tuple[tuple[str, ...], tuple[str, ...]], given: Mapping[str, str]) -> SacadaSheet:
    """On the sheet of contexts, a column with no other use is a situational factor."""
    needed, optional = wanted
    given_uses = {key(header): use for header, use in given.items()}
    taken = {given_uses.get(key(column.name)) for column in sheet.columns} - {None, "error_cause"}
    uses = {}
    for column in sheet.columns:
        guess = use_of(column.name)
        if guess is None and re.match("error_?cause", key(column.name)):
            guess = "error_cause"
        if guess in taken or (guess not in needed + optional and wanted is DEBRIEF_USES):
            guess = IGNORED
        elif guess not in needed + optional:
            guess = _factor_use(column.name)
        uses[column.name] = given_uses.get(key(column.name), guess or IGNORED)
    with at(sheet.origin):
        for use in needed + optional:
            headers = [header for header in uses if uses[header] == use]
            if len(headers) > 1 and use not in ("error_cause", "crew"):
                raise InputError(
                    f"{listed(headers)} all look like '{use}'.",
                    f"Say which is, in a map given with {option('columns')}.",
                )
            if not headers and use in needed:
                raise InputError(
                    f"no column for '{use}' among: {listed(uses, 40)}.",
                    f"Add it, or name its header in a map given with {option('columns')}.",
                )
    sheet.check(*(column for column in sheet.columns if uses[column.name] != IGNORED))
    return SacadaSheet(sheet, uses)


def _factor_use(header: str) -> str:
    if _NO_FACTORS.fullmatch(plain(header)) or use_of(header):
        return IGNORED
    bare = plain(re.sub(r"(?i)overarching|\boa\b", "", header))
    return OVERARCHING if bare != plain(header) or nearly(bare, _OVERARCHING.split()) else FACTOR
