"""One task, checked: its type, its answers, its recovery, and its dependence."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..core.answers import Answers
from ..core.distributions import Distribution
from ..core.errors import InputError, KeyedError, under
from ..core.names import Names
from ..core.notes import Note, Topic
from .chances import FIGURES, caveats, read_chance
from .schema import Level, TaskSpec
from .sharing import Sharer
from .task_types import TASK_TYPES
from .task_types.task_type import TaskModel, TaskType

Heps = TypeVar("Heps", float, np.ndarray)
DEPENDENCE: Mapping[Level, float] = {"zero": 0.0, "low": 1 / 20, "moderate": 1 / 7, "high": 1 / 2, "complete": 1.0}
"""THERP's (1 + 19p) / 20 and its like are p + (1 - p) d: after the earlier failure, a success is lost with d."""
_PROSE: Any = {"text": True, "source": True, "justification": True, "answers": {"__all__": {"justification"}}}
"""The keys that move no figure, so that the desk need not work an event out again while they are typed."""


def conditional(hep: Heps, level: Level) -> Heps:
    """THERP's HEP after an earlier failure. THERP also lowers the HEP after a success, which cfmnet does not."""
    return hep + (1 - hep) * DEPENDENCE[level]


class Recovery(NamedTuple):
    """The chance of recovery, or of none, whichever the file gives."""

    chance: Distribution
    word: str
    """Its key in the file: `recovery` or `non_recovery`."""

    @property
    def factor(self) -> float:
        """What multiplies the HEP."""
        return float(f"{1 - self.chance.mean:.15g}") if self.word == "recovery" else self.chance.mean


@dataclass(frozen=True, eq=False)
class Task:
    """Answers go by the model's own names for its nodes."""

    name: str
    spec: TaskSpec
    type: TaskType
    model: TaskModel | None
    """With the shared definitions in force."""
    answers: Answers
    """Its own, with those that other tasks give to shared nodes and those of a what-if."""
    justifications: Mapping[str, str]
    recovery: Recovery | None
    earlier: str | None
    sharer: Sharer | None = None

    @cached_property
    def fingerprint(self) -> Hashable:
        """Equal for two tasks that give the same figures and notes. Every key counts, unless it is known as prose."""
        network = self.model and self.model.engine.network
        return self.name, network, frozenset(self.answers.items()), self.spec.model_dump_json(exclude=_PROSE)

    def require_numbers(self) -> None:
        """Refuse a task that is not filled in far enough to have a HEP."""
        self.type.require_numbers(self.answers)
        if not (self.model or self.type.hep):
            *others, last = (task_type.asked_for for task_type in TASK_TYPES)
            raise InputError(f"Give {self.name} {', '.join(others)} or {last}.")

    def notes(self) -> Iterator[Note]:
        """What its own figures rest on."""
        yield from self.sharer.notes() if self.sharer else ()
        yield from self.type.notes()
        yield from caveats("recovery", self.spec.recovery)
        yield from caveats("non_recovery", self.spec.non_recovery)

    def warnings(self) -> list[Note]:
        """What makes its HEP doubtful, under its name."""
        unheard = self.sharer.warnings(self.answers) if self.sharer else ()
        return [warning.about(self.name) for warning in (*self.type.warnings(), *self._recovery_warnings(), *unheard)]

    def why_zero(self, *, on_a_page: bool = False) -> str:
        """Completes "The task has ...", where its HEP is exactly 0."""
        if self.recovery and self.recovery.factor == 0:
            called = FIGURES[self.recovery.word] if on_a_page else f"'{self.recovery.word}'"
            return f"a {called} of {self.recovery.chance.mean:g}"
        return self.type.why_zero()

    def _recovery_warnings(self) -> Iterator[Note]:
        if self.recovery and self.recovery.factor < 1 and (why := self.type.why_infeasible(self.model, self.answers)):
            otherwise = "or keep it for a task that holds only the failures that can be made good."
            yield Note(
                Topic.INFEASIBLE,
                f"A recovery multiplies the HEP by {self.recovery.factor:.3g}, but {why}. An action without the time "
                "for it cannot be recovered, nor can one that is otherwise not feasible.",
                f"Remove '{self.recovery.word}', {otherwise}",
                page_fix=f"Clear the recovery, {otherwise}",
            )


def check_task(name: str, spec: TaskSpec, model: TaskModel | None, sharer: Sharer | None, tasks: Names) -> Task:
    """`tasks` has the names of all tasks of the study."""
    selected = [task_type for task_type in TASK_TYPES if task_type.is_selected(spec)]
    if len(selected) > 1:
        raise InputError(
            f"{name} has both {selected[0].noun} and {selected[1].noun}.", "Keep one, or make it two tasks."
        )
    for other in TASK_TYPES:
        if other not in selected:
            other.refuse_stray_keys(name, spec)
    with under("depends_on", "task"):
        earlier = tasks.name(spec.depends_on.task) if spec.depends_on else None
    model = sharer.followed(model) if model and sharer else None
    typed = (selected[0] if selected else TaskType)(name, spec, model)
    return Task(name, spec, typed, model, typed.answers, typed.justifications, _recovery(name, spec), earlier, sharer)


def _recovery(name: str, spec: TaskSpec) -> Recovery | None:
    if spec.recovery is not None and spec.non_recovery is not None:
        raise KeyedError(
            f"{name} has both 'recovery' and 'non_recovery', and one is 1 less the other.",
            "Keep one.",
            path=("non_recovery",),
        )
    if spec.non_recovery is not None:
        return Recovery(read_chance(name, "non_recovery", spec.non_recovery), "non_recovery")
    return Recovery(read_chance(name, "recovery", spec.recovery), "recovery") if spec.recovery else None
