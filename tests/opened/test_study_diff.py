"""`diff` on studies. Its figures are held against plain data that is edited and evaluated afresh. All is synthetic."""

import copy
import shutil
from pathlib import Path

import pytest
import yaml
from pytest import approx

import cfmnet
from cfmnet.opened.study_changes import study_changes
from cfmnet.studies import opened_study
from tests.support import write

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SAMPLES = 2000
MODEL = """\
format: 1
nodes:
  workload: {states: [low, high], probabilities: {high: 0.3}}
  alarms:
    rows: [{when: {workload: low}, probabilities: {yes: 0.1}}, {when: {workload: high}, probabilities: {yes: 0.8}}]
  weather: {probabilities: {yes: 0.5}}
  failed:
    role: target
    text: The crew fails.
    branches: [{when: {workload: low}, hep: 0.01}, {when: {workload: high}, hep: 0.1}]
"""
CUT_SETS = "probability,events\n1e-4,pump A\n1e-5,valve A B\n1e-5,fan B C\n1e-4,tank D\n1e-6,pipe\n"
STUDY = """\
format: 1
minimum_joint_hep: 1e-6
dependence: {close_within: 15}
risk_model: {cut_sets: sets.csv, held: {A: 0.1, B: 0.1, C: 0.1, D: 0.1}}
shared: [workload]
tasks:
  read: {model: own.yaml}
  listen: {model: own.yaml, evidence: {alarms: 'yes'}}
  act: {model: spar-h-action, evidence: {stress: high}}
  turn: {hep: 0.001, depends_on: {task: first, level: low}}
  first: {hep: 0.02}
  hurry: {time: {available: 30, required: {cue: 5, act: {median: 12, error_factor: 2}}}}
events:
  A: {any: [read]}
  B: {any: [act], at: 0, crew: x, place: room, own_cue: 'no'}
  C: {any: [turn], at: 10, crew: x, place: room, own_cue: 'no'}
  D: {any: [C, hurry]}
combinations:
  both: {events: [A, B], levels: [low]}
"""


@pytest.fixture(autouse=True)
def _files(_in_an_empty_folder):
    write("own.yaml", MODEL)
    write("sets.csv", CUT_SETS)


def study(edits=(), **more):
    """Each edit puts a value at a dotted path; None deletes the key."""
    keys = yaml.safe_load(STUDY)
    for path, value in (dict(edits) | more).items():
        *outer, last = path.split("/" if "/" in path else ".")
        inner = keys
        for word in outer:
            inner = inner.setdefault(word, {})
        inner.pop(last) if value is None else inner.update({last: copy.deepcopy(value)})
    return cfmnet.load_study(keys)


def diff(old, new, evidence=None):
    return cfmnet.diff(old, new, evidence, samples=SAMPLES).to_dict()


def places(result):
    return [change["place"] for change in result["changes"]]


def because(result):
    return {name: set(event["because"]) for name, event in result["events"].items() if event["because"]}


def figures(of):
    result = of.evaluate(samples=SAMPLES)
    return result.events["mean"].to_dict() | {"total": result.cut_sets["after"]}


def renamed(text, **names):
    for old, new in names.items():
        text = text.replace(old, new)
    return cfmnet.load_study(yaml.safe_load(text))


EDITS = {
    "tasks.listen.answers.alarms": ("tasks.listen.evidence.alarms", "no"),
    "tasks.read.answers.weather": ("tasks.read.evidence.weather", "yes"),
    "tasks.act.answers.stress": ("tasks.act.evidence.stress", "extreme"),
    "tasks.act.answers.fitness": ("tasks.act.evidence.fitness", "nominal"),
    "tasks.act.recovery": ("tasks.act.recovery", 0.5),
    "tasks.act.text": ("tasks.act.text", "Act."),
    "tasks.first.hep": ("tasks.first.hep", 0.05),
    "tasks.hurry.time.required.cue": ("tasks.hurry.time.required.cue", 7),
    "tasks.act.depends_on": ("tasks.act.depends_on", {"task": "hurry", "level": "high"}),
    "events.C.place": ("events.C.place", "yard"),
    "events.C.own_cue": ("events.C.own_cue", "yes"),
    "events.A.floor": ("events.A.floor", 1e-4),
    "combinations.both.levels": ("combinations.both.levels", ["high"]),
    "minimum_joint_hep": ("minimum_joint_hep", 1e-7),
}


@pytest.mark.slow
def test_causes_and_their_sizes_are_those_of_undoing_each_change_by_hand():
    result, old, new = diff(study(), study(EDITS.values())), figures(study()), figures(study(EDITS.values()))
    assert set(places(result)) == set(EDITS)
    undone = {place: figures(study(edit for other, edit in EDITS.items() if other != place)) for place in EDITS}
    for name, move in (result["events"] | {"total": result["total"]}).items():
        assert (move["old"], move["new"]) == approx((old[name], new[name]))
        moving = {place: of[name] for place, of in undone.items() if of[name] != approx(new[name], rel=1e-9, abs=0)}
        assert move["without"] == approx(moving) and set(move["because"]) == set(moving) != set()
    assert because(result)["A"] == {"tasks.listen.answers.alarms"}
    assert set(result["combinations"]["both"]["because"]) == {
        *because(result)["A"],
        *because(result)["B"],
        "combinations.both.levels",
    }


@pytest.mark.slow
def test_the_text_leads_with_the_total_and_the_command_prints_the_same(cli):
    study().save("old.yaml")
    study(EDITS.values()).save("new.yaml")
    text = cli.text("diff", "old.yaml", "new.yaml", "--samples", SAMPLES)
    assert text.startswith("Total with dependence: ") and "tasks.act.answers.stress: high -> extreme" in text
    assert text.index("Moved by") < text.index("Other changes") < text.index("Changed texts")
    assert all(place in text for place in EDITS) and "the very same own.yaml, sets.csv" in text
    assert cli("diff", "old.yaml", "new.yaml", "--samples", SAMPLES) == diff("old.yaml", "new.yaml")
    assert cfmnet.diff("old.yaml", "new.yaml").events.because["A"] == ["tasks.listen.answers.alarms"]


def test_another_spelling_in_another_folder_is_no_change():
    study().save("old.yaml")
    Path("moved").mkdir()
    write(
        "moved/mine.yaml", "# A comment\n" + MODEL.replace("0.01", "1e-2").replace("{workload: low}", "{Workload: LOW}")
    )
    shutil.copy("sets.csv", "moved/cut-sets.csv")
    text = STUDY.replace("own.yaml", "mine.yaml").replace("sets.csv", "cut-sets.csv").replace("0.001", "1e-3")
    text = text.replace("evidence: {stress: high}", "answers: {Stress: {state: HIGH}}").replace("  act:", "  Act:")
    text = (
        text.replace("[C, hurry]", "[HURRY, c]")
        .replace("place: room", "place: Room")
        .replace("[workload]", "{workload: }")
    )
    write("moved/new.yaml", yaml.safe_dump(yaml.safe_load(text), sort_keys=True))
    result = diff("old.yaml", "moved/new.yaml")
    assert (result["changes"], because(result), result["total"]["because"], result["notes"]) == ([], {}, [], [])


def test_a_shared_answer_is_one_answer_whichever_task_gives_it():
    here, there = study({"tasks.read.evidence.workload": "high"}), study({"tasks.listen.evidence.workload": "high"})
    assert not diff(here, there)["changes"]
    assert because(diff(study(), there)) == {"A": {"tasks.listen.answers.workload"}}


def test_sharing_and_shared_definitions_are_causes():
    assert because(diff(study(shared=None), study())) == {"A": {"shared.workload"}}
    answered = {"tasks.listen.evidence.workload": "high"}
    result = diff(study(answered, shared=None), study(answered))
    assert places(result) == ["shared.workload"] and because(result) == {"A": {"shared.workload"}}
    old, new = (
        study(shared={"workload": {"probabilities": {"high": p}, "text": str(p)}}, **{"tasks.read.recovery": p})
        for p in (0.2, 0.4)
    )
    assert because(diff(old, new)) == {"A": {"shared.workload.probabilities.high", "tasks.read.recovery"}}


def test_a_new_link_with_its_definition_and_a_new_informant():
    link = {"complexity": {"node": "busy", "states": {"yes": "high", "no": "nominal"}}}
    shared = {"workload": None, "busy": {"probabilities": {"yes": 0.5}}}
    result = diff(study({"tasks.listen": None}), study({"tasks.act.links": link}, shared=shared))
    assert because(result) == {"A": {"tasks.listen"}, "B": {"tasks.act.links.complexity", "shared.busy"}}


@pytest.mark.slow
def test_renamed_events_tasks_and_combinations_are_followed():
    text = STUDY.replace("  A: {", "  Feed: {basic_event: A, ").replace("[A, B]", "[Feed, B]")
    text = text.replace("  C: {", "  Cool: {basic_event: C, ").replace("[C,", "[Cool,").replace("{A: 0.1", "{Feed: 0.1")
    new = renamed(text, first="earlier", listen="hear", both="pair")
    result = diff(study(), new)
    names = ["events.Feed", "events.Cool", "tasks.earlier", "tasks.hear", "combinations.pair"]
    assert set(places(result)) == {f"{name}.name" for name in names}
    assert not because(result) and list(result["events"]) == ["Feed", "B", "Cool", "D"]
    assert result["total"]["old"] == approx(result["total"]["new"]) and not result["total"]["because"]
    for evidence in ({"listen.alarms": "no", "C": 0.5}, {"hear.alarms": "no", "Cool": 0.5}):
        events = diff(study(), new, evidence)["events"]
        assert events["Feed"]["old"] == approx(events["Feed"]["new"]) and events["Cool"]["old"] == 0.5
        assert events["Feed"]["new"] < result["events"]["Feed"]["new"]


def test_two_events_that_swap_their_names():
    def named(first, second):
        events = {first: {"any": ["a"], "basic_event": "X"}, second: {"any": ["b"], "basic_event": "Y"}}
        return cfmnet.load_study({"format": 1, "tasks": {"a": {"hep": 0.1}, "b": {"hep": 0.2}}, "events": events})

    result = diff(named("P", "Q"), named("Q", "P"))
    assert result["events"]["Q"]["old"] == approx(0.1) and not because(result) and result["total"] is None


def test_events_and_tasks_that_come_and_go():
    edits = {"tasks.more": {"hep": 0.3}, "events.B.any": ["act", "more"], "events.E": {"all": ["more", "act"]}}
    result = diff(study(), study(edits))
    assert because(result) == {"B": {"events.B.any"}, "E": {"events.E"}} and result["events"]["E"]["old"] is None
    back = diff(study(edits), study())
    assert because(back) == because(result) and back["events"]["E"]["new"] is None
    assert back["total"]["because"] == ["events.B.any"]


def test_a_task_that_takes_another_model_or_type():
    other = {"model": "own.yaml", "evidence": {"weather": "yes"}, "text": "Other."}
    assert "tasks.act.model" in because(diff(study(), study({"tasks.act": other})))["B"]
    causes = because(diff(study(), study({"tasks.act": {"hep": 0.5, "text": "Typed."}})))["B"]
    assert {"tasks.act.model", "tasks.act.hep"} <= causes and "tasks.act.text" not in causes


def test_changes_that_hide_each_other_are_both_causes():
    edits = {"tasks.first.hep": 1, "tasks.turn.hep": 1, "tasks.read.evidence.weather": "yes"}
    gate = {"events.A.any": ["first", "turn", "read"]}
    assert because(diff(study(gate), study(gate | edits)))["A"] == {"tasks.first.hep", "tasks.turn.hep"}


def test_a_changed_model_file_under_the_same_name():
    old = study({"tasks.act": {"model": "own.yaml", "evidence": {"workload": "low"}}}, shared=None)
    write("own.yaml", MODEL.replace("hep: 0.1", "hep: 0.2"))
    result = diff(old, cfmnet.load_study(old.to_dict()))
    figure = {"place": "models.own.yaml.nodes.failed.branches.[workload=high].hep", "old": 0.1, "new": 0.2}
    assert result["changes"][1:] == [figure] and because(result) == {"A": {"models.own.yaml"}}
    assert result["total"]["because"] == ["models.own.yaml"] and "own.yaml" not in " ".join(result["notes"])
    write("own.yaml", MODEL.replace("The crew fails.", "It fails."))
    reworded = diff(old, cfmnet.load_study(old.to_dict()))
    assert len(reworded["changes"]) == 2 and not because(reworded)


def test_an_answer_in_an_assessment():
    for name, state in (("old", "high"), ("new", "extreme")):
        write(f"{name}.yaml", f"format: 1\nmodel: spar-h-action\nanswers: {{stress: {{state: {state}}}}}")
    old, new = (study({"tasks.act": {"assessment": f"{name}.yaml"}}) for name in ("old", "new"))
    assert not diff(study(), old)["changes"] and because(diff(old, new)) == {"B": {"tasks.act.answers.stress"}}


def test_sampling_noise_is_no_move():
    tasks = {name: {"model": "spar-h-action", "evidence": {"stress": "extreme"}} for name in "ab"}
    tasks["c"] = {"hep": 0.1, "error_factor": 3}
    keys = {"format": 1, "tasks": tasks, "events": {"E": {"any": ["a", "b", "c"]}}}
    wider = keys | {"tasks": {"c": {"hep": 0.1, "error_factor": 4}, "a": tasks["a"], "b": tasks["b"]}}
    result = diff(cfmnet.load_study(keys), cfmnet.load_study(wider))
    event = result["events"]["E"]
    assert event["old"] != event["new"] and not event["because"] and "sampling noise" in result["notes"][0]
    apart = [
        cfmnet.load_study(keys | {"events": {"E": {"all": ["a", "b"]}}, "independent_tasks": x}) for x in (False, True)
    ]
    assert because(cfmnet.diff(*apart).to_dict()) == {"E": {"independent_tasks"}}


@pytest.mark.slow
def test_an_answer_that_counts_only_after_the_earlier_failure_moves_the_total_alone():
    write(
        "own.yaml",
        MODEL.replace(
            "{workload: high}, hep: 0.1}",
            "{workload: high, weather: yes}, hep: 0.5}, {when: {workload: high, weather: no}, hep: 0.1}",
        ),
    )
    level = {"combinations.both.levels": [{"answers": {"act.workload": "high"}}], "shared": None}
    old, new = (
        study(level | {"tasks.act": {"model": "own.yaml", "evidence": {"workload": "low", "weather": state}}})
        for state in ("no", "yes")
    )
    result = diff(old, new)
    assert not because(result) and result["total"]["without"] == approx(
        {"tasks.act.answers.weather": figures(old)["total"]}
    )


@pytest.mark.slow
def test_the_total_moves_with_the_cut_sets_and_the_held_values():
    write("more.csv", CUT_SETS + "1e-3,motor A\n")
    for edits, place in (
        ({"risk_model.cut_sets": "more.csv"}, "risk_model.cut_sets"),
        ({"risk_model.held.A": 0.2}, "risk_model.held.A"),
    ):
        result = diff(study(), study(edits))
        assert result["total"]["new"] == approx(figures(study(edits))["total"])
        assert result["total"]["without"] == approx({place: figures(study())["total"]}) and not because(result)
    result = diff(study(), study({"events.D.basic_event": "pipe"}))
    assert result["total"]["because"] == ["events.D.basic_event"]
    assert diff(study(), study({"risk_model.held": 0.1}))["total"]["because"] == []
    assert diff(study(risk_model=None), study())["total"]["because"] == ["risk_model"]


def test_cut_sets_that_follow_the_means_are_owned_up_to():
    old, new = (study({"risk_model.held": None, "tasks.hurry.time.available": time}) for time in (30, 25))
    result = diff(old, new)
    assert result["total"]["old"] == approx(result["total"]["new"]) and not result["total"]["because"]
    assert "hold D at the mean of each revision" in result["warnings"][0]


@pytest.mark.slow
def test_old_cut_sets_that_are_missing_or_overwritten():
    result = diff(study({"risk_model.cut_sets": "gone.csv"}), study({"tasks.first.hep": 0.1}))
    assert result["total"]["old"] is None and result["total"]["new"] and set(because(result)) == {"C", "D"}
    assert "gone.csv is missing" in result["notes"][0]
    study(risk_model=None).save("old.yaml")
    shutil.copy("old.yaml", "new.yaml")
    cfmnet.load_study("old.yaml").evaluate(cut_sets="sets.csv", screening=0.1, attach=True, samples=SAMPLES)
    write("sets.csv", CUT_SETS + "1e-3,motor A\n")
    cfmnet.load_study("new.yaml").evaluate(cut_sets="sets.csv", screening=0.1, attach=True, samples=SAMPLES)
    result = diff("old.yaml", "new.yaml")
    assert places(result) == ["risk_model.cut_sets"] and result["total"]["old"] is None
    assert "sets.csv has changed since it was attached to the old" in result["notes"][0]


def test_an_unfinished_revision_still_gives_its_changes():
    result = diff(study({"tasks.first": {}, "combinations.both.levels": ["?"]}), study())
    assert because(result) == {"C": {"tasks.first.hep"}, "D": {"tasks.first.hep"}}
    assert result["events"]["C"]["old"] is None and "no HEP for C, D" in result["notes"][0]
    assert result["combinations"]["both"]["because"] == ["combinations.both.levels"]
    assert because(diff(study(), study({"tasks.first": {}}))) == because(result)


def test_evidence_hides_the_answer_that_it_replaces():
    new = study({"tasks.act.evidence.stress": "extreme", "tasks.act.recovery": 0.5})
    result = diff(study(), new, {"act.stress": "nominal"})
    assert because(result) == {"B": {"tasks.act.recovery"}} and result["events"]["B"]["new"] == approx(0.0005)
    with pytest.raises(cfmnet.InputError, match="stres"):
        diff(study(), new, {"act.stres": "high"})


def test_the_changes_alone_have_a_path_and_a_line():
    old, new = study(), study({"tasks.act.evidence.stress": "extreme", "events.D.any": ["hurry", "act"]})
    changes = study_changes(opened_study(old), opened_study(new))
    assert [change.path for change in changes] == [("tasks", "act", "answers", "stress"), ("events", "D", "any")]
    assert list(map(str, changes)) == [
        "tasks.act.answers.stress: high -> extreme",
        "events.D.any: added act; removed C",
    ]


def test_refusals(cli):
    assert "flex is a study and spar-h-action is a model" in cli.refuses("diff", "spar-h-action", "flex")
    assert "is for models" in cli.refuses("diff", "flex", "flex", "--target", "a=b")
    assert "no such file" in cli.refuses("diff", "flex", "lost.yaml")
    for wrong in ({"format": 1}, study().model("A")):
        with pytest.raises(cfmnet.InputError):
            cfmnet.diff(wrong, wrong)


def test_a_figure_in_another_form_moves_nothing():
    old, new = (
        cfmnet.load_study({"format": 1, "tasks": {"a": {"hep": 0.01, **recovery}}, "events": {"E": {"any": ["a"]}}})
        for recovery in ({"recovery": 0.9}, {"non_recovery": 0.1})
    )
    result = cfmnet.diff(old, new).to_dict()
    assert len(result["changes"]) == 2 and result["events"]["E"]["because"] == []
