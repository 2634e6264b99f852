import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special, stats

import cfmnet
from tests import jags
from tests.quantify.variability.simulation import confounded_campaigns
from tests.support import CDM, FAULTS, needs, write

OTHER_SCENARIOS = FAULTS / "fitting" / "crews-ran-other-scenarios.csv"
EQUAL_CREWS = FAULTS / "fitting" / "equal-crews.csv"
HEADER = "crew,scenario,failures,trials\n"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("pooling", [("--by", "crew"), ("--ignore", "scenario")])
def test_a_pooled_column_that_differs_gets_a_warning(cli, pooling):
    warning = cli("variability", OTHER_SCENARIOS, *pooling)["warnings"][0]
    assert "'scenario' was pooled" in warning and "--adjust scenario" in warning


def test_no_warning_for_a_balanced_column_an_identifier_or_what_the_scenario_settles():
    log = pd.DataFrame({"crew": np.repeat(["a", "b"], 40), "shift": ["day", "night"] * 40, "run": range(80)})
    log["scenario"] = log["room"] = np.repeat(["x", "y", "x", "y"], [36, 4, 4, 36])
    log["failed"] = log["run"] % 3 == 0
    assert "pooled" not in str(cfmnet.variability(log, by="crew", adjust="scenario").warnings)


def test_a_crew_is_not_blamed_for_its_scenarios(cli):
    arguments = ["--adjust", "scenario", "--model", CDM, "--parameter", "poor_high_poor", "-o", "m.yaml"]
    result = cli("variability", OTHER_SCENARIOS, *arguments)
    assert result["check"]["p_value"] > 0.5
    for crew in result["groups"]:
        assert crew["ratio_p05"] < 1 < crew["ratio_p95"]
        assert (crew["ratio"], crew["mean"]) == approx((1, 51 / 200), rel=0.05)
    saved = cli("hep", "m.yaml", "hsi=poor", "workload=high", "training=poor")
    assert (saved["hep"], saved["p50"]) == approx((result["mean"], result["p50"]), rel=0.03)


def test_two_crews_in_one_scenario_give_the_hypergeometric_tail(cli):
    table = write("t.csv", HEADER + "a,x,2,20\nb,x,8,20\nb,y,9,10")
    exact = stats.fisher_exact([[2, 18], [8, 12]]).pvalue
    assert cli("variability", table, "--adjust", "scenario")["check"]["p_value"] == approx(exact, abs=0.006)


def test_crews_that_are_weak_in_different_scenarios_are_not_called_alike(cli):
    table = write("t.csv", HEADER + "a,x,2,50\na,y,20,50\nb,x,20,50\nb,y,2,50")
    assert "differ within some scenario" in cli("variability", table, "--adjust", "scenario")["check"]["verdict"]


@pytest.fixture
def quick_checks(monkeypatch):
    monkeypatch.setattr("cfmnet.quantify.variability.checks._MOST_CAMPAIGNS", 300)


@pytest.mark.parametrize("crews", [3, 20])
def test_the_check_keeps_its_level_under_confounding(quick_checks, crews):
    shares = confounded_campaigns(crews, 0, 200, draws=0)
    assert shares["adjusted check"] <= 0.08 and shares["pooled check"] > 0.9


@pytest.mark.parametrize(("crews", "campaigns", "power"), [(3, 20, 0.35), (20, 5, 0.95)])
@pytest.mark.slow
def test_a_real_difference_is_found_and_the_ratios_cover_it(quick_checks, crews, campaigns, power):
    shares = confounded_campaigns(crews, 1, campaigns, draws=400)
    assert shares["adjusted check"] > power and 0.8 < shares["ratios"] < 0.99


@needs("jags")
@pytest.mark.slow
def test_sparse_counts_against_jags():
    k, n = (
        np.array([[0, 1, 0], [0, 6, 1], [0, 2, 3], [0, 0, 0]]),
        np.array([[40, 5, 9], [4, 20, 9], [9, 5, 9], [9] * 3]),
    )
    crew, scenario = np.indices(k.shape).reshape(2, -1) + 1
    model = f"""
        common ~ dnorm({special.logit((k.sum() + 0.5) / (n.sum() + 1))}, 1 / 25); sigma ~ dunif(0, 5)
        for (s in 1:3) {{ a[s] ~ dnorm(common, 1 / 9) }}
        for (g in 1:5) {{
            z[g] ~ dnorm(0, 1); hep[g] <- inprod(mix, p[g, ])
            for (s in 1:3) {{ p[g, s] <- ilogit(a[s] + sigma * z[g]) }}
        }}
        for (i in 1:12) {{ k[i] ~ dbin(p[crew[i], scenario[i]], n[i]) }}
        new <- hep[5]; ratio <- hep[3] / mean(hep[1:4])"""
    columns = {"crew": crew, "scenario": scenario, "k": k.ravel(), "n": n.ravel()}
    data = "".join(f"{name} <- c{tuple(v.tolist())}\n" for name, v in (columns | {"mix": n.sum(0) / n.sum()}).items())
    new, ratio = jags.run(model, data, ["new", "ratio"], 20_000)
    table = pd.DataFrame(columns).rename(columns={"k": "failures", "n": "trials"})
    ours = cfmnet.variability(table, adjust="scenario")
    third = ours.groups[2]
    for draws, ends in (new, (ours.p05, ours.p50, ours.p95)), (ratio, (third.ratio_p05, third.ratio, third.ratio_p95)):
        low, median, high = (np.mean(draws < end) for end in ends)
        assert (low, high) == approx((0.05, 0.95), abs=0.025) and median == approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    ("rows", "arguments", "words"),
    [
        ("a,x,1,9\nb,y,5,9", [], "no two groups share a scenario"),
        ("a,x,1,9\nb,x,0,0\nb,y,5,9", [], "no two groups share a scenario"),
        ("a,x,1,9\nb,,5,9", [], "row 3, column 'scenario'"),
        ("a,x,1,9\nb,x,5,9", ["--by", "crew,scenario"], "cannot be compared within 'scenario'"),
        ("a,x,1,9\nb,x,5,9", ["--family", "beta"], "the family is logistic-normal"),
    ],
)
def test_refusals(cli, rows, arguments, words):
    assert words in cli.refuses("variability", write("t.csv", HEADER + rows), "--adjust", "scenario", *arguments)


def test_a_crew_that_shares_no_scenario_is_named(cli):
    result = cli("variability", write("t.csv", HEADER + "a,x,1,20\nb,x,2,20\nc,y,9,10"), "--adjust", "scenario")
    assert any("No scenario links crew=c" in warning for warning in result["warnings"])
    assert result["groups"][2]["ratio_p05"] < 1


def test_rare_failures_take_the_lognormal(cli):
    result = cli("variability", EQUAL_CREWS)
    assert result["family"] == "lognormal" and "family is lognormal" in result["notes"][0]
    assert result["mean"] == approx(0.01, rel=0.1) and result["error_factor"] < 2
    assert "the prior's" in result["notes"][1]
    assert cli("variability", EQUAL_CREWS, "--spread-bounds", "0,10")["family"] == "beta"
    assert "e+" not in cli.text("variability", EQUAL_CREWS, "--family", "beta")


def test_the_plot_names_and_sorts_the_crews():
    table = pd.DataFrame({"crew": ["a", "b", "c"], "failures": [5, 9, 1], "trials": 20})
    labels = [label.get_text() for label in cfmnet.variability(table).plot().axes[0].get_yticklabels()]
    assert [label[-11:].lower() for label in labels[3:]] == ["b (9 of 20)", "a (5 of 20)", "c (1 of 20)"]
