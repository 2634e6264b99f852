"""Cases, single queries and draws against pyAgrum; start-up against pgmpy's import."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyagrum as gum

import cfmnet

from .measure import CFMNET, SHARED, Row, cold, faster, memory, seconds, within
from .synthetic import sample

BUNDLED = "critical-data-misperceived"
PEER_CASES = 2000


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _against_pyagrum(BUNDLED, BUNDLED, ("misperceived", "yes"), 100, Path(folder))
        if (alarm := SHARED / "networks" / "alarm.bif").exists():
            yield from _against_pyagrum("alarm.bif", str(alarm), ("BP", "LOW"), 20, Path(folder))
        yield _draws(Path(folder))
    peer = cold(sys.executable, "-c", "import pgmpy.inference")
    yield within("`cfmnet --help`", cold(*CFMNET, "--help"), "`import pgmpy.inference`", peer, 0.2)
    yield within("Cold `cfmnet hep`", cold(*CFMNET, "hep", BUNDLED), "`import pgmpy.inference`", peer, 1.2)


def _against_pyagrum(label: str, name: str, target: tuple[str, str], aim: int, folder: Path) -> Iterator[Row]:
    model = cfmnet.load(name, target=target)
    model.save(folder / "model.net")
    network = gum.loadBN(str(folder / "model.net"))
    engine = gum.LazyPropagation(network)
    engine.addTarget(target[0])
    failure = network.variable(target[0]).index(target[1])

    def theirs(evidence: dict[str, str]) -> float:
        engine.setEvidence(evidence)
        return engine.posterior(target[0])[failure]

    million = sample(model.network, 1_000_000, 0.5).drop(columns=target[0])
    cases = million[:100_000]
    some = [{n: s for n, s in row.items() if isinstance(s, str)} for row in cases[:PEER_CASES].to_dict("records")]
    np.testing.assert_allclose(model.heps(cases)[:PEER_CASES], list(map(theirs, some)), rtol=1e-5)
    peer = seconds(lambda: list(map(theirs, some))) / PEER_CASES
    yield faster(
        f"100,000 mixed cases, {label}, a case", seconds(lambda: model.heps(cases)) / len(cases), "pyAgrum", peer, aim
    )
    ours, peer = (seconds(lambda: list(map(query, some[:100])), 9) / 100 for query in (model.hep, theirs))  # noqa: B023
    yield faster(f"One warm query, {label}", ours, "pyAgrum", peer, 1)
    million.to_csv(folder / "cases.csv", index=False)
    command = ["hep", name, "--target", "=".join(target), "--cases", folder / "cases.csv", "-o", folder / "out.csv"]
    yield memory(f"A million cases from a file, {label}", *CFMNET, *command)
    if name == BUNDLED:
        with_ids = million.assign(id=[f"case-{i}" for i in range(len(million))])
        ours, plain = (seconds(partial(model.heps, table)) for table in (with_ids, million))
        yield within("A million cases with an ID column, in a DataFrame", ours, "without", plain, 2)
        plain = cold(*CFMNET, *command, repeats=2)
        with_ids.to_csv(folder / "cases.csv", index=False)
        yield within("The same from a file", cold(*CFMNET, *command, repeats=2), "without", plain, 2)


def _draws(folder: Path) -> Row:
    """The loop gets its tables ready-made, and only puts each in and asks. We also draw ours, with a new seed."""
    model = cfmnet.load(BUNDLED)
    model.save(folder / "model.net")
    network = gum.loadBN(str(folder / "model.net"))
    table = network.cpt("misperceived")
    heps = np.random.default_rng(0).beta(0.5, 50, (PEER_CASES, table.domainSize() // 2))
    tables = np.stack([heps, 1 - heps], axis=-1).reshape(PEER_CASES, -1).tolist()

    def loop() -> None:
        for values in tables:
            table.fillWith(values)
            engine = gum.LazyPropagation(network)
            engine.setEvidence({"several_alarms": "yes"})
            engine.posterior("misperceived")

    seeds = iter(range(1, 99))
    ours = seconds(lambda: model.uncertainty({"several_alarms": "yes"}, seed=next(seeds)), 9)
    return faster("10,000 parameter draws", ours, "a pyAgrum loop", seconds(loop) * 10_000 / PEER_CASES, 100)
