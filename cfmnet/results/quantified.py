"""What experts' answers and simulator records did to a model."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.figures import count, figure, interval, without_empty_columns
from ..core.names import counted, listed
from ..core.notes import Note, Topic
from ..core.wording import command, either
from ..quantify.elicitation.filled_survey import Elicited
from ..quantify.learning.updates import Updates
from ..views.text import MOST_ROWS, Block, Grid
from .causes import frame
from .effects import effect_blocks
from .result import Plotted, Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_POOR_FIT = 1.2


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Survey(Result):
    """A blank survey, written to a file."""

    questions: int

    def _keys(self) -> dict[str, Any]:
        return {"output": self._output, "questions": self.questions}

    def _wrote(self) -> str:
        return (
            f"Wrote {self._output}, with {counted(self.questions, 'question')}. Give it to {command('elicit')} once it "
            "is filled."
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Elicitation(Result, Plotted):
    """What each expert said, and what the pool makes of it."""

    _elicited: list[Elicited]

    @classmethod
    def _of(cls, elicited: list[Elicited], notes: Sequence[Note], warnings: Sequence[Note]) -> "Elicitation":
        experts = dict.fromkeys(expert for question in elicited for expert in question.answers)
        read_as = Note(Topic.INPUT, f"Read as experts, in the order of the figures: {listed(experts, 100)}.")
        return cls(_elicited=elicited, _notes=[*notes, read_as], _warnings=[*_doubts(elicited), *warnings])

    @property
    def elicited(self) -> "pd.DataFrame":
        """One row a question, with the columns of the JSON key `elicited`."""
        return frame(entries := self._entries(), tuple(entries[0]))

    def _entries(self) -> list[dict[str, Any]]:
        entries = []
        for question in self._elicited:
            low, high = question.pooled.quantiles([0.05, 0.95]).tolist() if question.pooled.uncertain else (None, None)
            entries.append(
                {
                    "name": question.name,
                    "state": question.state,
                    "experts": question.answers,
                    "mean": question.pooled.mean,
                    "p05": low,
                    "p95": high,
                    "fit": {fit.expert: fit.miss for fit in question.fits},
                    "disagree": question.disagree,
                    "family": question.family,
                }
            )
        return entries

    def _keys(self) -> dict[str, Any]:
        return {"elicited": self._entries(), "output": self._output}

    def _blocks(self) -> Iterator[Block]:
        rows = [
            [
                question.label,
                ", ".join(map(figure, question.answers.values())),
                figure(entry["mean"]),
                interval(entry["p05"], entry["p95"]),
                question.family or "",
                f"off by {100 * (max(entry['fit'].values()) - 1):.0f} %" if question.family else "-",
                "yes" if question.disagree else "",
            ]
            for question, entry in zip(self._elicited, self._entries(), strict=True)
        ]
        yield Grid(
            *without_empty_columns(
                ["Question", "Experts", "Pooled", "5 to 95 %", "Family", "Worst fit", "Disagree"], rows
            )
        )

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.plots import elicitation_plot

        return elicitation_plot(new_figure, self._elicited)


def _doubts(elicited: list[Elicited]) -> Iterator[Note]:
    """Where the experts disagree, and where no distribution meets what one of them said."""
    if apart := [question.label for question in elicited if question.disagree]:
        yield Note(Topic.SOURCE, f"The experts disagree, by 0.25 or a factor of ten, on: {', '.join(apart)}.")
    for question in elicited:
        for fit in question.fits:
            if fit.miss > _POOR_FIT:
                yield Note(
                    Topic.SOURCE,
                    f"No {fit.distribution.family} distribution meets what {fit.expert} said of {question.name}: "
                    f"the fit is off by a factor of {fit.miss:.3g}.",
                )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Learning(Result, Plotted):
    """Each parameter that the records touch, before and after."""

    _updates: Updates
    _short_name: Callable[[str], str]
    _effects: list[dict[str, Any]]

    @property
    def updated(self) -> "pd.DataFrame":
        """One row a parameter, with the columns of the JSON key `updated`."""
        return frame(entries := self._entries(), tuple(entries[0]))

    def _entries(self) -> list[dict[str, Any]]:
        updates, entries = self._updates, []
        for i, *counts in zip(updates.which.tolist(), updates.failures.tolist(), updates.trials.tolist(), strict=True):
            failures, trials = (round(value) if value.is_integer() else value for value in counts)
            entry = {"parameter": updates.prior.names[i], "failures": failures, "trials": trials}
            for word, parameters in (("prior", updates.prior), ("posterior", updates.posterior)):
                low, high = parameters.quantiles(i, (0.05, 0.95))
                entry |= {word: float(parameters.mean[i]), f"{word}_p05": low, f"{word}_p95": high}
            entries.append(entry)
        return entries

    def _keys(self) -> dict[str, Any]:
        return {"updated": self._entries(), "effects": self._effects, "output": self._output}

    def _blocks(self) -> Iterator[Block]:
        entries = self._entries()
        shown = (
            entries if len(entries) <= MOST_ROWS else sorted(entries, key=lambda entry: -entry["trials"])[:MOST_ROWS]
        )
        rows = [
            [
                self._short_name(entry["parameter"]),
                figure(entry["prior"]),
                interval(entry["prior_p05"], entry["prior_p95"]),
                f"{count(entry['failures'])} of {count(entry['trials'])}",
                figure(entry["posterior"]),
                interval(entry["posterior_p05"], entry["posterior_p95"]),
            ]
            for entry in shown
        ]
        header = ["Parameter", "Prior", "5 to 95 %", "Failures", "Posterior", "5 to 95 %"]
        if self._updates.joint and rows:
            yield f"Learned from {count(shown[0]['failures'])} failures in {count(shown[0]['trials'])} trials."
            header, rows = header[:3] + header[4:], [row[:3] + row[4:] for row in rows]
        yield Grid(header, rows)
        if len(shown) < len(entries):
            yield (
                f"... and {len(entries) - len(shown):,} more with fewer trials; {either('--json', '.updated')} lists "
                "them."
            )
        yield from effect_blocks(self._effects)

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.plots import learning_plot

        return learning_plot(new_figure, self._updates, self._short_name)
