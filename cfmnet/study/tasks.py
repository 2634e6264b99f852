"""One task, checked: its model and answers or its own HEP, its recovery, and its dependence."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from ..core.answers import Answers, Unsure
from ..core.distributions import Distribution, Point
from ..core.errors import InputError, KeyedError, KeyPath, under
from ..core.estimates import distribution_of
from ..core.names import Names
from ..core.network import Network
from ..core.parameters import MARKS
from ..core.schema import Entry, Parameter, Spec
from ..inference import queries
from ..inference.engine import Engine
from .schema import Level, TaskSpec
from .timing import Timing, read_times

Heps = TypeVar("Heps", float, np.ndarray)
DEPENDENCE: Mapping[Level, float] = {"zero": 0.0, "low": 1 / 20, "moderate": 1 / 7, "high": 1 / 2, "complete": 1.0}
"""THERP's (1 + 19p) / 20 and its like are p + (1 - p) d: after the earlier failure, a success is lost with d."""


def conditional(hep: Heps, level: Level) -> Heps:
    """THERP's HEP after an earlier failure."""
    return hep + (1 - hep) * DEPENDENCE[level]


class TaskModel(NamedTuple):
    """A task's model, as the reader of files hands it over."""

    name: str
    spec: Spec
    engine: Engine
    saved: Mapping[str, Entry] = {}
    """The answers in the task's assessment."""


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
    model: TaskModel | None = None
    answers: Answers = field(default_factory=dict)
    justifications: Mapping[str, str] = field(default_factory=dict)
    given_at: Mapping[str, KeyPath] = field(default_factory=dict)
    """Where each answer or justification stands under the task."""
    hep: Distribution | None = None
    timing: Timing | None = None
    recovery: Recovery | None = None
    earlier: str | None = None

    @property
    def own(self) -> Distribution | None:
        """The HEP of a task without a model."""
        return Point(self.timing.hep) if self.timing else self.hep

    @property
    def fingerprint(self) -> Hashable:
        """Equal for two tasks that give the same figures and notes."""
        numbers = {"model", "hep", "error_factor", "family", "time", "recovery", "non_recovery", "depends_on"}
        network = self.model and self.model.engine.network
        return self.name, network, frozenset(self.answers.items()), self.spec.model_dump_json(include=numbers)

    def require_numbers(self) -> None:
        """Refuse a task that is not filled in far enough to have a HEP."""
        if self.model:
            queries.with_defaults(self.model.engine.network, self.answers)
        elif self.spec.time and not self.timing:
            raise KeyedError(f"{self.name} needs both the time 'available' and each time 'required'.", path=("time",))
        elif not (self.hep or self.timing):
            raise InputError(f"Give {self.name} a 'model' with its answers, an 'assessment', a 'hep' or a 'time'.")

    def caveats(self) -> Iterator[str]:
        """For each of its own figures that is marked as a placeholder or as doubtful: a note."""
        for word in ("hep", "recovery", "non_recovery"):
            for mark, what in MARKS.items():
                if why := getattr(getattr(self.spec, word), mark, None):
                    yield f"Its '{word}' is {what}: {why}"


def check_task(name: str, spec: TaskSpec, model: TaskModel | None, tasks: Names) -> Task:
    """`tasks` has the names of all tasks of the study."""
    has_hep = spec.hep is not None or spec.error_factor or spec.family
    ways = [way for way, given in (("a model", model), ("a HEP of its own", has_hep), ("a time", spec.time)) if given]
    if len(ways) > 1:
        raise InputError(f"{name} has both {ways[0]} and {ways[1]}.", "Keep one, or make it two tasks.")
    if not model and (spec.evidence or spec.answers or spec.target):
        raise InputError(f"{name} has answers or a target, but no 'model'.", "Name the model, or remove them.")
    with under("depends_on", "task"):
        earlier = tasks.name(spec.depends_on.task) if spec.depends_on else None
    with under("time"):
        timing = read_times(spec.time) if spec.time else None
    answers = _Answers(model.engine.network, spec, model.saved) if model else None
    return Task(
        name,
        spec,
        model,
        answers.states if answers else {},
        answers.justifications if answers else {},
        answers.given_at if answers else {},
        _own_hep(name, spec),
        timing,
        _recovery(name, spec),
        earlier,
    )


class _Answers:
    """Those in a task's assessment, under its `evidence` and under its `answers`, as one set."""

    def __init__(self, network: Network, spec: TaskSpec, saved: Mapping[str, Entry]) -> None:
        self._network = network
        self.states: dict[str, int | Unsure] = {}
        self.justifications: dict[str, str] = {}
        self.given_at: dict[str, KeyPath] = {}
        for typed, entry in saved.items():
            self._add(("assessment",), typed, entry.state, entry.justification)
        for typed, state in spec.evidence.items():
            self._add(("evidence", typed), typed, state, None)
        for typed, entry in spec.answers.items():
            self._add(("answers", typed), typed, entry.state, entry.justification)

    def _add(self, path: KeyPath, typed: str, state: object, justification: str | None) -> None:
        with under(*path):
            node = queries.answerable(self._network, typed)
            for answer in queries.read_evidence(self._network, {node: state}).values():
                if node == self._network.failure[0]:
                    raise InputError("The target cannot be evidence.", "Remove it.")
                if self.states.setdefault(node, answer) != answer:
                    raise InputError(f"{node} has another answer under '{self.given_at[node][0]}'.", "Keep one.")
            if justification and self.justifications.setdefault(node, justification) != justification:
                raise InputError(f"{node} has another justification under '{self.given_at[node][0]}'.", "Keep one.")
            self.given_at[node] = path


def _own_hep(name: str, spec: TaskSpec) -> Distribution | None:
    if spec.family and not spec.error_factor:
        raise KeyedError(f"{name} has a 'family' but no 'error_factor'.", "Add one.", path=("family",))
    if not spec.error_factor:
        return None if spec.hep is None else _chance(name, "hep", spec.hep)
    if not isinstance(spec.hep, float):
        raise KeyedError(
            "An 'error_factor' goes with a plain number under 'hep'.", f"Give {name} one.", path=("error_factor",)
        )
    if not 0 < spec.hep < 1:
        return Point(spec.hep)
    return _chance(name, "error_factor", Parameter(mean=spec.hep, error_factor=spec.error_factor, family=spec.family))


def _recovery(name: str, spec: TaskSpec) -> Recovery | None:
    if spec.recovery is not None and spec.non_recovery is not None:
        raise KeyedError(
            f"{name} has both 'recovery' and 'non_recovery', and one is 1 less the other.",
            "Keep one.",
            path=("non_recovery",),
        )
    if spec.non_recovery is not None:
        return Recovery(_chance(name, "non_recovery", spec.non_recovery), "non_recovery")
    return Recovery(_chance(name, "recovery", spec.recovery), "recovery") if spec.recovery else None


def _chance(task: str, word: str, given: float | Parameter) -> Distribution:
    with under(word):
        return (
            _fitted(f"The {word} of {task}", given.model_dump_json()) if isinstance(given, Parameter) else Point(given)
        )


@lru_cache(maxsize=4096)
def _fitted(name: str, parameter: str) -> Distribution:
    """Fitting takes milliseconds, and an edited study reads all of its tasks again."""
    return distribution_of(name, Parameter.model_validate_json(parameter))
