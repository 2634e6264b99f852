"""Back and Forward in WebKit, which restores forms in its own way. Debian's webkit2gtk-driver and xvfb run it."""

import json
import os
import signal
import socket
import subprocess
import time
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from cfmnet.core.figures import figure
from tests.browser import serving
from tests.support import CDM, needs, write

pytestmark = [needs("WebKitWebDriver"), needs("xvfb-run"), pytest.mark.xdist_group("webkit")]
SHOWN = """const question = document.getElementById("question-" + arguments[0]);
return question && [question.querySelector(":checked").value, question.querySelector("textarea").value,
    document.querySelector("[data-figure=hep]")?.textContent];"""
FILL = """const question = document.getElementById("question-" + arguments[0]);
const text = question.querySelector("textarea");
question.querySelector(`[value=${arguments[1]}]`).click();
text.value = arguments[2];
text.dispatchEvent(new Event("input", { bubbles: true }));"""


def soon(ask, wanted):
    for _ in range(300):
        try:
            if (found := ask()) == wanted:
                return
        except OSError as error:
            found = error
        time.sleep(0.1)
    assert found == wanted


class WebKit:
    """The few requests of the WebDriver protocol that are needed here."""

    def __init__(self, port):
        self.url = f"http://127.0.0.1:{port}"
        soon(lambda: self.send("status", None)["ready"], True)
        options = {"binary": str(next(Path("/usr/lib").glob("*/webkit2gtk*/MiniBrowser"))), "args": ["--automation"]}
        session = self.send("session", {"capabilities": {"alwaysMatch": {"webkitgtk:browserOptions": options}}})
        self.url += f"/session/{session['sessionId']}"

    def send(self, route, keys):
        request = Request(f"{self.url}/{route}", None if keys is None else json.dumps(keys).encode())
        return json.load(build_opener(ProxyHandler({})).open(request, timeout=60))["value"]

    def run(self, script, *arguments):
        return self.send("execute/sync", {"script": script, "args": arguments})

    def click(self, selector):
        """As a user does. Back would skip a page that only a script has left."""
        [element] = self.send("element", {"using": "css selector", "value": selector}).values()
        self.send(f"element/{element}/click", {})

    def shows(self, node, *wanted):
        soon(lambda: self.run(SHOWN, node), list(wanted))
        time.sleep(0.3)  # WebKit resets a form a moment after it has shown the page again.
        assert self.run(SHOWN, node) == list(wanted)


@pytest.fixture(scope="module")
def webkit():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["xvfb-run", "-a", "WebKitWebDriver", f"--port={port}"]
    with subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL) as driver:
        try:
            yield WebKit(port)
        finally:
            os.killpg(driver.pid, signal.SIGTERM)


def test_the_worksheet_comes_back_whole(webkit, cli):
    prior, poor = (figure(cli("hep", CDM, *answers)["hep"]) for answers in ([], ["hsi=poor"]))
    with serving(CDM, "spar-h-action") as server:
        webkit.send("url", {"url": server.url})
        webkit.shows("hsi", "", "", prior)
        webkit.run(FILL, "hsi", "poor", "No marks.")
        webkit.shows("hsi", "poor", "No marks.", poor)
        webkit.click("#models summary")
        webkit.click("#models a")
        webkit.shows("stress", "", "", "0.00100")
        webkit.run(FILL, "stress", "high", "")
        for _ in range(2):
            webkit.shows("stress", "high", "", "0.00200")
            webkit.send("back", {})
            webkit.shows("hsi", "poor", "No marks.", poor)
            webkit.send("forward", {})


def test_the_desk_comes_back_whole(webkit):
    with serving(write("s.yaml", "format: 1\ntasks: {t: {model: spar-h-action}}\nevents: {e: {any: [t]}}")) as server:
        webkit.send("url", {"url": f"{server.url}?event=e"})
        webkit.shows("stress", "", "", "0.00100")
        webkit.run(FILL, "stress", "high", "A fire.")
        soon(lambda: "A fire." in Path("s.yaml").read_text(), True)
        for leave in (lambda: webkit.click("#home"), lambda: webkit.send("url", {"url": server.url})):
            webkit.shows("stress", "high", "A fire.", "0.00200")
            leave()
            soon(lambda: webkit.run(SHOWN, "stress"), None)
            webkit.send("back", {})
        webkit.shows("stress", "high", "A fire.", "0.00200")
