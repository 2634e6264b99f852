"""A user's table in memory, whether it came from a file or a DataFrame."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .errors import InputError
from .limits import COUNT
from .names import UNKNOWN, UNSPECIFIED, Names, as_text, key, nearly
from .records import distinct_rows
from .wording import option

T = TypeVar("T")
_CHUNK = 10_000
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.'\u00a0\u202f])\d{3}(\1\d{3})*")


class Column(NamedTuple):
    """A column as its distinct texts and, for each row, which of them it has."""

    name: str
    texts: Sequence[str]
    codes: np.ndarray
    letter: str = ""
    """The column's letter, in a workbook."""

    def cell(self, row: int) -> str:
        """The text of one row."""
        return self.texts[int(self.codes[row])]

    def cells(self) -> list[str]:
        """The text of every row."""
        return [self.texts[code] for code in self.codes.tolist()]

    def present(self) -> list[str]:
        """The texts that some row has, each once."""
        return [self.texts[code] for code in np.unique(self.codes).tolist()]


@dataclass(frozen=True, eq=False)
class Sheet:
    """Columns of text that know where they came from."""

    origin: str
    columns: Sequence[Column]
    rows: Any
    """What each row is called where it came from: its number in the file, or its label in the DataFrame."""
    thousands: str = ""
    """The sign that can only be a thousands separator in this file."""
    notes: tuple[str, ...] = ()
    """What the reader left out."""
    name: str = "a DataFrame"
    """How a model cites the table: a file's name, without its folder."""

    @classmethod
    def from_frame(cls, frame: Any) -> "Sheet":
        """The same for a pandas DataFrame, in which a missing value is an empty cell."""
        import pandas as pd

        if not isinstance(frame, pd.DataFrame):
            raise InputError(f"Expected a table, but got {type(frame).__name__}. Give a DataFrame or a file's path.")
        columns = []
        for name, series in frame.items():
            try:
                coded = isinstance(series.dtype, pd.CategoricalDtype)
                codes, values = (series.array.codes, series.array.categories) if coded else pd.factorize(series)
            except TypeError:
                codes, values = pd.factorize(series.astype(str))
            texts = ["", *map(as_text, values.tolist())]
            columns.append(Column(as_text(name), texts, np.add(codes, 1, dtype=np.int32)))
        return cls("the table", columns, frame.index).checked()

    def __len__(self) -> int:
        return len(self.rows)

    def checked(self) -> "Sheet":
        """The sheet, unless two columns have one name."""
        names = [column.name for column in self.columns]
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(f"{self.origin}: two columns are called '{repeated[0]}'. Rename or remove one.")
        return self

    def cells(self, row: int) -> list[str]:
        """The texts of one row."""
        return [column.cell(row) for column in self.columns]

    def records(self, *more: np.ndarray) -> Iterator[tuple[Any, ...]]:
        """The cells of each row, then its entry in each of `more`. A chunk at a time, which keeps memory small."""
        for start in range(0, len(self), _CHUNK):
            part = slice(start, start + _CHUNK)
            cells = (column._replace(codes=column.codes[part]).cells() for column in self.columns)
            yield from zip(*cells, *(values[part].tolist() for values in more), strict=True)

    def place(self, row: int, column: Column | None = None) -> str:
        """Where a row or cell is, for a message."""
        if column is None:
            return f"{self.origin}, row {self.rows[row]}"
        if column.letter:
            return f"{self.origin}, cell {column.letter}{self.rows[row]} (row {self.rows[row]}, '{column.name}')"
        return f"{self.origin}, row {self.rows[row]}, column '{column.name}'"

    def find(self, *names: str) -> Column | None:
        """The column with one of these names, which are tried in order."""
        for name in names:
            columns = [column for column in self.columns if key(column.name) == key(name)]
            if len(columns) > 1:
                raise InputError(f"{self.origin}: two columns are called '{name}'. Rename or remove one.")
            if columns:
                return columns[0]
        return None

    def named(self, names: Iterable[str]) -> list[Column]:
        """The columns that a user names."""
        known = Names([column.name for column in self.columns], f"a column of {self.origin}")
        return [self.columns[known.index(name)] for name in names]

    def without(self, unwanted: Iterable[Column | None]) -> "Sheet":
        """The other columns."""
        names = {column.name for column in unwanted if column}
        return replace(self, columns=[column for column in self.columns if column.name not in names])

    def take(self, rows: np.ndarray) -> "Sheet":
        """Some of the rows."""
        columns = [column._replace(codes=column.codes[rows]) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[rows])

    def match(self, names: Names, also: Collection[str] = (), *, ignorable: bool = True) -> dict[str, Column]:
        """The column of each name that has one. A column that is nearly one of them, or of `also`, is an error."""
        matched: dict[str, Column] = {}
        for column in self.columns:
            if (position := names.find(column.name)) is not None:
                if (name := names.names[position]) in matched:
                    raise InputError(f"{self.origin}: two columns stand for {name}. Remove one.")
                matched[name] = column
            elif near := nearly(column.name, [*names.names, *also]):
                raise self.near_miss(column, near, ignorable=ignorable)
        return matched

    def near_miss(self, column: Column, name: str, *, ignorable: bool = True) -> InputError:
        """The refusal of a column that may or may not stand for this name."""
        otherwise = (
            f"say so with {option('ignore', [column.name])}" if ignorable else "give it a name that differs more"
        )
        return InputError(
            f"{self.origin}: the column '{column.name}' is nearly '{name}'. Correct its header, or if it is something "
            f"else, {otherwise}."
        )

    def convert(self, column: Column, read: Callable[[str], T], kind: Any = object) -> np.ndarray:
        """Read each distinct text once. An error names the first row that has a bad one."""
        values = np.zeros(len(column.texts), dtype=kind)
        faults = {}
        for code in np.flatnonzero(np.bincount(column.codes, minlength=len(column.texts))).tolist():
            try:
                values[code] = read(column.texts[code])
            except InputError as error:
                faults[code] = error
        if faults:
            row = int(np.isin(column.codes, list(faults)).argmax())
            raise InputError(f"{self.place(row, column)}: {faults[int(column.codes[row])]}")
        return np.asarray(values[column.codes])

    def states(self, column: Column, states: Names) -> np.ndarray:
        """The position of each row's state; -1 where it is unknown."""
        blank = states.find(UNSPECIFIED)

        def read(text: str) -> int:
            if not text:
                return -1 if blank is None else blank
            return -1 if text == UNKNOWN else states.index(text)

        return self.convert(column, read, np.int32)

    def counts(self, column: Column, blank: int | None = None) -> np.ndarray:
        """A column of whole numbers. An empty cell is `blank`, if that is given."""

        def read(text: str) -> int:
            if not text and blank is not None:
                return blank
            if grouped := _GROUPED.fullmatch(text):
                if grouped[1] in ",." and grouped[1] != self.thousands and not grouped[2]:
                    raise InputError(f"'{text}' can be read in two ways. Write the count without a separator.")
                text = text.replace(grouped[1], "")
            value = number(text, "a count")
            if not (0 <= value <= COUNT and value.is_integer()):
                raise InputError(f"{text} is not a count. Give a whole number, 0 or more.")
            return int(value)

        return self.convert(column, read, np.int64)

    def distinct(self) -> tuple["Sheet", np.ndarray]:
        """The first of each set of equal rows, in their order, and how many rows each stands for."""
        first, group = distinct_rows([column.codes for column in self.columns], len(self))
        order = np.argsort(first)
        return self.take(first[order]), np.bincount(group)[order]

    def digest(self, times: np.ndarray | int = 1) -> str:
        """A hash of the content that ignores the file's type, the order of rows and columns, and letter case.

        Each row counts as often as `times` says.
        """
        rows = np.zeros(len(self), dtype=np.uint64)
        for column in sorted(self.columns, key=lambda column: key(column.name)):
            cells = (f"{key(column.name)}={key(text).replace(',', '.')}".encode() for text in column.texts)
            hashes = np.frombuffer(b"".join(hashlib.sha256(cell).digest()[:8] for cell in cells), dtype="<u8")
            rows = (rows ^ (rows >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + hashes[column.codes]
        kinds, group = np.unique(rows, return_inverse=True)
        counts = np.bincount(group, np.broadcast_to(times, len(self)))
        return hashlib.sha256(kinds.astype("<u8").tobytes() + counts.astype("<u8").tobytes()).hexdigest()[:16]


def number(text: str, what: str = "a number") -> float:
    """A number with a decimal point or comma."""
    plain = text.strip().replace(",", ".").replace("\u2212", "-")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        fault = f"'{text[:60]}' is not {what}" if text else "The cell is empty"
        raise InputError(f"{fault}. Write {what} in digits.")
    return float(plain)


def loose_number(text: str) -> float:
    """The figure in a cell, with any separators or per cent sign, or else NaN. For recognising rows, never as data."""
    plain = re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text.rstrip("% ").replace(",", ".")
    return float(plain) if _NUMBER.fullmatch(plain) and abs(float(plain)) <= COUNT else math.nan


def probability(text: str) -> float:
    """A number from 0 to 1, or a percentage with its sign."""
    percent = text.endswith("%")
    value = float(f"{number(text.removesuffix('%'), 'a probability') / (100 if percent else 1):.15g}")
    if not 0 <= value <= 1:
        raise InputError(f"{text} is not a probability. Give a number from 0 to 1, or a percentage with its % sign.")
    return value


def several(text: str) -> list[str]:
    """The values in a cell that may list more than one."""
    return [part.strip() for part in re.split(r"[;|\n]", text) if part.strip()]
