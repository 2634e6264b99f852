"""The desk's server, without a browser."""

import copy
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cfmnet
from cfmnet.desk import study_server
from cfmnet.formats.yaml_patch import patched_document
from cfmnet.formats.yaml_reader import parse_yaml
from tests.support import ROOT, write

HOME = "http://127.0.0.1:8765"
STUDY = """\
# 1: at the top
format: 1
shared: [stress]   # 2: beside a list

tasks:
  # 3: above a task
  open:   # 4: beside its name
    model: spar-h-action
    text: |
      Open the valves.
      # no comment
    evidence: {Stress: high}  # 5: beside an answer
    answers:
      fitness: {state: degraded,   # 6: within a mapping
                justification: 'Night # no comment'}
      # 7: above an answer
      ergonomics:
        state: poor  # 8
  "check": &check {hep: 1e-2, error_factor: 3, depends_on: {task: OPEN, level: low}}  # 9
  again: *check
  think: {model: spar-h-diagnosis, evidence: {stress: high}}

events:
  cooling:
    any:
      - open   # 10: in a list
      - {all: [check, again]}
  late: {any: [think, cooling]}
combinations:
  pair: {events: [cooling, late], levels: [low]}
# 11: at the end
"""


class Desk:
    def __init__(self, text=STUDY):
        if text:
            write("s.yaml", text)
        app, self.path = study_server.start(Path("s.yaml"), 8765, new=False)
        self.client, self.view = app.test_client(), {}

    def get(self, **view):
        return self.client.get(f"{self.path}view", base_url=HOME, query_string=view).json

    def post(self, route, **keys):
        reply = self.client.post(f"{self.path}{route}", base_url=HOME, json={"view": self.view, **keys})
        assert reply.status_code == 200, reply.text
        return reply.json

    def set(self, *path, value):
        value = json.dumps(value) if isinstance(value, dict) else value
        reply = self.post("field", path=path, value=value, was=None)
        return self.post("field", path=path, value=value, was=reply["conflict"]) if "conflict" in reply else reply

    def act(self, action, *answers, **arguments):
        return self.post("action", action=action, arguments=arguments, answers=answers, version=self.get()["version"])

    @property
    def data(self):
        return cfmnet.load_study("s.yaml").to_dict()


def comments():
    return sorted(map(int, re.findall(r"# (\d+)", Path("s.yaml").read_text())))


def test_only_the_printed_address_reaches_the_study():
    desk = Desk()
    for path in ("/", "/view", "/s/view", f"{desk.path[:-2]}/view", f"/x{desk.path}view", "/é/"):
        assert desk.client.get(path, base_url=HOME).status_code == 403
        assert desk.client.post(path, base_url=HOME, json={}).status_code == 403
    for headers in ({"Host": "other.test:8765"}, {"Origin": "http://other.test"}):
        assert desk.client.get(desk.path, base_url=HOME, headers=headers).status_code == 403
    assert desk.client.get(desk.path, base_url=HOME).status_code == 200
    assert len(desk.path) > 30 and desk.path != Desk().path
    for body in ({}, [], {"view": {}, "path": 3}, {"view": {}, "action": "_ask", "version": 0}):
        assert desk.client.post(f"{desk.path}field", base_url=HOME, json=body).status_code == 400


def test_what_cannot_be_served_is_refused(cli):
    write("s.yaml", STUDY)
    for arguments, words in [
        (["s.yaml", "--new"], "drop --new"),
        (["t.yaml"], "add --new"),
        (["t.txt", "--new"], ".yaml"),
        (["--new"], "one study"),
        (["s.yaml", "spar-h-action"], "served alone"),
        (["synthetic-plant"], "cfmnet convert synthetic-plant"),
    ]:
        assert words in cli.refuses("serve", *arguments, "--port", 0)


def test_every_change_keeps_the_comments_and_can_be_undone():
    desk, texts = Desk(), [STUDY]
    desk.view = {"event": "cooling"}
    for change in [
        lambda: desk.set("tasks", "open", "answers", "ergonomics", "state", value="good"),
        lambda: desk.set("tasks", "open", "answers", "fitness", "justification", value="- a: 'b' # c\n\n  d"),
        lambda: desk.set("tasks", "think", "answers", "stress", "state", value="extreme:0.25"),
        lambda: desk.set("tasks", "open", "text", value="null"),
        lambda: desk.set("tasks", "check", "hep", value={"form": "point", "value": "0.5"}),
        lambda: desk.set("events", "cooling", "gate", value="all"),
        lambda: desk.act("rename", "valves", part="tasks", name="open"),
        lambda: desk.act("rename", "no cooling", part="events", name="cooling"),
        lambda: desk.act("copy", "twin", part="events", name="no cooling"),
        lambda: desk.act("set_kind", task="valves", kind="model:spar-h-diagnosis"),
    ]:
        assert not change().keys() & {"refused", "question", "not_now"}
        assert comments() == list(range(1, 12))
        assert Path("s.yaml").read_text() != texts[-1]
        texts.append(Path("s.yaml").read_text())
    data = desk.data
    assert "  # 3: above a task\n  valves:   # 4: beside its name\n" in texts[-1]
    assert data["tasks"]["valves"]["answers"]["fitness"]["justification"] == "- a: 'b' # c\n\n  d"
    assert data["tasks"]["valves"]["evidence"] == {"Stress": {"nominal": 0.75, "extreme": 0.25}}
    assert (data["tasks"]["check"]["hep"], data["tasks"]["again"]["hep"]) == (0.5, 0.01)
    assert data["events"]["twin"] == {"all": ["twin_valves", {"all": ["twin_check", "twin_again"]}]}
    assert data["tasks"]["twin_check"]["depends_on"]["task"] == "twin_valves"
    assert data["combinations"]["pair"]["events"] == ["no cooling", "late"]
    for action, expected in (("undo", texts[-2::-1]), ("redo", texts[1:])):
        for text in expected:
            desk.act(action)
            assert Path("s.yaml").read_text() == text


def test_a_change_touches_only_its_own_lines():
    text = (ROOT / "models/studies/synthetic-plant.yaml").read_text()
    Path("s.yaml").write_bytes(text.replace("\n", "\r\n").encode())
    Path("s.yaml").chmod(0o600)
    Desk(None).set("tasks", "restore_main_feed", "answers", "complexity", "state", value="high")
    assert Path("s.yaml").read_bytes().decode() == text.replace("state: moderate", "state: high").replace("\n", "\r\n")
    assert Path("s.yaml").stat().st_mode & 0o777 == 0o600


def places(value, path=()):
    for name, inner in value.items() if isinstance(value, dict) else ():
        yield from [(*path, name), *places(inner, (*path, name))]


@given(st.data())
def test_any_change_of_the_data_reads_back_with_the_comments(data):
    document = parse_yaml(data.draw(st.sampled_from([STUDY, "{a: {b: c}} # 1", "a: &x\n  b: c # 1\nd:\n  <<: *x"])), "")
    expected = re.findall(r"# \d+", document.text)
    for _ in range(3):
        after = json.loads(json.dumps(document.data))
        *path, name = data.draw(st.sampled_from(list(places(after))))
        keys = after
        for step in path:
            keys = keys[step]
        value = data.draw(st.text() | st.sampled_from(["0.1", "007", "x " * 90, None, {}, {"k": ["l", {"m": "n"}]}]))
        keys[data.draw(st.sampled_from([name, "new"]))] = copy.deepcopy(value)
        document = patched_document(document, after, 2)
        assert parse_yaml(document.text, "").data == after
        assert sorted(re.findall(r"# \d+", document.text)) == sorted(expected)


def test_removing_an_event_takes_along_what_only_it_has():
    desk = Desk()
    details = desk.act("remove", part="events", name="late")["question"]["details"]
    assert [line.partition(": ")[2] for line in details[:2]] == ["think.", "pair."]
    assert details[2:] == [
        "The task think loses the answer to stress (high).",
        "The combination pair loses the level of late after cooling (low).",
    ]
    desk.act("remove", "", part="events", name="late")
    assert (list(desk.data["tasks"]), desk.data["combinations"]) == (["open", "check", "again"], {})
    desk.act("remove", "", part="events", name="cooling")
    assert desk.data == {"format": 1, "tasks": {}, "events": {}, "combinations": {}}


def test_what_would_break_the_study_is_refused():
    desk = Desk()
    desk.view = {"event": "cooling"}
    for reply, words in [
        (desk.act("add_event", name="Open"), "already has"),
        (desk.act("add_event", name="a=b"), "without #, ="),
        (desk.act("join", member="late"), "loop"),
        (desk.act("add_task", name="t", kind="model:absent.yaml"), "no such file"),
        (desk.act("add_combination", events=["late", "late"]), "two different"),
        (desk.set("minimum_joint_hep", value="2"), "not a probability"),
        (desk.set("tasks", "open", "answers", "stres", "state", value="high"), "Did you mean"),
        (desk.set("tasks", "gone", "text", value="x"), "no longer has"),
        (desk.set("tasks", "check", "hep", value={"form": "beta", "mean": "0.1"}), "Error factor"),
        (desk.post("action", action="add_event", arguments={"name": "x"}, version="older"), "just changed"),
    ]:
        assert words in reply["refused"] and "line" not in reply["refused"]
    assert Path("s.yaml").read_text() == STUDY


def test_no_report_until_all_is_filled_in():
    desk = Desk()
    desk.act("add_event", name="empty")
    desk.act("add_task", name="alarm", kind="model:idheas-key-alarm-missed")
    desk.act("add_combination", events=["late", "empty"])
    refusal = desk.post("download", what="report")["refused"]
    assert re.match("The event empty has no task. The task alarm: .* distraction.* late_and_empty lacks", refusal)


def test_a_deleted_file_comes_back():
    desk = Desk()
    assert desk.set("study", value="Ours")["undo"]
    write("s.yaml", text := Path("s.yaml").read_text() + "text: Theirs\n")
    assert desk.get()["undo"]
    Path("s.yaml").unlink()
    assert "cannot be read" in desk.set("study", value="Later")["not_now"]
    assert desk.act("restore")["readable"] and Path("s.yaml").read_text() == text


def test_an_edited_model_is_read_again_and_an_assessment_can_be_taken_in():
    Path("kept").mkdir()
    branches = "[{when: {q: yes}, hep: 0.25}, {when: {q: no}, hep: 0}]"
    model = "format: 1\nnodes:\n  q: {probabilities: {yes: 0.5}}\n  f: {role: target, branches: " + branches + "}"
    write("kept/m.yaml", model)
    write("kept/a.yaml", "format: 1\nmodel: m.yaml\nanswers: {q: {state: {yes: 0.4}, justification: <b>Why</b>}}")
    desk = Desk("format: 1\ntasks: {t: {assessment: kept/a.yaml}}\nevents: {e: {any: [t]}}\n")
    assert 'data-figure="hep">0.100<' in desk.get(event="e")["html"] and "&lt;b&gt;Why" in desk.get(event="e")["html"]
    write("kept/m.yaml", model.replace("0.25", "0.5"))
    assert 'data-figure="hep">0.200<' in desk.get(event="e")["html"]
    desk.act("take_in", task="t")
    answers = {"q": {"state": {"yes": 0.4, "no": 0.6}, "justification": "<b>Why</b>"}}
    assert desk.data["tasks"]["t"] == {"model": "kept/m.yaml", "answers": answers}


def test_a_network_without_a_target_asks_for_one():
    cfmnet.load("critical-data-misperceived").save("n.bif")
    Path("n.bif").write_text(re.sub(r"\n *property.*", "", Path("n.bif").read_text()))
    desk = Desk()
    assert "model:n.bif" in desk.get(event="late")["html"]
    assert "node=state" in desk.act("add_task", name="t", kind="model:n.bif")["question"]["text"]
    desk.act("add_task", "misperceived=yes", name="t", kind="model:n.bif")
    assert desk.data["tasks"]["t"] == {"model": "n.bif", "target": "misperceived=yes"}


@pytest.mark.filterwarnings("ignore")
def test_figures_that_are_kept_over_a_change_are_those_of_a_fresh_study():
    desk = Desk()
    for path, value in [
        (("tasks", "think", "answers", "stress", "state"), ""),
        (("tasks", "think", "answers", "stress", "state"), "high:0.5"),
        (("tasks", "again", "recovery"), {"word": "recovery", "form": "cni", "mean": "0.3"}),
        (("tasks", "again", "depends_on"), {"task": "think", "level": "high"}),
        (("shared",), ""),
        (("events", "late", "gate"), "all"),
        (("independent_tasks",), "yes"),
        (("events", "cooling", "floor"), "0.5"),
    ]:
        page, fresh = desk.set(*path, value=value)["html"], Desk(None).get()["html"]
        assert page == fresh and 'data-figure="mean">-' not in page


def test_users_text_stays_text_on_every_view():
    markup = "<img src=x>\"'{{ 7*7 }}"
    words = {"text": markup, "source": markup}
    time = {"unit": markup, "available": 9, "required": {markup: 1}}
    tasks = {f"t{markup}": {"time": time, "justification": markup, **words}}
    events = {f"{n}{markup}": {"any": list(tasks), "cue": markup, **words} for n in "ab"}
    combinations = {markup: {"events": list(events), "levels": ["low"], **words}}
    study = cfmnet.load_study(
        {"format": 1, "study": markup, "tasks": tasks, "events": events, "combinations": combinations}
    )
    study.save("s.yaml"), study.report("r.html")
    desk = Desk(None)
    pages = [desk.get(**view)["html"] for view in ({}, {"event": f"a{markup}"}, {"combination": markup})]
    for page in (*pages, Path("r.html").read_text(), desk.client.get(desk.path, base_url=HOME).text):
        assert "<img" not in page and "&lt;img" in page and "\"'{{" not in page
