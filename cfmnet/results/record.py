"""Everything that the report on one HEP says."""

from collections.abc import Mapping
from typing import NamedTuple

from ..core.answers import Answers
from ..core.kind import Listing
from ..core.notes import Note
from ..formats.assessment import Assessment
from ..inference import advice, assessing, diagnosis, queries
from ..inference.sensitivity import Carrier, carriers
from .listings import ModelNumbers, learned_listing, model_numbers
from .probabilities import NodeProbabilities, node_probabilities
from .result import attempt
from .subject import Subject
from .verification import Verification


class AnswerSheet(NamedTuple):
    """Every question with its answer, its default or neither, and its justification."""

    nodes: list[str]
    answers: Mapping[str, str | Mapping[str, float]]
    assumed: Mapping[str, str]
    justifications: Mapping[str, str]
    untouched: list[str]
    """The questions in groups that are assumed and have no justification. They get no row each."""
    untouched_in_words: str


def answer_sheet(model: Subject, answers: Answers, justifications: Mapping[str, str]) -> AnswerSheet:
    """The questions in the model's order."""
    network, touched = model.network, {*answers, *justifications}
    listed = {*advice.answerable_nodes(model.spec, network), *touched}
    nodes = [node for node in network.visible if node in listed]
    untouched = {
        node: network.assumed[node]
        for node in nodes
        if node in network.assumed and node not in touched and model.spec.nodes[node].group
    }
    return AnswerSheet(
        nodes,
        network.spell(answers),
        network.spell(network.assumed),
        justifications,
        list(untouched),
        queries.assumed_in_words(network, untouched) if untouched else "",
    )


class ModelRecord(NamedTuple):
    """One assessment of a model, worked out."""

    model: Subject
    assessment: Assessment
    assessed: assessing.Assessed
    matches: str
    """The counts that match the answers, in words; empty for a model without counts."""
    notes: list[Note]
    """The warnings and notes on the HEP. The assessment has its own warnings."""
    sheet: AnswerSheet
    learned: Listing
    probabilities: NodeProbabilities
    """In the reduced network."""
    carriers: list[Carrier]
    causes: list[diagnosis.Cause]
    undiagnosed: Note | None
    """Why causes are missing, if any are."""
    numbers: ModelNumbers
    verification: Verification | None = None
    """pgmpy's second opinion, if it was asked for."""


def model_record(model: Subject, assessment: Assessment, samples: int, seed: int) -> ModelRecord:
    """The work of `Model.report`."""
    engine, evidence = model.engine, assessment.evidence
    assessed = assessing.assess(engine, evidence, samples, seed)
    diagnosed, undiagnosed = attempt(lambda: diagnosis.diagnose(engine, evidence))
    if diagnosed and diagnosed.undiagnosed:
        undiagnosed = diagnosis.needs_frequencies(diagnosed.undiagnosed)
    return ModelRecord(
        model=model,
        assessment=assessment,
        assessed=assessed,
        matches=assessing.support_in_words(assessed.data) if assessed.data else "",
        notes=[*assessed.warnings, *model.notes, *assessed.notes],
        sheet=answer_sheet(model, evidence, assessment.justifications),
        learned=learned_listing(model, evidence),
        probabilities=node_probabilities(model, evidence, reduced=True),
        carriers=carriers(engine, evidence),
        causes=diagnosed.causes if diagnosed else [],
        undiagnosed=undiagnosed,
        numbers=model_numbers(model),
    )
