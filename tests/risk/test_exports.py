"""The files for a risk model give the total with dependence, when an independent reader adds them up."""

import csv
import math
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import cfmnet
from cfmnet.formats.files import write_whole
from tests.support import SHARED, needs_shared, small_study, write

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PWR = SHARED / "risk-models" / "generic-pwr"
HARDWARE = {"IE-LOOP": 0.03, "PUMP": 0.004, "S/G-FO": 0.2}
HELD = {"OP-FEED": 0.1, "OP-BLEED": 0.1, "OP-REFILL": 0.1, "MAINT-VALVE": 0.1}
CUT_SETS = [
    "IE-LOOP PUMP",
    "IE-LOOP OP-FEED /S/G-FO",
    "IE-LOOP OP-FEED OP-BLEED",
    "PUMP OP-BLEED OP-REFILL",
    "S/G-FO OP-REFILL OP-FEED OP-BLEED",
    "S/G-FO MAINT-VALVE OP-FEED",
]


def study_keys():
    """Synthetic: an assessed pair, a derived pair, an open or derived triple, and a pre-initiator."""
    crew = {"crew": "control room", "place": "control room", "own_cue": "no"}
    return {
        "format": 1,
        "dependence": {"close_within": 15},
        "tasks": {
            "a": {"hep": 0.002, "error_factor": 5},
            "b": {"hep": 0.024},
            "c": {"hep": 0.001, "error_factor": 3},
            "d": {"hep": 4e-4},
        },
        "events": {
            "feed": {"any": ["a"], "basic_event": "OP-FEED", "at": 0, "text": "Feed,\nthen = wait. " * 20, **crew},
            "bleed": {"any": ["b"], "basic_event": "OP-BLEED", "at": 10, **crew},
            "refill": {"any": ["c"], "basic_event": "OP-REFILL", "at": 90, **crew},
            "valve": {"any": ["d"], "basic_event": "MAINT-VALVE", "kind": "pre-initiator"},
        },
        "combinations": {"feed_and_then_bleed_in_one_shift": {"events": ["feed", "bleed"], "levels": ["moderate"]}},
    }


def product(names, values):
    return math.prod(1 - values[name[1:]] if name.startswith("/") else values[name] for name in names)


def mar_d_rows(path):
    first, *lines = Path(path).read_text().splitlines()
    assert first.endswith("=")
    return {row[0]: row for row in ([cell.strip() for cell in line.split(",")] for line in lines if line[0] != "*")}


def ftc_sets(path):
    body = re.fullmatch(r"[^,]+,[^,]+, 1 =\n(.*)\.\n\^EOS\n", Path(path).read_text(), re.DOTALL)[1]
    return [[name.strip() for name in cut_set.split("*")] for cut_set in body.split("+")]


def figures(bei):
    return {name: float(row[5]) for name, row in mar_d_rows(bei).items()}


def table_of(path, values):
    Path(path).write_text("name,probability\n" + "".join(f"{name},{value!r}\n" for name, value in values.items()))
    return path


def export(keys, cut_sets=CUT_SETS, **files):
    rows = "".join(f"{product(names.split(), HARDWARE | HELD)!r},{names}\n" for names in cut_sets)
    Path("sets.csv").write_text(f"frequency,events\n{rows}")
    return cfmnet.load_study(keys).evaluate(cut_sets="sets.csv", screening=0.1, samples=2000, **files)


def test_the_ftc_and_the_bei_give_the_total_with_dependence():
    after = export(study_keys(), output="out.bei", adjusted="out.ftc").cut_sets["after"]
    sets, values = ftc_sets("out.ftc"), HARDWARE | figures("out.bei")
    assert math.fsum(product(names, values) for names in sets) == pytest.approx(after, rel=1e-8)
    assert sets[1] == ["IE-LOOP", "/S/G-FO", "OP-FEED"] and sets[5] == ["S/G-FO", "MAINT-VALVE", "OP-FEED"]
    assert values[sets[2][1]] == pytest.approx(0.002 * (1 + 6 * 0.024) / 7)
    assert len(figures("out.bei")) == 7 and max(map(len, values)) <= 24
    again = cfmnet.load_study(study_keys()).evaluate(cut_sets="out.ftc", held=table_of("own.csv", HARDWARE | HELD))
    assert again.cut_sets["after"] == pytest.approx(after, rel=1e-8)


def test_the_adjusted_table_adds_up_and_has_the_names_of_the_other_exports():
    after = export(study_keys(), output="heps.csv", open_psa="heps.xml", adjusted="out.csv").cut_sets["after"]
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    with open("heps.csv", newline="") as file:
        means = {row["name"]: float(row["mean"]) for row in csv.DictReader(file)}
    assert math.fsum(float(row["frequency"]) for row in rows) == pytest.approx(after, rel=1e-12)
    for row in rows:
        assert float(row["frequency"]) == pytest.approx(product(row["events"].split(), HARDWARE | means), rel=1e-12)
    assert [event.get("name") for event in ElementTree.parse("heps.xml").iter("define-basic-event")] == list(means)
    again = cfmnet.load_study(study_keys()).evaluate(cut_sets="out.csv").cut_sets
    assert [again["before"], again["after"]] == pytest.approx([after, after], rel=1e-9)


def test_the_success_of_a_human_event_stays_under_its_basic_event():
    Path("sets.csv").write_text("frequency,events\n0.001,PUMP /feed bleed\n")
    cfmnet.load_study(study_keys()).evaluate(cut_sets="sets.csv", adjusted="out.csv", samples=100)
    assert Path("out.csv").read_text().endswith(",PUMP /OP-FEED OP-BLEED\n")


def test_a_derived_name_depends_on_its_basic_events_alone():
    export(study_keys(), adjusted="first.ftc")
    keys = study_keys() | {"combinations": {}, "minimum_joint_hep": 1e-3}
    keys["events"] = {f"{name}_renamed": event for name, event in reversed(keys["events"].items())}
    export(keys, CUT_SETS[:2:-1], adjusted="second.ftc")
    assert ftc_sets("second.ftc") == ftc_sets("first.ftc")[:2:-1]
    # Risk models keep these names, so the hash must never change.
    assert ftc_sets("first.ftc")[3] == ["PUMP", "JHEP-F95EB8CE1D56874C"]


def test_texts_stay_on_one_line_and_the_uncertainty_comes_back():
    result = export(study_keys(), output="OUT.BEI")
    texts, rows = mar_d_rows("OUT.BED"), mar_d_rows("OUT.BEI")
    assert list(texts) == list(rows) and all(len(row) == 2 and len(row[1]) <= 120 for row in texts.values())
    assert texts["OP-FEED"][1].startswith("Feed; then = wait. Feed;")
    assert [name for name, row in rows.items() if not row[3]] == ["OP-BLEED", "MAINT-VALVE"]
    back = cfmnet.from_basic_events("OUT.BEI", "OP-*").evaluate(samples=2000).events
    assert back["mean"].tolist() == pytest.approx([0.002, 0.024, 0.001], rel=1e-8)
    assert back.p95["OP-FEED"] == pytest.approx(result.events.p95["feed"], rel=0.15)


@pytest.mark.parametrize("name", ["A,B", "A*B", "/A", "X" * 49])
def test_a_name_that_saphire_cannot_hold_is_refused(name):
    keys = study_keys()
    keys["events"]["feed"]["basic_event"] = name
    with pytest.raises(cfmnet.InputError, match="cannot hold these names"):
        cfmnet.load_study(keys).evaluate(output="out.bei", samples=100)
    assert not list(Path().iterdir())


def test_the_bei_that_gives_an_ftc_its_figures_is_not_written_over():
    Path("model.ftc").write_text("PLANT, CD, 1 =\nPUMP * OP-FEED .\n^EOS\n")
    Path("model.bei").write_text("PLANT =\nPUMP, 1, , , 0, 0.004\nOP-FEED, 1, , , 0, 0.1\n")
    with pytest.raises(cfmnet.InputError, match="will not write over it"):
        cfmnet.load_study(study_keys()).evaluate(cut_sets="model.ftc", output="model.bei", samples=100)


def test_a_fault_late_in_a_stream_leaves_every_file_as_it_was():
    def chunks():
        yield b"new"
        raise cfmnet.InputError("Too late.")

    Path("old.ftc").write_text("old")
    with pytest.raises(cfmnet.InputError, match=r"^Too late\.$"):
        write_whole({"new.bei": "new", "old.ftc": chunks()})
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"old.ftc": "old"}


@needs_shared
@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_the_pwr_goes_round_the_loop():
    files = [PWR / name for name in ("tree.xml", "hardware.xml", "published-heps.xml")]
    solve = ["scram", "--zbdd", "--rare-event", "--probability", "true", "-l", "4", *files, "-o", "sets.xml"]
    subprocess.run(solve, check=True)
    keys = cfmnet.from_basic_events(PWR / "published-heps.xml", "*-XHE-*").to_dict()
    for row in csv.DictReader((PWR / "circumstances.csv").read_text().splitlines()):
        keys["events"][row.pop("event")].update(row)
    study = cfmnet.load_study(keys | {"dependence": {"close_within": 15}})
    after = study.evaluate(cut_sets="sets.xml", output="pwr.bei", adjusted="pwr.ftc").cut_sets["after"]
    events = ElementTree.parse(PWR / "hardware.xml").iter("define-basic-event")
    hardware = {event.get("name"): float(event[0].get("value")) for event in events}
    sets, values = ftc_sets("pwr.ftc"), hardware | figures("pwr.bei")
    # SCRAM's report has six digits.
    assert math.fsum(product(names, values) for names in sets) == pytest.approx(after, rel=1e-5)
    assert len(sets) == 59_608 and after == pytest.approx(4.3251e-5, rel=1e-4)
    again = study.evaluate(cut_sets="pwr.ftc", held=PWR / "hardware.xml").cut_sets
    assert [again["before"], again["after"]] == pytest.approx([after, after], rel=1e-5)


def test_adjusted_cut_sets_that_are_read_back_say_what_they_cannot_give(cli):
    events = "first: {any: [a], at: 0, crew: c, place: p}, second: {any: [b], at: 5, crew: c, place: p}"
    study = small_study("a: {hep: 0.01}, b: {hep: 0.02}", events, "dependence: {close_within: 15}")
    cut_sets = write("c.csv", "probability,cut set\n2e-6,first * second * PUMP\n1e-4,first * VALVE\n")
    original = cli("study", study, "--cut-sets", cut_sets, "--adjusted", "a.csv")
    read_back = cli("study", study, "--cut-sets", "a.csv")
    assert read_back["cut_sets"]["after"] == pytest.approx(original["cut_sets"]["after"])
    assert any("already have the dependence put in" in warning for warning in read_back["warnings"])
