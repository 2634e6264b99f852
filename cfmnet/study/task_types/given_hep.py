"""A task whose HEP is a figure from elsewhere."""

from collections.abc import Iterable, Mapping
from typing import Annotated

from pydantic import Field

from ...core.answers import Answers
from ...core.distributions import Distribution, Point
from ...core.errors import KeyedError
from ...core.notes import Note
from ...core.schema import Family, Parameter, Part
from ..chances import Chance, caveats, chance_in_words, its_figure, read_chance
from .task_type import TaskModel, TaskType


class HepKeys(Part):
    """A HEP, plain or uncertain."""

    hep: Chance | None = None
    error_factor: Annotated[float, Field(gt=1)] | None = None
    """With hep: the task's HEP has that mean and this error factor."""
    family: Family | None = None
    """With error_factor: beta, by default, or lognormal."""


class GivenHep(TaskType):
    """The HEP is as the file gives it."""

    key = "hep"
    Keys = HepKeys
    noun = "a HEP of its own"
    asked_for = "a 'hep'"

    def __init__(self, name: str, keys: HepKeys, model: TaskModel | None) -> None:
        super().__init__(name, keys, model)
        self._given, self.hep = keys.hep, _distribution(name, keys)
        if keys.error_factor and isinstance(keys.hep, float) and 0 < keys.hep < 1:
            self._given = Parameter(mean=keys.hep, error_factor=keys.error_factor, family=keys.family)

    def estimates(self, model: TaskModel | None, answers: Answers) -> Mapping[str, Parameter]:
        return {its_figure("hep"): self._given} if isinstance(self._given, Parameter) else {}

    def notes(self) -> Iterable[Note]:
        return caveats("hep", self._given)

    def facts(self) -> list[tuple[str, str]]:
        return [("Given HEP", chance_in_words(self._given))]


def _distribution(name: str, keys: HepKeys) -> Distribution | None:
    if keys.family and not keys.error_factor:
        raise KeyedError(f"{name} has a 'family' but no 'error_factor'.", "Add one.", path=("family",))
    if not keys.error_factor:
        return None if keys.hep is None else read_chance(name, "hep", keys.hep)
    if not isinstance(keys.hep, float):
        raise KeyedError(
            "An 'error_factor' goes with a plain number under 'hep'.", f"Give {name} one.", path=("error_factor",)
        )
    if not 0 < keys.hep < 1:
        return Point(keys.hep)
    return read_chance(
        name, "error_factor", Parameter(mean=keys.hep, error_factor=keys.error_factor, family=keys.family)
    )
