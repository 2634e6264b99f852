"""WebKit and Firefox as Debian builds them, which Playwright cannot drive. Each is spoken to in its own protocol."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

SECONDS = 90
ENTER = "\ue007"


class RefusedError(Exception):
    """The browser cannot do that at present."""


def soon(ask, wanted):
    """Wait until `ask()` gives what is wanted."""
    deadline = time.monotonic() + SECONDS
    while True:
        try:
            found = ask()
        except (OSError, RefusedError) as error:
            found = error
        if found == wanted or time.monotonic() > deadline:
            break
        time.sleep(0.05)
    assert found == wanted, f"{found!r} is not {wanted!r}"


class Browser:
    """Clicks and keys are real ones. Back would skip a page that only a script has left, and leaving would not warn."""

    def send(self, command, **keys):
        raise NotImplementedError

    def go(self, way, *, warns=False):
        """Back or forward, past the warning on leaving if there is to be one."""
        raise NotImplementedError

    def run(self, script, *arguments):
        return self.send("run", script=script, args=arguments)

    def click(self, selector):
        self.send("click", id=self._find(selector))

    def type(self, selector, text):
        self.send("type", id=self._find(selector), text=text)

    def _find(self, selector):
        script = "const one = document.querySelector(arguments[0]); one?.scrollIntoView({block: 'center'}); return !one"
        soon(lambda: self.run(script, selector), False)
        [element] = self.send("find", using="css selector", value=selector).values()
        return element


class WebKit(Browser):
    """By WebDriver, which answers the warning on leaving before a test can see it."""

    ROUTES = {
        "open": "url",
        "run": "execute/sync",
        "find": "element",
        "click": "element/{id}/click",
        "type": "element/{id}/value",
    }

    def __init__(self, port):
        self._url = f"http://127.0.0.1:{port}"
        soon(lambda: self._request("status", None)["ready"], True)
        options = {"binary": str(next(Path("/usr/lib").glob("*/webkit2gtk*/MiniBrowser"))), "args": ["--automation"]}
        session = self.send("session", capabilities={"alwaysMatch": {"webkitgtk:browserOptions": options}})
        self._url += f"/session/{session['sessionId']}"

    def send(self, command, **keys):
        return self._request(self.ROUTES.get(command, command).format(**keys), json.dumps(keys).encode())

    def go(self, way, *, warns=False):
        self.send(way)

    def _request(self, route, body):
        try:
            with build_opener(ProxyHandler({})).open(Request(f"{self._url}/{route}", body), timeout=SECONDS) as reply:
                return json.load(reply)["value"]
        except HTTPError as error:
            raise RefusedError(error.read()) from None


class Firefox(Browser):
    """By Marionette, whose messages are JSON after their length and a colon."""

    COMMANDS = {
        "open": "Navigate",
        "run": "ExecuteScript",
        "find": "FindElement",
        "click": "ElementClick",
        "type": "ElementSendKeys",
        "session": "NewSession",
        "warning": "GetAlertText",
        "stay": "DismissAlert",
        "leave": "AcceptAlert",
    }

    def __init__(self, stream):
        self._stream = stream
        self._read()
        # Only a session that could use WebDriver BiDi leaves the warning on leaving open.
        self.send("session", webSocketUrl=True, unhandledPromptBehavior={"default": "ignore", "beforeUnload": "ignore"})

    def send(self, command, **keys):
        message = json.dumps([0, 1, f"WebDriver:{self.COMMANDS[command]}", keys]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        *_, error, reply = self._read()
        if error:
            raise RefusedError(error["error"], error["message"])
        return reply.get("value")

    def go(self, way, *, warns=False):
        """Marionette's own commands wait for a page to load, which one from the browser's cache never does."""
        address = self.run(f"setTimeout(() => history.{way}()); return location.href")
        if warns:
            self.answer_warning("leave")
        soon(lambda: self.run("return location.href") not in (address, None), True)

    def answer_warning(self, choice):
        soon(lambda: bool(self.send("warning")), True)
        self.send(choice)

    def _read(self):
        length = b""
        while (sign := self._stream.read(1)).isdigit():
            length += sign
        return json.loads(self._stream.read(int(length)))


@contextlib.contextmanager
def _running(*command):
    with subprocess.Popen(
        command, start_new_session=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield
        finally:
            os.killpg(process.pid, signal.SIGTERM)


@contextlib.contextmanager
def running_webkit():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with _running("xvfb-run", "-a", "WebKitWebDriver", f"--port={port}"):
        yield WebKit(port)


@contextlib.contextmanager
def running_firefox(profile):
    """It picks a free port, and can reach no host by name."""
    settings = {
        "marionette.port": 0,
        "network.proxy.type": 0,
        "network.dns.disabled": True,
        "dom.require_user_interaction_for_beforeunload": False,
    }
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items())
    (profile / "user.js").write_text("".join(lines))
    port = profile / "MarionetteActivePort"
    with _running("firefox-esr", "--headless", "--marionette", "--remote-debugging-port=0", "--profile", profile):
        soon(lambda: port.read_text().strip().isdigit(), True)
        with (
            socket.create_connection(("127.0.0.1", int(port.read_text())), SECONDS) as line,
            line.makefile("rwb") as stream,
        ):
            yield Firefox(stream)
