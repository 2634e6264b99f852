"""A risk model's human failure events as the keys of a new study."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.names import counted, key, listed
from ..core.notes import Note, Topic
from ..core.schema import FORMAT, Parameter
from ..core.wording import either
from ..study.chances import read_chance
from .basic_event import BasicEvent, BasicEventList, has_human_code

_HUMAN_WORDS = re.compile(r"\b(operators?|human|crew|op\.? error)\b", re.IGNORECASE)
_SUGGESTED = 4
_FEW = 3

Events = Mapping[str, BasicEvent | Note]


class StartedStudy(NamedTuple):
    """The keys of the study's file, and what is to be said of them."""

    data: dict[str, Any]
    notes: list[Note]
    warnings: list[Note]


def started_study(listing: BasicEventList, patterns: Sequence[str], origin: str) -> StartedStudy:
    """Each event whose name fits a pattern, with one task that has its figure. `origin` is cited as the source."""
    chosen = _chosen(listing.events, patterns, origin)
    taken = set(map(key, chosen))
    tasks, events, made_points = {}, {}, []
    for name, event in chosen.items():
        task = f"{name}-task"
        while key(task) in taken:
            task += "-task"
        taken.add(key(task))
        uncertain = _uncertain_hep(event)
        if event.family and not uncertain:
            made_points.append(f"{name} ({event.family})")
        source = f"{name} in {origin}"
        tasks[task] = {"hep": uncertain or event.probability, "source": source}
        text = {"text": event.text} if event.text else {}
        events[name] = {"any": [task], "basic_event": name, **text, "source": source}
    title = f"{listing.project or origin.partition('.')[0]}: human failure events"
    data = {"format": FORMAT, "study": title, "source": origin}
    took = f"Took {len(chosen):,} of {counted(len(listing.events), 'basic event')}, each with one task at its figure."
    fix = "Mark those before the accident with 'kind: pre-initiator'."
    page_fix = "Mark those before the accident as pre-initiators, under “Times, crews and places”."
    notes = [Note(Topic.INPUT, took, fix, page_fix=page_fix), *listing.notes]
    warnings = list(_warnings(listing.events, chosen, made_points))
    return StartedStudy(data | {"tasks": tasks, "events": events}, notes, warnings)


def fitting(events: Events, pattern: str) -> list[str]:
    """The names that a pattern takes."""
    return [name for name in events if _fits(name, pattern)]


def _chosen(events: Events, patterns: Sequence[str], origin: str) -> dict[str, BasicEvent]:
    if not patterns:
        problem = f"this is a list of {counted(len(events), 'basic event')}, and a study takes only the human ones."
        raise InputError(problem, _suggestion(events), subject=origin)
    for pattern in patterns:
        if not fitting(events, pattern):
            raise InputError(f"no basic event's name fits '{pattern}'.", _suggestion(events), subject=origin)
    chosen = {}
    for name, event in events.items():
        if any(_fits(name, pattern) for pattern in patterns):
            if isinstance(event, Note):
                raise InputError(event)
            if event.probability > 1:
                problem = f"{name} has {event.probability:g}, which is not a probability."
                raise InputError(problem, "Correct it, or use a pattern that leaves it out.", subject=event.place)
            chosen[name] = event
    return chosen


def _fits(name: str, pattern: str) -> bool:
    """As in a shell, but in any letter case."""
    return name.casefold() == pattern.casefold() or fnmatchcase(name.casefold(), pattern.casefold())


def _uncertain_hep(event: BasicEvent) -> dict[str, Any] | None:
    """The stated distribution, if a task can have it with the same mean."""
    mean, spread = event.probability, event.spread
    if not 0 < mean < 1:
        return None
    hep: dict[str, Any]
    if event.family == "lognormal" and spread:
        hep = {"mean": mean, "error_factor": spread, "family": "lognormal"}
    elif event.family == "beta" and spread:
        hep = {"alpha": mean * spread / (1 - mean), "beta": spread}
    elif event.family == "cni":
        hep = {"mean": mean}
    else:
        return None
    try:
        return hep if math.isclose(read_chance("", "hep", Parameter(**hep)).mean, mean, rel_tol=1e-9) else None
    except ValueError:  # Figures that no such distribution has.
        return None


def _warnings(events: Events, chosen: Mapping[str, BasicEvent], made_points: list[str]) -> Iterator[Note]:
    if left_out := [name for name, event in events.items() if name not in chosen and _looks_human(name, event)]:
        problem = f"These look like human events by their names or texts, and were left out: {listed(left_out, 6)}."
        fix = "If they are, start again with a pattern for them too."
        yield Note(Topic.INPUT, problem, fix, page_fix="If they are, add a pattern for them too.")
    if made_points:
        problem = f"These became point values, since their stated uncertainty cannot be kept: {listed(made_points, 6)}."
        fix = "Give their tasks an 'error_factor'."
        yield Note(Topic.INTERVAL, problem, fix, page_fix="Give their tasks an error factor.")
    classes = defaultdict(list)
    for name, event in chosen.items():
        if event.family and event.correlation_class:
            classes[event.correlation_class].append(name)
    if shared := [name for name, members in classes.items() if len(members) > 1]:
        problem = f"The study draws each event apart, and does not keep these correlation classes: {listed(shared, 6)}."
        yield Note(Topic.INTERVAL, problem)


def _looks_human(name: str, event: BasicEvent | Note) -> bool:
    is_described = isinstance(event, BasicEvent) and bool(_HUMAN_WORDS.search(event.text))
    return is_described or has_human_code(name)


class Suggested(NamedTuple):
    """Patterns, each with the number of names that it takes."""

    patterns: dict[str, int]
    look_human: bool
    """Otherwise they are only the commonest first parts of the names."""


def suggested_patterns(events: Events) -> Suggested:
    """The patterns that cover most of the names that look human, or else the commonest first parts of names."""
    taking: dict[str, set[str]] = defaultdict(set)
    for name in events:
        for pattern in _patterns_in(name):
            taking[pattern].add(name)
    human = {name for name, event in events.items() if _looks_human(name, event)}
    likely = [pattern for pattern, names in taking.items() if 2 * len(names & human) > len(names)]
    candidates = likely or [pattern for pattern in taking if not pattern.startswith("*")]
    uncovered, suggested = human if likely else set(events), dict[str, int]()
    while candidates and len(suggested) < _SUGGESTED:
        best = max(candidates, key=lambda each: (len(taking[each] & uncovered), has_human_code(each)))
        if len(taking[best] & uncovered) < (_FEW if suggested and not has_human_code(best) else 1):
            break
        suggested[best] = len(taking[best])
        uncovered = uncovered - taking[best]
    return Suggested(suggested, bool(likely))


def _suggestion(events: Events) -> str:
    patterns, look_human = suggested_patterns(events)
    given = either("--match '{}'", "match='{}'").format
    if not patterns:
        return f"Give a pattern of their names, or {given('*')} for all. The names are {listed(events, 5)}."
    choices = listed(f"{given(pattern)} ({counted(count, 'event')})" for pattern, count in patterns.items())
    return f"The names suggest {choices}." if look_human else f"Give a pattern, such as {choices}, or '*' for all."


def _patterns_in(name: str) -> Iterator[str]:
    """For each part of the name that is made of letters, the pattern of names that have it in the same position."""
    for part in re.finditer(r"(^|[-_])([A-Z]+)(?=([-_]|$))", name.upper()):
        before, letters, after = part.groups()
        if before or after:
            yield f"{'*' if before else ''}{before}{letters}{after}{'*' if after else ''}"
