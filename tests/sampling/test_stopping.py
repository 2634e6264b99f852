"""The stopping rule, on chains whose true mean and mixing are known."""

import numpy as np
import pytest

from cfmnet.sampling.accuracy import relative_error
from cfmnet.sampling.stopping import WANTED_ERROR, Budget, Sweep, run_chains


def lognormal_chains(seed, stickiness, chains=128):
    """Autoregressive chains of a lognormal with mean 0.01, and a list that counts their sweeps."""
    rng, sweeps = np.random.default_rng(seed), []
    scores = rng.standard_normal((1, chains))

    def sweep():
        scores[:] = stickiness * scores + np.sqrt(1 - stickiness**2) * rng.standard_normal(scores.shape)
        sweeps.append(1)
        heps = 0.01 * np.exp(0.5 * scores - 0.125)
        return Sweep(heps, heps)

    return sweep, sweeps


def test_chains_that_mix_slowly_run_for_longer():
    lengths = []
    for stickiness in (0, 0.8):
        sweep, sweeps = lognormal_chains(0, stickiness)
        posterior = run_chains(sweep, Budget(20, 2000))
        assert posterior.error <= WANTED_ERROR and posterior.mean[0] == pytest.approx(0.01, rel=0.02)
        lengths.append(len(sweeps))
    assert lengths[1] > 5 * lengths[0]


def test_the_error_of_a_run_that_is_cut_short_is_the_true_one():
    runs = [run_chains(lognormal_chains(seed, 0.9)[0], Budget(20, 20, kept_draws=640)) for seed in range(200)]
    true_error = np.std([run.mean[0] for run in runs]) / 0.01
    assert true_error > 3 * WANTED_ERROR
    assert np.mean([run.error for run in runs]) == pytest.approx(true_error, rel=0.15)
    assert np.mean([relative_error(run.batch_means[0]) for run in runs]) == pytest.approx(true_error, rel=0.15)
