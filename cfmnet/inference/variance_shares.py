"""What makes a HEP uncertain, and how much of its variance each source explains."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.graphs import connected
from ..core.names import listed
from ..core.notes import Note
from ..core.parameters import Parameters
from ..core.streams import Stream
from . import queries
from .draws import drawn_parameters, posterior_draws
from .engine import Engine
from .sensitivity import shares
from .uncertainty import check_sampling, shortfall

SAME = 1e-9
_MOST_PARAMETERS = 200


class Driver(NamedTuple):
    """A source of the HEP's uncertainty: one parameter, or a panel of experts."""

    name: str
    share: float
    """Of the HEP's variance, beyond what the larger sources explain."""
    positions: tuple[int, ...]
    """Of its parameters. A panel has one for each expert."""
    is_panel: bool


def drivers(engine: Engine, answers: Answers, samples: int, seed: int) -> tuple[list[Driver], Note | None]:
    """Those with the largest share first. Beside them comes the note on fewer draws than were asked for, if any."""
    check_sampling(samples, seed)
    engine, evidence = queries.situation(engine, answers)
    (target, failure), parameters = engine.network.failure, drawn_parameters(engine, evidence)
    bearing = np.nan_to_num(shares(engine, (target, failure), evidence), nan=1) * parameters.uncertain
    drawn, different, _ = posterior_draws(engine, target, evidence, samples, seed)
    possible = drawn.sum(axis=0) > 0
    heps = drawn[failure, possible]
    if not len(heps) or np.ptp(heps) <= SAME * heps.max():
        return [], None
    sources = _sources(parameters, bearing)
    positions = [i for source in sources for i in source]
    theta = parameters.draw(positions, len(possible), seed)
    theta = theta if possible.all() else theta[:, possible]
    row_of = {position: row for row, position in enumerate(positions)}
    varying = np.ptp(theta, axis=1) > 0
    rows = {source: [row_of[i] for i in source if varying[row_of[i]]] for source in sources}
    sources = [source for source in sources if rows[source]]
    explained = _explained(theta, heps, [rows[source] for source in sources])
    # Contexts that lie at one quantile move as one, so they divide their share by how far each moves the HEP.
    tied: dict[Stream, dict[int, float]] = {}
    for k, (i, *_) in enumerate(sources):
        if stream := parameters.quantile_stream(i):
            tied.setdefault(stream, {})[k] = float(bearing[i] * (theta[row_of[i]] / parameters.mean[i]).std())
    for moves in tied.values():
        whole = sum(explained[k] for k in moves) / sum(moves.values())
        for k, move in moves.items():
            explained[k] = whole * move
    ranked = [
        Driver(_name(parameters, source), share, source, source[0] in parameters.experts)
        for source, share in zip(sources, explained, strict=True)
    ]
    return sorted(ranked, key=lambda driver: -driver.share), shortfall(samples, len(heps), different)


def _sources(parameters: Parameters, bearing: np.ndarray) -> list[tuple[int, ...]]:
    """The panels and the other parameters that bear on the HEP. Panels with an expert in common count as one."""
    panels = [panel for panel in parameters.panels if bearing[list(panel)].max() > 1e-12]
    groups = connected([[parameters.experts[i] for i in panel] for panel in panels])
    others = [i for i in np.argsort(-bearing).tolist() if bearing[i] > 1e-12 and i not in parameters.experts]
    return [
        *(tuple(i for k in group for i in panels[k]) for group in groups),
        *((i,) for i in others[:_MOST_PARAMETERS]),
    ]


def _name(parameters: Parameters, source: Sequence[int]) -> str:
    if source[0] not in parameters.experts:
        return parameters.names[source[0]]
    return f"the panel ({listed(dict.fromkeys(parameters.experts[i] for i in source), 6)})"


def _explained(theta: np.ndarray, heps: np.ndarray, sources: Sequence[Sequence[int]]) -> list[float]:
    """Forward regression of the HEP on the rows of `theta`: what each source adds to R², the largest taken first.

    What two sources both explain is counted once, so the shares add up to 1 at most.
    """
    standard = np.vstack([theta, heps])
    # Scaled first, since the square of a tiny probability underflows.
    standard /= np.maximum(abs(standard).max(axis=1, keepdims=True), 1e-300)
    standard -= standard.mean(axis=1, keepdims=True)
    standard /= np.maximum(np.linalg.norm(standard, axis=1, keepdims=True), 1e-300)
    covariance = standard @ standard.T

    def gain(source: int) -> float:
        rows = sources[source]
        if len(rows) == 1:
            variance = covariance[rows[0], rows[0]]
            return float(covariance[rows[0], -1] ** 2 / variance) if variance > SAME else 0.0
        wanted = [*rows, -1]
        return float(covariance[-1, -1] - _given(covariance[np.ix_(wanted, wanted)], range(len(rows)))[-1, -1])

    explained, waiting = [0.0] * len(sources), list(range(len(sources)))
    while waiting:
        waiting.remove(largest := max(waiting, key=gain))
        explained[largest] = max(min(gain(largest), 1 - sum(explained)), 0.0)
        covariance = _given(covariance, sources[largest])
    return explained


def _given(covariance: np.ndarray, rows: Sequence[int]) -> np.ndarray:
    """The covariance that is left once these variables are regressed out."""
    for row in rows:
        if covariance[row, row] > SAME:
            covariance = covariance - np.outer(covariance[row], covariance[row]) / covariance[row, row]
    return covariance
