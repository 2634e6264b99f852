"""A model from a table of contexts and counts (Nelson et al. 2018)."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ...core.bins import Bins
from ...core.errors import InputError, at, first_true
from ...core.limits import TABLE_CELLS
from ...core.names import REMARKS, UNKNOWN, UNSPECIFIED, Names, Vocabulary, counted, key, listed, slug, state_names
from ...core.notes import Note, Topic
from ...core.numbers import probability
from ...core.records import Records, distinct_rows, matches_any, plain_records
from ...core.schema import FORMAT
from ...core.sheet import Column, Sheet
from ...core.wording import option
from ...kinds.columns import distribution
from ...sampling.effects import MOST_STATES
from ..outcomes import HEADERS, read_outcomes
from . import binning, pooling

TARGET = "failed"
FREQUENCY_HEADERS = ("node", "state", "frequency")
QUESTION_HEADERS = ("node", "text")
_FEW_FAILURES = 10
_IDENTIFIER = re.compile(r"(.*_)?(id|crew|team|shift|date|year|run|row|case|name|no\.?|nr|number|index)|column_\d+")
_NUMBERED = re.compile(rf".*\d.*|(.*_)?[a-z]{{1,2}}|{UNSPECIFIED}")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}.*")
NO_EFFECTS = "A difference between two contexts is what was seen there, not the effect of a factor."
NO_CAUSES = "A factor's effect is an association in these counts, not a cause: scenarios differ in more than it."


@dataclass(frozen=True)
class FitOptions:
    """The options that `cfmnet fit` and `cfmnet sacada` share."""

    prior: str = "effects"
    prior_hep: float | None = None
    experience: float | None = None
    independent: bool = False
    frequencies: Sheet | None = None
    ignore: Sequence[str] = ()
    bins: Sequence[tuple[str, binning.CutPoints]] = ()
    """The columns of numbers that are cut into bins."""
    failure: object = None
    about: Mapping[str, Any] = field(default_factory=dict)
    """The model's title, source and limits."""
    questions: Mapping[str, str] = field(default_factory=dict)
    """The text of a factor, by the key of its name."""

    def __post_init__(self) -> None:
        if self.prior not in ("effects", "pooled", "flat"):
            raise InputError(f"'{self.prior}' is not a prior.", "Use effects, pooled or flat.")
        if self.prior == "effects" and (self.prior_hep is not None or self.experience is not None):
            raise InputError(
                "The prior 'effects' estimates its own HEP and experience.",
                f"To set them, use {option('prior', 'pooled')}.",
            )
        if self.prior_hep is not None and not (isinstance(self.prior_hep, Real) and 0 < self.prior_hep < 1):
            raise InputError(f"The prior HEP must lie strictly between 0 and 1, not at {self.prior_hep}.")
        if self.experience is not None and not (isinstance(self.experience, Real) and 0 < self.experience < math.inf):
            raise InputError(f"The experience must be a number of trials above 0, not {self.experience}.")
        if self.frequencies is not None and not self.independent:
            raise InputError(
                f"Frequencies of single factors have an effect only with {option('independent', True)}.", "Add it."
            )

    @property
    def flat(self) -> tuple[float, float]:
        """The prior HEP and experience under the paper's rule."""
        return self.prior_hep or pooling.FLAT_PRIOR_HEP, self.experience or pooling.FLAT_EXPERIENCE


class FactorColumn(NamedTuple):
    """A column as a node: its states, and each row's position among them, -1 for unknown."""

    name: str
    states: list[str]
    codes: np.ndarray
    bins: Bins | None = None


class FittedModel(NamedTuple):
    """A model's data, with the contexts behind it."""

    data: dict[str, Any]
    contexts: Records
    sizes: list[int]
    """How many states each factor has."""
    prior: dict[str, Any]
    """Its name, and its HEP and experience unless it follows the factors."""
    failures: int
    trials: int
    notes: list[Note]
    warnings: list[Note]
    bin_notes: Sequence[Note] = ()
    """How each measured factor was cut. The user asked for that, so Python raises no warning of it."""


def factor_of(column: Column) -> FactorColumn:
    """An empty cell is the state `unspecified`. A yes/no column has both states."""
    spelt = state_names(text or UNSPECIFIED for text in column.present() if text != UNKNOWN)
    named = set(spelt.values()) - {UNSPECIFIED}
    states = ["yes", "no"] if named and named <= {"yes", "no"} else sorted(named)
    if UNSPECIFIED in spelt.values() or not states:
        states.append(UNSPECIFIED)
    position = {state: i for i, state in enumerate(states)}
    codes = np.array([position.get(spelt.get(text or UNSPECIFIED, UNKNOWN), -1) for text in column.texts], np.int32)
    return FactorColumn(slug(column.name), states, codes[column.codes])


def fit_table(sheet: Sheet, options: FitOptions) -> FittedModel:
    """Every column but the counts and the ignored ones is a factor."""
    failures, trials, rest, outcome_notes = read_outcomes(sheet.without(sheet.named(options.ignore)), options.failure)
    rest.match(Names(HEADERS, "a column"))
    sheet.check(*rest.columns)
    binned = _binned_columns(sheet, rest, options, trials)
    uncut = [column for column in rest.columns if column.name not in binned]
    _refuse_endless(sheet, uncut)
    factors = {
        column.name: FactorColumn(slug(column.name), cut.states, cut.codes, cut.bins)
        if (cut := binned.get(column.name))
        else factor_of(column)
        for column in rest.columns
    }
    with at(sheet.origin):
        fitted = fit_factors(list(factors.values()), failures, trials, options, sheet)
    suspects = [c for c in uncut if binning.looks_measured(c) or _is_identifier(factors[c.name], c)]
    notes = [*sheet.notes, *outcome_notes, *sheet.missing_as_state(uncut)]
    warnings = [*_advice_on(suspects), *(warning for cut in binned.values() for warning in cut.warnings)]
    return fitted._replace(
        notes=[*notes, *fitted.notes],
        warnings=[*warnings, *fitted.warnings],
        bin_notes=[cut.note for cut in binned.values()],
    )


def _binned_columns(
    sheet: Sheet, factors: Sheet, options: FitOptions, trials: np.ndarray
) -> dict[str, binning.BinnedColumn]:
    """The columns that are to be cut, by their headers."""
    binned = {}
    for typed, cut_points in options.bins:
        column = sheet.named([typed])[0]
        if column.name in binned:
            raise InputError(f"The bins of '{column.name}' are given twice.", "Keep one.")
        if column.name not in [factor.name for factor in factors.columns]:
            raise InputError(
                f"the column '{column.name}' is ignored or holds the outcomes, so it cannot be cut into bins.",
                f"Take it out of {option('bins')}.",
                subject=sheet.origin,
            )
        binned[column.name] = binning.cut_column(sheet, column, cut_points, trials)
    return binned


def _refuse_endless(sheet: Sheet, columns: Sequence[Column]) -> None:
    """Refuse columns with so many states that the model would pass the limits, but only after minutes of work."""
    sizes = [int(np.count_nonzero(np.bincount(column.codes))) for column in columns]
    contexts = len(distinct_rows([column.codes for column in columns], len(sheet))[0])
    endless = [
        c for c, size in zip(columns, sizes, strict=True) if size > MOST_STATES and size * contexts > TABLE_CELLS
    ]
    if endless:
        raise InputError(_advice_on(endless)[0], subject=sheet.origin)


def _advice_on(columns: Sequence[Column]) -> list[Note]:
    """What to do with columns that split the contexts too finely: first those of numbers, then the others."""
    measured = [slug(column.name) for column in columns if binning.looks_measured(column)]
    others = [slug(column.name) for column in columns if slug(column.name) not in measured]
    return [*([binning.bins_advice(measured)] if measured else []), *([_identifier_advice(others)] if others else [])]


def _identifier_advice(names: list[str]) -> Note:
    return Note(
        Topic.DATA,
        f"{listed(names)} {'looks' if len(names) == 1 else 'look'} like an identifier, and would split every context "
        f"into tiny ones.",
        f"Leave it out with {option('ignore', names)}.",
    )


def _is_identifier(factor: FactorColumn, column: Column) -> bool:
    """A header such as `shift` or `crew` is not enough: day and night are states, where A and B are names."""
    if len(factor.states) > min(max(8, len(factor.codes) / 2), MOST_STATES) or factor.name in REMARKS:
        return True
    if any(_DATE.fullmatch(text) for text in column.texts[:3]):
        return True
    numbered = len(factor.states) > 4 or all(_NUMBERED.fullmatch(state) for state in factor.states)
    return bool(_IDENTIFIER.fullmatch(factor.name)) and numbered and factor.states[:2] != ["yes", "no"]


def fit_factors(
    factors: Sequence[FactorColumn], failures: np.ndarray, trials: np.ndarray, options: FitOptions, origin: Sheet
) -> FittedModel:
    """The model of these factors and counts. Rows with an unknown factor are learned, as open records."""
    names = [factor.name for factor in factors]
    if not names:
        raise InputError("There is no column beside the counts.", "Add one for each factor of the context.")
    for name in names:
        if names.count(name) > 1 or name == TARGET:
            raise InputError(f"Two nodes would be called {name}.", "Rename a column.")
    words = Vocabulary({factor.name: factor.states for factor in factors})
    records = plain_records(names, np.column_stack([f.codes for f in factors]), failures, trials).merged()[0]
    records = records.take(records.trials > 0)
    whole = records.complete
    if not whole.any():
        raise InputError(
            "No row with trials gives every factor.", f"Replace '{UNKNOWN}' by a state, or leave the cell empty."
        )
    contexts = records.take(whole)
    prior_hep, experience = options.flat
    if options.prior == "pooled":
        prior_hep, experience = pooling.pooled_prior(
            contexts.failures, contexts.trials, options.prior_hep, options.experience
        )
    nodes: dict[str, Any] = {factor.name: _node_of(factor) for factor in factors}
    for name in names:
        if text := options.questions.get(key(name)):
            nodes[name]["text"] = text
    for name, marginal in _frequencies(options.frequencies, words).items():
        nodes[name] |= marginal
    prior: dict[str, Any] = {"prior": options.prior}
    if options.prior != "effects":
        prior |= {"prior_hep": prior_hep, "experience": experience}
    counts = prior | {"digest": origin.digest()}
    if options.independent:
        counts["independent"] = True
    source = options.about.get("source") or origin.name
    nodes[TARGET] = {
        "role": "target",
        "text": "The crew fails.",
        "source": source,
        "contexts": counts | contexts.written(words),
    }
    data = {"format": FORMAT, "title": f"Fitted to {origin.name}", "source": source, **options.about}
    data |= {
        "limits": [*options.about.get("limits", []), NO_CAUSES if options.prior == "effects" else NO_EFFECTS],
        "nodes": nodes,
    }
    notes, warnings = [], _warnings(contexts, options.prior, prior_hep, experience)
    if not whole.all():
        open_rows = records.take(~whole)
        if (row := first_true(~matches_any(open_rows.codes, contexts.codes))) is not None:
            given = zip(factors, open_rows.codes[row], strict=True)
            known = listed(f"{factor.name}={factor.states[code]}" for factor, code in given if code >= 0)
            raise InputError(f"The rows with {known} match no complete row.", f"Replace their '{UNKNOWN}' by a state.")
        batch = {"source": origin.name, "digest": counts["digest"], "unseen_contexts": True}
        data["learned"] = [batch | open_rows.written(words)]
        notes.append(
            Note(
                Topic.DATA,
                f"{counted(open_rows.trials.sum(), 'trial')} with an unknown factor are shared among the contexts that "
                "match, and with unseen ones where the open factors allow any.",
            )
        )
    if options.prior == "effects":
        warnings += _weak_points(factors, contexts)
    return FittedModel(
        data,
        contexts,
        [len(factor.states) for factor in factors],
        prior,
        int(failures.sum()),
        int(trials.sum()),
        notes,
        warnings,
    )


def _node_of(factor: FactorColumn) -> dict[str, Any]:
    node: dict[str, Any] = {"role": "pif", "states": factor.states}
    if factor.bins:
        node |= {"cut_points": list(factor.bins.cut_points), "measured_range": list(factor.bins.measured_range)}
    return node


def _warnings(contexts: Records, prior: str, prior_hep: float, experience: float) -> list[Note]:
    clean = contexts.failures == 0
    if prior == "flat":
        lowest = (prior_hep * experience / (experience + contexts.trials[clean])).min(initial=1)
        if lowest < prior_hep / 20:
            return [
                Note(
                    Topic.DATA,
                    f"{counted(clean.sum(), 'context')} without a failure get a HEP near zero, down to {lowest:.2g}. "
                    "So few trials cannot support that; the other priors predict better.",
                )
            ]
    elif len(clean) == 1:
        return [
            Note(
                Topic.DATA,
                "One context says nothing of how contexts differ, so the HEP of any other is little more than a guess.",
            )
        ]
    elif clean.all():
        return [
            Note(
                Topic.DATA,
                "No trial failed, so the HEPs only show how low the trials allow them to be; they rest on the prior.",
            )
        ]
    return []


def limits_of_ratios(contexts: Records) -> list[Note]:
    """The two kinds of design in which the ratios' intervals cover too seldom (docs/benchmarks.md)."""
    notes = []
    if 0 < (failures := int(contexts.failures.sum())) < _FEW_FAILURES:
        problem = (
            f"With only {counted(failures, 'failure')}, a large effect is drawn towards 1, and its interval may not "
            "reach it."
        )
        notes.append(Note(Topic.INTERVAL, problem))
    if len(contexts.trials) < math.prod(len(np.unique(codes)) for codes in contexts.codes.T):
        problem = (
            "The ratios rest in part on combinations of states that were not run. If the factors interact there, the "
            "ratios' intervals are too narrow."
        )
        notes.append(Note(Topic.INTERVAL, problem))
    return notes


def _weak_points(factors: Sequence[FactorColumn], contexts: Records) -> list[Note]:
    """Where the counts cannot give an effect, and the prior does."""
    warnings, clean = [], []
    by_pattern: dict[bytes, list[str]] = {}
    for factor, codes in zip(factors, contexts.codes.T, strict=True):
        seen, first, pattern = np.unique(codes, return_index=True, return_inverse=True)
        if len(seen) > MOST_STATES:
            warnings.append(
                Note(Topic.DATA, f"{factor.name} has more than {MOST_STATES} states, so it gets no effects.")
            )
        elif len(seen) > 1:
            by_pattern.setdefault(first[pattern].tobytes(), []).append(factor.name)
            none = np.bincount(pattern, contexts.failures) == 0
            clean += [f"{factor.name}={factor.states[code]}" for code in seen[none].tolist()]
    warnings += [
        Note(
            Topic.DATA,
            f"{listed(names)} always change together, so the counts cannot tell which of them has the effect.",
        )
        for names in by_pattern.values()
        if len(names) > 1
    ]
    if clean and contexts.failures.any():
        warnings.append(
            Note(
                Topic.DATA,
                f"No trial failed with {listed(clean, 4)}. How low the HEP is there rests mostly on the prior.",
            )
        )
    if len(factors) >= len(contexts.trials) > 1:
        warnings.append(
            Note(
                Topic.DATA,
                f"{counted(len(contexts.trials), 'context')} cannot tell the effects of {len(factors)} factors apart. "
                f"They rest mostly on the prior.",
            )
        )
    return warnings


def read_questions(sheet: Sheet) -> dict[str, str]:
    """Each factor's question in plain words. One table can serve several models, so it may list other factors."""
    node, text = map(sheet.find, QUESTION_HEADERS)
    if not (node and text):
        raise InputError(f"the questions need the columns {listed(QUESTION_HEADERS)}.", subject=sheet.origin)
    return dict(zip(map(key, node.cells()), text.cells(), strict=True))


def _frequencies(sheet: Sheet | None, words: Vocabulary) -> dict[str, dict[str, Any]]:
    """The user's own marginals, from rows of node, state and frequency."""
    if sheet is None:
        return {}
    node, state, frequency = sheet.find("node"), sheet.find("state"), sheet.find("frequency", "probability")
    if not (node and state and frequency and len(sheet)):
        raise InputError(
            f"frequencies need the columns {listed(FREQUENCY_HEADERS)}, and a row for each state.", subject=sheet.origin
        )
    given: dict[str, dict[str, float]] = {}
    rows = zip(
        sheet.convert(node, words.nodes.name), state.cells(), sheet.convert(frequency, probability, float), strict=True
    )
    for row, (name, typed, value) in enumerate(rows):
        with at(sheet.place(row)):
            if (spelt := words.states[name].name(typed or UNSPECIFIED)) in given.setdefault(name, {}):
                raise InputError(f"{name}={spelt} is given twice.", "Remove one.")
            given[name][spelt] = float(value)
    for name, figures in given.items():
        with at(f"{sheet.origin}, {name}"):
            distribution(figures, words.states[name])
    return {name: {"probabilities": figures, "source": sheet.name} for name, figures in given.items()}
