"""A study that has been read and checked, with the figures that have been worked out for it."""

import os
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from ..core.errors import InputError, under
from ..core.limits import STUDY_SAMPLES
from ..core.names import Names, listed, name_list
from ..core.notes import Note, Topic
from ..core.validation import plain_data, validate
from ..core.wording import option
from ..formats.bundled import bundled
from ..formats.files import FilePath, text_digest
from ..formats.model_writer import Content
from ..formats.yaml_patch import patched_document
from ..formats.yaml_reader import Document
from ..formats.yaml_writer import dump_yaml
from ..results.events import StudyResult
from ..results.result import attempt
from ..results.subject import Subject
from ..risk.cut_sets import Requantified
from ..risk.findings import no_total, risk_findings, risk_findings_on
from ..risk.total import RiskTotal
from ..study.checking import check_study
from ..study.consistency import inconsistencies
from ..study.evaluation import Evaluation
from ..study.findings import Finding, Inspection, in_order
from ..study.kept import Kept
from ..study.reviews import ReviewState, review_findings, review_state
from ..study.schema import StudySpec
from ..study.what_if import WhatIf
from .arguments import GivenEvidence
from .contents import Contents, data_digest
from .model import OpenModel
from .risk_model import GivenCutSets, OpenRiskModel, moved
from .shelf import Shelf, UsedModel

BLOCK_DEPTH = 2
"""How deep a study's new keys are written as blocks, and not in brackets."""
_HASH_DIGITS = 20


class OpenStudy:
    """It never changes. An edited study is a new one, which takes over all that is unchanged in the `earlier` one."""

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
        self._folder = folder.absolute()
        self.shelf: Shelf = Shelf(folder, given, earlier.shelf if earlier else None)
        self.models: dict[str, UsedModel] = {}
        """For each task that has one."""
        self._kept: Kept = earlier._kept if earlier else Kept()
        with document.blamed():
            if document.has("nodes"):
                raise InputError("This is a model, not a study. A study has 'tasks' and 'events'.")
            self.spec = validate(StudySpec, earlier._with_own_parts(document.data) if earlier else document.data)
            for task_name, task in self.spec.tasks.items():
                with under("tasks", task_name):
                    if used := self.shelf.open(task):
                        self.models[task_name] = used
            models = {task: used.for_task for task, used in self.models.items()}
            self.checked = check_study(self.spec, models, self._kept)
        self._attached_stamps = self._stamps()

    def _with_own_parts(self, data: Any) -> Any:
        """Another version's data, with each entry that it shares with this one as it has been validated."""
        for part in ("tasks", "events", "combinations"):
            if isinstance(data, dict) and isinstance(data.get(part), dict):
                own, valid = self.document.data.get(part, {}), getattr(self.spec, part)
                entries = data[part].items()
                data = data | {
                    part: {name: valid.get(name, keys) if keys is own.get(name) else keys for name, keys in entries}
                }
        return data

    def _stamps(self) -> object:
        return self._attached.stamps() if self._attached else None

    @cached_property
    def _attached(self) -> OpenRiskModel | None:
        """Only for its paths: whoever wants figures opens the files as they are then."""
        return self.risk_model()

    @property
    def title(self) -> str:
        """The study's title, or else its file's name."""
        return self.spec.study or Path(self.document.origin).name

    @property
    def contents(self) -> Contents:
        """What it says, however that is spelt."""
        return Contents(self.checked, self.models)

    def subject(self, task: str) -> Subject:
        """A task's model as results and views take it, with the shared definitions in force."""
        subject, model = self.models[task].model.subject, self.checked.tasks[task].model
        if not (model and self.checked.sharers[task].rewritten):
            return subject
        compiled = subject.compiled._replace(spec=model.spec, causes=dict(model.causes), network=model.engine.network)
        return subject._replace(compiled=compiled, engine=model.engine)

    def is_current(self) -> bool:
        """Whether its file, and each file that it names, still holds the same."""
        snapshot = self.document.snapshot
        is_there = snapshot is None or snapshot.is_there()
        return is_there and self.shelf.is_current() and self._stamps() == self._attached_stamps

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
    ) -> StudyResult:
        """The events that are named, or else the whole study. It has no totals."""
        evaluation = self.evaluation(what_if, samples, seed)
        documents = [used.model.document for used in self.models.values()]
        notes = [*what_if.notes, *(note.about(document.origin) for document in documents for note in document.notes)]
        with self.document.blamed():
            return StudyResult._of(self.title, evaluation, events, notes)

    def risk_model(self, given: GivenCutSets | None = None) -> OpenRiskModel | None:
        """The cut sets that are given, or else those that are attached."""
        if not (given or self.spec.risk_model):
            return None
        return OpenRiskModel(self.checked, self.document, self._folder, given or GivenCutSets(), self._kept)

    def files(self, given: GivenCutSets | None = None) -> list[FilePath]:
        """Those that the study or the options name, which no output may replace."""
        risk_models = filter(None, [self.risk_model(), self.risk_model(given)])
        return [*self.shelf.files, *(file for risk_model in risk_models for file in risk_model.files)]

    def risk(
        self,
        what_if: WhatIf | None = None,
        given: GivenCutSets | None = None,
        samples: int = STUDY_SAMPLES,
        seed: int = 0,
    ) -> RiskTotal | None:
        """The risk model's total as a function of the HEPs, if there are cut sets."""
        risk_model, as_filed = self.risk_model(given), self.evaluation(None, samples, seed)
        return risk_model.risk(self.evaluation(what_if, samples, seed), as_filed) if risk_model else None

    def total(self) -> float | None:
        """The total alone, if cut sets are attached. It needs no interval and no importance."""
        return risk.total() if (risk := self._attached_risk()) else None

    def _attached_risk(self) -> RiskTotal | None:
        return self._kept.latest("risk", (self.checked, self._stamps()), self.risk)

    def totals(self, risk_model: OpenRiskModel, evaluation: Evaluation, *, attaching: bool = False) -> Requantified:
        """All that the cut sets say of an evaluation."""
        as_filed = self.evaluation(None, evaluation.samples, evaluation.seed)
        return risk_model.requantified(evaluation, as_filed, attaching=attaching)

    def with_totals(
        self, result: StudyResult, given: GivenCutSets | None = None, *, attaching: bool = False
    ) -> StudyResult:
        """The result with the totals, if there are cut sets."""
        risk_model = self.risk_model(given)
        return result._with(self.totals(risk_model, result._evaluation, attaching=attaching)) if risk_model else result

    def review_hash(self, event: str) -> str:
        """Of all that lies behind an event."""
        return data_digest(self.contents.behind_event(event))[:_HASH_DIGITS]

    def review(self, event: str) -> ReviewState:
        """How an event, as the file has it, stands with its reviewer."""
        if not (review := self.spec.events[event].review):
            return ReviewState(None)
        return review_state(self.evaluation(), event, review, self.review_hash(event))

    def reviews(self) -> dict[str, ReviewState]:
        """Of each event."""
        return {event: self.review(event) for event in self.spec.events}

    def findings(
        self, evaluation: Evaluation, totals: Requantified | None, why_no_total: Note | None = None
    ) -> list[Finding]:
        """What a reviewer would find. The command, the report and the desk all have it from here."""
        inspection = Inspection(evaluation)
        of_risk = risk_findings(evaluation.study, totals) if totals else no_total(why_no_total)
        inconsistent = inconsistencies(inspection, self.spec.events)
        return in_order([*inspection.findings(), *inconsistent, *of_risk, *review_findings(self.reviews())])

    def findings_of(self, events: Collection[str], tasks: Collection[str] = ()) -> list[Finding]:
        """Those of `findings` that concern these events, or stand at these tasks, without the work for the others."""
        inspection, named = Inspection(self.evaluation()), [event for event in self.spec.events if event in events]
        above = set(named).union(*map(self.checked.resting_on, tasks))
        with_tasks = [event for event in self.spec.events if event in above]
        of_risk, _ = attempt(lambda: self._risk_findings_of(with_tasks))
        findings = [
            *inspection.findings_on(named, {*tasks, *self.checked.behind(named)}),
            *inconsistencies(inspection, named),
            *(of_risk or ()),
            *review_findings({event: self.review(event) for event in named}),
        ]
        places = {("tasks", task) for task in tasks}
        return in_order(
            finding
            for finding in findings
            if any(event in events for event in finding.events) or any(place[:2] in places for place in finding.places)
        )

    def _risk_findings_of(self, events: Sequence[str]) -> list[Finding]:
        risk, thresholds = self._attached_risk(), self.spec.risk_model
        return list(risk_findings_on(risk, thresholds, events)) if risk and thresholds else []

    def require_own_file(self) -> Path:
        """The file that attaching or signing off would change."""
        snapshot = self.document.snapshot
        if snapshot is None or self.name is None:
            raise InputError(
                "This study is in no file, so nothing can be written into it.",
                "Write it with save(), and do this on that file.",
            )
        if snapshot.path in {path.resolve() for path in bundled("study").values()}:
            raise InputError(
                f"{self.name} is a bundled study, which cfmnet does not change.",
                f"Do this on a copy, which cfmnet.load_study('{self.name}').save('my-study.yaml') makes.",
            )
        return Path(self.name) if Path(self.name).resolve() == snapshot.path else snapshot.path

    def own_file_with(self, data: Mapping[str, Any]) -> Content:
        """The study's own file with other data, and all its comments."""
        snapshot, text = self.document.snapshot, patched_document(self.document, data, BLOCK_DEPTH).text or ""
        return Content(snapshot.saved_alike(text) if snapshot else text, made_from=snapshot)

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
        digests = result._cut_sets.digests if result._cut_sets else {}
        hashes += [(f"Cut sets: {name}", digest) for name, digest in digests.items()]
        risk_model = self.risk_model(cut_sets)
        answers = [f"{node}={state}" for node, state in what_if.answers.items()]
        command = ["study", self.name or "SAVED-STUDY.yaml", *answers, *(risk_model.flags if risk_model else ())]
        analysts = dict.fromkeys(filter(None, [analyst, *(event.analyst for event in self.spec.events.values())]))
        provenance = Provenance(command, result._evaluation.samples, result._evaluation.seed, hashes, listed(analysts))
        subjects = {task: self.subject(task) for task in self.models}
        findings = self.findings(result._evaluation, result._cut_sets)
        return study_report(study_record(result, subjects, findings, self.reviews()), provenance)

    def content(self, path: FilePath) -> Content:
        """The study as YAML, with paths that lead from this file's folder to the same files."""
        document, old, new = self.document, self.shelf.folder, Path(path).resolve().parent
        data = plain_data(document.data) if document.text else self.spec.plain()
        for task in data["tasks"].values():
            for word in ("model", "assessment"):
                name = task.get(word)
                is_near = name and name not in self.shelf.given and not os.path.isabs(name) and (old / name).is_file()
                if is_near and (old / name).resolve() != (new / name).resolve():
                    task[word] = Path(os.path.relpath((old / name).resolve(), new)).as_posix()
        if self.spec.risk_model:
            data["risk_model"] = moved(data["risk_model"], self._folder, new)
        if document.text and data != document.data:
            document = patched_document(document, data, BLOCK_DEPTH)
        text = document.text or dump_yaml(data)
        named = {used.name for used in self.models.values()}
        warnings = tuple(
            Note(Topic.EXPORT, f"The file only names the model {name}.", "Save that model under this name, beside it.")
            for name in self.shelf.given
            if name in named
        )
        return Content(text, warnings=warnings, made_from=self.document.snapshot)
