"""The worksheet, in real Chromium."""

import re
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cfmnet.core.figures import figure
from tests.browser import answer, download, serving, why
from tests.desk.worksheet_driver import MODEL
from tests.support import BUNDLED, CDM, needs, write

pytestmark = [needs("chromium"), pytest.mark.xdist_group("browser")]
REASON = "Two trains alarm at once: <b>A</b> & B.\nSee the log, § 3."


@pytest.fixture(scope="module")
def url():
    with serving() as server:
        yield server.url


def shows(page, found):
    for key in ("hep", "p05", "p50", "p95", "error_factor"):
        expect(page.locator(f"[data-figure={key}]")).to_have_text(figure(found[key]))


def dialogs(page, accept):
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept() if accept else dialog.dismiss()))
    return asked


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
    expect(page.locator("#arithmetic")).to_contain_text("0.0001 × (1 + (3 - 1))")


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


@pytest.mark.slow
def test_every_page_fits_a_narrow_window(page, url):
    page.set_viewport_size({"width": 360, "height": 700})
    for name in BUNDLED:
        page.goto(f"{url}{name}/")
        assert page.evaluate("document.documentElement.scrollWidth") == 360, name


def test_unsaved_text_warns_on_closing_and_is_there_in_the_next_tab(page, context, url):
    page.goto(f"{url}{CDM}/")
    answer(page, "several_alarms", "yes")
    why(page, "several_alarms").fill(REASON)
    asked = dialogs(page, accept=False)
    page.click("#clear")
    with page.expect_event("dialog"):
        page.close(run_before_unload=True)
    assert asked == ["confirm", "beforeunload"]
    expect(why(page, "several_alarms")).to_have_value(REASON)
    page.close()

    page = context.new_page()
    page.goto(f"{url}{CDM}/")
    expect(why(page, "several_alarms")).to_have_value(REASON)
    expect(page.locator("[name='answer:several_alarms'][value=yes]")).to_be_checked()
    expect(page.locator("#kept")).to_have_text("Not saved")
    download(page, "#save")
    expect(page.locator("#kept")).to_have_text("")


def test_answers_and_texts_stay_together(page, url, cli):
    page.goto(f"{url}{CDM}/")
    answer(page, "several_alarms", "yes")
    why(page, "several_alarms").fill(REASON)
    for name in ("spar-h-action", CDM):
        page.click("#models summary")
        page.click(f"#models a[href='/{name}/']")
    shows(page, cli("hep", CDM, "several_alarms=yes"))
    expect(why(page, "several_alarms")).to_have_value(REASON)

    page.goto(f"{url}{CDM}/?several_alarms=no")
    shows(page, cli("hep", CDM, "several_alarms=no"))
    expect(why(page, "several_alarms")).to_have_value("")
    assert "Two trains" not in download(page, "#save").read_text() + download(page, "#report").read_text()
    page.go_back()
    expect(why(page, "several_alarms")).to_have_value(REASON)
    page.go_forward()
    expect(why(page, "several_alarms")).to_have_value("")
    page.click("#drafts-button")
    page.locator(".draft", has_text="Two trains").get_by_role("button", name="Open").click()
    shows(page, cli("hep", CDM, "several_alarms=yes"))
    expect(why(page, "several_alarms")).to_have_value(REASON)


def test_two_conflicts_at_once_are_both_marked(page, url):
    page.goto(f"{url}{CDM}/?indications_clear=no&hsi=good&several_alarms=yes&workload=low&training=good")
    marked = page.locator(".question:has(.impossible :checked)").evaluate_all("all => all.map(one => one.dataset.node)")
    assert set(marked) == {"indications_clear", "hsi", "several_alarms", "workload"}


@pytest.mark.slow
def test_a_stalled_or_stopped_server_leaves_no_old_figure_and_loses_no_text(page):
    with serving(write("m.yaml", MODEL)) as server:
        page.goto(server.url)
        server.process.send_signal(signal.SIGSTOP)
        answer(page, "load", "high")
        expect(page.locator("[data-figure]")).to_have_count(0, timeout=3000)
        expect(page.locator("#arithmetic")).to_be_hidden()
        server.process.send_signal(signal.SIGCONT)
        expect(page.locator("[data-figure=hep]")).to_have_text("0.00200")
        why(page, "load").fill(REASON)
        server.stop()
        assert "Two trains" in download(page, "#save").read_text()
        expect(page.locator("#message")).to_contain_text("The server does not answer")


@pytest.mark.slow
def test_a_model_that_is_edited_keeps_what_fits_and_shows_the_rest(page, cli):
    with serving(write("m.yaml", MODEL)) as server:
        page.goto(server.url)
        for node, state in {"load": "high", "light": "dim", "noise": "yes"}.items():
            answer(page, node, state)
            why(page, node).fill(f"Because of the {node}.")
        saved = download(page, "#save").rename("old.yaml")
        changed = MODEL.replace("  noise: {assume: no}\n", "").replace(", noise: {no: 1, yes: 5}", "")
        write("m.yaml", changed.replace("dim", "dark").replace("high: 2", "high: 4"))
        for step in (lambda: None, page.reload, lambda: page.set_input_files("#file", saved), page.reload):
            step()
            expect(page.locator("[data-figure=hep]")).to_have_text("0.00400")
            expect(page.locator("#left-over")).to_contain_text(re.compile("light: dim.*the light.*the noise", re.S))
            expect(why(page, "load")).to_have_value("Because of the load.")
            expect(page.locator("#changed")).to_be_visible()
        cli("report", saved, "-o", "old.html")
        cli("report", download(page, "#save"), "-o", "again.html")
        for report in (download(page, "#report"), Path("old.html"), Path("again.html")):
            assert "The model has changed" in report.read_text() and "Because of the noise." in report.read_text()
        page.click("#confirm")
        report = download(page, "#report").read_text()
        assert "The model has changed" not in report and "Because of the noise." in report

        write("m.yaml", "format: 1\nnodes: [")
        expect(page.locator("#headline")).to_contain_text("m.yaml, line 2")


@pytest.mark.slow
def test_the_failure_an_unseen_context_and_the_multipliers_are_named(page, url, cli):
    page.goto(f"{url}spar-h-action/")
    expect(page.locator("#question-stress .effect")).to_have_text(["× 1", "× 2", "× 5"])
    expect(page.locator("#question-fitness .effect").last).to_have_text("certain failure")
    nodes = [node for node in cli("show", "sacada-action")["nodes"] if node["role"] == "pif"]
    page.goto(f"{url}sacada-action/?" + "&".join(f"{node['name']}={node['states'][-1]}" for node in nodes))
    expect(page.locator("#headline")).to_contain_text("unseen context")
    bif = "network Unknown {\n}\nvariable BP {\n type discrete [ 2 ] { LOW, HIGH };\n}\n"
    bif += "probability ( BP ) {\n table 0.2, 0.8;\n}"
    with serving(write("alarm.bif", bif), "--target", "BP=LOW") as server:
        page.goto(server.url)
        expect(page.locator("h1")).to_have_text("alarm.bif")
        expect(page.locator("#headline .failure")).to_have_text("BP: LOW")
    with serving(write("a.yaml", MODEL), write("b.yaml", MODEL)) as server:
        page.goto(server.url)
        expect(page.locator("h1, #models a")).to_have_text(["Synthetic (a.yaml)", "Synthetic (b.yaml)"])


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        (CDM, {"range_shown": "no", "several_alarms": "yes", "training": "good"}),
        ("spar-h-action", {"stress": "extreme", "procedures": "incomplete", "ergonomics": "poor"}),
    ],
)
def test_the_form_and_the_network_stay_still(page, url, name, answers):
    def places():
        expect(page.locator("body[aria-busy]")).to_have_count(0)
        return page.evaluate("""() => [
            ...[...document.querySelectorAll('.question')].map(one => one.getBoundingClientRect().top + scrollY),
            document.querySelector('.network').getBoundingClientRect().top - details.getBoundingClientRect().top,
            document.querySelector('.network').getBoundingClientRect().height]""")

    page.goto(f"{url}{name}/")
    first = places()
    for node, state in answers.items():
        answer(page, node, state)
        assert places() == pytest.approx(first, abs=1)
