"""The failures and trials in a user's table."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, first_true
from ..core.names import UNKNOWN, Names, key, listed, name_list, nearly, suggestion, yes_or_no
from ..core.notes import Note, Topic
from ..core.sheet import Column, Sheet
from ..core.wording import option

HEADERS = ("failures", "trials", "failed")
_FAILURE = ("failure", "fail", "failed", "unsat", "unsatisfactory", "unsuccessful")
_SUCCESS = ("success", "successful", "succeeded", "pass", "passed", "ok", "sat", "sat+", "satisfactory")
_NOT_KNOWN = ("", "_", UNKNOWN, "na", "n/a", "nan", "null", "unknown", "not_graded", "not_observed")


class Outcomes(NamedTuple):
    """Each row's counts, and the columns that remain."""

    failures: np.ndarray
    trials: np.ndarray
    rest: Sheet
    notes: Sequence[Note] = ()


def read_outcomes(sheet: Sheet, failure: object = None, target: tuple[str, Names, int] | None = None) -> Outcomes:
    """From `failures` and `trials`, or from one row a trial.

    `failure` is the user's COLUMN=WORD, if any. `target` is a node, its states and its failure state.
    """
    failures, trials = sheet.find("failures"), sheet.find("trials")
    target_column = sheet.find(target[0]) if target else None
    words: list[str] = []
    flags = list({column.name: column for column in (target_column, sheet.find("failed")) if column}.values())
    if failure is not None:
        header, words = _column_and_words(failure)
        flags = list({column.name: column for column in (*sheet.named([header]), *flags)}.values())
    if len(flags) + bool(failures or trials) > 1:
        others = "'failures' and 'trials'" if failures or trials else f"'{flags[1].name}'"
        raise InputError(
            "the outcome is given twice.", f"Keep either {others}, or '{flags[0].name}'.", subject=sheet.origin
        )
    if not flags and not (failures and trials):
        raise InputError(
            "the table needs the columns 'failures' and 'trials', or one row a trial with a yes/no column "
            f"'{target[0] if target else 'failed'}'.",
            _outcome_hint(sheet.without([failures, trials])),
            subject=sheet.origin,
        )
    if not len(sheet):
        raise InputError("the table is empty.", "Add rows below the header.", subject=sheet.origin)
    if failures and trials:
        k, n = sheet.counts(failures), sheet.counts(trials)
        if (row := first_true(k > n)) is not None:
            raise InputError(
                f"{k[row]} failures are more than the {n[row]} trials.",
                "Correct one.",
                subject=sheet.place(row, failures),
            )
        if not n.any():
            raise InputError("the table counts no trial.", f"Check the column '{trials.name}'.", subject=sheet.origin)
        return Outcomes(k, n, sheet.without([failures, trials]))

    column, ones = flags[0], np.ones(len(sheet), dtype=np.int64)
    if words:
        failed, note = _in_words(sheet, column, words)
        return Outcomes(failed, ones, sheet.without(flags), [note])

    def read(text: str) -> bool:
        if target and target_column and (state := target[1].find(text)) is not None:
            return state == target[2]
        if key(text) in (*_FAILURE, *_SUCCESS):
            return key(text) in _FAILURE
        if (answer := yes_or_no(text)) is None or (target and target_column and target[1].find("yes") is not None):
            states = target[1].names if target and target_column else ("yes", "no")
            raise InputError(
                f"'{text[:60]}' does not say whether the crew failed.",
                f"Write {' or '.join(states)}, or name the word for failure with "
                f"{option('failure', f'{column.name}=WORD')}.",
            )
        return answer == "yes"

    return Outcomes(sheet.convert(column, read, np.int64), ones, sheet.without(flags))


def _column_and_words(failure: object) -> tuple[str, list[str]]:
    parts = failure.partition("=")[::2] if isinstance(failure, str) else failure
    if not isinstance(parts, tuple | list) or len(parts) != 2 or not all(str(part).strip() for part in parts):
        raise InputError(
            f"Name the outcome's column and the word for failure, as in {option('failure', 'Grade=UNSAT')}."
        )
    words = parts[1].split(",") if isinstance(parts[1], str) else name_list(parts[1])
    return str(parts[0]).strip(), [word.strip() for word in words]


def _in_words(sheet: Sheet, column: Column, words: list[str]) -> tuple[np.ndarray, Note]:
    """Any other word is a success, unless it says that the outcome is not known or looks like a slip of the pen."""

    def meaning(text: str) -> str:
        return yes_or_no(text) or key(text).rstrip(".")

    wanted, texts = set(map(meaning, words)), column.present()
    others = {meaning(text): text for text in texts if meaning(text) not in wanted}
    absent = [word for word in words if meaning(word) not in map(meaning, texts)]
    if absent and not others.keys() <= {*_SUCCESS, "yes", "no"}:
        raise InputError(
            f"no row has '{absent[0]}' under '{column.name}'.", suggestion(absent[0], texts), subject=sheet.origin
        )

    def read(text: str) -> bool:
        if meaning(text) in wanted:
            return True
        if meaning(text) in _NOT_KNOWN:
            raise InputError("The outcome is not known.", f"Fill it in, or leave the row out with {option('rows')}.")
        looks_failed = meaning(text) in _FAILURE or (meaning(text) not in _SUCCESS and nearly(text, words))
        if looks_failed and len(others) > 1:
            both = option("failure", f"{column.name}={','.join([*words, text])}")
            raise InputError(f"'{text[:60]}' may mean failure too.", f"Correct it, or say so with {both}.")
        return False

    failed = sheet.convert(column, read, np.int64)
    successes = _quoted(others.values()) or "nothing"
    reading = f"In the column {column.name}, {_quoted(words)} is read as a failure and {successes} as a success."
    return failed, Note(Topic.INPUT, reading)


def _quoted(words: Iterable[str]) -> str:
    """Words as alternatives: `"SAT" or "SAT+"`."""
    return listed((f'"{word}"' for word in words), between=" or ")


def _outcome_hint(sheet: Sheet) -> str:
    """The likeliest fix for a table in which no column gives the outcome."""
    for column in sheet.columns:
        if len(column.texts) < 20 and (words := [text for text in column.present() if key(text) in _FAILURE]):
            return f"If '{column.name}' is the outcome, say so with {option('failure', f'{column.name}={words[0]}')}."
        if nearly(column.name, HEADERS):
            return f"Is '{column.name}' a misspelling?"
    return f"For an outcome in words, use {option('failure', 'COLUMN=WORD')}."
