"""A user's table in memory, whether it came from a file or a DataFrame."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .answers import Unsure, read_answer
from .bins import MAY_BE_THOUSANDS, number_or_nan, two_readings
from .errors import InputError, first_true
from .limits import COUNT
from .names import UNKNOWN, UNSPECIFIED, Names, as_text, key, nearly
from .notes import Note, Topic
from .numbers import GROUPED, number
from .records import distinct_rows, unsure_code
from .wording import option

T = TypeVar("T")
FAULT = "\0"
"""A reader puts this sign after a cell's text, and then the `CellFault` that keeps the text from being used."""
_EXCEL_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|NV|WERT!|BEZUG!)")
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,99}(?:[.,][0-9]+)?")
_MISSING = ("NA", "NaN", "nan", "<NA>", "NULL")
_FULL_WIDTH_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}
_MANY_TEXTS = 5_000
_CHUNK = 10_000


class CellFault(StrEnum):
    """Why a cell of a workbook cannot be taken at its word."""

    MERGED_DOWN = auto()
    MERGED_ACROSS = auto()
    NO_RESULT = auto()
    ERROR = auto()


_MEND_FORMULA = "Mend its formula, or type the value."
_FAULT_NOTES: dict[str, Note] = {
    CellFault.MERGED_DOWN: Note(
        Topic.INPUT, "One count is merged over several rows.", "Unmerge the cells, and give each row its own count."
    ),
    CellFault.MERGED_ACROSS: Note(
        Topic.INPUT, "This cell is merged with the one to its left.", "Unmerge them, and give each its value."
    ),
    CellFault.NO_RESULT: Note(
        Topic.INPUT,
        "The formula has no stored result.",
        "Open the workbook in a spreadsheet program and save it again.",
    ),
    CellFault.ERROR: Note(Topic.INPUT, "The cell holds an error.", _MEND_FORMULA),
}
_NULL_CHARACTER = Note(Topic.INPUT, "The cell holds a null character.", "Remove it.")


class Column(NamedTuple):
    """A column as its distinct texts and, for each row, which of them it has."""

    name: str
    texts: Sequence[str]
    codes: np.ndarray
    letter: str = ""
    """The column's letter, in a workbook."""
    faults: Mapping[int, Note] = {}
    """For a text that cannot be taken at its word, such as a formula's error: why, and the fix."""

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
    notes: tuple[Note, ...] = ()
    """What the reader left out."""
    name: str = "a DataFrame"
    """How a model cites the table: a file's name, without its folder."""
    hidden: frozenset[int | str] = frozenset()
    """The numbers of the rows, and the letters of the columns, that a workbook hides."""

    @classmethod
    def from_frame(cls, frame: Any) -> "Sheet":
        """The same for a pandas DataFrame, in which a missing value is an empty cell."""
        import pandas as pd

        if not isinstance(frame, pd.DataFrame):
            raise InputError(f"Expected a table, but got {type(frame).__name__}.", "Give a DataFrame or a file's path.")
        columns = [_of_series(name, series) for name, series in frame.items()]
        return cls("the table", columns, frame.index).checked()

    def __len__(self) -> int:
        return len(self.rows)

    def checked(self) -> "Sheet":
        """The sheet, unless two columns have one name."""
        names = [column.name for column in self.columns]
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(f"two columns are called '{repeated[0]}'.", "Rename or remove one.", subject=self.origin)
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
                raise InputError(f"two columns are called '{name}'.", "Rename or remove one.", subject=self.origin)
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
                    raise InputError(f"two columns stand for {name}.", "Remove one.", subject=self.origin)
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
            f"the column '{column.name}' is nearly '{name}'.",
            f"Correct its header, or if it is something else, {otherwise}.",
            subject=self.origin,
        )

    def check(self, *columns: Column, as_counts: bool = False) -> None:
        """Refuse the first cell of these columns that cannot be used. A label may be merged over several rows."""
        allowed = None if as_counts else _FAULT_NOTES[CellFault.MERGED_DOWN]
        for column in columns:
            faulty = [code for code, fault in column.faults.items() if fault != allowed]
            if faulty and (row := first_true(np.isin(column.codes, faulty))) is not None:
                raise InputError(column.faults[int(column.codes[row])], subject=self.place(row, column))

    def missing_as_state(self, columns: Iterable[Column]) -> list[Note]:
        """The notes for columns whose texts become states, where one of those is R's or pandas' word for unknown."""
        return [
            Note(
                Topic.INPUT,
                f"'{text}' in the column '{column.name}' became a state.",
                f"If it means unknown, write {UNKNOWN} in its place.",
            )
            for column in columns
            for text in column.present()
            if text in _MISSING
        ]

    def convert(self, column: Column, read: Callable[[str], T], kind: Any = object) -> np.ndarray:
        """Read each distinct text once. An error names the first row that has a bad one."""
        self.check(column)
        values = np.zeros(len(column.texts), dtype=kind)
        faults = {}
        for code in np.flatnonzero(np.bincount(column.codes, minlength=len(column.texts))).tolist():
            try:
                values[code] = read(column.texts[code])
            except InputError as error:
                faults[code] = error.note
        if faults:
            row = int(np.isin(column.codes, list(faults)).argmax())
            raise InputError(faults[int(column.codes[row])], subject=self.place(row, column))
        return np.asarray(values[column.codes])

    def convert_rows(self, column: Column, rows: np.ndarray, read: Callable[[str], T], kind: Any) -> np.ndarray:
        """The same for the rows that are flagged."""
        return self.take(rows).convert(column._replace(codes=column.codes[rows]), read, kind)

    def measurements(self, column: Column) -> np.ndarray:
        """Each row's number, and NaN where it holds anything else."""
        self.check(column)
        if isinstance(column.texts, _Texts) and (values := column.texts.numbers()) is not None:
            return np.asarray(values[column.codes])
        present = np.flatnonzero(np.bincount(column.codes))
        texts = np.array([column.texts[code] for code in present.tolist()], dtype=object)
        values = np.full(len(column.texts), np.nan)
        values[present] = _numbers_or_nan(texts)
        is_number = ~np.isnan(values[present])
        doubtful = present[is_number][_in_doubt(texts[is_number].tolist())]
        if (row := first_true(np.isin(column.codes, doubtful))) is not None:
            raise InputError(two_readings(column.cell(row)).note, subject=self.place(row, column))
        return np.asarray(values[column.codes])

    def answers(self, column: Column, states: Names, assumed: int | None, unsure: list[Unsure]) -> np.ndarray:
        """Each row's answer, coded as in `Records`. Unsure answers are added to `unsure`."""
        blank = states.find(UNSPECIFIED)

        def read(text: str) -> int:
            if not text:
                return -1 if blank is None else blank
            return -1 if text == UNKNOWN else unsure_code(read_answer(text, states, assumed), unsure)

        if not states.bins:
            return self.convert(column, read, np.int32)
        values = self.measurements(column)
        codes = np.array(list(map(states.index, states.bins.states)), np.int32)[states.bins.positions(values)]
        codes[np.isnan(values)] = self.convert_rows(column, np.isnan(values), read, np.int32)
        return np.asarray(codes)

    def counts(self, column: Column, blank: int | None = None) -> np.ndarray:
        """A column of whole numbers. An empty cell is `blank`, if that is given."""

        def read(text: str) -> int:
            if not text and blank is not None:
                return blank
            text = text.translate(_FULL_WIDTH_DIGITS)
            if grouped := GROUPED.fullmatch(text):
                if grouped[1] in ",." and grouped[1] != self.thousands and not grouped[2]:
                    raise InputError(f"'{text}' can be read in two ways.", "Write the count without a separator.")
                text = text.replace(grouped[1], "")
            value = number(text, "a count")
            if not (0 <= value <= COUNT and value.is_integer()):
                raise InputError(f"{text} is not a count.", "Give a whole number, 0 or more.")
            return int(value)

        self.check(column, as_counts=True)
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


class _Texts(Sequence[str]):
    """The values of a long column of a DataFrame, which become text only when they are asked for."""

    def __init__(self, values: Any) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values) + 1

    def __getitem__(self, code: Any) -> Any:
        if isinstance(code, slice):
            return [self[i] for i in range(*code.indices(len(self)))]
        return as_text(self._values[code - 1]) if code else ""

    def numbers(self) -> np.ndarray | None:
        """The number of each text, NaN if it has none, where the values are stored as numbers."""
        if str(self._values.dtype).lower() not in ("float64", "int64"):
            return None
        values = np.concatenate([[np.nan], self._values.to_numpy(dtype=float, na_value=np.nan)])
        return np.where(np.isfinite(values), values, np.nan)


def _numbers_or_nan(texts: np.ndarray) -> np.ndarray:
    """`number_or_nan` of each text. The plain ones are read at once, since a column may have a million."""
    is_plain = np.fromiter(map(bool, map(_PLAIN_NUMBER.fullmatch, texts)), bool, len(texts))
    values = np.empty(len(texts))
    values[is_plain] = [float(text.replace(",", ".")) for text in texts[is_plain]]
    values[~is_plain] = list(map(number_or_nan, texts[~is_plain]))
    return values


def _in_doubt(numbers: Sequence[str]) -> list[int]:
    """The positions of the numbers, such as `1,200`, whose sign the others do not show to be a decimal one."""

    def is_open(sign: str) -> bool:
        return all(MAY_BE_THOUSANDS.fullmatch(text) for text in numbers if sign in text)

    signs = [","] if is_open(",") else []
    # A point marks decimals, except beside decimal commas, or beside whole hundreds as in 950 and 1.200.
    if is_open(".") and any("," in text or (len(text) == 3 and text.isdigit()) for text in numbers):
        signs.append(".")
    return [position for sign in signs for position, text in enumerate(numbers) if sign in text]


def _of_series(name: object, series: Any) -> Column:
    """A column of IDs is not searched for equal values, which would take longer than all else."""
    import pandas as pd

    # Under several rows of headers, the lowest that says anything is the column's name.
    parts = [as_text(part) for part in (name if isinstance(name, tuple) else [name])]
    header = next((part for part in reversed(parts) if part and not part.startswith("Unnamed: ")), parts[-1])
    try:
        if isinstance(series.dtype, pd.CategoricalDtype):
            codes, values = series.array.codes, series.array.categories
        elif len(series) > _MANY_TEXTS and series.iloc[:_MANY_TEXTS].is_unique:
            codes, values = np.where(series.isna(), -1, np.arange(len(series))), series.array
        else:
            codes, values = pd.factorize(series)
    except TypeError:
        codes, values = pd.factorize(series.astype(str))
    if len(values) > _MANY_TEXTS:
        return Column(header, _Texts(values), np.add(codes, 1, dtype=np.int32))
    return with_faults(Column(header, ["", *map(as_text, values.tolist())], np.add(codes, 1, dtype=np.int32)))


def with_faults(column: Column) -> Column:
    """The column with its readers' marks, and the errors that spreadsheets export, moved from its texts to `faults`."""
    texts, faults = list(column.texts), {}
    for code, text in enumerate(texts):
        if FAULT in text:
            texts[code], _, fault = text.partition(FAULT)
            faults[code] = _FAULT_NOTES.get(fault, _NULL_CHARACTER)
        elif _EXCEL_ERROR.fullmatch(text):
            faults[code] = Note(Topic.INPUT, f"{text} is a spreadsheet's error.", _MEND_FORMULA)
    return column._replace(texts=texts, faults=faults)


def column_letter(position: int) -> str:
    """What a spreadsheet calls a column."""
    return (column_letter(position // 26 - 1) if position >= 26 else "") + chr(65 + position % 26)


def several(text: str) -> list[str]:
    """The values in a cell that may list more than one."""
    return [part.strip() for part in re.split(r"[;|\n]", text) if part.strip()]
