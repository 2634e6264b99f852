"""A figure that is called a bound is one, and shares add up to 1 at most."""

import math
from dataclasses import replace
from itertools import combinations, permutations

from hypothesis import strategies as st

import cfmnet

from .models import STATES, models
from .studies import EVENTS, LEVELS, studies
from .support import CASES, EXACT, importance, law, small_case

SHARES_SLACK = 1.05  # Each share is a squared correlation over the draws.


@law(models(), examples=5)
def test_percentiles_are_in_order_and_shares_of_the_variance_add_up_to_1_at_most(case):
    model = case.model()
    result = model.assess(case.evidence, samples=2000)
    assert result.p95 is None or 0 <= result.p05 <= result.p50 <= result.p95 <= 1
    assert sum(source["share"] for source in model.advise(case.evidence).to_dict()["parameters"]) <= SHARES_SLACK


def test_two_experts_share_the_variance():
    assert small_case("two-experts").advise({"stress": "high"}).parameters.share.sum() <= SHARES_SLACK


@law(studies(), st.sampled_from([0.01, 1e-5]), examples=3)
def test_floors_and_the_minimum_hold_and_shares_of_a_total_add_up_to_1_at_most(case, minimum):
    pair = {"together": {"events": EVENTS[1:], "levels": ["low"]}}
    case = case.edited(lambda keys: keys.update(minimum_joint_hep=minimum, combinations=keys.get("combinations", pair)))
    result = case.evaluate()
    for name, event in case.keys["events"].items():
        assert event.get("floor", 0) * (1 - 1e-9) <= result.events["mean"][name] <= 1
    together = case.keys["combinations"]["together"]
    kinds = {case.keys["events"][event].get("kind") for event in together["events"]}
    least = together.get("minimum", minimum if len(kinds) == 1 else 0)
    assert least <= result.combinations.joint["together"] <= 1
    assert sum(found["share"] for found in result.cut_sets["combinations"]) <= 1 + 1e-9


@law(studies(), examples=3)
def test_importances_and_the_totals_at_the_percentiles_are_in_order(case):
    result = case.evaluate()
    assert set(importance(result)) == {event for events in case.cut_sets for event in events}
    for row in importance(result).values():
        assert 0 < row["fussell_vesely"] <= 1 + EXACT and row["raw"] >= 1 - EXACT
        assert row["significant"] == (row["fussell_vesely"] > 0.005 or row["raw"] > 2)
    totals = result.cut_sets
    assert totals["at_means"] <= totals["after"] * (1 + EXACT)
    assert 0 <= totals["all_p05"] <= totals["all_p95"]
    if (result.events.p95 >= result.events["mean"]).all():
        assert totals["after"] <= totals["all_p95"] * (1 + EXACT)
    if (result.events.p05 <= result.events["mean"]).all():
        assert totals["all_p05"] <= totals["after"] * (1 + EXACT)


def is_possible(order, keys):
    """Whether an order of events goes against nothing that the study says of them."""
    assessed = keys["combinations"]["together"]["events"] if "combinations" in keys else []

    def is_before(first, second):
        one, other = keys["events"][first], keys["events"][second]
        return one.get("at", math.inf) < other.get("at", -math.inf) or (first, second) in combinations(assessed, 2)

    return not any(is_before(later, earlier) for earlier, later in combinations(order, 2))


@law(studies(), st.data(), examples=4)
def test_an_open_set_adds_no_more_than_it_was_said_to(case, data):
    before = case.evaluate()
    for still_open in before.cut_sets["combinations"]:
        orders = [list(order) for order in permutations(still_open["events"]) if is_possible(order, case.keys)]
        if still_open["basis"] != "open" or not orders:
            continue
        order = data.draw(st.sampled_from(orders))
        filled_in = {"events": order, "levels": [data.draw(st.sampled_from(LEVELS[::-1])) for _ in order[1:]]}
        with_it = case.keys.get("combinations", {}) | {"filled_in": filled_in}
        after = replace(case, keys=case.keys | {"combinations": with_it}).evaluate()
        [assessed] = [found for found in after.cut_sets["combinations"] if set(found["events"]) == set(order)]
        assert assessed["total"] <= (still_open["total"] + still_open["would_add"]) * (1 + EXACT)


def test_complete_dependence_adds_no_more_than_was_said():
    still_open, assessed = (
        cfmnet.load_study(CASES / name).evaluate(cut_sets=CASES / "pair.csv").cut_sets
        for name in ("pair-open.yaml", "pair.yaml")
    )
    assert assessed["after"] <= (still_open["after"] + still_open["combinations"][0]["would_add"]) * (1 + 1e-9)


def assert_between_the_sure_answers(model, context, node, answer, percentile):
    unsure = getattr(model.assess(context | {node: answer}), percentile)
    results = [model.assess(context | {node: state}) for state in answer]
    sure = [getattr(result, percentile) or result.hep for result in results]
    assert unsure is None or 0.9 * min(sure) <= unsure <= 1.1 * max(sure)


@law(models(("branches", "multipliers", "weighted", "rows"), batches=(0,)), st.sampled_from([0.3, 0.5]), examples=5)
def test_an_unsure_answers_p95_lies_between_those_of_the_sure_ones(case, chance):
    is_method = case.target_table in ("multipliers", "weighted")
    percentile = "p95" if is_method else "p95_together"
    answer = {STATES["training"][1]: 1 - chance, STATES["training"][2]: chance}
    assert_between_the_sure_answers(case.model(), {"workload": "high"}, "training", answer, percentile)


def test_an_unsure_answer_on_spar_h_does_not_narrow_the_interval():
    """High stress and moderate complexity both double the HEP, so whichever holds, the 95th percentile is the same."""
    factors = {"cause": {"stress": 2, "complexity": 2}}
    failed = {"role": "target", "multipliers": {"nominal": 0.001, "factors": factors}}
    model = cfmnet.load({"format": 1, "nodes": {"cause": {"states": list(factors["cause"])}, "failed": failed}})
    assert_between_the_sure_answers(model, {}, "cause", {"stress": 0.5, "complexity": 0.5}, "p95")
