"""Questions to an open model. Each takes a user's arguments, and is documented on `Model`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..core.errors import InputError
from ..core.names import name_list
from ..core.notes import Note, Topic
from ..core.pgmpy_bridge import to_pgmpy
from ..core.sheet import Sheet
from ..core.wording import warn
from ..formats.files import FilePath, protect
from ..formats.table_reader import as_sheet
from ..inference import assessing, queries
from ..inference.cases import table_heps
from ..inference.checking import checks
from ..inference.uncertainty import Uncertainty, interval_notes
from ..quantify.fitting import scoring
from ..quantify.outcomes import HEADERS
from ..reduction.structure import causal_tables
from ..results import causes, heps
from ..results.scored import Score
from ..results.structure import Description
from .arguments import Failure, GivenEvidence, Rows, UserTable
from .model import OpenModel
from .verifying import verify_cases, verify_hep

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def target(model: OpenModel) -> tuple[str, str] | None:
    if not (network := model.compiled.network).target:
        return None
    node, state = network.target
    return node, network.states[node][state]


def pgmpy_network(model: OpenModel, evidence: GivenEvidence, keep_open: Sequence[str]) -> Any:
    from ..formats.export_notes import stand_in_warnings

    network = model.for_export(evidence, keep_open)
    tables = causal_tables(network, model.structure)
    warn(stand_in_warnings(network))
    return to_pgmpy({node: table.parents for node, table in tables.items()}, network.states, tables)


def graph(model: OpenModel) -> "nx.DiGraph":
    import networkx as nx

    expanded = nx.DiGraph()
    for name, node in model.compiled.spec.nodes.items():
        expanded.add_node(name, role=node.role, states=list(node.states), text=node.text)
    expanded.add_edges_from((parent, node) for node, parents in model.compiled.causes.items() for parent in parents)
    return expanded


def parameter_table(model: OpenModel) -> "pd.DataFrame":
    import pandas as pd

    parameters = model.posterior.parameters
    rows = [(distribution.mean, *(distribution.shapes or (None, None))) for distribution in parameters.distributions]
    return pd.DataFrame(rows, pd.Index(parameters.names, name="parameter"), ["mean", "alpha", "beta"], float)


def description(model: OpenModel, show_all: bool, find: str | None) -> Description:
    notes, warnings = checks(model.compiled.spec, model.posterior)
    return Description(
        _model=model.subject,
        _all=show_all,
        _find=find,
        _notes=[*model.document.notes, *notes, *model.posterior.notes],
        _warnings=warnings,
    )


def hep(model: OpenModel, evidence: GivenEvidence) -> float:
    pairs = queries.evidence_pairs(evidence)
    answers = model.read(pairs)
    warn(queries.far_answers(model.compiled.network, pairs))
    return queries.hep(model.engine, answers)


def assess(
    model: OpenModel, evidence: GivenEvidence, *, samples: int, seed: int, plot: FilePath | None, verify: bool
) -> heps.HepResult:
    pairs = queries.evidence_pairs(evidence)
    answers = model.read(pairs)
    result = heps.assess(model.subject, answers, samples, seed)
    result = replace(result, _notes=[*result._notes, *queries.far_answers(model.compiled.network, pairs)])
    if verify:
        result = heps.with_verification(result, verify_hep(model, answers, result.hep))
    return result._writing(result._picture(plot))


def hep_notes(model: OpenModel, evidence: GivenEvidence) -> list[Note]:
    return assessing.notes_with_data(model.engine, model.read(evidence))


def uncertainty(model: OpenModel, evidence: GivenEvidence, samples: int, seed: int) -> Uncertainty:
    spread = assessing.spread_of(model.engine, model.read(evidence), samples, seed)
    warn(interval_notes(spread))
    return spread


def hep_by_row(model: OpenModel, cases: UserTable, ignore: Sequence[str], rows: Rows) -> "pd.Series":
    import pandas as pd

    sheet = as_sheet(cases, model.posterior.visible, rows)
    by_row = table_heps(model.engine, sheet, {}, name_list(ignore))
    warn([*sheet.notes, *by_row.notes])
    return pd.Series(by_row.heps, index=sheet.rows, name="hep")


def sheet_of_cases(model: OpenModel, cases: UserTable, rows: Rows) -> Sheet:
    """A user's table, which must have a case."""
    sheet = as_sheet(cases, model.posterior.visible, rows)
    if not len(sheet):
        raise InputError("the table has no case.", "Add rows below the header.", subject=sheet.origin)
    return sheet


def assess_cases(
    model: OpenModel,
    cases: UserTable,
    evidence: GivenEvidence,
    *,
    ignore: Sequence[str],
    rows: Rows,
    intervals: bool | None,
    samples: int,
    seed: int,
    output: FilePath | None,
    plot: FilePath | None,
    verify: bool,
) -> heps.CasesResult:
    protect([cases, model.document.origin], output, plot)
    if plot and intervals is None:
        intervals = True
    common, sheet = model.read(evidence), sheet_of_cases(model, cases, rows)
    by_row = table_heps(model.engine, sheet, common, name_list(ignore))
    result = heps.assess_cases(model.subject, sheet, by_row, intervals, samples, seed)
    if verify:
        result = heps.with_verification(result, verify_cases(model, by_row.cases, by_row.heps, sheet.rows))
    return result._saved(output, plot)


def posterior(model: OpenModel, node: str, evidence: GivenEvidence) -> "pd.Series":
    import pandas as pd

    name = queries.answerable(model.posterior, node)
    chances = queries.posterior(model.engine, name, model.read(evidence))
    return pd.Series(chances, index=list(model.posterior.states[name]), name=name)


def explain(
    model: OpenModel,
    evidence: GivenEvidence,
    options: causes.DiagnosisOptions,
    output: FilePath | None,
    plot: FilePath | None,
) -> causes.Diagnosis:
    protect([model.document.origin], output, plot)
    return causes.diagnose(model.subject, model.read(evidence), options)._saved(output, plot)


def cause_table(diagnosed: causes.Diagnosis) -> "pd.DataFrame":
    """A bare table has no notes, so those on its intervals become warnings."""
    on_intervals = [note for note in diagnosed._notes if note.topic in (Topic.INTERVAL, Topic.ACCURACY)]
    warn([*diagnosed._warnings, *(on_intervals if diagnosed._intervals else ())])
    return diagnosed.causes


def advise(model: OpenModel, evidence: GivenEvidence, samples: int, seed: int, plot: FilePath | None) -> causes.Advice:
    advice = causes.advise(model.subject, model.read(evidence), samples, seed)
    return advice._writing(advice._picture(plot))


def score(
    model: OpenModel,
    counts: UserTable,
    *,
    by: Sequence[str],
    ignore: Sequence[str],
    rows: Rows,
    failure: Failure,
    plot: FilePath | None,
) -> Score:
    protect([counts], plot)
    sheet, columns = as_sheet(counts, [*HEADERS, *model.posterior.visible], rows), name_list(by)
    scored = scoring.score(model.compiled, model.engine, sheet, columns, name_list(ignore), failure)
    result = Score._of(scored, model.title, columns, model.document.notes)
    warn(result._warnings)
    return result._writing(result._picture(plot))
