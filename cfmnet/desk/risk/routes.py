"""The routes by which the risk model's files come in and go out. desk_risk.js is their other end."""

import secrets
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, Any

from flask import Flask, Response, abort, request, send_file
from werkzeug.utils import secure_filename

from ...core.errors import InputError
from ...formats.basic_events import read_event_list
from ...formats.files import not_written
from ..history.going_back import Reply
from ..hosting import refusing_malformed_requests
from ..pages.shown import Shown
from ..study_desk import Desk
from . import neighbours
from .downloads import risk_download
from .exported_means import remember_export
from .loaded_cut_sets import Loading

_SECONDS_A_STEP = 1.0


class _Exchange:
    """What is on its way in or out."""

    def __init__(self, desk: Desk) -> None:
        self._file = desk.file
        self.uploads = neighbours.Uploads(desk.file.path.parent)
        self._loadings: dict[str, Loading | InputError] = {}
        self.downloads: dict[str, tuple[str, IO[bytes]]] = {}

    def progress(self, asked: Mapping[str, Any]) -> str | None:
        """Start to read the form's cut sets, or go on waiting. None once there is an outcome."""
        if (name := asked["loading"]) not in self._loadings:
            try:
                self._loadings[name] = Loading(self._file, self.uploads, asked["form"])
            except InputError as error:
                self._loadings[name] = error
        loading = self._loadings[name]
        return loading.progress if isinstance(loading, Loading) and not loading.is_read(_SECONDS_A_STEP) else None

    def attach(self, asked: Mapping[str, Any]) -> Reply:
        """The outcome of a loading."""
        try:
            if isinstance(loading := self._loadings.pop(asked["loading"]), InputError):
                raise loading
            return {"said": loading.attach()}
        except InputError as error:
            return {"refused": error.note}

    def basic_events(self, asked: Mapping[str, Any]) -> Reply:
        """Keep a list of basic events beside the study, and go to the page that picks the human ones from it."""
        try:
            with neighbours.removed_on_failure(copies := list[Path]()):
                paths = self.uploads.keep(asked["form"]["file"], copies)
                lists = [path for path in paths if neighbours.ending(path.name) != ".bed"] or paths
                if len(lists) != 1:
                    raise InputError("Choose one file of basic events, or a .bei with its .bed.")
                read_event_list(lists[0])
        except InputError as error:
            return {"refused": error.note}
        return {"view": {"page": "start", "file": lists[0].name}}

    def export(self, asked: Mapping[str, Any]) -> Reply:
        """The file waits on the disk, whole, for the browser to fetch it."""
        self._file.require_readable()
        if refusal := Shown(self._file).refusal_of_download():
            return refusal
        download = risk_download(self._file.study, asked["what"], secure_filename(self._file.path.stem) or "study")
        try:
            waiting = tempfile.TemporaryFile()  # noqa: SIM115  # Sending it closes it.
            waiting.writelines(download.chunks)
            waiting.seek(0)
        except OSError as error:
            raise not_written(download.name, error) from None
        if asked["what"] == "bei":
            remember_export(self._file, download.name)
        self.downloads[ticket := secrets.token_hex(8)] = download.name, waiting
        said = [f"{download.name} is in your downloads.", *download.said]
        return {"address": f"risk/download/{ticket}", "name": download.name, "said": said}


def add_routes(app: Flask, prefix: str, desk: Desk, answer: Callable[[Callable[[], Reply], Any], Reply]) -> None:
    """`answer` does some work, and adds the page's view to its reply or its refusal."""
    exchange = _Exchange(desk)

    @app.post(f"{prefix}risk/piece")
    def piece() -> Reply:
        keys = request.args
        try:
            exchange.uploads.receive(keys["upload"], keys["name"], keys.get("offset", 0, int), request.get_data())
        except InputError as error:
            return {"refused": str(error)}
        return {}

    @app.post(f"{prefix}risk/<any(drop, load, basic_events, export):what>")
    def risk(what: str) -> Reply:
        with refusing_malformed_requests():
            asked = request.get_json()
            if what == "drop":
                exchange.uploads.drop(asked["uploads"])
                return {}
            if what == "load" and (progress := exchange.progress(asked)):
                return {"progress": progress}
            work = {"load": exchange.attach, "basic_events": exchange.basic_events, "export": exchange.export}[what]
            return answer(lambda: work(asked), asked["view"])

    @app.get(f"{prefix}risk/download/<ticket>")
    def fetch(ticket: str) -> Response:
        if ticket not in exchange.downloads:
            abort(404, "This file has been fetched already. Export it again.")
        name, waiting = exchange.downloads.pop(ticket)
        return send_file(waiting, "application/octet-stream", as_attachment=True, download_name=name)
