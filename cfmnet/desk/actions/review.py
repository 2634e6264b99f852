"""Signing an event off."""

from ...core.errors import InputError
from ...opened.reviewing import signed
from ..study_data import item, one_line
from .base import LONGEST_NAME, Editing


class ReviewActions(Editing):
    """The buttons of an event's review."""

    def sign_off(self, event: str, by: str, seen: str) -> str:
        """`seen` is the hash of all that lay behind the event when the page showed it."""
        keys, by = item(self._data, "events", event), one_line(by)
        if not 0 < len(by) <= LONGEST_NAME or not by.isprintable():
            raise InputError(
                "A sign-off says who looked.", f"Give the reviewer's name, in {LONGEST_NAME} signs at most."
            )
        if seen != self._study.review_hash(event):
            raise InputError(
                "Something behind the event has changed since the page showed it.", "Look at it again, and then sign."
            )
        keys["review"] = signed(self._study, self._data, [event], by)["events"][event]["review"]
        return f"the sign-off of {event}"

    def withdraw_sign_off(self, event: str) -> str:
        """The event is then one that nobody has reviewed."""
        item(self._data, "events", event).pop("review", None)
        return f"withdrawing the sign-off of {event}"
