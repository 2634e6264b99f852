"""Real servers and a real browser, for the tests of the pages."""

import contextlib
import json
import subprocess
import sys
from pathlib import Path


class Server:
    """`cfmnet serve` in a process of its own. It can be stopped, and started again on the same port."""

    def __init__(self, *arguments):
        self.port = 0
        self.start(*arguments)

    def start(self, *arguments):
        command = [sys.executable, "-m", "cfmnet", "serve", *map(str, arguments), "--port", str(self.port), "--json"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE)
        self.url = json.loads(self.process.stdout.readline())["url"]
        self.port = int(self.url.split(":")[2].partition("/")[0])

    def stop(self):
        self.process.kill()
        self.process.communicate()


@contextlib.contextmanager
def serving(*arguments):
    server = Server(*arguments)
    try:
        yield server
    finally:
        if server.process.poll() is None:
            server.stop()


def download(page, button):
    with page.expect_download() as started:
        page.click(button)
    started.value.save_as(started.value.suggested_filename)
    return Path(started.value.suggested_filename).resolve()


def answer(page, node, state):
    page.check(f"[name='answer:{node}'][value='{state}']")


def why(page, node):
    return page.locator(f"[name='why:{node}']")
