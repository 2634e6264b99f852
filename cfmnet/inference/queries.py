"""The HEP and posteriors, with the rules on what may be assumed and what must be answered."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..core.answers import Answers, Unsure, read_answer
from ..core.errors import InputError
from ..core.graphs import requisite
from ..core.names import UNKNOWN, listed, spelled
from ..core.network import Network
from ..core.wording import command
from .engine import Engine
from .unsure import Situation, settle

_MOST_LISTED = 12


def read_evidence(network: Network, given: Any) -> dict[str, int | Unsure]:
    """A mapping, or pairs, of nodes and answers as typed. None, NaN and `?` mean unknown."""
    try:
        pairs = [(typed, state) for typed, state in (given.items() if hasattr(given, "items") else given or ())]
    except (TypeError, ValueError):
        raise InputError("Give evidence as a mapping from node to state, such as {'hsi': 'poor'}.") from None
    words = network.vocabulary
    answers: dict[str, int | Unsure] = {}
    for typed, state in pairs:
        node = answerable(network, typed)
        if state is None or (str(state) == UNKNOWN if isinstance(state, str) else str(state) in ("nan", "<NA>")):
            continue
        answer = read_answer(state, words.states[node], network.usual(node))
        if answers.setdefault(node, answer) != answer:
            raise InputError(f"{node} is given two different states. Keep one.")
    return answers


def answerable(network: Network, typed: object) -> str:
    """The name of a node that has a place in the quantified network."""
    node = network.vocabulary.nodes.name(typed)
    if node in network.unquantified:
        raise InputError(
            f"{node} is a cognitive node without numbers, so it can be neither answered nor asked about. "
            "Use the PIFs or questions that lead to it."
        )
    return node


def lacking(network: Network, query: Iterable[str], observed: Answers) -> list[str]:
    """The nodes without numbers on which an answer would depend."""
    if not network.missing:
        return []

    def is_blank(node: str) -> bool:
        table = network.tables.get(node)
        if table is None or table.blank is None:
            return True
        answers = (observed.get(parent, (1.0,) * len(network.states[parent])) for parent in table.parents)
        return bool(table.blank[np.ix_(*(np.flatnonzero(a) if isinstance(a, tuple) else [a] for a in answers))].any())

    needed = requisite(network.parents, query, observed) & network.missing
    return [node for node in network.parents if node in needed and is_blank(node)]


def require_numbers(network: Network, query: Sequence[str], observed: Answers) -> None:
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


def with_defaults(network: Network, answers: Answers) -> Answers:
    """The answers for a HEP, and the default of each unanswered node that has one."""
    target = network.failure[0]
    if target in answers:
        raise InputError(
            f"{target} is the target, so it cannot be evidence. For the causes of a failure, use diagnose."
        )
    full = {**network.assumed, **answers}
    require_numbers(network, [target], full)
    return full


def situation(engine: Engine, answers: Answers) -> Situation:
    """All that a query about the target needs: the evidence with its defaults, and an engine with every table built."""
    engine, evidence = settle(engine, with_defaults(engine.network, answers))
    return Situation(engine.given(evidence, engine.network.failure[:1]), evidence)


def hep(engine: Engine, answers: Answers) -> float:
    """The HEP at the parameters' means."""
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
    return engine.posterior((node,), evidence)


def assumed_in_words(network: Network, assumed: Mapping[str, int]) -> str:
    """The default answers that are in force. Many alike are summed up, so that the note stays one line."""
    states = network.spell(assumed)
    if len(states) > _MOST_LISTED and len(set(states.values())) == 1:
        return f"{next(iter(states.values()))} for {len(states)} questions"
    return spelled(states)
