"""New models from an open one: by editing, by reduction, from experts and from records. `Model` documents each."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.errors import InputError
from ..core.names import name_list
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.wording import command, option, warn
from ..formats.files import FilePath, protect
from ..formats.model_writer import Content
from ..formats.posterior_cache import learned_network
from ..formats.table_reader import as_sheet
from ..inference.checking import checks
from ..kinds.compiler import Compiled
from ..quantify import editing
from ..quantify.elicitation import filled_survey, survey
from ..quantify.learning.covered_contexts import CoveredContexts
from ..quantify.learning.new_batch import LearnOptions, new_batch
from ..quantify.learning.updates import updates
from ..reduction.reduced_model import Reduced, add_blank_tables, reduce_model
from ..reduction.structure import causal_tables
from ..results.causes import frame
from ..results.effects import effect_entries
from ..results.quantified import Elicitation, Learning, Survey
from ..results.result import Plotted, Result
from ..results.structure import Reduction
from .arguments import Failure, Rows, UserTable
from .model import OpenModel

if TYPE_CHECKING:
    import pandas as pd


class NewModel(NamedTuple):
    """A model that a command makes, and what the command prints."""

    model: OpenModel
    result: Result


def finish(
    model: OpenModel,
    result: Result,
    output: FilePath | None,
    plot: FilePath | None = None,
    caveats: Iterable[Note] = (),
) -> NewModel:
    """Write the files that were asked for, and warn of the caveats and of the result's warnings."""
    files = {output: model.content(output)} if output else {}
    files |= result._picture(plot) if isinstance(result, Plotted) else {}
    result = result._writing(files)
    warn([*caveats, *result._warnings])
    return NewModel(model, result)


def with_node(model: OpenModel, name: str, keys: Mapping[str, Any]) -> OpenModel:
    return model.changed(editing.with_node(model.compiled, name, keys))


def with_parameter(model: OpenModel, name: str, keys: Mapping[str, Any]) -> OpenModel:
    new = model.changed(editing.with_parameter(model.compiled, name, keys))
    if len(new.compiled.spec.parameters) > len(model.compiled.spec.parameters):
        added = f"The model had no parameter {name}, so it was added. It changes no HEP until a table names it."
        warn([Note(Topic.INPUT, added)])
    return new


def with_network(model: OpenModel, edited: Any) -> OpenModel:
    from ..formats.pgmpy_model import Changes

    if model.for_export().fixed:
        raise InputError("The network holds only a part of this model, so it cannot be taken back.", "Use with_node().")
    changes = Changes(model.compiled, model.posterior, causal_tables(model.posterior, model.structure), edited)
    new = model.changed(changes.data)
    warn(changes.warnings)
    return new


def reduce(model: OpenModel, remove: Iterable[str] | None, keep_causes: bool, output: FilePath | None) -> NewModel:
    protect([model.name], output)
    notes = list(model.document.notes)
    if keep_causes and remove is not None:
        raise InputError(f"{option('keep_causes', True)} removes no node from the model.", f"Drop {option('remove')}.")
    if keep_causes:
        reduced = Reduced(_with_blank_tables(model), model.structure.steps, [])
    else:
        reduced = reduce_model(model.compiled, model.posterior, model.structure, _to_remove(model.compiled, remove))
    new = model.changed(reduced.data)
    if new.compiled.network.missing and model.posterior.unquantified and not keep_causes:
        problem = "The reduced model has no cognitive nodes, so its pictures and reports show no causal path."
        notes.append(
            Note(Topic.METHOD, problem, f"{option('keep_causes', True)} keeps them beside the reduced tables.")
        )
    kept = model.structure if keep_causes else None
    return finish(
        new, Reduction._of(model.compiled, new.compiled, kept, reduced.steps, notes, reduced.warnings), output
    )


def _to_remove(model: Compiled, names: Iterable[str] | None) -> list[str]:
    if names is None:
        return [name for name, node in model.spec.nodes.items() if node.role == "cognitive"]
    return list(dict.fromkeys(map(model.network.vocabulary.nodes.name, name_list(names))))


def _with_blank_tables(model: OpenModel) -> dict[str, Any]:
    """The model's data, with a blank table for each node of the reduced network that has none."""
    data = model.compiled.spec.plain()
    add_blank_tables(data, model.posterior, model.structure)
    return data


def _to_be_filled(model: OpenModel) -> Compiled:
    """Experts are asked for the reduced network's numbers, even where the model has only its structure."""
    network = model.compiled.network
    if any(not network.kinds[node].written and model.structure.parents[node] for node in network.missing):
        return model.changed(_with_blank_tables(model)).compiled
    return model.compiled


def blank_survey(model: OpenModel, output: FilePath | None, experts: int) -> "pd.DataFrame | Survey":
    from ..formats.table_writer import table_bytes

    header, rows = survey.blank_survey(_to_be_filled(model), experts)
    if len(rows) < 2:
        raise InputError(
            "the model has no number that experts could give.",
            f"Use {command('learn')}.",
            subject=model.document.origin,
        )
    if output is None:
        return frame(rows, tuple(header)).astype(object)
    content = table_bytes(output, header, rows)
    if os.path.lexists(output):
        raise InputError(
            "the file exists, and may hold answers.", "Choose another name for the blank survey.", subject=output
        )
    return Survey(questions=len(rows) - 1)._writing({output: Content(content)})


def elicit(
    model: OpenModel,
    answers: UserTable,
    *,
    expert_columns: Sequence[str],
    family: str | None,
    output: FilePath | None,
    plot: FilePath | None,
) -> NewModel:
    protect([answers], output, plot)
    filled = filled_survey.elicit(
        _to_be_filled(model), as_sheet(answers, survey.HEADERS), name_list(expert_columns), family
    )
    new = model.changed(filled.data)
    notes, warnings = checks(new.compiled.spec, new.compiled.network)
    notes = [*model.document.notes, *filled.notes, *notes]
    result = Elicitation._of(filled.results, notes, warnings, new.compiled.network.labels)
    return finish(new, result, output, plot, filled.notes)


def learn(
    model: OpenModel,
    counts: UserTable,
    *,
    weights: str,
    indicator_map: "UserTable | None",
    frequencies: bool,
    with_debrief: bool,
    ignore: Sequence[str],
    again: bool,
    replace: bool,
    rows: Rows,
    failure: Failure,
    output: FilePath | None,
    plot: FilePath | None,
) -> NewModel:
    from ..formats.records_file import learn_inputs

    protect([counts, indicator_map], output, plot)
    sheet, indicators = learn_inputs(model.compiled.network, counts, indicator_map, rows)
    options = LearnOptions(
        weights=weights,
        frequencies=frequencies,
        indicators=indicators,
        with_debrief=with_debrief,
        ignore=name_list(ignore),
        again=again,
        failure=failure,
        replace=replace,
    )
    batch, data = new_batch(model.compiled, sheet, options), model.compiled.spec.plain()
    kept = [earlier for i, earlier in enumerate(data.get("learned", [])) if i not in batch.replaced]
    new = model.changed(data | {"learned": [*kept, batch.data]})
    try:
        after = new.posterior
    except InputError:
        batch.check(new.compiled)  # The fault may lie in one row, which this names.
        raise
    network = new.compiled.network
    # New contexts are new parameters, so then the priors to compare with must come from the new model.
    has_same_parameters = network.parameters.names == model.compiled.network.parameters.names
    before = model.posterior if has_same_parameters and not batch.replaced else _before_last_batch(new.compiled)
    changes = updates(new.compiled, before, after)
    caveats = [*batch.notes, *changes.assumed]
    result = Learning(
        _notes=[*model.document.notes, *caveats, *changes.notes],
        _warnings=[*batch.warnings, *changes.warnings],
        _effects=effect_entries(network.effects(), changes.posterior),
        _contexts=CoveredContexts(model.posterior, new.posterior, new.compiled.records[-1]),
        _updates=changes,
        _short_name=network.method.short_name,
        _labels=network.labels,
    )
    return finish(new, result, output, plot, caveats)


def _before_last_batch(model: Compiled) -> Network:
    earlier = model.spec.model_copy(update={"learned": model.spec.learned[:-1]})
    return learned_network(model._replace(spec=earlier, records=model.records[:-1]), keep=False)
