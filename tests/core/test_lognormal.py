"""The lognormal, cut at 1, against SciPy and quadrature."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cfmnet
from tests.few_numbers import Z95, lognormal, model

THERP = stats.lognorm(np.log(10) / Z95, scale=0.003)


def one(parameter):
    return model({"branches": [{"when": {}, "hep": parameter}]}, parents=[])


def test_median_and_error_factor():
    found = one(lognormal(0.003, 10)).assess(samples=200_000)
    assert found.hep == pytest.approx(THERP.expect(ub=1, conditional=True), rel=1e-5)
    assert (found.hep, found.p95) == (pytest.approx(0.00797, abs=5e-6), pytest.approx(0.03, rel=0.02))


def test_a_mean_is_the_mean_after_the_cut():
    found = one({"mean": 0.2, "error_factor": 10, "family": "lognormal"}).assess(samples=200_000)
    assert found.hep == pytest.approx(0.2) and found.samples.mean() == pytest.approx(0.2, rel=0.01)
    assert found.samples.max() <= 1


def test_show_says_where_the_other_family_would_differ():
    beta = one({"median": 0.003, "error_factor": 10})
    assert beta.hep() == pytest.approx(0.00466, abs=5e-6)
    assert "lognormal" in " ".join(beta.show().notes + beta.show().warnings)


def test_learning_is_bayes_rule_in_one_batch_or_two():
    prior = one(lognormal(0.003, 10)).with_node("a", states=["x", "y"], probabilities={"x": 0.5})
    likelihood = stats.beta(3, 19).pdf
    exact = THERP.expect(lambda p: p * likelihood(p), ub=1) / THERP.expect(likelihood, ub=1)
    once = prior.learn(pd.DataFrame({"a": ["x"], "failures": [2], "trials": [20]}), output="once.yaml")
    twice = prior.learn(pd.DataFrame({"a": ["x"], "failures": [2], "trials": [5]}))
    twice = twice.learn(pd.DataFrame({"a": ["y"], "failures": [0], "trials": [15]}))
    assert exact == pytest.approx(0.0425, abs=5e-5)
    assert [once.hep(), twice.hep(), cfmnet.load("once.yaml").hep()] == pytest.approx([exact] * 3, rel=1e-4)


def test_a_task_may_be_lognormal():
    task = {"hep": 0.024, "error_factor": 5, "family": "lognormal"}
    study = cfmnet.load_study({"format": 1, "tasks": {"t": task}, "events": {"e": {"any": ["t"]}}})
    (event,) = study.evaluate().to_dict()["events"].values()
    assert event["hep"] == pytest.approx(0.024) and event["p95"] / event["p50"] == pytest.approx(5, rel=0.05)
