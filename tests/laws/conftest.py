import json
import subprocess
import sys
import warnings
from urllib.request import ProxyHandler, build_opener

import pytest

import cfmnet


@pytest.fixture(autouse=True)
def _without_users_warnings():
    """The laws read warnings from the results."""
    warnings.simplefilter("ignore", UserWarning)


@pytest.fixture
def desk(tmp_path):
    """A running desk, as a function that saves a study case over its file and gives the first page."""
    path = tmp_path / "on-the-desk.yaml"
    cfmnet.load_study({"format": 1, "tasks": {"a": {"hep": 0.1}}, "events": {"FIRST": {"any": ["a"]}}}).save(path)
    command = [sys.executable, "-u", "-m", "cfmnet", "serve", str(path), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
        try:
            address = next(word for line in server.stdout for word in line.split() if word.startswith("http://"))

            def show(case):
                case.save(path)
                with build_opener(ProxyHandler({})).open(f"{address}view", timeout=60) as reply:
                    return json.load(reply)["html"]

            yield show
        finally:
            server.terminate()
