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
