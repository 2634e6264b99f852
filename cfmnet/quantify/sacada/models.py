"""One model a cognitive type: situational factors, error modes, the target, and error causes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError, at
from ...core.names import UNSPECIFIED, counted, slug
from ...core.notes import Note, Topic
from ...core.records import distinct_rows
from ..fitting.fitted_model import TARGET, FactorColumn, FitOptions, FittedModel, fit_factors
from .columns import FACTOR, OVERARCHING, SacadaSheet
from .factors import factors_of, listed_values, values_in
from .workbook import FUNCTIONS, Graded, Joined, graded, join

MODE = "error_mode"
_NO_ERROR = "none"


class Function(NamedTuple):
    """One cognitive type: its counts, its contexts with and without the overarching factors, and its model."""

    rows: np.ndarray
    trials_by_context: dict[bool, np.ndarray]
    fitted: FittedModel


class Analysed(NamedTuple):
    """All that a workbook gives."""

    counts: Graded
    functions: dict[int, Function]
    joined: Joined
    notes: list[Note]
    warnings: list[Note]


def sacada_models(
    contexts: SacadaSheet, debrief: SacadaSheet, options: FitOptions, *, sat_delta: bool, overarching: bool
) -> Analysed:
    """With `sat_delta`, that grade counts as a failure too."""
    counts, sheet = graded(contexts), contexts.sheet
    failures = counts.failures(sat_delta=sat_delta)
    context_of = counts.kind.copy()
    by_kind = {}
    for kind in FUNCTIONS:
        if len(rows := np.flatnonzero((counts.kind == kind) & (counts.trials > 0))):
            # Both ways are kept, with the overarching factors (True) and without, for the paper's Table 3.
            choices = {
                True: factors_of(contexts.all(FACTOR, OVERARCHING), rows, [MODE]),
                False: factors_of(contexts.all(FACTOR), rows, [MODE]),
            }
            groups = {way: distinct_rows([f.codes for f in choices[way]], len(rows))[1] for way in choices}
            # The types are 0 to 4, so this gives each pair of type and context a number of its own.
            context_of[rows] += 5 * groups[overarching]
            totals = {way: np.bincount(groups[way], counts.trials[rows]) for way in groups}
            by_kind[kind] = rows, choices[overarching], totals
    if not by_kind:
        raise InputError(
            "no row with trials has a cognitive type from 1 to 4.", "Check that column.", subject=sheet.origin
        )
    joined = join(contexts, counts, context_of, debrief)
    failed = joined.failed(sat_delta=sat_delta)
    grade = "UNSAT or SAT Δ" if sat_delta else "UNSAT"
    limit = f"A failure here is the training grade {grade}, not a human failure event of a risk model."
    functions, notes, warnings = {}, [*sheet.notes, *debrief.sheet.notes], list(joined.warnings)
    notes += sheet.missing_as_state(contexts.all(FACTOR, OVERARCHING))
    for kind, (rows, factors, totals) in by_kind.items():
        name = FUNCTIONS[kind]
        about = {**options.about, "limits": [*options.about.get("limits", []), limit]}
        about["title"] = (
            f"{options.about['title']}: {name}" if "title" in about else f"{name.capitalize()}, from {sheet.name}"
        )
        type_options = replace(options, about=about, frequencies=_frequencies_of(options, factors, by_kind))
        with at(f"{sheet.origin}, cognitive type {kind}"):
            fitted = fit_factors(
                factors or [_no_factor(len(rows))], failures[rows], counts.trials[rows], type_options, sheet
            )
        by_row = _context_numbers(fitted, factors, rows, len(sheet))
        numbers = np.where(failed & (joined.row >= 0), by_row[joined.row], 0)
        _add_debrief(fitted.data, debrief, numbers)
        functions[kind] = Function(rows, totals, fitted)
        notes += [note.about(name) for note in fitted.notes]
        warnings += [warning.about(name) for warning in fitted.warnings]
    if (aside := counts.kind == 0).any():
        notes.append(
            Note(
                Topic.DATA,
                f"Set aside {counted(aside.sum(), 'row')} of cognitive type 0, with "
                f"{counted(counts.trials[aside].sum(), 'trial')}.",
            )
        )
    notes += [
        Note(Topic.DATA, f"No trial has cognitive type {kind}, so there is no {name} model.")
        for kind, name in FUNCTIONS.items()
        if kind not in by_kind
    ]
    return Analysed(counts, functions, joined, notes, warnings)


def _no_factor(rows: int) -> FactorColumn:
    """A type without factors still has one context."""
    return FactorColumn("situation", [UNSPECIFIED], np.zeros(rows, dtype=np.int32))


def _frequencies_of(options: FitOptions, factors: Sequence[FactorColumn], by_kind: Mapping[int, Any]) -> Any:
    """The user's frequencies, less the rows for factors that only other types have."""
    if options.frequencies is None or not (node := options.frequencies.find("node")):
        return options.frequencies
    others = {f.name for _, type_factors, _ in by_kind.values() for f in type_factors} - {f.name for f in factors}
    return options.frequencies.take(np.flatnonzero([slug(cell) not in others for cell in node.cells()]))


def _context_numbers(fitted: FittedModel, factors: Sequence[FactorColumn], rows: np.ndarray, size: int) -> np.ndarray:
    """For each row of the sheet, its context's number in the model; 0 where it has none."""
    number = {tuple(codes): i for i, codes in enumerate(fitted.contexts.codes.tolist(), 1)}
    numbers = np.zeros(size, dtype=int)
    numbers[rows] = [number.get(codes, 0) for codes in zip(*(f.codes.tolist() for f in factors), strict=True)] or 1
    return numbers


def _add_debrief(data: dict[str, Any], debrief: SacadaSheet, numbers: np.ndarray) -> None:
    """Put the modes before the target and the causes after it. `numbers` has each debrief row's context."""
    rows = np.flatnonzero(numbers)
    if not len(rows):
        return
    nodes, target = data["nodes"], data["nodes"].pop(TARGET)

    def node(role: str, text: str, states: list[str], by_row: Sequence[str]) -> dict[str, Any]:
        counts: dict[int, Counter[str]] = defaultdict(Counter)
        for number, state in zip(numbers[rows].tolist(), by_row, strict=True):
            counts[number][state] += 1
        table = {"after_success": states[-1], "experience": _experience(list(counts.values()))}
        by_context = {number: dict(sorted(counts[number].items())) for number in sorted(counts)}
        return {
            "role": role,
            "text": text,
            "states": states,
            "source": target["source"],
            "debrief": table | {"counts": by_context},
        }

    for column in debrief.all(MODE):
        values = values_in(column)
        modes = ["_and_".join(listed_values(values, np.array([code]))) or UNSPECIFIED for code in column.codes[rows]]
        nodes[MODE] = node(MODE, "How the crew fails.", [*sorted(set(modes)), _NO_ERROR], modes)
    nodes[TARGET] = target
    causes: dict[str, np.ndarray] = {}
    for column in debrief.all("error_cause"):
        values = values_in(column)
        for cause in listed_values(values, column.codes[rows]):
            causes[cause] = causes.get(cause, False) | np.array([cause in cell for cell in values])[column.codes[rows]]
    for cause, named in sorted(causes.items()):
        text = f"The debrief names this cause: {cause.replace('_', ' ')}."
        keys = node("error_cause", text, ["yes", "no"], np.where(named, "yes", "no").tolist())
        nodes[f"cause_{cause}"] = {"label": cause.replace("_", " ").capitalize(), **keys}


def _experience(counts: Sequence[Counter[str]]) -> float:
    """The Dirichlet-multinomial's likeliest weight for the overall shares: from 1 to all the failures behind them."""
    from scipy.special import gammaln

    states = sorted({state for by_state in counts for state in by_state})
    table = np.array([[by_state[state] for state in states] for by_state in counts], dtype=float)
    sizes = np.geomspace(table.sum(), 1, 25)[:, None]
    alpha = sizes[:, :, None] * table.sum(axis=0) / table.sum()
    score = (gammaln(alpha + table) - gammaln(alpha)).sum(axis=2) + gammaln(sizes) - gammaln(sizes + table.sum(axis=1))
    return float(f"{sizes[score.sum(axis=1).round(9).argmax(), 0]:.3g}")
