"""A draft that a browser kept from an earlier release, in real Chromium."""

import json

import pytest
from playwright.sync_api import expect

from cfmnet.formats.yaml_reader import parse_yaml
from tests.browser import serving, why
from tests.support import ROOT, needs

pytestmark = [needs("chromium"), pytest.mark.xdist_group("browser"), pytest.mark.slow]
SAVED = ROOT / "tests" / "frozen" / "release-0.3-spar-h-action-assessment.yaml"


def test_a_draft_is_doubted_only_if_more_than_words_have_changed(context):
    work = parse_yaml(SAVED.read_text(), SAVED.name).data
    with serving("spar-h-action") as server:
        for model_hash, has_changed in ((work["model_hash"], False), ("0" * 64, True)):
            draft = {"id": "1", "work": work | {"model_hash": model_hash}, "unsaved": True, "time": 1}
            page, shelf = context.new_page(), "cfmnet-worksheet:/spar-h-action/:spar-h-action::"
            page.add_init_script(f"localStorage.clear(); localStorage['{shelf}1'] = {json.dumps(json.dumps(draft))}")
            page.goto(server.url)
            expect(why(page, "available_time")).to_have_value("A synthetic reason.")
            expect(page.locator("#changed")).to_be_visible(visible=has_changed)
        expect(page.locator("[name='answer:available_time'][value=extra]")).to_have_accessible_description(
            "The crew has at least 5 times the time that the action requires."
        )
