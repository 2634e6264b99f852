"""An analyst's answers to one model, with the justification of each."""

from collections.abc import Mapping
from typing import NamedTuple

from ..core.answers import Answers, Unsure
from ..core.errors import InputError, under
from ..core.network import Network
from ..core.schema import FORMAT, Entry, Name, Part, Text, Version
from ..core.validation import validate
from ..inference.queries import answerable, read_evidence
from .yaml_reader import Document
from .yaml_writer import dump_yaml


class AssessmentSpec(Part):
    """A cfmnet assessment: the answers to one model, as the worksheet saves them."""

    format: Version
    assessment: Text | None = None
    """The title."""
    analyst: Text | None = None
    model: Name
    """A bundled model, or a path from the assessment's folder."""
    model_hash: Text | None = None
    """The SHA-256 of the model when the assessment was saved."""
    target: Name | None = None
    """As node=state, where the model names no target."""
    answers: dict[Name, Entry]


class Assessment(NamedTuple):
    """Checked against a model."""

    evidence: Answers
    justifications: Mapping[str, str] = {}
    title: str = ""
    warnings: tuple[str, ...] = ()
    analyst: str = ""


def assessment_spec(document: Document) -> AssessmentSpec:
    """The file's keys, checked for their form."""
    with document.blamed():
        if document.has("nodes", "tasks"):
            raise InputError("This is a model or a study, not an assessment. Save an assessment from the worksheet.")
        return validate(AssessmentSpec, document.data)


def read_assessment(document: Document, network: Network, digest: str) -> Assessment:
    """The answers, for a model with this network and hash."""
    spec, seen = assessment_spec(document), set()
    evidence: dict[str, int | Unsure] = {}
    justifications: dict[str, str] = {}
    for typed, entry in spec.answers.items():
        with document.blamed(), under("answers", typed):
            if (node := answerable(network, typed)) in seen:
                raise InputError(f"{node} is answered twice. Keep one.")
            seen.add(node)
            evidence |= read_evidence(network, {node: entry.state})
            if entry.justification:
                justifications[node] = entry.justification
    changed = (
        f"The assessment was saved with another model, or another version of it ({spec.model}, hash "
        f"{(spec.model_hash or '')[:12]}). The figures are those of the model as it is now."
    )
    warnings = () if spec.model_hash in (None, digest) else (changed,)
    return Assessment(evidence, justifications, spec.assessment or "", warnings, spec.analyst or "")


def assessment_yaml(assessment: Assessment, network: Network, model: Mapping[str, str]) -> str:
    """The file. `model` has the keys that name the model."""
    states = network.spell(assessment.evidence)
    entries = {
        node: {"state": states.get(node), "justification": assessment.justifications.get(node)}
        for node in network.visible
    }
    answers = {node: {k: v for k, v in entry.items() if v} for node, entry in entries.items() if any(entry.values())}
    return dump_yaml({"format": FORMAT, "assessment": assessment.title or "Assessment", **model, "answers": answers})
