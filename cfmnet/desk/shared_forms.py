"""A shared PIF's frequencies and a task's link to it, between the study's file and the boxes of a form."""

import math
from collections.abc import Mapping, Sequence

from ..core.errors import InputError
from ..core.names import Names, listed
from .figures import as_probability
from .study_data import Data

_WORDS = {"states", "role", "label", "group", "text", "source", "guidance", "ranking", "cut_points", "measured_range"}
_ROUNDING = 1e-6


def frequency_boxes(keys: Data | None, states: Sequence[str]) -> dict[str, str] | None:
    """By state, of a definition that is plain frequencies or has none yet. None for any other."""
    if not keys or not keys.keys() <= _WORDS | {"probabilities", "assume"}:
        return None
    given, names = keys.get("probabilities") or {}, Names(states, "a state")
    if not isinstance(given, dict) or not all(map(_is_number, given.values())):
        return None
    return dict.fromkeys(states, "") | {names.name(state): text for state, text in given.items()}


def _is_number(value: object) -> bool:
    """A text may also be the name of a parameter."""
    try:
        return isinstance(value, str) and math.isfinite(float(value))
    except ValueError:
        return False


def read_frequencies(boxes: Mapping[str, str]) -> dict[str, str]:
    """What the file is to hold under `probabilities`; nothing while all boxes are empty."""
    given = {state: as_probability(text) for state, text in boxes.items() if text.strip()}
    empty, total = [state for state in boxes if state not in given], math.fsum(map(float, given.values()))
    if given and empty[1:]:
        raise InputError(f"Give the frequencies of {listed(empty)} too.", "One may stay empty, and takes the rest.")
    if total > 1 + _ROUNDING or (given and not empty and total < 1 - _ROUNDING):
        raise InputError(
            f"The frequencies add up to {total:.6g}, and not to 1.",
            "Correct one, or leave one empty: it takes the rest.",
        )
    return given


def link_keys(shared: str, shared_states: Sequence[str], states: Sequence[str]) -> Data:
    """A link as the file holds it. `states` are those of the task's question, one for each of the shared PIF's."""
    if len(states) != len(shared_states) or not all(states):
        raise InputError(f"Choose a state for each of those of {shared}: {listed(shared_states)}.")
    return {"node": shared, "states": dict(zip(shared_states, states, strict=True))}
