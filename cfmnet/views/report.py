"""The record for a reviewer: one HTML file that needs nothing else."""

import datetime
import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..core.answers import Answers
from ..formats.assessment import Assessment
from ..inference import advice, assessing, diagnosis
from ..inference.sensitivity import carriers
from .describe import Subject, batch_listing, learned_listing, node_numbers, parameter_listing
from .network_picture import network_scene
from .pages import attempt, render


class Provenance(NamedTuple):
    """What reproduces a report."""

    arguments: Sequence[str]
    """The command, without its draws."""
    samples: int
    seed: int
    hashes: Sequence[tuple[str, str]]
    """What each file is called, and its SHA-256."""
    analyst: str = ""

    @property
    def date(self) -> str:
        """Of today."""
        return datetime.date.today().isoformat()

    @property
    def command(self) -> str:
        """As it is typed."""
        return shlex.join(["cfmnet", *self.arguments, "--samples", str(self.samples), "--seed", str(self.seed)])


def model_report(model: Subject, assessment: Assessment, provenance: Provenance) -> tuple[str, list[str]]:
    """The page, and the notes on its HEP."""
    engine, evidence = model.engine, assessment.evidence
    result = assessing.assess(engine, evidence, provenance.samples, provenance.seed)
    causes, no_causes = attempt(lambda: diagnosis.diagnose(engine, evidence))
    if causes and causes.undiagnosed:
        no_causes = diagnosis.needs_frequencies(causes.undiagnosed)
    page = render(
        "model_report.html",
        **model_parts(model),
        title=assessment.title or model.title,
        result=result,
        left_over=assessment.left_over,
        learned=learned_listing(model, evidence),
        notes=[*assessment.warnings, *result.warnings, *model.notes, *result.notes],
        sheet=answer_sheet(model, evidence, assessment.justifications),
        picture=network_scene(model, evidence, reduced=True),
        carriers=carriers(engine, evidence),
        causes=causes.causes if causes else [],
        causes_note=no_causes,
        provenance=provenance,
    )
    return page, [*result.warnings, *model.notes, *result.notes]


def model_parts(model: Subject) -> dict[str, Any]:
    """What the report says of a model, whatever the evidence."""
    return {
        "model": model,
        "expanded": network_scene(model),
        "numbers": {name: node_numbers(model, name) for name in model.spec.nodes},
        "parameters": parameter_listing(model),
        "batches": batch_listing(model),
    }


def answer_sheet(model: Subject, answers: Answers, justifications: Mapping[str, str]) -> dict[str, Any]:
    """Every question with its answer, its default or neither, and its justification."""
    network = model.network
    listed = {*advice.answerable_nodes(model.spec, network), *answers, *justifications}
    return {
        "nodes": [node for node in network.visible if node in listed],
        "answers": network.spell(answers),
        "assumed": network.spell(network.assumed),
        "justifications": justifications,
    }
