"""Answers that are given beside a study's file, and take the place of its own."""

from typing import Any

from ..core.answers import Unsure, by_name
from ..core.errors import InputError
from ..core.names import UNKNOWN, Names, as_typed, suggestion
from ..core.notes import Note, Topic
from ..inference.queries import answerable, evidence_pairs, read_evidence
from .checked import CheckedStudy


class WhatIf:
    """The study with these answers, and a note for each that differs from the file."""

    def __init__(self, study: CheckedStudy, evidence: Any) -> None:
        self._file = study
        changes: dict[tuple[str, str], int | Unsure | None] = {}
        self.answers: dict[str, str] = {}
        """As they would be typed."""
        self.notes: list[Note] = []
        for typed, state in evidence_pairs(evidence):
            task, node = self._find(str(typed))
            network, name = study.sharers[task].network, study.name_of(task, node)
            answer = read_evidence(network, {node: state}).get(node)
            if answer is None and not (isinstance(state, str) and state == UNKNOWN):
                continue
            if node == network.failure[0]:
                raise InputError(f"{name} is the failure of {task}, so it cannot be evidence.", "Use diagnose.")
            before = study.tasks[task].answers.get(node)
            new, old = (UNKNOWN if a is None else as_typed(by_name(a, network.states[node])) for a in (answer, before))
            if self.answers.setdefault(name, new) != new:
                raise InputError(f"{name} is given two different states.", "Keep one.")
            if answer != before:
                changes[task, node] = answer
                file = "which the file leaves open" if before is None else f"which overrides the file's {old}"
                self.notes.append(Note(Topic.WHAT_IF, f"What if: {name}={new}, {file}."))
        self.study = study.with_answers(changes) if changes else study

    def _find(self, typed: str) -> tuple[str, str]:
        """A task that has the node, and the model's name for it."""
        study = self._file
        owners = {
            node: task for task, sharer in study.sharers.items() for node in sharer.nodes - sharer.network.helpers
        }
        if (shared := Names(list(owners), "")).find(typed) is not None:
            node = shared.name(typed)
            return owners[node], node
        if Names([*study.tasks, *study.spec.events], "").find(typed) is not None:
            raise InputError(
                f"{typed} is a task or an event, so it cannot be evidence.", "Answer shared nodes, or task.node."
            )
        tasks = Names(list(study.sharers), "a task with a model")
        for dot in (i for i, sign in enumerate(typed) if sign == "."):
            if tasks.find(typed[:dot]) is not None:
                task = tasks.name(typed[:dot])
                return task, answerable(study.sharers[task].network, typed[dot + 1 :])
        if "." in typed:
            tasks.index(typed.partition(".")[0])
        having = [
            task for task, sharer in study.sharers.items() if sharer.network.vocabulary.nodes.find(typed) is not None
        ]
        hint = f"Name its task, as in {having[0]}.{typed}." if having else "Write any other node as task.node."
        if owners and not having:
            hint += f" {suggestion(typed, sorted(owners))}"
        raise InputError(f"'{typed[:80]}' is not a shared node of the study.", hint)
