"""The HEP with a question open is the weighted mean of the HEPs under its answers, and causes follow by Bayes' rule."""

import numpy as np
from hypothesis import strategies as st

import cfmnet

from .models import STATES, models
from .studies import SAMPLES, share_nothing, studies
from .support import EXACT, SAMPLED, close, law
from .truth import KNOWN_FAMILIES, TARGETS_WITH_A_PRIOR, draw_nodes

NODES = st.sampled_from(["workload", "training"])


def assert_total_probability(model, node, evidence, tolerance=EXACT):
    weights, hep = model.posterior(node, evidence), model.hep(evidence)
    joint = {state: p * model.hep(evidence | {node: state}) for state, p in weights.items() if p > 0}
    assert sum(joint.values()) == close(hep, tolerance)
    causes = model.explain(evidence, all=True).causes.set_index(["node", "state"])
    for state, probability in joint.items():
        assert causes.prior[node, state] == close(weights[state], tolerance)
        assert causes.posterior[node, state] == close(probability / hep, tolerance)


@law(models(unsure=False), NODES, examples=7)
def test_an_open_question_is_averaged_over(case, node):
    node = "workload" if node in case.assumed else node
    evidence = {name: state for name, state in (case.assumed | case.evidence).items() if name != node}
    records_tie_tables = bool(case.batches) and (case.frequencies or case.has_equation)
    model = case.prior() if records_tie_tables else case.model()  # Tied, it holds in each draw alone.
    assert_total_probability(model, node, evidence, 0.02 if case.target_table == "contexts" else EXACT)


@law(models(TARGETS_WITH_A_PRIOR, KNOWN_FAMILIES, batches=(0,)), st.integers(0, 99), examples=5)
def test_it_holds_in_each_draw(case, seed):
    nodes = draw_nodes(case, np.random.default_rng(seed))
    for table in (node["interpolate"] for node in nodes.values() if "interpolate" in node):
        table["best"], table["worst"] = sorted([table["best"], table["worst"]])  # Draws may cross; a file may not.
    assert_total_probability(cfmnet.load({"format": 1, "nodes": nodes}), "workload", case.assumed)


@law(models(), NODES, examples=4)
def test_an_unsure_answer_is_the_weighted_mean_of_the_sure_ones(case, node):
    model, answer = case.model(), {STATES[node][0]: 0.6, STATES[node][-1]: 0.4}
    unsure = model.assess({node: answer})
    sure = [(p, model.assess({node: state})) for state, p in answer.items()]
    assert unsure.hep == close(sum(p * result.hep for p, result in sure))
    if unsure.mean is not None:
        assert unsure.mean == close(sum(p * (result.mean or result.hep) for p, result in sure), SAMPLED)


@law(models(("multipliers", "weighted"), batches=(0,)).filter(lambda case: case.assumed), examples=4)
def test_an_assumed_answer_is_not_open(case):
    model = case.model()
    result = model.assess(samples=100)
    assert result.assumed == case.assumed
    assert result.hep == close(model.hep(case.assumed))


@law(studies(models(("branches", "noisy_max", "interpolate"), batches=(0,))), examples=4)
def test_an_event_is_averaged_over_a_shared_node(case):
    def share_noisy(keys):
        share_nothing(keys)
        keys["shared"] = ["noisy"]
        for name in "ab":
            keys["tasks"][name] = {"model": "drawn"}
        for task in keys["tasks"].values():
            if task.get("model") == "drawn":
                task.pop("evidence", None)
        for event in keys["events"].values():
            event.pop("floor", None)  # A floor applies to each answer's result, and says so.

    study = case.edited(share_noisy).study()

    def hep(evidence):
        return study.evaluate(evidence, event="FIRST", samples=SAMPLES // 100).events.hep["FIRST"]

    joint = {state: p * hep({"noisy": state}) for state, p in case.model_case.prior().posterior("noisy").items()}
    assert sum(joint.values()) == close(hep({}))
    causes = study.explain("FIRST", all=True).causes.set_index(["node", "state"])
    assert causes.posterior["noisy", "yes"] == close(joint["yes"] / hep({}))
