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
        return Listing("Numbers still to be found.")

    def questions(self) -> Iterable[Item]:
        if not self.node.parents and self.node.role not in ("cognitive", "target"):
            yield marginal_question(self)
