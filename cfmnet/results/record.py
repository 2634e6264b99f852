"""Everything that the report on one HEP says."""

from collections.abc import Mapping
from typing import NamedTuple

from ..core.answers import Answers
from ..core.notes import Note, Topic
from ..formats.assessment import Assessment
from ..inference import advice, assessing, diagnosis, queries
from ..inference.bearing import bearing
from ..inference.hand_calculation import HandCalculation, hand_calculation
from ..views.describe import label
from .data_working import DataWorking, data_working, percentiles_in_words
from .listings import ModelNumbers, model_numbers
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
    idle: list[str]
    """The unanswered questions that do not bear on the HEP, such as those that a tree skips."""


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
    unknown = [node for node in nodes if node not in answers and node not in network.assumed]
    bearing_nodes = bearing(network, answers).nodes if unknown else set()
    return AnswerSheet(
        nodes,
        network.spell(answers),
        network.spell(network.assumed),
        justifications,
        list(untouched),
        queries.assumed_in_words(network, untouched) if untouched else "",
        [node for node in unknown if node not in bearing_nodes],
    )


class ModelWorking(NamedTuple):
    """The way from some answers to a model's HEP. The model's report, a study's report and the desk all show this."""

    sheet: AnswerSheet
    hep: float
    """Of the model by itself, without what a study's other tasks say of shared nodes."""
    calculation: HandCalculation | None
    """None where `data` has the whole sum."""
    data: DataWorking


def model_working(model: Subject, answers: Answers, justifications: Mapping[str, str]) -> ModelWorking:
    """For answers that give a HEP."""
    hep, data = queries.hep(model.engine, answers), data_working(model, answers)
    calculation = None if data.has_branches else hand_calculation(model.engine, answers, hep)
    return ModelWorking(answer_sheet(model, answers, justifications), hep, calculation, data)


def raised_causes(model: Subject, answers: Answers) -> tuple[list[diagnosis.Cause], Note | None]:
    """The states that a failure makes more likely; and why some are missing, in words for a reader of a page."""
    diagnosed, undiagnosed = attempt(lambda: diagnosis.diagnose(model.engine, answers))
    if not diagnosed:
        return [], undiagnosed
    if diagnosed.undiagnosed:
        which = ", ".join(label(model, node) for node in diagnosed.undiagnosed) if diagnosed.causes else "any cause"
        undiagnosed = Note(
            Topic.UNFINISHED, f"The model does not say how often each state occurs, so it cannot rank {which}."
        )
    return [cause for cause in diagnosed.causes if cause.raised], undiagnosed


class ModelRecord(NamedTuple):
    """One assessment of a model, worked out."""

    model: Subject
    assessment: Assessment
    assessed: assessing.Assessed
    percentiles: str
    """Says how they are sampled."""
    matches: str
    """The counts that match the answers, in words; empty for a model without counts."""
    notes: list[Note]
    """The warnings and notes on the HEP. The assessment has its own warnings."""
    working: ModelWorking
    probabilities: NodeProbabilities
    """In the reduced network."""
    causes: list[diagnosis.Cause]
    """Those that a failure raises."""
    undiagnosed: Note | None
    """Why causes are missing, if any are."""
    numbers: ModelNumbers
    verification: Verification | None = None
    """pgmpy's second opinion, if it was asked for."""


def model_record(model: Subject, assessment: Assessment, samples: int, seed: int) -> ModelRecord:
    """The work of `Model.report`."""
    engine, evidence = model.engine, assessment.evidence
    assessed = assessing.assess(engine, evidence, samples, seed)
    causes, undiagnosed = raised_causes(model, evidence)
    return ModelRecord(
        model=model,
        assessment=assessment,
        assessed=assessed,
        percentiles=percentiles_in_words(assessed.spread, seed),
        matches=assessing.support_in_words(assessed.data) if assessed.data else "",
        notes=[*assessed.warnings, *model.notes, *assessed.notes],
        working=model_working(model, evidence, assessment.justifications),
        probabilities=node_probabilities(model, evidence, reduced=True),
        causes=causes,
        undiagnosed=undiagnosed,
        numbers=model_numbers(model, [evidence]),
    )
