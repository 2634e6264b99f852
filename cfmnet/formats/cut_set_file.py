"""A risk model's cut sets, from one or several files of any format: one by one, or summed by their human events."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from ..core.errors import InputError
from ..core.limits import TABLE_BYTES
from ..core.names import Names, key, listed
from ..core.notes import Note, Topic
from ..core.wording import option
from ..risk.cut_set_sums import CutSet, CutSetGroup, CutSets
from .cut_set_cache import file_digest, kept_sums, stamp
from .cut_set_ftc import FTC_START, bei_beside, ftc_cut_sets
from .cut_set_names import CutSetNames
from .cut_set_scram import scram_cut_sets
from .cut_set_stream import Listed, Listing, first_text
from .cut_set_table import table_cut_sets
from .files import PipedFile, read_bytes

Events = tuple[str, ...]


def read_cut_sets(
    sources: Any, names: CutSetNames, tops: Sequence[str] = (), values: Mapping[str, float] | None = None
) -> CutSets:
    """From paths or DataFrames whose totals add up.

    `tops` picks among the top events or sequences of files that have several. `values` gives an .FTC the figures of
    the basic events that no .BEI beside it has.
    """
    reading = _Reading(sources, names, tops, values)
    paths = list(filter(_is_path, reading.sources))
    ftc_files = list(filter(is_ftc, paths))
    files = [*paths, *filter(None, map(bei_beside, ftc_files))]
    stamps, digests = list(map(stamp, files)), {str(file): file_digest(file) for file in files}
    contents = [digests[str(path)] for path in paths if path not in ftc_files] + list(map(str, ftc_files))
    if len(set(contents)) < len(contents):
        raise InputError(f"The same cut sets would count twice, among {listed(paths)}.", "Give each file once.")

    def read() -> CutSets:
        sums = reading.sums()._replace(digests=digests)
        if list(map(stamp, files)) != stamps:
            raise InputError(f"{listed(files)} changed while being read.", "Try again when the writing is done.")
        return sums

    def named() -> CutSets:
        # A table's cells are split by the names that are known. SCRAM's report is not, so a new combination or a
        # renamed event need not have it read again.
        if all(map(_is_scram, paths)):
            return reading.named(kept_sums((digests, list(tops)), size, read, reading.has_the_events_of))
        return reading.named(read())

    if len(paths) < len(reading.sources):
        return reading.named(read())
    size = sum(size for size, *_ in stamps)
    # Notes name an option as the user would give it, so that wording is an input too.
    inputs = (digests, names.settings, list(tops), ftc_files and dict(reading.values), option("hardware"))
    return kept_sums(inputs, size, named)


def each_cut_set(
    sources: Any, names: CutSetNames, tops: Sequence[str] = (), values: Mapping[str, float] | None = None
) -> Iterator[CutSet]:
    """The cut sets that `read_cut_sets` sums, in the files' order. A fault may come to light after the last."""
    reading = _Reading(sources, names, tops, values)
    events_of = cache(reading.events_of)
    for literals, value, human, _, _ in reading.cut_sets():
        yield CutSet(tuple(literals), value, events_of(human))


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_scram(source: Any) -> bool:
    return _is_path(source) and first_text(source).lstrip().startswith("<")


def is_ftc(path: Any) -> bool:
    """Whether a file is read as an .FTC, for its ending or for how it starts."""
    if str(path).lower().endswith((".ftc", ".ftc.gz")):
        return True
    is_rereadable = isinstance(path, PipedFile) or os.path.isfile(path)
    return is_rereadable and bool(FTC_START.match(first_text(path)))


def _rereadable(source: Any) -> Any:
    """A pipe can be read only once, so its content is kept."""
    if _is_path(source) and not os.path.isfile(source):
        return PipedFile(str(source), read_bytes(source, TABLE_BYTES))
    return source


class _Events(dict[str, str | None]):
    """The study's event that fails with each name that has been met. A plain look-up, since there are millions."""

    def __init__(self, names: CutSetNames) -> None:
        self._names = names

    def __missing__(self, literal: str) -> str | None:
        event = self[literal] = None if literal.startswith("/") else self._names.event(literal)
        return event


class _Reading:
    """One pass through the files."""

    def __init__(self, sources: Any, names: CutSetNames, tops: Sequence[str], values: Mapping[str, float] | None):
        self.sources = list(map(_rereadable, sources if isinstance(sources, list | tuple) else [sources]))
        if not self.sources:
            raise InputError("The list of files of cut sets is empty.", "Give at least one.")
        self.values = values or {}
        self._names, self._tops, self._events = names, tops, _Events(names)
        self._listings: list[Listing] = []

    def cut_sets(self) -> Iterator[tuple[Sequence[str], float, Events, Listing, int]]:
        """Each cut set's names, its value, those of its names that are the study's, and where it stands."""
        event_of = self._events.__getitem__
        for source in self.sources:
            self._listings.append(listing := Listing(str(source) if _is_path(source) else "the table", self._tops))
            at = None
            for literals, value, at in self._listed(source, listing):
                try:
                    human = tuple(filter(event_of, literals))
                except InputError as error:
                    raise InputError(error.note, subject=listing.place(at)) from None
                yield literals, value, tuple(sorted(human)) if len(human) > 1 else human, listing, at
            listing.check_tops()
            if at is None and not listing.tops:
                raise InputError("the file has no cut sets.", "Export it again.", subject=listing.origin)
            if at is None and any(listing.tops.values()):
                raise InputError(
                    "the report lists no cut set.",
                    "Solve the model again, with a higher limit on the order or a lower cut-off.",
                    subject=listing.origin,
                )
        self._check_tops()

    def sums(self) -> CutSets:
        """By the files' own names, for `named` to finish: without digests, and with every failure as `hardware`."""
        groups: dict[Events, list[Any]] = {}
        for _, value, events, listing, at in self.cut_sets():
            if (group := groups.get(events)) is None:
                group = groups[events] = [0, 0.0, -1.0, listing, at]
            group[0] += 1
            group[1] += value
            if value > group[2]:
                group[2:] = value, listing, at
        notes = [note for listing in self._listings for note in listing.notes]
        if condition := "".join({condition for listing in self._listings for condition in listing.conditions}):
            problem = f"The totals are given {condition}: SCRAM's report leaves out how often that is the case."
            notes.append(Note(Topic.CUT_SETS, problem))
        return CutSets(
            {
                events: CutSetGroup(size, total, largest, listing.place(at))
                for events, (size, total, largest, listing, at) in groups.items()
            },
            all(listing.are_probabilities for listing in self._listings),
            notes,
            values=self._stated_values(),
            hardware=[literal for literal in self._events if not literal.startswith("/")],
        )

    def has_the_events_of(self, sums: CutSets) -> bool:
        """Whether the same names are the study's as when these `sums` were made."""
        try:
            return set(filter(self._events.__getitem__, sums.hardware)) == set().union(*sums.by_names)
        except InputError:  # Reading the files will say where the name stands.
            return False

    def events_of(self, literals: Sequence[str]) -> Events:
        """The study's events that fail with these names."""
        return tuple(sorted(set(filter(None, map(self._events.__getitem__, literals)))))

    def named(self, sums: CutSets) -> CutSets:
        """The `sums` by the study's names, with what is to be said of how the names were read."""
        groups: dict[Events, CutSetGroup] = {}
        for literals, group in sums.by_names.items():
            if other := groups.get(events := self.events_of(literals)):
                larger = other if other.largest >= group.largest else group
                group = larger._replace(size=other.size + group.size, total=other.total + group.total)
            groups[events] = group
        failures = sums.hardware
        return sums._replace(
            by_names=groups,
            notes=[*sums.notes, *self._names.notes(failures)],
            warnings=self._names.warnings(failures),
            values={event: value for name, value in sums.values.items() for event in self.events_of([name])},
            hardware=[name for name in failures if not self._events[name]],
        )

    def _listed(self, source: Any, listing: Listing) -> Iterator[Listed]:
        if _is_scram(source):
            return scram_cut_sets(source, listing)
        if _is_path(source) and is_ftc(source):
            return ftc_cut_sets(source, listing, self._names, self.values)
        return table_cut_sets(source, listing, self._names)

    def _check_tops(self) -> None:
        """Refuse a top event that no file has, a file that adds nothing, and sequences that cannot be added."""
        tops = [top for listing in self._listings for top in listing.tops]
        if self._tops and not tops:
            raise InputError(f"{option('top')} is for SCRAM's report, and these cut sets are a table.", "Drop it.")
        known = Names(tops, f"a top event in {listed(listing.origin for listing in self._listings)}")
        for top in self._tops:
            if key(top) not in map(key, tops):
                raise InputError(f"'{top}' is not a top event.", f"Write it as {known.name(top)}.")
        for listing in self._listings:
            if listing.tops and not any(listing.tops.values()):
                raise InputError(
                    f"{option('top')} names none of its top events: {listed(listing.tops)}.",
                    "Name one, or leave the file out.",
                    subject=listing.origin,
                )
        conditions = {condition for listing in self._listings for condition in listing.conditions}
        if len(conditions) > 1:
            given = listed(sorted(condition or "no condition" for condition in conditions))
            raise InputError(
                f"these cut sets do not add up, since they are given {given}, and SCRAM's report leaves out how often "
                "each is the case.",
                f"Pick those of one with {option('top')}, or solve one fault tree that has each frequency or share of "
                "the time as a basic event.",
                subject=listed(listing.origin for listing in self._listings),
            )

    def _stated_values(self) -> dict[str, float]:
        stated: dict[str, tuple[str, float, str]] = {}
        for listing in self._listings:
            for name, value in listing.values.items():
                if event := self._events.get(name):
                    _, first, origin = stated.setdefault(event, (name, value, listing.origin))
                    if not math.isclose(first, value, rel_tol=0.005):
                        raise InputError(
                            f"{origin} holds {event} at {first:g}, and {listing.origin} at {value:g}.",
                            "Make the cut sets again with one value.",
                        )
        return {name: value for name, value, _ in stated.values()}
