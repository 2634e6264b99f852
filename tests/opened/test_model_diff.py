"""`diff` on models. The figures that are not bundled are synthetic."""

import itertools

import pandas as pd
import pytest
from pytest import approx

import cfmnet
from tests.support import CDM, write

from .test_study_diff import MODEL

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def model(*replacements):
    text = MODEL
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return cfmnet.load(write("model.yaml", text))


def changes(old, new):
    return {change["place"]: (change["old"], change["new"]) for change in cfmnet.diff(old, new).changes}


def test_nodes_states_arcs_and_figures():
    new = model(
        ("weather: {probabilities: {yes: 0.5}}", "night: {probabilities: {yes: 0.4}}"),
        (
            "{workload: high}, hep: 0.1}",
            "{workload: high, night: yes}, hep: 0.3}, {when: {workload: high, night: no}, hep: 0.1}",
        ),
        ("hep: 0.01", "hep: {value: 0.02, source: A drill}"),
    )
    found = changes(model(), new)
    assert found["nodes.failed.parents"] == (["workload"], ["workload", "night"])
    assert found["nodes.weather"][1] is None and found["nodes.night"][0] is None
    assert found["nodes.failed.branches.[workload=low].hep.value"] == (0.01, 0.02)
    assert found["nodes.failed.branches.[night=yes, workload=high]"] == (None, {"hep": 0.3})
    assert cfmnet.diff(model(), new, {"workload": "high"}).hep == approx({"old": 0.1, "new": 0.4 * 0.3 + 0.6 * 0.1})
    only_new = cfmnet.diff(model(), new, {"workload": "high", "night": "yes"})
    assert only_new.hep == approx({"old": 0.1, "new": 0.3}) and "The old model has no night" in only_new.notes[0]
    with pytest.raises(cfmnet.InputError, match="nite"):
        cfmnet.diff(model(), new, {"nite": "yes"})


def test_another_spelling_is_no_change():
    first, second = "{when: {workload: low}, hep: 0.01}", "{when: {workload: high}, hep: 0.1}"
    new = model(
        (f"{first}, {second}", "{when: {Workload: HIGH}, hep: {value: 1e-1}}, " + first),
        ("{high: 0.3}", "{low: 0.7}"),
        ("{yes: 0.1}", "{yes: 0.1, no: 0.9}"),
        ("role: target", "role: target\n    failure: yes\n    parents: [workload]\n    states: [yes, no]"),
    )
    assert changes(model(), new) == {}


@pytest.mark.slow
def test_a_parameter_and_a_learned_batch(cli):
    old = cfmnet.load(CDM)
    assert all(
        place.startswith("parameters.poor_high_poor.")
        for place in changes(old, old.with_parameter("poor_high_poor", mean=0.1))
    )
    prior = cfmnet.load("spar-h-action")
    learned = prior.learn(pd.DataFrame({"stress": ["high"], "failures": [3], "trials": [10]}), output="new.yaml")
    result = cli("diff", "spar-h-action", "new.yaml", "stress=high")
    [batch] = [change for change in result["changes"] if change["place"].startswith("learned.")]
    assert list(batch["new"]["rows"].values()) == ["3 of 10"]
    assert result["hep"] == approx({"old": 0.002, "new": learned.hep({"stress": "high"})})


@pytest.mark.parametrize("ending", ["xdsl", "net", "bif"])
def test_a_long_table_in_another_tool_s_file(cli, ending):
    def with_table(scale):
        cases = [dict(zip("abcd", states, strict=True)) for states in itertools.product(["yes", "no"], repeat=4)]
        rows = [{"when": when, "probabilities": {"yes": scale * (i + 1)}} for i, when in enumerate(cases)]
        nodes = {name: {"probabilities": {"yes": 0.5}} for name in "abcd"}
        return cfmnet.load(
            {"format": 1, "title": "Long", "nodes": nodes | {"failed": {"role": "target", "rows": rows}}}
        )

    with_table(0.01).save(f"old.{ending}")
    with_table(0.02).save(f"new.{ending}")
    arguments = "diff", f"old.{ending}", f"new.{ending}", "--target", "failed=yes"
    result = cli(*arguments)
    assert [change["new"] for change in result["changes"]] == approx([0.02 * i for i in range(1, 17)])
    assert result["hep"] == approx({"old": 0.085, "new": 0.17}) and "and 10 more changes" in cli.text(*arguments)
    assert not cfmnet.diff(with_table(0.01), f"old.{ending}", target=("failed", "yes")).changes


def test_a_model_that_lacks_numbers_has_no_hep():
    result = cfmnet.diff(model(("hep: 0.1", "hep: null")), model())
    assert result.hep["old"] is None and len(result.changes) == 1 and "The old model has no HEP" in result.notes[0]
