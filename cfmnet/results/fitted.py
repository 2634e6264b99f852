"""Models that were fitted to counts."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..quantify.fitting import FitOptions, Fitted
from ..quantify.pooling import held_out_loss
from ..quantify.sacada.workbook import FUNCTIONS
from ..views.text import Block, Grid, Lines
from .result import Result

if TYPE_CHECKING:
    from ..model import Model

_PRIORS = {"flat": "Flat prior (the paper's rule)", "one_rate": "One rate for all contexts", "pooled": "Pooled prior"}
_PAPER_TABLES = {
    "table_2": (
        "Rows and grades",
        ["Rows", "With UNSAT", "With SAT Δ", "With both", "With either", "UNSAT", "SAT Δ", "UNSAT + SAT Δ"],
    ),
    "table_3": ("Contexts", ["Trials", "Contexts", "Most trials", "Contexts without overarching", "Most trials"]),
    "table_4": ("Trials", ["Trials", "UNSAT", "SAT Δ", "UNSAT + SAT Δ", "UNSAT %"]),
}


def summary(fitted: Fitted, options: FitOptions, compare: bool, seed: int) -> dict[str, Any]:
    """The JSON keys of one fit."""
    contexts = fitted.contexts
    keys = {"contexts": len(contexts.trials), "failures": fitted.failures, "trials": fitted.trials, **fitted.prior}
    if compare:
        keys["log_loss"] = held_out_loss(contexts.failures, contexts.trials, seed, options.flat)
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
    if all("log_loss" in fit for fit in fits.values()):
        losses = [[text, *(f"{fit['log_loss'][word]:.1f}" for fit in fits.values())] for word, text in _PRIORS.items()]
        yield "Log-loss in nats on held-out trials (five folds, mean of 20 splits; lower is better):"
        yield Grid(["Rule", *fits], losses)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Result):
    """The counts and the prior of one fitted model."""

    _name: str
    _summary: dict[str, Any]

    def _keys(self) -> dict[str, Any]:
        return self._summary | {"output": self._output}

    def _blocks(self) -> Iterator[Block]:
        return _tables({os.path.basename(self._output or self._name): self._summary})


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


def _cell(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,}" if isinstance(value, int) else f"{value:.2f}"
