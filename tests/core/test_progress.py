"""Long work shows its progress, and short work does not."""

import threading
from types import SimpleNamespace

from cfmnet.cli import progress as display
from cfmnet.core import progress


def test_only_the_work_that_takes_the_time_is_shown(monkeypatch):
    clock, heard = SimpleNamespace(now=0, monotonic=lambda: clock.now), []
    monkeypatch.setattr(progress, "time", clock)
    with progress.told_to(heard.append):
        clock.now += 60
        list(progress.steps("Events", range(1)))
        for _ in progress.steps("Sampling", range(4)):
            clock.now += 1
        list(progress.steps("Combinations", range(3)))
    assert heard == ["Sampling: 3 of 4", "Sampling: 4 of 4"]


def test_long_work_without_steps_shows_its_time_until_the_result(monkeypatch):
    lines, shown = [], threading.Event()
    monkeypatch.setattr(display, "SILENCE", 0.01)
    monkeypatch.setattr(display._Display, "_write", staticmethod(lambda line: (lines.append(line), shown.set())))
    with display.progress_shown():
        assert shown.wait(30)
        display.end_progress()
        shown.clear()
        assert not shown.wait(0.1)
    assert lines[0].startswith("Still working: ")
