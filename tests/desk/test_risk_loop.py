"""The plant's loop on the desk, without a browser: basic events, cut sets, times and combinations."""

import base64
import contextlib
import csv
import html
import io
import itertools
import json
import math
import re
import shutil
import sqlite3
import subprocess
import zipfile
from pathlib import Path

import pytest
from pytest import approx

import cfmnet
from cfmnet.core.figures import figure
from cfmnet.desk import study_server
from cfmnet.desk.risk.set_views import set_view
from tests import pwr
from tests.support import ROOT, write

HOME = "http://127.0.0.1:8765"
EXAMPLES, MHTGR = ROOT / "examples", pwr.PWR.parent / "mhtgr"
STUDY = """\
format: 1
tasks: {do_a: {hep: 0.02}, do_b: {hep: 0.01}, do_c: {hep: 0.001}}
events: {a: {any: [do_a]}, b: {any: [do_b]}, c: {any: [do_c]}}
"""
CUT_SETS = "frequency,events\n2e-7,leak a b\n1e-8,pump b c\n1e-6,valve\n"
"""At the events' means, both sets have a hardware part of 1e-3."""
AS_GIVEN = 1.21e-6
_IDS = map(str, itertools.count())


class Desk:
    """A tab. A new one is a restart."""

    def __init__(self, text=None):
        if text:
            write("s.yaml", text)
        app, self.path = study_server.start(Path("s.yaml"), 8765, new=not Path("s.yaml").exists())
        self.client, self.view = app.test_client(), {}

    def get(self, **view):
        return self.client.get(f"{self.path}view", base_url=HOME, query_string=view).json

    def page(self, **view):
        return html.unescape(self.get(**view)["html"])

    def post(self, route, **keys):
        body = {"view": self.view, "tab": "tab", "id": next(_IDS), **keys}
        reply = self.client.post(f"{self.path}{route}", base_url=HOME, json=body)
        assert reply.status_code == 200, reply.text
        return reply.json

    def set(self, *path, value):
        value = json.dumps(value) if isinstance(value, dict) else value
        reply = self.post("field", path=path, value=value, was=None, answers=[""])
        if "conflict" in reply:
            reply = self.post("field", path=path, value=value, was=reply["conflict"], answers=[""])
        return reply

    def act(self, action, *answers, **arguments):
        return self.post("action", action=action, arguments=arguments, answers=answers, version=self.get()["version"])

    def piece(self, key, name, offset, content):
        keys = {"upload": key, "name": name, "offset": offset}
        return self.client.post(f"{self.path}risk/piece", base_url=HOME, query_string=keys, data=content).json

    def upload(self, files):
        """Each in two pieces."""
        keys = []
        for name, content in files.items():
            content = content.encode() if isinstance(content, str) else content
            keys.append(next(_IDS))
            half = len(content) // 2
            assert (
                self.piece(keys[-1], name, 0, content[:half]) == self.piece(keys[-1], name, half, content[half:]) == {}
            )
        return keys

    def load(self, files=None, held=None, **form):
        form |= {"file": self.upload(files or {}), "held": self.upload(held or {})}
        loading, reply = next(_IDS), {"progress": "..."}
        while "progress" in reply:
            reply = self.post("risk/load", loading=loading, form=form)
        return reply

    def paste(self, rows):
        text = rows if isinstance(rows, str) else "".join("\t".join(row) + "\r\n" for row in rows)
        return self.act("paste_circumstances", "", events=["a", "b", "c"], column="at", text=text)

    def export(self, what):
        reply = self.post("risk/export", what=what)
        with self.client.get(self.path + reply["address"], base_url=HOME) as download:
            return download.data

    @property
    def data(self):
        return cfmnet.load_study("s.yaml").to_dict()


@pytest.fixture(autouse=True)
def without_warnings(recwarn):
    """The figures are what counts here."""


def total():
    return cfmnet.load_study("s.yaml").evaluate(samples=1000).cut_sets["after"]


def files():
    return sorted(path.name for path in Path().iterdir() if path.is_file() and ".history" not in path.name)


def shown(page, name):
    return re.search(rf'data-figure="{name}">([^<]*)', page)[1]


def loaded(text=STUDY):
    desk = Desk(text)
    assert "refused" not in desk.load({"c.csv": CUT_SETS})
    return desk


def with_times(desk):
    desk.set("dependence", "close_within", value="15")
    rows = [["0", "shift", "room", "no"], ["10", "shift", "yard", "yes"], ["90", "field", "yard", "yes"]]
    assert "refused" not in desk.paste(rows)
    return desk


HIGH_AND_LOW = 1e-6 + 1e-3 * (0.02 * (1 + 0.01) / 2 + 0.01 * (1 + 19 * 0.001) / 20)


# Basic events


def test_a_study_starts_as_convert_starts_it_and_takes_only_the_missing_events_later():
    desk, events = Desk(), EXAMPLES / "synthetic-plant-events.csv"
    assert 'id="load-basic-events"' in desk.page()
    view = desk.post("risk/basic_events", form={"file": desk.upload({events.name: events.read_bytes()})})["view"]
    assert "*-XHE-* (10)" in desk.page(**view) and "Add 10 events" in desk.page(**view)
    assert "No basic event's name fits *-NONE-*" in desk.page(**view, match="*-NONE-*")
    assert "look like human events" in desk.page(**view, match="HPI-XHE-*") and not desk.data["events"]
    desk.act("add_basic_events", file=events.name, match="HPI-XHE-*")
    desk.act("rename", "bleed", part="events", name="HPI-XHE-BLEED")
    desk.set("tasks", "HPI-XHE-BLEED-task", "hep", value={"form": "point", "value": "0.003"})
    assert "already there, as bleed" in desk.page(**view)
    desk.act("add_basic_events", file=events.name, match="*-xhe-*")
    right = cfmnet.from_basic_events(events, "*-XHE-*").to_dict()
    right["events"]["bleed"] = right["events"].pop("HPI-XHE-BLEED")
    right["tasks"]["HPI-XHE-BLEED-task"]["hep"] = 0.003
    assert (desk.data["events"], desk.data["tasks"]) == (right["events"], right["tasks"])
    assert "all these" in desk.act("add_basic_events", file=events.name, match="*-XHE-*")["refused"]


@pytest.mark.skipif(not MHTGR.exists(), reason="needs ../shared")
@pytest.mark.slow
@pytest.mark.parametrize(("names", "count"), [(["MHTGR.BED", "MHTGR.BEI"], 94), (["MHTGR.csv"], 114)])
def test_saphire_s_and_cafta_s_own_files_start_a_study(names, count):
    desk = Desk()
    write("MHTGR.BED", "another plant's")
    uploads = desk.upload({name: (MHTGR / name).read_bytes() for name in names})
    view = desk.post("risk/basic_events", form={"file": uploads})["view"]
    assert f"OA-* ({count})" in desk.page(**view)
    desk.act("add_basic_events", file=view["file"], match="OA-*")
    right = cfmnet.from_basic_events(MHTGR / names[-1], "OA-*").to_dict()["events"]
    texts = {name: keys.get("text") for name, keys in desk.data["events"].items()}
    assert texts == {name: keys.get("text") for name, keys in right.items()} and any(texts.values())


def test_an_event_that_is_added_later_is_held_at_the_risk_model_s_figure():
    desk = loaded()
    write("events.csv", "name,probability\nvalve,0.1\n")
    desk.act("add_basic_events", file="events.csv", match="valve")
    desk.set("tasks", "valve-task", "hep", value={"form": "point", "value": "0.01"})
    assert total() == approx(AS_GIVEN - 0.9e-6)


# Cut sets


@pytest.mark.slow
def test_a_better_or_renamed_event_moves_the_total_as_it_should_also_after_a_restart():
    cfmnet.load_study("synthetic-plant").save("s.yaml")
    desk = Desk()
    said = desk.load({"c.csv": (EXAMPLES / "synthetic-plant-cut-sets.csv").read_bytes()})["said"]
    assert "each event at its present mean" in said[1] and figure(3.21e-6) in desk.page()
    desk.act("rename", "top_up", part="events", name="refill")
    assert figure(3.21e-6) in desk.page()
    desk.set("tasks", "refill_tank", "recovery", value={"word": "non_recovery", "form": "point", "value": "0.1"})
    assert figure(3.12e-6) in desk.page()
    assert figure(3.12e-6) in Desk().page(page="risk")


@pytest.mark.slow
def test_the_report_has_the_cut_sets_after_a_restart():
    with_times(loaded())
    report = base64.b64decode(Desk().post("download", what="report")["file"]["content"]).decode()
    assert figure(HIGH_AND_LOW) in report and "Cut sets: c.csv" in report


def test_the_same_cut_sets_keep_their_held_values_however_they_are_loaded_again():
    desk, better = loaded(), AS_GIVEN - 1.8e-7
    desk.set("tasks", "do_a", "hep", value={"form": "point", "value": "0.002"})
    assert "as it was" in desk.load()["said"][0] and total() == approx(better)
    desk.load({"copy.csv": CUT_SETS})
    assert total() == approx(better)
    desk.load({"more.csv": "frequency,events\n2e-9,fire a\n"}, beside=["c.csv"])
    assert total() == approx(better + 2e-10)
    desk.act("unload", "")
    Desk().load(beside=["c.csv"])
    assert total() == approx(better)
    Desk().load(beside=["c.csv"], otherwise="means")
    assert total() == approx(AS_GIVEN)


def test_changed_cut_sets_give_new_totals_once_their_values_are_plain():
    desk = loaded()
    write("c.csv", CUT_SETS + "1e-6,fire\n")
    assert "has changed since it was attached" in desk.page(page="risk")
    desk.load()
    assert figure(AS_GIVEN + 1e-6) in desk.page() and "has changed" not in desk.page(page="risk")
    desk.set("tasks", "do_a", "hep", value={"form": "point", "value": "0.002"})
    before, new = files(), CUT_SETS + "2e-6,fire\n"
    assert "a at 0.0200 or 0.00200" in desk.load({"c.csv": new})["refused"] and files() == before
    desk.load({"c.csv": new}, otherwise="kept")
    assert (total(), desk.data["risk_model"]["cut_sets"]) == (approx(AS_GIVEN + 2e-6 - 1.8e-7), "c-2.csv")


@pytest.mark.parametrize(
    "form",
    [{"screening": "0,1"}, {"held": {"2024.csv": "name,probability\na,0.1\nb,0.1\nc,0.1\n"}}, {"held_beside": "e.csv"}],
)
def test_held_values_come_from_a_screening_value_or_from_basic_events(form):
    write("e.csv", "name,probability\na,0.1\nb,0.1\nc,0.1\n")
    Desk(STUDY).load({"c.csv": "frequency,events\n1e-5,leak a b\n1e-5,pump b c\n1e-6,valve\n"}, **form)
    assert total() == approx(AS_GIVEN) and files() == ["c.csv", "e.csv", "s.yaml"]


def test_an_ftc_comes_with_its_bei_and_leaves_a_namesake_alone():
    def bei(leak):
        return "P =\n" + "".join(f"{n},1, , ,0,{p},0,0,0, , ,0\n" for n, p in {"LEAK": leak, "a": 0.1}.items())

    write("c.bei", bei(0.5))
    Desk(STUDY).load({"c.ftc": "P, T, 1 =\nLEAK * a .\n^EOS\n", "c.bei": bei(1e-3)})
    assert total() == approx(2e-5) and files() == ["c-2.bei", "c-2.ftc", "c.bei", "s.yaml"]


def test_a_load_that_fails_leaves_nothing_behind():
    desk = loaded()
    before = files(), Path("s.yaml").read_text()
    for form, words in [
        ({"files": {"d.csv": "frequency,events\nmuch,a\n"}}, "^d.csv"),
        ({"files": {"d.xml": '<report><sum-of-products name="t"><prod'}}, "^d.xml"),
        ({"files": {"d.csv": CUT_SETS}, "screening": "2"}, "Screening value"),
        ({"files": {"d.csv": CUT_SETS}, "screening": "0.1", "held": {"e.csv": "x"}}, "Keep one"),
        ({"files": {"d.csv": CUT_SETS}, "beside": ["c.csv"]}, "count twice"),
        ({"files": {"d.csv": CUT_SETS}, "top": "t"}, "Top events"),
        ({"beside": ["gone.csv"]}, "no file gone.csv"),
    ]:
        assert re.search(words, desk.load(**form)["refused"])
        assert (files(), Path("s.yaml").read_text()) == before
    desk.piece("key", "d.csv", 0, b"freq")
    assert "did not arrive" in desk.piece("key", "d.csv", 9, b"more")["refused"] and files() == before[0]


def test_the_names_that_were_taken_as_hardware_can_be_searched():
    desk = loaded()
    assert re.findall(r"<li>(\w+)</li>", desk.page(page="risk")) == ["leak", "pump", "valve"]
    assert re.findall(r"<li>(\w+)</li>", desk.page(page="risk", find="PU")) == ["pump"]
    assert "No name has “x”" in desk.page(page="risk", find="x")


def test_the_exports_are_the_command_s():
    desk = with_times(loaded())
    cfmnet.load_study("s.yaml").evaluate(output="s-heps.bei", adjusted="s-adjusted-cut-sets.ftc")
    with zipfile.ZipFile(io.BytesIO(desk.export("bei"))) as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {
            name: Path(name).read_bytes() for name in ("s-heps.bei", "s-heps.bed")
        }
    assert desk.export("adjusted_ftc") == Path("s-adjusted-cut-sets.ftc").read_bytes()
    rows = csv.DictReader(io.StringIO(desk.export("adjusted_csv").decode("utf-8-sig")))
    assert math.fsum(float(row["frequency"]) for row in rows) == approx(HIGH_AND_LOW, rel=1e-5)
    assert zipfile.is_zipfile(io.BytesIO(desk.export("ranking")))


# Times and combinations


def test_levels_follow_the_table_of_times_and_a_bad_paste_changes_nothing():
    desk = loaded()
    assert "2 open" in desk.page(page="times")
    assert shown(with_times(desk).page(page="times"), "total") == figure(HIGH_AND_LOW)
    before = desk.data
    for rows, words in [([["5"], ["soon"]], "b, time"), ([["5"]] * 4, "do not fit"), ([["event", "x"]], "no column")]:
        assert words in desk.paste(rows)["refused"]
    assert desk.data == before
    assert "more than one row" in desk.paste("event;time\na;1\na;2")["refused"]
    desk.paste('Event,Kind,Place\n\nA,pre,"room, east"\n')
    assert desk.data["events"]["a"]["place"] == "room, east"
    assert total() == approx(1e-6 + 2e-7 + 1e-5 * (1 + 19 * 0.001) / 20)


def test_a_derived_level_is_overruled_without_a_jump_and_comes_back():
    desk = with_times(loaded())
    desk.view = set_view(["b", "a"])
    assert "Dependence: <b>high</b>" in desk.page(**desk.view)
    for _ in range(2):
        reply = desk.act("add_combination", events=["a", "b"])
    assert desk.data["combinations"] == {"a_and_b": {"events": ["a", "b"], "levels": ["high"]}}
    assert (total(), reply["view"]["events"]) == (approx(HIGH_AND_LOW), "b,a") and "unjustified" in reply["html"]
    page = desk.set("combinations", "a_and_b", "levels", "0", value={"form": "complete"})["html"]
    assert (shown(page, "joint"), shown(page, "total")) == (figure(0.02), figure(HIGH_AND_LOW + 0.99e-5))
    assert shown(page, "other-total") == figure(HIGH_AND_LOW)
    page = desk.set("combinations", "a_and_b", "levels", "0", value={"form": ""})["html"]
    assert shown(page, "total") == figure(HIGH_AND_LOW)
    desk.act("back_to_derived", "", combination="a_and_b")
    assert not desk.data.get("combinations") and total() == approx(HIGH_AND_LOW)


def test_a_combination_s_own_minimum_needs_its_justification():
    desk = loaded(STUDY + "combinations: {ab: {events: [a, b], levels: [zero]}}")
    assert "Write the justification first" in desk.set("combinations", "ab", "minimum", value="1 %")["refused"]
    desk.set("combinations", "ab", "justification", value="One crew.")
    desk.set("combinations", "ab", "minimum", value="1 %")
    assert total() == approx(1.01e-6 + 1e-5)
    assert "clear the minimum" in desk.set("combinations", "ab", "justification", value="")["refused"]


def test_a_move_of_the_total_that_comes_of_assessing_alone_is_foretold():
    desk = with_times(Desk(STUDY))
    desk.load({"c.csv": CUT_SETS + "2e-10,fire a b c\n"})
    foretold, before = shown(desk.page(**set_view(["b", "c"])), "other-total"), total()
    desk.act("add_combination", events=["b", "c"])
    assert figure(total()) == foretold != figure(before)


def test_a_level_of_changed_answers_is_shown_and_taken_over_into_a_larger_set():
    level = "combinations: {ab: {events: [a, b], levels: [{answers: {do_b.stress: {high: 0.3, extreme: 0.7}}}]}}\n"
    desk = with_times(Desk(STUDY.replace("{hep: 0.01}", "{model: spar-h-action}") + level))
    assert "do b › stress is <b>high" in desk.page(combination="ab")
    before = shown(desk.page(**set_view("abc")), "joint")
    assert shown(desk.act("add_combination", events=["a", "b", "c"])["html"], "joint") == before
    desk.set("combinations", "ab", "levels", "0", value={"form": "file"})
    desk.act("rename", "vent", part="tasks", name="do_b")
    assert desk.data["combinations"]["ab"]["levels"] == [{"answers": {"vent.stress": {"high": 0.3, "extreme": 0.7}}}]


def test_next_leads_through_every_open_combination_also_past_one_that_is_skipped():
    desk, visited = Desk(STUDY), []
    desk.load({"c.csv": CUT_SETS + "1e-9,fire a c\n"})
    view = set_view(["a", "b"])
    for level in (None, "low", "low", "low"):
        visited.append(view["events"])
        desk.view = view
        if level:
            desk.act("add_combination", events=(events := view["events"].split(",")))
            desk.set("combinations", "_and_".join(events), "levels", "0", value={"form": level})
        link = re.search(r'id="next-open" href="\?([^"]*)', desk.page(**view))
        view = link and dict(pair.replace("%2C", ",").split("=") for pair in link[1].split("&"))
    assert (visited, view) == (["a,b", "b,c", "a,c", "a,b"], None)


def test_the_list_has_open_sets_first_and_can_be_filtered():
    desk = loaded(STUDY + "combinations: {ab: {events: [a, b], levels: [high]}, ac: {events: [a, c]}}")

    def listed(**view):
        return re.findall(r'<tr id="set-([^"]*)', desk.page(page="combinations", **view))

    assert listed() == ["b+c", "a+c", "a+b"]
    assert (listed(only="unjustified"), listed(find="c, b"), listed(find="x")) == (["a+b"], ["b+c"], [])


def test_earlier_keeps_what_holds_either_way_and_names_the_rest():
    level = {"same_crew": True, "close_in_time": False, "same_place": True}
    desk = Desk(STUDY + f"combinations: {{all: {{events: [a, b, c], levels: [{json.dumps(level)}, low]}}}}")
    assert "low" in str(desk.act("order", combination="all", events=["b", "a", "c"])["question"])
    desk.act("order", "", combination="all", events=["b", "a", "c"])
    assert desk.data["combinations"]["all"]["levels"] == [level, "?"]
    desk.act("undo")
    assert desk.data["combinations"]["all"]["levels"] == [level, "low"]


def test_no_page_speaks_of_the_file_s_keys():
    desk = loaded()
    desk.set("dependence", "close_within", value="15")
    desk.paste([["1"], ["1"]])
    write("c.csv", CUT_SETS + "1e-9,AFW-XHE-OPEN\n")
    write("e.csv", "name,probability\nA-XHE-1,0.1\nB-XHE-1,0.1\n")
    views = [{"page": name} for name in ("risk", "times", "combinations")] + [set_view("ab"), set_view("bc")]
    for view in [*views, {"page": "start", "file": "e.csv", "match": "A*"}]:
        text = re.sub(r"<[^>]*>", " ", desk.get(**view)["html"])
        assert not re.findall(r"(?<!\w)'[a-z_0-9]+[':]|\w+=True|--[a-z]+", html.unescape(text))


@pytest.mark.slow
@pytest.mark.skipif(not (pwr.PWR.exists() and shutil.which("scram")), reason="needs ../shared and SCRAM")
def test_the_pwr_gets_its_reference_totals_with_no_yaml():
    subprocess.run(pwr.scram_command(4, "cut-sets.xml"), check=True, capture_output=True)
    shutil.copy(pwr.PWR / "published-heps.xml", "heps.xml")
    desk = Desk()
    desk.act("add_basic_events", file="heps.xml", match="*")
    desk.load(beside=["cut-sets.xml"], held_beside="heps.xml")
    assert total() == approx(3.5376e-5, rel=2e-5)
    desk.set("dependence", "close_within", value="15")
    desk.paste((pwr.PWR / "circumstances.csv").read_text())
    assert (total(), shown(desk.page(page="times"), "total")) == (approx(4.3251e-5, rel=2e-5), "4.33e-5")


def test_names_stay_text_on_every_page():
    first, second = '<b id="x">, "a"', "b&amp;'"
    events = {name: {"any": ["do"], "crew": first, "text": first} for name in (first, second)}
    desk = Desk(json.dumps({"format": 1, "tasks": {"do": {"hep": 0.1}}, "events": events}))
    views = [set_view([first, second]), set_view([first, "<b id="]), {"page": "start", "file": first}]
    views += [{"page": name, "find": first, "with": first} for name in ("times", "combinations", "risk")]
    pages = [desk.get(**view)["html"] for view in views]
    pages += [desk.act("add_combination", events=[first, second])["html"], desk.get(page="combinations")["html"]]
    assert 'id="assess"' in pages[0] and not any("<b id=" in page for page in pages)


# Solving again


@pytest.mark.parametrize(
    ("what", "name", "is_first"), [("open_psa", "s-events.xml", False), ("bei", "s-saphire.zip", True)]
)
def test_cut_sets_that_were_solved_before_an_edit_are_held_at_the_exported_means(what, name, is_first):
    desk, solved = Desk(STUDY) if is_first else loaded(), {"new.csv": CUT_SETS.replace("2e-7", "2e-8")}
    desk.set("tasks", "do_a", "hep", value={"form": "point", "value": "0.002"})
    assert "exported in" not in desk.page(page="risk")
    desk.export(what) if what == "bei" else desk.post("download", what=what)
    assert f"take the means exported in {name} on 2" in desk.page(page="risk")
    desk.set("tasks", "do_a", "hep", value={"form": "point", "value": "0.02"})
    desk.post("download", what="csv")
    desk.act("rename", "vent", part="events", name="c")
    refusal = Desk().load(solved)["refused"]
    assert name in refusal and "a at 0.00200 or 0.0200" in refusal and "File of basic events" in refusal
    desk.load(solved, otherwise=name)
    assert total() == approx(AS_GIVEN) and set(desk.data["risk_model"]["held"]) == {"a", "b", "vent"}


def test_an_export_at_the_present_means_raises_no_question_also_in_a_history_without_exports():
    Desk(STUDY + "combinations: {ab: {events: [a, b], levels: [zero]}}")
    with contextlib.closing(sqlite3.connect("s.yaml.history")) as database:
        database.executescript("DROP TABLE exports; PRAGMA user_version = 1")
    desk = Desk()
    assert not desk.post("download", what="open_psa")["notice"]
    assert "refused" not in desk.load({"c.csv": CUT_SETS}) and total() == approx(AS_GIVEN)


def test_taking_back_an_old_copy_from_before_a_rename_names_only_what_is_lost_and_closes_its_notice():
    desk = loaded(STUDY.replace("{hep: 0.02}", "{hep: 0.02, non_recovery: 0.1}"))
    old = Path("s.yaml").read_text()
    desk.act("rename", "vent", part="events", name="a")
    desk.act("rename", "open", part="tasks", name="do_a")
    desk.set("tasks", "open", "source", value="Table 7")
    desk.set("events", "vent", "cue", value="Low level")
    new = Path("s.yaml").read_text()
    write("s.yaml", old.replace("0.001}", "0.005}"))
    step = re.search(r"step=(\d+)", notice := desk.get()["notice"])[1]
    assert "replaced 2 texts." in notice
    assert desk.act("take_back", step=step)["question"]["details"] == ["The task do_c loses the HEP (0.005)."]
    assert desk.get()["notice"] and not desk.act("take_back", "", step=step)["notice"]
    assert Path("s.yaml").read_text() == new


def test_an_xml_file_is_offered_only_as_what_it_is():
    write("model.xml", '<?xml version="1.0"?><!-- <report> --><opsa-mef/>')
    write("solved.xml", '<?xml version="1.0"?><report/>')
    page = Desk(STUDY).page(page="risk")
    assert re.findall(r'name="beside" value="(.*?)"', page) == ["solved.xml"]
    assert re.findall(r'<option id="held-(.*?)"', page) == ["model.xml"]


def test_a_level_a_slight_move_and_a_unit_are_put_in_words():
    desk = loaded(STUDY + "combinations: {ab: {events: [a, b], levels: [zero]}}")
    reply = desk.set("combinations", "ab", "levels", "0", value={"form": "low"})
    assert reply["undo"] == "the change of ab › level between events 1 and 2"
    assert "less than 0.001 %" in str(desk.set("tasks", "do_c", "hep", value={"form": "point", "value": "0.001001"}))
    assert "converts no figure" in desk.page(page="times")
