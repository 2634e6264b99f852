"""The desk's routes. All lie under a secret, so that other accounts on the computer can neither read nor change it."""

import hmac
import secrets
from collections.abc import Callable, Mapping
from pathlib import Path

from flask import Flask, Response, abort, request

from ..formats.files import text_digest
from ..views.pages import render
from .history.going_back import Reply
from .hosting import guarded_app, refusing_malformed_requests
from .risk import routes as risk_routes
from .study_desk import Desk
from .study_file import StudyFile

REQUEST_BYTES = 16_000_000
"""A larger file comes in pieces."""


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

    def shown(view: Mapping[str, str], tab: object, version: str) -> Reply:
        return desk.shown(view, tab, request.headers.get("X-Patience", type=float), version)

    def answer(work: Callable[[], Reply], view: Mapping[str, str]) -> Reply:
        """A request's `tab`, `id` and `version` stand in its JSON, or else in its address."""
        asked = request.get_json() if request.is_json else request.args
        reply = desk.once(asked, work)
        is_new_view = "view" in reply and not reply.get("repeated")
        viewer = request.headers.get("X-Tab", asked.get("tab"))  # It may be sending what another tab has left behind.
        return reply | shown(reply.get("view", view), viewer, "" if is_new_view else asked.get("version", ""))

    @app.get(f"/{secret}/")
    def page() -> str:
        place = text_digest(str(desk.file.path.resolve()))[:16]
        return render("desk.html", title=desk.file.study.title, name=desk.file.path.name, place=place)

    @app.get(f"/{secret}/view")
    def view() -> Reply | Response:
        if (version := request.headers.get("X-Version", "")) == desk.file.version:
            return Response(status=204)
        return shown(request.args, request.headers.get("X-Tab"), version)

    @app.post(f"/{secret}/<any(field, action, keep, download):what>")
    def post(what: str) -> Reply:
        with refusing_malformed_requests():
            asked = request.get_json()
            work = {"field": desk.set_field, "action": desk.act, "keep": desk.keep, "download": desk.download}[what]
            return answer(lambda: work(asked), asked.get("view", {}))

    risk_routes.add_routes(app, f"/{secret}/", desk, answer)
    return app
