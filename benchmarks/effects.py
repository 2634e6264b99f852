"""The prior that follows the factors: prediction and speed. `designs.py` has its coverage."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import cfmnet
from cfmnet.sampling.effects import Campaign, sample
from tests import jags

from .measure import CFMNET, SHARED, Row, cold, faster, memory, seconds, within

JAGS_WARM_UP = 2000


def rows() -> Iterator[Row]:
    yield from _real_counts()
    yield from _growth()


def _uncached(work):
    def run():
        with tempfile.TemporaryDirectory() as folder:
            kept, os.environ["CFMNET_CACHE"] = os.environ["CFMNET_CACHE"], folder
            result = work()
            os.environ["CFMNET_CACHE"] = kept
        return result

    return run


def _real_counts() -> Iterator[Row]:
    files = sorted((SHARED / "sacada" / "counts").glob("*.csv"))
    if not files:
        return
    counts = pd.read_csv(SHARED / "sacada" / "counts" / "action.csv").fillna("unspecified")
    yield _against_jags(counts)
    compared = [cfmnet.fit(path, compare=True).result.to_dict() for path in files]
    for word, what in (("log_loss", "trials"), ("log_loss_contexts", "contexts")):
        total = pd.DataFrame([one[word] for one in compared]).sum()
        others = f"flat {total.flat:,.0f}, one rate {total.one_rate:,.0f}, pooled {total.pooled:,.0f}"
        aim = 802 if what == "trials" else None
        met = not aim or total.effects <= aim
        yield Row(f"Log-loss on held-out {what}", "", others, f"{total.effects:.1f}", f"≤ {aim}" if aim else "", met)


def _against_jags(counts: pd.DataFrame, steps: int = 1600) -> Row:
    """JAGS's time is scaled to as many effective draws as ours, of the mean HEPs of every sixteenth context."""
    contexts, jags_heps = list(range(0, len(counts), 16)), []
    ours = seconds(_uncached(lambda: cfmnet.fit(counts)))
    theirs = seconds(lambda: jags_heps.extend(jags.effects(counts, contexts, steps)[1:]), 1)
    factors = counts.drop(columns=["failures", "trials"]).astype(str)
    design, failures, trials = pd.get_dummies(factors).to_numpy(float), counts.failures.values, counts.trials.values
    draws = sample(Campaign(design, factors.nunique().tolist(), failures, trials))
    heps = (draws.experience * draws.centres(design) + failures[:, None]) / (draws.experience + trials[:, None])
    wanted = _effective_draws(heps[contexts])
    scaled = theirs * (JAGS_WARM_UP + steps * wanted / _effective_draws(np.array(jags_heps))) / (JAGS_WARM_UP + steps)
    return faster("`fit`, the NRC's action counts", ours, f"JAGS, for {wanted:,.0f} effective draws", scaled, 10)


def _effective_draws(heps: np.ndarray, batches: int = 16) -> float:
    """By batch means: the median over the rows."""
    logs = np.log(heps).reshape(len(heps), batches, -1)
    return float(np.median(batches * logs.var(axis=(1, 2)) / logs.mean(axis=2).var(axis=1, ddof=1)))


def _growth() -> Iterator[Row]:
    rng, times = np.random.default_rng(0), {}
    with tempfile.TemporaryDirectory() as folder:
        for size in (3000, 30_000):
            codes = np.array(np.unravel_index(rng.choice(3**10, size, replace=False), [3] * 10)).T
            table = pd.DataFrame(np.array(list("abc"))[codes]).add_prefix("f")
            counts, model = Path(folder, f"{size}.csv"), Path(folder, f"{size}.yaml")
            table.assign(failures=rng.binomial(12, 0.005 * 2.0 ** codes[:, 0]), trials=12).to_csv(counts, index=False)
            fit, hep = [*CFMNET, "fit", counts, "-o", model], [*CFMNET, "hep", model, "f0=c"]
            times[size] = cold(*fit, repeats=1), cold(*hep, repeats=2)
        for job, large, small in zip(("`fit`", "`hep` with its interval"), times[30_000], times[3000], strict=True):
            yield within(f"{job}, 30,000 contexts", large, "3,000", small, 12)
        yield _uncached(lambda: memory("That `fit`", *fit))()
        yield memory("That `hep`", *hep)
