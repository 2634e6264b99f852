"""Errors that go together, and a method's contexts at one quantile, against SciPy. All numbers are synthetic."""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cfmnet

STUDIES = Path(__file__).parents[1] / "faults" / "studies"
ECA = {"c24": "yes", "pg3": "yes", "mt2": "moderate"}


def cni(mean):
    rest = max(1 - mean, 1e-5)
    return stats.beta(0.5, 0.5 * rest / mean) if mean <= 0.5 else stats.beta(0.5 * mean / rest, 0.5)


def branches(node, heps):
    return {"role": "target", "branches": [{"when": {node: state}, "hep": hep} for state, hep in heps.items()]}


def events(tasks, gates, **keys):
    return cfmnet.load_study({"format": 1, "tasks": tasks, "events": gates, **keys}).evaluate().to_dict()


def test_recovery_and_non_recovery_have_the_same_errors_together():
    results = cfmnet.load_study(STUDIES / "recovery-either-way.yaml").evaluate().to_dict()["events"]
    assert [event["p95_together"] for event in results.values()] == pytest.approx(
        [0.003 * cni(0.1).ppf(0.95)] * 2, 0.06
    )


@pytest.mark.parametrize("given", [{"yes": {"alpha": 1, "beta": 4}}, {"no": {"alpha": 4, "beta": 1}}])
def test_a_pif_by_either_state(given):
    nodes = {"noisy": {"probabilities": given}, "failed": branches("noisy", {"yes": {"mean": 0.1}, "no": 0.001})}
    noisy = stats.beta(1, 4).ppf(0.95)
    result = cfmnet.load({"format": 1, "nodes": nodes}).assess()
    assert result.p95_together == pytest.approx(noisy * cni(0.1).ppf(0.95) + (1 - noisy) * 0.001, rel=0.05)


@pytest.mark.parametrize("states", list(itertools.permutations(["good", "fair", "poor"]))[::2])
def test_a_dirichlet_column_in_any_order_of_its_states(states):
    chances, heps = {"good": 0.6, "fair": 0.3, "poor": 0.1}, {"good": 0.01, "fair": 0.1, "poor": 0.5}
    nodes = {
        "training": {"states": list(states), "rows": [{"when": {}, "probabilities": chances, "experience": 5}]},
        "failed": branches("given", {"yes": {"mean": 0.1}, "no": 0}),
    }
    nodes["given"] = {"rows": [{"when": {"training": s}, "probabilities": {"yes": p}} for s, p in heps.items()]}
    alone = np.random.default_rng(0).dirichlet([3, 1.5, 0.5], 100_000) @ list(heps.values())
    result = cfmnet.load({"format": 1, "nodes": nodes}).assess()
    assert result.p95_together == pytest.approx(np.quantile(alone, 0.95) * cni(0.1).ppf(0.95), rel=0.05)


@pytest.mark.parametrize(("sf2", "p95"), [("no", 0.333), ("yes", 0.700), ({"yes": 0.3, "no": 0.7}, 0.443)])
def test_an_unsure_answer_on_idheas_eca(sf2, p95):
    assert cfmnet.load("idheas-eca-decision").assess(ECA | {"sf2": sf2}).p95 == pytest.approx(p95, rel=0.03)


def test_each_draw_of_spar_h_is_the_weighted_mean_of_the_sure_answers():
    model = cfmnet.load("spar-h-action")
    high, extreme = (model.assess({"stress": state}).samples for state in ("high", "extreme"))
    unsure = model.assess({"stress": {"high": 0.6, "extreme": 0.4}})
    assert unsure.samples == pytest.approx(0.6 * high + 0.4 * extreme)
    assert unsure.p95 == pytest.approx(0.6 * cni(0.002).ppf(0.95) + 0.4 * cni(0.005).ppf(0.95), rel=0.04)


def weighted(weights):
    nodes = {name: {"probabilities": {"yes": 0.3}} for name in weights}
    table = {"lowest": 0.01, "weights": weights}
    return cfmnet.load({"format": 1, "nodes": nodes | {"failed": {"role": "target", "weighted": table}}})


@pytest.mark.parametrize("small", [12, 20])
def test_folded_factors_keep_each_contexts_prior(small):
    """One factor takes the HEP to 1, where it is all but certain. One prior around the mean would be far off."""
    model = weighted({"big": 200} | {f"f{i}": 2 for i in range(small)})
    present = stats.binom(small, 0.3)
    rest = [sum(present.pmf(k) * cni(0.01 * (1 + k)).ppf(u) for k in range(small + 1)) for u in (0.05, 0.5, 0.95)]
    result = model.assess()
    assert [result.p05, result.p50, result.p95] == pytest.approx(0.3 + 0.7 * np.array(rest), rel=0.03)
    assert result.mean == pytest.approx(result.hep, rel=0.01)


def test_a_folded_context_that_has_learned_keeps_its_own_draws():
    names = [f"f{i}" for i in range(13)]
    record = dict.fromkeys(names, "no") | {"failures": 2000, "trials": 10_000}
    with pytest.warns(UserWarning, match="conflict"):
        model = weighted(dict.fromkeys(names, 2)).learn(pd.DataFrame([record]))
    result, present = model.assess({name: {"yes": 0.02, "no": 0.98} for name in names}), stats.binom(13, 0.02)
    learned = present.pmf(0) * 2000.5 / 10_050
    assert result.hep == pytest.approx(learned + sum(present.pmf(k) * 0.01 * (1 + k) for k in range(1, 14)))
    rest = sum(present.pmf(k) * cni(0.01 * (1 + k)).ppf(0.95) for k in range(1, 14))
    assert result.p95 == pytest.approx(learned + rest, rel=0.02)


def test_a_studys_tasks_are_each_at_one_quantile_and_independent_of_each_other():
    tasks = {
        "a": {"model": "spar-h-action", "evidence": {"stress": {"high": 0.5, "extreme": 0.5}}},
        "b": {"model": "spar-h-action", "evidence": {"stress": "nominal"}},
        "c": {"model": "spar-h-action", "evidence": {"stress": "high"}},
    }
    gates = {"alone": {"any": ["a"]}, "other": {"all": ["a", "b"]}, "overlap": {"all": ["a", "c"]}}
    results = events(tasks, gates)["events"]
    p95 = (cni(0.002).ppf(0.95) + cni(0.005).ppf(0.95)) / 2
    assert results["alone"]["p95"] == pytest.approx(p95, rel=0.04)
    assert results["other"]["mean"] == pytest.approx(0.0035 * 0.001, rel=0.06)
    assert results["overlap"]["mean"] == pytest.approx(3 * 0.0035 * 0.002, rel=0.08)
