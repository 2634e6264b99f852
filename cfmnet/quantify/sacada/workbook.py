"""The two sheets of a SACADA workbook, checked and joined."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, first_true
from ...core.names import counted, key, listed
from ...core.notes import Note, Topic
from .columns import GRADES, JOIN, SacadaSheet, plain, use_of

FUNCTIONS = {1: "detection", 2: "diagnosis", 3: "manipulation", 4: "communication"}
_AMBIGUOUS, _UNMATCHED = -1, -2
_TYPE_WORDS = ("null|none", "detect|monitor", "diagnos|planning", "manipulat|action", "communicat")


class Graded(NamedTuple):
    """For each row of the sheet of contexts."""

    kind: np.ndarray
    trials: np.ndarray
    unsat: np.ndarray
    sat_delta: np.ndarray

    def failures(self, *, sat_delta: bool) -> np.ndarray:
        """The trials graded UNSAT, and with `sat_delta` those graded SAT Δ too."""
        return self.unsat + self.sat_delta if sat_delta else self.unsat


class Joined(NamedTuple):
    """For each row of the debrief: its grade, and its row on the sheet of contexts, or -1."""

    grade: np.ndarray
    row: np.ndarray
    unmatched: list[int]
    ambiguous: list[int]
    """Like `unmatched`, by their numbers on the sheet."""
    warnings: list[Note]

    def failed(self, *, sat_delta: bool) -> np.ndarray:
        """The rows graded UNSAT, and with `sat_delta` those graded SAT Δ too."""
        return np.isin(self.grade, ["unsat", "sat_delta"] if sat_delta else ["unsat"])


def graded(contexts: SacadaSheet) -> Graded:
    """The counts, with the grades checked against the trials."""
    sheet = contexts.sheet
    if not len(sheet):
        raise InputError("the sheet is empty.", "Add rows below the header.", subject=sheet.origin)
    trials, whole = sheet.counts(contexts.column("trials")), bool(contexts.all("sat"))
    # Where every grade is given, their sum shows whether an empty cell means none.
    grades = {use: sheet.counts(c, 0 if whole else None) for use in GRADES for c in contexts.all(use)}
    total = np.sum(list(grades.values()), axis=0)
    if (row := first_true(total != trials if whole else total > trials)) is not None:
        raise InputError(
            f"the grades ({listed(c.name for c in contexts.all(*GRADES))}) add up to {total[row]}, but the trials "
            f"are {trials[row]}.",
            "Correct one of them.",
            subject=sheet.place(row, contexts.column("trials")),
        )
    kind = sheet.convert(contexts.column("cognitive_type"), _cognitive_type, np.int64)
    return Graded(kind, trials, grades["unsat"], grades["sat_delta"])


def _cognitive_type(text: str) -> int:
    if digit := re.fullmatch(r"(?:m?cog|type)?\s*([0-4])(?:[.,]0+|[^\d.,;].*|\. .*)?", text.casefold()):
        return int(digit[1])
    named = [kind for kind, words in enumerate(_TYPE_WORDS) if re.search(words, text.casefold())]
    if len(named) != 1:
        raise InputError(f"'{text[:60]}' is not a cognitive type.", "Write 0, 1, 2, 3 or 4.")
    return named[0]


def _grade(text: str) -> str:
    if plain(text) and (use := use_of(text)) in GRADES:
        return str(use)
    raise InputError(f"'{text[:60]}' is not a rating.", "Write UNSAT, SAT Δ, SAT or SAT+.")


def _keys(source: SacadaSheet, uses: tuple[str, ...]) -> list[tuple[str, ...]]:
    return list(zip(*(source.sheet.convert(source.column(use), key).tolist() for use in uses), strict=True))


def join(contexts: SacadaSheet, counts: Graded, context_of: np.ndarray, debrief: SacadaSheet) -> Joined:
    """Join on scenario, malfunction and TOE. Where cycles differ in their context, the year and cycle must decide."""
    when = tuple(use for use in ("year", "cycle") if contexts.all(use) and debrief.all(use))
    rows: dict[tuple[str, ...], list[int]] = defaultdict(list)
    keys = _keys(contexts, JOIN + when)
    for row, whole in enumerate(keys):
        for name in {whole, whole[: len(JOIN)]}:
            rows[name].append(row)
    row_of = {
        name: candidates[0] if len(set(context_of[candidates].tolist())) == 1 else _AMBIGUOUS
        for name, candidates in rows.items()
    }
    grade = debrief.sheet.convert(debrief.column("rating"), _grade)
    names = _keys(debrief, JOIN + when)
    matches = np.array([row_of.get(name, row_of.get(name[: len(JOIN)], _UNMATCHED)) for name in names], dtype=int)
    unmatched, ambiguous = (debrief.sheet.rows[matches == code].tolist() for code in (_UNMATCHED, _AMBIGUOUS))
    warnings = [
        Note(
            Topic.DATA,
            f"{counted(len(numbers), 'row')} match {what}, and add no mode or cause: "
            f"{listed(f'row {number}' for number in numbers)}.",
        ).about(debrief.sheet.origin)
        for numbers, what in ((unmatched, "no context"), (ambiguous, "several contexts (a Cycle column would decide)"))
        if numbers
    ]
    for use, label in (("unsat", "UNSAT"), ("sat_delta", "SAT Δ")):
        gap: dict[tuple[str, ...], int] = defaultdict(int)
        for whole, count in zip(keys, getattr(counts, use).tolist(), strict=True):
            gap[whole[: len(JOIN)]] += count
        for row in np.flatnonzero(grade == use).tolist():
            gap[names[row][: len(JOIN)]] -= 1
        off = [f"row {contexts.sheet.rows[rows[name][0]]}" for name in gap if gap[name] and name in rows]
        if any(gap.values()):
            fix = f"On {contexts.sheet.origin}, check: {listed(off)}." if off else ""
            warnings.append(
                Note(
                    Topic.DATA,
                    f"The sheets disagree on {label}: {getattr(counts, use).sum()} among the contexts and "
                    f"{(grade == use).sum()} in the debrief. The HEPs follow the contexts.",
                    fix,
                )
            )
    return Joined(grade, np.maximum(matches, -1), unmatched, ambiguous, warnings)
