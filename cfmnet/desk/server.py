"""The worksheet's server: loopback only, and only the models that it was started with."""

import contextvars
import gc
import logging
import os
import socket
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, redirect, request, url_for
from waitress import create_server
from werkzeug.exceptions import HTTPException
from werkzeug.utils import secure_filename

from ..core.answers import Answers
from ..core.errors import InputError, at
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import as_typed
from ..core.wording import option
from ..formats.assessment import Assessment, assessment_yaml, read_assessment
from ..formats.bundled import method_of
from ..formats.files import decode
from ..formats.yaml_reader import parse_yaml
from ..inference.advice import answerable_nodes
from ..model import Model
from ..views.describe import Subject
from ..views.pages import FOLDER, render
from . import worksheet

REQUEST_BYTES = 1_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def create_app(served: Sequence[Model], port: int) -> Flask:
    """The routes serve the page alone, and are no public interface."""
    app = Flask(__name__, static_folder=FOLDER / "static")
    app.config.update(MAX_CONTENT_LENGTH=REQUEST_BYTES, MAX_FORM_MEMORY_SIZE=REQUEST_BYTES)
    hosts = {f"{host}:{port}".removesuffix(":80") for host in ("127.0.0.1", "localhost")}
    models: dict[str, Model] = {}
    for one in served:
        stem = secure_filename(Path(one._name or "model").stem) or "model"
        models[stem if stem not in models else f"{stem}-{len(models) + 1}"] = one

    def find(key: str) -> Model:
        return models.get(key) or abort(404, "This server was not started with such a model.")

    def posted(model: Subject) -> Assessment:
        parts = [(*name.partition(":")[::2], value) for name, value in request.form.items(multi=True)]
        evidence, fault = worksheet.read_answers(
            model, ((node, value) for kind, node, value in parts if kind == "answer")
        )
        if fault:
            raise InputError(fault)
        why = {
            node: text for kind, node, value in parts if kind == "why" and (text := value.replace("\r\n", "\n").strip())
        }
        return Assessment(evidence, why, request.form.get("title", "").strip())

    @app.before_request
    def guard() -> None:
        """Other names for this address would let a page from elsewhere read the models."""
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        if host not in hosts or origin not in (None, f"http://{host}"):
            abort(403, f"The worksheet answers only its own page, at http://127.0.0.1:{port}/.")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(InputError)
    @app.errorhandler(HTTPException)
    def refuse(error: Exception) -> Response:
        code, text = (error.code, error.description) if isinstance(error, HTTPException) else (400, str(error))
        return Response(text, code, mimetype="text/plain")

    @app.get("/")
    def first() -> Any:
        query = request.query_string.decode(errors="replace")
        return redirect(url_for("page", key=next(iter(models))) + (f"?{query}" if query else ""))

    @app.get("/<key>/")
    def page(key: str) -> tuple[str, int]:
        model = find(key)._subject
        evidence, fault = worksheet.read_answers(model, request.args.items(multi=True))
        values = {"groups": worksheet.groups(model), "answers": _typed(model, evidence), "method_of": method_of}
        live = worksheet.live(model, evidence, fault)
        return render("worksheet.html", model=model, key=key, models=models, live=live, **values), 400 if fault else 200

    @app.get("/<key>/live")
    def live(key: str) -> dict[str, Any]:
        model = find(key)._subject
        return worksheet.live(model, *worksheet.read_answers(model, request.args.items(multi=True)))

    @app.post("/<key>/report")
    def report(key: str) -> Response:
        model = find(key)
        page, _ = model._report(posted(model._subject), DEFAULT_SAMPLES, 0)
        return _download(page, f"{key}-report.html", "text/html")

    @app.post("/<key>/save")
    def save(key: str) -> Response:
        model = find(key)
        keys = {"model": model._name or f"{key}.yaml", "model_hash": model._digest}
        if model._typed_target:
            keys["target"] = model._typed_target
        return _download(
            assessment_yaml(posted(model._subject), model._posterior, keys),
            f"{key}-assessment.yaml",
            "application/yaml",
        )

    @app.post("/<key>/load")
    def load(key: str) -> dict[str, Any]:
        model, origin = find(key)._subject, request.args.get("name", "the file")
        assessment = read_assessment(
            parse_yaml(decode(request.get_data(), origin), origin), model.network, find(key)._digest
        )
        offered = answerable_nodes(model.spec, model.network)
        if others := [node for node in (*assessment.evidence, *assessment.justifications) if node not in offered]:
            raise InputError(f"{origin}: {others[0]} is not a question of this model. Remove it from the file.")
        return {**assessment._asdict(), "evidence": _typed(model, assessment.evidence)}

    # The server's threads do not inherit whether messages are for a command or for Python.
    context, handle = contextvars.copy_context(), app.wsgi_app
    app.wsgi_app = lambda environ, respond: context.copy().run(handle, environ, respond)  # type: ignore[method-assign,assignment]
    return app


def _typed(model: Subject, answers: Answers) -> dict[str, str]:
    return {node: as_typed(answer) for node, answer in model.network.spell(answers).items()}


def _download(text: str, name: str, kind: str) -> Response:
    return Response(
        text.encode(errors="replace"), mimetype=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )


def serve(served: Sequence[Model], port: int, announce: Callable[[str], object]) -> None:
    """Run until interrupted. Port 0 takes any free one."""
    for model in served:
        with at(model._name or model.title):
            _ = model._posterior.failure
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        reason = os.strerror(error.errno).lower() if error.errno else "busy"
        raise InputError(
            f"Port {port} cannot be used ({reason}). Stop what uses it, or choose another with {option('port')}."
        ) from None
    port = listener.getsockname()[1]
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # One thread: a model's caches are not shared safely, and one analyst needs no more.
    server = create_server(create_app(served, port), sockets=[listener], threads=1, max_request_body_size=REQUEST_BYTES)
    worksheet.live(served[0]._subject, {})
    gc.freeze()  # Otherwise a collection now and then walks all the models, and an answer waits for it.
    announce(f"http://127.0.0.1:{port}/")
    server.run()
