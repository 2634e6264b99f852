"""Merged columns with three states keep their uncertainty, marked as approximate. The numbers are synthetic."""

import pandas as pd
import pytest
from pytest import approx

import cfmnet

BY_STORM = {"yes": {"low": 0.1, "fair": 0.3}, "no": {"low": 0.7, "fair": 0.2}}


def model_with(**keys):
    rows = [{"when": {"storm": storm}, "probabilities": column} for storm, column in BY_STORM.items()]
    nodes = {
        "storm": {"probabilities": {"yes": {"alpha": 2, "beta": 3}}},
        "load": {"states": ["low", "fair", "high"], "rows": rows, **keys},
    }
    if not keys:
        heps = {"low": 0.001, "fair": 0.01, "high": 0.1}
        nodes["failed"] = {"role": "target", "branches": [{"when": {"load": s}, "hep": p} for s, p in heps.items()]}
    return cfmnet.load({"format": 1, "nodes": nodes})


def without_storm(model):
    with pytest.warns(UserWarning, match="load keep only their means and variances"):
        model.reduce(["storm"], output="reduced.yaml")
    return cfmnet.load("reduced.yaml")


def test_a_factor_keeps_the_sum_of_its_variances_and_its_mark():
    reduced = without_storm(whole := model_with())
    assert reduced.hep() == approx(whole.hep(), rel=1e-9)
    # The storm's variance is 0.04, and it moves the three states by 0.6, 0.1 and 0.5.
    variances = [reduced.with_target("load", state).uncertainty().samples.var() for state in ("low", "fair", "high")]
    assert sum(variances) == approx(0.04 * (0.6**2 + 0.1**2 + 0.5**2), rel=0.06)
    assert "only a mean and a variance" in " ".join(reduced.notes())
    assert "only a mean and a variance" not in " ".join(reduced.notes({"load": "low"}))
    learned = reduced.learn(pd.DataFrame({"load": ["low"], "failures": [0], "trials": [20]}), frequencies=True)
    assert learned.hep() < reduced.hep() and "only a mean and a variance" in " ".join(learned.notes())


def test_a_target_keeps_the_variance_of_its_failure():
    reduced = without_storm(model_with(role="target", failure="high"))
    assert reduced.hep() == approx(0.4 * 0.6 + 0.6 * 0.1)
    assert reduced.uncertainty().samples.var() == approx(0.04 * 0.5**2, rel=0.06)
