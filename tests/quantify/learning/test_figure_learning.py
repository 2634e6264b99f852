"""Learning the few numbers behind a table, against JAGS and by simulation."""

import numpy as np
import pandas as pd
import pytest

import cfmnet
from tests.few_numbers import CONTEXTS, LEARNERS, by_jags, campaign, context, coverage, learner, model
from tests.support import needs

pytestmark = pytest.mark.filterwarnings("ignore:Data and prior conflict")


@needs("jags")
@pytest.mark.parametrize("kind", LEARNERS)
@pytest.mark.slow
def test_the_posterior_is_that_of_jags(kind):
    table = campaign(kind, np.random.default_rng(1))[1]
    learner(kind).learn(table, output="learned.yaml")
    learned = cfmnet.load("learned.yaml")
    for row, draws in zip(CONTEXTS[[0, 7]], by_jags(kind, table, 60_000), strict=True):
        found = learned.assess(context(row))
        expected = [draws.mean(), *np.quantile(draws, [0.05, 0.95])]
        assert [found.mean, found.p05, found.p95] == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize("kind", LEARNERS)
@pytest.mark.slow
def test_the_intervals_cover(kind):
    assert 0.8 <= coverage(kind, 40) <= 0.98  # The benchmarks have the longer run.


def test_the_output_has_each_multiplier_before_and_after(cli):
    learner("multipliers").save("prior.yaml")
    pd.DataFrame([context([0, 0, 0]), context([1, 0, 0])]).assign(failures=[1, 60], trials=500).to_csv(
        "c.csv", index=False
    )
    text = cli.text("learn", "prior.yaml", "c.csv", "-o", "after.yaml", "--plot", "after.png")
    assert "multiplier of a=poor" in text and "nominal HEP" in text
    before, after = (cfmnet.load(name).parameters["mean"] for name in ("prior.yaml", "after.yaml"))
    assert after["multiplier of a=poor"] > 1.8 * before["multiplier of a=poor"]
    assert after["multiplier of b=poor"] == pytest.approx(before["multiplier of b=poor"], rel=0.02)


def test_two_batches_give_what_one_does():
    table = campaign("noisy_max", np.random.default_rng(2))[1]
    prior = learner("noisy_max")
    assert prior.learn(table[:3]).learn(table[3:]).hep() == pytest.approx(prior.learn(table).hep(), rel=0.02)


def test_records_move_the_trust_between_experts():
    experts = {
        name: {"leak": {"mean": leak, "error_factor": 1.01}, "causes": {"a=poor": 0.1}}
        for name, leak in (("low", 0.01), ("high", 0.1))
    }
    counts = pd.DataFrame({"a": ["good"], "failures": [1], "trials": [10]})
    learned = model({"noisy_max": {"experts": experts}}).learn(counts)
    likelihood = np.array([0.01 * 0.99**9, 0.1 * 0.9**9])
    assert learned.hep({"a": "good"}) == pytest.approx(likelihood @ [0.01, 0.1] / likelihood.sum(), rel=0.02)


@pytest.mark.parametrize("kind", LEARNERS)
def test_a_learned_interval_says_that_it_takes_the_equation_as_true(kind):
    prior = learner(kind)
    learned = prior.learn(campaign(kind, np.random.default_rng(0))[1])
    assert ["too narrow" in " ".join(model.assess().notes) for model in (prior, learned)] == [False, True]
