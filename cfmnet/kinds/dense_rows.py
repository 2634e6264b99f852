"""A whole table from another tool, which stands for `rows` without being spelt out row by row."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.kind import Kind
from ..core.limits import WRITTEN_ROWS
from ..core.schema import Packed, Parameter
from ..core.tables import Linear, Table
from .columns import ends_of

States = Mapping[str, Sequence[str]]


def combinations(name: str, parents: Sequence[str], states: States) -> list[dict[str, str]]:
    """The `when` of each column of a table, with the last parent changing fastest."""
    if np.prod([len(states[parent]) for parent in parents], dtype=float) > WRITTEN_ROWS:
        raise InputError(
            f"The table of {name} would take more than {WRITTEN_ROWS:,} rows to write out, which is the limit.",
            "Keep a node between it and some of its parents.",
        )
    return [dict(zip(parents, case, strict=True)) for case in itertools.product(*map(states.__getitem__, parents))]


@dataclass(eq=False)
class DenseRows(Packed):
    """Each column of the table is a distribution."""

    name: str
    table: Table
    states: States

    @property
    def is_plain(self) -> bool:
        """Whether it has all its numbers, and nothing beside them."""
        return self.table.experience is None and self.table.blank is None

    def unpacked(self) -> list[Any]:
        table, states = self.table, self.states[self.name]
        columns = np.minimum(table.values, 1).reshape(-1, len(states)).tolist()
        rows: list[dict[str, Any]] = [
            {"when": when, "probabilities": dict(zip(states, column, strict=True))}
            for when, column in zip(combinations(self.name, table.parents, self.states), columns, strict=True)
        ]
        if table.experience is not None:
            for i in np.flatnonzero(table.experience).tolist():
                rows[i]["experience"] = float(table.experience.flat[i])
        if table.blank is not None:
            for i in np.flatnonzero(table.blank).tolist():
                rows[i] = {"when": rows[i]["when"], "probabilities": dict.fromkeys(states[:-1] or states)}
        return rows

    def table_for(self, kind: Kind) -> Table:
        """The table that the rows would give. On the target, each column's HEP is a parameter."""
        table, parameters = self.table, kind.site.parameters
        if kind.failure is None:
            return table
        answers = [[f"{parent}={state}" for state in self.states[parent]] for parent in table.parents]
        heps = np.minimum(table.values[..., kind.failure], 1)
        positions = [
            parameters.add_given(", ".join(case), Parameter.model_construct(value=hep))
            for case, hep in zip(itertools.product(*answers), heps.ravel().tolist(), strict=True)
        ]
        return table._replace(link=Linear(np.reshape(positions, heps.shape), *ends_of(table.values, kind.failure)))
