"""The role of each column of a filled survey: an expert's answers, or something else."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.names import REMARKS, key, listed
from ...core.notes import Note, Topic
from ...core.numbers import loose_number
from ...core.sheet import Column, Sheet
from ...core.wording import option

_PROSE = {*REMARKS, "source", "sources", "rationale", "justification", "reason", "description", "reference", "label"}
_STATISTICS = set("mean average avg pooled median sd std stdev variance range spread difference diff delta".split())  # noqa: SIM905
_DOUBTFUL = set(
    "min max minimum maximum consensus agreed final combined aggregate overall total sum prior posterior baseline "  # noqa: SIM905
    "default current previous old published confidence certainty uncertainty weight weights rank score gap ratio lower "
    "upper low high cv iqr error id no nr number index column unnamed unit units count check".split()
)
_DERIVED: dict[str, Callable[..., Any]] = {
    "mean": np.mean,
    "range": np.ptp,
    "sum": np.sum,
    "standard deviation": lambda values, axis: np.std(values, axis, ddof=1),
}


def expert_columns(sheet: Sheet, named: Sequence[str]) -> tuple[list[Column], list[Note]]:
    """The experts among a survey's other columns, and a note on those that are none. `named` settles it."""
    if named:
        experts = sheet.named(dict.fromkeys(named))
    else:
        experts = [c for c in sheet.columns if _words(c).isdisjoint(_PROSE | _STATISTICS) and not _is_extreme(c, sheet)]
        answering = [column for column in experts if any(column.present())]
        for column in answering:
            others = [other for other in answering if other is not column]
            if others and (doubt := _doubt(column, others)):
                plain = [other.name for other in others if not _doubt(other, [])]
                raise InputError(
                    f"the column '{column.name}' may be no expert, since {doubt}.",
                    f"Name the experts, with or without it, as in {option('expert_columns', plain or [column.name])}.",
                    subject=sheet.origin,
                )
    if not (left_out := [column.name for column in sheet.without(experts).columns if key(column.name) not in _PROSE]):
        return experts, []
    return experts, [
        Note(
            Topic.INPUT,
            f"These columns are no experts, and were not read: {listed(left_out)}.",
            f"{option('expert_columns')} overrules that.",
        )
    ]


def _words(column: Column) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", key(column.name)))


def _numbers(columns: Sequence[Column]) -> np.ndarray:
    return np.array([[loose_number(cell) for cell in column.cells()] for column in columns])


def _is_extreme(column: Column, sheet: Sheet) -> bool:
    """Max can be an expert's name. It is a statistic beside Min, or where three rows or more bear that out."""
    if (name := key(column.name)) not in ("min", "max"):
        return False
    if sheet.find("min") and sheet.find("max"):
        return True
    others = [c for c in sheet.without([column]).columns if _words(c).isdisjoint(_PROSE | _STATISTICS)]
    return _follows(column, others, np.max if name == "max" else np.min)


def _follows(column: Column, others: Sequence[Column], measure: Callable[..., Any]) -> bool:
    """Whether, in every row where the others differ and in three at least, the column is this measure of them."""
    if len(others) < 2:
        return False
    cells, values = _numbers([column])[0], _numbers(others)
    rows = ~np.isnan(cells) & (np.nan_to_num(np.ptp(values, axis=0)) > 0)
    return bool(rows.sum() >= 3 and np.allclose(cells[rows], measure(values[:, rows], axis=0), rtol=0.006, atol=0))


def _doubt(column: Column, others: Sequence[Column]) -> str:
    words = _words(column)
    if words & _DOUBTFUL and (len(words) == 1 or words.isdisjoint({"expert", "min", "max", "low", "no", "id", "nr"})):
        return "its header could mean something else"
    derived = [name for name, measure in _DERIVED.items() if _follows(column, others, measure)]
    return f"it holds the {derived[0]} of the other columns" if derived else ""
