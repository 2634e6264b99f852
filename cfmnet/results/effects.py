"""The factors' effects, as `fit`, `sacada` and `learn` show them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..core.figures import figure, interval
from ..core.names import listed
from ..core.parameters import Parameters
from ..views.text import Block, Grid, Lines

EFFECT_KEYS = ("node", "state", "ratio", "p05", "p95")
_CANNOT_TELL = "cannot tell"


def effect_entries(effects: Mapping[tuple[str, str], int], parameters: Parameters) -> list[dict[str, Any]]:
    """The JSON key `effects`."""
    return [
        dict(zip(EFFECT_KEYS, (*pair, float(parameters.mean[i]), *parameters.span(i)), strict=True))
        for pair, i in effects.items()
    ]


def effect_blocks(entries: Sequence[Mapping[str, Any]], model: str = "") -> Iterator[Block]:
    """A table of the states, and the factors of which the data cannot tell."""
    if not entries:
        return

    clear = {effect["node"] for effect in entries if _finding(effect) != _CANNOT_TELL}
    unclear = list(dict.fromkeys(effect["node"] for effect in entries if effect["node"] not in clear))
    rows = [
        [
            effect["node"],
            effect["state"],
            figure(effect["ratio"]),
            interval(effect["p05"], effect["p95"]),
            _finding(effect),
        ]
        for effect in sorted(entries, key=lambda effect: effect["node"] in unclear)
    ]
    yield Lines(
        [
            f"Effects{f' in {model}' if model else ''}: the odds of failure if every trial had been run in a state, "
            "over those for the factor's average state. With few failures, a ratio is shrunken towards 1.",
            Grid(["Factor", "State", "Standardised ratio", "5 to 95 %", "Finding"], rows),
            f"The data cannot tell whether these factors matter: {listed(unclear, 40)}." if unclear else "",
        ]
    )


def _finding(effect: Mapping[str, Any]) -> str:
    if effect["p05"] > 1:
        return "raises the HEP"
    return "lowers the HEP" if effect["p95"] < 1 else _CANNOT_TELL
