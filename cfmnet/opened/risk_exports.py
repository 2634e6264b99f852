"""The files that take a study's figures back to its risk model."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.wording import option
from ..formats import mar_d
from ..formats.adjusted_cut_sets import cut_set_chunks
from ..formats.cut_set_file import each_cut_set
from ..formats.files import FilePath, protect
from ..formats.hep_export import hep_export
from ..formats.model_writer import Content
from ..formats.open_psa import basic_events, spelt
from ..results.events import StudyResult
from ..risk.adjusting import adjusted_cut_sets, needing_a_name, stable_name
from ..risk.joint_heps import joint_spread
from ..risk.set_spreads import SetSpreads
from ..risk.ties import dependence_warnings
from ..study.spread import Spread
from .risk_model import OpenRiskModel, needs_cut_sets

if TYPE_CHECKING:
    from .study import OpenStudy

Rows = dict[str, tuple[str, Spread]]
"""Each basic event's text and distribution, by its name in the export."""


def risk_exports(
    study: "OpenStudy",
    result: StudyResult,
    *,
    open_psa: FilePath | None = None,
    output: FilePath | None = None,
    adjusted: FilePath | None = None,
    cut_sets: OpenRiskModel | None = None,
) -> dict[FilePath, Content]:
    """The files that are asked for, with the warnings on what the risk model will not know."""
    if not (open_psa or output or adjusted):
        return {}
    if output and _has_ending(output, ".bei"):
        # An .FTC's figures come from a .BEI that no option names.
        protect([*study.files(), *(cut_sets.cut_sets.digests if cut_sets else ())], output, mar_d.bed_beside(output))
    export = _Export(study.title, result)
    files = export.basic_events(open_psa, output) if open_psa or output else {}
    if adjusted:
        files[adjusted] = export.cut_sets(adjusted, cut_sets)
    return files


def _has_ending(path: FilePath, ending: str) -> bool:
    return Path(path).suffix.lower() == ending


class _Export:
    """Gives the events and combinations of a result the names that they have in the risk model."""

    def __init__(self, title: str, result: StudyResult) -> None:
        self._title, self._result, self._study = title, result, result._evaluation.study
        self._events = self._study.basic_events
        unassessed = needing_a_name(result._cut_sets) if result._cut_sets else ()
        self._unassessed = {self._stable_name(combination.events): combination for combination in unassessed}
        self._too_long = {
            name: self._stable_name(combination.events)
            for name, combination in self._study.combinations.items()
            if combination.is_assessed and not mar_d.can_spell(name, mar_d.SHORT_NAME)
        }
        """What SAPHIRE's files call the study's combinations whose own names they cannot hold."""
        meant: dict[str, str] = {}
        others = ((name, name) for name in (*self._study.combinations, *self._unassessed))
        for name, exported in (*self._events.items(), *others):
            if (first := meant.setdefault(exported, name)) != name:
                raise InputError(f"{first} and {name} would both be exported as {exported}.", "Change a 'basic_event'.")

    def basic_events(self, open_psa: FilePath | None, output: FilePath | None) -> dict[FilePath, Content]:
        """The events and combinations, as Open-PSA and as a table or a .bei with its .bed."""
        spec = self._study.spec
        rows: Rows = {
            self._events[name]: (spec.events[name].text or (name if name != self._events[name] else ""), event.spread)
            for name, event in self._result._events.items()
        }
        rows |= (combinations := self._combination_rows())
        files: dict[FilePath, Content] = {}
        if open_psa:
            names = dict.fromkeys([*self._events.values(), *spec.combinations, *self._unassessed])
            files[open_psa] = basic_events(rows, spelt(names))
        if output and _has_ending(output, ".bei"):
            renamed = {self._too_long.get(name, name): row for name, row in rows.items()}
            if len(renamed) < len(rows):
                raise InputError("two combinations have the same events.", "Keep one.", subject=output)
            files |= mar_d.bei_and_bed(output, self._title, renamed)
            files[output] = files[output]._replace(notes=(*files[output].notes, *self._on_long_names()))
        elif output:
            files[output] = hep_export(output, rows, combinations)
        ties = dependence_warnings(self._study, self._result._events)
        return {path: content._replace(warnings=(*ties, *content.warnings)) for path, content in files.items()}

    def cut_sets(self, path: FilePath, risk_model: OpenRiskModel | None) -> Content:
        """The cut sets with the combinations put in. They are read again while the file is written."""
        if not (risk_model and (totals := self._result._cut_sets)):
            raise needs_cut_sets("adjusted")
        is_ftc = _has_ending(path, ".ftc")
        names = self._names_by_events(self._too_long if is_ftc else {})
        as_read = each_cut_set(risk_model.sources, risk_model.names, risk_model.tops, risk_model.values)
        rows = adjusted_cut_sets(as_read, self._study, totals, risk_model.names.event, names)
        chunks = cut_set_chunks(path, rows, self._title, risk_model.cut_sets.are_probabilities)
        load = "Load it with the risk model's own basic events, and then the whole study's .bei"
        outcome = "A success then counts at its event's new figure, and a frequency that is no basic event is left out."
        note = Note(
            Topic.EXPORT,
            f"{Path(path).name} holds no figures.",
            f"{load} from {option('output')}. {outcome}",
            page_fix=f"{load}, which is under Export too. {outcome}",
        )
        return Content(chunks, (note, *self._on_long_names()) if is_ftc else ())

    def _combination_rows(self) -> Rows:
        evaluation, rows = self._result._evaluation, Rows()
        for name in steps("The spread of the combinations", list(self._result._combinations)):
            events = self._study.combinations[name].events
            text = self._study.spec.combinations[name].text or self._in_words(events)
            rows[name] = text, joint_spread(evaluation, self._result._combinations[name])
        spreads = SetSpreads(evaluation)
        for name in steps("The spread of the derived combinations", sorted(self._unassessed)):
            combination = self._unassessed[name]
            if all(event in self._result._events for event in combination.events):
                text = f"{self._in_words(combination.events)} ({combination.basis})"
                rows[name] = text, spreads.of(combination.events)
        return rows

    def _names_by_events(self, renamed: Mapping[str, str]) -> dict[frozenset[str], str]:
        names = {frozenset([event]): name for event, name in self._events.items()}
        names |= {frozenset(combination.events): name for name, combination in self._unassessed.items()}
        return names | {
            frozenset(combination.events): renamed.get(name, name)
            for name, combination in self._study.combinations.items()
            if combination.is_assessed
        }

    def _stable_name(self, events: tuple[str, ...]) -> str:
        return stable_name(self._events[event] for event in events)

    def _in_words(self, events: tuple[str, ...]) -> str:
        return " and ".join(self._events[event] for event in events)

    def _on_long_names(self) -> list[Note]:
        renamed = listed((f"{name} is {new}" for name, new in self._too_long.items()), 6)
        problem = f"SAPHIRE's files cannot hold every combination's name, so there {renamed}."
        return [Note(Topic.EXPORT, problem)] if renamed else []
