"""What a failure says of its causes, and what to do about it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.answers import Answers
from ..core.figures import figure
from ..core.names import listed
from ..core.notes import Note, Topic
from ..inference import advice, assessing, diagnosis, queries, variance_shares
from ..inference.drills import Drill, Drills
from ..inference.variance_shares import Driver
from ..study.advice import EventAdvice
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


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Diagnosis(Result):
    """The causes of a failure, ranked by posterior minus prior."""

    hep: float
    undiagnosed: list[str]
    """The open nodes that lack frequencies."""
    _causes: list[diagnosis.Cause]
    _all: bool
    _failures: Collection[str] = ()
    """The nodes that are tasks or events, whose yes is a failure."""

    @classmethod
    def _of(
        cls,
        ranked: diagnosis.RankedCauses,
        notes: Sequence[Note],
        show_all: bool,
        failures: Collection[str] = (),
        warnings: Collection[Note] = (),
    ) -> "Diagnosis":
        return cls(
            hep=ranked.hep,
            undiagnosed=ranked.undiagnosed,
            _notes=notes,
            _warnings=[*warnings, *ranked.checked()],
            _causes=ranked.causes,
            _all=show_all,
            _failures=failures,
        )

    @property
    def causes(self) -> "pd.DataFrame":
        """`node`, `state`, `prior` and `posterior`, for every state of every open node."""
        return frame(self._causes, diagnosis.Cause._fields)

    def _keys(self) -> dict[str, Any]:
        return {"hep": self.hep, "causes": [cause._asdict() for cause in self._causes], "undiagnosed": self.undiagnosed}

    def _blocks(self) -> Iterator[Block]:
        rows = [
            [
                cause.node,
                cause.in_words(self._failures),
                figure(cause.prior),
                figure(cause.posterior),
                f"{cause.posterior - cause.prior:+.3f}",
            ]
            for cause in self._causes
            if self._all or cause.raised
        ]
        yield f"HEP  {figure(self.hep)}"
        header = ["Node", "State", "Prior", "Given failure", "Change"]
        yield Grid(header, rows) if rows else "A failure says nothing of any open node."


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

        return tornado(new_figure, self.hep, *self._swings(self._named(MOST_BARS)))


def diagnose(model: Subject, evidence: Answers, show_all: bool) -> Diagnosis:
    """The work of `Model.explain`."""
    ranked = diagnosis.diagnose(model.engine, evidence)
    context = {node: state for node, state in evidence.items() if node != model.network.failure[0]}
    return Diagnosis._of(
        ranked, [*model.notes, *assessing.notes_with_data(model.engine, context, interval=False)], show_all
    )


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
