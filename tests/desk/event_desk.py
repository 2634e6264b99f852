"""The desk's routes as an event's page calls them, without a browser."""

import html
import json
import re
import warnings
from pathlib import Path

import cfmnet
from cfmnet.desk import study_server
from tests.support import write

HOME = "http://127.0.0.1:8765"


class Desk:
    def __init__(self, text=None):
        if text:
            write("s.yaml", f"format: 1\n{text}")
        app, self.path = study_server.start(Path("s.yaml"), 8765, new=not text)
        self.client, self.view, self.asked = app.test_client(), {}, ""

    def get(self, **view):
        reply = self.client.get(f"{self.path}view", base_url=HOME, query_string=view).json
        self.view = reply["view"]
        return reply

    def html(self, **view):
        return self.get(**view)["html"]

    def words(self, **view):
        """What the page says."""
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", self.html(**view))).split())

    def set(self, *path, value):
        value = json.dumps(value) if isinstance(value, dict) else value
        reply = self._post("field", [], path=path, value=value, was=None)
        return self._post("field", [], path=path, value=value, was=reply["conflict"]) if "conflict" in reply else reply

    def act(self, action, *typed, **arguments):
        """Agrees to each question, and answers those for a text with `typed`. `asked` then has their words."""
        version = self.get(**self.view)["version"]
        return self._post("action", list(typed), action=action, arguments=arguments, version=version)

    def do(self, action, *typed, **arguments):
        reply = self.act(action, *typed, **arguments)
        assert "refused" not in reply, reply["refused"]
        return reply

    def _post(self, route, typed, **keys):
        answers, self.asked = [], ""
        while True:
            body = {"view": self.view, "answers": answers, **keys}
            reply = self.client.post(f"{self.path}{route}", base_url=HOME, json=body)
            assert reply.status_code == 200, reply.text
            if not (question := reply.json.get("question")):
                self.view = {word: name for word, name in reply.json["view"].items() if word != "focus"}
                return reply.json
            self.asked += " ".join([question["text"], *question["details"], ""])
            answers.append("" if question["proposal"] is None else typed.pop(0))

    @property
    def data(self):
        return cfmnet.load_study("s.yaml").to_dict()

    def mean(self, event):
        with warnings.catch_warnings(action="ignore"):
            return cfmnet.load_study("s.yaml").evaluate().events["mean"][event]
