"""What the readers of a risk model's basic events have in common."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..core.names import key
from ..core.notes import Note, Topic

_HUMAN_CODES = {"XHE", "HFE", "HEP", "HRA", "HUM", "OA", "OPA", "OPR", "OPER"}
"""The words in names by which risk models mark their human events."""


class BasicEvent(NamedTuple):
    """A basic event with its mean. That of an initiating event is a frequency, and may pass 1."""

    probability: float
    text: str = ""
    family: str = ""
    """The distribution that the file states, if any: `lognormal`, `beta`, `cni`, or the file's own word for another."""
    spread: float | None = None
    """A lognormal's error factor, or a beta's second shape."""
    correlation_class: str = ""
    place: str = ""
    """Where it stands in the file."""


class BasicEventList(NamedTuple):
    """All that a file says. A risk model lists flags and gates too, so not every name needs a figure."""

    events: dict[str, BasicEvent | Note]
    """In place of an event that has no figure: why, and the fix."""
    notes: Sequence[Note] = ()
    project: str = ""
    """What the file calls the risk model, if anything."""


def has_human_code(name: str) -> bool:
    """Whether the name is built like that of a human event."""
    return not _HUMAN_CODES.isdisjoint(re.findall(r"[^\W\d_]+", key(name).upper()))


def event_list(entries: Iterable[tuple[str, BasicEvent | Note]], notes: Sequence[Note] = ()) -> BasicEventList:
    """A name that stands twice with different figures has none."""
    events: dict[str, BasicEvent | Note] = {}
    spellings: dict[str, str] = {}
    for typed, event in entries:
        name = spellings.setdefault(typed.casefold(), typed)
        first = events.setdefault(name, event)
        if isinstance(first, Note):
            continue
        if isinstance(event, Note):
            events[name] = event
        elif not math.isclose(first.probability, event.probability, rel_tol=1e-12):
            problem = f"{name} stands twice, with {first.probability:g} and with {event.probability:g}."
            events[name] = Note(Topic.INPUT, problem, "Keep one.", (event.place,))
    return BasicEventList(events, notes)
