"""The study format, key by key. The JSON Schema is generated from these classes."""

import re
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag, WithJsonSchema, create_model

from ..core.limits import TASKS
from ..core.names import key
from ..core.schema import ANY_CASE, Name, Part, Probability, Text, Version, number_name_or_map
from .chances import ONE_OR_MAP, Chance
from .task_types import TASK_TYPES

_YES_OR_NO = [True, False, "yes", "no"]
_YesNo = Annotated[bool, WithJsonSchema({"enum": _YES_OR_NO})]
_WITH_HYPHEN = BeforeValidator(lambda value: key(value).replace("_", "-") if isinstance(value, str) else value)
Level = Literal["zero", "low", "moderate", "high", "complete"]


class Dependence(Part):
    """Dependence on an earlier task's unrecovered failure, by THERP's equations. A success gets no credit."""

    task: Name
    level: Annotated[Level, ANY_CASE]


if TYPE_CHECKING:  # Outside its own class, only a model's keys are ever read.
    from .task_types.with_model import ModelKeys as _KeysOfEveryType
else:
    # pydantic lists the fields of the last base first.
    _KeysOfEveryType = create_model("KeysOfEveryType", __base__=tuple(task_type.Keys for task_type in TASK_TYPES[::-1]))


class TaskSpec(_KeysOfEveryType):
    """One thing that the crew must do. Give one of: a model, an assessment, a HEP, or a time."""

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


Member = Annotated[Annotated[Name, Tag("<one>")] | Annotated[GateSpec, Tag("<map>")], ONE_OR_MAP]


class Review(Part):
    """A record of who looked at an event, and at what. It is no signature: anyone can edit the file."""

    by: Name
    date: Text | None = None
    hash: Text | None = None
    """Of all that lay behind the event."""
    mean: Probability | None = None
    """The event's mean HEP at the time."""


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
    basic_event: Name | None = None
    """Its name in the risk model; by default its own."""
    kind: Annotated[Literal["post-initiator", "pre-initiator"], _WITH_HYPHEN] = "post-initiator"
    """A pre-initiator lies in wait before the accident, and is independent of what the crew does after it."""
    at: Annotated[float, Field(ge=0)] | None = None
    """When its cue comes, in the unit under `dependence`."""
    crew: Text | None = None
    place: Text | None = None
    own_cue: _YesNo | None = None
    """Whether it has a cue of its own, beyond those of the events before it."""
    success_criteria: Text | None = None
    """What the crew must have done, and by when, for the event not to happen."""
    justification: Text | None = None
    """Why it is split into these tasks, and for its floor."""
    assumptions: list[Text] = []
    review: Review | None = None
    """Written by `cfmnet study --sign-off`."""


class Circumstances(Part):
    """How an event stands to the one before it. SPAR-H's table turns this into a level."""

    same_crew: _YesNo | None = None
    close_in_time: _YesNo | None = None
    same_place: _YesNo | None = None
    extra_cues: _YesNo | None = None


_Answer = Annotated[Annotated[Name, Tag("<one>")] | Annotated[dict[Name, Probability], Tag("<map>")], ONE_OR_MAP]


class ChangedAnswers(Part):
    """The answers that the earlier failure changes. The later event then has its mean under them."""

    answers: Annotated[dict[Name, _Answer], Field(min_length=1)]
    """By shared node or by task.node: a state, or the chance of each."""


def _form_of_level(value: object) -> str:
    if isinstance(value, ChangedAnswers) or (isinstance(value, dict) and "answers" in value):
        return "<answers>"
    return "<map>" if isinstance(value, dict | Part) else "<one>"


GivenLevel = Annotated[
    Annotated[Literal[Level, "?"] | None, ANY_CASE, Tag("<one>")]
    | Annotated[Circumstances, Tag("<map>")]
    | Annotated[ChangedAnswers, Tag("<answers>")],
    Discriminator(_form_of_level),
]


class CombinationSpec(Part):
    """Events that stand in one cut set."""

    events: list[Name]
    """In the order in which they happen."""
    levels: list[GivenLevel] = []
    """The dependence of each event after the first."""
    minimum: Probability | None = None
    """In place of the study's `minimum_joint_hep`. It needs a justification."""
    justification: Text | None = None
    text: Text | None = None
    source: Text | None = None


_ONE_OR_LIST = Discriminator(lambda value: "<list>" if isinstance(value, list) else "<one>")


def _form_of_held(value: object) -> str:
    """A path may start as a number does: ../events.csv, or 2024.bei."""
    is_path = isinstance(value, str) and re.search(r"[/\\]|\.[a-z]{2}", value, re.IGNORECASE)
    return "<name>" if is_path else number_name_or_map(value)


Held = Annotated[
    Annotated[Probability, Tag("<number>")]
    | Annotated[str, Tag("<name>")]
    | Annotated[dict[Name, Probability], Tag("<map>")],
    Discriminator(_form_of_held),
]


class DerivedDependence(Part):
    """Derives the levels in a set of events from their times, crews and places."""

    close_within: Annotated[float, Field(ge=0)]
    """Two events are close in time if their `at` differ by this much at most."""
    unit: Text | None = None


class RiskModel(Part):
    """The cut sets that are attached to the study."""

    cut_sets: Annotated[Annotated[Name, Tag("<one>")] | Annotated[list[Name], Tag("<list>")], _ONE_OR_LIST]
    """A file, or a list of files whose totals add up."""
    held: Held | None = None
    """The values at which they hold the events: by event, one number, or a file of basic events."""
    sha256: dict[Name, Text] = {}
    """Of each file when it was attached, so that a changed one is noticed."""
    hardware: list[Name] = []
    """Names that look like the study's, and are not."""
    top: list[Name] = []
    """Which of a SCRAM report's top events to read."""
    name: Text | None = None
    """What the total is, such as "Core damage frequency"."""
    unit: Text | None = None
    significant_fussell_vesely: Probability = 0.005
    significant_raw: Annotated[float, Field(ge=1)] = 2.0
    """An event is significant above either of these."""


Shared = Annotated[
    Annotated[list[Name], Tag("<list>")] | Annotated[dict[Name, dict[Name, Any] | None], Tag("<map>")],
    Discriminator(lambda value: "<map>" if isinstance(value, dict) else "<list>"),
]


class StudySpec(Part):
    """A cfmnet study: human failure events from their tasks, and the combinations of those events."""

    format: Version
    study: Text | None = None
    """The title."""
    text: Text | None = None
    source: Text | None = None
    limits: list[Text] = []
    assumptions: list[Text] = []
    minimum_joint_hep: Probability = 0.0
    """The least probability that several events in one cut set may have."""
    dependence: DerivedDependence | None = None
    risk_model: RiskModel | None = None
    # Not `_YesNo`: pydantic 2.10 would write this default into every other use of that type.
    independent_tasks: Annotated[bool, WithJsonSchema({"enum": _YES_OR_NO, "default": False})] = False
    """Whether each task draws its model's parameters for itself. By default, tasks with one model share them."""
    shared: Shared = []
    """Nodes that have one state for all tasks: each with the keys of a node, or with `from` and the task whose model
    defines it. A list names nodes that all models define alike."""
    tasks: Annotated[dict[Name, TaskSpec], Field(max_length=TASKS)]
    events: Annotated[dict[Name, EventSpec], Field(max_length=TASKS)]
    combinations: Annotated[dict[Name, CombinationSpec], Field(max_length=TASKS)] = {}
