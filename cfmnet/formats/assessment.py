"""An analyst's answers to one model, with the justification of each."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..core.answers import Answers, Unsure
from ..core.errors import InputError
from ..core.names import listed
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.schema import FORMAT, Entry, Name, Part, Text, Version
from ..core.validation import validate
from ..inference.queries import answerable, read_evidence
from .yaml_reader import Document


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
    left_over: dict[Name, Entry] = {}
    """Answers that no longer fit the model. They count for nothing, and are kept for their texts."""


class Assessment(NamedTuple):
    """Checked against a model."""

    evidence: Answers
    justifications: Mapping[str, str] = {}
    title: str = ""
    analyst: str = ""
    left_over: Mapping[str, Entry] = {}
    other_hash: str = ""
    """That of the model which the answers were given for, if it is not the model as it is now."""

    @property
    def warnings(self) -> list[Note]:
        """What its reader must know."""
        warnings = []
        if self.other_hash:
            warnings.append(
                Note(
                    Topic.INPUT,
                    "The model has changed: the assessment was made with another model, or another version of it (hash "
                    f"{self.other_hash[:12]}). The figures are those of the model as it is now.",
                )
            )
        if self.left_over:
            warnings.append(
                Note(
                    Topic.INPUT,
                    f"These answers no longer fit the model, and count for nothing: {listed(self.left_over)}.",
                )
            )
        return warnings


def assessment_spec(document: Document) -> AssessmentSpec:
    """The file's keys, checked for their form."""
    with document.blamed():
        if document.has("nodes", "tasks"):
            raise InputError("This is a model or a study, not an assessment.", "Save an assessment from the worksheet.")
        return validate(AssessmentSpec, document.data)


def read_assessment(
    document: Document,
    network: Network,
    digests: Collection[str],
    name: str | None,
    *,
    offered: Collection[str] | None = None,
) -> Assessment:
    """The answers, for a model with this network and name, and any of these hashes.

    One that does not fit is left over if the model has changed, or if a page with the `offered` questions will show it.
    Otherwise it is a slip, and refused.
    """
    spec, seen, faults = assessment_spec(document), set[str](), list[InputError]()
    evidence: dict[str, int | Unsure] = {}
    justifications: dict[str, str] = {}
    left_over = dict(spec.left_over)
    for typed, entry in spec.answers.items():
        try:
            node = answerable(network, typed)
            if offered is not None and node not in offered:
                raise InputError(f"{node} is not a question of this model.", "Remove it from the file.")
            answer = read_evidence(network, {node: entry.state})
        except InputError as error:
            faults.append(InputError(error.note, subject=document.place(("answers", typed))))
            left_over[typed if typed not in left_over else f"{typed} ({len(left_over)})"] = entry
            continue
        if node in seen:
            raise InputError(f"{node} is answered twice.", "Keep one.", subject=document.place(("answers", typed)))
        seen.add(node)
        evidence |= answer
        if entry.justification:
            justifications[node] = entry.justification
    other_hash = "" if spec.model_hash in (None, *digests) else spec.model_hash or ""
    is_for_this_model = bool(seen) or Path(spec.model).name == Path(name or "").name
    if faults and not (is_for_this_model and (other_hash or offered is not None)):
        raise faults[0]
    return Assessment(evidence, justifications, spec.assessment or "", spec.analyst or "", left_over, other_hash)


def assessment_data(assessment: Assessment, network: Network, model: Mapping[str, str]) -> dict[str, Any]:
    """The keys of its file. `model` has those that name the model."""
    states = network.spell(assessment.evidence)
    entries = {
        node: {"state": states.get(node), "justification": assessment.justifications.get(node)}
        for node in network.visible
    }
    answers = {node: {k: v for k, v in entry.items() if v} for node, entry in entries.items() if any(entry.values())}
    optional = {
        "analyst": assessment.analyst,
        **model,
        **({"model_hash": assessment.other_hash} if assessment.other_hash else {}),
    }
    data = {"format": FORMAT, "assessment": assessment.title or "Assessment"}
    data |= {word: value for word, value in optional.items() if value} | {"answers": answers}
    left_over = {node: entry.model_dump(exclude_none=True) for node, entry in assessment.left_over.items()}
    return data | ({"left_over": left_over} if left_over else {})
