"""What the rest of cfmnet may ask of a table that is fitted to counts. kinds/fitted/ has the answers."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .answers import Answers
from .parameters import Parameters
from .records import Records

if TYPE_CHECKING:
    from .kind import Evidence, Listing
    from .network import Network

Entries = tuple[np.ndarray, np.ndarray, np.ndarray]
"""Which record speaks of which parameter, and how strongly, sorted by record."""


class Support(NamedTuple):
    """The data that match some evidence."""

    contexts: int
    failures: int
    trials: int


class ContextParts(NamedTuple):
    """For each seen context, and last for the unseen ones together, given some evidence."""

    weights: np.ndarray
    heps: np.ndarray
    asked: np.ndarray
    """What it adds to the probability that is asked about."""


class CountsWorking(NamedTuple):
    """The way from the counts to one HEP: the rule and the prior in named steps, and the rows that were used."""

    steps: Sequence[tuple[str, str]]
    table: "Listing"


class JointPrior(ABC):
    """A prior under which a table's parameters are known only together. Until it is sampled they are stand-ins."""

    @abstractmethod
    def sample(self, counts: np.ndarray, records: Records, entries: Entries) -> dict[str, np.ndarray]:
        """The draws. `counts` has the settled failures and successes by parameter, and `entries` the open records."""

    @abstractmethod
    def sampled(self, network: "Network", arrays: Mapping[str, np.ndarray]) -> "Network":
        """The network with what `sample` gave."""


class FittedCounts(ABC):
    """The counts behind a fitted table, what they estimate, and how results speak of them."""

    records: Records
    """The counts that were fitted, one row a context."""
    digest: str | None
    """The hash of the user's table that they came from."""
    hidden: str
    """The hidden node that has a state for each context."""
    joint_prior: JointPrior | None
    """None where each context has a prior of its own."""

    no_improvements = "in observed counts, a difference between contexts is not an effect"
    """Why no change of an answer may be advised."""
    unseen_hep: str
    """Ends the sentence "The HEP of an unseen context is ..."."""

    @abstractmethod
    def fix_for_contradiction(self) -> str:
        """What to do where the matching counts contradict a HEP."""

    @abstractmethod
    def support(self, answers: Answers, asked: tuple[str, int] | None = None) -> Support:
        """The counts that match the evidence, for the node and state that are asked about."""

    @abstractmethod
    def adds_up(self, asked: tuple[str, int], evidence: "Evidence") -> bool:
        """Whether what is asked about is a weighted sum of the contexts' HEPs."""

    @abstractmethod
    def working(self, network: "Network", answers: Answers, parts: ContextParts) -> CountsWorking:
        """The steps to such a sum."""

    @abstractmethod
    def counts_by_parameter(self) -> Mapping[int, tuple[int, int]]:
        """The fitted failures and trials, by the position of their context's parameter."""

    @abstractmethod
    def effects(self) -> Mapping[tuple[str, str], int]:
        """For each factor and state whose effect is estimated: the position of its standardised ratio's parameter."""

    @abstractmethod
    def estimated_prior(self, parameters: Parameters) -> dict[str, float]:
        """The `prior_hep` and the `experience`, where they are estimated and not given."""

    @abstractmethod
    def check_learning(self, records: Records, frequencies: bool) -> None:
        """Refuse records, or options of `learn`, that do not suit the table."""

    @abstractmethod
    def place_records(self, records: Records) -> Mapping[str, np.ndarray]:
        """The state of the table's hidden parent in each record; -1 where it is open."""

    @abstractmethod
    def share_out(self, records: Records, entries: Entries) -> Entries:
        """Reassign part of each incomplete record to the unseen contexts."""
