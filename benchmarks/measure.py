"""Timing, peak memory, and the rows of the table."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

SHARED = Path(__file__).parents[2] / "shared"
CFMNET = [sys.executable, "-m", "cfmnet"]
# A fresh parent, because a child starts with its parent's peak.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


class Row(NamedTuple):
    """One measurement against its aim."""

    job: str
    ours: str
    other: str
    result: str
    aim: str
    met: bool

    def __str__(self) -> str:
        return (
            f"| {self.job} | {self.ours} | {self.other} | {self.result}{'' if self.met else ' MISSED'} | {self.aim} |"
        )


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def first_run(make: Callable[[], Any], work: Callable[[Any], object], repeats: int = 3) -> float:
    """The best of several runs, each on a fresh object whose making is not timed."""
    return min(seconds(partial(work, make()), 1) for _ in range(repeats))


def cold(*command: object, repeats: int = 3, status: int = 0) -> float:
    """The time of a fresh process, which must exit with this status."""

    def run() -> None:
        process = subprocess.run(list(map(str, command)), check=False, capture_output=True, text=True)
        if process.returncode != status:
            raise RuntimeError(f"Status {process.returncode}: {process.stderr}")

    return seconds(run, repeats)


def _time(value: float) -> str:
    scale, unit = next(pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if value >= pair[0] or pair[1] == "µs")
    return f"{value / scale:.3g} {unit}"


def faster(job: str, ours: float, peer: str, theirs: float, aim: float) -> Row:
    """We must be at least `aim` times as fast."""
    ratio = theirs / ours
    return Row(job, _time(ours), f"{peer}: {_time(theirs)}", f"{ratio:,.1f} × as fast", f"≥ {aim:g}", ratio >= aim)


def within(job: str, ours: float, base: str, theirs: float, aim: float) -> Row:
    """We may take at most `aim` times as long."""
    ratio = ours / theirs
    return Row(job, _time(ours), f"{base}: {_time(theirs)}", f"{ratio:.2f} × as long", f"≤ {aim:g}", ratio <= aim)


def peak_megabytes(*command: object) -> float:
    """Of a fresh process, on Linux."""
    found = subprocess.run([sys.executable, "-c", _PEAK, *map(str, command)], check=True, capture_output=True)
    return int(found.stdout) / 1000


def memory(job: str, *command: object, aim: int = 1000) -> Row:
    """A process must stay within `aim` megabytes."""
    peak = peak_megabytes(*command)
    return Row(f"{job}, peak memory", "", "", f"{peak:.0f} MB", f"≤ {aim}", peak <= aim)
