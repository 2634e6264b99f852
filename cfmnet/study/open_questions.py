"""The questions of a task that still want an answer."""

from functools import lru_cache

import numpy as np

from ..core.answers import Unsure
from ..core.errors import InputError
from ..core.graphs import requisite
from ..inference import advice, queries
from ..inference.engine import Engine
from ..inference.variance_shares import SAME
from .sharing import Sharer
from .tasks import Task


def open_questions(task: Task) -> list[str]:
    """Those without an answer that could move the HEP, whether it is assumed or left open.

    So not one that a tree skips, or one behind a PIF that is rated directly. Nor an attribute of a catalogue, which is
    absent unless the analyst picks it.
    """
    if not (model := task.model):
        return []
    settled = _settled_by_sharing(task.sharer) if task.sharer else ()
    askable = tuple(node for node in advice.askable(model.spec, model.engine.network) if node not in settled)
    return _open_questions(model.engine, askable, frozenset(task.answers.items()))


def _settled_by_sharing(sharer: Sharer) -> set[str]:
    """A linked node is asked as the shared one that it follows. Frequencies that the study gives are its answer."""
    by_the_study = (node for node, name in sharer.names.items() if sharer.definitions[name].task is None)
    return {*sharer.links, *(node for node in by_the_study if node not in sharer.network.missing)}


@lru_cache(maxsize=4096)
def _open_questions(engine: Engine, askable: tuple[str, ...], given: frozenset[tuple[str, int | Unsure]]) -> list[str]:
    network, answers = engine.network, dict(given)
    bearing = requisite(network.parents, network.failure[:1], answers).difference(answers)
    nodes = [node for node in askable if node in bearing]
    known = {**network.assumed, **answers}
    needed = queries.lacking(network, network.failure[:1], known)
    assumed = [node for node in nodes if node in network.assumed and not network.kinds[node].node.group]
    optional = [*assumed, *(node for node in nodes if node not in known and node not in network.missing)]
    wanted = {*needed, *(optional if needed else _moving(engine, known, optional))}
    return [node for node in nodes if node in wanted]


def _moving(engine: Engine, known: dict[str, int | Unsure], nodes: list[str]) -> list[str]:
    """Those whose answers give different HEPs."""
    try:
        alternatives = advice.alternatives(engine, known, nodes) if nodes else {}
    except InputError:  # The answers contradict each other, which is a finding of its own.
        return nodes
    possible = {node: heps[~np.isnan(heps)] for node, heps in alternatives.items()}
    return [node for node, heps in possible.items() if heps.size and np.ptp(heps) > SAME * heps.max()]
