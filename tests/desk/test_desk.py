"""The desk, in real Chromium."""

import resource
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cfmnet.core.figures import figure
from tests.browser import answer, download, serving, why
from tests.desk_driver import add_task, boxes, field, saved, settled, submit
from tests.support import ROOT, needs, write

pytestmark = [needs("chromium"), pytest.mark.slow, pytest.mark.xdist_group("desk")]
REASON = "A fire: <b>smoke</b> & heat. # 2\nSee the log, § 3 🔥"
STUDY = """\
# Synthetic
format: 1
tasks:
  open:  # the valves
    model: spar-h-action
    answers:
      stress: {state: high, justification: A fire.}
  check: {hep: 0.1, depends_on: {task: open, level: low}}
events:
  cooling: {any: [open]}
  both: {all: [open, check]}
combinations:
  pair: {events: [cooling, both], levels: [low]}
"""


@pytest.fixture
def desk(page):
    with serving(write("s.yaml", STUDY)) as server:
        page.goto(f"{server.url}?event=cooling")
        expect(page.locator("[data-figure=hep]")).to_have_text("0.00200")
        yield server


def test_a_study_from_empty_to_report_with_a_restart(page, cli):
    with serving("s.yaml", "--new") as server:
        page.goto(server.url)
        field(page, "study").fill("Loss of feedwater")
        submit(page, "add-event", name="main_feed")
        expect(page.locator("#result")).to_contain_text("no task yet")
        add_task(page, "restore", "hep")
        boxes(page, ("tasks", "restore", "hep"), form="lognormal_mean", mean="0,024", error_factor=5)
        expect(page.locator("[data-figure=hep]")).to_have_text("0.0240")
        page.click("#home")
        submit(page, "add-event", name="feed and bleed")
        add_task(page, "decide", "model:idheas-eca-decision")
        page.fill("#find", "zebra")
        expect(page.locator("#no-match")).to_contain_text("No question has “zebra”")
        page.fill("#find", "goals pull")
        page.click("#question-c25 .doubt")
        page.fill("#question-c25 [data-state=yes]", "0.3")
        page.keyboard.press("Enter")
        expect(page.locator("#question-c25 .mark")).to_have_text("unjustified")
        why(page, "c25").fill(REASON)
        boxes(page, ("tasks", "decide", "recovery"), value=0.1)
        expect(page.locator("[data-figure=hep]")).to_have_text(figure(0.1 * (0.3 * 0.14 + 0.7 * 0.001)))
        saved(page)

        server.stop()
        field(page, "events", "feed and bleed", "cue").fill("Typed while the server was down.")
        expect(page.locator("#status")).to_have_text("Not saved")
        server.start("s.yaml")
        expect(page.locator("#unsaved")).to_contain_text("new address")
        page.goto(server.url)
        assert saved(page)["events"]["feed and bleed"]["cue"] == "Typed while the server was down."
        expect(page.locator("[id='event-feed and bleed']")).to_contain_text("1 unjustified")

        page.click("#events >> text=feed and bleed")
        add_task(page, "in_time", "time")
        time = ("tasks", "in_time", "time")
        boxes(page, (*time, "available"), value=35)
        submit(page, "add-step", name="act")
        boxes(page, (*time, "required", "act"), form="normal", mean=12, sd=3)
        submit(page, "add-step", name="diagnose")
        boxes(page, (*time, "required", "diagnose"), form="lognormal_median", median=8, error_factor=2)
        expect(page.locator("[data-figure=task]")).to_have_text("0.00914")

        page.click("#home")
        cut_sets = write("c.csv", "frequency,events\n1e-4,pump*main_feed*feed and bleed\n")
        page.set_input_files("#load-cut-sets [name=file]", cut_sets)
        page.fill("[name=screening]", "0.1")
        page.click("#load-cut-sets button")
        page.click("button:text-is('Assess')")
        name = "main_feed_and_feed and bleed"
        levels = {"same_crew": "yes", "close_in_time": "yes", "same_place": "no"}
        boxes(page, ("combinations", name, "levels", "0"), form="derived", **levels)
        field(page, "combinations", name, "justification").fill("One crew.")
        assert saved(page)["tasks"]["decide"]["answers"]["c25"] == {
            "state": {"yes": 0.3, "no": 0.7},
            "justification": REASON,
        }
        found = cli("study", "s.yaml", "-o", "h.csv", "--open-psa", "e.xml")
        assert found["combinations"][name]["levels"] == ["high"]
        expect(page.locator("[data-figure=joint]")).to_have_text(figure(found["combinations"][name]["joint"]))
        page.go_back()
        expect(page.locator("#totals")).to_contain_text(figure(found["cut_sets"]["after"]))

        cli("report", "s.yaml", "-o", "r.html")
        assert download(page, "#report").read_text() == Path("r.html").read_text()
        for what, file in (("csv", "h.csv"), ("open_psa", "e.xml")):
            page.click("#exports summary")
            assert download(page, f"[data-download={what}]").read_text() == Path(file).read_text()


def test_removing_says_what_depends_on_it_and_can_be_undone(page, desk):
    page.click("[aria-label='Remove: open']")
    for words in ("cooling, both", "A fire.", "check", "pair"):
        expect(page.locator("dialog")).to_contain_text(words)
    page.keyboard.press("Escape")
    assert saved(page) and Path("s.yaml").read_text() == STUDY
    page.click("[aria-label='Remove: open']")
    page.click("#agree")
    expect(page.locator("#result")).to_contain_text("No HEP")
    assert saved(page)["tasks"] == {"check": {"hep": 0.1}}
    page.click("#undo")
    expect(page.locator("[data-figure=hep]")).to_have_text("0.00200")
    assert Path("s.yaml").read_text() == STUDY


def test_another_tab_or_an_editor_is_neither_missed_nor_overwritten(page, context, desk):
    other = context.new_page()
    other.goto(page.url)
    answer(other, "stress", "extreme")
    expect(page.locator("[name='answer:stress'][value=extreme]")).to_be_checked()
    expect(page.locator("[data-figure=hep]")).to_have_text("0.00500")
    other.close()

    for choice, kept in (("Keep theirs", "From the editor."), ("Keep mine", "From the page.")):
        desk.process.send_signal(signal.SIGSTOP)
        why(page, "stress").fill("From the page.")
        text = Path("s.yaml").read_text()
        write("s.yaml", text.replace("From the editor.", "Edited again.").replace("A fire.", "From the editor."))
        desk.process.send_signal(signal.SIGCONT)
        expect(page.locator("#question-stress .refusal")).to_contain_text("Another tab or an editor")
        assert "From the page." not in Path("s.yaml").read_text()
        page.click(f"text={choice}")
        settled(page)
        assert kept in Path("s.yaml").read_text()
        expect(why(page, "stress")).to_have_value(kept)

    good = Path("s.yaml").read_text()
    write("s.yaml", good + "  broken: [")
    expect(page.locator("#view")).to_contain_text("s.yaml, line")
    write("s.yaml", good.replace("extreme", "nominal"))
    expect(page.locator("[data-figure=hep]")).to_have_text("0.00100")


def test_a_full_disk_loses_no_text(page, desk):
    resource.prlimit(desk.process.pid, resource.RLIMIT_FSIZE, (100, resource.RLIM_INFINITY))
    why(page, "stress").fill(REASON)
    expect(page.locator("#unsaved")).to_contain_text("Free some space")
    page.reload()
    expect(why(page, "stress")).to_have_value(REASON)
    expect(page.locator("#status")).to_have_text("Not saved")
    assert Path("s.yaml").read_text() == STUDY
    resource.prlimit(desk.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    assert saved(page)["tasks"]["open"]["answers"]["stress"]["justification"] == REASON
    assert not list(Path().glob("*.part"))


def test_a_stalled_server_leaves_no_old_figure(page, desk):
    desk.process.send_signal(signal.SIGSTOP)
    answer(page, "stress", "extreme")
    expect(page.locator("[data-figure=hep]")).to_be_hidden(timeout=3000)
    expect(page.locator("#status")).to_have_text("Saving…")
    desk.process.send_signal(signal.SIGCONT)
    expect(page.locator("[data-figure=hep]:visible")).to_have_text("0.00500")


def test_typing_goes_on_through_a_save_and_all_works_by_keyboard(page, desk):
    page.locator("[name='answer:stress']:checked").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator("[data-figure=hep]")).to_have_text("0.00500")
    for key in ("Tab", "Tab", "End"):
        page.keyboard.press(key)
    for words in (" It ", "spreads."):
        page.keyboard.type(words)
        saved(page)
    assert saved(page)["tasks"]["open"]["answers"]["stress"]["justification"] == "A fire. It spreads."
    page.locator("[aria-label='Rename: open']").press("Enter")
    expect(page.locator("#reply")).to_be_focused()
    page.keyboard.type("valves\n")
    expect(page.locator("#task-title")).to_be_focused()
    for _ in range(2):
        page.keyboard.press("Control+z")
    expect(why(page, "stress")).to_have_value("A fire.")


def test_every_view_fits_a_narrow_window(page, cli):
    cli("convert", "synthetic-plant", "s.yaml")
    page.set_viewport_size({"width": 360, "height": 700})
    tasks = ("read_level", "decide_to_bleed", "bleed_in_time")
    with serving("s.yaml") as server:
        for query in (*(f"event=feed_and_bleed&task={task}" for task in tasks), "combination=no_heat_sink", ""):
            page.goto(f"{server.url}?{query}")
            saved(page)
            assert page.evaluate("document.documentElement.scrollWidth") == 360, query
        page.set_input_files("#load-cut-sets [name=file]", ROOT / "examples/synthetic-plant-cut-sets.csv")
        page.click("#load-cut-sets button")
        expect(page.locator("#totals, #load-cut-sets .refusal")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
