"""Combinations of events, checked, with each level of dependence given or derived."""

from typing import NamedTuple

from ..core.errors import InputError, KeyedError, under
from ..core.names import Names, counted, listed
from .schema import Circumstances, CombinationSpec, Level, StudySpec
from .tasks import DEPENDENCE

_WORDS = {
    "same_crew": ("another crew", "the same crew"),
    "close_in_time": ("not close in time", "close in time"),
    "same_place": ("another place", "the same place"),
    "extra_cues": ("no extra cues", "extra cues"),
}


class Link(NamedTuple):
    """How an event depends on those before it."""

    level: Level | None
    """None while it is still to be filled in."""
    reason: str
    """For a derived level: what it follows from. For one that cannot be derived: what is lacking."""


class Combination(NamedTuple):
    """Events in the order in which they happen, and a link for each after the first."""

    events: tuple[str, ...]
    links: tuple[Link, ...]

    @property
    def is_assessed(self) -> bool:
        """Whether every level is filled in."""
        return all(link.level for link in self.links)

    def levels(self) -> list[Level]:
        """Refuse a combination that is not filled in."""
        for i, link in enumerate(self.links):
            if link.level is None:
                problem = f"{self.events[i + 1]} has no level of dependence yet."
                if link.reason:
                    raise KeyedError(f"{problem} {link.reason}", path=("levels", i))
                fix = f"Under 'levels', give one of {listed(DEPENDENCE)}; or yes or no for each of {listed(_WORDS)}."
                raise KeyedError(problem, fix, path=("levels", i))
        return [link.level for link in self.links if link.level]


def check_combinations(spec: StudySpec) -> dict[str, Combination]:
    """Each combination of a study."""
    known, combinations = Names(list(spec.events), "an event of the study"), {}
    for name, given in spec.combinations.items():
        with under("combinations", name):
            combinations[name] = _checked(given, known)
    return combinations


def _checked(given: CombinationSpec, known: Names) -> Combination:
    events: list[str] = []
    for i, typed in enumerate(given.events):
        with under("events", i):
            if (event := known.name(typed)) in events:
                raise InputError(f"{event} is listed twice.", "Keep one.")
            events.append(event)
    if len(events) < 2:
        raise KeyedError("A combination needs two events or more.", "Add one.", path=("events",))
    if len(given.levels) >= len(events):
        raise KeyedError(
            f"{len(events)} events take {counted(len(events) - 1, 'level')}, not {len(given.levels)}: the first event "
            "has none.",
            "Remove one.",
            path=("levels",),
        )
    levels = [*given.levels, *[None] * (len(events) - 1 - len(given.levels))]
    return Combination(tuple(events), tuple(_link(level, place) for place, level in enumerate(levels, 2)))


def _link(given: Level | str | Circumstances | None, place: int) -> Link:
    """`place` counts the events from 1."""
    if not isinstance(given, Circumstances):
        return Link(next((level for level in DEPENDENCE if level == given), None), "")
    needed = ["same_crew", "close_in_time"]
    if given.same_crew:
        needed += ["same_place"] if given.close_in_time else ["same_place", "extra_cues"]
    if lacking := [word for word in needed if getattr(given, word) is None]:
        return Link(None, f"It cannot be derived without yes or no for: {listed(lacking)}.")
    reason = ", ".join(words[said] for word, words in _WORDS.items() if (said := getattr(given, word)) is not None)
    level = _from_table(given)
    least: Level = "zero" if place < 3 else "moderate" if place == 3 else "high"
    if DEPENDENCE[level] < DEPENDENCE[least]:
        return Link(least, f"{reason}; raised from {level}, since it is event {place} in the sequence")
    return Link(level, reason)


def _from_table(given: Circumstances) -> Level:
    """SPAR-H's table (NUREG/CR-6883). docs/methods/combinations.md says where ours differs from its source."""
    if not given.same_crew:
        return "moderate" if given.close_in_time else "low"
    if given.close_in_time:
        return "complete" if given.same_place else "high"
    if given.same_place:
        return "moderate" if given.extra_cues else "high"
    return "low" if given.extra_cues else "moderate"
