"""`Study`: the one front door to human failure events and their tasks."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .core.errors import InputError
from .core.limits import DEFAULT_SAMPLES, STUDY_SAMPLES
from .core.names import listed
from .core.validation import plain_data
from .core.wording import warn
from .event_model import EventModel
from .formats.bundled import locate
from .formats.files import FilePath, protect, suffix
from .formats.model_file import YAML, read_document
from .formats.model_writer import Content
from .formats.yaml_reader import Document
from .model import Model, opened_of
from .opened import reviewing
from .opened.arguments import GivenEvidence, UserTable
from .opened.event_model import OpenEvent
from .opened.risk_advice import advise_on_study
from .opened.risk_exports import risk_exports
from .opened.risk_model import given_cut_sets, needs_cut_sets
from .opened.study import OpenStudy
from .opened.verifying import verified
from .results.causes import Advice, Diagnosis
from .results.events import StudyResult
from .results.findings import Findings
from .results.result import Written
from .results.totals import ranking_content
from .views.text import Grid, as_html

if TYPE_CHECKING:
    import pandas as pd

_TABLES = (".csv", ".tsv", ".xlsx")


class Study:
    """Human failure events from their tasks. Evidence names a shared node, or any other as `task.node`.

    It takes the place of the file's answer, and the result says so.

    >>> import cfmnet
    >>> events = cfmnet.load_study("feed-and-bleed").evaluate().events
    >>> print(events["mean"].round(4).to_dict())
    {'feed_and_bleed': 0.0608}
    """

    def __init__(self, document: Document, folder: Path, name: str | None, given: Mapping[str, Model]) -> None:
        """Use `load_study` to make one. Pickles name this class and these arguments."""
        self._given = given
        self._opened = OpenStudy(document, folder, name, {called: opened_of(model) for called, model in given.items()})

    def __repr__(self) -> str:
        spec = self._opened.spec
        return f"<cfmnet.Study {self.title!r}, {len(spec.tasks)} tasks, {len(spec.events)} events>"

    def _repr_html_(self) -> str:
        gates = self._opened.checked.gates
        rows = [
            [name, f"{gates[name].kind} of {listed(gates[name].members)}", event.text or ""]
            for name, event in self._opened.spec.events.items()
        ]
        return as_html([self.title, Grid(["Event", "Happens with", ""], rows)])

    def __reduce__(self) -> tuple[Any, ...]:
        return Study, (self._opened.document, self._opened.shelf.folder.absolute(), self._opened.name, self._given)

    @property
    def title(self) -> str:
        """The study's title, or else its file's name."""
        return self._opened.title

    def to_dict(self) -> dict[str, Any]:
        """The study as plain data.

        Returns:
            The keys of the study's file, which `load_study` takes back.
        """
        return self._opened.spec.plain()

    def evaluate(
        self,
        evidence: GivenEvidence = None,
        *,
        event: str | Sequence[str] | None = None,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        open_psa: FilePath | None = None,
        output: FilePath | None = None,
        cut_sets: "UserTable | Sequence[UserTable] | None" = None,
        screening: float | None = None,
        held: FilePath | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
        skeleton: FilePath | None = None,
        attach: bool = False,
        ranking: FilePath | None = None,
        adjusted: FilePath | None = None,
        verify: bool = False,
        sign_off: str | Sequence[str] | None = None,
        by: str | None = None,
    ) -> StudyResult:
        """Work out every event, or those named, as `cfmnet study` does.

        Args:
            evidence: What-if answers, such as `{"stress": "high", "act.training": "low"}`. They take the place of the
                file's, and `"?"` withdraws one.
            event: The name of an event, or several. By default, all.
            samples: How many draws of the uncertain parameters to take.
            seed: The same seed gives the same draws.
            open_psa: An .xml or .opsa file to write, with the events and combinations as Open-PSA basic events.
            output: A .csv, .tsv, .xlsx or .bei file to write, with a row for each event and combination.
            cut_sets: The risk model's cut sets: SCRAM's report, a table's file, or a DataFrame. A table has a row
                for each cut set, with its `frequency` or `probability` and its events. Their total is worked out again
                with the dependence between the events. Several in a list add up. By default, those that are attached.
            screening: The value at which the cut sets hold every event, if that is not the event's mean.
            held: A file of basic events, with the values at which the cut sets hold the events.
            hardware: Names in the cut sets that are hardware, although they look like the study's events.
            top: The top events or sequences to add up, where SCRAM's report has several.
            skeleton: A new YAML file to write, with the combinations in the cut sets that are still to be assessed.
            attach: Whether to write the cut sets' paths, hashes and held values into the study's own file, so that
                every later result has the totals.
            ranking: A .csv, .tsv or .xlsx file to write, with every event's importance and every combination.
            adjusted: A .csv or .ftc file to write, with the dependence put into the cut sets.
            verify: Have pgmpy work each HEP out again from the written tables. A difference is an error.
            sign_off: An event, or several, whose `review` is to be written into the study's own file. Unless `event`
                or cut sets are given too, the result is for these events alone.
            by: With `sign_off`: the reviewer's name.

        Returns:
            A `StudyResult`. Its `events`, `tasks` and `combinations` are DataFrames, and `cut_sets` has the totals.
        """
        endings = [(open_psa, (".xml", ".opsa")), (output, (*_TABLES, ".bei")), (skeleton, YAML), (ranking, _TABLES)]
        for path, allowed in endings:
            if path:
                suffix(path, allowed)
        study, given = self._opened, given_cut_sets(cut_sets, screening, held, hardware, top)
        risk_model = study.risk_model(given)
        for word, value in {"skeleton": skeleton, "attach": attach, "ranking": ranking, "adjusted": adjusted}.items():
            if value and not risk_model:
                raise needs_cut_sets(word)
        protect([study.name, *study.files(given)], open_psa, output, skeleton, ranking, adjusted)
        if skeleton and os.path.lexists(skeleton):
            raise InputError("the file exists, and may hold your levels.", "Choose another name.", subject=skeleton)
        what_if = study.what_if(evidence)
        to_sign = reviewing.events_to_sign(study, sign_off, by, has_what_if=bool(what_if.answers))
        own_file = study.require_own_file() if attach or to_sign else None
        # One event can be signed off while others, and so the totals, are unfinished.
        only_signs = bool(to_sign) and not any([event, given, open_psa, output, skeleton, attach, ranking, adjusted])
        result = study.result(what_if, to_sign if only_signs else study.events(event), samples, seed)
        result = verified(result) if verify else result
        result = result if only_signs else study.with_totals(result, given, attaching=attach)
        files = risk_exports(study, result, open_psa=open_psa, output=output, adjusted=adjusted, cut_sets=risk_model)
        if skeleton:
            files[skeleton] = Content(result._skeleton())
        if ranking and result._cut_sets:
            files[ranking] = ranking_content(ranking, result._cut_sets)
        if own_file:
            data = study.document.data
            if attach and risk_model:
                data = risk_model.attached(data, study.evaluation(None, samples, seed))
            data = reviewing.signed(study, data, to_sign, by or "")
            files[own_file] = study.own_file_with(data)._replace(notes=reviewing.on_signing(to_sign, by or ""))
        result = result._writing(files)
        if own_file:
            document = read_document(own_file, study.document.origin)
            self._opened = OpenStudy(document, study.shelf.folder, study.name, study.shelf.given, study)
        warn(result._warnings)
        return result

    def check(
        self,
        *,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        cut_sets: "UserTable | Sequence[UserTable] | None" = None,
        screening: float | None = None,
        held: FilePath | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
    ) -> Findings:
        """List what a reviewer would find, as `cfmnet check` does. The study may be unfinished.

        Args:
            samples: How many draws of the uncertain parameters to take.
            seed: The same seed gives the same draws.
            cut_sets: The risk model's cut sets, as in `evaluate`. By default, those that are attached.
            screening: The value at which the cut sets hold every event, if that is not the event's mean.
            held: A file of basic events, with the values at which the cut sets hold the events.
            hardware: Names in the cut sets that are hardware, although they look like the study's events.
            top: The top events or sequences to add up, where SCRAM's report has several.

        Returns:
            The `findings`, each with its `topic`, `subject` and `text`.
        """
        return reviewing.check(self._opened, given_cut_sets(cut_sets, screening, held, hardware, top), samples, seed)

    def model(self, event: str | None = None) -> Model:
        """An event as one network, with the study's answers in force.

        Args:
            event: The name of the event. A study with one event needs none.

        Returns:
            A `Model` to ask, draw, reduce and export. Its evidence names a shared node, or any other as `task.node`.
            Its numbers belong to the tasks' models, so it can neither learn nor be edited.
        """
        return EventModel(self, OpenEvent(self._opened, self._opened.one_event(event)))

    def diagnose(
        self,
        event: str | None = None,
        evidence: GivenEvidence = None,
        *,
        intervals: bool = False,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
        output: FilePath | None = None,
    ) -> "pd.DataFrame":
        """Rank what an event says of the tasks, shared nodes and open questions behind it.

        Args:
            event: The name of the event. A study with one event needs none.
            evidence: What-if answers, such as `{"stress": "high", "act.training": "low"}`. They take the place of the
                file's, and `"?"` withdraws one.
            intervals: Add `p05` and `p95`, the percentiles of each posterior over draws of the parameters.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            plot: A PNG, SVG or PDF file for a picture of the causes before and after the event.
            output: A CSV or xlsx file to write the table to.

        Returns:
            A DataFrame of `node`, `state`, `prior` and `posterior` given the event, ranked by posterior minus prior.
        """
        model = self.model(event)
        return model.diagnose(evidence, intervals=intervals, samples=samples, seed=seed, plot=plot, output=output)

    def explain(
        self,
        event: str | None = None,
        evidence: GivenEvidence = None,
        *,
        all: bool = False,
        intervals: bool = False,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
        output: FilePath | None = None,
    ) -> Diagnosis:
        """Diagnose an event, as `cfmnet diagnose` does.

        Args:
            event: The name of the event. A study with one event needs none.
            evidence: What-if answers, such as `{"stress": "high", "act.training": "low"}`. They take the place of the
                file's, and `"?"` withdraws one.
            all: Whether the printed table has every state, and not only those that the event makes more likely.
            intervals: Add `p05` and `p95`, the percentiles of each posterior over draws of the parameters.
            samples: How many draws of the parameters the percentiles come from.
            seed: The seed of the draws. The same seed gives the same figures.
            plot: A PNG, SVG or PDF file for a picture of the causes before and after the event.
            output: A CSV or xlsx file to write the table to.

        Returns:
            The table of `diagnose` as `causes`, with the event's probability as `hep`, and the notes on it.
        """
        return self.model(event).explain(
            evidence, all=all, intervals=intervals, samples=samples, seed=seed, plot=plot, output=output
        )

    def advise(
        self,
        event: str | None = None,
        evidence: GivenEvidence = None,
        *,
        samples: int | None = None,
        seed: int = 0,
        plot: FilePath | None = None,
        cut_sets: "UserTable | Sequence[UserTable] | None" = None,
        screening: float | None = None,
        held: FilePath | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
    ) -> Advice:
        """Say what to find out next and what to improve for an event, or what would lower a risk model's total most.

        Args:
            event: The name of the event. Without one, the advice is on the total of the cut sets, attached or given.
                A study with one event and no cut sets needs none.
            evidence: What-if answers, such as `{"stress": "high", "act.training": "low"}`. They take the place of the
                file's, and `"?"` withdraws one.
            samples: How many draws of the uncertain parameters to take: by default 10,000 for an event, and for the
                total 100,000, as in `evaluate`.
            seed: The same seed gives the same draws.
            plot: A picture's file to write, with a tornado of the answers and, for an event, the parameters.
            cut_sets: The risk model's cut sets, as in `evaluate`. By default, those that are attached.
            screening: The value at which the cut sets hold every event, if that is not the event's mean.
            held: A file of basic events, with the values at which the cut sets hold the events.
            hardware: Names in the cut sets that are hardware, although they look like the study's events.
            top: The top events or sequences to add up, where SCRAM's report has several.

        Returns:
            The open `questions`, the `improvements`, and the `parameters` that make the event uncertain, each ranked.
            For a risk model: its `total`, the `improvements` with the `total` after each, and under `typed` the
            significant events that rest on typed figures.
        """
        what_if, given = self._opened.what_if(evidence), given_cut_sets(cut_sets, screening, held, hardware, top)
        advice = advise_on_study(self._opened, what_if, event, samples, seed, given)
        warn(advice._warnings)
        return advice._writing(advice._picture(plot))

    def report(
        self,
        path: FilePath,
        evidence: GivenEvidence = None,
        *,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        analyst: str | None = None,
        cut_sets: "UserTable | Sequence[UserTable] | None" = None,
        screening: float | None = None,
        held: FilePath | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
        verify: bool = False,
    ) -> Written:
        """Write the record for a reviewer, as one HTML file.

        Args:
            path: The .html file to write.
            evidence: What-if answers, such as `{"stress": "high", "act.training": "low"}`. They take the place of the
                file's, and `"?"` withdraws one.
            samples: How many draws of the uncertain parameters to take.
            seed: The same seed gives the same draws.
            analyst: A name for the report, beside those that the events give.
            cut_sets: The risk model's cut sets: SCRAM's report, a table's file, or a DataFrame. A table has a row
                for each cut set, with its `frequency` or `probability` and its events. Their total is worked out again
                with the dependence between the events. Several in a list add up. By default, those that are attached.
            screening: The value at which the cut sets hold every event, if that is not the event's mean.
            held: A file of basic events, with the values at which the cut sets hold the events.
            hardware: Names in the cut sets that are hardware, although they look like the study's events.
            top: The top events or sequences to add up, where SCRAM's report has several.
            verify: Have pgmpy work each HEP out again from the written tables. A difference is an error.

        Returns:
            The file's path under `files`, with the study's notes and warnings.
        """
        suffix(path, (".html", ".htm"))
        what_if = self._opened.what_if(evidence)
        given = given_cut_sets(cut_sets, screening, held, hardware, top)
        result = self._opened.result(what_if, [], samples, seed)
        result = self._opened.with_totals(verified(result) if verify else result, given)
        page = self._opened.report(result, what_if, given, analyst)
        warn(result._warnings)
        return Written(_notes=result._notes, _warnings=result._warnings)._writing({path: Content(page)})

    def save(self, path: FilePath) -> Written:
        """Write the study as YAML. In another folder, its paths still lead to the same files.

        Args:
            path: The .yaml file to write.

        Returns:
            The file's path under `files`, with a warning for each model that is in no file.
        """
        suffix(path, YAML)
        protect(self._opened.files(), path)
        result = Written()._writing({path: self._opened.content(path)})
        warn(result._warnings)
        return result


def opened_study(study: Study) -> OpenStudy:
    """What lies behind the front door, for the desk."""
    return study._opened


def load_study(study: FilePath | Mapping[str, Any], *, models: Mapping[str, Model] | None = None) -> Study:
    """Open a study, with the models and assessments that its tasks name.

    Args:
        study: A bundled study's name, the path of a YAML file, or the keys of such a file as a dict. Paths in a file
            start from its folder, and those in a dict from the working directory.
        models: Models that are in no file, under the names by which the tasks call them.

    Returns:
        The study, checked. Its figures are worked out when they are asked for.
    """
    if not isinstance(given := models or {}, Mapping) or not all(isinstance(model, Model) for model in given.values()):
        raise InputError("Give the models as a mapping from each name to a cfmnet.Model.")
    if isinstance(study, Mapping):
        return Study(Document(plain_data(study), "the study"), Path(), None, given)
    path, origin = locate(study, "study")
    return Study(read_document(path, origin), path.parent, os.fspath(study), given)
