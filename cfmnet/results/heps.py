"""The HEP of one case, and of each row of a table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..core.answers import Answers
from ..core.figures import figure, interval
from ..core.fitted import Support
from ..core.names import counted, key, listed, spelled
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.sheet import Column, Sheet
from ..core.wording import either
from ..formats.files import FilePath
from ..formats.model_writer import Content
from ..formats.table_writer import table_bytes
from ..inference import assessing
from ..inference.cases import TableHeps
from ..inference.uncertainty import (
    OVER_MEDIAN,
    ErrorFactor,
    Uncertainty,
    factor_notes,
    is_narrowed,
    spread_keys,
    together_keys,
)
from ..views.text import Block, Grid
from .result import Plotted, Result
from .subject import Subject
from .verification import Verification

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_NAMED_ROWS = 12
_MOST_NAMED_ANSWERS = 3
_Verifiable = TypeVar("_Verifiable", "HepResult", "CasesResult")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HepResult(Result, Plotted, Uncertainty):
    """`hep` is exact at the parameters' means. `mean` and the percentiles are over their draws.

    On a model that has learned, `hep` and `mean` are both the posterior mean.
    """

    hep: float
    evidence: dict[str, Any]
    assumed: dict[str, str]
    _title: str
    _arithmetic: list[tuple[str, str]]
    _data: Support | None
    _verification: Verification | None = None
    _of_event: bool = False

    @property
    def shown_factor(self) -> ErrorFactor:
        """The error factor in the text: `p95_over_median` for a study's event, and otherwise `error_factor`."""
        return ErrorFactor(self.p95_over_median, OVER_MEDIAN) if self._of_event else super().shown_factor

    @property
    def _curved(self) -> bool:
        """Whether the mean differs from the HEP by more than sampling explains, as with a table from a few numbers."""
        error = self.samples.std() / len(self.samples) ** 0.5 if len(self.samples) else 0
        return bool(abs(self.mean - self.hep) > max(4 * error, 0.02 * self.hep))

    def _keys(self) -> dict[str, Any]:
        keys = {
            "hep": self.hep,
            "mean": self.mean,
            **spread_keys(self),
            **together_keys(self),
            "evidence": self.evidence,
            "assumed": self.assumed,
        }
        if self._of_event:
            keys["p95_over_median"] = self.p95_over_median
        if self._arithmetic:
            keys["arithmetic"] = [f"{step}: {text}" for step, text in self._arithmetic]
        if self._data:
            keys |= self._data._asdict() | {"unseen": not self._data.contexts}
        return keys | _verified_key(self._verification)

    def _blocks(self) -> Iterator[Block]:
        rows = [["Model", self._title], ["Evidence", spelled(self.evidence) or "none"], ["HEP", figure(self.hep)]]
        if self._curved:
            rows.append(["Mean", f"{figure(self.mean)}, over the draws; the HEP above is at the parameters' means"])
        if self.p05 is not None:
            rows.append(["5, 50, 95 %", ", ".join(map(figure, (self.p05, self.p50, self.p95)))])
        factor, ratio = self.shown_factor
        reason = spread_keys(self).get("error_factor_reason")
        rows.append(["Error factor", f"{figure(factor)}, as {ratio}" if factor else f"none. {reason}"])
        if is_narrowed(self):
            rows.append(["Errors together", interval(self.p05_together, self.p95_together)])
        if self._data:
            rows.append(["Data", assessing.support_in_words(self._data)])
        yield Grid(None, rows)
        if self._arithmetic:
            yield Grid(None, self._arithmetic)

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.hep_plots import distribution_plot

        return distribution_plot(new_figure, self._title, self.hep, self)


def assess(model: Subject, evidence: Answers, samples: int, seed: int) -> HepResult:
    """The work of `Model.assess`."""
    network, assessed = model.network, assessing.assess(model.engine, evidence, samples, seed)
    return HepResult(
        **vars(assessed.spread),
        hep=assessed.hep,
        evidence=network.spell(evidence),
        assumed=network.assumptions(evidence),
        _notes=[*model.notes, *assessed.notes],
        _warnings=assessed.warnings,
        _title=model.title,
        _data=assessed.data,
        _arithmetic=assessed.arithmetic,
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CasesResult(Result, Plotted):
    """A user's table of cases, with the HEP of each row added."""

    _sheet: Sheet
    _header: list[str]
    _added: list[np.ndarray]
    _title: str = ""
    _node_labels: Mapping[str, str] | None = None
    """For each of the table's columns that answers a node: the label of that node."""
    _table_file: str | None = None
    _verification: Verification | None = None

    @property
    def cases(self) -> "pd.DataFrame":
        """The table's own columns as text, then `hep` and whatever else was worked out."""
        import pandas as pd

        return pd.DataFrame(self._rows(), columns=self._header, index=self._sheet.rows)

    def _rows(self) -> Iterator[tuple[Any, ...]]:
        return self._sheet.records(*self._added)

    def _keys(self) -> dict[str, Any]:
        cases = [dict(zip(self._header, row, strict=True)) for row in self._rows()]
        return {"cases": cases} | _verified_key(self._verification)

    def _blocks(self) -> Iterator[Block]:
        if not self._table_file:
            rows = ([figure(cell) if isinstance(cell, float | None) else cell for cell in row] for row in self._rows())
            yield Grid(self._header, rows)

    def _wrote(self) -> str:
        if not self._table_file:
            return super()._wrote()
        picture = "".join(f", and their picture to {path}" for path in self.files[1:])
        return f"Wrote {counted(len(self._sheet), 'case')} to {self._table_file}{picture}."

    def _saved(self, output: FilePath | None, plot: FilePath | None) -> "CasesResult":
        table = {output: Content(table_bytes(output, self._header, self._rows()))} if output else {}
        return replace(self, _table_file=str(output) if output else None)._writing(table | self._picture(plot))

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.hep_plots import MOST_NAMED_CASES, Estimates, cases_plot, ranked_cases_plot

        added = dict(zip(self._header[-len(self._added) :], self._added, strict=True))
        missing = np.full(len(self._sheet), np.nan)
        heps = Estimates(*(np.array(added.get(name, missing), dtype=float) for name in ("hep", "p05", "p95")))
        if len(self._sheet) > MOST_NAMED_CASES:
            return ranked_cases_plot(new_figure, self._title, heps)
        heading, labels = _case_labels(self._sheet, self._node_labels or {})
        return cases_plot(new_figure, f"{self._title}, by {heading}" if heading else self._title, labels, heps)


def _case_labels(sheet: Sheet, node_labels: Mapping[str, str]) -> tuple[str, list[str]]:
    """A heading, and the cases' own names; or else the few answers in which they differ; or else their rows."""
    for column in sheet.columns:
        names = column.cells()
        is_name = column is sheet.columns[0] or all(any(map(str.isalpha, name)) for name in names)
        if column.name not in node_labels and is_name and all(names) and len(set(names)) == len(names):
            return "", names
    differing = [column for column in sheet.columns if column.name in node_labels and len(column.present()) > 1]
    if not 0 < len(differing) <= _MOST_NAMED_ANSWERS:
        return "", [f"Row {row}" for row in sheet.rows]
    return " / ".join(node_labels[column.name] for column in differing), [
        " / ".join(column.cell(row).replace("_", " ") or "?" for column in differing) for row in range(len(sheet))
    ]


def assess_cases(
    model: Subject, sheet: Sheet, by_row: TableHeps, intervals: bool | None, samples: int, seed: int
) -> CasesResult:
    """The work of `Model.assess_cases`."""
    engine = model.engine
    heps, cases, notes, answered = by_row
    notes = [*model.notes, *sheet.notes, *model.network.notes, *notes]
    added, support = {"hep": heps}, assessing.case_support(engine, cases)
    if intervals or (intervals is None and support):
        spreads, shortfall = assessing.case_spreads(engine, cases, samples, seed)
        added |= spreads
        alone = either("run 'cfmnet hep' on", "call assess() with")
        notes += [*shortfall, Note(Topic.INTERVAL, f"For what one case's interval leaves out, {alone} that case.")]
    added |= support
    if fitted := model.network.fitted:
        unseen = support["matching_contexts"] == 0
        notes += _for_rows(Topic.DATA, f"is {fitted.unseen_hep}, since the context is unseen", sheet.rows[unseen])
    if support and model.network.target == (model.network.outcome, model.network.method.failure):
        against = assessing.contradicted(support["matching_failures"], support["matching_trials"], heps)
        notes += _for_rows(Topic.DATA, "is contradicted by the matching counts", sheet.rows[against])
    for caveat, holds in assessing.case_caveats(engine, cases):
        notes += _for_rows(Topic.SOURCE, caveat, sheet.rows[holds])
    return cases_result(model.title, model.network, sheet, answered, added, notes)


def cases_result(
    title: str,
    network: Network,
    sheet: Sheet,
    answered: Mapping[str, Column],
    added: Mapping[str, np.ndarray],
    notes: Sequence[Note],
    warnings: Sequence[Note] = (),
) -> CasesResult:
    """The table with the `added` columns. One of its own that has such a name makes way."""
    header, notes = [column.name for column in sheet.columns], list(notes)
    for i, name in enumerate(header):
        while key(header[i]) in added or header.count(header[i]) > 1:
            header[i] += "_given"
        if header[i] != name:
            notes.append(Note(Topic.INPUT, f"The table's own column '{name}' is passed through as '{header[i]}'."))
    return CasesResult(
        _sheet=sheet,
        _header=[*header, *added],
        _added=list(added.values()),
        _notes=[*notes, *factor_notes(added)],
        _warnings=warnings,
        _title=title,
        _node_labels={column.name: network.kinds[node].label for node, column in answered.items()},
    )


def with_verification(result: _Verifiable, verification: Verification) -> _Verifiable:
    """The result, with what pgmpy made of it."""
    return replace(result, _verification=verification, _notes=[*result._notes, verification.note])


def _verified_key(verification: Verification | None) -> dict[str, Any]:
    return {"verified": verification.keys()} if verification else {}


def _for_rows(topic: Topic, caveat: str, rows: np.ndarray) -> list[Note]:
    """The note that the HEP has this caveat in these rows, if there are any."""
    if not len(rows):
        return []
    named = listed([f"row {number}" for number in rows[:_MOST_NAMED_ROWS]], _MOST_NAMED_ROWS)
    more = f" and {len(rows) - _MOST_NAMED_ROWS} more" if len(rows) > _MOST_NAMED_ROWS else ""
    return [Note(topic, f"The HEP {caveat}, in {counted(len(rows), 'case')}: {named}{more}.")]
