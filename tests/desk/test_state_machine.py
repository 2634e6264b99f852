"""The desk as a state machine: a seeded walk of two tabs, an editor and a server that is killed, in real Chromium.

CFMNET_WALK_SEED and CFMNET_WALK_ROUNDS give other and longer walks. A round takes every sort of step, shuffled.
A pause moves the browser's clock on, past all of the page's delays, and then waits for whatever the page does.
"""

import os

import pytest
from playwright.sync_api import expect

from tests.browser import serving
from tests.desk_driver import field, saved
from tests.desk_walk.model import CUT_SETS, STUDY
from tests.desk_walk.tab import COUNT_REQUESTS
from tests.desk_walk.walk import SORTS, Walk
from tests.desk_walk.watch import FILE
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.slow]


def test_the_desk_saves_only_what_was_meant_and_loses_no_text(context):
    write("c.csv", CUT_SETS)
    context.clock.install()
    context.add_init_script(COUNT_REQUESTS)
    with serving(write(FILE, STUDY)) as server:
        walk = Walk(context, server, int(os.environ.get("CFMNET_WALK_SEED", 1)))
        walk.check()
        for _ in range(int(os.environ.get("CFMNET_WALK_ROUNDS", 1))):
            walk.take_a_round()
    assert SORTS - set(walk.taken) == set()


def test_two_races_that_the_walk_meets_only_by_chance(context):
    write("c.csv", CUT_SETS)
    context.clock.install(time=0)
    first, second = context.new_page(), context.new_page()
    with serving(write(FILE, STUDY)) as server:
        for page in (first, second):
            page.goto(f"{server.url}?event=feed&task=check")
        second.route("**/field", lambda route: route.abort())
        field(second, "events", "feed", "cue").fill("Left behind.")
        second.close()
        expect(first.locator("#message")).to_contain_text("another tab")
        assert saved(first)["events"]["feed"]["cue"] == "Left behind."
        assert first.is_disabled("#undo"), "This tab could undo the other's text."

        field(first, "tasks", "check", "hep").locator("[data-key=mean]").fill("0.03")
        context.clock.pause_at(3600)  # So the next key comes before any timer, as on a busy machine.
        first.keyboard.press("Tab")
        first.keyboard.type("3")
        context.clock.run_for(100)
        context.clock.resume()
        expect(first.locator("#status")).to_have_text("Not saved yet")
        assert "error_factor: 5" in FILE.read_text()
