"""The HEP before and after a batch of records, in the contexts that the records cover."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.limits import DEFAULT_SAMPLES
from ...core.names import spelled
from ...core.network import Network
from ...core.records import Records, plain_records
from ...inference import assessing, queries
from ...inference.cases import Cases
from ...inference.engine import Engine
from .posterior import for_learning


class HepInterval(NamedTuple):
    """A HEP with its 5th and 95th percentile. Each is None where the model has none."""

    hep: float | None = None
    p05: float | None = None
    p95: float | None = None


class CoveredContext(NamedTuple):
    """The records that give the same answers, and the HEP for those answers."""

    label: str
    evidence: dict[str, Any]
    failures: int
    trials: int
    before: HepInterval
    after: HepInterval


class CoveredContexts:
    """A batch may have 100,000 contexts, so a context's HEPs are worked out only when it is asked for."""

    def __init__(self, before: Network, after: Network, records: Records) -> None:
        self._before, self._after, self._records = for_learning(before), for_learning(after), records
        self._known: dict[int | None, CoveredContext] = {}
        self.failures, self.trials = int(records.failures.sum()), int(records.trials.sum())

    def __len__(self) -> int:
        return len(self._ranked)

    @property
    def has_indicators(self) -> bool:
        """Whether some records only point to a PIF. Their context leaves that PIF open."""
        return bool((self._records.factors != 1).any())

    def first(self, most: int) -> list[CoveredContext]:
        """No evidence, if the model has a HEP for that, and then the contexts with the most trials."""
        engines = Engine(self._before), Engine(self._after)
        unanswered = np.flatnonzero((self._merged.codes == -1).all(axis=1)).tolist()
        rows = [unanswered[0] if unanswered else None, *self._ranked[:most].tolist()]
        for row in rows:
            if row not in self._known:
                self._known[row] = self._context(row, *engines)
        contexts = [self._known[row] for row in rows]
        return [context for context in contexts if context.trials or context.after.hep is not None]

    @cached_property
    def _merged(self) -> Records:
        """One row a context. To answer what the model would assume is the same as to leave it out."""
        records = self._records
        assumed = np.array([self._after.assumed.get(node, -1) for node in records.nodes], dtype=records.codes.dtype)
        codes = np.where(records.codes == assumed, -1, records.codes)
        merged, _ = plain_records(records.nodes, codes, records.failures, records.trials).merged()
        return merged._replace(unsure=records.unsure)

    @cached_property
    def _ranked(self) -> np.ndarray:
        """The rows that have an answer and a trial: by trials, and then by failures."""
        merged = self._merged
        order = np.lexsort((-merged.failures, -merged.trials))
        return np.asarray(order[((merged.codes != -1).any(axis=1) & (merged.trials > 0))[order]])

    def _context(self, row: int | None, before: Engine, after: Engine) -> CoveredContext:
        merged, evidence, failures, trials = self._merged, {}, 0, 0
        if row is not None:
            cases = Cases(dict(zip(merged.nodes, merged.codes.T, strict=True)), len(merged.trials), list(merged.unsure))
            evidence = self._after.spell(cases.answers(row))
            failures, trials = int(merged.failures[row]), int(merged.trials[row])
        return CoveredContext(
            self._label(evidence), evidence, failures, trials, _assessed(before, evidence), _assessed(after, evidence)
        )

    def _label(self, evidence: dict[str, Any]) -> str:
        network = self._after
        if not evidence:
            return "No evidence (all as assumed)" if network.assumed else "No evidence"
        answers_all = network.fitted and evidence.keys() >= set(network.fitted.records.nodes)
        if answers_all and (short := network.method.short_name(spelled(evidence))) != spelled(evidence):
            return f"{short}, and no other factor"
        return spelled(evidence)


def _assessed(engine: Engine, evidence: dict[str, Any]) -> HepInterval:
    """The figures of `assess`; none where the model would refuse these answers, as for want of frequencies."""
    try:
        answers = queries.read_evidence(engine.network, evidence)
        hep, spread = queries.hep(engine, answers), assessing.spread_of(engine, answers, DEFAULT_SAMPLES, 0)
    except InputError:
        return HepInterval()
    return HepInterval(hep, spread.p05, spread.p95)
