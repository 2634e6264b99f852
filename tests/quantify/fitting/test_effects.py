"""The prior that follows the factors. All counts are synthetic."""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import cfmnet
from cfmnet.kinds.fitted.ratios import standardised_ratios
from cfmnet.sampling.effects import EffectDraws
from tests import jags
from tests.support import FAULTS, marginal, needs

TENFOLD = FAULTS / "tables" / "tenfold-effect.csv"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def counts():
    """Twelve contexts, of which the last is left unseen. `load` multiplies the HEP by six."""
    table = pd.DataFrame(itertools.product(["high", "low"], "abc", "xy"), columns=["load", "room", "tool"])
    failures = np.random.default_rng(3).binomial(80, np.where(table.load == "high", 0.12, 0.02))
    return table.assign(failures=failures, trials=80)[:-1]


def test_a_tenfold_effect_is_found_and_pooling_is_contradicted(cli):
    found = cli("fit", TENFOLD, "-o", "m.yaml")
    assert found["prior"] == "effects"
    assert {one["node"] for one in found["effects"] if not one["p05"] < 1 < one["p95"]} == {"workload"}
    for state, truth in (("normal", 0.004), ("high", 0.04)):
        result = cli("hep", "m.yaml", f"workload={state}")
        assert result["p05"] < truth < result["p95"] and not result["warnings"]
    assert "cannot tell whether these factors matter: f1, f2, f3, f4" in cli.text("fit", TENFOLD, "-o", "m.yaml")
    assert cli("fit", TENFOLD, "-o", "p.yaml", "--experience", 40)["prior"] == "pooled"
    assert "4 failures in 972 trials" in cli("hep", "p.yaml", "workload=normal")["warnings"][0]
    assert "--prior pooled" in cli.refuses("fit", TENFOLD, "-o", "p.yaml", "--prior", "effects", "--experience", 40)


@needs("jags")
@pytest.mark.slow
def test_against_jags(counts):
    model = cfmnet.fit(counts)
    ratio, *heps = jags.effects(counts, [0, 7, 10], 20_000)
    assert model.heps(counts.iloc[[0, 7, 10], :3]).tolist() == approx([own.mean() for own in heps], rel=0.03)
    first = model.result.effects.iloc[0]
    assert [first.ratio, first.p05, first.p95] == approx(np.quantile(ratio, [0.5, 0.05, 0.95]), rel=0.05)


@needs("jags")
@pytest.mark.slow
def test_a_hundredfold_effect_in_two_contexts_against_jags():
    counts = pd.DataFrame({"load": ["high", "low"], "failures": [1000, 10], "trials": 10_000})
    model, (ratio, *heps) = cfmnet.fit(counts), jags.effects(counts, [0, 1], 60_000)
    assert model.heps(counts[["load"]]).tolist() == approx([hep.mean() for hep in heps], rel=0.01)
    first = model.result.effects.iloc[0]
    assert [first.ratio, first.p05, first.p95] == approx(np.quantile(ratio, [0.5, 0.05, 0.95]), rel=0.03)


@pytest.mark.parametrize(
    ("name", "state", "by_logistic_regression"),
    [
        ("one-factor", "high", (31.6, 13.9, 72.1)),
        ("three-scenarios", "s3", (11.3, 6.1, 21.1)),
        ("two-by-two", "high", (3.32, 2.73, 4.03)),
    ],
)
def test_few_contexts_show_a_large_effect(name, state, by_logistic_regression):
    effect = cfmnet.fit(FAULTS / "fitting" / f"{name}.csv").result.effects.set_index("state").loc[state]
    assert [effect.ratio, effect.p05, effect.p95] == approx(by_logistic_regression, rel=0.25)


def test_a_long_run_of_zeros_is_not_put_down_to_scatter():
    assert cfmnet.fit(FAULTS / "fitting" / "no-failures.csv").hep({"a": "y", "b": "q"}) < 0.001


def test_ratios_against_a_sum_over_the_contexts():
    rng, sizes = np.random.default_rng(0), [3, 0, 2]  # The second column is an identifier, without effects.
    codes = rng.permutation(list(itertools.product(range(3), range(2), range(2))))[:7]
    trials, heps, effects = rng.integers(1, 100, 7), rng.uniform(0.01, 0.3, (7, 1)), rng.normal(size=(5, 1))
    draws = EffectDraws(np.array([-3.0]), effects, np.ones(1), np.zeros(0), np.zeros((2, 0, 1)), np.zeros(()))
    seen = dict(zip(map(tuple, codes), heps[:, 0], strict=True))

    def hep(context):
        return seen.get(context, 1 / (1 + np.exp(3 - effects[context[0], 0] - effects[3 + context[2], 0])))

    expected = []
    for j, size in enumerate(sizes):
        means = [np.average([hep((*c[:j], s, *c[j + 1 :])) for c in codes], weights=trials) for s in range(size)]
        odds = [mean / (1 - mean) for mean in means]
        expected += [value / np.prod(odds) ** (1 / size) for value in odds]
    found = standardised_ratios(codes, sizes, trials, draws, lambda _: (1e14 * heps, 1e14 * (1 - heps)))
    assert found[:, 0] == approx(expected, rel=1e-4)


@pytest.mark.parametrize("independent", [False, True])
def test_an_unseen_context_follows_its_factors_in_every_kind_of_query(counts, independent):
    model = cfmnet.fit(counts[1:], independent=independent)
    low, high = {"load": "low", "room": "c", "tool": "y"}, {"load": "high", "room": "a", "tool": "x"}
    assert model.hep(high) > 3 * model.hep(low) and "what its factors suggest" in model.notes(low)[-1]
    assert model.assess(low).mean == approx(model.hep(low), rel=0.03)
    cases = [low, high, {"load": "low"}, {"room": "a", "tool": "x"}, low | {"tool": "x"}, {}]
    heps = list(map(model.hep, cases))
    assert model.heps(pd.DataFrame(cases)).tolist() == approx(heps, rel=1e-9)
    assert [marginal(model.network, "failed", case)["yes"] for case in cases] == approx(heps, rel=1e-9)
    unsure = model.hep(high | {"load": {"high": 0.3}})
    assert unsure == approx(0.3 * model.hep(high) + 0.7 * model.hep(high | {"load": "low"}))
    study = {
        "format": 1,
        "shared": ["load"],
        "tasks": {"t": {"model": "m", "evidence": low}},
        "events": {"e": {"any": ["t"]}},
    }
    assert cfmnet.load_study(study, models={"m": model}).evaluate(samples=100).events.hep["e"] == approx(heps[0])


def test_open_factors_that_do_not_fit_the_table_are_averaged_out():
    model = cfmnet.load("sacada-alarm")
    known = {"alarm_status_tile": "status", "communicator_unavailable": "yes", "noisy_background": "yes"}
    assert model.assess(known).to_dict()["unseen"]
    chances = model.posterior("memory_demand", known)
    parts = [chance * model.hep(known | {"memory_demand": state}) for state, chance in chances.items()]
    assert sum(parts) == approx(model.hep(known), rel=0.02)
    cases = [known, *(known | {"memory_demand": state} for state in chances.index)]
    assert model.heps(pd.DataFrame(cases)).tolist() == approx(list(map(model.hep, cases)), rel=1e-9)


def test_one_batch_or_two_and_any_order(counts):
    more = counts.assign(failures=np.arange(11) % 3, trials=20)
    more.loc[11] = ["low", "c", "y", 4, 20]
    more.loc[12] = ["low", None, "x", 2, 30]
    fitted = cfmnet.fit(counts)
    together = pd.concat([counts, more.fillna("?")])
    models = [
        fitted.learn(more),
        fitted.learn(more[6:]).learn(more[:6]),
        cfmnet.fit(together.iloc[::-1, [2, 0, 1, 3, 4]]),
    ]
    for evidence in ({}, {"load": "low", "room": "c", "tool": "y"}):
        assert [model.hep(evidence) for model in models] == approx([models[0].hep(evidence)] * 3, rel=1e-9)
    before, after = fitted.result.effects.ratio[0], models[0].result.to_dict()["effects"][0]["ratio"]
    assert 1 < after < 0.9 * before


@pytest.mark.parametrize("prior", ["effects", "pooled"])
def test_an_open_record_is_not_booked_wholly_to_its_one_match(counts, prior):
    model, seen = cfmnet.fit(counts, prior=prior), {"load": "low", "room": "c", "tool": "x"}
    record = pd.DataFrame([seen | {"failures": 12, "trials": 40}])
    shared, whole = model.learn(record.assign(tool=None)), model.learn(record)
    assert model.hep(seen) < shared.hep(seen) < 0.8 * whole.hep(seen)
    assert shared.result.updated.trials.sum() == approx(40) and len(shared.result.updated) == 2
    assert "with unseen ones" in " ".join(shared.result.notes)
    shared.save("m.yaml")
    assert cfmnet.load("m.yaml").hep(seen) == shared.hep(seen) and cfmnet.load("m.yaml").show()._repr_html_()
    if prior == "pooled":  # A batch from a release without that key keeps its HEPs.
        Path("old.yaml").write_text(Path("m.yaml").read_text().replace("unseen_contexts: true", "weights: posterior"))
        assert cfmnet.load("old.yaml").hep(seen) == approx(whole.hep(seen))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda table: table.assign(failures=0), "No trial failed,"),
        (lambda table: table.assign(failures=table.failures * (table.load == "high")), "No trial failed with load=low"),
        (lambda table: table.assign(twin=table.load), "load, twin always change together"),
        (lambda table: table.iloc[[0, 9]], "2 contexts cannot tell the effects of 3 factors"),
        (lambda table: table.assign(failures=0, trials=10**11), "No trial failed,"),
    ],
)
def test_poor_counts_give_finite_answers_and_a_warning(cli, counts, change, words):
    change(counts).to_csv("c.csv", index=False)
    assert words in " ".join(cli("fit", "c.csv", "-o", "m.yaml")["warnings"])
    found = cli("hep", "m.yaml", "load=low")
    assert 0 <= found["p05"] < found["hep"] < found["p95"] < 1


def test_compare_holds_contexts_out_too(cli, monkeypatch):
    monkeypatch.setattr("cfmnet.quantify.fitting.pooling.SPLITS", 2)
    found = cli("fit", TENFOLD, "--compare")
    for losses in (found["log_loss"], found["log_loss_contexts"]):
        assert losses["effects"] < min(losses["pooled"], losses["one_rate"]) - 10


def test_the_designs_whose_ratios_cover_too_seldom_say_so():
    def notes(**columns):
        return " ".join(str(cfmnet.fit(pd.DataFrame(columns)).result).split())

    few = notes(a=list("xy"), failures=[1, 2], trials=10)
    incomplete = notes(a=list("xxy"), b=list("pqp"), failures=[10, 20, 30], trials=1000)
    assert "may not reach it" in few and "were not run" not in few
    assert "were not run" in incomplete and "may not reach it" not in incomplete
