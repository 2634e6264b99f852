"""`branches`: a decision tree, with a HEP at the end of each path."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field

from ..core.errors import InputError
from ..core.kind import Item
from ..core.schema import Figure, Name, Part, Text
from ..core.tables import Table
from .columns import Figures, figure_in_words
from .rows import Rows, States, context_in_words, survey_name


class Branch(Part):
    """One path through a decision tree."""

    when: dict[Name, States]
    """A state, or a list of states, for each parent that matters on this path."""
    hep: Figure | None
    """A number, the name of a parameter, or a parameter. Empty while it is still to be found."""
    text: Text | None = None
    source: Text | None = None


class Branches(Rows):
    """Rows that give the probability of the target's failure state alone."""

    fields = {"branches": (Annotated[list[Branch], Field(min_length=1)], "A HEP for each path of a decision tree.")}
    noun, value_key, heading = "branch", "hep", "HEP"

    def build(self) -> Table:
        if self.failure is None or len(self.node.states) != 2:
            raise InputError("'branches' are for a target with two states.", "Write 'rows' with 'probabilities' here.")
        return super().build()

    def figures(self, case: Branch) -> Figures:
        return {self.node.states[self.two_state_target()]: case.hep}

    def value(self, figures: Mapping[str, Any]) -> Any:
        return figures[self.node.states[self.two_state_target()]]

    def in_words(self, case: Branch) -> str:
        return figure_in_words(case.hep)

    def questions(self) -> Iterator[Item]:
        for i, case in enumerate(self.data):
            if not isinstance(case.hep, str):
                text = case.text or f"{context_in_words(self, case)}, how likely is the crew to fail?"
                yield Item(survey_name(case) or self.name, ("nodes", self.name, "branches", i, "hep"), text)
