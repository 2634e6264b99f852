"""Which of the target's parameters each record speaks of, and how strongly."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, first_true
from ...core.limits import QUERY_CELLS
from ...core.names import listed
from ...core.network import Network
from ...core.records import RecordError, Records, distinct_rows
from ...core.tables import Linear
from ...core.wording import command
from ...inference.engine import Engine
from ...inference.many_cases import case_posteriors
from .likelihood import equation_tables
from .record_chances import column_link
from .record_evidence import TOO_OPEN, sure_cases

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

    def outcomes(self, records: Records, size: int) -> np.ndarray:
        """The failures and the successes, shared among the parameters."""
        return np.array([self.spread(records.failures, size), self.spread(records.trials - records.failures, size)])

    def gather(self, theta: np.ndarray, records: int) -> np.ndarray:
        """Each record's HEP."""
        return np.bincount(self.record, self.weight * theta[self.parameter], records)

    def where(self, entries: np.ndarray) -> "Weights":
        """Some of the entries."""
        return Weights(self.record[entries], self.parameter[entries], self.weight[entries])

    def is_open(self, records: int) -> np.ndarray:
        """Which records may belong to more than one parameter."""
        return np.bincount(self.record, minlength=records) > 1


def has_branches(network: Network, batches: Sequence[Records]) -> bool:
    """Whether each of the target's columns has a parameter that is its HEP, and no equation's figures learn."""
    target, failure = network.failure
    if equation_tables(network, batches):
        return False
    link = network.tables[target].link if target in network.tables else None
    return link is None or (isinstance(link, Linear) and bool(link.hit[..., failure].all()))


class Ways(NamedTuple):
    """Some of the ways in which records may have happened: one entry for each record and each set of states."""

    record: np.ndarray
    states: list[np.ndarray]
    chance: np.ndarray


def _ways(engine: Engine, records: Records) -> Iterator[Ways]:
    """The states of the target's parents in each record. Open ones are filled in at the model's frequencies."""
    network = engine.network
    nodes = network.parents[network.failure[0]]
    (codes, count, _), roots, origin, chance = sure_cases(engine, records)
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
                answers = {node: column[rows] for node, column in codes.items()}
                share = case_posteriors(
                    engine, unknown, answers, len(rows), {node: root[:, rows] for node, root in roots.items()}
                )
            *filled, case = np.nonzero(share > _NEGLIGIBLE)
            states = dict(zip(nodes, given[:, rows[case]], strict=True)) | dict(zip(unknown, filled, strict=True))
            yield Ways(origin[rows[case]], list(states.values()), share[(*filled, case)] * chance[rows[case]])


def weigh(engine: Engine, records: Records) -> Weights:
    """For a target with a parameter in each column: how strongly each record speaks of each."""
    network = engine.network
    size, count = len(network.parameters), len(records.trials)
    parts: list[tuple[np.ndarray, np.ndarray]] = [(np.zeros(0, dtype=int), np.zeros(0))]
    for ways in _ways(engine, records):
        link = column_link(network, network.failure[0], ways.states)
        assert link is not None
        entries, same = np.unique(ways.record * size + link.parameter, return_inverse=True)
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
