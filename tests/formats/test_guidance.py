"""A node's `guidance`: when to choose each state."""

import html

import pytest

import cfmnet
from cfmnet.desk.server import create_app
from tests.support import write

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
MODEL = """\
format: 1
nodes:
  load:
    states: [low, very_high]
    probabilities: {low: 0.7}
    guidance: {Very high: Over <b>3</b> alarms & a call., low: One alarm.}
  noise: {group: Environment, assume: no, guidance: {true: One must shout.}}
  lost:
    role: cognitive
    noisy_max: {leak: 0.01, causes: {load=very_high: 0.2}}
  failed:
    role: target
    branches:
      - {when: {lost: no}, hep: {mean: 0.01}}
      - {when: {lost: yes}, hep: {mean: 0.1}}
"""
OF_LOAD = {"low": "One alarm.", "very_high": "Over <b>3</b> alarms & a call."}


def guidance(model):
    return {node["name"]: node["guidance"] for node in model.show().to_dict()["nodes"] if node["guidance"]}


def test_it_is_shown_under_the_states_own_names(cli):
    write("m.yaml", MODEL)
    assert guidance(cfmnet.load("m.yaml")) == {"load": OF_LOAD, "noise": {"yes": "One must shout."}}
    shown = cli.text("show", "m.yaml")
    assert "low: One alarm." in shown and "yes: One must shout." in shown
    page = create_app([cfmnet.load("m.yaml")], 8765).test_client().get("/m/", base_url="http://127.0.0.1:8765").text
    assert html.escape(OF_LOAD["very_high"]) in page


@pytest.mark.parametrize(
    ("typed", "message"),
    [("lov", "'lov' is not a state of this node"), ("very-high", "very_high has guidance twice")],
)
def test_it_must_name_each_state_once(cli, typed, message):
    write("m.yaml", MODEL.replace("low: One", f"{typed}: One"))
    refusal = cli.refuses("show", "m.yaml")
    assert message in refusal and "m.yaml, line 6" in refusal


def test_a_state_may_be_called_guidance():
    nodes = {
        "asked": {"probabilities": {"yes": 0.3}},
        "help": {"states": ["guidance", "none"], "guidance": {"any": ["asked"]}},
    }
    assert cfmnet.load({"format": 1, "nodes": nodes}, target=("help", "guidance")).hep() == pytest.approx(0.3)


def test_a_changed_model_keeps_it():
    write("m.yaml", MODEL)
    write("runs.csv", "load,failures,trials\nlow,1,40\n")
    model = cfmnet.load("m.yaml")
    for changed in (model.reduce(), model.reduce().learn("runs.csv"), cfmnet.load(model.to_dict())):
        changed.save("new.yaml")
        assert guidance(cfmnet.load("new.yaml"))["load"] == OF_LOAD


@pytest.mark.parametrize(
    ("shared", "wanted"),
    [
        (["load"], OF_LOAD),
        ({"load": {"from": "b"}}, OF_LOAD),
        ({"load": {"probabilities": {"low": 0.5}}}, OF_LOAD),
        ({"load": {"probabilities": {"low": 0.5}, "guidance": {"low": "A quiet day."}}}, {"low": "A quiet day."}),
    ],
)
def test_a_shared_node_keeps_it(shared, wanted):
    write("m.yaml", MODEL)
    tasks = {"a": {"model": "m.yaml"}, "b": {"model": "m.yaml"}}
    study = cfmnet.load_study({"format": 1, "shared": shared, "tasks": tasks, "events": {"e": {"all": ["a", "b"]}}})
    assert guidance(study.model("e"))["load"] == wanted
    study.model("e").save("event.yaml")
    assert guidance(cfmnet.load("event.yaml"))["load"] == wanted


@pytest.mark.parametrize("name", ["spar-h-action", "spar-h-diagnosis"])
def test_spar_h_has_it_only_where_its_source_has_criteria(name):
    model = cfmnet.load(name)
    assert {node: list(texts) for node, texts in guidance(model).items()} == {
        "available_time": ["expansive", "extra", "barely_adequate"]
    }
    assert "NUREG/CR-6883" in model.to_dict()["nodes"]["available_time"]["source"]
