"""The plant's loop on the desk, in real Chromium. test_risk_loop.py has the cases."""

import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

import cfmnet
from cfmnet.core.figures import figure
from tests.browser import download, serving
from tests.desk_driver import enter, field, saved, settled
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.xdist_group("desk"), pytest.mark.slow]
EVENTS = "name,probability\nA-XHE-1,0.02\nB-XHE-1,0.01\nC-XHE-1,0.001\nLEAK,0.001\nPUMP,0.001\n"
A, B, C = "A-XHE-1", "B-XHE-1", "C-XHE-1"


def report(*more):
    """As SCRAM writes it, with a comment that makes it two pieces of an upload."""
    products = "".join(
        f'<product probability="{value}">{"".join(f"<basic-event name={name!r}/>" for name in names)}</product>'
        for value, *names in [(2e-7, "LEAK", A, B), (1e-8, "PUMP", B, C), *more]
    )
    padding = f"<!-- {'.' * 1000} -->" * 8500
    return f'<report>{padding}<sum-of-products name="t">{products}</sum-of-products></report>'


def test_from_basic_events_to_the_files_for_the_risk_model(page):
    Path("elsewhere").mkdir()
    events, cut_sets = write("elsewhere/events.csv", EVENTS), write("elsewhere/c.xml", report())
    total = page.locator("#view [data-figure=total]")
    with serving("s.yaml", "--new") as server:
        page.goto(server.url)
        page.set_input_files("#load-basic-events [name=file]", events)
        page.click("#load-basic-events button")
        page.fill("[name=match]", "A-*")
        expect(page.locator("#add-basic-events")).to_have_text("Add 1 event")
        page.click("[data-pattern='*-XHE-*']")
        page.get_by_role("button", name="Add 3 events").click()

        page.set_input_files("#load-cut-sets [name=file]", cut_sets)
        write(cut_sets, report((1e-6, "VALVE")))
        page.click("#load")
        expect(page.locator("#load-cut-sets .refusal")).to_contain_text("c.xml has changed or moved since you chose it")
        page.set_input_files("#load-cut-sets [name=file]", cut_sets)
        page.click("#load")
        expect(page.locator("#totals")).to_contain_text("1.21e-6")
        write("c.xml", report((2e-6, "VALVE")))
        page.click("#load")
        expect(page.locator("#message")).not_to_contain_text("as it was")
        expect(page.locator("#totals")).to_contain_text("2.21e-6")

        page.locator("#risk-links").get_by_text("Times, crews and places").click()
        enter(page, ("dependence", "close_within"), "15")
        field(page, "events", A, "at").focus()
        page.keyboard.type("0\n10\n")
        field(page, "events", A, "crew").focus()
        page.evaluate(
            """text => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
            }""",
            "shift\troom\r\nshift\tyard\r\n",
        )
        expect(total).to_have_text(high := figure(2.01e-6 + 1e-3 * 0.02 * 1.01 / 2))
        assert [keys.get("at") for keys in saved(page)["events"].values()] == [0, 10, None]

        page.get_by_role("link", name="1 derived").click()
        page.get_by_role("link", name=f"{A}, {B}").click()
        page.dblclick("#assess")
        expect(page.locator("#first-level")).to_be_focused()
        expect(total).to_have_text(high)
        page.select_option("#first-level", "complete")
        page.click("#next-open")
        page.click("#assess")
        page.select_option("#first-level", "zero")
        expect(page.locator("#none-open")).to_be_visible()
        expect(total).to_have_text(figure(2.01e-6 + 2e-5))
        assert len(saved(page)["combinations"]) == 2

        server.stop()
        server.start("s.yaml")
        page.goto(f"{server.url}?page=risk")
        page.fill("#find-hardware [name=find]", "val")
        expect(page.locator("#hardware-names")).to_have_text("VALVE")
        settled(page)
        assert zipfile.ZipFile(download(page, "#export-bei")).namelist() == ["s-heps.bei", "s-heps.bed"]
    assert cfmnet.load_study("s.yaml").evaluate().cut_sets["after"] == pytest.approx(2.01e-6 + 2e-5)
    assert not list(Path().glob(".cfmnet-*.part"))
