"""`Model`: the one front door to a crew failure mode, for Python and for the commands."""

import contextlib
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .core.errors import InputError
from .core.limits import DEFAULT_SAMPLES
from .core.names import as_typed, name_list
from .core.pgmpy_bridge import to_pgmpy
from .core.wording import command, option, warn
from .formats import model_writer
from .formats.files import FilePath, protect, suffix
from .formats.model_file import YAML
from .formats.model_writer import Content
from .formats.posterior_cache import learned_network
from .formats.table_reader import as_sheet
from .formats.yaml_reader import parse_yaml
from .inference import assessing, diagnosis, queries
from .inference.cases import table_heps
from .inference.checking import checks
from .inference.uncertainty import Uncertainty, narrowed_note
from .opened.model import OpenModel
from .quantify import editing
from .quantify.elicitation import filled_survey, survey
from .quantify.fitting import scoring
from .quantify.learning.new_batch import LearnOptions, new_batch
from .quantify.learning.updates import updates
from .quantify.outcomes import HEADERS
from .reduction.reduced_model import Reduced, add_blank_tables, reduce_model
from .reduction.structure import causal_tables
from .results import causes, heps
from .results.effects import effect_entries
from .results.heps import CasesResult, HepResult
from .results.probabilities import node_probabilities
from .results.quantified import Elicitation, Learning, Survey
from .results.record import model_record
from .results.result import Plotted, Result, Written
from .results.scored import Score
from .results.structure import Description, Reduction

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.axes import Axes

    from .formats.assessment import Assessment

Answers: TypeAlias = Mapping[Any, Any] | Iterable[tuple[Any, Any]] | None
Rows: TypeAlias = str | Iterable[Any] | None
Failure: TypeAlias = str | tuple[str, Any] | None
Table: TypeAlias = "pd.DataFrame | FilePath"


class Model:
    """A crew failure mode. It never changes: `with_node`, `reduce`, `learn` and their like return a new one.

    Evidence maps nodes to states, in any letter case. True and False stand for yes and no; None and `?` for unknown.
    An unsure answer maps states to probabilities.

    >>> import cfmnet
    >>> model = cfmnet.load("critical-data-misperceived")
    >>> round(model.hep({"hsi": "poor"}), 5)
    0.0132
    """

    def __init__(self, opened: OpenModel, result: Result | None = None) -> None:
        """Use `load`, `from_pgmpy`, `from_tree` or `fit` to make one."""
        self._opened = opened if isinstance(opened, OpenModel) else OpenModel(opened)
        self._result = result

    def __repr__(self) -> str:
        return f"<cfmnet.Model {self.title!r}, {len(self._compiled.spec.nodes)} nodes>"

    def _repr_html_(self) -> str:
        return (self._result or self.show())._repr_html_()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._yaml, self._document.origin, None)

    # What it is

    @property
    def title(self) -> str:
        """The model's title, or else its file's name."""
        return self._opened.title

    @property
    def target(self) -> tuple[str, str] | None:
        """The node and the state whose probability is the HEP."""
        network = self._compiled.network
        return next(iter(network.spell(dict([network.target])).items())) if network.target else None

    @property
    def result(self) -> Any:
        """For a model that `reduce`, `elicit`, `learn` or `fit` made: what that command prints. Otherwise None."""
        return self._result

    @property
    def network(self) -> Any:
        """A new pgmpy DiscreteBayesianNetwork, at the parameters' means and without the unquantified nodes."""
        return self.network_for()

    def network_for(self, evidence: Answers = None, *, open: Sequence[str] = ()) -> Any:
        """The same, where a table is too large to write out: its questions are fixed, but for the `open` ones."""
        from .formats.foreign import stand_in_warnings

        network = self._for_export(evidence, open)
        tables = causal_tables(network, self._structure)
        warn(stand_in_warnings(network))
        return to_pgmpy({node: table.parents for node, table in tables.items()}, network.states, tables)

    @property
    def graph(self) -> "nx.DiGraph":
        """The expanded structure. Each node has its `role`, `states` and `text`."""
        import networkx as nx

        graph = nx.DiGraph()
        for name, node in self._compiled.spec.nodes.items():
            graph.add_node(name, role=node.role, states=list(node.states), text=node.text)
        graph.add_edges_from((parent, node) for node, parents in self._compiled.causes.items() for parent in parents)
        return graph

    @property
    def parameters(self) -> "pd.DataFrame":
        """The `mean`, `alpha` and `beta` of each parameter. One that is no beta has no alpha or beta."""
        import pandas as pd

        parameters = self._posterior.parameters
        rows = [(one.mean, *(one.shapes or (None, None))) for one in parameters.distributions]
        return pd.DataFrame(rows, pd.Index(parameters.names, name="parameter"), ["mean", "alpha", "beta"], float)

    def to_dict(self) -> dict[str, Any]:
        """The keys of the model's file, which `load` takes back."""
        return self._compiled.spec.plain()

    def show(self, *, all: bool = False, find: str | None = None) -> Description:
        """The questions, rules, numbers and sources. `all` shows long tables whole; `find` picks questions by words."""
        subject = self._subject
        notes, warnings = checks(subject.spec, subject.network)
        return Description(
            _model=subject,
            _all=all,
            _find=find,
            _notes=[*subject.notes, *notes],
            _warnings=[*subject.network.notes, *warnings],
        )

    # Asking

    def hep(self, evidence: Answers = None) -> float:
        """The exact HEP at the parameters' means. `assess` also says what it rests on."""
        return queries.hep(self._engine, self._read(evidence))

    def assess(self, evidence: Answers = None, *, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> HepResult:
        """The HEP with its percentiles and its notes, as `cfmnet hep` gives it."""
        return heps.assess(self._subject, self._read(evidence), samples, seed)

    def notes(self, evidence: Answers = None) -> list[str]:
        """What this HEP rests on: assumptions, placeholders, and the data behind it."""
        return assessing.notes_with_data(self._engine, self._read(evidence))

    def uncertainty(self, evidence: Answers = None, *, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> Uncertainty:
        """The HEP's `mean`, `p05`, `p50`, `p95`, `error_factor` and `samples`, over draws of the parameters."""
        spread = assessing.spread_of(self._engine, self._read(evidence), samples, seed)
        warn(filter(None, [spread.shortfall, *narrowed_note(spread)]))
        return spread

    def heps(self, cases: Table, *, ignore: Sequence[str] = (), rows: Rows = None) -> "pd.Series":
        """The HEP of each row. A missing value is unknown. It warns of ignored columns and assumed answers."""
        import pandas as pd

        sheet = as_sheet(cases, self._posterior.visible, rows)
        by_row = table_heps(self._engine, sheet, {}, name_list(ignore))
        warn([*sheet.notes, *by_row.notes])
        return pd.Series(by_row.heps, index=sheet.rows, name="hep")

    def assess_cases(
        self,
        cases: Table,
        evidence: Answers = None,
        *,
        ignore: Sequence[str] = (),
        rows: Rows = None,
        intervals: bool | None = None,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        output: FilePath | None = None,
    ) -> CasesResult:
        """The table with each row's HEP, as `cfmnet hep --cases` gives it. The evidence holds for every row."""
        protect([cases, self._document.origin], output)
        common, sheet = self._read(evidence), as_sheet(cases, self._posterior.visible, rows)
        result = heps.assess_cases(self._subject, sheet, common, name_list(ignore), intervals, samples, seed)
        return result._saved(output) if output else result

    def posterior(self, node: str, evidence: Answers = None) -> "pd.Series":
        """The probability of each state of a node. The evidence may include the target."""
        import pandas as pd

        name = queries.answerable(self._posterior, node)
        chances = queries.posterior(self._engine, name, self._read(evidence))
        return pd.Series(chances, index=list(self._posterior.states[name]), name=name)

    def diagnose(self, evidence: Answers = None) -> "pd.DataFrame":
        """`node`, `state`, `prior` and `posterior` given a failure, ranked by posterior minus prior."""
        ranked = diagnosis.diagnose(self._engine, self._read(evidence))
        warn(ranked.checked())
        return causes.frame(ranked.causes, diagnosis.Cause._fields)

    def explain(self, evidence: Answers = None, *, all: bool = False) -> causes.Diagnosis:
        """The same table with the HEP and its notes, as `cfmnet diagnose` gives it."""
        return causes.diagnose(self._subject, self._read(evidence), all)

    def advise(
        self, evidence: Answers = None, *, samples: int = DEFAULT_SAMPLES, seed: int = 0, plot: FilePath | None = None
    ) -> causes.Advice:
        """What to find out next, what to improve, and which parameter to drill."""
        advice = causes.advise(self._subject, self._read(evidence), samples, seed)
        return advice._writing(advice._picture(plot))

    def score(
        self,
        counts: Table,
        *,
        by: Sequence[str] = (),
        ignore: Sequence[str] = (),
        rows: Rows = None,
        failure: Failure = None,
        plot: FilePath | None = None,
    ) -> Score:
        """How well the model predicts these counts. `by` names the columns whose groups are ranked."""
        protect([counts], plot)
        sheet, columns = as_sheet(counts, [*HEADERS, *self._posterior.visible], rows), name_list(by)
        scored = scoring.score(self._compiled, self._engine, sheet, columns, name_list(ignore), failure)
        result = Score._of(scored, self.title, columns, self._document.notes)
        warn(result.warnings)
        return result._writing(result._picture(plot))

    # Changing

    def with_target(self, node: object, state: object) -> "Model":
        """The model with this failure. Saving, exporting and reducing all keep it."""
        return Model(self._opened.with_target(node, state))

    def with_node(self, name: str, /, **keys: Any) -> "Model":
        """Add a node, or change some of its keys. None drops a key, and a new table replaces the old one."""
        return self._changed(editing.with_node(self._compiled, name, keys))

    def with_parameter(self, name: str, /, **keys: Any) -> "Model":
        """Add a parameter, or change one. New figures drop the old `source` and `placeholder`, unless given again."""
        new = self._changed(editing.with_parameter(self._compiled, name, keys))
        if len(new._compiled.spec.parameters) > len(self._compiled.spec.parameters):
            warn([f"The model had no parameter {name}, so it was added. It changes no HEP until a table names it."])
        return new

    def with_network(self, edited: Any) -> "Model":
        """Take back a changed `network`. What was not changed keeps its rules, sources and uncertainty."""
        from .formats.pgmpy_model import Changes

        if self._for_export(None, ()).fixed:
            raise InputError(
                "The network holds only a part of this model, so it cannot be taken back.", "Use with_node()."
            )
        changes = Changes(self._compiled, self._posterior, causal_tables(self._posterior, self._structure), edited)
        new = self._changed(changes.data)
        warn(changes.warnings)
        return new

    def reduce(
        self, remove: Iterable[str] | None = None, *, keep_causes: bool = False, output: FilePath | None = None
    ) -> "Model":
        """The model without these nodes, or without its cognitive ones, and with the same joint distribution.

        With `keep_causes`, the cognitive nodes stay in the model beside the tables of the reduced network.
        """
        protect([self._name], output)
        notes = list(self._document.notes)
        if keep_causes and remove is not None:
            raise InputError(
                f"{option('keep_causes', True)} removes no node from the model.", f"Drop {option('remove')}."
            )
        if keep_causes:
            reduced = Reduced(self._skeleton(), self._structure.steps, [])
        else:
            reduced = reduce_model(self._compiled, self._posterior, self._structure, self._to_remove(remove))
        new = self._changed(reduced.data)
        if new._compiled.network.missing and self._posterior.unquantified and not keep_causes:
            notes.append(
                "The reduced model has no cognitive nodes, so its pictures and reports show no causal path. "
                f"{option('keep_causes', True)} keeps them beside the reduced tables."
            )
        kept = self._structure if keep_causes else None
        result = Reduction._of(
            self._compiled, new._compiled, kept, reduced.steps, _notes=notes, _warnings=reduced.warnings
        )
        return new._made(result, output)

    def survey(self, output: FilePath | None = None, *, experts: int = 3) -> "pd.DataFrame | Survey":
        """A blank survey with a column for each expert: as a DataFrame, or written to a new CSV or xlsx file."""
        from .formats.table_writer import table_bytes

        header, rows = survey.blank_survey(self._to_be_filled()._compiled, experts)
        if len(rows) < 2:
            raise InputError(
                "the model has no number that experts could give.",
                f"Use {command('learn')}.",
                subject=self._document.origin,
            )
        if output is None:
            return causes.frame(rows, tuple(header)).astype(object)
        content = table_bytes(output, header, rows)
        if os.path.lexists(output):
            raise InputError(
                "the file exists, and may hold answers.", "Choose another name for the blank survey.", subject=output
            )
        return Survey(questions=len(rows) - 1)._writing({output: Content(content)})

    def elicit(
        self,
        answers: Table,
        *,
        expert_columns: Sequence[str] = (),
        family: str | None = None,
        output: FilePath | None = None,
        plot: FilePath | None = None,
    ) -> "Model":
        """The model with the numbers of a filled survey."""
        protect([answers], output, plot)
        filled = filled_survey.elicit(
            self._to_be_filled()._compiled, as_sheet(answers, survey.HEADERS), name_list(expert_columns), family
        )
        new = self._changed(filled.data)
        result = Elicitation._of(
            filled.results, [*self._document.notes, *filled.notes], checks(new._compiled.spec, new._compiled.network)
        )
        return new._made(result, output, plot, filled.notes)

    def learn(
        self,
        counts: Table,
        *,
        weights: str = "posterior",
        map: "Table | None" = None,
        frequencies: bool = False,
        with_debrief: bool = False,
        ignore: Sequence[str] = (),
        again: bool = False,
        replace: bool = False,
        rows: Rows = None,
        failure: Failure = None,
        output: FilePath | None = None,
        plot: FilePath | None = None,
    ) -> "Model":
        """The model updated with simulator records. It warns of ignored columns and assumed answers."""
        from .formats.records_file import learn_inputs

        protect([counts, map], output, plot)
        sheet, indicators = learn_inputs(self._compiled.network, counts, map, rows)
        options = LearnOptions(
            weights, frequencies, indicators, with_debrief, name_list(ignore), again, failure, replace
        )
        batch, data = new_batch(self._compiled, sheet, options), self.to_dict()
        kept = [own for i, own in enumerate(data.get("learned", [])) if i not in batch.replaced]
        new = self._changed(data | {"learned": [*kept, batch.data]})
        model = new._compiled
        batch.check(model)
        if model.network.parameters.names == self._compiled.network.parameters.names and not batch.replaced:
            before = self._posterior
        else:
            # New contexts are new parameters, so the priors to compare with must come from the new model.
            earlier = model.spec.model_copy(update={"learned": model.spec.learned[:-1]})
            before = learned_network(model._replace(spec=earlier, records=model.records[:-1]), keep=False)
        changes = updates(model, before, new._posterior)
        caveats = [*batch.notes, *changes.assumed]
        result = Learning(
            _notes=[*self._document.notes, *caveats, *changes.notes],
            _warnings=[*batch.warnings, *changes.warnings],
            _effects=effect_entries(model.network.effects(), changes.posterior),
            _updates=changes,
            _short_name=model.network.method.short_name,
        )
        return new._made(result, output, plot, caveats)

    # Handing it on

    def save(self, path: FilePath, evidence: Answers = None, *, open: Sequence[str] = ()) -> Written:
        """Write the model as .yaml, which loses nothing, or as .xdsl, .net, .dne or .bif, as `network_for` gives it."""
        if (evidence or open) and suffix(path, model_writer.ENDINGS) in YAML:
            raise InputError(
                "a YAML file holds the whole model.", f"Drop the answers and {option('open')}.", subject=path
            )
        content = self._content(path, evidence, open)
        result = Written(_notes=list(self._document.notes))._writing({path: content})
        warn([*content.warnings, *content.notes])
        return result

    def draw(
        self,
        evidence: Answers = None,
        *,
        reduced: bool = False,
        bars: bool = False,
        ax: "Axes | None" = None,
        output: FilePath | None = None,
    ) -> "Axes | Written":
        """The network in `ax`, in a new figure, or in a PNG, SVG or PDF file. Evidence or `bars` adds probabilities."""
        from matplotlib.figure import Figure

        from .views.drawing import PICTURES, draw_on, new_axes, picture_content
        from .views.network_picture import network_scene

        if output:
            suffix(output, PICTURES)
        known = self._read(evidence) if evidence is not None or bars else None
        scene = network_scene(
            self._subject,
            None if known is None else node_probabilities(self._subject, known, reduced=reduced),
            reduced=reduced,
        )
        if not output:
            from matplotlib import pyplot

            return draw_on(ax or new_axes(pyplot.figure, scene), scene)
        notes = list(self._document.notes)
        if known is not None:
            with contextlib.suppress(InputError):  # Without a HEP, the picture shows none that needs a note.
                known.pop(self._posterior.failure[0], None)
                notes += assessing.notes(self._engine, known, interval=False)
        figure = draw_on(ax or new_axes(Figure, scene), scene).figure
        return Written(_notes=notes)._writing({output: picture_content(figure, output)})

    def report(
        self,
        path: FilePath,
        evidence: Answers = None,
        *,
        assessment: FilePath | None = None,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        analyst: str | None = None,
    ) -> Written:
        """Write the record for a reviewer, as one HTML file. `assessment` adds a file of answers and justifications."""
        from .formats.assessment import Assessment, read_assessment
        from .formats.model_file import read_document

        suffix(path, (".html", ".htm"))
        network, saved = self._posterior, Assessment({})
        if assessment:
            saved = read_assessment(read_document(Path(assessment), str(assessment)), network, self._digest, self._name)
        answers = [*network.spell(saved.evidence).items(), *network.spell(self._read(evidence)).items()]
        saved = saved._replace(evidence=self._read(answers), analyst=analyst or saved.analyst)
        page, notes = self._report(saved, samples, seed)
        warn(saved.warnings)
        return Written(_notes=notes, _warnings=list(saved.warnings))._writing({path: Content(page)})

    # Behind the door

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") and not name.startswith("__") and name != "_opened":
            return getattr(self._opened, name[1:])
        raise AttributeError(f"'Model' object has no attribute '{name}'")

    def _changed(self, data: Mapping[str, Any]) -> "Model":
        return Model(self._opened.changed(data))

    def _to_remove(self, names: Iterable[str] | None) -> list[str]:
        if names is None:
            return [name for name, node in self._compiled.spec.nodes.items() if node.role == "cognitive"]
        return list(dict.fromkeys(map(self._compiled.network.vocabulary.nodes.name, name_list(names))))

    def _skeleton(self) -> dict[str, Any]:
        """The model's data, with a blank table for each node of the reduced network that has none."""
        data = self.to_dict()
        add_blank_tables(data, self._posterior, self._structure)
        return data

    def _to_be_filled(self) -> "Model":
        """Experts are asked for the reduced network's numbers, even where the model has only its structure."""
        network = self._compiled.network
        bare = [node for node in network.missing if not network.kinds[node].written and self._structure.parents[node]]
        return self._changed(self._skeleton()) if bare else self

    def _made(
        self, result: Result, output: FilePath | None, plot: FilePath | None = None, caveats: Iterable[str] = ()
    ) -> "Model":
        """Finish a new model: write the files that were asked for, keep the result, and warn as the command does."""
        files = {output: self._content(output)} if output else {}
        files |= result._picture(plot) if isinstance(result, Plotted) else {}
        self._result = result._writing(files)
        warn([*caveats, *self._result.warnings])
        return self

    def _report(self, assessment: "Assessment", samples: int, seed: int) -> tuple[str, list[str]]:
        from .views.report import Provenance, model_report

        target = ["--target", self._typed_target] if self._typed_target else []
        answers = [f"{node}={as_typed(state)}" for node, state in self._posterior.spell(assessment.evidence).items()]
        arguments = ["hep", self._name or "SAVED-MODEL.yaml", *target, *answers]
        provenance = Provenance(arguments, samples, seed, [("Model's SHA-256", self._digest)], assessment.analyst)
        record = model_record(self._subject, assessment, samples, seed)
        return model_report(record, provenance), record.notes


def _restore(text: str, origin: str, target: tuple[str, str] | None) -> Model:
    """Pickles name this function, so it keeps its place and its arguments."""
    model = Model(OpenModel(parse_yaml(text, origin)))
    return model.with_target(*target) if target else model
