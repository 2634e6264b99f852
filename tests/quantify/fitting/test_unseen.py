"""Unseen contexts: states that may add up, open factors that are averaged out, and the accuracy of both."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import cfmnet
from cfmnet.inference import assessing, queries
from cfmnet.inference.engine import Engine
from cfmnet.kinds.fitted import unseen
from tests.support import FAULTS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BOTH, SIX = FAULTS / "fitting" / "both-unseen.csv", FAULTS / "fitting" / "six-factors.csv"
WORST = {"stress": "high", "hsi": "poor"}


def said(notes, words):
    return [note for note in notes if words in note]


def study_of(model, evidence):
    tasks = {"t": {"model": "m", "evidence": evidence}}
    return cfmnet.load_study({"format": 1, "tasks": tasks, "events": {"e": {"any": ["t"]}}}, models={"m": model})


@pytest.mark.parametrize("independent", [False, True])
def test_two_worse_states_may_add_up(independent):
    model = cfmnet.fit(BOTH, independent=independent)
    result = model.assess(WORST)
    assert result.hep > 0.12 and result.p95 > 0.4
    # Odds of 1/9, times the odds ratio of 11, are a HEP of 0.55.
    unsure = WORST | {"stress": {"high": 0.3}}
    for notes in (result.notes, model.notes(unsure), study_of(model, WORST).evaluate(samples=100).notes):
        (note,) = said(notes, "may add up")
        assert "0.55" in note and "stress=high" in note and "hsi=poor" in note
    assert not said(model.notes(WORST | {"hsi": "good"}), "may add up")


def test_the_cases_that_may_add_up_are_named(cli):
    cli("fit", BOTH, "-o", "m.yaml")
    pd.DataFrame([WORST | {"hsi": "good"}, WORST]).to_csv("cases.csv", index=False)
    (note,) = said(cli("hep", "m.yaml", "--cases", "cases.csv")["notes"], "may add up")
    assert "0.55" in note and "1 case: row 3" in note


@pytest.mark.parametrize(
    ("failures", "adds_up"), [([0, 100, 100], True), ([10, 100, 11], False), ([100, 10, 10], False)]
)
def test_each_state_must_be_clearly_worse(failures, adds_up):
    model = cfmnet.fit(pd.read_csv(BOTH).assign(failures=failures))
    assert bool(said(model.notes(WORST), "may add up")) == adds_up


@pytest.fixture(scope="module")
def six():
    return cfmnet.fit(SIX, independent=True)


@pytest.fixture(scope="module")
def every_context(six):
    """The 729 contexts, with their chances and their joint chances with a failure."""
    factors = [f"f{j}" for j in range(6)]
    table = pd.DataFrame(itertools.product(["s0", "s1", "s2"], repeat=6), columns=factors)
    chance = np.prod([six.posterior(factor)[table[factor]] for factor in factors], axis=0)
    return table.assign(chance=chance, failed=chance * six.heps(table))


def test_a_diagnosis_is_the_sum_over_all_contexts(six, every_context):
    assert six.hep() == approx(every_context.failed.sum(), rel=0.005)
    causes = six.diagnose()
    assert len(causes) == 18
    for cause in causes.itertuples():
        failed = every_context.failed[every_context[cause.node] == cause.state].sum()
        assert cause.posterior == approx(failed / every_context.failed.sum(), abs=0.002)


def test_advice_is_the_sum_over_all_contexts(six, every_context):
    questions = six.advise(samples=200).to_dict()["questions"]
    assert len(questions) == 6
    for question in questions:
        by_state = every_context.groupby(question["node"])[["chance", "failed"]].sum()
        assert question["heps"] == approx((by_state.failed / by_state.chance).to_dict(), rel=0.005)


def test_factors_that_are_averaged_out_are_named(six):
    assert said(six.notes(), "too many to follow")
    assert said(study_of(six, {}).evaluate(samples=100).notes, "too many to follow")
    assert not said(six.notes({"f0": "s0", "f1": "s0", "f2": "s0"}), "too many to follow")


def test_the_stated_accuracy_counts_the_sampled_contexts(six, monkeypatch):
    """With one random context a draw, that error is most of the whole."""
    rng = np.random.default_rng(0)
    monkeypatch.setattr(unseen, "_evenly", lambda axis, count: rng.random(count))
    monkeypatch.setattr(unseen, "_CONTEXTS_A_DRAW", 1)
    network, heps, errors = six._opened.posterior, [], []
    formula = network.formulas["failed"]
    for _ in range(20):
        # A copy of the recipe has sampled no contexts yet.
        engine = Engine(replace(network, formulas={"failed": formula._replace(recipe=replace(formula.recipe))}))
        heps.append(queries.hep(engine, {}))
        errors.append(assessing.mean_error(engine, network.failure, {}))
    assert np.mean(errors) == approx(np.std(heps, ddof=1) / np.mean(heps), rel=0.4)


def test_a_posterior_and_an_event_follow_every_factor(six, every_context):
    causes = study_of(six, {}).diagnose("e").set_index(["node", "state"]).posterior
    for factor in ("f0", "f3", "f4", "f5"):
        exact = (every_context.groupby(factor).failed.sum() / every_context.failed.sum()).to_dict()
        assert six.posterior(factor, {"failed": "yes"}).to_dict() == approx(exact, abs=0.002)
        assert causes[f"t.{factor}"].to_dict() == approx(exact, abs=0.002)
