"""`Model`: the one front door to a crew failure mode, for Python and for the commands."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from .core.limits import DEFAULT_SAMPLES
from .core.notes import as_texts
from .formats.files import FilePath
from .formats.yaml_reader import parse_yaml
from .inference.uncertainty import Uncertainty
from .opened import asking, changing, handing_on
from .opened.arguments import Failure, GivenEvidence, Rows, UserTable
from .opened.model import OpenModel
from .results import causes
from .results.heps import CasesResult, HepResult
from .results.quantified import Survey
from .results.result import Result, Written
from .results.scored import Score
from .results.structure import Description

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.axes import Axes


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
        self._opened = opened
        self._result = result

    def __repr__(self) -> str:
        return f"<cfmnet.Model {self.title!r}, {len(self._opened.compiled.spec.nodes)} nodes>"

    def _repr_html_(self) -> str:
        return (self._result or self.show())._repr_html_()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._opened.yaml, self._opened.document.origin, None)

    def __copy__(self) -> "Model":
        return Model(self._opened, self._result)

    # What it is

    @property
    def title(self) -> str:
        """The model's title, or else its file's name."""
        return self._opened.title

    @property
    def target(self) -> tuple[str, str] | None:
        """The node and the state whose probability is the HEP."""
        return asking.target(self._opened)

    @property
    def result(self) -> Any:
        """For a model that `reduce`, `elicit`, `learn` or `fit` made: what that command prints. Otherwise None."""
        return self._result

    @property
    def network(self) -> Any:
        """A new pgmpy DiscreteBayesianNetwork, at the (posterior) means and without the unquantified nodes."""
        return self.network_for()

    def network_for(self, evidence: GivenEvidence = None, *, open: Sequence[str] = ()) -> Any:
        """The model as a pgmpy network, even where a table is too large to write out whole.

        Args:
            evidence: For a table that is too large to write out: the answers at which its questions are fixed.
            open: For such a table: the questions to keep as nodes.

        Returns:
            A new DiscreteBayesianNetwork at the parameters' means, without the cognitive nodes that have no numbers.
            For a model that has learned, each cell is at its posterior mean.
        """
        return asking.pgmpy_network(self._opened, evidence, open)

    @property
    def graph(self) -> "nx.DiGraph":
        """The expanded structure. Each node has its `role`, `states` and `text`."""
        return asking.graph(self._opened)

    @property
    def parameters(self) -> "pd.DataFrame":
        """The `mean`, `alpha` and `beta` of each parameter. One that is no beta has no alpha or beta."""
        return asking.parameter_table(self._opened)

    def to_dict(self) -> dict[str, Any]:
        """The model as plain data.

        Returns:
            The keys of the model's file, which `load` takes back.
        """
        return self._opened.compiled.spec.plain()

    def show(self, *, all: bool = False, find: str | None = None) -> Description:
        """Check the model, and list its questions, rules, numbers and sources.

        Args:
            all: Show every row of a long table.
            find: Show only the question with this name, or those with these words.

        Returns:
            A `Description`. Its `warnings` name the numbers that run against a ranking of states.
        """
        return asking.description(self._opened, all, find)

    # Asking

    def hep(self, evidence: GivenEvidence = None) -> float:
        """The HEP alone, which suits a loop; `assess` also says what the HEP rests on.

        It warns only of a measured number that is far outside those behind the model.

        Args:
            evidence: What is known, as `{"stress": "high"}`. An unsure answer maps states to probabilities. A node that
                is left out takes its assumed state if it has one, and is otherwise averaged over.

        Returns:
            The probability of the target's failure, exact at the parameters' means.
            For a model that has learned, it is the posterior mean.
        """
        return asking.hep(self._opened, evidence)

    def assess(
        self,
        evidence: GivenEvidence = None,
        *,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
        verify: bool = False,
    ) -> HepResult:
        """The HEP with its uncertainty and its notes, as `cfmnet hep` gives it.

        Args:
            evidence: What is known, as `{"stress": "high"}`. An unsure answer maps states to probabilities. A node that
                is left out takes its assumed state if it has one, and is otherwise averaged over.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            plot: A PNG, SVG or PDF file for a picture of the HEP's distribution.
            verify: Let pgmpy work the HEP out again from the written tables. A difference is an error.

        Returns:
            A `HepResult` with `hep`, `mean`, `p05`, `p50`, `p95`, `error_factor`, the `assumed` answers and `notes`.
            `hep` is worked out at the parameters' means, and `mean` is the average over their draws.
            For a model that has learned, both are the posterior mean.
        """
        return asking.assess(self._opened, evidence, samples=samples, seed=seed, plot=plot, verify=verify)

    def notes(self, evidence: GivenEvidence = None) -> list[str]:
        """What a HEP rests on.

        Args:
            evidence: What is known, as for `hep`.

        Returns:
            One text for each assumption, placeholder and limit, and for the data behind the HEP.
        """
        return as_texts(asking.hep_notes(self._opened, evidence))

    def uncertainty(
        self, evidence: GivenEvidence = None, *, samples: int = DEFAULT_SAMPLES, seed: int = 0
    ) -> Uncertainty:
        """The HEP's distribution over draws of the parameters.

        Args:
            evidence: What is known, as for `hep`.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.

        Returns:
            An `Uncertainty` with `mean`, `p05`, `p50`, `p95`, `error_factor` and the `samples`.
        """
        return asking.uncertainty(self._opened, evidence, samples, seed)

    def heps(self, cases: UserTable, *, ignore: Sequence[str] = (), rows: Rows = None) -> "pd.Series":
        """The HEP of each row of a table, far faster than a loop. It warns of ignored columns and assumed answers.

        Args:
            cases: A DataFrame, or a CSV or xlsx file, with one row a case and a column for each node that is answered.
                An empty cell is unknown.
            ignore: The columns to leave out.
            rows: The rows that are data, by their numbers in the file, as "2-7,9". By default, all.

        Returns:
            A Series with one HEP a row.
        """
        return asking.hep_by_row(self._opened, cases, ignore, rows)

    def assess_cases(
        self,
        cases: UserTable,
        evidence: GivenEvidence = None,
        *,
        ignore: Sequence[str] = (),
        rows: Rows = None,
        intervals: bool | None = None,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        output: FilePath | None = None,
        plot: FilePath | None = None,
        verify: bool = False,
    ) -> CasesResult:
        """A table with each row's HEP and the notes on them, as `cfmnet hep --cases` gives it.

        Args:
            cases: A DataFrame, or a CSV or xlsx file, with one row a case and a column for each node that is answered.
                An empty cell is unknown.
            evidence: Answers that hold for every row.
            ignore: The columns to leave out.
            rows: The rows that are data, by their numbers in the file, as "2-7,9". By default, all.
            intervals: Whether to add each row's percentiles. By default, only for a `plot` or a model with counts.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            output: A CSV or xlsx file to write the table to.
            plot: A PNG, SVG or PDF file for a picture of the HEPs and their intervals.
            verify: Let pgmpy work the HEPs out again from the written tables. A difference is an error.

        Returns:
            A `CasesResult`, whose `cases` is the table as a DataFrame.
        """
        return asking.assess_cases(
            self._opened,
            cases,
            evidence,
            ignore=ignore,
            rows=rows,
            intervals=intervals,
            samples=samples,
            seed=seed,
            output=output,
            plot=plot,
            verify=verify,
        )

    def posterior(self, node: str, evidence: GivenEvidence = None) -> "pd.Series":
        """How likely each state of a node is.

        Args:
            node: The node's name.
            evidence: What is known, as for `hep`. It may include the target.

        Returns:
            A Series of probabilities, by state.
        """
        return asking.posterior(self._opened, node, evidence)

    def diagnose(
        self,
        evidence: GivenEvidence = None,
        *,
        intervals: bool = False,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
        output: FilePath | None = None,
    ) -> "pd.DataFrame":
        """What a failure says of its causes.

        Args:
            evidence: What is known beside the failure, as for `hep`.
            intervals: Add `p05` and `p95`, the percentiles of each posterior over draws of the parameters.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            plot: A PNG, SVG or PDF file for a picture of the causes before and after the failure.
            output: A CSV or xlsx file to write the table to.

        Returns:
            A DataFrame with a row for each state of each open node: `node`, `state`, its `prior`, and its `posterior`
            given a failure. The states that a failure raises most come first.
        """
        diagnosed = self.explain(evidence, intervals=intervals, samples=samples, seed=seed, plot=plot, output=output)
        return asking.cause_table(diagnosed)

    def explain(
        self,
        evidence: GivenEvidence = None,
        *,
        all: bool = False,
        intervals: bool = False,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
        output: FilePath | None = None,
    ) -> causes.Diagnosis:
        """The table of `diagnose` with the HEP and its notes, as `cfmnet diagnose` gives it.

        Args:
            evidence: What is known beside the failure, as for `hep`.
            all: Also print and plot the states that a failure makes less likely.
            intervals: Add `p05` and `p95`, the percentiles of each posterior over draws of the parameters.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            plot: A PNG, SVG or PDF file for a picture of the causes before and after the failure.
            output: A CSV or xlsx file to write the table to.

        Returns:
            A `Diagnosis`, with `hep` and the DataFrame `causes`.
        """
        options = causes.DiagnosisOptions(show_all=all, intervals=intervals, samples=samples, seed=seed)
        return asking.explain(self._opened, evidence, options, output, plot)

    def advise(
        self,
        evidence: GivenEvidence = None,
        *,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
    ) -> causes.Advice:
        """What to find out next, what to improve, and which parameter most needs data.

        Args:
            evidence: What is known, as for `hep`.
            samples: How many draws of the parameters their shares of the HEP's variance come from.
            seed: The seed of the draws. The same seed gives the same figures.
            plot: A PNG, SVG or PDF file for a picture of how far each answer and parameter can move the HEP.

        Returns:
            `Advice`, with the DataFrames `questions`, `improvements`, `parameters` and `drills`.
        """
        return asking.advise(self._opened, evidence, samples, seed, plot)

    def score(
        self,
        counts: UserTable,
        *,
        by: Sequence[str] = (),
        ignore: Sequence[str] = (),
        rows: Rows = None,
        failure: Failure = None,
        plot: FilePath | None = None,
    ) -> Score:
        """How well the model predicts the failures that were seen.

        Args:
            counts: A DataFrame, or a CSV or xlsx file, of contexts with their failures and trials, or with one row a
                trial.
            by: Columns, such as the crew, whose groups are ranked by failures seen over failures expected.
            ignore: The columns to leave out.
            rows: The rows that are data, by their numbers in the file, as "2-7,9". By default, all.
            failure: The column of outcomes and its word for failure, as "grade=UNSAT". Needed only where the table
                leaves that in doubt.
            plot: A PNG, SVG or PDF file for a picture of the rates seen against the HEPs.

        Returns:
            A `Score` with the `failures` seen and `expected`, the `log_loss`, a `verdict` and the DataFrame `groups`.
        """
        return asking.score(self._opened, counts, by=by, ignore=ignore, rows=rows, failure=failure, plot=plot)

    # Changing

    def with_target(self, node: object, state: object) -> "Model":
        """Ask about another failure. Saving, exporting and reducing all keep it.

        Args:
            node: The node whose probability is to be the HEP.
            state: The state of it that means failure.

        Returns:
            A new model.
        """
        opened = self._opened.with_target(node, state)
        is_unchanged = opened.compiled is self._opened.compiled
        return Model(opened, self._result if is_unchanged else None)

    def with_node(self, name: str, /, **keys: Any) -> "Model":
        """Add a node, or change some of its keys.

        Args:
            name: The node's name.
            **keys: Its keys as in a model file, such as `states`, `probabilities` or `branches`. None drops a key, and
                a new table replaces the old one.

        Returns:
            A new model.
        """
        return Model(changing.with_node(self._opened, name, keys))

    def with_parameter(self, name: str, /, **keys: Any) -> "Model":
        """Add a parameter, or change some of its keys.

        Args:
            name: The parameter's name, as `parameters` lists it.
            **keys: Its keys as in a model file, such as `mean` or `error_factor`. New figures drop the old `source` and
                `placeholder`, unless those are given again.

        Returns:
            A new model.
        """
        return Model(changing.with_parameter(self._opened, name, keys))

    def with_network(self, edited: Any) -> "Model":
        """Take back a network that was changed in pgmpy.

        Args:
            edited: This model's `network`, with other nodes, arcs or CPDs.

        Returns:
            A new model. What was not changed keeps its rules, sources and uncertainty.
        """
        return Model(changing.with_network(self._opened, edited))

    def reduce(
        self, remove: Iterable[str] | None = None, *, keep_causes: bool = False, output: FilePath | None = None
    ) -> "Model":
        """Remove nodes by Shachter's arc reversal, which keeps the joint distribution of the rest.

        Args:
            remove: The nodes to remove. By default, the cognitive ones.
            keep_causes: Keep the cognitive nodes in the model, beside the tables of the reduced network, so that
                pictures and reports still show the causal paths.
            output: A file to save the new model in.

        Returns:
            A new model. Its `result` is a `Reduction`, with the steps and the numbers that are still to be found.
        """
        return Model(*changing.reduce(self._opened, remove, keep_causes, output))

    def survey(self, output: FilePath | None = None, *, experts: int = 3) -> "pd.DataFrame | Survey":
        """A blank survey that asks experts for the model's numbers. `elicit` reads it once it is filled.

        Args:
            output: A new CSV or xlsx file to write it to.
            experts: How many experts get a column.

        Returns:
            The survey as a DataFrame; or with `output`, a `Survey` that counts its questions.
        """
        return changing.blank_survey(self._opened, output, experts)

    def elicit(
        self,
        answers: UserTable,
        *,
        expert_columns: Sequence[str] = (),
        family: str | None = None,
        output: FilePath | None = None,
        plot: FilePath | None = None,
    ) -> "Model":
        """Put the experts' pooled answers into the model.

        Args:
            answers: The filled `survey`, as a DataFrame or a CSV or xlsx file.
            expert_columns: The columns that are experts, where the table has others too.
            family: "beta" or "lognormal": the distribution for figures that name none. By default, beta.
            output: A file to save the new model in.
            plot: A PNG, SVG or PDF file for a picture of each expert's figure and the pooled one.

        Returns:
            A new model. Its `result` is an `Elicitation`, with what each expert said and where they disagree.
        """
        return Model(
            *changing.elicit(
                self._opened, answers, expert_columns=expert_columns, family=family, output=output, plot=plot
            )
        )

    def learn(
        self,
        counts: UserTable,
        *,
        weights: str = "posterior",
        map: "UserTable | None" = None,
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
        """Update the model with simulator records. It warns of ignored columns and assumed answers.

        Args:
            counts: A DataFrame, or a CSV or xlsx file, of contexts with their failures and trials, or with one row a
                trial. A blank cell or `?` is an answer that is not known.
            weights: How a record that leaves a PIF open is shared out among the contexts that it may belong to:
                "posterior" takes its outcome into account, and "prior" does not.
            map: For records in another taxonomy: a table of the indicator factors that point to the model's PIFs.
            frequencies: Also learn how often the contexts occur.
            with_debrief: Use the map's debrief indicators too.
            ignore: The columns to leave out.
            again: Count the table even though it equals one that the model has learned from.
            replace: Let the table take the place of the earlier one that it has grown from.
            rows: The rows that are data, by their numbers in the file, as "2-7,9". By default, all.
            failure: The column of outcomes and its word for failure, as "grade=UNSAT". Needed only where the table
                leaves that in doubt.
            output: A file to save the new model in.
            plot: A PNG, SVG or PDF file for a picture of the HEPs before and after.

        Returns:
            A new model. Its `result` is a `Learning`, whose `contexts` has the HEPs before and after, and whose
            `updated` has the parameters.
        """
        return Model(
            *changing.learn(
                self._opened,
                counts,
                weights=weights,
                indicator_map=map,
                frequencies=frequencies,
                with_debrief=with_debrief,
                ignore=ignore,
                again=again,
                replace=replace,
                rows=rows,
                failure=failure,
                output=output,
                plot=plot,
            )
        )

    # Handing it on

    def save(self, path: FilePath, evidence: GivenEvidence = None, *, open: Sequence[str] = ()) -> Written:
        """Write the model to a file.

        Args:
            path: A .yaml file, which loses nothing; or .xdsl, .net, .dne or .bif, which hold what `network_for` gives.
            evidence: For a table that is too large to write out: the answers at which its questions are fixed.
            open: For such a table: the questions to keep as nodes.

        Returns:
            `Written`, whose notes and warnings say what the format could not hold.
        """
        return handing_on.save(self._opened, path, evidence, open)

    def draw(
        self,
        evidence: GivenEvidence = None,
        *,
        reduced: bool = False,
        bars: bool = False,
        ax: "Axes | None" = None,
        output: FilePath | None = None,
    ) -> "Axes | Written":
        """Draw the network.

        Args:
            evidence: What is known, as for `hep`. With it, even as `{}`, the nodes show their probabilities as bars.
            reduced: Leave out the cognitive nodes that have no numbers.
            bars: Show the probabilities even without evidence.
            ax: The matplotlib Axes to draw in. By default, those of a new figure.
            output: A PNG, SVG or PDF file to write the picture to.

        Returns:
            The Axes; or with `output`, `Written`.
        """
        return handing_on.draw(self._opened, evidence, reduced=reduced, bars=bars, ax=ax, output=output)

    def report(
        self,
        path: FilePath,
        evidence: GivenEvidence = None,
        *,
        assessment: FilePath | None = None,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        analyst: str | None = None,
        verify: bool = False,
    ) -> Written:
        """Write the record for a reviewer: the HEP, the answers, the networks, and every number with its source.

        Args:
            path: The HTML file to write. It needs no other file.
            evidence: What is known, as for `hep`.
            assessment: A file of answers and justifications that the worksheet saved. The evidence adds to it.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            analyst: Who answers for the report. By default, the assessment's analyst.
            verify: Let pgmpy work the HEP out again from the written tables. A difference is an error.

        Returns:
            `Written`, with the notes on the HEP.
        """
        return handing_on.report(
            self._opened,
            path,
            evidence,
            assessment=assessment,
            samples=samples,
            seed=seed,
            analyst=analyst,
            verify=verify,
        )


def opened_of(model: Model) -> OpenModel:
    """What is behind a model that a user hands to the desk."""
    return model._opened


def _restore(text: str, origin: str, target: tuple[str, str] | None) -> Model:
    """Pickles name this function, so it keeps its place and its arguments."""
    model = Model(OpenModel(parse_yaml(text, origin)))
    return model.with_target(*target) if target else model
