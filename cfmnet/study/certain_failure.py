"""The answers under which a task's model says that it cannot succeed."""

from functools import lru_cache

from ..core.answers import Unsure
from ..core.errors import InputError
from ..core.figures import figure
from ..core.names import listed
from ..inference.engine import Engine
from ..inference.queries import situation

CERTAIN = 0.9999
"""A method's HEP of 1 is a distribution whose mean is just below 1."""
_NOTABLE_SHARE = 0.01
"""Of a task's failures."""


@lru_cache(maxsize=4096)
def certain_failure(engine: Engine, answers: frozenset[tuple[str, int | Unsure]]) -> str:
    """In words: these answers, or the states that they leave possible, with which the HEP is 1. Otherwise empty."""
    given, model = dict(answers), engine.network
    try:
        built, evidence = situation(engine, given)
    except InputError:  # A task that is not filled in has no HEP to doubt.
        return ""
    target, failure = model.failure
    hep = float(built.posterior((target,), evidence)[failure])
    if hep >= CERTAIN:
        unusual = [
            f"{node}={model.states[node][evidence[node]]}"
            for node in model.visible
            if node in evidence and evidence[node] != model.usual(node)
        ]
        return f"its model gives a HEP of 1{f' with {listed(unusual, 4)}' if unusual else ''}"
    cases = []
    for node in model.visible:
        if node not in evidence and (node in given or node in model.parents[target]):
            joint = built.posterior((node, target), evidence)
            cases += [
                f"{node}={state} (probability {figure(chance)})"
                for state, chance, fails in zip(model.states[node], joint.sum(axis=1), joint[:, failure], strict=True)
                if fails >= CERTAIN * chance and fails > _NOTABLE_SHARE * hep
            ]
    return f"its model gives a HEP of 1 with {listed(cases, 4)}" if cases else ""
