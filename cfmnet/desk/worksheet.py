"""What the worksheet shows for some answers. The page itself only asks for this and puts it in place."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from ..core.answers import Answers, Unsure
from ..core.notes import Note, Topic
from ..inference import advice, queries
from ..results.conflicts import impossible
from ..results.live import live_result
from ..results.result import attempt
from ..results.subject import Subject
from ..views.describe import by_group, label
from ..views.network_picture import network_scene
from ..views.pages import render

_TITLES = {"question": "Questions", "pif": "Performance influencing factors", "cognitive": "Cognitive steps"}


class Section(NamedTuple):
    """The questions that specify one PIF, and last the PIF itself; or nodes that stand alone."""

    title: str
    pif: str | None
    nodes: list[str]


def groups(model: Subject) -> list[Section]:
    """Every node that can be answered, once."""
    nodes = model.spec.nodes
    grouped = by_group(model, advice.answerable_nodes(model.spec, model.network))
    left = grouped.pop("", [])
    sections = [Section(title, None, members) for title, members in grouped.items()]
    for pif in [node for node in left if nodes[node].role == "pif"]:
        if questions := [
            node for node in left if node in model.network.parents[pif] and nodes[node].role == "question"
        ]:
            sections.append(Section(label(model, pif), pif, [*questions, pif]))
            left = [node for node in left if node not in sections[-1].nodes]
    for role, title in _TITLES.items():
        if members := [node for node in left if nodes[node].role == role]:
            sections.append(Section(title, None, members))
    return sections


def read_answers(model: Subject, given: Iterable[tuple[str, str]]) -> tuple[dict[str, int | Unsure], Note | None]:
    """The answers that the page can show, and what is wrong with any other."""
    pairs = [(node, state) for node, state in given if state]
    offered = advice.answerable_nodes(model.spec, model.network)
    evidence: dict[str, int | Unsure] = {}
    for pair in pairs:
        evidence |= attempt(lambda: queries.read_evidence(model.network, [pair]))[0] or {}  # noqa: B023
    fault = attempt(lambda: queries.read_evidence(model.network, pairs))[1]
    if not fault and (unasked := [node for node in evidence if node not in offered]):
        fault = Note(Topic.INPUT, " ".join(f"{node} is not a question of this model." for node in unasked))
    return {node: evidence[node] for node in offered if node in evidence}, fault


def live(model: Subject, evidence: Answers, fault: Note | None = None) -> dict[str, Any]:
    """The parts of the page that follow the answers. With a fault, no figure is shown."""
    result = live_result(model, evidence, fault)
    picture = network_scene(model, result.probabilities, reduced=True) if result.probabilities else None
    problem = for_a_form(result.problem) if result.problem else ""
    return {
        "headline": render("headline.html", model=model, result=result.assessed, problem=problem),
        "details": render("details.html", model=model, live=result, no_causes=result.undiagnosed, picture=picture),
        "impossible": impossible(model, evidence),
        "ready": result.assessed is not None,
    }


def for_a_form(problem: Note) -> Note:
    """Without the advice on how to type an answer."""
    return replace(problem, fix="") if problem.topic is Topic.UNANSWERED else problem
