"""The answers that a model rules out, given the others."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..core.answers import Answers
from ..core.network import Evidence
from ..inference import advice
from ..inference.engine import ImpossibleError
from ..views.describe import label
from .subject import Subject

_MOST_WAYS_OUT = 12


def can_conflict(model: Subject) -> bool:
    """Whether the model rules out any combination of answers."""
    network, nodes = model.network, advice.answerable_nodes(model.spec, model.network)
    return not (network.helpers or all(node in network.tables and network.tables[node].values.all() for node in nodes))


def impossible(model: Subject, evidence: Answers) -> dict[str, dict[str, str]]:
    """By node and state: why that answer could not stand beside the others."""
    if not can_conflict(model):
        return {}
    network, nodes = model.network, advice.answerable_nodes(model.spec, model.network)
    sure = {node: answer for node, answer in {**network.assumed, **evidence}.items() if isinstance(answer, int)}
    reasons: dict[str, dict[str, str]] = {}
    for known in _possible_parts(model, sure):
        for node, heps in advice.alternatives(model.engine, known, nodes).items():
            for i in np.flatnonzero(np.isnan(heps)).tolist():
                if (state := network.states[node][i]) not in reasons.setdefault(node, {}):
                    reasons[node][state] = _why(model, node, model.engine.conflict({**known, node: i}))
    return {node: by_state for node, by_state in reasons.items() if by_state}


def _possible_parts(model: Subject, answers: Evidence) -> Iterator[Evidence]:
    """The answers if they can hold together, or else what is left of them after each way out of their conflicts."""
    waiting, ways_out = [answers], 0
    for part in waiting:
        try:
            model.engine.posterior((), part)
        except ImpossibleError as error:
            fewer = ({node: state for node, state in part.items() if node != dropped} for dropped in error.answers)
            waiting += [rest for rest in fewer if rest not in waiting and len(waiting) < 10 * _MOST_WAYS_OUT]
        else:
            yield part
            if (ways_out := ways_out + 1) == _MOST_WAYS_OUT:
                return


def _why(model: Subject, node: str, error: ImpossibleError) -> str:
    others: Mapping[str, str] = {other: state for other, state in error.answers.items() if other != node}
    beside = "; ".join(f"{label(model, other)}: {state.replace('_', ' ')}" for other, state in others.items())
    state = error.answers[node].replace("_", " ")
    return f"“{state}” is impossible together with {beside}." if others else f"The model rules “{state}” out."
