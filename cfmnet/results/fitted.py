"""Models that were fitted to counts."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from ..core.figures import figure, interval, without_empty_columns
from ..core.names import counted
from ..core.network import Network
from ..core.notes import as_texts
from ..core.wording import either, option
from ..quantify.fitting.fitted_model import FitOptions, FittedModel, limits_of_ratios
from ..quantify.fitting.pooling import held_out_losses
from ..quantify.fitting.weak_spots import CONTEXT_KEYS, STATE_KEYS, weakest_contexts, weakest_states
from ..quantify.sacada.workbook import FUNCTIONS
from ..sampling.effects import MOST_STATES, Campaign, effect_sizes, one_hot
from ..views.text import Block, Grid, Lines
from .causes import frame
from .effects import EFFECT_KEYS, effect_blocks, effect_entries
from .result import Plotted, Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from ..model import Model

_PRIORS = {
    "flat": "Flat prior (the paper's rule)",
    "one_rate": "One rate for all contexts",
    "pooled": "Pooled prior",
    "effects": "Factor effects",
}
_WEAKEST = {"elements": "Training element", "scenarios": "Scenario", "crews": "Crew"}
_MOST_WEAK, _MANY_STATES = 5, 20
_PAPER_TABLES = {
    "table_2": (
        "Rows and grades",
        ["Rows", "With UNSAT", "With SAT Δ", "With both", "With either", "UNSAT", "SAT Δ", "UNSAT + SAT Δ"],
    ),
    "table_3": ("Contexts", ["Trials", "Contexts", "Most trials", "Contexts without overarching", "Most trials"]),
    "table_4": ("Trials", ["Trials", "UNSAT", "SAT Δ", "UNSAT + SAT Δ", "UNSAT %"]),
}


def summary(fitted: FittedModel, network: Network, options: FitOptions, compare: bool, seed: int) -> dict[str, Any]:
    """The JSON keys of one fit. `network` is the fitted model's."""
    contexts = fitted.contexts
    keys = {"contexts": len(contexts.trials), "failures": fitted.failures, "trials": fitted.trials, **fitted.prior}
    keys |= network.fitted.estimated_prior(network.parameters) if network.fitted else {}
    keys["effects"] = effect_entries(network.effects(), network.parameters)
    keys["effect_limits"] = as_texts(limits_of_ratios(fitted.contexts)) if keys["effects"] else []
    keys["weakest_states"] = weakest_states(network, keys["effects"])
    keys["weakest_contexts"] = weakest_contexts(network)
    keys["open_trials"] = fitted.trials - int(contexts.trials.sum())
    if compare:
        sizes = effect_sizes(fitted.sizes)
        campaign = Campaign(one_hot(contexts.codes, sizes), sizes, contexts.failures, contexts.trials)
        keys["log_loss"], keys["log_loss_contexts"] = held_out_losses(
            campaign, seed, options.prior_hep, options.experience
        )
    return keys


def _tables(fits: Mapping[str, Mapping[str, Any]]) -> Iterator[Block]:
    rows = [
        [
            name,
            *(f"{fit[word]:,}" for word in ("contexts", "failures", "trials")),
            fit["prior"],
            *(f"{fit[word]:.4g}" for word in ("prior_hep", "experience")),
        ]
        for name, fit in fits.items()
    ]
    yield Grid(["Model", "Contexts", "Failures", "Trials", "Prior", "Prior HEP", "Experience"], rows)
    for name, fit in fits.items():
        yield from effect_blocks(fit["effects"], name if len(fits) > 1 else "")
        yield " ".join(fit["effect_limits"])
    for losses, what in (("log_loss", "trials"), ("log_loss_contexts", "contexts")):
        if all(losses in fit for fit in fits.values()):
            rows = [[text, *(f"{fit[losses][word]:.1f}" for fit in fits.values())] for word, text in _PRIORS.items()]
            caption = f"Log-loss in nats on held-out {what} (five folds, mean of 20 splits; lower is better):"
            yield Lines([caption, Grid(["Rule", *fits], rows)])


def _weakest_states(fit: Mapping[str, Any], model: str = "") -> Block:
    where = f" in {model}" if model else ""
    if fit["prior"] != "effects":
        return f"States are not ranked{where}: that takes {option('prior', 'effects')}."
    if not fit["weakest_states"]:
        return f"No state stands out{where}: none with a failure has a ratio that is clearly above 1."
    states = len(fit["effects"])
    by_chance = f" Of {states} states, some may stand out by chance." if states >= _MANY_STATES else ""
    return _worst_few(
        f"The weakest states{where}, by the lower end of the interval.{by_chance}",
        ["State", "Failures", "Standardised ratio"],
        [[f"{state['node']}={state['state']}", *_cells(state, "ratio")] for state in fit["weakest_states"]],
    )


def _weakest_contexts(fit: Mapping[str, Any]) -> Block:
    if not fit["weakest_contexts"]:
        return "No context stands out: none with a failure has a HEP that is clearly above the overall rate."
    towards = "what its factors suggest" if fit["prior"] == "effects" else "a prior that is estimated from all contexts"
    return _worst_few(
        f"The weakest contexts, by the lower end of the interval. Each HEP is shrunken towards {towards}.",
        ["Context", "Failures", "Shrunken HEP"],
        [[context["name"], *_cells(context, "hep")] for context in fit["weakest_contexts"]],
    )


def _cells(entry: Mapping[str, Any], estimate: str) -> list[str]:
    counts = f"{entry['failures']:,} of {entry['trials']:,}"
    return [counts, figure(entry[estimate]), interval(entry["p05"], entry["p95"])]


def _worst_few(caption: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Block:
    more = f"More stand out; see {either('--json', 'to_dict()')}." if rows[_MOST_WEAK:] else ""
    return Lines([caption, Grid([*header, "5 to 95 %"], rows[:_MOST_WEAK]), more])


def _weakest_groups(title: str, groups: Sequence[Mapping[str, Any]]) -> Block:
    def commonest(counts: Mapping[str, int]) -> str:
        return ", ".join(f"{name.replace('_', ' ')} ({count})" for name, count in list(counts.items())[:2])

    rows = [
        [
            group["name"],
            *_cells(group, "hep"),
            commonest(group["error_modes"]),
            commonest(group["error_causes"]),
        ]
        for group in groups[:_MOST_WEAK]
    ]
    header = [title, "Failures", "Shrunken rate", "5 to 95 %", "Commonest error modes", "Commonest causes"]
    return Grid(*without_empty_columns(header, rows)) if rows else ""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Result, Plotted):
    """The counts, the prior, the effects and the weakest states and contexts of one fitted model."""

    _name: str
    _summary: dict[str, Any]

    @property
    def effects(self) -> "pd.DataFrame":
        """One row a state, with the columns of the JSON key `effects`."""
        return frame(self._summary["effects"], EFFECT_KEYS)

    @property
    def weakest_states(self) -> "pd.DataFrame":
        """The states that clearly raise the HEP, the worst first, with the columns of the JSON key of that name."""
        return frame(self._summary["weakest_states"], STATE_KEYS)

    @property
    def weakest_contexts(self) -> "pd.DataFrame":
        """Up to 20 contexts with a clearly high HEP, the worst first, with the columns of the JSON key of that name."""
        return frame(self._summary["weakest_contexts"], CONTEXT_KEYS)

    def _keys(self) -> dict[str, Any]:
        return self._summary | {"output": self._output}

    def _blocks(self) -> Iterator[Block]:
        yield from _tables({os.path.basename(self._output or self._name): self._summary})
        yield _weakest_states(self._summary)
        yield _weakest_contexts(self._summary)
        if open_trials := self._summary["open_trials"]:
            yield f"The counts of states and contexts leave out {counted(open_trials, 'trial')} with an unknown factor."

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.effects_plot import effects_plot

        if self._summary["prior"] != "effects":
            raise InputError(
                f"The prior '{self._summary['prior']}' estimates no effects to draw.",
                f"Use {option('prior', 'effects')}.",
            )
        if not self._summary["effects"]:
            raise InputError(f"There are no effects to draw: no factor has from 2 to {MOST_STATES} states.")
        return effects_plot(new_figure, self._summary["effects"])


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sacada(Result, Mapping[str, "Model"]):
    """One model for each cognitive type of a workbook, as a mapping by the type's name."""

    models: dict[str, "Model"]
    _details: dict[str, Any]

    def __getitem__(self, name: str) -> "Model":
        return self.models[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.models)

    def __len__(self) -> int:
        return len(self.models)

    def _keys(self) -> dict[str, Any]:
        return self._details

    def _blocks(self) -> Iterator[Block]:
        uses = [
            [sheet, use, ", ".join(header for header in columns if columns[header] == use)]
            for sheet, columns in self._details["columns"].items()
            for use in dict.fromkeys(columns.values())
        ]
        yield Grid(["Sheet", "Used as", "Columns"], uses)
        for name, (caption, header) in _PAPER_TABLES.items():
            rows = [
                [f"{kind} {FUNCTIONS.get(kind, '')}", *map(_cell, cells)]
                for kind, *cells in map(dict.values, self._details[name])
            ]
            yield Lines(
                [f"{caption} (Table {name[-1]} of Nelson et al. 2018)", Grid(["Cognitive type", *header], rows)]
            )
        yield from _tables(self._details["functions"])
        yield from (_weakest_states(fit, name) for name, fit in self._details["functions"].items() if fit["effects"])
        yield (
            "The weakest, over all cognitive types. Each rate is shrunken towards that of all, the more so with few "
            "trials."
        )
        yield from (_weakest_groups(title, self._details["weakest"][word]) for word, title in _WEAKEST.items())


def _cell(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,}" if isinstance(value, int) else f"{value:.2f}"
