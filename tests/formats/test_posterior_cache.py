import shutil
from pathlib import Path

import pandas as pd
import pytest

import cfmnet
from cfmnet.formats.cache import code_digest
from tests.support import ROOT


@pytest.mark.parametrize(
    "source", ["sampling/effects.py", "kinds/fitted/unseen.py", "quantify/learning/posterior.py", "new/place/file.py"]
)
def test_the_key_follows_a_source_file_wherever_it_is(source):
    package = Path(shutil.copytree(ROOT / "cfmnet", "package", ignore=shutil.ignore_patterns("__pycache__")))
    before = code_digest.__wrapped__(package)
    (package / source).parent.mkdir(parents=True, exist_ok=True)
    with (package / source).open("a") as file:
        file.write("SEED = 1\n")
    assert code_digest.__wrapped__(package) != before


def test_a_flipped_bit_in_the_list_of_arrays_changes_nothing(monkeypatch):
    monkeypatch.setenv("CFMNET_CACHE", "cache")
    cfmnet.fit(pd.DataFrame({"stress": ["low", "high"], "failures": [1, 9], "trials": 40}), output="m.yaml")
    expected, [entry] = cfmnet.load("m.yaml").hep({"stress": "high"}), Path("cache").iterdir()
    whole = entry.read_bytes()
    for name in (b"prior_base", b"prior_moments", b"prior.npy"):
        damaged = bytearray(whole)
        damaged[whole.rindex(name)] ^= 1
        entry.write_bytes(damaged)
        assert cfmnet.load("m.yaml").hep({"stress": "high"}) == expected
        assert entry.read_bytes() != damaged
