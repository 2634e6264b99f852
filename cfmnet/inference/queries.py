"""The HEP and posteriors, with the rules on what may be assumed and what must be answered."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.answers import Answers, Unsure, read_answer
from ..core.bins import number_or_nan
from ..core.errors import InputError
from ..core.figures import figure
from ..core.graphs import requisite
from ..core.limits import WRITTEN_ROWS
from ..core.names import UNKNOWN, listed, spelled
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.tables import Linear
from ..core.wording import command
from .averaged_out import by_bayes
from .engine import Engine
from .unsure import Situation, settle

_MOST_LISTED = 12


def evidence_pairs(given: Any) -> list[tuple[Any, Any]]:
    """A mapping, or pairs, of nodes and answers as typed."""
    try:
        return [(typed, state) for typed, state in (given.items() if hasattr(given, "items") else given or ())]
    except (TypeError, ValueError):
        raise InputError("Give evidence as a mapping from node to state, such as {'hsi': 'poor'}.") from None


def read_evidence(network: Network, given: Any) -> dict[str, int | Unsure]:
    """Such answers, matched to a model. None, NaN and `?` mean unknown."""
    words = network.vocabulary
    answers: dict[str, int | Unsure] = {}
    for typed, state in evidence_pairs(given):
        node = answerable(network, typed)
        if state is None or (str(state) == UNKNOWN if isinstance(state, str) else str(state) in ("nan", "<NA>")):
            continue
        answer = read_answer(state, words.states[node], network.usual(node))
        if answers.setdefault(node, answer) != answer:
            raise InputError(f"{node} is given two different states.", "Keep one.")
    return answers


def far_answers(network: Network, given: Any) -> list[Note]:
    """A note for each answer that is a number far outside those behind the model."""
    answers = [(answerable(network, typed), answer) for typed, answer in evidence_pairs(given)]
    return [
        note
        for node, answer in answers
        if (bins := network.vocabulary.states[node].bins)
        for note in bins.far_outside(node, np.array([number_or_nan(str(answer))]))
    ]


def answerable(network: Network, typed: object) -> str:
    """The name of a node that has a place in the quantified network."""
    node = network.vocabulary.nodes.name(typed)
    if node in network.unquantified:
        raise InputError(
            f"{node} is a cognitive node without numbers, so it can be neither answered nor asked about.",
            "Use the PIFs or questions that lead to it.",
        )
    return node


def lacking(network: Network, query: Sequence[str], observed: Answers) -> list[str]:
    """The nodes without numbers on which an answer would depend."""
    if all(node in observed and not network.parents[node] for node in network.missing):
        return []

    def is_blank(node: str) -> bool:
        table = network.tables.get(node)
        if table is None or table.blank is None:
            return True
        return bool(table.blank[_possible(network, table.parents, observed)].any())

    def matters(node: str) -> bool:
        children = (child for child in needed if node in network.parents[child])
        return bool(
            node in query or network.parents[node] or not all(_skips(network, c, node, observed) for c in children)
        )

    needed = requisite(network.parents, query, observed)
    return [
        node
        for node in network.parents
        if node in needed and node in network.missing and is_blank(node) and matters(node)
    ]


def _possible(network: Network, nodes: Sequence[str], observed: Answers) -> tuple[np.ndarray, ...]:
    """Cuts a table to the states that the answers leave possible."""
    answers = (observed.get(node, (1.0,) * len(network.states[node])) for node in nodes)
    return np.ix_(*(np.flatnonzero(answer) if isinstance(answer, tuple) else [answer] for answer in answers))


def _skips(network: Network, child: str, parent: str, observed: Answers) -> bool:
    """Whether these answers lead to the same branch of a table, whatever the state of one parent."""
    table = network.tables.get(child)
    if table is None or child in network.missing or not isinstance(table.link, Linear):
        return False
    cut, axis = _possible(network, table.parents, observed), table.parents.index(parent)
    return not any(np.ptp(part[cut], axis=axis).any() for part in (table.values, table.link.parameter))


def _still_possible(network: Network, nodes: Sequence[str], observed: Answers) -> str:
    """The lowest and the highest HEP over all answers to these nodes, if they are few enough to try."""
    if math.prod(len(network.states[node]) for node in nodes) > WRITTEN_ROWS:
        return ""
    try:
        engine, evidence = settle(Engine(network), observed)
        joint = engine.posterior((*nodes, network.failure[0]), evidence)
    except InputError:
        return ""
    total = joint.sum(axis=-1)
    heps = joint[..., network.failure[1]][total > 0] / total[total > 0]
    return f" The HEP may still be anything from {figure(heps.min())} to {figure(heps.max())}."


def require_numbers(network: Network, query: Sequence[str], observed: Answers) -> None:
    """Refuse a query that would have to guess."""
    if not (nodes := lacking(network, query, observed)):
        return
    if blank := [node for node in nodes if network.parents[node] or node in query]:
        raise InputError(
            Note(
                Topic.INPUT,
                f"The model lacks numbers for {listed(blank)}.",
                f"Fill them in; {command('reduce')} lists what is to be found.",
                page_fix="Fill them in, in the model's file.",
            )
        )
    example = f"{nodes[0]}={network.states[nodes[0]][0]}"
    span = _still_possible(network, nodes, observed) if network.target and list(query) == [network.target[0]] else ""
    raise InputError(
        Note(
            Topic.UNANSWERED,
            f"The model has no frequencies for {listed(nodes)}, and does not guess.{span}",
            f"Answer {'each' if len(nodes) > 1 else 'it'}, as {example}, or give 'probabilities' in the model.",
            page_fix="",
        )
    )


def with_defaults(network: Network, answers: Answers) -> Answers:
    """The answers for a HEP, and the default of each unanswered node that has one."""
    target = network.failure[0]
    if target in answers:
        raise InputError(
            f"{target} is the target, so it cannot be evidence.", "For the causes of a failure, use diagnose."
        )
    full = {**network.assumed, **answers}
    require_numbers(network, [target], full)
    return full


def situation(engine: Engine, answers: Answers) -> Situation:
    """All that a query about the target needs: the evidence with its defaults, and an engine with every table built."""
    engine, evidence = settle(engine, with_defaults(engine.network, answers))
    return Situation(engine.given(evidence, engine.network.failure[:1]), evidence)


def hep(engine: Engine, answers: Answers) -> float:
    """The HEP at the parameters' means; on a model that has learned, its posterior mean."""
    target, failure = engine.network.failure
    engine, evidence = settle(engine, with_defaults(engine.network, answers))
    # Only rounding noise lies past 15 digits, and without it a branch's HEP comes back as it was written.
    return float(f"{engine.posterior((target,), evidence)[failure]:.15g}")


def posterior(engine: Engine, node: str, answers: Answers) -> np.ndarray:
    """The distribution of any node. Evidence on the target moves unsure answers, as a diagnosis does."""
    network = engine.network
    full = {other: state for other, state in network.assumed.items() if other != node} | dict(answers)
    engine, evidence = settle(engine, full, later=network.target[:1] if network.target else ())
    if node not in evidence:
        require_numbers(engine.network, [node], evidence)
    if network.fitted and network.outcome and network.outcome in evidence and node not in evidence:
        earlier = {other: state for other, state in evidence.items() if other != network.outcome}
        outcome = network.outcome, evidence[network.outcome]
        if after := by_bayes(engine, earlier, outcome, {node: engine.posterior((node,), earlier)}):
            return after[node]
    return engine.posterior((node,), evidence)


def assumed_in_words(network: Network, assumed: Mapping[str, int]) -> str:
    """The default answers that are in force. Many alike are summed up, so that the note stays one line."""
    states = network.spell(assumed)
    if len(states) > _MOST_LISTED and len(set(states.values())) == 1:
        return f"{next(iter(states.values()))} for {len(states)} questions"
    return spelled(states)
