"""The ways to get a `Model`: from a file, a dict, a pgmpy network, a decision tree or counts."""

import contextlib
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .core.errors import InputError
from .core.names import name_list
from .core.validation import plain_data
from .core.wording import warn
from .formats.bundled import bundled
from .formats.files import FilePath, protect
from .formats.model_file import read_document
from .formats.table_reader import as_sheet
from .formats.yaml_reader import Document
from .inference.uncertainty import check_sampling
from .model import Model
from .opened.arguments import Failure, Rows, Target, UserTable
from .opened.changing import finish
from .opened.model import OpenModel, open_document, open_model
from .quantify import outcomes
from .quantify.fitting import binning, fitted_model
from .results.structure import Catalogue

if TYPE_CHECKING:
    from .results.fitted import Sacada


def catalogue() -> Catalogue:
    """List the bundled models and studies.

    Returns:
        A `Catalogue`, whose `models` and `studies` give each title by the name that `load` or `load_study` takes.
    """
    return Catalogue(
        models={name: read_document(path, name).data["title"] for name, path in bundled("model").items()},
        studies={name: read_document(path, name).data["study"] for name, path in bundled("study").items()},
    )


def load(model: FilePath | Mapping[str, Any], *, target: Target = None) -> Model:
    """Open a model.

    Args:
        model: A bundled model's name; a .yaml, .xdsl, .net, .dne or .bif file; or the keys of a model file as a dict.
        target: The node and the state that mean failure, as `("failed", "yes")`. Needed where the model names none, or
            to ask about another.

    Returns:
        The `Model`.

    Example:
        >>> import cfmnet
        >>> cfmnet.load("spar-h-action").hep({"stress": "high"})
        0.002
    """
    if isinstance(model, Mapping):
        return Model(open_document(Document(plain_data(model), "the model"), target=target))
    return Model(open_model(model, target))


def from_pgmpy(
    network: Any,
    target: Target = None,
    *,
    roles: Mapping[Any, str] | None = None,
    states: Mapping[Any, Sequence[Any]] | None = None,
) -> Model:
    """Make a model of a pgmpy network.

    Args:
        network: A discrete network. Its latents become cognitive nodes, and a node may lack its CPD.
        target: The node and the state that mean failure, as `("failed", "yes")`.
        roles: Any other role by node, such as "pif" or "question".
        states: The states of the nodes that no CPD names. By default, yes and no.

    Returns:
        The `Model`. Its probabilities are point values.

    Example:
        >>> import cfmnet
        >>> network = cfmnet.load("critical-data-misperceived-tree").network
        >>> round(cfmnet.from_pgmpy(network, target=("misperceived", "yes")).hep(), 5)
        0.03047
    """
    from .formats.pgmpy_model import new_model

    return Model(
        open_document(Document(new_model(network, roles or {}, states or {}), "the pgmpy network"), target=target)
    )


def from_tree(table: UserTable, *, target: Target = None) -> Model:
    """Make a model of a decision tree.

    Args:
        table: A DataFrame, or a CSV or xlsx file, with one row a branch, a column for each PIF, and `hep`.
        target: A node and a state to ask about, in place of the failure of the tree.

    Returns:
        The `Model`.
    """
    from .formats import tree_table

    return Model(open_document(tree_table.tree_document(as_sheet(table, tree_table.HINTS)), target=target))


def fit(
    counts: UserTable,
    *,
    prior: str | None = None,
    prior_hep: float | None = None,
    experience: float | None = None,
    independent: bool = False,
    frequencies: "UserTable | None" = None,
    ignore: Sequence[str] = (),
    bins: str | Sequence[str] | Mapping[str, Sequence[float] | None] | None = None,
    rows: Rows = None,
    failure: Failure = None,
    compare: bool = False,
    questions: "UserTable | None" = None,
    title: str | None = None,
    source: str | None = None,
    limit: Sequence[str] = (),
    seed: int = 0,
    output: FilePath | None = None,
    plot: FilePath | None = None,
) -> Model:
    """Build a model from counts of failures, as `cfmnet fit` does.

    Args:
        counts: A DataFrame, or a CSV or xlsx file, with a column for each factor, and either failures and trials or one
            row a trial. A blank cell is the state `unspecified`, and `?` is an answer that is not known.
        prior: What a context's HEP is drawn towards. "effects": what its factors' states suggest. "pooled": one rate
            for all contexts. "flat": the rule of Nelson et al. (2018). By default "effects", or "pooled" with
            `prior_hep` or `experience`.
        prior_hep: The prior HEP of every context, in place of an estimate from the counts.
        experience: How many trials the prior is worth.
        independent: Take the factors as independent of each other, in place of using how often each context occurs in
            the counts.
        frequencies: With `independent`: a table of `node`, `state` and `frequency`, in place of the frequencies in the
            counts.
        ignore: The columns to leave out.
        bins: The columns of numbers to cut into bins: "workload" for thirds of the trials, "workload=4,6" for these cut
            points, a list of such texts, or a mapping such as `{"workload": [4, 6], "minutes": None}`. A number on a
            cut point belongs to the bin above it. Evidence on such a factor may be a number.
        rows: The rows that are data, by their numbers in the file, as "2-7,9". By default, all.
        failure: The column of outcomes and its word for failure, as "grade=UNSAT". Needed only where the table leaves
            that in doubt.
        compare: Also give each prior's log-loss on held-out trials and contexts.
        questions: A table of `node` and `text`, which puts each factor in plain words.
        title: The model's title.
        source: Where the counts come from.
        limit: Limits to state in the model.
        seed: The seed of the splits that `compare` makes.
        output: A file to save the model in.
        plot: A PNG, SVG or PDF file for a picture of the effects.

    Returns:
        The `Model`. Its `result` is a `Fit`, whose `effects` say how each factor's states move the HEP.

    Example:
        >>> import cfmnet, pandas
        >>> counts = pandas.DataFrame({"board": ["dark", "busy"], "failures": [1, 2], "trials": [12, 13]})
        >>> round(cfmnet.fit(counts, prior="flat").hep({"board": "dark"}), 6)
        0.083327
    """
    from .results.fitted import Fit, summary

    protect([counts, frequencies, questions], output, plot)
    check_sampling(1, seed)
    options = _fit_options(
        prior=prior,
        prior_hep=prior_hep,
        experience=experience,
        independent=independent,
        frequencies=frequencies,
        ignore=ignore,
        questions=questions,
        title=title,
        source=source,
        limit=limit,
        failure=failure,
        bins=bins,
    )
    sheet = as_sheet(counts, outcomes.HEADERS, rows)
    fitted = fitted_model.fit_table(sheet, options)
    model = OpenModel(Document(fitted.data, sheet.origin))
    keys = summary(fitted, model.posterior, options, compare, seed)
    result = Fit(
        _notes=[*fitted.bin_notes, *fitted.notes, *model.posterior.notes],
        _warnings=fitted.warnings,
        _name=sheet.name,
        _summary=keys,
    )
    return Model(*finish(model, result, output, plot, caveats=fitted.notes))


def sacada(
    workbook: FilePath,
    *,
    columns: "UserTable | None" = None,
    sat_delta: bool = False,
    no_overarching: bool = False,
    prior: str | None = None,
    prior_hep: float | None = None,
    experience: float | None = None,
    independent: bool = False,
    frequencies: "UserTable | None" = None,
    ignore: Sequence[str] = (),
    compare: bool = False,
    questions: "UserTable | None" = None,
    title: str | None = None,
    source: str | None = None,
    limit: Sequence[str] = (),
    seed: int = 0,
    output: FilePath | None = None,
) -> "Sacada":
    """Build one model for each cognitive type of a SACADA workbook, as `cfmnet sacada` does.

    Args:
        workbook: An xlsx file with the contexts and the debrief.
        columns: A table that gives each header of the workbook its use, where the headers are not the usual ones.
        sat_delta: Count the grade SAT delta as a failure too.
        no_overarching: Leave out the overarching factors.
        prior: What a context's HEP is drawn towards. "effects": what its factors' states suggest. "pooled": one rate
            for all contexts. "flat": the rule of Nelson et al. (2018). By default "effects", or "pooled" with
            `prior_hep` or `experience`.
        prior_hep: The prior HEP of every context, in place of an estimate from the counts.
        experience: How many trials the prior is worth.
        independent: Take the factors as independent of each other, in place of using how often each context occurs in
            the counts.
        frequencies: With `independent`: a table of `node`, `state` and `frequency`, in place of the frequencies in the
            counts.
        ignore: The columns to leave out.
        compare: Also give each prior's log-loss on held-out trials and contexts.
        questions: A table of `node` and `text`, which puts each factor in plain words.
        title: The model's title.
        source: Where the counts come from.
        limit: Limits to state in the model.
        seed: The seed of the splits that `compare` makes.
        output: A folder to save the models in.

    Returns:
        A `Sacada`, which maps each cognitive type's name to its `Model`.
    """
    from .formats.sacada_file import read_sacada
    from .quantify.sacada.models import sacada_models
    from .quantify.sacada.summary import paper_tables
    from .quantify.sacada.weakest import weakest
    from .quantify.sacada.workbook import FUNCTIONS
    from .results.fitted import Sacada, summary

    if not isinstance(workbook, str | os.PathLike):
        raise InputError(f"Expected the path of an .xlsx workbook, but got {type(workbook).__name__}.")
    check_sampling(1, seed)
    options = _fit_options(
        prior=prior,
        prior_hep=prior_hep,
        experience=experience,
        independent=independent,
        frequencies=frequencies,
        ignore=ignore,
        questions=questions,
        title=title,
        source=source,
        limit=limit,
    )
    contexts, debrief = read_sacada(workbook, columns, options.ignore)
    analysis = sacada_models(contexts, debrief, options, sat_delta=sat_delta, overarching=not no_overarching)
    tables, models, functions = paper_tables(analysis), {}, {}
    for kind, function in analysis.functions.items():
        models[FUNCTIONS[kind]] = model = OpenModel(Document(function.fitted.data, os.fspath(workbook)))
        grades = {word: tables["table_4"][kind][word] for word in ("unsat", "sat_delta")}
        functions[FUNCTIONS[kind]] = summary(function.fitted, model.posterior, options, compare, seed) | grades
    details: dict[str, Any] = {
        "functions": functions,
        "columns": {"contexts": contexts.uses, "debrief": debrief.uses},
        **tables,
    }
    details |= {"unmatched_rows": analysis.joined.unmatched, "ambiguous_rows": analysis.joined.ambiguous}
    details["weakest"], weakest_notes = weakest(contexts, debrief, analysis, sat_delta=sat_delta)
    result = Sacada(
        models={name: Model(model) for name, model in models.items()},
        _notes=[*analysis.notes, *weakest_notes],
        _warnings=analysis.warnings,
        _details=details,
    )
    if output:
        paths = {os.path.join(output, f"{name}.yaml"): model for name, model in models.items()}
        files: dict[FilePath, Any] = {path: model.content(path) for path, model in paths.items()}
        with contextlib.suppress(OSError, ValueError):  # Writing the files says what is wrong with the folder.
            os.makedirs(output, exist_ok=True)
        result = result._writing(files)
    warn(result._warnings)
    return result


def _fit_options(
    *,
    prior: str | None,
    prior_hep: float | None,
    experience: float | None,
    independent: bool,
    frequencies: "UserTable | None",
    ignore: Sequence[str],
    questions: "UserTable | None",
    title: str | None,
    source: str | None,
    limit: Sequence[str],
    failure: Failure = None,
    bins: object = None,
) -> fitted_model.FitOptions:
    """The arguments that `fit` and `sacada` share, with their tables read."""
    if prior is None:
        prior = "effects" if prior_hep is None and experience is None else "pooled"
    about = {"title": title, "source": source, "limits": name_list(limit)}
    frequency_sheet = None if frequencies is None else as_sheet(frequencies, fitted_model.FREQUENCY_HEADERS)
    texts = {} if questions is None else fitted_model.read_questions(as_sheet(questions, fitted_model.QUESTION_HEADERS))
    return fitted_model.FitOptions(
        prior=prior,
        prior_hep=prior_hep,
        experience=experience,
        independent=independent,
        frequencies=frequency_sheet,
        ignore=name_list(ignore),
        bins=binning.read_bins(bins),
        failure=failure,
        about={word: value for word, value in about.items() if value},
        questions=texts,
    )
