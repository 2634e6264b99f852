"""One table of crews under each model of variability, side by side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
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
from .checks import Check, adjusted_check, one_hep_check
from .confounding import overlap_warnings, pooling_warnings
from .families import BetaFamily, Prior, prior_of
from .groups import Groups
from .quadrature import HyperPosterior, Points
from .scenario_model import adjusted_heps

LEVELS = (0.05, 0.5, 0.95)
_FINE, _COARSE, _MANY_GROUPS = 40, 22, 40
_RARE = 0.1
_WIDE_FACTOR = 10
_WIDE_SIGMA = 0.1
"""With more of the posterior than this in the upper half of sigma's range, the bound matters."""
Bounds = tuple[float, float] | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Group(Uncertainty):
    """The HEP of one group of crews, with its counts. With `adjust`, also its shrunken ratio to the average group."""

    name: str
    failures: int
    trials: int
    ratio: float | None = None
    ratio_p05: float | None = None
    ratio_p95: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class NewGroup(Uncertainty):
    """The HEP of a new group of crews, and beside it what the other models give."""

    groups: list[Group] = field(repr=False)
    lumped: Uncertainty = field(repr=False)
    no_aggregation: Uncertainty = field(repr=False)
    crew_types: list[Group] = field(repr=False)


class Analysis(NamedTuple):
    """The result, and what must be said of it."""

    result: NewGroup
    check: Check
    new_hep: Callable[[Sequence[float]], tuple[float, list[float]]]
    """The mean of a new group's HEP, and its quantiles at any levels."""
    prior: str
    warnings: list[Note]
    notes: Sequence[Note] = ()


def chosen_prior(
    groups: Groups, family: str | None, location: Bounds, spread: Bounds, cut: float | None
) -> tuple[Prior, list[Note]]:
    """The user's prior or the one that suits the table, with a note where that is not the paper's beta."""
    if groups.adjusted:
        prior = prior_of(family or "logistic-normal", location, spread, cut if family else None)
        if prior.name != "logistic-normal" or location is not None or cut is not None:
            raise InputError(
                f"With {option('adjust')} the family is logistic-normal, with a location for each {groups.within}.",
                f"Leave out {option('family')}, {option('location_bounds')} and {option('truncate')}.",
            )
        meaning = (
            f"The groups are compared within each {groups.within}. A group's HEP, and a new group's, is for the same "
            "mix of runs: that of the whole table. The counts, the crew types and no aggregation are not adjusted."
        )
        return prior, [Note(Topic.METHOD, meaning)]
    rate = groups.failures.sum() / groups.trials.sum()
    if rate < _RARE and all(choice is None for choice in (family, location, spread, cut)):
        reason = f"Under {100 * _RARE:g} % of the trials failed, so the family is lognormal, which suits rare failures."
        note = Note(Topic.METHOD, reason, f"For the beta of Greco et al. (2021), use {option('family', 'beta')}.")
        return prior_of("lognormal", None, None), [note]
    return prior_of("beta" if family is None else family, location, spread, cut), []


def analyse(groups: Groups, prior: Prior, seed: int) -> Analysis:
    """Lumped, without aggregation, hierarchical by group, and as independent crew types."""
    if len(groups.names) < 2:
        lumped = _conjugate(int(groups.failures.sum()), int(groups.trials.sum()))
        raise InputError(
            "all crews fall into one group, which cannot show how groups differ. Only the lumped HEP can be "
            f"computed: {lumped.mean:.3g}, with 90 % from {lumped.p05:.3g} to {lumped.p95:.3g}.",
            "For more, add a column that tells the crews apart.",
            subject=groups.origin,
        )
    analysis = (_adjusted if groups.adjusted else _unadjusted)(groups, prior, seed)
    return analysis._replace(warnings=[*pooling_warnings(groups), *_count_warnings(groups), *analysis.warnings])


def _unadjusted(groups: Groups, prior: Prior, seed: int) -> Analysis:
    k, n = groups.failures, groups.trials
    pairs = list(zip(k.tolist(), n.tolist(), strict=True))
    # Many groups make the posterior nearly normal, and fewer points do.
    points = HyperPosterior(prior, k, n).points(_COARSE if len(set(pairs)) > _MANY_GROUPS else _FINE)

    @cache
    def hierarchical(failures: int, trials: int) -> Uncertainty:
        return from_percentiles(*points.hep(LEVELS, failures, trials))

    shrunk = _named(groups, [hierarchical(*pair) for pair in pairs])
    result = _beside_the_others(from_percentiles(*points.hep(LEVELS)), shrunk, groups, prior)
    notes = []
    if _is_one_trial_each(groups) and (result.no_aggregation.error_factor or np.inf) > _WIDE_FACTOR:
        why = "Without aggregation each trial has its own HEP, so that row's interval is the prior's, not the data's."
        notes.append(Note(Topic.METHOD, why))
    return Analysis(result, one_hep_check(k, n, seed), points.hep, str(prior), _prior_warnings(points, result), notes)


def _adjusted(groups: Groups, prior: Prior, seed: int) -> Analysis:
    warnings, cells = overlap_warnings(groups), groups.rows.summed()
    heps = adjusted_heps(cells, prior.spread, seed)
    shrunk = _named(groups, [from_percentiles(draws.mean(), np.quantile(draws, LEVELS)) for draws in heps.groups])
    compared = [
        replace(group, ratio=ratio, ratio_p05=low, ratio_p95=high)
        for group, (low, ratio, high) in zip(shrunk, heps.ratios(LEVELS).tolist(), strict=True)
    ]
    result = _beside_the_others(from_percentiles(*heps.hep(LEVELS)), compared, groups, prior)
    least, most = prior.spread
    if np.mean(heps.sigma > (least + most) / 2) > _WIDE_SIGMA:
        problem = (
            f"The data leave room for a sigma near the prior's upper bound, {most:g}, so that bound decides much of "
            "the HEP of a new group."
        )
        warnings.append(Note(Topic.DATA, problem, f"Add groups, or set it with {option('spread_bounds')}."))
    described = f"{prior.name} within each {groups.within}, with sigma {least:g} to {most:g}"
    return Analysis(result, adjusted_check(cells, groups.within, seed), heps.hep, described, warnings)


def _named(groups: Groups, heps: Sequence[Uncertainty]) -> list[Group]:
    return [
        Group(**vars(hep), name=name, failures=int(failures), trials=int(trials))
        for hep, name, failures, trials in zip(heps, groups.names, groups.failures, groups.trials, strict=True)
    ]


def _beside_the_others(new: Uncertainty, shrunk: list[Group], groups: Groups, prior: Prior) -> NewGroup:
    return NewGroup(
        **vars(new),
        groups=shrunk,
        lumped=_conjugate(int(groups.failures.sum()), int(groups.trials.sum())),
        no_aggregation=_each_crew(groups, prior),
        crew_types=_named(groups, [_conjugate(group.failures, group.trials) for group in shrunk]),
    )


def _conjugate(failures: int, trials: int) -> Uncertainty:
    """One HEP with a uniform prior."""
    fit = Beta.of(1 + failures, 1 + trials - failures)
    return from_percentiles(fit.mean, fit.quantiles(LEVELS))


def _is_one_trial_each(groups: Groups) -> bool:
    """Whether no aggregation comes down to single trials."""
    return bool(len(groups.rows.trials) == len(groups.names) or groups.rows.trials.max() == 1)


def _each_crew(groups: Groups, prior: Prior) -> Uncertainty:
    """Without aggregation: each row is a group. Where the rows are the groups already, each trial is one."""
    k, n = groups.rows.failures, groups.rows.trials
    times = np.ones(len(n))
    if _is_one_trial_each(groups):
        k, n, times = np.array([0, 1]), np.array([1, 1]), np.array([n.sum() - k.sum(), k.sum()])
    return from_percentiles(*HyperPosterior(prior, k, n, times).points(_FINE).hep(LEVELS))


def _count_warnings(groups: Groups) -> list[Note]:
    failures, trials = groups.failures, groups.trials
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
    return warnings


def _prior_warnings(points: Points, result: NewGroup) -> list[Note]:
    prior, piles = points.prior, points.piles
    spread, location = prior.family.spread_name, prior.family.location_name
    warnings = []
    most = max(group.p95 or 0 for group in result.crew_types)
    if result.mean > most and any(group.failures for group in result.groups):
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
    values = np.maximum.accumulate([float(f"{value:.6g}") for value in analysis.new_hep(levels)[1]])
    population = {"mean": analysis.result.mean, "quantiles": dict(zip(levels, values.tolist(), strict=True))}
    source = (
        f"Crew variability in {groups.source}: {groups.failures.sum()} failures in {groups.trials.sum()} trials, "
        f"{len(groups.names)} groups; {analysis.prior}"
    )
    data = model.spec.plain()
    item.put(data, {"population": population, "source": source})
    return data
