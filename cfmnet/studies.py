"""`Study`: the one front door to human failure events and their tasks."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .core.errors import InputError, under
from .core.limits import DEFAULT_SAMPLES, STUDY_SAMPLES
from .core.names import Names, answer_pair, as_typed, listed, name_list
from .core.validation import plain_data, validate
from .core.wording import option, warn
from .formats.bundled import locate
from .formats.files import FilePath, suffix, text_digest
from .formats.model_file import YAML, read_document
from .formats.model_writer import Content
from .formats.yaml_reader import Document
from .formats.yaml_writer import dump_yaml
from .inference.queries import read_evidence
from .model import Answers, Model
from .results.causes import Diagnosis
from .results.events import StudyResult
from .results.result import Written
from .study import events
from .study.network import StudyNetwork, answered, build_study, require_answers
from .study.schema import StudySpec, Task
from .views.text import Grid, as_html

if TYPE_CHECKING:
    import pandas as pd


class Study:
    """Human failure events from their tasks. Evidence names a shared node, or any other as `task.node`.

    >>> import cfmnet
    >>> events = cfmnet.load_study("feed-and-bleed").evaluate().events
    >>> print(events["mean"].round(4).to_dict())
    {'feed_and_bleed': 0.0608}
    """

    def __init__(self, document: Document, folder: Path, name: str | None, given: Mapping[str, Model]) -> None:
        """Use `load_study` to make one."""
        self._document, self._folder, self._name, self._given = document, folder, name, given
        self._models: dict[str, Model] = {}
        """The model of each task that has one."""
        self._opened: dict[tuple[object, str | None], Model] = {}
        with document.blamed():
            if document.has("nodes"):
                raise InputError("This is a model, not a study. A study has 'tasks' and 'events'.")
            self._spec = validate(StudySpec, document.data)
            for task_name, task in self._spec.tasks.items():
                with under("tasks", task_name, "model"):
                    if task.model is not None:
                        self._models[task_name] = self._model_of(task.model, task)
            self._network = build_study(self._spec, {task: model._posterior for task, model in self._models.items()})

    def _model_of(self, name: str, task: Task) -> Model:
        """Each file is read once, so that its tasks share its parameters."""
        path, origin = (None, name) if name in self._given else locate(name, "model", folder=self._folder)
        file = path.resolve() if path else name
        if (file, None) not in self._opened:
            self._opened[file, None] = Model(read_document(path, origin)) if path else self._given[name]
        if task.target and (file, task.target) not in self._opened:
            self._opened[file, task.target] = self._opened[file, None].with_target(*answer_pair(task.target))
        model = self._opened[file, task.target]
        if model.target is None:
            raise InputError(f"{name} names no target. Give this task 'target: node=state'.")
        return model

    def __repr__(self) -> str:
        return f"<cfmnet.Study {self.title!r}, {len(self._spec.tasks)} tasks, {len(self._spec.events)} events>"

    def _repr_html_(self) -> str:
        gates = self._network.gates
        rows = [
            [name, f"{gates[name][0]} of {listed(gates[name][1])}", one.text or ""]
            for name, one in self._spec.events.items()
        ]
        return as_html([self.title, Grid(["Event", "Happens with", ""], rows)])

    def __reduce__(self) -> tuple[Any, ...]:
        return Study, (self._document, self._folder.absolute(), self._name, self._given)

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
    ) -> StudyResult:
        """Every event, or those named, as `cfmnet study` gives them. `open_psa` writes them for a fault tree."""
        if open_psa:
            suffix(open_psa, (".xml", ".opsa"))
        study, names = self._answered(evidence), self._events(event)
        results = events.evaluate(study, samples, seed)
        result = StudyResult(
            notes=[*self._notes, *results.notes],
            _title=self.title,
            _events={name: results.events[name] for name in names},
            _tasks=results.tasks,
        )
        if not open_psa:
            return result
        from .formats.open_psa import basic_events

        text, spelt = basic_events(
            {name: (self._spec.events[name].text or name, results.events[name].spread) for name in names}
        )
        renamed = tuple(
            f"Open-PSA cannot spell {name}, which is {new} there." for name, new in spelt.items() if new != name
        )
        result = result._writing({open_psa: Content(text, renamed, tuple(events.dependence_warnings(study, names)))})
        warn(result.warnings)
        return result

    def diagnose(self, event: str | None = None, evidence: Answers = None) -> "pd.DataFrame":
        """`node`, `state`, `prior` and `posterior` given the event, ranked by posterior minus prior."""
        result = self.explain(event, evidence)
        warn(result.warnings)
        return result.causes

    def explain(self, event: str | None = None, evidence: Answers = None, *, all: bool = False) -> Diagnosis:
        """The same table with the event's probability and its notes, as `cfmnet diagnose` gives it."""
        study = self._answered(evidence)
        if len(chosen := self._events(event)) > 1:
            raise InputError(f"The study has several events. Pick one with {option('event')}: {listed(chosen)}.")
        results = events.evaluate(study, DEFAULT_SAMPLES, 0)
        return Diagnosis._of(events.causes_of(study, results, chosen[0]), [*self._notes, *results.notes], all)

    def report(
        self, path: FilePath, evidence: Answers = None, *, samples: int = STUDY_SAMPLES, seed: int = 0
    ) -> Written:
        """Write the record for a reviewer, as one HTML file."""
        from .views.report import Provenance, study_report

        suffix(path, (".html", ".htm"))
        network = self._network.network
        more = network.spell(read_evidence(network, evidence))
        arguments = [
            "study",
            self._name or "SAVED-STUDY.yaml",
            *(f"{node}={as_typed(state)}" for node, state in more.items()),
        ]
        hashes = [("Study's SHA-256", text_digest(self._document.text or dump_yaml(self.to_dict())))]
        hashes += dict.fromkeys((model.title, model._digest) for model in self._models.values())
        subjects = {task: model._subject for task, model in self._models.items()}
        provenance = Provenance(arguments, samples, seed, hashes)
        page, notes = study_report(self.title, self._answered(more), subjects, self._notes, provenance)
        return Written(notes=notes)._writing({path: Content(page)})

    def save(self, path: FilePath) -> Written:
        """Write the study as YAML. In another folder, its paths to model files still lead to the same files."""
        suffix(path, YAML)
        data, folder = self.to_dict(), Path(path).resolve().parent
        for task in data["tasks"].values():
            if (name := task.get("model")) and name not in self._given and not os.path.isabs(name):
                file = locate(name, "model", folder=self._folder)[0].resolve()
                if (self._folder / name).is_file() and file != (folder / name).resolve():
                    task["model"] = Path(os.path.relpath(file, folder)).as_posix()
        text = self._document.text if self._document.text and data == self.to_dict() else dump_yaml(data)
        used = [name for name in self._given if any(task.model == name for task in self._spec.tasks.values())]
        warnings = [
            f"The file only names the model {name}. Save that model under this name, beside it." for name in used
        ]
        result = Written(warnings=warnings)._writing({path: Content(text)})
        warn(warnings)
        return result

    @property
    def _notes(self) -> list[str]:
        """What the readers said of the models' files."""
        documents = [model._document for model in self._models.values()]
        return list(dict.fromkeys(f"{document.origin}: {note}" for document in documents for note in document.notes))

    def _answered(self, evidence: Answers) -> StudyNetwork:
        study = answered(self._network, read_evidence(self._network.network, evidence))
        with self._document.blamed():
            require_answers(study)
        return study

    def _events(self, names: object) -> list[str]:
        """The events that a user names, or else all."""
        known = Names(list(self._spec.events), "an event of the study")
        return list(dict.fromkeys(map(known.name, name_list(names)))) or list(known.names)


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
