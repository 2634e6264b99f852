import json
import os
import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.browser_fixtures"]

os.environ["MPLBACKEND"] = "Agg"
os.environ.setdefault("OMP_NUM_THREADS", "1")  # The tests run in parallel already.
settings.register_profile(
    "quick", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("CFMNET_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.chdir(tmp_path)


class Command:
    """The command line, run in this process."""

    def __init__(self, capsys):
        self._capsys = capsys

    def _run(self, arguments):
        from cfmnet.cli import main

        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return stop.value.code, *self._capsys.readouterr()

    def text(self, *arguments):
        code, out, err = self._run(arguments)
        assert code == 0, err
        return out + err

    def __call__(self, *arguments):
        code, out, err = self._run([*arguments, "--json"])
        assert code == 0, err
        return json.loads(out, parse_constant=lambda word: pytest.fail(f"{word} in JSON"))

    def refuses(self, *arguments):
        """The one message, after checking that no file was touched."""

        def files():
            return {path: path.read_bytes() if path.is_file() else None for path in Path().rglob("*")}

        before = files()
        code, out, err = self._run(arguments)
        assert (code, out) == (2, "")
        err = re.sub(r"(?m)^[\w ]+: [\d,]+ (of [\d,]+|s|rows)\n", "", err)  # A slow machine may have shown progress.
        assert err.startswith("Error: ") and err.count("\n") == 1, err
        assert files() == before
        return err


@pytest.fixture
def cli(capsys):
    return Command(capsys)
