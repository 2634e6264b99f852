"""The desk's server as its page would ask it, without a browser."""

import json
from pathlib import Path

import cfmnet
from cfmnet.desk import study_server
from tests.retracing import parse
from tests.support import write

HOME = "http://127.0.0.1:8765"


class Client:
    """One tab on the study s.yaml."""

    def __init__(self, text):
        write("s.yaml", text)
        app, self.path = study_server.start(Path("s.yaml"), 8765, new=False)
        self.client, self.view, self.headers = app.test_client(), {}, {}

    def get(self, **view):
        return self.client.get(f"{self.path}view", base_url=HOME, query_string=view, headers=self.headers).json

    def post(self, route, **keys):
        body = {"view": self.view, **keys}
        reply = self.client.post(f"{self.path}{route}", base_url=HOME, json=body, headers=self.headers)
        assert reply.status_code == 200, reply.text
        return reply.json

    def set(self, *path, value, typed=False, **view):
        """The field must be on the page of `view`, or else on that of its event or task."""
        view = view or ({path[0].removesuffix("s"): path[1]} if path[1:] else {})
        was = parse(self.get(**view)["html"]).one(data_field=json.dumps(path)).attributes["data-was"]
        value = json.dumps(json.loads(was) | value) if isinstance(value, dict) else value
        reply = self.post("field", path=path, value=value, was=was, typed=typed)
        assert "saved" in reply, {word: reply[word] for word in reply if word != "html"}
        return reply

    def set_hep(self, task, hep):
        return self.set("tasks", task, "hep", value={"value": str(hep), "mean": str(hep)})

    def act(self, action, *answers, **arguments):
        return self.post("action", action=action, arguments=arguments, answers=answers, version=self.get()["version"])

    def edit(self, old, new):
        """As an editor would."""
        text = Path("s.yaml").read_text()
        assert old in text
        Path("s.yaml").write_text(text.replace(old, new))

    @property
    def data(self):
        return cfmnet.load_study("s.yaml").to_dict()
