"""What a risk model's cut sets come down to: one sum for each set of the study's events."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..core.notes import Note


class CutSet(NamedTuple):
    """One cut set, as its file has it."""

    names: tuple[str, ...]
    """Of its basic events, spelt as in the file. A success has `/` before its name."""
    value: float
    events: tuple[str, ...]
    """The study's events and combinations that fail in it: its key in `CutSets.by_names`."""


class CutSetGroup(NamedTuple):
    """The cut sets that have the same events of the study."""

    size: int
    total: float
    largest: float
    place: str
    """Where the largest stands in the file."""


class CutSets(NamedTuple):
    """A file's cut sets, by the names of the study's events and combinations in them."""

    by_names: Mapping[tuple[str, ...], CutSetGroup]
    are_probabilities: bool
    """Otherwise they are frequencies, which may pass 1."""
    notes: list[Note]
    warnings: Sequence[Note] = ()
    values: Mapping[str, float] = {}
    """Of the study's events and combinations, where the files state at what values they hold them."""
    hardware: Sequence[str] = ()
    """The names that were taken as hardware."""
    digests: Mapping[str, str] = {}
    """The SHA-256 of each file, by its path as it was given."""
    name: str = ""
    """What the files call the total, if anything."""
    unit: str = ""
