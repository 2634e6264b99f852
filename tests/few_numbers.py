"""Synthetic models from a few numbers, with their equations written out apart from cfmnet, in NumPy and in JAGS."""

import itertools

import numpy as np
import pandas as pd

import cfmnet
from tests import jags

Z95 = 1.6448536269514722
FACTORS = ("a", "b", "c")
CONTEXTS = np.array(list(itertools.product((0, 1), repeat=3)))


def lognormal(median, error_factor):
    return {"median": median, "error_factor": error_factor, "family": "lognormal"}


def factor(poor=0.3):
    return {"states": ["good", "poor"], "ranking": ["good", "poor"], "probabilities": {"poor": poor}}


def model(table, parents=FACTORS):
    nodes = {name: factor() for name in parents} | {"failed": {"role": "target", **table}}
    return cfmnet.load({"format": 1, "title": "Synthetic", "nodes": nodes})


def wide(kind, count):
    names = [f"p{i}" for i in range(count)]
    figures = np.random.default_rng(count).uniform(0.001, 0.05, count).tolist()
    tables = {
        "noisy_max": {"leak": 0.001, "causes": {f"{name}=poor": p for name, p in zip(names, figures, strict=True)}},
        "interpolate": {"best": 1e-4, "worst": {"mean": 0.3}, "weights": dict(zip(names, figures, strict=True))},
    }
    return model({kind: tables[kind]}, names), np.array(figures)


# For each kind: the medians and error factors of its figures, its keys, its equation, and the same for JAGS.
LEARNERS = {
    "multipliers": (
        [(0.01, 4), (5, 2), (3, 2), (2, 2)],
        lambda f: {
            "nominal": f[0],
            "factors": {n: {"good": 1, "poor": m} for n, m in zip(FACTORS, f[1:], strict=True)},
        },
        lambda t, x: np.minimum(1, t[0] * np.prod(t[1:] ** x, axis=1)),
        "min(0.999999, t1 * pow(t2, x[i, 1]) * pow(t3, x[i, 2]) * pow(t4, x[i, 3]))",
    ),
    "noisy_max": (
        [(0.005, 4), (0.1, 3), (0.05, 3), (0.02, 3)],
        lambda f: {"leak": f[0], "causes": {f"{n}=poor": p for n, p in zip(FACTORS, f[1:], strict=True)}},
        lambda t, x: 1 - (1 - t[0]) * np.prod(1 - t[1:] * x, axis=1),
        "1 - (1 - t1) * (1 - t2 * x[i, 1]) * (1 - t3 * x[i, 2]) * (1 - t4 * x[i, 3])",
    ),
    "interpolate": (
        [(0.003, 4), (0.2, 3), (3, 2), (2, 2), (1, 2)],
        lambda f: {"best": f[0], "worst": f[1], "weights": dict(zip(FACTORS, f[2:], strict=True))},
        lambda t, x: t[0] * (t[1] / t[0]) ** (x @ t[2:] / t[2:].sum()),
        "t1 * pow(t2 / t1, (t3 * x[i, 1] + t4 * x[i, 2] + t5 * x[i, 3]) / (t3 + t4 + t5))",
    ),
}


def learner(kind):
    priors, keys, *_ = LEARNERS[kind]
    return model({kind: keys([lognormal(*prior) for prior in priors])})


def context(row):
    return {name: ("good", "poor")[state] for name, state in zip(FACTORS, row, strict=True)}


def campaign(kind, rng, trials=40, spread=0.0):
    """True HEPs from the priors, and counts in all contexts but the last. The fourth leaves `c` open.

    With `spread`, each context strays from the equation by that sd on the log scale.
    """
    priors, _, equation, _ = LEARNERS[kind]
    while True:
        truth = np.array([median * factor ** (rng.normal() / Z95) for median, factor in priors])
        if all(value < 1 for value, (median, _) in zip(truth, priors, strict=True) if median < 1):
            break
    heps = np.minimum(equation(truth, CONTEXTS) * np.exp(spread * rng.normal(size=8)), 1)
    table = pd.DataFrame(map(context, CONTEXTS[:7])).assign(trials=trials)
    table.loc[3, "c"] = None
    return heps, table.assign(failures=rng.binomial(trials, [*heps[:3], 0.7 * heps[2] + 0.3 * heps[3], *heps[4:7]]))


def by_jags(kind, table, count, seed=1):
    """Draws of the HEP in the best context and in the worst, which has no runs."""
    priors, _, _, equation = LEARNERS[kind]
    lines = [
        f"t{i} ~ dlnorm({np.log(median)}, {(Z95 / np.log(factor)) ** 2})" + " T(, 1)" * (median < 1)
        for i, (median, factor) in enumerate(priors, 1)
    ]
    lines += [
        f"for (i in 1:8) {{ p[i] <- {equation} }}",
        "for (i in 1:7) { k[i] ~ dbin(ifelse(i == 4, 0.7 * p[3] + 0.3 * p[4], p[i]), n[i]) }",
        "best <- p[1]; worst <- p[8]",
    ]
    data = (
        f"k <- c{tuple(table.failures.tolist())}\nn <- c{tuple(table.trials.tolist())}\n"
        f"x <- structure(c{tuple(CONTEXTS.T.ravel().tolist())}, .Dim = c(8, 3))\n"
    )
    return jags.run("\n".join(lines), data, ["best", "worst"], count, seed)


def coverage(kind, campaigns, spread=0.0):
    """The share of 90 % intervals that hold the true HEP, over the best context, a middle one and the unseen worst."""
    rng, prior, held = np.random.default_rng(0), learner(kind), []
    for _ in range(campaigns):
        heps, table = campaign(kind, rng, spread=spread)
        learned = prior.learn(table)
        for row in (0, 4, 7):
            found = learned.uncertainty(context(CONTEXTS[row]), samples=2000)
            held.append(found.p05 <= heps[row] <= found.p95)
    return float(np.mean(held))
