"""Which of the target's parameters each record speaks of, and how strongly."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.answers import row_evidence
from ...core.errors import InputError, first_true
from ...core.graphs import reach
from ...core.limits import QUERY_CELLS
from ...core.names import listed
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.records import RecordError, Records, distinct_rows
from ...core.tables import Linear, Link
from ...core.wording import command, option
from ...inference import queries
from ...inference.cases import Cases
from ...inference.engine import Engine
from ...inference.many_cases import case_posteriors

TOO_OPEN = Note(Topic.DATA, "The records leave too many factors open to be shared out.", "Fill in more of them.")
_NEGLIGIBLE = 1e-10
_CHUNK_CELLS = 2**22


class Weights(NamedTuple):
    """Pr(parameter | record) as a sparse matrix, sorted by record."""

    record: np.ndarray
    parameter: np.ndarray
    weight: np.ndarray

    def spread(self, values: np.ndarray, size: int) -> np.ndarray:
        """Each record's value, shared among the parameters."""
        return np.bincount(self.parameter, self.weight * values[self.record], size)

    def gather(self, theta: np.ndarray, records: int) -> np.ndarray:
        """Each record's HEP."""
        return np.bincount(self.record, self.weight * theta[self.parameter], records)

    def where(self, entries: np.ndarray) -> "Weights":
        """Some of the entries."""
        return Weights(self.record[entries], self.parameter[entries], self.weight[entries])

    def is_open(self, records: int) -> np.ndarray:
        """Which records may belong to more than one parameter."""
        return np.bincount(self.record, minlength=records) > 1


def target_link(network: Network, codes: Sequence[np.ndarray]) -> Link:
    """How the target's columns for these states of its parents follow the parameters, if it can learn."""
    target, failure = network.failure
    link = None
    if target not in network.missing:
        whole = network.tables[target].link if target in network.tables else None
        link = (
            network.formulas[target].recipe.link(codes)
            if target in network.formulas
            else whole and whole.columns(codes)
        )
    if link is None:
        raise InputError(
            f"Learning needs a prior HEP for every branch of {target}.", f"Give them, or use {command('fit')}."
        )
    if isinstance(link, Linear) and not link.hit[..., failure].all():
        raise InputError(f"To learn, write each parameter of {target} for its failure state, not for the other one.")
    return link


class Ways(NamedTuple):
    """Some of the ways in which records may have happened: one entry for each record and each set of states."""

    record: np.ndarray
    states: list[np.ndarray]
    chance: np.ndarray


def ways_of(engine: Engine, records: Records, nodes: Sequence[str], filler: Engine | None = None) -> Iterator[Ways]:
    """The states of these nodes in each record. Open ones are filled in at the frequencies of `filler`, or the model's.

    The outcome plays no part here.
    """
    network = engine.network
    target_link(network, [np.zeros(0, dtype=int)] * len(network.parents[network.failure[0]]))
    records, origin, chance = records.expanded()
    cases = Cases({node: own.copy() for node, own in zip(records.nodes, records.codes.T, strict=True)}, len(origin), [])
    try:
        roots = _scaled_roots(network, records)
        cases.assume(network)
        if network.fitted:
            cases.codes.update(network.fitted.place_records(records))
        else:
            _check_evidence(engine, cases, roots)
    except RecordError as error:
        raise RecordError(int(origin[error.row]), error.note) from None
    codes, count = cases.codes, cases.size
    given = np.array([codes.get(node, np.full(count, -1)) for node in nodes], dtype=int).reshape(len(nodes), count)
    first, group = distinct_rows(list(np.minimum(given, 0)), count)
    for pattern, example in enumerate(first):
        unknown = tuple(node for node, column in zip(nodes, given, strict=True) if column[example] < 0)
        cells, members = math.prod(len(network.states[node]) for node in unknown), np.flatnonzero(group == pattern)
        if cells > _CHUNK_CELLS:
            raise RecordError(int(origin[example]), TOO_OPEN)
        for rows in np.array_split(members, math.ceil(len(members) * cells / _CHUNK_CELLS)):
            share = np.ones(len(rows))
            if unknown:
                own = {node: column[rows] for node, column in codes.items()}
                share = case_posteriors(
                    filler or engine, unknown, own, len(rows), {node: root[:, rows] for node, root in roots.items()}
                )
            *filled, case = np.nonzero(share > _NEGLIGIBLE)
            states = dict(zip(nodes, given[:, rows[case]], strict=True)) | dict(zip(unknown, filled, strict=True))
            yield Ways(origin[rows[case]], list(states.values()), share[(*filled, case)] * chance[rows[case]])


def weigh(engine: Engine, records: Records) -> Weights:
    """For a target with a parameter in each column: how strongly each record speaks of each."""
    network = engine.network
    size, count = len(network.parameters), len(records.trials)
    parts: list[tuple[np.ndarray, np.ndarray]] = [(np.zeros(0, dtype=int), np.zeros(0))]
    for ways in ways_of(engine, records, network.parents[network.failure[0]]):
        entries, same = np.unique(ways.record * size + target_link(network, ways.states).parameter, return_inverse=True)
        parts.append((entries, np.bincount(same, ways.chance)))
        if sum(len(part[0]) for part in parts) > QUERY_CELLS:
            raise InputError(TOO_OPEN)
    entry, weight = map(np.concatenate, zip(*parts, strict=True))
    entry, same = np.unique(entry, return_inverse=True)
    (record, parameter), weight = np.divmod(entry, size), np.bincount(same, weight)
    weight = weight / np.bincount(record, weight, count)[record]
    weights = Weights(record, parameter, weight)
    if network.fitted:
        weights = Weights(*network.fitted.share_out(records, weights))
    _check_outcomes(network, records, weights)
    return weights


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


def _check_outcomes(network: Network, records: Records, weights: Weights) -> None:
    parameters = network.parameters
    for failed, counts in ((True, records.failures), (False, records.trials - records.failures)):
        possible = parameters.uncertain | (parameters.mean != (0 if failed else 1))
        if (row := first_true((counts > 0) & (weights.gather(possible, len(counts)) == 0))) is not None:
            names = listed(parameters.names[i] for i in weights.parameter[weights.record == row])
            raise RecordError(
                row,
                f"The model holds a {'failure' if failed else 'success'} impossible here: its HEP is exactly "
                f"{int(not failed)} ({names}).",
                "Correct the record, or give that HEP a distribution.",
                failed=failed,
            )
    fixed = [i for i in np.unique(weights.parameter).tolist() if parameters.distributions[i].as_prior() is None]
    if (entry := first_true(np.isin(weights.parameter, fixed))) is not None:
        raise RecordError(
            int(weights.record[entry]),
            f"{parameters.names[weights.parameter[entry]]} describes how crews differ, and pooled counts would erase "
            "that.",
            f"Add the runs to the table of {command('variability')} instead.",
        )
