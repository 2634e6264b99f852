import math
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

import cfmnet
from tests.retracing import agrees, evaluate, parse, retrace
from tests.support import FAULTS
from tests.support import small_study as study

pytestmark = pytest.mark.filterwarnings("ignore:.*(not feasible|exactly 0)")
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


def test_figures_of_a_distribution_are_not_read_as_steps(cli):
    assert "line 4: 'min', 'mode', 'max' name" in cli.refuses("study", FAULTS / "studies" / "time-triangular.yaml")
    message = cli.refuses("study", FAULTS / "studies" / "time-mu-sigma.yaml")
    median, factor = re.search(r"line 4: .*\{median: (\S+), error_factor: (\S+)\}", message).groups()
    assert chance(30, lognormal(median, factor)) == approx(stats.lognorm(0.5, scale=math.exp(3)).sf(30), rel=1e-4)


@pytest.mark.parametrize(
    "keys",
    [
        "Mean SD",
        "MU Sigma",
        "μ σ",
        "low high",
        "lower_bound upper_bound",
        "avg stdev",
        "average std_dev",
        "stdDev",
        "variance",
        "EF",
        "ErrorFactor",
        "shape scale",
        "alpha beta",
        "p10 p50 p90",
        "P05 P95",
        "q05 q95",
        "5% 95%",
        "0.05 0.95",
        "10 50 90",
        "95th_percentile",
        "t50 t95",
        "distribution",
        "lognormal",
        "meanlog sdlog",
        "log_mean",
        "mu_ln",
        "t_min t_max",
        "tmax",
        "max_time",
        "most_likely",
        "best_case",
        "optimistic pessimistic",
        "medain eror_factor",
        "walk sigma",
        "walk mean",
        "walk max",
        "act act_sd",
        "act_min act_max",
    ],
)
def test_a_figure_by_any_name_is_refused_at_every_level(keys):
    figures = dict.fromkeys(keys.split(), 3)
    for available, required in [(30, figures), (figures, 5), (30, {"walk": 2, "act": figures})]:
        with pytest.raises(cfmnet.InputError, match=r"figure.*(Give a number|If they are those of the logarithm)"):
            chance(available, required)


@pytest.mark.parametrize(
    "steps",
    [
        "cue diagnose act delay travel",
        "a b c",
        "1 2 3",
        "10 20 30",
        "t1 t2",
        "p1 p2",
        "step_50 step_95",
        "t_cog t_exe t_delay",
        "lower_rods raise_level mode_switch",
        "start_high_pressure start_low_pressure",
        "walk_min act_min",
        "start_sd_cooling",
        "log time",
        "don_ppe meet media_call",
        "first_step required",
        "to_the_pump",
        "Öffnen 移動",
    ],
)
def test_ordinary_names_are_steps(steps):
    names = steps.split()
    assert chance({"mean": 3 * len(names) + 1, "sd": 1}, dict.fromkeys(names, 3)) == approx(stats.norm.sf(1))


def printed(cli, available, required):
    """The task's part of the report, and its HEP."""
    path = study(f"t: {{time: {{available: {available}, required: {required}}}}}", "e: {any: [t]}")
    hep = cli("study", path)["tasks"]["t"]["hep"]
    cli("report", path, "-o", "r.html")
    page = parse(Path("r.html").read_text(encoding="utf-8"))
    return [part for part in page.all() if part.all("table", "timeline") and part.all("table", "arithmetic")][-1], hep


@pytest.mark.parametrize(
    ("available", "required", "equations"),
    [
        ("{mean: 30, sd: 4}", "{cue: 2, act: {p05: 12, p95: 24, family: normal}}", 4),
        ("45", "{cue: 10, act: {median: 12, error_factor: 2}}", 6),
        ("{p05: 20, p95: 60}", "{cue: 10, act: 8}", 6),
        ("{mean: 0.9, error_factor: 1.5}", "{mean: 0.4, sd: 0.2, family: lognormal}", 6),
    ],
)
def test_a_closed_form_is_retraced_from_the_report(cli, available, required, equations):
    task, hep = printed(cli, available, required)
    results = retrace(task.one("table", "arithmetic"))
    assert len(results) == equations and agrees(hep, results[-1])
    assert "independent" in task.text and "convol" not in task.text


@pytest.mark.parametrize(
    ("available", "required", "within"),
    [
        ("45", "{cue: 10, diagnose: {median: 8, error_factor: 2}, act: {mean: 12, sd: 3}}", 0.01),
        ("{mean: 40, sd: 8}", "{diagnose: {median: 8, error_factor: 1.3}, act: {mean: 12, sd: 3}}", 0.01),
        ("{median: 45, error_factor: 2}", "{cue: 5, act: {mean: 12, sd: 2}}", 0.01),
        ("{median: 45, error_factor: 1.2}", "{cue: 5, act: {median: 12, error_factor: 3}}", 0.01),
        ("30", "{a: {median: 8, error_factor: 3}, b: {median: 6, error_factor: 2.5}}", 0.1),
        ("60", "{a: {median: 8, error_factor: 3}, b: {median: 6, error_factor: 2}, c: {mean: 9, sd: 2}}", 0.05),
        ("{mean: 50, sd: 8}", "{a: {median: 18, error_factor: 1.5}, b: {median: 3, error_factor: 2}}", 0.05),
    ],
)
def test_a_convolution_is_checked_from_the_report(cli, available, required, within):
    task, hep = printed(cli, available, required)
    assert len(retrace(task)) > 3 and "convolved numerically" in task.text
    time, formula = re.search(r"to t = (.*), at the 7 points .* with p = (Φ.*? / [\d.]+\))", task.text).groups()
    rows = [row[1:] for row in task.one("table", "quadrature").rows]
    total = 0
    for u, t, p, weight in zip(*rows, strict=True):
        assert agrees(evaluate(time.replace("u", f"({u})")), t)
        try:
            assert agrees(evaluate(re.sub(r"\bt\b", f"({t})", formula)), p, rel=2e-3)
        except ValueError:
            assert f"or with {p} where there is no logarithm" in task.text
        total += float(weight) * float(p)
    assert agrees(total, task.one("p", "check").one("b").text, rel=1e-3) and total == approx(hep, rel=within)


@pytest.mark.parametrize(
    ("available", "required", "words"),
    [
        ("30", "{a: 10, b: 5}", "fit into the time available, so it is 0"),
        ("10", "{a: 10, b: {median: 5, error_factor: 2}}", "No time is left for the uncertain steps, so it is 1"),
        ("3000", "{median: 5, error_factor: 2}", "the numerical method that the study uses gives 0"),
    ],
)
def test_the_report_says_why_a_time_analysis_gives_0_or_1(cli, available, required, words):
    task, hep = printed(cli, available, required)
    assert words in task.text and hep == int(words[-1])
