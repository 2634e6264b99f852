"""One event of all the IDHEAS trees, whose PIFs are shared and open, beside pyAgrum on the exported network."""

import itertools
import math
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas  # noqa: F401  (so that its import is not timed)
import pyagrum as gum

import cfmnet

from .measure import Row, first_run, seconds, within
from .networks import pyagrum_hep

EVENT = "any_mode"
REPEATS = 20
FREQUENCIES = (0.05, 0.1, 0.2, 0.3)
"""Synthetic: each PIF in turn takes one of them as the frequency of its worse state."""


def rows() -> Iterator[Row]:
    paths = sorted((Path(__file__).parents[1] / "models").glob("idheas-*.yaml"))
    trees = {path.stem: cfmnet.load(path) for path in paths if not path.stem.startswith("idheas-eca-")}
    pifs = dict.fromkeys(pif for tree in trees.values() for pif in _rankings(tree))
    frequencies = dict(zip(pifs, itertools.cycle(FREQUENCIES)))
    keys = _study(trees, frequencies)

    def fresh() -> cfmnet.Model:
        return cfmnet.load_study(keys).model(EVENT)

    model = fresh()
    error = abs(model.hep() / _by_enumeration(list(trees.values()), frequencies) - 1)
    job = f"An event of {len(trees)} IDHEAS trees with {len(pifs)} open PIFs"
    yield Row(job, f"{model.hep():.6g}", "enumeration", f"relative error {error:.0e}", "≤ 1e-12", error <= 1e-12)
    with tempfile.TemporaryDirectory() as folder:
        model.save(path := str(Path(folder, "event.bif")))
        network, target = gum.loadBN(path), model.target
        np.testing.assert_allclose(pyagrum_hep(network, target, {}), model.hep(), rtol=1e-4)
        peer = seconds(lambda: pyagrum_hep(network, target, {}), REPEATS)
        yield within("Its first `hep`", first_run(fresh, lambda model: model.hep(), REPEATS), "pyAgrum", peer, 2)
        peer = seconds(lambda: pyagrum_hep(gum.loadBN(path), target, {}), REPEATS)
        ours = first_run(lambda: cfmnet.load_study(keys), lambda study: study.model(EVENT).hep(), REPEATS)
        yield within("The same, with `study.model(event)`", ours, "pyAgrum, with reading the file", peer, 2)


def _rankings(tree: cfmnet.Model) -> dict[str, list[str]]:
    """Each PIF's better state and its worse one."""
    spelled = {True: "yes", False: "no"}
    nodes = tree.to_dict()["nodes"].items()
    return {name: [spelled.get(s, s) for s in node["ranking"]] for name, node in nodes if "ranking" in node}


def _study(trees: dict[str, cfmnet.Model], frequencies: dict[str, float]) -> dict[str, Any]:
    """The trees word a PIF's states differently, so each is linked to the study's by its ranking."""
    states = ["better", "worse"]
    shared = {pif: {"states": states, "probabilities": {"worse": p}} for pif, p in frequencies.items()}
    tasks = {}
    for name, tree in trees.items():
        links = {
            pif: {"node": pif, "states": dict(zip(states, ranking, strict=True))}
            for pif, ranking in _rankings(tree).items()
        }
        tasks[name.replace("-", "_")] = {"model": name, "links": links}
    return {"format": 1, "shared": shared, "tasks": tasks, "events": {EVENT: {"any": list(tasks)}}}


def _by_enumeration(trees: list[cfmnet.Model], frequencies: dict[str, float]) -> float:
    """Given the PIFs that several trees have, the trees are independent. Each is asked for its branches alone."""
    rankings = [_rankings(tree) for tree in trees]
    common = [pif for pif, count in Counter(itertools.chain(*rankings)).items() if count > 1]

    def contexts(pifs: list[str]) -> Iterator[tuple[dict[str, bool], float]]:
        for states in itertools.product([False, True], repeat=len(pifs)):
            is_worse = dict(zip(pifs, states, strict=True))
            yield is_worse, math.prod(frequencies[pif] if is_worse[pif] else 1 - frequencies[pif] for pif in pifs)

    def hep(tree: cfmnet.Model, ranking: dict[str, list[str]], given: dict[str, bool]) -> float:
        return sum(
            weight * tree.hep({pif: states[(given | context)[pif]] for pif, states in ranking.items()})
            for context, weight in contexts([pif for pif in ranking if pif not in given])
        )

    return sum(
        weight * (1 - math.prod(1 - hep(tree, ranking, given) for tree, ranking in zip(trees, rankings, strict=True)))
        for given, weight in contexts(common)
    )
