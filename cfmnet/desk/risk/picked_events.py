"""The events that some patterns pick from a file of basic events, as `cfmnet convert --match` picks them."""

from pathlib import Path
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...core.names import key
from ...core.notes import Note
from ...formats.basic_event import BasicEventList
from ...formats.started_study import StartedStudy, fitting, started_study
from ...study.checked import CheckedStudy


class Picked(NamedTuple):
    """A study of these events alone, and which of them the open study has."""

    started: StartedStudy
    present: dict[str, str]
    """The study's name for each that it has."""

    @property
    def missing(self) -> dict[str, Any]:
        """The keys of the others."""
        return {name: keys for name, keys in self.started.data["events"].items() if name not in self.present}

    @property
    def remarks(self) -> list[Note]:
        """What a user should know before they are added."""
        return [*self.started.warnings, *self.started.notes]


def patterns_in(text: str) -> list[str]:
    """Commas part them."""
    return list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))


def picked(study: CheckedStudy, listing: BasicEventList, path: Path, match: str) -> Picked:
    """The study has an event if the cut sets would take that name as one of its events or combinations."""
    if not (patterns := patterns_in(match)):
        raise InputError("Give a pattern of the human events' names.")
    if idle := [pattern for pattern in patterns if not fitting(listing.events, pattern)]:
        raise InputError(f"No basic event's name fits {idle[0]}.", "A * stands for any signs, as in *-XHE-*.")
    started = started_study(listing, patterns, path.name)
    known = {key(name): name for name in (*study.spec.events, *study.spec.combinations)}
    known |= {key(basic_event): name for name, basic_event in study.basic_events.items()}
    return Picked(started, {name: known[key(name)] for name in started.data["events"] if key(name) in known})
