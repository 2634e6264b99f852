"""The model format, key by key. The JSON Schema is generated from these classes."""

import itertools
import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    SerializerFunctionWrapHandler,
    Tag,
    ValidationInfo,
    WithJsonSchema,
    WrapSerializer,
    WrapValidator,
    field_validator,
    model_serializer,
)

from .bins import Bins
from .errors import InputError
from .limits import COUNT, NODES
from .names import Names, key

FORMAT = 1
RULE_MARK = "\0"
"""Put before a state's name while its rule is checked, if a node also has a key of that name."""


def is_number(value: object) -> bool:
    return isinstance(value, int | float) or (isinstance(value, str) and value[:1] in tuple("0123456789.+-"))


def _shape(value: object) -> str:
    return "<map>" if isinstance(value, dict | BaseModel) else "<list>" if isinstance(value, list) else "<one>"


def number_name_or_map(value: object) -> str:
    return "<map>" if _shape(value) == "<map>" else "<number>" if is_number(value) else "<name>"


def _without_leading_zero(value: object) -> object:
    if isinstance(value, str) and _LEADING_ZERO.match(value):
        raise InputError(
            f"'{value}' looks like what follows a decimal comma.", f"Write the probability with a point, as 0.{value}."
        )
    return value


_LEADING_ZERO = re.compile(r"0\d")
_SCALAR = WithJsonSchema({"type": ["string", "number", "boolean"]})
Name = Annotated[str, Field(min_length=1, max_length=500), _SCALAR]
Text = Annotated[str, _SCALAR]
Probability = Annotated[float, Field(ge=0, le=1), BeforeValidator(_without_leading_zero)]
_FromZero = Annotated[float, Field(ge=0), BeforeValidator(_without_leading_zero)]
_Signed = Annotated[float, BeforeValidator(_without_leading_zero)]
_Measurement = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_without_leading_zero)]
Family = Annotated[Literal["beta", "lognormal"], BeforeValidator(lambda value: key(value).replace("_", ""))]
Positive = Annotated[float, Field(gt=0)]
Count = Annotated[int, Field(ge=0, le=COUNT)]
Version = Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
ANY_CASE = BeforeValidator(lambda value: key(value) if isinstance(value, str) else value)
Role = Annotated[Literal["question", "pif", "cognitive", "target", "error_mode", "error_cause"], ANY_CASE]


class Packed(ABC):
    """A long list that a reader has already checked and keeps as arrays. It passes the schema as it is."""

    @abstractmethod
    def unpacked(self) -> list[Any]:
        """The list as a file would hold it."""

    def __eq__(self, other: object) -> bool:
        return self.unpacked() == (other.unpacked() if isinstance(other, Packed) else other)

    @classmethod
    def or_list(cls) -> tuple[WrapValidator, WrapSerializer]:
        """The annotations that let a list be packed in this way."""

        def check(value: Any, as_list: Callable[[Any], Any]) -> Any:
            if isinstance(value, cls):
                return value
            return as_list(value.unpacked() if isinstance(value, Packed) else value)

        def dump(value: Any, as_list: Callable[[Any], Any]) -> Any:
            return value.unpacked() if isinstance(value, Packed) else as_list(value)

        return WrapValidator(check), WrapSerializer(dump)


class PackedRows(Packed):
    """Rows of texts, as the distinct texts and which of them each cell has."""

    def __init__(self, cells: Iterable[str], rows: int) -> None:
        number: dict[str, int] = defaultdict(itertools.count().__next__)
        self.codes = np.fromiter(map(number.__getitem__, cells), np.int32).reshape(rows, -1)
        self.texts = list(number)

    def __len__(self) -> int:
        return len(self.codes)

    def unpacked(self) -> list[Any]:
        return list(np.array(self.texts, dtype=object)[self.codes].tolist())


class Part(BaseModel):
    """A mapping in a model or study file."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    def plain(self) -> dict[str, Any]:
        """The keys that were set, as plain data."""
        return self.model_dump(exclude_unset=True)


class Estimate(Part):
    """What is known of one probability, or of an amount such as a weight or a multiplier."""

    value: _FromZero | None = None
    """A point value, without uncertainty."""
    mean: _FromZero | None = None
    """Alone, the mean of a constrained non-informative (CNI) beta. Or with sd, or with error_factor."""
    sd: Positive | None = None
    median: _FromZero | None = None
    """With error_factor."""
    error_factor: Annotated[float, Field(gt=1)] | None = None
    """For a beta, the square root of the 95th percentile over the 5th; for a lognormal, the 95th over the median."""
    quantiles: dict[Probability, _FromZero] | None = None
    """Two or more, as {0.05: 0.001, 0.95: 0.03}."""
    alpha: Positive | None = None
    beta: Positive | None = None
    family: Family | None = None
    """By default beta for a probability, and lognormal for an amount. A lognormal probability is cut at 1."""


class Opinion(Estimate):
    """One expert's estimate."""

    weight: Positive = 1.0


class Population(Part):
    """A distribution of any shape, as `cfmnet variability` saves it."""

    mean: Probability
    quantiles: dict[Probability, Probability]


class Parameter(Estimate):
    """An uncertain probability. Branches that name the same parameter share it."""

    experts: dict[Name, Opinion] | None = None
    """Several experts' estimates, to be pooled."""
    population: Population | None = None
    text: Text | None = None
    source: Text | None = None
    placeholder: Text | None = None
    """Why this number only stands in for a real one. Every result that leans on it says so."""
    doubt: Text | None = None
    """Why this number may be wrong in its source. Every result that leans on it says so."""


class SignedEstimate(Estimate):
    """An estimate that may be negative, if the table that uses it takes a number of either sign."""

    value: _Signed | None = None
    """A point value, without uncertainty."""
    mean: _Signed | None = None
    """Alone, the mean of a constrained non-informative (CNI) beta. Or with sd, or with error_factor."""
    quantiles: dict[Probability, _Signed] | None = None
    """Two or more, as {0.05: 0.001, 0.95: 0.03}."""


class SignedOpinion(SignedEstimate, Opinion):
    """One expert's estimate."""


class SignedParameter(SignedEstimate, Parameter):
    """An uncertain number. The tables that use it say whether it is a probability, an amount or of either sign."""

    experts: dict[Name, SignedOpinion] | None = None  # type: ignore[assignment]
    """Several experts' estimates, to be pooled."""


Figure = Annotated[
    Annotated[Probability, Tag("<number>")] | Annotated[str, Tag("<name>")] | Annotated[Parameter, Tag("<map>")],
    Discriminator(number_name_or_map),
]


def _not_negative(value: float) -> float:
    if value < 0:
        raise InputError(f"{value:g} is negative, which no weight or variance can be.", "Give 0 or more.")
    return value


Amount = Annotated[
    Annotated[float, AfterValidator(_not_negative), Tag("<number>")]
    | Annotated[str, Tag("<name>")]
    | Annotated[Parameter, Tag("<map>")],
    Discriminator(number_name_or_map),
]
Real = Annotated[
    Annotated[float, Tag("<number>")] | Annotated[str, Tag("<name>")] | Annotated[SignedParameter, Tag("<map>")],
    Discriminator(number_name_or_map),
]
"""A figure of either sign."""
Answer = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[dict[Name, Probability], Tag("<map>")],
    Discriminator(lambda value: "<map>" if isinstance(value, dict) else "<one>"),
]
"""A state, or for an unsure answer the probabilities of some states."""


class Entry(Part):
    """The answer to one question. Without a state it is unknown."""

    state: Answer | None = None
    justification: Text | None = None


class Rule(Part):
    """When a node takes a state. A condition is `node` (is yes), `node=state` or another rule."""

    all: "list[Condition] | None" = None
    any: "list[Condition] | None" = None
    at_least: Annotated[int, Field(ge=1)] | None = None
    """How many of the conditions under `of` must hold."""
    of: "list[Condition] | None" = None


Condition = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[Rule, Tag("<map>")],
    Discriminator(lambda value: "<map>" if _shape(value) == "<map>" else "<one>"),
]


class Counts(Part):
    """Failures and trials by context."""

    columns: list[Name]
    """The nodes, in the order of a row. Each row ends with its failures and its trials."""
    rows: Annotated[list[list[Name]], *PackedRows.or_list()]

    @model_serializer(mode="wrap")
    def _rows_last(self, serialize: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """A reader should meet the source and the prior before a long table."""
        return dict(sorted(serialize(self).items(), key=lambda item: item[0] in ("columns", "rows")))


class Batch(Counts):
    """The records of one table that the model has learned from."""

    source: Text
    digest: Text
    """A hash of the table's content, so that it is not counted twice."""
    weights: Literal["posterior", "prior"] = "posterior"
    frequencies: bool = False
    """Whether these records also tell how often the contexts occur."""
    all_contexts: bool = False
    """With frequencies: whether every context node learns, and not only those without parents."""
    unseen_contexts: bool = False
    """In a fitted model: whether records with an open factor are also shared with contexts that were not seen."""


class Node(Part):
    """A question, PIF, cognitive node or target. A state's name, as a key, takes the rule for that state."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Rule] = Field(init=False)

    role: Role = "pif"
    label: Text | None = None
    """A short name for pictures."""
    group: Text | None = None
    """The PIF under which a question is listed, where that PIF is no node. The label then finds the question too."""
    text: Text | None = None
    """The question or the definition, in plain words."""
    states: Annotated[list[Name], Field(min_length=1)] = ["yes", "no"]
    guidance: dict[Name, Text] = {}
    """For any of the states: when to choose it."""
    cut_points: Annotated[list[_Measurement], Field(min_length=1)] | None = None
    """Rising numbers that part the first states, so that an answer may be a number. One on a point goes above it."""
    measured_range: Annotated[list[_Measurement], Field(min_length=2, max_length=2)] | None = None
    """With cut points: the lowest and the highest number behind the model. An answer far outside gets a note."""
    failure: Name | None = None
    """On the target: the state in which the crew fails. By default, yes."""
    ranking: list[Name] | None = None
    """The states from best to worst. Advice never goes down this list."""
    parents: list[Name] | None = None
    """The causes. By default, the nodes that the table names."""
    assume: Name | None = None
    """The state taken while the node is unanswered and has no frequencies."""
    source: Text | None = None

    @field_validator("guidance")
    @classmethod
    def _by_own_spelling(cls, guidance: dict[str, str], checked: ValidationInfo) -> dict[str, str]:
        """Each text under its state as `states` spells it, and in that order."""
        if "states" not in checked.data:  # They have a fault of their own.
            return guidance
        states = Names(checked.data["states"], "a state of this node, so it can have no guidance")
        by_state: dict[str, str] = {}
        for typed, text in guidance.items():
            if (state := states.name(typed)) in by_state:
                raise InputError(f"The state {state} has guidance twice.", "Keep one text.")
            by_state[state] = text
        return {state: by_state[state] for state in states.names if state in by_state}

    @property
    def rules(self) -> dict[str, Rule]:
        """The rule of each state that has one."""
        return {state.removeprefix(RULE_MARK): rule for state, rule in self.__pydantic_extra__.items()}

    def as_bins(self) -> Bins | None:
        """The bins of a node that has cut points."""
        if not self.cut_points:
            return None
        states = self.states[: len(self.cut_points) + 1]
        return Bins(tuple(self.cut_points), tuple(states), tuple(self.measured_range or ()))


class Spec(Part):
    """A cfmnet model: one crew failure mode as a causal network."""

    format: Version
    title: Text | None = None
    text: Text | None = None
    source: Text | None = None
    limits: list[Text] = []
    """What a reader must know before relying on the numbers."""
    target: Name | None = None
    """As node=state: what to ask about, if that is not the failure of the node whose role is target."""
    nodes: Annotated[dict[Name, Node], Field(min_length=1, max_length=NODES)]
    parameters: dict[Name, SignedParameter] = {}
    learned: list[Batch] = []

    def plain(self) -> dict[str, Any]:
        data = super().plain()
        if self.target is None:
            data.pop("target", None)
        for name, node in data["nodes"].items():
            if "source" in node:
                node["source"] = node.pop("source")  # It reads best after the numbers.
            data["nodes"][name] = {word.removeprefix(RULE_MARK): value for word, value in node.items()}
        return data
