"""How well a model predicts counts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..core.figures import figure, interval
from ..core.notes import Note
from ..core.wording import either
from ..quantify.fitting.ranking import RankedGroup
from ..quantify.fitting.scoring import Scored
from ..views.text import MOST_ROWS, Block, Grid, Lines
from .causes import frame
from .result import Plotted, Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Score(Result, Plotted):
    """The failures seen and expected, and the log-loss in nats beside that of one overall rate."""

    failures: int
    trials: int
    expected: float
    log_loss: float
    one_rate_log_loss: float
    verdict: str
    _title: str
    _by: Sequence[str]
    _scored: Scored

    @classmethod
    def _of(cls, scored: Scored, title: str, by: Sequence[str], notes: Sequence[Note]) -> "Score":
        loss, one_rate = scored.losses
        return cls(
            failures=int(scored.failures.sum()),
            trials=int(scored.trials.sum()),
            expected=scored.expected,
            log_loss=loss,
            one_rate_log_loss=one_rate,
            verdict=scored.verdict,
            _notes=[*notes, *scored.notes],
            _warnings=scored.warnings,
            _title=title,
            _by=by,
            _scored=scored,
        )

    @property
    def groups(self) -> "pd.DataFrame":
        """One row a group, the worst first, with the columns of the JSON key `groups`."""
        return frame(self._scored.groups, RankedGroup._fields)

    def _keys(self) -> dict[str, Any]:
        totals = ("failures", "trials", "expected", "log_loss", "one_rate_log_loss", "verdict")
        keys = {word: getattr(self, word) for word in totals}
        keys["groups"] = [group._asdict() for group in self._scored.groups]
        keys["by_column"] = {
            name: [group._asdict() for group in groups] for name, groups in self._scored.by_column.items()
        }
        return keys

    def _blocks(self) -> Iterator[Block]:
        yield Grid(
            None,
            [
                ["Model", self._title],
                ["Failures seen", f"{self.failures:,} in {self.trials:,} trials"],
                ["Failures expected", _failures(self.expected)],
                ["Log-loss", f"{self.log_loss:,.1f} nats; lower is better"],
                ["With one overall rate", f"{self.one_rate_log_loss:,.1f}"],
            ],
        )
        yield self.verdict
        if self._scored.groups:
            for name, groups in {**self._scored.by_column, ", ".join(self._by): self._scored.groups}.items():
                yield _ranking(name, groups)
            yield (
                "The shrunken ratio is not simply seen over expected: it is drawn towards the ratio of all groups "
                "together, the more so with few trials."
            )

    def _figure(self, new_figure: Any) -> "Figure":
        from ..views.calibration import calibration_plot

        return calibration_plot(new_figure, self._scored)


def _failures(expected: float) -> str:
    return f"{expected:,.0f}" if expected >= 100 else figure(expected)


def _ranking(name: str, groups: Sequence[RankedGroup]) -> Block:
    rows = [
        [
            group.name,
            f"{group.failures:,} of {group.trials:,}",
            _failures(group.expected),
            figure(group.ratio),
            interval(group.p05, group.p95),
        ]
        for group in groups[:MOST_ROWS]
    ]
    more = f"... and {len(groups) - len(rows):,} more; {either('--json', 'to_dict()')} lists them."
    return Lines(
        [Grid([name, "Failures", "Expected", "Shrunken ratio", "5 to 95 %"], rows), more if groups[MOST_ROWS:] else ""]
    )
