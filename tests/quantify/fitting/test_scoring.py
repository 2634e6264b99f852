"""Scores, rankings, and logs that grow. All counts are synthetic."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import cfmnet
from cfmnet.quantify.fitting.ranking import ranked
from tests.support import DATA, write

LOG = "crew,year,stress,failures,trials\nA,1,high,30,5000\nB,1,high,9,5000\nb ,2,nominal,6,5000\nC,2,extreme,1,2\n"


def test_the_figures_and_the_ranking(cli):
    found = cli("score", "spar-h-action", write("log.csv", LOG), "--by", "crew", "--plot", "c.png")
    k, n, heps = np.array([30, 9, 6, 1]), np.array([5000, 5000, 5000, 2]), np.array([0.002, 0.002, 0.001, 0.005])
    assert (found["failures"], found["trials"], found["expected"]) == (46, 15002, approx(heps @ n))
    for word, p in (("log_loss", heps), ("one_rate_log_loss", 46 / 15002)):
        assert found[word] == approx(-(k * stats.bernoulli.logpmf(1, p) + (n - k) * stats.bernoulli.logpmf(0, p)).sum())
    assert "too optimistic" in found["verdict"] and Path("c.png").stat().st_size and not found["warnings"]
    groups = {one["name"]: one for one in found["groups"]}
    assert groups["B"]["trials"] == 10_000 and groups["A"]["p05"] > 1 > groups["B"]["p05"]
    assert found["groups"][0]["name"] == "A"
    both = cfmnet.load("spar-h-action").score("log.csv", by=["crew", "year"])
    assert len(both.groups) == 4 and len(both.to_dict()["by_column"]["year"]) == 2


@pytest.mark.parametrize("spread", [0, 0.6])
@pytest.mark.slow
def test_the_intervals_cover_ratios_that_are_not_gamma(spread):
    rng, held = np.random.default_rng(0), []
    for _ in range(60):
        truth, trials = 1.5 * np.exp(spread * rng.standard_normal(12)), rng.integers(20, 600, 12)
        groups = ranked(list(map(str, range(12))), rng.binomial(trials, 0.01 * truth), trials, 0.01 * trials)
        held += [one.p05 < truth[int(one.name)] < one.p95 for one in groups]
    assert np.mean(held) > 0.85


def test_a_score_on_learned_counts_is_flagged(cli):
    cli("learn", "spar-h-action", DATA / "halden.csv", "-o", "m.yaml")
    assert "already learned from this table" in cli("score", "m.yaml", DATA / "halden.csv")["warnings"][0]
    assert not cli("score", "m.yaml", write("log.csv", LOG))["warnings"]


def test_an_outcome_that_the_model_rules_out(cli):
    table = write("t.csv", "available_time,failed\ninadequate,no\nnominal,no\n")
    assert "row 2: the model holds this outcome impossible" in cli("score", "spar-h-action", table)["warnings"][0]
    assert "Did you mean 'failed'" in cli.refuses("score", "spar-h-action", table, "--by", "faild")


def test_a_growing_log(cli):
    rows = pd.DataFrame({"stress": ["high", "high", "extreme", "high"], "failed": ["no", "yes", "no", "yes"]})
    rows[:3].to_csv("log.csv", index=False)
    cli("learn", "spar-h-action", "log.csv", "-o", "m.yaml")
    rows.to_csv("log.csv", index=False)
    assert "--replace" in cli("learn", "m.yaml", "log.csv", "-o", "twice.yaml")["warnings"][0]
    cli("learn", "spar-h-action", "log.csv", "-o", "once.yaml")
    for name in ("m.yaml", "twice.yaml"):
        cli("learn", name, "log.csv", "-o", name, "--replace")
        assert cfmnet.load(name).to_dict() == cfmnet.load("once.yaml").to_dict()
    rows[2:].to_csv("other.csv", index=False)
    assert "none to replace" in cli.refuses("learn", "m.yaml", "other.csv", "-o", "m.yaml", "--replace")
    cli("fit", "other.csv", "-o", "fitted.yaml")
    assert "fit the whole log" in cli("learn", "fitted.yaml", "log.csv", "-o", "f.yaml")["warnings"][0]
