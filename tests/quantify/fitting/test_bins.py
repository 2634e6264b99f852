"""Measured factors. Every table here is synthetic."""

import itertools

import numpy as np
import pandas as pd
import pytest
import yaml

import cfmnet
from cfmnet import InputError
from cfmnet.quantify.fitting.binning import thirds

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
STATES = ["below_4", "from_4_to_6", "from_6_up"]
LOG = pd.DataFrame({"workload": [1.5, 3.9, 4, 5.9, 6, 9], "failures": [0, 1, 2, 3, 5, 7], "trials": 10})


def fit(table=LOG, bins="workload=4,6", **options):
    return cfmnet.fit(table, bins=bins, prior="flat", **options)


def runs(*numbers):
    return pd.DataFrame({"workload": numbers, "failures": 1, "trials": 10})


def saved_node(model, tmp_path):
    model.save(tmp_path / "model.yaml")
    return yaml.safe_load((tmp_path / "model.yaml").read_text())["nodes"]["workload"]


def by_hand(**keys):
    workload = {"states": ["low", "high"], "cut_points": [5], **keys}
    branches = [{"when": {"workload": state}, "hep": hep} for state, hep in zip(workload["states"], [0.01, 0.2])]  # noqa: B905
    return cfmnet.load(
        {"format": 1, "nodes": {"workload": workload, "failed": {"role": "target", "branches": branches}}}
    )


@pytest.fixture(scope="module")
def model():
    return fit()


@pytest.mark.parametrize("bins", ["workload=4,6", ["Workload = 4, 6"], {"workload": np.array([4, 6])}])
def test_bins_give_the_model_of_a_column_that_pandas_has_cut(bins):
    cut = LOG.assign(workload=pd.cut(LOG.workload, [-np.inf, 4, 6, np.inf], right=False, labels=STATES))
    assert list(fit(bins=bins).heps(LOG)) == pytest.approx(list(fit(cut, None).heps(cut)))


@pytest.mark.parametrize(
    ("answer", "state"),
    [(3.999, 0), (4, 1), ("4,0", 1), (np.float64(5.99), 1), ("6", 2), (-2, 0), ("FROM-6-up", 2)],
)
def test_a_number_is_an_answer(model, answer, state):
    assert model.hep({"workload": answer}) == model.hep({"workload": STATES[state]})


def test_an_unsure_answer_may_have_numbers(model):
    assert model.hep({"workload": "3:0.4,7:0.6"}) == model.hep({"workload": "below_4:0.4,from_6_up:0.6"})


@pytest.mark.parametrize("answer", ["1,200", "12 min", "inf", True])
def test_what_is_no_plain_number_is_refused(model, answer):
    with pytest.raises(InputError, match=r"two ways|neither a number nor a state"):
        model.hep({"workload": answer})


def test_thirds_are_as_even_as_any_two_cuts():
    rng = np.random.default_rng(0)
    for size in rng.integers(3, 10, 100):
        values, trials = np.arange(size, dtype=float), rng.integers(1, 8, size) ** 3

        def unevenness(points, values=values, trials=trials):
            return (np.bincount(np.digitize(values, points), trials) ** 2).sum()

        assert unevenness(thirds(values, trials)) == min(map(unevenness, itertools.combinations(values[1:], 2)))


@pytest.mark.parametrize(
    ("numbers", "points", "said"),
    [
        ((1, 2, 3, 4, 5, 6), [2.5, 4.5], "20 trials"),
        ((0, 0, 0, 0, 0, 1, 2), [0.5, 1.5], "uneven"),
        ((-3, -3, -1), [-2], "two bins"),
    ],
)
def test_thirds_are_saved_and_said(numbers, points, said, tmp_path):
    model = fit(runs(*numbers), "workload")
    assert saved_node(model, tmp_path)["cut_points"] == points
    assert said in str(model.result)


def test_a_file_with_decimal_commas_blanks_and_unknowns(tmp_path):
    (tmp_path / "log.csv").write_text("workload;failures;trials\n3,5;1;10\n4,125;2;10\n5,5;5;10\n;3;10\n?;1;4\n")
    node = saved_node(fit(tmp_path / "log.csv", "workload=4,5"), tmp_path)
    assert node["states"] == ["below_4", "from_4_to_5", "from_5_up", "unspecified"]
    assert node["measured_range"] == [3.5, 5.5]


@pytest.mark.parametrize(
    ("table", "bins", "message"),
    [
        (LOG, "workload=6,4", "rising order"),
        (LOG, "workload=4,5;6,5", "rising order"),
        (LOG, "workload=", "rising order"),
        (LOG, [4, 6], "name no column"),
        (LOG, "worklod", "Did you mean 'workload'"),
        (LOG, "trials", "holds the outcomes"),
        (LOG, ["workload", "workload=4"], "twice"),
        (runs(3, 3), "workload", "fewer than two"),
        (runs("3", "NA", "5"), "workload", "row 1, column 'workload': 'NA' is not a number"),
        (runs("950", "1,200"), "workload", "two ways"),
        (runs("950", "1.200"), "workload", "two ways"),
        (runs("9,5", "1.200"), "workload", "two ways"),
    ],
)
def test_bad_bins_are_refused(table, bins, message):
    with pytest.raises(InputError, match=message):
        fit(table, bins)


@pytest.mark.filterwarnings("error")
def test_the_cut_is_a_note_and_no_warning():
    assert "workload is cut into below_4 (20 trials)" in str(fit().result)


def test_an_empty_bin_gets_a_warning():
    with pytest.warns(UserWarning, match="No trial has workload in from_40_up"):
        fit(bins="workload=4,40")


def test_many_numbers_get_advice_and_a_few_codes_do_not():
    with pytest.warns(UserWarning, match=r"bins=\['workload'\].*ignore=\['workload'\]"):
        fit(runs(*np.arange(12) / 2), None)
    assert "bins" not in str(fit(runs(1, 2, 3, 4, 5), None).result)


@pytest.mark.parametrize("as_type", [float, str])
def test_a_long_table_of_cases(model, as_type):
    numbers = np.random.default_rng(0).uniform(1, 9, 6000)
    expected = np.array([model.hep({"workload": state}) for state in STATES])[np.digitize(numbers, [4, 6])]
    assert model.heps(pd.DataFrame({"workload": numbers.astype(as_type)})).to_numpy() == pytest.approx(expected)


def test_a_number_far_outside_gets_a_note(model):
    with pytest.warns(UserWarning, match="workload=55 is far outside"):
        model.heps(pd.DataFrame({"workload": [5, 55]}))
    with pytest.warns(UserWarning, match="workload=55 is far outside"):
        model.hep({"workload": 55})
    assert "far outside" in str(model.assess({"workload": "55"}))
    assert "far outside" in str(model.learn(runs(3, 55)).result)
    assert "far outside" not in str(model.score(runs(0, 10)))


def test_a_reworded_column_of_numbers_is_not_passed_over():
    with pytest.raises(InputError, match="nearly 'workload'"):
        fit(LOG.assign(shift="day")).heps(pd.DataFrame({"shift": ["day"], "Mean workload score": [5.5]}))


def test_learning_from_numbers_is_learning_from_their_states(model):
    learned = [model.learn(runs(*answers)) for answers in ((2.2, 3.1, 8), ("below_4", "below_4", "from_6_up"))]
    assert learned[0].hep({"workload": 2}) == learned[1].hep({"workload": 2}) != model.hep({"workload": 2})


def study_of(model, tmp_path, evidence, **keys):
    model.save(tmp_path / "model.yaml")
    tasks = {"act": {"model": "model.yaml", "evidence": evidence}}
    study = {"format": 1, "tasks": tasks, "events": {"lost": {"any": ["act"]}}, **keys}
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(study))
    return cfmnet.load_study(tmp_path / "study.yaml").model("lost")


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("act.workload", {}),
        ("workload", {"shared": ["workload"]}),
        ("workload", {"shared": {"workload": {"probabilities": {"below_4": 0.2, "from_4_to_6": 0.3}}}}),
    ],
)
def test_a_study_takes_numbers(model, name, keys, tmp_path):
    event = study_of(model, tmp_path, {"workload": 7.5}, **keys)
    assert event.hep() == pytest.approx(model.hep({"workload": "from_6_up"}))
    assert event.hep({name: 2}) == pytest.approx(model.hep({"workload": "below_4"}))


def test_a_number_on_a_yes_no_node_is_a_measurement():
    assert by_hand(states=["no", "yes"]).hep({"workload": 1}) == 0.01


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"cut_points": [4, 5]}, "make 3 bins"),
        ({"cut_points": [5, 4]}, "must rise"),
        ({"states": ["1", "2"]}, "names that are no numbers"),
        ({"measured_range": [9, 1]}, "lowest number first"),
    ],
)
def test_a_model_with_bad_cut_points_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        by_hand(**keys)


@pytest.mark.parametrize("ending", ["yaml", "xdsl", "net", "dne", "bif"])
def test_the_states_survive_an_export(ending, tmp_path):
    model = fit(bins="workload=-1.5,4.5")
    model.save(tmp_path / f"model.{ending}")
    answer = {"workload": "from_minus_1.5_to_4.5"}
    assert cfmnet.load(tmp_path / f"model.{ending}").hep(answer) == pytest.approx(model.hep({"workload": 0}))
