"""`Study`: the one front door to human failure events and their tasks."""

import os
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .core.errors import InputError, under
from .core.limits import DEFAULT_SAMPLES, STUDY_SAMPLES
from .core.names import Names, listed, name_list
from .core.progress import steps
from .core.validation import plain_data, validate
from .core.wording import option, warn
from .formats.bundled import locate
from .formats.files import FilePath, protect, suffix, text_digest
from .formats.model_file import YAML, read_document
from .formats.model_writer import Content
from .formats.yaml_reader import Document
from .formats.yaml_writer import dump_yaml
from .model import Answers, Model, Table
from .opened.shelf import Opened, Shelf
from .results.causes import Advice, Diagnosis, advise_on_event
from .results.events import StudyResult
from .results.result import Written
from .risk.cut_sets import requantify
from .risk.joint_heps import joint_spread
from .study.advice import EventAdvice
from .study.checked import check_study
from .study.evaluation import Evaluation
from .study.events import causes_of
from .study.schema import StudySpec
from .study.what_if import WhatIf
from .views.text import Grid, as_html

if TYPE_CHECKING:
    import pandas as pd

    from .risk.cut_sets import CutSets


class Study:
    """Human failure events from their tasks. Evidence names a shared node, or any other as `task.node`.

    It takes the place of the file's answer, and the result says so.

    >>> import cfmnet
    >>> events = cfmnet.load_study("feed-and-bleed").evaluate().events
    >>> print(events["mean"].round(4).to_dict())
    {'feed_and_bleed': 0.0608}
    """

    def __init__(
        self,
        document: Document,
        folder: Path,
        name: str | None,
        given: Mapping[str, Model],
        earlier: "Study | None" = None,
    ) -> None:
        """Use `load_study` to make one."""
        self._document, self._name = document, name
        self._shelf: Shelf = Shelf(folder, given, earlier._shelf if earlier else None)
        self._kept: dict[Hashable, Any] = earlier._kept if earlier else {}
        """Figures that were worked out. An edited study takes over those that still hold."""
        self._opened: dict[str, Opened] = {}
        with document.blamed():
            if document.has("nodes"):
                raise InputError("This is a model, not a study. A study has 'tasks' and 'events'.")
            self._spec = validate(StudySpec, document.data)
            for task_name, task in self._spec.tasks.items():
                with under("tasks", task_name):
                    if opened := self._shelf.open(task):
                        self._opened[task_name] = opened
            self._checked = check_study(self._spec, {task: one.for_task for task, one in self._opened.items()})

    def __repr__(self) -> str:
        return f"<cfmnet.Study {self.title!r}, {len(self._spec.tasks)} tasks, {len(self._spec.events)} events>"

    def _repr_html_(self) -> str:
        gates = self._checked.gates
        rows = [
            [name, f"{gates[name].kind} of {listed(gates[name].members)}", one.text or ""]
            for name, one in self._spec.events.items()
        ]
        return as_html([self.title, Grid(["Event", "Happens with", ""], rows)])

    def __reduce__(self) -> tuple[Any, ...]:
        return Study, (self._document, self._shelf.folder.absolute(), self._name, self._shelf.given)

    @property
    def title(self) -> str:
        """The study's title, or else its file's name."""
        return self._spec.study or Path(self._document.origin).name

    def to_dict(self) -> dict[str, Any]:
        """The keys of the study's file, which `load_study` takes back."""
        return self._spec.plain()

    def evaluate(
        self,
        evidence: Answers = None,
        *,
        event: str | Sequence[str] | None = None,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        open_psa: FilePath | None = None,
        output: FilePath | None = None,
        cut_sets: "Table | None" = None,
        screening: float | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
        skeleton: FilePath | None = None,
    ) -> StudyResult:
        """Every event, or those named, as `cfmnet study` gives them.

        `open_psa` and `output` write them for a risk model. `cut_sets` takes that model's cut sets back.
        """
        for path, endings in ((open_psa, (".xml", ".opsa")), (output, (".csv", ".tsv", ".xlsx")), (skeleton, YAML)):
            if path:
                suffix(path, endings)
        protect([self._name, cut_sets, *self._shelf.files], open_psa, output, skeleton)
        if skeleton and cut_sets is None:
            raise InputError(f"{option('skeleton')} goes with {option('cut_sets')}.", "Give the cut sets, or drop it.")
        if skeleton and os.path.lexists(skeleton):
            raise InputError("the file exists, and may hold your levels.", "Choose another name.", subject=skeleton)
        what_if = WhatIf(self._checked, evidence)
        result = self._result(what_if, self._events(event), samples, seed, cut_sets, screening, hardware, top)
        files = self._exports(result, open_psa, output)
        result = result._writing(files | ({skeleton: Content(result._skeleton())} if skeleton else {}))
        warn(result.warnings)
        return result

    def diagnose(self, event: str | None = None, evidence: Answers = None) -> "pd.DataFrame":
        """`node`, `state`, `prior` and `posterior` given the event, ranked by posterior minus prior."""
        result = self.explain(event, evidence)
        warn(result.warnings)
        return result.causes

    def explain(self, event: str | None = None, evidence: Answers = None, *, all: bool = False) -> Diagnosis:
        """The same table with the event's probability and its notes, as `cfmnet diagnose` gives it."""
        what_if, name = WhatIf(self._checked, evidence), self._one_event(event)
        basis = self._result(what_if, [name], DEFAULT_SAMPLES, 0)
        failures = {*self._spec.tasks, *self._spec.events}
        return Diagnosis._of(causes_of(what_if.study, name), basis.notes, all, failures, basis.warnings)

    def advise(
        self,
        event: str | None = None,
        evidence: Answers = None,
        *,
        samples: int = DEFAULT_SAMPLES,
        seed: int = 0,
        plot: FilePath | None = None,
    ) -> Advice:
        """What to find out next and what to improve, over all tasks of an event."""
        what_if, name = WhatIf(self._checked, evidence), self._one_event(event)
        basis = self._result(what_if, [name], samples, seed)
        advice = advise_on_event(EventAdvice(what_if.study, name), samples, seed, basis.notes, basis.warnings)
        warn(advice.warnings)
        return advice._writing(advice._picture(plot))

    def report(
        self,
        path: FilePath,
        evidence: Answers = None,
        *,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        analyst: str | None = None,
        cut_sets: "Table | None" = None,
        screening: float | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
    ) -> Written:
        """Write the record for a reviewer, as one HTML file."""
        suffix(path, (".html", ".htm"))
        what_if = WhatIf(self._checked, evidence)
        result = self._result(what_if, [], samples, seed, cut_sets, screening, hardware, top)
        arguments = [f"{node}={state}" for node, state in what_if.answers.items()]
        page = self._report(result, [*arguments, *cut_set_flags(cut_sets, screening, hardware, top)], analyst)
        warn(result.warnings)
        return Written(_notes=result.notes, _warnings=result.warnings)._writing({path: Content(page)})

    def save(self, path: FilePath) -> Written:
        """Write the study as YAML. In another folder, its paths still lead to the same files."""
        suffix(path, YAML)
        protect(self._shelf.files, path)
        data, old, new = self.to_dict(), self._shelf.folder, Path(path).resolve().parent
        for task in data["tasks"].values():
            for word in ("model", "assessment"):
                name = task.get(word)
                is_near = name and name not in self._shelf.given and not os.path.isabs(name) and (old / name).is_file()
                if is_near and (old / name).resolve() != (new / name).resolve():
                    task[word] = Path(os.path.relpath((old / name).resolve(), new)).as_posix()
        text = self._document.text if self._document.text and data == self.to_dict() else dump_yaml(data)
        used = [name for name in self._shelf.given if any(one.name == name for one in self._opened.values())]
        warnings = [
            f"The file only names the model {name}. Save that model under this name, beside it." for name in used
        ]
        result = Written(_warnings=warnings)._writing({path: Content(text, made_from=self._document.snapshot)})
        warn(warnings)
        return result

    # Behind the door

    def _result(
        self,
        what_if: WhatIf,
        events: Sequence[str],
        samples: int,
        seed: int,
        cut_sets: "Table | None" = None,
        screening: float | None = None,
        hardware: Sequence[str] = (),
        top: Sequence[str] = (),
    ) -> StudyResult:
        """The events that are named, or else the whole study."""
        if cut_sets is None and (screening is not None or hardware or top):
            word = "screening" if screening is not None else "hardware" if hardware else "top"
            raise InputError(f"{option(word)} goes with {option('cut_sets')}.", "Give the cut sets, or drop it.")
        if screening is not None and not (isinstance(screening, int | float) and 0 < screening <= 1):
            raise InputError(
                f"{option('screening')} is a probability above 0, and not {screening}.", "Give one such as 0.1."
            )
        read = None if cut_sets is None else self._read_cut_sets(cut_sets, name_list(hardware), name_list(top))
        evaluation = Evaluation(what_if.study, samples, seed, self._kept)
        documents = [one.model._document for one in self._opened.values()]
        notes = [*what_if.notes, *(f"{document.origin}: {note}" for document in documents for note in document.notes)]
        with self._document.blamed():
            result = StudyResult._of(self.title, evaluation, events, notes)
            return result._with(requantify(evaluation, read, screening)) if read else result

    def _read_cut_sets(self, source: "Table", hardware: Sequence[str], tops: Sequence[str]) -> "CutSets":
        from .formats.cut_set_file import read_cut_sets
        from .formats.cut_set_names import CutSetNames

        return read_cut_sets(source, CutSetNames([*self._spec.events, *self._spec.combinations], hardware), tops)

    def _exports(
        self, result: StudyResult, open_psa: FilePath | None, table: FilePath | None
    ) -> dict[FilePath, Content]:
        """The files for a risk model, with the warnings on what that model will not know."""
        if not (open_psa or table):
            return {}
        from .formats.hep_export import hep_export
        from .formats.open_psa import basic_events, spelt
        from .risk.ties import dependence_warnings

        spec, evaluation = self._spec, result._evaluation
        rows = {name: (spec.events[name].text or "", event.spread) for name, event in result._events.items()}
        for name in steps("The spread of the combinations", list(result._combinations)):
            text = spec.combinations[name].text or " and ".join(evaluation.study.combinations[name].events)
            rows[name] = text, joint_spread(evaluation, result._combinations[name])
        files = {open_psa: basic_events(rows, spelt([*spec.events, *spec.combinations]))} if open_psa else {}
        files |= {table: hep_export(table, rows, result._combinations)} if table else {}
        ties = dependence_warnings(evaluation.study, result._events)
        return {path: content._replace(warnings=(*ties, *content.warnings)) for path, content in files.items()}

    def _report(self, result: StudyResult, arguments: Sequence[str], analyst: str | None = None) -> str:
        from .views.report import Provenance
        from .views.study_report import study_report

        evaluation = result._evaluation
        hashes = [("Study's SHA-256", text_digest(self._document.text or dump_yaml(self.to_dict())))]
        hashes += dict.fromkeys((one.model.title, one.model._digest) for one in self._opened.values())
        hashes += [(path.name, snapshot.digest.hex()) for path, snapshot in self._shelf.assessments.items()]
        command = ["study", self._name or "SAVED-STUDY.yaml", *arguments]
        analysts = dict.fromkeys(filter(None, [analyst, *(event.analyst for event in self._spec.events.values())]))
        provenance = Provenance(command, evaluation.samples, evaluation.seed, hashes, listed(analysts))
        subjects = {task: one.model._subject for task, one in self._opened.items()}
        return study_report(
            self.title, evaluation, subjects, result._cut_sets, result.notes, result.warnings, provenance
        )

    def _events(self, names: object) -> list[str]:
        """The events that a user names."""
        known = Names(list(self._spec.events), "an event of the study")
        return list(dict.fromkeys(map(known.name, name_list(names))))

    def _one_event(self, name: object) -> str:
        chosen = self._events(name) or list(self._spec.events)
        if len(chosen) != 1:
            fault = f"several events. Pick one with {option('event')}: {listed(chosen)}" if chosen else "no events yet"
            raise InputError(f"The study has {fault}.")
        return chosen[0]


def cut_set_flags(
    cut_sets: "Table | None" = None,
    screening: float | None = None,
    hardware: Sequence[str] = (),
    top: Sequence[str] = (),
) -> list[str]:
    """These arguments as a command would give them."""
    given = {
        "--cut-sets": cut_sets if isinstance(cut_sets, str | os.PathLike | None) else "SAVED-CUT-SETS.csv",
        "--screening": screening,
        "--hardware": ",".join(name_list(hardware)),
        "--top": ",".join(name_list(top)),
    }
    return [str(word) for flag, value in given.items() if value for word in (flag, value)]


def load_study(study: FilePath | Mapping[str, Any], *, models: Mapping[str, Model] | None = None) -> Study:
    """A bundled study by name, a file, or the keys of a study file as a dict.

    `models` gives models that are in no file, under the names by which the tasks call them.
    """
    if not isinstance(given := models or {}, Mapping) or not all(isinstance(one, Model) for one in given.values()):
        raise InputError("Give the models as a mapping from each name to a cfmnet.Model.")
    if isinstance(study, Mapping):
        return Study(Document(plain_data(study), "the study"), Path(), None, given)
    path, origin = locate(study, "study")
    return Study(read_document(path, origin), path.parent, os.fspath(study), given)
