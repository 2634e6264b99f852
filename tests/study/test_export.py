import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.support import CDM, READINGS, needs, write
from tests.support import small_study as study


def test_dependent_exports_get_a_warning_and_independent_ones_none(cli):
    events = READINGS.replace("both: {all: [level, pressure]}", "a: {any: [level]}\n  b: {any: [pressure]}")
    [warning] = cli("study", write("s.yaml", events), "--open-psa", "out.xml")["warnings"]
    assert "a and b depend on each other through hsi" in warning
    [warning] = cli("study", write("s.yaml", events.replace("shared: [hsi]", "")), "--open-psa", "out.xml")["warnings"]
    assert "uncertain parameters" in warning
    tasks = "x: {model: spar-h-action}, y: {model: spar-h-action, evidence: {stress: high}}"
    assert cli("study", study(tasks, "a: {any: [x]}, b: {any: [y]}"), "--open-psa", "out.xml")["warnings"] == []


@needs("scram")
@pytest.mark.parametrize(
    "task",
    [
        "{hep: 1e-6, error_factor: 10}",
        "{hep: 0.003}",
        "{hep: 0.9, error_factor: 1.2}",
        f"{{model: {CDM}}}",
        "{model: spar-h-action, evidence: {available_time: barely_adequate, stress: high, procedures: incomplete}}",
        "{model: spar-h-action, evidence: {fitness: unfit}}",
        "{hep: 0.003, error_factor: 5, family: lognormal}",
        "{hep: 0.1, error_factor: 10, family: lognormal}",
        "{model: spar-h-action, evidence: {stress: extreme, procedures: incomplete, ergonomics: poor}}",
    ],
)
def test_scram_gets_the_same_mean(cli, task):
    path = study(f"t: {task}", "'crew <fails>': {any: [t], text: 'A & <b>'}")
    event = cli("study", path, "--open-psa", "events.xml")["events"]["crew <fails>"]
    name = ElementTree.parse("events.xml").find(".//define-basic-event").get("name")
    write(
        "tree.xml",
        f"""
        <opsa-mef><define-fault-tree name="plant">
        <define-gate name="top"><and><basic-event name="{name}"/><basic-event name="pump"/></and></define-gate>
        <define-basic-event name="pump"><float value="0.5"/></define-basic-event>
        </define-fault-tree></opsa-mef>
        """,
    )
    options = ["--bdd", "--probability", "true", "--uncertainty", "true", "--num-trials", "40000", "--seed", "1"]
    report = ElementTree.fromstring(subprocess.check_output(["scram", *options, "tree.xml", "events.xml"]))
    assert float(report.find(".//sum-of-products").get("probability")) == approx(event["mean"] / 2, rel=1e-5)
    assert float(report.find(".//measure/mean").get("value")) == approx(event["mean"] / 2, rel=0.03)
    if event["p95"]:
        upper = float(report.findall(".//quantile")[18].get("upper-bound"))
        assert upper == approx(event["p95"] / 2, rel=0.05)


def test_real_ties_come_before_equal_ratings(cli):
    tasks = ", ".join(f"t{i}: {{model: spar-h-action}}" for i in range(12)) + ", common: {hep: 0.01}"
    events = ", ".join(f"e{i}: {{any: [t{i}]}}" for i in range(12)) + ", y: {any: [common]}, z: {any: [common]}"
    first, second = cli("study", study(tasks, events), "--open-psa", "out.xml", "--samples", 1000)["warnings"]
    assert first.startswith("y and z depend on each other through common") and "equal ratings" in second


@pytest.mark.parametrize(
    ("task", "form"),
    [
        ("{hep: 0.003}", "float"),
        ("{model: spar-h-action}", "beta-deviate"),
        ("{hep: 0.003, error_factor: 5, family: lognormal}", "lognormal-deviate"),
        ("{model: spar-h-action, evidence: {stress: extreme, procedures: incomplete, ergonomics: poor}}", "histogram"),
    ],
)
def test_only_the_histogram_gets_a_warning(cli, task, form):
    warnings = cli("study", study(f"t: {task}", "e: {any: [t]}"), "--open-psa", "e.xml")["warnings"]
    assert ElementTree.parse("e.xml").find(".//define-basic-event")[1].tag == form
    assert ["histogram" in warning for warning in warnings] == ([True] if form == "histogram" else [])


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_table_has_every_event_and_combination(cli, ending):
    tasks = "a: {hep: 0.003, error_factor: 5, family: lognormal}, b: {hep: {alpha: 2, beta: 98}}, c: {hep: 0.1}"
    events = "A: {any: [a], text: '=1+1'}, B: {any: [b]}, C: {any: [c]}"
    path = study(tasks, events, "combinations: {AB: {events: [A, B], levels: [high]}}")
    found = cli("study", path, "-o", f"heps.{ending}")
    table = (pd.read_csv if ending == "csv" else pd.read_excel)(f"heps.{ending}", index_col="name")
    assert table["kind"].to_dict() == {"A": "event", "B": "event", "C": "event", "AB": "combination"}
    assert table["mean"].tolist() == approx([0.003, 0.02, 0.1, found["combinations"]["AB"]["joint"]])
    assert table.loc["A", "text"] == ("'=1+1" if ending == "csv" else "=1+1")
    assert table.loc["A", "lognormal_error_factor"] == approx(5, rel=0.02)
    assert table.loc["A", "lognormal_median"] == approx(found["events"]["A"]["p50"], rel=0.02)
    assert table.loc["B", ["beta_alpha", "beta_beta"]].tolist() == approx([2, 98], rel=0.02)
    assert table.loc["B", "p95"] == approx(stats.beta.ppf(0.95, 2, 98), rel=0.01)
    assert table.loc["AB", "p95"] == approx(0.51 * table.loc["A", "p95"], rel=0.03)
    assert table.loc["C"].iloc[3:].isna().all()


def test_nothing_is_written_unless_all_can_be(cli):
    path = study("a: {hep: 0.1}", "e: {any: [a]}")
    assert "cannot be written" in cli.refuses("study", path, "-o", "heps.csv", "--open-psa", "absent/e.xml")
    write("cuts.csv", "probability,events\n0.01,e\n")
    assert "already in use" in cli.refuses("study", path, "--cut-sets", "cuts.csv", "-o", "cuts.csv")
    assert not Path("heps.csv").exists()
