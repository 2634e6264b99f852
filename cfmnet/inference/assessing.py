"""A HEP with its uncertainty, and the notes on what it rests on: assumptions, placeholders and data."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..core.figures import percent
from ..core.kind import Basis, Support
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import counted, listed, spelled
from ..core.network import Evidence
from ..core.records import distinct_rows
from . import queries
from .engine import Engine, row_evidence
from .sensitivity import cases_that_lean_on, shares
from .uncertainty import Uncertainty, uncertainty


class Assessed(NamedTuple):
    """A HEP, and all that goes with it."""

    hep: float
    spread: Uncertainty
    data: Support | None
    notes: list[str]


def assess(engine: Engine, evidence: Evidence, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> Assessed:
    """The HEP for some answers, as every command and page gives it."""
    network = engine.network
    hep = queries.hep(engine, evidence)
    spread = uncertainty(engine, network.failure, queries.with_defaults(network, evidence), samples, seed)
    said = [*notes(engine, evidence), *filter(None, [spread.shortfall])]
    return Assessed(hep, spread, network.method.support(evidence), said)


def notes(engine: Engine, evidence: Evidence, *, interval: bool = True) -> list[str]:
    """All that must be said beside the HEP for this evidence, and beside its `interval` where that is shown."""
    full = queries.with_defaults(engine.network, evidence)
    engine = engine.given(full, engine.network.failure[:1])
    network, parameters = engine.network, engine.network.parameters
    share = shares(engine, network.failure, full)
    assumed = network.assumptions(evidence)
    said = [f"Assumed, since unanswered: {spelled(assumed)}."] if assumed else []
    said += network.notes
    leaned_on: dict[str, list[int]] = {}
    for i, why in parameters.placeholders.items():
        if share[i] > 1e-12:
            leaned_on.setdefault(why, []).append(i)
    for why, which in leaned_on.items():
        names = listed((parameters.names[i] for i in which), 2, "; ")
        said.append(
            f"{percent(min(share[which].sum(), 1)).capitalize()} of this HEP rests on a placeholder, {names}: {why}"
        )
    if interval and parameters.uncertain.any() and (fixed := min(share[~parameters.uncertain].sum(), 1)) >= 0.005:
        said.append(f"{percent(fixed).capitalize()} of this HEP rests on point values, which its interval leaves out.")
    basis = Basis(network, full, share, interval)
    return said + [note for kind in network.kinds.values() for note in kind.notes(basis)]


def notes_with_data(engine: Engine, evidence: Evidence, *, interval: bool = True) -> list[str]:
    """The notes, for a result that does not itself show how much data stands behind it."""
    data = engine.network.method.support(evidence)
    matches = [f"The evidence matches {support_in_words(data)}."] if data else []
    return matches + notes(engine, evidence, interval=interval)


def support_in_words(data: Support) -> str:
    """`3 failures in 40 trials, in 2 contexts`."""
    failures, trials = counted(data.failures, "failure"), counted(data.trials, "trial")
    return f"{failures} in {trials}, in {counted(data.contexts, 'context')}"


def case_support(engine: Engine, codes: Mapping[str, np.ndarray], count: int) -> dict[str, np.ndarray]:
    """For a table of cases: the matching contexts, failures and trials by row, if the model has counts to match."""
    method = engine.network.method
    if method.support({}) is None:
        return {}
    first, group = distinct_rows(list(codes.values()), count)
    columns = np.array([method.support(row_evidence(codes, row)) for row in first.tolist()])[group].T
    return {f"matching_{name}": column for name, column in zip(Support._fields, columns, strict=True)}


def case_spreads(
    engine: Engine, codes: Mapping[str, np.ndarray], count: int, samples: int, seed: int
) -> tuple[dict[str, np.ndarray], list[str]]:
    """The percentiles and the error factor by row, each as that case would get alone, and any note on the draws."""
    first, group = distinct_rows(list(codes.values()), count)
    words = ("p05", "p50", "p95", "error_factor")
    columns, shortfalls = np.empty((len(words), len(first)), dtype=object), {}
    for i, row in enumerate(first.tolist()):
        spread = uncertainty(engine, engine.network.failure, row_evidence(codes, row), samples, seed)
        columns[:, i] = [getattr(spread, word) for word in words]
        if spread.shortfall:
            shortfalls[len(spread.samples)] = spread.shortfall
    return dict(zip(words, columns[:, group], strict=True)), [shortfalls[min(shortfalls)]] if shortfalls else []


def case_caveats(engine: Engine, codes: Mapping[str, np.ndarray], count: int) -> Iterator[tuple[str, np.ndarray]]:
    """For a table of cases: each caveat, and the rows that it holds for."""
    parameters = engine.network.parameters
    for i in parameters.placeholders:
        yield f"rests on a placeholder, {parameters.names[i]}", cases_that_lean_on(engine, i, codes, count)
