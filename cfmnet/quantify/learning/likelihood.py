"""The likelihood of records, over every parameter that they bear on. docs/methods/learning.md has the account.

A record's likelihood is Pr(its answers and its outcome). Where its context was chosen, as a drill's is, that is
divided by Pr(its answers), as the tables that do not learn from answers give it.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.distributions import Distribution, Domain
from ...core.errors import first_true
from ...core.graphs import reach
from ...core.network import Network
from ...core.panels import expert_cases
from ...core.parameters import Parameters
from ...core.records import RecordError, Records
from ...core.tables import Linear, values_of
from ...kinds.dirichlet import is_dirichlet
from .circuit import Cells, Circuit, Program
from .record_chances import RecordChances, record_chances
from .record_evidence import RecordEvidence, record_evidence

_PROBES, _WATCHED = 48, 8
_CHUNK_CELLS = 2**19


class Observed(NamedTuple):
    """Some records, and what they are evidence of."""

    records: Records
    contexts: bool = False
    """Whether their contexts came as they do in the plant, and so tell how often each occurs."""
    outcomes: bool = True


def equation_tables(network: Network, records: Sequence[Records]) -> list[str]:
    """The tables whose figures learn from any record. An equation says how a cause acts, in a drill too."""
    behind = reach(network.parents, [network.failure[0], *(node for batch in records for node in batch.nodes)])
    return [
        node
        for node, kind in network.kinds.items()
        if node in behind and node not in network.missing and kind.equation and kind.equation.learns_figures
    ]


class RecordModel:
    """A network, ready to give the probabilities of records."""

    def __init__(self, network: Network, batches: Sequence[Records]) -> None:
        self._written, self._target = network, network.failure[0]
        self._network, self._parts = _factorised(network)
        causes = [self._target, *equation_tables(network, batches)]
        self._mechanisms = {part for node in causes for part in self._parts[node]}
        """The tables that say how causes act, as opposed to how often they are present."""
        self.of_frequencies = self._frequency_parameters()
        self.priors = as_priors(network.parameters, np.flatnonzero(~self.of_frequencies))
        """The parameters, each in the form in which it would learn."""
        self._probes = _probes(self.priors)
        self._circuit = Circuit(lambda positions: self._probes[positions], _PROBES)

    # The parameters

    def _frequency_parameters(self) -> np.ndarray:
        """Flags those that only say how often contexts occur."""
        flags = np.zeros(len(self._network.parameters), dtype=bool)
        for node, table in sorted(self._network.tables.items(), key=lambda item: item[0] in self._mechanisms):
            if table.link:
                flags[table.link.used()] = node not in self._mechanisms
        return flags

    def learns(self, position: int) -> bool:
        """Whether records may move a parameter."""
        distribution = self.priors.distributions[position]
        return distribution.uncertain and distribution.as_prior() is not None

    def scales_heps(self, positions: np.ndarray) -> np.ndarray:
        """Flags the figures that the HEP of some context is about proportional to."""
        is_real = [self.priors.distributions[i].domain is Domain.REAL for i in positions.tolist()]
        return np.asarray(~(self.of_frequencies[positions] | is_real))

    def probes(self, positions: np.ndarray) -> np.ndarray:
        """Widely different values of these parameters."""
        return np.asarray(self._probes[positions])

    # The terms

    def _chances(self, evidence: RecordEvidence, without: Collection[str] = ()) -> RecordChances:
        needed = reach(self._network.parents, [self._target, *evidence.codes])
        nodes = [node for node in self._network.parents if node in needed and node not in without]
        return record_chances(self._circuit, self._network, nodes, evidence)

    def _outcome_chances(self, evidence: RecordEvidence, rows: np.ndarray) -> RecordChances:
        """`rows` picks from all records with a failure, and then all with a success."""
        failure, states = self._network.failure[1], len(self._network.states[self._target])
        passed, record = np.divmod(rows, evidence.size)
        if states == 2:
            return self._chances(evidence.with_outcomes(self._target, record, np.where(passed, 1 - failure, failure)))
        outcomes = evidence.with_outcomes(self._target, record, np.where(passed, -1, failure))
        allowed = (np.arange(states) == failure)[:, None] != passed.astype(bool)
        return self._chances(outcomes._replace(weights={**outcomes.weights, (self._target,): allowed * 1.0}))

    def record_heps(
        self, records: Records, parameters: Sequence[Parameters], draws: int
    ) -> tuple[np.ndarray, list[np.ndarray]]:
        """The parameters behind the records; and by each set of distributions, each record's HEP in so many draws."""
        chances = self._outcome_chances(record_evidence(self._written, records), np.arange(2 * len(records.trials)))
        terms = np.unique(chances.powers.indices)
        program, powers, heps = self._circuit.program(terms), chances.powers[:, terms], []
        used = program.parameters()
        for distributions in parameters:
            theta = distributions.draw(used.tolist(), draws, 0)
            logs = np.hstack([powers @ part for part in _logs(program, used, theta)])
            failed, passed = np.split(np.maximum(logs + chances.log_scale[:, None], -1e4), 2)
            heps.append(np.exp(failed - np.logaddexp(failed, passed)))
        return used, heps


class Likelihood(RecordModel):
    """`beta_counts` has the part that a conjugate update takes in, and calling it gives the logarithm of the rest."""

    def __init__(self, network: Network, observed: Sequence[Observed]) -> None:
        super().__init__(network, [part.records for part in observed])
        powers = [part for given in observed if len(given.records.trials) for part in self._powers(given)]
        self._power = np.zeros(self._circuit.size)
        for part in powers:
            self._power[: len(part)] += part
        self.beta_counts = np.zeros((2, len(self.priors)))
        """For each parameter p: the powers of p and of 1 - p."""
        for cells in self._circuit.cell_layers:
            self._take_conjugate(cells)
        counted = np.flatnonzero(self.beta_counts.any(axis=0)).tolist()
        self.beta_counts[:, [i for i in counted if not self.learns(i)]] = 0
        terms = np.flatnonzero(self._power)
        self._program, self._power = self._circuit.program(terms), self._power[terms]
        self._watched = self._circuit.program(terms[np.argsort(-abs(self._power), kind="stable")[:_WATCHED]])
        self.used = self._program.parameters()
        """The positions of the parameters that the rest may depend on."""

    @property
    def work(self) -> int:
        """How many terms each value of it takes."""
        return self._program.size

    def _powers(self, observed: Observed) -> list[np.ndarray]:
        """How often each term is a factor of the likelihood. What divides it counts as negative."""
        records = observed.records
        evidence = record_evidence(self._written, records)
        if not observed.outcomes:
            return [records.trials @ self._chances(evidence, self._parts[self._target]).powers]
        counts = np.concatenate([records.failures, records.trials - records.failures])
        rows = np.flatnonzero(counts)
        chances = self._outcome_chances(evidence, rows)
        if (row := first_true(np.isinf(chances.log_scale))) is not None:
            passed, record = divmod(int(rows[row]), evidence.size)
            problem = f"The model holds a {'success' if passed else 'failure'} impossible here."
            raise RecordError(record, problem, "Correct the record, or the model's figures.", failed=not passed)
        powers = [counts[rows] @ chances.powers]
        if not observed.contexts and (self.of_frequencies & self.priors.uncertain).any():
            powers.append(-(records.trials @ self._chances(evidence, self._mechanisms).powers))
        return powers

    def _take_conjugate(self, cells: Cells) -> None:
        """A cell that is a multiple of p, of 1 - p, or of a product of such, only adds to the counts."""
        power = np.maximum(self._power[cells.terms], 0)
        position = cells.link.parameter[cells.column]
        if isinstance(cells.link, Linear):
            hit, miss = (part[cells.column, cells.state] for part in (cells.link.hit, cells.link.miss))
            position, of_p, of_rest = position[:, None], (miss == 0)[:, None], (hit == 0)[:, None]
        elif is_dirichlet(cells.link):
            step = np.arange(position.shape[1])
            of_p, of_rest = step == cells.state[:, None], step < cells.state[:, None]
        else:
            return
        power = power * (of_p | of_rest).any(axis=1)
        for counts, flags in zip(self.beta_counts, (of_p, of_rest), strict=True):
            np.add.at(counts, position.ravel(), (power[:, None] * flags).ravel())
        self._power[cells.terms] -= power

    def some_chances(self, theta: np.ndarray) -> np.ndarray:
        """The probabilities of a few of the commonest records, up to factors."""
        return self._watched(values_of(self.used, theta), theta.shape[1])

    def __call__(self, theta: np.ndarray) -> np.ndarray:
        """One value a draw. `theta` has a row for each of `used`."""
        return np.concatenate([self._power @ logs for logs in _logs(self._program, self.used, theta)])


def _logs(program: Program, positions: np.ndarray, theta: np.ndarray) -> Iterator[np.ndarray]:
    """The logarithms of a program's terms, for as many draws at a time as keep memory small."""
    step = max(_CHUNK_CELLS // program.size, 16)
    for start in range(0, theta.shape[1], step):
        chunk = theta[:, start : start + step]
        terms = program(values_of(positions, chunk), chunk.shape[1])
        yield np.log(np.maximum(terms, 1e-300, out=terms), out=terms)


def _probes(priors: Parameters) -> np.ndarray:
    """From near the priors' means, where no cap hides a difference, to where very many records could lead."""
    probes = np.repeat(priors.mean[:, None], _PROBES, axis=1)
    offsets = np.random.default_rng(0).standard_normal(probes.shape) * np.geomspace(0.5, 8, _PROBES)
    for domain in Domain:
        rows = np.array([prior.uncertain and prior.domain is domain for prior in priors.distributions], dtype=bool)
        probes[rows] = domain.bounded(np.clip(domain.unbounded(probes[rows]), -16, 16) + offsets[rows])
    cases = expert_cases(priors, list(priors.experts))[1]
    probes[list(priors.experts)] = cases[np.arange(_PROBES) % len(cases)].T
    return probes


def as_priors(parameters: Parameters, which: np.ndarray) -> Parameters:
    """The parameters, with these in the form in which they learn."""
    priors: dict[int, Distribution] = {
        i: parameters.distributions[i].as_prior() or parameters.distributions[i] for i in which.tolist()
    }
    return parameters.replaced(priors)


def _factorised(network: Network) -> tuple[Network, dict[str, list[str]]]:
    """The network with a chain for each table that is one, and for each node the tables that stand for its own."""
    parts = {node: [node] for node in network.parents}
    for node, formula in network.formulas.items():
        if formula.recipe.factorises:
            built = network.given({}, [node])
            parts[node] += sorted(built.helpers - network.helpers)
            network = built
    return network, parts
