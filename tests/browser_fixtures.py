"""Chromium, for the tests of the pages."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def context(browser):
    """One browser profile. No page in it may raise an error, or ask for anything from elsewhere."""
    context, faults = browser.new_context(), []
    own = ("http://127.0.0.1:", "file:", "blob:")
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda request: None if request.url.startswith(own) else faults.append(request.url))
    yield context
    context.close()
    assert faults == []


@pytest.fixture
def page(context):
    return context.new_page()
