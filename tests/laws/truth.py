"""Draw a model's truth from its prior, and simulate records from that truth.

Nothing here calls cfmnet. The priors and the tables are written out again from their definitions in the manual, for
the models of `models.py`.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

from .models import FAMILIES, STATES, TARGET_TABLES

KNOWN_FAMILIES = tuple(family for family in FAMILIES if family not in ("point", "population"))
"""A point value gets a prior only when it learns, and a population does not learn."""
TARGETS_WITH_A_PRIOR = tuple(table for table in TARGET_TABLES if table != "contexts")
"""A fitted table's prior comes from its own counts."""
WHOLE_CONTEXTS = [dict(zip(STATES, states, strict=True)) for states in itertools.product(*STATES.values())]
_RANKINGS = STATES | {"failed": ["no", "yes"]}
_FIGURE_KEYS = {"mean", "median", "alpha", "quantiles"}


# Figures


def _is_figure(part):
    if not isinstance(part, dict):
        return False
    experts = part.get("experts")
    return bool(_FIGURE_KEYS & set(part)) or (isinstance(experts, dict) and all(map(_is_figure, experts.values())))


def _solve_for_shapes(misfit, centre):
    """The beta for which `misfit` of its quantile function is zero."""
    found = optimize.root(lambda logs: misfit(lambda q: stats.beta.ppf(q, *np.exp(logs))), np.log([4, 4 / centre]))
    assert found.success
    return np.exp(found.x)


def _beta_shapes(figure):
    match figure:
        case {"alpha": alpha, "beta": beta}:
            return alpha, beta
        case {"mean": mean, "sd": sd}:
            trials = mean * (1 - mean) / sd**2 - 1
            return mean * trials, (1 - mean) * trials
        case {"mean": mean}:
            return 0.5, 0.5 * (1 - mean) / mean
        case {"median": median, "error_factor": factor}:
            return _solve_for_shapes(lambda at: np.log([at(0.5) / median, at(0.95) / at(0.05) / factor**2]), median)
        case {"quantiles": given}:
            return _solve_for_shapes(lambda at: np.log([at(q) / p for q, p in given.items()]), max(given.values()))
        case {"experts": experts}:
            mean = np.mean([expert["mean"] for expert in experts.values()])
            square = np.mean([expert["mean"] ** 2 + expert["sd"] ** 2 for expert in experts.values()])
            return _beta_shapes({"mean": mean, "sd": math.sqrt(square - mean**2)})


def _draw_figure(figure, rng):
    is_amount = figure.get("median", 0) >= 1
    if is_amount or figure.get("family") == "lognormal":
        value = float(figure["median"] * figure["error_factor"] ** (rng.normal() / stats.norm.ppf(0.95)))
        return value if is_amount or value < 1 else _draw_figure(figure, rng)  # A probability is cut at 1.
    return float(rng.beta(*_beta_shapes(figure)))


def draw_nodes(case, rng):
    """The case's nodes, with one draw in place of each uncertain figure, and one expert in place of each panel."""
    expert = rng.choice(case.experts or [""])
    parameters = {name: _draw_figure(figure, rng) for name, figure in case.keys.get("parameters", {}).items()}

    def drawn(part):
        if _is_figure(part):
            return _draw_figure(part, rng)
        if isinstance(part, str):
            return parameters.get(part, part)
        if isinstance(part, list):
            return [drawn(item) for item in part]
        if not isinstance(part, dict):
            return part
        if isinstance(part.get("experts"), dict):
            return drawn({key: value for key, value in part.items() if key != "experts"} | part["experts"][expert])
        return {key: drawn(value) for key, value in part.items()}

    return drawn(case.nodes)


# Tables. Each gives the probability of the worse of a node's two states, in a whole context.


def _matches(when, context):
    return all(context[node] in np.atleast_1d(states) for node, states in when.items())


def _is_present(attribute, context):
    node, _, state = attribute.partition("=")
    return context[node] == (state or "yes")


def _mean_place(weights, context, place):
    places = [place(STATES[node].index(context[node]), len(STATES[node])) for node in weights]
    return np.average(places, weights=list(weights.values()))


def _noisy_max(table, context):
    causes = [p for cause, p in table["causes"].items() if _is_present(cause, context)]
    return -math.expm1(sum(math.log1p(-p) for p in [table["leak"], *causes]))


def _interpolate(table, context):
    x = _mean_place(table["weights"], context, lambda rank, size: rank / (size - 1))
    return table["best"] ** (1 - x) * table["worst"] ** x


def _ranked(table, context):
    centre = _mean_place(table["weights"], context, lambda rank, size: (rank + 0.5) / size)
    start, middle, end = stats.norm.cdf([0, 0.5, 1], centre, math.sqrt(table["variance"]))
    return (end - middle) / (end - start)


def _multipliers(table, context):
    return min(1, table["nominal"] * math.prod(levels[context[node]] for node, levels in table["factors"].items()))


def _weighted(table, context):
    bases = [hep for attribute, hep in table["base"].items() if _is_present(attribute, context)]
    excess = sum(weight - 1 for attribute, weight in table["weights"].items() if _is_present(attribute, context))
    return min(1, (1 - math.prod(1 - hep for hep in bases) if bases else table["lowest"]) * (1 + excess))


def _rows(rows, context):
    (probability,) = next(row for row in rows if _matches(row["when"], context))["probabilities"].values()
    return probability


EQUATIONS = {
    "branches": lambda branches, context: next(each["hep"] for each in branches if _matches(each["when"], context)),
    "rows": _rows,
    "high": lambda rule, context: float(any(_is_present(attribute, context) for attribute in rule["any"])),
    "experts": lambda answers, context: np.mean(answers),
    "noisy_max": _noisy_max,
    "interpolate": _interpolate,
    "ranked": _ranked,
    "multipliers": _multipliers,
    "weighted": _weighted,
}


def _column(name, node, context):
    """The probabilities of a node's states, best first."""
    if "assume" in node:
        return np.array([float(state == node["assume"]) for state in _RANKINGS[name]])
    if given := node.get("probabilities"):
        return np.array([given.get(state, 1 - sum(given.values())) for state in _RANKINGS[name]])
    (worse,) = (equation(node[kind], context) for kind, equation in EQUATIONS.items() if kind in node)
    return np.array([1 - worse, worse])


def _draw_columns(case, name, nodes, rng):
    """A node's column in each whole context. Some kinds of column have a prior of their own, around their figures."""
    given, drawn = case.nodes[name], {}
    rows = given.get("rows", [given])
    figures = [figure for row in rows for figure in row.get("probabilities", {}).values()]
    is_plain = "experts" in given or (bool(figures) and all(isinstance(figure, float) for figure in figures))
    experience = rows[0].get("experience", 1 if is_plain and case.frequencies else None)
    parents = list(rows[0].get("when", ()))

    def column(context):
        mean = _column(name, nodes[name], context)
        if name == "failed" and case.has_a_prior_for_each_context:
            place, shapes = (context["workload"], context["training"]), _beta_shapes({"mean": mean[1]})[::-1]
        elif experience:
            place, shapes = tuple(context[parent] for parent in parents), experience * mean
        else:
            return mean
        if place not in drawn:
            drawn[place] = rng.dirichlet(shapes)
        return drawn[place]

    return [column(context) for context in WHOLE_CONTEXTS]


# The truth


@dataclass(frozen=True)
class Truth:
    """How often each of `WHOLE_CONTEXTS` occurs, and its HEP."""

    chances: np.ndarray
    heps: np.ndarray

    def hep(self, evidence):
        for node, answer in evidence.items():
            if isinstance(answer, dict):
                return sum(p * self.hep(evidence | {node: state}) for state, p in answer.items())
        return np.average(self.heps, weights=self.chances * [_matches(evidence, each) for each in WHOLE_CONTEXTS])


def draw_truth(case, rng):
    """From the prior of a case with `KNOWN_FAMILIES` and `TARGETS_WITH_A_PRIOR`."""
    nodes, chances = draw_nodes(case, rng), np.ones(len(WHOLE_CONTEXTS))
    for name, states in STATES.items():
        columns = zip(_draw_columns(case, name, nodes, rng), WHOLE_CONTEXTS, strict=True)
        chances *= [column[states.index(context[name])] for column, context in columns]
    return Truth(chances, np.array([column[1] for column in _draw_columns(case, "failed", nodes, rng)]))


def _pick_contexts(chances, trials, rng):
    """The trials in each context, shared among up to four of those that can occur."""
    picked = rng.choice(np.flatnonzero(chances), size=4)
    return np.bincount(rng.choice(picked, size=trials), minlength=len(chances))


def _trials_by_context(case, truth, trials, rng):
    """Contexts come as they occur if frequencies are learned. Otherwise an instructor picks up to four."""
    if case.frequencies:
        return rng.multinomial(trials, truth.chances / truth.chances.sum())
    if not {"noisy_max", "interpolate", "ranked"} & set(case.nodes["workload"]):
        return _pick_contexts(truth.chances, trials, rng)
    # An equation learns from the answers of drills too, so only its parents are picked, and its state is observed.
    by_parents = truth.chances.reshape(-1, len(STATES["workload"]))
    picked = zip(_pick_contexts(by_parents.sum(axis=1), trials, rng), by_parents, strict=True)
    return np.ravel([rng.multinomial(count, chances / chances.sum()) if count else [0, 0] for count, chances in picked])


def simulate_records(case, truth, trials, rng):
    """If the case has open records, half of the trials leave some PIFs open, and the other half the same or others."""
    may_be_open = [["workload"], ["training"], ["workload", "noisy"], ["workload", "training"], []]
    left_open = [[], []]
    if case.has_open_records:
        left_open = [may_be_open[rng.integers(len(may_be_open) - 1)], may_be_open[rng.integers(len(may_be_open))]]
    records = []
    for hidden, half in zip(left_open, (trials - trials // 2, trials // 2), strict=True):
        for context, count in zip(WHOLE_CONTEXTS, _trials_by_context(case, truth, half, rng), strict=True):
            if count:
                answers = {node: state for node, state in context.items() if node not in hidden}
                counts = {"failures": int(rng.binomial(count, truth.hep(answers))), "trials": int(count)}
                records.append(dict.fromkeys(STATES) | answers | counts)
    return records


def rank_of_the_truth(case, trials, rng):
    """How many of the learned 5th, 50th and 95th percentiles lie below the true HEP: 0 to 3."""
    truth, question = draw_truth(case, rng), case.evidence | case.assumed
    if case.has_a_prior_for_each_context:  # The contexts of an unsure answer are drawn at one quantile, by design.
        question = {node: next(iter(a)) if isinstance(a, dict) else a for node, a in question.items()}
    learned = case.learn(case.prior(), simulate_records(case, truth, trials, rng)).assess(question, samples=2000)
    return int(np.searchsorted([learned.p05, learned.p50, learned.p95], truth.hep(question)))
