"""The desk in Chromium: from a click until the file has the answer and the page shows it, and the first page."""

import os
import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from playwright.sync_api import Page, sync_playwright

import cfmnet
from tests.browser import serving

from .measure import Row, within
from .studies import plant
from .whole_plant import EVENTS, SETS, whole_plant

_FEW_EVENTS = 3
_EVENTS_WITHOUT_CUT_SETS = 50
_ANSWERS_A_TASK = 4
_SESSIONS = 3
_SETTLED = "body:not([aria-busy])"
_TIMED_CLICK = """async (radio) => {
    const start = performance.now();
    const settled = new Promise((resolve) => {
        const observer = new MutationObserver(() => document.body.hasAttribute("aria-busy") || resolve());
        observer.observe(document.body, { attributeFilter: ["aria-busy"] });
    });
    radio.click();
    await settled;
    document.body.offsetHeight;  // The layout counts too.
    if (!document.getElementById("status").textContent.startsWith("Saved")) throw new Error("Not saved");
    return (performance.now() - start) / 1000;
}"""
_TIMED_FIRST_PAGE = """
window.firstPage = new Promise((resolve) => {
    let listed;
    const now = () => (document.body.offsetHeight, performance.now() / 1000);
    const observer = new MutationObserver(() => {
        if (!document.querySelector("#event-rows tr")) return;
        listed ??= now();
        if (document.querySelector(".coming") || document.body.hasAttribute("aria-busy")) return;
        observer.disconnect();
        resolve({ listed, filled: now() });
    });
    observer.observe(document, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
});
"""


class _Times(NamedTuple):
    """In seconds."""

    listed: float
    """From opening the address of a fresh server until the events show."""
    filled: float
    """Until all their figures are in."""
    answer: float
    """The median."""


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_default_timeout(120_000)
        page.add_init_script(_TIMED_FIRST_PAGE)
        with patch.dict(os.environ, CFMNET_CACHE=f"{temporary}/cache"):
            yield _without_cut_sets(page, Path(temporary))
            for assessed in (False, True):
                yield from _against_few_events(page, Path(temporary), assessed)


def _against_few_events(page: Page, folder: Path, assessed: bool) -> Iterator[Row]:
    """Both studies get the same answers in the same tasks, and take turns."""
    studies = [whole_plant(_new_folder(folder), events, assessed=assessed) for events in (EVENTS, _FEW_EVENTS)]
    sessions = [[_session(page, _copy(study, folder)) for study in studies] for _ in range(_SESSIONS)]
    many, few = (_Times(*map(statistics.median, zip(*times, strict=True))) for times in zip(*sessions, strict=True))
    study, base = f"{EVENTS} events, {SETS} {'assessed' if assessed else 'derived'} sets", f"{_FEW_EVENTS} events"
    yield within(f"An answer and the total, {study}", many.answer, base, few.answer, 2)
    yield within("The same study: until its events are listed", many.listed, base, few.listed, 2)
    yield within("Until their figures are in", many.filled, base, few.filled, EVENTS // _FEW_EVENTS)


def _session(page: Page, study: Path) -> _Times:
    with serving(study) as server:
        page.goto(server.url)
        first = page.evaluate("() => firstPage")
        times = []
        for address in _addresses(server.url, study, _FEW_EVENTS):
            for time in _answers(page, address):
                assert page.locator("#total [data-figure=total]").count(), page.inner_text("#total")
                times.append(time)
    return _Times(first["listed"], first["filled"], statistics.median(times))


def _without_cut_sets(page: Page, folder: Path) -> Row:
    study, sessions = plant(_new_folder(folder), _EVENTS_WITHOUT_CUT_SETS), []
    for _ in range(_SESSIONS):
        with serving(copy := _copy(study, folder)) as server:
            sessions.append([time for address in _addresses(server.url, copy) for time in _answers(page, address)])
    times = [1000 * statistics.median(same) for same in zip(*sessions, strict=True)]
    job, slowest = f"{len(times)} answers in a study of {_EVENTS_WITHOUT_CUT_SETS} events", max(times)
    return Row(
        job, f"median {statistics.median(times):.0f} ms", "", f"slowest {slowest:.0f} ms", "≤ 200", slowest <= 200
    )


def _addresses(url: str, study: Path, first_events: int | None = None) -> list[str]:
    """Of one task of each model."""
    keys = cfmnet.load_study(study).to_dict()
    events = {task: event for event in list(keys["events"])[:first_events] for task in keys["events"][event]["any"]}
    tasks = {task["model"]: name for name, task in keys["tasks"].items() if "model" in task and name in events}
    return [f"{url}?event={events[task]}&task={task}" for task in tasks.values()]


def _answers(page: Page, address: str) -> Iterator[float]:
    page.goto(address)
    page.wait_for_selector(f"{_SETTLED} .question")
    for question in page.locator(".question").all()[:_ANSWERS_A_TASK]:
        yield question.locator("label input[type=radio]:not(:checked)").first.evaluate(_TIMED_CLICK)


def _new_folder(parent: Path) -> Path:
    return Path(tempfile.mkdtemp(dir=parent))


def _copy(study: Path, parent: Path) -> Path:
    """With the files beside it, and with no history."""
    return shutil.copytree(study.parent, _new_folder(parent), dirs_exist_ok=True) / study.name
