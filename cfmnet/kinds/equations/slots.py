"""The figures of an equation: where each stands in a model's data, and what it has become in the network."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.distributions import Domain

PERCENTILES = ("p05", "p50", "p95")
ONE_NUMBER = ("",)


class Slot(NamedTuple):
    """The place for one figure."""

    path: tuple[str, ...]
    """Its keys within the table, or within one expert's figures."""
    name: str
    question: str
    domain: Domain = Domain.PROBABILITY
    asks: Sequence[str] = PERCENTILES
    """What a survey asks of it."""

    def get(self, opinion: Any) -> Any:
        """The figure in an opinion's plain data, if it is there."""
        for word in self.path:
            opinion = opinion.get(word) if isinstance(opinion, dict) else None
        return opinion

    def put(self, opinion: dict[str, Any], value: Any, keep: bool = False) -> None:
        """Set the figure in an opinion's plain data. None removes it, unless it is to `keep` its place as a blank."""
        places = [opinion]
        for word in self.path[:-1]:
            if not isinstance(places[-1].get(word), dict):
                places[-1][word] = {}
            places.append(places[-1][word])
        places[-1][self.path[-1]] = value
        for place, word in reversed(list(zip(places, self.path, strict=True))):
            if not keep and place[word] in (None, {}):
                del place[word]


class FilledSlots(NamedTuple):
    """The table's figures, or one expert's, in the order of the slots."""

    positions: np.ndarray
    """Each figure's position among the model's parameters; -1 for one that stays a plain number."""
    numbers: np.ndarray
    """The plain number, or the parameter's mean before any record."""

    @property
    def used(self) -> list[int]:
        """The positions of those that are parameters."""
        return list(self.positions[self.positions >= 0].tolist())

    def at(self, theta: np.ndarray) -> np.ndarray:
        """Every figure, where `theta` has the values of all the model's parameters."""
        return self.with_values(theta[self.used])

    def with_values(self, values: np.ndarray) -> np.ndarray:
        """A row for every figure, from a row for each of `used`."""
        if len(values) == len(self.positions):
            return values
        figures = np.multiply.outer(self.numbers, np.ones(values.shape[1:]))
        figures[self.positions >= 0] = values
        return figures
