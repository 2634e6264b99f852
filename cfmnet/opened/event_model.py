"""One event of an open study, as an open model."""

import contextlib
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ..core.answers import Unsure
from ..core.errors import InputError
from ..core.figures import figure
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import Names, counted, key, listed, name_list
from ..core.network import Network
from ..core.node_removal import remove
from ..core.notes import Note, Topic
from ..core.wording import either
from ..formats.files import FilePath, protect
from ..formats.yaml_reader import Document
from ..inference import queries
from ..kinds.compiler import Compiled
from ..reduction.arc_reversal import Diagram
from ..results.events import StudyResult
from ..study import floors
from ..study.event_nodes import compile_event
from ..study.event_tables import EventTables, event_tables, with_cognitive_paths
from ..study.events import all_happen
from ..study.network import Subnetwork
from .arguments import GivenEvidence
from .model import OpenModel
from .study import OpenStudy

_SAME_HEP = 1e-6
"""A written model whose HEP is off by a smaller share needs no warning."""


class OpenEvent(OpenModel):
    """Its network holds for one set of answers, since a floor follows them. `given` returns that for others."""

    def __init__(self, study: OpenStudy, event: str, evidence: GivenEvidence = None) -> None:
        self.study, self.event, self.what_if = study, event, study.what_if(evidence)
        self.document = Document({}, study.document.origin, notes=tuple(self.what_if.notes))
        self.name, self.typed_target = study.name, ""

    @cached_property
    def subnetwork(self) -> Subnetwork:
        with self.study.document.blamed():
            return Subnetwork(self.what_if.study, [self.event], uncertain=True)

    @cached_property
    def compiled(self) -> Compiled:  # type: ignore[override]
        subnetwork = self.subnetwork
        with self.study.document.blamed():
            return compile_event(subnetwork, self.event)

    @cached_property
    def structure(self) -> Diagram:  # type: ignore[override]
        network = self.compiled.network
        diagram = Diagram(dict(self.compiled.causes), {node: len(states) for node, states in network.states.items()})
        remove(diagram, network.unquantified)
        return diagram

    @cached_property
    def posterior(self) -> Network:
        return self.compiled.network

    @property
    def title(self) -> str:
        return f"{self.study.title}: {self.event}"

    def given(self, evidence: GivenEvidence) -> "OpenEvent":
        """The event with these answers in place of the study's."""
        return OpenEvent(self.study, self.event, evidence) if queries.evidence_pairs(evidence) else self

    def given_outcomes(self, evidence: GivenEvidence) -> tuple["OpenEvent", list[tuple[Any, Any]]]:
        """The same, where evidence may also say that a task or an event has failed. That part is handed back."""
        answers, outcomes, states = list[tuple[Any, Any]](), list[tuple[Any, Any]](), Names(["yes", "no"], "")
        for node, state in queries.evidence_pairs(evidence):
            is_outcome = self.study.checked.names.find(node) is not None and key(state) not in ("0", "1")
            (outcomes if is_outcome and states.find(state) is not None else answers).append((node, state))
        event = self.given(answers)
        if outcomes and (lifted := floors.at_means(event.subnetwork)[1]):
            raise InputError(
                f"A floor lifts {listed(lifted)}, and is no cause, so a failure cannot be plain evidence here.",
                "Use diagnose, which puts what a floor adds down to the event's own causes.",
            )
        return event, outcomes

    def read(self, evidence: GivenEvidence) -> dict[str, int | Unsure]:
        """The study's answers, and these outcomes."""
        return self.subnetwork.answers | super().read(evidence)

    def protect(self, *outputs: FilePath | None, inputs: Sequence[Any] = ()) -> None:
        """No output may replace the study's file, one that it names, or one of the `inputs`."""
        protect([self.study.name, *self.study.files(), *inputs], *outputs)

    def hep(self) -> float:
        """As the study gives it."""
        with self.study.document.blamed():
            return float(f"{all_happen(self.what_if.study, [self.event]):.15g}")

    def result(self, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> StudyResult:
        """The study's result for this event alone."""
        return self.study.result(self.what_if, [self.event], samples, seed)

    def written(self, keep_open: Sequence[str] = ()) -> tuple[OpenModel, list[Note]]:
        """A model of plain tables with the event's HEP, and warnings of what it has lost, which its limits repeat."""
        kept = [queries.answerable(self.posterior, node) for node in name_list(keep_open)]
        tables, basis = event_tables(self.compiled, self.subnetwork, kept), self.result()
        warnings = [*self._losses(tables), *basis._warnings]
        warnings += [note for note in basis._notes if note.topic in (Topic.SOURCE, Topic.WHAT_IF)]
        model = None
        if self.posterior.unquantified:
            # An answer below a cognitive node reverses arcs, and the paths may then not fit the tables.
            with contextlib.suppress(InputError):
                model = self._model_of(with_cognitive_paths(self.compiled, tables.nodes), warnings)
            if not model:
                problem = "The cognitive nodes without numbers are left out, as they do not fit the written tables."
                warnings.append(Note(Topic.EXPORT, problem))
        model = model or self._model_of(tables.nodes, warnings)
        if not kept and abs((hep := queries.hep(model.engine, {})) - self.hep()) > _SAME_HEP * hep:
            problem = (
                f"Plain tables cannot hold the posterior mean: they give a HEP of {figure(hep, 4)} for the event's "
                f"{figure(self.hep(), 4)}."
            )
            warnings.append(Note(Topic.EXPORT, problem, "For a HEP that you will quote, ask the study."))
            model = self._model_of(model.document.data["nodes"], warnings)
        return model, warnings

    def _model_of(self, nodes: dict[str, Any], warnings: list[Note]) -> OpenModel:
        spec = self.compiled.spec
        about = {"title": self.title, "text": spec.text, "source": spec.source}
        about = {word: text for word, text in about.items() if text}
        data = {"format": spec.format, **about, "limits": [*spec.limits, *map(str, warnings)], "nodes": nodes}
        return OpenModel(Document(data, f"the event {self.event}"))

    def _losses(self, tables: EventTables) -> list[Note]:
        losses = []
        keeping = f"To keep some open, name them {either('in convert, with --open', 'in network_for() or save()')}."
        if self.posterior.parameters.uncertain.any():
            problem = "The event's tables are written at the parameters' means, so they give no interval and no mean."
            losses.append(Note(Topic.EXPORT, problem, "Ask the study for those."))
        if tables.left_out:
            problem = (
                f"The tables of equations are cut down to their answers: {counted(len(tables.left_out), 'question')} "
                f"left out, at the answered or assumed state ({listed(tables.left_out, 4)})."
            )
            losses.append(Note(Topic.EXPORT, problem, keeping))
        if tables.certain:
            problem = f"These nodes are certain of their answered or assumed state: {listed(tables.certain, 4)}."
            losses.append(Note(Topic.EXPORT, problem, keeping))
        if floored := floors.floored(self.subnetwork):
            problem = (
                f"The floor of {listed(floored)} is written as what it adds with these answers. With further evidence "
                "the tables do not keep to it."
            )
            losses.append(Note(Topic.EXPORT, problem, "Give that evidence to the study."))
        return losses
