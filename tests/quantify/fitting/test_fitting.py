from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import cfmnet
from cfmnet.quantify.fitting.pooling import pooled_prior
from tests.support import FAULTS, ROOT, SACADA, SHARED, marginal, needs_shared, write

COUNTS = "board,noisy,failures,trials\ndark,no,1,12\nbusy,no,1,13\nbusy,yes,2,13\n,no,0,4\n"
TOTALS = dict(
    zip(SACADA, [(61, 13, 2099), (95, 17, 2198), (116, 28, 2613), (147, 32, 6019), (159, 59, 5167)], strict=True)
)


def test_the_flat_prior_gives_nelsons_figures_and_warns(cli):
    assert "near zero" in cli("fit", write("c.csv", COUNTS), "-o", "m.yaml", "--prior", "flat")["warnings"][0]
    heps = [one["hep"] for one in cli("hep", "m.yaml", "--cases", "c.csv")["cases"]]
    assert heps == approx([0.083327, 0.076918, 0.153835, 1.4246e-6], rel=4e-5)


def test_contexts_are_weighed_as_seen_and_an_unseen_one_says_so(cli):
    cli("fit", write("c.csv", COUNTS), "-o", "m.yaml", "--prior-hep", 0.1, "--experience", 10)
    found = cli("hep", "m.yaml", "noisy=no")
    assert found["hep"] == approx((12 * 2 / 22 + 13 * 2 / 23 + 4 * 1 / 14) / 29)
    assert (found["contexts"], found["failures"], found["trials"], found["unseen"]) == (3, 2, 29, False)
    found = cli("hep", "m.yaml", "board=dark", "noisy=yes")
    assert found["hep"] == approx(0.1) and found["unseen"] and "unseen" in found["notes"][0]
    assert found["p95"] == approx(stats.beta(1, 9).ppf(0.95), rel=0.03)


def test_independent_factors_with_the_users_frequencies(cli):
    shares = write("f.csv", "node,state,frequency\nboard,dark,60%\nboard,busy,35%\nnoisy,yes,0.2\n")
    cli(
        "fit",
        write("c.csv", COUNTS),
        "-o",
        "m.yaml",
        "--prior-hep",
        0.1,
        "--experience",
        10,
        "--independent",
        "--frequencies",
        shares,
    )
    expected = 0.8 * (0.6 * 2 / 22 + 0.35 * 2 / 23 + 0.05 / 14) + 0.2 * (0.35 * 3 / 23 + 0.65 * 0.1)
    assert cli("hep", "m.yaml")["hep"] == approx(expected)
    assert marginal(cfmnet.load("m.yaml").network, "failed")["yes"] == approx(expected)


def test_states_identifiers_and_one_row_a_trial(cli):
    table = write("c.csv", "Crew,Board Status,noisy,failed\nA,Dark,N,no\nB,dark,N,yes\nC,,N,no\n")
    assert "--ignore crew" in cli("fit", table, "-o", "m.yaml")["warnings"][0]
    found = cli("fit", table, "-o", "m.yaml", "--ignore", "crew")
    assert (found["contexts"], found["failures"], found["trials"]) == (2, 1, 3)
    states = {node["name"]: node["states"] for node in cli("show", "m.yaml")["nodes"]}
    assert states == {"board_status": ["dark", "unspecified"], "noisy": ["yes", "no"], "failed": ["yes", "no"]}


def test_spellings_of_one_state_are_one_context(cli):
    table = write("c.csv", "board,failed\nSaturé,no\nsature\u0301,no\nsaturé.,yes\n")
    assert cli("fit", table, "-o", "m.yaml")["contexts"] == 1


def test_pooling_agrees_with_maximum_likelihood_where_data_are_plenty():
    rng = np.random.default_rng(0)
    trials = rng.integers(20, 400, 2000)
    failures = rng.binomial(trials, rng.beta(1.5, 60, 2000))
    best = np.exp(
        optimize.minimize(
            lambda x: -stats.betabinom.logpmf(failures, trials, *np.exp(x)).sum(), [0, 4], method="Nelder-Mead"
        ).x
    )
    assert pooled_prior(failures, trials) == approx((best[0] / best.sum(), best.sum()), rel=0.01)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("failures", "trials", "low", "high"),
    [
        ([0, 0, 0], [100, 200, 300], 2e-4, 3e-3),
        ([3], [100], 0.025, 0.04),
        ([5] * 20, [500] * 20, 0.0099, 0.0102),
        ([9, 9], [9, 9], 0.9, 1),
    ],
    ids=["no failure", "one context", "no spread", "all failures"],
)
@pytest.mark.parametrize("prior", ["pooled", "effects"])
def test_pooling_at_the_edges(failures, trials, low, high, prior):
    model = cfmnet.fit(
        pd.DataFrame({"kind": [f"k{i}" for i in range(len(trials))], "failures": failures, "trials": trials}),
        prior=prior,
    )
    spread = model.uncertainty({"kind": "k0"})
    assert low < model.hep({"kind": "k0"}) < high
    assert 0 < spread.p05 < spread.p95 <= 1 and spread.error_factor > 1.02


def test_an_interval_that_leans_on_the_pooled_prior_says_so():
    counts = pd.DataFrame(
        {"a": np.arange(60) % 6, "b": np.arange(60) // 6, "failures": np.arange(60) % 4 == 0, "trials": 10}
    )
    model = cfmnet.fit(counts.astype(int), prior="pooled")
    assert "takes the contexts' common prior as known" in model.notes()[-1]
    assert len(model.notes({"a": 0, "b": 0})) == 1


def test_a_plant_adds_its_own_counts_and_a_new_context(cli):
    cli("fit", write("c.csv", COUNTS), "-o", "m.yaml", "--prior-hep", 0.1, "--experience", 10)
    assert "its own fit" in cli.refuses("learn", "m.yaml", "c.csv", "-o", "plant.yaml")
    runs = write("runs.csv", "board,noisy,failures,trials\ndark,no,0,8\ndark,yes,2,5\n")
    updated = cli("learn", "m.yaml", runs, "-o", "plant.yaml")["updated"]
    assert [(one["prior"], one["posterior"]) for one in updated] == [approx((2 / 22, 2 / 30)), approx((0.1, 3 / 15))]
    found = cli("hep", "plant.yaml", "board=dark")
    assert (found["hep"], found["trials"]) == (approx((20 * 2 / 30 + 5 * 3 / 15) / 25), 25)


def test_records_with_an_unknown_factor_are_shared_among_the_matching_contexts(cli):
    cli("fit", write("c.csv", COUNTS), "-o", "before.yaml")
    cli("fit", write("c.csv", f"{COUNTS}busy,?,20,40\n"), "-o", "m.yaml")
    found = cli("hep", "m.yaml", "board=busy")
    assert found["hep"] > 2 * cli("hep", "before.yaml", "board=busy")["hep"]
    assert found["trials"] == 26 and "40 trials with an unknown factor" in " ".join(found["notes"])


@pytest.mark.parametrize("name", SACADA)
def test_the_bundled_models(cli, name):
    found = cli("hep", f"sacada-{name}")
    assert (found["contexts"], found["failures"], found["trials"]) == TOTALS[name]
    model, known = cfmnet.load(f"sacada-{name}"), {"workload": "concurrent"}
    network = model.network
    assert network.check_model()
    assert marginal(network, "failed", known)["yes"] == approx(model.hep(known))
    causes = model.diagnose(known).query("node == 'time_criticality'").set_index("state").posterior
    assert causes.to_dict() == approx(marginal(network, "time_criticality", known | {"failed": "yes"}))
    shown = cli("show", f"sacada-{name}")
    assert "Nuclear Regulatory Commission" in shown["source"] and len(shown["limits"]) == 5
    assert all(node["text"] for node in shown["nodes"])


@needs_shared
def test_the_documented_command_makes_the_bundled_models(cli):
    import shlex
    import subprocess

    script = ROOT / "scripts" / "fit-sacada-models.sh"
    echo = 'cfmnet() { printf "%q " "$@"; echo; }; source "$0" "$1" .'
    for line in subprocess.check_output(
        ["bash", "-c", echo, script, SHARED / "sacada" / "counts"], text=True
    ).splitlines():
        cli(*shlex.split(line))
    for name in SACADA:
        assert Path(f"sacada-{name}.yaml").read_text() == (ROOT / "models" / f"sacada-{name}.yaml").read_text()


@needs_shared
@pytest.mark.slow
def test_held_out_log_loss_on_the_real_counts(cli, monkeypatch):
    """One split moves all rules alike, so they are compared with each other. The benchmark runs twenty."""
    monkeypatch.setattr("cfmnet.quantify.fitting.pooling.SPLITS", 1)
    total = pd.DataFrame(
        cli("fit", SHARED / "sacada" / "counts" / f"{name}.csv", "--compare")["log_loss"] for name in SACADA
    ).sum()
    assert total["one_rate"] == approx(861, rel=0.01)
    assert total["flat"] == approx(1454, rel=0.1)
    assert max(total["pooled"], total["effects"]) < total["one_rate"] - 45
    assert total["effects"] == approx(total["pooled"], abs=20)


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        ("failures,trials\n1,2", [], "no column beside the counts"),
        ("board,failure,trials\ndark,1,2", [], "Is 'failure' a misspelling"),
        (COUNTS, ["--prior", "jeffreys"], "pooled or flat"),
        (COUNTS, ["--prior-hep", "2"], "between 0 and 1"),
        (COUNTS, ["--ignore", "bord"], "Did you mean 'board'"),
    ],
)
def test_refusals(cli, table, options, words):
    assert words in cli.refuses("fit", write("c.csv", table), "-o", "m.yaml", *options)


def test_each_case_comes_with_its_interval(cli):
    cli("fit", write("c.csv", COUNTS), "-o", "m.yaml", "--prior-hep", 0.1, "--experience", 10)
    table = write("cases.csv", "board,noisy\nbusy,yes\nbusy,?\ndark,yes\nbusy,yes\n")
    seen, partial, unseen, again = cli("hep", "m.yaml", "--cases", table, "--samples", 100_000)["cases"]
    for case, truth in ((seen, stats.beta(1 + 2, 9 + 11)), (unseen, stats.beta(1, 9))):
        assert [case["p05"], case["p50"], case["p95"]] == approx(truth.ppf([0.05, 0.5, 0.95]), rel=0.03)
    assert again == seen and partial["p95"] == approx(cli("hep", "m.yaml", "board=busy", "--samples", 100_000)["p95"])
    assert "p05" not in cli("hep", "m.yaml", "--cases", table, "--no-intervals")["cases"][0]


def test_a_note_on_the_interval_stands_only_beside_one(cli):
    cli("fit", FAULTS / "tables" / "tenfold-effect.csv", "--prior", "pooled", "-o", "m.yaml")
    assert "interval" in cli.text("hep", "m.yaml")
    assert "interval" not in cli.text("diagnose", "m.yaml") + cli.text("advise", "m.yaml")
