import hashlib
import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import cfmnet
from tests.support import CDM, FAULTS, READINGS, edited, write
from tests.support import small_study as study

LOST = {
    "zero": lambda p: p,
    "low": lambda p: (1 + 19 * p) / 20,
    "moderate": lambda p: (1 + 6 * p) / 7,
    "high": lambda p: (1 + p) / 2,
    "complete": lambda p: 1,
}


def test_feed_and_bleed_is_exact_with_nelsons_sum_beside_it(cli):
    event = cli("study", "feed-and-bleed")["events"]["feed_and_bleed"]
    exact = 1 - (1 - 0.0033) * (1 - 0.053) * (1 - 0.0011) * (1 - 0.0039)
    assert (event["mean"], event["hep"], event["sum"], event["p05"]) == (
        approx(exact),
        approx(exact),
        approx(0.0613),
        None,
    )
    assert event["shares"]["plan_response"] == approx(0.053 / exact)


def test_nested_gates_count_a_task_once(cli):
    found = cli(
        "study",
        study("a: {hep: 0.1}, b: {hep: 0.2}, c: {hep: 0.3}", "top: {any: [ab, {all: [a, c, a]}]}, ab: {all: [a, b]}"),
    )
    assert found["events"]["top"]["hep"] == approx(0.1 * (1 - 0.8 * 0.7))
    assert found["events"]["top"]["sum"] == approx(0.02 + 0.03)


@pytest.mark.parametrize(
    ("level", "after"),
    [("zero", 0.01), ("low", 1.19 / 20), ("moderate", 1.06 / 7), ("high", 1.01 / 2), ("complete", 1)],
)
def test_therp_dependence_with_recovery(cli, level, after):
    tasks = f"b: {{hep: 0.01, recovery: 0.25, depends_on: {{task: a, level: {level}}}}}, a: {{hep: 0.2, recovery: 0.5}}"
    found = cli("study", study(tasks, "both: {all: [a, b]}"))
    assert found["events"]["both"]["hep"] == approx(0.1 * after * 0.75)
    assert found["tasks"]["b"]["hep"] == approx((0.1 * after + 0.9 * 0.01) * 0.75)


def test_a_shared_node_and_shared_draws(cli):
    model = cfmnet.load(CDM)
    chance = model.posterior("hsi")
    pairs = {state: ({"hsi": state, "several_alarms": "yes"}, {"hsi": state}) for state in chance.index}
    parts = {state: chance[state] * model.hep(one) * model.hep(other) for state, (one, other) in pairs.items()}
    draws = sum(
        chance[s] * np.prod([model.uncertainty(e, samples=400_000, seed=9).samples for e in pairs[s]], axis=0)
        for s in pairs
    )
    event = cli("study", write("s.yaml", READINGS))["events"]["both"]
    assert event["hep"] == approx(sum(parts.values()), rel=1e-12)
    assert event["hep"] > 1.1 * model.hep({"several_alarms": "yes"}) * model.hep()
    assert (event["mean"], event["p95"]) == approx((draws.mean(), np.quantile(draws, 0.95)), rel=0.03)
    assert (event["mean"], event["hep"]) == approx((2.4e-4, 1.6e-4), rel=0.03)
    causes = {(one["node"], one["state"]): one["posterior"] for one in cli("diagnose", "s.yaml")["causes"]}
    assert causes["hsi", "poor"] == approx(parts["poor"] / sum(parts.values()), rel=1e-12)


def test_naming_a_models_own_target_keeps_the_draws_shared(cli):
    aimed = READINGS.replace("pressure: {", "pressure: {target: misperceived=yes, ")
    assert cli("study", write("s.yaml", aimed))["events"] == cli("study", write("s.yaml", READINGS))["events"]


def test_evidence_behind_a_shared_node_reaches_every_task(cli):
    found = cli("study", write("s.yaml", READINGS.replace("several_alarms: yes", "range_shown: no")))
    assert found["tasks"]["pressure"]["hep"] == approx(cfmnet.load(CDM).hep({"hsi": "poor"}))
    found = cli("study", write("s.yaml", READINGS), "hsi=good", "pressure.training=poor")
    assert found["tasks"]["pressure"]["hep"] == approx(cfmnet.load(CDM).hep({"hsi": "good", "training": "poor"}))


def test_a_shared_answer_replaces_the_other_tasks_default(cli):
    tasks = "a: {model: spar-h-action, evidence: {stress: extreme}}, b: {model: spar-h-diagnosis}"
    Path(path := study(tasks, "e: {any: [a, b]}")).write_text(Path(path).read_text() + "shared: [stress]\n")
    assert [task["hep"] for task in cli("study", path)["tasks"].values()] == approx([0.005, 0.05])


def test_a_task_with_an_error_factor_and_a_fitted_model(cli):
    events = cli(
        "study", study("a: {hep: 0.0011, error_factor: 5}, b: {model: sacada-alarm}", "a1: {any: [a]}, b1: {all: [b]}")
    )["events"]
    assert (events["a1"]["mean"], events["a1"]["mean_error"]) == (approx(0.0011, rel=1e-12), 0)
    assert events["a1"]["error_factor"] == approx(5, rel=0.03)
    assert events["b1"]["mean"] == approx(cfmnet.load("sacada-alarm").hep())


def test_two_tasks_share_factors_of_a_fitted_model(cli):
    path = study("a: {model: sacada-alarm}, b: {model: sacada-alarm}", "both: {all: [a, b]}")
    Path(path).write_text(Path(path).read_text() + "shared: [workload, non_standard]\n")
    model = cfmnet.load("sacada-alarm")
    expected = sum(
        p * q * model.hep({"workload": load, "non_standard": state}) ** 2
        for load, p in model.posterior("workload").items()
        for state, q in model.posterior("non_standard", {"workload": load}).items()
    )
    assert cli("study", path, "--samples", 1000)["events"]["both"]["hep"] == approx(expected, rel=1e-9)


def test_a_task_that_needs_an_answer_names_its_line(cli):
    cli("convert", write("t.csv", "hsi,hep\npoor,0.1\ngood,0.01\n"), "tree.yaml")
    path = study("a: {model: tree.yaml}", "e: {any: [a]}")
    assert "s.yaml, line 2: The model has no frequencies for hsi" in cli.refuses("study", path)
    assert cli("study", path, "a.hsi=poor")["events"]["e"]["hep"] == approx(0.1)


def test_a_floor_says_when_it_bites_and_reaches_the_events_above(cli):
    tasks = "a: {hep: 1e-4, error_factor: 3}, b: {hep: 1e-3}, c: {hep: 2e-5}"
    found = cli("study", study(tasks, "ab: {all: [a, b], floor: 1e-5}, top: {any: [ab, c], floor: 1e-6}"))
    assert (found["events"]["ab"]["mean"], found["events"]["ab"]["hep"]) == (1e-5, 1e-5)
    assert found["events"]["top"]["mean"] == approx(1 - (1 - 1e-5) * (1 - 2e-5))
    assert found["notes"] == ["The floor bites: it lifts ab from 1e-07 to 1e-05."]


def test_a_floor_that_lifts_only_the_value_at_the_means_says_so(cli):
    free = cli("study", write("s.yaml", READINGS))["events"]["both"]
    floor = float(f"{(free['hep'] + free['mean']) / 2:.3g}")
    assert free["hep"] < floor < free["mean"] and not free["floored"]
    found = cli("study", write("s.yaml", READINGS.replace("pressure]}", f"pressure], floor: {floor}}}")))
    event = found["events"]["both"]
    assert (event["hep"], event["mean"], event["floored"]) == (floor, free["mean"], True)
    assert f"at the parameters' means from {free['hep']:.3g} to {floor:g}" in found["notes"][-1]


def test_a_task_says_how_much_data_stands_behind_it(cli):
    alone = cli("hep", "sacada-action", "workload=concurrent")
    found = cli("study", study("a: {model: sacada-action, evidence: {workload: concurrent}}", "e: {any: [a]}"))
    assert f"a: The evidence matches {alone['failures']:,} failures in {alone['trials']:,} trials" in found["notes"][0]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("[level, pressure]", "[level, presure]", 7, "Did you mean 'pressure'"),
        ("[level, pressure]", "[level, both]", 7, "loop: both -> both"),
        ("several_alarms: yes}", "}, depends_on: {task: level, level: low}", 4, "loop: level -> level"),
        (
            "several_alarms: yes}}\n  pressure: {",
            "hsi: good}}\n  pressure: {evidence: {hsi: poor}, ",
            5,
            "good in the task level",
        ),
        (
            "several_alarms: yes}}\n  pressure: {",
            "hsi: good}}\n  pressure: {evidence: {range_shown: no}, ",
            5,
            "cannot hold together",
        ),
        (f"pressure: {{model: {CDM}", f"pressure: {{model: {CDM}-tree", 5, "shared node hsi different parents"),
        (f"pressure: {{model: {CDM}", "pressure: {model: edited.yaml", 5, "shared node range_shown different numbers"),
        (f"pressure: {{model: {CDM}", "pressure: {model: absent.yaml", 5, "no such file"),
        ("[hsi]", "[his]", 2, "Did you mean 'hsi'"),
        ("several_alarms: yes", "several_alarms: maybe", 4, "not a state"),
        ("pressure: {", "pressure: {recovery: 2, ", 5, "not a probability"),
    ],
)
def test_a_fault_names_its_line(cli, old, new, line, words):
    edited(CDM, "[0.8, 0.8, 0.95]", "[0.8, 0.8, 0.9]")
    message = cli.refuses("study", write("s.yaml", READINGS.replace(old, new)), "--open-psa", "out.xml")
    assert f"s.yaml, line {line}:" in message and words in message


def test_the_faults_that_users_met(cli):
    def run(name, *more):
        return cli("study", FAULTS / "studies" / f"{name}.yaml", *more)

    assert "shared node stress different uncertainty" in cli.refuses("study", FAULTS / "studies/task-order.yaml")
    assert run("fifty-events")["events"]["e0"]["mean"] == approx(1 - 0.999**5)
    fb = run("dependent-task")["tasks"]["fb"]
    assert (fb["hep"], fb["own"], fb["conditional"]) == approx((0.024 * 0.5005 + 0.976 * 0.001, 0.001, 0.5005))
    same = run("same-ratings")
    assert same["events"]["same2"]["mean"] == approx(1.2e-5, rel=0.05)
    assert [note[:5] for note in same["notes"] if "independent_tasks" in note] == ["same2", "same3"]
    text = (FAULTS / "studies/same-ratings.yaml").read_text() + "independent_tasks: true\n"
    apart = cli("study", write("s.yaml", text))["events"]["same2"]
    assert (apart["mean"], apart["mean_error"]) == (approx(4e-6), 0)
    assert apart["p95"] == approx(same["events"]["differ2"]["p95"], rel=0.05)


def test_independent_tasks_draw_an_on_demand_table_apart(cli):
    path = study("a: {model: idheas-eca-action}, b: {model: idheas-eca-action}", "both: {all: [a, b]}")
    assert cli("study", path)["events"]["both"]["mean"] == approx(3e-8, rel=0.05)
    write(path, Path(path).read_text() + "independent_tasks: yes\n")
    assert cli("study", path)["events"]["both"]["mean"] == approx(1e-8)


def test_a_floor_is_no_cause_and_keeps_the_uncertainty(cli):
    text = (FAULTS / "studies/floor.yaml").read_text() + "  top: {any: [AB, c]}\n"
    text = text.replace("events:", "  c: {hep: 3e-5}\nevents:")
    free = cli("study", write("free.yaml", text.replace(", floor: 1e-5", "")))["events"]["AB"]
    events = cli("study", write("s.yaml", text))["events"]
    assert events["AB"]["shares"] == approx({"a": 1, "b": 1})
    assert (events["AB"]["p05"], events["AB"]["p95"]) == approx((1000 * free["p05"], 1000 * free["p95"]), rel=1e-6)
    assert events["top"]["shares"] == approx({"a": 0.25, "b": 0.25, "c": 0.75}, abs=0.002)
    assert events["top"]["p95"] == approx(events["AB"]["p95"] + 3e-5, rel=0.03)
    causes = cli("diagnose", "s.yaml", "--event", "AB")["causes"]
    assert {one["node"]: one["posterior"] for one in causes if one["state"] == "yes"} == approx(
        dict.fromkeys("abAB", 1)
    )
    assert re.search(r"\na +fails", cli.text("diagnose", "s.yaml", "--event", "AB"))


def test_a_floor_under_an_event_that_cannot_happen(cli):
    event = cli("study", study("a: {hep: 0}", "e: {any: [a], floor: 1e-5}"))["events"]["e"]
    assert (event["mean"], event["shares"]) == (1e-5, {"a": 0})


def test_a_mean_that_moves_with_the_seed_says_so(cli):
    tasks = ", ".join(f"t{i}: {{model: spar-h-action}}" for i in range(8))
    path = study(tasks, "e: {all: [t0, t1, t2, t3, t4, t5, t6, t7]}, one: {any: [t0, t1]}")
    [note] = [note for note in cli("study", path)["notes"] if "standard error" in note]
    assert note.startswith("e: The mean is sampled from 100,000 draws") and "--samples" in note
    assert "Its error" in cli.text("study", path)


def test_fewer_draws_are_named(cli):
    path = study("a: {model: sacada-action}", "e: {any: [a]}")
    assert any(
        note.startswith("e: The percentiles rest on") for note in cli("study", path, "--samples", 10**6)["notes"]
    )


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ("recovery: 0.9", 0.1),
        ("non_recovery: 0.1", 0.1),
        ("non_recovery: 0", 0),
        ("recovery: {alpha: 9, beta: 1}", 0.1),
        ("non_recovery: {alpha: 1, beta: 9}", 0.1),
    ],
)
def test_either_form_of_recovery(cli, keys, factor):
    found = cli("study", study(f"a: {{hep: 0.02, {keys}}}", "e: {any: [a]}"))
    assert [found["tasks"]["a"][word] for word in ("own", "non_recovery", "hep")] == approx(
        [0.02, factor, 0.02 * factor]
    )
    assert found["events"]["e"]["mean"] == approx(0.02 * factor)
    if "alpha" in keys:
        assert found["events"]["e"]["p95"] == approx(0.02 * (1 - 0.05 ** (1 / 9)), rel=0.02)


def test_a_marked_figure_of_a_task_is_named(cli):
    path = study("a: {hep: {mean: 0.02, placeholder: Until the drills.}}", "e: {any: [a]}")
    assert cli("study", path)["notes"] == ["a: Its 'hep' is a placeholder: Until the drills."]


def test_evidence_overrides_the_file_and_says_so(cli):
    model, path = (
        cfmnet.load(CDM),
        write("s.yaml", READINGS.replace("several_alarms: yes", "hsi: good, training: poor")),
    )
    found = cli("study", path, "hsi=poor", "level.training=?", "pressure.workload=high:0.3")
    assert found["tasks"]["level"]["hep"] == approx(model.hep({"hsi": "poor"}))
    assert found["tasks"]["pressure"]["hep"] == approx(model.hep({"hsi": "poor", "workload": "high:0.3"}))
    assert found["notes"][:2] == [
        "What if: hsi=poor, which overrides the file's good.",
        "What if: level.training=?, which overrides the file's poor.",
    ]
    for typed, words in [
        ("training=poor", "as in level.training"),
        ("levl.training=poor", "Did you mean 'level'"),
        ("both=yes", "cannot be evidence"),
        ("level.misperceived=yes", "cannot be evidence"),
    ]:
        assert words in cli.refuses("study", path, typed)


def test_an_answer_in_another_event_tells_of_a_shared_node(cli):
    text = READINGS.replace("[hsi]", "[range_shown]").replace("several_alarms: yes", "hsi: poor")
    found = cli("study", write("s.yaml", text + "  alone: {any: [pressure]}\n"), "--event", "alone")
    model = cfmnet.load(CDM)
    chances = model.posterior("range_shown", {"hsi": "poor"})
    expected = sum(p * model.hep({"range_shown": state}) for state, p in chances.items())
    assert found["events"]["alone"]["hep"] == approx(expected) != model.hep()


def test_an_event_needs_only_what_lies_behind_it(cli):
    path = study("a: {hep: 0.1}, b: {model: idheas-key-alarm-missed}, c: {hep: 0.3}", "e: {any: [a]}, f: {any: [b]}")
    assert "does not guess" in cli.refuses("study", path)
    found = cli("study", path, "--event", "e")
    assert (list(found["events"]), list(found["tasks"])) == (["e"], ["a", "c"])


@pytest.mark.filterwarnings("ignore:.*(exactly 0|cannot be recovered)")
@settings(max_examples=25)
@given(st.data())
def test_any_study_of_plain_tasks_against_brute_force(data):
    names, chance = list("abcde"), st.sampled_from([0.0, 0.01, 0.3, 1.0])
    tasks = {name: {"hep": data.draw(chance), "non_recovery": data.draw(chance)} for name in names}
    for i, name in enumerate(names[1:], 1):
        if level := data.draw(st.sampled_from([None, *LOST])):
            tasks[name]["depends_on"] = {"task": data.draw(st.sampled_from(names[:i])), "level": level}
    events = {}
    for name in "xyz":
        members = data.draw(st.lists(st.sampled_from([*names, *events]), min_size=1, max_size=3))
        events[name] = {data.draw(st.sampled_from(["any", "all"])): members}
    exact, both = dict.fromkeys(events, 0.0), 0.0
    for outcome in itertools.product([True, False], repeat=len(names)):
        failed, weight = dict(zip(names, outcome, strict=True)), 1.0
        for name, task in tasks.items():
            p, link = task["hep"], task.get("depends_on")
            p = (LOST[link["level"]](p) if link and failed[link["task"]] else p) * task["non_recovery"]
            weight *= p if failed[name] else 1 - p
        for name, gate in events.items():
            [(kind, members)] = gate.items()
            failed[name] = {"any": any, "all": all}[kind](failed[member] for member in members)
            exact[name] += weight * failed[name]
        both += weight * (failed["x"] and failed["z"])
    combinations = {"xz": {"events": ["x", "z"], "levels": ["zero"]}}
    result = cfmnet.load_study({"format": 1, "tasks": tasks, "events": events, "combinations": combinations}).evaluate()
    assert result.events["mean"].to_dict() == approx(exact, abs=1e-14)
    assert result.combinations.loc["xz", "terms"]["network"] == approx(both, abs=1e-14)


ANSWERED = """\
format: 1
tasks:
  typed:
    model: spar-h-action
    answers: {stress: {state: high, justification: A fire.}, fitness: {justification: Not known.}}
  saved: {assessment: kept/a.yaml}
events:
  e: {any: [typed, saved], cue: An alarm, procedure: E-0, analyst: A, reviewer: B}
"""


def with_assessment():
    Path("kept").mkdir()
    cfmnet.load("spar-h-diagnosis").save("kept/m.yaml")
    digest = hashlib.sha256(Path("kept/m.yaml").read_bytes()).hexdigest()
    answers = "answers:\n  stress: {state: extreme, justification: Smoke in the room.}\n"
    write("kept/a.yaml", f"format: 1\nmodel: m.yaml\nmodel_hash: '{digest}'\n{answers}")
    return write("s.yaml", ANSWERED)


def test_answers_and_an_assessment_reach_the_figures_and_the_report(cli):
    assert [task["hep"] for task in cli("study", with_assessment())["tasks"].values()] == approx([0.002, 0.05])
    cli("report", "s.yaml", "-o", "r.html")
    page = Path("r.html").read_text()
    assert all(words in page for words in ("A fire.", "Not known.", "Smoke in the room.", "An alarm", "E-0"))
    cli("report", "s.yaml", "typed.stress=nominal", "-o", "r.html")
    assert "A fire." not in Path("r.html").read_text()
    Path("far").mkdir()
    cfmnet.load_study("s.yaml").save("far/s.yaml")
    assert cli("study", "far/s.yaml")["tasks"]["saved"]["hep"] == approx(0.05)


@pytest.mark.parametrize(
    ("file", "old", "new", "line", "words"),
    [
        ("s.yaml", "kept/a", "kept/b", 6, "no assessment"),
        ("kept/m.yaml", "extreme: 5", "extreme: 6", 6, "outdated"),
        ("kept/a.yaml", "extreme", "extrem", 6, "a.yaml, line 5"),
        ("kept/a.yaml", "m.yaml", "n.yaml", 6, "a.yaml, line 2"),
        ("s.yaml", "a.yaml}", "a.yaml, evidence: {stress: high}}", 6, "another answer under 'assessment'"),
        ("s.yaml", "    answers:", "    evidence:", 5, "write it under 'answers'"),
        ("s.yaml", "{state: high, justification: A fire.}", "high", 5, "{state: high, justification"),
        ("s.yaml", "a.yaml}", "a.yaml, recovery: 0.9, non_recovery: 0.1}", 6, "Keep one"),
        ("s.yaml", "a.yaml}", "a.yaml, hep: 0.1}", 6, "Keep one"),
        ("s.yaml", "{assessment: kept/a.yaml}", "{}", 6, "Give saved a 'model'"),
        ("s.yaml", "[typed, saved]", "[]", 8, "without tasks"),
    ],
)
def test_bad_answers_name_their_line(cli, file, old, new, line, words):
    with_assessment()
    write(file, Path(file).read_text().replace(old, new))
    message = cli.refuses("study", "s.yaml", "-o", "out.csv")
    assert f"s.yaml, line {line}:" in message and words in message


def test_advice_ranks_the_answers_of_all_tasks(cli):
    advice = cli("advise", "synthetic-plant", "--event", "isolate_rupture", "--plot", "t.svg")
    changes = [(one["node"], one["state"]) for one in advice["improvements"]]
    assert {node.split(".")[0] for node, _ in changes} == {"identify_rupture", "close_steam_valves"}
    assert [one["hep"] for one in advice["improvements"]] == sorted(one["hep"] for one in advice["improvements"])
    plant = cfmnet.load_study("synthetic-plant")
    tried = [(one["node"], one["state"], one["hep"]) for one in advice["improvements"][:3]]
    tried += [(one["node"], *list(one["heps"].items())[1]) for one in advice["questions"][:3]]
    assert "fitness" in [node for node, _, _ in tried]
    for node, state, hep in tried:
        assert plant.evaluate({node: state}, event="isolate_rupture", samples=10).events["hep"].iloc[0] == approx(hep)
    assert advice["parameters"][0]["name"].startswith("spar-h-diagnosis: stress=high")
    assert "Identify rupture" in Path("t.svg").read_text()
    assert "Pick one with --event" in cli.refuses("advise", "synthetic-plant")
    assert "--event is for a study" in cli.refuses("advise", CDM, "--event", "e")


def test_advice_on_a_shared_question_weighs_its_answers(cli):
    [question] = [q for q in cli("advise", write("s.yaml", READINGS))["questions"] if q["node"] == "range_shown"]
    mean = sum(question["probabilities"][state] * hep for state, hep in question["heps"].items())
    assert mean == approx(cli("study", "s.yaml", "--samples", 10)["events"]["both"]["hep"])
