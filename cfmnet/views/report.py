"""The record for a reviewer: one HTML file that needs nothing else."""

import datetime
import shlex
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from .network_picture import network_scene
from .pages import render

if TYPE_CHECKING:
    from ..results.record import ModelRecord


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

    def verified(self) -> "Provenance":
        """Of a report with a second opinion."""
        return self._replace(arguments=[*self.arguments, "--verify"])

    @property
    def command(self) -> str:
        """As it is typed."""
        return shlex.join(["cfmnet", *self.arguments, "--samples", str(self.samples), "--seed", str(self.seed)])


def model_report(record: "ModelRecord", provenance: Provenance) -> str:
    """The page."""
    model = record.model
    return render(
        "model_report.html",
        record=record,
        model=model,
        title=record.assessment.title or model.title,
        expanded=network_scene(model),
        picture=network_scene(model, record.probabilities, reduced=True),
        provenance=provenance.verified() if record.verification else provenance,
    )
