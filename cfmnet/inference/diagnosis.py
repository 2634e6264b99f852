"""What a failure says of its causes."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.names import listed
from ..core.network import Evidence, Network
from ..core.notes import Note, Topic
from ..core.wording import command
from . import queries
from .averaged_out import by_bayes
from .engine import Engine
from .unsure import settle


class Cause(NamedTuple):
    """One state of an open node, before and after a failure."""

    node: str
    state: str
    prior: float
    posterior: float
    interval: tuple[float, float] | None = None
    """The 5th and 95th percentile of the posterior, where they were worked out."""

    @property
    def raised(self) -> bool:
        """Whether a failure makes this state more likely, by more than rounding."""
        return self.posterior - self.prior > 1e-12

    def in_words(self, failures: Collection[str]) -> str:
        """The state. For the nodes of a study that are `failures`, yes and no would say too little."""
        return {"yes": "fails", "no": "succeeds"}[self.state] if self.node in failures else self.state


class RankedCauses(NamedTuple):
    """The causes, ranked by posterior minus prior."""

    hep: float
    causes: list[Cause]
    undiagnosed: list[str]
    """The open nodes that lack frequencies."""
    notes: Sequence[Note] = ()
    """What is to be said of the intervals."""

    def checked(self) -> list[Note]:
        """A warning of the nodes that were left out; an error if that is all of them."""
        if not self.undiagnosed:
            return []
        if not self.causes:
            raise InputError(needs_frequencies(self.undiagnosed))
        return [needs_frequencies(self.undiagnosed)]


def computable(network: Network, nodes: Sequence[str], observed: Evidence) -> list[str]:
    """The nodes whose posterior needs no missing number."""
    if not queries.lacking(network, nodes, observed):
        return list(nodes)
    return [node for node in nodes if not queries.lacking(network, [node], observed)]


def ranked_causes(network: Network, before: Mapping[str, np.ndarray], after: Mapping[str, np.ndarray]) -> list[Cause]:
    """Every state of some nodes, with the states that a failure makes more likely first."""
    if not before:
        return []
    prior, posterior = (np.concatenate([chances[node] for node in before]) for chances in (before, after))
    states = [(node, state) for node in before for state in network.states[node]]
    order = np.argsort(-(posterior - prior).round(14), kind="stable")
    figures = zip(order.tolist(), prior[order].tolist(), posterior[order].tolist(), strict=True)
    return [Cause(states[i][0], states[i][1], *chances) for i, *chances in figures]


def diagnose(engine: Engine, answers: Answers) -> RankedCauses:
    """The causes of a failure among the nodes that are still open or unsure."""
    target, failure = engine.network.failure
    answers = {node: answer for node, answer in answers.items() if (node, answer) != (target, failure)}
    if target in answers:
        raise InputError("A diagnosis takes the failure as given.", f"Drop the answer for {target}.")
    hep = queries.hep(engine, answers)
    if hep == 0:
        raise InputError("With these answers the model rules a failure out, so it has no causes.", "Drop an answer.")
    engine, evidence = settle(engine, queries.with_defaults(engine.network, answers))
    network = engine.network
    unsettled = [node for node in network.visible if node != target and not isinstance(answers.get(node), int)]
    nodes = computable(network, [node for node in unsettled if node not in evidence], {**evidence, target: failure})
    nodes = computable(network, nodes, evidence)
    before, after = (
        engine.marginals(known, nodes) if nodes else {} for known in (evidence, {**evidence, target: failure})
    )
    after |= by_bayes(engine, evidence, (target, failure), before)
    return RankedCauses(hep, ranked_causes(network, before, after), [node for node in unsettled if node not in before])


def needs_frequencies(nodes: Sequence[str]) -> Note:
    """Why these nodes are not diagnosed."""
    return Note(
        Topic.UNFINISHED,
        f"A diagnosis needs to know how often each state occurs, and the model has no frequencies for {listed(nodes)}.",
        f"Give them 'probabilities' in the model, or learn them with {command('learn', 'frequencies')}.",
        page_fix="Give them in the model's file, or learn them from records.",
    )
