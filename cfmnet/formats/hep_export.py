"""A study's events and combinations as one table, for a risk model's basic events."""

from collections.abc import Iterable, Mapping

from ..inference.uncertainty import factor_notes
from ..study.spread import Spread, error_factor_of
from .files import FilePath
from .model_writer import Content
from .table_writer import table_bytes

_HEADER = (
    *("name", "kind", "text", "mean", "p05", "p50", "p95", "error_factor"),
    *("lognormal_median", "lognormal_error_factor", "beta_alpha", "beta_beta", "p95_over_median"),
)


def hep_export(path: FilePath, rows: Mapping[str, tuple[str, Spread]], combinations: Iterable[str]) -> Content:
    """`rows` has each name's text and distribution. A point value has only its mean."""
    joint = set(combinations)
    cells = [
        [name, "combination" if name in joint else "event", text, spread.mean, *_figures(spread)]
        for name, (text, spread) in rows.items()
    ]
    return Content(table_bytes(path, _HEADER, cells), tuple(factor_notes(_HEADER)))


def _figures(spread: Spread) -> list[float | None]:
    lognormal, beta = spread.lognormal, spread.beta
    return [
        *((spread.p05, spread.p50, spread.p95, spread.error_factor) if spread.varies else [None] * 4),
        *((float(lognormal.quantiles(0.5)), error_factor_of(lognormal)) if lognormal else [None] * 2),
        *(beta.shapes if beta else [None] * 2),
        spread.p95_over_median if spread.varies else None,
    ]
