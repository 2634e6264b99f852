"""An event is a model: it gives the study's figures, and so does pgmpy on its network."""

import pickle

import pandas as pd
import pytest
from pgmpy.inference import VariableElimination

import cfmnet
from cfmnet import InputError

pytestmark = pytest.mark.filterwarnings("ignore")

PANEL = {
    "format": 1,
    "nodes": {
        "workload": {"states": ["low", "high"], "probabilities": {"high": 0.3}},
        "attention": {"role": "cognitive", "parents": ["workload"]},
        "rushed": {
            "parents": ["workload"],
            "rows": [
                {"when": {"workload": "low"}, "probabilities": {"yes": 0.1}},
                {"when": {"workload": "high"}, "probabilities": {"yes": 0.8}},
            ],
        },
        "missed": {
            "role": "target",
            "parents": ["attention"],
            "branches": [
                {"when": {"workload": "low"}, "hep": {"mean": 0.002, "error_factor": 3}},
                {"when": {"workload": "high"}, "hep": {"mean": 0.05, "error_factor": 3}},
            ],
        },
    },
}
STUDY = {
    "format": 1,
    "shared": ["workload"],
    "tasks": {
        "read": {"model": "panel"},
        "check": {"model": "panel", "answers": {"rushed": {"state": "yes"}}, "recovery": 0.5},
        "act": {
            "model": "spar-h-action",
            "answers": {"stress": {"state": "high"}},
            "depends_on": {"task": "read", "level": "low"},
        },
        "detect": {"model": "idheas-eca-detection"},
        "valve": {"hep": {"mean": 0.001, "error_factor": 5}},
    },
    "events": {
        "both": {"all": ["read", "check"]},
        "floored": {"all": ["read", "check"], "floor": 0.001},
        "whole": {"any": ["floored", "act", "detect", {"all": ["valve", "read"]}]},
    },
}
EVIDENCE = [{}, {"workload": "low"}, {"workload": {"high": 0.6, "low": 0.4}}, {"check.rushed": "?"}]


@pytest.fixture(scope="module")
def study():
    return cfmnet.load_study(STUDY, models={"panel": cfmnet.load(PANEL)})


def by_pgmpy(network, event):
    return VariableElimination(network).query([event], show_progress=False).get_value(**{event: "yes"})


def test_the_hep_is_that_of_a_hand_calculation(study):
    high = 0.3 * 0.8 / (0.3 * 0.8 + 0.7 * 0.1)
    assert study.model("both").hep() == pytest.approx(0.5 * (high * 0.05**2 + (1 - high) * 0.002**2))
    assert study.model("floored").hep({"workload": "low"}) == pytest.approx(0.001)
    assert study.model("floored").hep({"workload": "high"}) == pytest.approx(0.5 * 0.05**2)


@pytest.mark.parametrize("evidence", EVIDENCE, ids=str)
@pytest.mark.parametrize("event", ["floored", "whole"])
def test_the_study_the_model_and_pgmpy_agree(study, event, evidence):
    model, expected = study.model(event), study.evaluate(evidence, event=event, samples=500)
    assessed, figures = model.assess(evidence, samples=500), expected.events.loc[event]
    assert (assessed.hep, assessed.mean, assessed.p95) == (figures["hep"], figures["mean"], figures["p95"])
    assert assessed.notes == expected.notes
    assert pd.Series(assessed.samples).quantile(0.95) == pytest.approx(assessed.p95, rel=0.02)
    assert by_pgmpy(model.network_for(evidence), event) == pytest.approx(model.hep(evidence), rel=1e-9)


def test_a_time_task_and_a_learned_model_reach_pgmpy():
    counts = pd.DataFrame({"workload": ["low", "high"], "failures": [1, 4], "trials": [90, 30]})
    fitted = cfmnet.fit(counts.rename(columns={"workload": "board"}), prior="flat")
    tasks = {"read": {"model": "learned"}, "look": {"model": "fitted"}}
    models = {"learned": cfmnet.load(PANEL).learn(counts), "fitted": fitted}
    learned = cfmnet.load_study({"format": 1, "tasks": tasks, "events": {"e": {"any": list(tasks)}}}, models=models)
    for model in (learned.model(), cfmnet.load_study("synthetic-plant").model("feed_and_bleed")):
        assert by_pgmpy(model.network, model.target[0]) == pytest.approx(model.hep(), rel=1e-6)


@pytest.mark.parametrize("ending", ["yaml", "xdsl", "net", "dne", "bif"])
def test_a_written_event_has_its_hep_and_says_what_it_lost(study, tmp_path, ending):
    model, path = study.model("whole"), tmp_path / f"event.{ending}"
    said = " ".join(model.save(path).warnings)
    assert cfmnet.load(path).hep() == pytest.approx(model.hep(), rel=1e-6)
    assert all(words in said for words in ("no interval", "cut down to their answers", "The floor of floored"))


def test_a_question_that_is_kept_open_takes_evidence_in_pgmpy(study):
    model = study.model("whole")
    chances = VariableElimination(model.network_for(open=["act.stress"])).query(["whole"], {"act.stress": "extreme"})
    assert chances.get_value(whole="yes") == pytest.approx(model.hep({"act.stress": "extreme"}))


def test_the_graph_has_each_cognitive_path_and_the_shared_pif_once(study):
    graph = study.model("both").graph
    assert set(graph.successors("workload")) == {"read.attention", "check.attention", "read.rushed", "check.rushed"}
    assert set(graph.predecessors("both")) == {"read", "check"}


def test_a_reduced_event_keeps_its_hep(study):
    model = study.model("both")
    reduced = model.reduce()
    assert reduced.hep() == pytest.approx(model.hep())
    assert not [node for node in reduced.graph if "attention" in node]
    assert model.reduce(["workload"]).hep() == pytest.approx(model.hep())


def test_each_case_has_its_own_floor(study):
    model = study.model("floored")
    heps = model.heps(pd.DataFrame({"workload": ["low", "high", ""], "crew": ["a", "b", "c"]}))
    assert heps.tolist() == pytest.approx([0.001, 0.00125, model.hep()])


def test_a_failure_is_evidence_unless_a_floor_lifts_it(study):
    causes = study.model("both").diagnose().set_index(["node", "state"])["posterior"]
    assert study.model("both").posterior("workload", {"both": "yes"})["high"] == pytest.approx(
        causes["workload", "high"]
    )
    with pytest.raises(InputError, match="Use diagnose"):
        study.model("floored").posterior("workload", {"floored": "yes"})


def test_a_pickle_is_the_event_with_its_uncertainty(study):
    model = study.model("floored")
    again = pickle.loads(pickle.dumps(model))
    assert again.assess(samples=200).to_dict() == model.assess(samples=200).to_dict()


def test_what_belongs_to_the_tasks_models_is_refused(study):
    model = study.model("both")
    for call in (
        lambda: model.learn(pd.DataFrame()),
        lambda: model.with_node("workload", probabilities={"high": 0.5}),
        lambda: cfmnet.load_study(STUDY, models={"panel": model}),
    ):
        with pytest.raises(InputError, match="both is an event"):
            call()


def test_equations_are_cut_down_to_their_answers(study):
    network = study.model("whole").network
    assert not network.get_parents("act.failed")
    assert "act.stress" not in network


def test_pgmpy_verifies_an_event_and_its_cases(study):
    model = study.model("floored")
    assert model.assess(samples=200, verify=True).to_dict()["verified"]["hep"] == pytest.approx(model.hep())
    cases = model.assess_cases(pd.DataFrame({"workload": ["low", "high"]}), samples=200, verify=True)
    assert cases.to_dict()["verified"]["hep"] == pytest.approx([0.001, 0.00125])


def test_the_commands_take_an_event(cli, tmp_path):
    event = ["--event", "no_cooling"]
    shown = cli.text("show", "shared-panel", *event)
    assert "It happens with any of: both_misread, open_valves." in shown
    cli.text("draw", "shared-panel", "hsi=poor", "no_cooling=yes", *event, "-o", "event.svg")
    assert (tmp_path / "event.svg").stat().st_size
    hep = cfmnet.load_study("shared-panel").model("no_cooling").hep()
    cli.text("reduce", "shared-panel", *event, "-o", "reduced.yaml")
    cli.text("convert", "shared-panel", "event.xdsl", *event)
    assert [cfmnet.load(name).hep() for name in ("reduced.yaml", "event.xdsl")] == pytest.approx([hep, hep])
    assert "--event" in cli.refuses("convert", "shared-panel", "study.xdsl")
