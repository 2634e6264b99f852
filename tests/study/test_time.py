import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

import cfmnet
from tests.support import small_study as study

pytestmark = pytest.mark.filterwarnings("ignore:t. The action is not feasible")
Z = stats.norm.ppf(0.95)


def chance(available, required):
    tasks = {"t": {"time": {"available": available, "required": required}}}
    return (
        cfmnet.load_study({"format": 1, "tasks": tasks, "events": {"e": {"any": ["t"]}}}).evaluate().tasks["hep"]["t"]
    )


def lognormal(median, factor):
    return {"median": median, "error_factor": factor}


def test_the_reference_values_with_margin_and_timeline(cli):
    steps = "{cue: 10, diagnose: {median: 8, error_factor: 2}, act: {mean: 12, sd: 3}}"
    path = study(f"t: {{time: {{unit: minutes, available: 45, required: {steps}}}}}", "e: {any: [t]}")
    found = cli("study", path)
    assert found["events"]["e"]["mean"] == approx(0.00914021, rel=1e-5) and not found["warnings"]
    assert found["tasks"]["t"]["margin"] == approx(23 - 8 * math.exp((math.log(2) / Z) ** 2 / 2))
    assert [step["start"] for step in found["tasks"]["t"]["time"]["required"]] == approx([0, 10, 18.743], abs=1e-3)
    assert "Its margin is 14.26 minutes" in cli.text("study", path)
    assert chance(lognormal(45, 1.5), lognormal(20, 2)) == approx(0.0483529, rel=1e-5)


@settings(max_examples=40)
@given(st.floats(1.0001, 30), st.floats(1.0001, 30), st.floats(-3, 5.7), st.booleans())
def test_one_lognormal_against_its_closed_form(one, other, z, is_fixed):
    sigma = math.hypot(math.log(one), 0 if is_fixed else math.log(other)) / Z
    median = 0.01 * math.exp(z * sigma)
    assert chance(median if is_fixed else lognormal(median, other), lognormal(0.01, one)) == approx(
        stats.norm.sf(z), rel=2e-4
    )


@pytest.mark.parametrize("available", [20, 45, 90, 160, 400])
@pytest.mark.parametrize("second", [stats.norm(12, 3), stats.lognorm(math.log(3) / Z, scale=8)])
def test_a_sum_against_numerical_integration(available, second):
    sigma = math.log(2.5) / Z
    edge = math.log(available / 8) / sigma
    exact = integrate.quad(
        lambda z: stats.norm.pdf(z) * second.sf(available - 8 * math.exp(sigma * z)),
        -9,
        12,
        points=[0, edge - 0.3, edge - 0.1, edge],
        epsabs=0,
        epsrel=1e-7,
        limit=200,
    )[0]
    given = {"mean": 12, "sd": 3} if second.dist.name == "norm" else lognormal(8, 3)
    assert chance(available, {"a": lognormal(8, 2.5), "b": given}) == approx(exact, rel=2e-4)


@pytest.mark.parametrize("median", [15, 30, 200])
def test_normal_and_fixed_times_against_a_lognormal_window(median):
    window = stats.lognorm(math.log(2) / Z, scale=median)
    exact = integrate.quad(lambda t: stats.norm.pdf(t, 15, 2) * window.cdf(t), 0, 40, epsabs=0, points=[15])[0]
    assert chance(lognormal(median, 2), {"a": 5, "b": {"mean": 10, "sd": 2}}) == approx(exact, rel=2e-4)
    assert chance(lognormal(median, 2), 15) == approx(window.cdf(15))


def test_every_form_of_a_time():
    assert chance({"mean": 30, "sd": 4}, {"mean": 20, "sd": 3}) == approx(stats.norm.sf(2))
    assert chance(40, {"p05": 10, "p95": 40}) == approx(0.05, rel=1e-5)
    assert chance(40, {"p05": 10, "p95": 40, "family": "normal"}) == approx(0.05)
    by_moments = stats.lognorm(math.sqrt(math.log(1.25)), scale=10 / math.sqrt(1.25))
    assert chance(30, {"mean": 10, "sd": 5, "family": "lognormal"}) == approx(by_moments.sf(30), rel=1e-5)
    assert (chance(0.3, {"a": 0.1, "b": 0.2}), chance(0, 0)) == (0, 0)


def test_what_is_not_feasible_or_counted_twice_gets_a_warning(cli):
    tasks = "t: {time: {available: 20, required: 25}}, r: {model: spar-h-action, evidence: {available_time: extra}}"
    found = cli("study", study(tasks, "e: {any: [t, r]}, f: {any: [r]}"))
    assert (found["tasks"]["t"]["hep"], found["tasks"]["t"]["margin"]) == (1, -5)
    assert [warning[:36] for warning in found["warnings"]] == [
        "t: The action is not feasible even a",
        "e counts the available time twice: i",
    ]
    wide = study("t: {time: {available: 50, required: {mean: 5, sd: 9}}}", "e: {any: [t]}")
    assert "negative in 29 %" in cli("study", wide)["warnings"][0]


@pytest.mark.parametrize(
    ("time", "words"),
    [
        ("available: -5, required: 3", "negative"),
        ("available: 5, required: {a: 1, b: {mean: 2, sd: -1}}", "negative"),
        ("available: 5, required: {p05: 4, p95: 2}", "not above p05"),
        ("available: 5, required: {median: 4}", "cannot be made from median"),
        ("available: 5, required: {median: 4, error_facter: 2}", "error_factor"),
        ("available: 5, required: {median: 0, error_factor: 2}", "above 0"),
        ("available: 5 min, required: 3", "must be a number"),
        ("available: 5", "needs both"),
    ],
)
def test_a_bad_time_names_its_line(cli, time, words):
    message = cli.refuses("study", study(f"t: {{time: {{{time}}}}}", "e: {any: [t]}"), "-o", "out.csv")
    assert "s.yaml, line 2:" in message and words in message
