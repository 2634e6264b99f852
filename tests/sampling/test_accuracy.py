"""A sampled HEP is as accurate as its result says. All counts are synthetic."""

import re

import numpy as np
import pandas as pd

import cfmnet
from cfmnet.sampling import effects

COUNTS = pd.DataFrame({"a": list("xxy"), "b": list("pqp"), "failures": [1, 2, 0], "trials": [200, 300, 40]})
UNSEEN, SEEN = {"a": "y", "b": "q"}, {"a": "x", "b": "q"}


def stated_error(model, evidence):
    said = re.search(r"This HEP may be off by up to (\d+) %", " ".join(model.notes(evidence)))
    return int(said[1]) / 100 if said else 0.02


def test_each_hep_states_its_own_accuracy_and_holds_it_over_seeds(monkeypatch):
    heps, errors = [], []
    for seed in range(20):
        monkeypatch.setenv("CFMNET_CACHE", f"cache{seed}")
        monkeypatch.setattr(effects, "SEED", seed)
        model = cfmnet.fit(COUNTS)
        heps.append([model.hep(UNSEEN), model.hep(SEEN)])
        errors.append([stated_error(model, UNSEEN), stated_error(model, SEEN)])
    missed_by = abs(np.array(heps) / np.mean(heps, axis=0) - 1)
    assert ((missed_by <= errors).mean(axis=0) >= 0.85).all()
    assert (np.median(errors, axis=0) < 4 * missed_by.mean(axis=0) + 0.02).all()
    assert np.median(errors, axis=0)[1] == 0.02
