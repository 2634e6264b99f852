"""The models and assessments that a study's tasks name."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError, under
from ..core.names import answer_pair
from ..core.schema import Entry
from ..formats.assessment import assessment_spec
from ..formats.bundled import locate
from ..formats.files import Snapshot
from ..formats.model_file import read_document
from ..study.schema import TaskSpec
from ..study.task_types.task_type import TaskModel
from .model import OpenModel


class UsedModel(NamedTuple):
    """The model that one task uses."""

    name: str
    folder: Path
    """Where the name starts from, if it is a path."""
    model: OpenModel
    saved: Mapping[str, Entry]
    """The answers in its assessment."""

    @property
    def for_task(self) -> TaskModel:
        """What the study's arithmetic needs of it."""
        compiled = self.model.compiled
        return TaskModel(self.name, compiled.spec, self.model.engine, self.saved, compiled.causes)


class Shelf:
    """Each file is read once, so that its tasks share its parameters.

    The models of an `earlier` shelf are taken over, unless their files have changed.
    """

    def __init__(self, folder: Path, given: Mapping[str, OpenModel], earlier: "Shelf | None" = None) -> None:
        self.folder, self.given = folder, given
        self.assessments: dict[Path, Snapshot] = {}
        self._files: dict[tuple[Path, str], Path | str] = {}
        self._models: dict[Path | str, dict[str | None, OpenModel]] = {
            name: {None: model} for name, model in given.items()
        }
        """By file, and then by the target that is asked about."""
        self._used: dict[tuple[str, str | None], UsedModel] = {}
        self._earlier = earlier._models if earlier else {}

    def open(self, task: TaskSpec) -> UsedModel | None:
        """The model of a task that has one."""
        if task.assessment:
            with under("assessment"):
                return self._assessed(task, self.folder / task.assessment)
        if task.model and (task.model, task.target) not in self._used:
            with under("model"):
                model = self.model(task.model, task.target)
            self._used[task.model, task.target] = UsedModel(task.model, self.folder, model, {})
        return self._used[task.model, task.target] if task.model else None

    def model(self, name: str, target: str | None, folder: Path | None = None) -> OpenModel:
        """The model with a target: its own, or the one that the task names."""
        by_target = self._by_target(name, folder or self.folder)
        if target and target not in by_target:
            by_target[target] = by_target[None].with_target(*answer_pair(target))
        if by_target[target].compiled.network.target is None:
            raise InputError(f"{name} names no target.", "Give this task 'target: node=state'.")
        return by_target[target]

    def as_written(self, name: str) -> OpenModel:
        """The model, whether or not it has a target."""
        return self._by_target(name, self.folder)[None]

    def name_from_study(self, used: UsedModel) -> str:
        """What a task would call a model that its assessment names from another folder."""
        path = used.folder / used.name
        return Path(os.path.relpath(path, self.folder)).as_posix() if path.is_file() else used.name

    def _by_target(self, name: str, folder: Path) -> dict[str | None, OpenModel]:
        """Of a bundled model, one that was given, or the file at a path from the folder."""
        if (folder, name) not in self._files and name not in self.given:
            path, origin = locate(name, "model", folder=folder)
            if (file := path.resolve()) not in self._models:
                is_kept = file in self._earlier and self._earlier[file][None].is_current()
                self._models[file] = self._earlier[file] if is_kept else {None: OpenModel(read_document(path, origin))}
            self._files[folder, name] = file
        return self._models[self._files.get((folder, name), name)]

    @property
    def files(self) -> list[Path]:
        """Those that were read."""
        return [*(file for file in self._files.values() if isinstance(file, Path)), *self.assessments]

    def is_current(self) -> bool:
        """Whether every file is still as it was read."""
        models = (self._models[file][None] for file in set(self._files.values()))
        return all(model.is_current() for model in models) and all(map(Snapshot.is_there, self.assessments.values()))

    def _assessed(self, task: TaskSpec, path: Path) -> UsedModel:
        if not path.is_file():
            raise InputError(f"There is no assessment {path}.", "Check the path, which starts from the study's folder.")
        document = read_document(path, str(path))
        spec = assessment_spec(document)
        with document.blamed(), under("model"):
            name, folder = (task.model, self.folder) if task.model else (spec.model, path.parent)
            model = self.model(name, task.target or spec.target, folder)
        if spec.model_hash not in (None, model.digest, *model.earlier_digests):
            raise InputError(
                f"The assessment {path} is outdated: it was saved with another model, or another version of {name}.",
                "Load it in the worksheet, confirm its answers, and save it again.",
            )
        model.read_assessment(document)
        if document.snapshot:
            self.assessments[path.resolve()] = document.snapshot
        return UsedModel(name, folder, model, spec.answers)
