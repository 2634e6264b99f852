"""Failures and trials by context, as arrays."""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .answers import Unsure, by_name, read_answer
from .errors import InputError, KeyedError, first_true, under
from .limits import CONTEXTS, COUNT
from .names import UNKNOWN, Vocabulary, as_typed
from .notes import Note
from .schema import Counts, PackedRows

FACTOR_SIGN = "*"


class Records(NamedTuple):
    """One row a context."""

    nodes: tuple[str, ...]
    codes: np.ndarray
    """The position of each node's state; -1 where it is unknown; -2, -3 and so on for the answers in `unsure`."""
    factors: np.ndarray
    """For an unknown yes/no node, what the record multiplies its probability of yes by (Eq. 11); otherwise 1."""
    failures: np.ndarray
    trials: np.ndarray
    unsure: Sequence[Unsure] = ()

    @property
    def complete(self) -> np.ndarray:
        """Which rows give a state for every node."""
        return np.asarray((self.codes >= 0).all(axis=1))

    def take(self, rows: np.ndarray) -> "Records":
        """Some of the rows."""
        return Records(
            self.nodes, self.codes[rows], self.factors[rows], self.failures[rows], self.trials[rows], self.unsure
        )

    def merged(self) -> tuple["Records", np.ndarray]:
        """Equal contexts added up, in a fixed order, and the first row of each."""
        columns = list(self.codes.T)
        columns += [np.unique(f, return_inverse=True)[1] for f in self.factors.T if len(f) and (f != 1).any()]
        first, group = distinct_rows(columns, len(self.trials))
        failures, trials = (np.bincount(group, n, len(first)).astype(np.int64) for n in (self.failures, self.trials))
        return self.take(first)._replace(failures=failures, trials=trials), first

    def widened(self, nodes: Sequence[str]) -> "Records":
        """The same records over other nodes. Those that they lack are unknown."""
        codes = np.full((len(self.trials), len(nodes)), -1, dtype=np.int32)
        factors = np.ones(codes.shape)
        for j, node in enumerate(nodes):
            if node in self.nodes:
                i = self.nodes.index(node)
                codes[:, j], factors[:, j] = self.codes[:, i], self.factors[:, i]
        return Records(tuple(nodes), codes, factors, self.failures, self.trials, self.unsure)

    def expanded(self) -> tuple["Records", np.ndarray, np.ndarray]:
        """Each record with unsure answers as one for each way it may have been; the row and the chance of each."""
        records, origin, chance = self, np.arange(len(self.trials)), np.ones(len(self.trials))
        for j in np.flatnonzero((self.codes < -1).any(axis=0)).tolist():
            codes, which = np.unique(records.codes[:, j], return_inverse=True)
            ways = [dict(enumerate(self.unsure[-2 - code])) if code < -1 else {code: 1.0} for code in codes.tolist()]
            options = [(row, *way) for row, i in enumerate(which.tolist()) for way in ways[i].items() if way[1]]
            if len(options) > CONTEXTS:
                raise InputError("The records have too many unsure answers to be shared out.", "Settle more of them.")
            rows, states, chances = map(np.array, zip(*options, strict=True))
            records, origin, chance = records.take(rows), origin[rows], chance[rows] * chances
            records.codes[:, j] = states
        return records._replace(unsure=()), origin, chance

    def written(self, words: Vocabulary) -> dict[str, Any]:
        """The `columns` and `rows` of a model file."""
        cells: list[list[Any]] = []
        for node, codes, factors in zip(self.nodes, self.codes.T, self.factors.T, strict=True):
            states = words.states[node].names
            column = np.array([*states, UNKNOWN], dtype=object)[np.maximum(codes, -1)]
            for row in np.flatnonzero(codes < -1):
                column[row] = as_typed(by_name(self.unsure[-2 - codes[row]], states))
            for row in np.flatnonzero(factors != 1):
                column[row] = f"{FACTOR_SIGN}{float(factors[row])!r}"
            cells.append(column.tolist())
        rows = zip(*cells, self.failures.tolist(), self.trials.tolist(), strict=True)
        return {"columns": list(self.nodes), "rows": list(map(list, rows))}


class RecordError(InputError):
    """A record that cannot be learned from. `failed` is set where only one outcome is at fault."""

    def __init__(self, row: int, problem: str | Note, fix: str = "", *, failed: bool | None = None) -> None:
        super().__init__(problem, fix)
        self.row, self.failed = row, failed


def plain_records(nodes: Sequence[str], codes: np.ndarray, failures: np.ndarray, trials: np.ndarray) -> Records:
    """Records without factors."""
    return Records(tuple(nodes), codes, np.broadcast_to(1.0, codes.shape), failures, trials)


def stacked(parts: Sequence[Records], nodes: Sequence[str]) -> Records:
    """Several sets of records as one, over these nodes."""
    unsure, arrays = list[Unsure](), []
    for part in parts:
        _, codes, factors, failures, trials, part_unsure = part.widened(nodes)
        arrays.append((np.where(codes < -1, codes - len(unsure), codes), factors, failures, trials))
        unsure += part_unsure
    codes, factors, failures, trials = map(np.concatenate, zip(*arrays, strict=True))
    return Records(tuple(nodes), codes, factors, failures, trials, unsure)


def unsure_code(answer: int | Unsure, unsure: list[Unsure]) -> int:
    """An answer's entry in `Records.codes`. An unsure one is added to the list."""
    if not isinstance(answer, tuple):
        return answer
    unsure.append(answer)
    return -1 - len(unsure)


def matches_any(records: np.ndarray, contexts: np.ndarray) -> np.ndarray:
    """For each record: whether one of the contexts has every state that it gives."""
    matched = np.empty(len(records), dtype=bool)
    # Each factor has one row of bits for each state, with a bit set for every context that has the state. A last row
    # has all bits set, so that an unknown state (-1) matches any context.
    having = [
        np.packbits(np.vstack([column == np.arange(most + 1)[:, None], np.ones(len(column), bool)]), axis=1)
        for column, most in zip(contexts.T, records.max(axis=0, initial=0), strict=True)
    ]
    step = 2**24 // (len(contexts) + 1) + 1
    for start in range(0, len(records), step):
        states = np.maximum(records[start : start + step].T, -1)
        bits = functools.reduce(
            np.bitwise_and, (by_state[column] for by_state, column in zip(having, states, strict=True))
        )
        matched[start : start + step] = bits.any(axis=1)
    return matched


def distinct_rows(columns: Sequence[np.ndarray], rows: int) -> tuple[np.ndarray, np.ndarray]:
    """The first row with each combination of codes, and for every row the number of its combination."""
    packed, span = np.zeros(rows, dtype=np.int64), 1
    if not rows:
        return packed, packed
    for column in columns:
        least = int(column.min())
        size = int(column.max()) - least + 1
        if span * size > 2**62:
            packed, span = np.unique(packed, return_inverse=True)[1], rows
        packed *= size
        packed += column - least
        span *= size
    if span > rows:
        return np.unique(packed, return_index=True, return_inverse=True)[1:]
    # With few combinations, a table of them all is much faster than sorting.
    first = np.full(span, rows)
    np.minimum.at(first, packed, np.arange(rows))
    return first[first < rows], (np.cumsum(first < rows) - 1)[packed]


def read_records(given: Counts, words: Vocabulary) -> Records:
    """The records that a model file holds."""
    with under("columns"):
        nodes = tuple(map(words.nodes.name, given.columns))
        if len(set(nodes)) < len(nodes):
            raise InputError("A node is listed twice under 'columns'.", "Remove one.")
    rows, width = given.rows, len(nodes) + 2
    if not isinstance(rows, PackedRows):
        if set(map(len, rows)) - {width}:
            raise _bad_row(next(i for i, row in enumerate(rows) if len(row) != width), nodes)
        if not rows:
            return plain_records(nodes, np.zeros((0, len(nodes)), np.int32), *np.zeros((2, 0), np.int64))
    packed = rows if isinstance(rows, PackedRows) else PackedRows(itertools.chain.from_iterable(rows), len(rows))
    if packed.codes.shape[1] != width:
        raise _bad_row(0, nodes)
    failures, trials = np.array(list(map(_count, packed.texts)), dtype=np.int64)[packed.codes[:, -2:].T]
    if (row := first_true((failures < 0) | (failures > trials) | (trials > COUNT))) is not None:
        raise _bad_row(row, nodes)
    codes = np.empty((len(rows), len(nodes)), dtype=np.int32)
    factors, unsure = np.ones(codes.shape), list[Unsure]()
    for j, node in enumerate(nodes):
        column, meanings = packed.codes[:, j], np.ones((2, len(packed.texts)))
        for text in np.flatnonzero(np.bincount(column)).tolist():
            try:
                meanings[:, text] = _cell(packed.texts[text], node, words, unsure)
            except InputError as error:
                raise KeyedError(error.note, path=("rows", int((column == text).argmax()))) from None
        codes[:, j], factors[:, j] = meanings[:, column]
    return Records(nodes, codes, factors, failures, trials, unsure)


def _count(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 16 else -1


def _bad_row(row: int, nodes: Sequence[str]) -> KeyedError:
    return KeyedError(
        f"A row needs {len(nodes)} states, then its failures, then its trials: whole numbers, "
        "with no more failures than trials.",
        path=("rows", row),
    )


def _cell(text: str, node: str, words: Vocabulary, unsure: list[Unsure]) -> tuple[int, float]:
    states = words.states[node]
    if text == UNKNOWN:
        return -1, 1.0
    if text.startswith(FACTOR_SIGN) and states.find(text) is None and len(states.names) == 2:
        try:
            factor = float(text[1:])
        except ValueError:
            factor = math.nan
        if 0 < factor < math.inf:
            return -1, factor
    return unsure_code(read_answer(text, states, None), unsure), 1.0
