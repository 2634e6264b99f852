"""How much the HEP varies from crew to crew, and how many runs would tell."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.figures import ACROSS_INTERVAL, figure
from ..core.wording import either
from ..inference.uncertainty import Uncertainty, spread_keys
from ..quantify.variability.analysis import Group, NewGroup
from ..quantify.variability.checks import Check
from ..quantify.variability.families import Prior
from ..quantify.variability.planning import TASKS, Assumed, TasksNeeded
from ..views.text import MOST_ROWS, Block, Grid
from .result import Plotted, Result, spread_cells, spread_header

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..model import Model

_WIDEST_FACTOR = 1_000
_SPREAD_HEADER = spread_header(ACROSS_INTERVAL)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Variability(Result, NewGroup, Plotted):
    """The HEP of a new group of crews; beside it `groups`, `lumped`, `no_aggregation` and `crew_types`."""

    model: "Model | None" = None
    """The model that was given, with this result as one of its parameters."""
    _prior: Prior
    _check: Check
    _adjusted_prior: str | None = None
    """The prior in words, if the groups were compared within scenarios."""

    def _keys(self) -> dict[str, Any]:
        keys = _spread(self) | {"family": self._prior.name}
        keys |= {"lumped": _spread(self.lumped), "no_aggregation": _spread(self.no_aggregation)}
        keys |= {"groups": list(map(_group, self.groups)), "crew_types": list(map(_group, self.crew_types))}
        return keys | {"check": self._check._asdict()}

    def _blocks(self) -> Iterator[Block]:
        failures = sum(group.failures for group in self.groups)
        trials = sum(group.trials for group in self.groups)
        yield f"{failures:,} failures in {trials:,} trials. Prior: {self._adjusted_prior or self._prior}."
        ways = {
            "Lumped": self.lumped,
            **({} if self._adjusted_prior else {"No aggregation": self.no_aggregation}),
            f"Hierarchical, {len(self.groups)} groups": self,
        }
        rows = [[name, figure(spread.mean), *_spread_cells(spread)] for name, spread in ways.items()]
        yield Grid(["HEP of a new group", "Mean", *_SPREAD_HEADER], rows)
        yield from self._compared_groups() if self._adjusted_prior else self._groups_and_types()
        if len(self.groups) > MOST_ROWS:
            yield f"... and {len(self.groups) - MOST_ROWS} more groups; {either('--json', '.groups')} lists them."
        yield self._check.verdict

    def _groups_and_types(self) -> Iterator[Block]:
        named = [[i, *_cells(group), group.name] for i, group in enumerate(self.groups[:MOST_ROWS], 1)]
        yield Grid(["Group", "Failures", "Mean", *_SPREAD_HEADER, "Pattern"], named)
        alone = [[i, *_cells(group)] for i, group in enumerate(self.crew_types[:MOST_ROWS], 1)]
        yield Grid(["As independent crew types", "Failures", "Mean", *_SPREAD_HEADER], alone)

    def _compared_groups(self) -> Iterator[Block]:
        worst = sorted(self.groups, key=lambda group: -(group.ratio or 0))[:MOST_ROWS]
        rows = [
            [group.name, *_cells(group)[:2], *map(figure, (group.ratio, group.ratio_p05, group.ratio_p95))]
            for group in worst
        ]
        yield Grid(["Group", "Failures", "Adjusted HEP", "Shrunken ratio", "5 %", "95 %"], rows)
        yield "The ratio is a group's HEP over the average group's on the same runs, drawn towards 1 if data are few."

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.plots import variability_plot

        return variability_plot(new_figure, self)


def _spread(spread: Uncertainty) -> dict[str, Any]:
    return {"mean": spread.mean, **spread_keys(spread)}


def _group(group: Group) -> dict[str, Any]:
    keys = {"name": group.name, "failures": group.failures, "trials": group.trials, **_spread(group)}
    if group.ratio is not None:
        keys |= {"ratio": group.ratio, "ratio_p05": group.ratio_p05, "ratio_p95": group.ratio_p95}
    return keys


def _cells(group: Group) -> list[str]:
    return [f"{group.failures} of {group.trials}", figure(group.mean), *_spread_cells(group)]


def _spread_cells(spread: Uncertainty) -> list[str]:
    """An error factor beyond all use only says that the 5th percentile is next to 0."""
    *percentiles, factor = spread_cells(spread)
    return [*percentiles, f"over {_WIDEST_FACTOR:,}" if (spread.error_factor or 0) > _WIDEST_FACTOR else factor]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CampaignPlan(Result, Plotted):
    """How many simulated tasks it takes to know a HEP within a factor."""

    _truth: Assumed
    _plans: list[TasksNeeded]

    def _keys(self) -> dict[str, Any]:
        plans = [plan._asdict() | {"steps": [step._asdict() for step in plan.steps]} for plan in self._plans]
        return {**self._truth._asdict(), "plans": plans}

    def _blocks(self) -> Iterator[Block]:
        steps = [
            [plan.repetitions, step.tasks, figure(step.error_factor), figure(step.median_factor)]
            for plan in self._plans
            for step in plan.steps
        ]
        yield Grid(["Repetitions", "Tasks", "Error factor of a new task's HEP", "Error factor of the median"], steps)
        yield f"Each error factor is {ACROSS_INTERVAL}."
        yield f"Tasks needed to know it within a factor of {self._truth.within:g}:"
        over = f"over {TASKS[-1]}"
        unmet = over if self._truth.reachable else "never"
        needed = [[plan.repetitions, plan.tasks or unmet, plan.tasks_for_median or over] for plan in self._plans]
        yield Grid(["Repetitions", "A new task's HEP", "The median HEP"], needed)

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.plots import planning_plot

        return planning_plot(new_figure, self._truth, self._plans)
