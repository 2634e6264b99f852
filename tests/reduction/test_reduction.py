from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pgmpy.models import DiscreteBayesianNetwork
from pytest import approx

import cfmnet
from tests.support import CDM, edited, joint, networks, write

FIG_7 = {
    "hsi": "indications_clear information_readable range_shown environment_nominal indicators_locatable",
    "workload": "determining_status several_alarms more_tasks",
    "training": "crew_trained",
    "prioritization": "training crew_trained",
    "misperceived": "hsi workload training prioritization",
}
ARCS = {(parent, node) for node, parents in FIG_7.items() for parent in parents.split()}


@given(networks, st.data())
def test_removal_keeps_the_joint_distribution_of_the_rest(network, data):
    gone = data.draw(st.sets(st.sampled_from(sorted(network)), min_size=1, max_size=len(network) - 1))
    kept = sorted(set(network) - gone)
    expected = approx(joint(network, kept), abs=1e-12)
    assert joint(cfmnet.remove_nodes(network, gone), kept) == expected
    assert joint(cfmnet.from_pgmpy(network).reduce(gone).network, kept) == expected


@given(networks)
def test_a_reversal_keeps_the_joint_distribution_or_is_refused_as_a_cycle(network):
    before = joint(network, sorted(network))
    for parent, child in list(network.edges)[:3]:
        if len(list(nx.all_simple_paths(network, parent, child))) > 1:
            with pytest.raises(cfmnet.InputError, match="would make a cycle"):
                cfmnet.reverse_arc(network, parent, child)
        else:
            turned = cfmnet.reverse_arc(network, parent, child)
            assert turned.has_edge(child, parent) and turned.check_model()
            assert joint(turned, sorted(network)) == approx(before, abs=1e-12)
    assert joint(network, sorted(network)) == before


def test_the_bundled_network_reduces_to_fig_7(cli):
    result = cli("reduce", CDM, "-o", "reduced.yaml")
    assert set(map(tuple, result["arcs"])) == ARCS
    assert result["steps"][0] == "Reverse attention -> misperceived: misperceived inherits workload, prioritization."
    assert cli("hep", "reduced.yaml") == cli("hep", CDM)
    model = cfmnet.load(CDM)
    assert set(model.network.edges) == ARCS and model.network.check_model()
    assert model.graph.nodes["attention"]["role"] == "cognitive"


def test_a_bare_pgmpy_structure_reduces_too():
    graph = cfmnet.load(CDM).graph
    cognitive = [node for node, role in graph.nodes(data="role") if role == "cognitive"]
    assert set(cfmnet.remove_nodes(DiscreteBayesianNetwork(graph.edges), cognitive).edges) == ARCS


def test_removing_questions_keeps_the_uncertainty_and_removing_pifs_says_what_is_lost():
    model = cfmnet.load(CDM).reduce()
    assert model.reduce(["range_shown", "more_tasks"]).uncertainty().p95 == approx(model.uncertainty().p95, rel=1e-9)
    with pytest.warns(UserWarning, match="misperceived keep only their means and variances"):
        mixed = model.reduce(["hsi", "range_shown"])
    assert mixed.hep() == approx(model.hep(), rel=1e-12)
    assert mixed.uncertainty().samples.std() == approx(model.uncertainty().samples.std(), rel=0.25)


def test_a_structure_becomes_a_skeleton_that_works_once_filled(cli):
    write(
        "drawn.yaml",
        """
        format: 1
        nodes:
          noise: {}
          stress: {states: [low, high]}
          attention: {role: cognitive, parents: [noise, stress]}
          failed: {role: target, parents: [attention]}
        """,
    )
    assert cli("reduce", "drawn.yaml", "-o", "skeleton.yaml")["numbers_to_find"] == {
        "noise": 1,
        "stress": 1,
        "failed": 4,
    }
    assert "lacks numbers for failed" in cli.refuses("hep", "skeleton.yaml")
    assert cli("hep", write("filled.yaml", Path("skeleton.yaml").read_text().replace("null", "0.25")))["hep"] == approx(
        0.25
    )


def test_the_order_keeps_tables_small():
    """Taking the hub first would join its 40 children, past any table that could be held."""
    from pgmpy.factors.discrete import TabularCPD

    network = DiscreteBayesianNetwork([("hub", f"leaf{i}") for i in range(40)])
    network.add_cpds(TabularCPD("hub", 2, [[0.3], [0.7]]))
    network.add_cpds(*(TabularCPD(f"leaf{i}", 2, [[0.9, 0.2], [0.1, 0.8]], ["hub"], [2]) for i in range(40)))
    rest = cfmnet.remove_nodes(network, ["hub", *(f"leaf{i}" for i in range(1, 40))])
    assert rest.get_cpds("leaf0").values[0] == approx(0.41)


def test_refusals(cli):
    assert "is the target" in cli.refuses("reduce", CDM, "--remove", "misperceived")
    assert "Did you mean 'attention'" in cli.refuses("reduce", CDM, "--remove", "atention")
    assert "will not write over" in cli.refuses("reduce", edited(CDM, "title", "title"), "-o", "edited.yaml")


def test_both_roads_keep_the_causes_beside_the_reduced_numbers(cli):
    nodes = "noise: {}, attention: {role: cognitive, parents: [noise]}, failed: {role: target, parents: [attention]}"
    write("drawn.yaml", f"format: 1\nnodes: {{{nodes}}}")
    write("survey.csv", "node,first\nnoise,0.2\nnoise=yes,0.1\nnoise=no,0.01\n")
    reduced = cli("reduce", "drawn.yaml", "--keep-causes", "-o", "skeleton.yaml")
    assert (reduced["numbers_before"], reduced["numbers_after"], reduced["arcs"]) == (5, 3, [["noise", "failed"]])
    for start in ("skeleton.yaml", "drawn.yaml"):
        cli("elicit", start, "survey.csv", "-o", "model.yaml")
        assert cli("hep", "model.yaml")["hep"] == approx(0.028)
        cli("report", "model.yaml", "-o", "r.html")
        assert "Reverse attention -&gt; failed" in Path("r.html").read_text()


@pytest.mark.parametrize("remove", ["range_shown", "hsi", "hsi,workload,training,prioritization,crew_trained"])
def test_numbers_that_inherit_a_placeholder_keep_its_mark(cli, remove):
    cli("reduce", CDM, "--remove", remove, "-o", "r.yaml")
    assert any("placeholder" in note and "poor_low_good" in note for note in cli("hep", "r.yaml")["notes"])
    good_hsi = [f"{node}=yes" for node in FIG_7["hsi"].split()] if "hsi" in remove else ["hsi=good"]
    assert not any("placeholder" in note for note in cli("hep", "r.yaml", *good_hsi)["notes"])
