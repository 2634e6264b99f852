"""A sampled HEP is as accurate as its result says. All counts are synthetic."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy.special import betaln, expit

import cfmnet
from cfmnet.sampling import effects
from tests.support import FAULTS

COUNTS = FAULTS / "fitting" / "few-failures.csv"
UNSEEN, SEEN = {"a": "y", "b": "q"}, {"a": "x", "b": "q"}


def stated_error(model, evidence):
    said = re.search(r"This HEP may be off by up to (\d+) %", " ".join(model.notes(evidence)))
    return int(said[1]) / 100 if said else 0.02


@pytest.mark.slow
def test_each_hep_states_its_own_accuracy_and_holds_it_over_seeds(monkeypatch):
    heps, errors = [], []
    for seed in range(14):
        monkeypatch.setenv("CFMNET_CACHE", f"cache{seed}")
        monkeypatch.setattr(effects, "SEED", seed)
        model = cfmnet.fit(COUNTS)
        heps.append([model.hep(UNSEEN), model.hep(SEEN)])
        errors.append([stated_error(model, UNSEEN), stated_error(model, SEEN)])
    missed_by = abs(np.array(heps) / np.mean(heps, axis=0) - 1)
    assert ((missed_by <= errors).mean(axis=0) >= 0.85).all()
    assert (np.median(errors, axis=0) < 4 * missed_by.mean(axis=0) + 0.02).all()
    assert np.median(errors, axis=0)[1] == 0.02
    assert np.median(errors, axis=0)[0] < 0.1


def test_the_chains_weigh_a_large_effect_against_much_scatter_as_a_grid_does():
    failures, trials = np.array([10.0, 1000]), np.full(2, 10_000.0)
    base, effect, log_e = np.ogrid[-9:3:0.08, -8:8:0.05, -3:16:0.25]
    # Two effects that add up to zero each have half the variance.
    scales = effects.SCALES / np.sqrt(2)
    prior = (effects.SCALE_CHANCES / scales * np.exp(-0.5 * (effect[..., None] / scales) ** 2)).sum(axis=-1)
    log_shape = log_e + np.log(expit(base) * expit(-base))
    logs = np.log(prior) - 0.5 * ((base - effects.BASE[0]) / effects.BASE[1]) ** 2
    logs = logs - 0.5 * ((log_shape - effects.LOG_SHAPE[0]) / effects.LOG_SHAPE[1]) ** 2
    for logit, k, n in zip((base + effect, base - effect), failures, trials, strict=True):
        alpha, beta = np.exp(log_e) * expit(logit), np.exp(log_e) * expit(-logit)
        logs += betaln(alpha + k, beta + n - k) - betaln(alpha, beta)
    weights = np.exp(logs - logs.max())
    weights /= weights.sum()
    draws = effects.sample(effects.Campaign(np.eye(2), [2], failures, trials))
    exact = [(weights * effect).sum(), (weights * log_e).sum()]
    assert [draws.effects[0].mean(), np.log(draws.experience).mean()] == approx(exact, rel=0.02)
