"""What the worksheet shows for some answers. The page itself only asks for this and puts it in place."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.answers import Answers, Unsure
from ..core.network import Evidence
from ..inference import advice, assessing, diagnosis, queries
from ..inference.engine import ImpossibleError
from ..views.describe import Subject, by_group, label
from ..views.network_picture import network_scene
from ..views.pages import attempt, render

_MOST_CAUSES = 6
_MOST_WAYS_OUT = 12


class Group(NamedTuple):
    """The questions that specify one PIF, and last the PIF itself; or nodes that stand alone."""

    title: str
    pif: str | None
    nodes: list[str]


def groups(model: Subject) -> list[Group]:
    """Every node that can be answered, once."""
    nodes = model.spec.nodes
    left = dict.fromkeys(advice.answerable_nodes(model.spec, model.network))
    grouped = by_group(model, left)
    left = dict.fromkeys(grouped.pop("", ()))
    sections = [Group(title, None, own) for title, own in grouped.items()]
    for pif in [node for node in left if nodes[node].role == "pif"]:
        if own := [node for node in left if node in model.network.parents[pif] and nodes[node].role == "question"]:
            sections.append(Group(label(model, pif), pif, [*own, pif]))
            left = {node: None for node in left if node not in sections[-1].nodes}
    for role, title in (
        ("question", "Questions"),
        ("pif", "Performance influencing factors"),
        ("cognitive", "Cognitive steps"),
    ):
        if own := [node for node in left if nodes[node].role == role]:
            sections.append(Group(title, None, own))
    return sections


def read_answers(model: Subject, given: Iterable[tuple[str, str]]) -> tuple[dict[str, int | Unsure], str]:
    """The answers that the page can show, and what is wrong with any other."""
    pairs = [(node, state) for node, state in given if state]
    offered = advice.answerable_nodes(model.spec, model.network)
    evidence: dict[str, int | Unsure] = {}
    for pair in pairs:
        evidence |= attempt(lambda: queries.read_evidence(model.network, [pair]))[0] or {}  # noqa: B023
    fault = attempt(lambda: queries.read_evidence(model.network, pairs))[1]
    fault = fault or "".join(f"{node} is not a question of this model. " for node in evidence if node not in offered)
    return {node: evidence[node] for node in offered if node in evidence}, fault


def live(model: Subject, evidence: Answers, fault: str = "") -> dict[str, Any]:
    """The parts of the page that follow the answers. With a fault, no figure is shown."""
    engine = model.engine
    result, problem = (None, fault) if fault else attempt(lambda: assessing.assess(engine, evidence))
    causes, no_causes = attempt(lambda: diagnosis.diagnose(engine, evidence)) if result else (None, "")
    questions = advice.questions(engine, model.spec, evidence) if result else []
    if causes and causes.undiagnosed:
        which = ", ".join(label(model, node) for node in causes.undiagnosed) if causes.causes else "any cause"
        no_causes = f"The model does not say how often each state occurs, so it cannot rank {which}."
    return {
        "headline": render("headline.html", model=model, result=result, problem=for_a_form(problem)),
        "details": render(
            "details.html",
            model=model,
            result=result,
            next=next((question for question in questions if question.expected_change), None),
            causes=[cause for cause in causes.causes if cause.raised][:_MOST_CAUSES] if causes else [],
            no_causes=no_causes,
            picture=None if fault else attempt(lambda: network_scene(model, evidence, reduced=True))[0],
        ),
        "impossible": impossible(model, evidence),
        "ready": result is not None,
    }


def for_a_form(problem: str) -> str:
    """Without the advice on how to type an answer."""
    return re.sub(r" Answer (each|it), as .*", "", problem)


def can_conflict(model: Subject) -> bool:
    """Whether the model rules out any combination of answers."""
    network, nodes = model.network, advice.answerable_nodes(model.spec, model.network)
    return not (network.helpers or all(node in network.tables and network.tables[node].values.all() for node in nodes))


def impossible(model: Subject, evidence: Answers) -> dict[str, dict[str, str]]:
    """By node and state: why that answer could not stand beside the others."""
    if not can_conflict(model):
        return {}
    network, nodes = model.network, advice.answerable_nodes(model.spec, model.network)
    sure = {node: answer for node, answer in {**network.assumed, **evidence}.items() if isinstance(answer, int)}
    reasons: dict[str, dict[str, str]] = {}
    for known in _possible_parts(model, sure):
        for node, heps in advice.alternatives(model.engine, known, nodes).items():
            for i in np.flatnonzero(np.isnan(heps)).tolist():
                if (state := network.states[node][i]) not in reasons.setdefault(node, {}):
                    reasons[node][state] = _why(model, node, model.engine.conflict({**known, node: i}))
    return {node: own for node, own in reasons.items() if own}


def _possible_parts(model: Subject, answers: Evidence) -> Iterator[Evidence]:
    """The answers if they can hold together, or else what is left of them after each way out of their conflicts."""
    waiting, found = [answers], 0
    for part in waiting:
        try:
            model.engine.posterior((), part)
        except ImpossibleError as error:
            fewer = ({node: state for node, state in part.items() if node != dropped} for dropped in error.answers)
            waiting += [one for one in fewer if one not in waiting and len(waiting) < 10 * _MOST_WAYS_OUT]
        else:
            yield part
            if (found := found + 1) == _MOST_WAYS_OUT:
                return


def _why(model: Subject, node: str, error: ImpossibleError) -> str:
    others: Mapping[str, str] = {other: state for other, state in error.answers.items() if other != node}
    beside = "; ".join(f"{label(model, other)}: {state.replace('_', ' ')}" for other, state in others.items())
    state = error.answers[node].replace("_", " ")
    return f"“{state}” is impossible together with {beside}." if others else f"The model rules “{state}” out."
