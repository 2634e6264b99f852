"""Unsure answers, against the weighted mean of sure ones; and errors that go together."""

import itertools
import math

import pandas as pd
import pytest
from hypothesis import given

import cfmnet
from tests.few_numbers import lognormal
from tests.support import CDM, joint, networks, write


@given(networks)
def test_jeffreys_rule_on_any_network(network):
    *causes, target = sorted(network.nodes)
    model = cfmnet.from_pgmpy(network, (target, "s0"))
    nodes, sure = causes[:2], causes[2:3]
    table = joint(network, [*nodes, *sure, target])
    stated = [{"s0": 0.3, "s1": 0.7}, {"s0": 0.6, "s1": 0.4}]
    evidence, expected = dict(zip(nodes, stated, strict=True)) | dict.fromkeys(sure, "s0"), 0
    for states in itertools.product(*stated):
        row = {key[-1]: p for key, p in table.items() if key[:-1] == (*states, *["s0"] * len(sure))}
        if not sum(row.values()):
            with pytest.raises(cfmnet.InputError, match="zero|cannot hold"):
                model.hep(evidence)
            return
        expected += (
            math.prod(answer[s] for answer, s in zip(stated, states, strict=True)) * row["s0"] / sum(row.values())
        )
    assert model.hep(evidence) == pytest.approx(expected)
    assert model.heps(
        pd.DataFrame([dict.fromkeys(sure, "s0") | dict(zip(nodes, ["s0:0.3,s1:0.7", "s0:0.6,s1:0.4"], strict=True))])
    )[0] == pytest.approx(expected)
    assert model.posterior(nodes[0], evidence)["s0"] == pytest.approx(0.3)


def test_each_draw_is_the_weighted_mean_too():
    model = cfmnet.load(CDM)
    yes, no, unsure = (model.assess({"several_alarms": a}).samples for a in ("yes", "no", {"yes": 0.7}))
    assert unsure == pytest.approx(0.7 * yes + 0.3 * no)


def test_everywhere_that_evidence_goes(cli):
    high, nominal = (cli("hep", "spar-h-action", f"stress={state}")["hep"] for state in ("high", "nominal"))
    expected = pytest.approx(0.3 * high + 0.7 * nominal)
    assert cli("hep", "spar-h-action", "stress=high:0.3")["hep"] == expected
    assert cli("hep", "spar-h-action", "stress=high:30%,nominal:70%")["evidence"] == {
        "stress": {"high": 0.3, "nominal": 0.7}
    }
    cases = write("cases.csv", 'stress\n"high:0.3,nominal:0.7"\nhigh\n')
    assert cfmnet.load("spar-h-action").assess_cases(cases, intervals=True).cases.hep.tolist() == [expected, high]
    study = "format: 1\ntasks: {t: {model: spar-h-action, evidence: {stress: {high: 0.3}}}}\nevents: {e: {any: [t]}}"
    assert cli("study", write("study.yaml", study))["events"]["e"]["hep"] == expected
    causes = cfmnet.load("spar-h-action").diagnose({"stress": {"high": 0.3}}).set_index(["node", "state"])
    assert causes.posterior["stress", "high"] == pytest.approx(0.3 * high / (0.3 * high + 0.7 * nominal))
    assert cli("advise", "spar-h-action", "stress=high:0.3")["hep"] == expected
    cli.text("draw", CDM, "hsi=poor:0.3", "-o", "unsure.svg")
    cli.text("report", CDM, "hsi=poor:0.3", "-o", "unsure.html")


def test_an_unsure_record_teaches_both_contexts():
    branches = [{"when": {"a": state}, "hep": {"alpha": 1, "beta": 1}} for state in ("yes", "no")]
    nodes = {"a": {}, "failed": {"role": "target", "branches": branches}}
    model = cfmnet.load({"format": 1, "nodes": nodes})
    model.learn(pd.DataFrame({"a": ["yes:0.8"], "failures": [1], "trials": [1]}), output="learned.yaml")
    learned = cfmnet.load("learned.yaml")
    assert [learned.hep({"a": a}) for a in ("yes", "no")] == pytest.approx(
        [0.8 * 2 / 3 + 0.1, 0.2 * 2 / 3 + 0.4], abs=0.01
    )


def test_a_state_with_a_colon_is_still_that_state():
    branches = [{"when": {"shift": "06:30"}, "hep": 0.1}, {"when": {"shift": "late"}, "hep": 0.2}]
    nodes = {"shift": {"states": ["06:30", "late"]}, "failed": {"role": "target", "branches": branches}}
    model = cfmnet.load({"format": 1, "nodes": nodes})
    assert (model.hep({"shift": "06:30"}), model.hep({"shift": "06:30:0.5"})) == (0.1, pytest.approx(0.15))


@pytest.mark.parametrize(
    ("answer", "fix"),
    [
        ("stress=high:0.6,extreme:0.6", "more than 1"),
        ("stress=nominal:0.6", "Say how the rest is shared"),
        ("stress=high:0.2,high:0.3", "Keep one"),
        ("stress=high:often", "often"),
    ],
)
def test_bad_unsure_answers(cli, answer, fix):
    assert fix in cli.refuses("hep", "spar-h-action", answer)
    assert "row 3" in cli.refuses("hep", "spar-h-action", "--cases", write("c.csv", f'stress\nhigh\n"{answer[7:]}"\n'))


def test_errors_that_go_together_keep_the_error_factor_of_162_branches():
    sizes = dict(zip("abcde", (2, 3, 3, 3, 3), strict=True))
    nodes = {n: {"states": list("xyz"[:k]), "probabilities": dict.fromkeys("xyz"[:k], 1 / k)} for n, k in sizes.items()}
    contexts = itertools.product(*(node["states"] for node in nodes.values()))
    branches = [{"when": dict(zip(nodes, context, strict=True)), "hep": lognormal(0.01, 3)} for context in contexts]
    model = cfmnet.load({"format": 1, "nodes": nodes | {"failed": {"role": "target", "branches": branches}}})
    assessed = model.assess()
    assert assessed.error_factor < 1.15 and "errors go together" in " ".join(assessed.notes)
    assert [assessed.p05_together, assessed.p95_together] == pytest.approx([0.01 / 3, 0.03], rel=0.05)
    assert "together" not in " ".join(model.notes(dict.fromkeys(nodes, "x")))


@pytest.mark.slow
def test_spar_h_with_frequencies_is_not_narrowed_by_its_many_contexts():
    model = cfmnet.load("spar-h-action")
    for name, node in model.to_dict()["nodes"].items():
        if "assume" in node:
            even = dict.fromkeys(node["states"], 1 / len(node["states"]))
            model = model.with_node(name, assume=None, probabilities=even)
    assessed = model.assess(samples=2000)
    assert assessed.error_factor > 1.1 and "errors go together" not in " ".join(assessed.notes)
    assert (assessed.p05_together, assessed.p95_together) == (assessed.p05, assessed.p95)


def test_advice_without_answers_does_not_say_that_nothing_helps(cli):
    assert "No change" not in cli.text("advise", CDM)
