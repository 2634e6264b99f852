"""Learning the few numbers that tables are worked out from, so that runs in one context teach the others."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.distributions import Choice
from ...core.errors import InputError, first_true
from ...core.graphs import reach
from ...core.limits import BATCHES, FIGURE_PARAMETERS, FIGURE_WAYS
from ...core.network import Network
from ...core.parameters import Parameters
from ...core.records import RecordError, Records, distinct_rows
from ...core.tables import Link
from ...inference.engine import Engine
from ...sampling import tempering
from ...sampling.stopping import KEPT_DRAWS, Posterior
from .branch_weights import TOO_OPEN, target_link, ways_of

_CHUNK_CELLS = 2**16
_PROBES, _WATCHED = 24, 8
SEED = 0


def learners(network: Network, records: Sequence[Records]) -> list[str]:
    """The tables whose figures these records update, the target last; none if only its single columns learn."""
    target = network.failure[0]
    behind = reach(network.parents, [target, *(node for batch in records for node in batch.nodes)]) - network.missing
    learning = [node for node, kind in network.kinds.items() if kind.equation and kind.equation.learns_figures]
    nodes = [node for node in learning if node in behind and node != target]
    return [*nodes, target] if nodes or target in learning else []


class Likelihood:
    """The probability of the records' answers and outcomes, for many values of the parameters at once.

    Each record is a weighted sum over the ways in which it may have happened. A way is a set of states for the
    learning tables and their parents, and its probability is the product of those tables' entries.
    """

    def __init__(self, network: Network, records: Records, nodes: Sequence[str]) -> None:
        *upstream, target = nodes
        self.records, self._failure = records, network.failure[1]
        variables = list(dict.fromkeys([*upstream, *itertools.chain(*(network.parents[node] for node in nodes))]))
        # What the learning tables add is multiplied in later, so here they must add nothing.
        even = {node: network.stand_in(node, ()) for node in upstream}
        formulas = {node: formula for node, formula in network.formulas.items() if node not in even}
        filler = Engine(replace(network, tables={**network.tables, **even}, formulas=formulas))
        parts = []
        for ways in ways_of(Engine(network), records, variables, filler):
            parts.append(ways)
            if sum(len(part.record) for part in parts) > FIGURE_WAYS:
                raise InputError(TOO_OPEN)
        record, chance = (np.concatenate([part[i] for part in parts]) for i in (0, 2))
        states = [np.concatenate(own) for own in zip(*(part.states for part in parts), strict=True)]
        first, way = distinct_rows(states, len(record))
        codes = {node: own[first] for node, own in zip(variables, states, strict=True)}
        self._links: list[tuple[Link, np.ndarray, np.ndarray | None]] = []
        for node in nodes:
            parents = [codes[parent] for parent in network.parents[node]]
            columns, column_of = distinct_rows(parents, len(first))
            link = _link(network, node, [own[columns] for own in parents])
            self._links.append((link, column_of, codes.get(node)))
        self._watched = link.columns([np.unique(np.linspace(0, len(columns) - 1, _WATCHED).astype(int))])
        self._merge(record, way, chance, len(first))
        self.used = np.unique(np.concatenate([link.used() for link, _, _ in self._links]))

    def _merge(self, record: np.ndarray, way: np.ndarray, chance: np.ndarray, ways: int) -> None:
        """Records that differ only in answers that do not matter have the same weights, and are added up."""
        from scipy.sparse import csr_array

        count = len(self.records.trials)
        weights = csr_array((chance / np.bincount(record, chance, count)[record], (record, way)), (count, ways))
        marks = (weights @ np.random.default_rng(0).random((ways, 2))).round(13)
        _, self.first, same = np.unique(marks, axis=0, return_index=True, return_inverse=True)
        self.failures, self.trials = (
            np.bincount(same.ravel(), own) for own in (self.records.failures, self.records.trials)
        )
        weights = weights[self.first]
        self._weights = weights.toarray() if weights.nnz > 0.1 * len(self.first) * ways else weights

    def chances(self, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each kind of record's probability with a failure and with a success. `theta` has a row for each `used`."""

        def values(positions: np.ndarray) -> np.ndarray:
            return theta[np.searchsorted(self.used, positions)]

        *upstream, (link, column_of, _) = self._links
        failed = link.at(values)[column_of, self._failure]
        passed = 1 - failed
        for link, column_of, own in upstream:
            entry = link.at(values)[column_of, own]
            failed, passed = failed * entry, passed * entry
        return self._weights @ failed, self._weights @ passed

    def heps(self, theta: np.ndarray) -> np.ndarray:
        """The HEPs of some of the recorded contexts."""
        table = self._watched.at(lambda positions: theta[np.searchsorted(self.used, positions)])
        return np.asarray(table[:, self._failure])

    def __call__(self, theta: np.ndarray) -> np.ndarray:
        """The logarithm, one value a draw."""
        step, fits = max(_CHUNK_CELLS // max(self._weights.shape), 16), []
        some = self.failures > 0
        for start in range(0, theta.shape[1], step):
            failed, passed = self.chances(theta[:, start : start + step])
            fit = self.failures[some] @ np.log(np.maximum(failed[some], 1e-300))
            fits.append(fit + (self.trials - self.failures) @ np.log(np.maximum(passed, 1e-300)))
        return np.concatenate(fits)

    def check(self, priors: Parameters) -> None:
        """Refuse a record that no value of the parameters makes possible."""
        chances = self.chances(priors.draw(self.used.tolist(), 200, 0))
        for failed, chance, counts in zip(
            (True, False), chances, (self.failures, self.trials - self.failures), strict=True
        ):
            if (kind := first_true((counts > 0) & ~(chance > 0).any(axis=1))) is not None:
                outcome = "failure" if failed else "success"
                problem, fix = (
                    f"The model holds a {outcome} impossible here.",
                    "Correct the record, or the model's figures.",
                )
                raise RecordError(int(self.first[kind]), problem, fix, failed=failed)


def _link(network: Network, node: str, codes: list[np.ndarray]) -> Link:
    if node == network.failure[0]:
        return target_link(network, codes)
    if node in network.formulas:
        return network.formulas[node].recipe.link(codes)
    link = network.tables[node].link
    assert link is not None
    return link.columns(codes)


def sample_figures(likelihood: Likelihood, priors: Parameters) -> tuple[np.ndarray, Posterior]:
    """The positions of the parameters that the records speak of, and their joint posterior.

    Each expert is sampled alone, and then trusted as far as their figures predicted the records. A figure of one
    expert keeps the posterior that it has if that expert is right.
    """
    used, rng = likelihood.used.tolist(), np.random.default_rng(SEED)
    choices = {row: own for row, i in enumerate(used) if isinstance(own := priors.distributions[i], Choice)}
    free = [
        row
        for row, i in enumerate(used)
        if row not in choices and priors.uncertain[i] and priors.distributions[i].as_prior()
    ]
    cuts = np.unique(np.round([0, 1, *(own.start for own in choices.values())], 12))
    runs = []
    for low, high in itertools.pairwise(cuts):
        fixed = priors.mean[used]
        fixed[list(choices)] = [own.at((low + high) / 2) for own in choices.values()]
        rows, tempered = _sample_one(likelihood, priors, fixed, free, rng)
        runs.append((fixed, rows, tempered.posterior, tempered.log_evidence + np.log(high - low)))
    evidence = np.array([run[3] for run in runs])
    trust = np.exp(evidence - evidence.max()) / np.exp(evidence - evidence.max()).sum()
    follows = np.searchsorted(np.cumsum(trust)[:-1], np.arange(KEPT_DRAWS) * (5**0.5 - 1) / 2 % 1)
    touched = sorted({*choices, *itertools.chain(*(run[1] for run in runs))})
    if not touched:
        raise InputError("The records speak of no uncertain figure of the model.", "Give its figures distributions.")
    mean, draws = np.empty(len(touched)), np.empty((len(touched), KEPT_DRAWS))
    by_batch = np.empty((len(touched), BATCHES))
    for k, row in enumerate(touched):
        if row in choices:
            values = np.array([run[0][row] for run in runs])
            mean[k], draws[k] = trust @ values, values[follows]
            by_batch[k] = mean[k]
            continue
        having = [j for j, run in enumerate(runs) if row in run[1]]
        of_expert = {j: runs[j][2].take([runs[j][1].index(row)]) for j in having}
        weights = trust[having] + 1e-300
        mean[k] = np.average([of_expert[j].mean[0] for j in having], weights=weights)
        by_batch[k] = np.average([of_expert[j].batch_means[0] for j in having], axis=0, weights=weights)
        draws[k] = of_expert[max(having, key=trust.__getitem__)].draws[0]
        for j in having:
            draws[k, follows == j] = of_expert[j].draws[0, follows == j]
    error = max(run[2].error for run, share in zip(runs, trust, strict=True) if share > 0.01)
    return likelihood.used[touched], Posterior(mean, draws, by_batch, error)


def _sample_one(
    likelihood: Likelihood, priors: Parameters, fixed: np.ndarray, free: list[int], rng: np.random.Generator
) -> tuple[list[int], tempering.Tempered]:
    """With the experts' choices fixed: the rows that move the likelihood, and their posterior."""

    def with_rows(rows: Sequence[int], values: np.ndarray) -> np.ndarray:
        theta = np.repeat(fixed[:, None], values.shape[1], axis=1)
        theta[list(rows)] = values
        return theta

    probes = priors.draw(likelihood.used[free].tolist(), _PROBES, 0)
    start, rows = likelihood(with_rows(free, probes)), []
    for k, row in enumerate(free):
        moved = probes.copy()
        moved[k] = np.roll(moved[k], 1)
        if not np.allclose(likelihood(with_rows(free, moved)), start, rtol=1e-13, atol=0):
            rows.append(row)
    if len(rows) > FIGURE_PARAMETERS:
        raise InputError(
            f"The records would update {len(rows):,} figures together, and the limit is {FIGURE_PARAMETERS}.",
            "Give some as plain numbers.",
        )
    if not rows:
        return [], tempering.Tempered(
            Posterior(np.zeros(0), np.zeros((0, KEPT_DRAWS)), np.zeros((0, BATCHES)), 0.0), float(start[0])
        )
    scales = [priors.distributions[i].normal_scale() for i in likelihood.used[rows].tolist()]

    def values(scores: np.ndarray) -> np.ndarray:
        return np.array([scale(own) for scale, own in zip(scales, scores, strict=True)])

    positive = (priors.draw(likelihood.used[rows].tolist(), 200, 0) >= 0).all(axis=1)

    def heps(figures: np.ndarray) -> np.ndarray:
        """The HEP of a context without records is about proportional to its figures."""
        return np.vstack([likelihood.heps(with_rows(rows, figures)), figures[positive]])

    return rows, tempering.sample(values, lambda figures: likelihood(with_rows(rows, figures)), heps, len(rows), rng)
