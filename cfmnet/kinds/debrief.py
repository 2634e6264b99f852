"""`debrief`: the error modes and causes that the debriefs of failures found, in a model that is fitted to counts."""

from typing import Annotated

import numpy as np
from pydantic import Field

from ..core.errors import InputError, under
from ..core.kind import Kind, Listing
from ..core.limits import check_table_size
from ..core.schema import Count, Name, Part, Positive
from ..core.tables import Table
from .contexts import Contexts


class DebriefKeys(Part):
    """What the debriefs of failures found, as `cfmnet sacada` writes it."""

    after_success: Name
    """The node's state where the crew did not fail."""
    experience: Positive
    """How many failures the shares over all contexts are worth in any one context."""
    counts: dict[Annotated[int, Field(ge=1)], dict[Name, Count]]
    """For a context, by its number among the target's rows: the failures with each state."""


class Debrief(Kind):
    """After a failure: the context's own counts, drawn towards the shares over all contexts."""

    fields = {"debrief": (DebriefKeys, "What the debriefs of failures found, as `cfmnet sacada` writes it.")}
    stage = 2
    data: DebriefKeys

    def build(self) -> Table:
        target = self.site.kinds[self.site.outcome[0]] if self.site.outcome else None
        if not isinstance(target, Contexts):
            raise InputError("'debrief' needs a target with 'contexts'.")
        if self.name in target.counts.nodes:
            raise InputError(f"{self.name} follows from the target, so it cannot be among the target's columns.")
        self._set_causes(target)
        counts, failure = self._counts(target), target.two_state_target()
        shares = counts + self.data.experience * counts.sum(axis=0) / counts.sum()
        values = np.zeros((len(counts), 2, len(self.node.states)))
        values[:, failure] = shares / shares.sum(axis=1, keepdims=True)
        with under("after_success"):
            values[:, 1 - failure, self.site.words.states[self.name].index(self.data.after_success)] = 1
        return Table((target.hidden, target.name), values)

    def _set_causes(self, target: Contexts) -> None:
        """An error mode stands between the factors and the failure; an error cause follows from the failure."""
        causes, factors = self.site.causes, target.counts.nodes
        if self.node.role == "error_mode":
            causes[self.name] = factors
            causes[target.name] = (*(node for node in causes[target.name] if node not in factors), self.name)
        else:
            causes[self.name] = (target.name,)

    def _counts(self, target: Contexts) -> np.ndarray:
        states, contexts = self.site.words.states[self.name], len(target.counts.trials) + 1
        check_table_size(self.name, (contexts, 2, len(states.names)))
        counts = np.zeros((contexts, len(states.names)))
        for number, by_state in self.data.counts.items():
            with under("counts", number):
                if number > len(target.data.rows):
                    raise InputError(f"There is no context {number}: the target lists {len(target.data.rows)}.")
                for state, count in by_state.items():
                    counts[number - 1, states.index(state)] += count
        if not counts.sum():
            raise InputError(f"The debrief of {self.name} counts no failure. Remove the node.")
        return counts

    def numbers(self) -> int:
        return sum(map(len, self.data.counts.values()))

    def describe(self) -> Listing:
        totals = {state: sum(own.get(state, 0) for own in self.data.counts.values()) for state in self.node.states}
        return Listing(
            f"From the debriefs of failures: {', '.join(f'{state} {n}' for state, n in totals.items() if n)}. "
            f"In a context, these shares are worth {self.data.experience:g} failures beside its own."
        )
