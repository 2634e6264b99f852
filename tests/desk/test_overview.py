"""The desk's first page, the total on every page, and how their figures fill in."""

import threading
from pathlib import Path

import pytest

import cfmnet
from cfmnet.core.figures import figure
from cfmnet.desk import pages
from cfmnet.desk.pages.total_trail import Move
from cfmnet.desk.study_file import StudyFile
from cfmnet.formats import cut_set_file
from tests.desk_client import Client
from tests.retracing import parse
from tests.support import write

pytestmark = pytest.mark.filterwarnings("ignore")
STUDY = """\
format: 1
tasks:
  a: {hep: 0.1, source: Synthetic}
  b: {hep: 0.01, error_factor: 10, source: Synthetic}
  open_valve: {hep: 0.02}
events:
  minor: {any: [a], text: Start the standby pump, kind: pre-initiator}
  Refill: {any: [b], text: Refill the tank, crew: field}
  bleed: {any: [open_valve]}
"""
RISK = "risk_model: {cut_sets: sets.csv, held: 0.1, name: Core damage frequency, unit: per year}\n"
SETS = "frequency,events\n1e-10,pump minor\n1e-4,tank Refill\n1e-5,valve bleed\n"
TOTAL = 1e-10 + 1e-3 * 0.01 + 1e-4 * 0.02


def desk_with(text=STUDY + RISK):
    write("sets.csv", SETS)
    return Client(text)


def listed(reply):
    return [row.all("a")[0].text for row in parse(reply["html"]).one(id="event-rows").all("tr")]


def figures(reply, name):
    return [cell.text for cell in parse(reply["html"]).all(data_figure=name)]


def total(reply):
    return parse(reply["total"]).text


def test_the_first_page_has_the_total_and_the_events_by_importance():
    reply = desk_with().get()
    assert f"Core damage frequency with dependence {figure(TOTAL)} per year" in parse(reply["html"]).text
    assert listed(reply) == ["Refill", "bleed", "minor"]
    assert figures(reply, "mean") == ["0.0100", "0.0200", "0.100"]
    assert figures(reply, "fussell_vesely") == [figure(part / TOTAL) for part in (1e-5, 2e-6, 1e-10)]
    assert figures(reply, "raw")[0] == figure((TOTAL - 1e-5 + 1e-3) / TOTAL)


def test_without_cut_sets_the_events_stand_by_their_means():
    reply = desk_with(STUDY).get(sort="raw", only="significant")
    assert listed(reply) == ["minor", "bleed", "Refill"]
    assert "Fussell" not in reply["html"] and total(reply) == "No total No cut sets are attached."


def test_the_address_sorts_and_filters():
    desk = desk_with()
    for view, names in [
        ({"sort": "name"}, "bleed minor Refill"),
        ({"sort": "-name"}, "Refill minor bleed"),
        ({"sort": "mean"}, "minor bleed Refill"),
        ({"sort": "-interval"}, "Refill bleed minor"),  # Those without one come last.
        ({"sort": "-fussell_vesely"}, "minor bleed Refill"),
        ({"sort": "raw"}, "Refill bleed minor"),
        ({"sort": "-kind"}, "minor Refill bleed"),
        ({"sort": "to_do"}, "bleed Refill minor"),
        ({"sort": "nonsense", "only": "nonsense"}, "Refill bleed minor"),
        ({"only": "significant", "sort": "mean"}, "bleed Refill"),
        ({"only": "significant,findings"}, "bleed"),
        ({"find": " PUMP start"}, "minor"),
        ({"find": "open valve"}, "bleed"),
        ({"find": "field"}, "Refill"),
        ({"find": "pump", "only": "significant"}, ""),
    ]:
        reply = desk.get(**view)
        assert (listed(reply), reply["view"]) == (names.split(), view)
        assert ("No event matches" in reply["html"]) == (not names)
    desk.view = {"sort": "mean", "only": "significant"}
    assert listed(desk.set_hep("b", 0.03)) == ["Refill", "bleed"]


def test_names_are_sorted_as_people_count_and_before_any_figure_is_there():
    write("s.yaml", "format: 1\ntasks: {a: {hep: 0.1}}\nevents: {e10: {any: [a]}, E9: {any: [a]}, 2e: {any: []}}\n")
    first = pages.reply(StudyFile(Path("s.yaml"), new=False), {"sort": "name"}, 0)
    assert first["more"] and listed(first) == ["2e", "E9", "e10"]


def test_an_empty_study_offers_both_ways_to_start():
    page = parse(Client("format: 1\ntasks: {}\nevents: {}\n").get()["html"])
    assert page.all(id="add-event") and page.all("input", type="file") and page.all(id="settings")


def test_every_page_says_how_the_last_change_moved_the_total():
    desk = desk_with()
    assert total(desk.get()) == f"Core damage frequency {figure(TOTAL)} per year"
    new = TOTAL - 9e-6
    moved = total(desk.set_hep("b", 0.001))
    assert f"{figure(new)} per year {figure(TOTAL)} → {figure(new)} (× {figure(new / TOTAL)}) after " in moved
    assert " b " in moved.partition("after")[2]
    assert total(desk.set("events", "bleed", "text", value="A text", typed=True)) == moved
    for view in [{}, {"event": "bleed"}, {"task": "a"}, *({"page": name} for name in pages.PAGES)]:
        assert total(desk.get(**view)) == moved
    assert "Unchanged by" in total(desk.set("events", "bleed", "floor", value="1e-6"))
    assert f"{figure(new)} → " in total(desk.set("events", "bleed", "floor", value="0.5"))
    assert f" → {figure(new)} " in total(desk.act("undo"))


def test_a_move_spans_the_changes_in_which_there_was_no_total():
    desk = desk_with()
    desk.get()
    desk.edit("open_valve: {hep: 0.02}", "open_valve: {time: {unit: minutes}}")
    why_not = parse(desk.get()["total"])
    assert why_not.text == "No total The task open_valve: A time is missing."
    assert "focus=times" in why_not.one("a").attributes["href"]
    desk.edit("{time: {unit: minutes}}", "{hep: 0.04}")
    assert f"{figure(TOTAL)} → {figure(TOTAL + 2e-6)}" in total(desk.get())


def test_the_total_follows_the_file_of_cut_sets():
    desk = desk_with()
    desk.get()
    write("sets.csv", SETS + "1e-3,quake\n")
    assert f"{figure(TOTAL)} → {figure(TOTAL + 1e-3)}" in total(desk.get())
    Path("sets.csv").unlink()
    reply = desk.get()
    assert total(reply).startswith("No total") and "missing" in total(reply) and len(listed(reply)) == 3


@pytest.mark.parametrize(("new", "factor"), [(2, "2.00"), (1.00042, "1.00042"), (0.9991, "0.99910"), (0, "0")])
def test_a_factor_never_reads_as_one(new, factor):
    assert Move(1, new, ["x"]).factor == factor


def replies(file, view):
    """With no patience, each reply takes one step."""
    while (reply := pages.reply(file, view, 0))["more"]:
        yield reply
    yield reply


def test_the_names_come_first_and_then_the_means_the_total_and_the_rest():
    desk_with()
    seen = list(replies(StudyFile(Path("s.yaml"), new=False), {}))
    assert listed(seen[0]) == ["minor", "Refill", "bleed"] and figures(seen[0], "mean") == ["…"] * 3
    stages = [
        ("…" not in figures(reply, "mean"), figure(TOTAL) in total(reply), "…" not in figures(reply, "raw"))
        for reply in seen
    ]
    assert list(dict.fromkeys(map(sum, stages))) == [0, 1, 2, 3] and stages == sorted(stages)
    assert seen[-1] == pages.reply(StudyFile(Path("s.yaml"), new=False), {})


def test_no_reply_has_a_figure_of_an_earlier_state():
    desk, file = desk_with(), StudyFile(Path("s.yaml"), new=False)
    before = pages.reply(file, {})
    desk.edit("hep: 0.01,", "hep: 0.0001,")
    file.refresh()
    *early, last = replies(file, {})
    assert early and listed(early[0]) == listed(before) != listed(last)
    fresh = cfmnet.load_study("s.yaml").evaluate()
    assert figure(fresh.cut_sets["after"]) in total(last)
    for reply in early:
        assert figure(TOTAL) not in reply["html"] + parse(reply["total"]).one(id="total-now").text
        for name in ("mean", "fussell_vesely", "raw"):
            final = dict(zip(listed(last), figures(last, name), strict=True))
            assert all(
                text in ("…", final[event]) for event, text in zip(listed(reply), figures(reply, name), strict=True)
            )


def test_an_events_page_opens_cold_with_its_controls():
    desk_with()
    first, *_, last = replies(StudyFile(Path("s.yaml"), new=False), {"event": "bleed"})
    assert parse(first["html"]).all(id="own-hep") and "No HEP" not in first["html"]
    assert "finds nothing" not in first["html"]
    assert last == pages.reply(StudyFile(Path("s.yaml"), new=False), {"event": "bleed"})


def test_pages_and_saving_go_on_while_the_cut_sets_are_read(monkeypatch):
    may_go_on, read, readers = threading.Event(), cut_set_file.read_cut_sets, []

    def slowly(*arguments):
        readers.append(threading.current_thread())
        assert may_go_on.wait(60)
        return read(*arguments)

    monkeypatch.setattr(cut_set_file, "read_cut_sets", slowly)
    desk = desk_with()
    desk.headers["X-Patience"] = "0.01"
    for reply in (desk.get(), desk.set_hep("b", 0.001), desk.get(event="bleed"), desk.get(page="findings")):
        assert reply["more"] and "Reading the cut sets" in total(reply)
    assert len(readers) == 1 and desk.data["tasks"]["b"]["hep"]["mean"] == 0.001
    may_go_on.set()
    while (reply := desk.get())["more"]:
        pass
    assert figure(TOTAL - 9e-6) in total(reply)
