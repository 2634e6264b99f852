"""Undo and Redo, and what the History page brings back."""

from collections.abc import Callable, Sequence
from typing import Any

from ...core.errors import InputError
from ...core.names import key
from ...opened.study import OpenStudy
from ...results.result import attempt
from .. import fields
from ..actions.base import Questions
from ..study_file import StudyFile
from .changed_values import ValueType, value_type
from .journal import KeptText
from .losses import in_words, losses
from .merging import ChangedSinceError, taken_back
from .renames import Rename, followed_path
from .steps import Stack, Step

Reply = dict[str, Any]
_PAST = {Stack.UNDO: ("Undid", "undone"), Stack.REDO: ("Redid", "redone")}


def reverse(file: StudyFile, stack: Stack) -> Reply:
    """The last step of the tab that asks. What others have changed since stays."""
    did, done = _PAST[stack]
    if not (step := file.history.top(file.request.tab, stack)):
        return {"said": [f"This tab has nothing to {stack}."]}
    try:
        study = _without(file, step)
    except InputError as error:
        file.history.pass_over(step)
        raise InputError(
            f"{_as_a_sentence(step.label)} cannot be {done}: {error.note.problem}",
            f"History can bring back what it changed. {stack.title()} goes on with this tab's next step.",
        ) from None
    if study.document.text == file.study.document.text:
        file.history.pass_over(step)
        return {"said": [f"{_as_a_sentence(step.label)} was {done} already, in another tab or an editor."]}
    file.save(study, step.label, reply := {"said": [f"{did} {step.label}."]}, reverses=step)
    return reply


def take_back(file: StudyFile, questions: Questions, step: str) -> Reply:
    """Any one step, whoever made it."""
    found = _step(file, step)
    try:
        study = _without(file, found)
    except InputError as error:
        raise InputError(
            f"This step cannot be taken back: {error.note.problem}", "Bring back single texts, or a whole version."
        ) from None
    questions.word(f"Take back {found.title}?", "Take back", always=True)
    reply = _saved(file, study, questions, f"taking back {found.title}")
    _close_notices(file, [found])
    return reply


def bring_back_version(file: StudyFile, questions: Questions, step: str) -> Reply:
    """The whole file as a step left it."""
    found = _step(file, step)
    study = file.with_document(file.parsed(_text(file, found.after)))
    questions.word("Bring back this version?", "Bring back", ["The present one stays in the history."], always=True)
    reply = _saved(file, study, questions, f"bringing back the version after {found.title}")
    _close_notices(file, [noticed for noticed in file.history.noticed() if noticed.before == found.after])
    return reply


def bring_back_text(file: StudyFile, questions: Questions, text: str) -> Reply:
    """Into the field that it stood in."""
    kept = next((kept for kept in file.history.texts() if str(kept.id) == text), None)
    if not (kept and (path := field_of(file.study, kept, file.history.renames(kept.step)))):
        raise InputError("The study no longer has the field of this text.", "Copy the text to where you need it.")
    fields.write(file.study, data := file.draft(), path, kept.text)
    questions.word("Bring back this text in place of the present one?", "Bring back")
    return _saved(file, file.with_data(data), questions, f"bringing back the text of {fields.label(path)}")


BRINGING_BACK: dict[str, Callable[..., Reply]] = {
    work.__name__: work for work in (take_back, bring_back_version, bring_back_text)
}
"""The History page's actions, by name."""


def field_of(study: OpenStudy, kept: KeptText, renames: Sequence[Rename]) -> list[str] | None:
    """Where a text can go back to, after the renames since it was kept."""
    path = followed_path(kept.path, renames) or kept.path
    if not path or attempt(lambda: fields.read(study, path))[1]:
        return None
    if path[0] == "tasks" and path[2:3] == ["answers"]:  # The file may spell the question otherwise than its model.
        nodes = study.checked.sharers[path[1]].network.states
        path = [*path[:3], next((node for node in nodes if key(node) == key(path[3])), path[3]), *path[4:]]
    return path if fields.is_prose(path) or value_type(tuple(path), "") in (ValueType.TEXT, ValueType.NAME) else None


def _without(file: StudyFile, step: Step) -> OpenStudy:
    before, after = _text(file, step.before), _text(file, step.after)
    try:
        return file.with_document(taken_back(before, after, file.study.document, file.history.renames(step.id)))
    except ChangedSinceError:
        raise
    except InputError as error:
        reason = file.for_the_page(error.note).problem
        raise InputError(f"it does not fit what has changed since ({reason.removesuffix('.')}).") from None


def _saved(file: StudyFile, study: OpenStudy, questions: Questions, label: str) -> Reply:
    if study.document.text == file.study.document.text:
        return {"said": ["The study is like that already."]}
    known = file.history.renames()
    questions.confirm(label, in_words(losses(file.study, study, replaced_too=True, known=known)))
    file.save(study, label, reply := {"said": [f"Done: {label}."]}, known=known)
    return reply


def _close_notices(file: StudyFile, steps: Sequence[Step]) -> None:
    """What these steps dropped is back."""
    for step in steps:
        if step.notice:
            file.history.close_notice(step)
            file.touch()


def _step(file: StudyFile, number: str) -> Step:
    if not (step := file.history.step(int(number))):
        raise InputError("The history no longer has this step.", "Look at it again.")
    return step


def _text(file: StudyFile, digest: str | None) -> str:
    if (text := file.history.version(digest)) is None:
        raise InputError("the history no longer has that version.")
    return text


def _as_a_sentence(label: str) -> str:
    return label[:1].upper() + label[1:]
