"""A table that factorises, as a chain of small hidden nodes that take in one parent at a time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.tables import Computed, Request, Table
from .worked import ColumnFunction


class ChainStep(NamedTuple):
    """One hidden node of a chain. It has the one before it as a parent, and one of the table's parents."""

    column: ColumnFunction
    """From one expert's figures, and the states of the node before and of that parent."""
    parent: int | None
    """None for the first, which has neither."""


class Chain(NamedTuple):
    """The last step gives the node's own states."""

    steps: Sequence[ChainStep]
    states: int
    parent_sizes: Sequence[int]
    positions: np.ndarray
    """Of the figures, which are all parameters: one row for each expert."""
    trust: Sequence[int]

    def table(self, request: Request) -> Table:
        """With experts, a hidden node says whose figures all the steps use."""
        positions, experts = self.positions + request.offset, len(self.positions)
        chooser: tuple[str, ...] = ()
        if self.trust:
            chooser = (f"{request.node}#expert",)
            choice = Computed.shared(np.array(self.trust) + request.offset, np.zeros(0), lambda theta, _: theta)
            request.helpers[chooser[0]] = choice.table((), request.parameters)
        for i, step in enumerate(self.steps):
            parents = () if step.parent is None else (f"{request.node}#{i - 1}", request.parents[step.parent])
            shape = () if step.parent is None else (self.states, self.parent_sizes[step.parent])
            states = np.moveaxis(np.indices(shape), 0, -1) if shape else np.zeros(0, dtype=int)
            by_expert = positions.reshape(experts, *[1] * len(shape), -1)
            parameter = np.broadcast_to(by_expert, (experts, *shape, by_expert.shape[-1]))
            constants = np.broadcast_to(states, (experts, *states.shape))
            if not chooser:
                parameter, constants = parameter[0], constants[0]
            table = Computed(parameter, constants, step.column).table((*chooser, *parents), request.parameters)
            if i < len(self.steps) - 1:
                request.helpers[f"{request.node}#{i}"] = table
        return table
