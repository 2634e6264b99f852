"""What every type of task can do."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from ...core.answers import Answers
from ...core.distributions import Distribution
from ...core.errors import KeyPath
from ...core.notes import Note
from ...core.schema import Entry, Parameter, Part, Spec
from ...inference.engine import Engine

if TYPE_CHECKING:
    from ..checked import CheckedStudy


class TaskModel(NamedTuple):
    """A task's model, as the reader of files hands it over."""

    name: str
    spec: Spec
    engine: Engine
    saved: Mapping[str, Entry] = {}
    """The answers in the task's assessment."""
    causes: Mapping[str, tuple[str, ...]] = {}
    """The expanded structure, as each node's parents."""


class TextTable(NamedTuple):
    """What the command prints of a task, below the table of all tasks."""

    title: str
    header: list[str]
    rows: list[list[str]]


class TaskType:
    """How one task gets its HEP before dependence and recovery. This class itself is a task with no type yet.

    A type reads and checks its keys in `__init__`, and lets pass what is only not filled in yet.
    """

    key: ClassVar[str] = ""
    """The key of a task that selects this type."""
    Keys: ClassVar[type[Part]] = Part
    """All its keys. They become keys of the study format."""
    noun: ClassVar[str]
    """Completes "The task has ..."."""
    asked_for: ClassVar[str]
    """Completes "Give the task ..."."""
    lacking: ClassVar[str] = "Its HEP is missing."
    """What a form says while the task has no HEP."""
    point_value: ClassVar[str] = ""
    """What a note calls the HEP, if the type works it out without any uncertainty."""

    hep: Distribution | None = None
    """Once it is filled in. A type with a model leaves the HEP to the model's network."""
    answers: Answers = {}
    justifications: Mapping[str, str] = {}
    given_at: Mapping[str, KeyPath] = {}
    """Where each answer or justification stands under the task."""

    def __init__(self, name: str, keys: Any, model: TaskModel | None) -> None:
        self.name = name

    @classmethod
    def is_selected(cls, keys: Any) -> bool:
        """Whether a task is of this type."""
        return any(getattr(keys, word) is not None for word in cls.Keys.model_fields)

    @classmethod
    def refuse_stray_keys(cls, name: str, keys: Any) -> None:
        """For a task of another type: refuse those of this type's keys that do not select it."""

    @classmethod
    def event_warnings(cls, study: "CheckedStudy", event: str, tasks: Sequence[str]) -> Iterable[Note]:
        """What is doubtful in an event that has these tasks of this type."""
        return ()

    def require_numbers(self, answers: Answers) -> None:
        """Refuse a task that is partly filled in, and say what it lacks."""

    def estimates(self, model: TaskModel | None, answers: Answers) -> Mapping[str, Parameter]:
        """By name, the uncertain probabilities on which the HEP rests, as their file gives them."""
        return {}

    def notes(self) -> Iterable[Note]:
        """What the HEP rests on."""
        return ()

    def warnings(self) -> Iterable[Note]:
        """What makes the HEP doubtful."""
        return ()

    def why_infeasible(self, model: TaskModel | None, answers: Answers) -> str:
        """Completes "A recovery is credited, but ...", if its failures are of a kind that nobody can make good."""
        return "its HEP is 1" if self.hep and self.hep.mean == 1 else ""

    def why_zero(self) -> str:
        """Completes "The task has ...", where its HEP is exactly 0."""
        return "a HEP of 0"

    def facts(self) -> list[tuple[str, str]]:
        """The labelled rows from which a reviewer retraces the HEP, unless there is a study_task_KEY.html."""
        return []

    def json_keys(self) -> dict[str, Any]:
        """What it adds to the task's entry under `tasks`."""
        return {}

    def text_table(self) -> TextTable | None:
        """What the command prints of it, if anything."""
        return None
