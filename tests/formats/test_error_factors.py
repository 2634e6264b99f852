"""Two ratios are called an error factor. Whatever shows one says which, and a PRA gets its own."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx
from scipy import stats

import cfmnet
from cfmnet.core.figures import figure
from tests.support import write

STUDY = """\
format: 1
tasks:
  act: {model: spar-h-action, evidence: {available_time: barely_adequate, stress: high}}
  reset: {hep: 0.001, error_factor: 5, family: lognormal}
events: {late: {any: [act]}, tripped: {any: [reset]}}
"""
P05, P50, P95 = stats.beta(0.5, 0.5 * 0.98 / 0.02).ppf([0.05, 0.5, 0.95])


@pytest.fixture(autouse=True)
def _study():
    write("s.yaml", STUDY)


def test_a_study_shows_the_ratio_of_a_pra_and_keeps_its_key(cli):
    late = cli("study", "s.yaml")["events"]["late"]
    assert late["p95_over_median"] == approx(P95 / P50, rel=0.05)
    assert late["error_factor"] == approx((P95 / P05) ** 0.5, rel=0.1)
    for command in (["study", "s.yaml"], ["hep", "s.yaml", "--event", "late"]):
        keys, text = cli(*command), cli.text(*command)
        keys = keys["events"]["late"] if "events" in keys else keys
        assert "95 % / median" in text and figure(keys["p95_over_median"]) in text
        assert figure(keys["error_factor"]) not in text


def test_a_model_names_its_ratio(cli):
    command = ["hep", "spar-h-action", "stress=high"]
    assert f"{figure(cli(*command)['error_factor'])}, as sqrt(95 % / 5 %)" in cli.text(*command)


@pytest.mark.parametrize("subject", [["spar-h-action"], ["s.yaml", "--event", "late"]])
def test_a_table_of_cases_names_its_ratios_and_keeps_the_users_own(cli, subject):
    write(
        "cases.csv",
        "complexity,Error factor\nhigh,3\n" if len(subject) == 1 else "act.complexity,Error factor\nhigh,3\n",
    )
    result = cli("hep", *subject, "--cases", "cases.csv", "--intervals", "--samples", 200)
    [case] = result["cases"]
    assert case["Error factor_given"] == "3" and case["error_factor"] == approx((case["p95"] / case["p05"]) ** 0.5)
    assert any("error_factor is sqrt(95 % / 5 %)" in note for note in result["notes"])
    assert case.get("p95_over_median") == (approx(case["p95"] / case["p50"]) if subject[1:] else None)


def test_the_exports_give_a_risk_model_its_own_ratio(cli):
    notes = cli("study", "s.yaml", "-o", "heps.csv", "--open-psa", "heps.xml")["notes"]
    assert any("95 % / median, is in p95_over_median" in note for note in notes)
    late, tripped = csv.DictReader(Path("heps.csv").read_text().splitlines())
    assert list(late)[-1] == "p95_over_median" and float(late["p95_over_median"]) == approx(P95 / P50, rel=0.05)
    ratio = float(tripped["p95"]) / float(tripped["p50"])
    [deviate] = ElementTree.parse("heps.xml").iter("lognormal-deviate")
    assert [float(part.get("value")) for part in deviate] == approx([float(tripped["mean"]), ratio, 0.95], rel=1e-6)
    cli("study", "s.yaml", "-o", "heps.bei")
    _, _, _, family, factor, *_ = Path("heps.bei").read_text().splitlines()[-1].split(",")
    assert (family.strip(), float(factor)) == ("L", approx(ratio, rel=1e-6))


def test_a_study_started_from_an_export_gets_the_lognormals_ratio(cli):
    cli("study", "s.yaml", "-o", "heps.csv")
    cli("convert", "heps.csv", "again.yaml", "--match", "late")
    [task] = cfmnet.load_study("again.yaml").to_dict()["tasks"].values()
    assert task["hep"]["error_factor"] == approx(P95 / P50, rel=0.05)
