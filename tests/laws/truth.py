"""Draw a model's truth from its prior, and simulate records from that truth."""

import copy
import functools
import itertools
import json

import numpy as np
from scipy import stats

import cfmnet

from .models import CONTEXTS, FAMILIES, STATES, TARGET_TABLES

KNOWN_FAMILIES = tuple(family for family in FAMILIES if family not in ("point", "population"))
"""A point value gets a prior only when it learns, and a population has no closed form to draw from."""
TARGETS_WITH_A_PRIOR = tuple(table for table in TARGET_TABLES if table != "contexts")
"""A fitted table's prior comes from its own counts."""
_FIGURE_KEYS = {"mean", "median", "alpha", "quantiles"}


def _is_figure(part):
    if not isinstance(part, dict):
        return False
    experts = part.get("experts")
    return bool(_FIGURE_KEYS & set(part)) or (isinstance(experts, dict) and all(map(_is_figure, experts.values())))


@functools.cache
def _beta_shapes(figure):
    keys = {"format": 1, "nodes": {"failed": {"role": "target", "probabilities": {"yes": json.loads(figure)}}}}
    return tuple(cfmnet.load(keys).parameters.iloc[0][["alpha", "beta"]])


def _draw_figure(figure, rng):
    if figure.get("family") == "lognormal" or figure.get("median", 0) >= 1:
        return float(figure["median"] * figure["error_factor"] ** (rng.normal() / stats.norm.ppf(0.95)))
    return max(float(rng.beta(*_beta_shapes(json.dumps(figure)))), 1e-12)


def _with_point_values(part, rng, expert):
    """Each uncertain figure becomes one draw of it, and each panel the one expert who is right."""
    if _is_figure(part):
        return _draw_figure(part, rng)
    if isinstance(part, list):
        return [_with_point_values(item, rng, expert) for item in part]
    if not isinstance(part, dict):
        return part
    if isinstance(part.get("experts"), dict):
        return _with_point_values(part["experts"][expert], rng, expert)
    return {key: _with_point_values(value, rng, expert) for key, value in part.items()}


def _write_out_interpolation(node, parameters):
    """As rows, since a draw may have its best case above its worst, which a file may not."""
    table = node.pop("interpolate")
    best, worst = (parameters.get(table[end], table[end]) for end in ("best", "worst"))
    parents, weights = list(table["weights"]), list(table["weights"].values())
    node["rows"] = []
    for states in itertools.product(*(STATES[parent] for parent in parents)):
        when = dict(zip(parents, states, strict=True))
        places = [STATES[parent].index(state) / (len(STATES[parent]) - 1) for parent, state in when.items()]
        x = float(np.average(places, weights=weights))
        bad = node.get("ranking", ["yes"])[-1]
        node["rows"].append({"when": when, "probabilities": {bad: best ** (1 - x) * worst**x}})


def _draw_frequencies(case, nodes, rng):
    """A column that is given as a point value is a Dirichlet worth one trial."""
    for name in ("noisy", "training"):
        node = case.nodes[name]
        if "assume" not in node and not any(map(_is_figure, node.get("probabilities", {}).values())):
            means = case.prior().posterior(name)
            drawn = np.maximum(rng.dirichlet(means), 1e-9)
            nodes[name].pop("experts", None)
            nodes[name]["probabilities"] = dict(zip(means.index, map(float, drawn / drawn.sum()), strict=True))


def draw_truth(case, rng):
    """A model without uncertainty, drawn from the prior of a case with `KNOWN_FAMILIES` and `TARGETS_WITH_A_PRIOR`."""
    keys = _with_point_values(copy.deepcopy(case.keys), rng, rng.choice(case.experts or [""]))
    for node in keys["nodes"].values():
        if "interpolate" in node:
            _write_out_interpolation(node, keys.get("parameters", {}))
    keys["parameters"] = {name: {"value": value} for name, value in keys.get("parameters", {}).items()}
    if case.target_table in ("multipliers", "weighted") and "uncertain method" not in case.features:
        method = case.prior().with_node("workload", probabilities={"high": 0.5}, parents=[])
        branches = [{"when": when, "hep": _draw_figure({"mean": method.hep(when)}, rng)} for when in CONTEXTS]
        keys["nodes"]["failed"] = {"role": "target", "branches": branches}
    if case.frequencies:
        _draw_frequencies(case, keys["nodes"], rng)
    return cfmnet.load(keys)


def simulate_records(case, truth, rng, trials):
    """Trials in contexts as they occur. If the case has open records, workload is not recorded."""
    recorded = [node for node in STATES if not (node == "workload" and case.has_open_records)]
    groups = [(dict(case.assumed), trials)]
    for node in (node for node in recorded if node not in case.assumed):
        split = []
        for context, count in groups:
            chances = truth.posterior(node, context)
            counts = zip(chances.index, rng.multinomial(count, chances / chances.sum()), strict=True)
            split += [(context | {node: state}, n) for state, n in counts if n]
        groups = split
    return [context | {"failures": rng.binomial(n, truth.hep(context)), "trials": n} for context, n in groups]


def rank_of_the_truth(case, seed, trials=200):
    """How many of the learned 5th, 50th and 95th percentiles lie below the true HEP: 0 to 3."""
    rng = np.random.default_rng(seed)
    truth = draw_truth(case, rng)
    learned = case.learn(case.prior(), simulate_records(case, truth, rng, trials)).assess(case.evidence, samples=2000)
    return int(np.searchsorted([learned.p05, learned.p50, learned.p95], truth.hep(case.evidence)))
