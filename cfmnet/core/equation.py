"""What the rest of cfmnet may ask of a table that is worked out from an equation. It is a kind's `equation`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .answers import Answers
from .errors import KeyPath
from .notes import Note

Step = tuple[str, str]
"""A label, and a line of arithmetic. Each `formula = result` in it can be typed into a calculator."""
Possible = Callable[[str], np.ndarray]
"""Flags those of a node's states that the answers leave possible."""


def printed(value: float, digits: int = 6) -> str:
    """A figure in a step. It has enough digits for the steps to give a result that is right to four."""
    return f"{value:.{digits}g}"


class NoisyMax(NamedTuple):
    """What each parent would cause alone. Every distribution lists the node's states from the worst to the best."""

    order: Sequence[int]
    """The positions of the node's states, from the worst to the best."""
    alone: Sequence[np.ndarray]
    """For each parent, one row for each of its states."""
    leak: np.ndarray


class WorkedOut:
    """kinds/equations/ implements this. Each `theta` has a value for every parameter of the model."""

    learns_figures = False
    """Whether records update the equation's figures, and not the table's single columns."""
    not_monotone = ""
    """Why a better state can have the higher HEP, for a method where that is known."""

    def figure_paths(self) -> Mapping[str, KeyPath]:
        """Where the table's own parameters stand in the model's data, by name."""
        raise NotImplementedError

    def as_noisy_max(self, theta: np.ndarray) -> NoisyMax | None:
        """The table in GeNIe's compact form, if it has one."""
        return None

    def terms(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        """The figures, each with its name, that these answers put into the equation."""
        return []

    def arithmetic(self, answers: Answers, theta: np.ndarray, hep: float) -> list[Step]:
        """The `terms`, and then the steps that lead from them to the HEP."""
        return []

    def inputs(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        """What a reader must know once, to follow the columns that these answers leave possible."""
        raise NotImplementedError

    def worked(
        self, context: Mapping[str, int], wanted: Sequence[int], theta: np.ndarray
    ) -> tuple[list[Step], np.ndarray]:
        """The steps to the `wanted` states' probabilities where the parents have these states, and that column."""
        raise NotImplementedError

    def parameters_used(self, possible: Possible, theta: np.ndarray) -> set[int]:
        """The positions of the parameters among the figures that move a possible column."""
        raise NotImplementedError

    def effect_of(self, node: str, state: int, theta: np.ndarray) -> str:
        """In a word or two: what this state of a parent puts into the equation."""
        return ""

    def badness(self) -> Mapping[str, np.ndarray]:
        """For parents whose states the equation itself ranks: a number for each state, higher for a worse one."""
        return {}

    def case_caveats(self, may_be: Callable[[str, int], np.ndarray]) -> Iterable[tuple[str, np.ndarray]]:
        """For a table of cases: each caveat and its rows. `may_be` flags the rows in which a node may have a state."""
        return ()

    def recovery_note(self, answers: Answers) -> Note | None:
        """What to say where a study lets a failure with these answers be made good."""
        return None
