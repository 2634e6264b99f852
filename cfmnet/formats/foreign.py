"""What the formats of other tools have in common: nodes with flat tables, and the names that they accept."""

import contextlib
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.equation import NoisyMax
from ..core.errors import InputError
from ..core.limits import MODEL_CELLS, NODES, check_table_size
from ..core.names import listed, suggestion
from ..core.notes import Note

METADATA_PROPERTY = "cfmnet"
"""The user property in which a written node keeps its role, and any name that the format cannot spell."""
BOX = (150, 50)
_LONGEST_NAME = 30
_KEYWORDS = frozenset(
    "net node potential class continuous decision discrete function instance temporal utility data states label "  # noqa: SIM905
    "position network variable probability property type table default bnet define".split()
)


class LineError(InputError):
    """A fault on a line of another tool's file."""

    def __init__(self, line: int, problem: str | Note, fix: str = "") -> None:
        super().__init__(problem, fix)
        self.line = line


@dataclass
class ForeignNode:
    """A node as other tools keep it."""

    name: str
    line: int = 0
    states: list[str] = field(default_factory=list)
    parents: list[str] = field(default_factory=list)
    numbers: Any = None
    """The table, flat or not, with the last parent changing faster than the first and the node itself fastest.

    A number that is still to be found is NaN.
    """
    label: str = ""
    text: str = ""
    metadata: str = ""
    """The content of the property `METADATA_PROPERTY`, as the query of a URL."""
    state_labels: list[str] = field(default_factory=list)
    centre: tuple[int, int] = (0, 0)
    noisy: NoisyMax | None = None
    """In place of `numbers`. The node's states then run from the worst to the best."""
    experience: Any = None
    """For each column, how many trials its numbers are worth."""


@dataclass
class ForeignNetwork:
    """The nodes of a file, by name."""

    title: str = ""
    nodes: dict[str, ForeignNode] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    weights: bool = False
    """Whether the format lets a column be any weights, to be scaled to 1."""
    _cells: int = 0
    _counted: set[str] = field(default_factory=set)

    def add(self, node: ForeignNode) -> None:
        """Take in a node whose name is new and whose states differ."""
        if node.name in self.nodes or not node.name:
            raise LineError(node.line, f"The node '{node.name}' is defined twice, or has no name.", "Rename it.")
        if not node.states or len(set(node.states)) < len(node.states):
            raise LineError(node.line, f"{node.name} needs states that differ from each other.", "Correct them.")
        if len(self.nodes) >= NODES:
            raise LineError(node.line, f"The network passes the limit of {NODES:,} nodes.", "Split it.")
        self.nodes[node.name] = node

    def find(self, name: str, line: int) -> ForeignNode:
        """The node that a line refers to."""
        if name not in self.nodes:
            raise LineError(line, f"'{name[:60]}' is not a node of the network.", suggestion(name, self.nodes))
        return self.nodes[name]

    def shape(self, node: ForeignNode) -> tuple[int, ...]:
        """The axes of a node's table, checked against the limits."""
        if node.name in node.parents or len(set(node.parents)) < len(node.parents):
            raise LineError(node.line, f"The parents of {node.name} repeat a node, or include itself.", "Correct them.")
        shape = (*(len(self.find(parent, node.line).states) for parent in node.parents), len(node.states))
        try:
            check_table_size(node.name, shape)
        except InputError as error:
            raise LineError(node.line, error.note) from None
        if node.name not in self._counted:
            self._counted.add(node.name)
            self._cells += math.prod(shape)
        if self._cells > MODEL_CELLS:
            raise LineError(node.line, "The tables pass the limit on a model's size here.", "Split the network.")
        return shape

    def certain(self, node: ForeignNode, outcomes: Sequence[str]) -> np.ndarray:
        """The table of a deterministic node, from its state in each column."""
        position = {state: i for i, state in enumerate(node.states)}
        if len(outcomes) != math.prod(self.shape(node)[:-1]) or not position.keys() >= set(outcomes):
            raise LineError(node.line, f"{node.name} needs one of its states for each combination of its parents.")
        return (np.array([position[state] for state in outcomes])[:, None] == np.arange(len(position))).astype(float)


def not_discrete(line: int, kinds: Mapping[str, str]) -> LineError:
    """The refusal of nodes that no discrete Bayesian network has."""
    nodes = listed(f"{name} ({kind} node)" for name, kind in kinds.items())
    return LineError(
        line,
        f"cfmnet reads discrete Bayesian networks alone, and cannot take: {nodes}.",
        "Remove or convert them first.",
    )


def floats(texts: Sequence[str], node: ForeignNode, what: str = "a probability", least: float = 0) -> np.ndarray:
    """The numbers of a table."""
    with contextlib.suppress(ValueError):
        numbers = np.array(texts, dtype=float)
        if ((numbers >= least) & (numbers < 1e300)).all():
            return numbers

    def is_bad(text: str) -> bool:
        try:
            return not least <= float(text) < 1e300
        except ValueError:
            return True

    raise LineError(node.line, f"'{next(filter(is_bad, texts))[:40]}' in the table of {node.name} is not {what}.")


def identifiers(names: Iterable[str], longest: int = _LONGEST_NAME, hyphens: bool = False) -> list[str]:
    """Distinct names that all four formats accept: ASCII, a letter first, and 30 characters at most."""
    taken: dict[str, None] = {}
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = re.sub(
            r"(?!\b-\b)\W" if hyphens else r"\W",
            "_",
            plain.replace("<", "lt_").replace(">", "gt_").replace("+", "_plus"),
        )
        if plain in _KEYWORDS:
            plain = f"{plain}_"
        elif not plain[:1].isalpha():
            plain = f"s{plain}"
        free, count = plain[:longest], 1
        while free in taken:
            count += 1
            free = f"{plain[: longest - 6]}_{count}"
        taken[free] = None
    return list(taken)


def reordered(values: np.ndarray, family: Sequence[str], orders: Mapping[str, Sequence[int]]) -> np.ndarray:
    """A table with the states of some nodes in another order."""
    for axis, node in enumerate(family):
        if node in orders:
            values = values.take(orders[node], axis)
    return values


def noisy_reordered(form: NoisyMax, parents: Sequence[str], orders: Mapping[str, Sequence[int]]) -> NoisyMax:
    """The same for a noisy-MAX table."""
    return form._replace(
        alone=[reordered(rows, [parent], orders) for rows, parent in zip(form.alone, parents, strict=True)]
    )


def columns_of(node: ForeignNode) -> list[list[str]]:
    """Each column of a table, with every digit."""
    return [list(map(repr, column)) for column in np.reshape(node.numbers, (-1, len(node.states))).tolist()]


def nested(numbers: np.ndarray, separator: str) -> str:
    """An array in brackets, with one level for each axis and one line for each innermost list."""
    array = np.atleast_1d(numbers)
    parts = [f"({separator.join(map(repr, row))})" for row in array.reshape(-1, array.shape[-1]).tolist()]
    between = f"{separator.strip()}\n        "
    for size in reversed(array.shape[:-1]):
        parts = [f"({between.join(parts[i : i + size])})" for i in range(0, len(parts), size)]
    return parts[0]
