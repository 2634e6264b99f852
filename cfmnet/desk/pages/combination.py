"""The page of one set of events, whether or not the study has a combination of them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...results.result import attempt
from ...risk.cut_sets import Requantified
from ...risk.joint_heps import joint_hep
from ...risk.set_heps import SetHep, SetHeps
from ...study.levels import order_warnings
from ...study.tasks import DEPENDENCE
from ..risk import derived_levels
from ..risk.set_views import events_in, set_view
from .shown import Shown, View


def combination_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_combination.html, for one of the study's combinations."""
    name = view["combination"]
    return _values(shown, view, shown.checked.combinations[name].events, name)


def set_page(shown: Shown, view: View) -> dict[str, Any]:
    """The same for any events."""
    typed = events_in(view)
    # An event that was renamed keeps its old name for the risk model.
    known = {old: name for name, old in shown.checked.basic_events.items()} | {n: n for n in shown.study.spec.events}
    events = list(dict.fromkeys(known[name] for name in typed if name in known))
    if len(events) < max(len(typed), 2):
        return {"events": [], "unknown": [name for name in typed if name not in known]}
    return _values(shown, view, events, derived_levels.combination_of(shown.checked, events))


class _InCutSets(NamedTuple):
    """What the risk model's cut sets say of a set of events."""

    cut_sets: int
    adds: float
    share: float
    could_add: float
    larger_sets: int
    other_total: float | None
    """If it were taken over as a combination, or if its combination went. None where that moves nothing."""


def _values(shown: Shown, view: View, events: Sequence[str], name: str | None) -> dict[str, Any]:
    checked, evaluation, (totals, no_total) = shown.checked, shown.evaluation, shown.totals
    set_hep, problem = attempt(lambda: SetHeps(evaluation).of(events))
    is_assessed = bool(name and checked.combinations[name].is_assessed)
    derived = attempt(lambda: derived_levels.derived(evaluation, events))[0] if is_assessed else set_hep
    if name:
        events = checked.combinations[name].events
    elif set_hep and (any(set_hep.levels) or all(checked.spec.events[event].at is not None for event in events)):
        events = set_hep.events
    notes = [
        *(order_warnings(checked, name) if name else ()),
        *([*set_hep.warnings, *set_hep.notes] if set_hep else ()),
    ]
    return {
        "name": name,
        "events": list(events),
        "is_assessed": is_assessed,
        "set_hep": set_hep,
        "problem": problem,
        "joint": joint_hep(evaluation, name) if name and is_assessed and set_hep else None,
        "derived": derived,
        "notes": [note.within(name or ", ".join(events)) for note in notes],
        "levels": list(DEPENDENCE),
        "totals": totals,
        "no_total": no_total,
        "in_cut_sets": _in_cut_sets(shown, totals, set_hep, is_assessed) if totals and set_hep else None,
        "still_open": len(still_open := open_sets(shown, totals)),
        "next_view": _next_view(still_open, events, view),
    }


def _in_cut_sets(shown: Shown, totals: Requantified, set_hep: SetHep, is_assessed: bool) -> _InCutSets:
    risk, events, other_total = totals.risk, set_hep.events, None
    own = next((listed for listed in totals.combinations if set(listed.events) == set(events)), None)
    if is_assessed and set_hep.combination not in risk.held:  # Cut sets that name it cannot do without it.
        other_total = derived_levels.total_under(risk, derived_levels.without_own(shown.evaluation, events), events)
    elif not set_hep.combination:
        other_total = derived_levels.total_under(
            risk, derived_levels.with_taken_over(shown.evaluation, set_hep), events
        )
    return _InCutSets(
        cut_sets=own.cut_sets if own else 0,
        adds=own.total if own else 0.0,
        share=totals.share(own) if own else 0.0,
        could_add=own.would_add if own and own.basis == "open" else 0.0,
        larger_sets=len(derived_levels.sets_holding(risk, events)) - bool(own),
        other_total=None
        if other_total is None or math.isclose(other_total, totals.after, rel_tol=1e-9)
        else other_total,
    )


def open_sets(shown: Shown, totals: Requantified | None) -> list[tuple[str, ...]]:
    """Those of the cut sets, by what they could add; then the study's other combinations that lack a level."""
    sets = [combination.events for combination in totals.open] if totals else []
    lacking = (combination.events for combination in shown.checked.combinations.values() if not combination.is_assessed)
    listed = set(map(frozenset, sets))
    return sets + [events for events in lacking if frozenset(events) not in listed]


def _next_view(still_open: list[tuple[str, ...]], events: Sequence[str], view: View) -> dict[str, str] | None:
    """The open set after this one. `skipped` counts those before it, so that they do not come up again at once."""
    members = list(map(set, still_open))
    skipped = int(typed) if (typed := view.get("skipped", "")[:6]).isdecimal() else 0
    position = members.index(set(events)) + 1 if set(events) in members else skipped
    position = position if position < len(members) else 0
    if not members or members[position] == set(events):
        return None
    return set_view(still_open[position]) | ({"skipped": str(position)} if position else {})
