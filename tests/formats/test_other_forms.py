"""Forms that other tools write, and what must hold when we write."""

import errno
import gzip
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import pyagrum as gum
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy import stats

import cfmnet
from tests.support import CDM, FAULTS, ROOT, edited, marginal, networks, write

NETWORKS = FAULTS / "networks"
SLIP = ("--target", "Slip=yes")
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
_ODD = {"saved-by-pyagrum.xdsl", "undef.dne", "disconnected.dne", "unread-format.dsc"}


@pytest.mark.parametrize("name", sorted({path.name for path in NETWORKS.iterdir()} - _ODD))
def test_each_form_gives_the_right_hep_also_gzipped(cli, name):
    assert cli("hep", NETWORKS / name, *SLIP)["hep"] == approx(0.028)
    if not name.endswith(".gz"):
        Path(f"{name}.gz").write_bytes(gzip.compress((NETWORKS / name).read_bytes()))
        assert cli("hep", f"{name}.gz", *SLIP)["hep"] == approx(0.028)


@pytest.mark.parametrize(
    ("name", "states"),
    [
        ("windows-1250.xdsl", ["duży", "low"]),
        ("utf16-escapes.dne", ["höher", "low"]),
        ("boolean.net", ["false", "true"]),
        ("brackets-in-states.bif", ["[0_5]", "_5_10]"]),
        ("discretised.dne", ["0 to 5", "5 to inf"]),
    ],
)
def test_states_keep_their_names_also_through_an_ascii_dne(name, states):
    model = cfmnet.load(NETWORKS / name)
    model.save("m.dne")
    assert Path("m.dne").read_bytes().isascii()
    for one in (model, cfmnet.load("m.dne")):
        assert one.to_dict()["nodes"]["Stress"]["states"] == states
        assert name != "utf16-escapes.dne" or one.to_dict()["nodes"]["Stress"]["text"] == "A “loud” room"


@pytest.mark.parametrize("name", ["undef.dne", "disconnected.dne"])
def test_a_number_that_is_still_to_be_found_stops_only_what_needs_it(cli, name):
    cli("convert", NETWORKS / name, "m.net", *SLIP)
    cli("convert", NETWORKS / name, "m.yaml", *SLIP)
    for path in (NETWORKS / name, "m.net", "m.yaml"):
        assert cli("hep", path, "Stress=high", *SLIP)["hep"] == approx(0.1)
        assert says_what_lacks(cli.refuses("hep", path, *SLIP))


def says_what_lacks(message):
    return "lacks numbers for Slip" in message or "no frequencies for Stress" in message


def test_no_case_or_advice_rests_on_a_blank_column(cli):
    cases = write("c.csv", "Stress\nhigh\nlow\n")
    assert "row 3: The model lacks" in cli.refuses("hep", NETWORKS / "undef.dne", *SLIP, "--cases", cases)
    certain = write("m.dne", (NETWORKS / "undef.dne").read_text().replace("0.1, 0.9", "0.9, 0.1"))
    assert cli("advise", certain, *SLIP, "Stress=high")["improvements"] == []


@pytest.mark.parametrize("name", ["experience.net", "experience.dne"])
def test_experience_becomes_uncertainty_and_is_written_back(name):
    model = cfmnet.load(NETWORKS / name, target=("Slip", "yes"))
    assert model.parameters.loc["Stress=high"].tolist() == approx([0.1, 1, 9])
    learned = model.learn(pd.DataFrame({"Stress": ["high"], "failures": [5], "trials": [10]}))
    for ending in ("net", "dne", "yaml"):
        learned.save(f"m.{ending}")
        assert cfmnet.load(f"m.{ending}").parameters.to_numpy().ravel() == approx([0.3, 6, 14, 0.01, 1, 99])
    theirs = gum.loadBN("m.net")
    assert theirs.cpt("Slip")[{"Stress": "high", "Slip": "yes"}] == approx(0.3)


def test_experience_on_three_states_is_a_dirichlet():
    text = (NETWORKS / "experience.net").read_text().replace('"high" "low"', '"high" "some" "low"')
    text = text.replace("(0.2 0.8);", "(0.2 0.3 0.5); experience = (10);").replace(" experience = (10 100);", "")
    write("m.net", text.replace("(0.1 0.9) (0.01 0.99)", "(0 1) (1 0) (0 1)"))
    cfmnet.load("m.net").save("again.dne")
    spread = cfmnet.load("again.dne", target=("Slip", "yes")).uncertainty(samples=200_000)
    assert [spread.p05, spread.p95] == approx(stats.beta(3, 7).ppf([0.05, 0.95]), rel=0.01)


@settings(max_examples=10)
@given(networks)
def test_files_that_pyagrum_and_pgmpy_save(network):
    from pgmpy.readwrite import XMLBIFWriter

    with tempfile.TemporaryDirectory() as folder:
        cfmnet.from_pgmpy(network).save(f"{folder}/ours.net")
        Path(folder, "pgmpy.xml").write_text(str(XMLBIFWriter(network)))
        for ending in ("bifxml", "xdsl", "bif", "net"):
            gum.saveBN(gum.loadBN(f"{folder}/ours.net"), f"{folder}/theirs.{ending}")
        for name in ("pgmpy.xml", "theirs.bifxml", "theirs.xdsl", "theirs.bif", "theirs.net"):
            model = cfmnet.load(f"{folder}/{name}")
            for node in network:
                assert model.posterior(node).to_dict() == approx(marginal(network, node), abs=1e-5), name


def test_what_is_refused_by_name(cli):
    assert cli("hep", NETWORKS / "saved-by-pyagrum.xdsl", *SLIP)["hep"] == approx(0.072)
    other = write("m.xdsl", (NETWORKS / "saved-by-pyagrum.xdsl").read_text().replace("3.3.1", "9.0"))
    assert "pyAgrum 9.0 wrote this" in cli.refuses("hep", other, *SLIP)
    for path in (NETWORKS / "unread-format.dsc", write("m.xyz", "a network")):
        assert "does not read" in (message := cli.refuses("show", path)) and ".xdsl, .net, .dne, .bif" in message
    write(
        "misspelt.bif",
        (NETWORKS / "text-between-blocks.bif").read_text().replace("probability ( Slip", "probabilty ( Slip"),
    )
    assert "line 6" in cli.refuses("show", "misspelt.bif")
    assert "two states or more" in cli.refuses(
        "convert", write("one.yaml", "format: 1\nnodes: {a: {states: [x]}}"), "m2.xdsl"
    )
    assert "decimal comma" in cli.refuses("hep", FAULTS / "models" / "decimal-comma.yaml")


@pytest.mark.parametrize(
    "new", ["role: boss", "experts: [0,1, 0,1]", "states: {a: b}", "weights: [0]", "text: [a]", "rows: 3"]
)
def test_no_refusal_has_pydantics_words(cli, new):
    message = cli.refuses("show", write("m.yaml", f"format: 1\nnodes:\n  a:\n    {new}\n"))
    assert "line 4" in message and not any(word in message for word in ("Input should", "is not valid:", "instance"))


def test_two_runs_on_one_file_lose_no_batch():
    path = edited(CDM, "title", "title")
    runs = [
        pd.DataFrame({"hsi": ["good"], "workload": ["low"], "training": ["good"], "failures": [0], "trials": [n]})
        for n in (5, 6, 7)
    ]
    one, other = cfmnet.load(path), cfmnet.load(path)
    first = one.learn(runs[0], output=path)
    with pytest.raises(cfmnet.InputError, match="has changed since it was read"):
        other.learn(runs[1], output=path)
    first.learn(runs[2]).save(path)
    assert len(cfmnet.load(path).to_dict()["learned"]) == 2 and sorted(os.listdir()) == [path]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
@pytest.mark.parametrize("arguments", [["hep", CDM], ["hep", CDM, "--json"], ["--help"]])
def test_a_full_standard_output_gets_one_message(arguments):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "cfmnet", *arguments], stdout=full, stderr=subprocess.PIPE, text=True, cwd=ROOT
        )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "no space left" in done.stderr


@pytest.mark.parametrize("output", ["s.csv", "s.xlsx"])
def test_a_file_that_does_not_fit_gets_one_message(output):
    resource = pytest.importorskip("resource")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "cfmnet", "elicit", CDM, "-o", output],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr.count("\n"), os.listdir()) == (2, 1, []), done.stderr
    assert os.strerror(errno.EFBIG).lower() in done.stderr
