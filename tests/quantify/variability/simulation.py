"""Synthetic campaigns in which each crew mostly runs one of four scenarios, and what the adjustment makes of them."""

import numpy as np
from scipy.special import expit, logit

from cfmnet.quantify.variability.checks import adjusted_check, one_hep_check
from cfmnet.quantify.variability.groups import Cells
from cfmnet.quantify.variability.scenario_model import adjusted_heps

DIFFICULTY = logit([0.01, 0.4, 0.05, 0.15])


def confounded_campaigns(crews, sigma, campaigns, runs=100, draws=1000, seed=0):
    """The share of campaigns in which each check finds a difference, and the coverage of the 90 % intervals.

    The crews' effects on the logit are normal with this sigma. With no `draws`, only the checks are made.
    """
    rng = np.random.default_rng(seed)
    crew, scenario = np.indices((crews, 4)).reshape(2, -1)
    trials = np.where(scenario == crew % 4, round(0.7 * runs), round(0.1 * runs))
    mix = np.bincount(scenario, trials) / trials.sum()
    shares = {}
    for campaign in range(campaigns):
        heps = expit(DIFFICULTY + rng.normal(0, sigma, (crews + 1, 1)))
        cells = Cells(crew, scenario, rng.binomial(trials, heps[crew, scenario]), trials)
        totals = (counts.reshape(crews, 4).sum(axis=1) for counts in (cells.failures, trials))
        outcome = {
            "adjusted check": adjusted_check(cells, "scenario", campaign).p_value < 0.05,
            "pooled check": one_hep_check(*totals, campaign).p_value < 0.05,
        }
        if draws:
            fitted, true_heps, new = adjusted_heps(cells, (0, 5), campaign, draws), heps[:-1] @ mix, heps[-1] @ mix
            (low, high), ratios = fitted.ratios([0.05, 0.95]).T, true_heps / true_heps.mean()
            least, most = fitted.hep([0.05, 0.95])[1]
            outcome |= {"ratios": np.mean((low <= ratios) & (ratios <= high)), "new group": least <= new <= most}
        for name, value in outcome.items():
            shares[name] = shares.get(name, 0) + float(value) / campaigns
    return shares
