"""Adding an event, and changing its members."""

from ...core.errors import InputError
from ..study_data import item
from .base import remove_member
from .shared import SharedActions


class EventActions(SharedActions):
    """The buttons of an event."""

    def add_event(self, name: str) -> str:
        """Without tasks."""
        self._data["events"][new := self._free(name)] = {"any": []}
        self.view = {"event": new}
        return f"adding {new}"

    def join(self, member: str) -> str:
        """Put a task or an event of the study into the open event."""
        if member not in (*self._data["tasks"], *self._data["events"]):
            raise InputError("Choose a task or an event first.")
        return self._joined(member, f"adding {member}")

    def take_out(self, event: str, member: str) -> str:
        """The member stays in the study."""
        remove_member(item(self._data, "events", event), lambda typed: self._meant(typed) == member)
        self.view = {word: shown for word, shown in self.view.items() if shown != member}
        return f"taking {member} out of {event}"
