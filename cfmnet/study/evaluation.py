"""A study's figures. Each is worked out when it is first asked for, and kept while what lies behind it stays."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from ..core.graphs import connected
from ..core.names import listed
from ..core.notes import Note
from ..inference import assessing
from ..inference.uncertainty import check_sampling
from .answers import Change
from .chances import its_figure, unstated_family_notes
from .checked import CheckedStudy
from .events import EventResult, all_happen, evaluate_event, event_mean
from .kept import Kept
from .network import FAILS, Subnetwork
from .tasks import Task, conditional

T = TypeVar("T")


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

    def __init__(self, study: CheckedStudy, samples: int, seed: int, kept: Kept) -> None:
        check_sampling(samples, seed)
        self.study, self.samples, self.seed, self.kept = study, samples, seed, kept
        self._fingerprints: dict[str, Hashable] = {}
        self._ties: dict[str, set[str]] = {}
        self._events: dict[str, EventResult] = {}
        self._means: dict[str, float] = {}
        self._groups: dict[frozenset[str], list[tuple[str, ...]]] = {}
        self._means_after: dict[tuple[str, tuple[Change, ...]], float] = {}
        self._together: dict[tuple[str, ...], float] = {}

    def fingerprint(self, name: str) -> Hashable:
        """Of a task or an event. An unchanged one is the same object as before, which is quick to compare."""
        if name not in self._fingerprints:
            fingerprint = self.study.fingerprint(name)
            self._fingerprints[name] = self.kept.latest(("fingerprint", name), fingerprint, lambda: fingerprint)
        return self._fingerprints[name]

    def task(self, name: str) -> TaskResult:
        """A task's HEP at each step."""
        return self._once("task", [name], lambda: self._task(self.study.tasks[name]))

    def event(self, name: str) -> EventResult:
        """An event with its uncertainty."""
        if name not in self._events:
            draws = self.samples, self.seed
            self._events[name] = self._once(("event", draws), [name], lambda: evaluate_event(self.study, name, *draws))
        return self._events[name]

    def mean(self, name: str) -> float:
        """An event's mean. Nothing is drawn for an interval that has not been asked for."""
        if name not in self._means:
            draws = self.samples, self.seed
            event = self._kept_event(name)
            self._means[name] = (
                event.spread.mean
                if event
                else self._once(("mean", draws), [name], lambda: event_mean(self.study, name, *draws))
            )
        return self._means[name]

    def mean_after(self, event: str, changes: tuple[Change, ...]) -> float:
        """The mean that an event's tasks give it under other answers, also where it is put at a figure."""
        if (event, changes) not in self._means_after:
            study = self.study.with_answers({(change.task, change.node): change.answer for change in changes})
            self._means_after[event, changes] = self.of(study.with_figures({event: None})).mean(event)
        return self._means_after[event, changes]

    def of(self, study: CheckedStudy) -> "Evaluation":
        """Of a changed study, with the same draws and all the figures that still hold."""
        return Evaluation(study, self.samples, self.seed, self.kept)

    def with_figures(self, figures: Mapping[str, float | None]) -> "Evaluation":
        """Of the study with these events at these probabilities, which hold in the events that contain them."""
        return self.of(self.study.with_figures(figures))

    def at_means(self, events: Iterable[str], means: Mapping[str, float] = {}) -> float:
        """The probability that all of these events happen, at the parameters' means.

        An event with another mean, from `means` or from a what-if, keeps what it shares with the others. So a higher
        mean never lowers the result.
        """
        events = frozenset(events)
        together = math.prod([self._moved(group, means) for group in self._tied_groups(events)])
        if not self.study.figures:
            return together
        moved = {event: means.get(event, self.mean(event)) for event in events}
        tied = [group for group in self._without_figures._tied_groups(events) if len(group) > 1]
        alone = events.difference(*tied)
        with_ties = math.prod(self._without_figures._moved(group, moved) for group in tied)
        return max(together, with_ties * math.prod(self._moved((event,), means) for event in alone))

    def are_tied(self, first: Sequence[str], second: Sequence[str]) -> bool:
        """Whether any of the first events has a task or an open shared node in common with any of the second."""
        groups = self._tied_groups(frozenset([*first, *second]))
        return any(not set(group).isdisjoint(first) and not set(group).isdisjoint(second) for group in groups)

    def notes_on_task(self, name: str) -> list[Note]:
        """What a task's HEP rests on."""
        task = self.study.tasks[name]
        return [*self._model_notes(task), *task.notes(), *self.family_notes(name)]

    def family_notes(self, name: str) -> list[Note]:
        """On a task's figures that are read as betas for want of a family, where a lognormal would differ."""
        task = self.study.tasks[name]
        recovery = {its_figure(word): getattr(task.spec, word) for word in ("recovery", "non_recovery")}
        return self.kept.once(
            ("family", task.fingerprint),
            lambda: unstated_family_notes({**task.type.estimates(task.model, task.answers), **recovery}),
        )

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
        notes = self.kept.once(key, lambda: assessing.notes_with_data(engine, task.answers))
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

    @cached_property
    def _without_figures(self) -> "Evaluation":
        return self.with_figures(dict.fromkeys(self.study.figures))

    def _moved(self, group: tuple[str, ...], means: Mapping[str, float]) -> float:
        """A lower mean keeps a share of an event's failures. A higher one adds failures of its own."""
        for event in group if means else ():
            if event in means and (mean := means[event]) != (present := self.mean(event)):
                others = {other: means[other] for other in group if other in means and other != event}
                as_it_is = self._moved(group, others) if others else self._all_happen(group)
                if mean < present:
                    return mean / present * as_it_is
                added = (mean - present) / (1 - present)
                rest = self._tied_groups(frozenset(group) - {event}) if group[1:] else ()
                without = math.prod([self._moved(part, others) for part in rest])
                return (1 - added) * as_it_is + added * without
        return self._all_happen(group)

    def _all_happen(self, events: tuple[str, ...]) -> float:
        if events not in self._together:
            alone = self._kept_event(events[0]) if len(events) == 1 else None
            self._together[events] = (
                alone.hep if alone else self._once("all", events, lambda: all_happen(self.study, events))
            )
        return self._together[events]

    def _tied_groups(self, events: frozenset[str]) -> list[tuple[str, ...]]:
        """The events, split into sets that have no task and no open shared node in common."""
        if events not in self._groups:
            for event in events.difference(self._ties):
                self._ties[event] = self.study.ties(event)
            ordered = sorted(events)
            ties = [self._ties[event] for event in ordered]
            are_apart = sum(map(len, ties)) == len(set().union(*ties))
            groups = [[i] for i in range(len(ties))] if are_apart else connected(ties)
            self._groups[events] = [tuple(ordered[i] for i in group) for group in groups]
        return self._groups[events]

    def _kept_event(self, name: str) -> EventResult | None:
        event: EventResult | None = self.kept.known(self._key(("event", (self.samples, self.seed)), [name]))
        return event

    def _once(self, what: Hashable, names: Sequence[str], work: Callable[[], T]) -> T:
        return self.kept.once(self._key(what, names), work)

    def _key(self, what: Hashable, names: Sequence[str]) -> Hashable:
        return what, *names, *map(self.fingerprint, names)
