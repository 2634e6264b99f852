"""Undo belongs to its tab, a request happens once, and a change first names what it would drop."""

import json
import random

import pytest

from cfmnet.desk import study_file
from cfmnet.desk.history.journal import History
from cfmnet.desk.history.losses import in_words, losses
from cfmnet.opened.study_changes import study_changes
from cfmnet.results.differences import rows_of
from tests.desk.tabs import FILE, PLAIN_STUDY, STUDY, Server, Tab, edit, two_tabs


def level(tab, index, form):
    was = tab.server.file.data["combinations"]["three"]["events"][index : index + 2]
    return tab.set(f"combinations/three/levels/{index}", {"between": " and ".join(was), "form": form})


def test_undo_keeps_what_other_tabs_and_an_editor_did_and_outlasts_a_restart():
    a, b = two_tabs(STUDY)
    assert "question" not in level(a, 0, "high")
    assert "      - high  # 7\n      - high  # 8\n" in FILE.read_text()
    level(b, 1, "zero")
    b.set("events/refill/cue", "Low level in the tank")
    edit("Table 7", "Table 8  # 9")
    theirs = FILE.read_text()
    a, c = Tab(server := Server(), "a"), Tab(server, "c")
    assert not c.look()["undo"] and "nothing to undo" in c.act("undo")["said"][0]
    label = a.look()["undo"]
    reply = a.act("undo")
    assert (reply["said"], reply["undo"], reply["redo"]) == ([f"Undid {label}."], "", label) and "three" in label
    assert FILE.read_text() == theirs.replace("high  # 7", "low  # 7")
    assert a.act("redo")["said"] == [f"Redid {label}."] and FILE.read_text() == theirs


def test_undo_refuses_where_the_same_place_has_changed_and_then_goes_on():
    a, b = two_tabs()
    a.set("study", "Plant")
    a.set("events/refill/cue", "Mine")
    b.set("events/refill/cue", "Theirs")
    assert "cannot be undone: the cue of the event refill has changed since." in a.act("undo")["refused"]
    a.act("undo")
    assert FILE.read_text() == PLAIN_STUDY.replace("Low level", "Theirs")
    a.act("add_event", name="new")
    b.set("events/new/text", "Their words")
    assert "the event new has changed since" in a.act("undo")["refused"] and "Their words" in FILE.read_text()


def test_undo_gives_back_a_removed_event_with_its_comments_after_other_changes():
    a, b = two_tabs(STUDY)
    a.act("remove", "", part="events", name="refill")
    b.set("tasks/check/source", "Table 9")
    a.act("undo")
    assert FILE.read_text() == STUDY.replace("Table 7", "Table 9")


def test_undo_follows_renames_and_a_rename_is_undone_around_later_texts():
    a, b = two_tabs()
    a.set("tasks/check/source", "Table 9")
    b.act("rename", "verify", part="tasks", name="check")
    a.act("undo")
    assert FILE.read_text() == PLAIN_STUDY.replace("check", "verify")
    a.set("tasks/verify/text", "Look")
    b.act("undo")
    assert FILE.read_text() == PLAIN_STUDY.replace("Check the flow", "Look")


def test_a_level_is_never_undone_onto_other_events():
    a, b = two_tabs(STUDY.replace("low  # 7", '"?"').replace("high  # 8", '"?"'))
    a.server.file.request = a.server.file.request._replace(tab="a")
    (data := a.server.file.draft())["combinations"]["three"]["events"].reverse()
    a.server.file.change(data, "turning three round")
    level(b, 0, "high")
    assert "the combination three has changed since" in a.act("undo")["refused"]


def test_the_order_of_time_steps_is_saved_and_undone():
    a, b = two_tabs(STUDY)
    file = a.server.file
    file.request = file.request._replace(tab="a")
    time = (data := file.draft())["tasks"]["walk"]["time"]
    time["required"] = dict(reversed(time["required"].items()))
    file.change(data, "moving act")
    assert "        act: 4\n        go: {median: 5, error_factor: 2}  # 4\n" in FILE.read_text()
    b.set("tasks/walk/time/required/act", {"form": "point", "value": "6"})
    a.act("undo")
    assert FILE.read_text() == STUDY.replace("act: 4", "act: 6")


def test_typing_is_one_step_only_while_the_text_grows():
    a, _ = two_tabs()
    for text in ("Al", "Alarm", "Alarm horn", "Alarm red horn", "Lamp", "Lamp lit"):
        a.set("events/cooling/cue", text)
    assert a.texts() == ["Alarm red horn", "Alarm horn"]
    assert a.server.file.history.last().rows == [["events.cooling.cue", "Alarm red horn -> Lamp lit"]]
    a.act("undo")
    assert a.server.file.data["events"]["cooling"]["cue"] == "Alarm red horn"
    assert not a.act("undo")["undo"] and FILE.read_text() == PLAIN_STUDY


@pytest.mark.parametrize("path", ["tasks/check/text", "tasks/check/source", "tasks/open/answers/stress/justification"])
def test_a_box_that_is_cleared_and_typed_again_keeps_its_line(path):
    a, _ = two_tabs(STUDY)
    old = a.set(path, "?", was="")["conflict"]
    for text in ("", "Ne", "New"):
        a.set(path, text)
    assert FILE.read_text() == STUDY.replace(old, "New")


def test_a_request_happens_once_also_after_a_restart():
    a, b = two_tabs()
    shown = a.version
    first = a.act("copy", "twin", part="events", name="refill")
    text = FILE.read_text()
    a.server = b.server = Server()
    assert a.again()["said"] == first["said"]
    assert a.act("copy", part="events", name="refill", version=shown)["repeated"] and FILE.read_text() == text
    a.set("events/refill/cue", "Mine")
    b.set("events/refill/cue", "Low level")
    assert a.again()["saved"] == "Mine" and "Mine" not in FILE.read_text()


class Killed(BaseException):
    pass


@pytest.mark.parametrize("where", [(study_file, "write_whole"), (History, "confirm")])
def test_a_server_that_is_killed_within_a_save_does_it_once(monkeypatch, where):
    a, _ = two_tabs()

    def kill(*arguments):
        raise Killed

    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(*where, kill)
        a.act("add_event", name="new")
    a.server = Server()
    reply = a.again()
    assert reply["said"] == ["Done: adding new."] and reply["undo"] == "adding new"
    assert [step.tab for step in a.server.file.history.steps()] == [None, "a"]


def test_a_button_is_refused_only_if_its_own_place_has_just_changed():
    a, b = two_tabs()
    assert "question" in a.act("remove", part="events", name="cooling")
    b.set("events/refill/cue", "Elsewhere")
    b.set("tasks/check/justification", "Not named in the question")
    assert (
        "just changed the justification of the task check"
        in a.act("remove", "", part="events", name="cooling")["refused"]
    )
    b.set("events/refill/cue", "Elsewhere again")
    assert a.act("remove", "", part="events", name="cooling")["said"] == ["Done: removing cooling."]


def test_a_pending_text_and_its_page_follow_a_rename():
    a, b = two_tabs()
    b.view, typed_at = {"event": "refill"}, b.version
    a.act("rename", "top up", part="events", name="refill")
    reply = b.set("events/refill/cue", "Typed", was="Low level", version="")
    assert (reply["path"], reply["view"]["event"]) == (["events", "top up", "cue"], "top up")
    a.act("add_event", name="refill")
    b.set("events/refill/text", "For the old one", was="", version=typed_at)
    events = a.server.file.data["events"]
    assert (events["top up"]["text"], events["refill"]) == ("For the old one", {"any": []})


def test_a_copy_has_no_review_and_a_rename_keeps_the_place_in_the_cut_sets():
    FILE.with_name("c.csv").write_text("probability,events\n1e-5,cooling refill\n")
    held = "risk_model:\n  cut_sets: c.csv\n  held: {cooling: 0.1, Refill: 0.2}\n"
    a, _ = two_tabs(f"{PLAIN_STUDY}    review: {{by: Ann}}\n{held}")
    a.act("copy", "twin", part="events", name="refill")
    assert "question" not in a.act("rename", "top up", part="events", name="refill")
    data = a.server.file.data
    assert "review" not in data["events"]["twin"] and data["events"]["top up"]["basic_event"] == "refill"
    assert data["risk_model"]["held"] == {"cooling": "0.1", "top up": "0.2"}
    a.act("rename", "refill", part="events", name="top up")
    assert "basic_event" not in FILE.read_text()


def test_clearing_a_shared_answer_names_the_tasks_that_lose_it():
    a, _ = two_tabs(STUDY)
    assert "saved" in a.set("tasks/think/answers/stress/state", "extreme")
    assert "saved" in a.set("tasks/open/answers/fitness/state", "")
    assert a.set("tasks/open/answers/stress/state", "")["question"]["details"] == [
        "The task think loses the answer to stress (extreme), which it shares with another task."
    ]
    assert a.set("tasks/think/answers/stress/state", "")["question"]["details"] == [
        "The task open loses the answer to stress (extreme)."
    ]
    assert a.set("tasks/think/answers/stress/state", "", answers=[""])["saved"] == ""


@pytest.mark.parametrize(
    ("old", "new", "lost"),
    [
        ("shared: [stress]\n", "", ["think loses the answer to stress (high)", "justification for stress (“Alarms"]),
        ("        act: 4\n", "", ["walk loses the time for act (4)"]),
        ("[cooling, late, refill]", "[cooling, refill, late]", []),
        ("- low  # 7", '- "?"', ["the level of late after cooling (low)"]),
        ("Low level", "Lamp", ["refill loses the cue (“Low level”)"]),
        ("Low level", "Low level alarm", []),
        ("act: 4", "do: 4", []),
        ("cooling", "heat removal", []),
        ("0.002", "0.5", []),
        ("degraded", "unfit", []),
    ],
)
def test_the_check_names_what_is_dropped_and_nothing_that_moves_or_gives_way(old, new, lost):
    file = Server(STUDY).file
    words = " ".join(in_words(losses(file.study, file.with_document(file.parsed(STUDY.replace(old, new))))))
    assert all(part in words for part in lost) and bool(words) == bool(lost)


def test_each_step_has_the_words_of_diff():
    a, _ = two_tabs(STUDY)
    file = a.server.file
    for change in [
        lambda: a.set("tasks/think/answers/stress/state", "extreme"),
        lambda: a.set("tasks/open/answers/ergonomics/state", "poor"),
        lambda: a.set("tasks/open/answers/ergonomics/justification", "Small dials"),
        lambda: a.set("tasks/check/source", ""),
        lambda: a.set("tasks/check/hep", json.dumps({"form": "point", "value": "0.5"})),
        lambda: level(a, 0, "zero"),
        lambda: a.act("add_event", name="new"),
    ]:
        before = file.study
        change()
        assert file.history.last().rows == list(rows_of(study_changes(before, file.study))) != []


def random_steps(seed, event, task, index):
    """Of a tab that keeps to one event, its task, and one level of the combination."""
    chance = random.Random(seed)
    for number in range(7):
        word, move = f"{event[:2]}{number}", chance.randrange(7)
        if move == 0:
            yield lambda tab, old=event, new=f"{word} e": tab.act("rename", new, part="events", name=old)
            event = f"{word} e"
        elif move == 1:
            yield lambda tab, old=task, new=f"{word} t": tab.act("rename", new, part="tasks", name=old)
            task = f"{word} t"
        elif move == 2:
            yield lambda tab, old=event, new=word: tab.act("copy", new, part="events", name=old)
        elif move == 3:
            yield lambda tab, form=chance.choice(["zero", "complete", ""]): level(tab, index, form)  # noqa: B008
        else:
            path = chance.choice([f"events/{event}/cue", f"tasks/{task}/text", f"tasks/{task}/source"])
            yield lambda tab, path=path, text=chance.choice([word, word, ""]): tab.set(path, text)  # noqa: B008


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_a_tab_that_undoes_everything_leaves_what_the_other_alone_would_have_made(seed):
    _, alone = two_tabs(STUDY)
    for step in random_steps(seed + 100, "refill", "walk", 1):
        step(alone)
    expected = alone.server.file.data
    FILE.with_name("s.yaml.history").unlink()
    a, b = two_tabs(STUDY)
    for steps in zip(
        random_steps(seed, "cooling", "check", 0), random_steps(seed + 100, "refill", "walk", 1), strict=True
    ):
        for tab, step in zip((a, b), steps, strict=True):
            assert not step(tab).keys() & {"refused", "question", "conflict"}
    both = a.server.file.data
    for action, data in (("undo", expected), ("redo", both)):
        while a.look()[action]:
            assert a.act(action).get("refused") is None
        assert a.server.file.data == data
        assert all(f"# {number}" in FILE.read_text() for number in range(1, 9))
