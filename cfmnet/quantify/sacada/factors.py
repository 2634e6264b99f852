"""The situational factors of one cognitive type, as nodes."""

from collections.abc import Collection, Sequence

import numpy as np

from ...core.names import UNKNOWN, key, slug
from ...core.sheet import Column, several
from ..fitting.fitted_model import TARGET, FactorColumn, factor_of
from .columns import plain

_LISTS = ("miscellaneous", "misc", "other", "otherdemands")
_NOTHING = ("0", "none", "n/a", "na", "_", "not_applicable")


def values_in(column: Column) -> list[list[str]]:
    """The values in each distinct text. A comma separates values only if each of them also occurs alone."""
    parts = list(map(several, column.texts))
    alone = {key(part) for values in parts for part in values}

    def split(part: str) -> list[str]:
        pieces = [piece.strip() for piece in part.split(",")]
        return pieces if all(key(piece) in alone for piece in pieces) else [part]

    return [list(dict.fromkeys(slug(piece) for part in values for piece in split(part))) for values in parts]


def listed_values(values: Sequence[Sequence[str]], codes: np.ndarray) -> list[str]:
    """The values that these rows have, less those that mean none."""
    present = {value for code in np.unique(codes).tolist() for value in values[code]}
    return sorted(value for value in present if key(value) not in (*_NOTHING, UNKNOWN))


def factors_of(columns: Sequence[Column], rows: np.ndarray, reserved: Collection[str]) -> list[FactorColumn]:
    """A column that is empty in these rows is left out. One that lists values gives a yes/no node for each."""
    taken = {TARGET, *reserved, *(slug(column.name) for column in columns)}
    factors = []
    for column in columns:
        codes, values = column.codes[rows], values_in(column)
        if not any(values[code] for code in np.unique(codes).tolist()):
            continue
        if plain(column.name) not in _LISTS and all(len(values[code]) < 2 for code in np.unique(column.codes).tolist()):
            factors.append(factor_of(column._replace(codes=codes)))
            continue
        for value in listed_values(values, codes):
            name = value if value[:1].isalpha() and value not in taken else f"{slug(column.name)}_{value}"
            taken.add(name)
            states = np.array([_yes_no_code(value, cell) for cell in values], dtype=np.int32)
            factors.append(FactorColumn(name, ["yes", "no"], states[codes]))
    return factors


def _yes_no_code(value: str, cell: list[str]) -> int:
    """The position of yes if the cell lists the value, else that of no; -1 for an unknown cell."""
    if cell == [UNKNOWN]:
        return -1
    return 0 if value in cell else 1
