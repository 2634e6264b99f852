"""What `learn` shows first: the HEP before and after, for the contexts that the records cover."""

import itertools
from pathlib import Path

import pandas as pd
import pytest

import cfmnet
from cfmnet.inference import assessing
from tests.support import CDM, write

TWO_EXPERTS = Path(__file__).parents[2] / "faults" / "learning" / "two-experts.yaml"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def counts(node, *rows):
    return pd.DataFrame(rows, columns=[node, "failures", "trials"])


@pytest.mark.parametrize(
    ("name", "records"),
    [
        (f"{CDM}-tree", counts("hsi", ("poor", 3, 40), ("good", 0, 30), ("poor:0.3,good:0.7", 1, 5))),
        ("spar-h-action", counts("stress", ("high", 3, 40), ("extreme", 1, 30))),
        (TWO_EXPERTS, counts("stress", ("high", 3, 40), ("?", 1, 20))),
    ],
)
def test_the_figures_are_those_of_assess_on_both_models(name, records):
    before = cfmnet.load(name)
    after = before.learn(records)
    contexts = after.result.to_dict()["contexts"]
    assert contexts[0]["evidence"] == {}
    assert sorted((c["failures"], c["trials"]) for c in contexts if c["trials"]) == sorted(
        zip(records.failures, records.trials, strict=True)
    )
    for context, (word, model) in itertools.product(contexts, (("before", before), ("after", after))):
        assessed = model.assess(context["evidence"])
        assert [context[word + end] for end in ("", "_p05", "_p95")] == [assessed.hep, assessed.p05, assessed.p95]
    assert list(after.result.contexts.after) == [context["after"] for context in contexts]
    for shown in (repr(after.result), after._repr_html_()):
        assert shown.index("HEP after") < shown.index("Posterior")


def test_an_assumed_answer_is_the_same_context_as_none():
    learned = cfmnet.load("spar-h-action").learn(counts("stress", ("nominal", 0, 7), ("?", 1, 5)))
    assert learned.result.contexts[["evidence", "failures", "trials"]].to_numpy().tolist() == [[{}, 1, 12]]


def test_a_hep_that_the_model_lacked_is_a_dash(cli):
    branches = "[{when: {noisy: yes}, hep: 0.1}, {when: {noisy: no}, hep: 0.01}]"
    write("m.yaml", f"format: 1\nnodes:\n  noisy: {{}}\n  failed: {{role: target, branches: {branches}}}")
    write("r.csv", "noisy,failures,trials\nyes,2,10\nno,0,30\n")
    assert all(context["evidence"] for context in cli("learn", "m.yaml", "r.csv", "-o", "a.yaml")["contexts"])
    command = ("learn", "m.yaml", "r.csv", "--frequencies", "--plot", "p.svg", "-o")
    first = cli(*command, "b.yaml")["contexts"][0]
    assert (first["evidence"], first["before"], first["after"]) == ({}, None, cli("hep", "b.yaml")["hep"])
    [line] = [line for line in cli.text(*command, "c.yaml").splitlines() if line.startswith("No evidence")]
    assert line.split()[2:5] == ["-", "-", "-"]
    assert "Noisy: yes (2 of 10)" in Path("p.svg").read_text()


def test_only_the_contexts_that_are_shown_are_worked_out(monkeypatch):
    calls, spread_of = [], assessing.spread_of
    monkeypatch.setattr(assessing, "spread_of", lambda *arguments: calls.append(1) or spread_of(*arguments))
    levels = {
        "stress": ["high", "extreme"],
        "complexity": ["nominal", "moderate", "high"],
        "experience": ["low", "nominal", "high"],
        "procedures": ["nominal", "poor", "incomplete"],
    }
    records = pd.DataFrame(itertools.product(*levels.values()), columns=list(levels))
    result = cfmnet.load("spar-h-action").learn(records.assign(failures=0, trials=range(1, 55))).result
    assert not calls
    assert "and 44 more" in repr(result) and len(calls) == 2 * 11
    assert list(result.contexts.trials) == [0, *range(54, 14, -1)] and result.to_dict()["more_contexts"] == 14
