"""A model that has been read and checked, with what is worked out from it once and kept."""

import copy
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ..core.answers import Unsure
from ..core.errors import InputError
from ..core.names import key, name_list
from ..core.network import Network
from ..core.schema import Spec
from ..core.wording import either, warn
from ..formats import model_writer
from ..formats.assessment import Assessment, read_assessment
from ..formats.bundled import locate
from ..formats.files import FilePath, text_digest
from ..formats.model_file import read_document
from ..formats.model_writer import Content
from ..formats.posterior_cache import learned_network
from ..formats.rewordings import earlier_digests
from ..formats.yaml_patch import patched_model
from ..formats.yaml_reader import Document
from ..formats.yaml_writer import dump_yaml
from ..inference import mean_tables, queries
from ..inference.engine import Engine
from ..kinds.compiler import compile_spec, target_of
from ..kinds.spec import read_spec
from ..reduction.fixing import cut_down
from ..reduction.structure import reduced_structure
from ..results.subject import Subject
from .arguments import GivenEvidence, Target


class OpenModel:
    """It never changes: `with_target` and `changed` return a new one."""

    def __init__(self, document: Document, name: str | None = None) -> None:
        with document.blamed():
            if document.has("tasks"):
                how = either("Run 'cfmnet study' on it", "Open it with load_study()")
                raise InputError("This is a study, not a model.", f"{how}.")
            self.compiled = compile_spec(read_spec(document.data))
            self.structure = reduced_structure(self.compiled)
        self.document = document
        self.name = name
        """How a command would name this model; None for a model that is in no file."""
        self.typed_target = ""
        """What a command would give as --target, if another target was asked about."""
        self._written: tuple[Document, Spec] | None = None
        """For a changed model: the YAML file that it comes from, whose lines and comments it keeps."""
        self._original: OpenModel | None = None
        """For a model that is asked about another target: the model as it is otherwise."""

    @property
    def title(self) -> str:
        """The model's title, or else its file's name."""
        title = self.compiled.spec.title or ""
        # Other tools write such a word where a network has no name.
        return Path(self.document.origin).name if key(title) in ("", "unknown", "unnamed", "untitled") else title

    @cached_property
    def posterior(self) -> Network:
        """The tables after learning, worked out when they are first needed."""
        if self._original:
            return replace(self._original.posterior, target=self.compiled.network.target)
        with self.document.blamed():
            return learned_network(self.compiled)

    @cached_property
    def engine(self) -> Engine:
        return Engine(self.posterior)

    @property
    def subject(self) -> Subject:
        """The model as results and views take it."""
        return Subject(self.title, self.compiled, self.structure, self.engine, self.document.notes)

    @cached_property
    def yaml(self) -> str:
        """The file as it was written, or else the model as YAML."""
        if self._written:
            return patched_model(self._written[0], self._written[1].plain(), self.compiled.spec.plain())
        return self.document.text or dump_yaml(self.compiled.spec.plain())

    @property
    def digest(self) -> str:
        """The SHA-256 of the model's YAML. Asking about another target does not make it another model."""
        return self._original.digest if self._original else text_digest(self.yaml)

    @property
    def earlier_digests(self) -> list[str]:
        """Those that it had before a release changed its words. An assessment with one of them is for this model."""
        return self._original.earlier_digests if self._original else earlier_digests(self.yaml)

    def read_assessment(self, document: Document, *, offered: Collection[str] | None = None) -> Assessment:
        """An analyst's answers to this model. `offered` has the questions of a page that will show them."""
        digests = [self.digest, *self.earlier_digests]
        return read_assessment(document, self.posterior, digests, self.name, offered=offered)

    def is_current(self) -> bool:
        """Whether the file that the model was loaded from, if any, still holds the same."""
        return self.document.snapshot is None or self.document.snapshot.is_there()

    def read(self, evidence: GivenEvidence) -> dict[str, int | Unsure]:
        """A user's answers, checked, by the nodes' own names."""
        return queries.read_evidence(self.compiled.network, evidence)

    def for_export(self, evidence: GivenEvidence = None, keep_open: Sequence[str] = ()) -> Network:
        """The network with tables that can be written out: the questions of any that is too large are fixed."""
        nodes = [queries.answerable(self.posterior, node) for node in name_list(keep_open)]
        return mean_tables.for_export(cut_down(self.posterior, self.read(evidence), nodes))

    def content(self, path: FilePath, evidence: GivenEvidence = None, keep_open: Sequence[str] = ()) -> Content:
        """The model as a file of the format that the path's ending names."""
        content = model_writer.model_content(
            path, self.compiled.spec, self.structure, lambda: self.yaml, lambda: self.for_export(evidence, keep_open)
        )
        return content._replace(made_from=self.document.snapshot)

    def changed(self, data: Mapping[str, Any]) -> "OpenModel":
        """The model with other data. What did not change keeps its lines and comments."""
        document = self.document
        new = OpenModel(Document(data, document.origin, notes=document.notes, snapshot=document.snapshot))
        new._written = self._as_written()
        return new

    def with_target(self, node: object, state: object) -> "OpenModel":
        """The model with this failure."""
        network = self.compiled.network
        name, position = network.vocabulary.pair(queries.answerable(network, node), state)
        typed = f"{name}={network.states[name][position]}"
        if network.target == (name, position):
            new = copy.copy(self)
        elif network.outcome:
            new = self._asked_about(None if (name, position) == (network.outcome, network.method.failure) else typed)
        else:
            nodes = self.document.data["nodes"]
            target = (nodes[name] or {}) | {"role": "target", "failure": network.states[name][position]}
            data = self.document.data | {"nodes": nodes | {name: target}}
            new = self.changed({word: value for word, value in data.items() if word != "target"})
        new.name, new.typed_target = self.name, typed
        return new

    def _asked_about(self, target: str | None) -> "OpenModel":
        """The same tables and parameters under another `target` key, so that a study's tasks share their draws."""
        new = copy.copy(self)
        spec = self.compiled.spec.model_copy(update={"target": target})
        network = replace(self.compiled.network, target=target_of(spec, self.compiled.network))
        for cached in ("posterior", "engine", "yaml"):
            vars(new).pop(cached, None)
        new.compiled = self.compiled._replace(spec=spec, network=network)
        new._original, new._written = self._original or self, self._as_written()
        return new

    def _as_written(self) -> tuple[Document, Spec] | None:
        return self._written or ((self.document, self.compiled.spec) if self.document.text else None)


def open_model(name_or_path: FilePath, target: Target = None) -> OpenModel:
    """A bundled model, or the model in a file."""
    return open_document(read_document(*locate(name_or_path, "model")), os.fspath(name_or_path), target)


def open_document(document: Document, name: str | None = None, target: Target = None) -> OpenModel:
    """The model in a document, with the user's target. It warns of what was left out in reading."""
    if target is not None and (not isinstance(target, tuple | list) or len(target) != 2):
        raise InputError("Give the target as a node and a state, such as ('failed', 'yes').")
    model = OpenModel(document, name)
    warn(document.notes)
    return model if target is None else model.with_target(*target)
