"""The desk saves only what was meant, and loses nothing that was typed. In real Chromium."""

import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import answer, serving, why
from tests.desk_driver import boxes, enter, field, saved, settled
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.slow, pytest.mark.xdist_group("desk")]
STUDY = """\
# Synthetic
format: 1
tasks:
  open:
    model: spar-h-action
    answers:
      stress: {state: high, justification: A fire.}
  check: {hep: 0.002, non_recovery: 0.1}
events:
  cooling: {any: [open, check]}
"""
HEP, RECOVERY, FLOOR = ("tasks", "check", "hep"), ("tasks", "check", "recovery"), ("events", "cooling", "floor")
LONGER_THAN_A_PAUSE = 1200


@pytest.fixture
def desk(page):
    with serving(write("s.yaml", STUDY)) as server:
        page.goto(f"{server.url}?event=cooling&task=check")
        saved(page)
        yield server


def status(page, words):
    expect(page.locator("#status")).to_have_text(words)


def text():
    return Path("s.yaml").read_text()


def box(page, path, key):
    return field(page, *path).locator(f"[data-key={key}]")


def rename(page, old, new):
    page.click(f"[aria-label='Rename: {old}']")
    page.fill("#reply", new)
    page.click("#agree")


def test_half_a_figure_is_never_saved(page, desk):
    value = box(page, HEP, "value")
    value.fill("1")
    value.dispatch_event("focusout")  # As when another window comes to the front.
    page.wait_for_timeout(LONGER_THAN_A_PAUSE)
    status(page, "Not saved yet")
    page.keyboard.type("/x")
    page.keyboard.press("Tab")
    expect(page.locator(".refusal")).to_contain_text("is not a probability")
    status(page, "Not saved")
    value.fill("1")
    page.click("text=Discard", delay=100)
    expect(value).to_have_value("0.002")
    value.fill("0.5")
    value.press("Escape")
    expect(value).to_have_value("0.002")

    page.click("a:text-is('open')")
    page.click("#question-stress .doubt")
    page.keyboard.type("0.3")
    page.keyboard.press("Tab")
    settled(page)
    page.keyboard.press("Escape")
    expect(page.locator("[name='answer:stress'][value=high]")).to_be_checked()
    field(page, *FLOOR).fill("0.1")
    page.go_back()
    expect(value).to_be_visible()
    status(page, "Not saved yet")
    warnings = []
    page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    page.reload()
    assert saved(page) and text() == STUDY and warnings == ["beforeunload"]

    value.fill("1/1000")
    page.click("#home")
    assert saved(page)["tasks"]["check"]["hep"] == 0.001

    # A figure that has outlasted its page waits for a key in its own box.
    page.click("#events a:text-is('cooling')")
    page.click("a:text-is('check')")
    value.fill("0.0")
    page.go_back()
    page.click("text=Go there")
    expect(value).to_be_focused()
    page.click("#home")
    page.click("text=Go there")
    expect(value).to_be_focused()
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")  # On the list.
    expect(value).to_be_focused()
    status(page, "Not saved yet")
    assert "hep: 0.001" in text()
    page.keyboard.type("3")
    page.keyboard.press("Tab")
    assert saved(page)["tasks"]["check"]["hep"] == 0.03

    field(page, *FLOOR).fill("0.001")
    page.go_back()
    page.click("text=Go there")
    expect(field(page, *FLOOR)).to_be_focused()
    page.keyboard.press("Enter")
    assert saved(page)["events"]["cooling"]["floor"] == 0.001


def test_a_group_of_boxes_is_saved_when_it_is_whole(page, desk):
    box(page, RECOVERY, "form").select_option("lognormal_median")
    expect(box(page, RECOVERY, "median")).to_have_value("0.1")
    expect(page.locator(".refusal.mild")).to_contain_text("The file keeps 0.1")
    box(page, RECOVERY, "median").fill("20 %")
    before = page.locator("#working").bounding_box()["y"] + page.evaluate("scrollY")
    page.keyboard.press("Tab")
    settled(page)
    assert page.locator("#working").bounding_box()["y"] + page.evaluate("scrollY") == before
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    page.keyboard.press("Tab")
    expect(page.locator(".refusal.mild")).to_contain_text("Fill in “Error factor”")
    assert text() == STUDY
    box(page, RECOVERY, "error_factor").fill("3")
    page.keyboard.press("Tab")
    assert saved(page)["tasks"]["check"]["non_recovery"] == {"median": 0.2, "error_factor": 3, "family": "lognormal"}
    expect(box(page, RECOVERY, "median")).to_have_value("0.2")

    page.click("a:text-is('open')")
    page.click("#question-stress .doubt")
    page.fill("#question-stress [data-state=high]", "1/4")
    page.fill("#question-stress [data-state=extreme]", "25 %")
    page.fill("#question-stress [data-state=nominal]", "0,5")
    page.keyboard.press("Enter")
    chances = saved(page)["tasks"]["open"]["answers"]["stress"]["state"]
    assert chances == {"nominal": 0.5, "high": 0.25, "extreme": 0.25}


def test_a_refusal_stands_beside_its_control_in_a_narrow_window(page, desk):
    page.set_viewport_size({"width": 360, "height": 640})
    enter(page, FLOOR, "2")
    expect(page.locator(".refusal")).to_be_in_viewport(ratio=1)
    expect(field(page, *FLOOR)).to_be_in_viewport()
    page.click("#home")
    expect(page.locator("#unsaved")).to_contain_text("2 is not a probability")
    page.click("text=Go there")
    expect(field(page, *FLOOR)).to_be_focused()
    page.keyboard.press("Escape")
    rename(page, "check", "open")
    expect(page.locator("#about-task .refusal")).to_be_in_viewport(ratio=1)
    status(page, "Not done")
    assert page.evaluate("document.documentElement.scrollWidth") == 360 and text() == STUDY


def test_the_texts_of_two_tabs_outlast_the_server_and_the_tabs(page, context, desk):
    cue = ("events", "cooling", "cue")
    other = context.new_page()
    other.goto(page.url)
    saved(other)
    desk.stop()
    field(other, *cue).fill("Typed over.")
    for _ in "Typed over.":
        other.keyboard.press("Backspace")
    expect(other.locator("#unsaved q")).to_have_text("Typed over.")
    for tab, words in ((page, "From the first tab."), (other, "From the second tab.")):
        field(tab, *cue).fill(words)
        status(tab, "Not saved")
    other.close()
    desk.start("s.yaml")
    later = context.new_page()
    later.goto(desk.url)
    expect(later.locator("#unsaved")).to_contain_text("From the second tab.")
    status(page, "All is saved, but the server is away")
    later.click("text=Keep theirs")
    assert saved(later)["events"]["cooling"]["cue"] == "From the first tab."
    later.goto(f"{desk.url}?page=history")
    for words in ("From the second tab.", "Typed over."):
        expect(later.locator("#view")).to_contain_text(words)


def test_typing_goes_on_when_another_tab_renames_its_task(page, context, desk):
    other = context.new_page()
    other.goto(page.url)
    field(page, "tasks", "check", "text").click()
    page.keyboard.type("Look at ")
    saved(page)
    rename(other, "check", "verify")
    expect(page.locator("#task-title")).to_contain_text("verify")
    page.keyboard.type("the gauge.")
    assert saved(page)["tasks"]["verify"]["text"] == "Look at the gauge."

    box(page, ("tasks", "verify", "recovery"), "value").fill("0.5")
    page.keyboard.press("ArrowLeft")
    rename(other, "verify", "confirm")
    expect(page.locator("#task-title")).to_contain_text("confirm")
    page.keyboard.type("0")
    page.keyboard.press("Enter")
    assert saved(page)["tasks"]["confirm"]["non_recovery"] == 0.05

    field(page, *FLOOR).fill("0.0")
    rename(other, "cooling", "feed")
    expect(page.locator("h1")).to_contain_text("feed")
    page.keyboard.type("0")
    expect(field(page, "events", "feed", "floor")).to_have_value("0.00")
    page.evaluate("document.querySelector('#home').click()")  # The box is not left.
    expect(page.locator("#unsaved")).to_contain_text("feed")
    rename(other, "feed", "bleed")
    expect(page.locator("#unsaved")).to_contain_text("bleed")
    page.click("text=Go there")
    expect(field(page, "events", "bleed", "floor")).to_be_focused()
    page.keyboard.type("1")
    page.keyboard.press("Enter")
    assert saved(page)["events"]["bleed"]["floor"] == 0.001


def test_buttons_act_once_and_undo_says_what_it_undid(page, desk):
    boxes(page, HEP, value="0.01")
    enter(page, FLOOR, "1e-4")
    saved(page)
    desk.process.send_signal(signal.SIGSTOP)
    page.dblclick("#undo")
    desk.process.send_signal(signal.SIGCONT)
    expect(page.locator("#message")).to_contain_text("least HEP")
    study = saved(page)
    assert study["tasks"]["check"]["hep"] == 0.01 and "floor" not in study["events"]["cooling"]
    box(page, HEP, "value").press("Control+z")
    expect(box(page, HEP, "value")).to_have_value("0.002")

    kind = page.locator("#set-kind select")
    kind.select_option("time")
    page.click("#cancel")
    expect(kind).to_have_value("hep")
    assert saved(page) and text() == STUDY

    for close in (lambda: page.keyboard.press("Escape"), lambda: page.click("h1")):
        page.click("#exports summary")
        close()
        expect(page.locator("[data-download=csv]")).to_be_hidden()


def test_back_and_forward_return_to_the_place_on_the_page(page, desk):
    page.click("a:text-is('open')")
    page.fill("#confirm-assumed input", "A reason that was not sent.")
    answer(page, "work_processes", "poor")
    why(page, "work_processes").fill("Typed, and then Back at once.")
    scrolled = page.evaluate("scrollY")
    page.go_back()
    expect(page.locator("#task-title")).to_contain_text("check")
    page.go_forward()
    expect(why(page, "work_processes")).to_have_value("Typed, and then Back at once.")
    assert page.evaluate("scrollY") == scrolled > 0
    expect(page.locator("#confirm-assumed input")).to_have_value("A reason that was not sent.")

    page.goto(f"{desk.url}?event=cooling&task=open&focus=tasks/open/answers/fitness/justification")
    expect(why(page, "fitness")).to_be_focused()
    expect(why(page, "fitness")).to_be_in_viewport()
    assert "focus" not in page.url
