"""Models built and changed without a file: in plain Python, and in pgmpy."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pgmpy.factors.discrete import TabularCPD
from pgmpy.models import DiscreteBayesianNetwork
from pytest import approx

import cfmnet
from tests.support import BUNDLED, CDM, ROOT, marginal, networks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_a_model_in_plain_python():
    model = (
        cfmnet.load({"format": 1, "nodes": {"noise": {"probabilities": {True: np.float64(0.5)}}}})
        .with_node("stress", states=("low", "high"), probabilities={"high": 0.2})
        .with_parameter("bad", mean=0.1)
        .with_node(
            "failed",
            role="target",
            branches=[{"when": {"stress": s}, "hep": p} for s, p in (("high", "bad"), ("low", 0.01))],
        )
    )
    assert model.hep() == approx(0.028)
    assert model.with_node("stress", probabilities=None, assume="low").hep() == approx(0.01)
    assert model.with_node("stress", high={"any": ["noise"]}).hep() == approx(0.055)
    assert model.with_parameter("stress=low", value=0.02).hep() == approx(0.036)
    with pytest.raises(cfmnet.InputError, match=r"the model, at nodes\.stress\.probabilities.*not a probability"):
        model.with_node("stress", probabilities={"high": 2})


def test_new_figures_drop_the_old_source_and_placeholder():
    model = cfmnet.load(CDM)
    changed = model.with_parameter("poor_low_good", mean=1.3e-4)
    assert changed.to_dict()["parameters"]["poor_low_good"].keys() == {"text", "mean"}
    assert "placeholder" in " ".join(model.notes()) and "placeholder" not in " ".join(changed.notes())
    assert model.with_parameter("poor_low_good", text="New words.").notes() == model.notes() != []
    wider = changed.with_parameter("poor_low_good", error_factor=3).with_parameter(
        "poor_low_good", median=0.01, error_factor=2
    )
    assert wider.to_dict()["parameters"]["poor_low_good"].keys() == {"text", "median", "error_factor"}
    changed.save("m.yaml")
    assert "# A crew that prioritizes well" in open("m.yaml").read()  # noqa: SIM115


def test_a_state_may_have_the_name_of_any_key():
    nodes = {"a": {"probabilities": {"yes": 0.3}}, "b": {"states": ["rows", "other"], "rows": {"any": ["a"]}}}
    model = cfmnet.load({"format": 1, "nodes": nodes})
    model.save("m.yaml")
    assert cfmnet.load("m.yaml").posterior("b")["rows"] == approx(0.3) and model.to_dict()["nodes"] == nodes


@pytest.mark.parametrize("name", [*BUNDLED[:3], "spar-h-action", ROOT / "tests/frozen/format-1-model.yaml"])
def test_an_idle_trip_through_pgmpy_loses_nothing(name):
    model = cfmnet.load(name)
    assert model.with_network(model.network).to_dict() == model.to_dict()


def test_a_trip_through_pgmpy_changes_only_what_was_changed():
    model = cfmnet.load(CDM)
    network = model.network
    cpd = network.get_cpds("misperceived")
    worst = {"hsi": "poor", "workload": "high", "training": "poor", "prioritization": "no"}
    cpd.values[(slice(None), *(cpd.state_names[node].index(worst[node]) for node in cpd.variables[1:]))] = 0.3, 0.7
    network.add_cpds(TabularCPD("more_tasks", 2, [[0.9], [0.1]], state_names={"more_tasks": ["no", "yes"]}))
    network.get_cpds("workload").reorder_parents(
        list(reversed(network.get_cpds("workload").variables[1:])), inplace=False
    )
    back = model.with_network(network)
    old, new = model.to_dict()["nodes"], back.to_dict()["nodes"]
    assert [name for name in old if old[name] != new[name]] == ["more_tasks", "misperceived"]
    assert new["misperceived"]["branches"][1:] == old["misperceived"]["branches"][1:]
    assert (back.hep(worst), back.posterior("more_tasks")["yes"]) == approx((0.3, 0.1))
    assert "placeholder" in back.notes()[0] and set(back.graph.edges) == set(model.graph.edges)


def test_tables_against_a_causal_arc_change_together():
    model = cfmnet.load(CDM)
    network = model.network
    network.get_cpds("training").values[:, 1] = 0.5
    assert model.with_network(network).hep() == approx(marginal(network, "misperceived")["yes"], rel=1e-12)


@given(networks, networks, st.data())
def test_any_network_can_take_the_place_of_any_other(one, other, data):
    node = data.draw(st.sampled_from(sorted(other)))
    back = cfmnet.from_pgmpy(one).with_network(other)
    assert back.posterior(node).to_dict() == approx(marginal(other, node), abs=1e-12)


def test_what_follows_from_records_is_not_edited():
    learned = cfmnet.load(CDM).learn(
        pd.DataFrame({"hsi": ["good"], "workload": ["low"], "training": ["good"], "failed": [0]})
    )
    for model, words in ((learned, "counted again"), (cfmnet.load("sacada-alarm"), "follow from counts")):
        network = model.network
        network.get_cpds(model.target[0]).values[:] = 0.5
        with pytest.raises(cfmnet.InputError, match=words):
            model.with_network(network)


def test_a_model_built_wholly_in_pgmpy_keeps_its_cognitive_nodes():
    arcs = [("alarms", "attention"), ("attention", "failed")]
    network = DiscreteBayesianNetwork(arcs, latents={"attention"})
    yes_no = {node: ["yes", "no"] for node in ("alarms", "failed")}
    network.add_cpds(TabularCPD("alarms", 2, [[0.2], [0.8]], state_names={"alarms": yes_no["alarms"]}))
    bare = cfmnet.from_pgmpy(network, target=("failed", "yes"), roles={"alarms": "question"})
    assert dict(bare.graph.nodes(data="role")) == {"alarms": "question", "attention": "cognitive", "failed": "target"}
    hep = TabularCPD("failed", 2, [[0.1, 0.01], [0.9, 0.99]], ["alarms"], [2], yes_no)
    reduced = bare.network
    for one in (network, reduced):
        one.add_cpds(hep)
    for model in (bare.with_network(reduced), cfmnet.from_pgmpy(network, target=("failed", "yes"))):
        assert model.hep() == approx(0.028) and sorted(model.graph.edges) == arcs
