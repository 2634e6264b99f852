"""The files that take a study's figures back to its risk model."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from ..formats.files import FilePath
from ..formats.model_writer import Content
from ..results.events import StudyResult

if TYPE_CHECKING:
    from .study import OpenStudy


def risk_exports(
    study: "OpenStudy",
    result: StudyResult,
    *,
    open_psa: FilePath | None = None,
    output: FilePath | None = None,
    adjusted: FilePath | None = None,
    cut_sets: Callable[[], Iterator[Any]] | None = None,
) -> dict[FilePath, Content]:
    """The files, with the warnings on what the risk model will not know. `cut_sets` reads them again, for `adjusted`."""
    if not (open_psa or output):
        return {}
    from ..core.progress import steps
    from ..formats.hep_export import hep_export
    from ..formats.mar_d import bei_and_bed
    from ..formats.open_psa import basic_events, spelt
    from ..risk.joint_heps import joint_spread
    from ..risk.ties import dependence_warnings

    spec, evaluation = study.spec, result._evaluation
    rows = {name: (spec.events[name].text or "", event.spread) for name, event in result._events.items()}
    for name in steps("The spread of the combinations", list(result._combinations)):
        text = spec.combinations[name].text or " and ".join(evaluation.study.combinations[name].events)
        rows[name] = text, joint_spread(evaluation, result._combinations[name])
    files = {open_psa: basic_events(rows, spelt([*spec.events, *spec.combinations]))} if open_psa else {}
    if output and str(output).lower().endswith(".bei"):
        files |= bei_and_bed(output, study.title, rows)
    elif output:
        files[output] = hep_export(output, rows, result._combinations)
    ties = dependence_warnings(evaluation.study, result._events)
    return {path: content._replace(warnings=(*ties, *content.warnings)) for path, content in files.items()}
