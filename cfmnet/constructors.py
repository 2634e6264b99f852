"""The ways to get a `Model`: from a file, a dict, a pgmpy network, a decision tree or counts."""

import contextlib
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .core.errors import InputError
from .core.names import name_list
from .core.validation import plain_data
from .core.wording import warn
from .formats.bundled import bundled, locate
from .formats.files import FilePath, protect
from .formats.model_file import read_document
from .formats.table_reader import as_sheet
from .formats.yaml_reader import Document
from .inference.uncertainty import check_sampling
from .model import Failure, Model, Rows, Table
from .opened.model import OpenModel, open_document
from .quantify import outcomes
from .quantify.fitting import fitted_model
from .results.structure import Catalogue

if TYPE_CHECKING:
    from .results.fitted import Sacada

Target = tuple[Any, Any] | None


def catalogue() -> Catalogue:
    """The bundled models and studies."""
    return Catalogue(
        models={name: read_document(path, name).data["title"] for name, path in bundled("model").items()},
        studies={name: read_document(path, name).data["study"] for name, path in bundled("study").items()},
    )


def load(model: FilePath | Mapping[str, Any], *, target: Target = None) -> Model:
    """A bundled model by name, a .yaml, .xdsl, .net, .dne or .bif file, or the keys of a model file as a dict.

    >>> import cfmnet
    >>> cfmnet.load("spar-h-action").hep({"stress": "high"})
    0.002
    """
    if isinstance(model, Mapping):
        return opened(Document(plain_data(model), "the model"), None, target)
    return opened(read_document(*locate(model, "model")), os.fspath(model), target)


def opened(document: Document, name: str | None, target: Target) -> Model:
    """The model in a document, with the user's target."""
    return Model(open_document(document, name, target))


def from_pgmpy(
    network: Any,
    target: Target = None,
    *,
    roles: Mapping[Any, str] | None = None,
    states: Mapping[Any, Sequence[Any]] | None = None,
) -> Model:
    """A model of a discrete pgmpy network, whose latents become cognitive nodes. A node may lack its CPD.

    `target` is the node and the state that mean failure. `states` is for nodes that no CPD names.

    >>> import cfmnet
    >>> network = cfmnet.load("critical-data-misperceived-tree").network
    >>> round(cfmnet.from_pgmpy(network, target=("misperceived", "yes")).hep(), 5)
    0.03047
    """
    from .formats.pgmpy_model import new_model

    return opened(Document(new_model(network, roles or {}, states or {}), "the pgmpy network"), None, target)


def from_tree(table: Table, *, target: Target = None) -> Model:
    """A model of a decision tree, from a table with one row a branch, a column for each PIF, and `hep`."""
    from .formats import tree_table

    return opened(tree_table.tree_document(as_sheet(table, tree_table.HINTS)), None, target)


def fit(
    counts: Table,
    *,
    prior: str | None = None,
    prior_hep: float | None = None,
    experience: float | None = None,
    independent: bool = False,
    frequencies: "Table | None" = None,
    ignore: Sequence[str] = (),
    rows: Rows = None,
    failure: Failure = None,
    compare: bool = False,
    questions: "Table | None" = None,
    title: str | None = None,
    source: str | None = None,
    limit: Sequence[str] = (),
    seed: int = 0,
    output: FilePath | None = None,
) -> Model:
    """A model from a table of contexts and counts. The options are those of `cfmnet fit`.

    >>> import cfmnet, pandas
    >>> counts = pandas.DataFrame({"board": ["dark", "busy"], "failures": [1, 2], "trials": [12, 13]})
    >>> round(cfmnet.fit(counts, prior="flat").hep({"board": "dark"}), 6)
    0.083327
    """
    from .results.fitted import Fit, summary

    protect([counts, frequencies, questions], output)
    options = _fit_options(locals())
    sheet = as_sheet(counts, outcomes.HEADERS, rows)
    fitted = fitted_model.fit_table(sheet, options)
    model = Model(OpenModel(Document(fitted.data, sheet.origin)))
    keys = summary(fitted, model._posterior, options, compare, seed)
    result = Fit(
        _notes=fitted.notes, _warnings=[*fitted.warnings, *model._posterior.notes], _name=sheet.name, _summary=keys
    )
    return model._made(result, output, caveats=fitted.notes)


def sacada(
    workbook: FilePath,
    *,
    columns: "Table | None" = None,
    sat_delta: bool = False,
    no_overarching: bool = False,
    prior: str | None = None,
    prior_hep: float | None = None,
    experience: float | None = None,
    independent: bool = False,
    frequencies: "Table | None" = None,
    ignore: Sequence[str] = (),
    compare: bool = False,
    questions: "Table | None" = None,
    title: str | None = None,
    source: str | None = None,
    limit: Sequence[str] = (),
    seed: int = 0,
    output: FilePath | None = None,
) -> "Sacada":
    """One model a cognitive type, from a SACADA workbook. The options are those of `cfmnet sacada`."""
    from .formats.sacada_file import read_sacada
    from .quantify.sacada.models import sacada_models
    from .quantify.sacada.summary import paper_tables
    from .quantify.sacada.weakest import weakest
    from .quantify.sacada.workbook import FUNCTIONS
    from .results.fitted import Sacada, summary

    if not isinstance(workbook, str | os.PathLike):
        raise InputError(f"Expected the path of an .xlsx workbook, but got {type(workbook).__name__}.")
    options = _fit_options(locals())
    contexts, debrief = read_sacada(workbook, columns, options.ignore)
    analysis = sacada_models(contexts, debrief, options, sat_delta=sat_delta, overarching=not no_overarching)
    tables, models, functions = paper_tables(analysis), {}, {}
    for kind, function in analysis.functions.items():
        models[FUNCTIONS[kind]] = model = Model(OpenModel(Document(function.fitted.data, os.fspath(workbook))))
        grades = {word: tables["table_4"][kind][word] for word in ("unsat", "sat_delta")}
        functions[FUNCTIONS[kind]] = summary(function.fitted, model._posterior, options, compare, seed) | grades
    details: dict[str, Any] = {
        "functions": functions,
        "columns": {"contexts": contexts.uses, "debrief": debrief.uses},
        **tables,
    }
    details |= {"unmatched_rows": analysis.joined.unmatched, "ambiguous_rows": analysis.joined.ambiguous}
    details["weakest"], said = weakest(contexts, debrief, analysis, sat_delta=sat_delta)
    result = Sacada(models=models, _notes=[*analysis.notes, *said], _warnings=analysis.warnings, _details=details)
    if output:
        paths = {os.path.join(output, f"{name}.yaml"): model for name, model in models.items()}
        files: dict[FilePath, Any] = {path: model._content(path) for path, model in paths.items()}
        with contextlib.suppress(OSError, ValueError):  # Writing the files says what is wrong with the folder.
            os.makedirs(output, exist_ok=True)
        result = result._writing(files)
    warn(result.warnings)
    return result


def _fit_options(given: Mapping[str, Any]) -> fitted_model.FitOptions:
    """From the arguments that `fit` and `sacada` share."""
    check_sampling(1, given["seed"])
    about = {"title": given["title"], "source": given["source"], "limits": name_list(given["limit"])}
    shares, questions = given["frequencies"], given["questions"]
    fixed = given["prior_hep"] is not None or given["experience"] is not None
    return fitted_model.FitOptions(
        prior=("pooled" if fixed else "effects") if given["prior"] is None else given["prior"],
        **{word: given[word] for word in ("prior_hep", "experience", "independent")},
        frequencies=None if shares is None else as_sheet(shares, fitted_model.FREQUENCY_HEADERS),
        ignore=name_list(given["ignore"]),
        failure=given.get("failure"),
        about={word: value for word, value in about.items() if value},
        questions={}
        if questions is None
        else fitted_model.read_questions(as_sheet(questions, fitted_model.QUESTION_HEADERS)),
    )
