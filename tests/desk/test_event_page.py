"""An event's page and its task, through the desk's routes."""

import re

import pytest

from cfmnet.desk.pages import event as event_page
from cfmnet.study import evaluation
from tests.desk.event_desk import Desk

STUDY = """\
shared:
  workload: {states: [low, high], probabilities: {high: 0.3}}
tasks:
  open:
    model: spar-h-action
    links: {stress: {node: workload, states: {low: nominal, high: high}}}
    answers: {fitness: {state: degraded}, complexity: {justification: Two valves.}}
    non_recovery: 0.1
  check: {hep: 0.1, depends_on: {task: open, level: low}}
  in_time:
    time:
      available: 45
      required:
        walk: 5  # to the pump
        act: {mean: 12, sd: 10}
  imported: {hep: 0.02, error_factor: 5, source: HFE-1 in events.xml, justification: As in 2009.}
events:
  cooling: {any: [in_time, {all: [open, check]}]}
  refill: {any: [imported], source: HFE-1 in events.xml}
"""


def steps(desk):
    return re.findall(r'<div class="step" id="step-([^"]*)"', desk.html(event="cooling", task="in_time"))


def test_the_network_is_drawn_only_when_asked_for(monkeypatch):
    desk = Desk(STUDY)
    picture = re.search(r'<svg class="network".*?</svg>', desk.html(event="cooling", network="yes"), re.DOTALL)[0]
    words = " ".join(re.findall(r">([^<]+)</text>", picture))
    for part in ("Stress follows Workload", "non-recovery 0.1", "low dependence", "OR: any", "AND: all", "unanswered"):
        assert part in words
    monkeypatch.delattr(event_page, "event_scene")
    assert "Show the network" in desk.words(event="cooling")


def test_an_event_leads_to_its_neighbours_and_works_out_no_other(monkeypatch):
    desk, worked_out, evaluate = Desk(STUDY), [], evaluation.evaluate_event
    monkeypatch.setattr(evaluation, "evaluate_event", lambda *given: worked_out.append(given[1]) or evaluate(*given))
    last = desk.words(event="refill")
    assert "Previous: cooling" in last and "Next:" not in last and worked_out == ["refill"]
    assert "Event 1 of 2 Next: refill" in desk.words(event="cooling")


@pytest.mark.slow
def test_the_keys_of_record_are_on_the_page():
    desk = Desk(STUDY)
    given = {"kind": "pre-initiator", "success_criteria": "In 45 min.", "justification": "Two.", "basic_event": "H-2"}
    for word, value in (given | {"assumptions": "One crew.\nNo smoke."}).items():
        desk.set("events", "cooling", word, value=value)
        assert f'data-was="{value}"' in desk.html(event="cooling")
    assert desk.data["events"]["cooling"].items() >= (given | {"assumptions": ["One crew.", "No smoke."]}).items()


def test_a_typed_figure_takes_its_source_along():
    desk = Desk(STUDY)
    desk.do("set_kind", task="imported", kind="model:spar-h-action")
    assert "HFE-1 in events.xml" in desk.asked and "As in 2009." in desk.asked
    assert desk.data["tasks"]["imported"] == {"model": "spar-h-action"}
    assert desk.data["events"]["refill"] == {"any": ["imported"]}


@pytest.mark.slow
def test_choosing_the_way_that_is_in_use_changes_nothing():
    desk = Desk(STUDY)
    before = desk.data
    for task, kind in {"imported": "hep", "in_time": "time", "open": "model:spar-h-action"}.items():
        desk.do("set_kind", task=task, kind=kind)
    assert desk.data == before


def test_steps_are_named_moved_and_removed():
    desk = Desk(STUDY)
    mean = desk.mean("cooling")
    desk.do("move_step", task="in_time", name="act", by=-1)
    assert steps(desk) == ["act", "walk"]
    desk.do("rename_step", "line up", task="in_time", name="act")
    assert steps(desk) == ["line up", "walk"] and desk.mean("cooling") == pytest.approx(mean)
    for name in ("walk", "median", " "):
        assert "refused" in desk.act("rename_step", name, task="in_time", name="line up")
    desk.do("remove_step", task="in_time", name="walk")
    desk.do("remove_step", task="in_time", name="line up")
    assert steps(desk) == [] and "required" not in desk.data["tasks"]["in_time"]["time"]


@pytest.mark.slow
def test_the_analyst_names_the_first_step():
    desk = Desk(STUDY)
    desk.do("add_task", name="late", kind="time")
    desk.set("tasks", "late", "time", "required", value={"form": "point", "value": "7"})
    desk.do("add_step", "diagnose", task="late", name="travel")
    assert list(desk.data["tasks"]["late"]["time"]["required"]) == ["diagnose", "travel"]


def test_the_form_for_times_offers_what_a_warning_asks_for():
    desk = Desk(STUDY)
    words = desk.words(event="cooling", task="in_time")
    assert "is negative in" in words and "choose a lognormal" in words and "family" not in words
    desk.set("tasks", "in_time", "time", "required", "act", value={"form": "lognormal_sd", "mean": "12", "sd": "10"})
    assert "is negative in" not in desk.words(event="cooling", task="in_time")
    assert not re.search(r"'(hep|family)", desk.words(event="refill"))


def test_assumed_answers_are_marked_and_confirmed_together():
    desk = Desk(STUDY)

    def marks():
        questions = desk.html(event="cooling", task="open").split('<fieldset id="question-')[1:]
        legends = {question.partition('"')[0]: question.partition("</legend>")[0] for question in questions}
        return {
            node: mark[0] for node, legend in legends.items() if (mark := re.search("unanswered|unjustified", legend))
        }

    mean, before = desk.mean("cooling"), marks()
    assert before["fitness"] == "unjustified" and before["complexity"] == "unanswered" and "stress" not in before
    desk.do("confirm_assumed", task="open", justification="A routine action.")
    answers = desk.data["tasks"]["open"]["answers"]
    assert answers["complexity"] == {"state": "nominal", "justification": "Two valves."}
    assert answers["procedures"] == {"state": "nominal", "justification": "A routine action."}
    assert marks() == {"fitness": "unjustified"}  # The study gives the shared workload its frequencies.
    assert desk.mean("cooling") == pytest.approx(mean)
