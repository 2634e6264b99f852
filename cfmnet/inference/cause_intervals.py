"""How uncertain a diagnosis is: each state's probability given a failure, over draws of the parameters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.tables import Table
from .diagnosis import Cause, RankedCauses
from .draws import Draws, posterior_draws
from .engine import Engine
from .uncertainty import check_sampling, shortfall
from .unsure import Situation

_ROUNDING = 1e-9
_MOST_NAMED = 4


def with_intervals(
    ranked: RankedCauses, situation: Situation, failure: tuple[str, int], samples: int, seed: int
) -> RankedCauses:
    """The causes with the percentiles of their posteriors. The `situation` has the answers, and not the failure."""
    check_sampling(samples, seed)
    network = situation.engine.network
    if not (network.parameters.uncertain.any() and ranked.causes):
        return without_intervals(ranked, "no uncertain parameter bears on them")
    percentiles, counts = {}, []
    for node in steps("Drawing the causes", list(dict.fromkeys(cause.node for cause in ranked.causes))):
        drawn = _given_failure(situation, node, failure, samples, seed)
        if not (taken := drawn.values.shape[1]):
            return without_intervals(ranked, "the failure has no chance in any draw of the parameters")
        bounds = map(tuple, np.quantile(drawn.values.clip(0, 1), [0.05, 0.95], axis=1).T.tolist())
        percentiles[node] = dict(zip(network.states[node], bounds, strict=True))
        counts.append((taken, drawn.different))
    causes = [cause._replace(interval=percentiles[cause.node][cause.state]) for cause in ranked.causes]
    too_few = shortfall(samples, *min(counts, key=min))
    return ranked._replace(causes=causes, notes=[*filter(None, [too_few]), *_notes(causes)])


def without_intervals(ranked: RankedCauses, reason: str) -> RankedCauses:
    """The causes as they are, with the reason why they have no percentiles."""
    return ranked._replace(notes=[Note(Topic.INTERVAL, f"The causes have no intervals: {reason}.")])


def _given_failure(situation: Situation, node: str, failure: tuple[str, int], samples: int, seed: int) -> Draws:
    """The node's posterior in each draw in which a failure can happen.

    Unsure answers hold before the failure, which then moves them. So the failure is no evidence here: a hidden child
    has the node's state if there is a failure and a last state if there is none, and Bayes' rule follows.
    """
    (target, failed), evidence = failure, situation.evidence
    engine = situation.engine.given(evidence, [node, target])
    network, size, child = engine.network, engine.sizes[node], f"{node}#failed"
    child_state = np.where(np.arange(engine.sizes[target]) == failed, np.arange(size)[:, None], size)
    network = replace(
        network,
        states={**network.states, child: tuple(map(str, range(size + 1)))},
        tables={**network.tables, child: Table((node, target), np.eye(size + 1)[child_state])},
        helpers=network.helpers | {child},
    )
    drawn = posterior_draws(Engine(network), child, evidence, samples, seed)
    joint = drawn.values[:size]
    heps = joint.sum(axis=0)
    return Draws(joint[:, heps > 0] / heps[heps > 0], drawn.different)


def _notes(causes: Sequence[Cause]) -> list[Note]:
    notes = []
    moved = {cause.node for cause in causes if _has_width(cause)}
    fixed = list(dict.fromkeys(cause.node for cause in causes if cause.raised and cause.node not in moved))
    if fixed or not moved:
        which = listed(fixed, _MOST_NAMED) if moved else "any cause"
        problem = (
            f"The draws of the parameters do not move the posterior of {which}. An interval of no width means that "
            "the model gives it no uncertainty, not that it is known."
        )
        notes.append(Note(Topic.INTERVAL, problem))
    if outside := list(dict.fromkeys(cause.node for cause in causes if _lies_outside(cause))):
        problem = (
            f"The posterior lies outside its interval for {listed(outside, _MOST_NAMED)}. It comes from the means, "
            "which a few draws with high HEPs carry; the percentiles count every draw alike."
        )
        notes.append(Note(Topic.INTERVAL, problem))
    return notes


def _has_width(cause: Cause) -> bool:
    return cause.interval is not None and cause.interval[1] - cause.interval[0] > _ROUNDING * cause.interval[1]


def _lies_outside(cause: Cause) -> bool:
    if cause.interval is None:
        return False
    low, high = cause.interval
    return not low * (1 - _ROUNDING) <= cause.posterior <= high * (1 + _ROUNDING)
