"""Adding a combination, and changing its events."""

from ...core.errors import InputError
from ...core.names import UNKNOWN
from ..fields import levels_of
from ..study_data import item
from .base import LONGEST_NAME, Editing


class CombinationActions(Editing):
    """The buttons of a combination."""

    def add_combination(self, events: list[str]) -> str:
        """With its levels still to be filled in."""
        if len(set(events) - {""}) < max(len(events), 2):
            raise InputError("Choose two different events.")
        new = self._unused("_and_".join(events)[: LONGEST_NAME - 4])
        self._data.setdefault("combinations", {})[new] = {"events": events, "levels": [UNKNOWN] * (len(events) - 1)}
        self.view = {"combination": new}
        return f"adding {new}"

    def order(self, combination: str, events: list[str]) -> str:
        """Other events, or another order. A level stays where its event follows the same one as before."""
        keys, old = item(self._data, "combinations", combination), self._study.checked.combinations[combination].events
        if "" in events:
            raise InputError("Choose an event first.")
        levels = dict(zip(zip(old, old[1:], strict=False), levels_of(keys), strict=True))
        keys |= {
            "events": events,
            "levels": [levels.get(pair, UNKNOWN) for pair in zip(events, events[1:], strict=False)],
        }
        return f"changing the events of {combination}"
