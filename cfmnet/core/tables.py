"""A node's table, and how it follows its parameters."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .notes import Note
from .parameters import ParameterList

Cut = tuple[int | slice, ...]
"""For each axis of a table: one state, or a slice of them."""
Values = Callable[[np.ndarray], np.ndarray]
"""Gives the values of the parameters at some positions, with one more axis, the last, for the draws."""


def values_of(positions: np.ndarray, theta: np.ndarray) -> Values:
    """From some positions in rising order, and a row of draws for each."""
    rows = theta if len(theta) else np.zeros((1, theta.shape[1]))
    # A column without a parameter gets the first row, which cannot move it.
    return lambda wanted: rows[np.searchsorted(positions, wanted)]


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

    def columns(self, codes: Sequence[np.ndarray]) -> "Linear":
        """The link of a list of columns, given by each parent's states."""
        return Linear(*(np.asarray(part[tuple(codes)]) for part in self))

    def moved(self, offset: int) -> "Linear":
        """The same link, where the parameters stand further down a longer list."""
        return self._replace(parameter=np.where(self.parameter < 0, -1, self.parameter + offset))


class Computed(NamedTuple):
    """Each column is any function of some parameters and some constants.

    Both arrays have an axis for each parent, and then one that lists what the column needs.
    """

    parameter: np.ndarray
    constants: np.ndarray
    column: Callable[[np.ndarray, np.ndarray], np.ndarray]
    """From the parameters' values and the constants to the probabilities, each with its list first and draws last."""
    multilinear: bool = False
    """Whether it is linear in each parameter alone. At the means of independent ones, each cell is then at its mean."""

    def used(self, cut: Cut = ()) -> np.ndarray:
        """The positions of the parameters behind a part of the table."""
        positions = np.unique(_distinct(self.parameter[cut[: self.parameter.ndim - 1]]))
        return np.asarray(positions[positions >= 0])

    def at(self, values: Values, cut: Cut = ()) -> np.ndarray:
        """A part of the table for each draw, draws last."""
        parents, states = cut[: self.parameter.ndim - 1], cut[self.parameter.ndim - 1 :]
        positions, constants = (np.moveaxis(array[parents], -1, 0) for array in (self.parameter, self.constants))
        theta = values(np.moveaxis(_distinct(np.moveaxis(positions, 0, -1)), -1, 0))
        table = self.column(theta, constants[..., None])
        table = np.broadcast_to(table, (len(table), *positions.shape[1:], theta.shape[-1]))
        return np.asarray(np.moveaxis(table, 0, -2)[(..., *states, slice(None))])

    def columns(self, codes: Sequence[np.ndarray]) -> "Computed":
        """The link of a list of columns, given by each parent's states."""
        constants = self.constants[tuple(codes)]
        if any(self.parameter.strides[:-1]):
            return self._replace(parameter=self.parameter[tuple(codes)], constants=constants)
        return Computed.shared(self.parameter[(0,) * len(codes)], constants, self.column)

    @classmethod
    def shared(cls, positions: np.ndarray, constants: np.ndarray, column: Callable[..., np.ndarray]) -> "Computed":
        """The link of columns that all have the same parameters."""
        return cls(np.broadcast_to(positions, (*constants.shape[:-1], len(positions))), constants, column)

    def table(self, parents: tuple[str, ...], parameters: ParameterList) -> "Table":
        """The table at the parameters' means."""
        means = np.vectorize(lambda position: parameters.distributions[position].mean, otypes=[float])
        return Table(parents, self.at(lambda positions: means(positions)[..., None])[..., 0], self)

    def moved(self, offset: int) -> "Computed":
        """The same link, where the parameters stand further down a longer list."""
        distinct = _distinct(self.parameter)
        return self._replace(
            parameter=np.broadcast_to(np.where(distinct < 0, -1, distinct + offset), self.parameter.shape)
        )


def _distinct(positions: np.ndarray) -> np.ndarray:
    """Along an axis where all columns have the same parameters, one column stands for all."""
    return positions[tuple(slice(None) if stride else slice(1) for stride in positions.strides[:-1])]


Link = Linear | Computed


class Table(NamedTuple):
    """A node's probabilities at the parameters' means: one axis for each parent, then one for the node."""

    parents: tuple[str, ...]
    values: np.ndarray
    link: Link | None = None
    experience: np.ndarray | None = None
    """For each column, how many trials its numbers are worth, if the file says so; otherwise 0."""
    blank: np.ndarray | None = None
    """The columns whose numbers are still to be found, where only some are. They hold a stand-in."""
    averaged_out: tuple[str, ...] = ()
    """The open parents of a formula that some columns do not follow, but take at their frequencies."""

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
    whole: bool
    """Whether the table itself is needed, as for an export, and not only what follows from it."""
    helpers: dict[str, Table] = field(default_factory=dict)
    """Hidden nodes that the table may add, to stay small."""
    chances: Mapping[int, np.ndarray] = field(default_factory=dict)
    """By position: the probabilities of those open parents that a recipe which `folds` is to sum out."""
    roots: Mapping[int, np.ndarray] = field(default_factory=dict)
    """By position: the probabilities of the parents that have no parents."""
    unsure: Sequence[int] = ()
    """The positions of the other parents that have an unsure answer."""
    notes: list[Note] = field(default_factory=list)
    """What the recipe has to say of a whole table."""

    @property
    def open(self) -> list[int]:
        """The positions of the open parents that the table keeps."""
        return [i for i, state in enumerate(self.known) if state is None and i not in self.chances]


class Joined(NamedTuple):
    """An unseen context that joins states which are each worse in the counts."""

    states: Mapping[int, int]
    """Those states, by the position of their parent."""
    hep: float
    """What it would get if their effects added up."""


class Recipe(ABC):
    """Builds the part of a table that the evidence leaves open. It knows the parents by position alone."""

    factorises = False
    """Whether it stays small with all parents open, so that one build serves any evidence."""
    folds = False
    """Whether it can sum out independent parents without listing their combinations."""
    bounded = False
    """Whether it keeps itself small, however many parents are open."""
    linear = True
    """Whether the table that it builds has a `Linear` link, if any."""
    averages = False
    """Whether `columns` also takes cases with open parents, if they answer nothing but parents."""

    def serves(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        """For many cases, with -1 for an open parent: those that the table built without evidence answers."""
        return np.full(len(codes[0]), self.factorises)

    @abstractmethod
    def build(self, request: Request) -> Table:
        """The table over the open parents."""

    def columns(self, codes: Sequence[np.ndarray], theta: np.ndarray) -> np.ndarray:
        """For cases that it does not serve, and that answer every parent: the node's probabilities, cases last."""
        raise NotImplementedError

    def joined(self, possible: Mapping[int, np.ndarray]) -> Joined | None:
        """For a table that is fitted to counts. `possible` flags, by position, the states that each answer allows."""
        return None

    def link(self, codes: Sequence[np.ndarray]) -> Link:
        """For a table that learns: how the columns of complete records follow the parameters."""
        raise NotImplementedError


class Formula(NamedTuple):
    """A table that is too large to hold, or that need not be held."""

    parents: tuple[str, ...]
    recipe: Recipe
    offset: int = 0


def uniform(parents: tuple[str, ...], shape: tuple[int, ...]) -> Table:
    """The stand-in for a table whose numbers are missing. No answer may depend on it."""
    return Table(parents, np.broadcast_to(1 / shape[-1], shape))


def hep_link(parameter: np.ndarray, failure: int) -> Linear:
    """The link of a two-state target that has a parameter for each column."""
    hit, miss = (np.broadcast_to(np.eye(2)[state], (*parameter.shape, 2)) for state in (failure, 1 - failure))
    return Linear(parameter, hit, miss)


def hep_table(parents: tuple[str, ...], parameter: np.ndarray, hep: np.ndarray, failure: int) -> Table:
    """The table of such a target."""
    link = hep_link(parameter, failure)
    return Table(parents, hep[..., None] * link.hit + (1 - hep[..., None]) * link.miss, link)
