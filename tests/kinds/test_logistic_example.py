"""The logistic table of docs/development.md, and with it the figures of either sign. All numbers are synthetic."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import binom, norm

import cfmnet
from cfmnet.kinds import KINDS
from cfmnet.kinds.spec import model_format
from tests.support import ROOT

RUNS = pd.DataFrame({"workload": ["low", "high"], "failures": [1, 9], "trials": [120, 60]})
EFFECTS = {"workload=high": {"mean": 1, "sd": 0.8}}


@pytest.fixture(autouse=True, scope="module")
def _logistic():
    page = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
    names = {"__name__": __name__}
    exec(re.search(r'("""`logistic`.*?)```', page, re.DOTALL)[1], names)
    KINDS.append(names["Logistic"])
    model_format.cache_clear()
    yield
    KINDS.remove(names["Logistic"])
    model_format.cache_clear()


def load(table, **keys):
    workload = {"states": ["low", "high"], "probabilities": {"high": 0.3}}
    return cfmnet.load(
        {"format": 1, "nodes": {"workload": workload, "failed": {"role": "target", "logistic": table}}} | keys
    )


def by_quadrature(prior_of_intercept):
    """The posterior's mass on a grid, with the intercept and the effect there."""
    a, b = np.meshgrid(np.linspace(-12, 3, 601), np.linspace(-4, 6, 401), indexing="ij")
    mass = prior_of_intercept(a) * norm.pdf(b, 1, 0.8) * binom.pmf(1, 120, expit(a)) * binom.pmf(9, 60, expit(a + b))
    return mass / mass.sum(), a, b


def percentiles(mass, values):
    order = np.argsort(values, axis=None)
    return np.interp([0.05, 0.95], np.cumsum(mass.ravel()[order]), values.ravel()[order])


def test_the_prior_is_the_equation_on_normal_figures():
    model = load({"intercept": {"mean": -4, "sd": 1}, "effects": EFFECTS})
    result = model.assess({"workload": "high"}, samples=20_000)
    assert model.hep() == pytest.approx(0.7 * expit(-4) + 0.3 * expit(-3))
    assert [result.p05, result.p95] == pytest.approx(expit(norm.ppf([0.05, 0.95], -3, np.hypot(1, 0.8))), rel=0.05)


def two_normals(a):
    return norm.pdf(a, -6, 0.7) + 3 * norm.pdf(a, -3, 0.5)


TWO_EXPERTS = {"ann": {"mean": -6, "sd": 0.7}, "bo": {"mean": -3, "sd": 0.5}}
PANEL = {"ann": {"intercept": TWO_EXPERTS["ann"]}, "bo": {"intercept": TWO_EXPERTS["bo"], "weight": 3}}


@pytest.mark.parametrize(
    ("table", "prior"),
    [
        ({"intercept": {"mean": -3, "sd": 1.5}}, norm(-3, 1.5).pdf),
        ({"intercept": {"experts": TWO_EXPERTS | {"bo": TWO_EXPERTS["bo"] | {"weight": 3}}}}, two_normals),
        ({"experts": PANEL}, two_normals),
    ],
    ids=["normal", "pool", "panel"],
)
def test_it_learns_what_quadrature_gives(table, prior):
    load(table | {"effects": EFFECTS}).learn(RUNS, output="learned.yaml")
    learned, (mass, a, b) = cfmnet.load("learned.yaml"), by_quadrature(prior)
    for workload, heps in (("low", expit(a)), ("high", expit(a + b))):
        result = learned.assess({"workload": workload}, samples=20_000)
        assert result.mean == pytest.approx((mass * heps).sum(), rel=0.03)
        assert [result.p05, result.p95] == pytest.approx(percentiles(mass, heps), rel=0.08)
        assert any("takes as true" in note for note in result.notes)


def test_a_named_parameter_is_saved_and_shown():
    quantiles = {"quantiles": {0.05: -5, 0.95: -3}}
    load(
        {"intercept": "base", "effects": {"workload=high": {"mean": -0.5, "sd": 2}}}, parameters={"base": quantiles}
    ).save("m.yaml")
    model = cfmnet.load("m.yaml")
    model.report("r.html")
    assert model.hep({"workload": "high"}) == pytest.approx(expit(-4.5))
    assert "lognormal" not in str(model.show())
    assert "mean -0.5, sd 2 (normal)" in str(model.show()) and "-5.00 to -3.00" in str(model.show())


def test_a_survey_fills_in_a_panel():
    model = load({"effects": {"workload=high": None}})
    survey = model.survey().query("node.str.startswith('failed')")[["node", "figure"]]
    survey = survey.assign(ann=[-7, -6, -5, -1, 0, 1], bo=[-4, -3, -2, 0, 1, 2])
    with pytest.warns(UserWarning, match="disagree.*on: failed: intercept.$"):
        model.elicit(survey, output="filled.yaml")
    assert cfmnet.load("filled.yaml").hep({"workload": "high"}) == pytest.approx((expit(-6) + expit(-2)) / 2)


@pytest.mark.parametrize(
    ("intercept", "message"),
    [
        ({"mean": -4}, "Give a mean and an sd"),
        ({"mean": -4, "error_factor": 3}, "Give a mean and an sd"),
        ({"mean": 4, "sd": 1, "family": "lognormal"}, "Remove 'family'"),
    ],
)
def test_a_form_that_is_no_normal_is_refused(intercept, message):
    with pytest.raises(cfmnet.InputError, match=message):
        load({"intercept": intercept})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"probabilities": {"yes": "x"}}, "-1 under 'mean' is not a probability"),
        ({"weighted": {"lowest": 0.01, "weights": {"rushed": "x"}}}, "-1 under 'mean' is negative"),
    ],
)
def test_only_a_real_figure_may_be_negative(table, message):
    nodes = {"rushed": {}, "failed": {"role": "target", **table}}
    with pytest.raises(cfmnet.InputError, match=message):
        cfmnet.load({"format": 1, "nodes": nodes, "parameters": {"x": {"mean": -1, "sd": 1}}})
