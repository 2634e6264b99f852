"""Each node's probabilities given some answers, as a picture of the network shows them."""

from typing import NamedTuple

import numpy as np

from ..core.answers import Answers
from ..inference.diagnosis import computable
from ..inference.unsure import settle
from .subject import Subject


class NodeProbabilities(NamedTuple):
    """Of the nodes that have a table."""

    evidence: Answers
    marginals: dict[str, np.ndarray]
    """By node. A node is left out if the model lacks the numbers for it."""
    fixed: dict[str, str]
    """For each node whose state is certain: whether it is `given` or `assumed`."""


def node_probabilities(model: Subject, evidence: Answers, *, reduced: bool = False) -> NodeProbabilities:
    """For the nodes of the expanded network, or of the `reduced` one."""
    network = model.network
    drawn = model.structure.parents if reduced else model.compiled.causes
    nodes = [node for node in drawn if node in network.parents]
    target = network.target[:1] if network.target else ()
    engine, known = settle(model.engine, {**network.assumed, **evidence}, later=target)
    fixed = {node: "given" if node in evidence else "assumed" for node in nodes if node in known}
    if not nodes:
        return NodeProbabilities(evidence, {}, fixed)
    unknown = computable(engine.network, [node for node in nodes if node not in known], known)
    return NodeProbabilities(evidence, engine.marginals(known, [*fixed, *unknown]), fixed)
