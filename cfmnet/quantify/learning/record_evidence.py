"""Records as evidence: checked against the model, with its assumed answers, and with what unsure ones imply."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...core.answers import row_evidence
from ...core.errors import InputError, first_true
from ...core.graphs import reach
from ...core.limits import RECORD_WAYS
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.records import RecordError, Records
from ...core.wording import command, option
from ...inference import queries
from ...inference.cases import Cases
from ...inference.engine import Engine
from ...inference.many_cases import case_posteriors
from ...inference.unsure import standing_alone

TOO_OPEN = Note(Topic.DATA, "The records leave too many factors open to be shared out.", "Fill in more of them.")


class RecordEvidence(NamedTuple):
    """Records are the last axis of every array."""

    size: int
    codes: Mapping[str, np.ndarray]
    """Each record's state; -1 where it is open or unsure."""
    roots: Mapping[str, np.ndarray]
    """For nodes without parents: the probabilities that a record states in place of the table's, or else NaN."""
    weights: Mapping[tuple[str, ...], np.ndarray]
    """What gives unsure answers their stated probabilities, whatever else is answered (Jeffrey's rule)."""

    def with_outcomes(self, target: str, records: np.ndarray, states: np.ndarray) -> "RecordEvidence":
        """Some of the records, each with a state of the target."""
        codes = {node: column[records] for node, column in self.codes.items()} | {target: states}
        roots = {node: chances[..., records] for node, chances in self.roots.items()}
        weights = {scope: weight[..., records] for scope, weight in self.weights.items()}
        return RecordEvidence(len(records), codes, roots, weights)


class SureCases(NamedTuple):
    """Each record once for every way in which its unsure answers may have been."""

    cases: Cases
    roots: dict[str, np.ndarray]
    origin: np.ndarray
    chance: np.ndarray


def sure_cases(engine: Engine, records: Records) -> SureCases:
    """A record that the model cannot weigh is refused."""
    network = engine.network
    target = network.failure[0]
    if target in network.missing or not (target in network.formulas or network.tables[target].link):
        raise InputError(
            f"Learning needs a prior HEP for every branch of {target}.", f"Give them, or use {command('fit')}."
        )
    records, origin, chance = records.expanded()
    cases = Cases(dict(zip(records.nodes, records.codes.T.copy(), strict=True)), len(origin), [])
    try:
        roots = _scaled_roots(network, records)
        cases.assume(network)
        if network.fitted:
            cases.codes.update(network.fitted.place_records(records))
        else:
            _check_evidence(engine, cases, roots)
    except RecordError as error:
        raise RecordError(int(origin[error.row]), error.note) from None
    return SureCases(cases, roots, origin, chance)


def record_evidence(network: Network, records: Records) -> RecordEvidence:
    """The records' answers, without their outcomes."""
    engine, count = Engine(network), len(records.trials)
    sure_cases(engine, records)
    cases = Cases(dict(zip(records.nodes, records.codes.T, strict=True)), count, [])
    cases.assume(network)
    codes = {node: np.maximum(column, -1) for node, column in cases.codes.items()}
    scaled = _scaled_roots(network, records)
    factors = dict(zip(records.nodes, records.factors.T, strict=True))
    roots = {node: np.where(factors[node] != 1, chances, np.nan) for node, chances in scaled.items()}
    stated = {node: _stated(network, records, node) for node, column in cases.codes.items() if (column < -1).any()}
    for node, chances in stated.items():
        if not network.parents[node]:
            roots[node] = np.where(np.isnan(chances), roots.get(node, np.nan), chances)
            scaled[node] = np.where(np.isnan(roots[node]), network.tables[node].values[:, None], roots[node])
    alone = standing_alone(network, stated, codes)
    if not (tied := tuple(node for node in stated if node not in alone)):
        return RecordEvidence(count, codes, roots, {})
    if count * np.prod([len(network.states[node]) for node in tied], dtype=float) > RECORD_WAYS:
        raise InputError(TOO_OPEN)
    now, wanted = case_posteriors(engine, tied, codes, count, scaled), np.ones(())
    for axis, node in enumerate(tied):
        is_unsure = cases.codes[node] < -1
        now = np.where(is_unsure, now, now.sum(axis=axis, keepdims=True))
        others = [other for other in range(len(tied)) if other != axis]
        wanted = wanted * np.expand_dims(np.where(is_unsure, stated[node], 1), others)
    return RecordEvidence(count, codes, roots, {tied: wanted / np.where(now > 0, now, np.inf)})


def _stated(network: Network, records: Records, node: str) -> np.ndarray:
    """The probabilities in each record that is unsure of a node; NaN in the others."""
    codes, which = np.unique(records.codes[:, records.nodes.index(node)], return_inverse=True)
    sure = (np.nan,) * len(network.states[node])
    return np.asarray(np.transpose([records.unsure[-2 - code] if code < -1 else sure for code in codes])[:, which])


def _scaled_roots(network: Network, records: Records) -> dict[str, np.ndarray]:
    """Eq. 11: each record's own probability of yes, for the nodes on which it has factors."""
    roots = {}
    for node, factors in zip(records.nodes, records.factors.T, strict=True):
        if (factors != 1).any():
            yes = network.vocabulary.states[node].find("yes")
            if yes is None or network.parents[node] or node in network.missing:
                raise RecordError(int((factors != 1).argmax()), f"A factor needs {node} to have a probability of yes.")
            p = np.minimum(1, network.tables[node].values[yes] * factors)
            roots[node] = np.array([1 - p, p] if yes else [p, 1 - p])
    return roots


def _check_evidence(engine: Engine, cases: Cases, roots: dict[str, np.ndarray]) -> None:
    network, codes, count = engine.network, cases.codes, cases.size
    for row in cases.telling_rows(network):
        try:
            queries.require_numbers(network, [network.failure[0]], row_evidence(codes, row))
        except InputError as error:
            raise RecordError(
                row,
                error.note.problem,
                f"{error.note.fix} Or learn the frequencies too, with {option('frequencies', True)}.",
            ) from None
    # Only a table with a zero in it can make evidence impossible.
    behind = reach(network.parents, codes)
    if not roots and all(node in network.tables and network.tables[node].values.all() for node in behind):
        return
    if (impossible := first_true(case_posteriors(engine, (), codes, count, roots) == 0)) is not None:
        conflict = engine.conflict(row_evidence(codes, impossible)).note
        raise RecordError(impossible, f"The model holds this record impossible. {conflict.problem}", conflict.fix)
