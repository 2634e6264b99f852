"""The worksheet keeps every draft, in real Chromium."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cfmnet.formats.yaml_reader import parse_yaml
from tests.browser import answer, download, serving, why
from tests.desk.worksheet_driver import MODEL, accepting, chance, listed, press_in_list, shows_hep, switch
from tests.support import ROOT, needs, write

pytestmark = [needs("chromium"), pytest.mark.xdist_group("browser"), pytest.mark.slow]
FILL_THE_STORAGE = """() => { for (let size = 2 ** 22, n = 0; size >= 1; n++) {
    try { localStorage.setItem(`filler${n}`, "x".repeat(size)); } catch { size = Math.floor(size / 2); } } }"""


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    for name in "ab":
        (folder / f"{name}.yaml").write_text(MODEL.replace("Synthetic", f"Synthetic {name}"))
    with serving(folder / "a.yaml", folder / "b.yaml") as server:
        yield server.url, folder / "a.yaml"


@pytest.fixture
def url(served):
    yield served[0]
    served[1].write_text(MODEL.replace("Synthetic", "Synthetic a"))


@pytest.fixture
def asked(page, url):
    """The page is open, and each question gets a yes."""
    page.goto(url)
    return accepting(page)


def test_back_shows_a_draft_as_it_is_now(page, asked):
    why(page, "load").fill("The first.")
    switch(page, "b")
    switch(page, "a")
    why(page, "light").fill("The second.")
    switch(page, "b")
    for _ in range(3):
        page.go_back()
    expect(why(page, "load")).to_have_value("The first.")
    expect(why(page, "light")).to_have_value("The second.")
    assert len(listed(page)) == 1


def test_a_second_tab_works_on_a_copy(page, context, url, asked):
    why(page, "load").fill("The first.")
    second = context.new_page()
    second.goto(url)
    why(second, "load").fill("The second.")
    download(second, "#save")
    second.close()
    switch(page, "b")
    page.close()

    page = context.new_page()
    page.goto(f"{url}b/")
    newer, older = listed(page)
    assert "Saved" in newer and "The second." in newer and "Not saved" in older and "The second." not in older
    page.click("#drafts-button")
    page.locator(".draft").last.get_by_role("button", name="Open").click()
    expect(why(page, "load")).to_have_value("The first.")
    assert page.url == f"{url}a/"


def test_a_replaced_text_is_kept_but_a_slip_is_not(page, asked):
    why(page, "load").press_sequentially("Two alarms at ocne")
    for _ in range(3):
        page.keyboard.press("Backspace")
    page.keyboard.type("nce, and a call.")
    for _ in range(len(", and a call.")):
        page.keyboard.press("Backspace")
    [draft] = listed(page)
    assert draft.count("replaced") == 1 and "Two alarms at once, and a call." in draft and "ocne" not in draft
    why(page, "load").fill("Calm.")
    press_in_list(page, "call", "Bring back")
    expect(why(page, "load")).to_have_value("Two alarms at once, and a call.")
    assert "Calm." in listed(page)[0]


def test_clear_asks_and_is_undone_and_delete_names_the_texts(page, asked):
    answer(page, "load", "high")
    page.click("#clear")
    shows_hep(page, "0.00100")
    page.click("#message >> text=Undo")
    shows_hep(page, "0.00200")
    assert len(asked) == 1
    why(page, "load").fill("The first.")
    why(page, "load").fill("Another.")
    page.click("#drafts-button")
    page.fill("#find-draft", "nowhere")
    expect(page.locator("#drafts-found")).to_have_text("No draft has these words.")
    page.click("#drafts >> text=Close")
    press_in_list(page, "first", "Delete")
    assert "The first." in asked[-1] and "Another." in asked[-1]
    expect(page.locator("#drafts-found")).to_have_text("There are no drafts yet.")
    expect(why(page, "load")).to_have_value("")


def test_an_answer_comes_back_with_its_node_even_after_a_ctrl_click(page, context, served, asked):
    answer(page, "noise", "yes")
    why(page, "noise").fill("One must shout.")
    page.click("#models summary")
    with context.expect_page() as opened:
        page.click("#models a", modifiers=["Control"])
    opened.value.close()
    page.keyboard.press("Escape")
    original = served[1].read_text()
    served[1].write_text(original.replace("noise", "din"))
    expect(page.locator("#left-over")).to_contain_text("One must shout.")
    why(page, "load").fill("Typed meanwhile.")
    served[1].write_text(original)
    shows_hep(page, "0.00500")
    expect(why(page, "noise")).to_have_value("One must shout.")
    expect(page.locator("#left-over")).to_be_hidden()
    expect(page.locator("#changed")).to_be_hidden()
    assert asked == []
    page.reload()
    assert asked == ["beforeunload"]


def test_chances_count_when_whole_and_are_saved_as_typed(page, url, asked, cli):
    page.set_viewport_size({"width": 360, "height": 700})
    page.click("#question-load .doubt")
    chance(page, "load", "high").press_sequentially("1")
    assert "load" not in page.url
    for typed, hep in (("1/4", "0.00125"), ("5 %", "0.00105"), ("0,3", "0.00130")):
        chance(page, "load", "high").fill(typed)
        page.keyboard.press("Enter")
        shows_hep(page, hep)
    chance(page, "load", "low").fill("some")
    why(page, "load").click()
    expect(page.locator("#question-load .refusal")).to_contain_text("“some” for low is not a chance")
    expect(page.locator("#question-load .refusal")).to_be_in_viewport()
    saved = download(page, "#save")
    assert "line" in cli.refuses("report", saved, "-o", "r.html")
    page.click("#clear")
    page.set_input_files("#file", saved)
    expect(chance(page, "load", "low")).to_have_value("some")
    expect(chance(page, "load", "high")).to_have_value("0,3")
    expect(page.locator("#headline")).to_contain_text("No HEP.")


def test_work_is_saved_while_the_model_is_broken(page, served, asked):
    text = 'A "quote": \\ #\n\ttab \u2028 \u0085 \u007f 😀 end'
    answer(page, "load", "high")
    why(page, "load").fill(text)
    served[1].write_text("format: 1\nnodes: [")
    page.reload()
    expect(page.locator("#headline")).to_contain_text("a.yaml, line 2")
    saved = parse_yaml(download(page, "#save").read_bytes().decode(), "saved").data
    assert saved["answers"] == {"load": {"state": "high", "justification": text}}


def test_a_file_opens_its_own_model(page, url, asked, cli):
    why(page, "load").fill("The first.")
    page.set_input_files("#file", ROOT / "tests" / "frozen" / "release-0.3-spar-h-diagnosis-assessment.yaml")
    shows_hep(page, "0.200")
    assert page.url.startswith(f"{url}spar-h-diagnosis/?") and asked == []
    expect(page.locator("#changed")).to_be_hidden()
    page.go_back()
    expect(why(page, "load")).to_have_value("The first.")

    page.set_input_files("#file", write("c.yaml", "format: 1\nmodel: other.yaml\nanswers: {load: {state: high}}"))
    expect(page.locator("#message")).to_contain_text("cfmnet serve other.yaml")
    page.click("#message >> text=Use its answers")
    shows_hep(page, "0.00200")
    Path("large.yaml").write_bytes(b"#" * 2_000_000)
    page.set_input_files("#file", "large.yaml")
    expect(page.locator("#message")).to_contain_text("larger than 1 MB")


def test_a_full_storage_is_said_and_loses_nothing(page, asked):
    why(page, "load").fill("The first.")
    page.evaluate(FILL_THE_STORAGE)
    why(page, "light").fill("There is no room for this one.")
    expect(page.locator("#storage")).to_contain_text("full")
    switch(page, "b")
    assert asked == ["beforeunload"]
    page.go_back()
    expect(why(page, "light")).to_have_value("There is no room for this one.")
    page.evaluate("localStorage.removeItem('filler0')")
    why(page, "noise").fill("Room again.")
    expect(page.locator("#storage")).to_be_hidden()
    switch(page, "b")
    assert "There is no room" in listed(page)[0]


def test_an_absent_storage_is_said(page, url):
    for storage in ("localStorage", "sessionStorage"):
        page.add_init_script(f"Object.defineProperty(window, '{storage}', {{get() {{ throw new Error('Denied'); }}}})")
    accepting(page)
    page.goto(url)
    expect(page.locator("#storage")).to_contain_text("no storage")
    why(page, "load").fill("The first.")
    page.reload()
    expect(why(page, "load")).to_have_value("The first.")
    page.click("#clear")
    assert "The first." in listed(page)[0]


def test_the_copies_that_release_0_3_kept_are_all_listed(page, served, asked):
    def draft(text, time):
        answers = {"load": {"state": "high", "justification": text}}
        work = {"format": 1, "model": str(served[1]), "answers": answers, "left_over": {}}
        return json.dumps({"id": "1", "work": work, "unsaved": True, "time": time})

    page.evaluate(
        """([shelf, inBrowser, inTab, inEntry]) => {
            localStorage[shelf + "1"] = inBrowser;
            sessionStorage[shelf] = inTab;
            history.replaceState(JSON.parse(inEntry), "", "?load=high"); }""",
        [f"cfmnet-worksheet:/a/:{served[1]}::", draft("Browser.", 3), draft("Tab.", 2), draft("Entry.", 1)],
    )
    page.reload()
    assert [re.search(r"(Browser|Tab|Entry)\.", text)[1] for text in listed(page)] == ["Browser", "Tab", "Entry"]
    press_in_list(page, "Browser", "Open")
    expect(why(page, "load")).to_have_value("Browser.")
    shows_hep(page, "0.00200")
