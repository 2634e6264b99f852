"""A probability that a task gives as a figure of its own: its HEP, or its chance of recovery."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Annotated

from pydantic import Discriminator, Tag

from ..core.distributions import Distribution, Point
from ..core.errors import under
from ..core.estimates import distribution_of, family_notes, opinions_of
from ..core.means import given_to_mean
from ..core.notes import Note, Topic
from ..core.parameters import MARKS
from ..core.schema import Estimate, Parameter, Part, Probability

ONE_OR_MAP = Discriminator(lambda value: "<map>" if isinstance(value, dict | Part) else "<one>")
Chance = Annotated[Annotated[Probability, Tag("<one>")] | Annotated[Parameter, Tag("<map>")], ONE_OR_MAP]
"""A probability: a plain number, or an uncertain one."""
FIGURES = {"hep": "HEP", "recovery": "recovery", "non_recovery": "non-recovery"}
"""A task's keys that hold a probability, and what prose calls each."""


def its_figure(word: str) -> str:
    """What a note calls the figure under one of these keys."""
    return f"its '{word}'"


def read_chance(task: str, word: str, given: float | Parameter) -> Distribution:
    """The distribution of what a task gives under the key `word`."""
    if not isinstance(given, Parameter):
        return Point(given)
    with under(word):
        return _fitted(f"The {word} of {task}", given.model_dump_json())


def chance_in_words(given: float | Parameter | None) -> str:
    """As the file gives it, with the way to its mean, its text and its source."""
    if isinstance(given, Parameter):
        return "; ".join(filter(None, [given_to_mean(given), given.text, given.source]))
    return "" if given is None else f"{given:g}, a point value"


def caveats(word: str, given: float | Parameter | None) -> Iterator[Note]:
    """A note if the figure under the key `word` is marked as a placeholder or as doubtful."""
    for mark, what in MARKS.items():
        if why := getattr(given, mark, None):
            yield Note(
                Topic.SOURCE, f"Its '{word}' is {what}: {why}", page_problem=f"Its {FIGURES[word]} is {what}: {why}"
            )


def unstated_family_notes(figures: Mapping[str, object]) -> list[Note]:
    """A note on those figures, by name, that have an error factor and no family, if the family matters."""
    if not (notes := _on_unstated_families(figures)):
        return []
    on_a_page = {its_figure(word): f"its {title}" for word, title in FIGURES.items()}
    for_page = _on_unstated_families({on_a_page.get(name, name): given for name, given in figures.items()})
    return [replace(note, page_problem=other.problem) for note, other in zip(notes, for_page, strict=True)]


def _on_unstated_families(figures: Mapping[str, object]) -> list[Note]:
    unstated: dict[str, str] = {}
    for name, given in figures.items():
        if isinstance(given, Parameter):
            said = {name: given} | {f"{name} ({expert})": opinion for expert, opinion in opinions_of(given).items()}
            unstated |= {
                called: estimate.model_dump_json(include=set(Estimate.model_fields))
                for called, estimate in said.items()
                if estimate.error_factor and not estimate.family
            }
    return list(_family_notes(tuple(unstated.items()))) if unstated else []


@lru_cache(maxsize=4096)
def _family_notes(estimates: tuple[tuple[str, str], ...]) -> tuple[Note, ...]:
    return tuple(family_notes({name: Estimate.model_validate_json(said) for name, said in estimates}))


@lru_cache(maxsize=4096)
def _fitted(name: str, parameter: str) -> Distribution:
    """Fitting takes milliseconds, and an edited study reads all of its tasks again."""
    return distribution_of(name, Parameter.model_validate_json(parameter))
