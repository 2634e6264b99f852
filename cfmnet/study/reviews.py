"""Whether an event's sign-off still stands."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from ..core.errors import InputError
from ..core.figures import figure
from ..core.notes import Note, Topic
from .evaluation import Evaluation
from .findings import Finding, FindingTopic
from .schema import Review

NO_SIGNATURE = "A sign-off is a record of who looked, and not a signature: anyone who can edit the file can write one."
_SAME_MEAN = 1e-3
"""The three digits that are printed."""
_SAME_POSTERIOR_MEAN = 0.1
"""Two runs of a sampler are each good to about 2 %, and the runs differ between machines."""


class ReviewState(NamedTuple):
    """How an event stands with its reviewer."""

    review: Review | None
    why_stale: str = ""

    @property
    def state(self) -> Literal["unreviewed", "reviewed", "stale"]:
        """In one word."""
        return "unreviewed" if self.review is None else "stale" if self.why_stale else "reviewed"

    @property
    def who(self) -> str:
        """The reviewer and the date."""
        return ", ".join(filter(None, [self.review.by, self.review.date])) if self.review else ""

    @property
    def in_words(self) -> str:
        """For a cell of a table."""
        return {"unreviewed": "not reviewed", "reviewed": self.who, "stale": f"stale ({self.who})"}[self.state]


def review_state(evaluation: Evaluation, event: str, review: Review, digest: str) -> ReviewState:
    """`digest` is that of all that lies behind the event now. It leaves cfmnet out, for which the mean stands."""
    if not review.hash:
        return ReviewState(review, "It has no hash, so nothing says what was looked at.")
    if review.hash != digest:
        return ReviewState(review, "Something behind the event has changed since.")
    if review.mean is None:
        return ReviewState(review)
    try:
        study, result = evaluation.study, evaluation.event(event)
    except InputError:
        return ReviewState(review, "The event has no figure now.")
    networks = (study.sharers[name].network for name in study.behind([event]) if name in study.sharers)
    share = _SAME_POSTERIOR_MEAN if any(network.learned or network.fitted for network in networks) else _SAME_MEAN
    if abs(result.spread.mean - review.mean) <= share * review.mean + 5 * result.mean_error:
        return ReviewState(review)
    why = f"Its mean was {figure(review.mean, 4)} then, and is {figure(result.spread.mean, 4)} now."
    return ReviewState(review, why)


def review_findings(reviews: Mapping[str, ReviewState]) -> Iterator[Finding]:
    """For each event without a sign-off that stands."""
    for event, review in reviews.items():
        places = (("events", event, "review"),)
        if review.state == "unreviewed":
            note = Note(Topic.UNFINISHED, "Nobody has signed it off.")
            yield Finding(FindingTopic.UNREVIEWED, event, note, places, (event,))
        elif review.state == "stale":
            problem = f"The sign-off by {review.who} is stale. {review.why_stale}"
            note = Note(Topic.UNFINISHED, problem, "Review the event again.")
            yield Finding(FindingTopic.STALE_REVIEW, event, note, places, (event,))
