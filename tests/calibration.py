"""How often learned intervals hold the truth, on synthetic records with half of the answers missing."""

import warnings

import numpy as np
import pandas as pd
from scipy import stats

import cfmnet

QUESTIONS = {
    "hsi": ["indications_clear", "information_readable", "range_shown", "environment_nominal", "indicators_locatable"],
    "workload": ["determining_status", "several_alarms", "more_tasks"],
    "training": ["crew_trained", "prioritization"],
}


def coverage(campaigns, trials):
    """By rule and parameter, the share of 90 % intervals that hold the true HEP, drawn anew from the prior."""
    model = cfmnet.load("critical-data-misperceived")
    prior, rng = model.parameters, np.random.default_rng(0)
    chances = {node: model.posterior(node)["yes"] for own in QUESTIONS.values() for node in own}
    held = {"posterior": [], "prior": []}
    for _ in range(campaigns):
        truth = pd.Series(stats.beta.rvs(prior.alpha, prior.beta, random_state=rng), prior.index)
        yes = pd.DataFrame({node: rng.random(trials) < p for node, p in chances.items()})
        hsi = np.where(yes[QUESTIONS["hsi"]].all(axis=1), "good", "poor")
        workload = np.where(yes[QUESTIONS["workload"]].any(axis=1) & ~yes.prioritization, "_high", "_low")
        training = np.where(yes[QUESTIONS["training"]].any(axis=1), "_good", "_poor")
        failed = rng.random(trials) < truth[hsi + workload + training].to_numpy()
        records = yes.astype(object).mask(rng.random(yes.shape) < 0.5).assign(failed=failed)
        for rule, rows in held.items():
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                known = model.learn(records, weights=rule)._opened.posterior.parameters
            low, high = np.transpose([known.quantiles(i, (0.05, 0.95)) for i in range(len(truth))])
            rows.append((low <= truth) & (truth <= high))
    return {rule: pd.DataFrame(rows).mean() for rule, rows in held.items()}
