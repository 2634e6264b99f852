"""Held values, attaching, and importance, against sums worked out by hand."""

import csv
import hashlib
import pickle
from pathlib import Path

import pandas as pd
import pytest
import yaml

import cfmnet
from cfmnet.core.figures import figure

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FAULTS = Path(__file__).parent.parent / "faults" / "cut-sets"
STUDY = """\
format: 1
# Agreed in May
tasks:
  a: {hep: 0.05}  # from the drill
  b: {hep: 0.01}
events:
  main_feed: {any: [a]}
  bleed: {any: [b]}
combinations:
  both: {events: [main_feed, bleed], levels: [high]}
"""
CUT_SETS = "frequency,events\n5e-7,pump*main_feed*bleed\n1e-6,valve*bleed\n2e-5,tank\n"


def total(main_feed=0.05, bleed=0.01):
    return 1e-3 * main_feed * (1 + bleed) / 2 + 1e-4 * bleed + 2e-5


def edit(old, new, name="s.yaml"):
    assert old in Path(name).read_text()
    Path(name).write_text(Path(name).read_text().replace(old, new))


def evaluated(name="s.yaml", **options):
    return cfmnet.load_study(name).evaluate(**options)


def after(name="s.yaml", **options):
    return evaluated(name, **options).cut_sets["after"]


@pytest.fixture(autouse=True)
def _files(_in_an_empty_folder):
    Path("s.yaml").write_text(STUDY)
    Path("c.csv").write_text(CUT_SETS)


@pytest.fixture
def attached():
    return evaluated(cut_sets="c.csv", attach=True)


def test_a_what_if_leaves_the_held_values(cli):
    found = cli("study", FAULTS / "what-if.yaml", "fab.stress=extreme", "--cut-sets", FAULTS / "what-if.csv")
    assert found["cut_sets"]["after"] == pytest.approx(7.43e-6, rel=1e-3)


def test_what_an_open_pair_could_add_is_what_complete_dependence_adds():
    [pair] = (still_open := evaluated(FAULTS / "pair-open.yaml", cut_sets=FAULTS / "pair.csv").cut_sets)["combinations"]
    assert pair["basis"] == "open"
    added = after(FAULTS / "pair.yaml", cut_sets=FAULTS / "pair.csv") - still_open["after"]
    assert pair["would_add"] == pytest.approx(added) == pytest.approx(5e-5, rel=1e-3)


def test_importance_has_the_dependence_in():
    result = evaluated(cut_sets="c.csv", ranking="r.csv")
    table = result.importance
    assert table.loc["bleed", "fussell_vesely"] == pytest.approx(1 - 2e-5 / total())
    assert table.loc["bleed", "raw"] == pytest.approx(total(bleed=1) / total())
    assert table.loc["main_feed", "raw"] == pytest.approx(total(main_feed=1) / total())
    rows = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    assert [(row["events"], row["significant"] or row["basis"]) for row in rows] == [
        ("bleed", "yes"),
        ("main_feed", "yes"),
        ("main_feed, bleed", "assessed"),
    ]


def test_raw_reaches_through_an_event_that_contains_another():
    edit("bleed: {any: [b]}", "bleed: {any: [open_valves]}\n  open_valves: {any: [b]}")
    result = evaluated(cut_sets="c.csv")
    assert result.importance.loc["open_valves", "raw"] == pytest.approx(total(bleed=1) / total())
    assert "members of others" in " ".join(result.notes)


def test_a_report_says_that_an_event_is_put_at_a_figure(attached, cli):
    cli("report", "s.yaml", "bleed=0.1", "-o", "r.html")
    assert figure(total(bleed=0.1)) in (page := Path("r.html").read_text())
    assert "in place of its tasks" in page


def test_a_study_names_its_total_and_its_thresholds():
    keys = "{cut_sets: c.csv, name: CDF, unit: a year, significant_fussell_vesely: 0.56, significant_raw: 20}"
    Path("s.yaml").write_text(f"{STUDY}risk_model: {keys}\n")
    assert (result := evaluated()).importance["significant"].to_dict() == {"bleed": True, "main_feed": False}
    assert repr(result).splitlines()[2].split() == ["CDF", "with", "dependence", figure(after()), "a", "year"]
    assert "an edit of the study will spoil the total" in " ".join(result.warnings)


def test_the_totals_at_the_percentiles(attached):
    edit("{hep: 0.01}", "{hep: {mean: 0.01, error_factor: 5}}")
    result = evaluated(samples=2000)
    for word in ("p05", "p95"):
        assert result.cut_sets[f"all_{word}"] == pytest.approx(total(bleed=result.events.loc["bleed", word]))


def test_attached_values_outlast_an_edit(attached, cli):
    assert Path("s.yaml").read_text().startswith(STUDY)
    edit("{hep: 0.01}", "{hep: 0.001}")
    found = cli("study", "s.yaml")
    assert (found["cut_sets"]["after"], found["warnings"]) == (pytest.approx(total(bleed=0.001)), [])
    assert after(cut_sets="c.csv", attach=True) == after() == pytest.approx(total(bleed=0.001))
    cli("report", "s.yaml", "-o", "r.html")
    assert hashlib.sha256(Path("c.csv").read_bytes()).hexdigest() in Path("r.html").read_text()


@pytest.mark.parametrize("options", [{"screening": 0.1}, {"held": "e.csv"}])
def test_stated_values_are_attached(options):
    Path("e.csv").write_text("name,probability\nMAIN_FEED,0.1\nbleed,0.1\n")
    Path("c.csv").write_text("frequency,events\n1e-5,pump*main_feed*bleed\n1e-5,valve*bleed\n1.5e-5,tank\n5e-6,pipe\n")
    study = cfmnet.load_study("s.yaml")
    study.evaluate(cut_sets="c.csv", attach=True, **options)
    Path("e.csv").unlink()
    assert after() == pytest.approx(total()) == pickle.loads(pickle.dumps(study)).evaluate().cut_sets["after"]


def test_a_changed_or_missing_file_is_noticed(attached):
    edit("2e-5,tank", "3.0e-5,tank", "c.csv")
    assert "c.csv has changed since it was attached" in evaluated().warnings[0]
    with pytest.raises(cfmnet.InputError, match="held values may be out of date"):
        evaluated(attach=True)
    evaluated(cut_sets="c.csv", attach=True)
    assert evaluated().warnings == []
    Path("c.csv").unlink()
    with pytest.raises(cfmnet.InputError, match=r"s.yaml, line \d+.*c.csv is missing"):
        evaluated()


def test_a_renamed_or_added_event_is_noticed(attached):
    Path("s.yaml").write_text(Path("s.yaml").read_text().replace("bleed", "vent", 2))
    assert "'basic_event: bleed'" in " ".join(evaluated(attach=True).warnings)
    edit("vent: {any: [b]}", "vent: {any: [b], basic_event: bleed}\n  tank: {any: [a]}")
    assert after() == pytest.approx(total())
    assert "hold tank at the present mean" in " ".join(evaluated().warnings)


def test_a_study_saved_elsewhere_keeps_its_cut_sets(attached):
    Path("other").mkdir()
    cfmnet.load_study("s.yaml").save("other/s.yaml")
    assert after("other/s.yaml") == pytest.approx(total())
    assert Path("other/s.yaml").read_text().startswith(STUDY)
    edit("2e-5,tank", "3.0e-5,tank", "c.csv")
    assert "has changed" in evaluated("other/s.yaml").warnings[0]


def test_what_cannot_be_attached_changes_nothing():
    for study, options, words in [
        ("feed-and-bleed", {"cut_sets": "c.csv"}, "bundled"),
        (yaml.safe_load(STUDY), {"cut_sets": "c.csv"}, "in no file"),
        ("s.yaml", {"cut_sets": pd.read_csv("c.csv")}, "DataFrame"),
        ("s.yaml", {"cut_sets": "c.csv", "output": "nowhere/h.csv"}, "cannot be written"),
        ("s.yaml", {}, "goes with"),
    ]:
        with pytest.raises(cfmnet.InputError, match=words):
            evaluated(study, attach=True, **options)
    assert Path("s.yaml").read_text() == STUDY
