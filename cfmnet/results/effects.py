"""The factors' effects, as `fit`, `sacada` and `learn` show them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..core.figures import figure, interval
from ..core.names import listed
from ..core.parameters import Parameters
from ..views.text import Block, Grid, Lines

EFFECT_KEYS = ("node", "state", "ratio", "p05", "p95")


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

    def finding(one: Mapping[str, Any]) -> str:
        return "raises the HEP" if one["p05"] > 1 else "lowers the HEP" if one["p95"] < 1 else "cannot tell"

    rows = [[e["node"], e["state"], figure(e["ratio"]), interval(e["p05"], e["p95"]), finding(e)] for e in entries]
    clear = {row[0] for row in rows if row[-1] != "cannot tell"}
    unclear = list(dict.fromkeys(row[0] for row in rows if row[0] not in clear))
    yield Lines(
        [
            f"Effects{f' in {model}' if model else ''}: the odds of failure in a state, over those in the factor's "
            "average state.",
            Grid(
                ["Factor", "State", "Ratio", "5 to 95 %", "Finding"], sorted(rows, key=lambda row: row[0] not in clear)
            ),
            f"The data cannot tell whether these factors matter: {listed(unclear, 40)}." if unclear else "",
        ]
    )
