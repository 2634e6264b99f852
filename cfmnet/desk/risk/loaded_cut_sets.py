"""Cut sets that an analyst loads are attached to the study, which fixes their held values."""

import contextvars
import itertools
import math
import threading
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...core.errors import InputError, at
from ...core.figures import figure
from ...core.names import listed
from ...core.notes import Note, Topic
from ...core.progress import told_to
from ...core.wording import on_a_form
from ...formats.cut_set_cache import file_digest
from ...opened.risk_model import GivenCutSets, OpenRiskModel
from ...opened.study import OpenStudy
from ...results.result import attempt
from ...study.evaluation import Evaluation
from ...study.schema import RiskModel
from ..figures import as_probability
from ..study_data import Data
from ..study_file import StudyFile
from . import neighbours
from .exported_means import held_as_exported

BOXES = {
    "screening": "Screening value",
    "held": "File of basic events",
    "hardware": "Hardware named like events",
    "top": "Top events",
}
OTHERWISE = "Without either"
KEPT, MEANS = "kept", "means"
"""The choices under `OTHERWISE`: the values that are held so far, or the present means. Any other names an export."""
_OF_THE_FILES = ("cut_sets", "held", "sha256", "hardware", "top")


def attached_files(study: OpenStudy) -> list[str]:
    """As the study's file names them."""
    files = study.spec.risk_model.cut_sets if study.spec.risk_model else []
    return [files] if isinstance(files, str) else files


class Loading:
    """The files are read in a thread, so that the desk can say how far it is.

    If they cannot be attached, no copy stays, and the cut sets that were attached stay so.
    """

    def __init__(self, file: StudyFile, uploads: neighbours.Uploads, form: Mapping[str, Any]) -> None:
        """`form` has the boxes' texts, the keys of the uploads `file` and `held`, and the names of files `beside`."""
        self._file, self._form, self._folder, self._copies = file, form, file.path.parent, list[Path]()
        self._failure: Exception | None = None
        self.progress = "Reading the cut sets…"
        with neighbours.removed_on_failure(self._copies), on_a_form(BOXES):
            self._keys = self._chosen_keys(uploads)
            reading = partial(self._read, self._risk_model(self._keys))
            self._thread = threading.Thread(target=contextvars.copy_context().run, args=[reading], daemon=True)
        self._thread.start()

    def is_read(self, seconds: float | None) -> bool:
        """Waits that long at most."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def attach(self) -> list[str | Note]:
        """Write the files into the study as it is by now, and say at which values they are taken to hold its events."""
        file, names = self._file, listed(Path(name).name for name in self._keys["cut_sets"])
        with neighbours.removed_on_failure(self._copies), on_a_form(BOXES):
            if self._failure:
                raise self._failure
            file.require_readable()
            risk_model, evaluation = self._risk_model(self._keys), file.study.evaluation()
            if "held" not in self._keys and self._form.get("otherwise") != MEANS:
                self._refuse_doubt(risk_model, evaluation)
            notes, data = risk_model.requantified(evaluation, evaluation, attaching=True).notes, file.draft()
            settings = {
                word: given for word, given in (data.get("risk_model") or {}).items() if word not in _OF_THE_FILES
            }
            data = risk_model.attached(data | {"risk_model": self._keys | settings}, evaluation)
            is_as_before = data == file.data
            file.change(data, f"loading {names}")
        for copy in self._copies:  # A file of basic events has given its figures, unless the study names it.
            if copy.name not in data["risk_model"]["sha256"]:
                copy.unlink(missing_ok=True)
        if is_as_before:
            return [
                f"{names} beside the study is as it was, and so are the held values.",
                "If a newer file lies elsewhere, choose it and load again.",
            ]
        return [f"Loaded {names}.", *(note for note in notes if note.topic is Topic.CUT_SETS)]

    def _read(self, risk_model: OpenRiskModel) -> None:
        try:
            with neighbours.removed_on_failure(self._copies), told_to(partial(setattr, self, "progress")):
                risk_model.cut_sets  # noqa: B018  # Their sums are kept.
        except Exception as error:
            self._failure = error

    def _chosen_keys(self, uploads: neighbours.Uploads) -> Data:
        """The keys of the study's `risk_model` that the form gives, before any file is read."""
        form, attached = self._form, attached_files(self._file.study)
        arrived = [path.name for path in uploads.keep([*form.get("file", []), *form.get("held", [])], self._copies)]
        sent = arrived[: len(form.get("file", []))]
        # SAPHIRE's cut sets come with their basic events, so both may be chosen at once.
        files = [name for name in sent if neighbours.ending(name) not in (".bei", ".bed")]
        lists = [name for name in arrived if name not in files and neighbours.ending(name) != ".bed"]
        files += [name if name in attached else self._beside(name) for name in form.get("beside", [])]
        lists += [self._beside(name) for name in filter(None, [form.get("held_beside")])]
        if not (files := list(dict.fromkeys(files or ([] if sent else attached)))):
            raise InputError("Choose a file of cut sets.")
        keys: Data = {"cut_sets": files}
        keys |= {word: [*filter(None, map(str.strip, form.get(word, "").split(",")))] for word in ("hardware", "top")}
        return keys | ({"held": held} if (held := self._held(files, list(dict.fromkeys(lists)))) else {})

    def _beside(self, name: str) -> str:
        return neighbours.chosen(self._folder, name).name

    def _held(self, files: list[str], lists: list[str]) -> Any:
        """None leaves it to the files, and else to the present means."""
        screening, otherwise = self._form.get("screening", "").strip(), self._form.get("otherwise")
        if len(lists) + bool(screening) > 1:
            sources = [*(["The screening value"] if screening else []), *lists]
            raise InputError(f"{' and '.join(sources)} each say at which values the events are held.", "Keep one.")
        if screening:
            with at(BOXES["screening"]):
                if not 0 < float(screening := as_probability(screening)) <= 1:
                    raise InputError("Give a probability above 0, such as 0.1.")
            return screening
        if lists:
            return f"./{lists[0]}"  # So that 2024.csv is not read as a number.
        if otherwise == MEANS:
            return None
        if otherwise == KEPT:
            return (self._file.data.get("risk_model") or {}).get("held")
        if not otherwise:
            return self._held_when_last_loaded(files)
        if not (export := next((export for export in self._file.history.exports() if export.name == otherwise), None)):
            raise InputError("The history no longer has that export.", f"Give its file as “{BOXES['held']}”.")
        return held_as_exported(self._file, export)

    def _held_when_last_loaded(self, files: list[str]) -> Any:
        """The same cut sets hold the events at the same values, whatever has been done to the study since."""
        digests = {file_digest(path) for name in files if (path := self._folder / name).is_file()}
        history = self._file.history
        texts = (history.version(step.after) for step in reversed(history.steps()) if step.is_readable)
        naming = (text for text in texts if text and any(digest in text for digest in digests))
        for data in itertools.chain([self._file.data], (self._file.parsed(text).data for text in naming)):
            keys = data.get("risk_model") or {}
            hashes, named = keys.get("sha256") or {}, keys.get("cut_sets")
            if digests.intersection(hashes.values()) or (not hashes and named in (files, *files)):
                return keys.get("held")
        return None

    def _risk_model(self, keys: Data) -> OpenRiskModel:
        """The study's, if it had these keys."""
        study = self._file.study
        spec = study.spec.model_copy(update={"risk_model": RiskModel.model_validate(keys)})
        return OpenRiskModel(replace(study.checked, spec=spec), study.document, self._folder, GivenCutSets())

    def _refuse_doubt(self, risk_model: OpenRiskModel, evaluation: Evaluation) -> None:
        """New cut sets may have been solved with the values of the old ones, an export, or the present means."""
        file, exports = self._file, self._file.history.exports()
        others = {"the values that are held so far": (file.data.get("risk_model") or {}).get("held")}
        others |= {export.title: held_as_exported(file, export) for export in exports}
        doubts = [
            f"{title} or with the present means: {listed(differing, 3)}"
            for title, held in others.items()
            if held and (differing := self._differing(held, risk_model, evaluation))
        ]
        if doubts:
            raise InputError(
                f"These cut sets are new, and do not say whether they were solved with {'; or with '.join(doubts)}.",
                f"Choose in the list “{OTHERWISE}”, or give a screening value or a file of basic events. "
                "If they were solved with an export and the study was edited since, neither the values held so far "
                f"nor the present means are right: {'choose that export in the list, or ' if exports else ''}"
                f"give the exported file as “{BOXES['held']}”.",
            )

    def _differing(self, held: Any, risk_model: OpenRiskModel, evaluation: Evaluation) -> list[str]:
        """Each event that these values hold otherwise than its present mean does, with both figures."""
        new = risk_model.risk(evaluation, evaluation).held
        old = attempt(lambda: self._risk_model(self._keys | {"held": held}).risk(evaluation, evaluation).held)[0] or new
        return [
            f"{name} at {figure(old[name])} or {figure(mean)}"
            for name, mean in new.items()
            if name not in risk_model.cut_sets.values and not math.isclose(mean, old[name], rel_tol=1e-3)
        ]
