"""The desk as an analyst works it, for the tests in a browser."""

import json

from playwright.sync_api import expect

import cfmnet


def field(page, *path):
    return page.locator(f"[data-field='{json.dumps(list(map(str, path)))}']")


def enter(page, path, text):
    """Type a figure or a name, and press Enter."""
    field(page, *path).fill(str(text))
    field(page, *path).press("Enter")


def boxes(page, path, **values):
    """Fill in a group of boxes, and press Enter."""
    for key, value in values.items():
        box = field(page, *path).locator(f"[data-key={key}]")
        box.select_option(value) if box.evaluate("box => box.tagName") == "SELECT" else box.fill(str(value))
    if typed := field(page, *path).locator("input[type=text]:visible").all():
        typed[-1].press("Enter")


def settled(page):
    """Wait until the page has nothing more to ask of the server."""
    expect(page.locator("body")).not_to_have_attribute("aria-busy", "true")


def saved(page, file="s.yaml"):
    """The study as its file has it, once the page says that all is saved."""
    expect(page.locator("#status")).to_contain_text("Saved in")
    return cfmnet.load_study(file).to_dict()


def submit(page, form, **values):
    for name, value in values.items():
        control = page.locator(f"#{form} [name={name}]")
        control.select_option(value) if control.evaluate("box => box.tagName") == "SELECT" else control.fill(value)
    page.click(f"#{form} button")


def add_task(page, name, kind):
    submit(page, "add-task", name=name, kind=kind)
    expect(page.locator("#task-title")).to_contain_text(name)
