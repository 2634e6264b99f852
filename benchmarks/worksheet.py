"""How long the worksheet's server takes to answer, over HTTP."""

import json
import subprocess
from collections.abc import Iterator
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import numpy as np

import cfmnet
from tests.browser import serving

from .measure import CFMNET, Row, seconds


def rows() -> Iterator[Row]:
    models = json.loads(subprocess.check_output([*CFMNET, "models", "--json"]))["models"]
    runs = [_session([one["name"] for one in models]) for _ in range(3)]
    for method in dict.fromkeys(one["method"] for one in models):
        names = [one["name"] for one in models if one["method"] == method]
        times = np.concatenate([np.median([run[name] for run in runs], axis=0) for name in names])
        job, slowest = f"An answer, {method} ({len(names)} models)", f"slowest {times.max():.0f} ms"
        yield Row(job, f"median {np.median(times):.0f} ms", "", slowest, "≤ 100", times.max() <= 100)


def _session(names: list[str]) -> dict[str, list[float]]:
    """A fresh server, so that no answer has been seen before."""
    with serving() as server:
        return {name: _assessment(f"{server.url}{name}/", name) for name in names}


def _assessment(page: str, name: str) -> list[float]:
    """Open the page, then give one answer after another. The times are in milliseconds."""
    fetch, graph = build_opener(ProxyHandler({})).open, cfmnet.load(name).graph
    fetch(page).read()
    answers, times = {}, []
    for node in (node for node in graph if not graph.in_degree(node) and graph.nodes[node]["role"] != "cognitive"):
        answers[node] = graph.nodes[node]["states"][1]
        times.append(1000 * seconds(lambda: fetch(f"{page}live?{urlencode(answers)}").read(), 1))
    return times
