"""Percentiles of a probability, from draws of the parameters."""

import math
import numbers
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.figures import ACROSS_INTERVAL, OVER_MEDIAN, interval
from ..core.limits import SAMPLES
from ..core.network import Evidence
from ..core.notes import Note, Topic
from .draws import posterior_draws
from .engine import Engine

_UNDERFLOW = 1e-290


class ErrorFactor(NamedTuple):
    """An error factor, and which ratio it is."""

    value: float | None
    ratio: str


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The distribution of a HEP, over draws of the model's uncertain parameters.

    Where the model has no uncertain parameter, the percentiles are None and there are no samples.

    Attributes:
        mean: The mean of the HEP over the draws; the HEP itself, if nothing is uncertain.
        p05: The 5th percentile. A percentile that is too small to represent is 0.
        p50: The median.
        p95: The 95th percentile. From `p05` to `p95` is the 90 % interval.
        samples: The HEP in each draw, as a NumPy array. It is empty where the percentiles do not come from draws.
        p05_together: The 5th percentile if the errors go together, as those of one method or one expert may: in
            each draw, all parameters that no record has touched then move the HEP the same way, by the same rank.
            None if not worked out.
        p95_together: The 95th percentile in that case.
        shortfall: A sentence that says so, if there are fewer different draws than were asked for; otherwise empty.
        error_factor: sqrt(p95 / p05), or None where there are no percentiles or `p05` is 0.
        p95_over_median: p95 / p50, which is what a PRA calls the error factor; None where there is no such ratio.
        shown_factor: The `value` and the `ratio` of the error factor that text and pages show: `error_factor` for a
            model, and `p95_over_median` for a study's event.
    """

    mean: float
    p05: float | None = None
    p50: float | None = None
    p95: float | None = None
    samples: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False)
    p05_together: float | None = field(default=None, repr=False)
    p95_together: float | None = field(default=None, repr=False)
    shortfall: str = field(default="", repr=False)

    @property
    def error_factor(self) -> float | None:
        """sqrt(p95 / p05), or None where there are no percentiles or p05 underflows."""
        return math.sqrt(self.p95 / self.p05) if self.p05 and self.p95 else None

    @property
    def p95_over_median(self) -> float | None:
        """The error factor of a PRA, or None where there are no percentiles or the median underflows."""
        return self.p95 / self.p50 if self.p50 and self.p95 else None

    @property
    def shown_factor(self) -> ErrorFactor:
        """The error factor for text and pages."""
        return ErrorFactor(self.error_factor, ACROSS_INTERVAL)


def is_narrowed(spread: Uncertainty) -> bool:
    """Whether averaging over independent parameters has made the interval much narrower than any of theirs."""
    if not (spread.p05 and spread.p95 and spread.p95_together):
        return False
    width, whole = math.log(spread.p95 / spread.p05), math.log(spread.p95_together / (spread.p05_together or 1e-300))
    # A wide interval still warns its reader, even where the lower tails of CNI priors would make it wider.
    return whole > 0.1 and whole > (1.5 if width < 2 * math.log(3) else 3) * width


def narrowed_note(spread: Uncertainty) -> list[Note]:
    """What to say of such an interval."""
    if not is_narrowed(spread):
        return []
    problem = (
        "The interval averages over parameters that are drawn independently, which narrows it. If their errors go "
        "together, as those of one method or one expert may, it is "
        f"{interval(spread.p05_together, spread.p95_together)}."
    )
    return [Note(Topic.INTERVAL, problem)]


def interval_notes(spread: Uncertainty) -> list[Note]:
    """All that the draws themselves give cause to say: that they are few, and that averaging has narrowed them."""
    too_few = [Note(Topic.ACCURACY, spread.shortfall)] if spread.shortfall else []
    return too_few + narrowed_note(spread)


def together_keys(spread: Uncertainty) -> dict[str, float | None]:
    """The same in JSON."""
    return {"p05_together": spread.p05_together, "p95_together": spread.p95_together}


def from_percentiles(mean: float, percentiles: Any, **more: Any) -> Uncertainty:
    """An Uncertainty from its 5th, 50th and 95th percentile. One that underflows is 0."""
    p05, p50, p95 = (float(p) if p > _UNDERFLOW else 0.0 for p in percentiles)
    return Uncertainty(float(mean), p05, p50, p95, **more)


def spread_keys(spread: Uncertainty) -> dict[str, Any]:
    """The percentiles and the error factor, as every JSON result has them."""
    keys: dict[str, Any] = {"p05": spread.p05, "p50": spread.p50, "p95": spread.p95}
    keys["error_factor"] = spread.error_factor
    if spread.p05 is None:
        keys["error_factor_reason"] = "The model has no uncertain parameter."
    elif spread.error_factor is None:
        keys["error_factor_reason"] = "The 5th percentile is zero, or too small to represent."
    return keys


def factor_notes(columns: Collection[str]) -> list[Note]:
    """For a table with these columns: which ratio each of its error factors is."""
    if "error_factor" not in columns:
        return []
    of_pra = f" A PRA's error factor, {OVER_MEDIAN}, is in p95_over_median." if "p95_over_median" in columns else ""
    return [Note(Topic.INTERVAL, f"The column error_factor is {ACROSS_INTERVAL}.{of_pra}")]


def check_sampling(samples: int, seed: int) -> None:
    """Refuse a number of samples or a seed that cannot be used."""
    if not isinstance(samples, numbers.Integral) or not 1 <= samples <= SAMPLES:
        raise InputError(f"The number of samples must be a whole number from 1 to {SAMPLES:,}, not {samples}.")
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise InputError(f"The seed must be a whole number, 0 or more, not {seed}.")


def uncertainty(engine: Engine, event: tuple[str, int], evidence: Evidence, samples: int, seed: int) -> Uncertainty:
    """The distribution of an event's probability, given evidence that is complete with its defaults."""
    check_sampling(samples, seed)
    node, state = event
    engine = engine.given(evidence, [node])
    point = float(engine.posterior((node,), evidence)[state])
    if not engine.network.parameters.uncertain.any():
        return Uncertainty(point)
    drawn = posterior_draws(engine, node, evidence, samples, seed, together_for=state)
    assert drawn.together is not None
    draws, together = (np.clip(values[state, values.any(axis=0)], 0, 1) for values in (drawn.values, drawn.together))
    if not (len(draws) and len(together)):
        raise InputError("The evidence is impossible in every draw of the parameters.", "Use more samples.")
    percentiles = np.quantile(draws, [0.05, 0.5, 0.95])
    low, high = percentiles[::2] if drawn.together is drawn.values else np.quantile(together, [0.05, 0.95])
    more = {
        "p05_together": float(low) if low > _UNDERFLOW else 0.0,
        "p95_together": float(high) if high > _UNDERFLOW else 0.0,
    }
    fewer = shortfall(samples, len(draws), drawn.different)
    return from_percentiles(draws.mean(), percentiles, samples=draws, shortfall=str(fewer or ""), **more)


def shortfall(asked: int, taken: int, different: int) -> Note | None:
    """The note for a result that has fewer different draws than were asked for; None if it has them all."""
    if different < taken:
        return Note(
            Topic.ACCURACY,
            f"The percentiles rest on {different:,} different draws, not on {asked:,}: that is all that the sampled "
            "posterior of the model's records has.",
        )
    if taken < asked:
        return Note(Topic.ACCURACY, f"The percentiles rest on {taken:,} draws, as many as this model's size allows.")
    return None
