"""What pgmpy made of a HEP that cfmnet had worked out."""

from typing import Any, NamedTuple

from ..core.notes import Note


class Verification(NamedTuple):
    """pgmpy's figure, which agrees with cfmnet's, or why there is none. A difference is an error, and never gets here."""

    note: Note
    """What was verified and what was not, in words."""
    by: str | None = None
    """pgmpy and its version; None if it could not."""
    hep: float | list[float | None] | None = None
    """For a table of cases, one for each row, with None where a row was not verified."""
    reason: str = ""
    """Why a HEP was not verified."""

    def keys(self) -> dict[str, Any]:
        """The JSON key `verified`."""
        return {"by": self.by, "hep": self.hep} | ({"reason": self.reason} if self.reason else {})
