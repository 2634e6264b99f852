import re

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import cfmnet
from tests.support import CDM, DATA, FAULTS, write


def test_the_papers_survey_gives_the_bundled_model_and_its_three_disagreements(cli):
    found = cli("elicit", CDM, DATA / "misperceived-experts.csv", "-o", "m.yaml", "--plot", "experts.png")
    assert [one["name"] for one in found["elicited"] if one["disagree"]] == [
        "indicators_locatable",
        "determining_status",
        "more_tasks",
    ]
    assert cli("hep", "m.yaml")["hep"] == approx(0.0119085570182)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_blank_survey_is_filled_and_read_back(cli, kind):
    cli("elicit", CDM, "-o", f"survey.{kind}", "--experts", 2)
    survey = (pd.read_csv if kind == "csv" else pd.read_excel)(f"survey.{kind}", dtype=object).set_index("node")
    survey.loc["more_tasks", ["expert_1", "expert_2"]] = ["3 times more likely", "25%"]
    survey.loc["weight", ["expert_1", "expert_2"]] = [1, 3]
    truth = stats.beta(2, 1e7)
    survey.loc["poor_low_good", "expert_1"] = truth.ppf([0.05, 0.5, 0.95])
    (survey.to_csv if kind == "csv" else survey.to_excel)(f"survey.{kind}")
    assert "may hold answers" in cli.refuses("elicit", CDM, "-o", f"survey.{kind}")
    found = cli("elicit", CDM, f"survey.{kind}", "-o", "m.yaml")
    model = cfmnet.load("m.yaml")
    assert model.posterior("more_tasks")["yes"] == approx((0.75 + 3 * 0.25) / 4)
    assert model.parameters.loc["poor_low_good"].tolist() == approx([truth.mean(), 2, 1e7], rel=1e-4)
    assert found["elicited"][1]["fit"] == {"expert_1": approx(1, abs=1e-4)}
    [note] = model.notes()
    assert note.startswith("The interval takes as exact: frequencies") and "placeholder" not in note


@pytest.mark.parametrize(
    ("said", "p"), [("0.8", 0.8), ("80 %", 0.8), ("4 times less likely", 0.2), ("3:1", 0.75), ("1 in 50", 0.02)]
)
def test_ways_to_answer(cli, said, p):
    found = cli("elicit", CDM, write("s.csv", f"node,first\nmore_tasks,{said}\n"), "-o", "m.yaml")
    assert found["elicited"][0]["mean"] == approx(p)


def test_a_poor_fit_is_reported(cli):
    survey = write(
        "s.csv", "node,figure,first\npoor_low_good,p05,1e-4\npoor_low_good,p50,1.1e-4\npoor_low_good,p95,0.1\n"
    )
    assert "No beta distribution meets what first said" in cli("elicit", CDM, survey, "-o", "m.yaml")["warnings"][0]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("poor_low_good,p05,0.1\npoor_low_good,p95,0.01", "out of order"),
        ("more_tasks,,80", "not a probability"),
        ("more_task,,0.8", "Did you mean 'more_tasks'"),
        ("poor_low_good,mode,0.1", "not a figure"),
    ],
)
def test_bad_answers_name_their_row(cli, rows, words):
    message = cli.refuses("elicit", CDM, write("s.csv", f"node,figure,first\n{rows}\n"), "-o", "m.yaml")
    assert "s.csv, row 2" in message and words in message


def test_a_summary_column_is_no_expert(cli):
    found = cli("elicit", CDM, write("s.csv", "node,I,II,Mean,SD\nmore_tasks,0.6,0.8,0.7,0.14\n"), "-o", "m.yaml")
    assert found["elicited"][0]["mean"] == approx(0.7)
    assert "no experts, and were not read: Mean, SD" in found["notes"][0]


FAR_APART = FAULTS / "models" / "far-apart.yaml", FAULTS / "tables" / "far-apart.csv"


def pooling_warnings(result):
    return [warning for warning in result["warnings"] if "one beta" in warning]


def test_a_beta_that_misses_the_experts_mixture_is_warned_of_and_the_way_out_works(cli):
    [warning] = pooling_warnings(cli("elicit", *FAR_APART, "-o", "m.yaml"))
    figures = re.search(r"the mixture has (\S+), (\S+) and (\S+)\. ", warning).groups()
    assert list(map(float, figures)) == approx([4.7e-5, 9.9e-4, 0.0183], rel=0.011)
    assert "--family lognormal" in warning
    assert pooling_warnings(cli("show", "m.yaml")) == [warning]
    kept = cli("elicit", *FAR_APART, "--family", "lognormal", "-o", "kept.yaml")
    assert not pooling_warnings(kept)
    assert kept["elicited"][0]["p05"] == approx(stats.lognorm.ppf(0.15, 1.0986 / 1.645, scale=1e-4), rel=0.01)


@pytest.mark.parametrize(
    ("experts", "warns"),
    [
        ("a: {median: 0.001, error_factor: 3}, b: {median: 0.0015, error_factor: 3}", False),
        ("a: {mean: 0.01}, b: {mean: 0.01}", False),
        ("a: {mean: 1e-5}, b: {mean: 0.01}", True),
        ("a: {mean: 0.99999}, b: {mean: 0.99}", True),
        ("a: {value: 0}, b: {mean: 0.01, error_factor: 2}", True),
    ],
)
def test_show_warns_of_a_files_experts_only_where_the_beta_misses(cli, experts, warns):
    model = write("m.yaml", FAR_APART[0].read_text().replace("null", f"{{experts: {{{experts}}}}}"))
    assert bool(pooling_warnings(cli("show", model))) == warns
