"""JAGS as an independent reference, and the hierarchical models of crew variability in it."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

# The beta family has its groups integrated out: JAGS stops at the infinite density of a HEP that rounds to 0.
MODELS = {
    "beta": """
        mean ~ dunif(1.0E-5, 1); size ~ dunif(0, 10)
        for (i in 1:G) { k[i] ~ dbetabin(mean * size, (1 - mean) * size, n[i]) }
        new ~ dbeta(mean * size, (1 - mean) * size)
        first ~ dbeta(mean * size + k[1], (1 - mean) * size + n[1] - k[1])""",
    "lognormal": """
        mu ~ dunif(log(1.0E-5), 0); sigma ~ dunif(0, 5)
        for (i in 1:G) { x[i] ~ dnorm(mu, pow(sigma, -2)) T(, 0); k[i] ~ dbin(exp(x[i]), n[i]) }
        y ~ dnorm(mu, pow(sigma, -2)) T(, 0); new <- exp(y); first <- exp(x[1])""",
    "logistic-normal": """
        mu ~ dunif(logit(1.0E-5), -logit(1.0E-5)); sigma ~ dunif(0, 5)
        for (i in 1:G) { x[i] ~ dnorm(mu, pow(sigma, -2)); k[i] ~ dbin(ilogit(x[i]), n[i]) }
        y ~ dnorm(mu, pow(sigma, -2)); new <- ilogit(y); first <- ilogit(x[1])""",
}


def draws(family, failures, trials, count, seed=1):
    """Draws of the HEP of a new group, and of the first group."""
    rate = (sum(failures) + 0.5) / (sum(trials) + 1)
    start = (
        f"mean <- {max(rate, 2e-5)}\nsize <- 2" if family == "beta" else f"mu <- {max(np.log(rate), -11)}\nsigma <- 1"
    )
    data = f"G <- {len(trials)}\nk <- c{tuple(failures)}\nn <- c{tuple(trials)}\n"
    return run(MODELS[family], data, ["new", "first"], count, seed, start)


def run(model, data, names, count, seed=1, start=""):
    """Draws of the named scalars, after 2,000 steps."""
    files = {
        "model.bug": f"model {{{model}\n}}",
        "data.R": data,
        "start.R": f'{start}\n".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {seed}\n',
        "run.cmd": "load mix\nmodel in model.bug\ndata in data.R\ncompile\nparameters in start.R\n"
        "initialize\nupdate 2000\n"
        + "".join(f"monitor {name}\n" for name in names)
        + f"update {count}\n"
        + "".join(f"coda {name}, stem({name})\n" for name in names)
        + "exit\n",
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        log = subprocess.run(["jags", "run.cmd"], cwd=folder, capture_output=True, text=True, check=True)
        assert Path(folder, f"{names[0]}chain1.txt").exists(), log.stdout + log.stderr
        return [np.loadtxt(Path(folder, f"{name}chain1.txt"), usecols=1) for name in names]


EFFECTS = """
    base ~ dnorm(-4, 1 / 16); log_shape ~ dnorm(2.5, 1 / 2.25)
    e <- exp(log_shape) / (ilogit(base) * ilogit(-base))
    for (f in 1:F) { size[f] ~ dcat(chances) }
    for (s in 1:S) { raw[s] ~ dnorm(0, pow(scales[size[factor[s]]], -2)) }
    effect <- centring %*% raw; logits <- base + x %*% effect
    for (c in 1:C) { k[c] ~ dbetabin(e * ilogit(logits[c]), e * ilogit(-logits[c]), n[c])
        hep[c] <- (e * ilogit(logits[c]) + k[c]) / (e + n[c]) }"""
# The first factor is set to each of its states in every context. `twin` is the seen context that this gives, or 0.
STANDARDISED = """
    for (c in 1:C) { own[c] ~ dbeta(e * ilogit(logits[c]) + k[c], e * ilogit(-logits[c]) + n[c] - k[c]) }
    for (s in 1:L) {
        for (c in 1:C) { moved[c, s] <- ifelse(twin[c, s] > 0, own[max(twin[c, s], 1)],
            ilogit(logits[c] - effect[state[c]] + effect[s])) }
        average[s] <- logit(inprod(moved[, s], n) / sum(n)) }
    ratio <- exp(average[1] - mean(average))"""


def effects(counts, contexts, count):
    """The prior `effects`: the first state's standardised ratio, and these contexts' HEPs, as draws."""
    import pandas as pd

    design = pd.get_dummies(counts.drop(columns=["failures", "trials"]).astype(str), prefix_sep="=") * 1.0
    factor = pd.factorize(design.columns.str.split("=").str[0])[0]
    same = factor[:, None] == factor
    contexts_seen = counts.drop(columns=["failures", "trials"]).astype(str).to_numpy().tolist()
    number = {tuple(context): c + 1 for c, context in enumerate(contexts_seen)}
    states = sorted({context[0] for context in contexts_seen})
    arrays = {
        "twin": np.array([[number.get((state, *context[1:]), 0) for state in states] for context in contexts_seen]),
        "state": np.array([states.index(context[0]) + 1 for context in contexts_seen]),
        "x": design.to_numpy() - np.average(design, 0, counts.trials),
        "centring": np.eye(len(factor)) - same / same.sum(axis=1),
        "factor": factor + 1,
        "k": counts.failures.to_numpy(),
        "n": counts.trials.to_numpy(),
        "scales": np.array([0.15, 0.4, 1, 2.5]),
        "chances": np.array([0.6, 0.15, 0.15, 0.1]),
    }
    data = f"F <- {factor.max() + 1}\nS <- {len(factor)}\nC <- {len(counts)}\nL <- {len(states)}\n" + "".join(
        f"{name} <- structure(c{tuple(own.T.ravel().tolist())}, .Dim = c({', '.join(map(str, own.shape))}))\n"
        for name, own in arrays.items()
    )
    model = EFFECTS + STANDARDISED + "".join(f"\nhep{c} <- hep[{c + 1}]" for c in contexts)
    return run(model, data, ["ratio", *(f"hep{c}" for c in contexts)], count)
