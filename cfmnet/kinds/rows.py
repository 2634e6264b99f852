"""`rows`: a distribution for each combination of the parents' states."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Field, Tag

from ..core.equation import Possible
from ..core.errors import InputError, under
from ..core.kind import Item, Kind, Listing, Opinions
from ..core.limits import check_table_size
from ..core.names import spelled
from ..core.schema import Figure, Name, Part, Positive, Text
from ..core.tables import Table
from . import columns
from .columns import Figures
from .dense_rows import DenseRows
from .dirichlet import with_dirichlets

States = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[list[Name], Field(min_length=1), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list) else "<one>"),
]
Path = dict[str, Sequence[int]]
"""The positions of the states that a row covers, by parent."""


class Row(Part):
    """The distribution of a node where its parents have these states."""

    when: dict[Name, States]
    probabilities: dict[Name, Figure | None]
    """By state. One state may be left out, and takes the rest."""
    text: Text | None = None
    source: Text | None = None
    experience: Positive | None = None
    """How many trials these numbers are worth. They are then the mean of a beta or Dirichlet distribution."""
    placeholder: Text | None = None
    """Why these numbers only stand in for real ones. Every result that leans on them says so."""


class Rows(Kind):
    """The rows must cover each combination exactly once."""

    fields = {
        "rows": (
            Annotated[list[Row], Field(min_length=1), *DenseRows.or_list()],
            "A distribution for each case of the parents.",
        )
    }
    _parents: tuple[str, ...]
    _owner: np.ndarray
    """For each combination of the parents, the number of the row that covers it."""
    noun, value_key, heading = "row", "probabilities", "Probabilities"

    def figures(self, case: Any) -> Figures:
        """The figures by state of one row."""
        return dict(case.probabilities)

    def value(self, figures: Mapping[str, Any]) -> Any:
        """What stands under `value_key` for these figures by state."""
        return dict(figures)

    @cached_property
    def cases(self) -> list[Any]:
        """The rows, one by one."""
        return list(map(Row.model_validate, self.data.unpacked())) if isinstance(self.data, DenseRows) else self.data

    def build(self) -> Table:
        if isinstance(self.data, DenseRows) and self.data.is_plain:
            table = self.data.table_for(self)
            self._parents, shape = table.parents, table.values.shape[:-1]
            self._owner = np.arange(math.prod(shape)).reshape(shape)
            return table
        paths = []
        for i, case in enumerate(self.cases):
            with under(i, "when"):
                paths.append(self._path(case.when))
        self._parents = tuple(dict.fromkeys(node for path in paths for node in path))
        shape = tuple(map(self.site.words.size, self._parents))
        check_table_size(self.name, (*shape, len(self.node.states)))
        self._owner = np.full(shape, -1)
        read = []
        for i, (case, path) in enumerate(zip(self.cases, paths, strict=True)):
            with under(i):
                self._claim(path, i)
                with under(self.value_key):
                    read.append(columns.read_column(self, self.figures(case), self._label(path), case))
        if (gaps := self._owner < 0).any():
            more = f" (and {gaps.sum() - 1} more)" if gaps.sum() > 1 else ""
            raise InputError(f"No {self.noun} of {self.name} covers {self._first(gaps)}{more}.", "Add one.")
        table = columns.assemble(self, self._parents, self._owner, read)
        experience = np.array([getattr(case, "experience", None) or 0 for case in self.cases])
        if not experience.any():
            return table
        if not all(
            columns.are_plain(self.figures(case)) for case, trials in zip(self.cases, experience, strict=True) if trials
        ):
            raise InputError("A row has both a parameter and 'experience'.", "Keep one.")
        table = table._replace(experience=np.asarray(experience[self._owner]))
        if self.failure is not None or len(self.node.states) <= 2:
            return table
        if table.link:
            raise InputError(
                "With more than two states, a 'placeholder' row needs 'experience' where other rows have it.",
                "Give it some, or remove it from the others.",
            )
        placeholders = [case.placeholder for case in self.cases]
        return with_dirichlets(self, table, self._owner, list(map(self._label, paths)), placeholders)

    def _path(self, when: Mapping[str, str | list[str]]) -> Path:
        path: Path = {}
        for typed, states in when.items():
            with under(typed):
                if (node := self.site.words.nodes.name(typed)) in path:
                    raise InputError(f"{node} is named twice here.", "Remove one.")
                path[node] = list(map(self.site.words.states[node].index, _as_list(states)))
        return path

    def _claim(self, path: Path, number: int) -> None:
        picks = [path.get(parent, range(size)) for parent, size in zip(self._parents, self._owner.shape, strict=True)]
        where = tuple(pick[0] for pick in picks) if all(len(pick) == 1 for pick in picks) else np.ix_(*picks)
        if (other := self._owner[where].max()) >= 0:
            both = np.zeros(self._owner.shape, dtype=bool)
            both[where] = self._owner[where] == other
            raise InputError(
                f"This {self.noun} of {self.name} overlaps {self.noun} {other + 1}: both cover {self._first(both)}.",
                "Narrow one of them.",
            )
        self._owner[where] = number

    def _label(self, path: Path) -> str:
        """The name of a row's own parameter."""
        when = spelled({node: "|".join(self.site.states[node][s] for s in states) for node, states in path.items()})
        return when if self.failure is not None and when else f"{self.name} | {when}"

    def _when(self, column: Sequence[Any]) -> dict[str, str]:
        return {node: self.site.states[node][state] for node, state in zip(self._parents, column, strict=True)}

    def _first(self, flags: np.ndarray) -> str:
        return spelled(self._when(np.unravel_index(flags.argmax(), flags.shape))) or "every case"

    def numbers(self) -> int:
        return columns.numbers_in(list(map(self.figures, self.cases)), len(self.node.states))

    def edited(self, changed: np.ndarray, table: Table, source: str) -> dict[str, Any]:
        """A row with a changed column is split into its columns, and the others keep what it said."""
        cases = []
        for i, case in enumerate(self.cases):
            if not changed[self._owner == i].any():
                cases.append(case.plain())
                continue
            for column in map(tuple, np.argwhere(self._owner == i)):
                if changed[column]:
                    figures = dict(zip(self.node.states, table.values[column].tolist(), strict=True))
                    cases.append({"when": self._when(column), self.value_key: self.value(figures), "source": source})
                else:
                    cases.append(case.plain() | {"when": self._when(column)})
        return {self.key(): cases}

    def describe(self) -> Listing:
        parents = list(dict.fromkeys(parent for case in self.cases for parent in case.when))
        header = [*parents, self.heading]
        rows = [
            [*(" or ".join(_as_list(case.when.get(parent, "any"))) for parent in parents), self.in_words(case)]
            for case in self.cases
        ]
        if any(case.source for case in self.cases):
            header.append("Source")
            rows = [[*row, case.source or ""] for row, case in zip(rows, self.cases, strict=True)]
        return Listing("One figure for each case in its table.", header, rows)

    def rows_used(self, possible: Possible, theta: np.ndarray) -> list[int]:
        return list(np.unique(self._owner[np.ix_(*map(possible, self._parents))]).tolist())

    def in_words(self, case: Any) -> str:
        """The figures of one row."""
        worth = f" (worth {case.experience:g} trials)" if case.experience else ""
        return columns.figures_in_words(case.probabilities) + worth

    def questions(self) -> Iterator[Item]:
        for i, case in enumerate(self.cases):
            name, path = f"{self.name} | {survey_name(case)}", ("nodes", self.name, "rows", i)
            questions = columns.how_often(self, case.text or self.node.text, context_in_words(self, case))
            if columns.are_plain(case.probabilities):
                yield Item(name, path, by_state=questions, fill=_fill)
            else:
                yield from columns.own_parameter(name, questions, (*path, "probabilities"), case.probabilities)


def survey_name(case: Any) -> str:
    """What a survey's first column calls a row or a branch."""
    return spelled({node: "|".join(_as_list(states)) for node, states in case.when.items()})


def context_in_words(kind: Kind, case: Any) -> str:
    """`Where Workload is high and HSI is poor`."""
    parts = [
        f"{kind.site.kinds[kind.site.words.nodes.name(node)].label} is "
        f"{' or '.join(_as_list(states)).replace('_', ' ')}"
        for node, states in case.when.items()
    ]
    return f"Where {' and '.join(parts)}" if parts else "In such scenarios"


def _fill(row: dict[str, Any], opinions: Opinions) -> None:
    row["probabilities"] = dict(opinions.mean)
    row.pop("placeholder", None)
    row.pop("experience", None)


def _as_list(states: str | list[str]) -> list[str]:
    return [states] if isinstance(states, str) else states
