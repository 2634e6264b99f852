"""A study from a risk model's basic events. The small files here are synthetic."""

import csv
import math

import pytest

import cfmnet
from cfmnet.formats.basic_events import is_event_list, read_basic_events
from tests.support import SHARED, needs_shared

RISK_MODELS = SHARED / "risk-models"
BEI = """\
*Saphire 8.2.9
DEMO =
* Name,FdT,UdC,UdT, UdValue, Prob, Lambda, Tau, Mission, Init,PF, UdValue2, Calc. Prob, Freq, Analysis
OA-FEED , 1, , L, 5.000E+000, 2.000E-002, 0, 0, 0,  ,  , 0, 2.000E-002,  , RANDOM, CD, DEMO
OA-TRIP , 1, , B, 9.900E+001, 1.000E-002, 0, 0, 0,  ,  , 0, 1.000E-002,  , RANDOM, CD, DEMO
OA-CNI  , 1, , O, 0.000E+000, 4.000E-003, 0, 0, 0,  ,  , 0, 4.000E-003,  , RANDOM, CD, DEMO
OA-RATE , 3, , L, 3.000E+000, 1.000E+000, 3.000E-006, 0, 8.760E+003,  ,  , 0, 2.594E-002, Y, RANDOM, CD, DEMO
LOOP-IE , N, ,  , 0.000E+000, 2.700E+001, 0, 0, 0, I,  , 0, 2.700E+001, Y, RANDOM, CD, DEMO
"""
OPEN_PSA = """\
<opsa-mef><model-data>
<define-parameter name="rate"><float value="1e-4"/></define-parameter>
<define-basic-event name="OA-1"><label>Feed &amp; bleed</label>
  <lognormal-deviate><float value="0.02"/><float value="5"/><float value="0.95"/></lognormal-deviate>
</define-basic-event>
<define-basic-event name="OA-2">
  <lognormal-deviate><float value="-6"/><float value="1"/></lognormal-deviate></define-basic-event>
<define-basic-event name="OA-3">
  <exponential><parameter name="rate"/><int value="24"/></exponential></define-basic-event>
<define-basic-event name="OA-4"><beta-deviate><float value="2"/><float value="198"/></beta-deviate></define-basic-event>
<define-basic-event name="PUMP">
  <exponential><parameter name="rate"/><system-mission-time/></exponential></define-basic-event>
</model-data></opsa-mef>
"""


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def means(study):
    return study.evaluate(samples=200).events["mean"].to_dict()


@needs_shared
@pytest.mark.filterwarnings("ignore:These look like human")
def test_the_real_files_give_their_operator_actions_at_the_calculated_figures():
    saphire = csv.reader((RISK_MODELS / "mhtgr/MHTGR.BEI").read_text().splitlines())
    cafta = csv.reader((RISK_MODELS / "mhtgr/MHTGR.csv").read_text(encoding="utf-8-sig").splitlines())
    for name, rows, column, count in (("MHTGR.BEI", saphire, 12, 94), ("MHTGR.csv", cafta, 1, 114)):
        expected = {row[0].strip(): float(row[column]) for row in rows if row[0].startswith("OA-")}
        study = cfmnet.from_basic_events(RISK_MODELS / "mhtgr" / name, "OA-*")
        assert len(expected) == count and means(study) == pytest.approx(expected, rel=1e-12)
        assert all(event["text"] and event["basic_event"] == n for n, event in study.to_dict()["events"].items())
    pwr = means(cfmnet.from_basic_events(RISK_MODELS / "generic-pwr/published-heps.xml", "*-xhe-*"))
    assert len(pwr) == 17 and pwr["HPI-XHE-XM-FAB"] == pytest.approx(0.02)


def test_saphire_keeps_the_means_the_texts_and_the_uncertainty_of_a_probability(tmp_path):
    written(tmp_path, "demo.BED", "DEMO =\nOA-FEED , Feed, then bleed: #1 , DEMO\n")
    with pytest.warns(UserWarning, match=r"became point values.*OA-RATE \(lognormal of a rate\)"):
        study = cfmnet.from_basic_events(written(tmp_path, "demo.bei", BEI), "OA-*", output=tmp_path / "plant.yaml")
    events = study.evaluate(samples=20_000).events
    assert events["mean"].tolist() == pytest.approx([0.02, 0.01, 0.004, 0.02594], rel=1e-9)
    assert events.p95["OA-FEED"] / events.p50["OA-FEED"] == pytest.approx(5, rel=0.05)
    assert events.p95["OA-TRIP"] == pytest.approx(1 - 0.05 ** (1 / 99), rel=0.05)
    assert study.to_dict()["events"]["OA-FEED"]["text"] == "Feed, then bleed: #1"
    study.evaluate(samples=200, output=tmp_path / "back.bei")
    assert (tmp_path / "back.bei").read_text().startswith("DEMO =\n")


def test_version_7_has_no_calculated_figure_and_its_leftover_is_never_taken(tmp_path):
    path = written(
        tmp_path, "old.bei", "DEMO =\nA, 3, , , 0, 1, 3E-6, 0, 8760, , , 0\nB, 5, , , 0, 1, 3E-6, 8, 24, , , 0\n"
    )
    assert {name: event.probability for name, event in read_basic_events(path).items()} == {
        "A": pytest.approx(0.02594, rel=1e-3)
    }
    with pytest.raises(cfmnet.InputError, match="old.bei, line 3: B: Its type of calculation is '5'"):
        cfmnet.from_basic_events(path, "*")


@pytest.mark.parametrize("line", ["OA-X, 1, , , 0, 0,02, 0, 0, 0, , , 0", "OA-X, 1, , , 0, 2.0"])
def test_a_line_with_a_decimal_comma_or_cut_short_gives_no_figure(tmp_path, line):
    with pytest.raises(cfmnet.InputError, match=r"line 9: OA-X: Its line has \d+ fields, and most have 17"):
        cfmnet.from_basic_events(written(tmp_path, "demo.bei", BEI + line), "OA-X")


def test_a_row_of_units_is_passed_over(tmp_path):
    table = written(tmp_path, "events.csv", "name;probability\n;(per demand)\nOA-1;0,02\n")
    assert means(cfmnet.from_basic_events(table, "*")) == {"OA-1": pytest.approx(0.02)}


def test_open_psa_gives_the_mean_of_each_expression(tmp_path):
    path = written(tmp_path, "model.xml", OPEN_PSA)
    expected = {"OA-1": 0.02, "OA-2": math.exp(-5.5), "OA-3": 1 - math.exp(-0.0024), "OA-4": 0.01}
    assert means(study := cfmnet.from_basic_events(path, "OA-?")) == pytest.approx(expected, rel=1e-9)
    assert study.to_dict()["events"]["OA-1"]["text"] == "Feed & bleed"
    with pytest.raises(cfmnet.InputError, match="line 11: PUMP: .*system-mission-time"):
        cfmnet.from_basic_events(path, "*")


@pytest.mark.parametrize(
    ("rows", "pattern", "message"),
    [
        ("A-XHE-1,0.1\nA-XHE-1,0.2", "*", "stands twice"),
        ("A-XHE-1,-1", "*", "row 2, column 'probability': A-XHE-1: -1 is not a probability"),
        ("A-XHE-1,27", "*", "27, which is not a probability"),
        ("A-XHE-1,", "*", "The cell is empty"),
        ("A-XHE-1,0.1\nA-MDP-1,0.2", "XHE", r"no basic event's name fits 'XHE'. The names suggest match='\*-XHE-\*'"),
    ],
)
def test_a_bad_list_is_refused_and_nothing_is_written(tmp_path, rows, pattern, message):
    with pytest.raises(cfmnet.InputError, match=message):
        table = written(tmp_path, "events.csv", f"name,probability\n{rows}\n")
        cfmnet.from_basic_events(table, pattern, output=tmp_path / "plant.yaml")
    assert not (tmp_path / "plant.yaml").exists()


def test_the_open_psa_export_reads_back_with_the_same_means(tmp_path):
    heps = {"lognormal": (0.001, 3), "beta": (0.05, 5), "histogram": (0.4, 6), "near_one": (0.999, 1.0005)}
    tasks = {f"{name}_task": {"hep": hep, "error_factor": factor} for name, (hep, factor) in heps.items()}
    study = cfmnet.load_study({"format": 1, "tasks": tasks, "events": {n: {"any": [f"{n}_task"]} for n in heps}})
    with pytest.warns(UserWarning, match="histogram"):
        study.evaluate(samples=2000, open_psa=tmp_path / "out.xml")
    back = {name: event.probability for name, event in read_basic_events(tmp_path / "out.xml").items()}
    assert back == pytest.approx({name: hep for name, (hep, _) in heps.items()}, rel=1e-8)


def test_a_human_event_that_is_left_out_is_a_warning(tmp_path):
    table = written(
        tmp_path, "e.csv", "name,probability,text\nOA-1,0.1,\nV12,0.1,Operator leaves it shut\nV13,0.1,Stuck\n"
    )
    with pytest.warns(UserWarning, match=r"were left out: V12\."):
        cfmnet.from_basic_events(table, "OA-*")


def test_the_command_suggests_a_pattern_and_never_overwrites(tmp_path, cli):
    table = written(tmp_path, "events.csv", 'name,probability,text\nA-XHE-1,0.1,"Two\nlines, ""é"""\nA-MDP-1,0.2,\n')
    plant = tmp_path / "plant.yaml"
    assert "--match '*-XHE-*' (1 event)" in cli.refuses("convert", table, plant)
    assert cli("convert", table, plant, "--match", "*-XHE-*")["output"] == str(plant)
    assert cfmnet.load_study(plant).to_dict()["events"]["A-XHE-1"]["text"] == 'Two\nlines, "é"'
    assert "the file exists" in cli.refuses("convert", table, plant, "--match", "*")


@pytest.mark.parametrize("table", ["name,stress,probability\na,high,0.1\nb,low,0.01", "event,probability\nloca,0.1"])
def test_a_decision_tree_is_no_list_of_events(tmp_path, table):
    assert not is_event_list(written(tmp_path, "tree.csv", table))
