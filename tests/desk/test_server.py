import socket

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


def test_only_the_models_that_it_was_started_with():
    edited(CDM, "title", "title", "other.yaml")
    for path in ("/spar-h-action/", "/other/", "/other.yaml/", "/static/../server.py"):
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
