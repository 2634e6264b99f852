"""How well a model predicts a table of failures and trials."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import first_true
from ...core.graphs import children_of, reach
from ...core.names import UNSPECIFIED, counted, key, listed
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.records import Records, distinct_rows
from ...core.sheet import Column, Sheet
from ...inference.assessing import case_caveats, contradicted
from ...inference.cases import Cases, node_columns, table_heps
from ...inference.engine import Engine
from ...kinds.compiler import Compiled
from ..learning.repeats import repeats
from ..outcomes import HEADERS, read_outcomes
from .pooling import log_loss
from .ranking import RankedGroup, ranked

_CLEAR_NATS = 2.0


class Scored(NamedTuple):
    """Each row's counts and HEP, and the groups."""

    failures: np.ndarray
    trials: np.ndarray
    heps: np.ndarray
    groups: list[RankedGroup]
    by_column: dict[str, list[RankedGroup]]
    """With several columns, the groups of each alone."""
    notes: list[Note]
    warnings: list[Note]

    @property
    def expected(self) -> float:
        """The failures that the model expects."""
        return float(self.heps @ self.trials)

    @property
    def losses(self) -> tuple[float, float]:
        """The log-loss of the model, and that of the table's own overall rate."""
        rate = np.full(len(self.heps), self.failures.sum() / self.trials.sum())
        return log_loss(self.failures, self.trials, self.heps), log_loss(self.failures, self.trials, rate)

    @property
    def verdict(self) -> str:
        """Whether the HEPs are right on the whole, and whether they tell bad contexts from good ones."""
        seen, total, (loss, one_rate) = self.failures.sum(), self.trials.sum(), self.losses
        if not contradicted(np.array([seen]), np.array([total]), np.array([self.expected / total]), 0.025)[0]:
            level = "The model expects about as many failures as were seen, within chance."
        elif seen > self.expected:
            level = "The model is too optimistic: more crews failed than chance explains."
        else:
            level = "The model is too pessimistic: fewer crews failed than chance explains."
        if seen < 5:
            return f"{level} With {counted(seen, 'failure')}, the counts say little of which contexts are worse."
        if loss < one_rate - _CLEAR_NATS:
            return f"{level} It predicts better than one overall rate."
        if loss > one_rate + _CLEAR_NATS:
            return f"{level} It predicts worse than one overall rate would."
        return f"{level} It predicts neither clearly better nor clearly worse than one overall rate."


def score(
    model: Compiled, engine: Engine, sheet: Sheet, by: Sequence[str], ignore: Sequence[str], failure: object
) -> Scored:
    """What follows from the failure, such as its cause, is never evidence."""
    network = engine.network
    target, state = network.failure
    grouping = list({column.name: column for column in sheet.named(by)}.values())
    sheet.check(*grouping)
    failures, trials, rest, outcome_notes = read_outcomes(
        sheet.without(sheet.named(ignore)), failure, (target, network.vocabulary.states[target], state)
    )
    rest = rest.without(column for column in grouping if network.vocabulary.nodes.find(column.name) is None)
    after = reach(children_of(network.parents), [target]) if network.kinds[target].fitted else ()
    columns = {node: column for node, column in node_columns(network, rest, HEADERS).items() if node not in after}
    unused = rest.without(columns.values()).columns
    heps, cases, notes, _ = table_heps(engine, rest.without(unused), {})
    notes = [*sheet.notes, *outcome_notes, *network.notes, *notes]
    if unused:
        notes.append(
            Note(
                Topic.INPUT,
                f"Columns that are no question or PIF, and were not used: {listed(c.name for c in unused)}.",
            )
        )
    for caveat, holds in case_caveats(engine, cases):
        notes += (
            [Note(Topic.SOURCE, f"The HEP {caveat}, in {counted(trials[holds].sum(), 'trial')}.")]
            if holds.any()
            else []
        )
    warnings = _already_learned(model, sheet, _records(network, rest, columns, failures, trials))
    if not columns:
        warnings.append(Note(Topic.INPUT, "No column is named after a question or PIF, so every row got the same HEP."))
    if (row := first_true(((heps == 0) & (failures > 0)) | ((heps == 1) & (failures < trials)))) is not None:
        warnings.append(
            Note(
                Topic.DATA,
                "the model holds this outcome impossible. The log-loss is then infinite; the one shown takes its "
                "chance as 1e-15.",
            ).about(sheet.place(row))
        )

    def groups(by_columns: Sequence[Column]) -> list[RankedGroup]:
        return _groups(by_columns, failures, trials, heps) if by_columns else []

    alone = {column.name: groups([column]) for column in grouping if len(grouping) > 1}
    return Scored(failures, trials, heps, groups(grouping), alone, notes, warnings)


def _records(
    network: Network, sheet: Sheet, columns: dict[str, Column], failures: np.ndarray, trials: np.ndarray
) -> Records:
    codes, _, unsure = Cases.alike({}, len(sheet)).read(network, sheet, columns)
    grid = np.array(list(codes.values()), dtype=np.int32).reshape(len(codes), len(sheet)).T
    return Records(tuple(codes), grid, np.broadcast_to(1.0, grid.shape), failures, trials, unsure)


def _already_learned(model: Compiled, sheet: Sheet, records: Records) -> list[Note]:
    earlier = repeats(model, records, sheet.digest())
    if not earlier:
        return []
    sources = listed(dict.fromkeys(repeat.source for repeat in earlier))
    what = f"The model has already learned from this table ({sources}), so"
    if not any(repeat.same for repeat in earlier):
        what = f"This table holds all counts that the model has already learned from {sources}. If they are those runs,"
    return [Note(Topic.DATA, f"{what} the score flatters it.", "Score it on runs that it has not seen.")]


def _groups(columns: Sequence[Column], failures: np.ndarray, trials: np.ndarray, heps: np.ndarray) -> list[RankedGroup]:
    """Names that differ only in letter case or spacing are one group."""
    codes = [np.unique(list(map(key, column.texts)), return_inverse=True)[1][column.codes] for column in columns]
    first, group = distinct_rows(codes, len(trials))
    names = np.array([", ".join(column.cell(row) or UNSPECIFIED for column in columns) for row in first.tolist()])
    totals = np.array([np.bincount(group, counts) for counts in (failures, trials, trials * heps)])
    return ranked(names[totals[1] > 0].tolist(), *totals[:, totals[1] > 0])
