"""The models that the worksheet serves: those that it was started with, and any bundled one that is asked for."""

import shlex
from collections import Counter
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath

from werkzeug.exceptions import NotFound
from werkzeug.utils import secure_filename

from ..core import names
from ..core.errors import at
from ..formats.bundled import bundled
from ..formats.model_file import read_document
from ..opened.model import OpenModel, open_document


class ServedModels:
    """Each has a key, which is its address. No request can name a file to be read."""

    def __init__(self, models: Iterable[OpenModel]) -> None:
        self._models: dict[str, OpenModel] = {}
        for model in models:
            stem = secure_filename(Path(model.name or "model").stem) or "model"
            self._models[stem if stem not in self._models else f"{stem}-{len(self._models) + 1}"] = model
        self.first_key = next(iter(self._models))

    def last_read(self, key: str) -> OpenModel:
        """The model as it was when its file could last be read."""
        if key not in self._models:
            if key not in bundled("model"):
                raise NotFound(
                    "This server was not started with such a model. Your drafts are under Drafts on its first page."
                )
            self._models[key] = open_document(read_document(bundled("model")[key], key), key)
        return self._models[key]

    def current(self, key: str) -> OpenModel:
        """A model that came straight from a file is read again if that file has changed."""
        model = self.last_read(key)
        if model.name and (snapshot := model.document.snapshot) and not model.is_current():
            target = names.answer_pair(model.typed_target) if model.typed_target else None
            model = open_document(read_document(snapshot.path, model.document.origin), model.name, target)
            check_has_hep(model)
            self._models[key] = model
        return model

    def titles(self) -> dict[str, str]:
        """By key. Models with one title are told apart by their files."""
        times = Counter(model.title for model in self._models.values())
        titles = {}
        for key, model in self._models.items():
            name = " ".join(filter(None, [model.name or key, model.typed_target]))
            titles[key] = model.title if times[model.title] == 1 else f"{model.title} ({name})"
        return titles

    def naming(self, key: str) -> dict[str, str]:
        """The keys by which an assessment names this model."""
        model = self.last_read(key)
        keys = {"model": model.name or f"{key}.yaml", "model_hash": model.digest}
        return keys | ({"target": model.typed_target} if model.typed_target else {})

    def key_for(self, name: str, model_hash: str | None, target: str | None, preferred: str | None = None) -> str:
        """The model that an assessment or a draft was made for, known by its file's name or else by its hash."""

        def likeness(key: str) -> tuple[bool, bool, bool, bool]:
            model, own_name = self._models[key], self.naming(key)["model"]
            has_hash = model_hash in (model.digest, *model.earlier_digests)
            return _file_name(own_name) == _file_name(name), has_hash, own_name == name, key == preferred

        alike = sorted((key for key in self._models if any(likeness(key)[:2])), key=likeness, reverse=True)
        for key in alike:
            if names.key(self._models[key].typed_target) == names.key(target or ""):
                return key
        if not target:
            unserved = [key for key in bundled("model") if key not in self._models]
            # The failure may have been named only to the server, as for a network from another tool.
            if others := [key for key in unserved if names.key(key) == names.key(name)] + alike:
                return others[0]
        command = shlex.join(["cfmnet", "serve", name, *(["--target", target] if target else [])])
        failure = f" with the failure {target}" if target else ""
        raise NotFound(
            f"It is for the model {name}{failure}, which this server was not started with. "
            f"Stop the server, run “{command}”, and open it there."
        )


def check_has_hep(model: OpenModel) -> None:
    """Refuse a model that has no HEP to show."""
    with at(model.name or model.title):
        _ = model.posterior.failure


def _file_name(name: str) -> str:
    """An assessment may come from a computer with either kind of slash."""
    return names.key(PureWindowsPath(name).name)
