"""What a result says beside its figures. A note keeps its parts apart, and becomes text only where it is shown."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum


class Topic(StrEnum):
    """What a note or an error is about. Code that picks some notes from many goes by this, never by their words."""

    INPUT = "input"
    """How a file or a table was read, what was left out of it, or why it was refused."""
    UNANSWERED = "unanswered"
    """An answer that was assumed."""
    UNFINISHED = "unfinished"
    """A number, a task or a level that is still to be found."""
    WHAT_IF = "what_if"
    """An answer that takes the place of the file's."""
    SOURCE = "source"
    """A figure that is a placeholder, or doubtful."""
    METHOD = "method"
    """What a method takes for granted, or does against expectation."""
    INTERVAL = "interval"
    """What an interval leaves out."""
    ACCURACY = "accuracy"
    """How far a sampled figure may be off."""
    DATA = "data"
    """The records behind a figure, and what they can or cannot tell."""
    TIME = "time"
    """The time that an action needs, against the time that there is."""
    INFEASIBLE = "infeasible"
    """An action that cannot be done in its time, or a recovery that is credited all the same."""
    ZERO = "zero"
    """A HEP of exactly 0."""
    UNSHARED = "unshared"
    """A node that several tasks leave open, each for itself."""
    DEPENDENCE = "dependence"
    """Tasks or events that are not independent."""
    CUT_SETS = "cut_sets"
    """The risk model's cut sets."""
    ADVICE = "advice"
    """What could not be advised, and why."""
    EXPORT = "export"
    """What a written file cannot hold."""


@dataclass(frozen=True)
class Note:
    """A note or a warning."""

    topic: Topic
    problem: str
    """What is the matter, in whole sentences."""
    fix: str = ""
    """What the user can do about it, in whole sentences."""
    subjects: tuple[str, ...] = ()
    """Whom it concerns, from the outside in: a file and then its line, or an event and then its task."""
    page_problem: str | None = None
    """The problem for a reader who sees boxes and buttons, if it names a key of the file or a command."""
    page_fix: str | None = None
    """The same for the fix. Empty if no page can carry it out."""

    def __str__(self) -> str:
        return ": ".join([*self.subjects, f"{self.problem} {self.fix}" if self.fix else self.problem])

    def on_a_page(self) -> "Note":
        """The same, as the desk and the worksheet say it."""
        problem = self.problem if self.page_problem is None else self.page_problem
        return Note(self.topic, problem, self.fix if self.page_fix is None else self.page_fix, self.subjects)

    def about(self, subject: str) -> "Note":
        """The same, said of something further out: a task's note as its event gives it."""
        return replace(self, subjects=(subject, *self.subjects))

    def within(self, subject: str) -> "Note":
        """The same, for a reader who has this subject in front of them already."""
        return replace(self, subjects=self.subjects[1:]) if self.subjects[:1] == (subject,) else self


def as_texts(notes: Iterable[Note]) -> list[str]:
    """Notes as users get them: as text, and each once."""
    return list(dict.fromkeys(map(str, notes)))
