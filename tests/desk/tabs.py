"""A desk's tabs, as the server's test client sees them."""

import html
import itertools
import json
import re
from pathlib import Path

from cfmnet.desk import fields, study_server
from cfmnet.desk.study_file import StudyFile
from tests.support import write

HOME = "http://127.0.0.1:8765"
FILE = Path("s.yaml")
STUDY = """\
format: 1
shared: [stress]
tasks:
  open:
    model: spar-h-action
    answers:
      stress: {state: high, justification: Alarms everywhere}  # 1
      fitness: {state: degraded}
  think: {model: spar-h-diagnosis}
  check:
    hep: 0.002  # 2
    text: Check the flow  # 3
    source: Table 7
  walk:
    time:
      available: 30
      required:
        go: {median: 5, error_factor: 2}  # 4
        act: 4
events:
  cooling: {any: [open, check]}
  late: {any: [think]}
  # 5
  refill:
    any: [walk]  # 6
    cue: Low level
combinations:
  three:
    events: [cooling, late, refill]
    levels:
      - low  # 7
      - high  # 8
"""
PLAIN_STUDY = """\
format: 1
tasks:
  check:
    hep: 0.002  # 2
    text: Check the flow  # 3
    source: Table 7
  walk: {hep: 0.01}
events:
  cooling: {any: [check]}
  refill:
    any: [walk]  # 6
    cue: Low level
"""
_IDS = itertools.count()


class Server:
    """On the file as it is, unless a text is given."""

    def __init__(self, text=None):
        if text:
            write(FILE, text)
        self.file = StudyFile(FILE, new=False)
        self.client = study_server.create_app(study_server.Desk(self.file), 8765, "s").test_client()


class Tab:
    def __init__(self, server, name):
        self.server, self.name, self.view = server, name, {"page": "history", "q": "no-such-words"}
        self.look()

    def look(self, **view):
        address = {"base_url": HOME, "query_string": view or self.view, "headers": self._headers}
        return self._shown(self.server.client.get("/s/view", **address))

    def post(self, route, **keys):
        self.sent = route, {"tab": self.name, "id": next(_IDS), "view": self.view, "version": self.version} | keys
        return self.again()

    def again(self):
        route, body = self.sent
        return self._shown(self.server.client.post(f"/s/{route}", base_url=HOME, json=body, headers=self._headers))

    def set(self, path, value, **keys):
        path, value = path.split("/"), json.dumps(value) if isinstance(value, dict) else value
        if "was" not in keys:
            self.server.file.refresh()
            keys["was"] = fields.read(self.server.file.study, path)
        return self.post("field", path=path, value=value, **keys)

    def act(self, action, *answers, version=None, **arguments):
        """If the action asks, the page stays as it was, with its version."""
        version = version or self.version
        reply = self.post("action", action=action, arguments=arguments, answers=answers, version=version)
        self.version = version if "question" in reply else self.version
        return reply

    def history(self, words=""):
        return self.look(page="history", q=words)["html"]

    def texts(self, words=""):
        return list(map(html.unescape, re.findall(r"<blockquote[^>]*>(.*?)</blockquote>", self.history(words), re.S)))

    def press(self, action, words, *answers):
        """The first button of this kind among the entries of History that have these words."""
        arguments = re.search(f'data-action="{action}" data-arguments="(.*?)"', self.history(words))[1]
        return self.act(action, *answers, **json.loads(html.unescape(arguments)))

    @property
    def _headers(self):
        return {"X-Tab": self.name, "X-Patience": "0"}

    def _shown(self, response):
        assert response.status_code == 200, response.text
        self.version = response.json["version"]
        return response.json


def two_tabs(text=PLAIN_STUDY):
    server = Server(text)
    return Tab(server, "a"), Tab(server, "b")


def edit(old, new):
    """As an editor does."""
    assert old in FILE.read_text()
    write(FILE, FILE.read_text().replace(old, new))
