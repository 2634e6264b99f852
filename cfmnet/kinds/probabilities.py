"""`probabilities`: the distribution of a node without parents."""

from collections.abc import Iterator

from ..core.kind import Item, Kind, Listing
from ..core.schema import Figure, Name
from ..core.tables import Table
from .columns import are_plain, figures_in_words, how_often, marginal, own_parameter
from .experts import marginal_question


class Probabilities(Kind):
    """Numbers by state, or one parameter."""

    fields = {"probabilities": (dict[Name, Figure | None], "By state. One state may be left out, and takes the rest.")}

    def build(self) -> Table:
        return marginal(self, self.data)

    def describe(self) -> Listing:
        return Listing(f"Probabilities: {figures_in_words(self.data)}.")

    def questions(self) -> Iterator[Item]:
        if are_plain(self.data):
            yield marginal_question(self)
        else:
            path = ("nodes", self.name, "probabilities")
            yield from own_parameter(self.name, how_often(self, self.node.text), path, self.data)
