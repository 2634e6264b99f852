"""The list of the study's combinations, and of the sets of events in its cut sets."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from ...core.names import key
from ...results.result import attempt
from ...risk.cut_sets import CutSetCombination, Requantified
from ...risk.set_heps import SetHeps
from ..risk.set_views import set_view
from .shown import Shown, View


class Row(NamedTuple):
    """A set of events."""

    events: tuple[str, ...]
    name: str | None
    basis: str
    how: str
    joint: float | None
    cut_sets: int
    share: float | None
    could_add: float | None
    lacks_a_level: bool
    is_unjustified: bool

    @property
    def view(self) -> dict[str, str]:
        """Its page."""
        return {"combination": self.name} if self.name else set_view(self.events)

    @property
    def is_open(self) -> bool:
        """Whether some level is still to be found."""
        return self.basis == "open" or self.lacks_a_level


_FILTERS: dict[str, tuple[str, Callable[[Row], bool]]] = {
    "": ("All", lambda row: True),
    "open": ("Open", lambda row: row.is_open),
    "derived": ("Derived", lambda row: row.basis == "derived"),
    "assessed": ("Assessed", lambda row: row.basis == "assessed"),
    "unjustified": ("Unjustified", lambda row: row.is_unjustified),
}


def combinations_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_combination_list.html."""
    totals, problem = shown.totals
    rows = [row_of(shown, totals, combination) for combination in totals.combinations] if totals else []
    if not shown.more:
        rows += _in_no_cut_set(shown, {row.name for row in rows})
    rows.sort(key=lambda row: not row.is_open)
    words = key(view.get("find", "").replace(",", " ")).split("_")
    found = [row for row in rows if all(word in key(" ".join([row.name or "", *row.events])) for word in words)]
    if event := view.get("with"):
        found = [row for row in found if event in row.events]
    return {
        "rows": list(filter(_FILTERS.get(view.get("only", ""), _FILTERS[""])[1], found)),
        "count": len(rows),
        "filters": {word: f"{title} ({sum(map(passes, found))})" for word, (title, passes) in _FILTERS.items()},
        "totals": totals,
        "no_total": problem,
    }


def row_of(shown: Shown, totals: Requantified, listed: CutSetCombination) -> Row:
    """For a set that stands in the cut sets."""
    could_add = listed.would_add if listed.basis == "open" else None
    figures = listed.joint, listed.cut_sets, totals.share(listed), could_add
    name, set_hep = listed.combination, totals.risk.set_heps.of(listed.events)
    how = set_hep.page_how if set_hep.events == listed.events else "Open: no order and no level yet."
    return Row(listed.events, name, listed.basis, how, *figures, *_marks(shown, name))


def _in_no_cut_set(shown: Shown, listed: set[str | None]) -> Iterator[Row]:
    set_heps = attempt(lambda: SetHeps(shown.evaluation))[0]
    for name, combination in shown.checked.combinations.items():
        if name not in listed:
            hep = attempt(partial(set_heps.of, combination.events))[0] if set_heps and combination.is_assessed else None
            basis, how = "assessed" if combination.is_assessed else "open", hep.page_how if hep else ""
            yield Row(
                combination.events, name, basis, how, hep.joint if hep else None, 0, None, None, *_marks(shown, name)
            )


def _marks(shown: Shown, name: str | None) -> tuple[bool, bool]:
    """Whether the study's combination lacks a level, and whether it has one without a justification."""
    if not name:
        return False, False
    combination, keys = shown.checked.combinations[name], shown.study.spec.combinations[name]
    has_words = any((words or "").strip() for words in (keys.justification, keys.source))
    return not combination.is_assessed, any(link.level for link in combination.links) and not has_words
