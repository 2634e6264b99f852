"""An event's page and the shared PIFs, in real Chromium."""

import pytest
from playwright.sync_api import expect

from tests.browser import serving
from tests.desk_driver import boxes, saved, settled, submit
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.slow, pytest.mark.xdist_group("desk")]
STUDY = """\
format: 1
tasks:
  open: {model: spar-h-action, answers: {fitness: {state: degraded, justification: A night shift.}}}
  close: {model: spar-h-action}
  in_time: {time: {available: 45, required: {notice: null, walk: null, act: 12}}}
events:
  cooling: {all: [open, close]}
  late: {any: [in_time]}
"""


def test_links_steps_and_the_list_of_models(page):
    write("s.yaml", STUDY)
    with serving("s.yaml") as server:
        page.goto(f"{server.url}?event=cooling")
        models = page.locator("#set-kind select")
        models.select_option("hep")
        expect(page.locator("#dialog")).to_contain_text("A night shift.")
        page.click("#cancel")
        expect(models).to_have_value("model:spar-h-action")

        page.get_by_role("link", name="Share or link: stress").click()
        page.get_by_text("Let it follow a new shared PIF").click()
        page.get_by_label("Name of the new shared PIF").fill("workload")
        for row, (state, frequency, stress) in enumerate([("low", "", "nominal"), ("high", "30 %", "high")], 1):
            group = page.get_by_role("group", name=f"State {row}")
            group.locator("[name=states]").fill(state)
            group.locator("[name=frequencies]").fill(frequency)
            group.locator("select").select_option(stress)
        page.get_by_role("button", name="Define and link").click()
        expect(page.locator("#question-workload")).to_contain_text("shared")
        boxes(page, ("tasks", "open", "links", "stress"), high="extreme")
        expect(page.locator("#result")).to_contain_text("1.10e-5")  # 5 x (0.7 + 0.3 x 5) x 0.001 x 0.001

        page.get_by_role("link", name="The shared workload").click()
        boxes(page, ("shared", "workload", "probabilities"), high="1/2")
        settled(page)
        assert saved(page)["shared"]["workload"]["probabilities"] == {"high": "0.5"}

        page.select_option("#follower select", "close")
        page.select_option("#follower-node select", "complexity")
        expect(page.locator("#new-pif")).to_contain_text("Then complexity is")

        page.goto(f"{server.url}?event=cooling")
        page.get_by_role("link", name="Next: late").click()
        page.get_by_role("button", name="Remove: notice").dblclick(delay=150)
        expect(page.locator(".step")).to_have_count(2)
        page.get_by_role("button", name="Earlier: act").click()
        submit(page, "add-step", name="check")
        expect(page.locator(".step legend")).to_have_text(["Required: act", "Required: walk", "Required: check"])
