"""What would lower a risk model's total most."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.figures import figure
from ..core.names import counted, listed
from ..core.notes import Note, Topic
from ..core.progress import steps
from ..core.wording import option
from ..inference.advice import Swing
from ..risk.cut_sets import Requantified
from ..risk.improvements import RiskImprovement, RiskImprovements
from ..study.checked import CheckedStudy
from ..views.text import Block, Grid, Lines
from .causes import Advice, _labels_in, frame, unadvised_tasks

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_CHANGES = 20
"""In the text; the JSON has them all."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RiskAdvice(Advice):
    """The changes of one answer, ranked by what they take off the risk model's total.

    Questions, parameters and drills belong to the advice on one event, so those tables are empty and `hep` is None.
    """

    hep: None = None  # type: ignore[assignment]
    total: float
    """With dependence, before any change."""
    typed: dict[str, str]
    """The significant events that rest on typed figures, `wholly` or `partly`."""
    _name: str
    _unit: str
    _ranked: list[RiskImprovement]
    _swing: Callable[[RiskImprovement], Swing]

    @property
    def improvements(self) -> "pd.DataFrame":
        """The changes of one answer that lower the total, best first.

        Each has its `node`, its `state` and that `before`, the `total` after it, the share that it takes off as
        `reduction`, the new means of the `events` that it moves, and the first of these as `event` with its `hep`.
        """
        return frame(self._ranked, RiskImprovement._fields)

    def _keys(self) -> dict[str, Any]:
        improvements = [improvement._asdict() for improvement in self._ranked]
        return {"total": self.total, **super()._keys(), "improvements": improvements, "typed": self.typed}

    def _blocks(self) -> Iterator[Block]:
        yield f"{self._name} with dependence  {figure(self.total)} {self._unit}".rstrip()
        rows = [
            [
                improvement.node,
                improvement.before,
                improvement.state,
                figure(improvement.total),
                f"{figure(100 * improvement.reduction, 2)} %",
                listed(improvement.events, 3),
            ]
            for improvement in self._ranked[:_MOST_CHANGES]
        ]
        header = ["Improve", "From", "To", "Total", "Takes off", "Events that it moves"]
        yield Grid(header, rows) if rows else self._no_improvement
        if (more := len(self._ranked) - _MOST_CHANGES) > 0:
            yield f"{counted(more, 'more change')} would take off no more than these; the JSON has them all."
        sentences = {
            "wholly": "Significant events that rest on typed figures, and so have no answer to change",
            "partly": "Significant events that rest in part on typed figures, which no answer changes",
        }
        yield Lines(
            [
                f"{sentence}: {listed(events)}."
                for how, sentence in sentences.items()
                if (events := [event for event in self.typed if self.typed[event] == how])
            ]
        )

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.tornado import MOST_BARS, risk_tornado

        best: dict[str, RiskImprovement] = {}
        for improvement in self._ranked:
            best.setdefault(improvement.node, improvement)
        swings = list(map(self._swing, steps("Bars of the tornado", list(best.values())[:MOST_BARS])))
        return risk_tornado(new_figure, self.total, self._name, self._unit, swings, len(best), self._labels)


def advise_on_total(
    study: CheckedStudy,
    changes: RiskImprovements,
    totals: Requantified,
    notes: Sequence[Note],
    warnings: Sequence[Note],
) -> RiskAdvice:
    """The work of `Study.advise` on a whole study. `totals` are those before any change."""
    significant = [row.event for row in totals.importance if row.significant]
    ranked = changes.ranked()
    return RiskAdvice(
        total=changes.total,
        typed={event: how for event in significant if (how := _how_typed(study, event))},
        _notes=[
            *_ranking_notes(changes, ranked),
            *unadvised_tasks(study.tasks[task] for task in changes.tasks),
            *(note for note in notes if note.topic is not Topic.INTERVAL),
        ],
        _warnings=warnings,
        _name=totals.name,
        _unit=totals.unit,
        _ranked=ranked,
        _swing=changes.swing,
        _labels=_labels_in(study),
        _no_improvement="No single change of a given answer lowers the total.",
    )


def _ranking_notes(changes: RiskImprovements, ranked: list[RiskImprovement]) -> Iterator[Note]:
    if ranked:
        yield Note(
            Topic.ADVICE,
            "Each change is made alone, so what several take off does not add up.",
            f"For an event's open questions and drills, name it with {option('event')}.",
        )
    if rough := [f"{change.node}={change.state}" for change in ranked if changes.is_within_sampling_error(change)]:
        yield Note(
            Topic.ACCURACY,
            f"What these changes take off is within the sampling error of their events' means: {listed(rough, 6)}.",
            f"Take more draws with {option('samples')}.",
        )


def _how_typed(study: CheckedStudy, event: str) -> str | None:
    """Whether all of an event's tasks, or some, have a HEP or times of their own in place of a model."""
    has_model = [study.tasks[name].model is not None for name in study.behind([event]) if name in study.tasks]
    if has_model and all(has_model):
        return None
    return "partly" if any(has_model) else "wholly"
