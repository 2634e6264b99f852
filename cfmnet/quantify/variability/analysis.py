"""One table of crews under each model of variability, side by side."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from ...core.distributions import Beta
from ...core.errors import InputError
from ...core.names import Names
from ...core.notes import Note, Topic
from ...core.wording import option
from ...inference.uncertainty import Uncertainty, from_percentiles
from ...kinds.compiler import Compiled
from ..elicitation.survey import parameter_items
from .families import BetaFamily, Prior
from .groups import Groups
from .quadrature import HyperPosterior, Points

LEVELS = (0.05, 0.5, 0.95)
_FINE, _COARSE, _MANY_GROUPS = 40, 22, 40
_SURPRISE = 0.05


@dataclass(frozen=True, eq=False, kw_only=True)
class Group(Uncertainty):
    """The HEP of one group of crews, with its counts."""

    name: str
    failures: int
    trials: int


@dataclass(frozen=True, eq=False, kw_only=True)
class NewGroup(Uncertainty):
    """The HEP of a new group of crews, and beside it what the other models give."""

    groups: list[Group] = field(repr=False)
    lumped: Uncertainty = field(repr=False)
    no_aggregation: Uncertainty = field(repr=False)
    crew_types: list[Group] = field(repr=False)


class Check(NamedTuple):
    """Whether one HEP for all crews fits the counts."""

    p_value: float | None
    verdict: str


class Analysis(NamedTuple):
    """The result, and what must be said of it."""

    result: NewGroup
    check: Check
    points: Points
    warnings: list[Note]


def analyse(groups: Groups, prior: Prior, seed: int) -> Analysis:
    """Lumped, without aggregation, hierarchical by group, and as independent crew types."""
    k, n = groups.failures, groups.trials
    lumped = _conjugate(int(k.sum()), int(n.sum()))
    if len(n) < 2:
        raise InputError(
            "all crews fall into one group, which cannot show how groups differ. Only the lumped HEP can be "
            f"computed: {lumped.mean:.3g}, with 90 % from {lumped.p05:.3g} to {lumped.p95:.3g}.",
            "For more, add a column that tells the crews apart.",
            subject=groups.origin,
        )
    pairs = list(zip(k.tolist(), n.tolist(), strict=True))
    # Many groups make the posterior nearly normal, and fewer points do.
    points = HyperPosterior(prior, k, n).points(_COARSE if len(set(pairs)) > _MANY_GROUPS else _FINE)

    @cache
    def hierarchical(failures: int, trials: int) -> Uncertainty:
        return from_percentiles(*points.hep(LEVELS, failures, trials))

    shrunk, alone = (
        [
            Group(**vars(estimate(*pair)), name=name, failures=pair[0], trials=pair[1])
            for name, pair in zip(groups.names, pairs, strict=True)
        ]
        for estimate in (hierarchical, _conjugate)
    )
    new = from_percentiles(*points.hep(LEVELS))
    result = NewGroup(
        **vars(new), groups=shrunk, lumped=lumped, no_aggregation=_each_crew(groups, prior), crew_types=alone
    )
    return Analysis(result, one_hep_check(k, n, seed), points, _warnings(points, result, k, n))


def _conjugate(failures: int, trials: int) -> Uncertainty:
    """One HEP with a uniform prior."""
    fit = Beta.of(1 + failures, 1 + trials - failures)
    return from_percentiles(fit.mean, fit.quantiles(LEVELS))


def _each_crew(groups: Groups, prior: Prior) -> Uncertainty:
    """Without aggregation: each row is a group. Where the rows are the groups already, each trial is one."""
    k, n = groups.rows
    times = np.ones(len(n))
    if len(n) == len(groups.trials):
        k, n, times = np.array([0, 1]), np.array([1, 1]), np.array([n.sum() - k.sum(), k.sum()])
    return from_percentiles(*HyperPosterior(prior, k, n, times).points(_FINE).hep(LEVELS))


def one_hep_check(failures: np.ndarray, trials: np.ndarray, seed: int) -> Check:
    """Posterior predictive check: how often one HEP gives groups that differ as much, by Pearson's statistic."""
    if trials.max() == 1:
        return Check(None, "With one trial a group, no check can tell whether one HEP fits all crews.")
    if failures.sum() in (0, trials.sum()):
        return Check(1.0, "Every trial ended alike, so one HEP fits the counts; they cannot show that crews differ.")

    def scatter(k: np.ndarray) -> np.ndarray:
        rate = k.sum(axis=-1, keepdims=True) / trials.sum()
        return np.asarray(((k - trials * rate) ** 2 / np.maximum(trials * rate * (1 - rate), 1e-300)).sum(axis=-1))

    rng, count = np.random.default_rng(seed), int(np.clip(2e6 // len(trials), 100, 20_000))
    heps = rng.beta(1 + failures.sum(), 1 + (trials - failures).sum(), (count, 1))
    p = float(((scatter(rng.binomial(trials, heps)) >= scatter(failures) * (1 - 1e-9)).sum() + 1) / (count + 1))
    how = f"groups that differ this much in {f'{100 * p:.2g}' if p < 0.99 else '99 to 100'} % of repeated campaigns"
    if p < _SURPRISE:
        return Check(
            p, f"One HEP for all crews does not fit the counts: it gives {how}. The lumped interval is too narrow."
        )
    return Check(p, f"One HEP for all crews fits the counts: it gives {how}. That does not prove that crews are alike.")


def _warnings(points: Points, result: NewGroup, failures: np.ndarray, trials: np.ndarray) -> list[Note]:
    prior, piles = points.prior, points.piles
    spread, location = prior.family.spread_name, prior.family.location_name
    warnings = []
    if trials.max() == 1:
        warnings.append(
            Note(
                Topic.DATA,
                "With one trial a group the data say nothing about the spread between crews: the interval is "
                "the prior's.",
                f"Group the crews by fewer columns, with {option('by')}.",
            )
        )
    if failures.sum() in (0, trials.sum()):
        warnings.append(
            Note(
                Topic.DATA,
                f"{'Every' if failures.any() else 'No'} trial failed, so the counts cannot place the HEP or its "
                f"spread: the priors and their bounds decide the answer.",
            )
        )
    elif result.mean > (most := max(group.p95 or 0 for group in result.crew_types)):
        warnings.append(
            Note(
                Topic.DATA,
                f"The mean for a new group, {result.mean:.2g}, is above what any group's own counts allow "
                f"({most:.2g}): the prior's wide bounds, not the data, set it.",
                f"Narrow them with {option('location_bounds')} and {option('spread_bounds')}.",
            )
        )
    piled = [
        (piles["spread high"] > 1.25, f"upper bound of the {spread}, {prior.spread[1]:g}", "spread"),
        (
            piles["spread low"] > 1.25 and prior.spread[0] > 0,
            f"lower bound of the {spread}, {prior.spread[0]:g}",
            "spread",
        ),
        (piles["location low"] > 0.3, f"lower bound of the {location}, {prior.location[0]:g}", "location"),
        (
            piles["location high"] > 0.3 and prior.location[1] < 1,
            f"upper bound of the {location}, {prior.location[1]:g}",
            "location",
        ),
    ]
    other = (
        f", or use {option('family', 'lognormal')}, which suits rare failures"
        if issubclass(prior.family, BetaFamily)
        else ""
    )
    return warnings + [
        Note(
            Topic.DATA,
            f"The posterior piles up at the prior's {bound}, so that bound, not the data, decides much of the answer.",
            f"Try a wider one with {option(f'{which}_bounds')}{other}.",
        )
        for holds, bound, which in piled
        if holds
    ]


def with_population(model: Compiled, parameter: str, analysis: Analysis, groups: Groups) -> dict[str, Any]:
    """A model's data, with the HEP of a new group as the distribution of one parameter."""
    uncertain = parameter_items(model)
    if not uncertain:
        raise InputError("The model has no branch or named parameter that could take the result.", "Add one.")
    item = uncertain[Names(list(uncertain), "a parameter of the model").name(parameter)]
    levels = sorted({*LEVELS, *(float(f"{p:.6g}") for p in expit(np.linspace(-12, 12, 61)))})
    values = np.maximum.accumulate([float(f"{value:.6g}") for value in analysis.points.hep(levels)[1]])
    population = {"mean": analysis.result.mean, "quantiles": dict(zip(levels, values.tolist(), strict=True))}
    source = (
        f"Crew variability in {groups.source}: {groups.failures.sum()} failures in {groups.trials.sum()} trials, "
        f"{len(groups.names)} groups; {analysis.points.prior}"
    )
    data = model.spec.plain()
    item.put(data, {"population": population, "source": source})
    return data
