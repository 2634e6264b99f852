"""A user's table as evidence, with one case a row, and the HEP of each."""

import contextlib
import itertools
import math
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers, Unsure
from ..core.bins import number_or_nan
from ..core.errors import InputError, at, first_true
from ..core.names import UNKNOWN, Names, listed, reworded
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.records import distinct_rows, unsure_code
from ..core.sheet import Column, Sheet
from .engine import Engine, ImpossibleError
from .many_cases import case_posteriors
from .mean_tables import plain_cases, plain_engine
from .queries import answerable, assumed_in_words, require_numbers
from .unsure import settle, standing_alone


class Cases(NamedTuple):
    """Each case's answers by node, coded as in `Records`."""

    codes: dict[str, np.ndarray]
    size: int
    unsure: list[Unsure]

    @classmethod
    def alike(cls, answers: Answers, size: int) -> "Cases":
        """Cases that all have these answers."""
        unsure: list[Unsure] = []
        codes = {node: np.full(size, unsure_code(answer, unsure), dtype=np.int32) for node, answer in answers.items()}
        return cls(codes, size, unsure)

    def read(self, network: Network, sheet: Sheet, columns: Mapping[str, Column]) -> "Cases":
        """Add the answers in these columns."""
        for node, column in columns.items():
            self.codes[node] = sheet.answers(column, network.vocabulary.states[node], network.usual(node), self.unsure)
        return self

    def answers(self, row: int) -> dict[str, int | Unsure]:
        """The answers of one case."""
        codes = {node: int(column[row]) for node, column in self.codes.items()}
        return {node: code if code >= 0 else self.unsure[-2 - code] for node, code in codes.items() if code != -1}

    def may_be(self, node: str, state: int) -> np.ndarray:
        """The cases whose answer does not rule this state out."""
        codes = self.codes.get(node, np.full(self.size, -1))
        # The unsure answer at position i has the code -2 - i.
        unsure = [-2 - i for i, chances in enumerate(self.unsure) if state < len(chances) and chances[state]]
        return np.isin(codes, [state, -1, *unsure])

    def distinct(self) -> tuple[list[int], np.ndarray]:
        """The first of each set of equal cases, and for every case the number of its set."""
        first, group = distinct_rows(list(self.codes.values()), self.size)
        return first.tolist(), group

    def take(self, rows: np.ndarray) -> "Cases":
        """The cases that are flagged."""
        return Cases({node: column[rows] for node, column in self.codes.items()}, int(rows.sum()), self.unsure)

    def assume(self, network: Network) -> list[Note]:
        """Put the default evidence where cases leave it open, and return a note of what was assumed."""
        assumed = {}
        for node, state in network.assumed.items():
            if (given := self.codes.get(node)) is None:
                self.codes[node], assumed[node] = np.broadcast_to(np.int32(state), self.size), state
            elif self.size and given.min() < 0 and (unknown := given == -1).any():
                self.codes[node], assumed[node] = np.where(unknown, state, given), state
        if not assumed:
            return []
        return [Note(Topic.UNANSWERED, f"Assumed where unanswered: {assumed_in_words(network, assumed)}.")]

    def telling_rows(self, network: Network) -> list[int]:
        """One case for each way in which a case could lack numbers."""
        if not network.missing or not self.size:
            return []
        by_state = {parent for table in network.tables.values() if table.blank is not None for parent in table.parents}
        unanswered = {node for node in network.missing if node not in self.codes or self.codes[node].min() < 0}
        by_state.update(*(above for above in network.parents.values() if not unanswered.isdisjoint(above)))
        columns = [
            column if node in by_state else (column == -1).astype(np.int8)
            for node, column in self.codes.items()
            if node in by_state or column.min() < 0
        ]
        return sorted(distinct_rows(columns, self.size)[0].tolist())


def heps_of(engine: Engine, cases: Cases) -> np.ndarray:
    """The HEP of each case; NaN for one that is impossible."""
    network = engine.network
    target, failure = network.failure
    if network.learned:
        plain, heps = plain_cases(network, cases.codes, cases.size), np.empty(cases.size)
        if plain.all():
            return heps_of(plain_engine(engine), cases)
        if plain.any():
            heps[plain] = heps_of(plain_engine(engine), cases.take(plain))
        heps[~plain] = _one_by_one(engine, cases.take(~plain))
        return heps
    unsure = [node for node, column in cases.codes.items() if cases.unsure and (column < -1).any()]
    if not unsure:
        return _or_nan(case_posteriors(engine, (target,), cases.codes, cases.size), failure)
    rows, heps = np.logical_or.reduce([cases.codes[node] < -1 for node in unsure]), np.empty(cases.size)
    heps[~rows], cases = heps_of(engine, cases.take(~rows)), cases.take(rows)
    on_demand = any(not formula.recipe.factorises for formula in network.formulas.values())
    alone = standing_alone(network, unsure, cases.codes) == unsure
    if alone and not on_demand and all(network.tables[node].values.all() for node in unsure):
        roots = {node: _marginals(network, node, cases) for node in unsure}
        heps[rows] = _or_nan(case_posteriors(engine, (target,), cases.codes, cases.size, roots), failure)
        return heps
    heps[rows] = _one_by_one(engine, cases)
    return heps


def _one_by_one(engine: Engine, cases: Cases) -> np.ndarray:
    """A query for each case that differs from the others."""
    (target, failure), (first, group) = engine.network.failure, cases.distinct()
    distinct = np.full(len(first), np.nan)
    for i, row in enumerate(steps("Working out the cases", first)):
        with contextlib.suppress(ImpossibleError):
            built, evidence = settle(engine, cases.answers(row))
            distinct[i] = built.posterior((target,), evidence)[failure]
    return np.asarray(distinct[group])


def _or_nan(posteriors: np.ndarray, failure: int) -> np.ndarray:
    return np.where(posteriors.any(axis=0), posteriors[failure], np.nan)


def _marginals(network: Network, node: str, cases: Cases) -> np.ndarray:
    """Each case's probabilities for a node without parents, cases last."""
    codes, which = np.unique(cases.codes[node], return_inverse=True)
    chances = [cases.unsure[-2 - code] if code < -1 else network.tables[node].values for code in codes.tolist()]
    return np.asarray(np.transpose(chances)[:, which])


class TableHeps(NamedTuple):
    """The HEP of each row of a table."""

    heps: np.ndarray
    cases: Cases
    """The evidence of each row, defaults included."""
    notes: list[Note]
    columns: dict[str, Column]
    """The column that answers each node."""


def table_heps(engine: Engine, sheet: Sheet, common: Answers, ignore: Iterable[str] = ()) -> TableHeps:
    """`common` holds for every row."""
    network = engine.network
    target, (columns, on_columns) = network.failure[0], evidence_columns(network, sheet, ignore)
    if twice := [node for node in common if node == target or node in columns]:
        raise InputError(f"{twice[0]} cannot be given for all cases: it is the target, or a column of the table.")
    cases = Cases.alike(common, len(sheet)).read(network, sheet, columns)
    notes = [*cases.assume(network), *on_columns]
    for row in cases.telling_rows(network):
        with at(sheet.place(row)):
            require_numbers(network, [target], cases.answers(row))
    heps = heps_of(engine, cases)
    if (impossible := first_true(np.isnan(heps))) is not None:
        with at(sheet.place(impossible)):
            built, evidence = settle(engine, cases.answers(impossible))
            raise built.conflict(evidence)
    return TableHeps(heps, cases, notes, columns)


def evidence_columns(network: Network, sheet: Sheet, ignore: Iterable[str]) -> tuple[dict[str, Column], list[Note]]:
    """The column of a table of cases that answers each node, and the notes on its columns."""
    offered = sheet.without(sheet.named(ignore))
    columns = node_columns(network, offered)
    if not columns and sheet.columns:
        raise InputError(
            "no column is named after a node.", f"Use some of: {listed(network.visible)}.", subject=sheet.origin
        )
    notes = far_numbers(network, sheet, columns)
    if others := offered.without(columns.values()).columns:
        names = listed(column.name for column in others)
        notes.append(Note(Topic.INPUT, f"Not evidence, and passed through: {names}."))
    return columns, notes


def far_numbers(network: Network, sheet: Sheet, columns: Mapping[str, Column]) -> list[Note]:
    """A note for each column of a measured factor that has numbers far outside those behind the model."""
    return [
        note
        for node, column in columns.items()
        if (bins := network.vocabulary.states[node].bins)
        for note in bins.far_outside(node, sheet.measurements(column))
    ]


def node_columns(
    network: Network, sheet: Sheet, also: Collection[str] = (), *, mapped: bool = False
) -> dict[str, Column]:
    """The columns that answer a node. The target's column is never evidence.

    A `mapped` table has another taxonomy's columns, which may resemble nodes that nobody can answer.
    """
    words, target = network.vocabulary, network.failure[0]
    columns = sheet.match(Names(network.visible, "a node") if mapped else words.nodes, also)
    unanswered = [node for node in network.visible if node not in columns and node != target]
    for column, node in itertools.product(sheet.without(columns.values()).columns, unanswered):
        if reworded(column.name, node) and _holds_states(column, words.states[node]):
            raise sheet.near_miss(column, node)
    columns.pop(target, None)
    with at(sheet.origin):
        return {answerable(network, node): column for node, column in columns.items()}


def _holds_states(column: Column, states: Names) -> bool:
    """Whether most of a column's answers are these states. Crews numbered from 1 do not count as yes."""
    texts = [text for text in column.present()[:100] if text not in ("", UNKNOWN)]
    if states.bins:
        texts = [text if math.isnan(value := number_or_nan(text)) else states.bins.state(value) for text in texts]
    return texts != ["1"] and 2 * sum(states.find(text) is not None for text in texts) > len(texts)
