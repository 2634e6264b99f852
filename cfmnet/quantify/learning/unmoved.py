"""What a batch of records left as it was. Nothing in a user's table may be passed over in silence."""

import numpy as np

from ...core.graphs import requisite
from ...core.names import counted, listed
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.records import Records, distinct_rows
from ...core.wording import option
from .frequencies import answered_nodes
from .likelihood import equation_tables

_MOST_PATTERNS = 500


def unmoved_notes(prior: Network, after: Network, records: Records, frequencies: bool, idle_trials: int) -> list[Note]:
    """`idle_trials` were in contexts whose HEP is a fixed number."""
    notes = []
    if idle_trials:
        problem = f"{counted(idle_trials, 'trial')} changed no HEP, since their contexts' HEPs are fixed numbers."
        notes.append(Note(Topic.DATA, problem, "Give those figures distributions."))
    if prior.fitted:
        return notes + _idle_columns(prior, records, [])
    equations = equation_tables(prior, [records])
    tables = [node for node in answered_nodes([records]) if node not in equations and _has_chances(prior, node)]
    if frequencies:
        added = (node for node in after.tables if node not in (after.outcome, *equations) and after.tables[node].link)
        learned = [node for node in added if node in after.visible]
        if learned:
            problem = f"The records also tell how often the states of {listed(learned, 6)} occur, with uncertainty."
            notes.append(Note(Topic.DATA, problem))
        if fixed := [node for node in tables if node not in learned]:
            problem = f"The records did not move {listed(fixed, 6)}, whose figures are plain numbers."
            notes.append(Note(Topic.DATA, problem, "Give those figures distributions."))
        return notes + _idle_columns(prior, records, [*equations, *learned])
    if tables:
        problem = (
            f"The answers did not move the probabilities of {listed(tables, 6)}, since drills are chosen and do not "
            "tell how often a context occurs."
        )
        notes.append(Note(Topic.DATA, problem, f"If these records do, add {option('frequencies', True)}."))
    return notes + _idle_columns(prior, records, equations)


def _has_chances(network: Network, node: str) -> bool:
    """Whether its table has numbers that are not all 0 or 1."""
    return node not in network.missing and (
        node in network.formulas or bool((network.tables[node].values.max(axis=-1) < 1).any())
    )


def _idle_columns(network: Network, records: Records, learning: list[str]) -> list[Note]:
    """A column changes nothing if, in every record, the other answers cut it off from the tables that learn."""
    first = distinct_rows(list(np.clip(records.codes.T, -2, 0)), len(records.trials))[0]
    idle = set(records.nodes)
    for row in first[:_MOST_PATTERNS]:
        given = {node for node, code in zip(records.nodes, records.codes[row], strict=True) if code != -1}
        given |= {node for node, factor in zip(records.nodes, records.factors[row], strict=True) if factor != 1}
        sure = {node for node, code in zip(records.nodes, records.codes[row], strict=True) if code >= 0}
        asked = [network.failure[0], *learning, *(parent for node in learning for parent in network.parents[node])]
        bearing = requisite(network.parents, [node for node in asked if node not in sure], sure)
        idle -= given & {*asked, *bearing, *(parent for node in bearing for parent in network.parents[node])}
        if not idle:
            return []
    if not idle or len(first) > _MOST_PATTERNS:
        return []
    names = listed(node for node in records.nodes if node in idle)
    problem = f"These columns changed nothing, since they are empty or the others tell all that matters: {names}."
    return [Note(Topic.DATA, problem)]


def observed_warnings(prior: Network, records: Records, frequencies: bool) -> list[Note]:
    """Drills move the equation of a PIF whose state they give. That is wrong if they set the state."""
    answered = answered_nodes([records])
    if frequencies or not (nodes := [node for node in equation_tables(prior, [records]) if node in answered]):
        return []
    problem = (
        f"The answers moved the figures of {listed(nodes, 6)}, since an equation says how causes act. That holds if "
        "the state was observed, and not if the drills set it."
    )
    return [Note(Topic.DATA, problem, "To hold such a table, give its figures as plain numbers.")]
