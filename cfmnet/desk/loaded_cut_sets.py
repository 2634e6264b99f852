"""The cut sets that an analyst has loaded. They are the risk model's, so the study's file does not hold them."""

from collections.abc import Mapping

from ..core.errors import at
from ..core.numbers import probability
from ..core.wording import on_a_form
from ..formats.files import Upload
from ..opened.study import GivenCutSets, OpenStudy
from ..risk.cut_sets import CutSets, Requantified, requantify
from ..study.evaluation import Evaluation

BOXES = {"screening": "Screening value", "hardware": "Hardware named like events", "top": "Top events"}


class LoadedCutSets:
    """A file in memory, with the options for reading it."""

    def __init__(self, upload: Upload, options: Mapping[str, str]) -> None:
        self.upload, self._read = upload, dict[tuple[str, ...], CutSets]()
        with at(BOXES["screening"]):
            screening = probability(text) if (text := options.get("screening", "").strip()) else None
        hardware, top = (
            [name.strip() for name in options.get(word, "").split(",") if name.strip()] for word in ("hardware", "top")
        )
        self.given = GivenCutSets(upload, screening or None, hardware, top)

    def read(self, study: OpenStudy) -> CutSets:
        """The file is read again only when the study's names change."""
        if (names := (*study.spec.events, *study.spec.combinations)) not in self._read:
            with on_a_form(BOXES):
                self._read = {names: study.read_cut_sets(self.given)}
        return self._read[names]

    def requantified(self, study: OpenStudy, evaluation: Evaluation) -> Requantified:
        """With the study as it is now."""
        with on_a_form(BOXES):
            return requantify(evaluation, self.read(study), self.given.screening)
