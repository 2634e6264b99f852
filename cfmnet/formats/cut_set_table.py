"""The cut sets in a table, which has a row for each cut set, or a row for each event of a cut set."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..core.errors import InputError, first_true
from ..core.names import REMARKS, counted, key, listed
from ..core.notes import Note, Topic
from ..core.numbers import loose_number, probability
from ..core.progress import when_long
from ..core.sheet import Column, Sheet
from ..core.wording import option
from .cut_set_cells import CellReader
from .cut_set_names import CutSetNames
from .cut_set_sheet import checked_totals, cut_set_sheet
from .cut_set_stream import Listed, Listing, frequency

_TOLD_EVERY = 10_000
# Headers, without their spaces, stops and units.
_AMOUNT = re.compile(r"(cutset)?(probability|frequency|prob|freq|probfreq)")
_EVENT_VALUE = re.compile(r"(basic)?event(probability|prob|value)|beprob")
_NUMBER = re.compile(r"(cutsets?|cs|mcs|set)?(#|no|nr|number|id|index|rank)?")
_LIST = re.compile(r"(basic)?events|cutsets?|inputs")
_EVENT = re.compile(r"(basic)?event(name|id)?|name")
_LABEL = re.compile(r"sequence|endstate|faulttree|case")
_PROSE = re.compile("|".join([*REMARKS, ".*description", ".*%.*", "order", "contribution"]))


def table_cut_sets(source: Any, listing: Listing, names: CutSetNames) -> Iterator[Listed]:
    """From a path or a DataFrame."""
    sheet, totals = cut_set_sheet(source)
    listing.origin, listing.position, listing.row_labels = sheet.origin, "row", sheet.rows
    listing.notes += sheet.notes
    cut_sets = _Table(sheet, listing, names).cut_sets()
    rows, values = np.array([row for *_, row in cut_sets]), np.array([value for _, value, _ in cut_sets])
    listing.notes += checked_totals(totals, sheet.origin, np.asarray(sheet.rows)[rows], values)
    for literals, value, row in (cut_sets[0], cut_sets[-1]) if len(cut_sets) > 2 else ():
        is_sum = value > 0 and math.isclose(2 * value, values.sum(), rel_tol=5e-6)
        if is_sum and not any(map(names.knows, literals)):
            raise InputError(
                "the row has the sum of all the others, and no event of the study.",
                f"If it is a total, remove it. If it is a cut set, say so with {option('hardware', [literals[0]])}.",
                subject=sheet.place(row),
            )
    yield from cut_sets


def _header(column: Column) -> str:
    return re.sub(r"\(.*\)|\[.*\]|[_./]", "", key(column.name))


def _filled(column: Column) -> np.ndarray:
    return np.asarray(np.array(list(map(bool, column.texts)))[column.codes])


class _Table:
    """Gives each column its role, and the rows their cut sets."""

    def __init__(self, sheet: Sheet, listing: Listing, names: CutSetNames) -> None:
        self._sheet, self._listing, self._names = sheet, listing, names
        amounts, event_values = self._headed(_AMOUNT), self._headed(_EVENT_VALUE)
        if len(amounts or event_values) != 1:
            raise InputError(
                "a table of cut sets needs one column 'probability' or 'frequency', and has "
                f"{'both' if amounts else 'neither'}.",
                f"Its headers are: {listed(column.name for column in sheet.columns)}.",
                subject=sheet.origin,
            )
        self._amount, self._event_value = next(iter(amounts), None), next(iter(event_values), None)
        listing.are_probabilities = bool(amounts) and "freq" not in _header(amounts[0])
        # 'Cut set' heads the names, or else the numbers of the cut sets.
        numbers = [
            column
            for column in self._headed(_NUMBER)
            if not self._has_names(column) or (self._headed(_EVENT) and not any(map(names.knows, column.present())))
        ]
        self._number = next((column for column in numbers if _header(column) and _filled(column).any()), None)
        others = sheet.without([*amounts, *event_values, *numbers, *self._headed(_PROSE), *self._headed(_LABEL)])
        self._columns = [column for column in others.columns if self._has_names(column)]
        if not (len(sheet) and self._columns):
            raise InputError(
                "the table has no cut sets.", "Give each a row, with its names under 'events'.", subject=sheet.origin
            )

    def cut_sets(self) -> list[Listed]:
        """In the table's order."""
        sheet, reader, tell = self._sheet, CellReader(self._names), when_long()
        numbers = self._numbers()
        has_event_rows = self._event_value is not None or len(set(numbers)) < len(numbers)
        cells: np.ndarray = np.empty(0, object)
        for i, column in enumerate(self._columns):
            tell(f"Reading the names in the column '{column.name}'")
            is_list = len(self._columns) == 1 or bool(_LIST.fullmatch(_header(column)))
            is_single = has_event_rows and bool(_EVENT.fullmatch(_header(column)))
            read = sheet.convert(column, partial(reader.literals, by_spaces=is_list and not is_single))
            cells = cells + read if i else read
        literals = cells.tolist()
        if has_event_rows and (groups := self._groups(numbers, literals)):
            return self._from_event_rows(groups, literals)
        if (row := first_true(~cells.astype(bool))) is not None:
            raise InputError("the cut set has no names.", "Add them, or remove the row.", subject=sheet.place(row))
        if self._headed(_EVENT) and max(map(len, literals)) == 1 and len(set(literals)) < len(literals):
            raise InputError(
                "each row has one event, and some recur, but nothing says which rows make up a cut set.",
                "Number the cut sets in a column 'cut set'.",
                subject=sheet.origin,
            )
        values = sheet.convert(self._amount or self._columns[0], self._value, float)
        return list(zip(literals, values.tolist(), range(len(sheet)), strict=True))

    def _headed(self, header: re.Pattern[str]) -> list[Column]:
        return [column for column in self._sheet.columns if header.fullmatch(_header(column))]

    def _has_names(self, column: Column) -> bool:
        """Otherwise the column holds figures, such as an order or a share."""
        texts = filter(None, column.present())
        is_for_events = _header(column).startswith(("event", "basicevent"))
        return any(is_for_events or math.isnan(loose_number(text)) for text in texts)

    def _value(self, text: str) -> float:
        return probability(text) if self._listing.are_probabilities else frequency(text)

    def _numbers(self) -> list[str]:
        """The number of each row's cut set, which an empty cell takes from above. Empty without such a column."""
        if self._number is None:
            return []
        numbers = self._sheet.convert(self._number, key).tolist()
        is_other = self._sheet.convert(self._number, lambda text: bool(re.match(r"#?\s*[^\d\s#]", text)), bool)
        is_other &= is_other.sum() <= _filled(self._number).sum() / 2  # Otherwise they have labels, such as CS1.
        is_other[0] |= not numbers[0]
        if (row := first_true(is_other)) is not None:
            raise InputError(
                "the row lacks the number of its cut set.",
                "Give it one, or remove the row if it is a heading or a total.",
                subject=self._sheet.place(row, self._number),
            )
        return list(itertools.accumulate(numbers, lambda above, number: number or above))

    def _groups(self, numbers: Sequence[str], literals: Sequence[Sequence[str]]) -> list[list[int]]:
        """The rows of each cut set; none if the rows are whole cut sets after all."""
        keys: list[Sequence[object]] = [numbers]
        if self._number is None:
            if self._amount is None or _filled(self._amount).all():
                raise InputError(
                    "nothing says which rows make up a cut set.",
                    "Number the cut sets in a column 'cut set'.",
                    subject=self._sheet.origin,
                )
            keys = [_filled(self._amount).cumsum().tolist()]
        elif _filled(self._number).all():
            if (
                self._amount
                and not self._headed(_EVENT)
                and sum(len(names) > 1 for names in literals) * 2 >= len(numbers)
            ):
                return []
            # Numbers may start anew with each sequence.
            keys += [column.codes.tolist() for column in self._headed(_LABEL) if _filled(column).all()]
        else:
            keys = [np.cumsum([0, *(number != above for above, number in itertools.pairwise(numbers))]).tolist()]
        groups: dict[object, list[int]] = defaultdict(list)
        for row, cut_set in enumerate(zip(*keys, strict=True) if len(keys) > 1 else keys[0]):
            groups[cut_set].append(row)
        return list(groups.values())

    def _from_event_rows(self, groups: list[list[int]], literals: Sequence[Sequence[str]]) -> list[Listed]:
        amounts, factors = self._figures(self._amount), self._figures(self._event_value)
        # In SAPHIRE's expanded listing, a row with the number, the value and a label heads the rows of the events.
        is_expanded = (
            self._number is not None
            and self._event_value is None
            and not _filled(self._number).all()
            and any(amounts[row] not in (None, amounts[rows[0]]) for rows in groups for row in rows[1:])
        )
        if is_expanded:
            factors = amounts
        has_factors = is_expanded or self._event_value is not None
        has_lists = max(map(len, literals)) > 1
        cut_sets: list[Listed] = []
        tell = when_long()
        for count, rows in enumerate(groups):
            if count % _TOLD_EVERY == 0:
                tell(f"Reading the cut sets: {count:,} of {len(groups):,}")
            members = rows[1:] if is_expanded and len(rows) > 1 else rows
            names = tuple(dict.fromkeys(itertools.chain.from_iterable(map(literals.__getitem__, members))))
            product = self._product(members, literals, factors) if has_factors else math.nan
            stated = set(map(amounts.__getitem__, rows[:1] if is_expanded else rows)) - {None}
            value = next(iter(stated), product)
            is_checked = is_expanded and not any(name.startswith("/") for name in names)
            if len(stated) > 1 or (is_checked and not math.isclose(value, product, rel_tol=0.1)):
                raise InputError(
                    "the rows of this cut set have different values, and the first is not the product of the others.",
                    "Give each row the value of its cut set, or if they are the events' values, head the column "
                    "'event probability'.",
                    subject=self._sheet.place(rows[0]),
                )
            if has_lists and sum(len(literals[row]) > 1 and amounts[row] is not None for row in members) > 1:
                raise InputError(
                    "several rows with this number each list several names, so each could be a cut set.",
                    "Give each cut set a number of its own, and a row for each event or one for all.",
                    subject=self._sheet.place(rows[0]),
                )
            if math.isnan(value) or not names:
                missing = "value" if names else "names"
                raise InputError(f"the cut set has no {missing}.", "Fill it in.", subject=self._sheet.place(rows[0]))
            cut_sets.append((names, value, rows[0]))
        self._listing.notes.append(
            Note(
                Topic.INPUT, f"Read a row as one event: {len(literals):,} rows make {counted(len(groups), 'cut set')}."
            )
        )
        if is_expanded or self._amount is None:  # An initiating event's frequency may be among the factors.
            self._listing.are_probabilities = False
        return cut_sets

    def _product(self, rows: list[int], literals: Sequence[Sequence[str]], factors: list[Any]) -> float:
        """Of the events' values in these rows, which are noted down. NaN if one is missing."""
        for row in rows:
            if factors[row] is not None and len(literals[row]) == 1:
                if self._amount is None and literals[row][0].startswith("/") and factors[row] < 0.5:
                    raise InputError(
                        f"{factors[row]:g} could be the probability of this success, or of the failure.",
                        "Give the cut sets' own values in a column 'probability' or 'frequency'.",
                        subject=self._sheet.place(row),
                    )
                self._state(literals[row][0], factors[row], row)
        return math.prod(math.nan if factors[row] is None else factors[row] for row in rows)

    def _figures(self, column: Column | None) -> list[Any]:
        """Each row's figure, or None."""
        if column is None:
            return [None] * len(self._sheet)
        return list(self._sheet.convert(column, lambda text: frequency(text) if text else None))

    def _state(self, name: str, value: float, row: int) -> None:
        first = self._listing.values.setdefault(name, value)
        if not math.isclose(first, value, rel_tol=0.005) and self._names.knows(name):
            raise InputError(
                f"{name} is {value:g} here, and {first:g} above.", "Give it one value.", subject=self._sheet.place(row)
            )
