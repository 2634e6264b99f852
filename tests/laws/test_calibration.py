"""Draw the truth from the prior, simulate records, and learn: the truth's rank in the posterior is uniform."""

import itertools

import numpy as np
from scipy import stats

from .models import ModelCase, models
from .support import SAMPLED, close, law, small_case
from .truth import KNOWN_FAMILIES, TARGETS_WITH_A_PRIOR, rank_of_the_truth

CHANCES = np.array([0.05, 0.45, 0.45, 0.05])  # Below the 5th percentile, up to the median, the 95th, and above.


def assert_uniform(ranks):
    counts = np.bincount(ranks, minlength=4)
    chances = [stats.binomtest(int(n), len(ranks), p).pvalue for n, p in zip(counts, CHANCES, strict=True)]
    assert min(chances) > 2e-4, counts


def test_the_truths_rank_is_uniform():
    ranks, seeds = [], itertools.count()

    @law(models(TARGETS_WITH_A_PRIOR, KNOWN_FAMILIES, batches=(1,)), examples=11)
    def simulate(case):
        rng = np.random.default_rng(next(seeds))
        ranks.append(rank_of_the_truth(case, rng.choice([10, 200]), rng))

    simulate()
    assert_uniform(ranks)


def test_frequencies_from_15_trials_are_uncertain():
    branches = [
        {"when": {"noisy": state}, "hep": {"mean": hep, "sd": hep / 100}}
        for state, hep in (("yes", 0.1), ("no", 0.001))
    ]
    nodes = {"noisy": {"probabilities": {"yes": 0.5}}, "failed": {"role": "target", "branches": branches}}
    records = [{"noisy": "yes", "failures": 0, "trials": 5}, {"noisy": "no", "failures": 0, "trials": 10}]
    result = ModelCase({"format": 1, "nodes": nodes}, (records,), frequencies=True).model().assess()
    assert result.p95 / result.p05 > 2  # The share of noisy runs is about Beta(5.5, 10.5), from 0.17 to 0.54.


def test_runs_say_nothing_of_a_figure_that_the_trusted_expert_does_not_use():
    assert small_case("shared-figure").hep({"hsi": "poor", "workload": "high"}) == close(0.275, SAMPLED)
