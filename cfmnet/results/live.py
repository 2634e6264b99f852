"""What the worksheet says of the answers so far."""

from typing import NamedTuple

from ..core.answers import Answers
from ..core.notes import Note
from ..inference import advice, assessing, diagnosis
from ..inference.hand_calculation import HandCalculation, hand_calculation
from .probabilities import NodeProbabilities, node_probabilities
from .record import raised_causes
from .result import attempt
from .subject import Subject

_MOST_CAUSES = 6


class LiveResult(NamedTuple):
    """Without a HEP, it has the problem, and the probabilities if they can be had."""

    problem: Note | None = None
    probabilities: NodeProbabilities | None = None
    """In the reduced network."""
    assessed: assessing.Assessed | None = None
    matches: str = ""
    """The counts that match the answers, in words."""
    calculation: HandCalculation | None = None
    """None for a model that is fitted to counts."""
    next_question: advice.OpenQuestion | None = None
    causes: tuple[diagnosis.Cause, ...] = ()
    """The states that a failure raises most."""
    more_causes: tuple[diagnosis.Cause, ...] = ()
    """The other states that it raises."""
    undiagnosed: Note | None = None
    """Why causes are missing, if any are."""


def live_result(model: Subject, evidence: Answers, fault: Note | None = None) -> LiveResult:
    """With a fault in the answers, nothing is worked out."""
    if fault:
        return LiveResult(fault)
    engine = model.engine
    assessed, problem = attempt(lambda: assessing.assess(engine, evidence))
    probabilities, _ = attempt(lambda: node_probabilities(model, evidence, reduced=True))
    if not assessed:
        return LiveResult(problem, probabilities)
    raised, undiagnosed = raised_causes(model, evidence)
    questions = advice.questions(engine, model.spec, evidence)
    return LiveResult(
        probabilities=probabilities,
        assessed=assessed,
        matches=assessing.support_in_words(assessed.data) if assessed.data else "",
        calculation=None if engine.network.fitted else hand_calculation(engine, evidence, assessed.hep),
        next_question=next((question for question in questions if question.expected_change), None),
        causes=tuple(raised[:_MOST_CAUSES]),
        more_causes=tuple(raised[_MOST_CAUSES:]),
        undiagnosed=undiagnosed,
    )
