"""The one account of learning, against brute force, and its fast paths against it. All records are synthetic."""

import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import cfmnet
from cfmnet.quantify.learning import posterior
from tests.support import CDM, FAULTS, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def learned(name, **options):
    return cfmnet.load(FAULTS / "learning" / f"{name}.yaml").learn(FAULTS / "learning" / f"{name}.csv", **options)


def test_a_figure_that_one_expert_does_not_use_keeps_its_prior_for_them():
    model = learned("shared-figure")
    assert model.hep({"hsi": "poor", "workload": "high"}) == approx(0.275, rel=0.02)
    assert model.parameters.loc["trust in second", "mean"] == approx(0.916, abs=0.003)


@pytest.mark.parametrize(("failures", "trials"), [(100, 1000), (300_000, 1_000_000)])
def test_counts_far_in_the_tail_of_a_prior_give_the_conjugate_mean(failures, trials):
    counts = pd.DataFrame({"a": ["no"], "failures": [failures], "trials": [trials]})
    model = cfmnet.load(FAULTS / "learning/far-tail.yaml").learn(counts)
    assert model.hep({"a": "no"}) == approx((0.5 + failures) / (5000 + trials), rel=0.01)


def test_thirty_open_causes_factorise():
    model = learned("many-causes")
    prior = cfmnet.load(FAULTS / "learning/many-causes.yaml").uncertainty({"n0": "yes"}, samples=10_000).samples
    assert model.hep({"n0": "yes"}) == approx(np.average(prior, weights=stats.binom.pmf(1, 10, prior)), rel=0.02)


def test_records_about_a_pif_move_its_table_or_say_that_they_did_not():
    assert learned("pif-table", frequencies=True).hep({"noisy": "yes"}) == approx(0.0895, abs=5e-5)
    without = learned("pif-table")
    assert without.hep({"noisy": "yes"}) == approx(0.0280, abs=5e-5)
    assert any("did not move" in note and "workload" in note for note in without.result.notes)
    assert any("changed nothing" in note and "noisy" in note for note in without.result.notes)


# A model in which every parameter can be tied to every other: `slip` is a HEP and a PIF's probability too.
TIED = {
    "format": 1,
    "parameters": {"slip": {"alpha": 2, "beta": 10}},
    "nodes": {
        "noisy": {"probabilities": {"yes": {"alpha": 3, "beta": 5}}},
        "shift": {"states": ["day", "late", "night"], "probabilities": {"day": 0.5, "late": 0.3}},
        "load": {
            "rows": [
                {"when": {"noisy": "yes"}, "probabilities": {"yes": 0.7}},
                {"when": {"noisy": "no"}, "probabilities": {"yes": "slip"}},
            ]
        },
        "failed": {
            "role": "target",
            "branches": [
                {"when": {"load": "yes", "shift": "night"}, "hep": {"alpha": 2, "beta": 3}},
                {"when": {"load": "yes", "shift": ["day", "late"]}, "hep": "slip"},
                {"when": {"load": "no"}, "hep": 0.05},
            ],
        },
    },
}
RUNS = pd.DataFrame(
    [
        ("yes", None, "night", 3, 6),
        (None, "yes", None, 2, 7),
        ("no", "no", "day", 0, 9),
        (None, None, "late", 1, 8),
        ("yes", "yes", "day", 1, 4),
    ],
    columns=["noisy", "load", "shift", "failures", "trials"],
)


def chance(truth, answers, outcome=None):
    """Of some answers, and of an outcome with them, by adding up every context."""
    total = 0
    for noisy, load, shift in itertools.product(["yes", "no"], ["yes", "no"], ["day", "late", "night"]):
        context = {"noisy": noisy, "load": load, "shift": shift}
        if all(context[node] == state for node, state in answers.items()):
            loaded = truth["load"] if noisy == "yes" else truth["slip"]
            hep = truth["easy"] if load == "no" else truth["night"] if shift == "night" else truth["slip"]
            part = (truth["noisy"] if noisy == "yes" else 1 - truth["noisy"]) * truth["shift"][shift]
            total += part * (loaded if load == "yes" else 1 - loaded) * {None: 1, True: hep, False: 1 - hep}[outcome]
    return total


@pytest.mark.parametrize("frequencies", [False, True])
def test_open_records_on_tied_tables_against_importance_sampling(frequencies):
    rng, size = np.random.default_rng(0), 600_000
    shapes = {"slip": (2, 10), "noisy": (3, 5), "night": (2, 3), "easy": (0.5, 9.5)}
    truth = {name: rng.beta(*shape, size) for name, shape in shapes.items()}
    truth["load"] = rng.beta(0.7, 0.3, size) if frequencies else 0.7
    shifts = rng.dirichlet([0.5, 0.3, 0.2], size).T if frequencies else [0.5, 0.3, 0.2]
    truth["shift"] = dict(zip(["day", "late", "night"], shifts, strict=True))
    weight = np.ones(size)
    for row in RUNS.to_dict("records"):
        answers = {node: row[node] for node in ("noisy", "load", "shift") if isinstance(row[node], str)}
        weight *= chance(truth, answers, True) ** row["failures"]
        weight *= chance(truth, answers, False) ** (row["trials"] - row["failures"])
        weight /= 1 if frequencies else chance(truth, answers) ** row["trials"]
    model = cfmnet.load(TIED).learn(RUNS, frequencies=frequencies)
    for evidence in ({}, {"load": "yes"}, {"noisy": "no", "shift": "night"}):
        heps = chance(truth, evidence, True) / np.maximum(chance(truth, evidence), 1e-300)
        assert model.hep(evidence) == approx(np.average(heps, weights=weight), rel=0.03)
        assert np.average(heps < model.uncertainty(evidence).p95, weights=weight) == approx(0.95, abs=0.015)


@pytest.mark.parametrize(
    ("name", "records", "evidence"),
    [
        ("spar-h-action", {"stress": ["high", "extreme"], "failures": [2, 1], "trials": [9, 5]}, {"stress": "high"}),
        ("spar-h-action", {"stress": ["high:0.4,extreme:0.6"], "failures": [3], "trials": [40]}, {"stress": "extreme"}),
        (CDM, {"hsi": ["poor"], "workload": ["high"], "failures": [9], "trials": [300]}, {"hsi": "poor"}),
        (
            CDM,
            {"workload": ["high:0.3"], "training": ["poor:0.5"], "hsi": ["poor"], "failures": [6], "trials": [30]},
            {"training": "poor"},
        ),
    ],
)
def test_the_fast_paths_agree_with_the_general_one(monkeypatch, name, records, evidence):
    fast = cfmnet.load(name).learn(pd.DataFrame(records)).assess(evidence)
    monkeypatch.setenv("CFMNET_CACHE", "another")
    monkeypatch.setattr(posterior, "bears_on_branches_alone", lambda *_: False)
    general = cfmnet.load(name).learn(pd.DataFrame(records)).assess(evidence)
    assert general.hep == approx(fast.hep, rel=0.03)
    assert general.p95 == approx(fast.p95, rel=0.06)


def test_fifteen_trials_leave_the_frequencies_uncertain():
    hep = {"alpha": 1e5, "beta": 9e5}, {"alpha": 1e3, "beta": 999e3}
    branches = [{"when": {"stress": state}, "hep": figure} for state, figure in zip(["yes", "no"], hep, strict=True)]
    nodes = {"stress": {"probabilities": {"yes": 0.2}}, "failed": {"role": "target", "branches": branches}}
    runs = pd.DataFrame({"stress": ["yes", "no"], "failures": 0, "trials": [3, 12]})
    model = cfmnet.load({"format": 1, "nodes": nodes}).learn(runs, frequencies=True)
    expected = 0.001 + 0.099 * stats.beta.ppf([0.05, 0.95], 3.2, 12.8)
    assert [model.assess().p05, model.assess().p95] == approx(expected, rel=0.05)


def test_a_batch_of_frequencies_that_release_0_2_saved_keeps_its_means_and_is_uncertain():
    model = cfmnet.load(ROOT / "tests/frozen/release-0.2-frequencies.yaml")
    assert model.posterior("noisy")["yes"] == approx((100 + 0.5) / 201)
    assert model.hep({"noisy": "yes"}) == approx(0.0280, abs=5e-5)
    assert model.parameters.loc["frequency of noisy=yes", ["alpha", "beta"]].tolist() == approx([100.5, 100.5])


def test_more_learned_frequencies_than_can_be_drawn_give_the_exact_mean_and_say_so():
    prior = cfmnet.load("idheas-eca-decision")
    questions = [name for name, node in prior.graph.nodes(data=True) if set(node["states"]) == {"yes", "no"}][:20]
    runs = pd.DataFrame([[False] * 20, [True] * 20], columns=questions).assign(failures=[0, 1], trials=[8, 1])
    result = prior.learn(runs, frequencies=True).assess()
    # The two recorded contexts have moved, and that with no attribute has 2 % of the chance.
    assert result.hep == approx(prior.hep(dict.fromkeys(questions, {"yes": 1.5 / 10})), rel=0.001)
    assert any("leaves out their uncertainty" in note for note in result.notes)
