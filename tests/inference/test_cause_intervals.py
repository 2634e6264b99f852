"""The intervals of a diagnosis, against Bayes' rule on draws that SciPy makes. The models are synthetic."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cfmnet
from tests.support import write

pytestmark = pytest.mark.filterwarnings("ignore:The interval takes as exact")
DRAWS = 200_000
SHAPES = {"calm": (2, 60), "tense": (3, 12)}
MODEL = """\
format: 1
nodes:
  night: {role: question, probabilities: {yes: 0.3, no: 0.7}}
  stress:
    states: [low, high]
    rows:
      - {when: {night: yes}, probabilities: {low: 0.4, high: 0.6}}
      - {when: {night: no}, probabilities: {low: 0.9, high: 0.1}}
  error:
    role: target
    branches:
      - {when: {stress: low}, hep: calm}
      - {when: {stress: high}, hep: tense}
parameters:
  calm: {alpha: 2, beta: 60}
  tense: {alpha: 3, beta: 12}
"""
STUDY = """\
format: 1
study: Twice
shared: [night, stress]
tasks:
  first: {model: m.yaml}
  second: {model: m.yaml}
  other: {hep: 0.01}
events:
  both: {all: [first, second]%s}
  either: {any: [both, other]}
"""


@pytest.fixture
def model():
    write("m.yaml", MODEL)
    return cfmnet.load("m.yaml")


def drawn(shapes=SHAPES):
    rng = np.random.default_rng(1)
    return [stats.beta(*shapes[name]).rvs(DRAWS, random_state=rng) for name in ("calm", "tense")]


def assert_interval(causes, node, state, with_it, without_it):
    """The two are the joint probabilities of a failure, draw by draw."""
    row = causes.set_index(["node", "state"]).loc[node, state]
    assert [row.p05, row.p95] == pytest.approx(np.quantile(with_it / (with_it + without_it), [0.05, 0.95]), abs=0.01)


def test_a_cause_and_its_parent(model):
    (calm, tense), causes = drawn(), model.diagnose(intervals=True, samples=40_000)
    assert_interval(causes, "stress", "high", 0.25 * tense, 0.75 * calm)
    assert_interval(causes, "night", "yes", 0.3 * (0.4 * calm + 0.6 * tense), 0.7 * (0.9 * calm + 0.1 * tense))
    assert causes.drop(columns=["p05", "p95"]).equals(model.diagnose({"error": "yes"}))


def test_a_failure_moves_an_unsure_answer_in_each_draw(model):
    calm, tense = drawn()
    causes = model.diagnose({"stress": {"high": 0.1, "low": 0.9}}, intervals=True, samples=40_000)
    assert_interval(causes, "stress", "high", 0.1 * tense, 0.9 * calm)
    low, high = 0.9 * calm, 0.1 * tense
    at_night = low * 0.12 / 0.75 + high * 0.18 / 0.25
    assert_interval(causes, "night", "yes", at_night, low + high - at_night)


def test_a_learned_model_is_drawn_from_its_posterior(model):
    learned = model.learn(pd.DataFrame({"stress": ["low", "high"], "failures": [6, 1], "trials": [40, 30]}))
    calm, tense = drawn({"calm": (8, 94), "tense": (4, 41)})
    assert_interval(learned.diagnose(intervals=True, samples=40_000), "stress", "high", 0.25 * tense, 0.75 * calm)


def test_a_fitted_model_agrees_with_the_draws_of_its_own_heps():
    counts = pd.DataFrame({"stress": ["low", "high"], "failures": [2, 9], "trials": [150, 50]})
    fitted = cfmnet.fit(counts, prior="flat")
    result = fitted.explain(intervals=True, samples=40_000)
    calm, tense = (fitted.assess({"stress": state}, samples=40_000).samples for state in ("low", "high"))
    share = fitted.posterior("stress")["high"]
    assert_interval(result.causes, "stress", "high", share * tense, (1 - share) * calm)


@pytest.mark.parametrize("floor", ["", ", floor: 0.5"])
def test_an_events_tasks_share_each_draw_and_its_own_floor_is_no_cause(model, floor):
    write("s.yaml", STUDY % floor)
    (calm, tense), causes = drawn(), cfmnet.load_study("s.yaml").explain("both", intervals=True, samples=40_000).causes
    assert_interval(causes, "stress", "high", 0.25 * tense**2, 0.75 * calm**2)


def test_a_members_floor_leaves_no_intervals_and_says_so(model, cli):
    write("s.yaml", STUDY % ", floor: 0.5")
    result = cli("diagnose", "s.yaml", "--event", "either", "--intervals")
    assert {cause["p05"] for cause in result["causes"]} == {None}
    assert any("no intervals: the floor of both" in note for note in result["notes"])


def test_point_values_give_no_intervals(model):
    write("p.yaml", MODEL.split("parameters:")[0].replace("calm", "0.01").replace("tense", "0.1"))
    points = cfmnet.load("p.yaml")
    with pytest.warns(UserWarning, match="no intervals"):
        assert points.diagnose(intervals=True).p95.isna().all()


def test_a_posterior_that_no_draw_moves_is_named(model):
    result = model.explain({"stress": "high"}, intervals=True)
    assert list(result.causes.p05) == pytest.approx(list(result.causes.p95))
    assert any("do not move the posterior" in note for note in result.notes)
    assert not any("outside" in note for note in result.notes)


def test_a_posterior_outside_its_interval_is_named(model):
    result = model.with_parameter("tense", alpha=0.002, beta=1).explain(intervals=True)
    row = result.causes.set_index(["node", "state"]).loc["stress", "high"]
    assert row.posterior > row.p95
    assert any("outside its interval" in note and "stress" in note for note in result.notes)
