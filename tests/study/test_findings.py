import itertools
import json
import random

import pytest

import cfmnet
from tests.support import FAULTS, write

SPAR_H = ["available_time", "stress", "complexity", "experience", "procedures", "ergonomics", "fitness"]
SPAR_H += ["work_processes"]


def rated(**states):
    answers = {node: {"state": states.get(node, "nominal"), "justification": "Synthetic."} for node in SPAR_H}
    return {"model": "spar-h-action", "answers": answers}


def study_of(tasks, events=None, **more):
    events = events or {name.upper(): {"any": [name]} for name in tasks}
    return cfmnet.load_study({"format": 1, "tasks": tasks, "events": events, **more})


def found(study, topic, **options):
    findings = study.check(samples=200, **options).findings
    return {finding["subject"]: finding["text"] for finding in findings if finding["topic"] == topic}


def test_a_finished_and_signed_study_has_no_findings_and_status_0(cli):
    study_of({"act": rated(stress="high"), "reset": {"hep": 0.01, "source": "Synthetic"}}).save("study.yaml")
    code, out, _ = cli._run(["check", "study.yaml", "--json"])
    assert (code, [finding["topic"] for finding in json.loads(out)["findings"]]) == (1, ["unreviewed"] * 2)
    cli("study", "study.yaml", "--sign-off", "ACT,RESET", "--by", "A synthetic name")
    assert cli("check", "study.yaml")["findings"] == []
    assert "no findings" in cli.text("check", "study.yaml")


def test_an_unfinished_study_is_checked_as_far_as_it_goes():
    tasks = {"blank": {}, "tree": {"model": "idheas-data-misperceived"}, "done": {"hep": 0.1}, "stray": {"hep": 0.2}}
    events = {"A": {"any": ["blank", "tree"]}, "B": {"any": []}, "C": {"any": ["done"]}}
    study = study_of(tasks, events, combinations={"both": {"events": ["A", "C"]}})
    assert set(found(study, "unfinished")) == {"blank", "tree", "stray", "B", "both"}
    assert found(study, "unanswered") == {"tree": "No answer to hsi, workload, training, recovery."}
    assert set(found(study, "unjustified")) == {"done", "stray"}


def test_only_a_question_that_could_move_the_hep_is_unanswered():
    write(
        "tree.yaml",
        """format: 1
nodes:
  alarm: {probabilities: {yes: 0.5}}
  busy: {probabilities: {yes: 0.5}}
  tired: {}
  failed:
    role: target
    branches:
      - {when: {alarm: yes}, hep: 0.001}
      - {when: {alarm: no, busy: no}, hep: 0.01}
      - {when: {alarm: no, busy: yes, tired: no}, hep: 0.1}
      - {when: {alarm: no, busy: yes, tired: yes}, hep: 0.2}
""",
    )
    tasks = {
        "skipped": {"model": "tree.yaml", "evidence": {"alarm": "yes"}},
        "half": {"model": "tree.yaml", "evidence": {"alarm": "no", "tired": "no"}},
        "catalogue": {"model": "idheas-eca-action"},
        "assumed": {"model": "spar-h-action", "evidence": dict.fromkeys(SPAR_H[1:], "nominal")},
    }
    assert found(study_of(tasks), "unanswered") == {
        "half": "No answer to busy.",
        "assumed": "Assumed, since unanswered: available_time=nominal.",
    }


def test_a_shared_question_is_one_finding():
    tasks = {name: {"model": "spar-h-action"} for name in "ab"}
    tasks["a"]["evidence"] = {"stress": "high"}
    study = study_of(tasks, shared=["stress", "fitness"])
    assert list(found(study, "unjustified")) == ["stress"]
    assert sorted(found(study, "unanswered")) == ["a", "b", "fitness"]


@pytest.mark.parametrize(("name", "topic"), [("not-shared", "unshared"), ("no-time-but-recovered", "infeasible")])
def test_a_warning_is_a_finding_in_the_same_words(name, topic):
    study = cfmnet.load_study(FAULTS / "studies" / f"{name}.yaml")
    with pytest.warns(UserWarning):
        (warning,) = study.evaluate(samples=200).warnings
    assert [f"{subject}: {text}" for subject, text in found(study, topic).items()] == [warning]


def test_a_hep_of_0_is_found():
    tasks = {"late": {"time": {"available": 30, "required": 10}}, "sure": {"hep": 0.1, "non_recovery": 0}}
    assert set(found(study_of(tasks), "zero")) == {"LATE", "SURE"}
    tasks["other"] = {"hep": 0.01}
    assert set(found(study_of(tasks, {"ALL": {"any": list(tasks)}}), "zero")) == {"sure"}


def test_the_step_at_spar_hs_third_negative_factor_is_inconsistent():
    two = {"procedures": "incomplete", "ergonomics": "missing_or_misleading"}
    (subject, text), *more = found(
        study_of({"two": rated(**two), "three": rated(**two, stress="high")}), "inconsistent"
    ).items()
    assert (subject, more) == ("THREE", [])
    assert "no better than TWO" in text and "0.667 against 1" in text and "The model itself" in text


def test_inconsistent_events_are_those_that_brute_force_finds():
    orders = {
        "available_time": ["extra", "nominal", "barely_adequate"],
        "stress": ["nominal", "high", "extreme"],
        "procedures": ["nominal", "incomplete", "not_available"],
        "ergonomics": ["good", "nominal", "missing_or_misleading"],
    }
    rng = random.Random(1)
    ranks = {f"t{i}": [rng.randrange(3) for _ in orders] for i in range(24)}
    tasks = {
        name: rated(**{node: states[level] for (node, states), level in zip(orders.items(), levels, strict=True)})
        | rng.choice([{}, {}, {"non_recovery": 0.2}])
        for name, levels in ranks.items()
    }
    study = study_of(tasks)
    heps = study.evaluate(samples=200).tasks
    expected = {
        worse.upper()
        for worse, better in itertools.permutations(tasks, 2)
        if all(a >= b for a, b in zip(ranks[worse], ranks[better], strict=True))
        and any(heps[column][worse] < heps[column][better] * 0.99999 for column in ("hep", "own"))
    }
    assert 2 < len(expected) < 20
    assert set(found(study, "inconsistent")) == expected


def test_events_are_compared_only_where_that_is_fair():
    tasks = {"worse": rated(stress="high"), "better": rated(), "typed": {"hep": 0.1}, "other": rated()}
    tasks["unsure"] = rated(stress={"extreme": 0.5, "nominal": 0.5}) | {"recovery": 0.9}
    events = {
        "alone": {"any": ["worse"]},
        "with_more": {"any": ["better", "typed"]},
        "two_tasks": {"any": ["better", "other"]},
        "both": {"all": ["worse", "other"]},
        "recovered": {"any": ["unsure"]},
    }
    assert found(study_of(tasks, events), "inconsistent") == {}
    events["floored"] = {"any": ["better"], "floor": 0.01}
    findings = found(study_of(tasks, events), "inconsistent")
    assert set(findings) == {"alone", "two_tasks", "recovered"}
    assert "A floor lifts floored" in findings["alone"] and "credit for recovery" in findings["recovered"]


def test_cut_sets_say_which_typed_figures_and_open_combinations_matter(cli):
    tasks = {"a": {"hep": 0.01}, "b": {"hep": 0.01, "source": "Synthetic"}, "c": {"hep": 0.01}, "d": {"hep": 0.01}}
    tasks["e"] = {"hep": {"mean": 0.01, "source": "Synthetic"}}
    events = {f"HFE-{name}": {"any": [name]} for name in tasks}
    rows = ["1e-5,HFE-a,HFE-b", "1e-5,HFE-e,PUMP", "1e-13,HFE-c,HFE-d"]
    write("cuts.csv", "frequency,event 1,event 2\n" + "\n".join(rows))
    study = study_of(tasks, events)
    assert list(found(study, "significant_but_typed", cut_sets="cuts.csv")) == ["HFE-a"]
    (subject, text), *more = found(study, "open_combination", cut_sets="cuts.csv").items()
    assert (subject, more) == ("HFE-a, HFE-b", []) and "9.90e-4" in text
    assert "unchecked" in study.check().notes[0]
    study.save("study.yaml")
    assert "missing.csv" in cli.refuses("check", "study.yaml", "--cut-sets", "missing.csv")


def test_attached_cut_sets_that_are_gone_are_a_finding():
    study = study_of({"a": {"hep": 0.1}}, risk_model={"cut_sets": "gone.csv"})
    assert "gone.csv is missing" in found(study, "unfinished")["risk_model"]


def test_a_linked_question_is_one_finding_and_a_certain_failure_leaves_none():
    linked = rated() | {"links": {"stress": {"node": "load", "states": {"low": "nominal", "high": "high"}}}}
    del linked["answers"]["stress"]
    tasks = {"linked": linked, "late": {"model": "spar-h-action", "evidence": {"available_time": "inadequate"}}}
    for keys, expected in [({"assume": "low"}, ["load"]), ({"probabilities": {"high": 0.3}}, [])]:
        study = study_of(tasks, shared={"load": {"states": ["low", "high"], **keys}})
        assert list(found(study, "unanswered")) == expected


def test_a_combination_against_its_events_times_gets_a_warning():
    events = {"early": {"any": ["a"], "at": 5}, "late": {"any": ["b"], "at": 50}}
    orders = {"right": ["early", "late"], "wrong": ["late", "early"]}
    for name, order in orders.items():
        combinations = {name: {"events": order, "levels": ["high"]}}
        study = study_of({"a": {"hep": 0.1}, "b": {"hep": 0.001}}, events, combinations=combinations)
        assert list(found(study, "inconsistent")) == ([name] if name == "wrong" else [])
    with pytest.warns(UserWarning, match="late before early, but their cues come at 50 and 5"):
        study.evaluate()
