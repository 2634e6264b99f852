"""The kind `weighted` and the IDHEAS-ECA models, against the equations written out separately."""

import itertools
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cfmnet
from tests.support import SHARED, marginal, needs_shared, write

ACTION = "idheas-eca-action"
LOWEST = {"detection": 1e-4, "understanding": 1e-3, "decision": 1e-3, "action": 1e-4, "coordination": 1e-3}
pytestmark = pytest.mark.filterwarnings("ignore:Assumed")


def equation(lowest, bases, weights):
    base = 1 - math.prod(1 - b for b in bases) if len(bases) else lowest
    return min(1, base * (1 + sum(w - 1 for w in weights)))


def own(base, weights, **keys):
    nodes = {name: {"assume": "no"} for name in (*base, *weights)}
    table = {"lowest": 1e-3, "base": base, "weights": weights, **keys}
    return cfmnet.load({"format": 1, "nodes": nodes | {"failed": {"role": "target", "weighted": table}}})


def test_the_exact_values(cli):
    assert cli("hep", ACTION, "sf3=trained_infrequent", "c31=yes", "mf2=yes")["hep"] == pytest.approx(0.005997)
    assert cli("hep", ACTION, "sf3=trained_infrequent", "c31=yes", "mf2=yes:0.4")["hep"] == pytest.approx(0.0035982)
    assert cli("hep", "idheas-eca-decision", "c25=yes:0.5", "pg5=yes:0.2")["hep"] == pytest.approx(0.1581)


@needs_shared
@pytest.mark.parametrize("mode", LOWEST)
def test_every_attribute_alone_and_random_combinations(mode):
    rows = pd.read_csv(SHARED / "idheas" / "eca-attributes.csv").dropna(subset=mode).fillna({"level": "yes"})
    model, rng = cfmnet.load(f"idheas-eca-{mode}"), np.random.default_rng(0)
    assert set(model.graph) == {*rows.code, "failed"}
    chosen = [rows[i : i + 1] for i in range(len(rows))]
    chosen += [rows.sample(rng.integers(0, 12), random_state=rng).drop_duplicates("code") for _ in range(100)]
    cases = [dict(zip(one.code, one.level, strict=True)) for one in chosen]
    expected = [
        equation(LOWEST[mode], one[mode][one.kind == "base"], one[mode][one.kind == "weight"]) for one in chosen
    ]
    assert list(map(model.hep, cases)) == pytest.approx(expected, rel=1e-5)
    assert model.heps(pd.DataFrame(cases)).tolist() == pytest.approx(expected, rel=1e-5)
    marked = ["placeholder" in " ".join(model.notes(case)) for case in cases[: len(rows)]]
    assert marked == rows[mode].isin([1.1, 1.2]).tolist()


@needs_shared
def test_the_nrc_analysts_results():
    models = {mode: cfmnet.load(f"idheas-eca-{mode}") for mode in LOWEST}
    for row in pd.read_csv(SHARED / "idheas" / "eca-examples.csv").itertuples():
        parts = [part.split(":") for part in row.answers.split(";")]
        heps = [models[mode.strip()].hep([pair.split("=") for pair in typed.split()]) for mode, typed in parts]
        assert 1 - math.prod(1 - hep for hep in heps) == pytest.approx(row.hep, rel=0.005)


def test_the_bundled_study_gives_the_published_results(cli):
    published = [float(event["source"].split()[-1]) for event in cfmnet.load_study("flex").to_dict()["events"].values()]
    assert [event["hep"] for event in cli("study", "flex")["events"].values()] == pytest.approx(published, rel=0.005)


@given(st.integers(0, 13), st.integers(0, 10**6))
def test_many_unsure_answers_are_exact_with_the_cap(bases, seed):
    rng, names = np.random.default_rng(seed), [f"a{i}" for i in range(13)]
    figures = np.where(np.arange(13) < bases, rng.uniform(0.001, 0.2, 13), rng.uniform(1, 300 if bases < 2 else 9, 13))
    by_name, chances = list(zip(names, figures.tolist(), strict=True)), rng.uniform(0.05, 0.6, 13)
    model, present = own(dict(by_name[:bases]), dict(by_name[bases:])), np.indices([2] * 13).reshape(13, -1).T
    base = 1 - np.prod(1 - figures[:bases] * present[:, :bases], axis=1)
    heps = np.minimum(1, np.where(base > 0, base, 1e-3) * (1 + present[:, bases:] @ (figures[bases:] - 1)))
    failed = heps * np.prod(np.where(present, chances, 1 - chances), axis=1)
    evidence = {name: {"yes": chance} for name, chance in zip(names, chances.tolist(), strict=True)}
    assert model.hep(evidence) == pytest.approx(failed.sum(), rel=1e-9)
    causes = model.diagnose(evidence).query("state == 'yes'").set_index("node").posterior[names]
    assert causes.tolist() == pytest.approx(failed @ present / failed.sum(), rel=1e-9)


def test_thirty_unsure_answers_in_every_command(cli):
    """With equal figures, the sum over 2^30 combinations is one over two binomial counts."""
    from scipy.stats import binom

    model = own({f"b{i}": 0.02 for i in range(10)}, {f"w{i}": 4.0 for i in range(20)})
    model.save("own.yaml")
    names, counts = list(model.graph)[:-1], list(itertools.product(range(11), range(21)))
    terms = [binom.pmf(b, 10, 0.3) * binom.pmf(w, 20, 0.3) * equation(1e-3, [0.02] * b, [4] * w) for b, w in counts]
    answers, hep = [f"{name}=yes:0.3" for name in names], pytest.approx(sum(terms))
    found = cli("hep", "own.yaml", *answers)
    assert found["hep"] == hep and found["p05"] < found["hep"] < found["p95"]
    assert "bites in some" in found["arithmetic"][-1]
    w0 = pytest.approx(sum(term * w / 20 for term, (_, w) in zip(terms, counts, strict=True)) / sum(terms))
    assert {(c["node"], c["state"]): c["posterior"] for c in cli("diagnose", "own.yaml", *answers)["causes"]}[
        "w0", "yes"
    ] == w0
    assert len(cli("advise", "own.yaml", *answers, "--plot", "tornado.png")["improvements"]) == 30
    cli.text("report", "own.yaml", *answers, "-o", "own.html")
    assert model.heps(pd.DataFrame([dict.fromkeys(names, "yes:0.3")]))[0] == hep
    task = {"model": "own.yaml", "evidence": {name: {"yes": 0.3} for name in names}}
    study = cfmnet.load_study({"format": 1, "tasks": {"t": task}, "events": {"e": {"any": ["t"]}}})
    assert study.evaluate(samples=1000).events.hep.tolist() == [hep]
    assert study.diagnose("e").set_index(["node", "state"]).posterior["t.w0", "yes"] == w0


def test_thirty_different_weights_do_not_need_every_combination():
    weights = np.random.default_rng(0).uniform(1, 3, 30)
    model = own({}, {f"w{i}": weight for i, weight in enumerate(weights.tolist())})
    assert model.hep({f"w{i}": "yes:0.5" for i in range(30)}) == pytest.approx(1e-3 * (1 + 0.5 * (weights - 1).sum()))


def test_learning_updates_one_context_and_reaches_unsure_answers(cli):
    cli("learn", ACTION, write("runs.csv", "c31,mf2,failures,trials\nyes,yes,2,30\n"), "-o", "plant.yaml")
    plant, prior, learned = cfmnet.load("plant.yaml"), cfmnet.load(ACTION), 2.5 / (0.5 / 0.003 + 30)
    assert (plant.hep({"c31": "yes", "mf2": "yes"}), plant.hep({"c31": "yes"})) == pytest.approx((learned, 0.001))
    assert "after the records" in cli.text("hep", "plant.yaml", "c31=yes", "mf2=yes")
    unsure = dict.fromkeys(["c31", "mf2", *(f"env{i}" for i in range(3, 11))], "yes:0.5")
    assert plant.hep(unsure) - prior.hep(unsure) == pytest.approx((learned - 0.003) / 1024)


def test_uncertain_figures_give_the_interval_and_learn():
    model = own({"b": {"mean": 0.01, "error_factor": 3}}, {"w": {"median": 3, "error_factor": 2}})
    assert model.assess({"b": "yes"}).error_factor == pytest.approx(3, rel=0.05)
    learned = model.learn(pd.DataFrame({"b": ["yes"], "w": ["no"], "failures": [30], "trials": [500]}))
    assert learned.hep({"b": "yes", "w": "yes"}) > 3 * model.hep({"b": "yes", "w": "yes"})
    assert len(model.survey().query("node.str.contains('weight of w')")) == 3


def test_an_export_holds_the_open_attributes_and_says_so(cli):
    said = cli.text("convert", ACTION, "part.net", "c31=yes", "sf1=yes:0.25", "--open", "mf2")
    assert "85 questions are fixed (c31=yes" in said
    model = cfmnet.load(ACTION)
    assert cli("hep", "part.net", "mf2=yes")["hep"] == pytest.approx(
        model.hep({"c31": "yes", "sf1": "yes:0.25", "mf2": "yes"})
    )
    with pytest.warns(UserWarning, match="fixed|uniform"):
        network, bare = model.network_for({"c31": "yes"}, open=["mf2"]), model.network
    assert marginal(network, "failed", {"mf2": "yes"})["yes"] == pytest.approx(0.003)
    assert list(bare.nodes) == ["failed"]
    with pytest.raises(cfmnet.InputError, match="only a part"):
        model.with_network(bare)
    assert "whole model" in cli.refuses("convert", ACTION, "part.yaml", "--open", "mf2")
    assert "needs no answer" in cli.refuses("convert", "spar-h-action", "s.net", "stress=high")


def test_questions_are_found_by_code_or_by_words(cli):
    assert cli("hep", ACTION, "Too little light=yes")["evidence"] == {"env4": "yes"}
    assert "env4 (Too little light)" in cli.refuses("hep", ACTION, "light=yes")
    assert [node["name"] for node in cli("show", ACTION, "--find", "short of time")["nodes"]] == ["mf2"]
    assert [node["name"] for node in cli("show", ACTION, "--find", "MF1")["nodes"]] == ["mf1"]
    assert "No question" in cli.refuses("show", ACTION, "--find", "zebra")


def test_a_picture_has_the_pifs_and_the_attributes_in_play(cli):
    cli("report", ACTION, "mf2=yes", "-o", "r.html")
    picture = Path("r.html").read_text().split('<svg class="network"')[1].split("</svg>")[0]
    assert "Physical demands" in picture and "mf2:" in picture and "mf3" not in picture


def test_a_table_of_cases_names_the_rows_with_placeholders(cli):
    notes = cli("hep", ACTION, "--cases", write("c.csv", "sta1,mf2\nno,yes\nyes,no\n"))["notes"]
    assert any("placeholder" in note and note.endswith("row 3.") for note in notes)


def test_a_study_says_where_a_capped_hep_is_recovered():
    def notes(evidence):
        task = {"model": "idheas-eca-decision", "evidence": evidence, "recovery": 0.5}
        study = cfmnet.load_study({"format": 1, "tasks": {"t": task}, "events": {"e": {"any": ["t"]}}})
        return " ".join(study.evaluate(samples=100).notes)

    assert "before the cap" in notes({"c25": "yes", "pg5": "yes"})
    assert "before the cap" not in notes({"c25": "yes"})


@pytest.mark.parametrize(
    ("table", "fix"),
    [
        ("{lowest: 0.001, base: {a: 0.1}, weights: {a: 2}}", "both a base HEP and a weight"),
        ("{lowest: 0.001, weights: {a: -2}}", "Give 0 or more"),
        ("{lowest: 0.001, weights: {a: 0.4, b: 0.5}}", "Raise them"),
        ("{lowest: 0.001, base: {a: 0}}", "Give more than 0"),
        ("{lowest: 0.001, base: {a: 0.1, a=yes: 0.2}}", "twice"),
        ("{lowest: 0.001}", "no attribute"),
    ],
)
def test_bad_figures(cli, table, fix):
    path = write(
        "bad.yaml", f"format: 1\nnodes:\n  a: {{}}\n  b: {{}}\n  failed:\n    role: target\n    weighted: {table}\n"
    )
    message = cli.refuses("show", path)
    assert "line 7" in message and fix in message
