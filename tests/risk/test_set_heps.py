"""The joint HEP of any set of events, against figures worked out by hand."""

import itertools
import random

import pytest
from pytest import approx

import cfmnet
from cfmnet.risk.set_heps import SetHeps
from cfmnet.study import evaluation as evaluation_module

MEANS = {"a": 0.002, "b": 0.024, "c": 0.001, "d": 0.01, "pre": 4e-4, "pre2": 3e-3}
AB = {"events": ["a", "b"], "levels": ["moderate"]}
BC = {"events": ["b", "c"], "levels": ["high"]}
ROOM = {"crew": "control room", "place": "control room"}
DERIVED = {"dependence": {"close_within": 15}}


def study(events=None, means=MEANS, **keys):
    events = events or {}
    kinds = {name: {"kind": "pre-initiator"} for name in means if name.startswith("pre")}
    return {
        "format": 1,
        "tasks": {f"{name}_task": {"hep": hep} for name, hep in means.items()},
        "events": {name: {"any": [f"{name}_task"]} | kinds.get(name, {}) | events.get(name, {}) for name in means},
    } | keys


def set_heps(keys, evidence=None):
    opened = cfmnet.load_study(keys)._opened
    return SetHeps(opened.evaluation(opened.what_if(evidence), samples=200))


def test_assessed_pairs_hold_within_a_larger_set():
    both = set_heps(study(combinations={"ab": AB, "bc": BC})).of(("c", "a", "b"))
    assert (both.joint, both.basis, both.events) == (approx(1.63592e-4, rel=1e-5), "derived", ("a", "b", "c"))
    assert both.how == (
        "Derived: a, then b (moderate: as assessed in ab), then c (high: as assessed in bc); decided by the levels."
    )
    heps = set_heps(study(combinations={"ab": AB}))
    first = heps.of(("a", "b", "c"))
    assert (first.joint, first.basis, first.levels) == (approx(3.26857e-7, rel=1e-5), "open", ["moderate", None])
    assert (heps.of("abd").events, heps.of("ab", {"a": 0.5}).events) == (("d", "a", "b"), ("a", "b"))
    assert (heps.of(("b", "a")).basis, heps.of(("b", "a")).combination, first.combination) == ("assessed", "ab", None)
    assert (heps.of(()).joint, heps.of(("b",)).joint) == (1, 0.024)


def test_pre_initiators_stand_apart():
    heps = set_heps(study(combinations={"ab": AB}, minimum_joint_hep=1e-5))
    with_pair, with_one = heps.of(("a", "b", "pre")), heps.of(("a", "pre"))
    assert (with_pair.joint, with_one.joint) == approx((1.30743e-7, 8e-7), rel=1e-5)
    assert (with_pair.basis, with_one.basis, with_pair.levels) == ("derived", "derived", ["zero", "moderate"])
    two = heps.of(("a", "pre", "pre2"))
    assert (two.joint, two.basis) == (approx(1e-5 * 0.002), "open")


def test_a_combination_or_a_task_may_tie_a_pre_initiator_to_a_later_event():
    heps = set_heps(study(combinations={"tied": {"events": ["pre", "a"], "levels": ["complete"]}}))
    assert heps.of(("a", "pre", "c", "pre2")).joint == approx(4e-4 * 0.001 * 3e-3)
    sharing = set_heps(study({"a": {"any": ["pre_task"]}})).of(("pre", "a"))
    assert sharing.joint == approx(4e-4) and "raised by shared tasks" in sharing.how


def test_the_minimum_never_lifts_a_set_above_a_combination_within_it():
    low = {"events": ["a", "c"], "levels": ["zero"], "minimum": 0, "justification": "Days apart."}
    heps = set_heps(study(combinations={"ac": low}, minimum_joint_hep=1e-5))
    assert [heps.of(events).joint for events in ("ac", "acd", "abd")] == approx([2e-6, 2e-6, 1e-5])
    with pytest.raises(cfmnet.InputError, match="justification"):
        cfmnet.load_study(study(combinations={"ac": low | {"justification": " "}}))


def test_levels_follow_from_times_crews_and_places():
    events = {
        "a": {"at": 0, **ROOM},
        "b": {"at": 15, "crew": "Control-Room", "place": "yard"},
        "c": {"at": 100, "crew": "field"},
        "d": {"at": 200, "crew": "field", "place": "yard", "own_cue": True},
    }
    heps = set_heps(study(events, **DERIVED))
    assert [heps.of(events).levels for events in ("ba", "ac", "abc")] == [["high"], ["low"], ["high", "moderate"]]
    assert heps.of("cba").joint == approx(0.002 * 1.024 / 2 * 1.006 / 7)
    assert (heps.of("cd").basis, heps.of("cd").joint) == ("open", approx(1e-5)) and "'place'" in heps.of("cd").how
    # Whatever the place is, the fourth event gets high.
    assert (heps.of("abcd").basis, heps.of("abcd").levels[-1]) == ("derived", "high")
    assert set_heps(study(events)).of("ab").basis == "open"
    assert set_heps(study(events | {"b": ROOM}, **DERIVED)).of("abc").levels == [None, None]


def test_an_assessed_level_takes_the_place_of_the_derived_one_only_after_its_own_event():
    events = {name: {"at": at, **ROOM} for at, name in enumerate("acb")}
    heps = set_heps(study(events | {"d": {"at": 9, **ROOM}}, combinations={"ab": AB}, **DERIVED))
    assert (heps.of("abd").levels, heps.of("abc").levels) == (["moderate", "complete"], ["complete", "complete"])


def test_contradictory_orders_are_named_and_give_no_levels():
    ca = {"events": ["c", "a"], "levels": ["low"]}
    found = set_heps(study(combinations={"ab": AB, "bc": BC, "ca": ca})).of("abc")
    assert (found.joint, found.basis) == (approx(0.024 * 0.5005 * 0.002), "open")
    assert "ab, bc, ca" in str(found.warnings[0]) and "the combination bc" in found.how


def test_the_bound_is_that_of_the_event_that_may_come_first():
    assert set_heps(study()).of("abc").bound == 0.024
    assert set_heps(study(combinations={"ab": AB})).of("abc").bound == 0.002
    assert set_heps(study({"c": {"at": 1}, "b": {"at": 2}})).of("bc").bound == 0.001
    tied = {"tied": {"events": ["pre", "a"], "levels": ["low"]}}
    assert set_heps(study()).of(("pre", "a", "b")).bound == 0.024
    assert set_heps(study(combinations=tied)).of(("pre", "a", "b")).bound == 0.024


def test_an_open_pair_could_add_what_complete_dependence_then_adds():
    means = {"main_feed": 0.05, "feed_bleed": 1e-4, "recirc": 0.01}
    unassessed = set_heps(study(means=means)).of(("feed_bleed", "main_feed"))
    heps = set_heps(study(means=means, combinations={"pair": {"events": unassessed.events, "levels": ["complete"]}}))
    assert (unassessed.bound, heps.of(unassessed.events).joint, heps.of(means).joint) == approx((0.05, 0.05, 5e-4))


def test_a_joint_hep_above_a_later_mean_is_noted():
    heps = set_heps(study(combinations={"bc": BC, "ab": AB}))
    assert "above the mean of c" in str(heps.of("bc").notes[0]) and not heps.of("ab").notes


def test_events_at_one_time_take_the_order_with_the_highest_joint_hep():
    events = {
        "a": {"at": 0, **ROOM},
        "b": {"at": 100, "own_cue": True, **ROOM},
        "c": {"at": 100, "own_cue": False, **ROOM},
    }
    heps = set_heps(study(events, **DERIVED))
    assert (heps.of("bc").events, heps.of("bc").joint) == (("b", "c"), 0.024)
    assert heps.of("bc", {"c": 0.5}).events == ("c", "b")
    # With the larger mean first, raising b from below c's mean would have cut the level from high to moderate.
    assert heps.of("abc").joint == heps.of("abc", {"b": 1e-4}).joint == approx(0.002 * 0.5005)
    assert "come at one time" in str(heps.of("abc").notes[-1])


STRESSED = {
    "format": 1,
    "tasks": {"feed": {"hep": 0.02}, "valves": {"model": "spar-h-action", "evidence": {"stress": "high"}}},
    "events": {"first": {"any": ["feed"]}, "second": {"any": ["valves"]}},
}


def with_level(answers):
    return STRESSED | {"combinations": {"both": {"events": ["first", "second"], "levels": [{"answers": answers}]}}}


def test_a_level_may_be_the_answers_that_the_earlier_failure_changes():
    keys = with_level({"valves.stress": "Extreme"})
    found = set_heps(keys).of(("first", "second"))
    assert (found.joint, found.levels) == (approx(0.02 * 0.005), ["answers"]) and "valves.stress=extreme" in found.how
    assert set_heps(with_level({"valves.stress": "nominal"})).of(("first", "second")).joint == approx(0.02 * 0.002)
    for figure, conditional in [(0.003, 0.005), (0.1, 0.1)]:
        assert set_heps(keys, {"second": figure}).of(("first", "second")).joint == approx(0.02 * conditional)
    cfmnet.load_study(keys).save("saved.yaml")
    assert cfmnet.load_study("saved.yaml").evaluate(samples=200).combinations["joint"]["both"] == approx(1e-4)


@pytest.mark.parametrize(
    ("answers", "events", "words"),
    [
        ({"valves.stress": "extrem"}, ["first", "second"], "extreme"),
        ({"stress": "high"}, ["first", "second"], "valves.stress"),
        ({"valves.stress": "?"}, ["first", "second"], "has no state"),
        ({"valves.stress": "extreme"}, ["second", "first"], "no bearing on first"),
        ({}, ["first", "second"], "answers"),
    ],
)
def test_answers_that_are_no_level_are_refused(answers, events, words):
    keys = with_level(answers)
    keys["combinations"]["both"]["events"] = events
    with pytest.raises(cfmnet.InputError, match=words):
        cfmnet.load_study(keys)


def test_shared_parameters_leave_the_network_s_term_at_their_means_and_are_noted():
    keys = STRESSED | {"tasks": dict.fromkeys(["feed", "valves"], STRESSED["tasks"]["valves"])}
    found = set_heps(keys).of(("first", "second"))
    assert found.joint == approx(0.002**2) and "share uncertain parameters" in str(found.notes[0])
    assert not set_heps(keys | {"independent_tasks": True}).of(("first", "second")).notes


def test_under_other_means_events_keep_what_they_share():
    heps, either = set_heps(study({"d": {"any": ["b_task", "d_task"]}})), 1 - 0.976 * 0.99
    joints = [heps.of("bd", {"b": mean}).joint for mean in (0, 0.012, 0.024, 1)]
    assert joints == approx([0, 0.012, 0.024, either])


def test_no_network_is_built_for_events_that_share_nothing(monkeypatch):
    opened = cfmnet.load_study(study())._opened
    opened.result(opened.what_if())
    monkeypatch.delattr(evaluation_module, "all_happen")
    assert SetHeps(opened.evaluation()).of("abc", {"a": 1}).joint == approx(0.024 * 0.001)


def test_two_events_cannot_be_one_basic_event():
    for events in ({"a": {"basic_event": "X-1"}, "b": {"basic_event": "x_1"}}, {"a": {"basic_event": "B"}}):
        with pytest.raises(cfmnet.InputError, match="are both"):
            cfmnet.load_study(study(events))


@pytest.mark.parametrize("seed", range(8))
def test_a_higher_hep_or_level_never_lowers_a_joint_hep(seed):
    draw, names = random.Random(seed), ["a", "b", "c", "d", "pre"]
    events = {
        name: {"at": draw.choice([0, 100, 100]), "crew": draw.choice("xxy"), "place": draw.choice("xy")}
        | {"own_cue": draw.random() < 0.5, "any": [f"{name}_task", f"{draw.choice([name, 'a'])}_task"]}
        for name in names
    }
    pairs = [draw.sample(pair, 2) for pair in draw.sample(list(itertools.combinations(names, 2)), 3)]
    sets = [members for size in range(2, 6) for members in itertools.combinations(names, size)]

    def keys(level):
        combinations = {"_".join(pair): {"events": pair, "levels": [level]} for pair in pairs}
        return study(events, combinations=combinations, minimum_joint_hep=1e-5, **(DERIVED if seed % 4 else {}))

    def never_falls(rows):
        return all(
            high >= low * (1 - 1e-9) for a, b in itertools.pairwise(rows) for low, high in zip(a, b, strict=True)
        )

    by_level = [set_heps(keys(level)) for level in ("zero", "low", "complete")]
    assert never_falls([[heps.of(members).joint for members in sets] for heps in by_level])
    heps, event = by_level[0], draw.choice(names)
    means = sorted([0, 1e-3, 0.01, 0.03, 1, heps.of([event]).joint])
    rows = [[heps.of(members, {event: mean}).joint for members in sets] for mean in means]
    assert never_falls(rows)
    what_if = set_heps(keys("zero"), {event: means[-2]})
    assert [what_if.of(members).joint for members in sets] == approx(rows[-2])
