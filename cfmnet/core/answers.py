"""An answer to a node: one state, or for an unsure answer the probability of each."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .bins import MAY_BE_THOUSANDS, number_or_nan, two_readings
from .errors import InputError, at
from .names import Names, as_text, listed
from .numbers import probability
from .wording import for_forms

Unsure = tuple[float, ...]
Answers = Mapping[str, int | Unsure]
"""By node. A sure answer is the position of its state."""
_BETWEEN_STATES = re.compile(r"(?<=[\d%])\s*[,;]\s*(?=[^,;]*:)")
_TOLERANCE = 1e-6


def is_unsure(answer: int | Unsure) -> bool:
    """Whether an answer gives a probability for each state, and not one state."""
    return isinstance(answer, tuple)


def allowed_states(answer: int | Unsure, size: int) -> np.ndarray:
    """Flags those of a node's states that an answer leaves possible."""
    return np.array(answer) > 0 if is_unsure(answer) else np.arange(size) == answer


def _read_state(typed: object, states: Names) -> int:
    """The position of a state, given by its name or, for a measured factor, by a number in its bin."""
    if not states.bins:
        return states.index(typed)
    text = as_text(typed)
    if "," in text and MAY_BE_THOUSANDS.fullmatch(text):
        raise two_readings(text)
    if not math.isnan(value := number_or_nan(text)):
        return states.index(states.bins.state(value))
    if (position := states.find(typed)) is None:
        raise InputError(
            f"'{text[:80]}' is neither a number nor a state of {states.owner}.",
            f"Give a number in digits alone, or one of: {listed(states.names)}.",
        )
    return position


def _stated_chances(typed: str, states: Sequence[str]) -> list[tuple[str, str]]:
    """Each state and its chance as they are typed. A faulty chance, such as `1:3`, stays with its state."""
    known = "|".join(map(re.escape, sorted(states, key=len, reverse=True)))
    parts = re.split(rf"{_BETWEEN_STATES.pattern}|,(?=(?:{known}):)", typed)
    exact = (re.fullmatch(rf"({known}):(.*)", part) for part in parts)
    return [
        (found[1], found[2]) if found else part.rpartition(":")[::2] for found, part in zip(exact, parts, strict=True)
    ]


def read_answer(typed: Any, states: Names, assumed: int | None) -> int | Unsure:
    """A state, `high:0.3,nominal:0.7`, or such a mapping. The rest goes to the one state left out, or to `assumed`."""
    if hasattr(typed, "items"):
        stated = [(state, str(chance)) for state, chance in typed.items()]
    elif isinstance(typed, str) and ":" in typed and states.find(typed) is None:
        stated = _stated_chances(typed, states.names)
    else:
        return _read_state(typed, states)
    chances: dict[int, float] = {}
    for state, text in stated:
        if (position := _read_state(state, states)) in chances:
            raise InputError(
                f"The answer for {states.owner} gives {states.names[position]} two probabilities.", "Keep one."
            )
        with at(for_forms(str(state).replace("_", " "), f"{states.owner}={state}")):
            chances[position] = probability(text.strip(), may_be_a_date=False)
    rest = 1 - math.fsum(chances.values())
    left_out = [position for position in range(len(states.names)) if position not in chances]
    if rest < -_TOLERANCE:
        raise InputError(
            f"The probabilities for {states.owner} add up to {1 - rest:.6g}, which is more than 1.", "Lower them."
        )
    if rest > _TOLERANCE:
        takers = left_out if len(left_out) == 1 else [position for position in left_out if position == assumed]
        if not takers or not chances:
            fix = (
                f"Say how the rest is shared among: {listed(states.names[i] for i in left_out)}."
                if left_out
                else "Raise them."
            )
            raise InputError(f"The probabilities for {states.owner} add up to {1 - rest:.6g}, not 1.", fix)
        chances[takers[0]] = float(f"{rest:.15g}")
    possible = [position for position, chance in chances.items() if chance]
    if len(possible) == 1:
        return possible[0]
    total = math.fsum(chances.values())
    return tuple(chances.get(i, 0.0) / (total if abs(total - 1) > 1e-14 else 1) for i in range(len(states.names)))


def row_evidence(codes: Mapping[str, np.ndarray], row: int) -> dict[str, int]:
    """The sure answers of one case, from each node's column of states, which is negative where there is none."""
    return {node: int(column[row]) for node, column in codes.items() if column[row] >= 0}


def by_name(answer: int | Unsure, states: Sequence[str]) -> str | dict[str, float]:
    """An answer as files and JSON hold it."""
    if isinstance(answer, tuple):
        return {state: chance for state, chance in zip(states, answer, strict=True) if chance}
    return states[answer]
