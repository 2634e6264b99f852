"""What experts' answers and simulator records did to a model."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..core.figures import count, figure, interval, without_empty_columns
from ..core.names import counted, listed
from ..core.notes import Note, Topic
from ..core.wording import command, either
from ..quantify.elicitation.filled_survey import Elicited
from ..quantify.learning.covered_contexts import CoveredContexts
from ..quantify.learning.updates import Updates
from ..views.text import MOST_ROWS, Block, Grid
from .causes import frame
from .effects import effect_blocks
from .result import Plotted, Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_POOR_FIT = 1.2
_SHOWN_CONTEXTS = 10
_CONTEXT_KEYS = (
    "evidence",
    "failures",
    "trials",
    "before",
    "before_p05",
    "before_p95",
    "after",
    "after_p05",
    "after_p95",
)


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
    _labels: Mapping[str, str] = field(default_factory=dict)
    """Of the nodes, for the plot."""

    @classmethod
    def _of(
        cls,
        elicited: list[Elicited],
        notes: Sequence[Note],
        warnings: Sequence[Note],
        labels: Mapping[str, str] | None = None,
    ) -> "Elicitation":
        experts = dict.fromkeys(expert for question in elicited for expert in question.answers)
        read_as = Note(Topic.INPUT, f"Read as experts, in the order of the figures: {listed(experts, 100)}.")
        return cls(
            _elicited=elicited,
            _labels=labels or {},
            _notes=[*notes, read_as],
            _warnings=[*_doubts(elicited), *warnings],
        )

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
                ["Question", "Experts", "Pooled", "5 to 95 %", "Family", "Worst fit to an expert", "Disagree"], rows
            )
        )

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.plots import elicitation_plot

        return elicitation_plot(new_figure, self._elicited, self._labels)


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
    """The HEP before and after in the contexts that the records cover, and each parameter that they touch."""

    _contexts: CoveredContexts
    _updates: Updates
    _short_name: Callable[[str], str]
    _effects: list[dict[str, Any]]
    _labels: Mapping[str, str] = field(default_factory=dict)
    """Of the nodes, for the plot."""

    @property
    def contexts(self) -> "pd.DataFrame":
        """No evidence, and the 40 contexts with the most trials, with the columns of the JSON key `contexts`."""
        return frame(self._context_entries(), _CONTEXT_KEYS)

    @property
    def updated(self) -> "pd.DataFrame":
        """One row a parameter, with the columns of the JSON key `updated`."""
        return frame(entries := self._entries(), tuple(entries[0]) if entries else ())

    def _context_entries(self) -> list[dict[str, Any]]:
        return [
            dict(zip(_CONTEXT_KEYS, (evidence, failures, trials, *before, *after), strict=True))
            for _, evidence, failures, trials, before, after in self._contexts.first(MOST_ROWS)
        ]

    def _entries(self) -> list[dict[str, Any]]:
        updates, entries = self._updates, []
        for i, *counts in zip(updates.which.tolist(), updates.failures.tolist(), updates.trials.tolist(), strict=True):
            failures, trials = (round(value) if value.is_integer() else value for value in counts)
            entry = {"parameter": updates.posterior.names[i], "failures": failures, "trials": trials}
            for word, parameters in (("prior", updates.prior), ("posterior", updates.posterior)):
                # A frequency that is learned for the first time may have been no parameter before.
                is_there = i < len(parameters)
                figures = (
                    (float(parameters.mean[i]), *parameters.quantiles(i, (0.05, 0.95))) if is_there else [None] * 3
                )
                entry |= dict(zip((word, f"{word}_p05", f"{word}_p95"), figures, strict=True))
            entries.append(entry)
        return entries

    def _keys(self) -> dict[str, Any]:
        return {
            "contexts": self._context_entries(),
            "more_contexts": max(len(self._contexts) - MOST_ROWS, 0),
            "updated": self._entries(),
            "effects": self._effects,
            "output": self._output,
        }

    def _blocks(self) -> Iterator[Block]:
        yield from self._context_blocks()
        yield from self._parameter_blocks()
        yield from effect_blocks(self._effects)

    def _context_blocks(self) -> Iterator[Block]:
        contexts = self._contexts
        yield f"Learned from {counted(contexts.failures, 'failure')} in {counted(contexts.trials, 'trial')}."
        rows = [
            [
                label,
                f"{count(failures)} of {count(trials)}" if trials else "-",
                figure(before.hep),
                interval(before.p05, before.p95),
                figure(after.hep),
                interval(after.p05, after.p95),
            ]
            for label, _, failures, trials, before, after in contexts.first(_SHOWN_CONTEXTS)
        ]
        yield Grid(["Context", "Failures", "HEP before", "5 to 95 %", "HEP after", "5 to 95 %"], rows)
        if (more := len(contexts) - _SHOWN_CONTEXTS) > 0:
            listing = "them" if len(contexts) <= MOST_ROWS else f"the first {MOST_ROWS}"
            yield f"... and {more:,} more, none with more trials; {either('--json', '.contexts')} lists {listing}."
        if contexts.has_indicators:
            yield "A PIF that an indicator only points to is open in these contexts."

    def _parameter_blocks(self) -> Iterator[Block]:
        updates = self._updates
        entries = list(zip(updates.which.tolist(), self._entries(), strict=True))
        shown = (
            entries if len(entries) <= MOST_ROWS else sorted(entries, key=lambda pair: -pair[1]["trials"])[:MOST_ROWS]
        )
        rows = []
        for i, entry in shown:
            # A draw follows an expert or does not, so only the mean of an expert's weight says anything.
            prior, posterior = (
                "-" if i in updates.posterior.experts else interval(entry[f"{word}_p05"], entry[f"{word}_p95"])
                for word in ("prior", "posterior")
            )
            counts = "" if updates.joint else f"{count(entry['failures'])} of {count(entry['trials'])}"
            name = self._short_name(entry["parameter"])
            rows.append([name, figure(entry["prior"]), prior, counts, figure(entry["posterior"]), posterior])
        header = ["Parameter", "Prior", "5 to 95 %", "Failures", "Posterior", "5 to 95 %"]
        yield Grid(*without_empty_columns(header, rows)) if rows else ""
        if len(shown) < len(entries):
            fewer = "" if updates.joint else " with fewer trials"
            yield f"... and {len(entries) - len(shown):,} more{fewer}; {either('--json', '.updated')} lists them."

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.plots import MOST_CONTEXTS, learning_plot

        return learning_plot(new_figure, self._contexts.first(MOST_CONTEXTS), len(self._contexts), self._labels)
