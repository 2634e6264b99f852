"""Tables from a few numbers: many open parents, pyAgrum on the full table, and learning beside JAGS."""

import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import pyagrum as gum

import cfmnet
from tests import few_numbers
from tests.few_numbers import CONTEXTS, LEARNERS, wide

from .measure import CFMNET, Row, faster, first_run, memory, seconds, within

CAMPAIGNS, REPEATS = 200, 12


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("noisy_max", "interpolate"):
            yield from _queries(kind, Path(folder))
        yield _memory_to_learn(Path(folder))
    for kind in LEARNERS:
        if shutil.which("jags"):
            yield _learning(kind)
        held, strayed = (100 * few_numbers.coverage(kind, CAMPAIGNS, spread) for spread in (0, 0.3))
        other = f"if contexts stray from the equation: {strayed:.1f} %"
        yield Row(f"Coverage, `{kind}`", "", other, f"{held:.1f} %", "85 to 95", 85 <= held <= 95)


def _queries(kind: str, folder: Path) -> Iterator[Row]:
    many, few = (first_run(lambda: wide(kind, count)[0], cfmnet.Model.hep, 15) for count in (30, 3))  # noqa: B023
    yield within(f"A first `hep`, `{kind}`, 30 open parents", many, "3 parents", few, 12)
    files = [wide(kind, count)[0].to_dict() for count in (30, 3)]
    many, few = (seconds(lambda: cfmnet.load(keys).hep(), 15) for keys in files)  # noqa: B023
    yield within(f"Load and `hep`, `{kind}`, 30 open parents", many, "3 parents", few, 12)
    many, few = (seconds(cfmnet.load(keys).hep, 200) for keys in files)
    yield within("The same `hep` again", many, "3 parents", few, 12)
    wide(kind, 30)[0].save(folder / "wide.yaml")
    yield memory("The command, with its interval", *CFMNET, "hep", folder / "wide.yaml")
    model = wide(kind, 12)[0]
    model.save(folder / "twelve.net")
    engine = gum.LazyPropagation(gum.loadBN(str(folder / "twelve.net")))
    engine.addTarget("failed")

    def theirs(evidence: dict[str, str]) -> float:
        engine.setEvidence(evidence)
        return engine.posterior("failed")[{"failed": "yes"}]

    cases = [{f"p{i % 12}": "poor", f"p{(i + 1 + i // 12) % 12}": "good"} for i in range(100)]
    np.testing.assert_allclose(list(map(model.hep, cases)), list(map(theirs, cases)), rtol=1e-4)
    ours, peer = (seconds(lambda: list(map(query, cases)), 9) / 100 for query in (model.hep, theirs))  # noqa: B023
    yield faster(f"A query, `{kind}`, 12 parents", ours, "pyAgrum, full table", peer, 1)


def _memory_to_learn(folder: Path, causes: int = 30, records: int = 200) -> Row:
    """Every figure of the table is uncertain, and each record leaves half of the causes open."""
    rng, names = np.random.default_rng(0), [f"p{i}" for i in range(causes)]
    leak, strengths = 0.001, rng.uniform(0.001, 0.05, causes)
    priors = {f"{name}=poor": {"mean": mean} for name, mean in zip(names, strengths.tolist(), strict=True)}
    few_numbers.model({"noisy_max": {"leak": {"mean": leak}, "causes": priors}}, names).save(folder / "causes.yaml")
    is_poor = rng.random((records, causes)) < 0.3
    is_open = rng.permuted(np.tile(np.arange(causes) < causes // 2, (records, 1)), axis=1)
    failures = rng.binomial(1, 1 - (1 - leak) * np.prod(1 - strengths * is_poor, axis=1))
    table = pd.DataFrame(np.where(is_poor, "poor", "good"), columns=names).mask(is_open)
    table.assign(failures=failures, trials=1).to_csv(folder / "records.csv", index=False)
    command = [*CFMNET, "learn", folder / "causes.yaml", folder / "records.csv", "-o", folder / "learned.yaml"]
    return memory(f"`learn`, `noisy_max`, {causes} causes, {records} half-open records", *command)


def _learning(kind: str) -> Row:
    """The error is the scatter of the log percentiles over repeats. JAGS's time is scaled to our error."""
    table, prior = few_numbers.campaign(kind, np.random.default_rng(1))[1], few_numbers.learner(kind)

    def ours(repeat: int) -> list[np.ndarray]:
        with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, CFMNET_CACHE=empty):
            with patch("cfmnet.quantify.learning.general_posterior.SEED", repeat):
                learned = prior.learn(table)
            return [learned.uncertainty(few_numbers.context(row), samples=20_000).samples for row in CONTEXTS[[0, 7]]]

    def timed(run: Callable[[int], list[np.ndarray]]) -> tuple[float, float]:
        start = time.perf_counter()
        percentiles = [np.log(np.quantile(run(repeat), [0.05, 0.5, 0.95], axis=1)) for repeat in range(1, REPEATS + 1)]
        return (time.perf_counter() - start) / REPEATS, float(np.var(percentiles, axis=0, ddof=1).mean())

    prior.learn(table[:2]).hep()
    our_time, our_variance = timed(ours)
    their_time, their_variance = timed(partial(few_numbers.by_jags, kind, table, 50_000))
    peer = f"JAGS at the same error of {100 * our_variance**0.5:.1f} %"
    return faster(f"`learn`, `{kind}`", our_time, peer, their_time * their_variance / our_variance, 5)
