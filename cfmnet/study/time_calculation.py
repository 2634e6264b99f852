"""The steps from a task's times to its chance of running out of time, for a reviewer to follow by hand."""

import math
from collections.abc import Iterable, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..core.distributions import Z95
from ..core.figures import figure
from ..core.names import listed
from .time_exceedance import CELLS, LognormalTime, NormalTime, TimeDistribution, phi
from .timing import Timing

_POINTS = 7
"""Of the Gauss-Hermite rule in the check."""


class Quadrature(NamedTuple):
    """A check of the convolution: one time's closed form, averaged over a few values of the other."""

    words: str
    """With the formulas of `times` and `chances`."""
    points: list[float]
    times: list[float]
    chances: list[float]
    weights: list[float]

    @property
    def value(self) -> float:
        """The weighted sum."""
        return float(np.dot(self.chances, self.weights))


class TimeCalculation(NamedTuple):
    """Labelled rows, and the check where there is no closed form."""

    steps: list[tuple[str, str]]
    check: Quadrature | None = None


class _NamedTime(NamedTuple):
    name: str
    time: TimeDistribution
    sign: int
    """1 for a time that is required, and -1 for the time available."""


def time_calculation(timing: Timing) -> TimeCalculation:
    """Each uncertain time's μ and σ, and then the probability."""
    bars = [timing.available, *timing.required]
    times = [
        _NamedTime(bar.name, time, -1 if bar is timing.available else 1)
        for bar, time in zip(bars, timing.distributions, strict=True)
    ]
    steps = [
        (named.name, _parameters(figures, named.time))
        for named, figures in zip(times, timing.figures, strict=True)
        if _variance(named.time)
    ]
    skewed = [named for named in times if isinstance(named.time, LognormalTime)]
    normal = [named for named in times if isinstance(named.time, NormalTime)]
    spare = float(f"{-math.fsum(named.sign * named.time.mean for named in normal):.12f}")
    spreads = [named for named in normal if _variance(named.time)]
    if skewed and len(normal) > 1:
        terms = " ".join(f"{'−' if named.sign > 0 else '+'} {_number(named.time.mean)}" for named in normal)
        words = "The fixed times and the means of the normal ones" if spreads else "The fixed times"
        formula = terms[2:] if terms[0] == "+" else f"0 {terms}"
        steps.append(("Time left", f"{words} leave {formula} = {spare:.6g}"))
    if not (skewed or spreads):
        verdict = "pass the time available, so it is 1" if timing.hep else "fit into the time available, so it is 0"
        return TimeCalculation([("Probability", f"Every time is fixed. Those required {verdict}.")])
    if not skewed:
        sigma = _root_of_squares(named.time.sd for named in spreads if isinstance(named.time, NormalTime))
        z = -spare / math.sqrt(sum(_variance(named.time) for named in spreads))
        formula = f"({_number(timing.needed)} − {_number(timing.available.mean)}) / {sigma}"
        return TimeCalculation([*steps, _closed_form(formula, z, timing.hep)])
    if not spreads and (closed := _of_lognormals(skewed, spare, timing.hep)):
        return TimeCalculation([*steps, closed])
    method = (
        f"{figure(timing.hep)}. These times have no closed form, so they are convolved numerically, on a grid of "
        f"{CELLS:,} cells. Nothing is sampled. That is good to 0.02 % for probabilities down to 1e-8"
        f"{', and this one is lower' if timing.hep < 1e-8 else ''}."
    )
    lumping, check = _check(skewed, spreads, spare, timing.hep)
    return TimeCalculation([*steps, ("Probability", method), *lumping], check)


def _parameters(figures: dict[str, float], time: TimeDistribution) -> str:
    """From the figures as the file gives them."""
    given, z95 = {word: _number(value) for word, value in figures.items()}, _number(Z95)
    if isinstance(time, NormalTime):
        if "sd" in given:
            return f"Normal, with μ {given['mean']} and σ {given['sd']}"
        low, high = given["p05"], given["p95"]
        return f"Normal: μ = ({low} + {high}) / 2 = {time.mean:.6g}; σ = ({high} − {low}) / (2 × {z95}) = {time.sd:.6g}"
    if "p05" in given:
        low, high = given["p05"], given["p95"]
        sigma, mu = f"ln({high} / {low}) / (2 × {z95})", f"ln({low} × {high}) / 2"
    else:
        sigma = (
            f"sqrt(ln(1 + ({given['sd']} / {given['mean']})²))"
            if "sd" in given
            else f"ln({given['error_factor']}) / {z95}"
        )
        mu = f"ln({given['median']})" if "median" in given else f"ln({given['mean']}) − {_number(time.sigma)}² / 2"
    mean = "" if "mean" in given else f"; mean = exp({time.mu:.6g} + {_number(time.sigma)}² / 2) = {time.mean:.6g}"
    return f"Lognormal: σ = {sigma} = {time.sigma:.6g}; μ = {mu} = {time.mu:.6g}{mean}"


def _of_lognormals(skewed: Sequence[_NamedTime], spare: float, hep: float) -> tuple[str, str] | None:
    """The closed form where all other times are fixed, if there is one."""
    match skewed:
        case [_NamedTime(_, LognormalTime(mu, sigma), 1)] if spare > 0:
            return _closed_form(
                f"({_number(mu)} − ln({_number(spare)})) / {_number(sigma)}", (mu - math.log(spare)) / sigma, hep
            )
        case [_NamedTime(_, LognormalTime(mu, sigma), -1)] if spare < 0:
            return _closed_form(
                f"(ln({_number(-spare)}) − {_number(mu)}) / {_number(sigma)}", (math.log(-spare) - mu) / sigma, hep
            )
        case [_NamedTime(sign=-1)]:
            return "Probability", "No time is required, so it is 0."
        case [_NamedTime(sign=1), *_] if spare <= 0:
            return "Probability", "No time is left for the uncertain steps, so it is 1."
        case [_NamedTime(_, LognormalTime() as has, -1), _NamedTime(_, LognormalTime() as needs, 1)] if spare == 0:
            formula = f"({_number(needs.mu)} − {_number(has.mu)}) / {_root_of_squares([needs.sigma, has.sigma])}"
            return _closed_form(formula, (needs.mu - has.mu) / math.hypot(needs.sigma, has.sigma), hep)
    return None


def _closed_form(formula: str, z: float, hep: float) -> tuple[str, str]:
    chance = float(phi(z))
    is_apart = abs(chance - hep) > 1e-3 * chance
    rounding = f". So far out, the numerical method that the study uses gives {figure(hep)}" if is_apart else ""
    return "Probability", f"z = {formula} = {z:.6g}; Φ({z:.6g}) = {figure(chance)}{rounding}"


def _check(
    skewed: Sequence[_NamedTime], spreads: Sequence[_NamedTime], spare: float, hep: float
) -> tuple[list[tuple[str, str]], Quadrature]:
    """One lognormal time stays as it is, and all other uncertain times are taken together as a second."""
    far = max(-NormalDist().inv_cdf(min(max(hep, 1e-15), 0.5)), 1)

    def reach(named: _NamedTime) -> float:
        """How much of the margin a time can use up alone, with a chance as small as the result."""
        return abs(float(named.time.at(named.sign * far) - named.time.at(0)))

    kept = max(skewed, key=lambda named: (named.sign < 0, reach(named)))
    others = [named for named in (*skewed, *spreads) if named is not kept]
    steps, rest = _taken_together(others)
    # The time is up when kept.sign × kept + rest passes `spare`.
    narrow, wide = sorted([kept, rest], key=reach)
    points, weights = np.polynomial.hermite_e.hermegauss(_POINTS)
    times = narrow.time.at(points)
    limits = wide.sign * (spare - narrow.sign * times)
    limit = {
        (1, 1): f"{spare:.6g} − t",
        (1, -1): f"t + {_number(spare)}" if spare >= 0 else f"t − {_number(-spare)}",
        (-1, 1): f"t − {_number(spare)}" if spare >= 0 else f"t + {_number(-spare)}",
    }[wide.sign, narrow.sign]
    if isinstance(wide.time, LognormalTime):
        z = (np.log(np.maximum(limits, 1e-300)) - wide.time.mu) / wide.time.sigma
        mu, sigma, limit = wide.time.mu, wide.time.sigma, f"ln({limit})"
    else:
        z = (limits - wide.time.mean) / wide.time.sd
        mu, sigma, limit = wide.time.mean, wide.time.sd, f"({limit})"
    difference = f"{_number(mu)} − {limit}" if wide.sign > 0 else f"{limit} − {_number(mu)}"
    no_logarithm = isinstance(wide.time, LognormalTime) and (limits <= 0).any()
    words = (
        f"Set {narrow.name} to t = {_at(narrow.time)}, at the {_POINTS} points u of the Gauss-Hermite rule. The time "
        f"then runs out with p = Φ(({difference}) / {_number(sigma)})"
        f"{f', or with {int(wide.sign > 0)} where there is no logarithm' if no_logarithm else ''}."
    )
    chances = phi(-wide.sign * z)
    return steps, Quadrature(words, points.tolist(), times.tolist(), chances.tolist(), list(weights / weights.sum()))


def _taken_together(times: Sequence[_NamedTime]) -> tuple[list[tuple[str, str]], _NamedTime]:
    """A time with the variance of all of these, and the mean of the lognormal ones. The others' is in the time left."""
    if len(times) == 1 and isinstance(times[0].time, LognormalTime):
        return [], times[0]
    variance = math.fsum(_variance(named.time) for named in times)
    terms = " + ".join(
        f"{_number(time.sd)}²"
        if isinstance(time, NormalTime)
        else f"{_number(time.mean)}² × (exp({_number(time.sigma)}²) − 1)"
        for _, time, _ in times
    )
    names, means = [named.name for named in times], [t.mean for _, t, _ in times if isinstance(t, LognormalTime)]
    if not means:
        steps = [("Scatter", f"Of {listed(names)} about their means: σ = sqrt({terms}) = {math.sqrt(variance):.6g}")]
        scatter = _NamedTime(f"the scatter of {listed(names)}", NormalTime(0.0, math.sqrt(variance)), 1)
        return steps if len(times) > 1 else [], scatter
    mean = math.fsum(means)
    added = f"{' + '.join(map(_number, means))} = " if len(means) > 1 else ""
    words = (
        f"For the check alone, one time stands for {listed(names)}, with their variance and the mean of the lognormal "
        f"ones: mean = {added}{mean:.6g}; variance = {terms} = {variance:.6g}."
    )
    if sum(_variance(time) for _, time, _ in times if isinstance(time, NormalTime)) > variance / 2:
        rest: TimeDistribution = NormalTime(mean, math.sqrt(variance))
        words += f" As a normal, σ = sqrt({_number(variance)}) = {math.sqrt(variance):.6g}"
    else:
        sigma = math.sqrt(math.log1p(variance / mean**2))
        rest = LognormalTime(mu := math.log(mean) - sigma**2 / 2, sigma)
        words += (
            f" As a lognormal, σ = sqrt(ln(1 + {_number(variance)} / {_number(mean)}²)) = {sigma:.6g}; "
            f"μ = ln({_number(mean)}) − {_number(sigma)}² / 2 = {mu:.6g}"
        )
    return [("The rest", words)], _NamedTime("the rest", rest, 1)


def _at(time: TimeDistribution) -> str:
    """The formula of a time that lies u standard deviations out."""
    if isinstance(time, LognormalTime):
        return f"exp({time.mu:.6g} + {_number(time.sigma)} × u)"
    return f"{f'{time.mean:.6g} + ' if time.mean else ''}{_number(time.sd)} × u"


def _variance(time: TimeDistribution) -> float:
    return time.sd**2 if isinstance(time, NormalTime) else time.mean**2 * math.expm1(time.sigma**2)


def _root_of_squares(values: Iterable[float]) -> str:
    first, *others = map(_number, values)
    return f"sqrt({' + '.join(f'{value}²' for value in (first, *others))})" if others else first


def _number(value: float) -> str:
    """A number within a formula."""
    return f"({value:.6g})" if value < 0 else f"{value:.6g}"
