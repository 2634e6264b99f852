"""The means that the desk has exported. The next cut sets may have been solved with them."""

from ...risk.set_heps import SetHeps
from ..history.journal import Export
from ..history.renames import followed_path
from ..study_file import StudyFile


def remember_export(file: StudyFile, name: str) -> None:
    """A file of this name takes the present means to the risk model."""
    study, set_heps = file.study.checked, SetHeps(file.study.evaluation())
    assessed = [called for called, combination in study.combinations.items() if combination.is_assessed]
    means = {called: float(set_heps.of(study.events_of(called)).joint) for called in (*study.basic_events, *assessed)}
    file.history.add_export(name, means)
    file.touch()


def held_as_exported(file: StudyFile, export: Export) -> dict[str, str]:
    """For the study's `held`, under today's names. What the export lacks stays as it is held."""
    held = (file.data.get("risk_model") or {}).get("held")
    held, renames = dict(held) if isinstance(held, dict) else {}, file.history.renames(export.step)
    for name, mean in export.means.items():
        for part in ("events", "combinations"):
            if (place := followed_path([part, name], renames)) and place[1] in (file.data.get(part) or {}):
                held[place[1]] = repr(mean)
    return held
