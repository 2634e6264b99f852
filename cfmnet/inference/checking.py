"""Checks of a model's numbers against what its words say."""

import itertools
import math
from collections.abc import Mapping

import numpy as np

from ..core.distributions import Domain
from ..core.estimates import family_notes, opinions_of, pooling_warnings
from ..core.figures import figure
from ..core.limits import WRITTEN_ROWS
from ..core.names import spelled
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.schema import Estimate, Parameter, Spec
from .advice import ranked_states
from .engine import Engine
from .mean_tables import with_mean_cells

_MOST_NAMED = 3


def checks(spec: Spec, network: Network) -> tuple[list[Note], list[Note]]:
    """The notes and the warnings that `show` and `elicit` give."""
    probabilities = _probabilities(network)
    notes, warnings = family_notes(_estimates(probabilities)), pooling_warnings(probabilities)
    inversions = _inversions(spec, network)
    if inversions and network.method.equation and (why := network.method.equation.not_monotone):
        # The limits are the author's free text, and are shown too. Where they say this already, once is enough.
        if not any("monoton" in limit.lower() for limit in spec.limits):
            notes.append(Note(Topic.METHOD, f"The method is not monotone: {why}."))
        return notes, warnings
    return notes, [*warnings, *inversions]


def _probabilities(network: Network) -> dict[str, Parameter]:
    """What the file says of each parameter that is a probability."""
    parameters = network.parameters
    return {
        parameters.names[i]: said
        for i, said in parameters.about.items()
        if parameters.distributions[i].domain is Domain.PROBABILITY
    }


def _estimates(probabilities: Mapping[str, Parameter]) -> dict[str, Estimate]:
    estimates: dict[str, Estimate] = {}
    for name, said in probabilities.items():
        estimates[name] = said
        estimates |= {f"{name} ({expert})": opinion for expert, opinion in opinions_of(said).items()}
    return estimates


def _inversions(spec: Spec, network: Network) -> list[Note]:
    """The pairs of the target's rows in which a better state has the higher HEP, the worst first."""
    target, failure = network.outcome, network.method.failure
    if target is None or failure is None or (target in network.formulas and target in network.missing):
        return []
    parents, ranks = network.parents[target], ranked_states(spec, network) if network.target else {}
    if ranks.keys().isdisjoint(parents) or math.prod(len(network.states[p]) for p in parents) > WRITTEN_ROWS:
        return []
    table = with_mean_cells(Engine(network.given({}, [target], whole=True)), [target]).tables[target]
    heps = (
        table.values[..., failure] if table.blank is None else np.where(table.blank, np.nan, table.values[..., failure])
    )
    pairs, by_parent = [], dict[str, int]()
    for axis, parent in enumerate(parents):
        for better, worse in itertools.permutations(range(len(ranks.get(parent, ()))), 2):
            high, low = heps.take([better], axis), heps.take([worse], axis)
            if ranks[parent][better] < ranks[parent][worse] and (wrong := high > low * (1 + 1e-9)).any():
                by_parent[parent] = by_parent.get(parent, 0) + int(wrong.sum())
                ratio = np.where(wrong, high / np.maximum(low, 1e-300), 0).ravel()
                for flat in np.argsort(-ratio)[: min(_MOST_NAMED, wrong.sum())]:
                    row = dict(zip(parents, map(int, np.unravel_index(flat, wrong.shape)), strict=True))
                    pairs.append((ratio[flat], parent, row | {parent: better}, row | {parent: worse}))

    def named(row: dict[str, int]) -> str:
        return f"({spelled(network.spell(row))}) has {figure(heps[tuple(row.values())])}"

    pairs.sort(key=lambda pair: -pair[0])
    warnings = [
        Note(
            Topic.SOURCE,
            f"A better state of {parent} has the higher HEP: {named(better)}, but {named(worse)}.",
            "Check the figures and the ranking.",
        )
        for _, parent, better, worse in pairs[:_MOST_NAMED]
    ]
    if (count := sum(by_parent.values())) > _MOST_NAMED:
        each = ", ".join(f"{n:,} for {parent}" for parent, n in by_parent.items())
        warnings.append(Note(Topic.SOURCE, f"In all, {count:,} pairs of rows run against a ranking: {each}."))
    return warnings
