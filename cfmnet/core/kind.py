"""What the rest of cfmnet may ask of a kind of table. Each has a file under kinds/, and overrides what it needs."""

import functools
import operator
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from .answers import Answers
from .distributions import Domain
from .equation import Possible, WorkedOut
from .errors import InputError, KeyPath
from .figures import percent, words
from .fitted import FittedCounts
from .names import Vocabulary
from .notes import Note
from .parameters import ParameterList
from .records import Records
from .schema import Node, Spec
from .tables import Formula, Linear, Table

if TYPE_CHECKING:
    from .network import Network

Evidence = Mapping[str, int]
"""The position of the known state, by node."""


@dataclass
class Site:
    """A model while its tables are built."""

    spec: Spec
    words: Vocabulary
    parameters: ParameterList
    states: dict[str, tuple[str, ...]]
    """Of the model's nodes, and of any hidden ones that a kind adds."""
    records: list[Records] = field(default_factory=list)
    """One entry for each batch under `learned`."""
    outcome: tuple[str, int] | None = None
    """The node whose role is target, and its failure state."""
    kinds: dict[str, "Kind"] = field(default_factory=dict)
    tables: dict[str, Table | Formula] = field(default_factory=dict)
    causes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The causes of those nodes for which a kind, and not the file, decides them."""
    open_parents: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each table that names no parent: those that its node has after the reduction, to ask experts about."""
    missing: set[str] = field(default_factory=set)
    """Nodes with a number that is still to be found."""
    choices: dict[tuple[tuple[str, float], ...], list[int]] = field(default_factory=dict)
    """For each panel of experts with their weights: the parameters that say whom a draw follows."""


class Listing(NamedTuple):
    """A sentence, and the table that goes with it, if any."""

    summary: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


class Dependence(NamedTuple):
    """How one HEP depends on the tables that may hold point figures."""

    nodes: Collection[str]
    """Those whose figures it moves with."""
    exact_columns: Mapping[str, np.ndarray]
    """By node: the columns that it moves with, and that are the same in every draw."""
    possible: Possible
    """Which of a node's states the answers leave possible."""


class ExactFigure(NamedTuple):
    """A point figure in a note, where it follows its heading. Those with one heading make one list."""

    heading: str
    name: str


class Basis(NamedTuple):
    """What one HEP rests on."""

    network: "Network"
    answers: Answers
    """What was answered, and the defaults in force."""
    share: np.ndarray
    """For each parameter, the share of the HEP that passes through it."""
    interval: bool
    """Whether the result shows an interval."""
    dependence: Dependence
    """It has no nodes where there is no interval."""


class Opinions(NamedTuple):
    """What experts said of one distribution."""

    by_expert: Mapping[str, Mapping[str, float]]
    weights: list[float] | None
    mean: Mapping[str, float]


ByQuestion = Mapping[str, Mapping[str, Any]]
"""Experts' estimates as plain data, by the name of the question and then by expert."""
TakeAnswers = Callable[[dict[str, Any], ByQuestion, Mapping[str, float]], None]
"""Writes all the answers about one table, and the experts' weights, into its node's data."""


class Item(NamedTuple):
    """One thing to ask experts. `path` leads to where the answer goes in the model's data."""

    name: str
    path: KeyPath
    text: str = ""
    """The question, for an uncertain probability."""
    by_state: Mapping[str, str] = {}
    """For a distribution: the question for each of its states."""
    fill: Callable[[dict[str, Any], Opinions], None] | None = None
    """For a distribution: writes the answers into the part of the data that the path leads to."""
    figures: Sequence[str] = ("p05", "p50", "p95")
    """For an uncertain number: what a blank survey asks of it. An empty name asks for one figure."""
    domain: Domain = Domain.PROBABILITY
    take_answers: TakeAnswers | None = None
    """For a table that keeps each expert's figures together, where they are not to be pooled one by one."""

    def place(self, data: Any, depth: int | None = None) -> Any:
        """The part of a model's data that the path, or its beginning, leads to."""
        return functools.reduce(operator.getitem, self.path[:depth], data)

    def put(self, data: Any, parameter: Mapping[str, Any]) -> None:
        """Replace this uncertain probability in a model's data, keeping its text."""
        old = self.place(data, -1).get(self.path[-1])
        text = {"text": old["text"]} if isinstance(old, dict) and old.get("text") else {}
        self.place(data, -1)[self.path[-1]] = {**text, **parameter}


class Kind:
    """One node's table."""

    fields: ClassVar[Mapping[str, tuple[Any, str]]] = {}
    """The node's keys for this kind, each with its type and its description. The first one selects the kind."""
    stage: ClassVar[int] = 0
    """Tables are built stage by stage, so a later one can use an earlier one."""
    written: ClassVar[bool] = True
    """Whether the file gives this node a table."""
    lost_in_export: ClassVar[str] = ""
    """What another tool's plain table cannot hold of it."""
    fitted: FittedCounts | None = None
    """The counts, for a table that is fitted to them."""

    def __init__(self, name: str, site: Site) -> None:
        self.name, self.site, self.node = name, site, site.spec.nodes[name]
        self.label = self.node.label or words(name)
        self.data: Any = getattr(self.node, self.key(), None)

    @classmethod
    def key(cls) -> str:
        """The key that selects this kind."""
        return next(iter(cls.fields), "")

    @classmethod
    def given(cls, node: Node) -> bool:
        """Whether a node has a table of this kind."""
        return bool(getattr(node, cls.key()))

    @property
    def equation(self) -> WorkedOut | None:
        """What a table that is worked out from an equation can say besides."""
        return self if isinstance(self, WorkedOut) else None

    @property
    def failure(self) -> int | None:
        """The position of the failure state, if this node is the target."""
        outcome = self.site.outcome
        return outcome[1] if outcome and outcome[0] == self.name else None

    def two_state_target(self) -> int:
        """The same, for a kind that gives HEPs and nothing else."""
        if self.failure is None or len(self.node.states) != 2:
            raise InputError(f"'{self.key()}' is for a target with two states.", f"Use 'rows' for {self.name}.")
        return self.failure

    # Its numbers

    def leaves_parents_open(self) -> bool:
        """Whether the table names no parent, and takes those under `site.open_parents`."""
        return False

    def build(self) -> Table | Formula | None:
        """The table. Parameters go into `self.site.parameters`."""
        raise NotImplementedError

    def numbers(self) -> int | None:
        """How many numbers it takes to write this table; None if that is one distribution for each column."""
        return None

    def edited(self, changed: np.ndarray, table: Table, source: str) -> dict[str, Any] | None:
        """The node's keys with only the `changed` columns taken from another table; None if they cannot hold that."""
        return None

    # Its words

    def describe(self) -> Listing:
        """The rule or the numbers, as `show` and the report give them."""
        raise NotImplementedError

    def rows_used(self, possible: Possible, theta: np.ndarray) -> Iterable[int] | None:
        """The positions of those rows of `describe` that bear on a possible column; None for all."""
        return None

    def questions(self) -> Iterable[Item]:
        """What experts can be asked of it."""
        return ()

    def short_name(self, parameter: str) -> str:
        """What a table or a picture calls one of the model's parameters."""
        return parameter

    def parameter_remark(self) -> str:
        """What to say beside the list of parameters."""
        return ""

    # What it adds to a result

    def notes(self, basis: Basis) -> list[Note]:
        """What must be said beside a HEP."""
        return []

    def exact_figures(self, basis: Basis) -> list[ExactFigure]:
        """The point figures that a HEP moves with. Only asked of a table that it depends on."""
        columns = basis.dependence.exact_columns.get(self.name)
        if columns is None or not columns.any():
            return []
        link = basis.network.tables[self.name].link if self.failure is not None else None
        if not isinstance(link, Linear):
            return [ExactFigure("frequencies", self.name)]
        positions = sorted(set(link.parameter[columns].tolist()), key=lambda i: (-basis.share[i], i))
        heading = f"plain HEPs that carry {percent(min(basis.share[positions].sum(), 1))} of this one"
        return [ExactFigure(heading, f"'{self.short_name(basis.network.parameters.names[i])}'") for i in positions]
