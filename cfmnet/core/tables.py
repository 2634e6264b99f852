"""A node's table, and how it follows its parameters."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .parameters import ParameterList

Cut = tuple[int | slice, ...]
"""For each axis of a table: one state, or a slice of them."""
Values = Callable[[np.ndarray], np.ndarray]
"""Gives the values of the parameters at some positions, with one more axis, the last, for the draws."""


class Linear(NamedTuple):
    """Each column is theta * hit + (1 - theta) * miss. Queries on such tables take the fastest path."""

    parameter: np.ndarray
    """For each column, the position of its parameter; -1 where it has none, and hit equals miss."""
    hit: np.ndarray
    miss: np.ndarray

    def used(self, cut: Cut = ()) -> np.ndarray:
        """The positions of the parameters behind a part of the table."""
        positions = np.asarray(self.parameter[cut[: self.parameter.ndim]]).ravel()
        return np.asarray(positions[positions >= 0])

    def at(self, values: Values, cut: Cut = ()) -> np.ndarray:
        """A part of the table for each draw, draws last."""
        hit, miss = np.asarray(self.hit[cut])[..., None], np.asarray(self.miss[cut])[..., None]
        theta = values(np.asarray(self.parameter[cut[: self.parameter.ndim]]))
        theta = theta[..., None, :] if theta.ndim < hit.ndim else theta
        table = theta * (hit - miss)
        table += miss
        return np.asarray(table)

    def moved(self, offset: int) -> "Linear":
        """The same link, where the parameters stand further down a longer list."""
        return self._replace(parameter=np.where(self.parameter < 0, -1, self.parameter + offset))


class Table(NamedTuple):
    """A node's probabilities at the parameters' means: one axis for each parent, then one for the node."""

    parents: tuple[str, ...]
    values: np.ndarray
    link: Linear | None = None

    def at(self, theta: np.ndarray) -> "Table":
        """The table at other values of all parameters."""
        if self.link is None:
            return self
        return self._replace(values=self.link.at(lambda positions: theta[positions][..., None])[..., 0])


@dataclass
class Request:
    """What a query needs of a table that is built on demand."""

    node: str
    parents: tuple[str, ...]
    known: Sequence[int | None]
    """The state of each parent; None where it is open."""
    parameters: ParameterList
    """The network's parameters, to which the table may add its own."""
    offset: int
    """Where the parameters of the table's model start in that list."""
    helpers: dict[str, Table] = field(default_factory=dict)
    """Hidden nodes that the table may add, to stay small."""

    @property
    def open(self) -> list[int]:
        """The positions of the open parents."""
        return [i for i, state in enumerate(self.known) if state is None]


class Recipe(ABC):
    """Builds the part of a table that the evidence leaves open. It knows the parents by position alone."""

    @abstractmethod
    def build(self, request: Request) -> Table:
        """The table over the open parents."""

    @abstractmethod
    def columns(self, codes: Sequence[np.ndarray], theta: np.ndarray) -> np.ndarray:
        """For many cases that give every parent's state: the node's probabilities, cases last."""

    @abstractmethod
    def positions(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        """For the same cases, the parameter that records from each of them update."""


class Formula(NamedTuple):
    """A table that is too large to hold, or that need not be held."""

    parents: tuple[str, ...]
    recipe: Recipe
    offset: int = 0


def uniform(parents: tuple[str, ...], shape: tuple[int, ...]) -> Table:
    """The stand-in for a table whose numbers are missing. No answer may depend on it."""
    return Table(parents, np.broadcast_to(1 / shape[-1], shape))


def hep_table(parents: tuple[str, ...], parameter: np.ndarray, hep: np.ndarray, failure: int) -> Table:
    """The table of a two-state target that has a parameter for each column."""
    hit = np.broadcast_to(np.eye(2)[failure], (*parameter.shape, 2))
    values = hep[..., None] * hit + (1 - hep[..., None]) * hit[..., ::-1]
    return Table(parents, values, Linear(parameter, hit, 1 - hit))
