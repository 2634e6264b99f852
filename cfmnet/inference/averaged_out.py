"""Open parents that a table has averaged out to stay small. Evidence on its node does not reach them through it."""

from collections.abc import Mapping

import numpy as np

from ..core.network import Evidence
from .engine import Engine


def by_bayes(
    engine: Engine, evidence: Evidence, outcome: tuple[str, int], before: Mapping[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """The posterior, given the outcome too, of those nodes in `before` that were averaged out.

    Each state is answered in turn, since a table always follows an answered parent.
    """
    tables = engine.given(evidence, outcome[:1]).network.tables.values()
    after = {}
    for node in {parent for table in tables for parent in table.averaged_out}.intersection(before):
        joint = before[node].copy()
        for state in np.flatnonzero(joint).tolist():
            joint[state] *= engine.posterior(outcome[:1], {**evidence, node: state})[outcome[1]]
        after[node] = joint / joint.sum()
    return after
