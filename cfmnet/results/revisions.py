"""What `diff` found between two studies, or two models."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.figures import figure
from ..core.names import counted
from ..views.text import MOST_ROWS, Block, Grid, Lines
from .differences import Difference, rows_of
from .result import Result

if TYPE_CHECKING:
    import pandas as pd


class Move(NamedTuple):
    """One figure in both revisions. It is None where it is absent or unfinished."""

    old: float | None
    new: float | None
    causes: Mapping[Difference, float | None] = {}
    """The changes that moved it, each with the new figure as it would be without that one change, if there is one."""

    @property
    def size(self) -> float:
        """How far it moved, as the logarithm of a factor. One that came or went ranks last."""
        if self.old is None or self.new is None:
            return -1.0
        return abs(math.log(max(self.new, 1e-300) / max(self.old, 1e-300)))

    @property
    def ranked_causes(self) -> list[tuple[Difference, float | None]]:
        """The one that moved it most comes first."""
        new = self.new or 0.0
        return sorted(self.causes.items(), key=lambda cause: -math.inf if cause[1] is None else -abs(cause[1] - new))

    def json_keys(self) -> dict[str, Any]:
        """Its entry in the JSON."""
        without = {change.place: value for change, value in self.ranked_causes}
        return {"old": self.old, "new": self.new, "because": list(without), "without": without}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Diff(Result):
    _changes: Sequence[Difference]

    @property
    def changes(self) -> list[dict[str, Any]]:
        """Each change as its `place`, with the `old` and the `new` value. None stands for an absent key."""
        return [change.json_keys() for change in self._changes]

    def _listing(self, changes: Sequence[Difference], heading: str) -> Iterator[Block]:
        for title, is_text in ((heading, False), ("Changed texts and names", True)):
            if rows := list(rows_of(change for change in changes if change.is_text == is_text)):
                yield Grid([title, ""], rows)
        if not self._changes:
            yield "Nothing has changed."


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ModelDiff(_Diff):
    """The changes between two models, and the HEP of each."""

    _hep: Move

    @property
    def hep(self) -> dict[str, float | None]:
        """`old` and `new`, at the parameters' means. None for a model that has none."""
        return {"old": self._hep.old, "new": self._hep.new}

    def _keys(self) -> dict[str, Any]:
        return {"changes": self.changes, "hep": self.hep}

    def _blocks(self) -> Iterator[Block]:
        yield _headline("HEP", self._hep, has_moved=_factor(self._hep) != "")
        yield from self._listing(self._changes, "Changes")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StudyDiff(_Diff):
    """The changes between two revisions of a study, how far each figure moved, and which changes moved it."""

    _events: Mapping[str, Move]
    _combinations: Mapping[str, Move] = field(default_factory=dict)
    _total: Move | None = None
    _total_name: str = "Total"

    @property
    def events(self) -> "pd.DataFrame":
        """By event: the `old` and the `new` mean HEP, and under `because` the places of the changes that moved it."""
        return _frame(self._events, "event")

    @property
    def combinations(self) -> "pd.DataFrame":
        """The same for each combination's joint HEP."""
        return _frame(self._combinations, "combination")

    @property
    def total(self) -> dict[str, Any] | None:
        """The risk model's `old` and `new` total, with `because` and `without`. None if neither has cut sets."""
        return self._total.json_keys() if self._total else None

    def _keys(self) -> dict[str, Any]:
        return {
            "changes": self.changes,
            "events": {name: move.json_keys() for name, move in self._events.items()},
            "combinations": {name: move.json_keys() for name, move in self._combinations.items()},
            "total": self.total,
        }

    def _blocks(self) -> Iterator[Block]:
        shown: set[Difference] = set()
        if total := self._total:
            causes = total.ranked_causes[:MOST_ROWS]
            rows = [[str(change), figure(without)] for change, without in causes]
            table = Grid(["Moved by", "Without it"], rows) if rows else ""
            more = _more(len(total.causes) - len(causes), "change")
            yield Lines(
                [_headline(self._total_name, total, has_moved=bool(causes)), Lines([table, more], indented=True)]
            )
            shown.update(change for change, _ in causes)
        if self._changes:
            moved = sum(bool(move.causes) for move in self._events.values())
            yield f"{counted(len(self._changes), 'change')} moved {moved} of {counted(len(self._events), 'event')}."
        for noun, moves in (("Event", self._events), ("Combination", self._combinations)):
            ranked = sorted((name for name in moves if moves[name].causes), key=lambda name: -moves[name].size)
            if rows := [row for name in ranked[:MOST_ROWS] for row in _rows(name, moves[name])]:
                header = [noun, "Old", "New", "Factor", "Moved by", "Without it"]
                yield Lines([Grid(header, rows), _more(len(ranked) - MOST_ROWS, noun.lower())])
            shown.update(change for name in ranked[:MOST_ROWS] for change in moves[name].causes)
        others = [change for change in self._changes if change not in shown]
        # An event names a model's file as a cause, so what changed within it may have moved figures too.
        in_models = {
            change for change in others if change.path[0] == "models" and change.path[2:] and not change.is_text
        }
        if in_models:
            yield Grid(["Changes within the models", ""], list(rows_of(filter(in_models.__contains__, others))))
        others = [change for change in others if change not in in_models]
        yield from self._listing(others, "Other changes" if shown else "Changes")


def _rows(name: str, move: Move) -> Iterator[list[str]]:
    cells = [name, *_told_apart(move), _factor(move) or "-"]
    for change, without in move.ranked_causes:
        yield [*cells, str(change), figure(without)]
        cells = [""] * len(cells)


def _more(count: int, noun: str) -> str:
    return f"And {counted(count, f'more {noun}')}; the JSON has them all." if count > 0 else ""


def _headline(name: str, move: Move, *, has_moved: bool) -> str:
    old, new = _told_apart(move)
    if move.old is None or move.new is None:
        return f"{name}: {'none' if move.old is None else old} -> {'none' if move.new is None else new}"
    if not (has_moved and _factor(move)):
        return f"{name}: {figure(move.new)}, unchanged"
    return f"{name}: {old} -> {new}" + (f", a factor of {_factor(move)}" if move.old else "")


def _told_apart(move: Move) -> tuple[str, str]:
    """With as many digits as show a small move."""
    digits = next((n for n in range(3, 7) if figure(move.old, n) != figure(move.new, n)), 3)
    return figure(move.old, digits), figure(move.new, digits)


def _factor(move: Move) -> str:
    """The new figure over the old; empty where it has not moved, or either is lacking."""
    if move.old is None or move.new is None or math.isclose(move.old, move.new, rel_tol=1e-9):
        return ""
    if not move.old:
        return "-"
    ratio = move.new / move.old
    return figure(ratio, next((n for n in range(3, 7) if float(f"{ratio:.{n}g}") != 1), 3))


def _frame(moves: Mapping[str, Move], index: str) -> "pd.DataFrame":
    import pandas as pd

    rows = [(move.old, move.new, move.json_keys()["because"]) for move in moves.values()]
    frame = pd.DataFrame(rows, pd.Index(list(moves), name=index), ["old", "new", "because"])
    return frame.astype({"old": float, "new": float})
