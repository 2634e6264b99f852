"""What a change would do to the events, for the question that comes before it."""

import math
from functools import partial

from ..core.errors import InputError, KeyedError
from ..core.figures import figure
from ..core.validation import validate
from ..opened.study import OpenStudy
from ..results.result import attempt
from ..study.checked import CheckedStudy
from ..study.checking import check_study
from ..study.evaluation import Evaluation
from ..study.schema import StudySpec
from .shared_upkeep import models_of
from .study_data import ITEMS, Data

_MOST_MOVES = 8
_SAME = 1 + 1e-9


def moved_means(study: OpenStudy, data: Data) -> list[str]:
    """A sentence for each event whose mean is another with these data, the largest move first."""
    before = study.evaluation()
    after, ratios = before.of(_checked(study, data)), {}
    for event in study.spec.events:
        old, new = (attempt(partial(_mean, evaluation, event))[0] for evaluation in (before, after))
        if old != new and (ratio := max(old / new, new / old) if old and new else math.inf) > _SAME:
            ratios[f"{event} goes from {_in_words(old)} to {_in_words(new)}."] = ratio
    moves = sorted(ratios, key=ratios.__getitem__, reverse=True)
    rest = [f"And {len(moves) - _MOST_MOVES} more, by less."] if moves[_MOST_MOVES:] else []
    return [*moves[:_MOST_MOVES], *rest] or ["No event's mean HEP changes."]


def _checked(study: OpenStudy, data: Data) -> CheckedStudy:
    """A refusal names the task or the combination, and not the place in the file."""
    try:
        return check_study(validate(StudySpec, data), models_of(study, data))
    except KeyedError as error:
        if error.path[1:] and error.path[0] in ITEMS:
            raise InputError(error.note.about(f"In the {ITEMS[str(error.path[0])]} {error.path[1]}")) from None
        raise InputError(error.note) from None


def _mean(evaluation: Evaluation, event: str) -> float | None:
    study = evaluation.study
    behind = study.behind([event])
    study.require([name for name in behind if name in study.tasks], [event], [])
    return evaluation.mean(event) if all(study.gates[name].members for name in behind if name in study.gates) else None


def _in_words(mean: float | None) -> str:
    return "no HEP" if mean is None else figure(mean)
