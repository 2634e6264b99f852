"""What the buttons do to the attached risk model."""

from .base import Editing


class RiskActions(Editing):
    """The buttons of the cut sets."""

    def unload(self) -> str:
        """The files of cut sets stay where they are."""
        self._data.pop("risk_model", None)
        return "unloading the cut sets"
