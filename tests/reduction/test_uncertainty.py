"""What a reduction keeps of the uncertainty and of the records. All numbers are synthetic."""

import copy
import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import cfmnet

LEVELS = {"states": ["low", "high"], "ranking": ["low", "high"]}
TARGETS = {
    "branches": {
        "branches": [
            {"when": {"workload": "low"}, "hep": {"median": 0.01, "error_factor": 3, "family": "lognormal"}},
            {"when": {"workload": "high", "tired": "no"}, "hep": 0.05},
            {"when": {"workload": "high", "tired": "yes"}, "hep": "large"},
        ]
    },
    "panel": {
        "noisy_max": {
            "experts": {
                "first": {"leak": {"mean": 0.01}, "causes": {"workload=high": "large", "tired": 0.02}},
                "second": {"leak": {"mean": 0.002}, "causes": {"workload=high": {"mean": 0.3}, "tired": 0.05}},
            }
        }
    },
}


def rows(quiet, noisy):
    pairs = (("no", quiet), ("yes", noisy))
    return {"rows": [{"when": {"noisy": state}, "probabilities": {"high": p}} for state, p in pairs]}


PLAIN, UNCERTAIN = rows(0.1, 0.8), rows({"alpha": 1, "beta": 9}, {"alpha": 4, "beta": 1})
RULE = {"high": {"any": ["noisy"]}}
EQUATION = {"noisy_max": {"leak": {"mean": 0.1, "sd": 0.05}, "causes": {"noisy": {"mean": 0.6, "sd": 0.2}}}}


def model(workload=PLAIN, target="branches", noisy=0.3):
    nodes = {
        "noisy": {"role": "question", "probabilities": {"yes": noisy}},
        "tired": {"probabilities": {"yes": 0.4}},
        "workload": LEVELS | workload,
        "failed": {"role": "target", **TARGETS[target]},
    }
    return cfmnet.load(copy.deepcopy({"format": 1, "nodes": nodes, "parameters": {"large": {"mean": 0.1, "sd": 0.05}}}))


def records(*columns, rows):
    return pd.DataFrame(rows, columns=[*columns, "failures", "trials"])


COMPLETE = records("noisy", "workload", "tired", rows=[["yes", "high", "yes", 9, 40], ["no", "low", "no", 1, 90]])
ONLY_NOISY = records("noisy", "tired", rows=[["yes", "yes", 9, 40], ["no", "no", 1, 90]])
HARD = {"workload": "high", "tired": "yes"}


@pytest.fixture(autouse=True)
def _quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        yield


def reduced(whole, *nodes):
    """As it comes back from its file, and all that the reduction said."""
    new = whole.reduce(nodes, output="reduced.yaml")
    return cfmnet.load("reduced.yaml"), " ".join(new.result.warnings)


def assert_same(before, after, context, hep=1e-9, interval=0.1):
    first, second = before.assess(context), after.assess(context)
    assert second.hep == approx(first.hep, rel=hep)
    assert (second.p50, second.p95) == approx((first.p50, first.p95), rel=interval)


def is_marked(model, context):
    return any("A reduction left only" in note for note in model.assess(context).notes)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("workload", [UNCERTAIN, EQUATION])
def test_an_untouched_table_keeps_its_keys_and_its_interval(workload, target):
    whole = model(workload, target)
    small, said = reduced(whole, "noisy")
    for node in ("failed", "tired"):
        assert small.to_dict()["nodes"][node] == whole.to_dict()["nodes"][node]
    assert_same(whole, small, HARD)
    assert small.hep() == approx(whole.hep(), rel=1e-12)
    assert "columns of workload keep only" in said
    assert is_marked(small, {}) and not is_marked(small, HARD)


def test_a_merged_column_has_the_mean_and_the_variance_of_the_mixture():
    rng = np.random.default_rng(1)
    noisy, quiet, loud = (rng.beta(*shapes, 400_000) for shapes in ((3, 7), (1, 9), (4, 1)))
    mixture = noisy * loud + (1 - noisy) * quiet
    small, _ = reduced(model(UNCERTAIN, noisy={"alpha": 3, "beta": 7}), "noisy")
    draws = small.with_target("workload", "high").uncertainty().samples
    assert (draws.mean(), draws.std()) == approx((mixture.mean(), mixture.std()), rel=0.03)


def test_columns_that_share_a_plain_hep_still_learn_together():
    whole, runs = model(RULE), records("noisy", "tired", rows=[["no", "yes", 3, 40], ["yes", "no", 8, 30]])
    small, said = reduced(whole, "workload")
    later, earlier = small.learn(runs), reduced(whole.learn(runs), "workload")[0]
    assert not said and earlier.to_dict()["learned"]
    for context in ({"noisy": "no", "tired": "no"}, {"noisy": "yes", "tired": "no"}):
        assert_same(whole.learn(runs), later, context)
        assert_same(whole.learn(runs), earlier, context)


@pytest.mark.parametrize(
    ("workload", "runs", "cells", "hep"),
    [
        (PLAIN, COMPLETE, {"high", "low"}, 1e-9),
        (RULE, ONLY_NOISY, {"high", "low"}, 1e-9),
        (PLAIN, ONLY_NOISY, None, 0.05),
    ],
    ids=["dropped", "by a rule", "as an unsure answer"],
)
def test_answers_for_a_removed_node_are_carried_over(workload, runs, cells, hep):
    whole = model(workload).learn(runs)
    small, said = reduced(whole, "noisy")
    [batch] = small.to_dict()["learned"]
    found = {row[batch["columns"].index("workload")] for row in batch["rows"]}
    assert not said and "noisy" not in batch["columns"]
    assert found == cells if cells else all(":" in cell for cell in found)
    for context in (HARD, {"workload": "low"}, {}):
        assert_same(whole, small, context, hep)


def test_a_table_that_learned_absorbs_its_posterior_and_the_target_goes_on_learning():
    whole = model(EQUATION).learn(COMPLETE)
    small, said = reduced(whole, "noisy")
    assert small.to_dict()["nodes"]["failed"] == whole.to_dict()["nodes"]["failed"]
    assert "taught of workload" in said
    for context in (HARD, {}):
        assert_same(whole, small, context, 0.05)


def test_learned_frequencies_are_neither_lost_nor_counted_twice():
    whole = model().learn(COMPLETE, frequencies=True)
    small, said = reduced(whole, "noisy")
    assert "taught of tired, workload" in said
    for context in (HARD, {}, {"workload": "high"}):
        assert_same(whole, small, context, 1e-3)
    before, after = (each.with_target("tired", "yes").assess({}) for each in (whole, small))
    assert (after.hep, after.p95 or after.hep) == approx((before.hep, before.p95 or before.hep), rel=0.03)


@pytest.mark.parametrize("target", TARGETS)
def test_records_that_cannot_stay_leave_their_posterior_and_say_so(target):
    whole = model(target=target).learn(COMPLETE)
    small, said = reduced(whole, "tired")
    assert "learned" not in small.to_dict() and "in the numbers of failed" in said
    for context in ({"workload": "high"}, {"workload": "low"}):
        assert_same(whole, small, context, 0.02, 0.2)
        assert is_marked(small, context)


def test_a_column_of_three_states_says_what_it_lost():
    keys = model(noisy={"alpha": 3, "beta": 7}).to_dict()
    columns = {"no": {"low": 0.7, "high": 0.1}, "yes": {"low": 0.1, "high": 0.6}}
    keys["nodes"]["workload"] = {
        "states": ["low", "medium", "high"],
        "rows": [{"when": {"noisy": state}, "probabilities": column} for state, column in columns.items()],
    }
    keys["nodes"]["failed"]["branches"][0]["when"]["workload"] = ["low", "medium"]
    whole = cfmnet.load(keys)
    small, said = reduced(whole, "noisy")
    assert small.hep() == approx(whole.hep(), rel=1e-12)
    assert "columns of workload keep only" in said and is_marked(small, {}) and not is_marked(small, HARD)


def test_a_parameter_goes_with_the_last_table_that_names_it():
    keys = model().to_dict()
    keys["nodes"]["workload"] = LEVELS | {"ranked": {"weights": {"noisy": "weight", "tired": 1}, "variance": 0.05}}
    for node in ("noisy", "tired"):
        keys["nodes"][node]["ranking"] = ["no", "yes"]
    keys["parameters"]["weight"] = {"median": 3, "error_factor": 2}
    assert list(reduced(cfmnet.load(keys), "noisy")[0].to_dict()["parameters"]) == ["large"]


def test_a_shared_parameter_is_marked_once_the_hep_is_no_posterior_mean():
    keys = model().to_dict()
    keys["nodes"]["workload"] = LEVELS | rows("pif", 0.8)
    keys["parameters"]["pif"] = {"alpha": 1, "beta": 3}
    keys["nodes"]["noisy"]["probabilities"] = {"yes": "pif"}
    small, said = reduced(cfmnet.load(keys).learn(COMPLETE), "tired")
    assert "Several tables share pif" in said
    assert any("Several tables share it" in note for note in small.assess({}).notes)


def test_a_cell_keeps_an_expert_who_is_hardly_trusted():
    experts = {"first": {"worst": {"mean": 0.5}, "weight": 1}, "second": {"worst": {"mean": 0.001}, "weight": 300}}
    nodes = {
        "night": {"probabilities": {"yes": 0.3}},
        "tired": {"ranking": ["no", "yes"], "probabilities": {"yes": 0.2}},
        "stress": {"ranking": ["no", "yes"], "yes": {"any": ["night", "tired"]}},
        "failed": {"role": "target", "interpolate": {"best": 1e-4, "weights": {"stress": 1}, "experts": experts}},
    }
    model = cfmnet.load({"format": 1, "nodes": nodes})
    assert model.reduce(["stress"]).hep({"night": "yes"}) == pytest.approx((0.5 + 300 * 0.001) / 301)
