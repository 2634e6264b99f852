"""Records in another taxonomy, mapped to a model's questions (Zwirgmaier et al. 2017, Eq. 11)."""

import math
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, first_true
from ...core.names import UNKNOWN, Names, key, listed, nearly, yes_or_no
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.numbers import large_number
from ...core.sheet import Column, Sheet, several
from ...core.wording import option

HEADERS = ("node", "column", "value", "factor", "debrief")


class Indicator(NamedTuple):
    """Where a record's `column` has `value`, the probability that `node` is yes is multiplied by `factor`."""

    node: str
    column: str
    value: str
    factor: float
    debrief: bool


class Mapped(NamedTuple):
    """Each record's product of factors, by node, and the columns that the map does not know."""

    products: dict[str, np.ndarray]
    rest: Sheet
    notes: list[Note]


def read_map(sheet: Sheet, network: Network) -> list[Indicator]:
    """The rows of a map. A blank factor is 1, and a blank value stands for yes."""
    sheet.match(Names(HEADERS, "a column of a map"), ignorable=False)
    node, column, value, factor, debrief = (sheet.find(name) for name in HEADERS)
    if not (node and column and factor and len(sheet)):
        raise InputError(
            "a map needs the columns node, column, value and factor, and a row for each.", subject=sheet.origin
        )

    def question(text: str) -> str:
        name = network.vocabulary.nodes.name(text)
        states = network.vocabulary.states[name]
        if network.parents.get(name, True) or len(states.names) != 2 or states.find("yes") is None:
            raise InputError(f"A factor needs a yes/no node with a probability of its own, which {name} is not.")
        return name

    def flag(text: str) -> bool:
        if text and not yes_or_no(text):
            raise InputError(f"'{text}' is neither yes nor no.", "Write one of them, or leave the cell empty.")
        return yes_or_no(text) == "yes"

    parts = (
        sheet.convert(node, question).tolist(),
        column.cells(),
        [_value(text or "yes") for text in (value.cells() if value else [""] * len(sheet))],
        sheet.convert(factor, _factor, float).tolist(),
        sheet.convert(debrief, flag, bool).tolist() if debrief else [False] * len(sheet),
    )
    indicators = list(map(Indicator, *parts))
    seen = set()
    for row, indicator in enumerate(indicators):
        if (entry := (indicator.node, key(indicator.column), indicator.value)) in seen or not indicator.column:
            raise InputError(
                "this row names no column, or repeats an earlier row.", "Correct it.", subject=sheet.place(row)
            )
        seen.add(entry)
    return indicators


def _value(text: str) -> str:
    return yes_or_no(text) or key(text)


def _factor(text: str) -> float:
    if key(text) in ("inf", "infinity", ".inf", "∞"):
        return math.inf
    if (factor := large_number(text or "1", "a factor")) < 0:
        raise InputError(f"The factor {text} is negative.", "Give 0 or more, or inf.")
    return factor


def apply_map(indicators: list[Indicator], sheet: Sheet, with_debrief: bool) -> Mapped:
    """The product of the factors of the indicators that each record has."""
    names = list(dict.fromkeys(indicator.column for indicator in indicators))
    columns = {name: column for name in names if (column := sheet.find(name))}
    rest = sheet.without(columns.values())
    for column in rest.columns:
        if near := nearly(column.name, names):
            raise InputError(
                f"the column '{column.name}' is nearly the map's '{near}'.", "Correct one.", subject=sheet.origin
            )
    if not columns:
        raise InputError(
            "the table has none of the map's columns.", f"Use some of: {listed(names)}.", subject=sheet.origin
        )
    absent = [name for name in names if name not in columns]
    notes = [Note(Topic.INPUT, f"The table lacks these columns of the map: {listed(absent)}.")] if absent else []
    unlisted: dict[str, None] = {}
    cells = {}
    for name, column in columns.items():
        values = [indicator.value for indicator in indicators if indicator.column == name]
        cells[name] = _cells(sheet, column, values, unlisted)
    if unlisted:
        notes.append(
            Note(Topic.INPUT, f"The map has no factor for these values, so they count as 1: {listed(unlisted)}.")
        )
    used = [
        indicator for indicator in indicators if indicator.column in columns and (with_debrief or not indicator.debrief)
    ]
    if left_out := dict.fromkeys(
        indicator.column for indicator in indicators if indicator.column in columns and indicator not in used
    ):
        problem = (
            f"Left out the debrief indicators in {listed(left_out)}: a debrief follows poor performance, so the "
            "outcome would count twice."
        )
        notes.append(Note(Topic.INPUT, problem, f"{option('with_debrief', True)} uses them."))
    products: dict[str, np.ndarray] = {}
    for indicator in used:
        has = np.array([indicator.value in values for values in cells[indicator.column]])[
            columns[indicator.column].codes
        ]
        product = products.get(indicator.node, np.ones(len(sheet)))
        opposite = has & (product == (0 if indicator.factor else math.inf))
        if indicator.factor in (0, math.inf) and (row := first_true(opposite)) is not None:
            raise InputError(
                f"'{indicator.value}' makes {indicator.node} certainly {'yes' if indicator.factor else 'no'}, and "
                "another indicator in the row says the opposite.",
                "Correct one.",
                subject=sheet.place(row, columns[indicator.column]),
            )
        products[indicator.node] = product * np.where(has, indicator.factor, 1)
    return Mapped(products, rest, notes)


def _cells(sheet: Sheet, column: Column, values: list[str], unlisted: dict[str, None]) -> list[set[str]]:
    """The values in each distinct text of a column."""

    def check(text: str) -> None:
        for part in several(text):
            if _value(part) not in (*values, "no", UNKNOWN):
                if near := nearly(part, values):
                    raise InputError(f"'{part}' is nearly the map's '{near}'.", "Correct it, or add it to the map.")
                unlisted[f"{column.name}: {part}"] = None

    sheet.convert(column, check)
    return [set(map(_value, several(text))) for text in column.texts]
