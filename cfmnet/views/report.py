"""The record for a reviewer: one HTML file that needs nothing else."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..formats.assessment import Assessment
from ..inference import advice, assessing, diagnosis
from ..inference.queries import assumed_in_words
from ..inference.sensitivity import carriers
from ..study import events
from ..study.network import StudyNetwork
from .describe import Subject, batch_listing, by_group, node_numbers, parameter_listing
from .network_picture import network_scene, study_scene
from .pages import attempt, render

_MOST_BRANCHES = 12


class Provenance(NamedTuple):
    """What reproduces a report."""

    arguments: Sequence[str]
    """The command, without its draws."""
    samples: int
    seed: int
    hashes: Sequence[tuple[str, str]]
    """What each file is called, and its SHA-256."""

    @property
    def command(self) -> str:
        """As it is typed."""
        return shlex.join(["cfmnet", *self.arguments, "--samples", str(self.samples), "--seed", str(self.seed)])


def model_report(model: Subject, assessment: Assessment, provenance: Provenance) -> tuple[str, list[str]]:
    """The page, and the notes on its HEP."""
    network, engine, evidence = model.network, model.engine, assessment.evidence
    result = assessing.assess(engine, evidence, provenance.samples, provenance.seed)
    branches = carriers(engine, evidence)
    causes, no_causes = attempt(lambda: diagnosis.diagnose(engine, evidence))
    if causes and causes.undiagnosed:
        no_causes = diagnosis.needs_frequencies(causes.undiagnosed)
    listed = {*advice.answerable_nodes(model.spec, network), *evidence, *assessment.justifications}
    page = render(
        "model_report.html",
        **_model_parts(model),
        title=assessment.title or model.title,
        result=result,
        by_group=by_group,
        notes=[*assessment.warnings, *result.warnings, *model.notes, *result.notes],
        nodes=[node for node in network.visible if node in listed],
        answers=network.spell(evidence),
        assumed=network.spell(network.assumed),
        justifications=assessment.justifications,
        picture=network_scene(model, evidence, reduced=True),
        carriers=branches[:_MOST_BRANCHES],
        other_carriers=branches[_MOST_BRANCHES:],
        causes=causes.causes if causes else [],
        causes_note=no_causes,
        provenance=provenance,
    )
    return page, [*result.warnings, *model.notes, *result.notes]


def study_report(
    title: str, study: StudyNetwork, models: Mapping[str, Subject], notes: Sequence[str], provenance: Provenance
) -> tuple[str, list[str]]:
    """The page, and the notes on its events. `models` has the model of each task that has one."""
    results = events.evaluate(study, provenance.samples, provenance.seed)
    tasks = {}
    for task, model in models.items():
        evidence, network = study.task_evidence(task), model.network
        tasks[task] = {
            "model": model,
            "answers": network.spell(evidence),
            "assumed_in_words": assumed_in_words(
                network, {n: s for n, s in network.assumed.items() if n not in evidence}
            ),
            "arithmetic": assessing.arithmetic(model.engine, evidence),
            "carriers": carriers(model.engine, evidence)[:3],
        }
    possible = [name for name, event in results.events.items() if event.hep]
    distinct = {id(model.engine): model for model in models.values()}.values()
    page = render(
        "study_report.html",
        spec=study.spec,
        title=title,
        results=results,
        notes=[*notes, *results.notes, *events.dependence_warnings(study, list(results.events))],
        tasks=tasks,
        causes={event: events.causes_of(study, results, event).causes for event in possible},
        picture=study_scene(study),
        models=[_model_parts(model) | {"reduced": network_scene(model, reduced=True)} for model in distinct],
        provenance=provenance,
    )
    return page, [*notes, *results.notes]


def _model_parts(model: Subject) -> dict[str, Any]:
    """What the report says of a model, whatever the evidence."""
    return {
        "model": model,
        "expanded": network_scene(model),
        "numbers": {name: node_numbers(model, name) for name in model.spec.nodes},
        "parameters": parameter_listing(model),
        "batches": batch_listing(model),
    }
