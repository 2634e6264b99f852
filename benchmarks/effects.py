"""The prior that follows the factors: prediction and speed. `designs.py` has its coverage."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import cfmnet
from tests import jags

from .measure import CFMNET, SHARED, Row, cold, faster, memory, seconds, within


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
    counts = pd.read_csv(SHARED / "sacada" / "counts" / "action.csv")
    ours, worth = seconds(_uncached(lambda: cfmnet.fit(counts))), []
    steps, contexts = 10_000, list(range(0, len(counts), 16))

    def in_jags():
        heps = np.log(jags.effects(counts, contexts, steps)[1:]).reshape(len(contexts), 50, -1)
        worth.append(np.median(50 * heps.var(axis=(1, 2)) / heps.mean(axis=2).var(axis=1, ddof=1)))

    theirs = seconds(in_jags, 1)
    wanted = float(cfmnet.fit(counts)._opened.posterior.formulas["failed"].recipe.draws.worth)
    scaled = theirs * (2000 + steps * wanted / worth[0]) / (2000 + steps)
    yield faster("`fit`, the NRC's action counts", ours, f"JAGS, for {wanted:,.0f} effective draws", scaled, 10)
    compared = [cfmnet.fit(path, compare=True).result.to_dict() for path in files]
    for word, what in (("log_loss", "trials"), ("log_loss_contexts", "contexts")):
        total = pd.DataFrame([one[word] for one in compared]).sum()
        others = f"flat {total.flat:,.0f}, one rate {total.one_rate:,.0f}, pooled {total.pooled:,.0f}"
        aim = 802 if what == "trials" else None
        met = not aim or total.effects <= aim
        yield Row(f"Log-loss on held-out {what}", "", others, f"{total.effects:.1f}", f"≤ {aim}" if aim else "", met)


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
