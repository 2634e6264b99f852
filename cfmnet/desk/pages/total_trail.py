"""How the last change moved the risk model's total."""

import math
from typing import NamedTuple

from ...core.figures import figure

_MOST_DIGITS = 9


class Move(NamedTuple):
    """From one total to the next."""

    old: float
    new: float
    changes: list[str]
    """All that lie between the two, the latest last."""

    @property
    def is_none(self) -> bool:
        """But for rounding."""
        return math.isclose(self.old, self.new, rel_tol=10.0 ** (1 - _MOST_DIGITS))

    @property
    def is_slight(self) -> bool:
        """Too small for a factor that can be read."""
        return math.isclose(self.old, self.new, rel_tol=1e-5)

    @property
    def factor(self) -> str:
        """With as many digits as tell it from 1. There is none from a total of 0."""
        if not self.old:
            return ""
        ratio = self.new / self.old
        if abs(ratio - 1) >= 0.01:
            return figure(ratio)
        return f"{ratio:.{min(math.ceil(-math.log10(abs(ratio - 1) or 1)) + 1, _MOST_DIGITS)}f}"

    @property
    def cause(self) -> str:
        """Completes "after ..."."""
        return self.changes[0] if len(self.changes) == 1 else f"{len(self.changes)} changes, last {self.changes[-1]}"


class TotalTrail:
    """It hears of each change, and of each total that is worked out. Some changes leave the study without one."""

    def __init__(self) -> None:
        self.move: Move | None = None
        """That which led to the last total."""
        self._total: float | None = None
        self._changes: list[str] = []
        self._texts: list[str] = []

    def note_change(self, label: str, *, is_prose: bool = False) -> None:
        """Several saves of one box count once."""
        since = self._texts if is_prose else self._changes
        if since[-1:] != [label]:
            since.append(label)

    def note_total(self, total: float | None) -> None:
        """None is for a study without cut sets. A text that leaves the total as it was leaves the last move too."""
        if total is None or self._total is None:
            self.move = None
        else:
            move = Move(self._total, total, self._changes or self._texts)
            self.move = move if self._changes or not move.is_none else self.move
        self._total, self._changes, self._texts = total, [], []
