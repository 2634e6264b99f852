import hashlib
import socket
from pathlib import Path

import pytest

import cfmnet
from cfmnet.desk.server import REQUEST_BYTES, create_app
from tests.support import BUNDLED, CDM, edited, needed_answers

HOME = "http://127.0.0.1:8765"


def client(name=CDM):
    app = create_app([cfmnet.load(name)], 8765)
    app.config["SERVER_NAME"] = None
    return app.test_client()


@pytest.mark.parametrize("name", BUNDLED)
def test_every_bundled_model_has_a_page(name):
    reply = client(name).get("/", base_url=HOME, follow_redirects=True)
    assert reply.status_code == 200
    assert ("may still be anything" if needed_answers(name) else 'data-figure="hep"') in reply.text
    assert "default-src 'self'" in reply.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8765", "Origin": "http://localhost:8765"}, 200),
        ({"Host": "other.test:8765"}, 403),
        ({"Host": "127.0.0.1:9"}, 403),
        ({"Origin": "http://other.test"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_its_own_host_and_origin(headers, status):
    assert client().get(f"/{CDM}/live", base_url=HOME, headers=headers).status_code == status


def test_no_file_but_those_that_it_was_started_with():
    edited(CDM, "title", "title", "other.yaml")
    for path in ("/other/", "/other.yaml/", "/static/../server.py"):
        assert client().get(path, base_url=HOME).status_code == 404


def test_a_large_request_and_a_bad_file_are_refused():
    assert client().post(f"/{CDM}/load", base_url=HOME, data=b"#" * (REQUEST_BYTES + 1)).status_code == 413
    reply = client().post(
        f"/{CDM}/load?name=a.yaml", base_url=HOME, data="format: 1\nmodel: m\nanswers:\n  hsi: {state: bad}"
    )
    assert (reply.status_code, reply.mimetype) == (400, "text/plain") and "a.yaml, line 4" in reply.text


@pytest.mark.parametrize("query", ["hsi=pour", "his=poor", "hsi=poor&hsi=good", "misperceived=yes"])
def test_a_bad_address_shows_no_figure(query):
    reply = client().get(f"/{CDM}/?{query}", base_url=HOME)
    assert reply.status_code == 400 and "No HEP." in reply.text and "data-figure" not in reply.text


def test_a_busy_port_gets_a_clear_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "choose another with --port" in cli.refuses("serve", CDM, "--port", taken.getsockname()[1])


@pytest.mark.parametrize(
    ("keys", "found"),
    [
        ("model: spar-h-diagnosis", "/spar-h-diagnosis/"),
        ("model: SPAR_H_action", "/spar-h-action/"),
        ("model: 'C:\\models\\mine.yaml'", "/mine/"),
        ("model: renamed.yaml\nmodel_hash: HASH", "/mine/"),
        ("model: other.yaml", "cfmnet serve other.yaml"),
        ("model: spar-h-action\ntarget: stress=high", "cfmnet serve spar-h-action --target stress=high"),
    ],
)
def test_an_assessment_leads_to_its_own_model_or_says_how(keys, found):
    edited(CDM, "title: ", "title: My ", "mine.yaml")
    keys = keys.replace("HASH", hashlib.sha256(Path("mine.yaml").read_bytes()).hexdigest())
    served = create_app([cfmnet.load("spar-h-action"), cfmnet.load("mine.yaml")], 8765).test_client()
    reply = served.post("/spar-h-action/load?own-model", base_url=HOME, data=f"format: 1\n{keys}\nanswers: {{}}")
    assert reply.json["page"] == found if found.startswith("/") else found in reply.text


@pytest.mark.parametrize(
    ("typed", "refusal"),
    [
        ("high:0.3,extreme:0.9", "The chances add up to 1.2, which is more than 1. Lower one of them."),
        ("nominal:30 %", "The chances add up to 0.3, not 1. Share the rest among the empty boxes."),
        ("nominal:0.1,high:0.1,extreme:0.1", "The chances add up to 0.3, not 1. Raise one of them."),
        ("nominal:half,high:0.5", "“half” for nominal is not a chance from 0 to 1. Type it as 0.05, 5 % or 1/20."),
    ],
)
def test_chances_are_refused_in_the_words_of_the_page(typed, refusal):
    live = client("spar-h-action").get("/spar-h-action/live", base_url=HOME, query_string={"stress": typed}).json
    assert live["refusals"] == {"stress": refusal} and "data-figure" not in live["headline"]


def test_every_raised_cause_is_listed_or_counted(cli):
    raised = [cause for cause in cli("diagnose", CDM)["causes"] if cause["posterior"] > cause["prior"] * (1 + 1e-9)]
    details = client().get(f"/{CDM}/live", base_url=HOME).json["details"]
    assert f"and {len(raised) - 6} more" in details
    assert all(f'data-node="{cause["node"]}" data-state="{cause["state"]}"' in details for cause in raised)
