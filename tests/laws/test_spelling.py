"""Equal models give equal results, and equal intervals to within their sampling error."""

import copy
from dataclasses import replace

import pytest
from hypothesis import strategies as st

import cfmnet

from .models import FAMILIES, LARGE, SMALL, STATES, TARGET_TABLES, ModelCase, models
from .studies import EVENTS, HELD_FORMS, SAMPLES, SCREENING, link_to_workload, saved_table, share_nothing, studies
from .support import CASES, SAMPLED, assert_same_interval, assert_same_totals, close, law, sampling_error, tolerance

EQUATIONS = ("noisy_max", "interpolate", "ranked")
LEAK_FAMILIES = [family for family in FAMILIES if family != "population"]  # A population does not learn.
WRITTEN_BY_HAND = tuple(table for table in TARGET_TABLES if table != "contexts")


def assert_same_results(case, respelled):
    first, second = (each.model().assess(case.evidence).to_dict() for each in (case, respelled))
    assert second["hep"] == close(first["hep"], max(tolerance(case), tolerance(respelled)))
    assert_same_interval(first, second, ("mean", "p95", "p95_together"))


def equations(keys):
    return [node[kind] for node in keys["nodes"].values() for kind in EQUATIONS if kind in node]


def backwards(mapping):
    return dict(reversed(mapping.items()))


def reverse_states(keys):
    for name in ("noisy", "training", "workload"):
        keys["nodes"].get(name, {}).get("states", []).reverse()


def reverse_nodes(keys):
    keys["nodes"] = backwards(keys["nodes"])


def reverse_experts(keys):
    for table in equations(keys):
        if "experts" in table:
            table["experts"] = backwards(table["experts"])


@law(models(), examples=5)
def test_states_nodes_and_experts_in_another_order(case):
    assert_same_results(case, case.edited(reverse_states).edited(reverse_nodes).edited(reverse_experts))


@law(models(EQUATIONS).filter(lambda case: not case.experts), examples=4)
def test_a_panel_of_equal_experts_is_one_of_them(case):
    def with_a_panel(keys):
        table = keys["nodes"]["failed"][case.target_table]
        experts = {name: copy.deepcopy(table) for name in ("first", "second")}
        keys["nodes"]["failed"][case.target_table] = {"experts": experts}

    assert_same_results(case, case.edited(with_a_panel))


@law(models(("branches",), learns=True), st.sampled_from(LEAK_FAMILIES), st.sampled_from(SMALL + LARGE), examples=4)
def test_a_leak_is_a_branch(case, family, size):
    def with_target(table):
        def edit(keys):
            keys["nodes"]["failed"] = {"role": "target", **table}

        return case.edited(edit)

    leak, context = FAMILIES[family](size), {"workload": "low"}
    branches = [{"when": context, "hep": leak}, {"when": {"workload": "high"}, "hep": 0.1}]
    as_branch = with_target({"branches": branches})
    as_leak = with_target({"noisy_max": {"leak": leak, "causes": {"workload=high": 0.1}}})
    records = ([context | {"failures": 2, "trials": 60}],) if case.batches else ()
    as_branch, as_leak = (
        replace(c, batches=records, frequencies=False, evidence=context) for c in (as_branch, as_leak)
    )
    assert_same_results(as_branch, replace(as_leak, features=case.features | {"uncertain method"}))


def by_state(case, state, alpha, beta):
    def edit(keys):
        keys["nodes"]["noisy"].pop("experts", None)
        keys["nodes"]["noisy"]["probabilities"] = {state: {"alpha": alpha, "beta": beta}}

    return case.edited(edit)


@law(models(WRITTEN_BY_HAND), examples=4)
def test_a_table_by_its_good_or_its_bad_state(case):
    assert_same_results(by_state(case, "yes", 1, 4), by_state(case, "no", 4, 1))


def test_a_pif_by_its_good_state_has_the_same_errors_together():
    heps = {"yes": {"mean": 0.1}, "no": 0.001}
    failed = {"role": "target", "branches": [{"when": {"noisy": state}, "hep": hep} for state, hep in heps.items()]}
    case = ModelCase({"format": 1, "nodes": {"noisy": {}, "failed": failed}})
    assert_same_results(by_state(case, "yes", 1, 4), by_state(case, "no", 4, 1))


def assert_same_events(first, second):
    for event in EVENTS:
        one, other = first.to_dict()["events"][event], second.to_dict()["events"][event]
        error = 5 * (one["mean_error"] + other["mean_error"])
        assert other["mean"] == pytest.approx(one["mean"], rel=1e-9, abs=error)
        assert other["hep"] == close(one["hep"], SAMPLED if error else 1e-9)
        assert_same_interval(one, other, ("p95", "p95_together"))


@law(studies(), examples=3)
def test_recovery_for_non_recovery_and_tasks_in_another_order(case):
    def by_recovery(keys):
        for task in keys["tasks"].values():
            match task.pop("non_recovery", None):
                case {"mean": mean}:
                    task["recovery"] = {"mean": 1 - mean}
                case {"alpha": alpha, "beta": beta}:
                    task["recovery"] = {"alpha": beta, "beta": alpha}
                case float(value):
                    task["recovery"] = 1 - value
        keys["tasks"], keys["events"] = backwards(keys["tasks"]), backwards(keys["events"])

    first, second = case.evaluate(), case.edited(by_recovery).evaluate()
    assert_same_events(first, second)
    assert_same_totals(first, second, sampling_error(first, second))


@law(studies(models(WRITTEN_BY_HAND, batches=(0,))), st.sampled_from([0.3, {"alpha": 2, "beta": 6}]), examples=3)
def test_a_definition_in_the_study_from_a_task_or_in_every_model(case, frequency):
    """`noisy` has no causes, so the whole of its definition fits in any of the three places."""

    def definition(frequency):
        return {"states": list(STATES["noisy"]), "probabilities": {"yes": frequency}}

    def written(shared, in_the_model):
        def share(keys):
            share_nothing(keys)
            keys["shared"] = shared
            keys.pop("independent_tasks", None)
            for name in "ab":
                keys["tasks"][name] = {"model": "drawn", "evidence": dict(case.model_case.evidence)}

        def define(keys):
            keys["nodes"]["noisy"] = definition(in_the_model) | {"ranking": STATES["noisy"]}

        return replace(case.edited(share), model_case=case.model_case.edited(define)).evaluate()

    in_the_study = written({"noisy": definition(frequency)}, in_the_model=0.8)
    for other in (written({"noisy": {"from": "b"}}, frequency), written(["noisy"], frequency)):
        assert_same_events(in_the_study, other)


@law(studies(), examples=2)
def test_a_link_to_a_sure_state_is_an_answer(case):
    def by_link(keys):
        share_nothing(keys)
        keys["shared"] = {"busy": {"states": ["low", "high"], "probabilities": {"high": 1}}}
        link_to_workload(keys["tasks"]["e"])
        keys["tasks"]["e"]["links"]["complexity"]["node"] = "busy"

    def by_answer(keys):
        share_nothing(keys)
        keys["tasks"]["e"]["evidence"]["complexity"] = "moderate"

    assert_same_events(case.edited(by_answer).evaluate(), case.edited(by_link).evaluate())


@law(studies(), examples=2)
def test_every_way_to_give_the_held_values(case):
    first, *others = (replace(case, held=form).evaluate() for form in HELD_FORMS)
    for other in others:
        assert_same_totals(first, other)


@law(studies(), examples=2)
def test_events_under_other_names_in_cut_sets_that_are_reversed_and_split_in_two_files(case):
    def rename(keys):
        for number, event in enumerate(keys["events"].values()):
            event["basic_event"] = f"SYS-XHE-XM-{number}"

    renamed = replace(case.edited(rename), held="screening", cut_sets=[events[::-1] for events in case.cut_sets[::-1]])
    table = renamed.cut_set_table()
    risk_model = {"cut_sets": [saved_table(table[:1]), saved_table(table[1:])], "held": SCREENING}
    in_two_files = renamed.edited(lambda keys: keys.update(risk_model=risk_model)).study()
    assert_same_totals(case.evaluate(), in_two_files.evaluate(samples=SAMPLES))


@law(studies(), examples=2)
def test_an_event_at_a_figure_is_an_event_with_one_task_of_that_hep(case):
    """It shares no task here. One that does keeps that tie to the other events, also at a figure."""

    def with_one_task(hep):
        def edit(keys):
            keys["tasks"]["typed"] = {"hep": hep}
            keys["events"]["FIRST"].pop("all", None)
            keys["events"]["FIRST"]["any"] = ["typed"]

        return case.edited(edit)

    what_if, typed = with_one_task(0.003).evaluate({"FIRST": 0.1}), with_one_task(0.1).evaluate()
    assert_same_totals(what_if, typed, sampling_error(what_if, typed))


def test_recovery_has_the_same_errors_together():
    events = cfmnet.load_study(CASES / "recovery-either-way.yaml").evaluate(samples=SAMPLES).events
    assert events.p95_together["by_recovery"] == close(events.p95_together["by_non_recovery"], SAMPLED)


@law(models(("interpolate", "noisy_max"), families=("point",), batches=(0,)), examples=3)
def test_one_model_or_two_equal_ones_whose_only_doubt_is_the_panel(case):
    if "ranked" in case.nodes["workload"]:  # Its uncertain weight is a parameter of each model's own.
        return

    def both_fail(second):
        keys = {
            "format": 1,
            "tasks": {"a": {"model": "a"}, "b": {"model": second}},
            "events": {"E": {"all": ["a", "b"]}},
        }
        two = {"a": case.prior(), "b": case.edited(lambda keys: keys.update(title="Another")).prior()}
        return cfmnet.load_study(keys, models=two).evaluate(samples=SAMPLES).events["mean"]["E"]

    assert both_fail("b") == close(both_fail("a"), SAMPLED)


def test_experts_with_one_name_are_one_expert_in_a_study():
    result = cfmnet.load_study(CASES / "one-panel.yaml").evaluate({"stress": "high"}, samples=SAMPLES)
    assert result.events["mean"]["both"] == close((0.001**2 + 0.001**2 + 0.1**2) / 3, SAMPLED)
