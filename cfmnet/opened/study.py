"""A study that has been read and checked, with the figures that have been worked out for it."""

import os
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError, under
from ..core.limits import STUDY_SAMPLES
from ..core.names import Names, listed, name_list
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.validation import validate
from ..core.wording import option
from ..formats.files import FilePath, text_digest
from ..formats.model_writer import Content
from ..formats.yaml_reader import Document
from ..formats.yaml_writer import dump_yaml
from ..results.events import StudyResult
from ..risk.cut_sets import CutSets, requantify
from ..risk.joint_heps import joint_spread
from ..study.checked import check_study
from ..study.evaluation import Evaluation
from ..study.schema import StudySpec
from ..study.what_if import WhatIf
from .arguments import GivenEvidence, UserTable
from .model import OpenModel
from .shelf import Shelf, UsedModel


class GivenCutSets(NamedTuple):
    """A risk model's cut sets, with the options for reading them."""

    source: UserTable
    screening: float | None
    hardware: Sequence[str]
    top: Sequence[str]

    @property
    def flags(self) -> list[str]:
        """As a command would give them."""
        given = {
            "--cut-sets": self.source if isinstance(self.source, str | os.PathLike) else "SAVED-CUT-SETS.csv",
            "--screening": self.screening,
            "--hardware": ",".join(self.hardware),
            "--top": ",".join(self.top),
        }
        return [str(word) for flag, value in given.items() if value for word in (flag, value)]


def given_cut_sets(
    source: "UserTable | None", screening: float | None, hardware: Sequence[str], top: Sequence[str]
) -> GivenCutSets | None:
    """A user's arguments, checked."""
    if source is None:
        if screening is not None or hardware or top:
            word = "screening" if screening is not None else "hardware" if hardware else "top"
            raise InputError(f"{option(word)} goes with {option('cut_sets')}.", "Give the cut sets, or drop it.")
        return None
    if screening is not None and not (isinstance(screening, int | float) and 0 < screening <= 1):
        raise InputError(
            f"{option('screening')} is a probability above 0, and not {screening}.", "Give one such as 0.1."
        )
    return GivenCutSets(source, screening, name_list(hardware), name_list(top))


class OpenStudy:
    """It never changes. An edited study is a new one, which takes over the `earlier` one's models and figures."""

    def __init__(
        self,
        document: Document,
        folder: Path,
        name: str | None,
        given: Mapping[str, OpenModel],
        earlier: "OpenStudy | None" = None,
    ) -> None:
        """Paths start from `folder`. `given` has the models that are in no file."""
        self.document = document
        self.name = name
        """How a command would name this study; None for one that is in no file."""
        self.shelf: Shelf = Shelf(folder, given, earlier.shelf if earlier else None)
        self.models: dict[str, UsedModel] = {}
        """For each task that has one."""
        self._kept: dict[Hashable, Any] = earlier._kept if earlier else {}
        with document.blamed():
            if document.has("nodes"):
                raise InputError("This is a model, not a study. A study has 'tasks' and 'events'.")
            self.spec = validate(StudySpec, document.data)
            for task_name, task in self.spec.tasks.items():
                with under("tasks", task_name):
                    if used := self.shelf.open(task):
                        self.models[task_name] = used
            self.checked = check_study(self.spec, {task: used.for_task for task, used in self.models.items()})

    @property
    def title(self) -> str:
        """The study's title, or else its file's name."""
        return self.spec.study or Path(self.document.origin).name

    def is_current(self) -> bool:
        """Whether its file, and each file that it names, still holds the same."""
        snapshot = self.document.snapshot
        return (snapshot is None or snapshot.is_there()) and self.shelf.is_current()

    def events(self, names: object) -> list[str]:
        """The events that a user names."""
        known = Names(list(self.spec.events), "an event of the study")
        return list(dict.fromkeys(map(known.name, name_list(names))))

    def one_event(self, name: object) -> str:
        """The event that a user names, or else the study's only one."""
        chosen = self.events(name) or list(self.spec.events)
        if not chosen:
            raise InputError("The study has no events yet.")
        if len(chosen) > 1:
            raise InputError("The study has several events.", f"Pick one with {option('event')}: {listed(chosen)}.")
        return chosen[0]

    def what_if(self, evidence: GivenEvidence = None) -> WhatIf:
        """The study with a user's answers in place of the file's."""
        return WhatIf(self.checked, evidence)

    def evaluation(self, what_if: WhatIf | None = None, samples: int = STUDY_SAMPLES, seed: int = 0) -> Evaluation:
        """Gives single figures, also of a study that is not finished."""
        return Evaluation(what_if.study if what_if else self.checked, samples, seed, self._kept)

    def result(
        self,
        what_if: WhatIf,
        events: Sequence[str] = (),
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
        cut_sets: GivenCutSets | None = None,
    ) -> StudyResult:
        """The events that are named, or else the whole study."""
        read = self.read_cut_sets(cut_sets) if cut_sets else None
        evaluation = self.evaluation(what_if, samples, seed)
        documents = [used.model.document for used in self.models.values()]
        notes = [*what_if.notes, *(note.about(document.origin) for document in documents for note in document.notes)]
        with self.document.blamed():
            result = StudyResult._of(self.title, evaluation, events, notes)
            return result._with(requantify(evaluation, read, cut_sets.screening)) if read and cut_sets else result

    def read_cut_sets(self, given: GivenCutSets) -> CutSets:
        """By the names of the study's events and combinations."""
        from ..formats.cut_set_file import read_cut_sets
        from ..formats.cut_set_names import CutSetNames

        names = CutSetNames([*self.spec.events, *self.spec.combinations], given.hardware)
        return read_cut_sets(given.source, names, given.top)

    def exports(
        self, result: StudyResult, open_psa: FilePath | None = None, table: FilePath | None = None
    ) -> dict[FilePath, Content]:
        """The files for a risk model, with the warnings on what that model will not know."""
        if not (open_psa or table):
            return {}
        from ..formats.hep_export import hep_export
        from ..formats.open_psa import basic_events, spelt
        from ..risk.ties import dependence_warnings

        spec, evaluation = self.spec, result._evaluation
        rows = {name: (spec.events[name].text or "", event.spread) for name, event in result._events.items()}
        for name in steps("The spread of the combinations", list(result._combinations)):
            text = spec.combinations[name].text or " and ".join(evaluation.study.combinations[name].events)
            rows[name] = text, joint_spread(evaluation, result._combinations[name])
        files = {open_psa: basic_events(rows, spelt([*spec.events, *spec.combinations]))} if open_psa else {}
        files |= {table: hep_export(table, rows, result._combinations)} if table else {}
        ties = dependence_warnings(evaluation.study, result._events)
        return {path: content._replace(warnings=(*ties, *content.warnings)) for path, content in files.items()}

    def report(
        self, result: StudyResult, what_if: WhatIf, cut_sets: GivenCutSets | None = None, analyst: str | None = None
    ) -> str:
        """The page for the whole study's result. It names the command that gives it again."""
        from ..results.study_record import study_record
        from ..views.report import Provenance
        from ..views.study_report import study_report

        hashes = [("Study's SHA-256", text_digest(self.document.text or dump_yaml(self.spec.plain())))]
        hashes += dict.fromkeys((used.model.title, used.model.digest) for used in self.models.values())
        hashes += [(path.name, snapshot.digest.hex()) for path, snapshot in self.shelf.assessments.items()]
        answers = [f"{node}={state}" for node, state in what_if.answers.items()]
        command = ["study", self.name or "SAVED-STUDY.yaml", *answers, *(cut_sets.flags if cut_sets else ())]
        analysts = dict.fromkeys(filter(None, [analyst, *(event.analyst for event in self.spec.events.values())]))
        provenance = Provenance(command, result._evaluation.samples, result._evaluation.seed, hashes, listed(analysts))
        subjects = {task: used.model.subject for task, used in self.models.items()}
        return study_report(study_record(result, subjects), provenance)

    def content(self, path: FilePath) -> Content:
        """The study as YAML, with paths that lead from this file's folder to the same files."""
        data, old, new = self.spec.plain(), self.shelf.folder, Path(path).resolve().parent
        for task in data["tasks"].values():
            for word in ("model", "assessment"):
                name = task.get(word)
                is_near = name and name not in self.shelf.given and not os.path.isabs(name) and (old / name).is_file()
                if is_near and (old / name).resolve() != (new / name).resolve():
                    task[word] = Path(os.path.relpath((old / name).resolve(), new)).as_posix()
        text = self.document.text if self.document.text and data == self.spec.plain() else dump_yaml(data)
        named = {used.name for used in self.models.values()}
        warnings = tuple(
            Note(Topic.EXPORT, f"The file only names the model {name}.", "Save that model under this name, beside it.")
            for name in self.shelf.given
            if name in named
        )
        return Content(text, warnings=warnings, made_from=self.document.snapshot)
