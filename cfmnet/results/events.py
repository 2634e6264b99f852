"""The human failure events of a study, their combinations, and the cut sets that hold them."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from ..core.figures import OVER_MEDIAN, figure, percent, without_empty_columns
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.wording import option
from ..formats.yaml_writer import dump_yaml
from ..inference.uncertainty import Uncertainty, from_percentiles, spread_keys, together_keys
from ..risk.cut_sets import Requantified
from ..risk.joint_heps import Joint, joint_hep
from ..study.evaluation import Evaluation, TaskResult
from ..study.events import NOTABLE_ERROR, EventResult
from ..study.levels import order_warnings
from ..views.text import Block, Grid, Lines
from .result import Result, spread_cells, spread_header
from .totals import total_blocks, total_keys
from .verification import Verification

if TYPE_CHECKING:
    import pandas as pd

_IN_SKELETON = 3
_MOST_IN_DETAIL = 15
"""With more events or combinations than this, a text that has the totals leaves out their tables."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StudyResult(Result):
    """Each event's probability with its uncertainty, each task's HEP, and each combination's joint HEP.

    `Study.evaluate` returns it. `print` gives the command's text, and `to_dict` its JSON.

    Attributes:
        events: A DataFrame with a row for each event: its `mean`, its percentiles, and `hep` at the parameters' means.
            `p95_over_median` is a PRA's error factor, and `error_factor` is sqrt(p95 / p05).
        tasks: A DataFrame with a row for each task: its `own` HEP, and its `hep` after dependence and recovery.
        combinations: A DataFrame with a row for each combination: its `joint` HEP, and the term that decided it.
        cut_sets: The totals `before` and `after` dependence, and the combinations in the cut sets; None without any.
        importance: A DataFrame of each event's `fussell_vesely`, `raw` and `significant`; None without cut sets.
        verified: By event, pgmpy's `hep` and who it is `by`, or the `reason` why there is none; None without `verify`.
        notes: What the figures rest on.
        warnings: What may make the figures wrong.
        files: The paths of the files that were written.
    """

    _title: str
    _evaluation: Evaluation
    _events: dict[str, EventResult]
    _combinations: dict[str, Joint]
    _cut_sets: Requantified | None = None
    _verified: dict[str, Verification] | None = None

    @classmethod
    def _of(cls, title: str, evaluation: Evaluation, chosen: Sequence[str], notes: list[Note]) -> "StudyResult":
        """The events that are `chosen` and the combinations among them, or else all of the study."""
        study = evaluation.study
        names = chosen or list(study.spec.events)
        tasks = [name for name in study.behind(chosen) if name in study.tasks] if chosen else list(study.tasks)
        combined = [
            name
            for name, combination in study.combinations.items()
            if not chosen or set(combination.events) <= set(chosen)
        ]
        study.require(tasks, names, combined)
        events = {name: evaluation.event(name) for name in steps("Events", names)}
        combinations = {name: joint_hep(evaluation, name) for name in steps("Combinations", combined)}
        warnings = [warning for name in tasks for warning in study.tasks[name].warnings()]
        warnings += [warning for name in combined for warning in order_warnings(study, name)]
        notes = [
            *notes,
            *evaluation.notes_on_tasks(tasks),
            *(note for event in events.values() for note in event.notes),
            *(note.about(name) for name, joint in combinations.items() for note in joint.notes),
        ]
        if unused := set(tasks).difference(study.behind(names)):
            problem = f"No event contains these tasks: {listed(task for task in tasks if task in unused)}."
            notes.append(Note(Topic.UNFINISHED, problem))
        return cls(
            _notes=notes,
            _warnings=[*warnings, *(warning for event in events.values() for warning in event.warnings)],
            _title=title,
            _evaluation=evaluation,
            _events=events,
            _combinations=combinations,
        )

    def _with(self, cut_sets: Requantified) -> "StudyResult":
        notes, warnings = [*self._notes, *cut_sets.notes], [*self._warnings, *cut_sets.warnings]
        return replace(self, _notes=notes, _warnings=warnings, _cut_sets=cut_sets)

    @property
    def events(self) -> "pd.DataFrame":
        """One row an event, with the columns of the JSON key `events`."""
        return _frame({name: self._event_keys(event) for name, event in self._events.items()}, "event")

    @property
    def tasks(self) -> "pd.DataFrame":
        """One row a task, with the columns of the JSON key `tasks`."""
        return _frame({name: self._task_keys(name) for name in self._tasks}, "task")

    @property
    def combinations(self) -> "pd.DataFrame":
        """One row a combination, with the columns of the JSON key `combinations`."""
        return _frame({name: _combination_keys(joint) for name, joint in self._combinations.items()}, "combination")

    @property
    def cut_sets(self) -> dict[str, Any] | None:
        """The JSON key `cut_sets`, if any were given: `before`, `after`, `combinations` and more."""
        return total_keys(self._cut_sets) | {"skeleton": self._skeleton()} if self._cut_sets else None

    @property
    def importance(self) -> "pd.DataFrame | None":
        """One row an event, the significant ones first; None without cut sets."""
        if not self._cut_sets:
            return None
        return _frame({row.event: row._asdict() for row in self._cut_sets.importance}, "event").drop(columns="event")

    @property
    def verified(self) -> dict[str, dict[str, Any]] | None:
        """The JSON key `verified`, if a second opinion was asked for."""
        if self._verified is None:
            return None
        return {name: verification.keys() for name, verification in self._verified.items()}

    def _skeleton(self, most: int | None = None) -> str:
        """The combinations that are still to be assessed, as YAML."""
        spec = self._evaluation.study.spec
        taken = [*spec.tasks, *spec.events, *spec.combinations]
        entries = self._cut_sets.skeleton(taken, most) if self._cut_sets else {}
        return dump_yaml({"combinations": entries}, block_depth=2)

    @cached_property
    def _tasks(self) -> dict[str, TaskResult]:
        """Also those behind no chosen event, as far as they are filled in. So they wait until they are asked for."""
        tasks = {}
        for name in steps("Tasks", list(self._evaluation.study.tasks)):
            with contextlib.suppress(InputError):
                tasks[name] = self._evaluation.task(name)
        return tasks

    def _event_keys(self, event: EventResult) -> dict[str, Any]:
        spread: Uncertainty = event.spread
        mean = spread.mean
        if spread.p05 is None and self._evaluation.study.is_uncertain:
            # Where some events have percentiles, a program may count on all having them.
            spread = from_percentiles(mean, [mean] * 3, p05_together=mean, p95_together=mean)
        return (
            {"mean": mean, "hep": event.hep, **spread_keys(spread), "sum": event.sum}
            | together_keys(spread)
            | {"shares": event.shares, "mean_error": event.mean_error, "floored": event.floored}
            | {"p95_over_median": spread.p95_over_median}
        )

    def _task_keys(self, name: str) -> dict[str, Any]:
        # A program may count on every task having a `margin`.
        return self._tasks[name]._asdict() | {"margin": None} | self._evaluation.study.tasks[name].type.json_keys()

    def _keys(self) -> dict[str, Any]:
        return {
            "events": {name: self._event_keys(result) for name, result in self._events.items()},
            "tasks": {name: self._task_keys(name) for name in self._tasks},
            "combinations": {name: _combination_keys(result) for name, result in self._combinations.items()},
            **({"cut_sets": self.cut_sets} if self._cut_sets else {}),
            **({} if self._verified is None else {"verified": self.verified}),
            "output": self._output,
        }

    def _blocks(self) -> Iterator[Block]:
        yield self._title
        if self._cut_sets:
            yield from total_blocks(self._cut_sets)
        if self._cut_sets and max(len(self._events), len(self._combinations)) > _MOST_IN_DETAIL:
            yield f"For an event's percentiles and tasks, name it with {option('event')}."
        else:
            yield from self._event_blocks()
        if self._cut_sets and (unnamed := sum(not combination.combination for combination in self._cut_sets.open)):
            rest = f" ({option('skeleton')} writes all {unnamed:,})" if unnamed > _IN_SKELETON else ""
            yield f"Add these to the study, put each one's events in the order of time, and fill in the levels{rest}:"
            yield Lines(self._skeleton(_IN_SKELETON).splitlines())

    def _event_blocks(self) -> Iterator[Block]:
        rows = [
            [
                name,
                figure(result.spread.mean),
                _error(result),
                *spread_cells(result.spread),
                figure(result.hep),
                figure(result.sum),
            ]
            for name, result in self._events.items()
        ]
        yield _grid(["Event", "Mean", "Its error", *spread_header(OVER_MEDIAN), "At the means", "Plain sum"], rows)
        tasks = {task: self._evaluation.task(task) for event in self._events.values() for task in event.shares}
        shares = [
            [name, task, *_task_cells(tasks[task]), percent(share)]
            for name, event in self._events.items()
            for task, share in event.shares.items()
        ]
        steps_to_hep = ["Own HEP", "If the earlier fails", "Non-recovery", "Task's HEP"]
        yield _grid(["Event", "Task", *steps_to_hep, "Has failed, given the event"], shares)
        for task in tasks:
            if table := self._evaluation.study.tasks[task].type.text_table():
                yield Lines([table.title, Lines([_grid(table.header, table.rows)], indented=True)])
        if self._combinations:
            header = ["Combination", "Events", "Independent", "Joint HEP", "Multiplier", "Decided by"]
            yield Grid(header, [[name, *_combination_cells(result)] for name, result in self._combinations.items()])


def _frame(rows: Mapping[str, dict[str, Any]], name: str) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(list(rows.values()), index=list(rows)).rename_axis(name)


def _grid(header: list[str], rows: list[list[str]]) -> Grid:
    return Grid(*without_empty_columns(header, rows))


def _error(event: EventResult) -> str:
    is_notable = event.mean_error > NOTABLE_ERROR * event.spread.mean
    return percent(event.mean_error / event.spread.mean) if is_notable else "-"


def _task_cells(task: TaskResult) -> list[str]:
    is_plain = task.conditional is None and task.non_recovery == 1
    return [
        "-" if is_plain else figure(task.own),
        figure(task.conditional, 4),
        "-" if task.non_recovery == 1 else figure(task.non_recovery),
        figure(task.hep),
    ]


def _combination_keys(joint: Joint) -> dict[str, Any]:
    return {
        "events": list(joint.combination.events),
        "levels": joint.combination.levels(),
        "independent": joint.independent,
        "conditional": joint.conditional,
        "joint": joint.joint,
        "multiplier": joint.multiplier,
        "floored": joint.decided_by == "minimum",
        "decided_by": joint.decided_by,
        "terms": joint.terms,
        "how": joint.how,
    }


def _combination_cells(joint: Joint) -> list[str]:
    first, *later = joint.combination.events
    events = [first, *(f"{event} ({level})" for event, level in zip(later, joint.combination.levels(), strict=True))]
    return [
        ", ".join(events),
        *map(figure, (joint.independent, joint.joint, joint.multiplier)),
        joint.reason,
    ]
