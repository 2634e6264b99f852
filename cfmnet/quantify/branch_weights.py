"""Which of the target's parameters each record speaks of, and how strongly."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, first_true
from ..core.graphs import reach
from ..core.limits import QUERY_CELLS
from ..core.names import listed
from ..core.network import Network
from ..core.records import RecordError, Records, distinct_rows
from ..core.tables import Linear
from ..core.wording import command, option
from ..inference import queries
from ..inference.engine import Engine, row_evidence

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


def parameter_finder(network: Network) -> Callable[[Sequence[np.ndarray]], np.ndarray]:
    """From the states of the target's parents to the parameter that a record there updates."""
    target, failure = network.failure
    if target in network.formulas:
        return network.formulas[target].recipe.positions
    link = network.tables[target].link
    if not isinstance(link, Linear) or target in network.missing:
        raise InputError(
            f"Learning needs a prior HEP for every branch of {target}. Give them, or use {command('fit')}."
        )
    if not link.hit[..., failure].all():
        raise InputError(f"To learn, write each parameter of {target} for its failure state, not for the other one.")
    return lambda codes: np.asarray(link.parameter[tuple(codes)])


def weigh(engine: Engine, records: Records) -> Weights:
    """Open PIFs are filled in at the model's frequencies. The outcome plays no part here."""
    network = engine.network
    parameter_of, count = parameter_finder(network), len(records.trials)
    parents = network.parents[network.failure[0]]
    codes = {node: column.copy() for node, column in zip(records.nodes, records.codes.T, strict=True)}
    roots = _scaled_roots(network, records)
    queries.apply_defaults(network, codes, count)
    if placed := network.method.place_records(records):
        codes |= placed
    else:
        _check_evidence(engine, codes, roots, count)
    given = np.array([codes.get(p, np.full(count, -1)) for p in parents], dtype=int).reshape(len(parents), count)
    first, group = distinct_rows(list(np.minimum(given, 0)), count)
    parts: list[tuple[np.ndarray, np.ndarray]] = [(np.zeros(0, dtype=int), np.zeros(0))]
    size = len(network.parameters)
    for pattern, example in enumerate(first):
        unknown = tuple(p for p, column in zip(parents, given, strict=True) if column[example] < 0)
        cells = math.prod(len(network.states[p]) for p in unknown)
        members = np.flatnonzero(group == pattern)
        for rows in np.array_split(members, math.ceil(len(members) * cells / _CHUNK_CELLS)):
            share = np.ones(len(rows))
            if unknown:
                own = {node: column[rows] for node, column in codes.items()}
                share = engine.cases(unknown, own, len(rows), {node: root[:, rows] for node, root in roots.items()})
            *states, case = np.nonzero(share > _NEGLIGIBLE)
            column = dict(zip(parents, given[:, rows[case]], strict=True)) | dict(zip(unknown, states, strict=True))
            entry = rows[case] * size + parameter_of(list(column.values()))
            entries, same = np.unique(entry, return_inverse=True)
            parts.append((entries, np.bincount(same, share[(*states, case)])))
            if sum(len(part[0]) for part in parts) > QUERY_CELLS:
                raise InputError("The records leave too many factors open to be shared out. Fill in more of them.")
    entry, weight = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(entry)
    record, parameter = np.divmod(entry[order], size)
    weights = Weights(record, parameter, weight[order] / np.bincount(record, weight[order], count)[record])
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


def _check_evidence(engine: Engine, codes: dict[str, np.ndarray], roots: dict[str, np.ndarray], count: int) -> None:
    network = engine.network
    for row in queries.telling_rows(network, codes, count):
        try:
            queries.require_numbers(network, [network.failure[0]], row_evidence(codes, row))
        except InputError as error:
            raise RecordError(
                row, f"{error} Or learn the frequencies too, with {option('frequencies', True)}."
            ) from None
    # Only a table with a zero in it can make evidence impossible.
    behind = reach(network.parents, codes)
    if not roots and all(node in network.tables and network.tables[node].values.all() for node in behind):
        return
    if (impossible := first_true(engine.cases((), codes, count, roots) == 0)) is not None:
        conflict = engine.conflict(row_evidence(codes, impossible))
        raise RecordError(impossible, f"The model holds this record impossible. {conflict}")


def _check_outcomes(network: Network, records: Records, weights: Weights) -> None:
    parameters = network.parameters
    for failed, counts in ((True, records.failures), (False, records.trials - records.failures)):
        possible = parameters.uncertain | (parameters.mean != (0 if failed else 1))
        if (row := first_true((counts > 0) & (weights.gather(possible, len(counts)) == 0))) is not None:
            names = listed(parameters.names[i] for i in weights.parameter[weights.record == row])
            raise RecordError(
                row,
                f"The model holds a {'failure' if failed else 'success'} impossible here: its HEP is exactly "
                f"{int(not failed)} ({names}). Correct the record, or give that HEP a distribution.",
                failed,
            )
    fixed = [i for i in np.unique(weights.parameter).tolist() if parameters.distributions[i].as_prior() is None]
    if (entry := first_true(np.isin(weights.parameter, fixed))) is not None:
        raise RecordError(
            int(weights.record[entry]),
            f"{parameters.names[weights.parameter[entry]]} describes how crews differ, and pooled counts would erase "
            f"that. Add the runs to the table of {command('variability')} instead.",
        )
