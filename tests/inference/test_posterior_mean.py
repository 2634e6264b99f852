"""A learned model's HEP is its posterior mean. All numbers here are synthetic."""

import itertools
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cfmnet

FAULTS = Path(__file__).parents[1] / "faults" / "learning"
WORST = {"stress": "high", "hsi": "poor"}
pytestmark = pytest.mark.filterwarnings("ignore")


def draws_of(model):
    parameters = model._opened.posterior.parameters
    return [distribution.draws for distribution in parameters.distributions if distribution.uncertain]


def study_of(model, answers, **more):
    tasks = {name: {"model": "m", "evidence": answers} for name in "ab"}
    events = {"A": {"any": ["a"]}, "B": {"any": ["b"]}, "BOTH": {"all": ["a", "b"]}}
    return cfmnet.load_study({"format": 1, "tasks": tasks, "events": events, **more}, models={"m": model})


@pytest.fixture(scope="module")
def product():
    return cfmnet.load(FAULTS / "product.yaml").learn(FAULTS / "product.csv")


@pytest.fixture(scope="module")
def by_draw(product):
    """The HEP by stress, HSI and draw."""
    nominal, high, poor = draws_of(product)
    return np.minimum([[nominal, nominal * poor], [nominal * high, nominal * high * poor]], 1)


def test_the_hep_is_the_mean_over_the_draws_whatever_the_seed(product, by_draw):
    hep = product.hep(WORST)
    assert hep == pytest.approx(0.0200, rel=0.03)
    assert hep == pytest.approx(by_draw[1, 1].mean(), rel=1e-9)
    result = product.assess(WORST, samples=50, seed=3)
    assert result.hep == result.mean == product.uncertainty(WORST).mean == hep
    assert "Product" not in str(result)
    assert "over the posterior" in str(result)


def test_cases_causes_and_exports_agree_with_it(product, by_draw, tmp_path):
    from pgmpy.inference import VariableElimination

    cells, weights = by_draw.mean(axis=-1), np.array([0.7, 0.3])
    cases = pd.DataFrame({"stress": ["high", "high", "?", "high:0.5"], "hsi": ["poor", "?", "?", "good"]})
    expected = [cells[1, 1], cells[1] @ weights, weights @ cells @ weights, cells[:, 0].mean()]
    assert list(product.heps(cases)) == pytest.approx(expected, rel=1e-9)
    assert product.posterior("stress", {"failed": "yes"})["high"] == pytest.approx(0.3 * expected[1] / expected[2])
    exported = VariableElimination(product.network).query(["failed"], WORST, show_progress=False)
    assert exported.get_value(failed="yes") == pytest.approx(cells[1, 1], rel=1e-9)
    assert "cannot hold this model's posterior mean" not in str(product.save(tmp_path / "m.xdsl"))
    assert cfmnet.load(tmp_path / "m.xdsl").hep(WORST) == pytest.approx(cells[1, 1], rel=1e-6)


def test_a_study_averages_its_tasks_together(product, by_draw, tmp_path):
    study, heps = study_of(product, WORST), by_draw[1, 1]
    events = study.evaluate(samples=200).events
    for column in ("hep", "mean"):
        assert events.loc["A", column] == pytest.approx(heps.mean(), rel=1e-9)
        assert events.loc["BOTH", column] == pytest.approx((heps**2).mean(), rel=1e-9)
    apart = study_of(product, WORST, independent_tasks=True).evaluate(samples=200).events
    assert apart.loc["BOTH", "mean"] == pytest.approx(heps.mean() ** 2, rel=2e-3)
    study.report(tmp_path / "study.html", samples=200)
    assert "rest on one learned posterior" in (tmp_path / "study.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def ratio():
    """An answer on `sign` lies below the uncertain table of `load`."""
    rows = [
        {"when": {"load": "yes"}, "probabilities": {"yes": 0.9}},
        {"when": {"load": "no"}, "probabilities": {"yes": 0.1}},
    ]
    nodes = {
        "load": {"probabilities": {"yes": {"alpha": 1, "beta": 3}}},
        "sign": {"rows": rows},
        "failed": {
            "role": "target",
            "branches": [
                {"when": {"load": "yes"}, "hep": {"alpha": 1, "beta": 4}},
                {"when": {"load": "no"}, "hep": 0.0},
            ],
        },
    }
    records = pd.DataFrame({"load": ["yes"], "failures": [3], "trials": [5]})
    return cfmnet.load({"format": 1, "nodes": nodes}).learn(records)


def test_an_answer_below_an_uncertain_table_is_conditioned_on_in_each_draw(ratio):
    load = ratio._opened.posterior.parameters.distributions[0]
    yes, no = (
        0.4 * stats.beta(*load.shapes).expect(lambda p, a=a: a * p / (a * p + (1 - a) * (1 - p))) for a in (0.9, 0.1)
    )
    cases = pd.DataFrame({"sign": ["yes", "no", "yes:0.3", "?"]})
    expected = [yes, no, 0.3 * yes + 0.7 * no, 0.4 * load.mean]
    assert list(ratio.heps(cases)) == pytest.approx(expected, rel=5e-4)
    assert [ratio.hep({"sign": sign}) for sign in cases["sign"]] == pytest.approx(list(ratio.heps(cases)), rel=1e-12)
    assert study_of(ratio, {"sign": "yes"}).evaluate(samples=50).events.loc["A", "mean"] == pytest.approx(yes, rel=5e-4)


def test_an_export_that_cannot_hold_the_mean_says_by_how_much(ratio):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        _ = ratio.network
    assert any(f"for {ratio.hep({'sign': 'no'}):#.4g}, a difference of" in str(warning.message) for warning in caught)


def test_a_chain_of_causes_is_averaged_as_a_whole():
    names = [f"c{i}" for i in range(8)]
    nodes = {name: {"probabilities": {"yes": 0.3}} for name in names}
    causes = {name: {"mean": 0.2} for name in names}
    nodes["failed"] = {"role": "target", "noisy_max": {"leak": 0.0, "causes": causes}}
    present = dict.fromkeys(names, "yes")
    model = cfmnet.load({"format": 1, "nodes": nodes}).learn(pd.DataFrame([present | {"failures": 50, "trials": 100}]))
    theta = np.array(draws_of(model))
    assert model.hep(present) == pytest.approx(1 - (1 - theta).prod(axis=0).mean(), rel=1e-9)
    for absent, state in itertools.product(range(2), ("no", "?")):
        chances = np.where(np.arange(8) == absent, 0.3 * (state == "?"), 1)[:, None]
        answers = present | {names[absent]: state}
        assert model.heps(pd.DataFrame([answers])).iloc[0] == pytest.approx(
            1 - (1 - chances * theta).prod(axis=0).mean()
        )
    failed = 1 - (1 - 0.3 * theta).prod(axis=0)
    with_first = 1 - (1 - theta[0]) * (1 - 0.3 * theta[1:]).prod(axis=0)
    causes = model.diagnose().set_index(["node", "state"])
    assert causes.loc[("c0", "yes"), "posterior"] == pytest.approx(0.3 * with_first.mean() / failed.mean())


def test_two_tasks_on_a_learned_method_are_tied_only_by_a_context_in_common():
    model = cfmnet.load("spar-h-action").learn(pd.DataFrame([{"stress": "extreme", "failures": 1, "trials": 20}]))
    answers = {"a": {"stress": "high"}, "b": {"stress": "high"}, "c": {"complexity": "high"}}
    tasks = {name: {"model": "m", "evidence": evidence} for name, evidence in answers.items()}
    keys = {"format": 1, "tasks": tasks, "events": {"SAME": {"all": ["a", "b"]}, "OTHER": {"all": ["a", "c"]}}}
    means = cfmnet.load_study(keys, models={"m": model}).evaluate(samples=50).events["mean"]
    assert means["SAME"] == pytest.approx(stats.beta(0.5, 0.5 * 0.998 / 0.002).moment(2), rel=2e-3)
    assert means["OTHER"] == pytest.approx(0.002 * 0.005)


def test_tables_that_open_records_tie_are_averaged_together():
    branches = [{"when": {"load": "yes"}, "hep": {"alpha": 1, "beta": 1}}, {"when": {"load": "no"}, "hep": 0.0}]
    nodes = {
        "shift": {"probabilities": {"yes": 0.5}},
        "load": {"probabilities": {"yes": {"alpha": 1, "beta": 1}}},
        "failed": {"role": "target", "branches": branches},
    }
    records = pd.DataFrame({"shift": ["yes"], "failures": [20], "trials": [100]})
    model = cfmnet.load({"format": 1, "nodes": nodes}).learn(records, frequencies=True)
    # The product of two uniform variables has the density -ln x, and the records speak of it alone.
    x = np.linspace(0.001, 0.999, 999)
    expected = np.average(x, weights=-np.log(x) * stats.binom.pmf(20, 100, x))
    assert model.hep() == pytest.approx(expected, rel=0.02)
    assert model.heps(pd.DataFrame({"shift": ["yes"]})).iloc[0] == pytest.approx(model.hep())
    with pytest.warns(UserWarning, match="Plain tables cannot hold"):
        _ = model.network
