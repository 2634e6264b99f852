"""The intervals of an event's diagnosis."""

from ..core.names import listed
from ..inference import cause_intervals
from ..inference.diagnosis import RankedCauses
from . import floors
from .checked import CheckedStudy
from .network import FAILS, Subnetwork


def with_intervals(ranked: RankedCauses, study: CheckedStudy, event: str, samples: int, seed: int) -> RankedCauses:
    """The event's own floor scales all of its causes alike, so the draws can leave it out. A member's does not."""
    subnetwork = Subnetwork(study, [event], uncertain=True)
    _, lifted = floors.at_means(subnetwork)
    if members := [name for name in lifted if name != event]:
        reason = f"the floor of {listed(members)} decides its part in this event, and a floor has no distribution"
        return cause_intervals.without_intervals(ranked, reason)
    return cause_intervals.with_intervals(ranked, subnetwork.settled(), (event, FAILS), samples, seed)
