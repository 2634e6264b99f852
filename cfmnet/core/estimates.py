"""Distributions from what people say of a figure. docs/methods/elicitation.md has the equations."""

import contextlib
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from statistics import NormalDist
from typing import Any

import numpy as np

from .distributions import Z95, Beta, Constant, Distribution, Domain, Lognormal, Mixture, Normal, Point, Tabulated, cni
from .errors import InputError, KeyedError, first_true, under
from .figures import figure
from .names import listed
from .notes import Note, Topic
from .schema import Estimate, Opinion, Parameter
from .wording import option

Fitted = Beta | Point
_FAMILIES_APART = 1.15
_POOL_APART = 2
_USUAL_FAMILY = {Domain.PROBABILITY: "beta", Domain.AMOUNT: "lognormal", Domain.REAL: "normal"}
_FORMS = (
    ("value",),
    ("mean",),
    ("mean", "sd"),
    ("mean", "error_factor"),
    ("median", "error_factor"),
    ("quantiles",),
    ("alpha", "beta"),
)


def figures_of(said: Estimate) -> dict[str, Any]:
    """The figures that an estimate gives, without its family and its words."""
    return {
        name: value for name in Estimate.model_fields if name != "family" and (value := getattr(said, name)) is not None
    }


def is_a_form(words: Collection[str]) -> bool:
    """Whether figures with these names make one distribution."""
    return any(set(words) - {"family"} == set(form) for form in _FORMS)


def distribution_of(name: str, said: Parameter, domain: Domain = Domain.PROBABILITY) -> Distribution:
    """The distribution of a parameter, in any of the forms that a file may give."""
    if (said.experts is not None) + (said.population is not None) + bool(figures_of(said)) > 1:
        raise InputError(f"{name} is given in two ways.", "Keep one: its own figures, 'experts' or 'population'.")
    if said.population and domain is Domain.PROBABILITY:
        with under("population", "quantiles"):
            return Tabulated(said.population.mean, *ordered_quantiles(said.population.quantiles, strict=False))
    if said.experts:
        return pool(*_panel(said, domain), domain)
    return from_estimate(said, domain)


def opinions_of(said: Parameter) -> dict[str, Opinion]:
    """By expert. One who names no family has the parameter's."""
    return {
        expert: opinion.model_copy(update={"family": opinion.family or said.family})
        for expert, opinion in (said.experts or {}).items()
    }


def _panel(said: Parameter, domain: Domain) -> tuple[list[Distribution], list[float]]:
    """Each expert's distribution, and each one's weight."""
    opinions, weights = [], []
    for expert, opinion in opinions_of(said).items():
        with under("experts", expert):
            opinions.append(from_estimate(opinion, domain))
        weights.append(opinion.weight)
    return opinions, weights


def pooling_warnings(probabilities: Mapping[str, Parameter]) -> list[Note]:
    """A warning on the probabilities, by name, whose experts become one beta that is far from their mixture."""
    missed, levels = [], (0.05, 0.5, 0.95)
    for name, said in probabilities.items():
        opinions, weights = _panel(said, Domain.PROBABILITY)
        if len(opinions) < 2 or not isinstance(beta := pool(opinions, weights), Beta):
            continue
        both = np.array([beta.quantiles(levels), Mixture.of(opinions, weights, Domain.PROBABILITY).quantiles(levels)])
        inside = np.clip(both, 1e-12, 1 - 1e-12)
        odds = inside / (1 - inside)  # So that a miss counts near 1 as it does near 0.
        if (odds.max(axis=0) > _POOL_APART * odds.min(axis=0)).any():
            of_beta, of_mixture = (f"{figure(low)}, {figure(median)} and {figure(high)}" for low, median, high in both)
            missed.append(f"for {name} they are {of_beta}, where the mixture has {of_mixture}")
    if not missed:
        return []
    return [
        Note(
            Topic.INTERVAL,
            "The experts are pooled into one beta, which has their mean but misses the 5th, 50th and 95th percentiles "
            f"of their mixture: {listed(missed, 3, '; ')}.",
            "Lognormals are kept as a mixture: have each expert give an error factor or percentiles, and write "
            f"'family: lognormal' beside 'experts', or elicit with {option('family', 'lognormal')}.",
            page_fix="",
        )
    ]


def given_as(said: Estimate, domain: Domain = Domain.PROBABILITY) -> str:
    """A parameter in words, in the form in which its file gives it."""
    if isinstance(said, Parameter) and said.experts:
        opinions = [
            f"{expert}{'' if opinion.weight == 1 else f' (weight {opinion.weight:g})'}: {given_as(opinion, domain)}"
            for expert, opinion in opinions_of(said).items()
        ]
        return "; ".join(opinions)
    if isinstance(said, Parameter) and said.population:
        return f"crew variability with mean {said.population.mean:.3g}"
    given = figures_of(said)
    family = {"value": "", "mean": " (CNI)", "alpha beta": ""}.get(" ".join(given), f" ({_family(said, domain)})")
    parts = [f"{100 * level:g} % {value:.6g}" for level, value in given.pop("quantiles", {}).items()]
    parts += [f"{word.replace('_', ' ')} {value:.6g}" for word, value in given.items()]
    return ", ".join(parts) + family


def _family(said: Estimate, domain: Domain) -> str:
    return said.family or _USUAL_FAMILY[domain]


def family_notes(estimates: Mapping[str, Estimate]) -> list[Note]:
    """A note on the probabilities, by name, whose error factor would mean something else in the other family."""
    apart = []
    for name, said in estimates.items():
        if not said.error_factor:
            continue
        family = _family(said, Domain.PROBABILITY)
        other = "beta" if family == "lognormal" else "lognormal"
        with contextlib.suppress(InputError):
            ours, theirs = (from_estimate(said.model_copy(update={"family": each})) for each in (family, other))
            what, pair = "mean", (ours.mean, theirs.mean)
            if said.mean:
                what, pair = "95th percentile", (float(ours.quantiles(0.95)), float(theirs.quantiles(0.95)))
            if max(pair) > _FAMILIES_APART * min(pair):
                apart.append(f"{name} is a {family} with {what} {pair[0]:.3g}, where the {other} has {pair[1]:.3g}")
    if not apart:
        return []
    return [
        Note(
            Topic.METHOD,
            f"The family matters: {listed(apart, 3, '; ')}.",
            "THERP and most risk models mean the lognormal, which takes 'family: lognormal'.",
            page_fix="THERP and most risk models mean the lognormal, which a task's own figure has under “Given as”.",
        )
    ]


def from_moments(mean: float, variance: float) -> Fitted:
    """The beta with this mean and variance."""
    if variance <= 0:
        return Point(mean)
    size = mean * (1 - mean) / variance - 1
    if size <= 0:
        raise InputError(
            f"No probability with mean {mean:g} has a standard deviation of {math.sqrt(variance):g}.",
            f"Give less than {math.sqrt(mean * (1 - mean)):.3g}.",
        )
    return Beta.of(mean * size, (1 - mean) * size, mean)


def pool(
    opinions: Sequence[Distribution], weights: Sequence[float], domain: Domain = Domain.PROBABILITY
) -> Distribution:
    """The weighted mixture, so that disagreement widens it. Betas give the beta with its mean and variance."""
    if len(opinions) == 1:
        return opinions[0]
    betas = [opinion for opinion in opinions if isinstance(opinion, Beta | Point)]
    if domain is not Domain.PROBABILITY and all(opinion == opinions[0] for opinion in opinions):
        return opinions[0]
    if domain is not Domain.PROBABILITY or len(betas) < len(opinions):
        return Mixture.of(opinions, weights, domain)
    mean = float(np.average([beta.mean for beta in betas], weights=weights))
    spread = float(np.average([beta.variance + (beta.mean - mean) ** 2 for beta in betas], weights=weights))
    return from_moments(mean, min(spread, 0.999999 * mean * (1 - mean)))


def from_estimate(said: Estimate, domain: Domain = Domain.PROBABILITY) -> Distribution:
    """The distribution that meets an estimate, in any of its forms."""
    given = figures_of(said)
    _check_range(given, domain)
    if domain is Domain.AMOUNT and said.family == "beta":
        raise KeyedError(
            "A beta is for a probability.", "Write 'family: lognormal' for a weight or a multiplier.", path=("family",)
        )
    if domain is Domain.REAL and said.family:
        raise KeyedError(
            f"A {said.family} cannot be negative, and this figure can.", "Remove 'family'.", path=("family",)
        )
    if list(given) == ["value"]:
        return Point(given["value"]) if domain is Domain.PROBABILITY else Constant(given["value"], domain)
    if domain is Domain.REAL:
        return _normal(given)
    if _family(said, domain) == "lognormal":
        return _lognormal(given, cut=domain is Domain.PROBABILITY)
    match sorted(given):
        case ["mean"]:
            return cni(given["mean"])
        case ["alpha", "beta"]:
            return Beta.of(given["alpha"], given["beta"])
        case ["mean", "sd"]:
            return from_moments(given["mean"], min(given["sd"], 1e3) ** 2)
        case ["error_factor", "mean"]:
            return from_mean_and_error_factor(given["mean"], given["error_factor"])
        case ["error_factor", "median"]:
            return _from_median(given["median"], given["error_factor"])
        case ["quantiles"]:
            return _from_quantiles(given["quantiles"])
    forms = "; ".join(map(" and ".join, _FORMS))
    raise InputError(f"An estimate cannot be made from {' and '.join(given) or 'nothing'}.", f"Give one of: {forms}.")


def _check_range(given: Mapping[str, Any], domain: Domain) -> None:
    for word in ("value", "mean", "median", "quantiles"):
        values = list(given.get(word, {}).values()) if word == "quantiles" else [given.get(word, 0)]
        low, high = min(values, default=0), max(values, default=0)
        if domain is Domain.PROBABILITY and (low < 0 or high > 1):
            raise KeyedError(
                f"{low if low < 0 else high:g} under '{word}' is not a probability.",
                "Give a number from 0 to 1.",
                path=(word,),
            )
        if domain is Domain.AMOUNT and low < 0:
            raise KeyedError(
                f"{low:g} under '{word}' is negative, which no weight or multiplier can be.",
                "Give 0 or more.",
                path=(word,),
            )


def _normal(given: Mapping[str, Any]) -> Normal:
    match sorted(given):
        case ["mean", "sd"]:
            mean, sd = given["mean"], given["sd"]
        case ["quantiles"]:
            levels, values = ordered_quantiles(given["quantiles"])
            if levels[0] <= 0 or levels[-1] >= 1:
                raise InputError("The levels of quantiles must lie strictly between 0 and 1.")
            sd, mean = np.polyfit(list(map(NormalDist().inv_cdf, levels)), values, 1)
        case _:
            raise InputError(
                f"A number of either sign has a normal distribution, which cannot be made from "
                f"{' and '.join(given) or 'nothing'}.",
                "Give a mean and an sd, or quantiles; or else a plain number.",
            )
    if not max(abs(mean), sd) < 1e100:
        raise InputError("No normal distribution has such extreme figures.", "Check them, or give a point value.")
    return Normal(float(mean), float(sd))


def _lognormal(given: Mapping[str, Any], cut: bool) -> Lognormal:
    """A median is that before the cut, as THERP's tables mean it. A mean is that after the cut, so that it holds."""
    if given.get("mean") == 0 or given.get("median") == 0 or (cut and given.get("mean") == 1):
        raise InputError("A lognormal cannot have its centre at 0, or its mean at 1.", "Give a point value.")
    match sorted(given):
        case ["error_factor", "median"]:
            return Lognormal.of(math.log(given["median"]), math.log(given["error_factor"]) / Z95, cut)
        case ["error_factor", "mean"]:
            return _lognormal_with_mean(given["mean"], math.log(given["error_factor"]) / Z95, cut)
        case ["mean", "sd"]:
            return _lognormal_with_mean(
                given["mean"], math.sqrt(math.log1p(min(given["sd"] / given["mean"], 1e99) ** 2)), cut
            )
        case ["quantiles"]:
            levels, values = ordered_quantiles(given["quantiles"])
            if min(levels[0], values[0]) <= 0 or levels[-1] >= 1:
                raise InputError("Quantiles must be above 0, and their levels strictly between 0 and 1.")
            sigma, mu = np.polyfit(list(map(NormalDist().inv_cdf, levels)), np.log(values), 1)
            return Lognormal.of(float(mu), float(sigma), cut)
    raise InputError(
        f"A lognormal distribution is not settled by what is given here ({listed(given) or 'nothing'}).",
        "Give a median or a mean with an error_factor, a mean and an sd, or quantiles; or else a plain number.",
    )


def _lognormal_with_mean(mean: float, sigma: float, cut: bool) -> Lognormal:
    low = high = math.log(mean) - sigma**2 / 2
    if cut:  # The cut lowers the mean, so the median must be higher.
        high += 1e4 * sigma
        for _ in range(80):
            middle = (low + high) / 2
            low, high = (middle, high) if Lognormal.of(middle, sigma, cut).mean < mean else (low, middle)
    return replace(Lognormal.of(high, sigma, cut), mean=mean)


def from_mean_and_error_factor(mean: float, error_factor: float) -> Fitted:
    """The beta with this mean whose sqrt(p95 / p05) is the error factor. A mean of 0 or 1 is a point."""
    if not 0 < mean < 1:
        return Point(mean)
    fitted = _with_error_factor(lambda alpha: Beta.of(alpha, alpha * (1 - mean) / mean), error_factor)
    return replace(fitted, mean=mean)


def _from_median(median: float, error_factor: float) -> Beta:
    from scipy.special import btdtrib

    if not 0 < median < 1:
        raise InputError(f"A median of {median:g} leaves no room for an error factor.", "Give a point value.")
    return _with_error_factor(lambda alpha: Beta.of(alpha, float(btdtrib(alpha, 0.5, median))), error_factor)


def _with_error_factor(family: Callable[[float], Beta], error_factor: float) -> Beta:
    """Search a family with one free shape, from narrow to wide, for the first member that is wide enough."""
    from scipy.optimize import brentq

    def gap(log_alpha: float) -> float:
        low, high = family(math.exp(log_alpha)).quantiles([0.05, 0.95])
        return 0.5 * math.log(max(high, 1e-300) / max(low, 1e-300)) - math.log(error_factor)

    steps = np.arange(14.0, -4.5, -0.5)
    wide = next((step for step in steps if gap(step) > 0), None)
    if wide is None or wide == steps[0]:
        raise InputError(f"No beta distribution here has an error factor of {error_factor:g}.", "Check the figure.")
    return family(math.exp(brentq(gap, wide, wide + 0.5, xtol=1e-12)))


def ordered_quantiles(quantiles: Mapping[float, float], *, strict: bool = True) -> tuple[np.ndarray, np.ndarray]:
    """Levels and values, checked to rise together."""
    if len(quantiles) < 2:
        raise InputError("One quantile does not fix a distribution.", "Give two or more.")
    levels, values = np.array(sorted(quantiles.items())).T
    if (i := first_true(np.diff(values) <= 0 if strict else np.diff(values) < 0)) is not None:
        raise InputError(
            f"The quantiles are out of order: {values[i]:g} at {100 * levels[i]:g} % is not below "
            f"{values[i + 1]:g} at {100 * levels[i + 1]:g} %.",
            "A higher percentile needs a higher value.",
        )
    return levels, values


def _from_quantiles(quantiles: Mapping[float, float]) -> Beta:
    """Least squares on the logit scale, where a factor of two weighs the same at 1e-7 as at 1e-2."""
    from scipy.optimize import least_squares
    from scipy.special import logit, ndtri

    levels, values = ordered_quantiles(quantiles)
    if min(levels[0], values[0]) <= 0 or max(levels[-1], values[-1]) >= 1:
        raise InputError("Quantiles and their levels must lie strictly between 0 and 1.")
    slope, centre = np.polyfit(ndtri(levels), logit(values), 1)
    size = 1 / slope**2 + 1 / slope

    def misses(logs: np.ndarray) -> np.ndarray:
        fitted = Beta.of(*np.exp(logs)).quantiles(levels)
        return np.asarray(logit(np.clip(fitted, 1e-300, 1 - 1e-16)) - logit(values))

    start = np.clip(np.log(size) + np.logaddexp(0, [centre, -centre]), -7.9, 59)
    best = least_squares(misses, start, bounds=(-8, 60), xtol=1e-14, ftol=1e-14, gtol=1e-14)
    return Beta.of(*map(float, np.exp(best.x)))
