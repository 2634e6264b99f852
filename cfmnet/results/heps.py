"""The HEP of one case, and of each row of a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.answers import Answers
from ..core.errors import InputError
from ..core.figures import figure, interval
from ..core.fitted import Support
from ..core.names import counted, key, listed, spelled
from ..core.notes import Note, Topic
from ..core.sheet import Sheet
from ..core.wording import either
from ..formats.files import FilePath
from ..formats.model_writer import Content
from ..formats.table_writer import table_bytes
from ..inference import assessing
from ..inference.cases import table_heps
from ..inference.uncertainty import Uncertainty, is_narrowed, spread_keys, together_keys
from ..views.text import Block, Grid
from .result import Result
from .subject import Subject

if TYPE_CHECKING:
    import pandas as pd

_MOST_NAMED_ROWS = 12


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HepResult(Result, Uncertainty):
    """`hep` is exact at the parameters' means. `mean` and the percentiles are over their draws.

    On a model that has learned, `hep` and `mean` are both the posterior mean.
    """

    hep: float
    evidence: dict[str, Any]
    assumed: dict[str, str]
    _title: str
    _arithmetic: list[tuple[str, str]]
    _data: Support | None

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
        if self._arithmetic:
            keys["arithmetic"] = [f"{step}: {text}" for step, text in self._arithmetic]
        if self._data:
            keys |= self._data._asdict() | {"unseen": not self._data.contexts}
        return keys

    def _blocks(self) -> Iterator[Block]:
        rows = [["Model", self._title], ["Evidence", spelled(self.evidence) or "none"], ["HEP", figure(self.hep)]]
        if self._curved:
            rows.append(["Mean", f"{figure(self.mean)}, over the draws; the HEP above is at the parameters' means"])
        if self.p05 is not None:
            rows.append(["5, 50, 95 %", ", ".join(map(figure, (self.p05, self.p50, self.p95)))])
        reason = spread_keys(self).get("error_factor_reason")
        rows.append(["Error factor", f"none. {reason}" if reason else figure(self.error_factor)])
        if is_narrowed(self):
            rows.append(["Errors together", interval(self.p05_together, self.p95_together)])
        if self._data:
            rows.append(["Data", assessing.support_in_words(self._data)])
        yield Grid(None, rows)
        if self._arithmetic:
            yield Grid(None, self._arithmetic)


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
class CasesResult(Result):
    """A user's table of cases, with the HEP of each row added."""

    _sheet: Sheet
    _header: list[str]
    _added: list[np.ndarray]

    @property
    def cases(self) -> "pd.DataFrame":
        """The table's own columns as text, then `hep` and whatever else was worked out."""
        import pandas as pd

        return pd.DataFrame(self._rows(), columns=self._header, index=self._sheet.rows)

    def _rows(self) -> Iterator[tuple[Any, ...]]:
        return self._sheet.records(*self._added)

    def _keys(self) -> dict[str, Any]:
        return {"cases": [dict(zip(self._header, row, strict=True)) for row in self._rows()]}

    def _blocks(self) -> Iterator[Block]:
        if not self.files:
            rows = ([figure(cell) if isinstance(cell, float | None) else cell for cell in row] for row in self._rows())
            yield Grid(self._header, rows)

    def _wrote(self) -> str:
        return f"Wrote {counted(len(self._sheet), 'case')} to {self._output}."

    def _saved(self, output: FilePath) -> "CasesResult":
        return self._writing({output: Content(table_bytes(output, self._header, self._rows()))})


def assess_cases(
    model: Subject,
    sheet: Sheet,
    common: Answers,
    ignore: Sequence[str],
    intervals: bool | None,
    samples: int,
    seed: int,
) -> CasesResult:
    """The work of `Model.assess_cases`."""
    if not len(sheet):
        raise InputError("the table has no case.", "Add rows below the header.", subject=sheet.origin)
    engine = model.engine
    heps, cases, notes = table_heps(engine, sheet, common, ignore)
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
    header = [column.name for column in sheet.columns]
    for i, name in enumerate(header):
        while key(header[i]) in added or header.count(header[i]) > 1:
            header[i] += "_given"
        if header[i] != name:
            notes.append(Note(Topic.INPUT, f"The table's own column '{name}' is passed through as '{header[i]}'."))
    return CasesResult(_sheet=sheet, _header=[*header, *added], _added=list(added.values()), _notes=notes)


def _for_rows(topic: Topic, caveat: str, rows: np.ndarray) -> list[Note]:
    """The note that the HEP has this caveat in these rows, if there are any."""
    if not len(rows):
        return []
    named = listed([f"row {number}" for number in rows[:_MOST_NAMED_ROWS]], _MOST_NAMED_ROWS)
    more = f" and {len(rows) - _MOST_NAMED_ROWS} more" if len(rows) > _MOST_NAMED_ROWS else ""
    return [Note(topic, f"The HEP {caveat}, in {counted(len(rows), 'case')}: {named}{more}.")]
