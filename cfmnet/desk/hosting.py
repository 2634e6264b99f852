"""What the worksheet's and the desk's servers share: loopback only, and only their own page."""

import contextvars
import gc
import logging
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flask import Flask, Response, abort, current_app, request
from waitress import create_server
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from ..core.errors import InputError
from ..core.progress import told_to
from ..core.wording import option
from ..views.pages import FOLDER

_REQUESTS_A_FULL_COLLECTION = 100
_MOST_BYTES_RECEIVED = 2**30
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guarded_app(port: int, request_bytes: int) -> Flask:
    """An app without routes of its own, which answers bad input with its message as plain text."""
    app = Flask(__name__, static_folder=FOLDER / "static")
    app.config.update(MAX_CONTENT_LENGTH=request_bytes, MAX_FORM_MEMORY_SIZE=request_bytes)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    hosts = {f"{host}:{port}".removesuffix(":80") for host in ("127.0.0.1", "localhost")}

    @app.before_request
    def guard() -> None:
        """Other names for this address would let a page from elsewhere read the models."""
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        if host not in hosts or origin not in (None, f"http://{host}"):
            abort(403, "This server answers only its own page, at the address that it printed.")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(InputError)
    @app.errorhandler(HTTPException)
    def refuse(error: Exception) -> Response:
        if isinstance(error, RequestEntityTooLarge):
            error.description = _too_large(request_bytes)
        code, text = (error.code, error.description) if isinstance(error, HTTPException) else (400, str(error))
        return Response((text or "").encode(errors="replace"), code, mimetype="text/plain")

    # The server's threads do not inherit whether messages are for a command or for Python.
    with told_to(None):
        context, handle = contextvars.copy_context(), app.wsgi_app
    app.wsgi_app = lambda environ, respond: context.copy().run(handle, environ, respond)  # type: ignore[method-assign,assignment]
    return app


@contextmanager
def refusing_malformed_requests() -> Iterator[None]:
    """Inside, a request whose JSON lacks a key, or has one of another type, gets status 400."""
    try:
        yield
    except (LookupError, TypeError, AttributeError, ValueError):
        current_app.logger.debug("A request that the page would not send", exc_info=True)
        abort(400, "The server cannot read this request. Load the page again.")


def run(port: int, start: Callable[[int], tuple[Flask, str]], announce: Callable[[str], object]) -> None:
    """Serve until interrupted. Port 0 takes any free one. `start` is given the port, and gives the app and its path."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        reason = os.strerror(error.errno).lower() if error.errno else "busy"
        raise InputError(
            f"Port {port} cannot be used ({reason}).", f"Stop what uses it, or choose another with {option('port')}."
        ) from None
    with listener:
        port = listener.getsockname()[1]
        app, path = start(port)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # One thread: a model's caches are not shared safely, and one analyst needs no more.
        # No request within the limit and no reply goes through a temporary file. A larger request is received to its
        # end, on the disk, since a browser shows no answer that comes before that.
        limit = app.config["MAX_CONTENT_LENGTH"]
        server = create_server(
            app,
            sockets=[listener],
            threads=1,
            max_request_body_size=_MOST_BYTES_RECEIVED,
            inbuf_overflow=limit,
            outbuf_overflow=2**30,
        )
        server.channel_class = _with_our_refusal(limit)
        _collect_between_requests(app)
        announce(f"http://127.0.0.1:{port}{path}")
        server.run()


def _too_large(limit: int) -> str:
    return f"This is more than the {limit // 10**6} MB that the page can send at once. Nothing was changed."


def _with_our_refusal(limit: int) -> type:
    """A connection on which a request that is too large even to receive gets our words, and not waitress's page."""

    def to_response(ident: object = None) -> tuple[str, list[tuple[str, str]], bytes]:
        headers = [("Content-Type", "text/plain; charset=utf-8"), *_HEADERS.items()]
        return "413 Content Too Large", headers, _too_large(limit).encode()

    class Refusal(ErrorTask):
        def execute(self) -> None:
            if self.request.error.code == RequestEntityTooLarge.code:
                self.request.error.to_response = to_response
            super().execute()

    return type("Channel", (HTTPChannel,), {"error_task_class": Refusal})


def _collect_between_requests(app: Flask) -> None:
    """An answer should not wait for the garbage collector, so that runs while the browser shows the reply."""

    @app.after_request
    def collect_afterwards(response: Response) -> Response:
        response.call_on_close(lambda: gc.collect(2 if gc.get_count()[2] >= _REQUESTS_A_FULL_COLLECTION else 1))
        return response

    gc.freeze()
    gc.set_threshold(100_000)
