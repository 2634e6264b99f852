import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from tests.support import CDM, ROOT

PIP = [sys.executable, "-m", "pip", "--quiet"]
ALONE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.slow
def test_an_install_runs_outside_the_checkout_without_a_warning(source):
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *ALONE, ROOT], check=True)
    elif not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    package = next(Path().glob("*.whl"), f"git+{ROOT.as_uri()}")
    subprocess.run([*PIP, "install", *ALONE, "--target", "site", package], check=True)

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(Path("site").resolve())}
        done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    assert json.loads(run("site/bin/cfmnet", "hep", CDM, "hsi=poor", "--json"))["hep"] == approx(0.0131965507556)
    assert "Wrote" in run("site/bin/cfmnet", "report", "feed-and-bleed", "-o", "r.html")
    assert "site" in Path(run("-c", f"import cfmnet; cfmnet.load('{CDM}').network; print(cfmnet.__file__)")).parts


def test_a_query_imports_no_heavy_library():
    code = f"import sys, cfmnet; cfmnet.load('{CDM}').uncertainty(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pgmpy", "pandas", "matplotlib", "networkx"} & set(loaded)
