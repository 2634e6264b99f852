"""The large networks that pgmpy ships, beside pyAgrum: opening, a first HEP, and a diagnosis."""

import gzip
import tempfile
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas  # noqa: F401  (so that its import is not timed)
import pyagrum as gum

import cfmnet

from .measure import CFMNET, Row, first_run, memory, seconds, within
from .synthetic import sample

NAMES = ("hepar2", "andes", "pigs", "pathfinder", "munin", "barley", "mildew", "diabetes")
ANSWERS = 10


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for name in NAMES:
            yield from _network(name, _unpacked(name, folder))
        yield from _link(_unpacked("link", folder))


def _unpacked(name: str, folder: str) -> str:
    packed = files("pgmpy") / "utils" / "example_models" / f"{name}.bif.gz"
    (path := Path(folder, f"{name}.bif")).write_bytes(gzip.decompress(packed.read_bytes()))
    return str(path)


def _question(path: str) -> tuple[tuple[str, str], dict[str, str], dict[str, str]]:
    """From one sampled case: a leaf as the target, up to ten other leaves as evidence, and all other nodes."""
    model = cfmnet.load(path)
    case, graph = sample(model.network, 1).iloc[0].to_dict(), model.graph
    target, *others = np.random.default_rng(0).permutation([n for n in graph if not graph.out_degree(n)]).tolist()
    return (target, case.pop(target)), {node: case[node] for node in others[:ANSWERS]}, case


def pyagrum_hep(network: gum.BayesNet, target: tuple[str, str], evidence: dict[str, str]) -> float:
    """From a new engine, as a first query is."""
    engine = gum.LazyPropagation(network)
    engine.addTarget(target[0])
    engine.setEvidence(evidence)
    return engine.posterior(target[0])[{target[0]: target[1]}]


def _their_passes(network: gum.BayesNet, target: tuple[str, str], evidence: dict[str, str]) -> None:
    engine = gum.LazyPropagation(network)
    for known in (evidence, evidence | dict([target])):
        engine.setEvidence(known)
        engine.makeInference()
        for node in network.nodes():
            engine.posterior(node)


def _network(name: str, path: str) -> Iterator[Row]:
    (target, evidence, _), network = _question(path), gum.loadBN(path)

    def fresh() -> cfmnet.Model:
        return cfmnet.load(path, target=target)

    np.testing.assert_allclose(fresh().hep(evidence), pyagrum_hep(network, target, evidence), rtol=1e-4)
    if Path(path).stat().st_size > 10**6:
        yield within(f"Opening {name}", seconds(fresh), "pyAgrum", seconds(lambda: gum.loadBN(path)), 2)
    peer = seconds(lambda: pyagrum_hep(network, target, evidence))
    yield within(f"A first `hep`, {name}", first_run(fresh, lambda model: model.hep(evidence)), "pyAgrum", peer, 2)
    peer, ours = (
        seconds(lambda: _their_passes(network, target, evidence)),
        first_run(fresh, lambda m: m.diagnose(evidence)),
    )
    yield within(f"A first `diagnose`, {name}", ours, "pyAgrum's two passes", peer, 1)
    if name in ("mildew", "diabetes"):
        answers = map("=".join, evidence.items())
        yield memory(
            f"`diagnose` from the file, {name}", *CFMNET, "diagnose", path, "--target", "=".join(target), *answers
        )


def _link(path: str) -> Iterator[Row]:
    (target, evidence, everything), network = _question(path), gum.loadBN(path)
    ours = first_run(lambda: cfmnet.load(path, target=target), lambda model: model.hep(everything))
    peer = seconds(lambda: pyagrum_hep(network, target, everything))
    yield within("A first `hep`, link with all other nodes observed", ours, "pyAgrum", peer, 2)
    answers = map("=".join, evidence.items())
    yield memory("`diagnose`, link with ten leaves", *CFMNET, "diagnose", path, "--target", "=".join(target), *answers)
