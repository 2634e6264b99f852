from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import cfmnet
from tests.support import CDM, FAULTS, marginal, write


def test_questions_are_ranked_by_the_expected_change(cli):
    network, known = cfmnet.load(CDM).network, {"crew_trained": "no"}
    advice = cli("advise", CDM, "crew_trained=no")
    changes = []
    for question in advice["questions"]:
        chances = marginal(network, question["node"], known)
        heps = {s: marginal(network, "misperceived", {**known, question["node"]: s})["yes"] for s in chances}
        assert question["heps"] == approx(heps)
        changes.append(sum(chances[s] * abs(heps[s] - advice["hep"]) for s in chances))
    assert len(changes) == 9 and changes == sorted(changes, reverse=True)


def test_an_impossible_answer_is_not_offered(cli):
    questions = {entry["node"]: entry["heps"] for entry in cli("advise", CDM, "hsi=good")["questions"]}
    assert list(questions["range_shown"]) == ["yes"]


def test_improvements_come_best_first(cli):
    model, known = cfmnet.load(CDM), {"hsi": "poor", "crew_trained": "no", "prioritization": "no"}
    advice = cli("advise", CDM, *map("=".join, known.items()))["improvements"]
    assert [entry["node"] for entry in advice] == ["hsi", "prioritization", "crew_trained"]
    assert [entry["hep"] for entry in advice] == approx(
        [model.hep({**known, entry["node"]: entry["state"]}) for entry in advice]
    )


@pytest.mark.parametrize(
    ("name", "known", "worse"),
    [
        ("spar-h-action", {"procedures": "incomplete", "ergonomics": "missing_or_misleading"}, {"stress": "extreme"}),
        (CDM, {"training": "good", "crew_trained": "yes"}, {"crew_trained": "no"}),
    ],
)
def test_a_worse_level_is_never_advised_even_where_it_lowers_the_hep(cli, name, known, worse):
    model = cfmnet.load(name)
    assert model.hep(known | worse) < model.hep(known)
    assert not worse.keys() & {
        entry["node"] for entry in cli("advise", name, *map("=".join, known.items()))["improvements"]
    }


def test_a_fitted_model_gets_no_improvements(cli):
    advice = cli("advise", "sacada-action", "workload=multiple_concurrent")
    assert advice["improvements"] == [] and advice["questions"]
    assert any("not an effect" in note for note in advice["notes"])


def test_each_parameters_share_of_the_variance(cli):
    parts = {}
    for name, (_, alpha, beta) in cfmnet.load(f"{CDM}-tree").parameters.iterrows():
        hsi, workload, training = name.split("_")
        weight = (
            (0.16 if hsi == "good" else 0.84)
            * (0.84 if workload == "low" else 0.16)
            * (0.67 if training == "good" else 0.33)
        )
        parts[name] = weight**2 * alpha * beta / (alpha + beta) ** 2 / (alpha + beta + 1)
    advice = cli("advise", f"{CDM}-tree", "--samples", 100_000)["parameters"]
    assert advice[0]["name"] == "poor_high_poor"
    assert {entry["name"]: entry["share"] for entry in advice} == approx(
        {n: v / sum(parts.values()) for n, v in parts.items()}, abs=0.01
    )


TWO_EXPERTS = Path(__file__).parents[1] / "faults" / "learning" / "two-experts.yaml"
FACTORS = """
format: 1
nodes:
  stress: {states: [low, high], probabilities: {high: 0.5}}
  noisy: {probabilities: {yes: 0.5}}
  failed:
    role: target
    noisy_max: {leak: 0.001, causes: {stress=high: {mean: 0.2, error_factor: 3}, noisy: 0.5}}
"""


def test_a_panel_is_one_source_with_runs_that_can_be_drilled(cli):
    advice = cli("advise", TWO_EXPERTS, "stress=high", "--plot", "t.svg")
    assert advice["parameters"] == [{"name": "the panel (first, second)", "share": approx(1)}]
    assert advice["drills"][0]["context"] == {"stress": "high"}
    text = cli.text("advise", TWO_EXPERTS)
    assert "The experts disagree, which is all of the uncertainty. Runs with high stress would settle it." in text
    assert "the panel" in Path("t.svg").read_text() and "trust" not in text + Path("t.svg").read_text()


def test_a_panel_is_one_source_across_the_models_of_an_event(cli):
    write("a.yaml", TWO_EXPERTS.read_text())
    write("b.yaml", TWO_EXPERTS.read_text().replace("0.01}", "0.02}"))
    write("s.yaml", "format: 1\ntasks: {a: {model: a.yaml}, b: {model: b.yaml}}\nevents: {e: {any: [a, b]}}")
    [drill] = cli("advise", "s.yaml")["drills"]
    assert (drill["name"], drill["share"]) == ("the panel (first, second)", approx(1))
    assert drill["runs"] in ("Runs of a with stress=high", "Runs of b with stress=high")


def test_shares_of_parameters_that_records_tie_add_up_to_1_at_most():
    """Runs with high stress tie the leak to the cause's strength, so either explains nearly all of the other HEP."""
    model = FACTORS.replace("leak: 0.001", "leak: {mean: 0.1, error_factor: 3}")
    records = pd.DataFrame({"stress": ["high"], "noisy": ["no"], "failures": [900], "trials": [3000]})
    shares = cfmnet.load(write("m.yaml", model)).learn(records).advise({"noisy": "no"}).parameters.share
    assert shares[0] > 0.8 and 0.95 < shares.sum() <= 1 + 1e-12


def test_runs_for_a_figure_switch_off_the_cause_that_would_mask_it(cli):
    drills = cli("advise", write("m.yaml", FACTORS), "noisy=yes")["drills"]
    assert drills[0]["context"] == {"stress": "high", "noisy": "no"}


def test_runs_for_a_frequency_record_the_node(cli):
    model = """
format: 1
nodes:
  noisy: {probabilities: {yes: 0.5}}
  workload:
    states: [low, high]
    rows:
      - {when: {noisy: yes}, probabilities: {high: 0.5}, experience: 2}
      - {when: {noisy: no}, probabilities: {high: 0.1}}
  failed:
    role: target
    rows: [{when: {workload: high}, probabilities: {yes: 0.5}}, {when: {workload: low}, probabilities: {yes: 0}}]
"""
    drills = cli("advise", write("m.yaml", model))["drills"]
    assert drills[0]["runs"] == "Runs with noisy=yes that record workload as it comes"


def test_an_event_names_the_task_and_the_context_to_drill(cli):
    drill = cli("advise", "synthetic-plant", "--event", "isolate_rupture")["drills"][0]
    assert drill["task"] == "identify_rupture" and drill["context"]["stress"] == "high"
    assert drill["share"] == approx(0.96, abs=0.02)


def test_a_methods_contexts_divide_the_variance_by_their_parts_of_the_hep(cli):
    """Small HEPs have CNI priors of one shape, so a context's spread is in proportion to its mean."""
    shares = [source["share"] for source in cli("advise", "spar-h-action", "stress=high:0.1,nominal:0.9")["parameters"]]
    assert shares == approx([0.9 / 1.1, 0.2 / 1.1], abs=0.01)


def test_a_question_that_an_unsure_answer_decides_is_left_out(cli):
    model = """
format: 1
nodes:
  noisy: {role: question, probabilities: {yes: 0.3}}
  workload: {states: [low, high], high: {any: [noisy]}}
  failed: {role: target, branches: [{when: {workload: high}, hep: 0.1}, {when: {workload: low}, hep: 0.01}]}
"""
    write("m.yaml", model)
    write(
        "s.yaml",
        "format: 1\ntasks: {a: {model: m.yaml, evidence: {workload: {high: 0.4, low: 0.6}}}}\nevents: {e: {any: [a]}}",
    )
    for advice in (cli("advise", "m.yaml", "workload=high:0.4,low:0.6"), cli("advise", "s.yaml")):
        [question] = advice["questions"]
        assert question["heps"] == approx({"low": 0.01, "high": 0.1})
        assert question["expected_change"] == approx(0.4 * 0.054 + 0.6 * 0.036)


def test_the_tornado_of_a_learned_model_stays_within_what_the_records_allow():
    model = cfmnet.load(FAULTS / "learning/product.yaml").learn(FAULTS / "learning/product.csv")
    evidence = {"stress": "high", "hsi": "poor"}
    result, advice = model.assess(evidence), model.advise(evidence)
    bars = advice._swings(advice._named(3))[1]
    assert bars and all(result.p05 < bar.low < result.hep * 1.01 and bar.high < result.p95 for bar in bars)
