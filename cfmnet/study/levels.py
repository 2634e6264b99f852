"""Combinations of events, checked, with each level of dependence given or derived."""

import itertools
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..core.errors import InputError, KeyedError, under
from ..core.names import Names, counted, listed, spelled
from ..core.notes import Note, Topic
from .answers import Change, bears_on, read_change
from .kept import Kept, Same
from .schema import ChangedAnswers, Circumstances, CombinationSpec, Level
from .tasks import DEPENDENCE

if TYPE_CHECKING:
    from .checked import CheckedStudy

LevelOrAnswers = Level | Literal["answers"]

_WORDS = {
    "same_crew": ("another crew", "the same crew"),
    "close_in_time": ("not close in time", "close in time"),
    "same_place": ("another place", "the same place"),
    "extra_cues": ("no extra cues", "extra cues"),
}


class Link(NamedTuple):
    """How an event depends on those before it."""

    level: LevelOrAnswers | None
    """None while it is still to be filled in."""
    reason: str
    """For a derived level: what it follows from. For one that cannot be derived: what is lacking."""
    changes: tuple[Change, ...] = ()
    """For the level `answers`: those that the earlier failure changes."""
    page_reason: str = ""
    """In place of a reason that names keys of the file."""


class Combination(NamedTuple):
    """Events in the order in which they happen, and a link for each after the first."""

    events: tuple[str, ...]
    links: tuple[Link, ...]
    minimum: float = 0.0
    """The least joint HEP: its own, or else the study's."""

    @property
    def is_assessed(self) -> bool:
        """Whether every level is filled in."""
        return all(link.level for link in self.links)

    @property
    def has_changes(self) -> bool:
        """Whether a level is given by changed answers. What those mean depends on the tasks, also of other events."""
        return any(link.changes for link in self.links)

    def levels(self) -> list[LevelOrAnswers]:
        """Refuse a combination that is not filled in."""
        for i, link in enumerate(self.links):
            if link.level is None:
                problem = f"{self.events[i + 1]} has no level of dependence yet."
                if link.reason:
                    raise KeyedError(f"{problem} {link.reason}", path=("levels", i))
                fix = f"Under 'levels', give one of {listed(DEPENDENCE)}; or yes or no for each of {listed(_WORDS)}."
                raise KeyedError(problem, fix, path=("levels", i))
        return [link.level for link in self.links if link.level]


def check_combinations(study: "CheckedStudy", kept: Kept) -> dict[str, Combination]:
    """Each combination of a study."""
    events, minimum, given = list(study.spec.events), study.spec.minimum_joint_hep, study.spec.combinations
    known = kept.latest("names of events", events, lambda: Names(events, "an event of the study"))

    def checked(name: str) -> Combination:
        with under("combinations", name):
            return _checked(study, given[name], known)

    def each() -> tuple[dict[str, Combination], list[str]]:
        combinations = {
            name: kept.latest(("combination", name), (Same(keys), known, minimum), partial(checked, name))
            for name, keys in given.items()
        }
        return combinations, [name for name, combination in combinations.items() if combination.has_changes]

    combinations, with_changes = kept.latest("combinations", (list(given), Same(*given.values()), known, minimum), each)
    return combinations | {name: checked(name) for name in with_changes}


def order_warnings(study: "CheckedStudy", name: str) -> Iterator[Note]:
    """A combination's own order holds, so one that goes against its events' times must not pass unseen."""
    times = {event: at for event in study.combinations[name].events if (at := study.spec.events[event].at) is not None}
    for first, second in itertools.pairwise(times):
        if times[first] > times[second]:
            problem = (
                f"It has {first} before {second}, but their cues come at {times[first]:g} and {times[second]:g}. "
                "The joint HEP follows the combination's order, and the other order may give a much higher one."
            )
            yield Note(Topic.DEPENDENCE, problem, "Correct the order, or the times.").about(name)


def _checked(study: "CheckedStudy", given: CombinationSpec, known: Names) -> Combination:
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
    links = []
    for i, level in enumerate(levels):
        if isinstance(level, ChangedAnswers):
            with under("levels", i, "answers"):
                links.append(_link_by_answers(study, level, events[i + 1]))
        elif isinstance(level, Circumstances):
            links.append(derived_link(level, i + 2))
        else:
            links.append(Link(next((known for known in DEPENDENCE if known == level), None), ""))
    if given.minimum is not None and not (given.justification or "").strip():
        raise KeyedError(
            "A combination's own 'minimum' takes the place of the study's, so it needs a reason.",
            "Give one under 'justification'.",
            path=("minimum",),
        )
    minimum = study.spec.minimum_joint_hep if given.minimum is None else given.minimum
    return Combination(tuple(events), tuple(links), minimum)


def _link_by_answers(study: "CheckedStudy", given: ChangedAnswers, event: str) -> Link:
    changes: dict[str, Change] = {}
    for typed, state in given.answers.items():
        with under(typed):
            change = read_change(study, typed, state)
            if change is None or change.answer is None:
                raise InputError(f"{typed} has no state.", "Give the one that it has after the earlier failure.")
            if not bears_on(study, change, event):
                raise InputError(
                    f"{change.name} has no bearing on {event}, whose level this is.",
                    f"Name a node of one of its tasks: {listed(study.members(event))}.",
                )
            if changes.setdefault(change.name, change).answer != change.answer:
                raise InputError(f"{change.name} is given two different states.", "Keep one.")
    return Link("answers", spelled({name: change.state for name, change in changes.items()}), tuple(changes.values()))


def derived_link(given: Circumstances, place: int) -> Link:
    """The level by SPAR-H's table. `place` counts the events from 1."""
    needed = ["same_crew", "close_in_time"]
    if given.same_crew:
        needed += ["same_place"] if given.close_in_time else ["same_place", "extra_cues"]
    if lacking := [word for word in needed if getattr(given, word) is None]:
        without = "It cannot be derived without yes or no for: {}.".format
        return Link(None, without(listed(lacking)), page_reason=without(listed(_WORDS[word][True] for word in lacking)))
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
