"""Totals and importances on Idaho National Laboratory's Generic PWR, solved to order 4, against SCRAM."""

import csv
import re
import subprocess
from typing import NamedTuple
from xml.etree import ElementTree

import pytest
from pytest import approx

import cfmnet
from tests.pwr import PWR, published_heps, scram_command, study_keys
from tests.support import needs, needs_shared

pytestmark = [needs_shared, needs("scram"), pytest.mark.filterwarnings("ignore::UserWarning")]

RHR, DEPRESSURISE = "RHR-XHE-XM-OPERATE", "PWR-XHE-XM-DEPRCS"
SIX_DIGITS = 2e-5  # SCRAM rounds each cut set and each result.


class Solution(NamedTuple):
    """SCRAM's report, and what SCRAM itself makes of the cut sets in it."""

    report: str
    count: int
    total: float
    importance: dict


def solve(report, heps):
    subprocess.run([*scram_command(4, report, heps), "--importance", "true"], check=True, capture_output=True)
    text = report.read_text()  # Parsing all of it would take longer than the tests.
    products = ElementTree.fromstring(re.search("<sum-of-products .*?>", text)[0] + "</sum-of-products>")
    events = ElementTree.fromstring(re.search("(?s)<importance name.*</importance>", text)[0])
    importance = {event.get("name"): event.attrib for event in events}
    return Solution(str(report), int(products.get("products")), float(products.get("probability")), importance)


@pytest.fixture(scope="module")
def scram(tmp_path_factory):
    return solve(tmp_path_factory.mktemp("pwr") / "cut-sets.xml", PWR / "published-heps.xml")


def attached(scram, *, dependence):
    keys = study_keys(dependence=dependence) | {"risk_model": {"cut_sets": scram.report, "held": published_heps()}}
    return cfmnet.load_study(keys)


def importance(totals):
    return {row["event"]: row for row in totals["importance"]}


def test_the_total_is_scrams(scram):
    totals = attached(scram, dependence=False).evaluate().cut_sets
    assert totals["count"] == scram.count == 59_608
    assert [totals[key] for key in ("before", "at_means", "after")] == approx([scram.total] * 3, rel=SIX_DIGITS)


def test_every_events_fussell_vesely_and_raw_are_scrams(scram):
    ours = importance(attached(scram, dependence=False).evaluate().cut_sets)
    theirs = {event: scram.importance[event] for event in published_heps() if event in scram.importance}
    assert len(theirs) > 10
    assert {event for event, row in ours.items() if row["fussell_vesely"]} == set(theirs)
    for event, expected in theirs.items():
        fussell_vesely, raw = float(expected["CIF"]), float(expected["RAW"])
        assert ours[event]["fussell_vesely"] == approx(fussell_vesely, rel=SIX_DIGITS, abs=0), event
        assert ours[event]["raw"] == approx(raw, rel=SIX_DIGITS), event
        assert ours[event]["significant"] == (fussell_vesely > 0.005 or raw > 2), event


def test_a_what_if_equals_solving_again(scram, tmp_path):
    what_if = {RHR: 0.01, "HPI-XHE-XM-FAB": 0.1, DEPRESSURISE: 1e-4}
    heps = ElementTree.parse(PWR / "published-heps.xml")
    for event, hep in what_if.items():
        heps.find(f".//*[@name='{event}']/float").set("value", str(hep))
    heps.write("heps.xml")
    again = solve(tmp_path / "again.xml", "heps.xml")
    totals = attached(scram, dependence=False).evaluate(what_if).cut_sets
    assert again.total > 1.005 * scram.total
    assert totals["after"] == approx(again.total, rel=SIX_DIGITS)
    for event in what_if:
        assert importance(totals)[event]["raw"] == approx(float(again.importance[event]["RAW"]), rel=SIX_DIGITS)


def test_the_reports_own_values_are_the_held_ones(scram):
    """The study has other figures than SCRAM was given, and says nothing of those."""
    keys = study_keys(dependence=False)
    keys["tasks"][keys["events"][RHR]["any"][0]]["hep"] = 0.01
    assert cfmnet.load_study(keys).evaluate(cut_sets=scram.report).cut_sets["after"] == approx(3.5483e-5, rel=5e-5)


@pytest.mark.parametrize(
    ("dependence", "total", "with_a_worse_hep", "of_rhr", "of_depressurising"),
    [
        (False, 3.5376e-5, 3.5483e-5, (7.577e-4, 1.378), (0.001217, 1.303)),
        (True, 4.3251e-5, 4.4690e-5, (0.1262, 5.15), (0.1076, 27.8)),
    ],
    ids=["independent", "derived"],
)
def test_figures_that_were_worked_out_apart(scram, dependence, total, with_a_worse_hep, of_rhr, of_depressurising):
    study = attached(scram, dependence=dependence)
    totals = study.evaluate().cut_sets
    assert totals["after"] == approx(total, rel=2e-5)
    assert study.evaluate({RHR: 0.01}).cut_sets["after"] == approx(with_a_worse_hep, rel=2e-5)
    for event, expected in ((RHR, of_rhr), (DEPRESSURISE, of_depressurising)):
        row = importance(totals)[event]
        assert (row["fussell_vesely"], row["raw"]) == approx(expected, rel=2e-3)
    assert {combination["basis"] for combination in totals["combinations"]} == {"derived" if dependence else "open"}


def test_a_perfect_action_saves_far_less_than_its_fussell_vesely(scram):
    study = attached(scram, dependence=True)
    saved = 1 - study.evaluate({RHR: 0}).cut_sets["after"] / study.evaluate().cut_sets["after"]
    assert saved == approx(0.008, abs=5e-4)


def test_the_adjusted_cut_sets_add_up_to_the_total_with_dependence(scram):
    attached(scram, dependence=True).evaluate(adjusted="adjusted.csv")
    with open("adjusted.csv", encoding="utf-8-sig", newline="") as table:
        values = [float(row.get("probability") or row["frequency"]) for row in csv.DictReader(table)]
    assert (len(values), sum(values)) == (scram.count, approx(4.3251e-5, rel=2e-5))
