"""--verify: pgmpy agrees where cfmnet is right, says why where it cannot be asked, and stops a broken engine."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cfmnet
from cfmnet.inference import second_opinion, unsure
from cfmnet.inference.elimination import EliminationPlan
from cfmnet.inference.engine import Engine
from cfmnet.opened import verifying
from tests.support import BUNDLED, CDM, DATA, ROOT, needed_answers, small_study, write

STUDIES = sorted(path.stem for path in (ROOT / "models" / "studies").glob("*.yaml"))
QUICK = ("--verify", "--samples", 100)
CHAIN = """
    format: 1
    nodes:
      noisy: {probabilities: {yes: {mean: 0.2}}}
      busy:
        rows:
          - {when: {noisy: yes}, probabilities: {yes: {mean: 0.8}}}
          - {when: {noisy: no}, probabilities: {yes: {mean: 0.1}}}
      failed:
        role: target
        branches:
          - {when: {noisy: yes}, hep: {mean: 0.1}}
          - {when: {noisy: no}, hep: {mean: 0.01}}
"""


def agrees(result):
    assert result["verified"]["by"].startswith("pgmpy ")
    assert result["verified"]["hep"] == pytest.approx(result["hep"], rel=1e-9, abs=0)
    return result["verified"]["hep"]


@pytest.fixture
def broken_engine(monkeypatch):
    """Every elimination is off by a millionth in its first cell."""
    run, beliefs = EliminationPlan.run, EliminationPlan.beliefs

    def skewed(values):
        values = np.array(values, dtype=float)
        values.flat[0] *= 1 + 1e-6
        return values

    monkeypatch.setattr(EliminationPlan, "run", lambda *arguments: skewed(run(*arguments)))
    monkeypatch.setattr(EliminationPlan, "beliefs", lambda *arguments: list(map(skewed, beliefs(*arguments))))


@pytest.mark.parametrize("name", BUNDLED)
def test_every_bundled_model(cli, name):
    result = cli("hep", name, *needed_answers(name), *QUICK)
    agrees(result)
    assert any(note.startswith("Verified") and "no interval" in note for note in result["notes"])


@pytest.mark.parametrize("name", STUDIES)
def test_every_bundled_study(cli, name):
    result = cli("study", name, *QUICK)
    for event, keys in result["events"].items():
        agrees({"hep": keys["hep"], "verified": result["verified"][event]})


def test_without_the_option_nothing_is_claimed(cli):
    assert "verified" not in cli("hep", CDM, "--samples", 100)
    assert "verified" not in cli("study", "shared-panel", "--samples", 100)


def test_an_unsure_answer_follows_jeffreys_rule(cli):
    noisy_if_busy, noisy_if_not = 0.16 / 0.24, 0.04 / 0.76
    noisy = 0.3 * noisy_if_busy + 0.7 * noisy_if_not
    result = cli("hep", write("m.yaml", CHAIN), "busy=yes:0.3", *QUICK)
    assert agrees(result) == pytest.approx(noisy * 0.1 + (1 - noisy) * 0.01)


def test_open_factors_that_cfmnet_sums_out_as_it_builds_the_table(cli):
    answers = ["stress=high:0.5", "complexity=moderate:0.5", "procedures=poor:0.2", "experience=low:0.1"]
    agrees(cli("hep", "spar-h-action", *answers, *QUICK))


@pytest.mark.parametrize("evidence", [{}, {"busy": "yes"}, {"busy": {"yes": 0.3}}])
def test_a_learned_model_also_where_tables_at_their_means_would_differ(evidence):
    records = pd.DataFrame({"noisy": ["yes", "no"], "busy": ["yes", "no"], "failures": [2, 0], "trials": [5, 9]})
    model = cfmnet.load(write("m.yaml", CHAIN)).learn(records, frequencies=True)
    agrees(model.assess(evidence, samples=100, verify=True).to_dict())


@pytest.mark.parametrize("evidence", [{}, {"stress": "high"}, {"stress": {"high": 0.3, "nominal": 0.7}}])
def test_a_fitted_model(evidence):
    model = cfmnet.fit(DATA / "halden.csv", ignore=["scenario"], prior="pooled")
    agrees(model.assess(evidence, samples=100, verify=True).to_dict())


def test_dependence_recovery_and_a_floor_below_another_event(cli):
    tasks = "a: {hep: 0.01, non_recovery: 0.1}, b: {hep: 0.02, depends_on: {task: a, level: high}}, c: {hep: 0.5}"
    study = small_study(tasks, "both: {all: [a, b]}, lifted: {all: [a, b], floor: 0.1}, top: {all: [lifted, c]}")
    heps = {event: keys["hep"] for event, keys in cli("study", study, *QUICK)["verified"].items()}
    assert heps == pytest.approx({"both": 0.001 * 0.51, "lifted": 0.1, "top": 0.05})


def test_a_table_of_cases_says_how_many_were_verified(cli, monkeypatch):
    write("cases.csv", "case,noisy\na,yes\nb,no\nc,?\nd,yes\n")
    monkeypatch.setattr(verifying, "MOST_CASES", 2)
    result = cli("hep", write("m.yaml", CHAIN), "--cases", "cases.csv", "--verify")
    assert result["verified"]["hep"] == pytest.approx([0.1, 0.01, None, 0.1])
    assert any("2 of 3 distinct cases" in note for note in result["notes"])


@pytest.mark.parametrize(
    ("limit", "words"), [("MOST_CELLS", "too much memory"), ("MOST_WORK", "too long"), ("MOST_NODES", "too long")]
)
def test_past_a_limit_pgmpy_is_not_asked(cli, monkeypatch, limit, words):
    monkeypatch.setattr(second_opinion, limit, 2)
    monkeypatch.setattr(second_opinion, "pgmpy_joint", lambda *_: pytest.fail("pgmpy was asked"))
    result = cli("hep", CDM, *QUICK)
    assert (result["verified"]["by"], result["verified"]["hep"]) == (None, None)
    assert words in result["verified"]["reason"]
    assert not any(note.startswith("Verified") for note in result["notes"])


@pytest.mark.parametrize("name", [CDM, "shared-panel"])
def test_a_report_says_so(cli, name):
    cli.text("report", name, "-o", "r.html", *QUICK)
    page = Path("r.html").read_text(encoding="utf-8")
    assert 'id="verified"' in page and page.count("Verified: ") == 1 and " --verify " in page


@pytest.mark.usefixtures("broken_engine")
@pytest.mark.parametrize(
    "command",
    [
        ("hep", CDM, "--plot", "hep.png"),
        ("hep", CDM, "--cases", DATA / "misperceived-cases.csv", "-o", "heps.csv"),
        ("report", CDM, "-o", "r.html"),
        ("study", "shared-panel"),
        ("report", "shared-panel", "-o", "r.html"),
    ],
)
def test_a_broken_engine_is_an_error_and_writes_nothing(cli, command):
    assert "Verification failed" in cli.refuses(*command, *QUICK)


@pytest.mark.usefixtures("broken_engine")
@pytest.mark.parametrize("floor", [0, 0.01])
def test_neither_a_tiny_hep_nor_a_floor_hides_a_difference(cli, floor):
    study = small_study("a: {hep: 1.0e-9}, b: {hep: 1.0e-9}", f"both: {{all: [a, b], floor: {floor}}}")
    assert "Verification failed: for the HEP of both" in cli.refuses("study", study, *QUICK)


def test_a_broken_rule_for_unsure_answers_is_an_error(cli, monkeypatch):
    monkeypatch.setattr(unsure, "standing_alone", lambda network, nodes, answered: list(nodes))
    assert "Verification failed" in cli.refuses("hep", write("m.yaml", CHAIN), "busy=yes:0.3", *QUICK)


def test_pgmpys_figure_needs_no_elimination_of_cfmnets(monkeypatch):
    from cfmnet.opened.model import open_model

    model, evidence = open_model(CDM), {"hsi": {"poor": 0.4}, "several_alarms": "yes"}
    hep = cfmnet.load(CDM).hep(evidence)
    for owner, method in ((EliminationPlan, "__init__"), (Engine, "posterior"), (Engine, "joint")):
        monkeypatch.setattr(owner, method, lambda *_: pytest.fail("the engine took part"))
    assert verifying.verify_hep(model, model.read(evidence), hep).hep == pytest.approx(hep)


def test_a_table_that_is_a_chain(cli):
    causes = [f"c{i}" for i in range(28)]
    nodes = {cause: {"probabilities": {"yes": 0.1}} for cause in causes}
    nodes["failed"] = {"role": "target", "noisy_max": {"leak": 0.001, "causes": dict.fromkeys(causes, 0.01)}}
    result = cfmnet.load({"format": 1, "nodes": nodes}).assess({"c0": "yes"}, samples=100, verify=True)
    assert agrees(result.to_dict()) == pytest.approx(1 - 0.999 * 0.99 * 0.999**27)


def test_a_table_that_is_too_large_to_write_out_is_not_verified():
    model = cfmnet.load("idheas-eca-detection")
    questions = [node for node, keys in model.graph.nodes.items() if set(keys["states"]) == {"yes", "no"}]
    evidence = {node: {"yes": 0.1} for node in questions[:-1] if node != model.target[0]}
    result = model.assess(dict(list(evidence.items())[-24:]), samples=100, verify=True).to_dict()
    assert result["verified"]["hep"] is None and "too large to write out" in result["verified"]["reason"]


def test_a_study_with_a_shared_definition_and_a_link_and_its_report(cli):
    link = "{stress: {node: workload, states: {low: nominal, high: high}}}"
    shared = "shared: {workload: {states: [low, high], probabilities: {high: 0.25}}}"
    tasks = ", ".join(f"{task}: {{model: spar-h-action, links: {link}}}" for task in "ab")
    study = small_study(tasks, "both: {all: [a, b]}", shared)
    assert cli("study", study, *QUICK)["verified"]["both"]["hep"] == pytest.approx(0.75 * 0.001**2 + 0.25 * 0.002**2)
    cli.text("report", study, "-o", "r.html", *QUICK)
    page = Path("r.html").read_text(encoding="utf-8")
    assert "workload is defined by the study" in page
    assert "Its <code>stress</code> follows the shared <code>workload</code>: low gives <b>nominal</b>" in page
