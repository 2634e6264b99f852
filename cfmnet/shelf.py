"""The models and assessments that a study's tasks name."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from .core.errors import InputError, under
from .core.names import answer_pair
from .core.schema import Entry
from .formats.assessment import assessment_spec, read_assessment
from .formats.bundled import locate
from .formats.files import Snapshot
from .formats.model_file import read_document
from .model import Model
from .study.schema import TaskSpec
from .study.tasks import TaskModel


class Opened(NamedTuple):
    """What one task uses."""

    name: str
    model: Model
    saved: Mapping[str, Entry]
    """The answers in its assessment."""

    @property
    def for_task(self) -> TaskModel:
        """What the study's arithmetic needs of it."""
        return TaskModel(self.name, self.model._compiled.spec, self.model._engine, self.saved)


class Shelf:
    """Each file is read once, so that its tasks share its parameters.

    The models of an `earlier` shelf are taken over, unless their files have changed.
    """

    def __init__(self, folder: Path, given: Mapping[str, Model], earlier: "Shelf | None" = None) -> None:
        self.folder, self.given = folder, given
        self.assessments: dict[Path, Snapshot] = {}
        self._files: dict[tuple[Path, str], Path | str] = {}
        self._models: dict[Path | str, dict[str | None, Model]] = {name: {None: one} for name, one in given.items()}
        """By file, and then by the target that is asked about."""
        if earlier:
            self._models |= {file: own for file, own in earlier._models.items() if _is_current(own[None])}

    def open(self, task: TaskSpec) -> Opened | None:
        """The model of a task that has one."""
        if task.assessment:
            with under("assessment"):
                return self._assessed(task, self.folder / task.assessment)
        with under("model"):
            return Opened(task.model, self.model(task.model, task.target), {}) if task.model else None

    def model(self, name: str, target: str | None, folder: Path | None = None) -> Model:
        """A bundled model, one that was given, or the file at a path from the folder."""
        place = folder or self.folder, name
        if place not in self._files and name not in self.given:
            path, origin = locate(name, "model", folder=place[0])
            self._files[place] = path.resolve()
            if path.resolve() not in self._models:
                self._models[path.resolve()] = {None: Model(read_document(path, origin))}
        by_target = self._models[self._files.get(place, name)]
        if target and target not in by_target:
            by_target[target] = by_target[None].with_target(*answer_pair(target))
        if by_target[target].target is None:
            raise InputError(f"{name} names no target. Give this task 'target: node=state'.")
        return by_target[target]

    @property
    def files(self) -> list[Path]:
        """Those that were read."""
        return [*(file for file in self._files.values() if isinstance(file, Path)), *self.assessments]

    def is_current(self) -> bool:
        """Whether every file is still as it was read."""
        models = (self._models[file][None] for file in set(self._files.values()))
        return all(map(_is_current, models)) and all(map(_is_there, self.assessments.values()))

    def _assessed(self, task: TaskSpec, path: Path) -> Opened:
        if not path.is_file():
            raise InputError(f"There is no assessment {path}. Check the path, which starts from the study's folder.")
        document = read_document(path, str(path))
        spec = assessment_spec(document)
        with document.blamed(), under("model"):
            name, folder = (task.model, self.folder) if task.model else (spec.model, path.parent)
            model = self.model(name, task.target or spec.target, folder)
        if spec.model_hash not in (None, model._digest):
            raise InputError(
                f"The assessment {path} is outdated: it was saved with another model, or another version of {name}. "
                "Load it in the worksheet, check its answers, and save it again."
            )
        read_assessment(document, model._posterior, model._digest)
        if document.snapshot:
            self.assessments[path.resolve()] = document.snapshot
        return Opened(name, model, spec.answers)


def _is_current(model: Model) -> bool:
    return model._document.snapshot is None or _is_there(model._document.snapshot)


def _is_there(snapshot: Snapshot) -> bool:
    return snapshot.path.is_file() and snapshot.is_current()
