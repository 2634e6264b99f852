"""Nothing that was typed is overwritten: the history beside the study, and its page."""

import html
import re
import shutil
import sqlite3
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from cfmnet.core.errors import InputError
from cfmnet.desk import fields, study_file
from cfmnet.desk.history import journal as history
from cfmnet.desk.history import store as history_store
from cfmnet.desk.study_desk import Desk
from cfmnet.desk.study_file import StudyFile
from cfmnet.results.result import attempt
from tests.desk.tabs import FILE, PLAIN_STUDY, STUDY, Server, Tab, edit, two_tabs
from tests.support import write

pytestmark = pytest.mark.slow
KEPT = Path("s.yaml.history")


def test_an_editors_older_buffer_gets_a_notice_that_leads_to_what_it_dropped():
    a, _ = two_tabs(STUDY)
    a.set("events/late/cue", "A <b>long</b> thought")
    a.set("tasks/open/answers/fitness/state", "unfit")
    ours = FILE.read_text()
    write(FILE, STUDY)
    a.server = Server()
    notice = a.look()["notice"]
    assert "dropped or replaced 1 text, 1 answer." in notice
    page = a.look(page="history", step=re.search(r"step=(\d+)", notice)[1])["html"]
    assert "A &lt;b&gt;long&lt;/b&gt; thought</blockquote>" in page and "unfit → degraded" in page
    assert a.press("bring_back_text", "long thought")["said"] and "A <b>long</b> thought" in FILE.read_text()
    a.act("undo")
    assert "fitness (degraded)" in a.press("take_back", "closed")["question"]["details"][0]
    a.press("take_back", "closed", "")
    assert FILE.read_text() == ours
    step = re.search(r"step&#34;: &#34;(\d+)", notice)[1]
    assert a.act("dismiss", step=step)["notice"] == ""
    edit("0.002", "0.003")
    assert a.look()["notice"] == ""
    buffer = FILE.read_text()
    a.act("add_event", name="empty")
    write(FILE, buffer)
    assert "what was entered here" in a.look()["notice"]


def test_the_page_says_who_did_what_and_brings_back_a_version():
    a, b = two_tabs()
    a.set("events/refill/cue", "Lamp")
    b.set("study", "Plant")
    edit("  # 6", "")
    who = re.findall(r"</time>, ([\w ]+\w)", a.history())
    assert who == ["outside the desk", "another tab", "this tab", "outside the desk"]
    assert a.texts() == ["# 6", "Low level"] and a.texts("LEVEL refill") == ["Low level"]
    assert "Nothing in the history" in a.history("absent")
    details = a.press("bring_back_version", "was found")["question"]["details"]
    assert sorted(details[1:]) == ["The event refill loses the cue (“Lamp”).", "The study loses the title (“Plant”)."]
    a.press("bring_back_version", "was found", "")
    assert FILE.read_text() == PLAIN_STUDY and {"Lamp", "Plant"} <= set(a.texts())


def test_texts_that_never_reached_the_file_are_kept():
    a, b = two_tabs()
    a.set("events/refill/cue", "First")
    assert b.set("events/refill/cue", "Second", was="Low level")["conflict"] == "First"
    a.act("remove", "", part="events", name="cooling")
    assert "no longer has" in b.set("tasks/check/text", "Too late", was="")["refused"]
    assert b.post("keep", texts=[{"path": ["tasks", "walk", "hep"], "value": '{"form": "point", "value": "1/"}'}])[
        "kept"
    ]
    assert {"Second", "Too late", "Check the flow", "form point, value 1/"} <= set(a.texts())
    assert "Select it to copy" in a.history("too late") and "bring_back_text" not in a.history("too late")
    a.act("rename", "top up", part="events", name="refill")
    assert "“First”" in a.press("bring_back_text", "second")["question"]["details"][0]
    a.press("bring_back_text", "second", "")
    assert a.server.file.data["events"]["top up"]["cue"] == "Second"


def test_an_unreadable_version_is_kept_and_can_be_replaced():
    a, _ = two_tabs()
    edit("cue: Low level", "cue: [Half a thought")
    assert "not_now" in a.set("study", "Waiting", was="")
    assert a.act("restore")["readable"] and FILE.read_text() == PLAIN_STUDY
    assert a.texts() == ["Waiting", "    cue: [Half a thought"]


def test_two_servers_share_one_history():
    a, b = Tab(Server(PLAIN_STUDY), "a"), Tab(Server(), "b")
    a.set("events/refill/cue", "From a")
    b.set("events/refill/cue", "From b")
    b.act("undo")
    assert [step.tab for step in a.server.file.history.steps()] == [None, "a", "b", "b"]
    assert not a.act("undo")["notice"] and FILE.read_text() == PLAIN_STUDY
    assert {"From a", "From b"} <= set(b.texts())


def test_the_history_moves_with_the_folder_and_is_as_private_as_the_study():
    write(FILE, PLAIN_STUDY)
    FILE.chmod(0o600)
    Tab(Server(), "a").set("events/refill/cue", "Lamp")
    assert KEPT.stat().st_mode & 0o777 == 0o600
    shutil.copytree(".", elsewhere := Path(tempfile.mkdtemp(dir="..")), dirs_exist_ok=True)
    with chdir(elsewhere):
        Tab(Server(), "a").act("undo")
        assert FILE.read_text() == PLAIN_STUDY


def spoil_a_row():
    with sqlite3.connect(KEPT) as database:
        database.execute("UPDATE steps SET keys = '{' WHERE tab = 'a'")
    database.close()


@pytest.mark.parametrize("is_restarted", [False, True])
@pytest.mark.parametrize(
    ("damage", "salvaged"), [(lambda: KEPT.write_bytes(b"No database" * 500), []), (spoil_a_row, ["Low level"])]
)
def test_a_damaged_history_is_set_aside_and_said(damage, salvaged, is_restarted):
    a, _ = two_tabs()
    a.set("events/refill/cue", "Lamp")
    damage()
    damaged = KEPT.read_bytes()
    a.server = Server() if is_restarted else a.server
    reply = a.set("events/refill/cue", "Horn")
    assert reply["saved"] == "Horn" and "was damaged" in reply["notice"] and "cannot be written" not in reply["notice"]
    assert Path("s.yaml.history.damaged-1").read_bytes() == damaged
    assert Tab(Server(), "a").texts() == ["Lamp", *salvaged]


@pytest.mark.parametrize("pragma", ["query_only = 1", "max_page_count = 1"])
def test_a_read_only_or_full_history_is_said_and_caught_up_later(monkeypatch, pragma):
    a, _ = two_tabs()
    a.set("events/refill/cue", "Lamp")
    long = " ".join(f"word{number}" for number in range(3000))
    connected = history_store._connected

    def limited(where):
        database = connected(where)
        if isinstance(where, Path):
            database.execute(f"PRAGMA {pragma}")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(history_store, "_connected", limited)
        reply = a.set("text", long)
        assert reply["saved"] == long and "history cannot be written" in reply["notice"]
        assert not a.post("keep", texts=[{"path": ["text"], "value": "Discarded"}])["kept"]
        assert "cannot keep its copy" in a.set("events/refill/cue", "Horn")["not_now"] and "Lamp" in FILE.read_text()
    assert a.again()["notice"] == ""
    a.server = Server()
    assert a.texts() == ["Lamp", "Horn", "Discarded", "Low level"]
    assert len(a.server.file.history.steps()) == 4


def test_a_study_that_cannot_be_written_leaves_no_step_and_keeps_the_text(monkeypatch):
    a, _ = two_tabs()

    def full(*arguments):
        raise InputError("cannot be written (no space left on device).")

    with monkeypatch.context() as patch:
        patch.setattr(study_file, "write_whole", full)
        reply = a.set("events/refill/cue", "Lamp")
    assert "no space" in reply["not_now"] and not reply["undo"] and a.texts() == ["Lamp"]
    assert a.again()["saved"] == "Lamp"


def test_a_request_that_is_too_large_gets_our_words():
    reply = Server(PLAIN_STUDY).client.post("/s/keep", base_url="http://127.0.0.1:8765", json=["x" * 16_000_000])
    assert reply.status_code == 413 and html.unescape(reply.text).startswith("This is more than the 16 MB")


PATHS = [["text"], ["tasks", "check", "text"], ["events", "refill", "cue"], ["limits"]]
MOVES = ["type", "grow", "insert", "shorten", "clear", "stale", "undo", "redo", "remove", "rename", "version"]
MOVES += ["older buffer", "editor types", "editor breaks", "restart"]


@settings(max_examples=25, derandomize=True, deadline=None, phases=[Phase.generate])
@given(
    st.lists(st.tuples(st.sampled_from(MOVES), st.sampled_from("ab"), st.sampled_from(PATHS)), min_size=25, max_size=40)
)
def test_no_text_loses_its_last_copy(moves):
    with tempfile.TemporaryDirectory() as folder, chdir(folder), pytest.MonkeyPatch.context() as patch:
        for name in ("RECENT_STEPS", "OLDER_STEPS", "_PRUNED_AT_ONCE"):
            patch.setattr(history, name, 2)
        write(FILE, PLAIN_STUDY)
        desk, typed, buffers = Desk(StudyFile(FILE, new=False)), {"Check the flow", "Low level"}, [PLAIN_STUDY]
        for number, (move, tab, path) in enumerate(moves):
            file, word = desk.file, f"w{number}x"
            asked = {"tab": tab, "id": number + 1, "version": file.version, "view": {}}
            if move in MOVES[:6]:
                old = attempt(partial(fields.read, file.study, desk._followed(path, "")))[0] or ""
                texts = {"grow": old + word, "insert": old[:2] + word + old[2:], "shorten": old[:-2], "clear": ""}
                typed.add(value := texts.get(move, word).strip())
                asked |= {"path": path, "value": value, "was": "other" if move == "stale" else old}
                desk.once(asked, partial(desk.set_field, asked))
            elif move in MOVES[6:11]:
                action, arguments = {
                    "remove": ("remove", {"part": "events", "name": "cooling"}),
                    "rename": ("rename", {"part": "events", "name": list(file.data["events"])[-1]}),
                    "version": ("bring_back_version", {"step": file.history.steps()[0].id}),
                }.get(move, (move, {}))
                asked |= {"action": action, "arguments": arguments, "answers": [word]}
                desk.once(asked, partial(desk.act, asked))
            elif move == "older buffer":
                write(FILE, buffers[len(buffers) // 2])
            elif move != "restart":
                opened = "[" if move == "editor breaks" else ""
                write(FILE, re.sub(r"(?m)^study: .*\n", "", buffers[-1]) + f"study: {opened}{word}\n")
                typed.add(word)
            if move == "restart" and not file.problem:
                desk = Desk(StudyFile(FILE, new=False))
            desk.file.refresh()
            buffers += [] if desk.file.problem else [FILE.read_text()]
            on_disk = history.History(FILE)
            copies = [kept.text for kept in on_disk.texts()] + [repr(desk.file.data).replace("\\n", "\n")]
            assert [text for text in typed if not any(text in copy for copy in copies)] == []
            assert len(on_disk.steps()) <= 6 and len(on_disk.digests()) <= 12
