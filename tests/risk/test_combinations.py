import gzip
import itertools
import math
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import cfmnet
from tests.support import ROOT, needs, write

THREE = """\
format: 1
minimum_joint_hep: 1e-5
tasks:
  a: {model: spar-h-action, evidence: {stress: high}}
  b: {hep: 0.024}
  c: {hep: 0.001}
  d: {hep: 0.003}
events:
  isolate: {any: [a]}
  main_feed: {any: [b]}
  feed and bleed: {any: [c]}
  also_main_feed: {any: [b, d]}
combinations:
  all_three:
    events: [isolate, main_feed, feed and bleed]
    levels: [moderate, high]
"""


def combination(cli, events, levels, *more):
    text = THREE.replace("isolate, main_feed, feed and bleed", events).replace("moderate, high", levels)
    return cli("study", write("s.yaml", text), "--samples", 100, *more)["combinations"]["all_three"]


def test_the_reference_value_follows_its_events(cli):
    found = combination(cli, "isolate, main_feed, feed and bleed", "moderate, High")
    assert (found["joint"], found["independent"]) == approx((1.63592e-4, 4.8e-8), rel=1e-5)
    assert found["conditional"] == approx([1.144 / 7, 0.5005])
    assert (found["multiplier"], found["floored"]) == (approx(1.63592e-4 / 4.8e-8, rel=1e-5), False)
    changed = combination(cli, "isolate, main_feed, feed and bleed", "moderate, high", "a.stress=extreme")
    assert changed["joint"] == approx(2.5 * found["joint"])


def test_the_largest_term_decides(cli):
    least = combination(cli, "isolate, feed and bleed", "zero")
    assert (least["joint"], least["floored"], least["decided_by"]) == (1e-5, True, "minimum")
    tied = combination(cli, "main_feed, also_main_feed", "low")
    assert (tied["joint"], tied["floored"], tied["decided_by"]) == (approx(0.024), False, "network")


def test_every_row_of_the_table_of_levels():
    table = {
        (1, 1, 1): ("complete", "complete"),
        (1, 1, 0): ("high", "high"),
        (1, 0, 1): ("high", "moderate"),
        (1, 0, 0): ("moderate", "low"),
        **dict.fromkeys([(0, 1, 1), (0, 1, 0)], ("moderate", "moderate")),
        **dict.fromkeys([(0, 0, 1), (0, 0, 0)], ("low", "low")),
    }
    order, words = ["low", "moderate", "high", "complete"], ("same_crew", "close_in_time", "same_place", "extra_cues")
    study = {
        "format": 1,
        "tasks": {n: {"hep": 0.01} for n in "abcd"},
        "events": {n: {"any": [n.lower()]} for n in "ABCD"},
    }
    for flags in itertools.product([False, True], repeat=4):
        combinations = {"c4": {"events": list("ABCD"), "levels": [dict(zip(words, flags, strict=True))] * 3}}
        level = table[flags[:3]][flags[3]]
        expected = [max(level, least, key=order.index) for least in ("low", "moderate", "high")]
        assert (
            cfmnet.load_study(study | {"combinations": combinations}).evaluate().combinations["levels"]["c4"]
            == expected
        )


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("[moderate, high]", "[moderate]", 16, "feed and bleed has no level"),
        ("[moderate, high]", "['?', high]", 16, "main_feed has no level"),
        ("    levels: [moderate, high]\n", "", 14, "has no level"),
        ("[moderate, high]", "[low, moderate, high]", 16, "the first event has none"),
        ("moderate, high", "medium, high", 16, "'moderate'"),
        ("moderate, high", "{same_crew: yes, close_in_time: no, same_place: no}, high", 16, "extra_cues"),
        ("[isolate, main_feed, f", "[isolate, main_fed, f", 15, "Did you mean 'main_feed'"),
        ("[isolate, main_feed, f", "[isolate, isolate, f", 15, "listed twice"),
        ("all_three:", "isolate:", 14, "both an event and a combination"),
    ],
)
def test_a_bad_combination_names_its_line(cli, old, new, line, words):
    message = cli.refuses("study", write("s.yaml", THREE.replace(old, new)), "-o", "out.csv")
    assert f"s.yaml, line {line}:" in message and words in message


CUT_SETS = [
    (["pump", "isolate", "main_feed", "feed and bleed"], 0.1),
    (["valve", "isolate", "feed and bleed"], 0.01),
    (["diesel", "feed and bleed", "isolate"], 0.02),
    (["valve", "main_feed", "also_main_feed"], 0.5),
    (["tank", "isolate"], 0.001),
    (["vessel"], 1e-7),
]
MEANS = {"isolate": 0.002, "main_feed": 0.024, "feed and bleed": 0.001, "also_main_feed": 1 - 0.976 * 0.997}
AFTER = 0.1 * 1.63592e-4 + 0.03 * 1e-5 + 0.5 * 0.024 + 0.001 * 0.002 + 1e-7


def rows(held=None):
    return [(rest * math.prod(held or MEANS[n] for n in names if n in MEANS), names) for names, rest in CUT_SETS]


def with_cut_sets(cli, table, *more):
    return cli("study", write("s.yaml", THREE), "--samples", 100, "--cut-sets", write("c.csv", table), *more)


@pytest.mark.parametrize(
    "table",
    [
        "probability,events\n" + "".join(f'{p},"{", ".join(names)}"\n' for p, names in rows()),
        "No.;Frequency;Events\n" + "".join(f"1;{p:.9E};{'*'.join(names)}\n".replace(".", ",") for p, names in rows()),
        "events,probability\n"
        + "".join(f"{' '.join(n.replace(' ', '_') for n in names)},{p}\n" for p, names in rows()),
        "frequency,event 1,event 2,event 3,event 4\n" + "".join(f"{p},{','.join(names)}\n" for p, names in rows()),
        "events,probability\n"
        + "".join(f"{'|'.join(names)},{p}\n" for p, names in rows())
        + f"Total,{sum(p for p, _ in rows())}\n",
    ],
)
def test_cut_sets_in_each_form_of_table(cli, table):
    found = with_cut_sets(cli, table)["cut_sets"]
    assert (found["before"], found["after"]) == approx((sum(p for p, _ in rows()), AFTER), rel=1e-7)
    assert [(one["events"], one["cut_sets"], one["assessed"]) for one in found["combinations"]] == [
        (["main_feed", "also_main_feed"], 1, False),
        (["isolate", "feed and bleed"], 2, False),
        (["isolate", "main_feed", "feed and bleed"], 1, True),
    ]
    assert found["combinations"][1]["would_add"] == approx(0.03 * (0.002 - 1e-5))
    assert found["combinations"][0]["share"] == approx(0.012 / AFTER)


def test_screening_values_are_taken_out_and_missed_ones_noticed(cli):
    table = "probability,events\n" + "".join(f"{p},{'*'.join(names)}\n" for p, names in rows(0.1))
    found = with_cut_sets(cli, table, "--screening", 0.1)["cut_sets"]
    assert (found["at_means"], found["after"]) == approx((sum(p for p, _ in rows()), AFTER))
    assert "hold the events at other values" in with_cut_sets(cli, table)["warnings"][0]
    assert "goes with --cut-sets" in cli.refuses("study", "s.yaml", "--screening", 0.1)
    assert "above 0" in cli.refuses("study", "s.yaml", "--cut-sets", "c.csv", "--screening", 0)


def test_the_skeleton_is_refused_until_it_is_filled_in(cli):
    frame = pd.DataFrame([(p, ";".join(names)) for p, names in rows()], columns=["probability", "events"])
    with pytest.warns(UserWarning, match="Not assessed yet: 2 combinations"):
        cfmnet.load_study(write("s.yaml", THREE)).evaluate(cut_sets=frame, samples=100, skeleton="todo.yaml")
    skeleton = Path("todo.yaml").read_text().removeprefix("combinations:\n")
    frame.to_excel("c.xlsx", index=False)
    assert skeleton in cli.text("study", "s.yaml", "--cut-sets", "c.xlsx")
    assert "exists" in cli.refuses("study", "s.yaml", "--cut-sets", "c.xlsx", "--skeleton", "todo.yaml")
    assert "has no level" in cli.refuses("study", write("s.yaml", THREE + skeleton))
    found = cli("study", write("s.yaml", THREE + skeleton.replace('"?"', "low")), "--cut-sets", "c.xlsx")
    assert not found["warnings"] and all(one["assessed"] for one in found["cut_sets"]["combinations"])
    assert found["cut_sets"]["after"] == approx(AFTER + 0.03 * (0.002 * 1.019 / 20 - 1e-5))


@pytest.mark.parametrize("name", ["main_fed", "mainfeed", "mian_feed", "main_feed2", "main_feel", "isolate pump"])
def test_a_name_that_is_nearly_an_event_is_refused_until_it_is_called_hardware(cli, name):
    write("c.csv", f"probability,events\n1e-6,isolate*pump\n1e-6,{name}*isolate\n")
    message = cli.refuses("study", write("s.yaml", THREE), "--cut-sets", "c.csv", "-o", "out.csv")
    assert "c.csv, row 3" in message and "nearly the event" in message and "--hardware" in message
    assert cli("study", "s.yaml", "--cut-sets", "c.csv", "--hardware", name)["cut_sets"]["after"] == approx(2e-6)


def test_short_codes_are_no_slips(cli):
    write("s.yaml", "format: 1\ntasks: {t: {hep: 0.1}}\nevents: {e12: {any: [t]}, HFE01: {any: [t]}}\n")
    table = write("c.csv", "probability,events\n0.01,e12 p12 be12 HW01\n")
    assert cli("study", "s.yaml", "--cut-sets", table)["cut_sets"]["after"] == approx(0.01)
    assert "nearly" in cli.refuses("study", "s.yaml", "--cut-sets", write("c.csv", "probability,events\n0.01,HFE02\n"))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("probability,events\n-1,isolate\n", "row 2"),
        ("frequency,events\n1e-6,isolate\n,pump\n", "row 3"),
        ("frequency,events\n1e-6,isolate\n1e-6,\n", "row 3: the cut set has no names"),
        ("value,events\n1e-6,isolate\n", "neither"),
        ("probability,events\n", "no cut sets"),
        ("<opsa-mef/>", "not its input"),
        ("<report><sum-of-products name='t'>\n<product order='1'/></sum-of-products></report>", "line 2: The cut sets"),
        ("<report>\n<results>", "line 2: This is not valid XML"),
    ],
)
def test_bad_cut_sets_name_their_place(cli, table, words):
    message = cli.refuses("study", write("s.yaml", THREE), "--cut-sets", write("c.txt", table))
    assert message.startswith("Error: c.txt") and words in message


def gate(name, kind, *events):
    members = "".join(f'<event name="{event}"/>' for event in events)
    return f'<define-gate name="{name}"><{kind}>{members}</{kind}></define-gate>'


def scram(*gates):
    hardware = {name: rest for names, rest in CUT_SETS for name in names[:1]} | {"valve": 0.5, "pipe": 0.01}
    events = "".join(
        f'<define-basic-event name="{n}"><float value="{p}"/></define-basic-event>' for n, p in hardware.items()
    )
    write(
        "tree.xml", f'<opsa-mef><define-fault-tree name="plant">{"".join(gates)}{events}</define-fault-tree></opsa-mef>'
    )
    subprocess.run(
        ["scram", "--probability", "true", "tree.xml", "e.xml", "-o", "cuts.xml"], check=True, capture_output=True
    )


@needs("scram")
def test_the_whole_round_with_scram(cli):
    assert any(
        "feed_and_bleed there" in note for note in cli("study", write("s.yaml", THREE), "--open-psa", "e.xml")["notes"]
    )
    sets = [[name.replace(" ", "_") for name in names] for names, _ in CUT_SETS[:5]]
    sets[1][0] = "pipe"
    gates = [gate(f"g{i}", "and", *names) for i, names in enumerate(sets)]
    scram(gate("top", "or", "vessel", *(f"g{i}" for i in range(5))), *gates)
    found = cli("study", "s.yaml", "--cut-sets", "cuts.xml")["cut_sets"]
    assert (found["count"], found["before"], found["after"]) == approx((6, sum(p for p, _ in rows()), AFTER), rel=1e-5)
    Path("cuts.xml.gz").write_bytes(gzip.compress(Path("cuts.xml").read_text().encode("utf-16")))
    assert cli("study", "s.yaml", "--cut-sets", "cuts.xml.gz")["cut_sets"] == found
    cli("report", "s.yaml", "--cut-sets", "cuts.xml", "-o", "r.html")
    assert "not assessed" in Path("r.html").read_text()

    scram(gates[0], gate("joined", "and", "pump", "all_three"))
    assert "--top" in cli.refuses("study", "s.yaml", "--cut-sets", "cuts.xml")
    for top in ("g0", "joined"):
        after = cli("study", "s.yaml", "--cut-sets", "cuts.xml", "--top", top)["cut_sets"]["after"]
        assert after == approx(1.63592e-5, rel=1e-5)


@needs("scram")
def test_the_example_cut_sets_are_those_of_the_example_tree(cli):
    cli("study", "synthetic-plant", "--open-psa", "e.xml")
    tree, table = (ROOT / "examples" / f"synthetic-plant-{name}" for name in ("tree.xml", "cut-sets.csv"))
    subprocess.run(["scram", "--probability", "true", tree, "e.xml", "-o", "cuts.xml"], check=True, capture_output=True)
    fresh, kept = (cli("study", "synthetic-plant", "--cut-sets", file)["cut_sets"] for file in ("cuts.xml", table))
    assert (fresh["count"], fresh["before"], fresh["after"]) == approx((kept["count"], kept["before"], kept["after"]))
