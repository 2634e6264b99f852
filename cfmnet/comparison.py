"""`diff`: the front door to comparing two revisions."""

import os

from .core.errors import InputError
from .core.limits import STUDY_SAMPLES
from .core.wording import option, warn
from .event_model import EventModel
from .formats.bundled import locate
from .formats.files import FilePath
from .formats.model_file import read_document
from .model import Model, opened_of
from .opened.arguments import GivenEvidence, Target
from .opened.comparing import compare_models, compare_studies
from .opened.model import OpenModel
from .opened.study import OpenStudy
from .results.revisions import ModelDiff, StudyDiff
from .studies import Study, opened_study


def diff(
    old: FilePath | Study | Model,
    new: FilePath | Study | Model,
    evidence: GivenEvidence = None,
    *,
    target: Target = None,
    samples: int = STUDY_SAMPLES,
    seed: int = 0,
) -> StudyDiff | ModelDiff:
    """Say what changed between two studies or two models, and how far that moved their figures.

    Args:
        old: The earlier revision: a `Study`, a `Model`, a bundled name, or the path of a file.
        new: The later one, of the same sort.
        evidence: Answers that hold in both. For studies they are a what-if, as in `Study.evaluate`.
        target: For models: the failure as `(node, state)`, where their files name none.
        samples: For studies: how many draws a mean that is not exact comes from.
        seed: The same seed gives the same draws.

    Returns:
        For studies a `StudyDiff`, with `changes`, `events`, `combinations` and `total`. For models a `ModelDiff`, with
        `changes` and `hep`.

    >>> import cfmnet
    >>> model = cfmnet.load("critical-data-misperceived")
    >>> cfmnet.diff(model, model.with_node("hsi", label="Panel")).changes[0]["place"]
    'nodes.hsi.label'
    """
    before = _opened(old)
    after = _opened(new, before if isinstance(before, OpenStudy) else None)
    result: StudyDiff | ModelDiff
    if isinstance(before, OpenStudy) and isinstance(after, OpenStudy):
        if target is not None:
            raise InputError(f"{option('target')} is for models.", "In a study, give the task a 'target'.")
        result = compare_studies(before, after, evidence, samples, seed)
    elif isinstance(before, OpenModel) and isinstance(after, OpenModel):
        if target is not None:
            if not isinstance(target, tuple | list) or len(target) != 2:
                raise InputError("Give the target as a node and a state, such as ('failed', 'yes').")
            before, after = before.with_target(*target), after.with_target(*target)
        result = compare_models(before, after, evidence)
    else:
        study, model = (before, after) if isinstance(before, OpenStudy) else (after, before)
        raise InputError(
            f"{study.document.origin} is a study and {model.document.origin} is a model, so they cannot be compared.",
            "Give two studies, or two models.",
        )
    warn(result._warnings)
    return result


def _opened(given: FilePath | Study | Model, earlier: OpenStudy | None = None) -> OpenStudy | OpenModel:
    """A study takes over the models and the figures of the `earlier` one, where they still hold."""
    if isinstance(given, EventModel):
        raise InputError("An event's numbers belong to its study.", "Compare the two studies.")
    if isinstance(given, Study | Model):
        return opened_study(given) if isinstance(given, Study) else opened_of(given)
    if not isinstance(given, str | os.PathLike):
        raise InputError(
            f"Expected a Study, a Model, a path or a bundled name, but got {type(given).__name__}.",
            "Open plain data with load_study() or load() first.",
        )
    path, origin = locate(given, "model", "study")
    document = read_document(path, origin)
    if document.has("tasks"):
        return OpenStudy(document, path.parent, os.fspath(given), {}, earlier)
    if document.has("answers") and not document.has("nodes"):
        raise InputError("this is an assessment.", "Give two studies, or two models.", subject=origin)
    return OpenModel(document, os.fspath(given))
