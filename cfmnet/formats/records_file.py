"""A table of simulator records, and the indicator map that goes with it."""

import os
from typing import Any

from ..core.network import Network
from ..core.sheet import Sheet
from ..quantify import outcomes
from ..quantify.learning import indicator_map
from .bundled import locate
from .table_reader import as_sheet


def learn_inputs(
    network: Network, records: Any, factors: Any, rows: object
) -> tuple[Sheet, list[indicator_map.Indicator] | None]:
    """Each may be a path or a DataFrame, and the map also a bundled one's name."""
    indicators = None
    if factors is not None:
        table = locate(factors, "map")[0] if isinstance(factors, str | os.PathLike) else factors
        indicators = indicator_map.read_map(as_sheet(table, indicator_map.HEADERS), network)
    hints = [*outcomes.HEADERS, *network.visible, *(indicator.column for indicator in indicators or ())]
    return as_sheet(records, hints, rows), indicators
