"""A study's figures. Each is worked out when it is first asked for, and kept while what lies behind it stays."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from ..core.graphs import reach
from ..core.names import listed
from ..core.notes import Note
from ..inference import assessing
from ..inference.uncertainty import check_sampling
from .checked import CheckedStudy
from .events import EventResult, all_happen, evaluate_event
from .network import FAILS, Subnetwork
from .tasks import Task, conditional

T = TypeVar("T")
_MOST_KEPT = 50_000
_SHARED = "#shared"


class TaskResult(NamedTuple):
    """One task, at the parameters' means. A model that has learned gives its posterior mean."""

    hep: float
    """After dependence and recovery."""
    own: float
    """Before both."""
    conditional: float | None
    """Before recovery, given that the task on which it depends has failed."""
    non_recovery: float


class Evaluation:
    """`kept` may come from an earlier version of the study."""

    def __init__(self, study: CheckedStudy, samples: int, seed: int, kept: dict[Hashable, Any]) -> None:
        check_sampling(samples, seed)
        self.study, self.samples, self.seed, self._kept = study, samples, seed, kept
        self._fingerprints: dict[str, Hashable] = {}
        self._ties: dict[str, set[str]] = {}
        self._together: dict[tuple[str, ...], float] = {}

    def task(self, name: str) -> TaskResult:
        """A task's HEP at each step."""
        return self._once("task", [name], lambda: self._task(self.study.tasks[name]))

    def event(self, name: str) -> EventResult:
        """An event with its uncertainty."""
        draws = self.samples, self.seed
        return self._once(("event", draws), [name], lambda: evaluate_event(self.study, name, *draws))

    def at_means(self, events: Iterable[str]) -> float:
        """The probability that all of these events happen, at the parameters' means."""
        return math.prod(map(self._all_happen, self._tied_groups(sorted(events))))

    def notes_on_task(self, name: str) -> list[Note]:
        """What a task's HEP rests on."""
        task = self.study.tasks[name]
        return [*self._model_notes(task), *task.notes()]

    def notes_on_tasks(self, tasks: Iterable[str]) -> list[Note]:
        """The same under the tasks' names. Tasks with the same note share it."""
        having: dict[Note, list[str]] = {}
        for name in tasks:
            for note in self.notes_on_task(name):
                having.setdefault(note, []).append(name)
        return [note.about(listed(names, 4)) for note, names in having.items()]

    def _model_notes(self, task: Task) -> list[Note]:
        if not task.model:
            return []
        engine = task.model.engine
        key = engine.network, frozenset(task.answers.items())
        notes = self._remembered(key, lambda: assessing.notes_with_data(engine, task.answers))
        equation = engine.network.method.equation
        capped = task.recovery and equation and equation.recovery_note({**engine.network.assumed, **task.answers})
        return [*notes, capped] if capped else notes

    def _task(self, task: Task) -> TaskResult:
        subnetwork = Subnetwork(self.study, [task.name])
        (engine, known), (node, failure) = subnetwork.settled(), subnetwork.own_failure[task.name]
        chances = engine.posterior((task.name,), known)[FAILS], engine.posterior((node,), known)[failure]
        # Only rounding noise lies past 15 digits.
        hep, own_hep = (float(f"{p:.15g}") for p in chances)
        after = conditional(own_hep, task.spec.depends_on.level) if task.spec.depends_on else None
        return TaskResult(hep, own_hep, after, task.recovery.factor if task.recovery else 1.0)

    def _all_happen(self, events: tuple[str, ...]) -> float:
        if events not in self._together:
            self._together[events] = self._once("all", events, lambda: all_happen(self.study, events))
        return self._together[events]

    def _tied_groups(self, events: Sequence[str]) -> Iterable[tuple[str, ...]]:
        """The events, split into sets that have no task and no open shared node in common."""
        for event in (event for event in events if event not in self._ties):
            behind = self.study.behind([event])
            self._ties[event] = {*behind, *([_SHARED] if any(map(self.study.open_shared, behind)) else [])}
        tied = {event: [other for other in events if self._ties[event] & self._ties[other]] for event in events}
        return dict.fromkeys(tuple(sorted(reach(tied, [event]))) for event in events)

    def _once(self, what: Hashable, names: Sequence[str], work: Callable[[], T]) -> T:
        for name in (name for name in names if name not in self._fingerprints):
            self._fingerprints[name] = self.study.fingerprint([name])
        return self._remembered((what, *names, *map(self._fingerprints.__getitem__, names)), work)

    def _remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        if key not in self._kept:
            if len(self._kept) >= _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
            self._kept[key] = work()
        result: T = self._kept[key]
        return result
