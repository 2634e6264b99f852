"""What a failure says of its causes, and what to do about it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.answers import Answers
from ..core.figures import figure, words
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import listed
from ..core.notes import Note, Topic
from ..formats.files import FilePath, protect
from ..formats.model_writer import Content
from ..formats.table_writer import table_bytes
from ..inference import advice, assessing, cause_intervals, diagnosis, queries, variance_shares
from ..inference.drills import Drill, Drills
from ..inference.unsure import settle
from ..inference.variance_shares import Driver
from ..study import cause_intervals as event_intervals
from ..study.advice import EventAdvice
from ..study.checked import CheckedStudy
from ..study.events import causes_of
from ..study.tasks import Task
from ..views.text import MOST_ROWS, Block, Grid
from .drills import MOST_DRILLS, drill_blocks, runs
from .result import Plotted, Result
from .subject import Subject

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def frame(rows: Sequence[Any], columns: tuple[str, ...]) -> "pd.DataFrame":
    """pandas is slow to import, so a table is made only when it is asked for."""
    import pandas as pd

    return pd.DataFrame(list(rows), columns=list(columns))


class DiagnosisOptions(NamedTuple):
    """What a user asks of a diagnosis."""

    show_all: bool = False
    intervals: bool = False
    samples: int = DEFAULT_SAMPLES
    seed: int = 0


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Diagnosis(Result, Plotted):
    """The causes of a failure, ranked by posterior minus prior."""

    hep: float
    undiagnosed: list[str]
    """The open nodes that lack frequencies."""
    _causes: list[diagnosis.Cause]
    _all: bool
    _failures: Collection[str] = ()
    """The nodes that are tasks or events, whose yes is a failure."""
    _intervals: bool = False
    """Whether they were asked for."""
    _labels: Mapping[str, str] | None = None

    @classmethod
    def _of(
        cls,
        ranked: diagnosis.RankedCauses,
        notes: Sequence[Note],
        show_all: bool,
        failures: Collection[str] = (),
        warnings: Collection[Note] = (),
        *,
        intervals: bool = False,
        labels: Mapping[str, str] | None = None,
    ) -> "Diagnosis":
        return cls(
            hep=ranked.hep,
            undiagnosed=ranked.undiagnosed,
            _notes=[*notes, *ranked.notes],
            _warnings=[*warnings, *ranked.checked()],
            _causes=ranked.causes,
            _all=show_all,
            _failures=failures,
            _intervals=intervals,
            _labels=labels,
        )

    @property
    def causes(self) -> "pd.DataFrame":
        """`node`, `state`, `prior` and `posterior`, for every state of every open node; with intervals `p05`, `p95`."""
        return frame(self._rows(), self._header)

    @property
    def _header(self) -> tuple[str, ...]:
        return ("node", "state", "prior", "posterior", *(("p05", "p95") if self._intervals else ()))

    def _rows(self) -> list[tuple[Any, ...]]:
        return [
            (cause.node, cause.state, cause.prior, cause.posterior)
            + ((cause.interval or (None, None)) if self._intervals else ())
            for cause in self._causes
        ]

    @property
    def _shown_causes(self) -> list[diagnosis.Cause]:
        return [cause for cause in self._causes if self._all or cause.raised]

    def _keys(self) -> dict[str, Any]:
        causes = [dict(zip(self._header, row, strict=True)) for row in self._rows()]
        return {"hep": self.hep, "causes": causes, "undiagnosed": self.undiagnosed}

    def _blocks(self) -> Iterator[Block]:
        rows = [
            [
                cause.node,
                cause.in_words(self._failures),
                figure(cause.prior),
                figure(cause.posterior),
                *map(figure, cause.interval or ()),
                f"{cause.posterior - cause.prior:+.3f}",
            ]
            for cause in self._shown_causes
        ]
        yield f"HEP  {figure(self.hep)}"
        percentiles = ["5 %", "95 %"] if any(cause.interval for cause in self._causes) else []
        header = ["Node", "State", "Prior", "Given failure", *percentiles, "Change"]
        yield Grid(header, rows) if rows else "A failure says nothing of any open node."

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.hep_plots import Estimates, diagnosis_plot

        shown, labels = self._shown_causes, self._labels or {}
        names = [
            f"{labels.get(cause.node) or words(cause.node)}: {cause.in_words(self._failures).replace('_', ' ')}"
            for cause in shown
        ]
        figures = [(cause.prior, cause.posterior, *(cause.interval or (None, None))) for cause in shown]
        priors, *posteriors = np.array(figures, dtype=float).reshape(-1, 4).T
        return diagnosis_plot(new_figure, names, priors, Estimates(*posteriors))

    def _saved(self, output: FilePath | None, plot: FilePath | None) -> "Diagnosis":
        protect([], output, plot)
        table = {output: Content(table_bytes(output, self._header, self._rows()))} if output else {}
        return self._writing(table | self._picture(plot))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Advice(Result, Plotted):
    """What to find out next, what to improve, and which runs to drill."""

    hep: float
    _questions: Sequence[advice.OpenQuestion] = ()
    _improvements: Sequence[advice.Improvement] = ()
    _drivers: Sequence[Driver] = ()
    _drills: Sequence[Drill] = ()
    """The runs for the first few of the drivers."""
    _short_name: Callable[[str], str] = str
    _no_improvement: str
    """What to say if there is none."""
    _swings: Callable[[list[Driver]], tuple[list[advice.Swing], list[advice.Swing]]] = lambda _: ([], [])
    """The bars of the tornado, for the answers and for these parameters."""
    _labels: Mapping[str, str] | None = None

    @property
    def questions(self) -> "pd.DataFrame":
        """The open questions: `node`, `heps` and `probabilities` by answer, and `expected_change`."""
        return frame(self._questions, advice.OpenQuestion._fields)

    @property
    def improvements(self) -> "pd.DataFrame":
        """The changes of one answer that lower the HEP: `node`, `state`, `hep` and the state `before`."""
        return frame(self._improvements, advice.Improvement._fields)

    @property
    def parameters(self) -> "pd.DataFrame":
        """Each source of uncertainty, a parameter or a panel: its `name`, and its `share` of the HEP's variance."""
        return frame([(driver.name, driver.share) for driver in self._drivers], ("name", "share"))

    @property
    def drills(self) -> "pd.DataFrame":
        """For the largest sources: `name`, `share`, the `runs` that would tell most, and their `task` and `context`."""
        return frame(self._drill_entries(), ("name", "share", "runs", "task", "context"))

    def _drill_entries(self) -> list[dict[str, Any]]:
        return [
            {
                "name": driver.name,
                "share": driver.share,
                "runs": runs(drill),
                "task": drill.task or None,
                "context": drill.context,
            }
            for driver, drill in zip(self._drivers, self._drills, strict=False)
        ]

    def _named(self, most: int) -> list[Driver]:
        """The largest sources, under their short names."""
        return [
            driver if driver.is_panel else driver._replace(name=self._short_name(driver.name))
            for driver in self._drivers[:most]
        ]

    def _keys(self) -> dict[str, Any]:
        return {
            "hep": self.hep,
            "questions": [question._asdict() for question in self._questions],
            "improvements": [change._asdict() for change in self._improvements],
            "parameters": [{"name": driver.name, "share": driver.share} for driver in self._drivers],
            "drills": self._drill_entries(),
        }

    def _blocks(self) -> Iterator[Block]:
        yield f"HEP  {figure(self.hep)}"
        asked = [
            [
                question.node,
                figure(question.expected_change),
                ", ".join(f"{s} {figure(hep)}" for s, hep in question.heps.items()),
            ]
            for question in self._questions[:MOST_ROWS]
        ]
        yield Grid(["Find out", "Expected change", "HEP by answer"], asked) if asked else "No question is open."
        if len(self._questions) > MOST_ROWS:
            yield f"{len(self._questions) - MOST_ROWS} more questions would change it less; the JSON has them all."
        if self._improvements:
            better = [[change.node, change.before, change.state, figure(change.hep)] for change in self._improvements]
            yield Grid(["Improve", "From", "To", "HEP"], better)
        else:
            yield self._no_improvement
        yield from drill_blocks(self._named(MOST_DRILLS), list(self._drills))

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.tornado import MOST_BARS, tornado

        return tornado(new_figure, self.hep, *self._swings(self._named(MOST_BARS)), self._labels)


def diagnose(model: Subject, evidence: Answers, options: DiagnosisOptions) -> Diagnosis:
    """The work of `Model.explain`."""
    engine, failure = model.engine, model.network.failure
    ranked = diagnosis.diagnose(engine, evidence)
    context = {node: state for node, state in evidence.items() if node != failure[0]}
    if options.intervals:
        situation = settle(engine, queries.with_defaults(model.network, context))
        ranked = cause_intervals.with_intervals(ranked, situation, failure, options.samples, options.seed)
    notes = [*model.notes, *assessing.notes_with_data(engine, context, interval=options.intervals)]
    return Diagnosis._of(ranked, notes, options.show_all, intervals=options.intervals, labels=model.network.labels)


def diagnose_event(
    study: CheckedStudy, event: str, notes: Sequence[Note], warnings: Sequence[Note], options: DiagnosisOptions
) -> Diagnosis:
    """The work of `Study.explain`."""
    ranked = causes_of(study, event)
    if options.intervals:
        ranked = event_intervals.with_intervals(ranked, study, event, options.samples, options.seed)
    failures, labels = {*study.spec.tasks, *study.spec.events}, _labels_in(study)
    return Diagnosis._of(
        ranked, notes, options.show_all, failures, warnings, intervals=options.intervals, labels=labels
    )


def _labels_in(study: CheckedStudy) -> dict[str, str]:
    """The labels of the models' nodes, by the study's names for them. One that is a task's alone names that task."""
    labels = {}
    for name, task in study.tasks.items():
        for node, kind in task.model.engine.network.kinds.items() if task.model else ():
            in_study = study.name_of(name, node)
            labels[in_study] = f"{kind.label} ({words(name)})" if in_study == f"{name}.{node}" else kind.label
    return labels


def advise(model: Subject, evidence: Answers, samples: int, seed: int) -> Advice:
    """The work of `Model.advise`."""
    engine, method = model.engine, model.network.method
    hep, questions = queries.hep(engine, evidence), advice.questions(engine, model.spec, evidence)
    parameters, shortfall = variance_shares.drivers(engine, evidence, samples, seed)
    drills = Drills(engine, model.spec, evidence)
    notes = [*model.notes, *assessing.notes_with_data(engine, evidence, interval=False), *filter(None, [shortfall])]
    notes += _tied_note(hep, questions) if model.network.learned else []
    if fitted := model.network.fitted:
        notes.append(_unadvised(fitted.no_improvements))
    return Advice(
        hep=hep,
        _notes=[*notes, *_counted_alike(questions)],
        _questions=questions,
        _improvements=advice.improvements(engine, model.spec, evidence),
        _drivers=parameters,
        _drills=[drills.for_source(driver.positions) for driver in _worth_drilling(parameters)],
        _short_name=method.short_name,
        _labels=model.network.labels,
        _no_improvement="" if fitted else _no_improvement(bool(evidence)),
        _swings=lambda drivers: (
            advice.answer_swings(engine, model.spec, evidence),
            advice.parameter_swings(engine, evidence, drivers),
        ),
    )


def _tied_note(hep: float, questions: list[advice.OpenQuestion]) -> list[Note]:
    averages = {
        question.node: sum(question.heps[state] * chance for state, chance in question.probabilities.items())
        for question in questions
        if question.probabilities
    }
    if not (apart := [node for node, average in averages.items() if abs(average - hep) > 0.03 * hep]):
        return []
    problem = (
        f"The HEPs under the answers to {listed(apart, 3)} do not average to this HEP, since the records tie how often "
        "a context occurs to its HEP. Each is the posterior mean for its own answer."
    )
    return [Note(Topic.METHOD, problem)]


def advise_on_event(
    event: EventAdvice, samples: int, seed: int, notes: Sequence[Note], warnings: Sequence[Note]
) -> Advice:
    """The work of `Study.advise`."""
    questions, (parameters, shortfall) = event.questions(), event.drivers(samples, seed)
    unadvised = unadvised_tasks(task for task, _ in event.models())
    return Advice(
        hep=event.hep,
        _notes=[*notes, *filter(None, [shortfall]), *unadvised, *_counted_alike(questions)],
        _warnings=warnings,
        _questions=questions,
        _improvements=event.improvements(),
        _drivers=parameters,
        _drills=[event.drill(driver) for driver in _worth_drilling(parameters)],
        _no_improvement="" if unadvised else _no_improvement(event.is_answered),
        _swings=event.swings,
    )


def unadvised_tasks(tasks: Iterable[Task]) -> list[Note]:
    """A note for each task whose model is fitted."""
    return [
        _unadvised(fitted.no_improvements).about(task.name)
        for task in tasks
        if task.model and (fitted := task.model.engine.network.fitted)
    ]


def _worth_drilling(drivers: list[Driver]) -> list[Driver]:
    """The largest source, and the next few that have a share to speak of."""
    return drivers[:1] + [driver for driver in drivers[1:MOST_DRILLS] if driver.share >= 0.005]


def _unadvised(reason: str) -> Note:
    return Note(Topic.ADVICE, f"No improvement is advised: {reason}.")


def _no_improvement(is_answered: bool) -> str:
    if is_answered:
        return "No single change of a given answer lowers the HEP."
    return "Nothing is answered yet, so there is no answer to improve. The table above shows what each would give."


def _counted_alike(questions: list[advice.OpenQuestion]) -> list[Note]:
    if any(question.probabilities is None for question in questions):
        return [Note(Topic.ADVICE, "Where a node has no frequencies, its expected change counts every answer alike.")]
    return []
