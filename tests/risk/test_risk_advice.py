"""The advice on a whole study. Its totals are checked against what-ifs, and against a calculation by hand."""

import copy
from pathlib import Path

import pandas as pd
import pytest
import yaml
from pytest import approx

import cfmnet
from cfmnet.core import progress
from tests.support import CDM, write

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SAMPLES = 200


def spar_h(**answers):
    return {"model": "spar-h-action", "evidence": answers}


def attached(tasks, events, cut_sets, **keys):
    """A study's keys. Each cut set is a probability and its events, which it holds at 0.1."""
    write("cuts.csv", "probability,events\n" + "".join(f"{p},pump {names}\n" for names, p in cut_sets.items()))
    events = {name: {"any": gate.split()} if isinstance(gate, str) else gate for name, gate in events.items()}
    return {"format": 1, "risk_model": {"cut_sets": "cuts.csv", "held": 0.1}, "tasks": tasks, "events": events, **keys}


def saved(keys):
    return write("s.yaml", yaml.safe_dump(keys, sort_keys=False))


def pair(**keys):
    """HEPs of 0.002 and 0.01, since high stress doubles 0.001 and high complexity multiplies that by 5."""
    tasks = {"open": spar_h(stress="high"), "close": spar_h(complexity="high"), "check": {"hep": 0.01}}
    events = {"a": "open", "b": "close", "c": "check"}
    combinations = {"both": {"events": ["a", "b"], "levels": ["high"]}}
    cut_sets = {"": 1e-7, "a": 1e-5, "a b": 1e-5, "c": 1e-6}
    return attached(tasks, events, cut_sets, **{"shared": ["stress"], "combinations": combinations, **keys})


def by_change(advice):
    return {(change["node"], change["state"]): change for change in advice["improvements"]}


def checked_against_what_ifs(keys, evidence=None, models=None):
    evidence = evidence or {}
    advice = cfmnet.load_study(keys, models=models).advise(evidence=evidence, samples=SAMPLES, seed=3).to_dict()
    study = cfmnet.load_study(keys, models=models)
    present = study.evaluate(evidence, samples=SAMPLES, seed=3)
    assert advice["total"] == approx(present.cut_sets["after"], rel=1e-12, abs=0)
    totals = [change["total"] for change in advice["improvements"]]
    assert totals and totals == sorted(totals) and totals[-1] < advice["total"]
    for (node, state), change in by_change(advice).items():
        result = study.evaluate({**evidence, node: state}, samples=SAMPLES, seed=3)
        assert change["total"] == approx(result.cut_sets["after"], rel=1e-12, abs=0), (node, state)
        means = result.events["mean"]
        moved = means[abs(means / present.events["mean"] - 1) > 1e-8].to_dict()
        assert change["events"] == approx(moved or means[list(change["events"])].to_dict(), rel=1e-12, abs=0)
        assert change["hep"] == approx(result.events["hep"][change["event"]])
    return by_change(advice)


def test_a_shared_pif_by_hand(cli):
    def total(a, b):
        return 1e-7 + 1e-4 * a + 1e-3 * a * (1 + b) / 2 + 1e-5 * 0.01

    advice = cli("advise", saved(pair()))
    changes = by_change(advice)
    assert advice["total"] == approx(total(0.002, 0.01), rel=1e-9, abs=0)
    assert changes["stress", "nominal"] == {
        "node": "stress",
        "state": "nominal",
        "before": "high",
        "total": approx(total(0.001, 0.005), rel=1e-9, abs=0),
        "reduction": approx(1 - total(0.001, 0.005) / total(0.002, 0.01)),
        "event": "a",
        "hep": approx(0.001),
        "events": approx({"a": 0.001, "b": 0.005}),
    }
    assert changes["close.complexity", "nominal"]["total"] == approx(total(0.002, 0.002), rel=1e-9, abs=0)
    assert advice["typed"] == {"c": "wholly"}


def test_totals_with_floors_common_tasks_and_derived_levels():
    tasks = {
        "decide": spar_h(stress="high", experience="high", ergonomics="good"),
        "act": spar_h(procedures="poor", available_time="expansive", work_processes="good")
        | {"depends_on": {"task": "decide", "level": "low"}},
        "align": {
            "model": "idheas-simple-execution",
            "evidence": {"hsi": "poor", "workload": "high", "recovery": "no"},
        },
        "check": {"hep": 0.3},
    }
    at = {"crew": "one", "place": "here", "own_cue": True}
    events = {
        "a": {"any": ["decide", "act"], "at": 5, **at},
        "b": {"any": ["decide"], "floor": 4e-4, "at": 60, **at},
        "c": {"all": ["align", "check"], "floor": 1e-4},
        "d": {"any": ["b", "c"]},
    }
    cut_sets = {"a": 1e-6, "a b": 1e-4, "b c": 1e-4, "a c d": 1e-4, "b d": 1e-5}
    keys = attached(tasks, events, cut_sets, shared=["stress"], dependence={"close_within": 15}, minimum_joint_hep=1e-6)
    changes = checked_against_what_ifs(keys)
    assert changes["stress", "nominal"]["events"]["b"] == 4e-4


def test_totals_with_a_level_given_as_answers_and_under_a_what_if():
    keys = pair(combinations={"both": {"events": ["a", "b"], "levels": [{"answers": {"close.complexity": "high"}}]}})
    keys["tasks"]["close"] = spar_h(complexity="moderate", available_time="expansive")
    changes = checked_against_what_ifs(keys, {"stress": "extreme"})
    assert changes["stress", "high"]["before"] == "extreme"
    # b stands in no cut set but after a, whose failure sets its complexity.
    assert ("close.complexity", "nominal") not in changes


def test_totals_with_an_event_at_a_figure():
    keys = pair(combinations={"both": {"events": ["a", "b"], "levels": [{"answers": {"close.procedures": "poor"}}]}})
    keys["tasks"]["close"] = spar_h(complexity="high", available_time="expansive", ergonomics="good")
    assert list(checked_against_what_ifs(keys, {"b": 1e-6})["close.complexity", "nominal"]["events"]) == ["b"]


def test_a_change_that_counts_only_after_an_earlier_failure():
    model = {
        "format": 1,
        "nodes": {
            "stress": {"role": "pif", "states": ["low", "high"]},
            "drilled": {"role": "pif", "states": ["often", "never"], "ranking": ["often", "never"]},
            "failed": {
                "role": "target",
                "branches": [
                    {"when": {"stress": "low"}, "hep": 0.01},
                    {"when": {"stress": "high", "drilled": "often"}, "hep": 0.01},
                    {"when": {"stress": "high", "drilled": "never"}, "hep": 0.5},
                ],
            },
        },
    }
    tasks = {"first": {"hep": 0.1}, "then": {"model": "m", "evidence": {"stress": "low", "drilled": "never"}}}
    combinations = {"both": {"events": ["a", "b"], "levels": [{"answers": {"then.stress": "high"}}]}}
    keys = attached(tasks, {"a": "first", "b": "then"}, {"a b": 1e-4}, combinations=combinations)
    changes = checked_against_what_ifs(keys, models={"m": cfmnet.load(model)})
    assert list(changes) == [("then.drilled", "often")]
    assert changes["then.drilled", "often"]["reduction"] == approx(1 - 0.01 / 0.5)


def test_an_answer_that_tells_of_a_shared_node_moves_the_other_tasks():
    tasks = {"read": {"model": CDM, "evidence": {"hsi": "poor"}}, "read_again": {"model": CDM}}
    keys = attached(tasks, {"a": "read", "b": "read_again"}, {"a": 1e-5, "b": 1e-4}, shared=["range_shown"])
    assert list(checked_against_what_ifs(keys)["read.hsi", "good"]["events"]) == ["a", "b"]


def test_totals_with_a_learned_model():
    records = pd.DataFrame({"hsi": ["poor", "nominal_or_good"], "workload": "high", "recovery": "no"})
    learned = cfmnet.load("idheas-simple-execution").learn(records.assign(failures=[4, 0], trials=[30, 50]))
    task = {"model": "learned", "evidence": {"hsi": "poor", "workload": "high", "recovery": "no"}}
    tasks = {name: copy.deepcopy(task) for name in ("one", "two")}
    keys = attached(tasks, {"a": "one", "b": "one two"}, {"a": 1e-5, "a b": 1e-5}, shared=["workload"])
    assert ("one.hsi", "nominal_or_good") in checked_against_what_ifs(keys, models={"learned": learned})


def test_no_worse_state_and_no_change_in_a_fitted_model(cli):
    tasks = {
        "step": spar_h(available_time="barely_adequate", procedures="not_available"),
        "counted": {"model": "sacada-action", "evidence": {"workload": "multiple_concurrent"}},
    }
    tasks["step"]["model"] = "spar-h-diagnosis"
    file = saved(attached(tasks, {"a": "step", "b": "counted"}, {"a": 1e-5, "b": 1e-5}))
    advice = cli("advise", file, "--samples", SAMPLES)
    worse = cli("study", file, "step.stress=high", "--samples", SAMPLES)
    assert worse["cut_sets"]["after"] < advice["total"]
    nodes = {node for node, _ in by_change(advice)}
    assert "step.procedures" in nodes and "step.stress" not in nodes
    assert not any(node.startswith("counted") for node in nodes)
    assert any("counted" in note and "No improvement is advised" in note for note in advice["notes"])


def test_the_default_draws_are_those_of_study(cli):
    task = spar_h(available_time="expansive", procedures="poor", experience="high", ergonomics="good")
    file = saved(attached({"one": task, "two": copy.deepcopy(task)}, {"a": {"all": ["one", "two"]}}, {"a": 1e-5}))
    best = cli("advise", file)["improvements"][0]
    what_if = cli("study", file, f"{best['node']}={best['state']}")
    assert best["total"] == approx(what_if["cut_sets"]["after"], rel=1e-12, abs=0)


def test_a_change_within_the_sampling_error_is_named(cli):
    tasks = {"one": spar_h(), "two": spar_h(), "rare": spar_h(available_time="extra", experience="high")}
    file = saved(attached(tasks, {"a": "one two rare"}, {"a": 1e-5}))
    [note] = [note for note in cli("advise", file, "--samples", 1000)["notes"] if "sampling error" in note]
    assert "rare." in note and "--samples" in note
    assert "sampling error" not in cli.text("advise", saved(pair()))


def test_text_table_picture_and_progress(cli, monkeypatch):
    keys = pair()
    keys["risk_model"] |= {"name": "Core damage frequency", "unit": "per year"}
    keys["events"]["a"]["any"].append("check")
    text = cli.text("advise", saved(keys), "--plot", "t.svg")
    assert text.startswith("Core damage frequency with dependence") and "per year" in text
    assert "have no answer to change: c." in text and "which no answer changes: a." in text
    assert "Available time (Open)" in Path("t.svg").read_text()
    monkeypatch.setattr(progress, "PATIENCE", 0)
    heard = []
    with progress.told_to(heard.append):
        table = cfmnet.load_study(keys).advise().improvements
    assert list(table.columns[:5]) == ["node", "state", "hep", "before", "total"]
    assert f"Changes of an answer: 1 of {len(table)}" in heard


def test_only_typed_figures(cli):
    text = cli.text("advise", saved(attached({"t": {"hep": 0.1}}, {"a": "t"}, {"a": 1e-5})), "--plot", "t.png")
    assert "No single change" in text and "have no answer to change: a." in text


def test_which_advice_is_given(cli):
    keys = pair()
    with_cut_sets, on_event = cli("advise", saved(keys)), cli("advise", "s.yaml", "--event", "b")
    del keys["risk_model"]
    assert cli("advise", saved(keys), "--event", "b") == on_event and "total" not in on_event
    given = cli("advise", "s.yaml", "--cut-sets", "cuts.csv", "--screening", 0.1)
    assert given["improvements"] == with_cut_sets["improvements"]
    message = cli.refuses("advise", "s.yaml")
    assert "Pick one with --event" in message and "--cut-sets" in message
    assert "Drop one" in cli.refuses("advise", "s.yaml", "--event", "a", "--cut-sets", "cuts.csv")
    assert "Leave out a=0.1" in cli.refuses("advise", "s.yaml", "a=0.1", "--event", "a")
    assert "--cut-sets is for a study" in cli.refuses("advise", CDM, "--cut-sets", "cuts.csv")
