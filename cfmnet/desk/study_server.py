"""The desk's routes. All lie under a secret, so that other accounts on the computer can neither read nor change it."""

import base64
import hmac
import secrets
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, request
from werkzeug.utils import secure_filename

from ..core.errors import InputError
from ..core.notes import as_texts
from ..formats.files import Upload, text_digest
from ..opened.risk_exports import risk_exports
from ..views.pages import render
from . import fields, loaded_cut_sets, pages
from .actions import Actions
from .actions.base import NeedsReply
from .hosting import guarded_app
from .pages.shown import Shown
from .study_file import NotNowError, StudyFile

REQUEST_BYTES = 64_000_000
_MOST_GAPS = 3
_DOWNLOADS = {"report": "-report.html", "xlsx": "-heps.xlsx", "csv": "-heps.csv", "open_psa": "-events.xml"}
Reply = dict[str, Any]


class Desk:
    """Every reply carries the view as it is now, so that a page never shows less than the file has."""

    def __init__(self, file: StudyFile) -> None:
        self.file = file

    def shown(self, view: Mapping[str, str]) -> Reply:
        """A view, and the state of the file."""
        file, shown = self.file, Shown(self.file)
        view = view if file.problem else pages.nearest(shown, view)
        return {
            "version": file.version,
            "title": file.study.title,
            "view": dict(view),
            "html": pages.html(shown, view),
            "readable": not file.problem,
            "undo": file.done[-1].label if file.done and not file.problem else "",
            "redo": file.undone[-1].label if file.undone and not file.problem else "",
        }

    def set_field(self, asked: Mapping[str, Any]) -> Reply:
        """The page says what it showed there. If the file has something else by now, the analyst must choose."""
        file, path = self.file, list(map(str, asked["path"]))
        file.require_readable()
        now, data = fields.read(file.study, path), file.draft()
        fields.write(file.study, data, path, asked["value"].encode(errors="replace").decode())
        if now != asked["was"] and data != file.data:
            return {"conflict": now}
        file.change(data, f"the change of {fields.label(path)}", tuple(path) if asked.get("typed") else None)
        return {"saved": fields.read(file.study, path)}

    def act(self, asked: Mapping[str, Any]) -> Reply:
        """A button acts on what its page showed, so it is refused if the file has changed since."""
        file, action = self.file, asked["action"]
        if action == "restore":
            file.restore()
            return {}
        file.require_readable()
        if asked["version"] != file.version:
            raise InputError("The study has just changed, in another tab or an editor.", "Look at it, and try again.")
        if action in ("undo", "redo"):
            getattr(file, action)()
            return {}
        actions = Actions(file.study, data := file.draft(), dict(asked["view"]), asked.get("answers", []))
        file.change(data, actions.run(action, asked.get("arguments", {})))
        return {"view": actions.view}

    def load_cut_sets(self, upload: Upload, options: Mapping[str, str]) -> Reply:
        """Attach them to the study."""
        self.file.require_readable()
        loaded_cut_sets.attach(self.file, upload, options)
        return {}

    def download(self, what: str) -> Reply:
        """The report or an export, with what the command would say of it."""
        self.file.require_readable()
        if gaps := Shown(self.file).unfinished():
            raise InputError(" ".join(gaps[:_MOST_GAPS]))
        study, name = self.file.study, (secure_filename(self.file.path.stem) or "study") + _DOWNLOADS[what]
        result = study.result(as_filed := study.what_if())
        content: str | bytes
        if what == "report":
            result = study.with_totals(result)
            content, said = study.report(result, as_filed), result.warnings
        else:
            open_psa, output = (name, None) if what == "open_psa" else (None, name)
            export = risk_exports(study, result, open_psa=open_psa, output=output)[name]
            assert isinstance(export.content, str | bytes)  # Only adjusted cut sets come in pieces.
            content, said = export.content, [*result.warnings, *as_texts([*export.warnings, *export.notes])]
        encoded = base64.b64encode(content.encode(errors="replace") if isinstance(content, str) else content)
        return {"file": {"name": name, "content": encoded.decode()}, "said": said}


def start(path: Path, port: int, *, new: bool) -> tuple[Flask, str]:
    """The app for a study's file, and the secret path of its page."""
    secret = secrets.token_urlsafe(24)
    return create_app(Desk(StudyFile(path, new=new)), port, secret), f"/{secret}/"


def create_app(desk: Desk, port: int, secret: str) -> Flask:
    """The routes serve the page alone, and are no public interface."""
    app = guarded_app(port, REQUEST_BYTES)

    @app.before_request
    def admit() -> None:
        if request.endpoint == "static":
            return
        if not hmac.compare_digest(request.path.split("/")[1].encode(errors="replace"), secret.encode()):
            abort(403, "Open the whole address that cfmnet serve printed. It changes at each start.")
        desk.file.refresh()

    def answer(work: Callable[[], Reply], view: Mapping[str, str]) -> Reply:
        try:
            reply = work()
        except NeedsReply as question:
            reply = {"question": question.keys}
        except InputError as error:
            word = "not_now" if isinstance(error, NotNowError) else "refused"
            reply = {word: str(desk.file.for_the_page(error.note))}
        return reply | desk.shown(reply.get("view", view))

    @app.get(f"/{secret}/")
    def page() -> str:
        place = text_digest(str(desk.file.path.resolve()))[:16]
        return render("desk.html", title=desk.file.study.title, name=desk.file.path.name, place=place)

    @app.get(f"/{secret}/view")
    def view() -> Reply | Response:
        if request.headers.get("X-Version") == desk.file.version:
            return Response(status=204)
        return desk.shown(request.args)

    @app.post(f"/{secret}/<any(field, action, download):what>")
    def post(what: str) -> Reply:
        try:
            asked = request.get_json()
            work = {"field": desk.set_field, "action": desk.act, "download": lambda body: desk.download(body["what"])}
            return answer(lambda: work[what](asked), asked["view"])
        except (LookupError, TypeError, AttributeError, ValueError):
            app.logger.debug("A request that the page would not send", exc_info=True)
            abort(400, "The server cannot read this request. Load the page again.")

    @app.post(f"/{secret}/cut-sets")
    def cut_sets() -> Reply:
        upload = Upload(request.args.get("name", "the file"), request.get_data())
        return answer(lambda: desk.load_cut_sets(upload, request.args), {})

    return app
