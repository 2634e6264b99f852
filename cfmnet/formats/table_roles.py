"""The role of each row of a user's table: data, a remark, or a summary of other rows.

A label alone does not make a total, since `total` and `all` can be states, and a sum alone can be chance. A row is
left out where both agree, and refused where they leave a doubt.
"""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..core.errors import InputError, first_true
from ..core.names import key, listed
from ..core.notes import Note, Topic
from ..core.numbers import loose_number
from ..core.sheet import Column, Sheet
from ..core.wording import option

_TOTAL = re.compile(
    r"(grand |sub[ -]?)?(total|sum)s?( \(.*\))?:?|(\S+ ){1,4}(sub)?total|totale|totalt|totaal|summe|summa|suma|somme|"
    r"gesamt|insgesamt|zwischensumme|yhteensä|celkem|razem|összesen|итого|всего|разом|合計|合计|总计|小計|小计|합계",
    re.IGNORECASE,
)
_ALL = re.compile(r"\(?(all|overall|combined|both|any)\b.{0,20}|\*", re.IGNORECASE)
_STATISTIC = re.compile(
    r"(average|avg|mean|median|sd|std|stdev|min|minimum|max|maximum|count|rate|percent)\.?:?", re.IGNORECASE
)
_AMOUNT_WORDS = {"none", "some", "few", "most", "many", "several", "half", "one", "two", "neither", "partial"}
_COMMENT = re.compile(r"#+ +[^\W\d]")
_FILLERS = ("", "-", "\u2013", "\u2014")
_MANY_TEXTS = 5_000
_MOST_SUBTOTALS = 2_000


def data_rows(body: Sheet, amounts: Collection[str], *, can_name_rows: bool) -> Sheet:
    """The rows that are data, with a note on each other role. `amounts` has the keys of the headers of counts."""
    body = _without_remarks(body)
    if len(body) < 2 or len(body.columns) < 2:
        return body
    return _Summaries(body, amounts, can_name_rows).data()


def named_rows(body: Sheet, rows: object) -> Sheet:
    """The rows that the user names, as `2-7,9` or in a list. No other role is then looked for."""
    labels = np.asarray(body.rows)
    chosen = np.zeros(len(body), dtype=bool)
    for part in rows.split(",") if isinstance(rows, str) else rows if isinstance(rows, Iterable) else [rows]:
        span = re.fullmatch(r"\s*(\d{1,9})\s*(?:[-\u2013:]\s*(\d{1,9})\s*)?", str(part))
        if span and labels.dtype.kind in "iu":
            low, high = int(span[1]), int(span[2] or span[1])
            named = (
                (labels >= low) & (labels <= high) & (low >= labels.min(initial=low)) & (high <= labels.max(initial=0))
            )
        else:
            named = labels.astype(str) == str(part).strip()
        if not named.any():
            raise InputError(
                f"'{part}' under {option('rows')} does not name rows below the header.",
                f"Those are {in_runs(labels) or 'none'}; name them as in 2-7,9.",
                subject=body.origin,
            )
        chosen |= named
    left_out = (
        [Note(Topic.INPUT, f"Left out the rows that are not named as data: {in_runs(labels[~chosen])}.")]
        if not chosen.all()
        else []
    )
    return replace(body.take(np.flatnonzero(chosen)), notes=(*body.notes, *left_out))


def in_runs(rows: np.ndarray) -> str:
    """`2-7,9`."""
    if rows.dtype.kind not in "iu":
        return listed(rows, between=",")
    runs = np.split(rows, np.flatnonzero(np.diff(rows) != 1) + 1) if len(rows) else []
    return listed((f"{run[0]}-{run[-1]}" if len(run) > 1 else run[0] for run in runs), between=",")


def _without_remarks(body: Sheet) -> Sheet:
    end, notes = len(body), []
    while end > 1 and (cells := list(filter(None, body.cells(end - 1)))):
        first, alone = cells[0], len(cells) == 1 and len(body.columns) > 1
        numbers = np.asarray(body.rows[max(end - 4, 0) : end])
        apart = numbers.dtype.kind in "iu" and (np.diff(numbers) > 1).any()
        # Runs and crews are often numbered `#1`, `# A` and so on, from the first row.
        marked = (_COMMENT.match(first) or (alone and first[0] == "#")) and not body.cells(0)[0].startswith("#")
        if not (marked or first == "```" or (alone and apart and len(first.split()) > 2)):
            break
        end -= 1
        notes.append(Note(Topic.INPUT, f"Left out row {body.rows[end]}, which is a remark: {first[:60]}"))
    return replace(body.take(np.arange(end)), notes=(*body.notes, *reversed(notes))) if notes else body


def _rows_with(column: Column, label: re.Pattern[str]) -> np.ndarray:
    """Among very many different texts, such as IDs, only those at the ends and any with `otal` are looked at."""
    codes: Iterable[int] = range(len(column.texts))
    if len(column.texts) > _MANY_TEXTS:
        codes = {*column.codes[:5].tolist(), *column.codes[-5:].tolist()}
        if label is _TOTAL and isinstance(column.texts, list) and "otal" in "".join(column.texts):
            codes = range(len(column.texts))
    matching = [code for code in codes if label.fullmatch(column.texts[code])]
    return np.isin(column.codes, matching) if matching else np.zeros(1, dtype=bool)


class _Summaries:
    """Finds the rows that add up or average others."""

    def __init__(self, body: Sheet, amounts: Collection[str], can_name_rows: bool) -> None:
        self.body, self.can_name_rows = body, can_name_rows
        self.counts = [column for column in body.columns if key(column.name) in amounts]
        self.total, self.all, self.statistic = (self._labelled(label) for label in (_TOTAL, _ALL, _STATISTIC))

    def _labelled(self, label: re.Pattern[str]) -> np.ndarray:
        rows = np.zeros(len(self.body), dtype=bool)
        for column in self.body.columns:
            if (labelled := _rows_with(column, label)).any():
                rows |= labelled
        return rows

    def data(self) -> Sheet:
        """The sheet without its summaries."""
        if not (self.counts or self.total.any() or self.statistic.any()):
            return self.body
        self._read_numbers()
        totals = self._totals()
        statistics = self._statistics(totals)
        notes = [
            *self.body.notes,
            *self._left_out(totals, "a total", "totals"),
            *self._left_out(statistics, "a statistic", "statistics"),
        ]
        rest = np.flatnonzero(~totals & ~statistics)
        notes += self._unlabelled_sums(rest)
        return replace(self.body.take(rest) if len(rest) < len(self.body) else self.body, notes=tuple(notes))

    def _read_numbers(self) -> None:
        """The counts, or else every column of numbers, with NaN for any other cell."""
        few = [column for column in self.body.columns if len(column.texts) <= _MANY_TEXTS]
        self.columns = self.counts or [c for c in few if any(not math.isnan(loose_number(t)) for t in c.texts[:50])]
        self.labels = self.body.without(self.columns).columns
        by_column = [np.array(list(map(loose_number, column.texts)))[column.codes] for column in self.columns]
        self.numbers = np.array(by_column).reshape(-1, len(self.body))
        self.values = np.nan_to_num(self.numbers)

    def _label_cells(self, row: int) -> list[str]:
        return [column.cell(row) for column in self.labels]

    def _word(self, row: int, label: re.Pattern[str]) -> str:
        return next(filter(label.fullmatch, self.body.cells(row)))[:60]

    def _has_gap(self, row: int, others: np.ndarray) -> bool:
        """Whether the row leaves a cell empty that all the others fill."""
        for column in self.body.columns:
            if column.cell(row) in _FILLERS and others.any() and not (column.codes[others] == column.codes[row]).any():
                return True
        return False

    def _equal(self, rows: np.ndarray, sums: np.ndarray) -> np.ndarray:
        """Two columns that agree are enough, so that a rate can stand beside the counts."""
        numbers = self.numbers[:, rows]
        same = np.isclose(sums, numbers, rtol=1e-9, atol=0)
        needed = np.clip((~np.isnan(numbers)).sum(axis=0), 1, 2)
        return np.asarray((same.sum(axis=0) >= needed) & (same & (numbers != 0)).any(axis=0))

    def _parts(self, summaries: np.ndarray, wildcard: re.Pattern[str] | None) -> np.ndarray:
        """For each of these rows, the most rows that it is the sum of; 0 if it is no sum."""
        rows, parts = np.flatnonzero(summaries), np.zeros(int(summaries.sum()), dtype=int)
        with_count = np.vstack([self.values, np.ones(len(self.body))])
        for sums in self._sums(with_count * ~summaries, with_count, rows, wildcard):
            parts = np.maximum(parts, self._equal(rows, sums[:-1]) * sums[-1].round().astype(int))
        return parts

    def _sums(
        self, data: np.ndarray, every: np.ndarray, rows: np.ndarray, wildcard: re.Pattern[str] | None
    ) -> Iterator[np.ndarray]:
        """What a summary can add up: the block above or below it, all above, all others, or those with its labels."""
        above, whole = np.cumsum(data, axis=1)[:, rows], data.sum(axis=1, keepdims=True)
        yield from (np.diff(above, prepend=0), np.diff(above, append=whole), above, np.broadcast_to(whole, above.shape))
        yield every.sum(axis=1, keepdims=True) - every[:, rows]
        if wildcard and len(rows) * len(self.body) <= 20_000_000:
            matching = np.ones((len(self.body), len(rows)), dtype=bool)
            for column in self.labels:
                cells = [column.cell(row) for row in rows.tolist()]
                is_any = np.array([cell in _FILLERS or bool(wildcard.fullmatch(cell)) for cell in cells])
                matching &= is_any | (column.codes[:, None] == column.codes[rows])
            yield data @ matching

    def _totals(self) -> np.ndarray:
        """The rows that are labelled as totals, and whose numbers bear that out."""
        suspects, totals = self.total | self.all, np.zeros(len(self.body), dtype=bool)
        if not suspects.any():
            return totals
        parts = np.zeros(len(self.body), dtype=int)
        for among in (suspects | self.statistic, suspects, self.total, self.all):
            if among.any():
                parts[among] = np.maximum(parts[among], self._parts(among, _ALL_OR_TOTAL))
        totals[self.total] = parts[self.total] > 0
        if self.total.sum() > 2 and totals.sum() < self.total.sum() / 2:  # A common state adds up now and then.
            totals[:-1] = False
        self._check_labelled(totals, suspects)
        # `all` is a total only if every row that has it adds up.
        some = self.all & ~self.total
        if some.any() and parts[some].all() and parts[some].max() > 1:
            row = int(np.flatnonzero(some)[-1])
            word = self._word(row, _ALL)
            states = next(column for column in self.body.columns if column.cell(row)[:60] == word).present()
            if _AMOUNT_WORDS.intersection(map(key, states)) or (some.sum() == 1 and parts[row] == 2 and word.islower()):
                raise self._doubt(some, f"the row says '{word}', and its numbers are the sums of other rows", totals)
            totals |= some
        return totals

    def _check_labelled(self, totals: np.ndarray, suspects: np.ndarray) -> None:
        """A row that says total, but adds nothing up, is data only if it looks like the other rows."""
        words = {row: self._word(row, _TOTAL) for row in np.flatnonzero(self.total)[-_MOST_SUBTOTALS:].tolist()}
        spelt, of_totals = list(words.values()), {word for row, word in words.items() if totals[row]}
        for row, word in reversed(words.items()):
            if totals[row]:
                continue
            alone, is_last = spelt.count(word) == 1, row == len(self.body) - 1
            if alone and set(self.body.cells(row)) <= {word, *_FILLERS}:
                totals[row] = True
            elif (
                word in of_totals
                or (alone and is_last and not self._is_phrase(word))
                or (self.counts and self._has_gap(row, ~suspects))
            ):
                only = np.arange(len(self.body)) == row
                raise self._doubt(
                    only, f"the row says '{word}', but its numbers are not the sums of the rows above", totals
                )

    @staticmethod
    def _is_phrase(word: str) -> bool:
        """`Blackout total` may name a scenario."""
        return " " in word and not word.lower().startswith(("grand ", "sub ", "total", "sum"))

    def _statistics(self, totals: np.ndarray) -> np.ndarray:
        """Averages and their like, which stand before or after all the data."""
        statistics, data = np.zeros(len(self.body), dtype=bool), ~totals & ~self.statistic
        if not self.statistic.any() or not data.any():
            return statistics
        first, last = np.flatnonzero(data)[[0, -1]]
        values = self.values[:, data]
        figures = [measure(values, axis=1) for measure in (np.mean, np.median, np.min, np.max)]
        for row in np.flatnonzero(self.statistic & ~totals).tolist():
            if first < row < last and not self._has_gap(row, data):
                continue
            numbers, only = self.numbers[:, row], np.arange(len(self.body)) == row
            fits = [len(numbers) > 0 and np.allclose(figure, numbers, rtol=0.02, atol=0) for figure in figures]
            set_apart = (
                self._has_gap(row, data) or totals[last : row + 1].any() or (self.counts and (numbers % 1 > 0).any())
            )
            if set_apart and (self.counts or any(fits)):
                if not (any(fits) or totals[last : row + 1].any()):
                    raise self._doubt(
                        only, f"the row says '{self._word(row, _STATISTIC)}', and is unlike the others", totals
                    )
                statistics[row] = True
            elif fits[0] and self.counts and np.ptp(values, axis=1).any():
                raise self._doubt(
                    only, f"the row says '{self._word(row, _STATISTIC)}', and holds the others' means", totals
                )
        return statistics

    def _unlabelled_sums(self, rest: np.ndarray) -> list[Note]:
        """Rows that add up others under no label, or one that we do not know. Counts can do that by chance."""
        if len(self.counts) < 2 or len(rest) < 3:
            return []
        whole = self.values[:, rest].sum(axis=1, keepdims=True)
        for rows in (*self._closing_blocks(rest), *self._closing_blocks(rest[::-1]), *self._blank_sums(rest)):
            summaries = np.isin(np.arange(len(self.body)), rows)
            left_out = ~np.isin(np.arange(len(self.body)), rest)
            cells, other = self._label_cells(rows[0]), self._label_cells(int(np.setdiff1d(rest, rows)[0]))
            unlabelled = any(
                cell in _FILLERS and beside not in _FILLERS for cell, beside in zip(cells, other, strict=True)
            )
            where = "below" if rows[0] == rest[0] else "above"
            doubt = f"the row's numbers are the sums of the rows {where}"
            by_chance = len(rows) == 1 and (len(rest) == 3 or not whole.all() or not self.labels or where == "below")
            if unlabelled or not by_chance:
                raise self._doubt(summaries, f"{doubt}, and it has no label" if unlabelled else doubt, left_out)
            if self.labels:
                return [
                    Note(
                        Topic.INPUT,
                        f"Row {self.body.rows[rows[0]]} counts as data, although {doubt}.",
                        self._fix(summaries, left_out),
                    )
                ]
        return []

    def _closing_blocks(self, rows: np.ndarray) -> Iterator[list[int]]:
        """The rows that each add up the block before them, if such blocks make up the whole table."""
        values = self.values[:, rows]
        if self._equal(rows[-1:], values[:, :-1].sum(axis=1, keepdims=True))[0]:
            yield [int(rows[-1])]
        before, start, ends = np.cumsum(values, axis=1) - values, 0, list[int]()
        while start < len(rows) and len(ends) < _MOST_SUBTOTALS:
            later = slice(start + 2, start + _MOST_SUBTOTALS)
            if (end := first_true(self._equal(rows[later], before[:, later] - before[:, [start]]))) is None:
                break
            closing = start + 2 + end
            ends.append(int(rows[closing]))
            start = closing + 1
        grand = start == len(rows) - 1 and self._equal(rows[-1:], self.values[:, ends].sum(axis=1, keepdims=True))[0]
        if len(ends) > 1 and (start == len(rows) or grand) and self.labels and values.any(axis=1).all():
            yield sorted([*ends, *rows[start:].tolist()])

    def _blank_sums(self, rest: np.ndarray) -> Iterator[list[int]]:
        """The rows with an empty label in one column, if every one of them is a sum."""
        for column in self.labels:
            if len(column.texts) > _MANY_TEXTS:
                continue
            blank = np.isin(column.codes, [code for code, text in enumerate(column.texts) if text in _FILLERS])
            rows = rest[blank[rest]]
            if not 0 < len(rows) < len(rest):
                continue
            summaries = blank | ~np.isin(np.arange(len(self.body)), rest)
            parts = self._parts(summaries, _ALL_OR_TOTAL)[np.isin(np.flatnonzero(summaries), rows)]
            if parts.all() and parts.max() > 1:
                yield rows.tolist()

    def _left_out(self, rows: np.ndarray, singular: str, plural: str) -> list[Note]:
        if not rows.any():
            return []
        numbers = listed(np.asarray(self.body.rows)[rows])
        what = f"row {numbers}, which is {singular}" if rows.sum() == 1 else f"{rows.sum():,} {plural}: rows {numbers}"
        fix = f"To count such a row as data, name the data's rows with {option('rows')}." if self.can_name_rows else ""
        return [Note(Topic.INPUT, f"Left out {what}.", fix)]

    def _fix(self, doubtful: np.ndarray, left_out: np.ndarray) -> str:
        if not self.can_name_rows:
            return "If it is a summary, remove it; if it is data, give it another name or move it."
        labels = np.asarray(self.body.rows)
        without = option("rows", in_runs(labels[~left_out & ~doubtful]))
        with_them = option("rows", in_runs(labels[~left_out]))
        return f"If it is a summary, say so with {without}; if it is data, with {with_them}."

    def _doubt(self, rows: np.ndarray, why: str, left_out: np.ndarray) -> InputError:
        return InputError(f"{why}.", self._fix(rows, left_out), subject=self.body.place(int(rows.argmax())))


_ALL_OR_TOTAL = re.compile(f"{_ALL.pattern}|{_TOTAL.pattern}", re.IGNORECASE)
