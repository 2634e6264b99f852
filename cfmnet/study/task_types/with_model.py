"""A task whose HEP comes from a model and the answers to its questions."""

from collections.abc import Mapping

import numpy as np

from ...core.answers import Answers, Unsure
from ...core.distributions import Domain
from ...core.errors import InputError, KeyPath, under
from ...core.schema import Answer, Entry, Name, Parameter, Part
from ...inference import queries
from ...inference.sensitivity import shares
from ..certain_failure import certain_failure
from .task_type import TaskModel, TaskType

_NOTABLE_SHARE = 0.01
"""Of the HEP, through one parameter."""


class LinkSpec(Part):
    """A node of the task's model follows a shared node."""

    node: Name
    """Its name under `shared`."""
    states: dict[Name, Name] = {}
    """For each state of the shared node, the state of the task's. By default, the one of the same name."""


class ModelKeys(Part):
    """A model with its answers, or an assessment that names both."""

    model: Name | None = None
    """A bundled model, or a path from the study's folder."""
    evidence: dict[Name, Answer | None] = {}
    answers: dict[Name, Entry] = {}
    """As evidence, with a justification for each."""
    assessment: Name | None = None
    """A file that the worksheet saved, by its path from the study's folder."""
    target: Name | None = None
    """As node=state, where the model names no target."""
    links: dict[Name, LinkSpec] = {}
    """The model's nodes that follow a shared node under another name, or with other states."""


class WithModel(TaskType):
    """The answers in the task's assessment, under its `evidence` and under its `answers` are one set."""

    key = "model"
    Keys = ModelKeys
    noun = "a model"
    asked_for = "a 'model' with its answers, an 'assessment'"

    def __init__(self, name: str, keys: ModelKeys, model: TaskModel) -> None:
        super().__init__(name, keys, model)
        self._network = model.engine.network
        self.answers: dict[str, int | Unsure] = {}
        self.justifications: dict[str, str] = {}
        self.given_at: dict[str, KeyPath] = {}
        for typed, entry in model.saved.items():
            self._add(("assessment",), typed, entry.state, entry.justification)
        for typed, state in keys.evidence.items():
            self._add(("evidence", typed), typed, state, None)
        for typed, entry in keys.answers.items():
            self._add(("answers", typed), typed, entry.state, entry.justification)

    @classmethod
    def is_selected(cls, keys: ModelKeys) -> bool:
        return bool(keys.model or keys.assessment)

    @classmethod
    def refuse_stray_keys(cls, name: str, keys: ModelKeys) -> None:
        if keys.evidence or keys.answers or keys.target:
            raise InputError(f"{name} has answers or a target, but no 'model'.", "Name the model, or remove them.")
        if keys.links:
            raise InputError(f"{name} has 'links', but no 'model'.", "Name the model, or remove them.")

    def require_numbers(self, answers: Answers) -> None:
        queries.with_defaults(self._network, answers)

    def estimates(self, model: TaskModel | None, answers: Answers) -> Mapping[str, Parameter]:
        """Only those that are given by a median, whose family moves the HEP itself."""
        assert model
        parameters = model.engine.network.parameters
        by_median = {
            i: said
            for i, said in parameters.about.items()
            if parameters.distributions[i].domain is Domain.PROBABILITY
            and any(estimate.median for estimate in (said, *(said.experts or {}).values()))
        }
        if not by_median:
            return {}
        built, evidence = queries.situation(model.engine, answers)
        share = np.nan_to_num(shares(built, built.network.failure, evidence), nan=1)
        return {parameters.names[i]: said for i, said in by_median.items() if share[i] > _NOTABLE_SHARE}

    def why_infeasible(self, model: TaskModel | None, answers: Answers) -> str:
        return certain_failure(model.engine, frozenset(answers.items())) if model else ""

    def why_zero(self) -> str:
        return "answers for which its model gives 0"

    def _add(self, path: KeyPath, typed: str, state: object, justification: str | None) -> None:
        with under(*path):
            node = queries.answerable(self._network, typed)
            for answer in queries.read_evidence(self._network, {node: state}).values():
                if node == self._network.failure[0]:
                    raise InputError("The target cannot be evidence.", "Remove it.")
                if self.answers.setdefault(node, answer) != answer:
                    raise InputError(f"{node} has another answer under '{self.given_at[node][0]}'.", "Keep one.")
            if justification and self.justifications.setdefault(node, justification) != justification:
                raise InputError(f"{node} has another justification under '{self.given_at[node][0]}'.", "Keep one.")
            self.given_at[node] = path
