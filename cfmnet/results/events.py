"""The human failure events of a study."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.figures import figure, percent
from ..inference.uncertainty import spread_keys, together_keys
from ..study.events import EventResult
from ..views.text import Block, Grid
from .result import SPREAD_HEADER, Result, spread_cells

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StudyResult(Result):
    """Each event's probability with its uncertainty, and each task's HEP."""

    _title: str
    _events: dict[str, EventResult]
    _tasks: dict[str, float]

    @property
    def events(self) -> "pd.DataFrame":
        """One row an event, with the columns of the JSON key `events`."""
        return self._frame("events").rename_axis("event")

    @property
    def tasks(self) -> "pd.DataFrame":
        """One row a task, with the columns of the JSON key `tasks`."""
        return self._frame("tasks").rename_axis("task")

    def _frame(self, word: str) -> "pd.DataFrame":
        import pandas as pd

        rows = self._keys()[word]
        return pd.DataFrame(list(rows.values()), index=list(rows))

    def _keys(self) -> dict[str, Any]:
        events = {
            name: {"mean": event.spread.mean, "hep": event.hep, **spread_keys(event.spread), "sum": event.sum}
            | together_keys(event.spread)
            | {"shares": event.shares, "mean_error": event.mean_error, "floored": event.floored}
            for name, event in self._events.items()
        }
        return {"events": events, "tasks": {task: {"hep": hep} for task, hep in self._tasks.items()}}

    def _blocks(self) -> Iterator[Block]:
        yield self._title
        rows = [
            [name, figure(event.spread.mean), *spread_cells(event.spread), figure(event.hep), figure(event.sum)]
            for name, event in self._events.items()
        ]
        yield Grid(["Event", "Mean", *SPREAD_HEADER, "At the means", "Plain sum"], rows)
        shares = [
            [name, task, figure(self._tasks[task]), percent(share)]
            for name, event in self._events.items()
            for task, share in event.shares.items()
        ]
        yield Grid(["Event", "Task", "Task's HEP", "Has failed, given the event"], shares)
