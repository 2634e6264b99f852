import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from cfmnet.core.figures import figure
from tests.support import BUNDLED, CDM, needs

pytestmark = [needs("chromium"), pytest.mark.xdist_group("browser")]
REASON = "Two trains alarm at once: <b>A</b> & B.\nSee the log, § 3."


@pytest.fixture(scope="module")
def url():
    with subprocess.Popen(
        [sys.executable, "-m", "cfmnet", "serve", "--port", "0", "--json"], stdout=subprocess.PIPE
    ) as server:
        yield json.loads(server.stdout.readline())["url"]
        server.terminate()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, url):
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: None if request.url.startswith((url, "file:")) else faults.append(request.url))
    yield page
    page.close()
    assert faults == []


def shows(page, found):
    for key in ("hep", "p05", "p50", "p95", "error_factor"):
        expect(page.locator(f"[data-figure={key}]")).to_have_text(figure(found[key]))


def answer(page, node, state):
    page.check(f"[name='answer:{node}'][value='{state}']")


def download(page, button):
    with page.expect_download() as started:
        page.click(button)
    started.value.save_as(started.value.suggested_filename)
    return Path(started.value.suggested_filename).resolve()


def test_a_whole_assessment_agrees_with_the_command_line(page, url, cli):
    page.goto(url)
    shows(page, cli("hep", CDM))
    answer(page, "several_alarms", "yes")
    answer(page, "crew_trained", "no")
    page.fill("[name='why:several_alarms']", REASON)
    page.fill("[name=title]", "Level misread")
    known = [CDM, "several_alarms=yes", "crew_trained=no"]
    shows(page, expected := cli("hep", *known))
    assert page.url == f"{url}{CDM}/?several_alarms=yes&crew_trained=no"
    cause = cli("diagnose", *known)["causes"][0]
    expect(page.locator("#causes tbody tr").first).to_contain_text(figure(cause["posterior"]))
    expect(page.locator("[data-next]")).to_have_attribute("data-next", cli("advise", *known)["questions"][0]["node"])
    expect(page.locator(".network")).to_contain_text(figure(expected["hep"]))

    page.reload()
    shows(page, expected)
    saved, report = download(page, "#save"), download(page, "#report")
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#clear")
    shows(page, cli("hep", CDM))
    expect(page.locator("[name='why:several_alarms']")).to_have_value("")
    page.set_input_files("#file", saved)
    shows(page, expected)
    expect(page.locator("[name='why:several_alarms']")).to_have_value(REASON)

    cli("report", saved, "-o", "again.html")
    assert Path("again.html").read_text() == report.read_text()
    page.goto(report.as_uri())
    shows(page, expected)
    expect(page.locator("h1")).to_have_text("Level misread")
    expect(page.locator("#answers")).to_contain_text(REASON)


def test_an_impossible_answer_is_explained_where_it_stands(page, url):
    page.goto(f"{url}{CDM}/")
    answer(page, "range_shown", "no")
    expect(page.locator("#question-hsi .why-not")).to_have_text("“good” is impossible together with Range shown: no.")
    answer(page, "hsi", "good")
    expect(page.locator("#headline")).to_contain_text("No HEP.")
    expect(page.locator("#question-range_shown .why-not")).to_contain_text("HSI and environment: good")
    expect(page.locator("#report")).to_be_disabled()


def test_an_unsure_answer_is_typed_and_survives_a_reload(page, url, cli):
    page.goto(f"{url}{CDM}/")
    page.locator("#question-hsi .doubt").click()
    page.locator("#question-hsi [data-state='poor']").fill("0.3")
    page.keyboard.press("Tab")
    shows(page, cli("hep", CDM, "hsi=poor:0.3"))
    page.reload()
    shows(page, cli("hep", CDM, "hsi=poor:0.3"))
    expect(page.locator("#question-hsi [data-state='poor']")).to_have_value("0.3")


def test_a_long_worksheet_is_searched_and_shows_its_arithmetic(page, url, cli):
    page.goto(f"{url}idheas-eca-action/")
    page.locator("#find").fill("feels short")
    expect(page.locator("fieldset:visible")).to_have_count(1)
    answer(page, "mf2", "yes")
    shows(page, cli("hep", "idheas-eca-action", "mf2=yes"))
    expect(page.locator("#arithmetic")).to_contain_text("0.0001 x (1 + (3 - 1))")


def test_by_keyboard_alone(page, url, cli):
    page.goto(f"{url}{CDM}/")
    page.locator("[data-next]").focus()
    for key in ("Enter", "ArrowLeft", "Tab", "Tab", "x"):
        page.keyboard.press(key)
    shows(page, cli("hep", CDM, "prioritization=no"))
    expect(page.locator("[name='why:prioritization']")).to_have_value("x")


def test_no_old_figure_stays_when_the_server_is_gone(page, url):
    page.goto(f"{url}{CDM}/")
    page.route("**/live*", lambda route: route.abort())
    answer(page, "hsi", "poor")
    expect(page.locator("#headline")).to_contain_text("does not answer")
    expect(page.locator("[data-figure]")).to_have_count(0)


def test_every_page_fits_a_narrow_window(page, url):
    page.set_viewport_size({"width": 360, "height": 700})
    for name in BUNDLED:
        page.goto(f"{url}{name}/")
        assert page.evaluate("document.documentElement.scrollWidth") == 360, name
