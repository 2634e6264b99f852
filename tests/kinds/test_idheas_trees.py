"""The 14 IDHEAS decision trees, against the table that each comes from."""

import pandas as pd
import pytest

import cfmnet
from scripts.write_idheas_models import models
from tests.support import BUNDLED, ROOT, SHARED, needs_shared, write

TREES = [name for name in BUNDLED if name.startswith("idheas-") and "-eca-" not in name]


@needs_shared
@pytest.mark.parametrize("name", TREES)
def test_every_row(name):
    rows = pd.read_csv(SHARED / "idheas" / "trees" / f"{name.removeprefix('idheas-')}.csv")
    model, cases = cfmnet.load(name), rows.iloc[:, :-3].to_dict("records")
    assert list(map(model.hep, cases)) == pytest.approx(rows.hep.tolist(), rel=2e-5)
    assert ["doubtful" in " ".join(model.notes(case)) for case in cases] == rows.doubt.notna().tolist()
    for row, twin in rows.same_as_row.dropna().items():
        one, other = (model.uncertainty(cases[i], samples=50).samples for i in (row, int(twin) - 1))
        assert one.tolist() == other.tolist()


@needs_shared
def test_the_files_are_what_the_script_writes():
    written = models(SHARED / "idheas")
    assert len(written) == len(TREES) + 5 == 19
    assert written == {name: (ROOT / "models" / name).read_text() for name in written}


def test_an_unanswered_question_gives_the_range_and_those_that_matter(cli):
    message = cli.refuses("hep", "idheas-data-not-checked", "monitoring_optimised=yes", "alarm=no")
    assert "from 0.00230 to 0.0130" in message
    assert "match_with_expectation" in message and "importance_understood" not in message


def test_a_question_that_the_tree_skips_needs_no_answer(cli):
    tree = "idheas-execution-not-started"
    assert cli("hep", tree, "immediacy=yes")["hep"] == 0.00014
    assert "workload, recovery" in cli.refuses("hep", tree, "immediacy=yes:0.9")
    assert "row 3" in cli.refuses("hep", tree, "--cases", write("cases.csv", "immediacy\nyes\nno\n"))
    assert [one["heps"] for one in cli("advise", tree, "immediacy=yes")["questions"]] == [
        dict.fromkeys(states, pytest.approx(0.00014)) for states in (("low", "high"), ("yes", "no"))
    ]
    cli.text("advise", tree, "immediacy=yes", "--plot", "tornado.png")
    cli.text("report", tree, "immediacy=yes", "-o", "report.html")


def test_unsure_answers_and_learned_frequencies(cli):
    tree = "idheas-execution-not-started"
    found = cli("hep", tree, "immediacy=no", "workload=high:0.25", "recovery=no")
    assert found["hep"] == pytest.approx(0.25 * 0.15 + 0.75 * 0.0082)
    runs = write("runs.csv", "immediacy,workload,recovery,failures,trials\nno,high,no,0,249\nyes,low,yes,0,750\n")
    cli("learn", tree, runs, "--frequencies", "-o", "plant.yaml")
    assert cfmnet.load("plant.yaml").posterior("immediacy")["no"] == pytest.approx(0.25, abs=0.001)
    assert cli("diagnose", "plant.yaml")["causes"]


def test_a_table_of_cases_repeats_a_doubt(cli):
    cases = write("c.csv", "workload,procedure,compensatory_factors,recovery\nlow,complex,present,no\n")
    assert "0.00094" in " ".join(cli("hep", "idheas-step-skipped", "--cases", cases)["notes"])


def test_models_are_listed_by_method(cli):
    methods = [one["method"] for one in cli("models")["models"]]
    assert methods == sorted(methods, key=methods.index) and methods.count("IDHEAS decision trees") == 14
