"""What pgmpy made of a HEP that cfmnet had worked out."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.pgmpy_bridge import pgmpy_name

_HOW = "again by variable elimination from the written tables, and agrees to nine digits"


class Verification(NamedTuple):
    """pgmpy's figure, which agrees with cfmnet's, or why there is none. A difference is an error instead."""

    note: Note
    """What was verified and what was not, in words."""
    by: str | None = None
    """pgmpy and its version; None if it could not."""
    hep: float | list[float | None] | None = None
    """For a table of cases, one for each row, with None where a row was not verified."""
    reason: str = ""
    """Why a HEP was not verified."""

    @classmethod
    def agreed(cls, what: str, hep: float | list[float | None], others_because: str = "") -> "Verification":
        """`others_because` says why some rows of a table are left out."""
        problem = f"Verified: {pgmpy_name()} worked out {what} {_HOW}. That covers no interval."
        if others_because:
            problem += f" The others are not verified, because {others_because}."
        return cls(Note(Topic.ACCURACY, problem), pgmpy_name(), hep, others_because)

    @classmethod
    def impossible(cls, what: str, reason: str) -> "Verification":
        """`reason` is a clause that can follow 'because'."""
        return cls(
            Note(Topic.ACCURACY, f"Not verified: pgmpy could not check {what}, because {reason}."), reason=reason
        )

    def keys(self) -> dict[str, Any]:
        """The JSON key `verified`."""
        return {"by": self.by, "hep": self.hep} | ({"reason": self.reason} if self.reason else {})


def notes_by_event(verifications: Mapping[str, Verification]) -> list[Note]:
    """For a study: one note on the events that are verified, and one for each reason why others are not."""
    by_reason: dict[str, list[str]] = {}
    for name, verification in verifications.items():
        by_reason.setdefault(verification.reason, []).append(name)
    agreed = by_reason.pop("", [])
    notes = [Verification.impossible(listed(names, 4), reason).note for reason, names in by_reason.items()]
    if not agreed:
        return notes
    events = "each event" if len(agreed) > 1 and not notes else listed(agreed, 4)
    problem = (
        f"Verified: for {events}, {pgmpy_name()} worked out the HEP at the parameters' means and the tasks' HEPs "
        f"{_HOW}. That covers no mean over draws, interval, joint HEP or cut set."
    )
    return [Note(Topic.ACCURACY, problem), *notes]
