"""The findings on the desk: that they are those of `check`, where they lead, and the sign-off."""

import json
import re
import shutil
from collections import Counter
from functools import cache
from urllib.parse import parse_qsl

import pytest

import cfmnet
from cfmnet.study.findings import FindingTopic
from tests.desk_client import Client
from tests.retracing import parse
from tests.support import ROOT, write

pytestmark = pytest.mark.filterwarnings("ignore")
TROUBLED = """\
format: 1
shared: [fitness]
tasks:
  a: {model: workload-mode.yaml}
  b: {model: workload-mode.yaml}
  rushed: {model: spar-h-action, evidence: {available_time: inadequate}, non_recovery: 0.01}
  filed: {assessment: filed.yaml}
  late: {time: {unit: minutes, available: 10, required: {Walk: {mean: 12, sd: 9}}}}
  never: {hep: 0.1, non_recovery: 0}
  typed: {hep: 0.1, depends_on: {task: never, level: low}}
  stressed: {model: spar-h-action, evidence: {stress: high}}
  recovered: {model: spar-h-action, evidence: {stress: high}, non_recovery: 0.1}
events:
  both: {all: [a, b]}
  twice: {any: [rushed, late, filed], at: 20}
  zero: {any: [never]}
  plain: {any: [typed], floor: 1e-5, at: 10, review: {by: Someone, hash: abc}}
  higher: {any: [stressed]}
  lower: {any: [recovered]}
combinations:
  backwards: {events: [twice, plain], levels: [low]}
  begun: {events: [both, higher]}
risk_model: {cut_sets: sets.csv, held: 0.1}
"""
SETS = "frequency,events\n1e-6,pump twice plain\n1e-4,tank higher lower\n1e-5,fan both higher\n1e-6,OPERATOR-XHE-X\n"
UNFINISHED = """\
format: 1
tasks:
  blank: {}
  untimed: {time: {unit: minutes}}
  tree: {model: tree.yaml}
  spare: {hep: 0.1, source: Synthetic}
  forgotten: {}
events:
  first: {any: [blank, untimed, tree]}
  empty: {any: []}
risk_model: {cut_sets: gone.csv}
"""
TREE = """\
format: 1
nodes:
  load: {states: [low, high]}
  fails: {role: target, branches: [{when: {load: high}, hep: 0.2}, {when: {load: low}, hep: 1e-4}]}
"""
OF_THE_FILE = re.compile(r"(?<!\w)'[a-z_]+(?::[^']*)?'|(?<!\w)--[a-z]|the argument")


def desk_with(text):
    shutil.copy(ROOT / "tests" / "faults" / "studies" / "workload-mode.yaml", ".")
    write("sets.csv", SETS), write("first.csv", "frequency,events\n1e-6,pump first\n"), write("tree.yaml", TREE)
    write("filed.yaml", "format: 1\nmodel: spar-h-diagnosis\nanswers: {complexity: {state: high}}\n")
    return Client(text)


def view_of(link):
    return dict(parse_qsl(link.attributes["href"].removeprefix("?")))


def follower(desk):
    """Gives the control on which a link puts the focus, after checking that its page has it."""

    @cache
    def page_of(keys):
        reply = desk.get(**dict(keys))
        assert dict(keys).items() <= reply["view"].items()
        return parse(reply["html"])

    def follow(view):
        page, focus = page_of(tuple(pair for pair in view.items() if pair[0] != "focus")), view["focus"]
        found = page.all(data_field=focus) + page.all(id=focus)
        assert len(found) == 1, view
        return found[0]

    return follow


@pytest.mark.slow
def test_each_finding_of_every_topic_leads_to_its_control_in_the_pages_words():
    topics = set()
    for text in (
        TROUBLED,
        UNFINISHED,
        UNFINISHED.replace("gone.csv", "first.csv, held: 0.1"),
        "format: 1\ntasks: {}\nevents: {}\n",
    ):
        desk = desk_with(text)
        page, follow, counts = parse(desk.get(page="findings")["html"]), follower(desk), Counter()
        for section in page.all("section")[1:]:
            for finding in section.all(css_class="finding"):
                counts[section.attributes["data-topic"]] += 1
                assert finding.all("a")
                for link in finding.all("a"):
                    follow(view_of(link))
        assert counts == Counter(finding["topic"] for finding in cfmnet.load_study("s.yaml").check().findings)
        assert not OF_THE_FILE.findall(page.text)
        topics |= set(counts)
        for link in parse(desk.get()["html"]).all("a"):
            if "focus" in (view := view_of(link)):
                follow(view)
    assert topics == set(FindingTopic)


@pytest.mark.slow
def test_a_finding_leads_to_the_very_control_and_an_events_page_has_its_own():
    desk = desk_with(TROUBLED)
    findings = cfmnet.load_study("s.yaml").check().findings
    for event, words, task, focus in [
        ("twice", "counts the available time twice", "rushed", ["answers", "available_time", "state"]),
        ("twice", "A recovery multiplies", "rushed", "recovery"),
        ("twice", "not feasible even at the means", "late", "times"),
        ("twice", "the answer to complexity", "filed", "assessment"),
        ("zero", "exactly 0", "never", "recovery"),
        ("plain", "It is significant", "typed", ["source"]),
        ("lower", "It is shared by all tasks", "recovered", ["answers", "fitness", "state"]),
    ]:
        listed = parse(desk.get(event=event)["html"]).one(id="event-findings").all(css_class="finding")
        own = [found["topic"] for found in findings if event in found["events"] and "review" not in found["topic"]]
        assert [finding.attributes["data-topic"] for finding in listed] == own
        [finding] = [finding for finding in listed if words in finding.text]
        focus = focus if isinstance(focus, str) else json.dumps(["tasks", task, *focus])
        assert view_of(finding.all("a")[0 if event == "zero" else -1]) == {"event": event, "task": task, "focus": focus}


def test_a_shared_question_counts_once_on_an_event():
    tasks = {name: {"model": "spar-h-action", "evidence": {"stress": "high"}} for name in "abc"}
    events = {"first": {"any": ["a"]}, "second": {"any": ["b", "c"]}}
    desk = Client(json.dumps({"format": 1, "shared": ["stress"], "tasks": tasks, "events": events}))
    tag = parse(desk.get()["html"]).one(id="event-second").one("a", data_topic="unjustified")
    focus = json.dumps(["tasks", "b", "answers", "stress", "justification"])
    assert (tag.text, view_of(tag)) == ("1 unjustified", {"event": "second", "task": "b", "focus": focus})


def test_report_and_export_lead_to_the_unfinished_task_that_blocks_them():
    desk = Client("format: 1\ntasks: {a: {hep: 0.1, source: Synthetic}, b: {}}\nevents: {x: {any: [a]}}\n")
    assert "Unfinished (2)" in parse(desk.get()["html"]).one(id="summary").text
    for what in ("report", "xlsx"):
        reply = desk.post("download", what=what)
        assert "The task b" in reply["refused"] and reply["leads_to"] == {"task": "b", "focus": "set-kind"}
    follower(desk)(reply["leads_to"])


SIGNED = "format: 1\ntasks: {a: {hep: 0.1}, b: {hep: 0.2}}\nevents: {x: {any: [a]}, y: {any: [b]}, z: {any: []}}\n"


def review(desk, event="x"):
    return parse(desk.get(event=event)["html"]).one(id="review")


def as_shown(desk):
    return json.loads(review(desk).one("form").attributes["data-arguments"])


def test_a_sign_off_is_that_of_the_command_and_goes_stale(cli):
    desk = Client(SIGNED)
    assert "Nobody has signed it off" in review(desk).text and "not a signature" in review(desk).text
    desk.act("sign_off", **as_shown(desk), by="  A <b>synthetic</b>  name ")
    cli.text("study", write("other.yaml", SIGNED.replace(", z: {any: []}", "")), "--sign-off", "x", "--by", "N")
    by_command = cfmnet.load_study("other.yaml").to_dict()["events"]["x"]["review"]
    assert desk.data["events"]["x"]["review"] == by_command | {"by": "A <b>synthetic</b> name"}
    desk.set_hep("b", 0.3)
    assert "Signed off by A <b>synthetic</b> name" in review(desk).text and not review(desk).all("form")
    desk.set_hep("a", 0.3)
    assert re.search("Stale: .* behind the event has changed since. The mean was 0.100 then", review(desk).text)
    assert "stale A <b>" in parse(desk.get()["html"]).one(id="event-x").text
    desk.act("sign_off", "", **as_shown(desk), by="Another")
    assert "Signed off by Another" in review(desk).text
    desk.act("withdraw_sign_off", "", event="x")
    assert "review" not in desk.data["events"]["x"]


def test_only_what_the_page_showed_is_signed():
    desk = Client(SIGNED)
    shown = as_shown(desk)
    assert "who looked" in desk.act("sign_off", **shown, by=" ")["refused"]
    desk.edit("hep: 0.1", "hep: 0.1, text: Edited")
    assert "has changed since the page showed it" in desk.act("sign_off", **shown, by="N")["refused"]
    assert "review" not in desk.data["events"]["x"]
    shown = as_shown(desk)
    desk.edit("hep: 0.2", "hep: 0.4")
    assert "refused" not in desk.act("sign_off", **shown, by="N")
    assert "once it has a HEP" in review(desk, "z").text and not review(desk, "z").all("form")
