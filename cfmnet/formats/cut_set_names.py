"""Which names in a cut set are a study's, which are hardware, and which are too close to call."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ..core.errors import InputError
from ..core.names import Names, counted, key, listed
from ..core.notes import Note, Topic
from ..core.wording import option
from ..risk.adjusting import is_stable_name
from .basic_event import has_human_code
from .open_psa import spelt

_MOST_WARNINGS = 5


class CutSetNames:
    """Knows a study's events and combinations, by their own names, their basic events, and their Open-PSA export."""

    def __init__(
        self,
        names: Mapping[str, str] | Sequence[str],
        hardware: Iterable[str],
        combinations: Mapping[str, Sequence[str]] = {},
        members: Mapping[str, Sequence[str]] = {},
    ) -> None:
        """`names` has the risk model's name for each event and combination.

        `combinations` has the events of each combination, and `members` those within each event. They count as
        standing in a cut set wherever what holds them does.
        """
        self._basic_events = dict(names) if isinstance(names, Mapping) else {name: name for name in names}
        self._hardware = set(hardware)
        self._combinations, self._members = combinations, members
        self._seen: dict[str, str | None] = {}
        self._private: dict[str, str] = {}
        """For an event that SCRAM gives after the name of its fault tree: that whole name."""

    @property
    def settings(self) -> object:
        """All that decides how a name is read, for the key of a cache."""
        return self._basic_events, sorted(self._hardware), self._combinations, self._members

    @cached_property
    def _meant(self) -> dict[str, str]:
        """The study's name for each spelling. Where two claim one spelling, the basic event has it."""
        meant: dict[str, str] = {}
        for spellings in ({name: name for name in self._basic_events}, self._basic_events):
            exported = spelt(dict.fromkeys(spellings.values()))
            meant |= {exported[spelling]: name for name, spelling in spellings.items()}
            meant |= {spelling: name for name, spelling in spellings.items()}
        return meant

    @cached_property
    def _known(self) -> Names:
        return Names(list(self._meant), "")

    @cached_property
    def _near(self) -> dict[str, list[str]]:
        near: dict[str, list[str]] = {}
        for spelling in self._meant:
            for variant in _shortened(_bare(spelling)):
                near.setdefault(variant, []).append(spelling)
        return near

    @property
    def spellings(self) -> list[str]:
        """Every name that is known, of the study or of hardware."""
        return [*self._meant, *self._hardware]

    @cached_property
    def first_words(self) -> set[str]:
        """In lower case, the words with which a known name starts that could be typed with spaces."""
        return {key(name).partition("_")[0] for name in self.spellings if "_" in key(name)}

    def knows(self, text: str) -> bool:
        """Whether this is one name, of the study or of hardware that the user has named."""
        return text in self._hardware or self._find(text) is not None

    def event(self, text: str) -> str | None:
        """The study's name; None for hardware."""
        if text not in self._seen:
            self._seen[text] = self._look_up(text)
        return self._seen[text]

    def notes(self, texts: Collection[str]) -> list[Note]:
        """How the names of the cut sets were read: which as hardware, and which apart from their spelling."""
        loose = [f"{text} as {name}" for text in texts if (name := self.event(text)) and text not in self._meant]
        hardware = [text for text in texts if not self.event(text)]
        notes = [Note(Topic.INPUT, f"Read {listed(loose, 6)}.")] if loose else []
        if hardware:
            notes.append(Note(Topic.CUT_SETS, f"Took {counted(len(hardware), 'name')} as hardware."))
        return notes

    def warnings(self, texts: Collection[str]) -> list[Note]:
        """Of each sign, among the names of the cut sets, that a human event was taken as hardware."""
        hardware = [text for text in texts if not self.event(text) and text not in self._hardware]
        present = set(map(self.event, texts))
        for parts in (self._combinations, self._members):
            present |= {event for name, events in parts.items() if name in present for event in events}
        absent = [name for name in self._basic_events if name not in present and name not in self._combinations]
        bare = {text: _bare(text) for text in hardware}
        warnings: list[Note] = []
        if adjusted := [text for text in hardware if is_stable_name(text)]:
            warnings.append(_already_adjusted(adjusted))
            absent = []  # They may well stand in those combinations.
        unexplained = []
        for name in absent:
            spellings = {_bare(spelling) for spelling in (name, self._basic_events[name])}
            holders = [text for spelling in spellings if len(spelling) > 2 for text in bare if spelling in bare[text]]
            if holders and len(warnings) < _MOST_WARNINGS:
                warnings.append(_held_by_hardware(name, sorted(set(holders), key=lambda text: (len(text), text))))
            else:
                unexplained.append(name)
        if unexplained:
            fix = "If the risk model has another name for one, give that as its 'basic_event'."
            page_fix = "If the risk model has another name for one, give that as its name in the risk model."
            problem = f"No cut set holds these events: {listed(unexplained)}."
            warnings.append(Note(Topic.CUT_SETS, problem, fix, page_fix=page_fix))
        events = [spelling for name, spelling in self._basic_events.items() if name not in self._combinations]
        codes = _own_codes(events, hardware)
        slips = [text for text in hardware if any(self._slips(text))]
        coded = [t for t in hardware if has_human_code(t) or codes & set(enumerate(_words(t)))]
        if alike := list(dict.fromkeys([*slips, *coded])):
            otherwise = f"If it is hardware, say so with {option('hardware')}."
            warnings.append(
                Note(
                    Topic.CUT_SETS,
                    f"Taken as hardware, but named like a human failure event: {listed(alike, 8)}. No dependence "
                    "is put in for hardware.",
                    f"Add each to the study, or give it as an event's 'basic_event'. {otherwise}",
                    page_fix=f"Add each to the study, or give it as an event's name in the risk model. {otherwise}",
                )
            )
        return warnings

    def _find(self, text: str) -> str | None:
        position = self._known.find(text)
        if position is None or key(self._known.names[position]) != key(text):
            return None
        return self._meant[self._known.names[position]]

    def _slips(self, text: str) -> Iterator[str]:
        """The study's spellings from which this one is a slip away."""
        bare = _bare(text)
        return (name for variant in _shortened(bare) for name in self._near.get(variant, ()) if _is_slip(bare, name))

    def _look_up(self, text: str) -> str | None:
        if text in self._hardware:
            return None
        if name := self._find(text):
            return name
        if "." in text and (name := self._find(text.rpartition(".")[2])):
            if key(first := self._private.setdefault(name, text)) != key(text):
                raise InputError(
                    f"{first} and {text} could both be the event {name}.",
                    f"Name the one that is not with {option('hardware')}.",
                )
            return name
        # A plant's codes differ by one sign from train to train, so that is no slip, and gets a warning.
        slips = (name for name in self._slips(text) if not _is_code(name))
        within = filter(None, map(self._find, re.split(r"[\s+]+", text)))
        if near := next((self._meant[spelling] for spelling in slips), None) or next(within, None):
            raise InputError(
                f"'{text[:80]}' is nearly the event {near}.",
                f"Correct the name, or if it is hardware, say so with {option('hardware', [text])}.",
            )
        return None


def _already_adjusted(combinations: Sequence[str]) -> Note:
    problem = (
        f"These cut sets already have the dependence put in, as {counted(len(combinations), 'combination')} such as "
        f"{combinations[0]}, which count as hardware at fixed figures. The total holds while the study is unchanged, "
        "but importances, what-ifs and advice leave out the events within those combinations, and are wrong."
    )
    return Note(Topic.CUT_SETS, problem, "For those, use the cut sets as the risk model gave them.")


def _held_by_hardware(event: str, holders: Sequence[str]) -> Note:
    otherwise = f"If not, say so with {option('hardware', [holders[0]])}."
    return Note(
        Topic.CUT_SETS,
        f"No cut set holds the event {event}, but its name is in what was taken as hardware: {listed(holders, 4)}.",
        f"If that is the event, give it 'basic_event: {holders[0]}'. {otherwise}",
        page_fix=f"If that is the event, give it {holders[0]} as its name in the risk model. {otherwise}",
    )


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", key(name))


def _is_code(name: str) -> bool:
    """Whether the name is built like HPI-XHE-XM-FAB."""
    return name.isupper() and key(name).count("_") >= 2


def _own_codes(events: Sequence[str], hardware: Sequence[str]) -> set[tuple[int, str]]:
    """The words, with their places in a name, that mark the study's events: each is in a third or more of them."""
    in_hardware = Counter(code for name in hardware for code in enumerate(_words(name)))
    unmarked = [
        {(i, word) for i, word in enumerate(_words(name)) if len(word) > 1 and (len(word) < 4 or word.upper() in name)}
        for name in events
    ]
    codes = set()
    while shared := Counter(code for name in unmarked for code in name):
        best = max(shared, key=lambda code: (shared[code], -in_hardware[code], code))
        if shared[best] < max(2, len(events) / 3):
            break
        if in_hardware[best] <= max(
            10, len(hardware) / 2
        ):  # What most hardware has too, such as a unit, marks nothing.
            codes.add(best)
            unmarked = [name for name in unmarked if best not in name]
        else:
            unmarked = [name - {best} for name in unmarked]
    return codes


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", key(name))[:200]


def _shortened(name: str) -> Iterator[str]:
    """The name, and the name without each one of its signs. Two names that are one slip apart have one in common."""
    yield name
    yield from (name[:i] + name[i + 1 :] for i in range(len(name)))


def _is_slip(text: str, spelling: str) -> bool:
    """Codes such as e12 and p12 differ by one sign and are no slip, so a short name must come closer."""
    name = _bare(spelling)
    letters, name_letters = (re.sub(r"\d", "", word) for word in (text, name))
    if text == name or len(name_letters) < 3:
        return text == name != ""
    if len(text) != len(name) or letters == name_letters:
        return True
    differences = [i for i, (typed, meant) in enumerate(zip(text, name, strict=True)) if typed != meant]
    is_swap = len(differences) == 2 and sorted(text) == sorted(name)
    return is_swap or (len(differences) == 1 and len(name_letters) >= 5)
