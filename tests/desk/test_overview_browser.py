"""The first page, the findings and the sign-off, in real Chromium."""

import pytest
from playwright.sync_api import expect

from tests.browser import serving
from tests.desk.test_overview import RISK, SETS, STUDY
from tests.desk_driver import boxes, enter, field, saved, submit
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.slow, pytest.mark.xdist_group("desk")]


def test_the_list_keeps_its_order_and_filter_and_leads_to_what_is_to_do(page):
    write("sets.csv", SETS)
    with serving(write("s.yaml", STUDY + RISK)) as server:
        page.goto(server.url)
        names = page.locator("#event-rows td:first-child a")
        expect(names).to_have_text(["Refill", "bleed", "minor"])
        page.click("#sort-mean")
        expect(names).to_have_text(["minor", "bleed", "Refill"])
        page.locator("#find-event").press_sequentially("pump room", delay=60)
        expect(page.locator("#no-match")).to_contain_text("No event matches")
        expect(page.locator("#find-event")).to_be_focused()
        page.click("#show-all")
        expect(page.locator("#find-event")).to_have_value("")
        page.get_by_label("Significant").check()
        expect(names).to_have_text(["bleed", "Refill"])

        enter(page, ["minimum_joint_hep"], "1e-5")
        expect(page.locator("#total")).to_contain_text("Unchanged by")
        page.locator("#event-bleed").get_by_text("1 unjustified").click()
        expect(field(page, "tasks", "open_valve", "justification")).to_be_focused()
        boxes(page, ["tasks", "open_valve", "hep"], value="0.002")
        expect(page.locator("#total")).to_contain_text("1.20e-5 → 1.02e-5 (× 0.850)")
        submit(page, "sign-off", by="A synthetic name")
        expect(page.locator("#review")).to_contain_text("Signed off by A synthetic name")
        assert saved(page)["events"]["bleed"]["review"]["mean"] == 0.002

        page.go_back()
        expect(names).to_have_text(["Refill", "bleed"])
        expect(page.get_by_label("Significant")).to_be_checked()
        page.click("#pages >> text=Findings")
        page.locator("#about-unreviewed").get_by_text("Sign off").first.click()
        expect(page.locator("#sign-off input")).to_be_focused()
        page.click("#pages >> text=Events")
        expect(page.locator("#column-mean")).to_have_attribute("aria-sort", "descending")
        expect(names).to_have_text(["Refill", "bleed"])
