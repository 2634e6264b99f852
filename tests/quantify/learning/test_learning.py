from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import cfmnet
from cfmnet.sampling import ridge
from tests.calibration import coverage
from tests.support import CDM, DATA, SACADA, SHARED, needs_shared, write

OPEN = "hsi,workload,failures,trials\npoor,high,66,5000\n"


@pytest.mark.parametrize(
    ("name", "complex_case"), [("halden.csv", (1.5, 5.4975)), ("halden-time-limit.csv", (3.5, 3.4975))]
)
def test_halden_gives_groth_table_4(cli, name, complex_case):
    updated = cli("learn", "spar-h-action", DATA / name, "-o", "m.yaml", "--plot", "p.png")["updated"]
    assert [one["prior"] for one in updated] == approx([1e-4, 1e-3, 0.1668, 1], rel=1e-3)
    shapes = cfmnet.load("m.yaml").parameters.loc[[one["parameter"] for one in updated], ["alpha", "beta"]]
    assert shapes.to_numpy() == approx(np.array([(0.5, 5002.5), (0.5, 503.5), complex_case, (50004, 0.5)]))
    assert Path("m.yaml").stat().st_size < 5000


def test_open_records_get_the_true_joint_posterior(cli):
    found = cli("learn", CDM, write("runs.csv", OPEN), "-o", "m.yaml")
    worst = found["updated"][0]
    assert (worst["posterior"], worst["posterior_p95"]) == approx((0.76, 0.999), rel=0.02)
    assert worst["posterior_p05"] == approx(0.13, rel=0.1)
    assert sum(one["failures"] for one in found["updated"]) == approx(66)
    assert any("--frequencies" in note for note in found["notes"]) and not found["warnings"]
    context = cli("hep", "m.yaml", "hsi=poor", "workload=high")
    assert (context["p05"], context["p95"]) == approx((0.0108, 0.0156), rel=0.02)


def test_the_papers_rule_on_request(cli):
    found = cli("learn", CDM, write("runs.csv", OPEN), "-o", "m.yaml", "--weights", "prior")
    assert found["updated"][0]["posterior"] == approx(0.0236, rel=0.005)
    assert "unsafe side" in found["warnings"][0]


def test_the_joint_posterior_against_importance_sampling_from_the_prior():
    model = cfmnet.load(f"{CDM}-tree")
    records = pd.DataFrame(
        [["poor", None, 4, 60], [None, "high", 9, 40], ["good", None, 1, 200]],
        columns=["hsi", "workload", "failures", "trials"],
    )
    prior, chance = model.parameters, {"hsi": 0.16, "workload": 0.84, "training": 0.67}
    theta = np.random.default_rng(1).beta(prior.alpha, prior.beta, (1_000_000, 8))
    likelihood = 1
    for row in records.to_dict("records"):
        weights = np.ones(8)
        for i, name in enumerate(prior.index):
            for (node, p), state in zip(chance.items(), name.split("_"), strict=True):
                weights[i] *= (
                    row[node] == state if isinstance(row.get(node), str) else p if state in ("good", "low") else 1 - p
                )
        hep = theta @ weights
        likelihood = likelihood * hep ** row["failures"] * (1 - hep) ** (row["trials"] - row["failures"])
    assert model.learn(records).parameters["mean"].tolist() == approx(
        np.average(theta, axis=0, weights=likelihood), rel=0.02
    )


@pytest.mark.slow
def test_intervals_cover_the_truth_with_half_of_the_answers_missing():
    found = coverage(campaigns=25, trials=1000)
    assert 0.85 <= found["posterior"].mean() <= 0.95
    assert found["prior"]["poor_high_poor"] < 0.5


def test_a_sampler_that_stops_early_says_so(cli, monkeypatch):
    monkeypatch.setenv("CFMNET_CACHE", "cache")  # Other tests sample the same records to the end.
    for name, value in {"_CHAINS": 32, "_MOST_SWEEPS": 30}.items():
        monkeypatch.setattr(ridge, name, value)
    assert "may be off by up to" in " ".join(cli("learn", CDM, write("runs.csv", OPEN), "-o", "m.yaml")["notes"])
    assert "may be off by up to" in cli.text("hep", "m.yaml", "hsi=poor", "workload=low", "training=good")
    # The records pin the sum of the branches, so that HEP is accurate even so.
    assert "may be off" not in cli.text("hep", "m.yaml", "hsi=poor", "workload=high")


def test_two_batches_give_the_same_as_one():
    records = pd.DataFrame(
        {
            "hsi": ["poor", "poor", "good"],
            "training": ["poor", None, "good"],
            "failures": [3, 2, 0],
            "trials": [9, 80, 50],
        }
    )
    model = cfmnet.load(CDM)
    model.learn(records[1:]).save("first.yaml")
    pd.testing.assert_frame_equal(
        cfmnet.load("first.yaml").learn(records[:1]).parameters, model.learn(records).parameters
    )
    assert model.hep() == approx(0.0119085570182)


def test_the_same_records_are_not_counted_twice(cli):
    cli("learn", "spar-h-action", DATA / "halden.csv", "-o", "m.yaml")
    pd.read_csv(DATA / "halden.csv")[::-1].to_excel("renamed.xlsx", index=False)
    assert "already learned these records, from halden.csv" in cli.refuses(
        "learn", "m.yaml", "renamed.xlsx", "-o", "m.yaml"
    )
    assert cli("learn", "m.yaml", "renamed.xlsx", "-o", "m.yaml", "--again")["updated"][1]["posterior"] == approx(
        0.5 / 508
    )


def test_frequencies_are_learned_only_on_request():
    records = pd.DataFrame(
        {"hsi": "poor", "workload": ["high", "low"], "training": "good", "failures": 1, "trials": [90, 9]}
    )
    model = cfmnet.load(f"{CDM}-tree")
    assert model.learn(records).posterior("workload")["high"] == approx(0.16)
    assert model.learn(records, frequencies=True).posterior("workload")["high"] == approx((90 + 0.16) / 100)


def test_a_conflict_between_data_and_prior_is_a_warning(cli):
    found = cli(
        "learn", "spar-h-action", write("runs.csv", "stress,failures,trials\nhigh,5,10\nnominal,0,10\n"), "-o", "m.yaml"
    )
    [warning] = found["warnings"]
    assert "conflict" in warning and "stress=high" in warning


def test_eq_11_by_hand(cli):
    """The board rules several alarms in; competing priorities halve 0.917; a novel case takes 0.86 to 0.172."""
    header = "alarm_board_status,noisy_background,decision_uncertainty,diagnosis_familiarity,unfamiliar,failures,trials"
    runs = write("runs.csv", f"{header}\nbusy,yes,competing_priorities,novel,yes,1,10\n")
    learn = ["learn", CDM, runs, "-o", "m.yaml", "--map", "sacada-indicators", "--weights", "prior"]
    found = cli(*learn)
    assert found["updated"][0]["trials"] == approx(10 * (1 - 0.5 * 2.75 / 3) * (1 - 0.2 * 0.86))
    assert any("debrief indicators in unfamiliar" in note for note in found["notes"])
    assert cli(*learn, "--with-debrief")["updated"][0]["trials"] == approx(10 * (1 - 0.5 * 2.75 / 3))


def test_zero_with_infinity_is_a_contradiction(cli):
    runs = write("runs.csv", "diagnosis_familiarity,unfamiliar,failed\nnovel,no,no\nstandard,yes,no\n")
    message = cli.refuses("learn", CDM, runs, "-o", "m.yaml", "--map", "sacada-indicators", "--with-debrief")
    assert "row 3" in message and "says the opposite" in message


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("poor,yes,5,4", "more than the 4 trials"),
        ("poor,yes,-1,4", "not a count"),
        ("poor,yes,0.5,4", "not a count"),
        ("poor,yes,,4", "empty"),
        ("bad,yes,1,4", "not a state of hsi"),
        ("good,no,1,4", "holds this record impossible"),
    ],
)
def test_a_bad_record_names_its_row(cli, row, words):
    runs = write("runs.csv", f"hsi,range_shown,failures,trials\npoor,no,0,3\n{row}\n")
    message = cli.refuses("learn", CDM, runs, "-o", "m.yaml")
    assert "runs.csv, row 3" in message and words in message


@needs_shared
@pytest.mark.parametrize("function", SACADA)
def test_the_bundled_map_takes_the_nrcs_counts_as_they_stand(cli, function):
    table = SHARED / "sacada" / "counts" / f"{function}.csv"
    found = cli("learn", CDM, table, "-o", "m.yaml", "--map", "sacada-indicators", "--weights", "prior")
    for word in ("failures", "trials"):
        assert sum(one[word] for one in found["updated"]) == approx(pd.read_csv(table)[word].sum())
