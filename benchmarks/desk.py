"""How long an answer takes on the desk, in Chromium: from the click until the file has it and the page shows it."""

import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import cfmnet
from tests.browser import serving

from .measure import Row
from .studies import plant

_EVENTS = 50
_ANSWERS_A_TASK = 4
_TIMED_CLICK = """async (radio) => {
    const start = performance.now();
    radio.click();
    await new Promise((resolve) => {
        const observer = new MutationObserver(() => document.body.hasAttribute("aria-busy") || resolve());
        observer.observe(document.body, { attributeFilter: ["aria-busy"] });
    });
    document.body.offsetHeight;  // The layout counts too.
    if (!document.getElementById("status").textContent.startsWith("Saved")) throw new Error("Not saved");
    return performance.now() - start;
}"""


def rows() -> Iterator[Row]:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        runs = [_session(page) for _ in range(3)]
    times = [statistics.median(same) for same in zip(*runs, strict=True)]
    job, slowest = f"{len(times)} answers in a study of {_EVENTS} events", max(times)
    yield Row(
        job, f"median {statistics.median(times):.0f} ms", "", f"slowest {slowest:.0f} ms", "≤ 200", slowest <= 200
    )


def _session(page: Page) -> list[float]:
    """A fresh study and server, and one task of each model in it. The times are in milliseconds."""
    with tempfile.TemporaryDirectory() as folder:
        study = cfmnet.load_study(path := plant(Path(folder), _EVENTS)).to_dict()
        tasks = {keys["model"]: name for name, keys in study["tasks"].items() if "model" in keys}.values()
        events = {task: event for event, keys in study["events"].items() for task in keys["any"]}
        with serving(path) as server:
            addresses = (f"{server.url}?event={events[task]}&task={task}" for task in tasks)
            return [time for address in addresses for time in _answers(page, address)]


def _answers(page: Page, address: str) -> Iterator[float]:
    page.goto(address)
    page.wait_for_selector("body:not([aria-busy]) .question")
    for question in page.locator(".question").all()[:_ANSWERS_A_TASK]:
        yield question.locator("label input:not(:checked)").first.evaluate(_TIMED_CLICK)
