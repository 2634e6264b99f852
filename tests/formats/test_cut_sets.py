"""Cut sets in each format, against sums by hand and against a plain XML parser."""

import gzip
import os
import random
import re
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from pytest import approx

from cfmnet import InputError
from cfmnet.core import progress
from cfmnet.core.wording import command_line
from cfmnet.formats import cut_set_cache, cut_set_stream
from cfmnet.formats.cut_set_file import each_cut_set, read_cut_sets
from cfmnet.formats.cut_set_names import CutSetNames

FAULTS = Path(__file__).parents[1] / "faults" / "cut-sets"
MHTGR = Path(__file__).parents[3] / "shared" / "risk-models" / "mhtgr" / "MHTGR.BEI"
BOTH, VALVE = ("open_valve", "start_pump"), ("open_valve",)
RIGHT = {BOTH: 2e-5, VALVE: 1e-5}
FTC = "* Synthetic\nPLANT, COOLING, 0001 =\nLEAK * OPEN_VALVE *\n START_PUMP +\nPUMP * OPEN_VALVE * /LEAK .\n^EOS\n"
VALUES = {"LEAK": 0.1, "PUMP": 1e-3, "OPEN_VALVE": 0.01, "START_PUMP": 0.02}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CFMNET_CACHE", str(tmp_path / "cache"))


def names(*hardware):
    return CutSetNames([*BOTH, "both_fail"], hardware, {"both_fail": BOTH})


def saved(text, name="c.txt"):
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return name


def totals(sources, *more):
    return {events: group.total for events, group in read_cut_sets(sources, names(), *more).by_names.items()}


@pytest.mark.parametrize(
    ("name", "right"),
    [
        *((f"{name}.csv", RIGHT) for name in ("one-event-a-row", "expanded-listing", "saphire-report", "named-total")),
        ("capitals-mixed.csv", RIGHT),
        ("carriage-return.xlsx", RIGHT),
        ("private-name.xml", {BOTH: 2e-5, ("start_pump",): 2e-5}),
        ("success-not.csv", {VALVE: 9.8e-4}),
        ("success-minus.csv", {VALVE: 9.8e-4}),
    ],
)
def test_files_that_are_easily_misread(name, right):
    assert totals(FAULTS / name) == approx(right)
    assert totals(saved(gzip.compress((FAULTS / name).read_bytes()))) == approx(right)


@pytest.mark.parametrize(
    "table",
    [
        "probability,events\n2e-5,leak open valve AND start_pump\n1e-5,pump open_valve NOT start_pump\n",
        "probability,events\n2e-5,open_valve*start_pump\n1e-5,open_valve*not(start_pump)\n",
        "events,frequency\nopen_valve start_pump,2e-5\nopen_valve !start_pump,1e-5\nTotal,3.00001e-5\n",
        "cut set,probability,event\nA,2e-5,open_valve\nB,1e-5,open_valve\nA,2e-5,start_pump\n",
        '#,probability,event\n\uff11,2e-5,open_valve\n,2e-5,"leak, small"\n1,2e-5,start_pump\n2,1e-5,open_valve\n',
        "#,probability,event\n1,2e-5,open_valve\n,,start_pump\n2,1e-5,open_valve\n",
        "#,event,event probability\n1,open_valve,0.01\n1,start_pump,0.002\n2,open_valve,0.01\n2,pump,1e-3\n",
        "Cutset Prob,Event Prob,Event,Description\n2e-5,0.01,open_valve,Total loss\n,0.002,start_pump,\n"
        "1e-5,0.01,open_valve,\n,1e-3,pump,\n",
    ],
)
def test_their_relatives(table):
    assert totals(saved(table)) == approx(RIGHT)
    assert totals(pd.read_csv("c.txt")) == approx(RIGHT)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("probability,events\n2e-5,open_valve\n1e-5,pump\n3e-5,Plant result\n", "row 4: the row has the sum"),
        ("probability,events\n2e-5,open_valve\n1e-5,pump\n4e-5,Total CDF\n", "row 4: the row says"),
        ("#,probability,event\n1,0.01,open_valve\n1,0.02,start_pump\n", "event probability"),
        ("probability,event\n2e-5,open_valve\n2e-5,leak\n1e-5,open_valve\n", "Number the cut sets"),
        ("#,probability,event\n1,2e-5,open_valve\nn/a,2e-5,leak\n2,1e-5,pump\n", "row 3, column '#'"),
        ("probability,events\n2e-5,a.open_valve b.open_valve\n", "could both be"),
        ((FAULTS / "no-products.xml").read_text(), "lists no cut set"),
        ("<!DOCTYPE report []><report/>", "DOCTYPE"),
        (FTC.partition("PUMP * OPEN")[0], "some may be missing"),
        (FTC.replace("/LEAK", "TANK"), "line 5: TANK has no value"),
        (FTC + FTC.replace("COOLING", "POWER"), "several top events"),
        (gzip.compress(FTC.encode(), mtime=0)[:-9], "cut short"),
    ],
)
def test_what_could_be_misread_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        totals(saved(text), (), VALUES)


def test_sequences_of_two_initiators_or_phases_do_not_add_up():
    report = (FAULTS / "two-initiators.xml").read_text()
    assert totals(saved(report), ["often.d1"]) == {BOTH: 2e-4}
    with pytest.raises(InputError, match="do not add up"):
        totals(saved(report), ["often.d1", "seldom.d2"])
    with pytest.raises(InputError, match="do not add up"):
        totals(saved(report.replace("initiating-event=", 'alignment="a" phase=')), ["d1.a.often", "d2.a.seldom"])


def test_an_ftc_takes_its_figures_from_the_bei_beside_it():
    assert totals(saved(FTC, "c.FTC"), (), VALUES) == approx({BOTH: 2e-5, VALVE: 9e-6})
    saved("PLANT =\nOPEN_VALVE, 1, , , 0, 0.02, 0, 0, 0, , , 0\n", "c.BEI")
    read = read_cut_sets("c.FTC", names(), (), VALUES)
    assert read.values == {"open_valve": 0.02, "start_pump": 0.02} and read.by_names[BOTH].total == approx(4e-5)
    assert list(each_cut_set("c.FTC", names(), (), VALUES))[1].names == ("PUMP", "OPEN_VALVE", "/LEAK")


def test_files_add_up_but_none_counts_twice():
    files = [FAULTS / "named-total.csv", FAULTS / "private-name.xml"]
    assert totals(files) == approx({BOTH: 4e-5, VALVE: 1e-5, ("start_pump",): 2e-5})
    with pytest.raises(InputError, match="count twice"):
        totals([files[0], saved(files[0].read_bytes())])


def report(count):
    """Synthetic products: most as SCRAM writes them, and some in the other ways that XML allows."""
    rng, products = random.Random(1), []
    for _ in range(count):
        events = "".join(f'\n <basic-event name="{name}"/>' for name in rng.sample([*BOTH, "leak", "pump"], 2))
        plain = f'\n<product order="2" probability="{rng.random() / 1e5:g}" contribution="1">{events}\n</product>'
        others = [
            f"<!-- {plain}{plain} -->",
            f"<![CDATA[{plain}{plain}]]>",
            plain.replace('"', "'"),
            plain.replace("_", "&#95;"),
            plain.replace("leak", "l\u00e4ck"),
            plain.replace("</product>", "</product >"),
            re.sub(r"(<basic-event.*/>)", r"<not>\1</not>", plain, count=1),
        ]
        products.append(rng.choice([plain] * 10 + others))
    importance = '<importance name="t"><basic-event name="open_valve" probability="0.03"/></importance>'
    return f'<report><sum-of-products name="t">{"".join(products)}</sum-of-products>{importance}</report>'


@pytest.mark.parametrize(("piece", "encoding"), [(7, "utf-8"), (333, "utf-16"), (2**20, "cp1252")])
def test_a_report_reads_as_an_xml_parser_reads_it(monkeypatch, piece, encoding):
    monkeypatch.setattr(cut_set_stream, "_PIECE", piece)
    text = report(150)
    right = [
        (tuple(e.get("name") or f"/{e[0].get('name')}" for e in product), float(product.get("probability")))
        for product in ElementTree.fromstring(text).iter("product")
    ]
    path = saved(text.replace("\n", "\r\n").encode(encoding))
    assert [(cut_set.names, cut_set.value) for cut_set in each_cut_set(path, names())] == right
    read = read_cut_sets(path, names())
    assert read.values == {"open_valve": 0.03}
    for group in read.by_names.values():
        assert f"{group.largest:g}" in text.split("\n")[int(group.place.split()[-1]) - 1]


def test_an_event_in_no_cut_set_is_a_warning_that_names_its_likely_name():
    with command_line():
        read = read_cut_sets(FAULTS / "prefixed.csv", names())
    assert all(words in str(read.warnings[0]) for words in ("basic_event: HFE-OPEN_VALVE", "--hardware"))
    assert "Took 3 names as hardware." in map(str, read.notes)
    renamed = CutSetNames({"open_valve": "HFE-OPEN_VALVE", "start_pump": "start_pump"}, ())
    read = read_cut_sets(FAULTS / "prefixed.csv", renamed)
    assert set(read.by_names) == {BOTH, VALVE} and not read.warnings


def test_hardware_that_is_named_like_the_study_s_events_is_a_warning():
    events = ["AFW-OPR-START", "HPI-OPR-FEED"]
    table = saved(f"probability,events\n1e-6,{' '.join(events)} RHR-OPR-ALIGN CCW-XHE-XM-TRIP AFW-MDP-START\n")
    (warning,) = read_cut_sets(table, CutSetNames(events, ())).warnings
    assert "event: RHR-OPR-ALIGN, CCW-XHE-XM-TRIP." in warning.problem
    assert not read_cut_sets(table, CutSetNames(events, ["RHR-OPR-ALIGN", "CCW-XHE-XM-TRIP"])).warnings


@pytest.mark.skipif(not MHTGR.exists(), reason="The MHTGR's basic events are not part of the repository.")
def test_a_real_plant_s_names_are_no_slips():
    every = [line.partition(",")[0].strip() for line in MHTGR.read_text().splitlines()[3:]]
    actions = [name for name in every if name.startswith("OA-")]
    known = CutSetNames(actions[::2], ())
    assert [name for name in every if known.event(name)] == actions[::2]
    assert f"and {len(actions[1::2]) - 8} more" in known.warnings(every)[0].problem


def test_sums_are_kept_until_the_file_or_the_names_change(monkeypatch):
    path = saved(report(600))
    os.utime(path, (1e9, 1e9))
    monkeypatch.setattr(progress, "PATIENCE", 0)
    with progress.told_to((heard := []).append):
        first = read_cut_sets(path, names())
        assert {step.split()[0] for step in heard} == {"Checking", "Reading"}
        heard.clear()
        cut_set_cache._latest.clear()
        assert read_cut_sets(path, names()) == first and not heard
        for entry in Path("cache").iterdir():
            entry.write_bytes(entry.read_bytes().replace(b"e-", b"e+"))
        cut_set_cache._latest.clear()
        assert read_cut_sets(path, names()) == first and heard
    assert BOTH not in read_cut_sets(path, names("start_pump")).by_names
    saved(report(600).replace("e-06", "e-07"))
    assert read_cut_sets(path, names()).by_names[BOTH].total < first.by_names[BOTH].total


def test_an_event_within_what_a_cut_set_holds_is_not_absent():
    table = saved("probability,events\n1e-6,both_fail leak\n")
    known = [*BOTH, "both_fail", "diagnose", "vent"]
    (warning,) = read_cut_sets(
        table, CutSetNames(known, (), {"both_fail": BOTH}, {"open_valve": ["diagnose"]})
    ).warnings
    assert warning.problem == "No cut set holds these events: vent."


def test_scram_s_report_is_not_read_again_for_a_new_combination_or_a_renamed_event(monkeypatch):
    path = saved(report(700))
    os.utime(path, (1e9, 1e9))
    first = read_cut_sets(path, names())
    monkeypatch.setattr(progress, "PATIENCE", 0)
    renamed = CutSetNames({"vent": "open_valve", "start_pump": "start_pump", "new": "new"}, (), {"new": BOTH})
    with progress.told_to((heard := []).append), command_line():
        again = read_cut_sets(path, renamed)
    assert not heard
    assert again.by_names["start_pump", "vent"] == first.by_names[BOTH]
