"""A node without a table: its numbers are still to be found, or its state is assumed."""

from collections.abc import Iterable

from ..core.kind import Item, Kind, Listing
from .experts import marginal_question


class Bare(Kind):
    """The kind of every node that selects no other."""

    written = False

    def build(self) -> None:
        return None

    def numbers(self) -> int | None:
        return 0 if self.node.assume else None

    def describe(self) -> Listing:
        if self.node.assume:
            return Listing(f"No frequencies: taken as {self.node.assume} while unanswered.")
        if self._is_asked:
            return Listing("No frequencies: it must be answered wherever it matters.")
        return Listing("Numbers still to be found.")

    @property
    def _is_asked(self) -> bool:
        return not self.node.parents and self.node.role not in ("cognitive", "target")

    def questions(self) -> Iterable[Item]:
        if self._is_asked:
            yield marginal_question(self)
