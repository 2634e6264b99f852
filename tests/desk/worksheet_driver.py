"""What the tests of the worksheet's drafts share: a small model, and the steps that a user takes."""

from playwright.sync_api import expect

FACTORS = {"load": {"low": 1, "high": 2}, "light": {"good": 1, "dim": 3}, "noise": {"no": 1, "yes": 5}}
MODEL = """\
format: 1
title: Synthetic
nodes:
  load: {states: [low, high], assume: low}
  light: {states: [good, dim], assume: good}
  noise: {assume: no}
  failed:
    role: target
    multipliers:
      nominal: 0.001
      factors: {load: {low: 1, high: 2}, light: {good: 1, dim: 3}, noise: {no: 1, yes: 5}}
"""


def accepting(page):
    """Says yes to every question of the page, and gives the list of them."""
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message or dialog.type), dialog.accept()))
    return asked


def switch(page, key):
    page.click("#models summary")
    with page.expect_navigation():
        page.click(f"#models a[href='/{key}/']")


def listed(page):
    """The text of each draft in the list."""
    page.click("#drafts-button")
    texts = page.locator(".draft").all_text_contents()
    page.keyboard.press("Escape")
    return texts


def press_in_list(page, text, name):
    """Finds the newest draft with this text, and presses one of its buttons."""
    page.click("#drafts-button")
    page.fill("#find-draft", text)
    page.locator(".draft").first.get_by_role("button", name=name).first.click()


def chance(page, node, state):
    return page.locator(f"#question-{node} [data-state='{state}']")


def shows_hep(page, text):
    expect(page.locator("[data-figure=hep]")).to_have_text(text)
