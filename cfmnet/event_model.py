"""`EventModel`: one event of a study, as a `Model`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NoReturn

from .core.errors import InputError
from .core.limits import DEFAULT_SAMPLES, STUDY_SAMPLES
from .core.notes import Topic, as_texts
from .core.wording import warn
from .formats.files import FilePath
from .inference.uncertainty import Uncertainty, interval_notes
from .model import Model
from .opened import asking, event_asking, event_handing_on, handing_on
from .opened.arguments import GivenEvidence, Rows, UserTable
from .opened.event_model import OpenEvent
from .results.causes import Advice, Diagnosis, DiagnosisOptions
from .results.heps import CasesResult, HepResult
from .results.result import Written
from .results.structure import Description

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.axes import Axes

    from .studies import Study


class EventModel(Model):
    """A human failure event, with the study's answers in force. `Study.model` returns it, and `Model` documents it.

    Evidence names a shared node, or any other as `task.node`. It takes the place of the study's answer.
    """

    def __init__(self, study: "Study", event: OpenEvent) -> None:
        self._study, self._event, self._result = study, event, None

    @property
    def _opened(self) -> NoReturn:  # type: ignore[override]
        """Whatever `Model` does that is not done again below ends here, so nothing can overlook the study's answers."""
        raise InputError(
            f"{self._event.event} is an event, whose numbers belong to its tasks' models. It cannot learn, be "
            "elicited, scored or edited, have a worksheet or a report of its own, or be the model of a task.",
            "Use a task's model, or the study. Or save the event as YAML and load that, which gives plain tables.",
        )

    def __repr__(self) -> str:
        return f"<cfmnet.Model {self.title!r}, an event of a study>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self._study).model, (self._study, self._event.event)

    def __copy__(self) -> Model:
        return EventModel(self._study, self._event)

    # What it is

    @property
    def title(self) -> str:
        return self._event.title

    @property
    def target(self) -> tuple[str, str]:
        return self._event.event, "yes"

    def network_for(self, evidence: GivenEvidence = None, *, open: Sequence[str] = ()) -> Any:
        written, losses = self._event.given(evidence).written(open)
        warn(losses)
        return asking.pgmpy_network(written, None, ())

    @property
    def graph(self) -> "nx.DiGraph":
        return asking.graph(self._event)

    @property
    def parameters(self) -> "pd.DataFrame":
        return asking.parameter_table(self._event)

    def to_dict(self) -> dict[str, Any]:
        written, losses = self._event.written()
        warn(losses)
        return written.compiled.spec.plain()

    def show(self, *, all: bool = False, find: str | None = None) -> Description:
        description = asking.description(self._event, all, find)
        return replace(description, _warnings=[*description._warnings, *self._event.result()._warnings])

    # Asking

    def hep(self, evidence: GivenEvidence = None) -> float:
        return self._event.given(evidence).hep()

    def assess(
        self,
        evidence: GivenEvidence = None,
        *,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
        verify: bool = False,
    ) -> HepResult:
        result = event_asking.assess(self._event.given(evidence), samples, seed, verify=verify)
        return result._writing(result._picture(plot))

    def notes(self, evidence: GivenEvidence = None) -> list[str]:
        result = self._event.given(evidence).result(STUDY_SAMPLES)
        return as_texts([*result._warnings, *result._notes])

    def uncertainty(
        self, evidence: GivenEvidence = None, *, samples: int = STUDY_SAMPLES, seed: int = 0
    ) -> Uncertainty:
        spread = event_asking.spread_of(self._event.given(evidence), samples, seed)
        warn(interval_notes(spread))
        return spread

    def heps(self, cases: UserTable, *, ignore: Sequence[str] = (), rows: Rows = None) -> "pd.Series":
        result = self.assess_cases(cases, ignore=ignore, rows=rows)
        warn([*result._warnings, *(note for note in result._notes if note.topic in (Topic.INPUT, Topic.UNANSWERED))])
        return result.cases["hep"]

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
        self._event.protect(output, plot, inputs=[cases])
        result = event_asking.assess_cases(
            self._event,
            cases,
            evidence,
            ignore=ignore,
            rows=rows,
            intervals=bool(plot) if intervals is None else intervals,
            samples=samples,
            seed=seed,
            verify=verify,
        )
        return result._saved(output, plot)

    def posterior(self, node: str, evidence: GivenEvidence = None) -> "pd.Series":
        event, outcomes = self._event.given_outcomes(evidence)
        return asking.posterior(event, node, outcomes)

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
    ) -> Diagnosis:
        self._event.protect(output, plot)
        options = DiagnosisOptions(show_all=all, intervals=intervals, samples=samples, seed=seed)
        return event_asking.explain(self._event.given(evidence), options)._saved(output, plot)

    def advise(
        self,
        evidence: GivenEvidence = None,
        *,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
    ) -> Advice:
        return self._study.advise(self._event.event, evidence, samples=samples, seed=seed, plot=plot)

    # Handing it on

    def reduce(
        self, remove: Iterable[str] | None = None, *, keep_causes: bool = False, output: FilePath | None = None
    ) -> Model:
        return Model(*event_handing_on.reduce(self._event, remove, keep_causes, output))

    def save(self, path: FilePath, evidence: GivenEvidence = None, *, open: Sequence[str] = ()) -> Written:
        return event_handing_on.save(self._event.given(evidence), path, open)

    def draw(
        self,
        evidence: GivenEvidence = None,
        *,
        reduced: bool = False,
        bars: bool = False,
        ax: "Axes | None" = None,
        output: FilePath | None = None,
    ) -> "Axes | Written":
        event, outcomes = self._event.given_outcomes(evidence)
        warnings = event.result()._warnings
        drawn = handing_on.draw(
            event, None if evidence is None else outcomes, reduced=reduced, bars=bars, ax=ax, output=output
        )
        warn(warnings)
        return replace(drawn, _warnings=warnings) if isinstance(drawn, Written) else drawn
