"""What all of the desk's buttons have at hand."""

from collections.abc import Callable, Sequence
from typing import Any

from ...core.errors import InputError
from ...core.names import key
from ...opened.study import OpenStudy
from ..study_data import Data, item, one_line

LONGEST_NAME = 100


class NeedsReply(Exception):
    """The action waits for the analyst: for a yes, or with a `proposal` for a text."""

    def __init__(self, text: str, verb: str, details: list[str] | None = None, proposal: str | None = None) -> None:
        self.keys = {"text": text, "verb": verb, "details": details or [], "proposal": proposal}


class Questions:
    """A request comes again with one more answer each time, until no question is left."""

    def __init__(self, answers: Sequence[str]) -> None:
        self._answers, self.are_answered = iter(answers), bool(answers)
        self._text, self._verb, self._always = "", "Go on", False
        self._details: list[str] = []

    def ask(self, text: str, verb: str, details: list[str] | None = None, proposal: str | None = None) -> str:
        """The next answer."""
        if (answer := next(self._answers, None)) is None:
            raise NeedsReply(text, verb, details, proposal)
        return answer

    def word(self, text: str, verb: str, details: Sequence[str] = (), *, always: bool = False) -> None:
        """How `confirm` asks. With `always` it does so even if nothing would be lost."""
        self._text, self._verb, self._details, self._always = text, verb, list(details), always

    def confirm(self, label: str, lost: list[str]) -> None:
        """The last question before a change is saved, if it would drop something."""
        if lost or self._always:
            details = [*self._details, *lost] or ["Nothing else changes."]
            self.ask(self._text or f"Go on with {label}?", self._verb, details)


class Editing:
    """An action is a public method of a subclass. It changes the data, and returns what the change is called.

    It may set the `view` to show next. It need not ask about what it drops: the server finds that out, and asks.
    """

    def __init__(self, study: OpenStudy, data: Data, view: dict[str, str], questions: Questions) -> None:
        self._study, self._data, self.view, self._questions = study, data, view, questions

    def _ask(self, text: str, verb: str, details: list[str] | None = None, proposal: str | None = None) -> str:
        return self._questions.ask(text, verb, details, proposal)

    def _word_question(self, text: str, verb: str, details: Sequence[str] = (), *, always: bool = False) -> None:
        self._questions.word(text, verb, details, always=always)

    def _names(self) -> list[str]:
        return [name for part in ("tasks", "events", "combinations") for name in self._data.get(part, {})]

    def _free(self, typed: str, old: str | None = None) -> str:
        name = one_line(typed)
        if not 0 < len(name) <= LONGEST_NAME or not name.isprintable() or set(name) & set("#=,") or name == "<<":
            raise InputError(f"Give a name of {LONGEST_NAME} signs at most, without #, = or a comma.")
        if key(name) in (key(other) for other in self._names() if other != old):
            raise InputError(f"The study already has something called {name}.", "Choose another name.")
        return name

    def _unused(self, stem: str) -> str:
        taken = set(map(key, self._names()))
        return next(
            name for name in (stem, *(f"{stem}_{i}" for i in range(2, len(taken) + 3))) if key(name) not in taken
        )

    def _meant(self, typed: str) -> str:
        return self._study.checked.names.name(typed)

    def _joined(self, member: str, label: str) -> str:
        if event := self.view.get("event"):
            keys = item(self._data, "events", event)
            kind = self._study.checked.gates[event].kind
            keys[kind] = [*(keys.get(kind) or []), member]
        if member in self._data["tasks"]:
            self.view = {**self.view, "task": member}
        return label


def remove_member(gate: Data, is_it: Callable[[str], bool]) -> None:
    """A gate within that it leaves empty goes too."""
    for kind in (kind for kind in ("any", "all") if gate.get(kind)):
        members: list[Any] = []
        for member in gate[kind]:
            if isinstance(member, dict):
                remove_member(member, is_it)
                members += [member] if any(member.values()) else []
            elif not is_it(member):
                members.append(member)
        gate[kind] = members
