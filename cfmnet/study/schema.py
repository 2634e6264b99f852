"""The study format, key by key. The JSON Schema is generated from these classes."""

from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from ..core.limits import TASKS
from ..core.schema import ANY_CASE, Answer, Family, Name, Part, Probability, Text, Version


class Dependence(Part):
    """THERP dependence on an earlier task's unrecovered failure."""

    task: Name
    level: Annotated[Literal["zero", "low", "moderate", "high", "complete"], ANY_CASE]


class Task(Part):
    """One thing that the crew must do. Give either a model or a HEP."""

    model: Name | None = None
    """A bundled model, or a path from the study's folder."""
    evidence: dict[Name, Answer | None] = {}
    target: Name | None = None
    """As node=state, where the model names no target."""
    hep: Probability | None = None
    error_factor: Annotated[float, Field(gt=1)] | None = None
    """With hep: the task's HEP has that mean and this error factor."""
    family: Family | None = None
    """With error_factor: beta, by default, or lognormal."""
    recovery: Probability = 0.0
    """The chance that a failure is made good."""
    depends_on: Dependence | None = None
    text: Text | None = None
    source: Text | None = None


class Gate(Part):
    """Any or all of some tasks, events and further gates."""

    any: "list[Member] | None" = None
    all: "list[Member] | None" = None


Member = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[Gate, Tag("<map>")],
    Discriminator(lambda value: "<map>" if isinstance(value, dict | Gate) else "<one>"),
]


class Event(Gate):
    """A human failure event."""

    floor: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """The least probability that the event may have."""
    text: Text | None = None
    source: Text | None = None


class StudySpec(Part):
    """A cfmnet study: human failure events from their tasks."""

    format: Version
    study: Text | None = None
    """The title."""
    text: Text | None = None
    source: Text | None = None
    limits: list[Text] = []
    shared: list[Name] = []
    """Nodes that have one state for all tasks, together with the questions behind them."""
    tasks: Annotated[dict[Name, Task], Field(min_length=1, max_length=TASKS)]
    events: Annotated[dict[Name, Event], Field(min_length=1, max_length=TASKS)]
