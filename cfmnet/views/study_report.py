"""The record of a whole study: what a reviewer reads first, and then the way to each figure."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from .describe import label
from .network_picture import event_scene, network_scene
from .pages import render
from .report import Provenance

if TYPE_CHECKING:
    from ..results.study_record import StudyRecord
    from ..results.subject import Subject


def study_report(record: "StudyRecord", provenance: Provenance) -> str:
    """The page. An event with one gate and no ties needs no picture."""
    study = record.study
    drawn = [name for name, event in record.events.items() if event.gates[1:] or any(g.ties for g in event.gates)]
    return render(
        "study_report.html",
        **record._asdict(),
        record=record,
        reviews={row.name: row.review for row in record.opening.events},
        spec=study.spec,
        failures={*study.tasks, *study.gates},
        node_label=partial(_node_label, {name: task.model for name, task in record.tasks.items() if task.model}),
        event_pictures={name: event_scene(study, name) for name in drawn},
        network_scene=network_scene,
        provenance=provenance.verified() if record.verified else provenance,
    )


def _node_label(models: Mapping[str, "Subject"], name: str) -> str:
    """For a study's name of a node: a shared node's own, or `task.node`."""
    task, _, node = name.rpartition(".")
    if task in models and node in models[task].spec.nodes:
        return f"{task}: {label(models[task], node)}"
    return next((label(model, name) for model in models.values() if name in model.spec.nodes), name)
