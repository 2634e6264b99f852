"""What the desk does with each request: a field's new value, a button, texts to keep, or a download."""

import base64
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from werkzeug.utils import secure_filename

from ..core.errors import InputError
from ..core.notes import Note
from ..core.wording import on_a_form
from ..formats.files import text_digest
from ..opened.risk_exports import risk_exports
from ..opened.study import OpenStudy
from ..results.result import warnings_of
from ..views.pages import render
from . import fields, pages
from .actions import Actions
from .actions.base import NeedsReply, Questions
from .history.changed_values import changed_values
from .history.going_back import BRINGING_BACK, Reply, reverse
from .history.journal import NOT_SAVED, Request
from .history.losses import in_words, losses, place_in_words
from .history.renames import belongs_to_something, followed_path, renames_between, with_renames
from .history.steps import Stack
from .pages.shown import Shown
from .risk import loaded_cut_sets
from .risk.downloads import as_bytes
from .risk.exported_means import remember_export
from .study_data import ITEMS
from .study_file import NotNowError, StudyFile

Asked = Mapping[str, Any]
_RECENT_STEPS = 50
_DOWNLOADS = {"report": "-report.html", "xlsx": "-heps.xlsx", "csv": "-heps.csv", "open_psa": "-events.xml"}


class Desk:
    """Every reply carries the view as it is now, so that a page never shows less than the file has."""

    def __init__(self, file: StudyFile) -> None:
        self.file = file

    def shown(self, view: Mapping[str, str], tab: object, patience: float | None, version: str) -> Reply:
        """A view, and the state of the file. The view follows what was renamed since the page's `version`."""
        file, history, view = self.file, self.file.history, dict(view)
        file.request = Request(tab := _text(tab or ""))
        for part, word in ITEMS.items():
            if word in view:
                view[word] = self._followed([part, view[word]], version)[1]
        tops = {stack.value: history.top(tab, stack) for stack in (Stack.UNDO, Stack.REDO)}
        page = pages.reply(file, view, patience) | {"title": file.study.title, "readable": not file.problem}
        noticed, warnings = history.noticed(), history.store.warnings
        notice = render("desk_notice.html", noticed=noticed, store=history.store) if noticed or warnings else ""
        labels = {word: step.label if step and not file.problem else "" for word, step in tops.items()}
        return page | labels | {"version": file.version, "notice": notice, "renames": self._renames(version)}

    def once(self, asked: Asked, work: Callable[[], Reply]) -> Reply:
        """A request that has changed the study before only gets its answer again."""
        tab, version = _text(asked.get("tab") or ""), asked.get("version")
        click = [tab, version, asked.get("action"), asked.get("arguments")]
        request = Request(
            tab,
            _text([tab, asked["id"]]) if asked.get("id") else None,
            text_digest(json.dumps(click)) if version and asked.get("action") else None,
        )
        if (reply := self.file.history.reply_to(request)) is not None:
            return reply | {"repeated": True}
        self.file.request = request
        try:
            with on_a_form(loaded_cut_sets.BOXES):
                reply = work()
        except NeedsReply as question:
            reply = {"question": question.keys}
        except NotNowError as error:
            reply = {"not_now": error.note}
        except InputError as error:
            reply = {"refused": error.note}
        return self._in_words(reply)

    def set_field(self, asked: Asked) -> Reply:
        """Prose that does not reach the file reaches the history, whatever the page does with it next."""
        given = list(map(_text, asked["path"]))
        path, value = (
            self._followed(given, asked.get("version") or ""),
            asked["value"].encode(errors="replace").decode(),
        )
        moved, is_prose = {"path": path} if path != given else {}, fields.is_prose(path)
        try:
            with on_a_form(fields.boxes(path)):
                reply = self._set_field(path, value, asked, moved)
        except InputError as error:
            self._keep([(path, value)] if is_prose else [])
            if isinstance(error, NotNowError):
                raise
            # A refusal stands beside its control, so it need not say which task or key it is about.
            subjects = tuple(subject for subject in error.note.subjects if subject not in path)
            return moved | {"refused": replace(error.note, subjects=subjects)}
        self._keep([(path, value)] if is_prose and "conflict" in reply else [])
        return reply

    def act(self, asked: Asked) -> Reply:
        """A button acts on the study as it is now, unless someone else has just changed the very same place."""
        file, action, arguments = self.file, asked["action"], asked.get("arguments", {})
        questions = Questions(asked.get("answers", []))
        if action == "restore":
            file.restore()
            return {}
        if action == "dismiss":
            file.history.dismiss(int(arguments["step"]))
            file.touch()
            return {}
        file.require_readable()
        if action in (Stack.UNDO, Stack.REDO):
            return reverse(file, Stack(action))
        if action in BRINGING_BACK:
            if questions.are_answered and self._places_changed_since(asked.get("version") or ""):
                raise InputError("The study has just changed, in another tab or an editor.", "Look, and try again.")
            return BRINGING_BACK[action](file, questions, **arguments)
        actions = Actions(file.study, data := file.draft(), dict(asked["view"]), questions)
        label = actions.run(action, arguments)
        study = file.with_data(data)
        self._require_unchanged(study, asked.get("version") or "")
        questions.confirm(label, in_words(losses(file.study, study)))
        file.save(study, label, reply := {"view": actions.view, "said": [f"Done: {label}."]})
        return reply

    def keep(self, asked: Asked) -> Reply:
        """What a page is about to drop unsaved. It may forget a text only once that is on the disk."""
        self._keep([(list(map(_text, text["path"])), _text(text["value"])) for text in asked["texts"]])
        return {"kept": self.file.history.store.is_on_disk}

    def download(self, asked: Asked) -> Reply:
        """The report or an export, with what the command would say of it."""
        self.file.require_readable()
        if refusal := Shown(self.file).refusal_of_download():
            return refusal
        what = asked["what"]
        study, name = self.file.study, (secure_filename(self.file.path.stem) or "study") + _DOWNLOADS[what]
        result = study.result(as_filed := study.what_if())
        content: str | bytes
        if what == "report":
            result = study.with_totals(result)
            content, said = study.report(result, as_filed), list(warnings_of(result))
        else:
            open_psa, output = (name, None) if what == "open_psa" else (None, name)
            export = risk_exports(study, result, open_psa=open_psa, output=output)[name]
            assert isinstance(export.content, str | bytes)  # Only adjusted cut sets come in pieces.
            content, said = export.content, [*warnings_of(result), *export.warnings, *export.notes]
            remember_export(self.file, name)
        encoded = base64.b64encode(as_bytes(content))
        return {"file": {"name": name, "content": encoded.decode()}, "said": said}

    def _in_words(self, reply: Reply) -> Reply:
        """The notes of a reply become text here, as those of a page do in its template."""

        def text(said: Any) -> Any:
            return str(self.file.for_the_page(said)) if isinstance(said, Note) else said

        return {
            word: list(dict.fromkeys(map(text, value))) if word == "said" else text(value)
            for word, value in reply.items()
        }

    def _set_field(self, path: list[str], value: str, asked: Asked, moved: Reply) -> Reply:
        """The page says what it showed there. If the file has something else by now, the analyst must choose."""
        file, is_prose = self.file, fields.is_prose(path)
        file.require_readable()
        now, label = fields.read(file.study, path), f"the change of {fields.label(path)}"
        study = file.with_field(lambda study, data: fields.write(study, data, path, value), label)
        if now != asked["was"] and study is not file.study:
            return moved | {"conflict": now}
        if not is_prose:
            Questions(asked.get("answers", [])).confirm(label, in_words(losses(file.study, study, field=path)))
        file.save(study, label, reply := moved | {"saved": fields.read(study, path)}, is_typed=is_prose)
        return reply

    def _keep(self, texts: Sequence[tuple[list[str], str]]) -> None:
        if kept := [(path, text.strip(), NOT_SAVED) for path, text in texts if text.strip()]:
            self.file.history.keep(kept, self.file.request.tab)

    def _followed(self, path: list[str], version: str) -> list[str]:
        """A place as it is called now. Without a version, only a name that is gone can be known to be renamed."""
        file, step = self.file, _step_of(version)
        if step is not None and step != _step_of(file.version):
            path = followed_path(path, file.history.renames(step)) or path
        if belongs_to_something(file.data, path):
            return path
        renames = file.history.renames()
        last = max((i for i, rename in enumerate(renames) if [rename.part, rename.old] == path[:2]), default=0)
        return followed_path(path, renames[last:]) or path

    def _renames(self, version: str) -> list[Reply]:
        """For the page's focus and unsaved figures. Not every request has a version, so all recent ones are given."""
        now = _step_of(self.file.version) or 0
        steps = self.file.history.steps(max(0, min(_step_of(version) or now, now - _RECENT_STEPS)))
        return [{"step": step.id, **rename._asdict()} for step in steps for rename in step.renames]

    def _places_changed_since(self, version: str) -> set[tuple[str, ...]]:
        """By other tabs and by editors."""
        if (step := _step_of(version)) is None:
            raise InputError("The study has just changed, in another tab or an editor.", "Look at it, and try again.")
        others = (step for step in self.file.history.steps(step) if step.tab != self.file.request.tab)
        return {_as_one(place) for step in others for place in step.places}

    def _require_unchanged(self, study: OpenStudy, version: str) -> None:
        if not (theirs := self._places_changed_since(version)):
            return
        old, new = self.file.data, study.document.data
        for change in changed_values(with_renames(old, renames_between(old, new)), new):
            if _as_one(change.path) in theirs:
                raise InputError(
                    f"Another tab or an editor has just changed {place_in_words(change.path)}.",
                    "Look at it, and try again.",
                )


def _as_one(place: Sequence[str]) -> tuple[str, ...]:
    """A combination's levels mean nothing without its events."""
    is_order = place[0] == "combinations" and place[2:3] and place[2] in ("events", "levels")
    return tuple(place[:2] if is_order else place)


def _step_of(version: str) -> int | None:
    number = version.partition("-")[0]
    return int(number) if number.isascii() and number.isdecimal() and len(number) < 19 else None


def _text(value: object) -> str:
    """JSON can hold half a character, and a file cannot."""
    return str(value).encode(errors="replace").decode()
