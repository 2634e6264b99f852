"""What the worksheet shows for some answers. The page itself only asks for this and puts it in place."""

import math
import re
from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

from ..core.answers import Answers, Unsure
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.numbers import probability
from ..inference import advice, queries
from ..results.conflicts import impossible
from ..results.live import live_result
from ..results.result import attempt
from ..results.subject import Subject
from ..views.describe import by_group, label
from ..views.network_picture import network_scene
from ..views.pages import notes_worded_by, render

_TITLES = {"question": "Questions", "pif": "Performance influencing factors", "cognitive": "Cognitive steps"}


class Section(NamedTuple):
    """The questions that specify one PIF, and last the PIF itself; or nodes that stand alone."""

    title: str
    pif: str | None
    nodes: list[str]


class ReadAnswers(NamedTuple):
    """What the page or an address has sent."""

    evidence: dict[str, int | Unsure]
    fault: Note | None
    refusals: dict[str, str]
    """By node: what to say beside its boxes of chances."""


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


def read_answers(model: Subject, given: Iterable[tuple[str, str]]) -> ReadAnswers:
    """The answers that the page can show, and what is wrong with any other."""
    pairs = [(node, state) for node, state in given if state]
    offered = advice.answerable_nodes(model.spec, model.network)
    evidence: dict[str, int | Unsure] = {}
    refusals: dict[str, str] = {}
    for node, state in pairs:
        answer, problem = attempt(partial(queries.read_evidence, model.network, [(node, state)]))
        evidence |= answer or {}
        if problem and node in offered and (refusal := _chances_refusal(model, node, state)):
            refusals[node] = refusal
    fault = attempt(lambda: queries.read_evidence(model.network, pairs))[1]
    if refusals:
        which = listed(label(model, node) for node in refusals)
        fault = Note(Topic.INPUT, f"The chances under “not sure” are not complete for: {which}.")
    elif not fault and (unasked := [node for node in evidence if node not in offered]):
        fault = Note(Topic.INPUT, " ".join(f"{node} is not a question of this model." for node in unasked))
    return ReadAnswers({node: evidence[node] for node in offered if node in evidence}, fault, refusals)


def _chances_refusal(model: Subject, node: str, typed: str) -> str:
    """Why the boxes under "not sure" give no answer, in the page's words. Empty if `typed` is not from these boxes."""
    states = model.network.states[node]
    before, *parts = re.split(f"(?:^|,)({'|'.join(map(re.escape, states))}):", typed)
    if before:
        return ""
    chances = []
    for state, text in zip(parts[::2], parts[1::2], strict=True):
        chance, _ = attempt(partial(probability, text.strip()))
        if chance is None:
            return (
                f"“{text[:60]}” for {state.replace('_', ' ')} is not a chance from 0 to 1. "
                "Type it as 0.05, 5 % or 1/20."
            )
        chances.append(chance)
    total = math.fsum(chances)
    if total > 1:
        return f"The chances add up to {total:.6g}, which is more than 1. Lower one of them."
    fix = "Share the rest among the empty boxes." if len(chances) < len(states) else "Raise one of them."
    return f"The chances add up to {total:.6g}, not 1. {fix}"


def live(model: Subject, evidence: Answers, fault: Note | None = None) -> dict[str, Any]:
    """The parts of the page that follow the answers. With a fault, no figure is shown."""
    result = live_result(model, evidence, fault)
    picture = network_scene(model, result.probabilities, reduced=True) if result.probabilities else None
    with notes_worded_by(Note.on_a_page):
        headline = render("headline.html", model=model, result=result.assessed, problem=result.problem or "")
        details = render("details.html", model=model, live=result, no_causes=result.undiagnosed, picture=picture)
    return {
        "headline": headline,
        "details": details,
        "impossible": impossible(model, evidence),
        "ready": result.assessed is not None,
    }
