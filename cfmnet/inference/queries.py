"""The HEP and posteriors, with the rules on what may be assumed and what must be answered."""

import itertools
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError, at, first_true
from ..core.graphs import requisite
from ..core.names import UNKNOWN, Names, listed, reworded, spelled
from ..core.network import Evidence, Network
from ..core.records import distinct_rows
from ..core.sheet import Column, Sheet
from ..core.wording import command
from .engine import Engine, row_evidence


def read_evidence(network: Network, given: Any) -> dict[str, int]:
    """A mapping, or pairs, of nodes and states as typed. None, NaN and `?` mean unknown."""
    try:
        pairs = [(typed, state) for typed, state in (given.items() if hasattr(given, "items") else given or ())]
    except (TypeError, ValueError):
        raise InputError("Give evidence as a mapping from node to state, such as {'hsi': 'poor'}.") from None
    words = network.vocabulary
    evidence: dict[str, int] = {}
    for typed, state in pairs:
        node = answerable(network, typed)
        if state is None or (str(state) == UNKNOWN if isinstance(state, str) else str(state) in ("nan", "<NA>")):
            continue
        position = words.states[node].index(state)
        if evidence.setdefault(node, position) != position:
            raise InputError(f"{node} is given two different states. Keep one.")
    return evidence


def answerable(network: Network, typed: object) -> str:
    """The name of a node that has a place in the quantified network."""
    node = network.vocabulary.nodes.name(typed)
    if node in network.unquantified:
        raise InputError(
            f"{node} is a cognitive node without numbers, so it can be neither answered nor asked about. "
            "Use the PIFs or questions that lead to it."
        )
    return node


def lacking(network: Network, query: Iterable[str], observed: Mapping[str, int | slice]) -> list[str]:
    """The nodes without numbers on which an answer would depend. A slice stands for a state not yet chosen."""
    if not network.missing:
        return []

    def is_blank(node: str) -> bool:
        table = network.tables[node]
        return table.blank is None or bool(
            table.blank[tuple(observed.get(p, slice(None)) for p in table.parents)].any()
        )

    needed = requisite(network.parents, query, observed) & network.missing
    return [node for node in network.parents if node in needed and is_blank(node)]


def telling_rows(network: Network, codes: Mapping[str, np.ndarray], count: int) -> list[int]:
    """One row of a table for each way in which it could lack numbers."""
    if not network.missing:
        return []
    by_state = {p for table in network.tables.values() if table.blank is not None for p in table.parents}
    columns = [
        own if node in by_state else np.minimum(own, 0)
        for node, own in codes.items()
        if node in by_state or (count and own.min() < 0)
    ]
    return sorted(distinct_rows(columns, count)[0].tolist())


def require_numbers(network: Network, query: Sequence[str], observed: Evidence) -> None:
    """Refuse a query that would have to guess."""
    if not (nodes := lacking(network, query, observed)):
        return
    if blank := [node for node in nodes if network.parents[node] or node in query]:
        raise InputError(
            f"The model lacks numbers for {listed(blank)}. Fill them in; {command('reduce')} lists what is to be found."
        )
    example = f"{nodes[0]}={network.states[nodes[0]][0]}"
    raise InputError(
        f"The model has no frequencies for {listed(nodes)}, and does not guess. Answer "
        f"{'each' if len(nodes) > 1 else 'it'}, as {example}, or give 'probabilities' in the model."
    )


def with_defaults(network: Network, evidence: Evidence) -> Evidence:
    """The evidence for a HEP: the answers, and the default of each unanswered node that has one."""
    target = network.failure[0]
    if target in evidence:
        raise InputError(
            f"{target} is the target, so it cannot be evidence. For the causes of a failure, use diagnose."
        )
    full = {**network.assumed, **evidence}
    require_numbers(network, [target], full)
    return full


def hep(engine: Engine, evidence: Evidence) -> float:
    """The HEP at the parameters' means."""
    target, failure = engine.network.failure
    chance = engine.posterior((target,), with_defaults(engine.network, evidence))[failure]
    # Only rounding noise lies past 15 digits, and without it a branch's HEP comes back as it was written.
    return float(f"{chance:.15g}")


def posterior(engine: Engine, node: str, evidence: Evidence) -> np.ndarray:
    """The distribution of any node."""
    full = {other: state for other, state in engine.network.assumed.items() if other != node} | dict(evidence)
    if node not in evidence:
        require_numbers(engine.network, [node], full)
    return engine.posterior((node,), full)


class Cases(NamedTuple):
    """The HEP of each row of a table."""

    heps: np.ndarray
    codes: dict[str, np.ndarray]
    """The evidence of each row, defaults included."""
    notes: list[str]


def node_columns(
    network: Network, sheet: Sheet, also: Collection[str] = (), *, mapped: bool = False
) -> dict[str, Column]:
    """The columns that answer a node. The target's column is never evidence.

    A `mapped` table has another taxonomy's columns, which may resemble nodes that nobody can answer.
    """
    words, target = network.vocabulary, network.failure[0]
    columns = sheet.match(Names(network.visible, "a node") if mapped else words.nodes, also)
    unanswered = [node for node in network.visible if node not in columns and node != target]
    for column, node in itertools.product(sheet.without(columns.values()).columns, unanswered):
        if reworded(column.name, node) and _holds_states(column, words.states[node]):
            raise sheet.near_miss(column, node)
    columns.pop(target, None)
    with at(sheet.origin):
        return {answerable(network, node): column for node, column in columns.items()}


def _holds_states(column: Column, states: Names) -> bool:
    """Whether most of a column's answers are these states. Crews numbered from 1 do not count as yes."""
    texts = [text for text in column.present()[:100] if text not in ("", UNKNOWN)]
    return texts != ["1"] and 2 * sum(states.find(text) is not None for text in texts) > len(texts)


def case_codes(network: Network, sheet: Sheet, columns: Mapping[str, Column]) -> dict[str, np.ndarray]:
    """Each row's states by node; -1 where unknown."""
    return {node: sheet.states(column, network.vocabulary.states[node]) for node, column in columns.items()}


def apply_defaults(network: Network, codes: dict[str, np.ndarray], rows: int) -> list[str]:
    """Put the default evidence where rows leave it open, and return a note of what was assumed."""
    assumed = {}
    for node, state in network.assumed.items():
        given = codes.get(node, np.full(rows, -1, dtype=np.int32))
        if (given < 0).any():
            codes[node], assumed[node] = np.where(given < 0, state, given), state
    return [f"Assumed where unanswered: {spelled(network.spell(assumed))}."] if assumed else []


def require_numbers_by_row(network: Network, sheet: Sheet, codes: Mapping[str, np.ndarray]) -> None:
    """Refuse the first row whose HEP would need a guess."""
    for row in telling_rows(network, codes, len(sheet)):
        with at(sheet.place(row)):
            require_numbers(network, [network.failure[0]], row_evidence(codes, row))


def heps(engine: Engine, sheet: Sheet, common: Evidence, ignore: Iterable[str] = ()) -> Cases:
    """The HEP of each row. `common` holds for every row."""
    network = engine.network
    target, failure = network.failure
    offered = sheet.without(sheet.named(ignore))
    columns = node_columns(network, offered)
    if not columns and sheet.columns:
        raise InputError(f"{sheet.origin}: no column is named after a node. Use some of: {listed(network.visible)}.")
    if twice := [node for node in common if node == target or node in columns]:
        raise InputError(f"{twice[0]} cannot be given for all cases: it is the target, or a column of the table.")
    codes = {node: np.full(len(sheet), state, dtype=np.int32) for node, state in common.items()}
    codes |= case_codes(network, sheet, columns)
    notes = apply_defaults(network, codes, len(sheet))
    require_numbers_by_row(network, sheet, codes)
    result = engine.cases((target,), codes, len(sheet))
    if (row := first_true(~result.any(axis=0))) is not None:
        raise InputError(f"{sheet.place(row)}: {engine.conflict(row_evidence(codes, row))}")
    if others := offered.without(columns.values()).columns:
        notes.append(f"Not evidence, and passed through: {listed(column.name for column in others)}.")
    return Cases(result[failure], codes, notes)
