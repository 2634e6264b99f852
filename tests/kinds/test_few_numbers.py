"""noisy_max, interpolate and ranked, against their definitions, pgmpy and pyAgrum."""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import cfmnet
from tests.few_numbers import factor, lognormal, model, wide
from tests.support import FAULTS, marginal, write

MODEL = """
format: 1
title: Synthetic
nodes:
  hsi: {states: [good, poor], ranking: [good, poor], probabilities: {poor: 0.2}}
  workload: {states: [high, low], ranking: [low, high], probabilities: {high: 0.3}}
  training: {states: [good, fair, poor], ranking: [good, fair, poor], probabilities: {good: 0.5, fair: 0.3}}
  attention:
    role: cognitive
    states: [full, degraded]
    ranking: [full, degraded]
    noisy_max:
      leak: 0.01
      causes: {workload=high: 0.3, hsi=poor: {mean: 0.2, error_factor: 2}}
  readiness:
    role: cognitive
    states: [good, fair, poor]
    ranking: [good, fair, poor]
    ranked: {weights: {training: 2, hsi: 1}, variance: 0.02}
  failed:
    role: target
    interpolate:
      best: 1e-4
      worst: {mean: 0.1, error_factor: 3}
      weights: {attention: 3, workload: 2, readiness: 1}
"""


@pytest.fixture
def path():
    return write("few.yaml", MODEL)


def test_the_exact_values(path):
    few = cfmnet.load(path)
    assert few.posterior("attention", {"workload": "high", "hsi": "poor"})["degraded"] == pytest.approx(0.4456)
    ranked = few.posterior("readiness", {"training": "poor", "hsi": "good"})
    assert ranked.tolist() == pytest.approx([0.0154422, 0.565514, 0.419044], rel=1e-5)
    assert few.hep({"attention": "degraded", "workload": "low", "readiness": "fair"}) == pytest.approx(0.00562341)


def test_a_ranked_node_is_a_truncated_normal_far_into_its_tail():
    states = list("vwxyz")
    node = {"states": states, "ranking": states, "ranked": {"weights": {"a": 1}, "variance": 0.001}}
    found = model({"probabilities": {"yes": 0.1}}).with_node("r", **node).posterior("r", {"a": "good"})
    normal = stats.norm(0.25, 0.001**0.5)
    assert found["z"] == pytest.approx(normal.sf(0.8) - normal.sf(1), rel=1e-6, abs=0)


@given(st.integers(0, 10**6))
def test_noisy_max_with_three_states_is_the_worst_of_independent_draws(seed):
    rng, states = np.random.default_rng(seed), ["fine", "slow", "lost"]
    alone = rng.dirichlet([3, 1, 1], 4)
    figures = [{"slow": row[1], "lost": row[2]} for row in alone.tolist()]
    table = {"leak": figures[0], "causes": {f"{name}=poor": own for name, own in zip("abc", figures[1:], strict=True)}}
    few = model({"probabilities": {"yes": 0.1}}).with_node("n", states=states[::-1], ranking=states, noisy_max=table)
    expected = np.zeros(3)
    for drawn in itertools.product(range(3), repeat=3):
        expected[max(drawn)] += alone[[0, 1, 3], drawn].prod()
    assert few.posterior("n", {"a": "poor", "b": "good", "c": "poor"})[states].tolist() == pytest.approx(expected)


def test_thirty_open_parents_are_exact():
    few, causes = wide("noisy_max", 30)
    assert few.hep() == pytest.approx(1 - 0.999 * np.prod(1 - 0.3 * causes))
    few, weights = wide("interpolate", 30)
    factors = 3000 ** (weights / weights.sum())
    assert few.hep() == pytest.approx(1e-4 * np.prod(0.7 + 0.3 * factors))
    assert few.posterior("p7", {"failed": "yes"})["poor"] == pytest.approx(0.3 * factors[7] / (0.7 + 0.3 * factors[7]))
    assert len(few.diagnose()) >= 30 and few.assess(samples=500).p95 > few.hep()
    assert len(few.advise(samples=200).questions) == 30


@pytest.mark.parametrize("kind", ["noisy_max", "interpolate"])
def test_the_chain_gives_what_pgmpy_gets_from_the_full_table(kind):
    few = wide(kind, 9)[0]
    evidence = {"p2": "poor", "p5": "good"}
    assert few.hep(evidence) == pytest.approx(marginal(few.network, "failed", evidence)["yes"])
    assert few.heps(pd.DataFrame([evidence, {}])).tolist() == pytest.approx([few.hep(evidence), few.hep()])


def test_a_table_too_large_to_write_out_is_refused_by_name(cli):
    wide("interpolate", 30)[0].save("wide.yaml")
    assert "table of failed" in cli.refuses("convert", "wide.yaml", "wide.bif")


def test_every_command_works(path, cli):
    hep = cli("hep", path, "hsi=poor")["hep"]
    assert hep == pytest.approx(marginal(cfmnet.load(path).network, "failed", {"hsi": "poor"})["yes"])
    assert "Noisy-MAX" in cli.text("show", path)
    assert cli("diagnose", path) and cli("advise", path, "--plot", "tornado.png")
    cli.text("draw", path, "-o", "few.svg")
    cli.text("report", path, "-o", "few.html")
    cli.text("reduce", path, "-o", "reduced.yaml")
    for name in ("few.xdsl", "few.net", "few.bif"):
        cli.text("convert", path, name)
        assert cli("hep", name, "hsi=poor", "--target", "failed=yes")["hep"] == pytest.approx(hep)
    assert cli("hep", "reduced.yaml", "hsi=poor")["hep"] == pytest.approx(hep)
    assert Path("tornado.png").stat().st_size > 5000
    study = {"format": 1, "tasks": {"t": {"model": path, "evidence": {"hsi": "poor"}}}, "events": {"e": {"any": ["t"]}}}
    assert cfmnet.load_study(study).evaluate().events.hep.tolist() == pytest.approx([hep])


def test_genies_noisy_max_nodes_stay_such(path, cli):
    cli.text("convert", path, "few.xdsl")
    assert '<noisymax id="attention"' in Path("few.xdsl").read_text()
    back = cfmnet.load("few.xdsl", target=("failed", "yes"))
    assert back.to_dict()["nodes"]["attention"]["noisy_max"]["leak"] == pytest.approx(0.01)
    few = wide("noisy_max", 30)[0]
    few.save("wide.xdsl")
    assert cfmnet.load("wide.xdsl", target=("failed", "yes")).hep() == pytest.approx(few.hep())


def test_the_table_is_the_mean_of_the_experts_and_each_draw_follows_one():
    experts = {
        "first": {"best": 1e-4, "worst": 0.01, "weights": {"a": 1, "b": 1}},
        "second": {"best": 1e-2, "worst": 0.5, "weights": {"a": 3, "b": 1}, "weight": 3},
    }
    found = model({"interpolate": {"experts": experts}}).assess({"a": "poor", "b": "good"})
    own = [1e-3, 0.01 * 50**0.75]
    assert found.hep == pytest.approx(0.25 * own[0] + 0.75 * own[1])
    assert np.unique(found.samples.round(12)) == pytest.approx(own)
    assert np.mean(found.samples < 0.01) == pytest.approx(0.25, abs=0.02)


def test_an_interval_keeps_the_experts_error_factor_however_many_contexts_it_averages():
    names = [f"p{i}" for i in range(8)]
    table = {"best": lognormal(1e-3, 3), "worst": lognormal(0.05, 3), "weights": dict.fromkeys(names, 1)}
    found = model({"interpolate": table}, names).assess()
    assert 2 < found.error_factor < 3
    assert found.mean < found.hep  # The table is concave in its figures.


def test_a_survey_asks_for_the_few_numbers_and_fills_them_in(cli):
    blank = {name: factor() for name in "abc"} | {
        "lost": {"role": "cognitive", "ranking": ["no", "yes"], "parents": ["a", "b"], "noisy_max": {}},
        "failed": {"role": "target", "parents": ["lost", "c"], "interpolate": {}},
    }
    few = cfmnet.load({"format": 1, "nodes": blank})
    with pytest.raises(cfmnet.InputError, match="lacks numbers"):
        few.hep()
    survey = few.survey(experts=2)
    survey = survey[survey.node.str.contains(": ")].copy()
    assert len(survey) == 3 + 6 + 2 and survey.question.str.contains("best case").any()
    survey[survey.columns[-2]] = [0.01, 0.3, 0.2, 1e-4, 3e-4, 9e-4, 0.03, 0.1, 0.3, 2, 1]
    survey[survey.columns[-1]] = [0.02, 0.5, 0.1, 1e-3, 3e-3, 9e-3, 0.1, 0.2, 0.4, 1, 1]
    filled = few.elicit(survey, family="lognormal", output="filled.yaml", plot="experts.png")
    assert filled.posterior("lost", {"a": "poor", "b": "good"})["yes"] == pytest.approx((0.307 + 0.51) / 2)
    best = filled.assess({"lost": "no", "c": "good"})
    assert np.mean(best.samples < 9.5e-4) == pytest.approx(0.5, abs=0.02)
    assert cli("hep", "filled.yaml")["hep"] == filled.hep()


@pytest.mark.parametrize(
    ("old", "new", "line", "fix"),
    [
        ("states: [high, low], ranking: [low, high],", "states: [high, low],", 24, "Give workload a 'ranking'"),
        ("attention: 3", "attention: -3", 24, "Give 0 or more"),
        ("best: 1e-4", "best: 0.5", 22, "Swap or correct"),
        ("leak: 0.01", "leak: 1.5", 12, "1"),
        ("variance: 0.02", "variance: 0", 18, "such as 0.001"),
        ("workload=high: 0.3", "workload=hgh: 0.3", 13, "high"),
    ],
)
def test_bad_figures_name_the_line_and_the_fix(cli, old, new, line, fix):
    message = cli.refuses("hep", write("bad.yaml", MODEL.replace(old, new)))
    assert f"bad.yaml, line {line}" in message and fix in message


def test_show_warns_where_a_better_state_has_the_higher_hep(cli, path):
    (warning,) = cli("show", FAULTS / "models" / "against-ranking.yaml")["warnings"]
    assert "training=good" in warning and "training=poor" in warning
    assert not cli("show", path)["warnings"]
    assert cli.text("show", "spar-h-action").count("not monotone") == 1
