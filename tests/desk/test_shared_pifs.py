"""Defining and linking shared PIFs, through the desk's routes alone."""

from pathlib import Path

import pytest

from cfmnet.core.figures import figure
from tests.desk.event_desk import Desk
from tests.support import write

MODE = """\
format: 1
nodes:
  workload: {states: [low, high], probabilities: {high: 0.05}}
  failed: {role: target, branches: [{when: {workload: high}, hep: 0.2}, {when: {workload: low}, hep: 1e-4}]}
"""
TWO_EVENTS = """\
shared: {shared}
tasks:
  open: {{model: spar-h-action, answers: {{stress: {{state: high, justification: A fire.}}}}}}
  close: {{model: spar-h-action}}
events:
  first: {{any: [open]}}
  second: {{any: [close]}}
"""
LINKED = """\
shared:
  workload: {states: [low, high], probabilities: {high: 0.3}, guidance: {high: Two procedures at once.}}
tasks:
  open:
    model: spar-h-action
    links: {stress: {node: workload, states: {low: nominal, high: extreme}}}
    answers: {workload: {state: high, justification: A fire.}}
  close:
    model: spar-h-action
    links: {stress: {node: workload, states: {low: nominal, high: high}}}
events:
  first: {any: [open]}
  second: {any: [close]}
"""
FIRE = {"state": "high", "justification": "A fire."}


def both_fail(other_model):
    write("mode.yaml", MODE)
    desk = Desk()
    desk.do("add_event", name="both")
    desk.do("add_task", name="mode", kind="model:mode.yaml")
    desk.do("add_task", name="other", kind=f"model:{other_model}")
    desk.set("events", "both", "gate", value="all")
    return desk


@pytest.mark.slow
def test_the_worked_figures_of_a_shared_definition():
    desk = both_fail("critical-data-misperceived")
    apart, words = desk.mean("both"), desk.words(page="shared")
    assert "workload (2 tasks)" in words and "leave workload open and unshared" in words
    assert "'shared" not in words + desk.words(event="both")

    desk.do("share_suggested", event="both")
    assert f"both goes from {figure(apart)} to 0.00237" in desk.asked
    assert desk.data["shared"] == {"workload": {"from": "other"}}
    assert desk.mean("both") == pytest.approx(0.00236729, rel=1e-5)
    assert "open and unshared" not in desk.words(page="shared")

    desk.do("give_frequencies", name="workload", frequencies=["", "30 %"])
    assert desk.mean("both") == pytest.approx(7.19444e-4, rel=1e-5)

    desk.do("take_definition", name="workload", task="other")
    assert desk.mean("both") == pytest.approx(0.00236729, rel=1e-5)

    desk.do("stop_sharing", name="workload")
    assert "shared" not in desk.data and desk.mean("both") == pytest.approx(apart)


@pytest.mark.slow
def test_the_worked_figure_of_a_link():
    desk = both_fail("spar-h-action")
    desk.do("choose_follower", task="other", node="stress")
    assert "Then stress is" in desk.words(**desk.view)
    rows = {"states": ["low", "high", ""], "frequencies": ["", "0,3", ""], "linked": ["nominal", "high", ""]}
    desk.do("define_shared", task="other", node="stress", name="workload", **rows)
    assert "mode" in desk.asked  # It has a workload of its own, which follows too.
    assert desk.mean("both") == pytest.approx(1.2007e-4, rel=1e-5)

    desk.set("tasks", "other", "links", "stress", value={"low": "nominal", "high": "extreme"})
    desk.set("shared", "workload", "probabilities", value={"low": "1/2", "high": "50 %"})
    assert desk.mean("both") == pytest.approx(0.5 * 1e-4 * 0.001 + 0.5 * 0.2 * 0.005)

    desk.do("unlink", task="other", node="stress")
    assert desk.mean("both") == pytest.approx((0.5 * 1e-4 + 0.5 * 0.2) * 0.001)
    desk.do("link", task="other", node="stress", shared="workload", states=["nominal", "high"])
    assert desk.mean("both") == pytest.approx(0.5 * 1e-4 * 0.001 + 0.5 * 0.2 * 0.002)


@pytest.mark.parametrize("shared", ["[stress]", pytest.param("{stress: {from: open}}", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("action", "arguments"),
    [
        ("set_kind", {"task": "open", "kind": "hep"}),
        pytest.param("set_kind", {"task": "open", "kind": "model:idheas-eca-decision"}, marks=pytest.mark.slow),
        ("remove", {"part": "tasks", "name": "open"}),
        ("remove", {"part": "events", "name": "first"}),
        ("stop_sharing", {"name": "stress"}),
    ],
)
def test_a_shared_answer_stays_for_the_other_task(shared, action, arguments):
    desk = Desk(TWO_EVENTS.format(shared=shared))
    desk.do(action, **arguments)
    assert desk.data["tasks"]["close"]["answers"] == {"stress": FIRE}
    assert "A fire" not in desk.asked


@pytest.mark.slow
def test_an_answer_that_reached_a_task_through_a_link_stays():
    desk = Desk(LINKED)
    assert desk.mean("second") == pytest.approx(0.002)
    desk.do("unlink", task="open", node="stress")
    tasks = desk.data["tasks"]
    assert tasks["open"]["answers"] == {"stress": FIRE | {"state": "extreme"}}
    assert tasks["close"]["answers"] == {"workload": FIRE}

    desk.do("unlink", task="close", node="stress")
    assert "no longer a shared PIF" in desk.asked and "shared" not in desk.data
    assert (desk.mean("first"), desk.mean("second")) == pytest.approx((0.005, 0.002))


@pytest.mark.slow
def test_an_unsure_answer_keeps_its_figures_when_sharing_stops():
    desk = Desk(LINKED.replace("state: high", "state: {low: 0.25, high: 0.75}"))
    desk.do("stop_sharing", name="workload")
    assert "No event's mean HEP changes" in desk.asked
    assert desk.mean("first") == pytest.approx(0.25 * 0.001 + 0.75 * 0.005)


def test_a_list_of_names_stays_a_list():
    desk = Desk(TWO_EVENTS.format(shared="[fitness]  # agreed"))
    desk.do("share", node="stress")
    assert "second goes from 0.00100 to 0.00200" in desk.asked and "first goes" not in desk.asked
    assert "shared: [fitness, stress]  # agreed" in Path("s.yaml").read_text()
    assert "A fire." in desk.words(page="shared")
    desk.do("stop_sharing", name="fitness")
    assert desk.data["shared"] == ["stress"]


@pytest.mark.slow
def test_a_model_with_other_states_is_linked_as_it_joins():
    write("mode.yaml", MODE.replace("workload", "stress"))
    desk = Desk(TWO_EVENTS.format(shared="[stress]"))
    desk.do("add_event", name="third")
    desk.do("add_task", "low", "high", name="mode", kind="model:mode.yaml")
    states = {"nominal": "low", "high": "high", "extreme": "high"}
    assert desk.data["tasks"]["mode"]["links"] == {"stress": {"node": "stress", "states": states}}
    assert (desk.mean("second"), desk.mean("third")) == pytest.approx((0.002, 0.2))

    desk.do("link", task="close", node="fitness", shared="stress", states=["nominal", "nominal", "degraded"])
    desk.do("take_definition", "nominal", "degraded", "nominal", name="stress", task="mode")
    assert desk.data["tasks"]["close"]["links"]["fitness"]["states"] == {"low": "nominal", "high": "degraded"}
    assert [desk.mean(event) for event in ("first", "second", "third")] == pytest.approx([0.002, 0.01, 0.2])
    assert "frequencies of its own" in desk.act("remove", part="tasks", name="mode")["refused"]


@pytest.mark.slow
def test_a_definition_is_not_taken_from_under_its_followers():
    write("mode.yaml", MODE)
    text = LINKED.replace(LINKED.splitlines()[1], "  workload: {from: mode}")
    desk = Desk(text.replace("tasks:\n", "tasks:\n  mode: {model: mode.yaml}\n"))
    before = desk.data
    assert "frequencies of its own" in desk.act("set_kind", task="mode", kind="hep")["refused"]
    assert desk.data == before


@pytest.mark.slow
def test_a_definition_that_the_form_cannot_hold_is_shown_and_kept():
    desk = Desk(LINKED.replace("{high: 0.3}", "{high: {mean: 0.3, sd: 0.1}}"))
    before, words = desk.data["shared"]["workload"], desk.words(page="shared")
    assert "kept as the file has it" in words and "0.3" in words
    assert "Two procedures at once." in words and "Two procedures at once." in desk.words(event="second")
    assert "refused" in desk.set("shared", "workload", "probabilities", value={"low": "", "high": "0.5"})
    desk.set("shared", "workload", "source", value="The plant's log.")
    assert desk.data["shared"]["workload"] == before | {"source": "The plant's log."}


@pytest.mark.slow
def test_what_is_not_whole_is_refused_in_the_words_of_the_page():
    desk = Desk(LINKED)
    before = desk.data
    new = {"task": "open", "node": "fitness", "name": "night", "states": ["no", "yes"], "frequencies": ["", "0.3"]}
    new["linked"] = ["nominal", "degraded"]
    for reply, words in [
        (desk.set("shared", "workload", "probabilities", value={"low": "0.5", "high": "0.3"}), "add up to 0.8"),
        (desk.act("define_shared", **new | {"name": "Workload"}), "already"),
        (desk.act("define_shared", **new | {"name": "close"}), "already"),
        (desk.act("define_shared", **new | {"states": ["yes", "Yes"]}), "a name of its own"),
        (desk.act("define_shared", **new | {"linked": ["nominal", ""]}), "Choose a state"),
        (desk.act("link", task="open", node="fitness", shared="gone", states=[]), "no longer a shared PIF"),
    ]:
        assert words in reply["refused"] and "'" not in reply["refused"]
    assert desk.data == before


def test_tasks_that_answer_differently_are_named():
    desk = Desk(TWO_EVENTS.format(shared="[]"))
    desk.set("tasks", "close", "answers", "stress", "state", value="extreme")
    assert desk.act("share", node="stress")["refused"].startswith("In the task close: stress is extreme here, but high")


@pytest.mark.slow
def test_an_assessment_keeps_its_links_when_it_is_copied_in():
    write("saved.yaml", "format: 1\nmodel: spar-h-action\nanswers: {fitness: {state: degraded}}\n")
    desk = Desk(LINKED.replace("model: spar-h-action", "assessment: saved.yaml", 1))
    desk.do("take_in", task="open")
    assert desk.data["tasks"]["open"]["answers"] == {"fitness": {"state": "degraded"}, "workload": FIRE}
    assert desk.mean("first") == pytest.approx(0.025)


@pytest.mark.slow
def test_names_and_states_stay_text():
    desk, name = Desk(LINKED), '<img>"&'
    rows = {"states": [name, "b"], "frequencies": ["0.5", ""], "linked": ["nominal", "degraded"]}
    desk.do("define_shared", task="open", node="fitness", name=name, **rows)
    desk.do("add_task", name=f"{name} task", kind="hep")
    for view in ({"page": "shared"}, {"event": "first", "network": "yes"}, {"event": "second", "link": "fitness"}):
        assert "<img" not in desk.html(**view) and "&lt;img" in desk.html(**view)
