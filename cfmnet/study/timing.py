"""A task's times: their keys in a file, their distributions, the margin and the timeline."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from statistics import NormalDist
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from ..core.distributions import Z95
from ..core.errors import InputError, under
from ..core.figures import percent
from ..core.names import key, listed
from ..core.notes import Note, Topic
from ..core.schema import ANY_CASE, Name, Part, Text
from .chances import ONE_OR_MAP
from .step_names import figure_names
from .time_exceedance import LognormalTime, NormalTime, TimeDistribution, running_out


def _is_a_time(value: float) -> float:
    if value < 0:
        raise InputError(f"{value:g} is negative, which no time can be.", "Give 0 or more.")
    if value > 1e12:
        raise InputError(f"{value:g} is too long for a time.", "Choose a larger unit.")
    return value


_Time = Annotated[float, AfterValidator(_is_a_time)]
_FORMS = "Give a number; or median and error_factor, or p05 and p95, for a lognormal; or mean and sd for a normal."


class UncertainTime(Part):
    """A lognormal, by median and error_factor or by p05 and p95; or a normal, by mean and sd."""

    median: _Time | None = None
    error_factor: Annotated[float, Field(gt=1, le=1000)] | None = None
    """The 95th percentile over the median."""
    p05: _Time | None = None
    p95: _Time | None = None
    mean: _Time | None = None
    sd: _Time | None = None
    family: Annotated[Literal["normal", "lognormal"], ANY_CASE] | None = None
    """Only to say that mean and sd are those of a lognormal, or p05 and p95 those of a normal."""

    @model_validator(mode="before")
    @classmethod
    def _has_only_its_own_figures(cls, given: Any) -> Any:
        if isinstance(given, dict) and not given.keys() <= cls.model_fields.keys():
            _refuse_other_figures({str(name): value for name, value in given.items()})
        return given


def _refuse_other_figures(given: Mapping[str, Any]) -> None:
    """For a mapping with keys that a time does not have. Where none names a figure, they are refused as unknown."""
    figures = figure_names(tuple(given))
    if others := [f"'{name}'" for name in figures if name not in UncertainTime.model_fields]:
        raise InputError(
            f"{listed(others)} {'names a figure' if len(others) == 1 else 'name figures'} of a distribution, in a form "
            "that a time does not take.",
            f"{_instead_of_mu_and_sigma(given) or _FORMS} If a step is meant, give it a name that says what is done.",
        )
    if figures:
        steps = [f"'{name}'" for name in given if name not in figures]
        raise InputError(
            f"A time's figures ({listed(figures)}) stand beside {listed(steps)}, which a time does not have.",
            f"{_FORMS} To give steps, put each one's figures under its name, as {{walk: 5, act: {{mean: 12, sd: 3}}}}.",
        )


def _instead_of_mu_and_sigma(given: Mapping[str, Any]) -> str:
    """They may be those of the time or of its logarithm, so the user must say which."""
    by_key = {key(name): value for name, value in given.items()}
    with contextlib.suppress(KeyError, TypeError, ValueError, OverflowError):
        mu, sigma = float(by_key["mu"]), float(by_key["sigma"])
        return (
            f"If they are those of the logarithm, write {{median: {math.exp(mu):.6g}, error_factor: "
            f"{math.exp(Z95 * sigma):.6g}}}; for a normal, write {{mean: {mu:g}, sd: {sigma:g}}}."
        )
    return ""


Duration = Annotated[Annotated[_Time, Tag("<one>")] | Annotated[UncertainTime, Tag("<map>")], ONE_OR_MAP]


def is_by_steps(required: object) -> bool:
    """Whether a file gives the time required step by step, and not as one time."""
    return isinstance(required, dict) and not figure_names(tuple(map(str, required)))


class Time(Part):
    """The task fails if the times required add up to more than the time available."""

    unit: Text | None = None
    """Of all these times, such as minutes."""
    available: Duration | None = None
    required: (
        Annotated[
            Annotated[Duration, Tag("<time>")] | Annotated[dict[Name, Duration | None], Tag("<steps>")],
            Discriminator(lambda value: "<steps>" if is_by_steps(value) else "<time>"),
        ]
        | None
    ) = None
    """One time, or one for each step, in their order."""


class TimelineBar(NamedTuple):
    """One bar of a timeline."""

    name: str
    given: str
    """The time in words, as the file gives it."""
    mean: float
    p05: float
    p95: float
    start: float
    """The sum of the means before it."""


class Timing(NamedTuple):
    """The checked times of a task."""

    unit: str
    available: TimelineBar
    required: list[TimelineBar]
    distributions: tuple[TimeDistribution, ...]
    """The distribution of the time available, and then of each time required."""
    figures: tuple[dict[str, float], ...]
    """In that order, the figures that the file gives of each; none of a plain number."""

    @property
    def hep(self) -> float:
        """The probability of running out of time."""
        return running_out(self.distributions[0], self.distributions[1:])

    @property
    def needed(self) -> float:
        """The mean of the whole time required."""
        return math.fsum(bar.mean for bar in self.required)

    @property
    def margin(self) -> float:
        """The mean available, less the mean required."""
        return float(f"{self.available.mean - self.needed:.12f}")

    def with_unit(self, time: float) -> str:
        """`14.3 minutes`."""
        return f"{time:.4g} {self.unit}".strip()

    def warnings(self) -> Iterator[Note]:
        """What makes the figure doubtful."""
        if self.margin < 0:
            yield Note(
                Topic.INFEASIBLE,
                f"The action is not feasible even at the means: it needs {self.with_unit(self.needed)}, and has "
                f"{self.with_unit(self.available.mean)}.",
                "Take no credit for it, or check the times.",
            )
        for bar, distribution in zip([self.available, *self.required], self.distributions, strict=True):
            if (
                isinstance(distribution, NormalTime)
                and distribution.sd
                and (negative := NormalDist(*distribution).cdf(0)) > 0.02
            ):
                yield Note(
                    Topic.TIME,
                    f"As a normal, the time '{bar.name}' is negative in {percent(negative)} of the cases.",
                    "Add 'family: lognormal' to it.",
                    page_problem=f"As a normal, the time “{bar.name}” is negative in {percent(negative)} of the cases.",
                    page_fix="Under “Given as”, choose a lognormal.",
                )


def read_times(time: Time) -> Timing | None:
    """None while any time is still missing."""
    with under("available"):
        available = None if time.available is None else _distribution(time.available)
    has_steps, required, distributions = isinstance(time.required, dict), list[TimelineBar](), []
    steps = time.required if isinstance(time.required, dict) else {"required": time.required}
    for name, given in steps.items():
        if given is not None:
            with under("required", *([name] if has_steps else [])):
                distributions.append(_distribution(given))
            required.append(_bar(name, given, distributions[-1], math.fsum(bar.mean for bar in required)))
    if available is None or time.available is None or not 0 < len(required) == len(steps):
        return None
    figures = tuple(
        _figures(each) if isinstance(each, UncertainTime) else {} for each in (time.available, *steps.values())
    )
    bar = _bar("available", time.available, available, 0.0)
    return Timing(time.unit or "", bar, required, (available, *distributions), figures)


def _bar(name: str, given: float | UncertainTime, distribution: TimeDistribution, start: float) -> TimelineBar:
    words = f"{distribution.mean:g}"
    if isinstance(given, UncertainTime):
        figures = (f"{word.replace('_', ' ')} {value:g}" for word, value in _figures(given).items())
        words = f"{'normal' if isinstance(distribution, NormalTime) else 'lognormal'}, {', '.join(figures)}"
    return TimelineBar(name, words, distribution.mean, float(distribution.at(-Z95)), float(distribution.at(Z95)), start)


def _figures(given: UncertainTime) -> dict[str, float]:
    return given.model_dump(exclude={"family"}, exclude_none=True)


def _distribution(given: float | UncertainTime) -> TimeDistribution:
    if not isinstance(given, UncertainTime):
        return NormalTime(given)
    figures = _figures(given)
    is_normal = given.family == "normal" or (given.family is None and "sd" in figures)
    if not is_normal and 0 in (given.median, given.p05, given.mean):
        raise InputError("A lognormal time is always above 0.", "Raise the figure, or give a plain number.")
    match sorted(figures), is_normal:
        case ["mean", "sd"], True:
            return NormalTime(figures["mean"], figures["sd"])
        case ["p05", "p95"], _:
            low, high = figures["p05"], figures["p95"]
            if high <= low:
                raise InputError(f"p95 is {high:g}, which is not above p05, {low:g}.", "Correct one of them.")
            if is_normal:
                return NormalTime((low + high) / 2, (high - low) / (2 * Z95))
            return _lognormal(math.log(low) / 2 + math.log(high) / 2, (math.log(high) - math.log(low)) / (2 * Z95))
        case ["error_factor", "median"], False:
            return _lognormal(math.log(figures["median"]), math.log(figures["error_factor"]) / Z95)
        case ["error_factor", "mean"], False:
            sigma = math.log(figures["error_factor"]) / Z95
            return _lognormal(math.log(figures["mean"]) - sigma**2 / 2, sigma)
        case ["mean", "sd"], False:
            sigma = math.sqrt(math.log1p(min(figures["sd"] / figures["mean"], 1e99) ** 2))
            return _lognormal(math.log(figures["mean"]) - sigma**2 / 2, sigma)
    raise InputError(f"A time cannot be made from {' and '.join(figures) or 'nothing'}.", _FORMS)


def _lognormal(mu: float, sigma: float) -> TimeDistribution:
    if sigma > 4.3 or mu < -60:
        raise InputError("This time has an error factor above 1,000, or is next to 0.", "Check its figures.")
    return LognormalTime(mu, sigma) if sigma > 1e-9 else NormalTime(math.exp(mu))
