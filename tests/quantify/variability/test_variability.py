import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special, stats

import cfmnet
from tests import jags
from tests.support import CDM, DATA, needs, write

CREWS = DATA / "crew-patterns.csv"
KEYS = ("mean", "p05", "p50", "p95")
SEVEN = [0, 0, 1, 2, 8, 3, 1], [1, 6, 2, 4, 9, 3, 2]
EXACT = {
    "beta": (0.513, 0.0503, 0.520, 0.950),
    "lognormal": (0.344, 0.0080, 0.286, 0.874),
    "logistic-normal": (0.496, 0.0036, 0.497, 0.995),
}
EXTREMES = {
    "rare": ([1, 0, 2, 1], [100_000] * 4),
    "large": ([900, 1500, 3000], [100_000] * 3),
    "no failure": ([0, 0, 0], [10, 20, 1000]),
    "all failures": ([5, 9, 30], [5, 9, 30]),
}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def counts(failures, trials):
    return pd.DataFrame({"failures": failures, "trials": trials})


def figures(one):
    return [getattr(one, key) for key in KEYS]


@pytest.mark.parametrize("family", EXACT)
def test_the_case_study(cli, family):
    found = cli("variability", CREWS, "--family", family, "--plot", "fig5.png")
    assert [found[key] for key in KEYS] == approx(EXACT[family], rel=0.013)
    assert ([g["failures"] for g in found["groups"]], [g["trials"] for g in found["groups"]]) == SEVEN
    assert found["warnings"] == [] and "does not fit" in found["check"]["verdict"]


def test_the_other_models_beside_it(cli):
    found = cli("variability", CREWS)
    assert [found["lumped"][key] for key in KEYS] == approx([16 / 29, *stats.beta(16, 13).ppf([0.05, 0.5, 0.95])])
    assert (found["no_aggregation"]["p05"], found["no_aggregation"]["p95"]) == approx((0.089, 0.968), abs=5e-4)
    assert found["crew_types"][4]["p05"] == approx(stats.beta(9, 2).ppf(0.05))
    assert cfmnet.variability(counts([0, 2, 1, 12], [7, 4, 2, 14])).p05 == approx(0.0196, abs=5e-5)
    assert [g["trials"] for g in cli("variability", CREWS, "--by", "progress")["groups"]] == [13, 14]


def dense_grid(family, failures, trials):
    """A new group's and the first group's CDF and mean, by brute force on fixed grids."""
    k, n = np.array(failures)[:, None], np.array(trials)[:, None]
    top = 0 if family == "lognormal" else 16 if family == "beta" else -special.logit(1e-5)
    edges = np.linspace(special.logit(1e-5), top, 401) if top else np.log(1e-5) * np.linspace(1, 0, 401) ** 2
    location, u = (axis.ravel() for axis in np.meshgrid((edges[1:] + edges[:-1]) / 2, (np.arange(80) + 0.5) / 80))
    width = np.tile(np.diff(edges), 80)
    if family == "beta":
        mean, size = special.expit(location), 10 * u**3
        a, b = mean * size, (1 - mean) * size
        weight = special.softmax(
            (special.betaln(a + k, b + (n - k)) - special.betaln(a, b)).sum(axis=0) + np.log(mean * (1 - mean) * u**2)
        )
        pairs = [stats.beta(a, b), stats.beta(a + k[0], b + (n[0] - k[0]))]
        return [(lambda p, one=one: weight @ one.cdf(p), weight @ one.mean()) for one in pairs]
    bulk = np.log((k + 0.5) / (n + 1)) if family == "lognormal" else special.logit((k + 0.5) / (n + 1))
    x = np.concatenate(
        [np.linspace(-45, 45 if top else 0, 700), (bulk + np.linspace(-6, 6, 90) / np.sqrt(k + 1)).ravel()]
    )
    x = np.unique(x if top else np.concatenate([x[x <= 0], -np.geomspace(1e-3, 2, 200)]))
    unscale = special.expit if top else np.exp
    cells = np.diff(special.ndtr((x[:, None] - location) / (5 * u**2)), axis=0)
    cells /= cells.sum(axis=0)
    p = unscale((x[1:] + x[:-1]) / 2)
    likelihood = stats.binom.pmf(k, n, p)
    evidence = np.maximum(likelihood @ cells, 1e-300)
    weight = special.softmax(np.log(evidence).sum(axis=0) + np.log(width * u))
    masses = [cells @ weight, likelihood[0] * (cells @ (weight / evidence[0]))]
    return [(lambda q, m=m: np.interp(q, unscale(x[1:]), m.cumsum()), m @ p) for m in masses]


@pytest.mark.parametrize("family", EXACT)
@pytest.mark.parametrize("case", EXTREMES)
def test_extreme_counts_within_one_per_cent_of_a_dense_grid(family, case):
    found = cfmnet.variability(counts(*EXTREMES[case]), family)
    for ours, (cdf, mean) in zip((found, found.groups[0]), dense_grid(family, *EXTREMES[case]), strict=True):
        assert ours.mean == approx(mean, rel=0.01)
        for level, value in zip((0.05, 0.5, 0.95), figures(ours)[1:], strict=True):
            # A percentile of 1e-100 moves by more than 1 % with the grid's own error, hence the margin in level.
            assert cdf(0.99 * value) - 1e-4 <= level <= cdf(min(1.01 * value, 1)) + 1e-4 or value == 0


@needs("jags")
@pytest.mark.parametrize("family", EXACT)
@pytest.mark.parametrize(
    "data", [SEVEN, ([3, 4, 4], [100, 60, 40]), EXTREMES["large"]], ids=["seven", "slides", "large"]
)
@pytest.mark.slow
def test_against_jags(family, data):
    found = cfmnet.variability(counts(*data), family)
    for ours, draws in zip((found, found.groups[0]), jags.draws(family, *data, 60_000), strict=True):
        checks = np.array(
            [draws - ours.mean, *((draws < getattr(ours, f"p{level:02}")) - level / 100 for level in (5, 50, 95))]
        )
        batches = checks.reshape(4, 20, -1).mean(axis=2)
        assert (abs(batches.mean(axis=1)) < 4.5 * batches.std(axis=1, ddof=1) / np.sqrt(20)).all()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (([3, 4, 4], [100, 60, 40]), "upper bound of the concentration, 10"),
        (EXTREMES["rare"], "above what any group's own counts allow"),
        (EXTREMES["no failure"], "No trial failed"),
        (([0, 1, 1], [1, 1, 1]), "say nothing about the spread"),
    ],
)
def test_a_warning_where_the_prior_decides(data, words):
    with pytest.warns(UserWarning, match=words):
        cfmnet.variability(counts(*data), "beta")


def test_the_user_can_widen_the_bounds(cli):
    table = write("t.csv", "failures,trials\n3,100\n4,60\n4,40\n")
    assert cli("variability", table, "--family", "beta")["mean"] == approx(0.148, abs=5e-4)
    found = cli("variability", table, "--spread-bounds", "0,1000")
    assert found["mean"] == approx(12 / 202, rel=0.1) and "fits the counts" in found["check"]["verdict"]


def test_the_result_reaches_a_models_percentiles(cli):
    found = cli(
        "variability", CREWS, "--family", "lognormal", "--model", CDM, "--parameter", "poor_high_poor", "-o", "m.yaml"
    )
    hep = cli("hep", "m.yaml", "hsi=poor", "workload=high", "training=poor", "--samples", 500_000)
    assert [hep[key] for key in ("hep", *KEYS[1:])] == approx([found[key] for key in KEYS], rel=0.025)


def test_saving_for_another_tool_warns_of_stand_in_tables(cli):
    cli("convert", write("t.csv", "hsi,hep\npoor,0.1\ngood,0.01\n"), "tree.yaml")
    found = cli("variability", CREWS, "--model", "tree.yaml", "--parameter", "hsi=poor", "-o", "m.xdsl")
    assert any("no frequencies or numbers for hsi" in warning for warning in found["warnings"])


@pytest.mark.slow
def test_planning_agrees_with_analysing_simulated_campaigns(cli, monkeypatch):
    monkeypatch.setattr("cfmnet.core.progress.PATIENCE", 0)
    arguments = ["variability", "--plan", "--median", 0.05, "--error-factor", 3, "--within", 5, "--repetitions", 10]
    assert "Simulating 10 repetitions, " in cli.text(*arguments, "--plot", "plan.png")
    [plan] = cli(*arguments)["plans"]
    rng = np.random.default_rng(1)
    heps = np.minimum(rng.lognormal(np.log(0.05), np.log(3) / 1.645, (9, plan["tasks"])), 1)
    factors = [cfmnet.variability(counts(rng.binomial(10, row), 10), "lognormal").error_factor for row in heps]
    assert sorted(factors)[1] < plan["steps"][-1]["error_factor"] <= 5 < plan["steps"][-2]["error_factor"]
    assert plan["steps"][-1]["error_factor"] < sorted(factors)[-2]


def test_no_campaign_beats_the_true_variability(cli):
    found = cli("variability", "--plan", "--median", 0.1, "--error-factor", 5, "--within", 3, "--repetitions", 10)
    assert found["plans"][0]["tasks"] is None and found["plans"][0]["tasks_for_median"] < 50


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("kind,failures,trials\na,1,5\na,2,5", "Only the lumped HEP can be computed: 0.333"),
        ("kind,failed\n", "empty"),
        ("kind,style,failed\na,x,no\nb,,yes", "row 3, column 'style': The crew's category is missing"),
        ("failures,trials\n1,2\n3,2", "row 3"),
    ],
)
def test_refusals(cli, table, words):
    assert words in cli.refuses("variability", write("t.csv", table), "--plot", "p.png")


def test_the_papers_tails_with_a_cut_beta(cli):
    found = cli("variability", DATA / "crew-patterns.csv", "--truncate", 1e-5)
    assert [found[word] for word in ("mean", "p05", "p50", "p95")] == approx([0.512, 0.0405, 0.519, 0.959], rel=2e-3)
    assert found["groups"][1]["p05"] == approx(0.0036, rel=0.01)
    assert "beta family" in cli.refuses(
        "variability", DATA / "crew-patterns.csv", "--truncate", 0.01, "--family", "lognormal"
    )


@pytest.mark.parametrize("failures", [[0, 0, 0], [1, 0, 30], [1000, 1000, 1000]])
def test_a_cut_beta_stays_within_its_cut(failures):
    found = cfmnet.variability(pd.DataFrame({"failures": failures, "trials": 1000}), truncate=1e-3)
    assert 0.999e-3 <= found.p05 < found.p95 <= 0.9991 and 1e-3 < found.mean < 0.999
