"""Which names in a cut set are a study's, which are hardware, and which are too close to call."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..core.errors import InputError
from ..core.names import Names, key, listed
from ..core.notes import Note, Topic
from ..core.wording import option
from .open_psa import spelt


class CutSetNames:
    """Knows a study's events and combinations, by their own names and by those in its Open-PSA export."""

    def __init__(self, names: Mapping[str, str] | Sequence[str], hardware: Iterable[str]) -> None:
        self._meant = {new: name for name, new in spelt(names).items()} | {name: name for name in names}
        if isinstance(names, Mapping):
            self._meant |= {basic_event: name for name, basic_event in names.items()}
        self._known = Names(list(self._meant), "")
        self._hardware = set(hardware)
        self._near: dict[str, list[str]] = {}
        for spelling in self._meant:
            for variant in _shortened(_bare(spelling)):
                self._near.setdefault(variant, []).append(spelling)
        self._seen: dict[str, str | None] = {}

    def knows(self, text: str) -> bool:
        """Whether this is one name, of the study or of hardware that the user has named."""
        return text in self._hardware or self._known.find(text) is not None

    def event(self, text: str) -> str | None:
        """The study's name; None for hardware."""
        if text not in self._seen:
            self._seen[text] = self._look_up(text)
        return self._seen[text]

    @property
    def notes(self) -> list[Note]:
        """On the names that matched only apart from their case or their separators."""
        loose = [f"{text} as {name}" for text, name in self._seen.items() if name and text not in self._meant]
        return [Note(Topic.INPUT, f"Read {listed(loose, 6)}.")] if loose else []

    def _look_up(self, text: str) -> str | None:
        if text in self._hardware:
            return None
        if (position := self._known.find(text)) is not None and key(self._known.names[position]) == key(text):
            return self._meant[self._known.names[position]]
        candidates = (name for variant in _shortened(_bare(text)) for name in self._near.get(variant, ()))
        words = (word for word in text.split() if word != text and word in self._meant)
        if near := next((name for name in candidates if _is_slip(_bare(text), _bare(name))), next(words, None)):
            raise InputError(
                f"'{text[:80]}' is nearly the event {self._meant[near]}.",
                f"Correct the name, or if it is hardware, say so with {option('hardware', [text])}.",
            )
        return None


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", key(name))[:200]


def _shortened(name: str) -> Iterator[str]:
    """The name, and the name without each one of its signs. Two names that are one slip apart have one in common."""
    yield name
    yield from (name[:i] + name[i + 1 :] for i in range(len(name)))


def _is_slip(text: str, name: str) -> bool:
    """Codes such as e12 and p12 differ by one sign and are no slip, so a short name must come closer."""
    letters, name_letters = (re.sub(r"\d", "", word) for word in (text, name))
    if text == name or len(name_letters) < 3:
        return text == name != ""
    if len(text) != len(name) or letters == name_letters:
        return True
    differences = [i for i, (typed, meant) in enumerate(zip(text, name, strict=True)) if typed != meant]
    is_swap = len(differences) == 2 and sorted(text) == sorted(name)
    return is_swap or (len(differences) == 1 and len(name_letters) >= 5)
