"""More failures never lower a HEP. A higher HEP or level never lowers an event, a joint HEP or a total."""

from dataclasses import replace
from itertools import pairwise

from hypothesis import strategies as st

import cfmnet

from .models import CONTEXTS, models
from .studies import EVENTS, LEVELS, SAMPLES, SCREENING, share_nothing, studies
from .support import CASES, EXACT, close, law, said, tolerance


@law(models(batches=(0, 0, 1), learns=True), st.sampled_from(CONTEXTS), examples=3)
def test_failures_raise_a_contexts_hep_and_successes_lower_it(case, context):
    def hep(failures, trials):
        batch = [context | {"failures": failures, "trials": trials}]
        return replace(case, batches=(*case.batches, batch)).model().hep(context)

    slack, base = 1 + (0.1 if case.has_equation else tolerance(case)), hep(1, 30)
    assert hep(6, 35) * slack >= base
    assert hep(1, 200) <= base * slack


def assert_no_lower(worse, better):
    slack = 1 + 1e-9 + 5 * sum((each.events.mean_error / each.events["mean"]).max() for each in (worse, better))
    for column in ("hep", "mean"):
        assert (worse.events[column] * slack >= better.events[column]).all()
    for name, combination in worse.to_dict()["combinations"].items():
        assert combination["joint"] * slack >= better.to_dict()["combinations"][name]["joint"]
    assert worse.cut_sets["after"] * slack >= better.cut_sets["after"]


@law(studies(), st.sampled_from("abcd"), examples=3)
def test_a_higher_hep_lowers_nothing(case, name):
    def with_hep(hep):
        def edit(keys):
            kept = {key: value for key, value in keys["tasks"][name].items() if key in ("non_recovery", "depends_on")}
            keys["tasks"][name] = kept | {"hep": hep}
            share_nothing(keys)

        return case.edited(edit).evaluate()

    assert_no_lower(with_hep(0.05), with_hep(0.01))


@law(studies(), st.integers(0, 3), st.booleans(), examples=3)
def test_a_higher_level_lowers_nothing(case, level, between_tasks):
    def with_level(level):
        def edit(keys):
            if between_tasks:
                keys["tasks"]["b"]["depends_on"] = {"task": "a", "level": level}
            else:
                keys["combinations"] = {"together": {"events": EVENTS[:2], "levels": [level]}}

        return case.edited(edit).evaluate()

    assert_no_lower(with_level(LEVELS[level + 1]), with_level(LEVELS[level]))


@law(studies(), st.sampled_from([SCREENING, None]), examples=3)
def test_a_worse_answer_as_a_what_if_lowers_nothing(case, screening):
    """Without a screening value, the cut sets are taken to hold the means of the study's file."""
    case = replace(case, held="screening")
    case = case.edited(lambda keys: keys["tasks"].update(c={"model": "spar-h-action"})).edited(share_nothing)
    better, worse = (case.evaluate({"c.stress": stress}, screening=screening) for stress in ("high", "extreme"))
    assert_no_lower(worse, better)


@law(studies(), st.sampled_from(EVENTS), examples=3)
def test_the_total_rises_with_the_figure_of_an_event(case, event):
    results = [case.evaluate({event: figure}) for figure in (0, 0.001, 0.1, 1)]
    for better, worse in pairwise(results):
        assert worse.cut_sets["after"] * (1 + EXACT) >= better.cut_sets["after"]


@law(studies().filter(lambda case: "dependence" in case.keys), examples=2)
def test_deriving_the_levels_lowers_no_total(case):
    derived, independent = case.evaluate(), case.edited(lambda keys: keys.pop("dependence")).evaluate()
    assert derived.cut_sets["after"] * (1 + EXACT) >= independent.cut_sets["after"]


def test_extreme_stress_does_not_lower_the_total():
    study = cfmnet.load_study(CASES / "what-if.yaml")
    better, worse = (
        study.evaluate(evidence, cut_sets=CASES / "what-if.csv", samples=SAMPLES).cut_sets["after"]
        for evidence in ({}, {"fab.stress": "extreme"})
    )
    assert worse >= better


@law(studies().filter(lambda case: "combinations" in case.keys), examples=2)
def test_a_cut_set_is_no_less_likely_than_its_assessed_combination_and_its_other_events(case):
    result = case.evaluate()
    assessed = result.to_dict()["combinations"]["together"]
    for found in result.cut_sets["combinations"]:
        if set(assessed["events"]) <= set(found["events"]):
            others = result.events["mean"][[event for event in found["events"] if event not in assessed["events"]]]
            assert found["joint"] >= assessed["joint"] * others.prod() * (1 - 1e-9)


def test_an_assessed_pair_counts_beside_a_third_event():
    result = cfmnet.load_study(CASES / "pair.yaml").evaluate(cut_sets=CASES / "pair-and-third.csv")
    assert result.cut_sets["after"] == close(5e-7, 1e-6)


def test_where_spar_hs_third_factor_lowers_the_hep_the_result_says_so():
    model, two = cfmnet.load("spar-h-action"), {"procedures": "not_available", "ergonomics": "missing_or_misleading"}
    before, after = model.assess(two, samples=100), model.assess(two | {"stress": "high"}, samples=100)
    assert after.hep < before.hep
    assert "since 3 multipliers are above 1" in " ".join([*after.to_dict()["arithmetic"], said(after)])
