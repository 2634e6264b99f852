"""The largest IDHEAS-ECA model: start-up, many cases against the bare formula, and many unsure answers."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import cfmnet

from .measure import CFMNET, Row, cold, memory, seconds, within

LARGEST = "idheas-eca-action"
CASES = 100_000


def rows() -> Iterator[Row]:
    command = [*CFMNET, "hep", LARGEST, "sf3=trained_infrequent", "c31=yes", "mf2=yes"]
    small = cold(*CFMNET, "hep", "critical-data-misperceived", repeats=5)
    yield within(f"Cold `hep`, {LARGEST}", cold(*command, repeats=5), "critical-data-misperceived", small, 1.5)
    yield memory("The same", *command, aim=200)
    model, rng = cfmnet.load(LARGEST), np.random.default_rng(0)
    states = {node: keys["states"] for node, keys in model.graph.nodes.items() if node != "failed"}
    cases = pd.DataFrame(
        {node: np.where(rng.random(CASES) < 0.05, rng.choice(own, CASES), "no") for node, own in states.items()}
    )
    table = model.to_dict()["nodes"]["failed"]["weighted"]
    np.testing.assert_allclose(model.heps(cases), _bare(table, cases), rtol=1e-9)
    ours, bare = seconds(lambda: model.heps(cases)), seconds(lambda: _bare(table, cases))
    yield within("100,000 cases", ours, "the bare formula in NumPy", bare, 10)
    yield memory(
        "`diagnose` with 30 unsure answers",
        *CFMNET,
        "diagnose",
        LARGEST,
        *(
            f"{node}={states[node][-1]}:0.7" if len(states[node]) > 2 else f"{node}=yes:0.3"
            for node in list(states)[:30]
        ),
        aim=200,
    )


def _bare(table: dict[str, Any], cases: pd.DataFrame) -> np.ndarray:
    def present(typed: str) -> np.ndarray:
        node, _, level = typed.partition("=")
        return np.asarray(cases[node] == (level or "yes"))

    passed, total = np.ones(len(cases)), np.ones(len(cases))
    for typed, base in table["base"].items():
        passed *= 1 - base * present(typed)
    for typed, weight in table["weights"].items():
        total += ((weight["value"] if isinstance(weight, dict) else weight) - 1) * present(typed)
    return np.minimum(1, np.where(passed < 1, 1 - passed, table["lowest"]) * total)
