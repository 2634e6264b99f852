"""An event at a figure, as a what-if."""

from pathlib import Path

import pytest
from pytest import approx

import cfmnet
from tests.support import write

STUDY = """\
format: 1
shared: [stress]
tasks:
  a: {model: spar-h-action}
  b: {hep: 0.02}
  c: {hep: 0.01}
events:
  feed: {any: [a, b], floor: 0.05, basic_event: AFW-XHE-FEED}
  either: {any: [feed, c]}
  both: {all: [feed, b]}
  Stress: {any: [c]}
"""
DARK = """\
format: 1
nodes:
  dark: {role: pif, probabilities: {yes: 0.5}}
  error:
    role: target
    branches: [{when: {dark: yes}, hep: 0.1}, {when: {dark: no}, hep: 0.01}]
"""


def evaluate(evidence, text=STUDY):
    return cfmnet.load_study(write("s.yaml", text)).evaluate(evidence, samples=200)


@pytest.mark.parametrize(
    ("name", "given", "figure"),
    [("feed", 0.1, 0.1), ("Feed", "0", 0), ("feed", 1, 1), ("afw-xhe-feed", "5 %", 0.05), ("feed", "1e-3", 1e-3)],
)
def test_the_figure_holds_in_the_gates_above_and_overrides_the_floor(name, given, figure):
    events = evaluate({name: given}).events
    assert list(events.loc["feed", ["mean", "hep", "p05", "p95", "sum"]]) == approx([figure] * 5)
    assert events["mean"]["either"] == approx(1 - (1 - figure) * 0.99)


def test_a_gate_that_loses_a_tie_says_so():
    result = evaluate({"feed": 0.1})
    assert result.events["mean"]["both"] == approx(0.002)
    assert any("with the rest of both, which may therefore fall" in note for note in result.notes)


def test_an_event_is_told_from_a_shared_node_of_its_name():
    assert evaluate({"stress": 0.3}).events["mean"]["Stress"] == approx(0.3)
    assert evaluate({"Stress": "extreme"}).tasks["hep"]["a"] == approx(0.005)
    with pytest.raises(cfmnet.InputError, match="extreme"):
        evaluate({"stress": "extrem"})


def test_a_figure_that_is_also_a_state_is_refused():
    write("m.yaml", DARK)
    text = "format: 1\nshared: [dark]\ntasks: {a: {model: m.yaml}}\nevents: {e: {any: [a], basic_event: dark}}\n"
    with pytest.raises(cfmnet.InputError, match=r"For the event write e=100%; for the node, a.dark=yes"):
        evaluate({"dark": 1}, text)
    assert evaluate({"a.dark": "yes"}, text).events["mean"]["e"] == approx(0.1)


@pytest.mark.parametrize(
    ("evidence", "words"),
    [
        (["feed=1.5"], "from 0 to 1"),
        (["feed=nan"], "from 0 to 1"),
        (["b=0.1"], "is a task"),
        (["feeed=0.1"], "Did you mean 'feed'"),
        (["feed=0.1", "AFW-XHE-FEED=0.2"], "two different figures"),
    ],
)
def test_a_bad_figure_is_refused(cli, evidence, words):
    assert words in cli.refuses("study", write("s.yaml", STUDY), *evidence)


def test_every_command_takes_a_figure(cli):
    path = write("s.yaml", STUDY)
    for command in ("diagnose", "advise"):
        assert cli(command, path, "feed=0.1", "--event", "either")["hep"] == approx(0.109)
    cli("report", path, "feed=0.1", "-o", "r.html", "--samples", 200)
    assert "What if: feed=0.1" in Path("r.html").read_text()
