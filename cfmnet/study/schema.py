"""The study format, key by key. The JSON Schema is generated from these classes."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Discriminator, Field, Tag, WithJsonSchema

from ..core.limits import TASKS
from ..core.schema import ANY_CASE, Answer, Entry, Family, Name, Parameter, Part, Probability, Text, Version

_ONE_OR_MAP = Discriminator(lambda value: "<map>" if isinstance(value, dict | Part) else "<one>")
_YES_OR_NO = [True, False, "yes", "no"]
_YesNo = Annotated[bool, WithJsonSchema({"enum": _YES_OR_NO})]
Level = Literal["zero", "low", "moderate", "high", "complete"]
Chance = Annotated[Annotated[Probability, Tag("<one>")] | Annotated[Parameter, Tag("<map>")], _ONE_OR_MAP]
"""A probability: a plain number, or an uncertain one."""


def _is_a_time(value: float) -> float:
    if value < 0:
        raise ValueError(f"{value:g} is negative, which no time can be. Give 0 or more.")
    if value > 1e12:
        raise ValueError(f"{value:g} is too long for a time. Choose a larger unit.")
    return value


_Time = Annotated[float, AfterValidator(_is_a_time)]


class UncertainTime(Part):
    """A lognormal, by median and error_factor or by p05 and p95; or a normal, by mean and sd."""

    median: _Time | None = None
    error_factor: Annotated[float, Field(gt=1, le=1000)] | None = None
    """The 95th percentile over the median."""
    p05: _Time | None = None
    p95: _Time | None = None
    mean: _Time | None = None
    sd: _Time | None = None
    family: Annotated[Literal["normal", "lognormal"], ANY_CASE] | None = None
    """Only to say that mean and sd are those of a lognormal, or p05 and p95 those of a normal."""


Duration = Annotated[Annotated[_Time, Tag("<one>")] | Annotated[UncertainTime, Tag("<map>")], _ONE_OR_MAP]


def is_by_steps(required: object) -> bool:
    """Whether a file gives the time required step by step, and not as one time."""
    return isinstance(required, dict) and required.keys().isdisjoint(UncertainTime.model_fields)


class Time(Part):
    """The task fails if the times required add up to more than the time available."""

    unit: Text | None = None
    """Of all these times, such as minutes."""
    available: Duration | None = None
    required: (
        Annotated[
            Annotated[Duration, Tag("<time>")] | Annotated[dict[Name, Duration | None], Tag("<steps>")],
            Discriminator(lambda value: "<steps>" if is_by_steps(value) else "<time>"),
        ]
        | None
    ) = None
    """One time, or one for each step, in their order."""


class Dependence(Part):
    """THERP dependence on an earlier task's unrecovered failure."""

    task: Name
    level: Annotated[Level, ANY_CASE]


class TaskSpec(Part):
    """One thing that the crew must do. Give one of: a model, an assessment, a HEP, or a time."""

    model: Name | None = None
    """A bundled model, or a path from the study's folder."""
    evidence: dict[Name, Answer | None] = {}
    answers: dict[Name, Entry] = {}
    """As evidence, with a justification for each."""
    assessment: Name | None = None
    """A file that the worksheet saved, by its path from the study's folder."""
    target: Name | None = None
    """As node=state, where the model names no target."""
    hep: Chance | None = None
    error_factor: Annotated[float, Field(gt=1)] | None = None
    """With hep: the task's HEP has that mean and this error factor."""
    family: Family | None = None
    """With error_factor: beta, by default, or lognormal."""
    time: Time | None = None
    recovery: Chance | None = None
    """The chance that a failure is made good."""
    non_recovery: Chance | None = None
    """The chance that a failure is not made good: the factor on the HEP."""
    depends_on: Dependence | None = None
    text: Text | None = None
    source: Text | None = None
    justification: Text | None = None
    """For the task's own figures: its HEP, times, recovery and dependence."""


class GateSpec(Part):
    """Any or all of some tasks, events and further gates."""

    any: "list[Member] | None" = None
    all: "list[Member] | None" = None


Member = Annotated[Annotated[Name, Tag("<one>")] | Annotated[GateSpec, Tag("<map>")], _ONE_OR_MAP]


class EventSpec(GateSpec):
    """A human failure event."""

    floor: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """The least probability that the event may have."""
    text: Text | None = None
    source: Text | None = None
    cue: Text | None = None
    """What tells the crew to act."""
    procedure: Text | None = None
    analyst: Text | None = None
    reviewer: Text | None = None


class Circumstances(Part):
    """How an event stands to the one before it. SPAR-H's table turns this into a level."""

    same_crew: _YesNo | None = None
    close_in_time: _YesNo | None = None
    same_place: _YesNo | None = None
    extra_cues: _YesNo | None = None


GivenLevel = Annotated[
    Annotated[Literal[Level, "?"] | None, ANY_CASE, Tag("<one>")] | Annotated[Circumstances, Tag("<map>")], _ONE_OR_MAP
]


class CombinationSpec(Part):
    """Events that stand in one cut set."""

    events: list[Name]
    """In the order in which they happen."""
    levels: list[GivenLevel] = []
    """The dependence of each event after the first."""
    justification: Text | None = None
    text: Text | None = None
    source: Text | None = None


class StudySpec(Part):
    """A cfmnet study: human failure events from their tasks, and the combinations of those events."""

    format: Version
    study: Text | None = None
    """The title."""
    text: Text | None = None
    source: Text | None = None
    limits: list[Text] = []
    minimum_joint_hep: Probability = 0.0
    """The least probability that several events in one cut set may have."""
    # Not `_YesNo`: pydantic 2.10 would write this default into every other use of that type.
    independent_tasks: Annotated[bool, WithJsonSchema({"enum": _YES_OR_NO, "default": False})] = False
    """Whether each task draws its model's parameters for itself. By default, tasks with one model share them."""
    shared: list[Name] = []
    """Nodes that have one state for all tasks, together with the questions behind them."""
    tasks: Annotated[dict[Name, TaskSpec], Field(max_length=TASKS)]
    events: Annotated[dict[Name, EventSpec], Field(max_length=TASKS)]
    combinations: Annotated[dict[Name, CombinationSpec], Field(max_length=TASKS)] = {}
