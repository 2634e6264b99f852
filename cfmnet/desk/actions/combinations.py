"""Adding a combination, changing its events, and going back to the derived levels."""

import itertools
from typing import Any

from ...core.errors import InputError
from ...core.names import UNKNOWN
from ...results.result import attempt
from ...study.levels import Link
from ..fields import levels_of
from ..risk import derived_levels
from ..risk.set_views import set_view
from ..study_data import item, put
from .base import LONGEST_NAME, Editing


class CombinationActions(Editing):
    """The buttons of a combination."""

    def add_combination(self, events: list[str]) -> str:
        """It starts from the levels that hold for these events in this order. If the study has it, it is only shown."""
        if len(set(events) - {""}) < max(len(events), 2):
            raise InputError("Choose two different events.")
        for event in events:
            item(self._data, "events", event)
        if not (name := derived_levels.combination_of(self._study.checked, events)):
            name = self._unused("_and_".join(events)[: LONGEST_NAME - 4])
            levels = attempt(lambda: self._levels_that_hold(events))[0] or [UNKNOWN] * (len(events) - 1)
            self._data.setdefault("combinations", {})[name] = {"events": events, "levels": levels}
        shown = self.view if self.view.get("page") == "set" else {"combination": name}
        self.view = shown | {"focus": "first-level"}
        return f"adding {name}"

    def back_to_derived(self, combination: str) -> str:
        """The combination goes, and its events' page stays."""
        item(self._data, "combinations", combination)
        self._word_question(f"Remove {combination}, so that the derived levels hold?", "Remove")
        del self._data["combinations"][combination]
        put(self._data, "combinations", self._data["combinations"])
        if self.view.get("page") != "set":
            self.view = set_view(self._study.checked.combinations[combination].events)
        return f"removing {combination}"

    def order(self, combination: str, events: list[str]) -> str:
        """Other events, or another order. A level stays wherever its two events are still next to each other."""
        keys, old = item(self._data, "combinations", combination), self._study.checked.combinations[combination].events
        if "" in events:
            raise InputError("Choose an event first.")
        if (other := derived_levels.combination_of(self._study.checked, events)) not in (None, combination):
            raise InputError(f"The combination {other} has these events already.", "Assess them there.")
        levels = dict(zip(itertools.pairwise(old), levels_of(keys), strict=True))
        turned = {(later, earlier): _either_way(level) for (earlier, later), level in levels.items()}
        kept = turned | levels
        keys |= {"events": events, "levels": [kept.get(pair, UNKNOWN) for pair in itertools.pairwise(events)]}
        self._word_question(f"Change the events of {combination}?", "Change")
        if self.view.get("page") == "set" and set(events) != set(old):
            self.view = {"combination": combination}
        return f"changing the events of {combination}"

    def _levels_that_hold(self, events: list[str]) -> list[Any]:
        """Empty if they hold for another order."""
        evaluation = self._study.evaluation()
        start = derived_levels.taken_over(evaluation, derived_levels.derived(evaluation, events))
        return list(map(_as_in_the_file, start.links)) if list(start.events) == events else []


def _as_in_the_file(link: Link) -> Any:
    return (
        {"answers": {change.name: change.state for change in link.changes}} if link.changes else link.level or UNKNOWN
    )


def _either_way(level: Any) -> Any:
    """What a level says of two events whichever comes first. Extra cues and changed answers are the later one's."""
    if not isinstance(level, dict):
        return level
    return UNKNOWN if "answers" in level else {word: holds for word, holds in level.items() if word != "extra_cues"}
