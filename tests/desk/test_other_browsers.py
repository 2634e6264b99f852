"""Back, Forward and the warning on leaving, in WebKit and Firefox. Each restores pages and forms in its own way."""

import contextlib
import json
import signal
import time
from pathlib import Path

import pytest

from cfmnet.core.figures import figure
from tests.browser import serving
from tests.browser_drivers import ENTER, running_firefox, running_webkit, soon
from tests.support import CDM, needs, write

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("other browsers")]
STUDY = "format: 1\ntasks: {t: {model: spar-h-action}}\nevents: {e: {any: [t]}}\n"
SHOWN = """const question = document.getElementById("question-" + arguments[0]);
return question && [question.querySelector(":checked").value, question.querySelector("textarea").value,
    document.querySelector("[data-figure=hep]")?.textContent];"""
FLOOR, CUE = (f"[data-field='{json.dumps(['events', 'e', key])}']" for key in ("floor", "cue"))
in_each_browser = pytest.mark.parametrize(
    "name",
    [pytest.param("webkit", marks=needs("WebKitWebDriver")), pytest.param("firefox", marks=needs("firefox-esr"))],
)


@pytest.fixture(scope="module")
def webkit():
    with running_webkit() as browser:
        yield browser


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    with running_firefox(tmp_path_factory.mktemp("firefox")) as browser:
        yield browser


def shows(browser, node, *wanted):
    soon(lambda: browser.run(SHOWN, node), list(wanted))
    time.sleep(0.2)  # WebKit resets a form a moment after it has shown the page again.
    soon(lambda: browser.run(SHOWN, node), list(wanted))


def read(browser, selector):
    return browser.run(
        "const one = document.querySelector(arguments[0]); return one?.value ?? one?.textContent", selector
    )


def answer(browser, node, state, why):
    browser.click(f"[name='answer:{node}'][value={state}]")
    browser.type(f"[name='why:{node}']", why)


def open_desk(browser, server):
    browser.send("open", url=f"{server.url}?event=e")
    shows(browser, "stress", "", "", "0.00100")


def is_saved(browser):
    soon(lambda: read(browser, "#status"), "Saved in s.yaml")


@contextlib.contextmanager
def stalled(server):
    server.process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        server.process.send_signal(signal.SIGCONT)


@pytest.fixture(scope="module")
def worksheet():
    with serving(CDM, "spar-h-action") as server:
        yield server


@pytest.fixture
def desk():
    with serving(write("s.yaml", STUDY)) as server:
        yield server


def leave(firefox):
    """For another page, as the address bar does. A command that navigates would answer the warning itself."""
    firefox.run("setTimeout(() => location.assign('/static/style.css'))")


def warns(firefox, choice):
    leave(firefox)
    firefox.answer_warning(choice)
    soon(lambda: firefox.run("return location.pathname.endsWith('.css')"), choice == "leave")


def leaves_quietly(firefox):
    leave(firefox)
    soon(lambda: firefox.run("return location.pathname.endsWith('.css')"), True)


@in_each_browser
def test_the_worksheet_comes_back_whole(name, request, worksheet, cli):
    browser = request.getfixturevalue(name)
    prior, poor = (figure(cli("hep", CDM, *answers)["hep"]) for answers in ([], ["hsi=poor"]))
    browser.send("open", url=worksheet.url)
    shows(browser, "hsi", "", "", prior)
    answer(browser, "hsi", "poor", "No marks.")
    shows(browser, "hsi", "poor", "No marks.", poor)
    browser.click("#models summary")
    browser.click("#models a")
    shows(browser, "stress", "", "", "0.00100")
    browser.click("[name='answer:stress'][value=high]")
    shows(browser, "stress", "high", "", "0.00200")
    for is_typing in (False, True):
        if is_typing:
            browser.click("#question-complexity .doubt")
            browser.type("#question-complexity [data-state=high]", "1")  # Of 1/4.
        browser.go("back", warns=is_typing)
        shows(browser, "hsi", "poor", "No marks.", poor)
        browser.go("forward", warns=True)
        shows(browser, "stress", "high", "", "0.00200")
        soon(lambda: browser.run("return location.search"), "?stress=high")


@in_each_browser
def test_the_desk_comes_back_whole(name, request, desk):
    browser = request.getfixturevalue(name)
    browser.send("open", url=desk.url)
    browser.click("#events a[href*='event=e']")
    answer(browser, "stress", "high", "A fire.")
    shows(browser, "stress", "high", "A fire.", "0.00200")
    is_saved(browser)
    browser.send("open", url=f"{desk.url}?page=history")  # Another document, so that Back restores a whole page.
    is_saved(browser)
    browser.go("back")
    shows(browser, "stress", "high", "A fire.", "0.00200")

    with stalled(desk):
        browser.type(CUE, "Never sent.")
        browser.type(FLOOR, "1")  # Of 1/100.
        for way in ("back", "forward"):
            browser.go(way)
        assert read(browser, CUE) == "Never sent."
    soon(lambda: "cue: Never sent." in Path("s.yaml").read_text(), True)
    browser.go("back")
    soon(lambda: browser.run(SHOWN, "stress"), None)
    browser.go("forward")
    shows(browser, "stress", "high", "A fire.", "0.00200")
    assert [read(browser, selector) for selector in (CUE, FLOOR, "#status")] == ["Never sent.", "1", "Not saved yet"]
    assert "floor" not in Path("s.yaml").read_text()
    browser.type(FLOOR, f"/100{ENTER}")
    shows(browser, "stress", "high", "A fire.", "0.0100")
    is_saved(browser)


@needs("firefox-esr")
def test_the_desk_warns_of_what_is_not_saved(firefox, desk):
    open_desk(firefox, desk)
    firefox.type(CUE, "An alarm.")
    is_saved(firefox)
    leaves_quietly(firefox)
    firefox.go("back")

    firefox.type(FLOOR, "1")  # Of 1/100.
    warns(firefox, "stay")
    assert read(firefox, FLOOR) == "1"
    warns(firefox, "leave")
    firefox.go("back")
    shows(firefox, "stress", "", "", "0.00100")
    assert "floor" not in Path("s.yaml").read_text()

    open_desk(firefox, desk)
    desk.stop()
    firefox.type(CUE, " Never sent.")
    soon(lambda: read(firefox, "#status"), "Not saved")
    warns(firefox, "stay")
    desk.start("s.yaml")
    warns(firefox, "leave")
    open_desk(firefox, desk)
    soon(lambda: "cue: An alarm. Never sent." in Path("s.yaml").read_text(), True)
    is_saved(firefox)
    assert "floor" not in Path("s.yaml").read_text()


@needs("firefox-esr")
def test_the_worksheet_warns_of_a_text_that_is_not_saved(firefox):
    with serving("spar-h-action") as server:
        firefox.send("open", url=server.url)
        firefox.click("[name='answer:stress'][value=high]")
        shows(firefox, "stress", "high", "", "0.00200")
        leaves_quietly(firefox)
        firefox.go("back")
        firefox.type("[name='why:stress']", "A fire.")
        warns(firefox, "stay")
        warns(firefox, "leave")
        firefox.go("back")
        shows(firefox, "stress", "high", "A fire.", "0.00200")
