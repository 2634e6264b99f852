"""A task that fails if the crew runs out of time."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...core.answers import Answers
from ...core.distributions import Distribution, Point
from ...core.errors import KeyedError, under
from ...core.figures import figure
from ...core.names import key, listed
from ...core.notes import Note, Topic
from ...core.schema import Part
from ..time_calculation import TimeCalculation, time_calculation
from ..timing import Time, read_times
from .task_type import TaskModel, TaskType, TextTable

if TYPE_CHECKING:
    from ..checked import CheckedStudy

_TIMELINE_WIDTH = 40
_RATINGS_OF_TIME = ("available_time", "time_available")


def ratings_of_time(study: "CheckedStudy", event: str) -> list[tuple[str, str]]:
    """The tasks of an event that rate the available time as other than usual, each with that node."""
    return [
        (task, node)
        for task in study.members(event)
        for node, answer in study.tasks[task].answers.items()
        if key(node) in _RATINGS_OF_TIME and answer != study.sharers[task].network.usual(node)
    ]


class TimeKeys(Part):
    """The time available, and the times required."""

    time: Time | None = None


class TimeAnalysis(TaskType):
    """The HEP is the chance that the times required add up to more than the time available."""

    key = "time"
    Keys = TimeKeys
    noun = "a time"
    asked_for = "a 'time'"
    lacking = "A time is missing."
    point_value = "The chance of running out of time"

    def __init__(self, name: str, keys: TimeKeys, model: TaskModel | None) -> None:
        super().__init__(name, keys, model)
        with under("time"):
            self.timing = read_times(keys.time) if keys.time else None

    @cached_property
    def hep(self) -> Distribution | None:  # type: ignore[override]
        """It can take a convolution, so it waits until it is asked for."""
        return Point(self.timing.hep) if self.timing else None

    @property
    def calculation(self) -> TimeCalculation | None:
        """The steps from the times to the HEP."""
        return time_calculation(self.timing) if self.timing else None

    @classmethod
    def event_warnings(cls, study: "CheckedStudy", event: str, tasks: Sequence[str]) -> Iterator[Note]:
        if rated := [f"{task}.{node}" for task, node in ratings_of_time(study, event)]:
            yield Note(
                Topic.TIME,
                f"{event} counts the available time twice: in {listed(tasks)}, and in the rating {listed(rated)}.",
                "Leave that rating nominal, or drop the time analysis.",
            )

    def require_numbers(self, answers: Answers) -> None:
        if not self.timing:
            raise KeyedError(f"{self.name} needs both the time 'available' and each time 'required'.", path=("time",))

    def warnings(self) -> Iterable[Note]:
        return self.timing.warnings() if self.timing else ()

    def why_infeasible(self, model: TaskModel | None, answers: Answers) -> str:
        return "the task fails only when the time has run out"

    def why_zero(self) -> str:
        is_fixed = self.timing and all(bar.p05 == bar.p95 for bar in (self.timing.available, *self.timing.required))
        return "only fixed times" if is_fixed else "a margin so wide that its chance is lost in rounding"

    def json_keys(self) -> dict[str, Any]:
        if not (timing := self.timing):
            return {}
        required = [bar._asdict() for bar in timing.required]
        times = {"unit": timing.unit, "available": timing.available._asdict(), "required": required}
        return {"margin": timing.margin, "time": times}

    def text_table(self) -> TextTable | None:
        if not (timing := self.timing):
            return None
        scale = _TIMELINE_WIDTH / (max(timing.available.mean, timing.needed) or 1)
        rows = [
            [
                bar.name,
                f"{bar.mean:.4g}",
                f"{bar.p05:.3g} to {bar.p95:.3g}" if bar.p95 > bar.p05 else "-",
                ("." * round(scale * bar.start)).ljust(round(scale * (bar.start + bar.mean)), sign),
            ]
            for bar, sign in [*((bar, "#") for bar in timing.required), (timing.available, "=")]
        ]
        margin = timing.with_unit(timing.margin)
        title = f"{self.name} runs out of time with {figure(timing.hep)}. Its margin is {margin}."
        return TextTable(title, ["Time", "Mean", "5 to 95 %", "Timeline"], rows)
